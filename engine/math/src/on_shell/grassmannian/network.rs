//! A perfect orientation as a directed graph: its components, simple paths and cycles.

use crate::diagrams::matchings;
use crate::{Context, Diagram, EdgeSet, Error, Result};
use kasteleyn_algebra::polynomial::{Monomial, check_size};

pub(super) type NodeSet = EdgeSet;

/// A simple path or cycle.
pub(super) struct Route {
    pub(super) edges: EdgeSet,
    pub(super) nodes: NodeSet,
}

pub(super) struct Network<'a> {
    pub(super) diagram: &'a Diagram,
    pub(super) reference: EdgeSet,
    pub(super) context: &'a Context,
    /// For each node, the edges that leave it, with their heads.
    pub(super) leaving: Vec<Vec<(usize, usize)>>,
    /// For each node, the tails of the edges that reach it.
    tails: Vec<Vec<usize>>,
}

impl<'a> Network<'a> {
    pub(super) fn new(
        diagram: &'a Diagram,
        reference: Option<&EdgeSet>,
        context: &'a Context,
    ) -> Result<Self> {
        let reference = match reference {
            Some(reference) => {
                matchings::check_matching(diagram, reference)?;
                reference.clone()
            }
            None => matchings::default_matching(diagram, context)?.ok_or_else(|| {
                Error::no_answer("the diagram has no perfect matching, so no perfect orientation")
            })?,
        };
        let mut leaving = vec![Vec::new(); diagram.node_count()];
        let mut tails = vec![Vec::new(); diagram.node_count()];
        for edge in 0..diagram.edge_count() {
            let (tail, head) = matchings::arc(diagram, &reference, edge);
            leaving[tail].push((edge, head));
            tails[head].push(tail);
        }
        Ok(Self { diagram, reference, context, leaving, tails })
    }

    pub(super) fn nodes(&self) -> NodeSet {
        NodeSet::full(self.leaving.len())
    }

    pub(super) fn head(&self, edge: usize) -> usize {
        matchings::arc(self.diagram, &self.reference, edge).1
    }

    /// The product of the edges' weights.
    pub(super) fn weight(&self, edges: &EdgeSet) -> Monomial {
        let power = |edge| (edge as u32, if self.reference.contains(edge) { -1 } else { 1 });
        Monomial::new(edges.iter().map(power).collect())
    }

    /// The nodes from which a path inside `within` leads to one of `ends`.
    pub(super) fn reaching(&self, ends: &[usize], within: &NodeSet) -> NodeSet {
        let mut found: NodeSet = ends.iter().copied().collect();
        let mut pending = ends.to_vec();
        while let Some(node) = pending.pop() {
            let tails = self.tails[node].iter().copied();
            pending.extend(tails.filter(|&tail| within.contains(tail) && found.insert(tail)));
        }
        found
    }

    /// The strongly connected components inside `within`, each before those that it leads to
    /// (Kosaraju's algorithm).
    pub(super) fn components(&self, within: &NodeSet) -> Vec<NodeSet> {
        let (mut unseen, mut finished) = (within.clone(), Vec::new());
        for root in within.iter() {
            let mut path = if unseen.remove(root) { vec![(root, 0)] } else { Vec::new() };
            while let Some((node, next)) = path.pop() {
                let Some(&(_, head)) = self.leaving[node].get(next) else {
                    finished.push(node);
                    continue;
                };
                path.push((node, next + 1));
                if unseen.remove(head) {
                    path.push((head, 0));
                }
            }
        }
        let (mut rest, mut components) = (within.clone(), Vec::new());
        for &node in finished.iter().rev() {
            if rest.contains(node) {
                let component = self.reaching(&[node], &rest);
                rest = &rest - &component;
                components.push(component);
            }
        }
        components
    }

    /// The simple paths inside `within`. Only steps from which `end` can be reached are taken.
    pub(super) fn paths(&self, start: usize, end: usize, within: &NodeSet) -> Result<Vec<Route>> {
        let first = Route { edges: EdgeSet::new(), nodes: NodeSet::from_iter([start]) };
        let (mut pending, mut found) = (vec![(start, first)], Vec::new());
        while let Some((node, route)) = pending.pop() {
            check_size(
                found.len(),
                2 * EdgeSet::bytes_for(self.diagram.edge_count()),
                self.context,
            )?;
            if node == end {
                found.push(route);
                continue;
            }
            let free = within - &route.nodes;
            let open =
                if self.leaving[node].len() > 1 { self.reaching(&[end], &free) } else { free };
            for &(edge, head) in self.leaving[node].iter().filter(|arc| open.contains(arc.1)) {
                let (mut edges, mut nodes) = (route.edges.clone(), route.nodes.clone());
                edges.insert(edge);
                nodes.insert(head);
                pending.push((head, Route { edges, nodes }));
            }
        }
        Ok(found)
    }

    /// The simple cycles inside `within` that pass through `node`.
    pub(super) fn cycles_through(&self, node: usize, within: &NodeSet) -> Result<Vec<Route>> {
        let mut cycles = Vec::new();
        for &(edge, head) in self.leaving[node].iter().filter(|arc| within.contains(arc.1)) {
            for mut route in self.paths(head, node, within)? {
                route.edges.insert(edge);
                cycles.push(route);
            }
        }
        Ok(cycles)
    }

    /// The edges of every simple cycle.
    pub(super) fn cycles(&self) -> Result<Vec<EdgeSet>> {
        let mut cycles = Vec::new();
        for mut rest in self.components(&self.nodes()) {
            while let Some(node) = rest.first() {
                cycles.extend(self.cycles_through(node, &rest)?.into_iter().map(|c| c.edges));
                check_size(cycles.len(), size_of::<EdgeSet>(), self.context)?;
                rest.remove(node);
            }
        }
        Ok(cycles)
    }
}
