//! Finite sets of integer points.

use std::hash::Hash;

use kasteleyn_base::{Context, Error, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::{isolate_pivot, subtract};
use crate::matrix::Matrix;
use crate::rings::Integers;

/// The largest coordinate of [`intrinsic_coordinates`], so that areas are exact even as floats.
const LARGEST: u64 = 1 << 24;

/// For each distinct point, in order of first appearance: that first position, and its multiplicity.
pub fn distinct_points<T: Eq + Hash>(points: &[T]) -> Vec<(usize, usize)> {
    let (mut tally, mut known) = (vec![], FxHashMap::default());
    for (position, point) in points.iter().enumerate() {
        let entry = *known.entry(point).or_insert(tally.len());
        if entry == tally.len() {
            tally.push((position, 0));
        }
        tally[entry].1 += 1;
    }
    tally
}

/// The exact dimension of the convex hull of integer points; `None` if there are no points.
pub fn affine_dimension(points: &[Vec<BigInt>], context: &Context) -> Result<Option<usize>> {
    let Some(origin) = points.first() else { return Ok(None) };
    if points.iter().any(|point| point.len() != origin.len()) {
        return Err(Error::invalid("the points do not all have the same number of coordinates"));
    }
    let difference = |point: usize, axis: usize| &points[point][axis] - &origin[axis];
    Matrix::from_fn(points.len(), origin.len(), difference).rank(&Integers, context).map(Some)
}

/// The points in the lattice of their own affine span, if that has at most `most` dimensions and no
/// coordinate passes 2^24. Points that fill their space keep their coordinates; others get a basis
/// that makes them compact.
pub fn intrinsic_coordinates(points: &[Vec<i64>], most: usize) -> Option<Vec<Vec<i64>>> {
    let (origin, is_small) = (points.first()?, |c: &i64| c.unsigned_abs() <= LARGEST);
    if !points.iter().all(|point| point.len() == origin.len() && point.iter().all(is_small)) {
        return None;
    }
    let difference = |axis: usize, point: usize| (points[point][axis] - origin[axis]).into();
    let mut rows = Matrix::from_fn(origin.len(), points.len(), difference).into_rows();
    // Only `most` columns take any work, so it need not be interrupted.
    let (mut rank, context) = (0, Context::new());
    for column in 0..points.len() {
        rank += usize::from(isolate_pivot(&mut rows[rank..], column, &context).ok()?);
        if rank > most {
            return None;
        }
    }
    if rank == origin.len() {
        return Some(points.to_vec());
    }
    rows.truncate(rank);
    compact(&mut rows);
    let small = |entry: &BigInt| i64::try_from(entry).ok().filter(is_small);
    (0..points.len()).map(|point| rows.iter().map(|row| small(&row[point])).collect()).collect()
}

/// Lowers the variance of each coordinate by multiples of the others, and puts the widest first.
fn compact(rows: &mut [Vec<BigInt>]) {
    let covariance = |a: &[BigInt], b: &[BigInt]| {
        let products: BigInt = a.iter().zip(b).map(|(x, y)| x * y).sum();
        products * a.len() - a.iter().sum::<BigInt>() * b.iter().sum::<BigInt>()
    };
    let pairs = itertools::iproduct!(0..rows.len(), 0..rows.len()).filter(|(i, j)| i != j);
    let excess = |rows: &[Vec<BigInt>], (i, j): (usize, usize)| {
        let (twice, own) = (covariance(&rows[i], &rows[j]) * 2_u8, covariance(&rows[j], &rows[j]));
        (twice.abs() > own).then(|| (i, j, (twice + &own).div_floor(&(own * 2_u8))))
    };
    while let Some((row, other, times)) = pairs.clone().find_map(|pair| excess(rows, pair)) {
        subtract(rows, row, other, &times);
    }
    rows.sort_by_cached_key(|row| -covariance(row, row));
}
