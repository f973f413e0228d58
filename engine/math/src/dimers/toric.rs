//! The characteristic polynomial of a tiling, and its toric diagram.
//!
//! **Definition.** Give the edges signs so that a face has an odd number of minus signs exactly when
//! its number of sides is a multiple of four, and multiply each edge by `z^a w^b` for its winding
//! `(a, b)`. The characteristic polynomial is the determinant of that Kasteleyn matrix. It has a term
//! for each perfect matching, whose sign depends only on the parities of its winding, so no terms
//! cancel: with all edges set to 1, the coefficients count the matchings at each lattice point.
//!
//! The signs can be chosen, and we do, so that the positive terms are those with even powers of both
//! `z` and `w`.
//!
//! **Reference.** R. Kenyon, A. Okounkov, S. Sheffield, *Dimers and amoebae*, arXiv:math-ph/0311005,
//! section 3.1.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::Tiling;
use super::determinant::{self, Entry};
use crate::diagrams::matchings;
use crate::surfaces::embedding::TreeCotree;
use crate::{Context, EdgeSet, Result};
use kasteleyn_algebra::graphs::UnionFind;
use kasteleyn_algebra::lattice::plane::{Frame, Point, normal_frames, plus};

/// A term `coefficient z^a w^b` of the characteristic polynomial, times the weights of some edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monomial {
    exponents: Point,
    coefficient: BigInt,
    edges: EdgeSet,
}

impl Monomial {
    fn new(exponents: Point, count: BigUint, edges: EdgeSet) -> Self {
        let sign = if exponents.iter().all(|power| power % 2 == 0) { 1 } else { -1 };
        Self { exponents, coefficient: BigInt::from(count) * sign, edges }
    }

    /// The powers of `z` and `w`, which are a point of the [toric diagram](Tiling::toric_diagram).
    pub fn exponents(&self) -> Point {
        self.exponents
    }

    /// The signed integer factor.
    pub fn coefficient(&self) -> &BigInt {
        &self.coefficient
    }

    /// The edges whose weights it holds.
    pub fn edges(&self) -> &EdgeSet {
        &self.edges
    }
}

impl Tiling {
    /// The lattice points that perfect matchings lie at, in increasing order, each with the number of
    /// them. Tilings of one geometry have the same points, and equivalent tilings the same numbers.
    ///
    /// It takes polynomial time. There is no answer without perfect matchings.
    pub fn toric_diagram(&self, context: &Context) -> Result<Vec<(Point, BigUint)>> {
        Ok(self.normal_points(context)?.0)
    }

    /// The terms of the Kasteleyn determinant: one for each perfect matching if `with_weights`, and
    /// otherwise one for each lattice point, with all edges set to 1.
    pub fn characteristic_polynomial(
        &self,
        with_weights: bool,
        context: &Context,
    ) -> Result<Vec<Monomial>> {
        let (points, frame) = self.normal_points(context)?;
        if !with_weights {
            let term = |(point, count)| Monomial::new(point, count, EdgeSet::new());
            return Ok(points.into_iter().map(term).collect());
        }
        let term = |matching: EdgeSet| {
            let winding = matching.iter().map(|edge| self.windings[edge]).fold([0, 0], plus);
            Monomial::new(frame.apply(winding), 1_u8.into(), matching)
        };
        Ok(matchings::perfect_matchings(&self.diagram, context)?.into_iter().map(term).collect())
    }

    fn normal_points(&self, context: &Context) -> Result<(Vec<(Point, BigUint)>, Frame)> {
        let corners = self.newton_corners(context)?;
        let frames = normal_frames(&corners);
        let terms = self.determinant(&corners, frames[0], context)?;
        let seen_in = |frame: Frame| {
            let points =
                terms.iter().map(|(at, value)| (frame.apply(*at), value.magnitude().clone()));
            (points.sorted().collect_vec(), frame)
        };
        let views = frames.into_iter().map(seen_in);
        Ok(views.min_by(|a, b| a.0.cmp(&b.0)).expect("every lattice has a reduced basis"))
    }

    /// The terms of the determinant with unit weights, by their windings. It is computed in a frame
    /// where the polygon with these corners is compact, which keeps the degrees low.
    pub(super) fn determinant(
        &self,
        corners: &[Point],
        frame: Frame,
        context: &Context,
    ) -> Result<Vec<(Point, BigInt)>> {
        let shape = self.diagram.shape();
        let entry = |(index, negative): (usize, bool)| Entry {
            row: self.diagram.edge(index).white(),
            column: self.diagram.edge(index).black() - shape.white(),
            negative,
            exponents: frame.rotate(self.windings[index]),
        };
        let entries = self.kasteleyn_signs().into_iter().enumerate().map(entry).collect_vec();
        let degree = |axis: usize| corners.iter().map(|&corner| frame.apply(corner)[axis]).max();
        let degrees = [0, 1].map(|axis| degree(axis).unwrap_or(0) as usize);
        let grid = determinant::coefficients(
            shape.internal_white,
            &entries,
            frame.origin,
            degrees,
            context,
        )?;
        let terms = grid.into_iter().zip(0..).flat_map(|(line, x)| {
            line.into_iter().zip(0..).map(move |(value, y)| (frame.undo([x, y]), value))
        });
        Ok(terms.filter(|term| !term.1.is_zero()).collect())
    }

    /// Whether each edge has a minus sign. The last face comes out right by Euler's formula, as the
    /// number of nodes is even.
    fn kasteleyn_signs(&self) -> Vec<bool> {
        let ends =
            self.diagram.edges().iter().map(|edge| (edge.white(), edge.black())).collect_vec();
        let nodes = UnionFind::new(self.diagram.node_count());
        let faces = self.embedding.faces().len();
        let split = TreeCotree::new(&ends, nodes, faces, &|dart| self.embedding.left_face(dart));
        let mut negative = vec![false; ends.len()];
        for &(face, entry) in split.entries.iter().rev() {
            let sides = &split.sides[face];
            let is_odd = sides.iter().filter(|side| negative[side.edge()]).count() % 2 == 1;
            negative[entry.edge()] = is_odd != sides.len().is_multiple_of(4);
        }
        negative
    }
}
