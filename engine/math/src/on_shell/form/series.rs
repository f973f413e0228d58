//! Polynomials and truncated power series in one variable t, modulo the prime.
//!
//! Both are lists of coefficients from the constant one up. A polynomial has no zero at its end.

use crate::{Context, Result};
use kasteleyn_algebra::modular::Fp;

/// The sum of the products of corresponding terms.
pub(super) fn dot<'a>(
    a: impl IntoIterator<Item = &'a Fp>,
    b: impl IntoIterator<Item = &'a Fp>,
) -> Fp {
    let mut sum = 0;
    for (x, y) in a.into_iter().zip(b) {
        sum += x.wide_mul(*y);
        if sum >> 127 == 1 {
            sum = u128::from(Fp::from_wide(sum).value());
        }
    }
    Fp::from_wide(sum)
}

/// The coefficient of t^order in a product.
pub(super) fn coefficient(a: &[Fp], b: &[Fp], order: usize) -> Fp {
    let skipped = (order + 1).saturating_sub(b.len());
    dot(a.get(skipped..).unwrap_or_default(), b[..order + 1 - skipped].iter().rev())
}

/// The first `terms` terms of a product.
pub(super) fn product(a: &[Fp], b: &[Fp], terms: usize) -> Vec<Fp> {
    (0..terms).map(|order| coefficient(a, b, order)).collect()
}

/// The first `terms` terms of `a / b`, unless `b` vanishes at 0.
pub(super) fn quotient(a: &[Fp], b: &[Fp], terms: usize) -> Option<Vec<Fp>> {
    let scale = b.first()?.inverse()?;
    let mut result = Vec::with_capacity(terms);
    for order in 0..terms {
        let known = dot(&b[1..], result.iter().rev());
        result.push((a.get(order).copied().unwrap_or_default() - known) * scale);
    }
    Some(result)
}

/// The determinant of a matrix of series; `None` if it vanishes at 0.
pub(super) fn determinant(
    mut rows: Vec<Vec<Vec<Fp>>>,
    terms: usize,
    context: &Context,
) -> Result<Option<Vec<Fp>>> {
    let mut result = product(&[Fp::ONE], &[Fp::ONE], terms);
    while let Some(last) = rows.len().checked_sub(1) {
        let Some(chosen) = rows.iter().position(|row| !row[last][0].is_zero()) else {
            return Ok(None);
        };
        rows.swap(chosen, last);
        let pivots = rows.pop().unwrap_or_default();
        let sign = if chosen == last { Fp::ONE } else { -Fp::ONE };
        result = product(&product(&result, &pivots[last], terms), &[sign], terms);
        for row in rows.iter_mut().filter(|row| row[last].iter().any(|x| !x.is_zero())) {
            context.check()?;
            let Some(factor) = quotient(&row[last], &pivots[last], terms) else { return Ok(None) };
            for (entry, pivot) in row.iter_mut().zip(&pivots[..last]) {
                (0..terms).for_each(|order| entry[order] -= coefficient(&factor, pivot, order));
            }
        }
    }
    Ok(Some(result))
}

pub(super) fn trimmed(mut polynomial: Vec<Fp>) -> Vec<Fp> {
    while polynomial.last().is_some_and(|top| top.is_zero()) {
        polynomial.pop();
    }
    polynomial
}

pub(super) fn value_at(polynomial: &[Fp], t: Fp) -> Fp {
    polynomial.iter().rev().fold(Fp::ZERO, |sum, &c| sum * t + c)
}

/// Quotient and remainder. Dividing by zero leaves all of `a`.
pub(super) fn divide(a: &[Fp], b: &[Fp]) -> (Vec<Fp>, Vec<Fp>) {
    let Some(scale) = b.last().and_then(|top| top.inverse()) else { return (vec![], a.to_vec()) };
    let mut rest = a.to_vec();
    let mut whole = vec![Fp::ZERO; (a.len() + 1).saturating_sub(b.len())];
    for shift in (0..whole.len()).rev() {
        whole[shift] = rest[shift + b.len() - 1] * scale;
        rest[shift..].iter_mut().zip(b).for_each(|(x, &y)| *x -= whole[shift] * y);
    }
    (whole, trimmed(rest))
}

/// A greatest common divisor, at any scale.
pub(super) fn gcd(a: &[Fp], b: &[Fp]) -> Vec<Fp> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while !b.is_empty() {
        let rest = divide(&a, &b).1;
        a = std::mem::replace(&mut b, rest);
    }
    a
}

/// The polynomial with the same roots, each once.
pub(super) fn radical(polynomial: &[Fp]) -> Vec<Fp> {
    let derivative: Vec<Fp> =
        (1..polynomial.len()).map(|i| polynomial[i] * Fp::new(i as u64)).collect();
    divide(polynomial, &gcd(polynomial, &derivative)).0
}

/// Splits a polynomial without repeated roots by their multiplicities in `other`, which is not zero.
pub(super) fn split_by_multiplicity(roots: &[Fp], other: &[Fp]) -> Vec<(i32, Vec<Fp>)> {
    let (mut roots, mut other, mut parts) = (roots.to_vec(), other.to_vec(), vec![]);
    let mut multiplicity = 0;
    while roots.len() > 1 {
        let common = gcd(&roots, &other);
        if common.len() < roots.len() {
            parts.push((multiplicity, divide(&roots, &common).0));
        }
        other = divide(&other, &common).0;
        roots = common;
        multiplicity += 1;
    }
    parts
}

/// The least equation `c[0] + c[1] y + ... + c[d] y^d = 0`, with polynomials `c`, that a series `y`
/// satisfies, and the number of terms that suffice to find it; `None` if there are too few.
///
/// The series must be taken at a generic point. There the Wronskian of independent functions
/// `t^a y^b` is not zero, so a combination that vanishes to a higher order than their number is
/// zero exactly.
pub(super) fn minimal_equation(
    series: &[Fp],
    max_degree: usize,
    context: &Context,
) -> Result<Option<(Vec<Vec<Fp>>, usize)>> {
    let mut powers = vec![product(&[Fp::ONE], &[Fp::ONE], series.len())];
    for degree in 1..=max_degree.min(series.len() / 2) {
        context.check()?;
        powers.push(product(&powers[degree - 1], series, series.len()));
        let equation = least_approximant(&powers);
        let needed = (degree + 1) * equation.iter().map(Vec::len).max().unwrap_or(0) + 2;
        if needed <= series.len() {
            return Ok(Some((equation, needed)));
        }
    }
    Ok(None)
}

/// Polynomials of the least degree whose combination of these series vanishes as far as they are
/// known: the order basis of Beckermann and Labahn, SIAM J. Matrix Anal. Appl. 15 (1994) 804.
fn least_approximant(series: &[Vec<Fp>]) -> Vec<Vec<Fp>> {
    let unit = |i| (0..series.len()).map(|j| vec![Fp::new(u64::from(i == j))]).collect();
    let mut rows: Vec<Vec<Vec<Fp>>> = (0..series.len()).map(unit).collect();
    for order in 0..series[0].len() {
        rows.sort_by_key(|row| row[0].len());
        let error = |row: &[Vec<Fp>]| {
            row.iter().zip(series).fold(Fp::ZERO, |sum, (c, y)| sum + coefficient(c, y, order))
        };
        let errors: Vec<Fp> = rows.iter().map(|row| error(row)).collect();
        let Some(chosen) = errors.iter().position(|error| !error.is_zero()) else { continue };
        let (before, after) = rows.split_at_mut(chosen + 1);
        for (row, &error) in after.iter_mut().zip(&errors[chosen + 1..]) {
            for (entry, pivot) in row.iter_mut().zip(&before[chosen]) {
                entry.iter_mut().for_each(|x| *x *= errors[chosen]);
                entry.iter_mut().zip(pivot).for_each(|(x, &y)| *x -= error * y);
            }
        }
        before[chosen].iter_mut().for_each(|entry| entry.insert(0, Fp::ZERO));
    }
    let least = rows.into_iter().min_by_key(|row| row[0].len()).unwrap_or_default();
    least.into_iter().map(trimmed).collect()
}
