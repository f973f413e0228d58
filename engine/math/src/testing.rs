//! Example and seeded random diagrams for tests. No part of the stable interface.

use crate::on_shell::positroid::{DecoratedPermutation, permutation_diagram};
use crate::surfaces::embedding::Embedding;
use crate::{Colour, Diagram, EdgeName};
use kasteleyn_base::Rng;
use std::borrow::BorrowMut;

/// The diagram that `text` spells.
pub fn diagram(text: &str) -> Diagram {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

/// The square box, the top cell of G(2,4).
pub fn square_box() -> Diagram {
    diagram("{{{Z[1],Z[2]},{Z[3],Z[4]}},{{Z[5],0},{0,Z[6]}},{{Z[7],0},{0,Z[8]}},{{0,0},{0,0}}}")
}

/// The non-planar G(3,5) diagram of arXiv:1702.03949.
pub fn g35() -> Diagram {
    diagram(
        "{{{Z[1],Z[2],Z[3],0},{Z[4],Z[5],0,Z[6]},{0,0,Z[7],Z[8]}},{{0},{0},{Z[9]}},
          {{Z[10],0,0,0},{0,Z[11],0,0},{0,0,Z[12],0},{0,0,0,Z[13]}},{{0},{0},{0},{0}}}",
    )
}

/// A reducible planar diagram of two squares, with face labels.
pub fn two_squares() -> Diagram {
    diagram(
        "{{{X[3,1],X[1,2],X[2,3]},{X[1,4],X[5,1],0},{0,X[2,5],X[6,2]}},{{0,0},{0,X[4,5]},{X[5,6],\
         0}},
          {{0,0,X[3,6]},{X[4,3],0,0}},{{0,0},{0,0}}}",
    )
}

/// A graph under construction; its edges become `Z[1]`, `Z[2]`, ...
#[derive(Default)]
struct Sketch {
    nodes: Vec<(Colour, bool)>,
    edges: Vec<(usize, usize)>,
}

impl Sketch {
    fn add(&mut self, diagram: &Diagram) {
        let offset = self.nodes.len();
        self.nodes
            .extend((0..diagram.node_count()).map(|v| (diagram.colour(v), diagram.is_external(v))));
        self.edges.extend(diagram.edges().iter().map(|e| (offset + e.white(), offset + e.black())));
    }

    fn node(&mut self, colour: Colour) -> usize {
        self.nodes.push((colour, false));
        self.nodes.len() - 1
    }

    /// A new node of the other colour, joined to `node`.
    fn sprout(&mut self, node: usize) -> usize {
        let new = self.node(self.nodes[node].0.opposite());
        self.edges.push((node, new));
        new
    }

    fn leg(&mut self, node: usize) {
        let end = self.sprout(node);
        self.nodes[end].1 = true;
    }

    fn finish(self) -> Diagram {
        let name = |(i, (a, b))| (EdgeName::indexed("Z", [i + 1_usize]), a, b);
        Diagram::from_graph(&self.nodes, self.edges.into_iter().enumerate().map(name))
            .unwrap_or_else(|error| panic!("{error}"))
    }
}

fn random_colour(rng: &mut Rng) -> Colour {
    [Colour::White, Colour::Black][rng.below(2)]
}

/// A reduced planar diagram of the top cell of G(k,n), 0 < k < n: a k by n - k grid of crossings.
pub fn grid(k: usize, n: usize) -> Diagram {
    let mut sketch = Sketch::default();
    let mut above: Vec<Option<usize>> = vec![None; n - k];
    for _ in 0..k {
        let mut left = None;
        for above in &mut above {
            let black = sketch.node(Colour::Black);
            let white = sketch.sprout(black);
            sketch.edges.extend(above.replace(white).map(|upper| (upper, black)));
            match left.replace(white) {
                Some(previous) => sketch.edges.push((previous, black)),
                None => sketch.leg(black),
            }
        }
    }
    above.into_iter().flatten().for_each(|white| sketch.leg(white));
    sketch.finish()
}

/// A diagram on a disk with `externals` (at least 2) legs, made by bridges between neighbouring
/// legs. It has matchings, and may be reducible or disconnected.
pub fn random_planar(seed: u64, externals: usize, bridges: usize) -> Diagram {
    let (mut rng, mut sketch) = (Rng::new(seed), Sketch::default());
    let mut tips: Vec<usize> =
        (0..externals).map(|_| sketch.node(random_colour(&mut rng))).collect();
    for _ in 0..bridges {
        let (first, colour) = (rng.below(externals), random_colour(&mut rng));
        let second = (first + 1) % externals;
        for (wire, colour) in [(first, colour), (second, colour.opposite())] {
            if sketch.nodes[tips[wire]].0 != colour {
                tips[wire] = sketch.sprout(tips[wire]);
            } else if rng.below(4) != 0 {
                let between = sketch.sprout(tips[wire]);
                tips[wire] = sketch.sprout(between);
            }
        }
        sketch.edges.push((tips[first], tips[second]));
    }
    tips.into_iter().for_each(|tip| sketch.leg(tip));
    sketch.finish()
}

/// A diagram with `pairs` (at least 1) matched pairs of internal nodes, `extra` more edges between
/// them, and `externals` legs, all placed at random. It has matchings, and is often not planar.
pub fn random_nonplanar(seed: u64, pairs: usize, extra: usize, externals: usize) -> Diagram {
    let (mut rng, mut sketch) = (Rng::new(seed), Sketch::default());
    for _ in 0..pairs {
        let white = sketch.node(Colour::White);
        sketch.sprout(white);
    }
    for i in 0..extra {
        let fresh = (0..8).map(|_| (2 * (i % pairs), 2 * rng.below(pairs) + 1));
        let edge = fresh.min_by_key(|edge| sketch.edges.contains(edge));
        sketch.edges.extend(edge);
    }
    let mut hosts: Vec<usize> = (0..2 * pairs).collect();
    rng.shuffle(&mut hosts);
    hosts.into_iter().cycle().take(externals).for_each(|host| sketch.leg(host));
    sketch.finish()
}

/// A [`random_nonplanar`] diagram with the face labels of a random embedding, of any genus.
pub fn random_labelled(seed: u64, pairs: usize, extra: usize, externals: usize) -> Diagram {
    let (mut rng, diagram) = (Rng::new(!seed), random_nonplanar(seed, pairs, extra, externals));
    let mut rotations: Vec<_> =
        (0..diagram.node_count()).map(|node| diagram.incident(node).to_vec()).collect();
    rotations.iter_mut().for_each(|rotation| rng.shuffle(rotation));
    let embedding = Embedding::with_rotations(&diagram, rotations);
    embedding.unwrap_or_else(|error| panic!("{error}")).label(&diagram)
}

/// `count` small diagrams with face labels: in turn on a random surface, and [`assorted`] ones on
/// their simplest.
pub fn assorted_labelled(count: u64) -> impl Iterator<Item = Diagram> {
    let simplest =
        |diagram| crate::surfaces::embedding::label_faces(&diagram, &crate::Context::new());
    let random = |seed| random_labelled(seed, 2 + seed as usize % 3, 5, seed as usize % 5);
    (0..).map(random).zip(assorted(count / 2).flat_map(simplest)).flat_map(<[_; 2]>::from)
}

/// A small diagram with anything that is allowed: isolated nodes, parallel edges, no matchings.
pub fn random_untidy(seed: u64) -> Diagram {
    let (mut rng, mut sketch) = (Rng::new(seed), Sketch::default());
    let (whites, blacks) = (1 + rng.below(4), 1 + rng.below(4));
    sketch.nodes.extend((0..whites).map(|_| (Colour::White, false)));
    sketch.nodes.extend((0..blacks).map(|_| (Colour::Black, false)));
    for _ in 0..whites + blacks - 2 + rng.below(4) {
        sketch.edges.push((rng.below(whites), whites + rng.below(blacks)));
    }
    for _ in 0..rng.below(6) {
        match rng.below(6) {
            0 => sketch.nodes.push((random_colour(&mut rng), true)),
            _ => sketch.leg(rng.below(whites + blacks)),
        }
    }
    sketch.finish()
}

/// The two diagrams side by side, with new edge names.
pub fn disjoint_union(first: &Diagram, second: &Diagram) -> Diagram {
    let mut sketch = Sketch::default();
    sketch.add(first);
    sketch.add(second);
    sketch.finish()
}

/// The diagram with pairs of bivalent nodes put on random edges until it has at least `edges`
/// edges, with new edge names. The matching polytope and the stratification stay the same.
pub fn widened(diagram: &Diagram, edges: usize, seed: u64) -> Diagram {
    let (mut rng, mut sketch) = (Rng::new(seed), Sketch::default());
    sketch.add(diagram);
    while (1..edges).contains(&sketch.edges.len()) {
        let (start, end) = sketch.edges.swap_remove(rng.below(sketch.edges.len()));
        let first = sketch.sprout(start);
        let second = sketch.sprout(first);
        sketch.edges.push((second, end));
    }
    rng.shuffle(&mut sketch.edges);
    sketch.finish()
}

/// The same graph with its rows, its columns and its edge names in a random order.
pub fn shuffled(diagram: &Diagram, seed: u64) -> Diagram {
    let (mut rng, mut sketch) = (Rng::new(seed), Sketch::default());
    sketch.add(diagram);
    let mut position: Vec<usize> = (0..diagram.node_count()).collect();
    rng.shuffle(&mut position);
    for (node, &new) in position.iter().enumerate() {
        sketch.nodes[new] = (diagram.colour(node), diagram.is_external(node));
    }
    sketch.edges.iter_mut().for_each(|(a, b)| (*a, *b) = (position[*a], position[*b]));
    rng.shuffle(&mut sketch.edges);
    sketch.finish()
}

/// `count` small diagrams, in turn planar, non-planar, untidy and disconnected.
pub fn assorted(count: u64) -> impl Iterator<Item = Diagram> {
    (0..count).map(|seed| {
        let size = (seed / 4) as usize;
        match seed % 4 {
            0 => random_planar(seed, 4 + size % 3, 3 + size % 5),
            1 => random_nonplanar(seed, 3 + size % 2, 3 + size % 3, 4 + size % 5 / 2),
            2 => random_untidy(seed),
            _ => disjoint_union(
                &random_planar(seed, 3, 1 + size % 3),
                &random_nonplanar(seed, 2, 2, size % 5),
            ),
        }
    })
}

/// A decorated permutation of `n` legs, of any k.
pub fn random_permutation(rng: &mut impl BorrowMut<Rng>, n: usize) -> DecoratedPermutation {
    let rng: &mut Rng = rng.borrow_mut();
    let mut entries: Vec<usize> = (1..=n).collect();
    rng.shuffle(&mut entries);
    for (entry, a) in entries.iter_mut().zip(1..) {
        if *entry < a + rng.below(2) {
            *entry += n;
        }
    }
    DecoratedPermutation::new(entries).unwrap_or_else(|error| panic!("{error}"))
}

/// A reduced planar diagram of a random cell with `n` legs, with face labels.
pub fn random_reduced_planar(seed: u64, n: usize) -> Diagram {
    permutation_diagram(&random_permutation(&mut Rng::new(seed), n), &crate::Context::new())
        .unwrap_or_else(|error| panic!("{error}"))
}
