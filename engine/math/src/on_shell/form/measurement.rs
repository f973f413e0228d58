//! The map from edge weights to the Grassmannian, and its inverse along a line.
//!
//! Each white node is a *point* that carries a k-vector, and each black node a *relation*: the sum
//! of its neighbours' vectors, times the edges' weights, is zero. The first n points are the
//! columns of the k by n matrix. The weights on a spanning forest are set to 1, and the others
//! are loop variables. Other choices of loop variables or of the edges' signs change the dlog form
//! by a sign at most.

use crate::{Colour, Context, Diagram, Result};
use kasteleyn_algebra::graphs::UnionFind;
use kasteleyn_algebra::matrix::{Matrix, residues};
use kasteleyn_algebra::rings::{Fp, Ring};
use kasteleyn_algebra::univariate::Series;
use kasteleyn_base::Rng;

/// A k by n matrix, as the list of its columns.
pub(super) type Columns = Vec<Vec<Fp>>;

pub(super) fn random_vector(size: usize, rng: &mut Rng) -> Vec<Fp> {
    (0..size).map(|_| Fp::random(rng)).collect()
}

pub(super) fn dot<'a>(a: &'a [Fp], b: impl IntoIterator<Item = &'a Fp>) -> Fp {
    Fp::FIELD.sum_of_products(a, b)
}

pub(super) fn minor(columns: &Columns, chosen: &[usize]) -> Fp {
    residues::determinant(chosen.iter().map(|&c| columns[c].clone()).collect())
}

/// The matrices `origin + t vector ⊗ amounts`. Every minor is linear in t along such a line.
#[derive(Clone)]
pub(super) struct Line {
    pub(super) origin: Columns,
    pub(super) vector: Vec<Fp>,
    pub(super) amounts: Vec<Fp>,
}

impl Line {
    pub(super) fn at(&self, t: Fp) -> Columns {
        let moved = |(column, &amount): (&Vec<Fp>, &Fp)| {
            column.iter().zip(&self.vector).map(|(&x, &v)| x + t * amount * v).collect()
        };
        self.origin.iter().zip(&self.amounts).map(moved).collect()
    }

    /// A minor as a polynomial in t.
    pub(super) fn minor(&self, chosen: &[usize]) -> [Fp; 2] {
        let start = minor(&self.origin, chosen);
        [start, minor(&self.at(Fp::ONE), chosen) - start]
    }
}

#[derive(Clone, Copy)]
struct Term {
    relation: usize,
    point: usize,
}

/// The relations of a reduced diagram of dimension k (n - k).
pub(super) struct Measurement {
    pub(super) k: usize,
    pub(super) n: usize,
    points: usize,
    /// The terms whose weights are the loop variables, and those whose weights are 1.
    free: Vec<Term>,
    fixed: Vec<Term>,
}

impl Measurement {
    pub(super) fn new(diagram: &Diagram, k: usize) -> Self {
        let (n, shape) = (diagram.external_count(), diagram.shape());
        let point = |white| {
            if diagram.is_external(white) { white - shape.internal_white } else { n + white }
        };
        let relation = |black| black - shape.white();
        let mut terms: Vec<Term> = (diagram.edges().iter())
            .map(|edge| Term { relation: relation(edge.black()), point: point(edge.white()) })
            .collect();
        // An external black node equates its column with its neighbour's vector.
        for (point, node) in diagram.external_nodes().enumerate() {
            if diagram.colour(node) == Colour::Black {
                terms.push(Term { relation: relation(node), point });
            }
        }
        let points = n + shape.internal_white;
        let mut forest = UnionFind::new(points + shape.black());
        (1..n).for_each(|column| _ = forest.union(0, column));
        let (fixed, free) =
            terms.into_iter().partition(|term| forest.union(term.point, points + term.relation));
        Self { k, n, points, free, fixed }
    }

    /// Random loop variables with their image.
    pub(super) fn sample(&self, rng: &mut Rng, context: &Context) -> Result<Sample<'_>> {
        context.check()?;
        let frame = (0..self.k).map(|_| random_vector(self.k, rng)).collect();
        self.sample_at(random_vector(self.free.len(), rng), frame).ok_or_else(super::unlucky)
    }

    /// These loop variables with their image, in the basis where `frame` is the first k columns.
    pub(super) fn sample_at(&self, weights: Vec<Fp>, frame: Columns) -> Option<Sample<'_>> {
        let (k, relations) = (self.k, self.points - self.k);
        let mut matrix = vec![vec![Fp::ZERO; relations]; relations];
        let mut known = vec![vec![Fp::ZERO; relations]; k];
        let fixed = self.fixed.iter().map(|term| (term, Fp::ONE));
        for (term, weight) in self.free.iter().zip(weights.iter().copied()).chain(fixed) {
            match term.point.checked_sub(k) {
                Some(unknown) => matrix[term.relation][unknown] += weight,
                None => {
                    (0..k).for_each(|a| known[a][term.relation] -= weight * frame[term.point][a])
                }
            }
        }
        let solver = residues::invert(matrix)?;
        let mut vectors = frame;
        vectors.extend(
            solver.iter().map(|row| known.iter().map(|side| dot(row, side)).collect::<Vec<_>>()),
        );
        let slope = |(sink, a): (usize, usize)| {
            self.free
                .iter()
                .map(|term| solver[sink][term.relation] * vectors[term.point][a])
                .collect()
        };
        let jacobian: Vec<Vec<Fp>> = self.entries().map(slope).collect();
        let scale = weights
            .iter()
            .fold(residues::determinant(vectors[..k].to_vec()).pow(k as u64), |p, &w| p * w);
        let form = (scale * residues::determinant(jacobian.clone())).inverse()?;
        let inverse_jacobian = residues::invert(jacobian)?;
        Some(Sample { measurement: self, weights, vectors, solver, inverse_jacobian, form })
    }

    /// The coordinates of the Grassmannian: a column after the first k, from 0, and a row.
    fn entries(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        itertools::iproduct!(0..self.n - self.k, 0..self.k)
    }
}

/// Values of the loop variables, with their image and the derivatives there.
pub(super) struct Sample<'a> {
    measurement: &'a Measurement,
    pub(super) weights: Vec<Fp>,
    vectors: Vec<Vec<Fp>>,
    /// The inverse of the relations' matrix on all points but the first k.
    solver: Vec<Vec<Fp>>,
    inverse_jacobian: Vec<Vec<Fp>>,
    /// The ratio of the dlog form to the Grassmannian's measure.
    pub(super) form: Fp,
}

impl Sample<'_> {
    pub(super) fn columns(&self) -> Columns {
        self.vectors[..self.measurement.n].to_vec()
    }

    pub(super) fn random_line(&self, rng: &mut Rng) -> Line {
        let (vector, amounts) =
            (random_vector(self.measurement.k, rng), random_vector(self.measurement.n, rng));
        Line { origin: self.columns(), vector, amounts }
    }

    /// The preimage of a line that starts at this sample's image, to `terms` (at least 2) terms.
    pub(super) fn lift(&self, line: &Line, terms: usize, context: &Context) -> Result<Lift<'_>> {
        let Measurement { k, n, ref free, ref fixed, .. } = *self.measurement;
        let series = Series { field: Fp::FIELD, terms };
        let start = |&value: &Fp| series.constant(value);
        let mut weights: Vec<Vec<Fp>> = self.weights.iter().map(start).collect();
        let mut vectors: Vec<Vec<Vec<Fp>>> =
            self.vectors.iter().map(|v| v.iter().map(start).collect()).collect();
        for (column, a) in itertools::iproduct!(0..n, 0..k) {
            vectors[column][a][1] = line.amounts[column] * line.vector[a];
        }
        for order in 1..terms {
            context.check()?;
            // What the relations lack at this order while its unknown coefficients are zero.
            let mut lack = vec![vec![Fp::ZERO; self.solver.len()]; k];
            for (a, lack) in lack.iter_mut().enumerate() {
                for (term, weight) in free.iter().zip(&weights) {
                    lack[term.relation] -=
                        series.coefficient(weight, &vectors[term.point][a], order)?;
                }
                fixed.iter().for_each(|term| lack[term.relation] -= vectors[term.point][a][order]);
            }
            let target: Vec<Fp> = self
                .measurement
                .entries()
                .map(|(sink, a)| dot(&self.solver[sink], &lack[a]))
                .collect();
            for ((term, weight), row) in free.iter().zip(&mut weights).zip(&self.inverse_jacobian) {
                weight[order] = dot(row, &target);
                (0..k).for_each(|a| {
                    lack[a][term.relation] -= weight[order] * self.vectors[term.point][a]
                });
            }
            for (vector, row) in vectors[n..].iter_mut().zip(&self.solver[n - k..]) {
                (0..k).for_each(|a| vector[a][order] = dot(row, &lack[a]));
            }
        }
        let frame = line.minor(&Vec::from_iter(0..k));
        Ok(Lift { sample: self, frame, weights, vectors })
    }
}

/// The loop variables and the points' vectors as series along a line.
pub(super) struct Lift<'a> {
    sample: &'a Sample<'a>,
    /// The minor of the first k columns.
    frame: [Fp; 2],
    pub(super) weights: Vec<Vec<Fp>>,
    vectors: Vec<Vec<Vec<Fp>>>,
}

impl Lift<'_> {
    /// The ratio of the dlog form to the Grassmannian's measure, as a series.
    pub(super) fn form(&self, terms: usize, context: &Context) -> Result<Option<Vec<Fp>>> {
        let Measurement { k, n, ref free, .. } = *self.sample.measurement;
        context.check_memory(8 * terms * free.len().pow(2), "the Jacobian's series")?;
        let series = Series { field: Fp::FIELD, terms };
        let mut jacobian = Vec::with_capacity(free.len());
        for sink in 0..n - k {
            context.check()?;
            let row = self.solver_row(sink, terms)?;
            for a in 0..k {
                let slope =
                    |term: &Term| series.product(&row[term.relation], &self.vectors[term.point][a]);
                jacobian.push(free.iter().map(slope).collect::<Result<_>>()?);
            }
        }
        let determinant = Matrix::new(jacobian, free.len())?.determinant(&series, context)?;
        let mut factors =
            self.weights.iter().map(Vec::as_slice).chain(std::iter::repeat_n(&self.frame[..], k));
        let denominator =
            factors.try_fold(determinant, |so_far, factor| series.product(&so_far, factor))?;
        series.inverse(&denominator)
    }

    /// One row of the sample's `solver`, as a series for each relation.
    fn solver_row(&self, sink: usize, terms: usize) -> Result<Vec<Vec<Fp>>> {
        let series = Series { field: Fp::FIELD, terms };
        let Sample { measurement, solver, .. } = self.sample;
        let mut row: Vec<Vec<Fp>> = solver[sink].iter().map(|&value| vec![value]).collect();
        for order in 1..terms {
            let mut lack = vec![Fp::ZERO; solver.len()];
            for (term, weight) in measurement.free.iter().zip(&self.weights) {
                if let Some(unknown) = term.point.checked_sub(measurement.k) {
                    lack[unknown] -= series.coefficient(&row[term.relation], weight, order)?;
                }
            }
            for (relation, entry) in row.iter_mut().enumerate() {
                entry.push(dot(&lack, solver.iter().map(|row| &row[relation])));
            }
        }
        Ok(row)
    }
}
