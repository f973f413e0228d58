//! Searches along alternating paths. None recurses, so no diagram is too long for the stack.

use super::arc;
use crate::{Diagram, EdgeSet};

const NONE: usize = usize::MAX;

/// Grows the edges of the matching `start` that lie in `edges` to a perfect matching within `edges`.
///
/// An alternating path from an uncovered internal node may end at an uncovered node, or at a
/// covered external node, which then gives up its leg. No internal node is ever uncovered again.
pub(crate) fn complete(diagram: &Diagram, edges: &EdgeSet, start: &EdgeSet) -> Option<EdgeSet> {
    let mut cover = vec![NONE; diagram.node_count()];
    for edge in start.iter().filter(|&edge| edges.contains(edge)) {
        cover[diagram.edge(edge).white()] = edge;
        cover[diagram.edge(edge).black()] = edge;
    }
    // For each node of the colour opposite to the root's: the last root to reach it, and by what edge.
    let mut reached = vec![(NONE, NONE); diagram.node_count()];
    let mut queue = vec![];
    for root in diagram.internal_nodes() {
        if cover[root] != NONE {
            continue;
        }
        queue.clear();
        queue.push(root);
        let mut next = 0;
        let mut end = 'search: loop {
            let node = *queue.get(next)?;
            next += 1;
            for &edge in diagram.incident(node).iter().filter(|&&edge| edges.contains(edge)) {
                let across = diagram.edge(edge).other(node);
                if reached[across].0 == root {
                    continue;
                }
                reached[across] = (root, edge);
                if cover[across] == NONE {
                    break 'search across;
                }
                let partner = diagram.edge(cover[across]).other(across);
                if diagram.is_external(partner) {
                    cover[partner] = NONE;
                    break 'search across;
                }
                queue.push(partner);
            }
        };
        loop {
            let edge = reached[end].1;
            let node = diagram.edge(edge).other(end);
            cover[end] = edge;
            match std::mem::replace(&mut cover[node], edge) {
                NONE => break,
                old => end = diagram.edge(old).other(node),
            }
        }
    }
    Some(diagram.internal_nodes().map(|node| cover[node]).collect())
}

/// A perfect orientation of some edges, with the external nodes merged into one last node.
struct Orientation<'a> {
    diagram: &'a Diagram,
    edges: &'a EdgeSet,
    matching: &'a EdgeSet,
    legs: Vec<usize>,
}

impl<'a> Orientation<'a> {
    fn new(diagram: &'a Diagram, edges: &'a EdgeSet, matching: &'a EdgeSet) -> Self {
        let legs = diagram.external_nodes().filter_map(|node| diagram.leg(node)).collect();
        Self { diagram, edges, matching, legs }
    }

    fn ends(&self, edge: usize) -> (usize, usize) {
        let merged =
            |node| if self.diagram.is_external(node) { self.diagram.node_count() } else { node };
        let (tail, head) = arc(self.diagram, self.matching, edge);
        (merged(tail), merged(head))
    }

    /// The next edge out of `node`, from `cursor` on among its edges, and that edge's head.
    fn next_arc(&self, node: usize, cursor: &mut usize) -> Option<(usize, usize)> {
        let is_hub = node == self.diagram.node_count();
        let around = if is_hub { &self.legs } else { self.diagram.incident(node) };
        while let Some(&edge) = around.get(*cursor) {
            *cursor += 1;
            if self.edges.contains(edge) {
                let (tail, head) = self.ends(edge);
                if tail == node {
                    return Some((edge, head));
                }
            }
        }
        None
    }

    /// A label for each node that its strongly connected component shares (Tarjan's algorithm).
    fn components(&self) -> Vec<usize> {
        let size = self.diagram.node_count() + 1;
        let (mut low, mut component) = (vec![NONE; size], vec![NONE; size]);
        let (mut open, mut path) = (vec![], vec![]);
        for root in self.diagram.internal_nodes() {
            let mut entering = (low[root] == NONE).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    low[node] = open.len();
                    path.push((node, 0, open.len()));
                    open.push(node);
                }
                let Some((node, cursor, depth)) = path.last_mut() else { break };
                let (node, depth) = (*node, *depth);
                match self.next_arc(node, cursor) {
                    Some((_, head)) if low[head] == NONE => entering = Some(head),
                    Some((_, head)) if component[head] == NONE => {
                        low[node] = low[node].min(low[head])
                    }
                    Some(_) => {}
                    None => {
                        path.pop();
                        if low[node] == depth {
                            open.drain(depth..).for_each(|member| component[member] = node);
                        } else if let Some(&(parent, ..)) = path.last() {
                            low[parent] = low[parent].min(low[node]);
                        }
                    }
                }
            }
        }
        component
    }
}

/// The union of the perfect matchings within `edges`, given one of them.
pub(crate) fn allowed_given(diagram: &Diagram, edges: &EdgeSet, matching: &EdgeSet) -> EdgeSet {
    let orientation = Orientation::new(diagram, edges, matching);
    let component = orientation.components();
    let is_allowed = |&edge: &usize| {
        let (tail, head) = orientation.ends(edge);
        matching.contains(edge) || component[tail] == component[head]
    };
    edges.iter().filter(is_allowed).collect()
}

/// The edges of some directed cycle, or path between external nodes, in a matching's orientation.
pub(super) fn directed_cycle(
    diagram: &Diagram,
    edges: &EdgeSet,
    matching: &EdgeSet,
) -> Option<EdgeSet> {
    const FINISHED: usize = NONE - 1;
    let orientation = Orientation::new(diagram, edges, matching);
    let mut depth = vec![NONE; diagram.node_count() + 1];
    let mut path = vec![];
    for root in diagram.internal_nodes() {
        if depth[root] == NONE {
            depth[root] = 0;
            path.push((root, 0, NONE));
        }
        while let Some((node, cursor, leaving)) = path.last_mut() {
            let Some((edge, head)) = orientation.next_arc(*node, cursor) else {
                depth[*node] = FINISHED;
                path.pop();
                continue;
            };
            *leaving = edge;
            match depth[head] {
                FINISHED => {}
                NONE => {
                    depth[head] = path.len();
                    path.push((head, 0, NONE));
                }
                start => return Some(path[start..].iter().map(|step| step.2).collect()),
            }
        }
    }
    None
}
