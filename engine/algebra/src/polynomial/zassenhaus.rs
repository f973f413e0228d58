//! Factors of a square-free integer polynomial in one variable, by Zassenhaus's method.
//!
//! Factor modulo a prime that keeps the degree and the polynomial square-free, and lift those
//! factors to a power of the prime above twice Mignotte's bound. Each true factor, scaled to the
//! leading coefficient, is then a product of some of them with balanced coefficients. Subsets are
//! tried by increasing size, so each one that divides is irreducible.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{Monomial, Polynomial, too_large};
use crate::rings::{PrimeField, Residue, SmallPrime};
use crate::univariate::Univariate;
use kasteleyn_base::{Context, Result};

type Modular<'a> = Univariate<'a, PrimeField<SmallPrime>>;
type Residues = Vec<Residue<SmallPrime>>;

const MAX_DEGREE: i32 = 5_000;
/// The number of primes among which the one with the fewest factors is chosen.
const PRIMES_TRIED: usize = 4;

/// Coefficients from the constant up, of a polynomial in `variable` without negative exponents.
pub(super) fn dense(polynomial: &Polynomial, variable: u32) -> Result<Vec<BigInt>> {
    let degree = polynomial.highest().exponent(variable);
    if degree > MAX_DEGREE {
        return Err(too_large(format!("a polynomial to factor has degree over {MAX_DEGREE}")));
    }
    let mut coefficients = vec![BigInt::zero(); degree as usize + 1];
    for (monomial, coefficient) in &polynomial.terms {
        coefficients[monomial.exponent(variable) as usize] = coefficient.clone();
    }
    Ok(coefficients)
}

pub(super) fn sparse(coefficients: Vec<BigInt>, variable: u32) -> Polynomial {
    let term = |(coefficient, exponent)| (Monomial::power(variable, exponent), coefficient);
    Polynomial::collect(coefficients.into_iter().zip(0..).map(term).collect())
}

/// The irreducible factors of a normal square-free polynomial in one variable.
pub(super) fn factor(whole: &Polynomial, x: u32, context: &Context) -> Result<Vec<Polynomial>> {
    let coefficients = dense(whole, x)?;
    let (ring, residues) = modular_factors(&coefficients, context)?;
    if residues.len() == 1 {
        return Ok(vec![whole.clone()]);
    }
    let norm: BigInt = coefficients.iter().map(Signed::abs).sum();
    let bound = (norm * &whole.terms[0].1) << coefficients.len();
    let (mut lifted, modulus) = lift(&coefficients, &residues, &bound, ring)?;
    let balanced = |c: BigInt| if &c * 2 > modulus { c - &modulus } else { c };

    let (mut rest, mut factors, mut size) = (whole.clone(), Vec::new(), 1);
    'sizes: while 2 * size <= lifted.len() {
        let lead = rest.terms[0].1.clone();
        let ends = &lead * &rest.terms[rest.len() - 1].1;
        for subset in (0..lifted.len()).combinations(size) {
            context.check()?;
            let constant = subset.iter().fold(lead.clone(), |c, &i| c * &lifted[i][0] % &modulus);
            if constant.is_zero() || !ends.is_multiple_of(&balanced(constant)) {
                continue;
            }
            let parts = subset.iter().map(|&i| &lifted[i]).collect();
            let scaled = product(&lead, parts, &modulus, context)?;
            let candidate = sparse(scaled.into_iter().map(balanced).collect(), x).normal();
            if let Some(quotient) = rest.div_exact(&candidate, context)? {
                factors.push(candidate);
                rest = quotient;
                for &i in subset.iter().rev() {
                    lifted.remove(i);
                }
                continue 'sizes;
            }
        }
        size += 1;
    }
    factors.push(rest);
    Ok(factors)
}

fn modular_factors<'a>(f: &[BigInt], context: &'a Context) -> Result<(Modular<'a>, Vec<Residues>)> {
    let mut tried: Vec<(Modular, Vec<Residues>)> = Vec::new();
    for field in (101..).filter_map(PrimeField::modulo) {
        let ring = Univariate { field, context };
        let image = ring.reduce(f);
        if image.len() == f.len() && ring.is_square_free(&image)? {
            let factors = ring.factor(&image)?;
            let few = factors.len() <= 3;
            tried.push((ring, factors));
            if few || tried.len() == PRIMES_TRIED {
                break;
            }
        }
    }
    tried.sort_by_key(|attempt| attempt.1.len());
    Ok(tried.swap_remove(0))
}

/// Hensel lifting, one power of the prime a step: the monic factors, and their modulus.
fn lift(
    f: &[BigInt],
    factors: &[Residues],
    bound: &BigInt,
    ring: Modular,
) -> Result<(Vec<Vec<BigInt>>, BigInt)> {
    let image = ring.reduce(f);
    let inverse = |factor: &Residues| ring.inverse_mod(&ring.div(&image, factor)?, factor);
    let inverses = factors.iter().map(inverse).collect::<Result<Vec<_>>>()?;
    let mut lifted: Vec<Vec<BigInt>> =
        factors.iter().map(|factor| factor.iter().map(|c| c.value().into()).collect()).collect();
    let mut modulus = BigInt::from(ring.field.prime());
    while modulus <= *bound {
        let next = &modulus * ring.field.prime();
        let current = product(&f[f.len() - 1], lifted.iter().collect(), &next, ring.context)?;
        let error: Vec<BigInt> = f.iter().zip(current).map(|(a, b)| (a - b) / &modulus).collect();
        let error = ring.reduce(&error);
        for ((target, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            for (c, step) in target.iter_mut().zip(ring.mul_mod(&error, inverse, factor)?) {
                *c += &modulus * step.value();
            }
        }
        modulus = next;
    }
    debug_assert!(lifted.iter().all(|factor| factor[factor.len() - 1].is_one()));
    Ok((lifted, modulus))
}

fn product(
    scale: &BigInt,
    parts: Vec<&Vec<BigInt>>,
    modulus: &BigInt,
    context: &Context,
) -> Result<Vec<BigInt>> {
    let mut result = vec![scale.clone()];
    for part in parts {
        let mut next = vec![BigInt::zero(); result.len() + part.len() - 1];
        for (i, a) in result.iter().enumerate() {
            context.check()?;
            for (sum, b) in next[i..].iter_mut().zip(part) {
                *sum += a * b;
            }
        }
        result = next.into_iter().map(|c| c.mod_floor(modulus)).collect();
    }
    Ok(result)
}
