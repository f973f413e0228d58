//! The matroid of a diagram, explored without listing matchings.
//!
//! The source sets of the perfect orientations are the bases of a matroid on the external nodes. A
//! source can be exchanged for a sink exactly when a directed path leads from one to the other, and
//! reversing that path gives a matching of the new basis.

use super::{arc, is_source};
use crate::{Context, Diagram, EdgeSet, Result};
use rustc_hash::FxHashSet;

const UNREACHED: usize = usize::MAX;

/// A matching within some edges, which moves from basis to basis. External nodes are known by their
/// positions in `order`.
pub(crate) struct Exchange<'a> {
    diagram: &'a Diagram,
    edges: &'a EdgeSet,
    order: &'a [usize],
    matching: EdgeSet,
    /// The edge by which the last search came to each node.
    via: Vec<usize>,
    pending: Vec<usize>,
}

impl<'a> Exchange<'a> {
    pub(crate) fn new(
        diagram: &'a Diagram,
        edges: &'a EdgeSet,
        matching: EdgeSet,
        order: &'a [usize],
    ) -> Self {
        Self {
            diagram,
            edges,
            order,
            matching,
            via: vec![UNREACHED; diagram.node_count()],
            pending: vec![],
        }
    }

    fn is_source(&self, position: usize) -> bool {
        is_source(self.diagram, &self.matching, self.order[position])
    }

    /// Marks what a source reaches, or what reaches a sink.
    fn search(&mut self, position: usize) {
        let forwards = self.is_source(position);
        self.via.fill(UNREACHED);
        self.pending.push(self.order[position]);
        while let Some(node) = self.pending.pop() {
            for &edge in self.diagram.incident(node) {
                let (tail, head) = arc(self.diagram, &self.matching, edge);
                let (near, far) = if forwards { (tail, head) } else { (head, tail) };
                if near == node && self.via[far] == UNREACHED && self.edges.contains(edge) {
                    self.via[far] = edge;
                    self.pending.push(far);
                }
            }
        }
    }

    fn was_reached(&self, position: usize) -> bool {
        self.via[self.order[position]] != UNREACHED
    }

    /// The matching with the last search's path to `position` reversed.
    fn exchanged(&self, position: usize) -> EdgeSet {
        let (mut matching, mut node) = (self.matching.clone(), self.order[position]);
        while self.via[node] != UNREACHED {
            let edge = self.via[node];
            if !matching.remove(edge) {
                matching.insert(edge);
            }
            node = self.diagram.edge(edge).other(node);
        }
        matching
    }

    /// The number of sources, and the bounded affine permutation f of the matroid in this cyclic
    /// order, with a <= f(a) <= a + n counted from 0.
    ///
    /// The greedy algorithm finds the least basis. When the order is then turned so that a comes
    /// last, the least basis changes by trading a for the first sink that it reaches, and that is f(a).
    pub(crate) fn permutation(mut self) -> (usize, Vec<usize>) {
        let n = self.order.len();
        for position in 0..n {
            if !self.is_source(position) {
                self.search(position);
                if let Some(latest) = (position + 1..n).rfind(|&source| self.was_reached(source)) {
                    self.matching = self.exchanged(latest);
                }
            }
        }
        let rank = (0..n).filter(|&position| self.is_source(position)).count();
        let image = |position| {
            if !self.is_source(position) {
                return position;
            }
            self.search(position);
            let Some(first) = (position + 1..position + n).find(|sink| self.was_reached(sink % n))
            else {
                return position + n;
            };
            self.matching = self.exchanged(first % n);
            first
        };
        (rank, (0..n).map(image).collect())
    }

    /// Every basis, as a set of positions.
    pub(crate) fn bases(mut self, context: &Context) -> Result<Vec<EdgeSet>> {
        let n = self.order.len();
        let first: EdgeSet = (0..n).filter(|&position| self.is_source(position)).collect();
        let mut seen = FxHashSet::from_iter([first.clone()]);
        let mut pending = vec![(first, self.matching.clone())];
        let mut bases = vec![];
        while let Some((basis, matching)) = pending.pop() {
            self.matching = matching;
            for source in basis.iter() {
                self.search(source);
                for sink in (0..n).filter(|&sink| self.was_reached(sink)) {
                    let mut other = basis.without(source);
                    other.insert(sink);
                    if seen.insert(other.clone()) {
                        pending.push((other, self.exchanged(sink)));
                    }
                }
            }
            bases.push(basis);
            let bytes = 4 * EdgeSet::bytes_for(self.diagram.edge_count());
            context.check_memory(seen.len() * bytes, "the bases of the matroid")?;
        }
        Ok(bases)
    }
}
