//! Polytopes given by a list of points.

use crate::{Context, Error, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;
use rustc_hash::FxHashMap;
use std::hash::Hash;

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
    let mut basis: Vec<(usize, Vec<BigInt>)> = vec![];
    for point in points {
        let mut vector: Vec<BigInt> = point.iter().zip(origin).map(|(x, o)| x - o).collect();
        for (pivot, row) in &basis {
            if vector[*pivot].is_zero() {
                continue;
            }
            context.check()?;
            let factor = vector[*pivot].clone();
            for (entry, above) in vector.iter_mut().zip(row) {
                *entry = &*entry * &row[*pivot] - &factor * above;
            }
        }
        if let Some(pivot) = vector.iter().position(|entry| !entry.is_zero()) {
            let content = vector.iter().fold(BigInt::ZERO, |gcd, entry| gcd.gcd(entry));
            basis.push((pivot, vector.into_iter().map(|entry| entry / &content).collect()));
        }
    }
    Ok(Some(basis.len()))
}
