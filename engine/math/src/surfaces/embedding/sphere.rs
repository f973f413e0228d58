//! Embeddings on the sphere with few boundaries.
//!
//! Groups of external nodes can be the boundaries of a sphere exactly when the diagram stays planar
//! with one hub joined to each group. Taking a node out of its group keeps that true, so a search
//! that adds the nodes one at a time can give up on a branch at its first failure. Its first leaf is
//! the greedy answer. It goes on to the least number of groups unless its effort runs out, as it
//! can on large diagrams: the problem is NP-hard (D. Bienstock, C. Monma, *On the complexity of
//! covering vertices by faces in a planar graph*, 1988).

use super::disk::{keep_own_edges, plain_edges};
use super::{is_planar_graph, planar_rotations};
use crate::{Context, Diagram, Result};

/// How many edges the planarity tests may read after the first answer.
const EFFORT: usize = 2_000_000;

/// The rotations of the embedding, for a diagram that fits on no disk; `None` if it is not planar.
pub(super) fn rotations(diagram: &Diagram, context: &Context) -> Result<Option<Vec<Vec<usize>>>> {
    let first_hub = diagram.node_count();
    let mut edges = plain_edges(diagram);
    if !is_planar_graph(first_hub, &edges) {
        return Ok(None);
    }
    let legs: Vec<_> = diagram.external_nodes().filter(|&node| diagram.degree(node) > 0).collect();
    let node_count = first_hub + legs.len();

    // `groups` holds the choices made for the first legs, and `group` the next one to try.
    let (mut groups, mut group) = (Vec::new(), 0);
    let (mut best, mut best_count) = (None, usize::MAX);
    let mut spent = 0;
    while best_count > 2 && spent < EFFORT {
        context.check()?;
        let count = groups.iter().max().map_or(0, |highest| highest + 1);
        if groups.len() == legs.len() && count < best_count {
            (best, best_count) = (planar_rotations(node_count, &edges), count);
        } else if groups.len() < legs.len() && group <= count && count.max(group + 1) < best_count {
            edges.push((legs[groups.len()], first_hub + group));
            spent += if best.is_some() { edges.len() } else { 0 };
            if group == count || is_planar_graph(node_count, &edges) {
                groups.push(std::mem::take(&mut group));
            } else {
                edges.pop();
                group += 1;
            }
        } else if let Some(tried) = groups.pop() {
            edges.pop();
            group = tried + 1;
        } else {
            break;
        }
    }
    if let Some(rotations) = &mut best {
        keep_own_edges(diagram, rotations);
    }
    Ok(best)
}
