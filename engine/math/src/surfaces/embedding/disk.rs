//! Embeddings on the disk.
//!
//! A diagram fits on a disk exactly when it stays planar after one more node, the hub, is joined to
//! all its external nodes: the hub is the boundary shrunk to a point. It fits with a given boundary
//! order exactly when it stays planar after being attached in that order to the rim of a wheel,
//! since a wheel has only one drawing.

use itertools::Itertools;

use super::{Embedding, complete_boundaries, end_at_highest, planar_rotations};
use crate::Diagram;
use crate::diagrams::collapse::{collapse_bivalent_nodes, collapse_with_external_nodes};

impl Embedding {
    /// The embedding on the disk, if there is one.
    ///
    /// Its boundary ends at the highest external node and has the lowest before the second highest.
    /// Where several orders fit and the increasing order is one of them, it is that one.
    pub fn disk(diagram: &Diagram) -> Option<Self> {
        let externals: Vec<_> = diagram.external_nodes().collect();
        if let Some(disk) = Self::disk_with_order(diagram, &externals) {
            return Some(disk);
        }
        let hub = diagram.node_count();
        let mut edges = plain_edges(diagram);
        let spokes = externals.iter().filter(|&&node| diagram.degree(node) > 0);
        edges.extend(spokes.map(|&node| (node, hub)));
        let mut rotations = planar_rotations(hub + 1, &edges)?;
        let order = rotations[hub].iter().rev().map(|&spoke| edges[spoke].0).collect();
        let mut order = complete_boundaries(diagram, vec![order]).concat();
        keep_own_edges(diagram, &mut rotations);

        if runs_backwards(&order) {
            order.reverse();
            rotations.iter_mut().for_each(|rotation| rotation.reverse());
        }
        Some(Self::assemble(diagram, rotations, vec![order]))
    }

    /// The embedding on the disk with the external nodes clockwise in this order, if there is one.
    /// It is `None` as well if `order` does not list each external node once.
    pub fn disk_with_order(diagram: &Diagram, order: &[usize]) -> Option<Self> {
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        if !diagram.external_nodes().eq(sorted) {
            return None;
        }
        // Spacers on the rim leave two external nodes no face in common but the one outside it.
        let hub = diagram.node_count();
        let rim: Vec<_> =
            order.iter().zip(hub + 1..).flat_map(|(&node, gap)| [node, gap]).collect();
        let mut edges = plain_edges(diagram);
        let first_spoke = edges.len();
        edges.extend(rim.iter().map(|&node| (node, hub)));
        edges.extend(rim.iter().copied().zip(rim.iter().copied().cycle().skip(1)));
        let mut rotations = planar_rotations(hub + 1 + order.len(), &edges)?;
        let mut spokes = rotations[hub].iter().cycle().skip_while(|&&spoke| spoke != first_spoke);
        if spokes.nth(1) == Some(&(first_spoke + 1)) {
            rotations.iter_mut().for_each(|rotation| rotation.reverse());
        }
        keep_own_edges(diagram, &mut rotations);
        Some(Self::assemble(diagram, rotations, vec![order.to_vec()]))
    }
}

/// The external nodes in the order of [`Embedding::disk`], if the diagram fits on a disk.
pub fn disk_order(diagram: &Diagram) -> Option<Vec<usize>> {
    Embedding::disk(diagram).map(|disk| disk.boundaries.concat())
}

/// The [`disk_order`] of the diagram, or else that of the diagram with its bivalent nodes collapsed,
/// under the same conventions and in the diagram's own node numbers.
pub fn planar_order(diagram: &Diagram) -> Option<Vec<usize>> {
    disk_order(diagram).or_else(|| {
        let (collapsed, new_nodes) = collapse_with_external_nodes(diagram);
        let externals: Vec<_> = diagram.external_nodes().collect();
        if Embedding::disk_with_order(&collapsed, &new_nodes).is_some() {
            return Some(externals);
        }
        let old = |node| Some(externals[new_nodes.iter().position(|&new| new == node)?]);
        let mut order: Vec<_> =
            disk_order(&collapsed)?.into_iter().map(old).collect::<Option<_>>()?;
        if runs_backwards(&order) {
            order.reverse();
        }
        end_at_highest(&mut order);
        Some(order)
    })
}

/// Whether, going on from its highest node, a cyclic order meets the second highest before the lowest.
fn runs_backwards(order: &[usize]) -> bool {
    let mut order = order.to_vec();
    end_at_highest(&mut order);
    order.pop();
    order.iter().position_max() < order.iter().position_min()
}

/// Whether the diagram fits on a disk, after collapsing its bivalent nodes if `collapse` is set.
/// Collapsing can only help, as it frees the order of the edges at two nodes that it merges.
pub fn is_planar(diagram: &Diagram, collapse: bool) -> bool {
    let hub = diagram.node_count();
    let mut edges = plain_edges(diagram);
    edges.extend(diagram.external_nodes().map(|node| (node, hub)));
    super::is_planar_graph(hub + 1, &edges)
        || collapse && is_planar(&collapse_bivalent_nodes(diagram), false)
}

pub(super) fn plain_edges(diagram: &Diagram) -> Vec<(usize, usize)> {
    diagram.edges().iter().map(|edge| (edge.white(), edge.black())).collect()
}

/// Drops the nodes and edges that were added to the diagram's own.
pub(super) fn keep_own_edges(diagram: &Diagram, rotations: &mut Vec<Vec<usize>>) {
    rotations.truncate(diagram.node_count());
    for rotation in rotations {
        rotation.retain(|&edge| edge < diagram.edge_count());
    }
}
