//! The BCFW recursion for tree amplitudes, on permutations.
//!
//! The amplitude is the sum over ways of joining two smaller ones by one leg, the left with legs
//! 2, ..., j and the right with legs j + 1, ..., n, 1, and bridging legs 1 and 2. The bridge has its
//! white node on leg 1. A three-point factor counts only if its colour is not that of the bridge's
//! node beside it.
//!
//! Reference: Arkani-Hamed et al., arXiv:1212.5605, sections 2.6 and 3.

use std::collections::BTreeMap;

use kasteleyn_algebra::rings::binomial;

use super::DecoratedPermutation;
use crate::{Context, Error, Result};

/// The ordinary permutations, from 0, of an amplitude's terms. None has a fixed point.
type Terms = Vec<Vec<usize>>;

/// The cells of the BCFW terms of the tree amplitude with n legs, k of negative helicity, sorted.
/// There are none where the amplitude vanishes.
pub fn bcfw_permutations(
    k: usize,
    n: usize,
    context: &Context,
) -> Result<Vec<DecoratedPermutation>> {
    super::check_grassmannian(k, n)?;
    if n < 3 {
        return Err(Error::invalid(format!("a tree amplitude has at least 3 legs, not {n}")));
    }
    if n > 3 && !(2..=n - 2).contains(&k) {
        return Ok(vec![]);
    }
    let count = binomial(n - 3, k.saturating_sub(1)) * binomial(n - 3, k.saturating_sub(2))
        / (n - 3).max(1) as f64;
    context.check_memory((count * (1000 * n) as f64) as usize, "the BCFW terms")?;

    let mut known = BTreeMap::from([((1, 3), vec![vec![1, 2, 0]]), ((2, 3), vec![vec![2, 0, 1]])]);
    for legs in 4..=n {
        for rank in (k + legs).saturating_sub(n).max(2)..=k.min(legs - 2) {
            known.insert((rank, legs), recursion(rank, legs, &known, context)?);
        }
    }
    let mut terms = known.remove(&(k, n)).unwrap_or_default();
    for term in &mut terms {
        term.iter_mut()
            .enumerate()
            .for_each(|(a, image)| *image += if *image < a { n + 1 } else { 1 });
    }
    terms.sort_unstable();
    terms.into_iter().map(DecoratedPermutation::new).collect()
}

fn recursion(
    k: usize,
    n: usize,
    known: &BTreeMap<(usize, usize), Terms>,
    context: &Context,
) -> Result<Terms> {
    let mut terms = vec![];
    for (left_k, left_n) in itertools::iproduct!(1..=k, 3..n) {
        let (left, right) = ((left_k, left_n), (k + 1 - left_k, n + 2 - left_n));
        if let (Some(lefts), Some(rights)) = (known.get(&left), known.get(&right))
            && left != (2, 3)
            && right != (1, 3)
        {
            for (left, right) in itertools::iproduct!(lefts, rights) {
                context.check()?;
                terms.push(bridged(left, right));
            }
        }
    }
    Ok(terms)
}

/// Joins the last leg of `left` to the first of `right`, and bridges the two outermost legs.
fn bridged(left: &[usize], right: &[usize]) -> Vec<usize> {
    let (joint, n) = (left.len() - 1, left.len() + right.len() - 2);
    let from_left = |leg: usize| if leg == joint { joint + right[0] } else { leg + 1 };
    let from_right = |leg: usize| if leg == 0 { left[joint] + 1 } else { joint + leg };
    let images = left[..joint]
        .iter()
        .map(|&leg| from_left(leg))
        .chain(right[1..].iter().map(|&leg| from_right(leg)));
    let mut term: Vec<usize> = images.map(|image| image % n).collect();
    term.rotate_right(1);
    term.swap(0, 1);
    term
}
