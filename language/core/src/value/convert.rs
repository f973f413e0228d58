//! Conversions between values and Rust's types.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{Association, Entries, Expr, Symbol, sym};

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Expr {
            #[inline]
            fn from(n: $integer) -> Expr {
                n.to_i64().map_or_else(|| Expr::BigInt(Arc::new(n.into())), Expr::Int)
            }
        }
    )*};
}

from_integers!(i8 u8 i16 u16 i32 u32 i64 u64 isize usize i128 u128 BigInt BigUint);

impl From<BigRational> for Expr {
    fn from(q: BigRational) -> Expr {
        if q.is_integer() { q.into_raw().0.into() } else { Expr::Rational(Arc::new(q)) }
    }
}

impl From<f64> for Expr {
    fn from(x: f64) -> Expr {
        match x {
            _ if x.is_finite() => Expr::Real(x),
            _ if x.is_nan() => sym::Indeterminate.into(),
            _ => Expr::infinity(x > 0.0),
        }
    }
}

impl From<bool> for Expr {
    #[inline]
    fn from(truth: bool) -> Expr {
        if truth { Expr::TRUE } else { Expr::FALSE }
    }
}

impl From<Symbol> for Expr {
    #[inline]
    fn from(symbol: Symbol) -> Expr {
        Expr::Symbol(symbol)
    }
}

impl From<&Expr> for Expr {
    #[inline]
    fn from(expr: &Expr) -> Expr {
        expr.clone()
    }
}

impl From<Entries> for Expr {
    fn from(entries: Entries) -> Expr {
        Expr::Assoc(Arc::new(Association::new(entries)))
    }
}

/// A vector is a list, so nested vectors are matrices.
impl<T: Into<Expr>> From<Vec<T>> for Expr {
    fn from(items: Vec<T>) -> Expr {
        Expr::list(items)
    }
}

impl Expr {
    /// `Infinity` or `-Infinity`.
    pub fn infinity(positive: bool) -> Expr {
        if positive {
            sym::Infinity.into()
        } else {
            Expr::call(sym::Times, [Expr::Int(-1), sym::Infinity.into()])
        }
    }

    /// `Missing["reason", details]`.
    pub fn missing(reason: &str, detail: Option<&Expr>) -> Expr {
        Expr::call(
            sym::Missing,
            std::iter::once(Expr::string(reason)).chain(detail.cloned()).collect::<Vec<_>>(),
        )
    }

    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        if let Expr::Int(n) = self { Some(*n) } else { None }
    }

    #[inline]
    pub fn as_usize(&self) -> Option<usize> {
        self.as_i64()?.try_into().ok()
    }

    /// Any integer.
    pub fn to_bigint(&self) -> Option<BigInt> {
        match self {
            Expr::Int(n) => Some((*n).into()),
            Expr::BigInt(n) => Some((**n).clone()),
            _ => None,
        }
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        matches!(self, Expr::Int(_) | Expr::BigInt(_))
    }

    /// Whether this is the exact integer 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Expr::Int(0))
    }

    /// Whether this is the exact integer 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self, Expr::Int(1))
    }
}
