//! Exact polynomials and rational functions in many variables.
//!
//! A [`Polynomial`] is a sparse Laurent polynomial with integer coefficients: exponents may be
//! negative, so a path's weight is one term. Its units, up to the integers, are the single terms.
//! A polynomial is *normal* when its terms share no integer or variable, no exponent is negative,
//! and its leading coefficient is positive. Every non-zero polynomial is one term times one normal
//! polynomial, and greatest common divisors and irreducible factors are given in that form.
//!
//! A [`RationalFunction`] is a product of powers of normal polynomials in lowest terms.
//!
//! Variables are numbers. In results computed from a diagram, variable `e` is the weight of edge
//! `e`. Random choices only steer the algorithms: every result is certain.
//!
//! Reference: J. von zur Gathen and J. Gerhard, *Modern Computer Algebra*, chapters 6 and 14-16.

mod factor;
mod gcd;
mod interpolation;
mod lifting;
mod monomial;
mod rational;
mod rings;
mod size;
#[cfg(test)]
mod tests;
mod zassenhaus;

use std::collections::{BTreeMap, btree_map};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use kasteleyn_base::{Context, Error, Result};
pub use monomial::Monomial;
pub use rational::RationalFunction;
pub use rings::{Polynomials, RationalFunctions};

/// The most terms that one polynomial may have.
pub const MAX_TERMS: usize = 5_000_000;
/// The largest exponent of a product, low enough that a few of them add up within an `i32`.
const MAX_EXPONENT: u64 = 100_000_000;
/// The most bits in a coefficient of a power.
const MAX_COEFFICIENT_BITS: u64 = 1 << 24;

type Term = (Monomial, BigInt);

/// A sparse Laurent polynomial with integer coefficients. The default is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial {
    /// Non-zero terms, by decreasing monomial.
    terms: Vec<Term>,
}

impl Polynomial {
    /// The constant polynomial `value`.
    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::term(Monomial::default(), value.into())
    }

    /// The variable with the given number.
    pub fn variable(variable: u32) -> Self {
        Self::term(Monomial::power(variable, 1), BigInt::one())
    }

    /// The sum of terms, each given by its pairs of variable and exponent, and its coefficient.
    pub fn from_terms(terms: Vec<(Vec<(u32, i32)>, BigInt)>) -> Self {
        Self::collect(terms.into_iter().map(|(powers, c)| (Monomial::new(powers), c)).collect())
    }

    /// The terms in decreasing lexicographic order: for each, its pairs of variable and non-zero
    /// exponent by increasing variable, and its coefficient.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[(u32, i32)], &BigInt)> {
        self.terms.iter().map(|(monomial, coefficient)| (monomial.powers(), coefficient))
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether this is the constant 1.
    pub fn is_one(&self) -> bool {
        matches!(&self.terms[..], [(monomial, c)] if monomial.is_one() && c.is_one())
    }

    /// The sum of all the given polynomials.
    pub fn sum(parts: Vec<Self>) -> Self {
        Self::collect(parts.into_iter().flat_map(|part| part.terms).collect())
    }

    /// The sum with `other`.
    pub fn add(&self, other: &Self) -> Self {
        Self::collect(self.terms.iter().chain(&other.terms).cloned().collect())
    }

    /// The difference from `other`.
    pub fn sub(&self, other: &Self) -> Self {
        let negated = other.terms.iter().map(|(monomial, c)| (monomial.clone(), -c));
        Self::collect(self.terms.iter().cloned().chain(negated).collect())
    }

    /// The negative.
    pub fn neg(&self) -> Self {
        self.mul_term(&Monomial::default(), &-BigInt::one())
    }

    /// The product with `other`. Fails past the limits on terms, exponents and memory.
    pub fn mul(&self, other: &Self, context: &Context) -> Result<Self> {
        check_exponent(self.height() + other.height())?;
        let (few, many) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if let [(monomial, coefficient)] = &few.terms[..] {
            context.check()?;
            return Ok(many.mul_term(monomial, coefficient));
        }
        few.check_product_size(many, context)?;
        let term_bytes = few.term_bytes() + many.term_bytes();
        let mut sums: FxHashMap<Monomial, BigInt> = FxHashMap::default();
        for (left, a) in &few.terms {
            for chunk in many.terms.chunks(1024) {
                check_size(sums.len(), term_bytes, context)?;
                for (right, b) in chunk {
                    *sums.entry(left.mul(right)).or_default() += a * b;
                }
            }
        }
        Ok(Self::collect(sums.into_iter().collect()))
    }

    /// The power. Fails past the limits on terms, exponents, coefficients and memory.
    pub fn pow(&self, exponent: u32, context: &Context) -> Result<Self> {
        check_exponent(self.height().saturating_mul(exponent.into()))?;
        check_power_bits(&self.terms.iter().map(|term| term.1.abs()).sum(), exponent)?;
        let Some(((monomial, coefficient), rest)) = self.terms.split_first() else {
            return Ok(Self::constant(u8::from(exponent == 0)));
        };
        if exponent == 1 {
            return Ok(self.clone());
        }
        if rest.is_empty() {
            let power = monomial.pow(i32::try_from(exponent).unwrap_or(0));
            return Ok(Self::term(power, coefficient.pow(exponent)));
        }
        self.check_power_size(exponent, context)?;
        // The binomial theorem on the leading term and the rest: few products of many terms.
        let rest = Self { terms: rest.to_vec() };
        let mut rest_power = Self::constant(1);
        let mut scale = coefficient.pow(exponent);
        let mut sums: FxHashMap<Monomial, BigInt> = FxHashMap::default();
        for taken in 0..=exponent {
            let lead_power = monomial.pow((exponent - taken) as i32);
            let part = rest_power.mul_term(&lead_power, &scale);
            check_size(sums.len() + part.len(), part.term_bytes(), context)?;
            for (monomial, coefficient) in part.terms {
                *sums.entry(monomial).or_default() += coefficient;
            }
            if taken < exponent {
                rest_power = rest_power.mul(&rest, context)?;
                scale = scale * (exponent - taken) / (coefficient * (taken + 1));
            }
        }
        Ok(Self::collect(sums.into_iter().collect()))
    }

    /// The polynomial of one term.
    pub fn term(monomial: Monomial, coefficient: BigInt) -> Self {
        let terms = if coefficient.is_zero() { Vec::new() } else { vec![(monomial, coefficient)] };
        Self { terms }
    }

    /// The sum of terms in any order. The stable sort merges sorted runs in linear time.
    pub fn collect(mut terms: Vec<Term>) -> Self {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms }
    }

    /// The number of terms.
    #[expect(clippy::len_without_is_empty, reason = "that is `is_zero`")]
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// The product with one term, whose coefficient is not zero.
    pub fn mul_term(&self, monomial: &Monomial, coefficient: &BigInt) -> Self {
        Self { terms: self.terms.iter().map(|(m, c)| (m.mul(monomial), c * coefficient)).collect() }
    }

    /// The quotient by a non-zero `divisor`, if that leaves no remainder.
    pub fn div_exact(&self, divisor: &Self, context: &Context) -> Result<Option<Self>> {
        if self.is_zero() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        let Some(((lead, lead_coefficient), tail)) = divisor.terms.split_first() else {
            return Ok(None);
        };
        // Extreme exponents add up in a product, so the quotient lies in this box.
        let lowest = self.lowest().div(&divisor.lowest());
        let highest = self.highest().div(&divisor.highest());
        let term_bytes = self.term_bytes();
        let mut remainder: BTreeMap<Monomial, BigInt> = self.terms.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some((monomial, coefficient)) = remainder.pop_last() {
            check_size(remainder.len().max(quotient.len()), term_bytes, context)?;
            let monomial = monomial.div(lead);
            let (coefficient, left_over) = coefficient.div_rem(lead_coefficient);
            if !left_over.is_zero() || !lowest.divides(&monomial) || !monomial.divides(&highest) {
                return Ok(None);
            }
            for (other, factor) in tail {
                match remainder.entry(monomial.mul(other)) {
                    btree_map::Entry::Vacant(entry) => {
                        entry.insert(-(&coefficient * factor));
                    }
                    btree_map::Entry::Occupied(mut entry) => {
                        *entry.get_mut() -= &coefficient * factor;
                        if entry.get().is_zero() {
                            entry.remove();
                        }
                    }
                }
            }
            quotient.push((monomial, coefficient));
        }
        Ok(Some(Self { terms: quotient }))
    }

    /// The quotient by a polynomial that is known to divide this one.
    fn div_known(&self, divisor: &Self, context: &Context) -> Result<Self> {
        Ok(self.div_exact(divisor, context)?.expect("a factor divides its multiple"))
    }

    /// A non-zero polynomial as a coefficient, a monomial and a normal polynomial.
    fn normalize(&self) -> (BigInt, Monomial, Self) {
        let mut content = self.terms[0].1.abs();
        for (_, coefficient) in &self.terms {
            if !content.is_one() {
                content = content.gcd(coefficient);
            }
        }
        if self.terms[0].1.is_negative() {
            content = -content;
        }
        let lowest = self.lowest();
        let terms = self.terms.iter().map(|(m, c)| (m.div(&lowest), c / &content)).collect();
        (content, lowest, Self { terms })
    }

    fn normal(&self) -> Self {
        self.normalize().2
    }

    fn lowest(&self) -> Monomial {
        self.fold_monomials(Monomial::meet)
    }

    /// The highest exponent of each variable: for a normal polynomial, its degrees.
    fn highest(&self) -> Monomial {
        self.fold_monomials(Monomial::join)
    }

    fn fold_monomials(&self, combine: fn(&Monomial, &Monomial) -> Monomial) -> Monomial {
        let first = self.terms.first().map(|term| term.0.clone()).unwrap_or_default();
        self.terms.iter().fold(first, |so_far, term| combine(&so_far, &term.0))
    }

    fn height(&self) -> u64 {
        self.terms.iter().map(|term| term.0.height()).max().unwrap_or(0)
    }

    /// An upper estimate of the memory that one term takes.
    fn term_bytes(&self) -> usize {
        let bytes = |(m, c): &Term| 80 + 16 * m.powers().len() + (c.bits() / 8) as usize;
        self.terms.iter().map(bytes).max().unwrap_or(0)
    }

    /// The coefficients as a polynomial in the chosen variables, by their monomials.
    fn coefficients(&self, chosen: &dyn Fn(u32) -> bool) -> BTreeMap<Monomial, Self> {
        let mut groups: BTreeMap<Monomial, Self> = BTreeMap::new();
        for (monomial, coefficient) in &self.terms {
            let (inside, outside) = monomial.split(chosen);
            groups.entry(inside).or_default().terms.push((outside, coefficient.clone()));
        }
        groups
    }

    fn derivative(&self, variable: u32) -> Self {
        let step = Monomial::power(variable, 1);
        let differentiate = |(m, c): &Term| (m.div(&step), c * m.exponent(variable));
        Self::collect(self.terms.iter().map(differentiate).collect())
    }
}

/// Polls the context, and refuses a polynomial of too many terms.
pub fn check_size(terms: usize, term_bytes: usize, context: &Context) -> Result<()> {
    if terms > MAX_TERMS {
        return Err(too_large(format!("a polynomial has more than {MAX_TERMS} terms")));
    }
    context.check_memory(terms.saturating_mul(term_bytes), "a polynomial")
}

fn check_exponent(exponent: u64) -> Result<()> {
    if exponent > MAX_EXPONENT {
        return Err(too_large(format!("a polynomial has an exponent above {MAX_EXPONENT}")));
    }
    Ok(())
}

fn check_power_bits(base: &BigInt, exponent: u32) -> Result<()> {
    if base.bits().saturating_sub(1).saturating_mul(exponent.into()) > MAX_COEFFICIENT_BITS {
        return Err(too_large(format!("a coefficient has over {MAX_COEFFICIENT_BITS} bits")));
    }
    Ok(())
}

/// The refusal of `what`, which passes a stated limit.
pub fn too_large(what: String) -> Error {
    Error::limit(format!("{what}, which is the limit"))
}
