//! Perfect matchings and perfect orientations.
//!
//! A *perfect matching* is a set of edges that covers each internal node once and each external
//! node at most once. Its *perfect orientation* runs matched edges from black to white and all
//! others from white to black. The *sources* are the unmatched white and the matched black external
//! nodes; the other external nodes are *sinks*.
//!
//! Merge the external nodes into one. Two matchings then differ by directed cycles of either's
//! orientation, and reversing any directed cycle gives a matching again. So an edge is in some
//! matching exactly when it is matched or its ends are strongly connected, and the matchings are
//! listed by splitting on an edge of a cycle, which leaves no branch empty.
//!
//! References: Postnikov, Speyer and Williams, arXiv:0706.2501; Franco, Galloni and Mariotti,
//! arXiv:1310.3820.

mod count;
mod exchange;
mod search;
#[cfg(test)]
mod tests;

use crate::{Colour, Context, Diagram, EdgeSet, Error, Result};
pub use count::count;
pub(crate) use exchange::Exchange;
pub(crate) use search::{allowed_given, complete};

const COUNT_AFTER: usize = 20_000;

/// All perfect matchings, in increasing order as [`EdgeSet`]s.
pub fn perfect_matchings(diagram: &Diagram, context: &Context) -> Result<Vec<EdgeSet>> {
    perfect_matchings_within(diagram, &diagram.all_edges(), context)
}

/// The perfect matchings that use only these edges, in increasing order.
pub fn perfect_matchings_within(
    diagram: &Diagram,
    edges: &EdgeSet,
    context: &Context,
) -> Result<Vec<EdgeSet>> {
    if diagram.edge_count() <= 64
        && let Some(found) = list_few(diagram, edges)
    {
        context.check_memory(found.len() * size_of::<EdgeSet>(), "the perfect matchings")?;
        return Ok(found);
    }
    let task = context.task("Listing perfect matchings", None);
    let (all, mut found) = (edges, vec![]);
    let mut pending = Vec::from_iter(find_matching(diagram, edges).map(|m| (edges.clone(), m)));
    while let Some((mut edges, matching)) = pending.pop() {
        while let Some(cycle) = search::directed_cycle(diagram, &edges, &matching) {
            let Some(chosen) = (&cycle - &matching).first() else { break };
            let mut with_chosen = edges.clone();
            for node in [diagram.edge(chosen).white(), diagram.edge(chosen).black()] {
                for &rival in diagram.incident(node).iter().filter(|&&edge| edge != chosen) {
                    with_chosen.remove(rival);
                }
            }
            pending.push((with_chosen, &matching ^ &cycle));
            edges.remove(chosen);
        }
        found.push(matching);
        // A long list is counted first, so that a hopeless one is refused at once.
        let expected = match found.len() {
            COUNT_AFTER => count::quick_count(diagram, all, context)?.unwrap_or(COUNT_AFTER),
            listed => listed,
        };
        let bytes = expected.saturating_mul(EdgeSet::bytes_for(diagram.edge_count()));
        context.check_memory(bytes, "the perfect matchings")?;
        task.advance(1)?;
    }
    found.sort_unstable();
    Ok(found)
}

/// Plain backtracking on one-word sets. It is far quicker on a small diagram but can meet dead
/// ends, so it gives up after a fixed number of steps.
fn list_few(diagram: &Diagram, edges: &EdgeSet) -> Option<Vec<EdgeSet>> {
    let around = |node| diagram.incident(node).iter().fold(0_u64, |set, edge| set | 1 << edge);
    let nodes: Vec<u64> = diagram.internal_nodes().map(around).collect();
    let rivals: Vec<u64> =
        diagram.edges().iter().map(|e| around(e.white()) | around(e.black())).collect();
    let mut found = vec![];
    let mut pending = vec![(0, edges.words().first().copied().unwrap_or(0), 0)];
    for _ in 0..200_000 {
        let Some((mut next, open, chosen)) = pending.pop() else {
            found.sort_unstable();
            return Some(found.into_iter().map(|word| EdgeSet::from_words(&[word])).collect());
        };
        next += nodes[next..].iter().take_while(|&&node| node & chosen != 0).count();
        let Some(node) = nodes.get(next) else {
            found.push(chosen);
            continue;
        };
        for edge in kasteleyn_base::set_bits(&[node & open]) {
            pending.push((next + 1, open & !rivals[edge], chosen | 1 << edge));
        }
    }
    None
}

/// Some perfect matching that uses only these edges, in polynomial time.
pub fn find_matching(diagram: &Diagram, edges: &EdgeSet) -> Option<EdgeSet> {
    complete(diagram, edges, &EdgeSet::new())
}

/// The union of the perfect matchings that use only these edges, without listing them; `None` if
/// there is no such matching.
pub fn allowed_edges(diagram: &Diagram, edges: &EdgeSet) -> Option<EdgeSet> {
    find_matching(diagram, edges).map(|matching| allowed_given(diagram, edges, &matching))
}

/// The edges that lie in no perfect matching once `removed` are gone, `removed` included.
pub fn consistent_edge_removal(diagram: &Diagram, removed: &EdgeSet) -> EdgeSet {
    let all = diagram.all_edges();
    &all - &allowed_edges(diagram, &(&all - removed)).unwrap_or_default()
}

/// The positions, from 0, of those `matchings` that use none of the `removed` edges.
pub fn surviving_positions(matchings: &[EdgeSet], removed: &EdgeSet) -> Vec<usize> {
    (0..matchings.len()).filter(|&i| matchings[i].is_disjoint(removed)).collect()
}

/// The number k of sources, which all perfect orientations share; `None` without matchings.
pub fn source_count(diagram: &Diagram) -> Option<usize> {
    find_matching(diagram, &diagram.all_edges())
        .map(|matching| source_nodes(diagram, &matching).len())
}

/// Fails, naming a node, unless `edges` is a perfect matching.
pub fn check_matching(diagram: &Diagram, edges: &EdgeSet) -> Result<()> {
    for node in diagram.internal_nodes() {
        let at_node = diagram.incident(node).iter().filter(|&&edge| edges.contains(edge));
        let names: Vec<String> = at_node.map(|&edge| diagram.name(edge).to_string()).collect();
        let fault = match names.len() {
            1 => continue,
            0 => format!("no edge covers internal node {}", node + 1),
            _ => format!("{} meet at node {}", names.join(" and "), node + 1),
        };
        return Err(Error::invalid(format!("the reference is not a perfect matching: {fault}"))
            .with_hint("use one of the diagram's perfectMatchings"));
    }
    Ok(())
}

/// The tail and head of an edge in the perfect orientation of `matching`.
#[inline]
pub fn arc(diagram: &Diagram, matching: &EdgeSet, edge: usize) -> (usize, usize) {
    let (white, black) = (diagram.edge(edge).white(), diagram.edge(edge).black());
    if matching.contains(edge) { (black, white) } else { (white, black) }
}

fn is_source(diagram: &Diagram, matching: &EdgeSet, node: usize) -> bool {
    let matched = diagram.leg(node).is_some_and(|leg| matching.contains(leg));
    matched == (diagram.colour(node) == Colour::Black)
}

/// The sources of a matching's orientation, in increasing order.
pub fn source_nodes(diagram: &Diagram, matching: &EdgeSet) -> Vec<usize> {
    diagram.external_nodes().filter(|&node| is_source(diagram, matching, node)).collect()
}

/// The sinks of a matching's orientation, in increasing order.
pub fn sink_nodes(diagram: &Diagram, matching: &EdgeSet) -> Vec<usize> {
    diagram.external_nodes().filter(|&node| !is_source(diagram, matching, node)).collect()
}

/// The legs at the sources of a matching's orientation.
pub fn source_edges(diagram: &Diagram, matching: &EdgeSet) -> EdgeSet {
    source_nodes(diagram, matching).into_iter().filter_map(|node| diagram.leg(node)).collect()
}

/// The legs at the sinks of a matching's orientation.
pub fn sink_edges(diagram: &Diagram, matching: &EdgeSet) -> EdgeSet {
    &diagram.external_edges() - &source_edges(diagram, matching)
}

/// The position, from 0, of the first of `matchings` whose external edges are shared by the fewest
/// others. Its orientation has the fewest loops.
pub fn fewest_loops_position(diagram: &Diagram, matchings: &[EdgeSet]) -> Option<usize> {
    use itertools::Itertools;
    let legs = diagram.external_edges();
    let multiplicity = matchings.iter().map(|matching| matching & &legs).counts();
    matchings.iter().map(|matching| multiplicity[&(matching & &legs)]).position_min()
}

/// The default reference matching, the one at [`fewest_loops_position`]; `None` without matchings.
pub fn default_matching(diagram: &Diagram, context: &Context) -> Result<Option<EdgeSet>> {
    let mut matchings = perfect_matchings(diagram, context)?;
    Ok(fewest_loops_position(diagram, &matchings).map(|position| matchings.swap_remove(position)))
}
