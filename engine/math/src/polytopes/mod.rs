//! The matching polytope and the matroid polytope.
//!
//! The *matching polytope* has a coordinate for each edge and a 0/1 vertex for each perfect
//! matching. Its only inequalities say that a coordinate is not negative, so a *face* is a set of
//! edges that is the union of the matchings inside it. The dimension of a face is its number of
//! independent cycles once all external nodes are merged into one. Keeping only the coordinates of
//! the external edges projects it onto the *matroid polytope*.
//!
//! Reference: Postnikov, Speyer and Williams, arXiv:0706.2501.

pub(crate) mod descent;
mod faces;
pub(crate) mod fibres;
pub mod moduli;
mod numbers;
#[cfg(test)]
pub(crate) mod tests;

pub use kasteleyn_algebra::lattice::{affine_dimension, distinct_points};
pub use numbers::face_numbers;

use crate::diagrams::matchings;
use crate::{Context, Diagram, EdgeSet, Result};
use descent::{Order, Sieve, Vertices};
use kasteleyn_algebra::graphs::UnionFind;
use kasteleyn_base::fixed_bits::{Bits, Words, with_width};

/// A graded poset, from the top level down.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layers<T> {
    pub(crate) levels: Vec<Vec<T>>,
    pub(crate) arrows: Vec<(u32, u32)>,
}

impl<T> Layers<T> {
    pub(crate) fn empty() -> Self {
        Self { levels: vec![], arrows: vec![] }
    }

    /// The elements of each level; the last has dimension 0.
    pub fn levels(&self) -> &[Vec<T>] {
        &self.levels
    }

    /// The number of elements of each level.
    pub fn sizes(&self) -> Vec<usize> {
        self.levels.iter().map(Vec::len).collect()
    }

    /// Each element with each of its boundaries one level down. Elements are numbered from 0 through
    /// the levels in turn.
    pub fn arrows(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + '_ {
        self.arrows.iter().map(|&(upper, lower)| (upper as usize, lower as usize))
    }
}

/// The dimension of the matching polytope; `None` without matchings.
pub fn dimension(diagram: &Diagram) -> Option<usize> {
    matchings::allowed_edges(diagram, &diagram.all_edges())
        .map(|face| face_dimension(diagram, &face))
}

/// The dimension of a face, given by its edges.
pub fn face_dimension(diagram: &Diagram, face: &EdgeSet) -> usize {
    chords(diagram, face.iter()).len()
}

/// The edges that close a cycle when they are added in this order, with the external nodes merged.
/// On a face they are coordinates.
pub(crate) fn chords(diagram: &Diagram, edges: impl Iterator<Item = usize>) -> Vec<usize> {
    let hub = diagram.node_count();
    let mut parts = UnionFind::new(hub + 1);
    diagram.external_nodes().for_each(|node| _ = parts.union(node, hub));
    let closes_cycle =
        |&edge: &usize| !parts.union(diagram.edge(edge).white(), diagram.edge(edge).black());
    edges.filter(closes_cycle).collect()
}

fn incidence(edges: &EdgeSet, matchings: &[EdgeSet]) -> Vec<Vec<u8>> {
    edges.iter().map(|edge| matchings.iter().map(|m| m.contains(edge).into()).collect()).collect()
}

/// The vertices of the matching polytope, with a row for each edge and a column for each matching.
pub fn matching_polytope(diagram: &Diagram, matchings: &[EdgeSet]) -> Vec<Vec<u8>> {
    incidence(&diagram.all_edges(), matchings)
}

/// The rows of [`matching_polytope`] for the external edges, or one zero row if there are none.
pub fn matroid_polytope(diagram: &Diagram, matchings: &[EdgeSet]) -> Vec<Vec<u8>> {
    let legs = diagram.external_edges();
    if legs.is_empty() { vec![vec![0; matchings.len()]] } else { incidence(&legs, matchings) }
}

/// Every face of the matching polytope; no levels without matchings.
///
/// A level is in order of discovery: parents in order, and from each, edges removed in edge order.
/// The top level lists every edge, even those in no matching.
pub fn faces(diagram: &Diagram, context: &Context) -> Result<Vec<Vec<EdgeSet>>> {
    fn with_vertices<W: Words>(
        diagram: &Diagram,
        matchings: &[EdgeSet],
        dimension: usize,
        context: &Context,
    ) -> Result<Vec<Vec<EdgeSet>>> {
        faces::list(&Vertices::<W>::new(diagram, matchings), dimension, context)
    }
    let Some(dimension) = dimension(diagram) else { return Ok(vec![]) };
    check_face_count(diagram, dimension, context)?;
    let matchings = matchings::perfect_matchings(diagram, context)?;
    let mut levels =
        with_width!(matchings.len(), with_vertices(diagram, &matchings, dimension, context))?;
    levels[0].push(diagram.all_edges());
    Ok(levels)
}

/// The [`faces`], with an arrow from each to each of its facets.
pub fn face_lattice(diagram: &Diagram, context: &Context) -> Result<Layers<EdgeSet>> {
    let Some(dimension) = dimension(diagram) else { return Ok(Layers::empty()) };
    check_face_count(diagram, dimension, context)?;
    let matchings = matchings::perfect_matchings(diagram, context)?;
    with_width!(matchings.len(), lattice_of(diagram, &matchings, dimension, context))
}

/// Counting is far quicker than listing, so a list that cannot be held is refused at once.
fn check_face_count(diagram: &Diagram, dimension: usize, context: &Context) -> Result<()> {
    descent::check_size(dimension, context)?;
    if dimension < 14 {
        return Ok(());
    }
    let count: num_bigint::BigUint = face_numbers(diagram, context)?.into_iter().sum();
    let bytes = count * EdgeSet::bytes_for(diagram.edge_count());
    context.check_memory(bytes.try_into().unwrap_or(usize::MAX), descent::FACES)
}

struct Everything;

impl<W: Words> Sieve<W> for Everything {
    fn keeps(&mut self, _: &Bits<W>, _: usize) -> bool {
        true
    }
}

fn lattice_of<W: Words>(
    diagram: &Diagram,
    matchings: &[EdgeSet],
    dimension: usize,
    context: &Context,
) -> Result<Layers<EdgeSet>> {
    let vertices = Vertices::<W>::new(diagram, matchings);
    let levels = vertices.descend(dimension, true, &mut Everything, Order::Discovery, context)?;
    let mut lattice = Layers::empty();
    lattice.arrows.reserve(levels.iter().map(descent::Level::link_count).sum());
    let mut first = 0;
    for level in levels {
        context.check()?;
        let next = first + level.faces.len() as u32;
        for (face, number) in (first..next).enumerate() {
            lattice.arrows.extend(level.facets(face).iter().map(|facet| (number, next + facet)));
        }
        lattice.levels.push(level.faces.iter().map(|face| vertices.edges_of(face)).collect());
        first = next;
    }
    lattice.levels[0][0] = diagram.all_edges();
    Ok(lattice)
}
