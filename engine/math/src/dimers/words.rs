//! A diagram without external nodes as the cyclic words of its superpotential.
//!
//! The words are the orders of the edges clockwise around the white nodes and anticlockwise around
//! the black ones, so they hold the whole embedding. They need no face labels, which makes moves and
//! comparisons cheap.

use std::cmp::Ordering;

use itertools::Itertools;
use kasteleyn_algebra::graphs::{Numbering, RotationSystem};

use crate::surfaces::embedding::{Embedding, names_for_labels};
use crate::surfaces::rewiring;
use crate::{Diagram, EdgeName, Result, Shape};

pub(super) const WHITE: usize = 0;
pub(super) const BLACK: usize = 1;

/// The system whose nodes are the words. The dart of an edge in a word is `2 edge + colour`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Words(RotationSystem);

/// From the words to the embedding, or back.
fn with_black_reversed(system: &RotationSystem) -> RotationSystem {
    system.reversed_where(|dart| dart % 2 == BLACK)
}

impl Words {
    /// From the white and the black words, each of which must hold every edge once.
    pub fn new(words: &[Vec<Vec<usize>>; 2]) -> Self {
        let nodes = [WHITE, BLACK].into_iter().flat_map(|colour| {
            words[colour].iter().map(move |word| word.iter().map(move |edge| 2 * edge + colour))
        });
        Self(RotationSystem::new(words[WHITE].iter().map(Vec::len).sum(), nodes))
    }

    pub fn of(embedding: &Embedding) -> Self {
        Self(with_black_reversed(embedding.rotation_system()))
    }

    pub fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    /// The edge after this one in its word of a colour.
    pub fn next(&self, colour: usize, edge: usize) -> usize {
        self.0.next(2 * edge + colour) / 2
    }

    /// The length of the edge's word of a colour.
    pub fn word_length(&self, colour: usize, edge: usize) -> usize {
        self.0.around(2 * edge + colour).count()
    }

    /// For each face, the edges `_[_,f]` in their order around it.
    pub fn faces(&self) -> Vec<Vec<usize>> {
        let starts = (0..self.edge_count()).map(|edge| 2 * edge + BLACK);
        let incoming =
            |walk: Vec<usize>| walk.into_iter().step_by(2).map(|dart| dart / 2).collect();
        with_black_reversed(&self.0).faces(starts).into_iter().map(incoming).collect()
    }

    /// The labels of each edge, with the faces counted from 1.
    pub fn labels(&self) -> Vec<[i64; 2]> {
        let mut labels = vec![[0; 2]; self.edge_count()];
        for (face, label) in self.faces().into_iter().zip(1..) {
            for edge in face {
                labels[edge][1] = label;
                labels[self.next(WHITE, edge)][0] = label;
            }
        }
        labels
    }

    /// The diagram, with edges named after their faces.
    pub fn to_diagram(&self) -> Result<Diagram> {
        let mut words = [Vec::new(), Vec::new()];
        for darts in self.0.nodes() {
            words[darts[0] % 2].push(darts.iter().map(|dart| dart / 2).collect());
        }
        diagram_of(&words, names_for_labels(self.labels()))
    }

    /// The least renumbering of each connected part, over relabelling, `W` to `-W` and reversal of all
    /// arrows, in increasing order.
    pub fn canonical_parts(&self) -> Vec<Self> {
        let swapped = self.0.with_ends_swapped();
        let views = [&self.0, &swapped, &self.0.mirrored(), &swapped.mirrored()];
        let [mut seen, mut numbering] = [(); 2].map(|()| Numbering::new(self.edge_count()));
        let mut renumbered = |(view, &start): (&RotationSystem, &usize)| {
            numbering.truncate(0);
            view.explore([start], &mut numbering);
            Self(view.renumbered(&numbering))
        };
        let mut parts = Vec::new();
        for edge in 0..self.edge_count() {
            let known = seen.order().len();
            self.0.explore([edge], &mut seen);
            let starts = itertools::iproduct!(views, &seen.order()[known..]);
            parts.extend(starts.map(&mut renumbered).min());
        }
        parts.sort_unstable();
        parts
    }

    /// The Seiberg dual on the gauge group with these incoming arrows: the square move on its face,
    /// whose four new edges are the mesons, [`collapsed`](Self::collapsed).
    pub fn dual(&self, incoming: [usize; 2]) -> Self {
        let mut rotations = with_black_reversed(&self.0);
        let sides = rewiring::four_sides(&rotations, 2 * incoming[0] + BLACK);
        // The mesons of the white words come first.
        rewiring::square_move(&mut rotations, sides, [2, 0, 3, 1]);
        Self::with_collapsed(rotations)
    }

    /// Integrates out the massive fields: a word `a b` joins the words `a U` and `b V` of the other
    /// colour into `U V`.
    pub fn collapsed(&self) -> Self {
        Self::with_collapsed(with_black_reversed(&self.0))
    }

    fn with_collapsed(mut rotations: RotationSystem) -> Self {
        let edges = 0..rotations.edge_count();
        let darts = itertools::iproduct!([WHITE, BLACK], edges.clone());
        let mut pending = darts.map(|(colour, edge)| 2 * edge + colour).collect_vec();
        while let Some(dart) = pending.pop() {
            if rotations.contains(dart) {
                pending.extend(rewiring::collapse(&mut rotations, dart).and_then(|node| node.dart));
            }
        }
        let mut kept = Numbering::new(edges.len());
        kept.extend(edges.filter(|edge| rotations.contains(2 * edge)));
        Self(with_black_reversed(&rotations.renumbered(&kept)))
    }

    fn successors(&self, colour: usize) -> impl Iterator<Item = usize> {
        (0..self.edge_count()).map(move |edge| self.next(colour, edge))
    }
}

/// By the successors of the edges in the white words, and then in the black.
impl Ord for Words {
    fn cmp(&self, other: &Self) -> Ordering {
        let by = |colour| self.successors(colour).cmp(other.successors(colour));
        by(WHITE).then_with(|| by(BLACK))
    }
}

impl PartialOrd for Words {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The diagram with a row for each white word and a column for each black one.
pub(super) fn diagram_of(words: &[Vec<Vec<usize>>; 2], names: Vec<EdgeName>) -> Result<Diagram> {
    let [rows, columns] = words.each_ref().map(|words| {
        let places =
            words.iter().enumerate().flat_map(|(at, word)| word.iter().map(move |&e| (e, at)));
        places.sorted_unstable().map(|(_, at)| at)
    });
    let shape = Shape::new(words[WHITE].len(), 0, words[BLACK].len(), 0);
    Diagram::from_entries(shape, itertools::izip!(names, rows, columns))
}
