//! Finding a polynomial in the minors from ratios of its values.
//!
//! The *weight* of a polynomial lists its degree in each column. Those of one weight have a basis
//! over the integers, the standard monomials: products of minors that form a semistandard tableau.
//! Linear algebra gives the coefficients, and exchanging members of the basis for other monomials
//! then shortens the sum.

use itertools::Itertools;
use num_integer::Integer;

use super::measurement::{Columns, minor, random_vector};
use super::{MinorPolynomial, unlucky};
use crate::{Context, Error, Result};
use kasteleyn_algebra::matrix::Matrix;
use kasteleyn_algebra::rings::Fp;
use kasteleyn_base::Rng;

/// The most unknown coefficients in one polynomial.
const MAX_UNKNOWNS: usize = 2000;
/// Bounds on the effort to shorten a polynomial: monomials tried, and multiplications.
const MAX_MONOMIALS: usize = 3000;
const SHORTENING_EFFORT: usize = 20_000_000;

/// A polynomial's value at `to` is `ratio` times that at `from`.
pub(super) struct Ratio {
    pub(super) from: Columns,
    pub(super) to: Columns,
    pub(super) ratio: Fp,
}

/// The products of minors that have one weight. A monomial lists positions in `minors`.
struct Monomials {
    k: usize,
    minors: Vec<Vec<usize>>,
    found: Vec<Vec<usize>>,
}

impl Monomials {
    /// Adds the standard monomials, or else the others, until `found` holds more than `limit`.
    fn collect(
        &mut self,
        weight: &mut [usize],
        chosen: &mut Vec<usize>,
        standard: bool,
        limit: usize,
        context: &Context,
    ) -> Result<()> {
        context.check()?;
        let in_order = |minors: &[Vec<usize>], a: usize, b: usize| {
            minors[a].iter().zip(&minors[b]).all(|(x, y)| x <= y)
        };
        let Some(lowest) = weight.iter().position(|&left| left > 0) else {
            if standard || !chosen.windows(2).all(|pair| in_order(&self.minors, pair[0], pair[1])) {
                self.found.push(chosen.clone());
            }
            return Ok(());
        };
        let factors_left = weight.iter().sum::<usize>() / self.k;
        if weight.iter().any(|&left| left > factors_left) {
            return Ok(());
        }
        for next in chosen.last().copied().unwrap_or(0)..self.minors.len() {
            let columns = &self.minors[next];
            if columns[0] > lowest || self.found.len() > limit {
                break;
            }
            let fits =
                !standard || chosen.last().is_none_or(|&last| in_order(&self.minors, last, next));
            if fits && columns.iter().all(|&c| weight[c] > 0) {
                columns.iter().for_each(|&c| weight[c] -= 1);
                chosen.push(next);
                self.collect(weight, chosen, standard, limit, context)?;
                chosen.pop();
                self.minors[next].iter().for_each(|&c| weight[c] += 1);
            }
        }
        Ok(())
    }

    fn values(&self, columns: &Columns) -> Vec<Fp> {
        let minors = self.minors.iter().map(|chosen| minor(columns, chosen)).collect_vec();
        self.found
            .iter()
            .map(|monomial| monomial.iter().fold(Fp::ONE, |p, &i| p * minors[i]))
            .collect()
    }
}

/// The polynomial of this weight, with coprime integer coefficients, that has the given ratios.
/// `ratios(i)` gives the i-th batch of them.
pub(super) fn interpolate(
    k: usize,
    weight: &[usize],
    ratios: &mut dyn FnMut(usize) -> Result<Vec<Ratio>>,
    context: &Context,
) -> Result<MinorPolynomial> {
    let minors = weight.iter().positions(|&degree| degree > 0).combinations(k).collect();
    let mut monomials = Monomials { k, minors, found: vec![] };
    monomials.collect(&mut weight.to_vec(), &mut vec![], true, MAX_UNKNOWNS, context)?;
    let unknowns = monomials.found.len();
    if unknowns > MAX_UNKNOWNS {
        let degree = weight.iter().sum::<usize>() / k;
        return Err(Error::limit(format!(
            "the form has a factor of degree {degree} in the minors with over {MAX_UNKNOWNS} \
             unknown coefficients"
        )));
    }
    let condition = |Ratio { from, to, ratio }| {
        context.check()?;
        let values = monomials.values(&to).into_iter().zip(monomials.values(&from));
        Ok(values.map(|(to, from)| to - ratio * from).collect())
    };
    let conditions = |batch| ratios(batch)?.into_iter().map(condition).collect();
    let solution = null_vector(unknowns, conditions, context)?;
    let coefficients = integer_multiple(&solution).ok_or_else(unlucky)?;

    let mut rng = Rng::new(0);
    let room = MAX_MONOMIALS.min(SHORTENING_EFFORT / (unknowns * unknowns));
    monomials.collect(&mut weight.to_vec(), &mut vec![], false, room, context)?;
    let mut sum: Vec<(usize, Fp)> = coefficients.into_iter().map(Fp::from).enumerate().collect();
    if monomials.found.len() > unknowns {
        let mut random_matrix = || weight.iter().map(|_| random_vector(k, &mut rng)).collect();
        let rows = (0..unknowns).map(|_| monomials.values(&random_matrix())).collect();
        let mut table = Matrix::new(rows, monomials.found.len())?;
        if table.row_reduce(unknowns, &Fp::FIELD, context)?.len() == unknowns {
            shorten(&mut sum, table.into_rows(), &mut rng, context)?;
        }
    }
    let mut terms = vec![];
    for (monomial, coefficient) in sum.into_iter().filter(|(_, c)| !c.is_zero()) {
        let Some((coefficient, 1)) = small_fraction(coefficient) else { return Err(unlucky()) };
        terms.push((
            monomials.found[monomial].iter().map(|&i| monomials.minors[i].clone()).collect(),
            coefficient,
        ));
    }
    Ok(MinorPolynomial::new(terms))
}

/// The solution, unique up to scale, of as many batches of linear conditions as that takes.
fn null_vector(
    unknowns: usize,
    mut conditions: impl FnMut(usize) -> Result<Vec<Vec<Fp>>>,
    context: &Context,
) -> Result<Vec<Fp>> {
    let (mut rows, mut batches) = (Vec::new(), 0..=2 * unknowns + 8);
    loop {
        while rows.len() + 1 < unknowns {
            rows.extend(conditions(batches.next().ok_or_else(unlucky)?)?);
        }
        let mut matrix = Matrix::new(rows, unknowns)?;
        let rank = matrix.row_reduce(unknowns, &Fp::FIELD, context)?.len();
        if rank + 1 >= unknowns {
            let solutions = matrix.null_space(&Fp::FIELD, context)?;
            return solutions.into_iter().next().ok_or_else(unlucky);
        }
        rows = matrix.into_rows();
        rows.truncate(rank);
    }
}

/// Looks for a basis in which `sum` has fewer terms. Its i-th entry is the i-th monomial of the
/// basis with its coefficient, and a column of `table` holds one monomial's coordinates.
fn shorten(
    sum: &mut [(usize, Fp)],
    mut table: Vec<Vec<Fp>>,
    rng: &mut Rng,
    context: &Context,
) -> Result<()> {
    let (size, count) = (sum.len(), table[0].len());
    // Only a pivot of 1 or -1 keeps the basis one over the integers.
    let is_unit = |x: Fp| x == Fp::ONE || x == -Fp::ONE;
    let mut effort = 0;
    for _ in 0..200 {
        context.check()?;
        let length = sum.iter().filter(|(_, c)| !c.is_zero()).count();
        if length <= 2 || effort > SHORTENING_EFFORT {
            break;
        }
        let mut best = None;
        for (row, column) in (0..size).cartesian_product(0..count) {
            if is_unit(table[row][column]) && sum[row].0 != column {
                let factor = sum[row].1 * table[row][column];
                let mut new_length = length;
                if !factor.is_zero() {
                    new_length =
                        1 + (0..size).filter(|&i| sum[i].1 != factor * table[i][column]).count();
                    effort += size;
                }
                let exchange = (new_length, rng.next_u64(), row, column);
                best = Some(best.map_or(exchange, |best| exchange.min(best)));
            }
        }
        let Some((_, _, row, column)) = best.filter(|best| best.0 <= length) else { break };
        let sign = table[row][column];
        let pivots = table[row].iter().map(|&x| x * sign).collect_vec();
        let entering = sum[row].1 * sign;
        for (coordinates, (_, coefficient)) in table.iter_mut().zip(sum.iter_mut()) {
            let factor = coordinates[column];
            *coefficient -= factor * entering;
            coordinates.iter_mut().zip(&pivots).for_each(|(x, &y)| *x -= factor * y);
        }
        (table[row], sum[row]) = (pivots, (column, entering));
        effort += size * count;
    }
    Ok(())
}

/// The numerator and positive denominator, both below 2^24, of the fraction with this residue.
pub(super) fn small_fraction(residue: Fp) -> Option<(i64, i64)> {
    Fp::FIELD.fraction(residue, 1 << 24)
}

/// The multiple with coprime integer entries of a vector that has an entry 1.
fn integer_multiple(vector: &[Fp]) -> Option<Vec<i64>> {
    let fractions: Vec<(i64, i64)> =
        vector.iter().map(|&x| small_fraction(x)).collect::<Option<_>>()?;
    let common =
        fractions.iter().try_fold(1_i64, |lcm, (_, d)| lcm.checked_mul(d / d.gcd(&lcm)))?;
    fractions
        .iter()
        .map(|(numerator, denominator)| numerator.checked_mul(common / denominator))
        .collect()
}
