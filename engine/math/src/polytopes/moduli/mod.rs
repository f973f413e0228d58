//! Master spaces and moduli spaces of bipartite field theories.
//!
//! **Definitions.** A [`Flow`] gives each edge, run from white to black, an integer, and is conserved
//! at the internal nodes. Flows form a lattice, and the ratio of two perfect matchings is one. The
//! matchings, as points of that lattice, are the toric diagram of the *master space*. Their images
//! modulo the gauged loops are that of the *moduli space*. Gauging 1 gauges the internal faces, and
//! gauging 2 every closed loop, which leaves the matroid polytope.
//!
//! **Algorithm.** Flows are the cycles of the graph with all external nodes merged, so coordinates
//! modulo the faces come from a spanning tree and cotree, with no linear algebra. The faces are rows
//! of the incidence matrix of the dual graph, so the quotient has no torsion, and two matchings have
//! the same coordinates exactly when their ratio is a product of faces.
//!
//! **Reference.** S. Franco, D. Galloni, R.-K. Seong, *New directions in bipartite field theories*,
//! arXiv:1211.5139.

mod loop_variables;
mod master_space;
#[cfg(test)]
mod tests;

pub use crate::surfaces::{flow::Flow, gauging::Gauging};
pub use loop_variables::{LoopBasis, loop_basis};
pub use master_space::{LoopCoordinates, loop_coordinates};

use crate::surfaces::embedding::{FaceLabels, TreeCotree};
use crate::{Context, Diagram, EdgeSet, Result};
use kasteleyn_algebra::graphs::UnionFind;

/// A linear map from matchings to the points of the moduli space.
#[derive(Clone, Debug)]
pub struct Projection {
    /// The non-zero coordinates of each edge.
    edges: Vec<Vec<(usize, i64)>>,
    dimension: usize,
}

impl Projection {
    /// The map for this gauging. Under gauging 2 its coordinates are the external edges, in order.
    pub fn new(diagram: &Diagram, gauging: Gauging) -> Result<Self> {
        if gauging == Gauging::Two {
            let mut edges = vec![Vec::new(); diagram.edge_count()];
            for (axis, leg) in diagram.external_edges().iter().enumerate() {
                edges[leg].push((axis, 1));
            }
            return Ok(Self { edges, dimension: diagram.external_edges().len() });
        }
        let labels = FaceLabels::checked(diagram)?;
        // The external faces count as one, the root, so that they alone are not gauged.
        let face = |dart| {
            if labels.is_external(labels.left(dart)) { 0 } else { 1 + labels.left_position(dart) }
        };
        let split = split_edges(diagram, labels.all().len() + 1, &face);
        let sparse =
            |vector: Vec<i64>| vector.into_iter().enumerate().filter(|x| x.1 != 0).collect();
        let edges = split.coordinates().into_iter().map(sparse).collect();
        Ok(Self { edges, dimension: split.generators.len() })
    }

    /// The number of coordinates, which is at least the dimension of the moduli space's polytope.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The point of a matching.
    pub fn point(&self, matching: &EdgeSet) -> Vec<i64> {
        self.image(&mut matching.iter().map(|edge| (edge, 1)))
    }

    fn image(&self, powers: &mut dyn Iterator<Item = (usize, i64)>) -> Vec<i64> {
        let mut point = vec![0_i64; self.dimension];
        for (edge, power) in powers {
            for &(axis, step) in &self.edges[edge] {
                point[axis] = point[axis].saturating_add(power.saturating_mul(step));
            }
        }
        point
    }
}

/// The toric diagram of the moduli space: a column for each of the matchings, and a row for each
/// coordinate, or one row of zeros if there is none.
pub fn moduli_space(
    diagram: &Diagram,
    matchings: &[EdgeSet],
    gauging: Gauging,
    context: &Context,
) -> Result<Vec<Vec<i64>>> {
    let projection = Projection::new(diagram, gauging)?;
    matrix(projection.dimension, matchings, context, &mut |matching| Ok(projection.point(matching)))
}

/// The matrix whose columns are the matchings' points.
fn matrix(
    dimension: usize,
    matchings: &[EdgeSet],
    context: &Context,
    point: &mut dyn FnMut(&EdgeSet) -> Result<Vec<i64>>,
) -> Result<Vec<Vec<i64>>> {
    context.check_memory(8 * dimension * matchings.len(), "the toric diagram")?;
    let mut rows = vec![vec![0; matchings.len()]; dimension.max(1)];
    for (column, matching) in matchings.iter().enumerate() {
        context.check()?;
        for (row, coordinate) in rows.iter_mut().zip(point(matching)?) {
            row[column] = coordinate;
        }
    }
    Ok(rows)
}

/// The tree and cotree of the diagram with its external nodes merged.
fn split_edges(
    diagram: &Diagram,
    face_count: usize,
    left_face: &dyn Fn(crate::surfaces::embedding::Dart) -> usize,
) -> TreeCotree {
    let mut joined = UnionFind::new(diagram.node_count());
    for (a, b) in diagram.external_nodes().zip(diagram.external_nodes().skip(1)) {
        joined.union(a, b);
    }
    let ends: Vec<_> = diagram.edges().iter().map(|edge| (edge.white(), edge.black())).collect();
    TreeCotree::new(&ends, joined, face_count, left_face)
}
