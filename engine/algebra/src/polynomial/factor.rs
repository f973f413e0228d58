//! Factorisation into irreducibles over the integers.
//!
//! A factor that lacks a variable divides every coefficient in it, and a repeated factor divides
//! the derivative, so greatest common divisors split those off. That finishes every polynomial
//! that is linear in some variable, as sums over matchings are. What is left is square-free with
//! every variable in every factor, and is factored in one variable and lifted.

use std::collections::BTreeMap;

use super::{Monomial, Polynomial, lifting, zassenhaus};
use kasteleyn_base::{Context, Result};

/// The normal irreducible factors of a normal polynomial, with their multiplicities.
pub(super) fn irreducible_factors(
    polynomial: &Polynomial,
    context: &Context,
) -> Result<BTreeMap<Polynomial, i32>> {
    let mut factors = BTreeMap::new();
    let mut pending = BTreeMap::from([(polynomial.clone(), 1)]);
    // The greatest goes first, so that equal factors meet before they are split again.
    while let Some((part, multiplicity)) = pending.pop_last() {
        if part.is_one() {
            continue;
        }
        let mut degrees = part.highest().powers().to_vec();
        degrees.sort_by_key(|power| power.1);
        if let Some(divisor) = easy_divisor(&part, &degrees, context)? {
            for piece in [part.div_known(&divisor, context)?, divisor] {
                *pending.entry(piece).or_insert(0) += multiplicity;
            }
            continue;
        }
        let (x, degree) = degrees[0];
        let found = if degree == 1 {
            vec![part]
        } else if degrees.len() == 1 {
            zassenhaus::factor(&part, x, context)?
        } else if is_homogeneous(&part) {
            homogeneous_factors(&part, degrees[degrees.len() - 1].0, context)?
        } else {
            lifting::factor(&part, x, context)?
        };
        for factor in found {
            *factors.entry(factor).or_insert(0) += multiplicity;
        }
    }
    Ok(factors)
}

/// A proper divisor that lacks a variable or is repeated, given the degrees from the least up.
fn easy_divisor(
    polynomial: &Polynomial,
    degrees: &[(u32, i32)],
    context: &Context,
) -> Result<Option<Polynomial>> {
    for &(variable, degree) in degrees {
        let content = polynomial.content_in(variable, context)?;
        if !content.is_one() {
            return Ok(Some(content));
        }
        if degree == 1 {
            return Ok(None);
        }
    }
    let repeated = polynomial.gcd(&polynomial.derivative(degrees[0].0), context)?;
    Ok((!repeated.is_one()).then_some(repeated))
}

fn is_homogeneous(polynomial: &Polynomial) -> bool {
    let degree = polynomial.terms[0].0.total_degree();
    polynomial.terms.iter().all(|term| term.0.total_degree() == degree)
}

/// The factors of a square-free homogeneous polynomial, from those at `variable` = 1.
fn homogeneous_factors(
    polynomial: &Polynomial,
    variable: u32,
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let parts = polynomial.coefficients(&|v| v == variable).into_values().collect();
    let factors = irreducible_factors(&Polynomial::sum(parts).normal(), context)?;
    let homogenize = |factor: Polynomial| {
        let terms = factor.terms.into_iter().map(|(monomial, coefficient)| {
            (monomial.div(&Monomial::power(variable, monomial.total_degree() as i32)), coefficient)
        });
        Polynomial::collect(terms.collect()).normal()
    };
    Ok(factors.into_keys().map(homogenize).collect())
}
