//! Rational functions, kept as products so that a denominator is never multiplied out.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::factor::irreducible_factors;
use super::gcd::normal_gcd;
use super::{Monomial, Polynomial, check_exponent, check_power_bits, check_size};
use kasteleyn_base::{Context, Result};

/// Normal polynomials with non-zero exponents.
type Factors = BTreeMap<Arc<Polynomial>, i32>;

/// A rational number times powers of variables times powers of normal polynomials.
///
/// It is in lowest terms: a polynomial with a negative exponent is coprime to all the others.
/// The polynomials need not be irreducible, so one function has several forms;
/// [`factored`](Self::factored) gives the unique one. The default is zero.
#[derive(Clone, Debug, Default)]
pub struct RationalFunction {
    coefficient: BigRational,
    monomial: Monomial,
    factors: Factors,
}

impl From<BigRational> for RationalFunction {
    fn from(coefficient: BigRational) -> Self {
        Self { coefficient, ..Self::default() }
    }
}

impl From<&Polynomial> for RationalFunction {
    fn from(polynomial: &Polynomial) -> Self {
        if polynomial.is_zero() {
            return Self::default();
        }
        let (content, monomial, normal) = polynomial.normalize();
        let factors = (!normal.is_one()).then(|| (Arc::new(normal), 1)).into_iter().collect();
        Self { coefficient: content.into(), monomial, factors }
    }
}

impl RationalFunction {
    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.coefficient.is_zero()
    }

    /// The rational number in front.
    pub fn coefficient(&self) -> &BigRational {
        &self.coefficient
    }

    /// The variables that are factors, each with its exponent.
    pub fn powers(&self) -> &[(u32, i32)] {
        self.monomial.powers()
    }

    /// The factors of more than one term, each with its exponent.
    pub fn factors(&self) -> impl Iterator<Item = (&Polynomial, i32)> {
        self.factors.iter().map(|(factor, &exponent)| (&**factor, exponent))
    }

    /// The negative.
    pub fn neg(&self) -> Self {
        Self { coefficient: -&self.coefficient, ..self.clone() }
    }

    /// The product with `other`.
    pub fn mul(&self, other: &Self, context: &Context) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(Self::default());
        }
        check_exponent(self.height() + other.height())?;
        let mut factors = self.factors.clone();
        merge(&mut factors, &other.factors, 1, context)?;
        let monomial = self.monomial.mul(&other.monomial);
        Ok(Self { coefficient: &self.coefficient * &other.coefficient, monomial, factors })
    }

    /// The power, or `None` for a power of zero whose exponent is not positive.
    pub fn pow(&self, exponent: i32, context: &Context) -> Result<Option<Self>> {
        if self.is_zero() {
            return Ok((exponent > 0).then(Self::default));
        }
        check_exponent(self.height() * u64::from(exponent.unsigned_abs()))?;
        check_power_bits(self.coefficient.numer(), exponent.unsigned_abs())?;
        check_power_bits(self.coefficient.denom(), exponent.unsigned_abs())?;
        let mut factors = Factors::new();
        merge(&mut factors, &self.factors, exponent, context)?;
        let monomial = self.monomial.pow(exponent);
        Ok(Some(Self { coefficient: self.coefficient.pow(exponent), monomial, factors }))
    }

    /// The sum of all the given functions.
    pub fn sum(parts: Vec<Self>, context: &Context) -> Result<Self> {
        let mut groups: BTreeMap<Factors, Vec<Self>> = BTreeMap::new();
        for mut part in parts.into_iter().filter(|part| !part.is_zero()) {
            groups.entry(part.take_denominator()).or_default().push(part);
        }
        let mut total = Self::default();
        for (denominator, numerators) in groups {
            total = total.add(Self::sum_over(numerators, denominator, context)?, context)?;
        }
        Ok(total)
    }

    /// The same function with every factor irreducible.
    pub fn factored(&self, context: &Context) -> Result<Self> {
        let mut factors = Factors::new();
        for (polynomial, exponent) in self.factors() {
            for (factor, multiplicity) in irreducible_factors(polynomial, context)? {
                check_exponent(u64::from(exponent.unsigned_abs()) * multiplicity as u64)?;
                *factors.entry(Arc::new(factor)).or_insert(0) += exponent * multiplicity;
            }
        }
        Ok(Self { factors, ..self.clone() })
    }

    /// The same function with the factors of its numerator multiplied into one.
    pub fn with_expanded_numerator(&self, context: &Context) -> Result<Self> {
        let mut result = self.clone();
        let denominator = result.take_denominator();
        let numerator = expand(&result.factors, context)?;
        result.factors = denominator;
        if !numerator.is_one() {
            result.factors.insert(Arc::new(numerator), 1);
        }
        Ok(result)
    }

    fn height(&self) -> u64 {
        let exponents = self.factors.values().map(|exponent| u64::from(exponent.unsigned_abs()));
        exponents.fold(self.monomial.height(), u64::max)
    }

    fn take_denominator(&mut self) -> Factors {
        let (below, above) = std::mem::take(&mut self.factors).into_iter().partition(|f| f.1 < 0);
        self.factors = above;
        below
    }

    fn add(mut self, mut other: Self, context: &Context) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self });
        }
        let mut denominator = self.take_denominator();
        // In the ratio of the denominators, what is left on each side is what the other lacks.
        let mut ratio = denominator.clone();
        merge(&mut ratio, &other.take_denominator(), -1, context)?;
        for (factor, exponent) in ratio {
            let lacking = if exponent > 0 { &mut self } else { &mut other };
            *lacking.factors.entry(factor.clone()).or_insert(0) += exponent.abs();
            if exponent > 0 {
                insert(&mut denominator, factor, -exponent, context)?;
            }
        }
        Self::sum_over(vec![self, other], denominator, context)
    }

    /// The sum of non-zero `numerators`, which have no polynomial below, over a denominator.
    fn sum_over(mut numerators: Vec<Self>, mut below: Factors, context: &Context) -> Result<Self> {
        if let [single] = &mut numerators[..] {
            single.factors.append(&mut below);
            return Ok(numerators.swap_remove(0));
        }
        let mut shared = numerators[0].factors.clone();
        let mut scale = BigInt::one();
        for part in &numerators {
            scale = scale.lcm(part.coefficient.denom());
            shared.retain(|factor, exponent| {
                *exponent = part.factors.get(factor).map_or(0, |own| *own.min(exponent));
                *exponent > 0
            });
        }
        let (mut parts, mut terms) = (Vec::new(), 0);
        for Self { coefficient, monomial, mut factors } in numerators {
            for (factor, exponent) in &mut factors {
                *exponent -= shared.get(factor).unwrap_or(&0);
            }
            let coefficient = coefficient.numer() * (&scale / coefficient.denom());
            let part = expand(&factors, context)?.mul_term(&monomial, &coefficient);
            terms += part.len();
            check_size(terms, part.term_bytes(), context)?;
            parts.push(part);
        }
        let mut sum = Self::from(&Polynomial::sum(parts));
        if !sum.is_zero() {
            merge(&mut below, &shared, 1, context)?;
            merge(&mut below, &sum.factors, 1, context)?;
            sum.factors = below;
            sum.coefficient /= scale;
        }
        Ok(sum)
    }
}

fn expand(factors: &Factors, context: &Context) -> Result<Polynomial> {
    let mut product = Polynomial::constant(1);
    for (factor, &exponent) in factors.iter().filter(|factor| *factor.1 > 0) {
        product = product.mul(&factor.pow(exponent as u32, context)?, context)?;
    }
    Ok(product)
}

/// Multiplies `factors` by a power of `others`.
fn merge(factors: &mut Factors, others: &Factors, power: i32, context: &Context) -> Result<()> {
    for (factor, exponent) in others {
        insert(factors, factor.clone(), exponent * power, context)?;
    }
    Ok(())
}

/// Multiplies `factors` by one power, splitting off common divisors to stay in lowest terms.
fn insert(
    factors: &mut Factors,
    factor: Arc<Polynomial>,
    exponent: i32,
    context: &Context,
) -> Result<()> {
    let mut pending = vec![(factor, exponent)];
    'pending: while let Some((factor, mut exponent)) = pending.pop() {
        let present = factors.remove(&factor);
        exponent += present.unwrap_or(0);
        if exponent == 0 || factor.is_one() {
            continue;
        }
        let known_coprime = present.is_some_and(|before| before < 0 || exponent > 0);
        if !known_coprime {
            for (other, &power) in factors.iter().filter(|other| exponent < 0 || *other.1 < 0) {
                let common = normal_gcd(&factor, other, context)?;
                if !common.is_one() {
                    pending.push((Arc::new(factor.div_known(&common, context)?), exponent));
                    pending.push((Arc::new(other.div_known(&common, context)?), power));
                    pending.push((Arc::new(common), exponent + power));
                    factors.remove(&other.clone());
                    continue 'pending;
                }
            }
        }
        factors.insert(factor, exponent);
    }
    Ok(())
}
