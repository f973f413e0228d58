//! The determinant of a matrix whose entries are sums of signed monomials in two variables.
//!
//! It is evaluated on a grid modulo several primes and interpolated, and the Chinese remainder theorem
//! gives the integer coefficients. The primes' product is over twice the number of terms in the
//! expansion of the determinant, which bounds every coefficient, so the result is exact.

use itertools::Itertools;
use num_bigint::BigInt;
use rayon::prelude::*;

use super::polygon::Point;
use crate::{Context, Result};

/// One monomial of one entry.
pub(super) struct Entry {
    pub row: usize,
    pub column: usize,
    pub negative: bool,
    pub exponents: Point,
}

/// The coefficients `[x][y]` of `z^x w^y` in the determinant over `z^least[0] w^least[1]`, which must
/// be a polynomial of at most these degrees.
pub(super) fn coefficients(
    size: usize,
    entries: &[Entry],
    least: Point,
    degrees: [usize; 2],
    context: &Context,
) -> Result<Vec<Vec<BigInt>>> {
    context.check_memory(8 * size * size * rayon::current_num_threads(), "the Kasteleyn matrix")?;
    let row_lengths = entries.iter().counts_by(|entry| entry.row);
    let bound: BigInt = row_lengths.into_values().map(BigInt::from).product();
    let prime_count = (bound.bits() as usize + 1).div_ceil(30);
    let [width, height] = degrees.map(|degree| degree + 1);
    let task = context.task("Kasteleyn determinant", Some((prime_count * width * height) as u64));

    let mut result = vec![vec![BigInt::ZERO; height]; width];
    let mut modulus = BigInt::from(1);
    for field in primes().take(prime_count).map(Field) {
        let value = |at: usize| {
            task.advance(1)?;
            let point = [(1 + at / height) as u64, (1 + at % height) as u64];
            let determinant = field.determinant(field.evaluate(size, entries, point), context)?;
            Ok(field.product(determinant, field.monomial(point, least.map(|power| -power))))
        };
        let values: Vec<u64> =
            (0..width * height).into_par_iter().map(value).collect::<Result<_>>()?;
        let in_w = values.chunks(height).map(|line| field.interpolate(line.to_vec())).collect_vec();
        let reduce = |number: &BigInt| u64::try_from(number % field.0).unwrap_or(0);
        let step = field.inverse(reduce(&modulus));
        for y in 0..height {
            let in_z = field.interpolate(in_w.iter().map(|line| line[y]).collect());
            for (line, residue) in result.iter_mut().zip(in_z) {
                let correction = field.product(field.difference(residue, reduce(&line[y])), step);
                line[y] += &modulus * correction;
            }
        }
        modulus *= field.0;
    }
    for coefficient in result.iter_mut().flatten().filter(|value| &**value * 2 > modulus) {
        *coefficient -= &modulus;
    }
    Ok(result)
}

/// The primes between 2^30 and 2^31, whose products fit in 64 bits.
fn primes() -> impl Iterator<Item = u64> {
    let is_prime = |n: &u64| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    (1 << 30..1 << 31).rev().filter(is_prime)
}

/// Arithmetic modulo a prime.
#[derive(Clone, Copy)]
struct Field(u64);

impl Field {
    fn product(self, a: u64, b: u64) -> u64 {
        a * b % self.0
    }

    fn difference(self, a: u64, b: u64) -> u64 {
        if a < b { a + self.0 - b } else { a - b }
    }

    fn power(self, mut base: u64, exponent: i64) -> u64 {
        let (mut exponent, mut result) = (exponent.rem_euclid(self.0 as i64 - 1), 1);
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = self.product(result, base);
            }
            (base, exponent) = (self.product(base, base), exponent / 2);
        }
        result
    }

    fn inverse(self, value: u64) -> u64 {
        self.power(value, -1)
    }

    fn monomial(self, point: [u64; 2], exponents: Point) -> u64 {
        self.product(self.power(point[0], exponents[0]), self.power(point[1], exponents[1]))
    }

    fn evaluate(self, size: usize, entries: &[Entry], point: [u64; 2]) -> Vec<Vec<u64>> {
        let mut rows = vec![vec![0; size]; size];
        for entry in entries {
            let value = self.monomial(point, entry.exponents);
            let cell = &mut rows[entry.row][entry.column];
            *cell = self.difference(*cell, if entry.negative { value } else { self.0 - value });
        }
        rows
    }

    fn determinant(self, mut rows: Vec<Vec<u64>>, context: &Context) -> Result<u64> {
        let mut result = 1;
        for column in (0..rows.len()).rev() {
            context.check()?;
            let Some(at) = rows.iter().rposition(|row| row[column] != 0) else { return Ok(0) };
            let pivot = rows.swap_remove(at);
            result = self.product(result, pivot[column]);
            if at != column {
                result = self.difference(0, result);
            }
            let inverse = self.inverse(pivot[column]);
            let support = (0..column).filter(|&other| pivot[other] != 0).collect_vec();
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                let factor = self.product(row[column], inverse);
                for &other in &support {
                    row[other] = self.difference(row[other], self.product(factor, pivot[other]));
                }
            }
        }
        Ok(result)
    }

    /// The coefficients of the polynomial with these values at 1, 2, ..., by divided differences.
    fn interpolate(self, mut values: Vec<u64>) -> Vec<u64> {
        let count = values.len();
        for order in 1..count {
            let inverse = self.inverse(order as u64);
            for at in (order..count).rev() {
                values[at] = self.product(self.difference(values[at], values[at - 1]), inverse);
            }
        }
        for node in (1..count).rev() {
            for at in node..count {
                values[at - 1] =
                    self.difference(values[at - 1], self.product(node as u64, values[at]));
            }
        }
        values
    }
}
