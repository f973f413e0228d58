//! Breaks a formula into pieces that each fit the page, at the best places first.

use super::splitting::{FREE, Piece, Splitter, sequence};
use super::{Markup, TEXT_HEIGHT, Writer};
use crate::math::{Math, Size, Style};

/// A taller table runs over pages, since moving it whole would leave most of a page empty.
pub(super) const TALLEST: f32 = 0.5 * TEXT_HEIGHT;
/// A table with more rows or columns than this cannot fit, and is not measured whole.
const MOST_LINES: usize = 60;

impl Writer<'_> {
    pub(super) fn fitted(&mut self, math: &Math, size: Size, room: f32) -> Markup {
        if room.is_infinite() {
            return Ok(self.formula(math, size));
        }
        let (mut pieces, mut splitter) = (sequence(math.pieces(), size, FREE), Splitter::default());
        while pieces.iter().any(|piece| matches!(piece, Piece::Unmeasured(..))) {
            pieces = self.settle(pieces, &mut splitter, room)?;
        }
        self.notes.complaints.extend(splitter.complaints);
        let write = |piece| match piece {
            Piece::Table(table) => self.math_table(&table, room),
            Piece::Settled(math, size) | Piece::Unmeasured(math, size, _) => {
                Ok(self.formula(&math, size))
            }
        };
        let mut markup = pieces.into_iter().map(write).collect::<Markup>()?;
        for (number, matrix) in (1..).zip(&splitter.matrices) {
            markup += &format!("#note[Matrix {number} has the entries:];");
            markup += &self.math_table(matrix, room)?;
        }
        Ok(markup)
    }

    /// Keeps each piece that fits, and splits each other one once.
    fn settle(
        &mut self,
        pieces: Vec<Piece>,
        splitter: &mut Splitter,
        room: f32,
    ) -> Result<Vec<Piece>, String> {
        let ems = room / self.size;
        let evident = |math: &Math| match math {
            _ if is_huge(math) => Some(false),
            _ => (widest(math) <= ems).then_some(true),
        };
        let doubtful = pieces.iter().filter_map(|piece| match piece {
            Piece::Unmeasured(math, size, _) if evident(math).is_none() => Some((math, *size)),
            _ => None,
        });
        let sizes =
            self.measure(doubtful, |writer, (math, size)| Ok(writer.formula(math, size)))?;
        let mut fits = sizes.into_iter().map(|[width, height]| width <= room && height <= TALLEST);
        let settled = |piece| match piece {
            Piece::Unmeasured(math, size, bound) => match evident(&math).or_else(|| fits.next()) {
                Some(true) => vec![Piece::Settled(math, size)],
                _ => splitter.split(math, size, bound),
            },
            settled => vec![settled],
        };
        Ok(pieces.into_iter().flat_map(settled).collect())
    }
}

fn is_huge(math: &Math) -> bool {
    match math {
        Math::Table(table) if table.rows.len().max(table.columns.len()) > MOST_LINES => true,
        _ => math.parts().into_iter().any(is_huge),
    }
}

/// A bound on the width in ems, which spares measuring most pieces. A table has none, since it may
/// also be too tall.
pub(super) fn widest(math: &Math) -> f32 {
    let own = match math {
        Math::Table(_) => f32::INFINITY,
        Math::Styled(Style::Enlarged(factor), body) => return factor * widest(body),
        Math::Word(text) => 1.1 * text.chars().count() as f32,
        Math::Space(width) | Math::Break { width, .. } => width.abs(),
        Math::Row(_) | Math::Scripts { .. } => 0.1,
        _ => 2.0,
    };
    own + math.parts().into_iter().map(widest).sum::<f32>()
}
