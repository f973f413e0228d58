//! Integer bases of the lattice of flows.

use std::collections::VecDeque;

use super::{Flow, Gauging, split_edges};
use crate::surfaces::embedding::{Dart, FaceLabels};
use crate::{Diagram, EdgeSet, Result};

/// An integer basis of the loops and the paths between external nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoopBasis {
    gauged: Vec<Flow>,
    global: Vec<Flow>,
}

impl LoopBasis {
    /// A basis of the gauged loops.
    pub fn gauged(&self) -> &[Flow] {
        &self.gauged
    }

    /// The rest of the basis.
    pub fn global(&self) -> &[Flow] {
        &self.global
    }
}

/// A basis of the flows that begins with a basis of the gauged ones.
///
/// Under gauging 2 it is closed loops, then paths between external nodes. Under gauging 1 it is the
/// internal faces, then the external faces, then paths around handles and between boundaries. The
/// variable of face `f` is the product of the edges `_[_,f]` over that of the edges `_[f,_]`. As the
/// product of all faces is 1, the last external face is left out, or without one the last face.
pub fn loop_basis(diagram: &Diagram, gauging: Gauging) -> Result<LoopBasis> {
    match gauging {
        Gauging::One => Ok(face_basis(diagram, &FaceLabels::checked(diagram)?)),
        Gauging::Two => Ok(cycle_basis(diagram)),
    }
}

fn cycle_basis(diagram: &Diagram) -> LoopBasis {
    let forest = Forest::grow(diagram, &diagram.all_edges(), false);
    let chords = (0..diagram.edge_count()).filter(|&edge| !forest.edges.contains(edge));
    let paths = diagram.external_nodes().filter(|&node| forest.inward[node].is_some());
    LoopBasis {
        gauged: chords.map(|edge| forest.cycle(edge)).collect(),
        global: paths.map(|node| Flow::along(forest.path_from_root(node))).collect(),
    }
}

fn face_basis(diagram: &Diagram, labels: &FaceLabels) -> LoopBasis {
    // The least face of each piece is left out, so count them from the end.
    let order = [labels.internal(), labels.external().to_vec()].concat();
    let mut rank = vec![0; order.len()];
    for (position, label) in order.iter().rev().enumerate() {
        rank[labels.all().partition_point(|other| other < label)] = position;
    }
    let split = split_edges(diagram, order.len(), &|dart| rank[labels.left_position(dart)]);
    let variables = |faces: std::ops::Range<usize>| {
        let kept = faces.rev().filter(|face| split.roots.binary_search(face).is_err());
        kept.map(|face| Flow::along(split.sides[face].iter().map(|side| side.reversed())))
    };
    let forest = Forest::grow(diagram, &split.tree.iter().copied().collect(), true);
    let cycles = split.generators.iter().map(|&edge| forest.cycle(edge));
    LoopBasis {
        gauged: variables(labels.external().len()..order.len()).collect(),
        global: variables(0..labels.external().len()).chain(cycles).collect(),
    }
}

/// A breadth-first spanning forest, rooted at external nodes where there are any.
struct Forest<'a> {
    diagram: &'a Diagram,
    edges: EdgeSet,
    /// The edge from each node towards its root.
    inward: Vec<Option<usize>>,
}

impl<'a> Forest<'a> {
    /// With `merged`, the external nodes count as one root.
    fn grow(diagram: &'a Diagram, allowed: &EdgeSet, merged: bool) -> Self {
        let mut forest =
            Self { diagram, edges: EdgeSet::new(), inward: vec![None; diagram.node_count()] };
        let mut seen = vec![false; diagram.node_count()];
        let together = diagram.external_nodes().filter(|_| merged).collect();
        let apart =
            diagram.external_nodes().chain(diagram.internal_nodes()).map(|node| [node].into());
        for mut queue in std::iter::once::<VecDeque<usize>>(together).chain(apart) {
            queue.retain(|&root| !std::mem::replace(&mut seen[root], true));
            while let Some(node) = queue.pop_front() {
                for &edge in diagram.incident(node).iter().filter(|&&edge| allowed.contains(edge)) {
                    let next = diagram.edge(edge).other(node);
                    if !std::mem::replace(&mut seen[next], true) {
                        forest.inward[next] = Some(edge);
                        forest.edges.insert(edge);
                        queue.push_back(next);
                    }
                }
            }
        }
        forest
    }

    /// The darts from the root to the node, last first.
    fn path_from_root(&self, mut node: usize) -> impl Iterator<Item = Dart> {
        std::iter::from_fn(move || {
            let edge = self.inward[node]?;
            node = self.diagram.edge(edge).other(node);
            Some(Dart::new(edge, node == self.diagram.edge(edge).white()))
        })
    }

    /// The flow that runs the edge from white to black and returns through the forest.
    fn cycle(&self, edge: usize) -> Flow {
        let ends = self.diagram.edge(edge);
        let back = self.path_from_root(ends.black()).map(Dart::reversed);
        Flow::along(self.path_from_root(ends.white()).chain([Dart::new(edge, true)]).chain(back))
    }
}
