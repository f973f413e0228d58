//! A diagram without external nodes as the cyclic words of its superpotential.
//!
//! Two permutations of the edges, the next in each white and in each black word, hold the whole
//! embedding. They need no face labels, which makes moves and comparisons cheap.

use itertools::Itertools;

use crate::surfaces::embedding::{Dart, Embedding, names_for_labels};
use crate::{Diagram, EdgeName, Result, Shape};

pub(super) const WHITE: usize = 0;
pub(super) const BLACK: usize = 1;

/// The successor of each edge in its white word and in its black word.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Words(pub [Vec<usize>; 2]);

impl Words {
    /// From the white and the black words, each of which must hold every edge once.
    pub fn new(words: &[Vec<Vec<usize>>; 2]) -> Self {
        Self(words.each_ref().map(|words| {
            let links = words.iter().flat_map(|word| word.iter().circular_tuple_windows());
            links.sorted_unstable().map(|(_, &next): (&usize, &usize)| next).collect()
        }))
    }

    pub fn of(embedding: &Embedding) -> Self {
        let edges = 0..embedding.edge_count();
        Self([
            edges.clone().map(|edge| embedding.turn_left(Dart::new(edge, false)).edge()).collect(),
            edges.map(|edge| embedding.turn_right(Dart::new(edge, true)).edge()).collect(),
        ])
    }

    pub fn edge_count(&self) -> usize {
        self.0[WHITE].len()
    }

    /// For each face, the edges `_[_,f]` in their order around it.
    pub fn faces(&self) -> Vec<Vec<usize>> {
        let previous = inverse(&self.0[BLACK]);
        cycles(&self.0[WHITE].iter().map(|&next| previous[next]).collect_vec())
    }

    /// The labels of each edge, with the faces counted from 1.
    pub fn labels(&self) -> Vec<[i64; 2]> {
        let mut labels = vec![[0; 2]; self.edge_count()];
        for (face, label) in self.faces().into_iter().zip(1..) {
            for edge in face {
                labels[edge][1] = label;
                labels[self.0[WHITE][edge]][0] = label;
            }
        }
        labels
    }

    /// The diagram, with edges named after their faces.
    pub fn to_diagram(&self) -> Result<Diagram> {
        diagram_of(&self.0.each_ref().map(|next| cycles(next)), names_for_labels(self.labels()))
    }

    /// The least renumbering of each connected part, over relabelling, `W` to `-W` and reversal of all
    /// arrows, in increasing order.
    pub fn canonical_parts(&self) -> Vec<Self> {
        let [white, black] = &self.0;
        let (white_back, black_back) = (&inverse(white), &inverse(black));
        let views =
            [[white, black], [black, white], [white_back, black_back], [black_back, white_back]];
        let mut seen = vec![false; self.edge_count()];
        let mut parts = Vec::new();
        for edge in 0..self.edge_count() {
            if !seen[edge] {
                let (part, mut least) = renumbered(views[0], edge);
                for (view, &start) in itertools::iproduct!(views, &part) {
                    seen[start] = true;
                    least = least.min(renumbered(view, start).1);
                }
                parts.push(least);
            }
        }
        parts.sort_unstable();
        parts
    }

    /// Integrates out the massive fields: a word `a b` joins the words `a U` and `b V` of the other
    /// colour into `U V`. Those must be two words of two or more edges, as in any consistent tiling.
    pub fn collapsed(mut self) -> Self {
        let mut previous = self.0.each_ref().map(|next| inverse(next));
        let mut is_gone = vec![false; self.edge_count()];
        let mut pending = itertools::iproduct!([WHITE, BLACK], 0..self.edge_count()).collect_vec();
        while let Some((colour, a)) = pending.pop() {
            let b = self.0[colour][a];
            if is_gone[a] || self.0[colour][b] != a {
                continue;
            }
            (is_gone[a], is_gone[b]) = (true, true);
            let (next, previous) = (&mut self.0[1 - colour], &mut previous[1 - colour]);
            for (from, to) in [(previous[a], next[b]), (previous[b], next[a])] {
                (next[from], previous[to]) = (to, from);
                pending.push((1 - colour, from));
            }
        }
        let kept = is_gone.iter().positions(|gone| !gone).collect_vec();
        let new_number = |edge: usize| kept.partition_point(|&other| other < edge);
        Self(self.0.map(|next| kept.iter().map(|&edge| new_number(next[edge])).collect()))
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

/// The edges that can be reached from `start`, breadth first, and their words under that numbering.
fn renumbered(next: [&Vec<usize>; 2], start: usize) -> (Vec<usize>, Words) {
    let mut number = vec![usize::MAX; next[WHITE].len()];
    let mut order = vec![start];
    number[start] = 0;
    let mut result = [Vec::new(), Vec::new()];
    while let Some(&edge) = order.get(result[WHITE].len()) {
        for colour in [WHITE, BLACK] {
            let successor = next[colour][edge];
            if number[successor] == usize::MAX {
                number[successor] = order.len();
                order.push(successor);
            }
            result[colour].push(number[successor]);
        }
    }
    (order, Words(result))
}

pub(super) fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut result = vec![0; permutation.len()];
    for (from, &to) in permutation.iter().enumerate() {
        result[to] = from;
    }
    result
}

fn cycles(permutation: &[usize]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; permutation.len()];
    let cycle = |start: usize| {
        let orbit = std::iter::successors(Some(start), |&at| Some(permutation[at]));
        orbit.take_while(|&at| !std::mem::replace(&mut seen[at], true)).collect_vec()
    };
    (0..permutation.len()).map(cycle).filter(|cycle| !cycle.is_empty()).collect()
}
