//! An order of the edges along which few nodes are half done, for counting without listing.
//!
//! The *frontier* holds the internal nodes that have met some but not all of their edges. Each
//! keeps a numbered slot while it is there, so that a state of the frontier is a small bit set. The
//! best order is hard to find (it is the path width), so several greedy ones are tried; the choice
//! changes only the time that a count takes.

use crate::{Diagram, EdgeSet};
use smallvec::SmallVec;

/// One edge.
pub(crate) struct Step {
    /// The slots of its internal ends: two, or one for a leg.
    pub(crate) ends: SmallVec<[usize; 2]>,
    /// The slots of the ends whose last edge this is.
    pub(crate) finished: SmallVec<[usize; 2]>,
}

pub(crate) struct Sweep {
    pub(crate) steps: Vec<Step>,
    /// The number of slots.
    pub(crate) width: usize,
    /// The sum over the steps of 4 to the size of the frontier.
    cost: f64,
}

impl Sweep {
    /// A sweep over `edges`, which must reach every internal node.
    pub(crate) fn new(diagram: &Diagram, edges: &EdgeSet) -> Self {
        let nodes: Vec<usize> = diagram.internal_nodes().collect();
        let stride = (nodes.len() * nodes.len() / 20_000).max(1);
        let orders = nodes.iter().step_by(stride).flat_map(|&start| {
            [false, true].map(|prefer_recent| greedy_order(diagram, edges, start, prefer_recent))
        });
        let best = orders
            .map(|order| Self::along(diagram, edges, &order))
            .min_by(|a, b| a.cost.total_cmp(&b.cost));
        best.unwrap_or(Self { steps: vec![], width: 0, cost: 0.0 })
    }

    fn along(diagram: &Diagram, edges: &EdgeSet, order: &[usize]) -> Self {
        let mut waiting: Vec<usize> = (0..diagram.node_count())
            .map(|node| neighbours(diagram, edges, node).count())
            .collect();
        let mut slots: Vec<Option<usize>> = vec![];
        let mut sweep = Self { steps: vec![], width: 0, cost: 0.0 };
        for &edge in order {
            let mut step = Step { ends: SmallVec::new(), finished: SmallVec::new() };
            let ends = [diagram.edge(edge).white(), diagram.edge(edge).black()];
            for node in ends.into_iter().filter(|&node| !diagram.is_external(node)) {
                let find = |holder| slots.iter().position(|&slot| slot == holder);
                let slot = find(Some(node)).or_else(|| find(None)).unwrap_or(slots.len());
                slots.resize(slots.len().max(slot + 1), None);
                slots[slot] = Some(node);
                step.ends.push(slot);
                waiting[node] -= 1;
                if waiting[node] == 0 {
                    step.finished.push(slot);
                }
            }
            sweep.cost += slots.iter().flatten().fold(1.0, |cost, _| cost * 4.0);
            step.finished.iter().for_each(|&slot| slots[slot] = None);
            sweep.steps.push(step);
        }
        sweep.width = slots.len();
        sweep
    }
}

/// Each of `edges` at a node, with its other end.
fn neighbours(
    diagram: &Diagram,
    edges: &EdgeSet,
    node: usize,
) -> impl Iterator<Item = (usize, usize)> {
    let present = diagram.incident(node).iter().filter(|&&edge| edges.contains(edge));
    present.map(move |&edge| (edge, diagram.edge(edge).other(node)))
}

/// Opens one node after another, always the one that leaves the smallest frontier. An edge is taken
/// once its internal ends are open.
fn greedy_order(
    diagram: &Diagram,
    edges: &EdgeSet,
    start: usize,
    prefer_recent: bool,
) -> Vec<usize> {
    let around = |node| neighbours(diagram, edges, node);
    let mut open: Vec<bool> =
        (0..diagram.node_count()).map(|node| diagram.is_external(node)).collect();
    let mut unopened = diagram.internal_nodes();
    let (mut order, mut candidates) = (vec![], vec![start]);
    loop {
        let finishes = |node: usize, done: usize| {
            !diagram.is_external(done)
                && around(done).all(|(_, other)| open[other] || other == node)
        };
        let growth = |&position: &usize| {
            let node = candidates[position];
            let stays = around(node).any(|(_, other)| !open[other]);
            let closed =
                around(node).filter(|&(_, other)| open[other] && finishes(node, other)).count();
            let age = if prefer_recent { candidates.len() - position } else { position };
            (isize::from(stays) - closed as isize, age)
        };
        let node = match (0..candidates.len()).min_by_key(growth) {
            Some(position) => candidates.remove(position),
            None => match unopened.find(|&node| !open[node]) {
                Some(node) => node,
                None => return order,
            },
        };
        let mut ready: Vec<_> = around(node).filter(|&(_, other)| open[other]).collect();
        ready.sort_by_key(|&(_, other)| !finishes(node, other));
        order.extend(ready.into_iter().map(|(edge, _)| edge));
        open[node] = true;
        for (_, other) in around(node) {
            if !open[other] && !candidates.contains(&other) {
                candidates.push(other);
            }
        }
    }
}
