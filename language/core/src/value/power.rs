//! Canonical powers, with the simple roots of numbers.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::long::{self, fraction_product};
use super::{Expr, deep, sym};

/// A power of a number with more bits than this is left as it stands.
const MOST_BITS: u64 = 1 << 32;
/// Roots are simplified by trial division up to here.
const LARGEST_TRIAL_DIVISOR: u32 = 10_000;

fn unevaluated(base: Expr, exponent: Expr) -> Expr {
    Expr::call(sym::Power, [base, exponent])
}

impl Expr {
    /// The canonical power.
    pub fn pow(self, exponent: impl Into<Expr>) -> Expr {
        power(self, exponent.into())
    }

    /// About how many bits the numbers in `self^exponent` take.
    pub fn power_bits(&self, exponent: &Expr) -> f64 {
        let Some(base) = self.coefficient_and_factors().0.to_rational() else { return 0.0 };
        let bits = |n: &BigInt| {
            n.abs()
                .to_f64()
                .filter(|x| x.is_finite())
                .map_or(n.bits() as f64, |x| x.max(1.0).log2())
        };
        let each = bits(base.numer()) + bits(base.denom());
        if each == 0.0 || matches!(exponent, Expr::Real(_)) {
            0.0
        } else {
            each * exponent.to_f64().unwrap_or(0.0).abs()
        }
    }
}

fn power(base: Expr, exponent: Expr) -> Expr {
    if let Some(value) = limiting_power(&base, &exponent) {
        return value;
    }
    match (&base, &exponent) {
        (_, Expr::Int(0)) | (Expr::Int(1), _) => return Expr::Int(1),
        (_, Expr::Int(1)) => return base,
        (Expr::Int(a), Expr::Int(b)) => {
            if let Some(value) = u32::try_from(*b).ok().and_then(|b| a.checked_pow(b)) {
                return Expr::Int(value);
            }
        }
        (Expr::Real(_), _) | (_, Expr::Real(_)) => {
            if let Some(value) =
                base.approximate().zip(exponent.approximate()).map(|(a, b)| a.powf(b))
                && !value.is_nan()
            {
                return value.into();
            }
        }
        (Expr::Symbol(sym::I), Expr::Int(n)) => {
            let sign = Expr::Int(if n.rem_euclid(4) < 2 { 1 } else { -1 });
            return if n % 2 == 0 { sign } else { sign * base };
        }
        _ => {}
    }
    if base.power_bits(&exponent) > MOST_BITS as f64 {
        return unevaluated(base, exponent);
    }
    if let (Some(base), Some(exponent)) = (base.to_rational(), exponent.to_rational()) {
        return exact_power(&base, &exponent);
    }
    deep(|| match base.as_call() {
        Some((sym::Power, [inner, first]))
            if exponent.is_integer() || is_proper_fraction(first) =>
        {
            power(inner.clone(), first.clone() * exponent)
        }
        Some((sym::Times, factors)) if exponent.is_integer() => {
            Expr::product(factors.iter().map(|factor| power(factor.clone(), exponent.clone())))
        }
        Some((sym::Times, [first, rest @ ..]))
            if exponent.is_number() && first.is_number() && !first.is_negative() =>
        {
            power(first.clone(), exponent.clone())
                * power(Expr::product(rest.iter().cloned()), exponent)
        }
        _ => unevaluated(base.clone(), exponent),
    })
}

fn is_proper_fraction(expr: &Expr) -> bool {
    matches!(expr, Expr::Rational(q) if q.abs() < BigRational::one())
}

/// Powers that involve zero or an infinity.
fn limiting_power(base: &Expr, exponent: &Expr) -> Option<Expr> {
    let infinite = |expr: &Expr| {
        matches!(expr.factors().last(), Some(Expr::Symbol(sym::Infinity | sym::ComplexInfinity)))
    };
    let zero = base.is_zero() || *base == Expr::Real(0.0);
    if base.is(sym::Indeterminate) || exponent.is(sym::Indeterminate) {
        return Some(sym::Indeterminate.into());
    }
    if zero || base.is(sym::Infinity) || base.is(sym::ComplexInfinity) {
        let sign = exponent.approximate()?;
        return Some(match (zero, sign) {
            (_, 0.0) => sym::Indeterminate.into(),
            (_, 0.0..) => base.clone(),
            (true, _) => sym::ComplexInfinity.into(),
            (false, _) => Expr::Int(0),
        });
    }
    if infinite(exponent) {
        let (base, exponent) = (base.approximate()?, exponent.approximate()?);
        return Some(match base.abs().powf(exponent) {
            0.0 => Expr::Int(0),
            1.0 => sym::Indeterminate.into(),
            _ if base > 0.0 => sym::Infinity.into(),
            _ => sym::ComplexInfinity.into(),
        });
    }
    None
}

fn integer_power(base: &BigRational, exponent: &BigInt) -> BigRational {
    let raise = |n: &BigInt| long::pow(n, exponent.magnitude());
    let value = BigRational::new_raw(raise(base.numer()), raise(base.denom()));
    if exponent.is_negative() { value.recip() } else { value }
}

fn exact_power(base: &BigRational, exponent: &BigRational) -> Expr {
    let whole = integer_power(base, &exponent.to_integer());
    let fraction = exponent.fract();
    if fraction.is_zero() {
        return whole.into();
    }
    let (Some(degree), Some(count)) = (fraction.denom().to_u32(), fraction.numer().to_i32()) else {
        return unevaluated(base.clone().into(), exponent.clone().into());
    };
    if base.is_negative() && degree == 2 {
        return Expr::from(sym::I).pow(exponent.numer().clone()) * exact_power(&-base, exponent);
    }
    let (top_outside, top) = split_root(base.numer(), degree);
    let (bottom_outside, bottom) = split_root(base.denom(), degree);
    // Parts of a fraction in lowest terms have no common factor either.
    let outside = integer_power(&BigRational::new_raw(top_outside, bottom_outside), &count.into());
    let outside = Expr::from(fraction_product(&whole, &outside));
    let root = match (top.is_one(), bottom.is_one()) {
        (true, true) => return outside,
        (true, false) => unevaluated(bottom.into(), (-fraction).into()),
        (false, false) if count < 0 && top.is_positive() => {
            unevaluated(BigRational::new_raw(bottom, top).into(), (-fraction).into())
        }
        _ => unevaluated(BigRational::new_raw(top, bottom).into(), fraction.into()),
    };
    if outside.is_one() { root } else { Expr::call(sym::Times, [outside, root]) }
}

/// Writes `n` as `outside^degree * inside`.
fn split_root(n: &BigInt, degree: u32) -> (BigInt, BigInt) {
    let (mut outside, mut inside) = (BigInt::one(), n.abs());
    for divisor in 2..=LARGEST_TRIAL_DIVISOR {
        if u64::from(divisor.ilog2()) * u64::from(degree) >= inside.bits() {
            break;
        }
        if (2..=divisor.isqrt()).any(|smaller| divisor.is_multiple_of(smaller)) {
            continue;
        }
        let prime = BigInt::from(divisor);
        // The prime alone is a quicker test than a high power of it.
        if degree <= 4 || long::div_mod(&inside, &prime).1.is_zero() {
            let count = long::remove_factor(&mut inside, &long::pow(&prime, &degree.into()));
            if count > 0 {
                outside = long::mul(&outside, &long::pow(&prime, &count.into()));
            }
        }
    }
    let root = long::root(&inside, degree);
    if long::pow(&root, &degree.into()) == inside {
        (long::mul(&outside, &root), n.signum())
    } else {
        (outside, inside * n.signum())
    }
}

/// Brings a product's square roots of positive numbers under one root, so that equal products of
/// them look the same: `Sqrt[2] Sqrt[3]` is `Sqrt[6]`, and `Sqrt[2]/2` is `1/Sqrt[2]`.
pub(super) fn merge_roots(coefficient: &mut Expr, factors: &mut Vec<Expr>) {
    let Some(outside) = coefficient.to_rational() else { return };
    let half = BigRational::new(1.into(), 2.into());
    let mut inside = BigRational::one();
    factors.retain(|factor| {
        let (base, exponent) = factor.base_and_exponent();
        match (base.to_rational(), exponent.to_rational()) {
            (Some(base), Some(exponent)) if base.is_positive() && exponent.abs() == half => {
                let base = if exponent.is_positive() { base } else { base.recip() };
                inside = fraction_product(&inside, &base);
                false
            }
            _ => true,
        }
    });
    let up = long::gcd(inside.denom(), outside.numer());
    let moved = BigRational::new_raw(up, long::gcd(inside.numer(), outside.denom()));
    let root = exact_power(&fraction_product(&inside, &integer_power(&moved, &2.into())), &half);
    let (extracted, rest) = root.coefficient_and_factors();
    *coefficient = Expr::from(fraction_product(&outside, &moved.recip())) * extracted.clone();
    factors.extend_from_slice(rest);
    factors.sort_by(|a, b| a.base_and_exponent().0.cmp(b.base_and_exponent().0));
}
