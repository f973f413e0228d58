//! Counts the cells in the closure of a positroid cell, by dimension.
//!
//! Those cells are an interval of bounded affine permutations f, and f is in it exactly when each
//! member of its Grassmann necklace is a basis of the positroid. Read f as a juggling pattern: the
//! necklace's member at time a is the set of landing times of the k balls in the air. The
//! codimension of the cell is the number of inversions of f, and each throw adds the number of balls
//! that it overtakes. So the cells are the closed walks of n throws through the bases, and a transfer
//! matrix counts them without visiting one.
//!
//! Reference: Knutson, Lam and Speyer, arXiv:1111.3660.

use crate::{Context, EdgeSet, Error, Result};
use rustc_hash::FxHashMap;

const CELLS: &str = "counting the positroid cells";

struct Throw {
    /// The basis after it.
    next: u32,
    /// The landing time, in `a..=a + n` for a throw at time a.
    landing: u32,
    inversions: u32,
}

/// The number of cells of each dimension, from 0 up, in the closure of the positroid on `0..n` with
/// these bases.
pub(super) fn cells_below(n: usize, bases: &[EdgeSet], context: &Context) -> Result<Vec<u128>> {
    let k = bases[0].len();
    let terms = k * (n - k) + 1;
    let bytes_per_basis =
        2 * terms * size_of::<u128>() + (k * (n - k) + n) * size_of::<Throw>() + 24 * n;
    context.check_memory(bases.len().saturating_mul(bytes_per_basis), CELLS)?;
    let throws = all_throws(n, bases, context)?;
    let task = context.task("Counting positroid cells", Some(bases.len() as u64));
    // For each basis, the walks that have come to it by their inversions, and the span of those.
    let (mut walks, mut next_walks) =
        (vec![0_u128; bases.len() * terms], vec![0_u128; bases.len() * terms]);
    let mut spans: Vec<Option<(usize, usize)>> = vec![None; bases.len()];
    let mut cells = vec![0_u128; terms];
    let too_many = || Error::limit("the number of cells passes the limit of 2^128");
    for (start, first) in bases.iter().enumerate() {
        walks[start * terms] = 1;
        let mut live = vec![(start, 0, 1)];
        for throws in &throws {
            let mut reached = vec![];
            for (basis, low, high) in live {
                let counts = &mut walks[basis * terms..][low..high];
                // A ball that lands in the next period must land as one did in this.
                let closes = |throw: &&Throw| {
                    (throw.landing as usize).checked_sub(n).is_none_or(|a| first.contains(a))
                };
                for throw in throws[basis].iter().filter(closes) {
                    let (next, shift) = (throw.next as usize, throw.inversions as usize);
                    let (low, high) = (low + shift, (high + shift).min(terms));
                    if low >= high {
                        continue;
                    }
                    let span = spans[next].get_or_insert_with(|| {
                        reached.push(next);
                        (low, high)
                    });
                    *span = (span.0.min(low), span.1.max(high));
                    for (sum, &count) in
                        next_walks[next * terms..][low..high].iter_mut().zip(&*counts)
                    {
                        *sum = sum.checked_add(count).ok_or_else(too_many)?;
                    }
                }
                counts.fill(0);
            }
            let with_span =
                |basis: usize| spans[basis].take().map(|(low, high)| (basis, low, high));
            live = reached.into_iter().filter_map(with_span).collect();
            std::mem::swap(&mut walks, &mut next_walks);
            context.check()?;
        }
        for (total, count) in cells.iter_mut().rev().zip(&mut walks[start * terms..][..terms]) {
            *total = total.checked_add(std::mem::take(count)).ok_or_else(too_many)?;
        }
        task.advance(1)?;
    }
    cells.truncate(cells.iter().rposition(|&count| count != 0).map_or(0, |top| top + 1));
    Ok(cells)
}

/// The throws that lead to a basis, by time and by basis.
fn all_throws(n: usize, bases: &[EdgeSet], context: &Context) -> Result<Vec<Vec<Vec<Throw>>>> {
    let numbers: FxHashMap<&EdgeSet, u32> = bases.iter().zip(0..).collect();
    let throws_from = |time: usize, basis: &EdgeSet| {
        context.check()?;
        let mut inversions = basis.len() as u32;
        if !basis.contains(time) {
            return Ok(vec![Throw { next: numbers[basis], landing: time as u32, inversions }]);
        }
        inversions -= 1;
        let (in_the_air, mut throws) = (basis.without(time), vec![]);
        for landing in time + 1..=time + n {
            let mut after = in_the_air.clone();
            if !after.insert(landing % n) {
                inversions -= 1;
            } else if let Some(&next) = numbers.get(&after) {
                throws.push(Throw { next, landing: landing as u32, inversions });
            }
        }
        Ok(throws)
    };
    (0..n).map(|time| bases.iter().map(|basis| throws_from(time, basis)).collect()).collect()
}
