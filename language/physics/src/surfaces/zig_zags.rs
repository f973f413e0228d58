//! Zig-zag paths and their crossings.

use itertools::Itertools;
use kasteleyn_math::matchings;
use kasteleyn_math::zig_zags::{self, ZigZag};

use crate::convert::Edges;
use crate::examples::{GALLONI, bubble, two_squares};
use crate::prelude::*;

const POSTNIKOV: &str = "Postnikov, arXiv:math/0609764, theorem 13.2";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::EMBEDDINGS, "zigZags[diagram, invertedrule = False]", typed!(products))
        .summary("The zig-zag paths, each as a product of edges.")
        .definition(
            "A zig-zag turns as far left as it can at white nodes and as far right at black ones, \
             so that `_[i,j]` is followed by `_[j,_]`. `invertedrule` swaps left and right, which \
             reverses each path. Edges that run from white to black are in the numerator. First \
             come the paths from external white nodes, then those from external black nodes, each \
             group in the order of its first edges, and then the closed paths.\n\nIt needs face \
             labels. Where a face meets a node twice they allow several cyclic orders. We take \
             one under which each label closes into one face, of least genus and with the most \
             zig-zags, and warn if another such order gives a different answer.",
        )
        .reference("Kenyon, Schlenker, arXiv:math-ph/0305057")
        .examples(&[(
            two_squares!("Last[zigZags[K]]"),
            "(X[3,1]*X[4,5]*X[6,2])/(X[1,4]*X[2,3]*X[5,6])",
        )]),
    Builtin::typed(topic::EMBEDDINGS, "zigZagNumeratorsDenominators[diagram]", typed!(sequences))
        .summary(
            "The zig-zag paths, each as its edges from white to black and its edges from black to \
             white.",
        )
        .definition(
            "Each of the two lists is in the order of the path, and the paths are in the order of \
             `zigZags`. An edge that a path runs both ways cancels there, and is in both lists \
             here.",
        )
        .reference(GALLONI)
        .examples(&[(
            two_squares!("First[zigZagNumeratorsDenominators[K]]"),
            "{{X[3,6], X[2,5], X[1,4]}, {X[6,2], X[5,1], X[4,3]}}",
        )]),
    Builtin::typed(
        topic::EMBEDDINGS,
        "selfIntersectingZigZagsQ[diagram]",
        typed!(self_intersecting),
    )
    .summary("Whether some zig-zag path crosses itself.")
    .definition("A path crosses itself when it runs an edge in both directions.")
    .reference(POSTNIKOV)
    .examples(&[
        (two_squares!("selfIntersectingZigZagsQ[K]"), "False"),
        (bubble!("selfIntersectingZigZagsQ[K]"), "True"),
    ]),
    Builtin::typed(
        topic::EMBEDDINGS,
        "badDoubleCrossingZigZagQ[diagram]",
        typed!(has_bad_crossing),
    )
    .summary("Whether two zig-zag paths cross twice in the same order.")
    .definition(
        "True if `badDoubleCrossingZigZagPairs` is not empty. It looks at the surface itself; \
             for a torus, `consistentTilingQ` looks at the plane that covers it.",
    )
    .reference(POSTNIKOV)
    .examples(&[(two_squares!("badDoubleCrossingZigZagQ[K]"), "True")]),
    Builtin::typed(
        topic::EMBEDDINGS,
        "badDoubleCrossingZigZagPairs[diagram]",
        typed!(bad_crossings),
    )
    .summary("The pairs of zig-zag paths that cross twice in the same order.")
    .definition(
        "Two paths have a bad double crossing if there are two different edges that both run, \
             and in the same order. Each path is the list of its edges, and a closed one is \
             written out twice over.",
    )
    .reference(POSTNIKOV)
    .examples(&[(
        two_squares!("badDoubleCrossingZigZagPairs[K]"),
        "{{{X[3,6], X[6,2], X[2,5], X[5,1], X[1,4], X[4,3]}, {X[5,6], X[6,2], X[2,3], X[3,1], \
             X[1,4], X[4,5]}}}",
    )]),
    Builtin::typed(
        topic::EMBEDDINGS,
        "zigZagsAsPerfectMatchings[diagram, invertedrule = False]",
        typed!(as_matchings),
    )
    .summary("For each zig-zag path, the pairs of perfect matchings whose ratio it is.")
    .definition(
        "An entry for each path of `zigZags`: every `{p, q}` for which `p/q` is that path. In a \
         consistent tiling they are neighbours on the boundary of the toric diagram; in general \
         there may be none.",
    )
    .reference(GALLONI)
    .examples(&[("Length /@ zigZagsAsPerfectMatchings[braneTiling[\"dP0\"]]", "{1, 1, 1}")]),
];

/// The answer for the paths that the labels give, with a warning if other paths that they allow
/// would change it.
fn with_paths(
    ev: &mut Evaluator,
    diagram: &Diagram,
    is_inverted: bool,
    answer: &dyn Fn(&Edges, &[ZigZag]) -> Result<Expr>,
) -> Result<Expr> {
    let mut choices = zig_zags::paths_from_labels(diagram, ev.context())?;
    for path in choices.iter_mut().flatten().filter(|_| is_inverted) {
        *path = path.reversed();
    }
    let edges = Edges::of(diagram);
    let result = answer(&edges, &choices[0])?;
    for paths in &choices[1..] {
        if !same_but_for_order(&answer(&edges, paths)?, &result) {
            ev.warn(
                "A face meets a node twice, so the labels allow several cyclic orders there, \
                 which give different zig-zag paths. This answer is for one of them; \
                 superpotential shows which.",
            );
            break;
        }
    }
    Ok(result)
}

fn same_but_for_order(a: &Expr, b: &Expr) -> bool {
    match (a.as_list(), b.as_list()) {
        (Some(a), Some(b)) => a.iter().counts() == b.iter().counts(),
        _ => a == b,
    }
}

fn products(ev: &mut Evaluator, diagram: Diagram, is_inverted: bool) -> Result<Expr> {
    with_paths(ev, &diagram, is_inverted, &|edges, paths| {
        Ok(Expr::list(paths.iter().map(|path| edges.flow(&path.flow()))))
    })
}

fn sequences(ev: &mut Evaluator, diagram: Diagram) -> Result<Expr> {
    with_paths(ev, &diagram, false, &|edges, paths| {
        let half = |path: &ZigZag, from_white: bool| {
            let darts = path.darts().iter().filter(|dart| dart.is_from_white() == from_white);
            Expr::list(darts.map(|dart| edges.get(dart.edge())))
        };
        Ok(Expr::list(paths.iter().map(|path| Expr::list([half(path, true), half(path, false)]))))
    })
}

fn self_intersecting(ev: &mut Evaluator, diagram: Diagram) -> Result<Expr> {
    with_paths(ev, &diagram, false, &|_, paths| Ok(paths.iter().any(ZigZag::crosses_itself).into()))
}

fn has_bad_crossing(ev: &mut Evaluator, diagram: Diagram) -> Result<Expr> {
    with_paths(ev, &diagram, false, &|_, paths| {
        Ok((!zig_zags::bad_double_crossings(paths).is_empty()).into())
    })
}

fn bad_crossings(ev: &mut Evaluator, diagram: Diagram) -> Result<Expr> {
    with_paths(ev, &diagram, false, &|edges, paths| {
        let written = |path: &ZigZag| {
            let darts = path.darts().repeat(if path.is_closed() { 2 } else { 1 });
            Expr::list(darts.iter().map(|dart| edges.get(dart.edge())))
        };
        let written: Vec<_> = paths.iter().map(written).collect();
        let pairs = zig_zags::bad_double_crossings(paths).into_iter();
        Ok(Expr::list(pairs.map(|(first, second)| Expr::list([&written[first], &written[second]]))))
    })
}

fn as_matchings(ev: &mut Evaluator, diagram: Diagram, is_inverted: bool) -> Result<Expr> {
    let context = ev.context().clone();
    let matchings = matchings::perfect_matchings(&diagram, &context)?;
    with_paths(ev, &diagram, is_inverted, &|edges, paths| {
        let (mut entries, mut bytes) = (Vec::new(), 0);
        for path in paths {
            let pairs = zig_zags::as_matching_ratios(path, &matchings, &context)?;
            bytes += pairs.len() * diagram.node_count() * size_of::<Expr>();
            context.check_memory(bytes, "the list of pairs")?;
            let pair =
                |(p, q): (usize, usize)| Expr::list([p, q].map(|at| edges.product(&matchings[at])));
            entries.push(Expr::list(pairs.into_iter().map(pair)));
        }
        Ok(Expr::list(entries))
    })
}
