//! The integers, the rationals and the machine reals.

use kasteleyn_base::{Error, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::{Field, Ring, not_divisible};

/// The operations that a number type has as operators.
macro_rules! by_operators {
    ($Number:ty) => {
        type Element = $Number;
        type Error = Error;

        #[inline]
        fn is_zero(&self, a: &$Number) -> bool {
            a.is_zero()
        }

        #[inline]
        fn neg(&self, a: &$Number) -> $Number {
            -a
        }

        #[inline]
        fn add(&self, a: &$Number, b: &$Number) -> Result<$Number> {
            Ok(a + b)
        }

        #[inline]
        fn mul(&self, a: &$Number, b: &$Number) -> Result<$Number> {
            Ok(a * b)
        }
    };
}

/// The unbounded integers.
#[derive(Clone, Copy, Debug)]
pub struct Integers;

impl Ring for Integers {
    by_operators!(BigInt);

    fn integer(&self, value: i64) -> BigInt {
        value.into()
    }

    fn inverse(&self, a: &BigInt) -> Result<Option<BigInt>> {
        Ok(a.magnitude().is_one().then(|| a.clone()))
    }

    fn sub_product(&self, target: &mut BigInt, a: &BigInt, b: &BigInt) -> Result<()> {
        *target -= a * b;
        Ok(())
    }

    fn divide_all(&self, entries: &mut [BigInt], divisor: &BigInt) -> Result<()> {
        if divisor.is_zero() {
            return Err(not_divisible());
        }
        for entry in entries.iter_mut().filter(|entry| !entry.is_zero() && !divisor.is_one()) {
            let (quotient, remainder) = entry.div_rem(divisor);
            *entry = remainder.is_zero().then_some(quotient).ok_or_else(not_divisible)?;
        }
        Ok(())
    }
}

/// The fractions of unbounded integers.
#[derive(Clone, Copy, Debug)]
pub struct Rationals;

impl Ring for Rationals {
    by_operators!(BigRational);

    fn integer(&self, value: i64) -> BigRational {
        BigInt::from(value).into()
    }

    fn inverse(&self, a: &BigRational) -> Result<Option<BigRational>> {
        Ok((!a.is_zero()).then(|| a.recip()))
    }
}

impl Field for Rationals {}

/// The machine reals, in which what is left by rounding can count as zero.
#[derive(Clone, Copy, Debug)]
pub struct Reals {
    /// A difference this much smaller than its first term is zero, and so is a pivot this much
    /// smaller than the largest entry of its matrix.
    pub(crate) tolerance: f64,
    /// The size up to which a pivot is zero, once the matrix is known.
    pub(crate) negligible: f64,
}

impl Reals {
    /// The reals in which elimination takes for zero what has shrunk by the factor `tolerance`.
    pub fn with_tolerance(tolerance: f64) -> Self {
        Self { tolerance, negligible: 0.0 }
    }
}

impl Ring for Reals {
    by_operators!(f64);

    fn integer(&self, value: i64) -> f64 {
        value as f64
    }

    fn inverse(&self, a: &f64) -> Result<Option<f64>> {
        Ok((*a != 0.0).then(|| a.recip()))
    }

    #[inline]
    fn sub_product(&self, target: &mut f64, a: &f64, b: &f64) -> Result<()> {
        let difference = *target - a * b;
        *target = if difference.abs() <= self.tolerance * target.abs() { 0.0 } else { difference };
        Ok(())
    }

    /// Dividing rounds once, and multiplying by the reciprocal twice.
    fn divide_all(&self, entries: &mut [f64], divisor: &f64) -> Result<()> {
        entries.iter_mut().filter(|entry| **entry != 0.0).for_each(|entry| *entry /= divisor);
        Ok(())
    }
}

impl Field for Reals {}

/// The number of ways to choose `k` of `n`: exact while it is small, and infinite when it overflows.
pub fn binomial(n: usize, k: usize) -> f64 {
    if k > n {
        return 0.0;
    }
    (0..k.min(n - k).min(1100)).fold(1.0, |product, i| product * (n - i) as f64 / (i + 1) as f64)
}
