//! Polynomials in the minors, and products of their powers.

use num_rational::Rational64;

use super::measurement::{Columns, minor};
use kasteleyn_algebra::rings::Fp;

/// A polynomial in the minors with coprime integer coefficients, of which the first is positive.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MinorPolynomial {
    terms: Vec<(Vec<Vec<usize>>, i64)>,
}

impl MinorPolynomial {
    pub(super) fn new(mut terms: Vec<(Vec<Vec<usize>>, i64)>) -> Self {
        terms.sort_unstable();
        let sign = terms.first().map_or(1, |(_, coefficient)| coefficient.signum());
        terms.iter_mut().for_each(|(_, coefficient)| *coefficient *= sign);
        Self { terms }
    }

    pub(super) fn minor(columns: Vec<usize>) -> Self {
        Self { terms: vec![(vec![columns], 1)] }
    }

    /// Each term's coefficient and minors. A minor lists its columns, from 0, in increasing order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (i64, &[Vec<usize>])> {
        self.terms.iter().map(|(minors, coefficient)| (*coefficient, &minors[..]))
    }

    /// The number of minors in each term.
    pub fn degree(&self) -> usize {
        self.terms.first().map_or(0, |(minors, _)| minors.len())
    }

    fn value(&self, columns: &Columns) -> Fp {
        self.terms().fold(Fp::ZERO, |sum, (coefficient, minors)| {
            sum + minors.iter().fold(Fp::from(coefficient), |p, chosen| p * minor(columns, chosen))
        })
    }
}

/// A number times powers of different irreducible polynomials in the minors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MinorProduct {
    pub(super) constant: Rational64,
    pub(super) factors: Vec<(MinorPolynomial, i32)>,
}

impl MinorProduct {
    /// The number in front, as a numerator and a positive denominator in lowest terms.
    pub fn constant(&self) -> (i64, i64) {
        self.constant.into()
    }

    /// The factors with their exponents, sorted.
    pub fn factors(&self) -> &[(MinorPolynomial, i32)] {
        &self.factors
    }

    /// The value, unless the matrix is on a pole.
    pub(super) fn value(&self, columns: &Columns) -> Option<Fp> {
        let (above, below) = self.constant();
        let constant = Fp::from(above) * Fp::from(below).inverse()?;
        self.factors.iter().try_fold(constant, |product, (factor, exponent)| {
            let power = factor.value(columns).pow(u64::from(exponent.unsigned_abs()));
            Some(product * if *exponent < 0 { power.inverse()? } else { power })
        })
    }

    /// The products b and c such that this is b² / c, and c is a polynomial without square factors.
    pub(super) fn split_square(self) -> [Self; 2] {
        let (above, below) = self.constant();
        let mut inside = above * below;
        let root =
            (1..=inside.abs().isqrt()).rfind(|root| inside % (root * root) == 0).unwrap_or(1);
        inside /= root * root;
        let outside = Rational64::new(above.abs(), root);
        let part = |constant, exponent: fn(i32) -> i32| {
            let factors = self.factors.iter().map(|(factor, e)| (factor.clone(), exponent(*e)));
            Self { constant, factors: factors.filter(|(_, e)| *e != 0).collect() }
        };
        [part(outside, |e| (e + 1).div_euclid(2)), part(inside.into(), |e| e.rem_euclid(2))]
    }
}
