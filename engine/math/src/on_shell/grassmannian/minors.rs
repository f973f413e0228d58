//! The maximal minors, as sums over matchings.

use itertools::Itertools;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::network::Network;
use super::signs::Signs;
use super::sums::{PathSum, PathSums};
use crate::diagrams::matchings;
use crate::{Context, Diagram, EdgeSet, Result};
use kasteleyn_algebra::polynomial::{MAX_TERMS, Polynomial, check_size, too_large};
use kasteleyn_algebra::rings::binomial;

/// The maximal minors of the [path matrix](super::path_matrix), or with `signed` of the
/// [boundary measurement](super::boundary_measurement), in lexicographic order of their columns.
/// There are none without sources.
pub fn plucker_coordinates(
    diagram: &Diagram,
    reference: Option<&EdgeSet>,
    signed: bool,
    context: &Context,
) -> Result<Vec<PathSum>> {
    let network = Network::new(diagram, reference, context)?;
    let signs = if signed { Signs::automatic(&network)? } else { Signs::none(diagram) };
    let numerators = flow_sums(&network, &signs)?;
    if numerators.is_empty() {
        return Ok(Vec::new());
    }
    let loop_factors =
        PathSums::new(&network, &signs, &signs.flips).loop_factors_within(&network.nodes())?;
    let in_lowest_terms = |numerator| {
        let mut minor = PathSum { numerator, ..PathSum::default() };
        for factor in &loop_factors {
            match minor.numerator.div_exact(factor, context)? {
                Some(quotient) => minor.numerator = quotient,
                None => _ = minor.loop_factors.insert(factor.clone()),
            }
        }
        Ok(minor)
    };
    numerators.into_iter().map(in_lowest_terms).collect()
}

/// Each maximal minor of the [path matrix](super::path_matrix) times the reference matching and
/// the loop denominator: a signed sum of the matchings whose sources are the minor's columns.
pub fn minors_as_matchings(
    diagram: &Diagram,
    reference: Option<&EdgeSet>,
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let network = Network::new(diagram, reference, context)?;
    let reference = network.weight(&network.reference).pow(-1);
    let sums = flow_sums(&network, &Signs::none(diagram))?;
    Ok(sums.into_iter().map(|sum| sum.mul_term(&reference, &BigInt::from(1))).collect())
}

/// Each minor times the loop denominator.
fn flow_sums(network: &Network, signs: &Signs) -> Result<Vec<Polynomial>> {
    let (diagram, context) = (network.diagram, network.context);
    let sources = signs.columns_of(&signs.sources(network));
    let (k, n) = (sources.len(), signs.order.len());
    if k == 0 {
        return Ok(Vec::new());
    }
    if binomial(n, k) > MAX_TERMS as f64 {
        return Err(too_large(format!("G({k},{n}) has more than {MAX_TERMS} minors")));
    }
    let all = matchings::perfect_matchings(diagram, context)?;
    check_size(all.len(), 128 + 8 * diagram.node_count(), context)?;
    let task = context.task("Summing matchings", Some(all.len() as u64));
    let mut terms: FxHashMap<Vec<usize>, Vec<_>> = FxHashMap::default();
    for matching in all {
        let flow = &matching ^ &network.reference;
        let (mut ends, negative) = follow(network, signs, &sources, flow.clone());
        ends.sort_unstable();
        let coefficient = BigInt::from(if negative { -1 } else { 1 });
        terms.entry(ends).or_default().push((network.weight(&flow), coefficient));
        task.advance(1)?;
    }
    let minor = |columns| Polynomial::collect(terms.remove(&columns).unwrap_or_default());
    Ok((0..n).combinations(k).map(minor).collect())
}

/// The column at which the path from each source ends in a set of disjoint paths and cycles, and
/// whether that set counts with a minus.
fn follow(
    network: &Network,
    signs: &Signs,
    sources: &[usize],
    mut flow: EdgeSet,
) -> (Vec<usize>, bool) {
    let mut negative = (&flow & &signs.flips).len() % 2 == 1;
    let consume = |mut node: usize, flow: &mut EdgeSet| {
        while let Some(arc) = network.leaving[node].iter().find(|arc| flow.remove(arc.0)) {
            node = arc.1;
        }
        node
    };
    let mut ends: Vec<usize> = Vec::new();
    for (row, &source) in sources.iter().enumerate() {
        let end = consume(signs.order[source], &mut flow);
        let column = signs.order.iter().position(|&node| node == end).unwrap_or(source);
        let inversions = ends.iter().filter(|&&earlier| earlier > column).count();
        negative ^= signs.negates(sources, row, column) ^ (inversions % 2 == 1);
        ends.push(column);
    }
    while let Some(edge) = flow.first() {
        consume(network.head(edge), &mut flow);
        negative ^= !signs.positive_loops;
    }
    (ends, negative)
}
