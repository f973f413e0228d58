//! An embedded diagram in a compact form on which moves are quick: a rotation system whose even
//! darts are at white nodes and whose first edges are the legs, with the face beside each dart.

use kasteleyn_algebra::graphs::{Numbering, RotationSystem};

use crate::surfaces::embedding::{Dart, Embedding, names_for_labels};
use crate::surfaces::rewiring;
use crate::{Colour, Diagram, Result, Shape};

/// What no move changes.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    /// Each external node's colour, and its dart if it has one.
    externals: Vec<(Colour, Option<usize>)>,
    legs: usize,
    /// Each face's label, and whether it is an internal disk.
    faces: Vec<(i64, bool)>,
}

#[derive(Clone, Debug)]
pub(super) struct Ribbon {
    rotations: RotationSystem,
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
        let dart = |edge: usize, node| 2 * number[edge] + diagram.colour(node) as usize;

        let darts = |node| embedding.rotation(node).iter().map(move |&edge| dart(edge, node));
        let rotations = RotationSystem::new(number.len(), (0..diagram.node_count()).map(darts));
        let mut left = vec![0; 2 * number.len()];
        for (edge, side) in itertools::iproduct!(0..number.len(), 0..2) {
            left[2 * number[edge] + side] = embedding.left_face(Dart::new(edge, side == 0)) as u32;
        }
        let mut isolated = [0; 2];
        for node in diagram.internal_nodes().filter(|&node| diagram.degree(node) == 0) {
            isolated[diagram.colour(node) as usize] += 1;
        }
        let external = |node| (diagram.colour(node), diagram.leg(node).map(|leg| dart(leg, node)));
        let frame = Frame {
            externals: diagram.external_nodes().map(external).collect(),
            legs: legs.len(),
            faces: embedding
                .faces()
                .iter()
                .map(|face| (face.label(), face.polygon().is_some()))
                .collect(),
        };
        (Self { rotations, left, isolated }.collapsed(&frame), frame)
    }

    pub(super) fn dart_count(&self) -> usize {
        self.left.len()
    }

    /// The darts round each face that has four different edges.
    pub(super) fn squares(&self, frame: &Frame) -> impl Iterator<Item = [usize; 4]> {
        (0..self.dart_count()).filter_map(|first| {
            let sides = rewiring::four_sides(&self.rotations, first);
            let is_square = self.rotations.turn_left(sides[3]) == first
                && frame.faces[self.left[first] as usize].1
                && sides[1..].iter().all(|&side| side > first)
                && sides.iter().all(|side| !sides.contains(&(side ^ 1)));
            is_square.then_some(sides)
        })
    }

    /// The result, collapsed and in normal form, of the square move on these sides.
    pub(super) fn moved(&self, sides: [usize; 4], frame: &Frame) -> Self {
        let mut new = self.clone();
        let spokes = rewiring::square_move(&mut new.rotations, sides, [0, 1, 2, 3]);
        new.left.resize(self.dart_count() + 8, 0);
        for i in 0..4 {
            let (before, after, spoke) = (sides[(i + 3) % 4], sides[i], spokes[i]);
            new.left.swap(after, after ^ 1);
            new.left[spoke] = self.left[before ^ 1];
            new.left[spoke ^ 1] = self.left[after ^ 1];
        }
        new.collapsed(frame)
    }

    /// Merges the neighbours of each bivalent node that has two different internal ones.
    fn collapsed(mut self, frame: &Frame) -> Self {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for dart in 2 * frame.legs..self.dart_count() {
                // Going by a node's least dart leaves out the nodes with legs.
                if self.rotations.contains(dart)
                    && self.rotations.next(dart) > dart
                    && let Some(merged) = rewiring::collapse(&mut self.rotations, dart)
                {
                    self.isolated[1 - dart % 2] += usize::from(merged.dart.is_none());
                    changed = true;
                }
            }
        }
        self.in_normal_form(frame)
    }

    fn renumbered(&self, numbering: &Numbering) -> Self {
        let sides = |&edge: &usize| [self.left[2 * edge], self.left[2 * edge + 1]];
        let left = numbering.order().iter().map(sides).collect::<Vec<_>>().into_flattened();
        Self { rotations: self.rotations.renumbered(numbering), left, isolated: self.isolated }
    }

    /// Numbers the edges outwards from the legs. A part without legs is numbered from whichever
    /// edge gives the least key.
    fn in_normal_form(&self, frame: &Frame) -> Self {
        let edge_count = self.rotations.edge_count();
        let numbered_from = |&start: &usize| {
            let mut numbering = Numbering::new(edge_count);
            self.rotations.explore([start], &mut numbering);
            (self.renumbered(&numbering).key(frame), numbering.order().to_vec())
        };
        let mut numbering = Numbering::new(edge_count);
        self.rotations.explore(0..frame.legs, &mut numbering);
        let (reached, mut parts) = (numbering.order().len(), vec![]);
        for edge in 0..edge_count {
            if !numbering.contains(edge) && self.rotations.contains(2 * edge) {
                let known = numbering.order().len();
                self.rotations.explore([edge], &mut numbering);
                parts.extend(numbering.order()[known..].iter().map(numbered_from).min());
            }
        }
        parts.sort_unstable();
        numbering.truncate(reached);
        numbering.extend(parts.into_iter().flat_map(|(_, edges)| edges));
        self.renumbered(&numbering)
    }

    /// Equal for ribbons in normal form exactly when they differ only in their faces' labels.
    pub(super) fn key(&self, frame: &Frame) -> Box<[u32]> {
        let entry = |(dart, &face): (usize, &u32)| {
            2 * self.rotations.next(dart) as u32 + u32::from(frame.faces[face as usize].1)
        };
        self.left.iter().enumerate().map(entry).collect()
    }

    /// The diagram with face labels.
    pub(super) fn diagram(&self, frame: &Frame) -> Result<Diagram> {
        let mut line = vec![usize::MAX; self.dart_count()];
        frame.externals.iter().filter_map(|external| external.1).for_each(|dart| line[dart] = 0);
        let mut counts = [0; 2];
        for dart in 0..self.dart_count() {
            if line[dart] == usize::MAX {
                self.rotations.around(dart).for_each(|d| line[d] = counts[dart % 2]);
                counts[dart % 2] += 1;
            }
        }
        let internal = [0, 1].map(|colour| counts[colour] + self.isolated[colour]);
        counts = internal;
        for &(colour, dart) in &frame.externals {
            dart.inspect(|&dart| line[dart] = counts[colour as usize]);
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
