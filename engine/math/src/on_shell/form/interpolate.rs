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
use kasteleyn_algebra::modular::{self, Fp, PRIME};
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
    let mut conditions = Echelon::default();
    for batch in 0..=2 * unknowns + 8 {
        if conditions.0.len() + 1 >= unknowns {
            break;
        }
        for Ratio { from, to, ratio } in ratios(batch)? {
            context.check()?;
            let values = monomials.values(&to).into_iter().zip(monomials.values(&from));
            conditions.add(values.map(|(to, from)| to - ratio * from).collect());
        }
    }
    let coefficients =
        conditions.null_vector(unknowns).and_then(|v| integer_multiple(&v)).ok_or_else(unlucky)?;

    let mut rng = Rng::new(0);
    let room = MAX_MONOMIALS.min(SHORTENING_EFFORT / (unknowns * unknowns));
    monomials.collect(&mut weight.to_vec(), &mut vec![], false, room, context)?;
    let mut sum: Vec<(usize, Fp)> = coefficients.into_iter().map(Fp::from).enumerate().collect();
    if monomials.found.len() > unknowns {
        let mut random_matrix = || weight.iter().map(|_| random_vector(k, &mut rng)).collect();
        let mut table = (0..unknowns).map(|_| monomials.values(&random_matrix())).collect_vec();
        if modular::row_reduce(&mut table, unknowns).len() == unknowns {
            shorten(&mut sum, table, &mut rng, context)?;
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

/// Rows with their pivot columns; each row is 1 at its own pivot and 0 at the earlier ones.
#[derive(Default)]
struct Echelon(Vec<(usize, Vec<Fp>)>);

impl Echelon {
    fn add(&mut self, mut row: Vec<Fp>) {
        for (pivot, earlier) in &self.0 {
            let factor = row[*pivot];
            row[*pivot..].iter_mut().zip(&earlier[*pivot..]).for_each(|(x, &y)| *x -= factor * y);
        }
        if let Some((pivot, scale)) =
            row.iter().enumerate().find_map(|(i, x)| Some((i, x.inverse()?)))
        {
            self.0.push((pivot, row.into_iter().map(|x| x * scale).collect()));
        }
    }

    /// The solution of the rows' equations, if it is unique up to scale.
    fn null_vector(&self, size: usize) -> Option<Vec<Fp>> {
        let free =
            (0..size).filter(|i| self.0.iter().all(|(pivot, _)| pivot != i)).exactly_one().ok()?;
        let mut solution = vec![Fp::ZERO; size];
        solution[free] = Fp::ONE;
        for (pivot, row) in self.0.iter().rev() {
            solution[*pivot] = -super::series::dot(row, &solution);
        }
        Some(solution)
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
    const BOUND: i64 = 1 << 24;
    let (mut old, mut new) = ((PRIME as i64, 0), (residue.value() as i64, 1_i64));
    while new.0 >= BOUND {
        let times = old.0 / new.0;
        (old, new) = (new, (old.0 - times * new.0, old.1 - times * new.1));
    }
    (new.1.abs() < BOUND).then(|| (new.0 * new.1.signum(), new.1.abs()))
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
