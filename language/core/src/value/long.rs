//! Arithmetic on integers and fractions of any length, in steps short enough to be interrupted.
//!
//! One operation of `num_bigint` on a million digits takes from a second to many minutes. These
//! hand it pieces, with a [`checkpoint`] before each.
//!
//! Reference: R. Brent and P. Zimmermann, *Modern Computer Arithmetic*, chapter 1.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::interrupt::checkpoint;

/// Numbers up to this long are multiplied or divided in one step. Tests reach the splitting sooner.
const STEP_BITS: u64 = if cfg!(test) { 1 << 10 } else { 1 << 21 };
/// Work with an operand this short takes about as long as reading the other.
const SHORT_BITS: u64 = if cfg!(test) { 1 << 7 } else { 1 << 12 };

#[inline]
fn before_step(bits: u64) {
    if bits > SHORT_BITS {
        checkpoint();
    }
}

/// The high and the low bits of a number that is not negative.
fn split(n: &BigInt, at: u64) -> (BigInt, BigInt) {
    let high = n >> at;
    let low = n - (&high << at);
    (high, low)
}

pub fn scaled(a: &BigInt, factor: i64) -> BigInt {
    before_step(a.bits());
    a * factor
}

pub fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    let (short, long) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
    before_step(long.bits());
    if long.bits() <= STEP_BITS || short.bits() <= SHORT_BITS {
        return a * b;
    }
    let half = long.bits() / 2;
    let (a1, a0) = split(long, half);
    if short.bits() <= half {
        return (mul(&a1, short) << half) + mul(&a0, short);
    }
    // Karatsuba's three products.
    let (b1, b0) = split(short, half);
    let (high, low) = (mul(&a1, &b1), mul(&a0, &b0));
    let middle = mul(&(a1 + a0), &(b1 + b0)) - &high - &low;
    (((high << half) + middle) << half) + low
}

pub fn pow(base: &BigInt, exponent: &BigUint) -> BigInt {
    // A power of two is a shift.
    let zeros = base.trailing_zeros().unwrap_or(0);
    let shift = (exponent * zeros).to_u64();
    let odd = if shift.is_some() { base >> zeros } else { base.clone() };
    let power = (0..exponent.bits()).rev().fold(BigInt::one(), |power, bit| {
        let square = mul(&power, &power);
        if exponent.bit(bit) { mul(&square, &odd) } else { square }
    });
    power << shift.unwrap_or(0)
}

/// The quotient rounded down, and the remainder. The divisor must not be zero.
pub fn div_mod(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    before_step(a.bits());
    let length = a.bits().saturating_sub(b.bits());
    if a.bits() <= STEP_BITS || b.bits().min(length) <= SHORT_BITS {
        return a.div_mod_floor(b);
    }
    if b.is_negative() {
        let (quotient, remainder) = div_mod(&-a, &-b);
        return (quotient, -remainder);
    }
    // A short quotient is all but settled by the high bits.
    if let Some(unread @ 1..) = b.bits().checked_sub(length + 64) {
        let guess = div_mod(&(a >> unread), &(b >> unread)).0;
        let (correction, remainder) = (a - mul(&guess, b)).div_mod_floor(b);
        return (guess + correction, remainder);
    }
    let half = length / 2;
    let (high, low) = split(a, half);
    let (upper, carried) = div_mod(&high, b);
    let (lower, remainder) = div_mod(&((carried << half) + low), b);
    ((upper << half) + lower, remainder)
}

pub fn div(a: &BigInt, b: &BigInt) -> BigInt {
    if b.is_one() { a.clone() } else { div_mod(a, b).0 }
}

/// By Lehmer's method: many steps of Euclid's algorithm are read off the leading bits at once.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_one() || b.is_one() {
        return BigInt::one();
    }
    if let Some((a, b)) = a.magnitude().to_u64().zip(b.magnitude().to_u64()) {
        return a.gcd(&b).into();
    }
    let (mut a, mut b) = (a.abs(), b.abs());
    if a < b {
        std::mem::swap(&mut a, &mut b);
    }
    while !b.is_zero() {
        before_step(a.bits());
        let unread = a.bits().saturating_sub(LEADING_BITS);
        let [x, y] = [&a, &b].map(|n| (n >> unread).to_i128().unwrap_or(0));
        if unread == 0 {
            return x.gcd(&y).into();
        }
        (a, b) = match certain_steps(x, y) {
            [_, [0, _]] => (b.clone(), div_mod(&a, &b).1),
            [[p, q], [r, s]] => (&a * p + &b * q, &a * r + &b * s),
        };
    }
    a
}

const LEADING_BITS: u64 = 120;

/// The product of the steps that all numbers with these leading bits have in common.
fn certain_steps(mut x: i128, mut y: i128) -> [[i64; 2]; 2] {
    let [[mut p, mut q], [mut r, mut s]] = [[1_i128, 0], [0, 1]];
    while y + r > 0 && y + s > 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) || quotient.saturating_mul(s.abs()) >= 1 << 61 {
            break;
        }
        (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
        (x, y) = (y, x - quotient * y);
    }
    [[p, q], [r, s]].map(|row| row.map(|entry| entry as i64))
}

pub fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_zero() { BigInt::ZERO } else { mul(&div(a, &gcd(a, b)), b).abs() }
}

/// The root of a number that is not negative, rounded down, by Newton's method from above.
pub(super) fn root(n: &BigInt, degree: u32) -> BigInt {
    let length = n.bits().div_ceil(degree.into());
    if n.bits() <= SHORT_BITS || length == 1 {
        return if length == 1 { BigInt::one() } else { n.nth_root(degree) };
    }
    let mut above: BigInt = if length <= 40 {
        let unread = n.bits() - 64;
        let logarithm = (n >> unread).to_f64().unwrap_or(1.0).log2() + unread as f64;
        (((logarithm / f64::from(degree)).exp2() * (1.0 + 1e-9)) as u64 + 1).into()
    } else {
        (root(&(n >> (length / 2 * u64::from(degree))), degree) + 1) << (length / 2)
    };
    loop {
        let next = (div(n, &pow(&above, &(degree - 1).into())) + &above * (degree - 1)) / degree;
        if next >= above {
            return above;
        }
        above = next;
    }
}

/// Divides a non-zero `n` by `factor` as often as it goes, and says how often.
pub(super) fn remove_factor(n: &mut BigInt, factor: &BigInt) -> u64 {
    let (quotient, remainder) = div_mod(n, factor);
    if !remainder.is_zero() {
        return 0;
    }
    if let Some(zeros) = factor.trailing_zeros().filter(|zeros| zeros + 1 == factor.bits()) {
        let count = n.trailing_zeros().unwrap_or(0) / zeros;
        *n >>= count * zeros;
        return count;
    }
    *n = quotient;
    let pairs = remove_factor(n, &mul(factor, factor));
    let (quotient, remainder) = div_mod(n, factor);
    if remainder.is_zero() {
        *n = quotient;
    }
    1 + 2 * pairs + u64::from(remainder.is_zero())
}

pub fn decimal(n: &BigInt) -> String {
    before_step(n.bits());
    if n.bits() <= STEP_BITS / 2 {
        return n.to_string();
    }
    let digits = n.bits() * 3 / 20;
    let (high, low) = div_mod(&n.abs(), &pow(&10.into(), &digits.into()));
    let (sign, low) = (if n.is_negative() { "-" } else { "" }, decimal(&low));
    [sign, &decimal(&high), &"0".repeat(digits as usize - low.len()), &low].concat()
}

pub fn fraction_sum(a: &BigRational, b: &BigRational) -> BigRational {
    let shared = gcd(a.denom(), b.denom());
    let [own_a, own_b] = [a, b].map(|q| div(q.denom(), &shared));
    let above = mul(a.numer(), &own_b) + mul(b.numer(), &own_a);
    if above.is_zero() {
        return BigRational::zero();
    }
    let common = gcd(&above, &shared);
    BigRational::new_raw(div(&above, &common), mul(&own_a, &div(b.denom(), &common)))
}

pub fn fraction_product(a: &BigRational, b: &BigRational) -> BigRational {
    let (first, second) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
    BigRational::new_raw(
        mul(&div(a.numer(), &first), &div(b.numer(), &second)),
        mul(&div(a.denom(), &second), &div(b.denom(), &first)),
    )
}

#[cfg(test)]
mod tests {
    use kasteleyn_base::{Context, ErrorKind, Rng};

    use super::*;
    use crate::interrupt::watching;

    /// Of any sign and length, and often with long runs of zeros or ones.
    fn number(random: &mut Rng) -> BigInt {
        let words = 1 + random.next_u64() % (1 << (random.next_u64() % 8));
        let sparse = random.next_u64().is_multiple_of(3);
        let n = (0..words).fold(BigInt::one(), |n, _| {
            let word = random.next_u64();
            (n << 64) + if sparse { (word & 1).wrapping_neg() } else { word }
        }) >> (random.next_u64() % 64);
        if random.next_u64() & 1 == 0 { n } else { -n }
    }

    #[test]
    fn every_operation_agrees_with_the_plain_one() {
        let mut random = Rng::new(1);
        for round in 0..300_u32 {
            let [a, b, c] = [0; 3].map(|_| number(&mut random));
            assert_eq!(mul(&a, &b), &a * &b);
            assert_eq!(div_mod(&a, &b), a.div_mod_floor(&b));
            assert_eq!(div_mod(&(&a * &b), &b), (a.clone(), BigInt::ZERO));
            assert_eq!(pow(&a, &(round % 4).into()), a.pow(round % 4));
            assert_eq!(decimal(&a), a.to_string());
            let divisor = a.gcd(&b);
            assert_eq!(gcd(&(&a * &c), &(&b * &c)), &divisor * c.abs());
            assert_eq!(lcm(&a, &b), (&a / divisor * &b).abs());

            let (n, degree) = (a.abs(), [2, 3, 7, 100, 3000][round as usize % 5]);
            let r = root(&n, degree);
            assert!(r.pow(degree) <= n && n < (r + 1_u8).pow(degree));
            assert_eq!([0, 1].map(|less| root(&(&n * &n - less), 2)), [n.clone(), &n - 1]);

            let factor = BigInt::from([4, 6, 9][round as usize % 3]);
            let rest = &n * &factor + 1;
            let mut multiple = &rest * factor.pow(round);
            assert_eq!((remove_factor(&mut multiple, &factor), multiple), (round.into(), rest));
        }
    }

    #[test]
    fn fractions_stay_in_lowest_terms() {
        let mut random = Rng::new(2);
        for _ in 0..200 {
            let [a, b, c, d] = [0; 4].map(|_| number(&mut random) % (BigInt::one() << 700) + 1);
            let (x, y) = (BigRational::new(a, &b * &d), BigRational::new(c * &b, d * 6));
            for y in [y, -&x, x.recip(), BigRational::zero()] {
                assert_eq!(fraction_sum(&x, &y).into_raw(), (&x + &y).into_raw());
                assert_eq!(fraction_product(&x, &y).into_raw(), (&x * &y).into_raw());
            }
        }
    }

    #[test]
    fn every_operation_can_be_interrupted_but_only_where_it_is_watched() {
        let (a, b, context) = (BigInt::from(3).pow(2000), BigInt::from(5).pow(500), Context::new());
        context.cancel();
        let operations: [&dyn Fn(); 6] = [
            &|| drop(mul(&a, &b)),
            &|| drop(pow(&b, &9_u8.into())),
            &|| drop(div(&a, &b)),
            &|| drop(gcd(&a, &b)),
            &|| drop(root(&a, 3)),
            &|| drop(decimal(&a)),
        ];
        for operation in operations {
            assert_eq!(watching(&context, operation).unwrap_err().kind(), ErrorKind::Cancelled);
            operation();
        }
    }
}
