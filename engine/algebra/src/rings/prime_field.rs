//! Arithmetic modulo a prime: 2^61 - 1, or any prime below 2^32.
//!
//! A non-zero polynomial of degree d vanishes at a uniformly random point modulo p with probability
//! at most d / p (the Schwartz-Zippel lemma). So the rank of a matrix of polynomials is found by
//! evaluating it once in [`Fp`].

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use kasteleyn_base::{Error, Result, Rng};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Field, Ring};

/// The modulus of [`Fp`].
pub const PRIME: u64 = (1 << 61) - 1;

/// A prime below 2^63, with its ways to reduce a number.
pub trait Modulus: Copy + 'static {
    /// The prime.
    fn prime(self) -> u64;
    /// The remainder of any number.
    fn reduce(self, value: u128) -> u64;
    /// The remainder of the product of two remainders.
    fn reduce_product(self, a: u64, b: u64) -> u64;
}

/// The remainder of a number below twice the prime.
#[inline]
fn reduce_once(value: u64, prime: u64) -> u64 {
    value.min(value.wrapping_sub(prime))
}

/// The prime 2^61 - 1, by which a number is reduced with shifts alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mersenne;

impl Modulus for Mersenne {
    #[inline]
    fn prime(self) -> u64 {
        PRIME
    }

    #[inline]
    fn reduce(self, value: u128) -> u64 {
        let sum = (value as u64 & PRIME) + ((value >> 61) as u64 & PRIME) + (value >> 122) as u64;
        reduce_once((sum & PRIME) + (sum >> 61), PRIME)
    }

    #[inline]
    fn reduce_product(self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        reduce_once((product as u64 & PRIME) + (product >> 61) as u64, PRIME)
    }
}

/// A prime below 2^32, by which a product is reduced with Barrett's method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SmallPrime {
    prime: u64,
    /// About 2^64 over the prime. The quotient that it gives is too low by 1 at most.
    reciprocal: u64,
}

impl Modulus for SmallPrime {
    #[inline]
    fn prime(self) -> u64 {
        self.prime
    }

    #[inline]
    fn reduce(self, value: u128) -> u64 {
        (value % u128::from(self.prime)) as u64
    }

    #[inline]
    fn reduce_product(self, a: u64, b: u64) -> u64 {
        let quotient = ((u128::from(a * b) * u128::from(self.reciprocal)) >> 64) as u64;
        reduce_once(a * b - quotient * self.prime, self.prime)
    }
}

/// An element of a [`PrimeField`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Residue<M>(u64, PhantomData<M>);

impl<M> Residue<M> {
    /// The residue of 0.
    pub const ZERO: Self = Self(0, PhantomData);
    /// The residue of 1.
    pub const ONE: Self = Self(1, PhantomData);

    /// The least representative that is not negative.
    #[inline]
    pub fn value(self) -> u64 {
        self.0
    }

    /// Whether this is [`Self::ZERO`].
    #[inline]
    pub fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// The product before reduction.
    #[inline]
    pub fn wide_mul(self, other: Self) -> u128 {
        u128::from(self.0) * u128::from(other.0)
    }
}

impl<M> fmt::Debug for Residue<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The integers modulo a prime. Its own methods are those of [`Ring`] without the errors.
#[derive(Clone, Copy, Debug)]
pub struct PrimeField<M>(M);

impl PrimeField<SmallPrime> {
    /// The field of this many elements, if that is a prime. The test is by trial division.
    pub const fn modulo(prime: u32) -> Option<Self> {
        let (mut divisor, root) = (2, prime.isqrt());
        while divisor <= root && !prime.is_multiple_of(divisor) {
            divisor += 1;
        }
        if prime < 2 || divisor <= root {
            return None;
        }
        Some(Self(SmallPrime { prime: prime as u64, reciprocal: u64::MAX / prime as u64 }))
    }
}

impl<M: Modulus> PrimeField<M> {
    /// The number of elements.
    #[inline]
    pub fn prime(self) -> u64 {
        self.0.prime()
    }

    /// The residue of a number.
    #[inline]
    pub fn residue(self, value: impl Into<u128>) -> Residue<M> {
        Residue(self.0.reduce(value.into()), PhantomData)
    }

    /// The residue of an integer of any size and sign.
    pub fn big_residue(self, value: &BigInt) -> Residue<M> {
        match value.to_i64() {
            Some(small) => self.integer(small),
            None => self.residue(value.mod_floor(&self.prime().into()).to_u64().unwrap_or(0)),
        }
    }

    /// A random residue that is not zero.
    #[inline]
    pub fn random_unit(self, rng: &mut Rng) -> Residue<M> {
        Residue(1 + rng.next_u64() % (self.prime() - 1), PhantomData)
    }

    /// The sum.
    #[inline]
    pub fn sum(self, a: Residue<M>, b: Residue<M>) -> Residue<M> {
        Residue(reduce_once(a.0 + b.0, self.prime()), PhantomData)
    }

    /// The difference.
    #[inline]
    pub fn difference(self, a: Residue<M>, b: Residue<M>) -> Residue<M> {
        Residue(reduce_once(a.0 + self.prime() - b.0, self.prime()), PhantomData)
    }

    /// The product.
    #[inline]
    pub fn product(self, a: Residue<M>, b: Residue<M>) -> Residue<M> {
        Residue(self.0.reduce_product(a.0, b.0), PhantomData)
    }

    /// The power.
    pub fn power(self, mut base: Residue<M>, mut exponent: u64) -> Residue<M> {
        let mut result = Residue::ONE;
        while exponent != 0 {
            if exponent & 1 == 1 {
                result = self.product(result, base);
            }
            (base, exponent) = (self.product(base, base), exponent >> 1);
        }
        result
    }

    /// The reciprocal, which zero lacks.
    pub fn reciprocal(self, a: Residue<M>) -> Option<Residue<M>> {
        (!a.is_zero()).then(|| self.power(a, self.prime() - 2))
    }

    /// The sum of the products of corresponding terms, reduced only when it would overflow.
    #[inline]
    pub fn sum_of_products<'a>(
        self,
        a: impl IntoIterator<Item = &'a Residue<M>>,
        b: impl IntoIterator<Item = &'a Residue<M>>,
    ) -> Residue<M> {
        let mut sum = 0;
        for (x, y) in a.into_iter().zip(b) {
            sum += x.wide_mul(*y);
            if sum >> 127 == 1 {
                sum = self.0.reduce(sum).into();
            }
        }
        self.residue(sum)
    }

    /// The fraction with this residue whose numerator and positive denominator are below `bound`.
    /// There is at most one if twice the square of the bound is below the prime.
    pub fn fraction(self, residue: Residue<M>, bound: u32) -> Option<(i64, i64)> {
        let (mut old, mut new) = ((self.prime() as i64, 0), (residue.0 as i64, 1_i64));
        while new.0 >= i64::from(bound.max(1)) {
            let times = old.0 / new.0;
            (old, new) = (new, (old.0 - times * new.0, old.1 - times * new.1));
        }
        (new.1.abs() < i64::from(bound)).then(|| (new.0 * new.1.signum(), new.1.abs()))
    }
}

impl<M: Modulus> Ring for PrimeField<M> {
    type Element = Residue<M>;
    type Error = Error;

    #[inline]
    fn integer(&self, value: i64) -> Residue<M> {
        Residue(value.rem_euclid(self.prime() as i64) as u64, PhantomData)
    }

    #[inline]
    fn is_zero(&self, a: &Residue<M>) -> bool {
        a.is_zero()
    }

    #[inline]
    fn neg(&self, a: &Residue<M>) -> Residue<M> {
        self.difference(Residue::ZERO, *a)
    }

    #[inline]
    fn add(&self, a: &Residue<M>, b: &Residue<M>) -> Result<Residue<M>> {
        Ok(self.sum(*a, *b))
    }

    #[inline]
    fn sub(&self, a: &Residue<M>, b: &Residue<M>) -> Result<Residue<M>> {
        Ok(self.difference(*a, *b))
    }

    #[inline]
    fn mul(&self, a: &Residue<M>, b: &Residue<M>) -> Result<Residue<M>> {
        Ok(self.product(*a, *b))
    }

    fn inverse(&self, a: &Residue<M>) -> Result<Option<Residue<M>>> {
        Ok(self.reciprocal(*a))
    }

    #[inline]
    fn dot<'a>(
        &self,
        a: impl IntoIterator<Item = &'a Residue<M>>,
        b: impl IntoIterator<Item = &'a Residue<M>>,
    ) -> Result<Residue<M>>
    where
        Self::Element: 'a,
    {
        Ok(self.sum_of_products(a, b))
    }
}

impl<M: Modulus> Field for PrimeField<M> {}

/// A residue modulo [`PRIME`]. As its type fixes its field, it has the arithmetic operators.
pub type Fp = Residue<Mersenne>;

impl Fp {
    /// The field of these residues.
    pub const FIELD: PrimeField<Mersenne> = PrimeField(Mersenne);

    /// The residue of `value`.
    #[inline]
    pub fn new(value: u64) -> Self {
        Self::FIELD.residue(value)
    }

    /// The residue of any 128-bit number, such as a sum of up to 64 [`wide_mul`](Self::wide_mul)s.
    #[inline]
    pub fn from_wide(value: u128) -> Self {
        Self::FIELD.residue(value)
    }

    /// A random non-zero residue.
    #[inline]
    pub fn random(rng: &mut Rng) -> Self {
        Self::FIELD.random_unit(rng)
    }

    /// The power.
    pub fn pow(self, exponent: u64) -> Self {
        Self::FIELD.power(self, exponent)
    }

    /// The reciprocal, which zero lacks.
    pub fn inverse(self) -> Option<Self> {
        Self::FIELD.reciprocal(self)
    }
}

impl From<i64> for Fp {
    #[inline]
    fn from(value: i64) -> Self {
        Self::FIELD.integer(value)
    }
}

impl Neg for Fp {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $method:ident) => {
        impl $Op for Fp {
            type Output = Self;

            #[inline]
            fn $op(self, other: Self) -> Self {
                Self::FIELD.$method(self, other)
            }
        }

        impl $Assign for Fp {
            #[inline]
            fn $assign(&mut self, other: Self) {
                *self = Self::FIELD.$method(*self, other);
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, sum);
operator!(Sub sub, SubAssign sub_assign, difference);
operator!(Mul mul, MulAssign mul_assign, product);

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees_with_wide_arithmetic<M: Modulus>(field: PrimeField<M>) {
        let (mut rng, prime) = (Rng::new(2), u128::from(field.prime()));
        let mut samples = [0, 1, -1, i64::MIN].map(|value| field.integer(value)).to_vec();
        samples.extend((0..200).map(|_| field.random_unit(&mut rng)));
        let wide = |residue: Residue<M>| u128::from(residue.value());
        for (&a, &b) in itertools::iproduct!(&samples, &samples) {
            assert_eq!(wide(field.product(a, b)), a.wide_mul(b) % prime);
            assert_eq!(wide(field.sum(a, b)), (wide(a) + wide(b)) % prime);
            assert_eq!(wide(field.sum(field.difference(a, b), b)), wide(a));
            assert_eq!(wide(field.residue(!a.wide_mul(b))), !a.wide_mul(b) % prime);
        }
        for &a in &samples {
            let unit = field.reciprocal(a).map(|inverse| field.product(a, inverse).value());
            assert_eq!(unit, (!a.is_zero()).then_some(1));
            let shifted = a.value() - BigInt::from(prime).pow(5);
            assert_eq!(field.big_residue(&shifted).value(), a.value());
        }
        let squares = samples.iter().fold(0, |sum, a| (sum + a.wide_mul(*a)) % prime);
        assert_eq!(wide(field.sum_of_products(&samples, &samples)), squares);
    }

    #[test]
    fn every_modulus_agrees_with_wide_arithmetic() {
        agrees_with_wide_arithmetic(Fp::FIELD);
        for prime in [2, 3, 65_537, 2_147_483_647, 4_294_967_291] {
            agrees_with_wide_arithmetic(PrimeField::modulo(prime).unwrap());
        }
    }

    #[test]
    fn only_primes_give_fields() {
        assert_eq!((0..1000).filter_map(PrimeField::modulo).count(), 168);
    }

    #[test]
    fn a_small_fraction_is_recovered() {
        let residue = Fp::from(-355) * Fp::new(113).inverse().unwrap();
        assert_eq!(Fp::FIELD.fraction(residue, 356), Some((-355, 113)));
        assert_eq!(Fp::FIELD.fraction(residue, 355), None);
    }
}
