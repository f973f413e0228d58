//! External nodes and edges: their number, their order, and which are sources.

use kasteleyn_core::typed::FromArgument;
use kasteleyn_math::{Block, EdgeSet, matchings};

use crate::convert::{EdgeList, Edges, Matching, edge_value, no_matchings, numbered, read_diagram};
use crate::examples::{GALLONI_SECTION_4, non_planar, square};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::DIAGRAMS, "getK[diagram]", typed!(source_count))
        .summary("The number k of sources in a perfect orientation.")
        .definition(
            "All orientations have the same number, and the diagram maps into G(k,n). Without a \
             perfect matching it is Null.",
        )
        .reference(GALLONI_SECTION_4)
        .examples(&[(non_planar!("getK[K]"), "3")]),
    Builtin::typed(topic::DIAGRAMS, "getN[diagram]", typed!(external_count))
    .summary("The number n of external nodes.")
    .definition(
        "These are the rows of `bottomleft` and the columns of `topright`, those without an edge \
         included.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(non_planar!("getN[K]"), "5")]),
    Builtin::typed(topic::DIAGRAMS, "getSourceNodes[diagram, referenceperfmatch]", typed!(source_nodes))
    .summary("The sources of a matching's perfect orientation.")
    .definition(
        "They are the white external nodes outside the matching and the black ones in it, in \
         increasing order.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(square!("getSourceNodes[K, a f h]"), "{3, 8}")]),
    Builtin::typed(topic::DIAGRAMS, "getSinkNodes[diagram, referenceperfmatch]", typed!(sink_nodes))
    .summary("The sinks of a matching's perfect orientation.")
    .definition(
        "They are the white external nodes in the matching and the black ones outside it, in \
         increasing order.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(square!("getSinkNodes[K, a f h]"), "{4, 7}")]),
    Builtin::typed(topic::DIAGRAMS, "getSourceEdges[topright, bottomleft, referenceperfmatch?]", typed!(source_edges))
    .summary("The edges at the sources of a matching's perfect orientation.")
    .definition(
        "They are the edges of `topright` in the matching and those of `bottomleft` outside it, \
         in edge order. A whole diagram, as one list, may stand in place of the two blocks; then \
         the matching is checked in full.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[
        (square!("getSourceEdges[K[[2]], K[[3]], a f h]"), "{f, g}"),
        (square!("getSourceEdges[K, a d]"), "{g, h}"),
    ]),
    Builtin::typed(topic::DIAGRAMS, "getSinkEdges[topright, bottomleft, referenceperfmatch?]", typed!(sink_edges))
    .summary("The edges at the sinks of a matching's perfect orientation.")
    .definition(
        "They are the edges of `topright` outside the matching and those of `bottomleft` in it, \
         in edge order. A whole diagram, as one list, may stand in place of the two blocks; then \
         the matching is checked in full.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(square!("getSinkEdges[K[[2]], K[[3]], a f h]"), "{e, h}")]),
    Builtin::typed(topic::DIAGRAMS, "getOrderingExternalNodesDefault[diagram]", typed!(node_order))
    .summary("The external nodes in the default order, which `pathMatrix` uses.")
    .definition(
        "It is the order of increasing node number: the rows of `bottomleft`, then the columns of \
         `topright`.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(square!("getOrderingExternalNodesDefault[K]"), "{3, 4, 7, 8}")]),
    Builtin::typed(topic::DIAGRAMS, "getOrderingExternalEdgesDefault[diagram]", typed!(leg_order))
        .summary("A rule from each external edge to its place in the default order.")
        .definition(
            "The place is that of the edge's node in `getOrderingExternalNodesDefault`, and so \
             its column in `pathMatrix`.",
        )
        .reference(GALLONI_SECTION_4)
        .examples(&[(
            square!("getOrderingExternalEdgesDefault[K]"),
            "{g -> 1, h -> 2, e -> 3, f -> 4}",
        )]),
    Builtin::typed(topic::DIAGRAMS, "getExternalEdgeNodeNumbers[diagram, externaledgelist]", typed!(leg_nodes))
        .summary("The external nodes at which these edges end.")
        .definition(
            "The numbers are in increasing order, whatever the order of the edges. An internal \
             edge adds none, and gives a warning.",
        )
        .reference(GALLONI_SECTION_4)
        .examples(&[(square!("getExternalEdgeNodeNumbers[K, {e, h}]"), "{4, 7}")]),
];

fn source_count(ev: &mut Evaluator, diagram: Diagram) -> Result<Option<usize>> {
    ev.or_null(matchings::source_count(&diagram).ok_or_else(no_matchings))
}

fn external_count(_: &mut Evaluator, diagram: Diagram) -> Result<usize> {
    Ok(diagram.external_count())
}

fn source_nodes(
    ev: &mut Evaluator,
    diagram: Diagram,
    reference: Option<Matching>,
) -> Result<Option<Vec<usize>>> {
    let reference = Matching::or_default(reference, ev, &diagram)?;
    Ok(reference.map(|matching| numbered(matchings::source_nodes(&diagram, &matching))))
}

fn sink_nodes(
    ev: &mut Evaluator,
    diagram: Diagram,
    reference: Option<Matching>,
) -> Result<Option<Vec<usize>>> {
    let reference = Matching::or_default(reference, ev, &diagram)?;
    Ok(reference.map(|matching| numbered(matchings::sink_nodes(&diagram, &matching))))
}

fn source_edges(
    _: &mut Evaluator,
    first: Written<Expr>,
    second: Written<Expr>,
    reference: Written<Option<Matching>>,
) -> Result<Expr> {
    let (diagram, matching) = legs(first, second, reference)?;
    Ok(Edges::of(&diagram).list(&matchings::source_edges(&diagram, &matching)))
}

fn sink_edges(
    _: &mut Evaluator,
    first: Written<Expr>,
    second: Written<Expr>,
    reference: Written<Option<Matching>>,
) -> Result<Expr> {
    let (diagram, matching) = legs(first, second, reference)?;
    Ok(Edges::of(&diagram).list(&matchings::sink_edges(&diagram, &matching)))
}

/// From two blocks and a matching, or from a whole diagram and a matching.
fn legs(
    first: Written<Expr>,
    second: Written<Expr>,
    reference: Written<Option<Matching>>,
) -> Result<(Diagram, EdgeSet)> {
    match reference.value {
        Some(Matching(edges)) => legs_alone(first, second, edges),
        None if first.args().len() != 4 || reference.argument.value().is_some() => {
            Err(reference.argument.expected("a perfect matching"))
        }
        None => {
            let diagram = Diagram::from_argument(&first.argument)?;
            let matching = Matching::from_argument(&second.argument)?.within(&diagram)?;
            Ok((diagram, matching))
        }
    }
}

/// The diagram of `topright` and `bottomleft` alone, and the reference's edges in it.
fn legs_alone(
    top_right: Written<Expr>,
    bottom_left: Written<Expr>,
    reference: EdgeList,
) -> Result<(Diagram, EdgeSet)> {
    let zeros = |rows: &Expr, columns: &Expr| {
        let width = columns.args().first().map_or(0, |row| row.args().len());
        Expr::list(rows.args().iter().map(|_| vec![0; width]))
    };
    let (upper, lower) = (&*top_right, &*bottom_left);
    let blocks = [&zeros(upper, lower), upper, lower, &zeros(lower, upper)];
    let diagram = read_diagram(&Expr::list(blocks)).map_err(|error| {
        let is_lower = error.block() == Some(Block::BottomLeft);
        if is_lower { &bottom_left } else { &top_right }.argument.blame(error.into())
    })?;
    let matched: EdgeSet =
        reference.names.iter().filter_map(|name| diagram.edge_index(name).ok()).collect();
    let covers =
        |node| diagram.incident(node).iter().filter(|&&edge| matched.contains(edge)).count();
    if diagram.internal_nodes().any(|node| covers(node) > 1) {
        let wanted = "a perfect matching, with at most one edge at each node";
        return Err(reference.argument.expected(wanted));
    }
    Ok((diagram, matched))
}

fn node_order(_: &mut Evaluator, diagram: Diagram) -> Result<Vec<usize>> {
    Ok(numbered(diagram.external_nodes()))
}

fn leg_order(_: &mut Evaluator, diagram: Diagram) -> Result<Vec<Expr>> {
    let rule = |(place, node): (usize, usize)| {
        Some(Expr::rule(edge_value(diagram.name(diagram.leg(node)?)), place + 1))
    };
    Ok(diagram.external_nodes().enumerate().filter_map(rule).collect())
}

fn leg_nodes(ev: &mut Evaluator, diagram: Diagram, legs: EdgeList) -> Result<Vec<usize>> {
    let edges = legs.within(&diagram)?;
    if let Some(inner) = (&edges - &diagram.external_edges()).first() {
        let name = diagram.name(inner);
        ev.report(
            legs.argument.bad(format!("{name} is an internal edge, so it has no external node.")),
        );
    }
    let is_chosen = |&node: &usize| diagram.leg(node).is_some_and(|leg| edges.contains(leg));
    Ok(numbered(diagram.external_nodes().filter(is_chosen)))
}
