//! The exchange axiom of matroids.
//!
//! A family of sets is the family of bases of a matroid when, for any members `A` and `B` and any
//! `a` in `A`, some `b` in `B` makes `A - a + b` a member. So it is enough to know, for each
//! `A - a`, the elements that complete it to a member: every `B` must hold one.
//!
//! Reference: J. Oxley, *Matroid Theory*, section 1.2.

use rustc_hash::FxHashMap;

use crate::{Context, EdgeSet, Result};

/// Whether the sets satisfy the exchange axiom.
pub fn is_matroid(bases: &[Vec<usize>], context: &Context) -> Result<bool> {
    Ok(violations(bases, 1, context)?.is_empty())
}

/// The positions of the pairs of sets that fail the exchange axiom in either direction, in
/// lexicographic order.
pub fn exchange_violations(bases: &[Vec<usize>], context: &Context) -> Result<Vec<(usize, usize)>> {
    violations(bases, usize::MAX, context)
}

fn violations(bases: &[Vec<usize>], most: usize, context: &Context) -> Result<Vec<(usize, usize)>> {
    let mut numbers = FxHashMap::default();
    let mut number = |&element: &usize| {
        let next = numbers.len();
        *numbers.entry(element).or_insert(next)
    };
    let sets: Vec<EdgeSet> =
        bases.iter().map(|set| set.iter().map(&mut number).collect()).collect();
    let elements: usize = bases.iter().map(Vec::len).sum();
    context.check_memory(2 * elements * EdgeSet::bytes_for(numbers.len()), "the bases")?;
    let mut completions: FxHashMap<EdgeSet, EdgeSet> = FxHashMap::default();
    for set in &sets {
        context.check()?;
        for element in set.iter() {
            completions.entry(set.without(element)).or_default().insert(element);
        }
    }
    let needs: Vec<Vec<&EdgeSet>> = sets
        .iter()
        .map(|set| set.iter().map(|a| &completions[&set.without(a)]).collect())
        .collect();
    let fails = |a: usize, b: usize| needs[a].iter().any(|need| need.is_disjoint(&sets[b]));
    let task = context.task("Checking the exchange axiom", Some(sets.len() as u64));
    let mut pairs = Vec::new();
    for a in 0..sets.len() {
        pairs.extend((a + 1..sets.len()).filter(|&b| fails(a, b) || fails(b, a)).map(|b| (a, b)));
        if pairs.len() >= most {
            break;
        }
        context.check_memory(pairs.len() * 128, "the pairs that fail the exchange axiom")?;
        task.advance(1)?;
    }
    Ok(pairs)
}
