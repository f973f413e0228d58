//! Factors of a square-free polynomial in several variables, each of which contains `x`.
//!
//! Give the other variables integer values that keep the degree in `x` and leave the image
//! square-free. The image of a true factor is a product of some of the image's factors. For each
//! such product, by increasing size, impose the whole leading coefficient on it and on its
//! cofactor, and lift both in powers of the distance from the point. The lift is unique, so it
//! has integer coefficients and ends exactly when the product comes from a true factor.
//!
//! Reference: P. Wang and L. Rothschild, Math. Comp. 29 (1975) 935.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use polycore::Uni;

use super::zassenhaus::{self, dense, sparse};
use super::{Monomial, Polynomial};
use crate::rings::{PrimeField, SmallPrime};
use crate::univariate::Univariate;
use kasteleyn_base::{Context, Result, Rng};

/// The number of usable points among which the one with the fewest factors is chosen.
const POINTS_TRIED: usize = 5;

/// The fields in which images are tested for repeated factors, by turns.
const FIELDS: [PrimeField<SmallPrime>; 2] =
    [PrimeField::modulo(2_147_483_647).unwrap(), PrimeField::modulo(65_537).unwrap()];

type Point = BTreeMap<u32, BigInt>;

pub(super) fn factor(whole: &Polynomial, x: u32, context: &Context) -> Result<Vec<Polynomial>> {
    let (point, mut images) = choose_point(whole, x, context)?;
    if images.len() == 1 {
        return Ok(vec![whole.clone()]);
    }
    let back: Point = point.iter().map(|(&variable, value)| (variable, -value)).collect();
    let (mut rest, mut factors, mut size) = (whole.clone(), Vec::new(), 1);
    'sizes: while 2 * size <= images.len() {
        let shifted = shift(&rest, &point, context)?;
        for subset in (0..images.len()).combinations(size) {
            let mut sides = [Polynomial::constant(1), Polynomial::constant(1)];
            for (i, image) in images.iter().enumerate() {
                let side = &mut sides[usize::from(!subset.contains(&i))];
                *side = side.mul(image, context)?;
            }
            if let Some(lifted) = lift(&shifted, sides, x, context)? {
                let scaled = shift(&lifted, &back, context)?;
                let factor = scaled.div_known(&scaled.content_in(x, context)?, context)?.normal();
                rest = rest.div_known(&factor, context)?;
                factors.push(factor);
                for &i in subset.iter().rev() {
                    images.remove(i);
                }
                continue 'sizes;
            }
        }
        size += 1;
    }
    factors.push(rest);
    Ok(factors)
}

/// A usable point and the factors of the image there. Zero coordinates come first, since a
/// shift by any other value multiplies the terms.
fn choose_point(f: &Polynomial, x: u32, context: &Context) -> Result<(Point, Vec<Polynomial>)> {
    let degrees = f.highest();
    let mut random = Rng::new(1);
    let mut usable: Vec<(Point, Vec<Polynomial>)> = Vec::new();
    for attempt in 0u64.. {
        let mut coordinate = || {
            let zero = usable.len() < 2 && random.next_u64() % 16 >= attempt / 2;
            let size = if zero { 0 } else { 1 + random.next_u64() % (2 + attempt) };
            if random.next_u64() & 1 == 0 { BigInt::from(size) } else { -BigInt::from(size) }
        };
        let others = degrees.powers().iter().filter(|power| power.0 != x);
        let point: Point = others.map(|power| (power.0, coordinate())).collect();
        let image = dense(&evaluate(f, &point, context)?, x)?;
        let ring = Univariate { field: FIELDS[attempt as usize % 2], context };
        let residues = ring.reduce(&image);
        if residues.len() != degrees.exponent(x) as usize + 1 || !ring.is_square_free(&residues)? {
            continue;
        }
        let (_, monomial, image) = sparse(image, x).normalize();
        let mut factors = zassenhaus::factor(&image, x, context)?;
        if !monomial.is_one() {
            factors.push(Polynomial::variable(x));
        }
        let irreducible = factors.len() == 1;
        usable.push((point, factors));
        if irreducible || usable.len() == POINTS_TRIED {
            break;
        }
    }
    usable.sort_by_key(|attempt| attempt.1.len());
    Ok(usable.swap_remove(0))
}

fn evaluate(f: &Polynomial, point: &Point, context: &Context) -> Result<Polynomial> {
    let mut terms = Vec::new();
    for (monomial, coefficient) in &f.terms {
        context.check()?;
        let (fixed, free) = monomial.split(&|variable| point.contains_key(&variable));
        let values = fixed.powers().iter().map(|power| point[&power.0].pow(power.1 as u32));
        terms.push((free, values.product::<BigInt>() * coefficient));
    }
    Ok(Polynomial::collect(terms))
}

/// `f` with each coordinate of `point` added to its variable.
fn shift(f: &Polynomial, point: &Point, context: &Context) -> Result<Polynomial> {
    let mut shifted = f.clone();
    for (&variable, value) in point.iter().filter(|(_, value)| !value.is_zero()) {
        let moved = Polynomial::variable(variable).add(&Polynomial::constant(value.clone()));
        let coefficients = shifted.coefficients(&|v| v == variable);
        shifted = Polynomial::default();
        for (power, coefficient) in coefficients {
            let power = moved.pow(power.exponent(variable) as u32, context)?;
            shifted = shifted.add(&coefficient.mul(&power, context)?);
        }
    }
    Ok(shifted)
}

/// The factor of `f` whose value at the origin is a multiple of `sides[0]`, if there is one,
/// scaled to the leading coefficient of `f`.
fn lift(
    f: &Polynomial,
    sides: [Polynomial; 2],
    x: u32,
    context: &Context,
) -> Result<Option<Polynomial>> {
    let distance = |monomial: &Monomial| monomial.total_degree() - i64::from(monomial.exponent(x));
    let lead = f.coefficients(&|v| v == x).pop_last().map(|top| top.1).unwrap_or_default();
    let lead_at_origin = &lead.terms[lead.len() - 1].1;
    let target = f.mul(&lead, context)?;
    let reach = target.terms.iter().map(|term| distance(&term.0)).max().unwrap_or(0);

    let (mut starts, mut pair) = (Vec::new(), Vec::new());
    for side in &sides {
        let ((top, top_coefficient), tail) = (&side.terms[0], &side.terms[1..]);
        let scale = lead_at_origin / top_coefficient;
        starts.push(over_rationals(&side.mul_term(&Monomial::default(), &scale), x)?);
        let tail = Polynomial { terms: tail.to_vec() }.mul_term(&Monomial::default(), &scale);
        pair.push(lead.mul_term(top, &BigInt::one()).add(&tail));
    }
    let (_, inverse, _) = starts[0].bezout(&starts[1]);

    let mut error = target.sub(&pair[0].mul(&pair[1], context)?);
    while let Some(nearest) = error.terms.iter().map(|term| distance(&term.0)).min() {
        if nearest > reach {
            return Ok(None);
        }
        let layer = error.terms.iter().filter(|term| distance(&term.0) == nearest).cloned();
        let mut steps = [Vec::new(), Vec::new()];
        for (monomial, part) in (Polynomial { terms: layer.collect() }).coefficients(&|v| v != x) {
            context.check()?;
            let part = over_rationals(&part, x)?;
            let first = (&part * &inverse).divrem(&starts[0]).1;
            let second = (&part - &(&first * &starts[1])).divrem(&starts[0]).0;
            for (step, Uni(coefficients)) in steps.iter_mut().zip([first, second]) {
                if !coefficients.iter().all(BigRational::is_integer) {
                    return Ok(None);
                }
                let integers = coefficients.iter().map(BigRational::to_integer).collect();
                step.push(sparse(integers, x).mul_term(&monomial, &BigInt::one()));
            }
        }
        for (side, step) in steps.into_iter().map(Polynomial::sum).enumerate() {
            error = error.sub(&step.mul(&pair[1 - side], context)?);
            pair[side] = pair[side].add(&step);
        }
    }
    Ok(Some(pair.swap_remove(0)))
}

fn over_rationals(polynomial: &Polynomial, x: u32) -> Result<Uni<BigRational>> {
    Ok(Uni::new(dense(polynomial, x)?.into_iter().map(BigRational::from).collect()))
}
