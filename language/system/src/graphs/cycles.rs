//! Simple cycles, each found from its least vertex by a depth-first search within that vertex's
//! strongly connected component.

use std::ops::RangeInclusive;

use petgraph::algo::kosaraju_scc;

use super::{Graph, Link};
use crate::prelude::*;

/// Up to `most` cycles with a number of edges in `lengths`, through a vertex if one is given. Each
/// link is turned the way its cycle runs. Loops are not counted as cycles.
pub(super) fn find(
    ev: &mut Evaluator,
    graph: &Graph,
    through: Option<usize>,
    lengths: RangeInclusive<usize>,
    most: usize,
) -> Result<Vec<Vec<Link>>> {
    let count = graph.vertices.len();
    let mut component = vec![0; count];
    for (index, members) in kosaraju_scc(&graph.arcs).iter().enumerate() {
        members.iter().for_each(|member| component[member.index()] = index);
    }
    let steps: Vec<Vec<(usize, usize)>> = (0..count).map(|vertex| graph.steps(vertex)).collect();
    // When any one cycle will do, a vertex that led to none need not be tried again.
    let unmixed = graph.links.iter().all(|link| link.directed == graph.links[0].directed);
    let any_will_do = most == 1 && unmixed && *lengths.start() <= 2 && *lengths.end() >= count;
    let (mut cycles, mut size) = (Vec::new(), 0);
    let mut barred_for = vec![usize::MAX; count];
    for start in through.map_or(0..count, |vertex| vertex..vertex + 1) {
        // The path: each vertex, the link that led to it, and how many of its steps were tried.
        let mut path = vec![(start, usize::MAX, 0)];
        while let Some((vertex, arrival, tried)) = path.last_mut() {
            ev.poll()?;
            let (vertex, arrival) = (*vertex, *arrival);
            let Some(&(next, link)) = steps[vertex].get(*tried) else {
                if !any_will_do {
                    barred_for[vertex] = usize::MAX;
                }
                path.pop();
                continue;
            };
            *tried += 1;
            if next == vertex || link == arrival || component[next] != component[start] {
                continue;
            }
            if next != start {
                let allowed = (through.is_some() || next > start) && barred_for[next] != start;
                if allowed && path.len() < *lengths.end() {
                    barred_for[next] = start;
                    path.push((next, link, 0));
                }
                continue;
            }
            let arrivals = path[1..].iter().map(|&(to, link, _)| (to, link)).chain([(start, link)]);
            let turned = |(&(from, ..), (to, link)): (&(usize, usize, usize), (usize, usize))| {
                Link { from, to, ..graph.links[link] }
            };
            let cycle: Vec<Link> = path.iter().zip(arrivals).map(turned).collect();
            // A cycle without arrows is met once in each direction.
            let reversed =
                cycle.iter().all(|link| !link.directed) && (path[1].0, path[1].1) > (vertex, link);
            if lengths.contains(&cycle.len()) && (any_will_do || !reversed) {
                size += 3 * cycle.len();
                ev.check_size(size)?;
                cycles.push(cycle);
                if cycles.len() == most {
                    return Ok(cycles);
                }
            }
        }
    }
    Ok(cycles)
}
