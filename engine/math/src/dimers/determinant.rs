//! The determinant of a matrix whose entries are sums of signed monomials in two variables.
//!
//! It is evaluated on a grid modulo several primes and interpolated, and the Chinese remainder theorem
//! gives the integer coefficients. The primes' product is over twice the number of terms in the
//! expansion of the determinant, which bounds every coefficient, so the result is exact.

use itertools::Itertools;
use kasteleyn_algebra::matrix::Matrix;
use kasteleyn_algebra::rings::{ChineseRemainders, PrimeField, Residue, Ring, SmallPrime};
use kasteleyn_algebra::univariate::Univariate;
use num_bigint::BigInt;
use rayon::prelude::*;

use crate::{Context, Result};
use kasteleyn_algebra::lattice::plane::Point;

type Field = PrimeField<SmallPrime>;
type Value = Residue<SmallPrime>;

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

    let mut remainders = ChineseRemainders::new(width * height);
    for field in (1 << 30..1 << 31).rev().filter_map(Field::modulo).take(prime_count) {
        let value = |at: usize| {
            task.advance(1)?;
            let point = [1 + at / height, 1 + at % height].map(|x| field.residue(x as u64));
            let determinant = evaluate(field, size, entries, point).determinant(&field, context)?;
            Ok(field.product(determinant, monomial(field, point, least.map(|power| -power))))
        };
        let values: Vec<Value> =
            (0..width * height).into_par_iter().map(value).collect::<Result<_>>()?;
        let ring = Univariate { field, context };
        let in_w: Vec<_> =
            values.chunks(height).map(|line| ring.interpolate(line.to_vec())).try_collect()?;
        let in_z = |y: usize| ring.interpolate(in_w.iter().map(|line| line[y]).collect());
        let by_power_of_w: Vec<_> = (0..height).map(in_z).try_collect()?;
        remainders.add(field, &by_power_of_w.concat());
    }
    let integers = remainders.nearest();
    Ok(Matrix::from_fn(width, height, |x, y| integers[y * width + x].clone()).into_rows())
}

fn monomial(field: Field, point: [Value; 2], exponents: Point) -> Value {
    let order = field.prime() as i64 - 1;
    let [z, w] = [0, 1].map(|i| field.power(point[i], exponents[i].rem_euclid(order) as u64));
    field.product(z, w)
}

/// The matrix at a point, with its rows and columns reversed: where nodes are numbered outwards from
/// one of them, elimination from the far end fills in fewer entries.
fn evaluate(field: Field, size: usize, entries: &[Entry], point: [Value; 2]) -> Matrix<Value> {
    let mut matrix = Matrix::from_fn(size, size, |_, _| Value::ZERO);
    for entry in entries {
        let value = monomial(field, point, entry.exponents);
        let cell = &mut matrix[size - 1 - entry.row][size - 1 - entry.column];
        *cell = field.sum(*cell, if entry.negative { field.neg(&value) } else { value });
    }
    matrix
}
