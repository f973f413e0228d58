//! Arithmetic and comparison of values that are numbers.

// A new kind of number must fail to compile here, and never pass for another kind.
#![deny(clippy::wildcard_enum_match_arm)]

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::{Expr, long, sym};
use Number::{Big, Fraction, Real, Small};

/// A value that is known to be a number.
#[derive(Clone, Copy)]
pub enum Number<'a> {
    Small(i64),
    Big(&'a Arc<BigInt>),
    Fraction(&'a Arc<BigRational>),
    Real(f64),
}

impl Number<'_> {
    /// The nearest machine real, which may be infinite.
    pub fn rounded(self) -> f64 {
        match self {
            Small(n) => Some(n as f64),
            Big(n) => n.to_f64(),
            Fraction(q) => q.to_f64(),
            Real(x) => Some(x),
        }
        .unwrap_or(f64::NAN)
    }

    /// The same number as a fraction, to its last bit.
    pub fn exact(self) -> BigRational {
        match self {
            Small(n) => BigRational::from_integer(n.into()),
            Big(n) => BigRational::from_integer((**n).clone()),
            Fraction(q) => (**q).clone(),
            Real(x) => BigRational::from_float(x).expect("a real value is finite"),
        }
    }

    #[inline]
    pub fn is_exact(self) -> bool {
        match self {
            Small(_) | Big(_) | Fraction(_) => true,
            Real(_) => false,
        }
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        match self {
            Small(n) => n < 0,
            Big(n) => n.is_negative(),
            Fraction(q) => q.is_negative(),
            Real(x) => x < 0.0,
        }
    }

    #[inline]
    pub fn plus(self, other: Number) -> Expr {
        match (self, other) {
            (Small(a), Small(b)) => {
                a.checked_add(b).map_or_else(|| (a as i128 + b as i128).into(), Expr::Int)
            }
            (Small(0), _) => other.into(),
            (_, Small(0)) => self.into(),
            (Real(_), Small(_) | Big(_) | Fraction(_) | Real(_))
            | (Small(_) | Big(_) | Fraction(_), Real(_)) => {
                (self.rounded() + other.rounded()).into()
            }
            (Big(a), Big(b)) => (&**a + &**b).into(),
            (Big(a), Small(b)) | (Small(b), Big(a)) => (&**a + b).into(),
            (Fraction(_), Small(_) | Big(_) | Fraction(_)) | (Small(_) | Big(_), Fraction(_)) => {
                long::fraction_sum(&self.exact(), &other.exact()).into()
            }
        }
    }

    #[inline]
    pub fn times(self, other: Number) -> Expr {
        match (self, other) {
            (Small(a), Small(b)) => {
                a.checked_mul(b).map_or_else(|| (a as i128 * b as i128).into(), Expr::Int)
            }
            (Small(1), _) => other.into(),
            (_, Small(1)) => self.into(),
            (Small(0), _) | (_, Small(0)) => Expr::Int(0),
            (Real(_), Small(_) | Big(_) | Fraction(_) | Real(_))
            | (Small(_) | Big(_) | Fraction(_), Real(_)) => {
                (self.rounded() * other.rounded()).into()
            }
            (Big(a), Big(b)) => long::mul(a, b).into(),
            (Big(a), Small(b)) | (Small(b), Big(a)) => long::scaled(a, b).into(),
            (Fraction(_), Small(_) | Big(_) | Fraction(_)) | (Small(_) | Big(_), Fraction(_)) => {
                long::fraction_product(&self.exact(), &other.exact()).into()
            }
        }
    }

    /// Compares exact values, so that the order is transitive.
    pub fn compare(self, other: Number) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(&b),
            // Adding zero turns -0. into 0., which it equals.
            (Real(a), Real(b)) => (a + 0.0).total_cmp(&(b + 0.0)),
            (Real(a), Small(b)) if b.unsigned_abs() < 1 << 53 => (a + 0.0).total_cmp(&(b as f64)),
            (Big(a), Big(b)) => a.cmp(b),
            (
                Small(_) | Big(_) | Fraction(_) | Real(_),
                Small(_) | Big(_) | Fraction(_) | Real(_),
            ) => {
                let (a, b) = (self.exact(), other.exact());
                long::mul(a.numer(), b.denom()).cmp(&long::mul(b.numer(), a.denom()))
            }
        }
    }
}

impl From<Number<'_>> for Expr {
    #[inline]
    fn from(number: Number) -> Expr {
        match number {
            Small(n) => Expr::Int(n),
            Big(n) => Expr::BigInt(n.clone()),
            Fraction(q) => Expr::Rational(q.clone()),
            Real(x) => Expr::Real(x),
        }
    }
}

impl Expr {
    #[inline]
    pub fn as_number(&self) -> Option<Number<'_>> {
        match self {
            Expr::Int(n) => Some(Small(*n)),
            Expr::BigInt(n) => Some(Big(n)),
            Expr::Rational(q) => Some(Fraction(q)),
            Expr::Real(x) => Some(Real(*x)),
            Expr::Str(_) | Expr::Symbol(_) | Expr::Normal(_) | Expr::Assoc(_) => None,
        }
    }

    #[inline]
    pub fn is_number(&self) -> bool {
        self.as_number().is_some()
    }

    /// Whether this is a number below zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.as_number().is_some_and(Number::is_negative)
    }

    /// Any number, rounded.
    pub fn to_f64(&self) -> Option<f64> {
        self.as_number().map(Number::rounded)
    }

    /// Any integer or fraction.
    pub fn to_rational(&self) -> Option<BigRational> {
        self.as_number().filter(|number| number.is_exact()).map(Number::exact)
    }

    /// The order of two real constants. Machine reals that differ only in their last seven bits are
    /// equal. Exact irrationals that close are left undecided.
    pub fn numeric_order(&self, other: &Expr) -> Option<Ordering> {
        let (a, b) = (self.as_number(), other.as_number());
        if let Some((a, b)) = a.zip(b).filter(|(a, b)| a.is_exact() && b.is_exact()) {
            return Some(a.compare(b));
        }
        // An integer too large for a machine real is still finite.
        let value = |x: &Expr| {
            x.approximate()
                .map(|value| if x.is_number() { value.clamp(f64::MIN, f64::MAX) } else { value })
        };
        let (x, y) = (value(self)?, value(other)?);
        if x != y && ((x - y).abs() > 128.0 * f64::EPSILON * x.abs().min(y.abs())) {
            return x.partial_cmp(&y);
        }
        let is_rounded = [a, b].into_iter().flatten().any(|number| !number.is_exact());
        (self == other || is_rounded).then_some(Ordering::Equal)
    }

    /// The value of a real constant such as `1 + Sqrt[2]`, `Pi/2` or `-Infinity`.
    pub fn approximate(&self) -> Option<f64> {
        let value = match self {
            Expr::Symbol(sym::Pi) => std::f64::consts::PI,
            Expr::Symbol(sym::E) => std::f64::consts::E,
            Expr::Symbol(sym::Infinity) => f64::INFINITY,
            Expr::Normal(_) => super::deep(|| match self.as_call()? {
                (sym::Plus, terms) => terms.iter().map(Expr::approximate).sum(),
                (sym::Times, factors) => factors.iter().map(Expr::approximate).product(),
                (sym::Power, [base, exponent]) => {
                    Some(base.approximate()?.powf(exponent.approximate()?))
                }
                (sym::Log, [x]) => Some(x.approximate()?.ln()),
                (sym::Abs, [x]) => Some(x.approximate()?.abs()),
                _ => None,
            })?,
            Expr::Int(_) | Expr::BigInt(_) | Expr::Rational(_) | Expr::Real(_) => self.to_f64()?,
            Expr::Symbol(_) | Expr::Str(_) | Expr::Assoc(_) => return None,
        };
        (!value.is_nan()).then_some(value)
    }
}
