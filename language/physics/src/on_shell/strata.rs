//! The stratification of an on-shell variety or a moduli space.

use kasteleyn_math::moduli::Gauging;
use kasteleyn_math::reducibility::Criterion;
use kasteleyn_math::stratification;
use num_bigint::BigInt;

use super::flags::on_shell;
use crate::convert::{Edges, Unchecked, layers_graph};
use crate::examples::{doubled, non_planar, square, tripod};
use crate::prelude::*;

const BOUNDARIES: &str = "Bourjaily, Franco, Galloni and Wen, arXiv:1607.01781";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(
        topic::STRATIFICATION,
        "stratificationBoundaries[diagram, check = False, BFTgraph = False, gauging = 2]",
        on_shell!(boundaries),
    )
    .remembered()
    .summary("The boundaries of the diagram's variety, level by level from the top.")
    .definition(
        "A level is a list of boundaries, a boundary is a list of equivalent configurations, and \
         a configuration is a list of edges. Each level holds the reduced facets of the level \
         above, in order of discovery. Where no facet is reduced the level is `{}` and the next \
         comes from all of them, so a reducible diagram begins with `{}`.\n\nAt dimension 0, \
         configurations are one boundary when they have the same sources; above that, when they \
         contain the same boundaries one level down. For a planar diagram that means the same \
         matroid. With `BFTgraph`, which gauging 1 implies, both being reduced and being \
         equivalent are decided by the points of the moduli space. Without a perfect matching the \
         result is `{}`.\n\nMost faces are judged exactly. The rest take a rank at seeded random \
         weights, which for dimension d and V nodes misses a reduced face with a chance below (d \
         + 1) V / 2^61.",
    )
    .reference(BOUNDARIES)
    .examples(&[
        (
            tripod!("stratificationBoundaries[K]"),
            "{{{{a, b, c}}}, {{{b, c}}, {{a, c}}, {{a, b}}}, {{{c}}, {{b}}, {{a}}}}",
        ),
        (
            doubled!("stratificationBoundaries[K][[2]]"),
            "{{{b, c, d, e, f, g, h, z}, {a, b, c, d, e, f, g, h}}}",
        ),
    ]),
    Builtin::typed(
        topic::STRATIFICATION,
        "stratificationNumbers[diagram, check = False, BFTgraph = False, gauging = 2]",
        on_shell!(numbers),
    )
    .remembered()
    .summary("The number of boundaries of each dimension, from the top.")
    .definition(
        "These are the lengths of the levels of `stratificationBoundaries`, so a reducible \
         diagram begins with 0. The boundaries of a planar diagram are positroid cells, and are \
         counted without being visited.",
    )
    .reference(BOUNDARIES)
    .examples(&[
        (non_planar!("stratificationNumbers[K]"), "{1, 6, 21, 35, 42, 30, 10}"),
        (doubled!("stratificationNumbers[K]"), "{0, 1, 4, 10, 12, 6}"),
    ]),
    Builtin::typed(
        topic::STRATIFICATION,
        "stratificationEulerNumber[diagram, check = False, BFTgraph = False, gauging = 2]",
        on_shell!(euler_number),
    )
    .remembered()
    .summary("The alternating sum of `stratificationNumbers`.")
    .definition("Dimension 0 counts as positive. A reduced planar diagram gives 1.")
    .reference(BOUNDARIES)
    .examples(&[
        (square!("stratificationEulerNumber[K]"), "1"),
        (non_planar!("stratificationEulerNumber[K]"), "3"),
    ]),
    Builtin::typed(
        topic::STRATIFICATION,
        "stratificationGraph[diagram, check = False, BFTgraph = False, gauging = 2]",
        on_shell!(graph),
    )
    .remembered()
    .summary("The boundaries of the diagram's variety, as a layered graph.")
    .definition(
        "The vertices are numbered through `stratificationBoundaries`, and an arrow leads from \
         each boundary to each of its own boundaries one level down. Reduced diagrams related by \
         square moves have isomorphic graphs; for reducible ones, see `squareMove`.",
    )
    .reference(BOUNDARIES)
    .examples(&[(square!("VertexCount[stratificationGraph[K]]"), "33")]),
];

fn boundaries(
    ev: &mut Evaluator,
    diagram: &Diagram,
    criterion: Criterion,
) -> Result<Vec<Vec<Expr>>> {
    let strata = stratification::boundaries(diagram, criterion, ev.context())?;
    let (levels, edges) = (strata.levels(), Edges::of(diagram));
    ev.check_size(levels.iter().flatten().flatten().map(|face| face.len()).sum::<usize>())?;
    let mut written = Vec::new();
    for level in levels {
        let boundaries = level.iter().map(|boundary| edges.evaluated_lists(ev, boundary));
        written.push(boundaries.collect::<Result<_>>()?);
    }
    Ok(written)
}

fn numbers(ev: &mut Evaluator, diagram: &Diagram, criterion: Criterion) -> Result<Vec<u128>> {
    Ok(stratification::numbers(diagram, criterion, ev.context())?)
}

fn euler_number(ev: &mut Evaluator, diagram: &Diagram, criterion: Criterion) -> Result<BigInt> {
    Ok(stratification::euler_number(diagram, criterion, ev.context())?)
}

fn graph(ev: &mut Evaluator, diagram: &Diagram, criterion: Criterion) -> Result<Expr> {
    let strata = stratification::boundaries(diagram, criterion, ev.context())?;
    layers_graph(ev, diagram, &strata, |configurations| &configurations[0])
}
