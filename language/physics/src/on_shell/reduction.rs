//! Reducibility, for on-shell diagrams and for field theories.

use kasteleyn_math::moduli::Gauging;
use kasteleyn_math::reducibility::{self, Criterion};

use super::flags::{self, on_shell, theory};
use crate::convert::{Edges, Unchecked};
use crate::examples::{doubled, non_planar, square};
use crate::prelude::*;

const ON_SHELL: &str = "Franco, Galloni, Penante and Wen, arXiv:1502.02034";
const BOUNDARIES: &str = "Bourjaily, Franco, Galloni and Wen, arXiv:1607.01781";
const THEORIES: &str = "Franco, Galloni and Seong, arXiv:1211.5139";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::GRASSMANNIAN, "dimensionGrassmannian[diagram]", typed!(dimension))
        .remembered()
        .summary("The dimension of the diagram's image in the Grassmannian.")
        .definition(
            "It is the rank of the Jacobian of `pathMatrix` at seeded random weights modulo 2^61 \
             - 1, so it is the same on every run and never too high. For dimension d and V nodes, \
             the chance that it is too low is below 2 d V / 2^61. A large planar diagram gets the \
             exact dimension of its positroid cell. Without a perfect matching it is -1.",
        )
        .reference(ON_SHELL)
        .examples(&[
            (non_planar!("dimensionGrassmannian[K]"), "6"),
            (doubled!("dimensionGrassmannian[K]"), "4"),
        ]),
    Builtin::typed(
        topic::REDUCIBILITY,
        "reducibilityQ[diagram, check = False, BFTgraph = False, gauging = 2]",
        on_shell!(is_reducible),
    )
    .remembered()
    .summary("Whether the diagram is reducible.")
    .definition(
        "A diagram is reduced when every edge is in some perfect matching and \
         `dimensionGrassmannian` is the dimension of the matching polytope. With `BFTgraph`, \
         which gauging 1 implies, this is `reducibilityBFTQ`.",
    )
    .reference(ON_SHELL)
    .examples(&[(square!("reducibilityQ[K]"), "False"), (doubled!("reducibilityQ[K]"), "True")]),
    Builtin::typed(
        topic::REDUCIBILITY,
        "reducibilityEdges[diagram, check = False, BFTgraph = False, gauging = 2]",
        on_shell!(redundant_edges),
    )
    .remembered()
    .summary("The edges that can each be removed without lowering `dimensionGrassmannian`.")
    .definition(
        "They cannot in general all go at once: `reductionGraph` gives the sets that can. With \
         `BFTgraph`, which gauging 1 implies, this is `reducibilityBFTedges`.",
    )
    .reference(ON_SHELL)
    .examples(&[(doubled!("reducibilityEdges[K]"), "{a, z}")]),
    Builtin::typed(
        topic::REDUCIBILITY,
        "reductionGraph[diagram, check = False, BFTgraph = False, gauging = 2]",
        on_shell!(reductions),
    )
    .remembered()
    .summary(
        "The sets of edges that can be removed together without lowering `dimensionGrassmannian`.",
    )
    .definition(
        "They are the sets of `reductionGraphBFT` under gauging 2 that keep that dimension, in \
         the same order, so the largest come last. With `BFTgraph`, which gauging 1 implies, this \
         is `reductionGraphBFT` itself.",
    )
    .reference(ON_SHELL)
    .examples(&[(doubled!("reductionGraph[K]"), "{{a}, {z}}")]),
    Builtin::typed(topic::REDUCIBILITY, "reduceGraph[diagram]", typed!(reduce))
        .remembered()
        .summary("One maximal reduction of the diagram, with bivalent nodes collapsed.")
        .definition(
            "Edges are removed, the later ones first, for as long as `dimensionGrassmannian` \
             stays the same. Valid face labels are merged so that they stay valid. Without a \
             perfect matching the result is Null.",
        )
        .reference(ON_SHELL)
        .examples(&[(
            doubled!("reduceGraph[K]"),
            "{{{a, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}}",
        )]),
    Builtin::typed(
        topic::REDUCIBILITY,
        "reducibilityBFTQ[diagram, gauging = 2, check = False, BFTgraph = False]",
        theory!(is_reducible),
    )
    .remembered()
    .summary("Whether some edge can be removed without changing the moduli space.")
    .definition(
        "It is True when `reducibilityBFTedges` is not empty, as it is for any diagram with a \
         bubble. Gauging 1 needs face labels.",
    )
    .reference(THEORIES)
    .examples(&[(
        "conifold = {{{X[1, 2] + X[2, 1] + Y[1, 2] + Y[2, 1]}}, {{}}, {}, \
         {}};\n{reducibilityBFTQ[conifold, 1], reducibilityBFTQ[conifold, 2]}",
        "{False, True}",
    )]),
    Builtin::typed(
        topic::REDUCIBILITY,
        "reducibilityBFTedges[diagram, gauging = 2, check = False, BFTgraph = False]",
        theory!(redundant_edges),
    )
    .remembered()
    .summary("The edges that can each be removed without changing the moduli space.")
    .definition(
        "For such an edge, every point of `moduliSpaceBFT` has a perfect matching that avoids it. \
         Without a perfect matching these are all the edges.",
    )
    .reference(THEORIES)
    .examples(&[(doubled!("reducibilityBFTedges[K]"), "{a, z}")]),
    Builtin::typed(
        topic::REDUCIBILITY,
        "reductionGraphBFT[diagram, gauging = 2, check = False, BFTgraph = False]",
        theory!(reductions),
    )
    .remembered()
    .summary("The sets of edges that can be removed together without changing the moduli space.")
    .definition(
        "The subsets of `reducibilityBFTedges` are taken by size and then in the order of \
         `Subsets`. Each that keeps every point is replaced by its `consistentEdgeRemoval`, so a \
         set may appear more than once.",
    )
    .reference(THEORIES)
    .examples(&[(
        "reductionGraphBFT[{{a + b + c}}, {{}}, {}, {}, 2]",
        "{{a}, {b}, {c}, {a, b}, {a, c}, {b, c}}",
    )]),
    Builtin::typed(
        topic::STRATIFICATION,
        "removableEdges[diagram, check = False, BFTgraph = False, gauging = 2]",
        typed!(removable_edges),
    )
    .remembered()
    .summary("The groups of edges whose removal leads to a boundary of codimension 1.")
    .definition(
        "They are the distinct `consistentEdgeRemoval`s of single edges, in edge order, that \
         lower the dimension of the matching polytope by one and leave a diagram that is reduced \
         in the sense of `reducibilityQ`. With `check`, a reducible diagram gives Null.",
    )
    .reference(BOUNDARIES)
    .examples(&[(square!("removableEdges[K]"), "{{a}, {b}, {c}, {d}}")]),
    Builtin::typed(
        topic::REDUCIBILITY,
        "nonPluckerPolesQ[diagram, check = False]",
        typed!(non_plucker_poles),
    )
    .remembered()
    .summary("Whether the form of a reduced diagram has a pole that is no Plücker coordinate.")
    .definition(
        "That is so when some edge can be removed, lowering the dimension, while every point of \
         the matroid polytope stays: `reducibilityBFTQ` under gauging 2. It never happens on a \
         planar diagram. A reducible diagram gives Null.",
    )
    .reference(ON_SHELL)
    .examples(&[(non_planar!("nonPluckerPolesQ[K]"), "False")]),
];

fn dimension(ev: &mut Evaluator, diagram: Diagram) -> Result<i64> {
    Ok(reducibility::grassmannian_dimension(&diagram, ev.context())?
        .map_or(-1, |found| found as i64))
}

fn is_reducible(ev: &mut Evaluator, diagram: &Diagram, criterion: Criterion) -> Result<bool> {
    Ok(!reducibility::is_reduced(diagram, criterion, ev.context())?)
}

fn redundant_edges(ev: &mut Evaluator, diagram: &Diagram, criterion: Criterion) -> Result<Expr> {
    Ok(Edges::of(diagram).list(&reducibility::redundant_edges(diagram, criterion, ev.context())?))
}

fn reductions(ev: &mut Evaluator, diagram: &Diagram, criterion: Criterion) -> Result<Expr> {
    let sets = reducibility::reductions(diagram, criterion, ev.context())?;
    Edges::of(diagram).evaluated_lists(ev, &sets)
}

fn reduce(ev: &mut Evaluator, diagram: Diagram) -> Result<Option<Diagram>> {
    ev.or_null(reducibility::reduce(&diagram, ev.context()))
}

fn removable_edges(
    ev: &mut Evaluator,
    diagram: Unchecked,
    check: bool,
    is_theory: bool,
    gauging: Gauging,
) -> Result<Option<Expr>> {
    let (labels, criterion) = flags::criterion(is_theory, gauging);
    let Some(diagram) = diagram.checked(ev, check, labels)? else { return Ok(None) };
    if check && is_reducible(ev, &diagram, criterion)? {
        let refusal = kasteleyn_math::Error::no_answer("the diagram is reducible");
        return ev.or_null(Err(refusal.with_hint("reduce it first, or leave check out")));
    }
    let groups = reducibility::removable_edges(&diagram, criterion, ev.context())?;
    Ok(Some(Edges::of(&diagram).lists(&groups)))
}

fn non_plucker_poles(ev: &mut Evaluator, diagram: Unchecked, check: bool) -> Result<Option<bool>> {
    let Some(diagram) = diagram.checked(ev, check, false)? else { return Ok(None) };
    ev.or_null(reducibility::has_non_plucker_poles(&diagram, ev.context()))
}
