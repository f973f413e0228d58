//! Graphs from edges and matrices.

use super::{Graph, Link, edge_ends};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::GRAPHS, "Graph[vertices, edges?]", graph)
        .options("GraphLayout -> Automatic, VertexLabels -> Automatic, ImageSize -> Automatic, ...")
        .summary(
            "A graph from its edges, from its vertices and edges, or from a graph and new options.",
        )
        .definition(
            "An edge is `a -> b` or `a <-> b`; loops and parallel edges are allowed. Vertices that \
             are not listed come in the order in which the edges name them.\n\n\
             `GraphLayout` is `\"LayeredDigraphEmbedding\"`, `\"CircularEmbedding\"`, \
             `\"SpringEmbedding\"` or `\"PlanarEmbedding\"`. `VertexLabels` and `EdgeLabels` are \
             `\"Name\"`, `None` or a list of rules, and `EdgeLabels` may be `\"EdgeWeight\"`. \
             `VertexCoordinates` places the vertices. A graph too large to read shows a summary, \
             unless `\"Summary\" -> False`. Other options are kept, with a warning that they have no effect.",
        )
        .examples(&[
            (
                "Graph[{1 -> 2, 2 <-> 3}]",
                "Graph[{1, 2, 3}, {DirectedEdge[1, 2], UndirectedEdge[2, 3]}]",
            ),
            ("VertexCount[Graph[{a, b, c}, {a -> b}, GraphLayout -> \"CircularEmbedding\"]]", "3"),
        ]),
    Builtin::new(topic::GRAPHS, "AdjacencyGraph[vertices, matrix?]", adjacency_graph)
        .options("DirectedEdges -> Automatic, ...")
        .summary("The graph with as many edges from vertex i to vertex j as a matrix's entry says.")
        .definition(
            "Given the matrix alone, the vertices are 1, 2, and so on. A symmetric matrix gives an \
             undirected graph, unless `DirectedEdges -> True`. It takes the options of `Graph`.",
        )
        .examples(&[("EdgeList[AdjacencyGraph[{{0, 1}, {0, 0}}]]", "{DirectedEdge[1, 2]}")]),
    Builtin::new(topic::GRAPHS, "WeightedAdjacencyGraph[vertices, matrix?]", weighted_graph)
        .options("DirectedEdges -> Automatic, ...")
        .summary("The graph with an edge of that weight for each entry of a matrix but `Infinity`.")
        .examples(&[(
            "WeightedAdjacencyGraph[{{Infinity, w}, {w, Infinity}}]",
            "Graph[{1, 2}, {UndirectedEdge[1, 2]}, EdgeWeight -> {w}]",
        )]),
    Builtin::inert(topic::GRAPHS, "DirectedEdge[from, to]").summary("An arrow of a graph."),
    Builtin::inert(topic::GRAPHS, "UndirectedEdge[first, second]")
        .summary("`a <-> b`: an edge of a graph that runs both ways."),
];

fn graph(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    // A pattern such as Graph[v_, e_] is no mistake.
    if args
        .iter()
        .any(|arg| arg.may_hold(kasteleyn_core::value::mask::PATTERN) && arg.as_list().is_none())
        && Graph::of(&args[0]).is_none()
    {
        return Ok(args.unevaluated());
    }
    let graph = match Graph::of(&args[0]) {
        Some(graph) if args.len() == 1 => Graph::clone(&graph),
        _ => {
            let last = args.len() - 1;
            let (vertices, edges) = (if last == 1 { args.list(0)? } else { &[] }, args.list(last)?);
            let directed = !args.option("DirectedEdges").is(sym::False);
            Graph::from_parts(vertices, edges, directed).ok_or_else(|| {
                let fault = edges.iter().find(|edge| edge_ends(edge, true).is_none());
                let fault = fault.map(Expr::brief).unwrap_or_default();
                args.bad(last, format!("{fault} is no edge.")).with_hint("Write a -> b or a <-> b.")
            })?
        }
    };
    with_options(ev, graph, args)
}

fn with_options(ev: &Evaluator, mut graph: Graph, args: &Args) -> Result<Expr> {
    graph.set_options(args.options());
    graph.options.retain(|rule| rule.args()[0].as_name() != Some("DirectedEdges"));
    let value = graph.into_value();
    ev.catalogue().presenter().check(&value).map(|()| value)
}

/// A graph without edges, and the entries of a square matrix that stand for its links.
fn entries<'a>(args: &'a Args) -> Result<(Graph, Vec<(Link, &'a Expr)>)> {
    let last = args.len() - 1;
    let rows = args.matrix(last)?;
    if rows.first().is_some_and(|row| row.len() != rows.len()) {
        return Err(args.expected(last, "a square matrix"));
    }
    let mut graph = Graph::numbered(rows.len(), &[], false);
    if last == 1 {
        graph.vertices = args.list(0)?.iter().cloned().collect();
        if graph.vertices.len() != rows.len() || args.list(0)?.len() != rows.len() {
            return Err(args.expected(0, &format!("a list of {} different vertices", rows.len())));
        }
    }
    let symmetric = (0..rows.len()).all(|i| (0..i).all(|j| rows[i][j] == rows[j][i]));
    let directed = args.option("DirectedEdges").as_bool().unwrap_or(!symmetric);
    if !directed && !symmetric {
        return Err(args.bad(last, "an undirected graph needs a symmetric matrix."));
    }
    let links = rows.iter().enumerate().flat_map(|(from, row)| {
        let row = row.iter().enumerate().skip(if directed { 0 } else { from });
        row.map(move |(to, entry)| (Link { from, to, directed }, entry))
    });
    Ok((graph, links.collect()))
}

fn adjacency_graph(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (mut graph, entries) = entries(args)?;
    for (link, entry) in entries {
        let count = entry.as_usize().ok_or_else(|| {
            let message = format!("the entries must count edges, but one is {}.", entry.brief());
            args.bad(args.len() - 1, message).with_hint("For weights, use WeightedAdjacencyGraph.")
        })?;
        if count > 0 {
            ev.check_size(3.0 * (graph.links.len() as f64 + count as f64))?;
            graph.links.extend(std::iter::repeat_n(link, count));
        }
    }
    with_options(ev, graph, args)
}

fn weighted_graph(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (mut graph, mut entries) = entries(args)?;
    let no_edge = Expr::infinity(true);
    entries.retain(|(_, weight)| **weight != no_edge);
    graph.links.extend(entries.iter().map(|(link, _)| link));
    graph.set_option(Expr::symbol("EdgeWeight"), Expr::list(entries.iter().map(|entry| entry.1)));
    with_options(ev, graph, args)
}
