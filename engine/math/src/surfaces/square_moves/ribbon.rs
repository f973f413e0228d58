//! An embedded diagram in a compact form on which moves are quick.
//!
//! Edge e has two *darts*: 2e at its white node and 2e + 1 at its black one. A node is a cycle of
//! the permutation that takes each dart to the next one clockwise. The legs are the first edges.

use crate::surfaces::embedding::{Dart, Embedding, names_for_labels};
use crate::{Colour, Diagram, Result, Shape};

/// Marks a dart that was removed, or an edge that has no number yet.
const NONE: u32 = u32::MAX;

/// What no move changes.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    /// Each external node's colour, and its dart if it has one.
    externals: Vec<(Colour, Option<u32>)>,
    legs: u32,
    /// Each face's label, and whether it is an internal disk.
    faces: Vec<(i64, bool)>,
}

#[derive(Clone, Debug)]
pub(super) struct Ribbon {
    next: Vec<u32>,
    /// The face on the left of each dart.
    left: Vec<u32>,
    /// The numbers of white and of black internal nodes without edges.
    isolated: [usize; 2],
}

impl Ribbon {
    /// The embedded diagram, collapsed and in normal form.
    pub(super) fn new(diagram: &Diagram, embedding: &Embedding) -> (Self, Frame) {
        let legs: Vec<usize> =
            diagram.external_nodes().filter_map(|node| diagram.leg(node)).collect();
        let inner = (0..diagram.edge_count()).filter(|&edge| diagram.external_end(edge).is_none());
        let mut number = vec![0; diagram.edge_count()];
        legs.iter().copied().chain(inner).zip(0..).for_each(|(edge, new)| number[edge] = new);
        let dart = |edge: usize, node| 2 * number[edge] + diagram.colour(node) as u32;

        let darts = vec![0; 2 * diagram.edge_count()];
        let mut ribbon = Self { next: darts.clone(), left: darts, isolated: [0; 2] };
        for node in 0..diagram.node_count() {
            let (around, colour) = (embedding.rotation(node), diagram.colour(node));
            for (&edge, &following) in around.iter().zip(around.iter().cycle().skip(1)) {
                let here = dart(edge, node) as usize;
                ribbon.next[here] = dart(following, node);
                ribbon.left[here] =
                    embedding.left_face(Dart::new(edge, colour == Colour::White)) as u32;
            }
            ribbon.isolated[colour as usize] +=
                usize::from(around.is_empty() && !diagram.is_external(node));
        }
        let external = |node| (diagram.colour(node), diagram.leg(node).map(|leg| dart(leg, node)));
        let frame = Frame {
            externals: diagram.external_nodes().map(external).collect(),
            legs: legs.len() as u32,
            faces: embedding
                .faces()
                .iter()
                .map(|face| (face.label(), face.polygon().is_some()))
                .collect(),
        };
        (ribbon.collapsed(&frame), frame)
    }

    pub(super) fn dart_count(&self) -> usize {
        self.next.len()
    }

    fn next(&self, dart: u32) -> u32 {
        self.next[dart as usize]
    }

    /// The darts of a node, clockwise from `start`.
    fn around(&self, start: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(start), move |&dart| {
            Some(self.next(dart)).filter(|&d| d != start)
        })
    }

    /// Takes a dart out of its node.
    fn unlink(&mut self, dart: u32) {
        let previous = self.around(dart).last().unwrap_or(dart);
        self.next[previous as usize] = self.next(dart);
        self.next[dart as usize] = NONE;
    }

    /// The darts round each face that has four different edges.
    pub(super) fn squares(&self, frame: &Frame) -> impl Iterator<Item = [u32; 4]> {
        (0..self.next.len() as u32).filter_map(|first| {
            let mut dart = first;
            let sides = [(); 4].map(|()| {
                let following = self.next(dart ^ 1);
                std::mem::replace(&mut dart, following)
            });
            let is_square = dart == first
                && frame.faces[self.left[first as usize] as usize].1
                && sides[1..].iter().all(|&side| side > first)
                && sides.iter().all(|side| !sides.contains(&(side ^ 1)));
            is_square.then_some(sides)
        })
    }

    /// The result, collapsed and in normal form, of the square move on these sides.
    pub(super) fn moved(&self, sides: [u32; 4], frame: &Frame) -> Self {
        let mut new = self.clone();
        // A new edge leads from each corner to a corner of the new square.
        let spokes: [u32; 4] =
            std::array::from_fn(|i| (self.next.len() + 2 * i) as u32 + (sides[i] & 1));
        new.next.resize(self.next.len() + 8, NONE);
        new.left.resize(self.next.len() + 8, 0);
        for (side, spoke) in sides.into_iter().zip(spokes) {
            new.next[spoke as usize] = std::mem::replace(&mut new.next[side as usize], spoke);
        }
        sides.into_iter().flat_map(|side| [side, side ^ 1]).for_each(|dart| new.unlink(dart));
        for i in 0..4 {
            // The square's edges stay, but their ends change colour.
            let (before, after, spoke) = (sides[(i + 3) % 4], sides[i], spokes[i]);
            new.next[(spoke ^ 1) as usize] = before;
            new.next[before as usize] = after ^ 1;
            new.next[(after ^ 1) as usize] = spoke ^ 1;
            new.left.swap(after as usize, (after ^ 1) as usize);
            new.left[spoke as usize] = self.left[(before ^ 1) as usize];
            new.left[(spoke ^ 1) as usize] = self.left[(after ^ 1) as usize];
        }
        new.collapsed(frame)
    }

    /// Merges the neighbours of each bivalent node that has two different internal ones.
    fn collapsed(mut self, frame: &Frame) -> Self {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for dart in 2 * frame.legs..self.next.len() as u32 {
                let other = self.next(dart);
                if other == NONE || other <= dart || self.next(other) != dart {
                    continue;
                }
                let ends = [dart ^ 1, other ^ 1];
                if self.around(ends[0]).all(|d| d != ends[1]) {
                    let nothing_left = ends.iter().all(|&end| self.next(end) == end);
                    self.isolated[(ends[0] & 1) as usize] += usize::from(nothing_left);
                    self.next.swap(ends[0] as usize, ends[1] as usize);
                    [ends[0], ends[1], dart, other].into_iter().for_each(|d| self.unlink(d));
                    changed = true;
                }
            }
        }
        self.in_normal_form(frame)
    }

    /// The edges reached from `order`, breadth first, which `number` then numbers from 0.
    fn explore(&self, mut order: Vec<u32>, number: &mut [u32]) -> Vec<u32> {
        order.iter().zip(0..).for_each(|(&edge, new)| number[edge as usize] = new);
        let mut done = 0;
        while let Some(&edge) = order.get(done) {
            for neighbour in [2 * edge, 2 * edge + 1].map(|dart| self.next(dart) / 2) {
                if number[neighbour as usize] == NONE {
                    number[neighbour as usize] = order.len() as u32;
                    order.push(neighbour);
                }
            }
            done += 1;
        }
        order
    }

    /// The edges in `order`, numbered as in `number`.
    fn renumbered(&self, order: &[u32], number: &[u32]) -> Self {
        let darts = order.iter().flat_map(|&edge| [2 * edge as usize, 2 * edge as usize + 1]);
        let renamed = |dart: usize| 2 * number[self.next[dart] as usize / 2] + (dart & 1) as u32;
        let (next, left) = darts.map(|dart| (renamed(dart), self.left[dart])).unzip();
        Self { next, left, isolated: self.isolated }
    }

    /// Numbers the edges outwards from the legs. A part without legs is numbered from whichever
    /// edge gives the least key.
    fn in_normal_form(&self, frame: &Frame) -> Self {
        let mut number = vec![NONE; self.next.len() / 2];
        let mut order = self.explore((0..frame.legs).collect(), &mut number);
        let mut parts = vec![];
        for edge in 0..number.len() as u32 {
            if number[edge as usize] == NONE && self.next(2 * edge) != NONE {
                let numbered_from = |start| {
                    let mut number = vec![NONE; self.next.len() / 2];
                    let order = self.explore(vec![start], &mut number);
                    (self.renumbered(&order, &number).key(frame), order)
                };
                parts.extend(
                    self.explore(vec![edge], &mut number).into_iter().map(numbered_from).min(),
                );
            }
        }
        parts.sort_unstable();
        order.extend(parts.into_iter().flat_map(|(_, edges)| edges));
        order.iter().zip(0..).for_each(|(&edge, new)| number[edge as usize] = new);
        self.renumbered(&order, &number)
    }

    /// Equal for ribbons in normal form exactly when they differ only in their faces' labels.
    pub(super) fn key(&self, frame: &Frame) -> Box<[u32]> {
        let is_disk = self.left.iter().map(|&face| u32::from(frame.faces[face as usize].1));
        self.next.iter().zip(is_disk).map(|(next, is_disk)| 2 * next + is_disk).collect()
    }

    /// The diagram with face labels.
    pub(super) fn diagram(&self, frame: &Frame) -> Result<Diagram> {
        let mut line = vec![usize::MAX; self.next.len()];
        frame
            .externals
            .iter()
            .filter_map(|external| external.1)
            .for_each(|dart| line[dart as usize] = 0);
        let mut counts = [0; 2];
        for dart in 0..self.next.len() {
            if line[dart] == usize::MAX {
                self.around(dart as u32).for_each(|d| line[d as usize] = counts[dart & 1]);
                counts[dart & 1] += 1;
            }
        }
        let internal = [0, 1].map(|colour| counts[colour] + self.isolated[colour]);
        counts = internal;
        for &(colour, dart) in &frame.externals {
            dart.inspect(|&dart| line[dart as usize] = counts[colour as usize]);
            counts[colour as usize] += 1;
        }
        let labels =
            self.left.chunks(2).map(|faces| [0, 1].map(|side| frame.faces[faces[side] as usize].0));
        let entries = names_for_labels(labels)
            .into_iter()
            .zip(line.chunks(2))
            .map(|(name, ends)| (name, ends[0], ends[1]));
        let shape =
            Shape::new(internal[0], counts[0] - internal[0], internal[1], counts[1] - internal[1]);
        Diagram::from_entries(shape, entries)
    }
}
