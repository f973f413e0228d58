//! Arithmetic modulo the prime p = 2^61 - 1.
//!
//! A non-zero polynomial of degree d over this field vanishes at a uniformly random point with
//! probability at most d / p (the Schwartz-Zippel lemma), so the rank of a matrix of polynomials is
//! found by evaluating it once.

use kasteleyn_base::Rng;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// The modulus.
pub const PRIME: u64 = (1 << 61) - 1;

/// A residue modulo [`PRIME`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fp(u64);

impl Fp {
    /// The residue of 0.
    pub const ZERO: Self = Self(0);
    /// The residue of 1.
    pub const ONE: Self = Self(1);

    /// The residue of `value`.
    #[inline]
    pub fn new(value: u64) -> Self {
        Self::reduce_once((value & PRIME) + (value >> 61))
    }

    /// A random non-zero residue.
    #[inline]
    pub fn random(rng: &mut Rng) -> Self {
        Self(1 + rng.next_u64() % (PRIME - 1))
    }

    /// The residue of any 128-bit number, such as a sum of up to 64 [`wide_mul`](Self::wide_mul)s.
    #[inline]
    pub fn from_wide(value: u128) -> Self {
        Self::new((value as u64 & PRIME) + ((value >> 61) as u64 & PRIME) + (value >> 122) as u64)
    }

    #[inline]
    fn reduce_once(value: u64) -> Self {
        Self(value.min(value.wrapping_sub(PRIME)))
    }

    /// The representative in `0..PRIME`.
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

    /// The power.
    pub fn pow(self, mut exponent: u64) -> Self {
        let (mut result, mut square) = (Self::ONE, self);
        while exponent != 0 {
            if exponent & 1 == 1 {
                result *= square;
            }
            square *= square;
            exponent >>= 1;
        }
        result
    }

    /// The reciprocal, which zero lacks.
    pub fn inverse(self) -> Option<Self> {
        (!self.is_zero()).then(|| self.pow(PRIME - 2))
    }
}

impl From<i64> for Fp {
    #[inline]
    fn from(value: i64) -> Self {
        let magnitude = Self::new(value.unsigned_abs());
        if value < 0 { -magnitude } else { magnitude }
    }
}

impl Add for Fp {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::reduce_once(self.0 + other.0)
    }
}

impl Sub for Fp {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::reduce_once(self.0 + PRIME - other.0)
    }
}

impl Neg for Fp {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl Mul for Fp {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = self.wide_mul(other);
        Self::reduce_once((product as u64 & PRIME) + (product >> 61) as u64)
    }
}

impl AddAssign for Fp {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Fp {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl MulAssign for Fp {
    #[inline]
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}

/// Brings the first `columns` columns to reduced row echelon form, and returns the pivot columns.
pub fn row_reduce(rows: &mut [Vec<Fp>], columns: usize) -> Vec<usize> {
    let Ok(pivots) = row_reduce_polling::<std::convert::Infallible>(rows, columns, &|| Ok(()));
    pivots
}

/// [`row_reduce`], calling `poll` before each column.
pub fn row_reduce_polling<E>(
    rows: &mut [Vec<Fp>],
    columns: usize,
    poll: &dyn Fn() -> Result<(), E>,
) -> Result<Vec<usize>, E> {
    let mut pivots = vec![];
    for column in 0..columns {
        poll()?;
        let rank = pivots.len();
        let found = (rank..rows.len()).find_map(|i| Some((i, rows[i][column].inverse()?)));
        let Some((pivot, scale)) = found else { continue };
        rows.swap(rank, pivot);
        let mut unit = std::mem::take(&mut rows[rank]);
        unit[column..].iter_mut().for_each(|entry| *entry *= scale);
        for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|x| !x.is_zero())) {
            let factor = row[column];
            for (entry, &above) in row[column..].iter_mut().zip(&unit[column..]) {
                *entry -= factor * above;
            }
        }
        rows[rank] = unit;
        pivots.push(column);
    }
    Ok(pivots)
}

/// The rank of a matrix given by its rows.
pub fn rank(mut rows: Vec<Vec<Fp>>) -> usize {
    let columns = rows.first().map_or(0, Vec::len);
    row_reduce(&mut rows, columns).len()
}

/// The inverse of a square matrix, unless it is singular.
pub fn invert(mut rows: Vec<Vec<Fp>>) -> Option<Vec<Vec<Fp>>> {
    let size = rows.len();
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|j| if i == j { Fp::ONE } else { Fp::ZERO }));
    }
    let regular = row_reduce(&mut rows, size).len() == size;
    regular.then(|| rows.into_iter().map(|mut row| row.split_off(size)).collect())
}

/// The determinant of a square matrix.
pub fn determinant(mut rows: Vec<Vec<Fp>>) -> Fp {
    let mut product = Fp::ONE;
    for column in 0..rows.len() {
        let found = (column..rows.len()).find_map(|i| Some((i, rows[i][column].inverse()?)));
        let Some((pivot, scale)) = found else { return Fp::ZERO };
        rows.swap(column, pivot);
        let top = std::mem::take(&mut rows[column]);
        product *= if pivot == column { top[column] } else { -top[column] };
        for row in rows[column + 1..].iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column] * scale;
            for (entry, &above) in row[column..].iter_mut().zip(&top[column..]) {
                *entry -= factor * above;
            }
        }
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_wide_arithmetic() {
        let mut rng = Rng::new(2);
        let mut samples = vec![Fp::ZERO, Fp::ONE, -Fp::ONE, Fp::new(u64::MAX)];
        samples.extend((0..20).map(|_| Fp::random(&mut rng)));
        let reduce = |x: u128| Fp((x % u128::from(PRIME)) as u64);
        for &a in &samples {
            for &b in &samples {
                assert_eq!(a * b, reduce(a.wide_mul(b)));
                assert_eq!(a + b, reduce(u128::from(a.0 + b.0)));
                assert_eq!(a - b + b, a);
                assert_eq!(Fp::from_wide(!a.wide_mul(b)), reduce(!a.wide_mul(b)));
            }
        }
    }

    #[test]
    fn eliminates() {
        let matrix = |rows: [[i64; 3]; 3]| rows.map(|row| row.map(Fp::from).to_vec()).to_vec();
        let regular = matrix([[0, 2, 1], [1, 0, 0], [3, 1, 4]]);
        assert_eq!(determinant(regular.clone()), Fp::from(-7));
        assert_eq!(invert(invert(regular.clone()).unwrap()), Some(regular));
        let singular = matrix([[1, 2, 3], [4, 5, 6], [7, 8, 9]]);
        assert_eq!((rank(singular.clone()), invert(singular)), (2, None));
    }
}
