//! The dimension of a diagram's image in the Grassmannian, as the rank of a Jacobian.
//!
//! With A the weighted adjacency matrix of a perfect orientation and C the inverse of 1 - A, the
//! derivative of the path matrix's entry C[s,t] by the weight of the arc from u to v is
//! C[s,u] C[v,t]. Rescaling at internal nodes fixes the weights of a spanning forest that holds the
//! matching, so matched edges are contracted and only the chords are varied.
//!
//! Cleared of denominators, a d by d minor has degree below 2 d V in the weights, for V nodes. If it
//! is not zero modulo p, it vanishes at random weights with probability below 2 d V / p.

use crate::diagrams::matchings;
use crate::{Context, Diagram, EdgeSet, Result, polytopes};
use kasteleyn_algebra::matrix::Matrix;
use kasteleyn_algebra::rings::Fp;
use kasteleyn_base::Rng;

const SEED: u64 = 0x6b61_7374_656c_6579;

pub(super) fn rank(
    diagram: &Diagram,
    face: &EdgeSet,
    matching: &EdgeSet,
    context: &Context,
) -> Result<usize> {
    let unmatched = face - matching;
    let chords = polytopes::chords(diagram, matching.iter().chain(unmatched.iter()));
    // A site is a matched edge with its two ends, or an unmatched external node.
    let (mut site, mut sites) = (vec![usize::MAX; diagram.node_count()], 0);
    let pairs =
        matching.iter().map(|edge| [diagram.edge(edge).white(), diagram.edge(edge).black()]);
    for [a, b] in pairs.chain(diagram.external_nodes().map(|node| [node, node])) {
        if site[a] == usize::MAX {
            (site[a], site[b]) = (sites, sites);
            sites += 1;
        }
    }
    let ends = |edge| (site[diagram.edge(edge).white()], site[diagram.edge(edge).black()]);
    let sites_of = |nodes: Vec<usize>| nodes.into_iter().map(|node| site[node]).collect::<Vec<_>>();
    let sources = sites_of(matchings::source_nodes(diagram, matching));
    let sinks = sites_of(matchings::sink_nodes(diagram, matching));
    let entries = sources.len() * sinks.len();
    if entries == 0 || chords.is_empty() {
        return Ok(0);
    }
    let words = 2 * sites * (sites + diagram.external_count()) + chords.len() * entries;
    context.check_memory(words * size_of::<Fp>(), "the Jacobian of the path matrix")?;
    let mut rng = Rng::new(SEED);
    loop {
        let arcs: Vec<_> =
            unmatched.iter().map(|edge| (ends(edge), Fp::random(&mut rng))).collect();
        let reversed: Vec<_> =
            arcs.iter().map(|&((tail, head), weight)| ((head, tail), weight)).collect();
        let (Some(from_sources), Some(to_sinks)) = (
            path_sums(sites, &reversed, &sources, context)?,
            path_sums(sites, &arcs, &sinks, context)?,
        ) else {
            continue;
        };
        let derivatives = |&chord: &usize| {
            let (tail, head) = ends(chord);
            let onward = &to_sinks[head];
            from_sources[tail].iter().flat_map(|&a| onward.iter().map(move |&b| a * b)).collect()
        };
        let rows = chords.iter().map(derivatives).collect();
        return Matrix::new(rows, entries)?.rank(&Fp::FIELD, context);
    }
}

/// For each site, the sums over the paths from it to each of `targets`; `None` in the rare case
/// that these weights make 1 - A singular.
fn path_sums(
    sites: usize,
    arcs: &[((usize, usize), Fp)],
    targets: &[usize],
    context: &Context,
) -> Result<Option<Vec<Vec<Fp>>>> {
    let mut rows = Matrix::from_fn(sites, sites + targets.len(), |i, j| Fp::new((i == j).into()));
    targets.iter().enumerate().for_each(|(i, &target)| rows[target][sites + i] = Fp::ONE);
    arcs.iter().for_each(|&((tail, head), weight)| rows[tail][head] -= weight);
    let regular = rows.row_reduce(sites, &Fp::FIELD, context)?.len() == sites;
    Ok(regular.then(|| rows.rows().iter().map(|row| row[sites..].to_vec()).collect()))
}
