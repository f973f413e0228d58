//! Measures the image of a diagram's subgraphs, by the quickest method that the diagram allows.

use super::{Criterion, jacobian};
use crate::diagrams::matchings::{self, Exchange};
use crate::polytopes::moduli::{Gauging, Projection};
use crate::surfaces::embedding;
use crate::{Context, Diagram, EdgeSet, Result, polytopes};
use rustc_hash::FxHashMap;

/// Up to this many edges a rank costs less than a test of planarity.
const SMALL: usize = 40;

pub(super) enum Method {
    /// The rank of the path matrix's Jacobian.
    Jacobian,
    /// The dimension of the positroid cell, for a planar diagram with this boundary order.
    Positroid(Vec<usize>),
    /// The number of moduli points: each matching, with the number of its point.
    Points(Vec<(EdgeSet, usize)>),
}

pub(super) struct Image<'a> {
    diagram: &'a Diagram,
    context: &'a Context,
    method: Method,
    /// A matching of the whole diagram, from which those of subgraphs are a few steps away.
    start: EdgeSet,
}

impl<'a> Image<'a> {
    pub(super) fn new(
        diagram: &'a Diagram,
        criterion: Criterion,
        context: &'a Context,
    ) -> Result<Self> {
        let may_be_positroid =
            diagram.edge_count() > SMALL && criterion != Criterion::Moduli(Gauging::One);
        let method =
            match (may_be_positroid.then(|| embedding::planar_order(diagram)).flatten(), criterion)
            {
                (Some(order), _) => Method::Positroid(order),
                (None, Criterion::Grassmannian) => Method::Jacobian,
                (None, Criterion::Moduli(gauging)) => Method::Points(point_numbers(
                    diagram,
                    &Projection::new(diagram, gauging)?,
                    context,
                )?),
            };
        Ok(Self::with_method(diagram, method, context))
    }

    pub(super) fn with_method(diagram: &'a Diagram, method: Method, context: &'a Context) -> Self {
        let start = matchings::find_matching(diagram, &diagram.all_edges()).unwrap_or_default();
        Self { diagram, context, method, start }
    }

    /// The union of the matchings within `edges`, and one of them.
    pub(super) fn face(&self, edges: &EdgeSet) -> Option<(EdgeSet, EdgeSet)> {
        let matching = matchings::complete(self.diagram, edges, &self.start)?;
        Some((matchings::allowed_given(self.diagram, edges, &matching), matching))
    }

    /// The dimension or number of points of a subgraph's image, which removing edges never raises;
    /// `None` without matchings.
    pub(super) fn size(&self, edges: &EdgeSet) -> Result<Option<usize>> {
        self.face(edges).map(|(face, matching)| self.size_of_face(&face, matching)).transpose()
    }

    fn size_of_face(&self, face: &EdgeSet, matching: EdgeSet) -> Result<usize> {
        self.context.check()?;
        Ok(match &self.method {
            Method::Jacobian => jacobian::rank(self.diagram, face, &matching, self.context)?,
            Method::Positroid(order) => {
                let (k, permutation) =
                    Exchange::new(self.diagram, face, matching, order).permutation();
                cell_dimension(k, &permutation)
            }
            Method::Points(points) => shared_edges(points, face).len(),
        })
    }

    pub(super) fn is_reduced(&self, edges: &EdgeSet) -> Result<bool> {
        if let Method::Points(_) = self.method {
            return Ok(self.redundant_edges(edges)?.is_empty());
        }
        let Some((face, matching)) = self.face(edges) else { return Ok(edges.is_empty()) };
        Ok(face == *edges
            && self.size_of_face(&face, matching)?
                == polytopes::face_dimension(self.diagram, &face))
    }

    pub(super) fn redundant_edges(&self, edges: &EdgeSet) -> Result<EdgeSet> {
        let mut redundant = edges.clone();
        if let Method::Points(points) = &self.method {
            shared_edges(points, edges).values().for_each(|needed| redundant -= needed);
        } else if self.is_reduced(edges)? {
            redundant = EdgeSet::new();
        } else {
            let size = self.size(edges)?;
            let task = self.context.task("Finding redundant edges", Some(edges.len() as u64));
            for edge in edges.iter() {
                if self.size(&edges.without(edge))? != size {
                    redundant.remove(edge);
                }
                task.advance(1)?;
            }
        }
        Ok(redundant)
    }
}

/// For each point that has a matching within `edges`, the edges that all such matchings share.
fn shared_edges(points: &[(EdgeSet, usize)], edges: &EdgeSet) -> FxHashMap<usize, EdgeSet> {
    let mut shared: FxHashMap<usize, EdgeSet> = FxHashMap::default();
    for (matching, point) in points.iter().filter(|(matching, _)| matching.is_subset(edges)) {
        shared
            .entry(*point)
            .and_modify(|so_far| *so_far &= matching)
            .or_insert_with(|| matching.clone());
    }
    shared
}

/// Every perfect matching, with a number that it shares with those at the same point.
pub(crate) fn point_numbers(
    diagram: &Diagram,
    projection: &Projection,
    context: &Context,
) -> Result<Vec<(EdgeSet, usize)>> {
    let mut numbers = FxHashMap::default();
    let numbered = |matching: EdgeSet| {
        let next = numbers.len();
        context.check_memory(next * (64 + 8 * projection.dimension()), "the moduli space")?;
        let number = *numbers.entry(projection.point(&matching)).or_insert(next);
        Ok((matching, number))
    };
    matchings::perfect_matchings(diagram, context)?.into_iter().map(numbered).collect()
}

/// The dimension of the cell of G(k,n) with this bounded affine permutation, counted from 0:
/// k(n - k) less its inversions (Knutson, Lam and Speyer, arXiv:1111.3660).
fn cell_dimension(k: usize, permutation: &[usize]) -> usize {
    let n = permutation.len();
    let image = |a: usize| permutation[a % n] + a / n * n;
    let inversions = (0..n).map(|a| (a + 1..image(a)).filter(|&b| image(b) < image(a)).count());
    k * (n - k) - inversions.sum::<usize>()
}
