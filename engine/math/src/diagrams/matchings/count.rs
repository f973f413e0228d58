//! Counts perfect matchings along a [`Sweep`], by which nodes of the frontier are covered so far.

use super::allowed_edges;
use crate::diagrams::sweep::Sweep;
use crate::{Context, Diagram, EdgeSet, Result};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// The number of perfect matchings, without listing them. The time is exponential only in the
/// width of the diagram.
pub fn count(diagram: &Diagram, context: &Context) -> Result<BigUint> {
    match allowed_edges(diagram, &diagram.all_edges()) {
        Some(edges) => count_along(&Sweep::new(diagram, &edges), context),
        None => Ok(BigUint::ZERO),
    }
}

/// The number of matchings within `edges`, capped at `usize::MAX`, if it is quick to find.
pub(super) fn quick_count(
    diagram: &Diagram,
    edges: &EdgeSet,
    context: &Context,
) -> Result<Option<usize>> {
    let sweep = allowed_edges(diagram, edges).map(|edges| Sweep::new(diagram, &edges));
    let count = sweep.filter(|sweep| sweep.width <= 17).map(|sweep| count_along(&sweep, context));
    Ok(count.transpose()?.map(|count| count.try_into().unwrap_or(usize::MAX)))
}

fn count_along(sweep: &Sweep, context: &Context) -> Result<BigUint> {
    const BYTES_PER_STATE: usize = 200;
    let task = context.task("Counting perfect matchings", Some(sweep.steps.len() as u64));
    let mut ways = FxHashMap::from_iter([(EdgeSet::new(), BigUint::from(1_u8))]);
    for step in &sweep.steps {
        let ends: EdgeSet = step.ends.iter().copied().collect();
        let finished: EdgeSet = step.finished.iter().copied().collect();
        let mut next: FxHashMap<EdgeSet, BigUint> = FxHashMap::default();
        for (covered, count) in &ways {
            let with_edge = covered.is_disjoint(&ends).then(|| covered | &ends);
            for covered in
                with_edge.iter().chain([covered]).filter(|covered| finished.is_subset(covered))
            {
                *next.entry(covered - &finished).or_default() += count;
            }
            context.check_memory(
                (ways.len() + next.len()) * BYTES_PER_STATE,
                "counting the perfect matchings",
            )?;
        }
        ways = next;
        task.advance(1)?;
    }
    Ok(ways.into_values().sum())
}
