//! The four blocks of a Kasteleyn matrix, before their edges are checked.

use super::EdgeName;
use crate::{Block, Error, Result};

/// How many nodes a diagram has of each sort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    /// Rows of the top blocks.
    pub internal_white: usize,
    /// Rows of the bottom blocks.
    pub external_white: usize,
    /// Columns of the left blocks.
    pub internal_black: usize,
    /// Columns of the right blocks.
    pub external_black: usize,
}

impl Shape {
    /// The counts in node order.
    pub fn new(
        internal_white: usize,
        external_white: usize,
        internal_black: usize,
        external_black: usize,
    ) -> Self {
        Self { internal_white, external_white, internal_black, external_black }
    }

    /// The shape that four matrices of any entries have, or why they do not fit together. A block
    /// without entries may be given without rows.
    pub fn of<T>(blocks: &[Vec<Vec<T>>; 4]) -> Result<Self> {
        for (block, rows) in Block::ALL.into_iter().zip(blocks) {
            if let Some(odd) = rows.iter().position(|row| row.len() != rows[0].len()) {
                let (found, first) = (counted(rows[odd].len(), "entry", "entries"), rows[0].len());
                let message =
                    format!("row {} of {block} has {found}, but row 1 has {first}", odd + 1);
                return Err(Error::malformed(block, message)
                    .with_hint("give every row the same length, with 0 where there is no edge"));
            }
        }
        // Each count is read from the first block that shows it, and the other must agree.
        let first = |a: usize, b: usize| if blocks[a].is_empty() { b } else { a };
        let (row_guides, column_guides) = ([first(0, 1), first(2, 3)], [first(0, 2), first(1, 3)]);
        let width = |block: usize| blocks[block].first().map_or(0, Vec::len);
        let heights = row_guides.map(|guide| blocks[guide].len());
        let widths = column_guides.map(width);
        for (i, block) in Block::ALL.into_iter().enumerate() {
            let (height, wanted_width) = (heights[i / 2], widths[i % 2]);
            if blocks[i].is_empty() && height * wanted_width == 0 {
                continue;
            }
            let (found, guide, wanted) = if blocks[i].len() != height {
                (counted(blocks[i].len(), "row", "rows"), row_guides[i / 2], height)
            } else if width(i) != wanted_width {
                (counted(width(i), "column", "columns"), column_guides[i % 2], wanted_width)
            } else {
                continue;
            };
            let message = format!("{block} has {found}, but {} has {wanted}", Block::ALL[guide]);
            return Err(Error::malformed(block, message).with_hint(format!(
                "make {block} {height} by {wanted_width}, with 0 where there is no edge"
            )));
        }
        Ok(Self::new(heights[0], heights[1], widths[0], widths[1]))
    }

    /// The number of white nodes, which is the number of rows.
    pub fn white(self) -> usize {
        self.internal_white + self.external_white
    }

    /// The number of black nodes, which is the number of columns.
    pub fn black(self) -> usize {
        self.internal_black + self.external_black
    }

    /// The block that holds an entry of the whole matrix, and the row and column within it.
    pub(crate) fn locate(self, row: usize, column: usize) -> (Block, usize, usize) {
        let (low, right) =
            (row.checked_sub(self.internal_white), column.checked_sub(self.internal_black));
        let block = Block::ALL[2 * usize::from(low.is_some()) + usize::from(right.is_some())];
        (block, low.unwrap_or(row), right.unwrap_or(column))
    }

    /// Four blocks of this shape, filled with `entry`.
    pub fn filled<T: Clone>(self, entry: T) -> [Vec<Vec<T>>; 4] {
        let heights = [self.internal_white, self.external_white];
        let widths = [self.internal_black, self.external_black];
        std::array::from_fn(|i| vec![vec![entry.clone(); widths[i % 2]]; heights[i / 2]])
    }
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Four blocks that fit together, whose edges may still be faulty: repeated, with a coefficient,
/// in the bottom right block, or two at one external node. The checking functions report on these.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Blocks {
    pub(super) shape: Shape,
    pub(super) entries: Vec<(EdgeName, usize, usize)>,
    pub(super) scaled: Vec<EdgeName>,
}

impl Blocks {
    /// From top left, top right, bottom left and bottom right; an entry lists the edges of its sum.
    pub fn new(blocks: [Vec<Vec<Vec<EdgeName>>>; 4]) -> Result<Self> {
        let shape = Shape::of(&blocks)?;
        let mut entries = vec![];
        for (i, rows) in blocks.into_iter().enumerate() {
            let (top, left) = (i / 2 * shape.internal_white, i % 2 * shape.internal_black);
            for (r, row) in rows.into_iter().enumerate() {
                for (c, entry) in row.into_iter().enumerate() {
                    entries.extend(entry.into_iter().map(|name| (name, top + r, left + c)));
                }
            }
        }
        Ok(Self { shape, entries, scaled: vec![] })
    }

    /// Notes that `edge` was written with a coefficient other than 1.
    pub fn mark_scaled(&mut self, edge: EdgeName) {
        self.scaled.push(edge);
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Every occurrence of an edge, with its row and column in the whole matrix, from 0.
    pub fn entries(&self) -> &[(EdgeName, usize, usize)] {
        &self.entries
    }

    /// The edges that occur twice or with a coefficient other than 1, each once, in edge order.
    pub fn duplicate_edges(&self) -> Vec<EdgeName> {
        use itertools::Itertools;
        let repeated = self.entries.iter().map(|entry| &entry.0).duplicates();
        repeated.chain(&self.scaled).sorted().dedup().cloned().collect()
    }
}
