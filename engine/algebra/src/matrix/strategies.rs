//! How the rings of numbers and of series eliminate.

use kasteleyn_base::{Error, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::One;

use super::elimination::{Elimination, Goal, Pivots, Poll, gauss};
use crate::rings::{Field, Integers, Modulus, PrimeField, Rationals, Reals, Ring};
use crate::univariate::Series;

impl<M: Modulus> Elimination for PrimeField<M> {}

impl Elimination for Integers {
    const FRACTION_FREE: bool = true;
}

/// By way of the integers, which spares a greatest common divisor at every step.
impl Elimination for Rationals {
    fn eliminate(
        &self,
        rows: &mut [Vec<BigRational>],
        columns: usize,
        goal: Goal,
        poll: Poll<Error>,
    ) -> Result<Pivots<BigRational>> {
        let (mut integers, mut scale) = (Vec::<Vec<BigInt>>::new(), BigInt::one());
        for row in &*rows {
            let fractions = row.iter().filter(|entry| !entry.is_integer());
            let multiple = fractions.fold(BigInt::one(), |lcm, entry| lcm.lcm(entry.denom()));
            integers.push(row.iter().map(|x| x.numer() * (&multiple / x.denom())).collect());
            scale *= multiple;
        }
        let found = Integers.eliminate(&mut integers, columns, goal, poll)?;
        if let (Goal::Reduced, Some(&first)) = (goal, found.columns.first()) {
            let pivot = integers[0][first].clone();
            for (entry, multiple) in rows.iter_mut().flatten().zip(integers.into_iter().flatten()) {
                poll(0)?;
                *entry = BigRational::new(multiple, pivot.clone());
            }
        }
        Ok(Pivots {
            columns: found.columns,
            determinant: BigRational::new(found.determinant, scale),
        })
    }
}

/// On the largest pivots, which keeps rounding errors small.
impl Elimination for Reals {
    fn pivot(&self, rows: &mut [Vec<f64>], column: usize) -> Result<Option<usize>> {
        let size = |row: usize| rows[row][column].abs();
        let largest = (0..rows.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
        let found = largest.filter(|&row| size(row) > self.negligible);
        if found.is_none() {
            rows.iter_mut().for_each(|row| row[column] = 0.0);
        }
        Ok(found)
    }

    fn eliminate(
        &self,
        rows: &mut [Vec<f64>],
        columns: usize,
        goal: Goal,
        poll: Poll<Error>,
    ) -> Result<Pivots<f64>> {
        let entries = rows.iter().flat_map(|row| &row[..columns]);
        let largest = entries.fold(0.0, |most: f64, x| most.max(x.abs()));
        gauss(&Self { negligible: self.tolerance * largest, ..*self }, rows, columns, goal, poll)
    }
}

/// On series that do not vanish at 0. Dividing by any other would lose terms, and is refused.
impl<F: Field> Elimination for Series<F> {
    fn pivot(
        &self,
        rows: &mut [Vec<Self::Element>],
        column: usize,
    ) -> Result<Option<usize>, F::Error> {
        let is_unit = |entry: &Self::Element| entry.first().is_some_and(|c| !self.field.is_zero(c));
        let found = rows.iter().position(|row| is_unit(&row[column]));
        if found.is_none() && rows.iter().any(|row| !self.is_zero(&row[column])) {
            return Err(Error::no_answer("a matrix of series is singular at 0").into());
        }
        Ok(found)
    }
}
