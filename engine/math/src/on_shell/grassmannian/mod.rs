//! The map from a diagram to the Grassmannian, in the edge weights.
//!
//! **Definitions.** In the perfect orientation of a reference matching, a matched edge `e` weighs
//! `1/e` and any other `e`. With `A` the weighted adjacency matrix, the *connectivity matrix*
//! `(1 - A)^-1` sums all walks between two nodes. The *path matrix* is its part from the `k` sources
//! to the `n` external nodes. The *loop denominator* `det(1 - A)` is the sum over sets of `L`
//! disjoint directed cycles of `(-1)^L` times their weight. The *boundary measurement* is the path
//! matrix with its columns in boundary order and signs that make every minor positive on a disk.
//!
//! **Algorithm.** By Cramer's rule an entry is a sum over simple paths, each times the loop
//! denominator of what it leaves untouched, over the whole loop denominator. That is a product over
//! strongly connected components, and those that no path visits cancel. So paths are listed inside
//! components only and joined along the acyclic rest, and nothing cancels afterwards. A minor is a
//! sum over disjoint paths and cycles, which are the differences between the reference and the
//! matchings with that source set, so minors come from the matchings without a determinant.
//!
//! **References.** Postnikov, arXiv:math/0609764; Talaska, arXiv:0801.4822; Franco, Galloni and
//! Mariotti, arXiv:1310.3820.

mod exchange;
mod minors;
mod network;
mod relations;
mod signs;
mod sums;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use crate::{Context, Diagram, EdgeSet, Result};
pub use exchange::{exchange_violations, is_matroid};
use kasteleyn_algebra::polynomial::Polynomial;
pub use minors::{minors_as_matchings, plucker_coordinates};
use network::Network;
pub use relations::{IndependentRelations, independent_plucker_relations, plucker_relations};
use signs::Signs;
pub use signs::{Cuts, boundary_order};
pub use sums::PathSum;
use sums::PathSums;

/// A matrix of sums over paths, with the node that each row and column stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PathMatrix {
    rows: Vec<usize>,
    columns: Vec<usize>,
    entries: Vec<Vec<PathSum>>,
}

impl PathMatrix {
    /// The node at which the paths of each row start.
    pub fn row_nodes(&self) -> &[usize] {
        &self.rows
    }

    /// The node at which the paths of each column end.
    pub fn column_nodes(&self) -> &[usize] {
        &self.columns
    }

    /// The entries, by rows.
    pub fn entries(&self) -> &[Vec<PathSum>] {
        &self.entries
    }
}

/// The paths between all nodes. Here and in this module's other functions, `reference` defaults to
/// [`default_matching`](crate::diagrams::matchings::default_matching), and a diagram without matchings has
/// [no answer](crate::ErrorKind::NoAnswer).
pub fn connectivity_matrix(
    diagram: &Diagram,
    reference: Option<&EdgeSet>,
    context: &Context,
) -> Result<PathMatrix> {
    let network = Network::new(diagram, reference, context)?;
    let nodes: Vec<usize> = (0..diagram.node_count()).collect();
    let bytes = nodes.len().saturating_pow(2).saturating_mul(size_of::<PathSum>());
    context.check_memory(bytes, "the connectivity matrix")?;
    let signs = Signs::none(diagram);
    let entries = PathSums::new(&network, &signs, &signs.flips).matrix(&nodes, &nodes)?;
    Ok(PathMatrix { rows: nodes.clone(), columns: nodes, entries })
}

/// The paths from the sources to the external nodes, both in increasing order.
pub fn path_matrix(
    diagram: &Diagram,
    reference: Option<&EdgeSet>,
    context: &Context,
) -> Result<PathMatrix> {
    signed_matrix(&Network::new(diagram, reference, context)?, &Signs::none(diagram))
}

/// The boundary measurement on a surface of any genus, with columns in [`boundary_order`].
///
/// Each minor, times the reference and the loop denominator, is a sum of the matchings with its
/// source set, each with coefficient 1 or -1; on a disk always 1. Every term of that denominator is
/// positive at genus zero, and at higher genus whenever any signs on the edges achieve it.
pub fn boundary_measurement(
    diagram: &Diagram,
    reference: Option<&EdgeSet>,
    context: &Context,
) -> Result<PathMatrix> {
    let network = Network::new(diagram, reference, context)?;
    signed_matrix(&network, &Signs::automatic(&network)?)
}

/// The boundary measurement on a sphere with the given boundaries and cuts, which are taken on
/// trust to come from a drawing of the diagram.
pub fn boundary_measurement_with_cuts(
    diagram: &Diagram,
    reference: Option<&EdgeSet>,
    cuts: &Cuts,
    context: &Context,
) -> Result<PathMatrix> {
    let network = Network::new(diagram, reference, context)?;
    let signs = Signs::on_disk(cuts.order().to_vec());
    let (rows, columns) = (signs.sources(&network), signs.order.clone());
    let mut by_flips: BTreeMap<EdgeSet, Vec<(usize, usize)>> = BTreeMap::new();
    for (i, &source) in rows.iter().enumerate() {
        for (j, &end) in columns.iter().enumerate() {
            by_flips.entry(cuts.crossed_between(source, end)?).or_default().push((i, j));
        }
    }
    let mut entries = vec![vec![PathSum::default(); columns.len()]; rows.len()];
    for (flips, places) in by_flips {
        let mut sums = PathSums::new(&network, &signs, &flips).matrix(&rows, &columns)?;
        for (i, j) in places {
            entries[i][j] = std::mem::take(&mut sums[i][j]);
        }
    }
    Ok(signs.applied(PathMatrix { rows, columns, entries }))
}

/// The loop denominator, multiplied out. With `positive`, all its terms have coefficient 1.
pub fn loop_denominator(
    diagram: &Diagram,
    reference: Option<&EdgeSet>,
    positive: bool,
    context: &Context,
) -> Result<Polynomial> {
    let network = Network::new(diagram, reference, context)?;
    let signs = if positive { Signs::on_disk(Vec::new()) } else { Signs::none(diagram) };
    PathSums::new(&network, &signs, &signs.flips).loops_within(&network.nodes())
}

fn signed_matrix(network: &Network, signs: &Signs) -> Result<PathMatrix> {
    let (rows, columns) = (signs.sources(network), signs.order.clone());
    let entries = PathSums::new(network, signs, &signs.flips).matrix(&rows, &columns)?;
    Ok(signs.applied(PathMatrix { rows, columns, entries }))
}
