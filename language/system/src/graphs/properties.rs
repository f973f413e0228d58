//! What a graph is made of, and which graphs are the same.

use kasteleyn_algebra::graphs::isomorphism::ColouredGraph;
use kasteleyn_algebra::graphs::planarity::is_planar_graph;

use super::{Graph, graph_argument, vertex_argument};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::GRAPHS, "GraphQ[value]", |_, args| {
        Ok(Graph::of(&args[0]).is_some().into())
    })
    .summary("Whether a value is a graph.")
    .examples(&[("{GraphQ[Graph[{1 -> 2}]], GraphQ[{1 -> 2}]}", "{True, False}")]),
    Builtin::new(topic::GRAPHS, "VertexList[graph, pattern?]", vertex_list)
        .summary("The vertices, or those that match a pattern.")
        .examples(&[("VertexList[Graph[{c -> a, a -> b}]]", "{c, a, b}")]),
    Builtin::new(topic::GRAPHS, "EdgeList[graph, pattern?]", edge_list)
        .summary("The edges, or those that match a pattern.")
        .examples(&[("EdgeList[Graph[{1 -> 2}]]", "{DirectedEdge[1, 2]}")]),
    Builtin::new(topic::GRAPHS, "VertexCount[graph, pattern?]", |ev, args| {
        Ok(vertex_list(ev, args)?.args().len().into())
    })
    .summary("The number of vertices, or of those that match a pattern.")
    .examples(&[("VertexCount[Graph[{1 -> 2, 2 -> 3}]]", "3")]),
    Builtin::new(topic::GRAPHS, "EdgeCount[graph, pattern?]", |ev, args| {
        Ok(edge_list(ev, args)?.args().len().into())
    })
    .summary("The number of edges, or of those that match a pattern.")
    .examples(&[("EdgeCount[Graph[{1 <-> 2, 1 <-> 2}]]", "2")]),
    Builtin::new(topic::GRAPHS, "VertexDegree[graph, vertex?]", |_, args| degrees(args, [true; 2]))
        .summary("How many ends of edges each vertex has, or one vertex.")
        .examples(&[("VertexDegree[Graph[{1 -> 2, 2 -> 2}]]", "{1, 3}")]),
    Builtin::new(topic::GRAPHS, "VertexInDegree[graph, vertex?]", |_, args| {
        degrees(args, [false, true])
    })
    .summary("How many edges lead to each vertex, or to one vertex.")
    .examples(&[("VertexInDegree[Graph[{1 -> 2, 3 -> 2}]]", "{0, 2, 0}")]),
    Builtin::new(topic::GRAPHS, "VertexOutDegree[graph, vertex?]", |_, args| {
        degrees(args, [true, false])
    })
    .summary("How many edges leave each vertex, or one vertex.")
    .examples(&[("VertexOutDegree[Graph[{1 -> 2, 1 -> 3}], 1]", "2")]),
    Builtin::new(topic::GRAPHS, "AdjacencyMatrix[graph]", adjacency_matrix)
        .summary("The number of edges from each vertex to each, as an ordinary matrix.")
        .examples(&[("AdjacencyMatrix[Graph[{1 <-> 2, 1 -> 2}]]", "{{0, 2}, {1, 0}}")]),
    Builtin::new(topic::GRAPHS, "PlanarGraphQ[graph]", planar)
        .summary("Whether a graph can be drawn in the plane without crossings.")
        .definition(
            "To ask whether a diagram fits on a disk with its legs outside, use `planarityQ`.",
        )
        .examples(&[("PlanarGraphQ[Graph[UndirectedEdge @@@ Subsets[Range[5], {2}]]]", "False")]),
    Builtin::new(topic::GRAPHS, "IsomorphicGraphQ[first, others..]", isomorphic)
        .summary("Whether graphs are the same but for the names of their vertices.")
        .definition(
            "Directions and the numbers of parallel edges count; weights and colours do not.",
        )
        .examples(&[(
            "IsomorphicGraphQ[Graph[{1 -> 2, 1 -> 3}], Graph[{a -> c, b -> c}]]",
            "False",
        )]),
    Builtin::new(topic::GRAPHS, "FindGraphIsomorphism[first, second, most = 1]", find_isomorphisms)
        .summary("A list of isomorphisms, each an association from vertices to vertices.")
        .definition("It holds at most `most` of them, which may be `All`.")
        .examples(&[(
            "FindGraphIsomorphism[Graph[{1 -> 2, 2 -> 3}], Graph[{b -> a, c -> b}]]",
            "{<|1 -> c, 2 -> b, 3 -> a|>}",
        )]),
];

fn matching(ev: &mut Evaluator, items: Expr, pattern: Option<Expr>) -> Result<Expr> {
    match pattern {
        Some(pattern) => ev.apply(&Expr::symbol("Cases"), [items, pattern]),
        None => Ok(items),
    }
}

fn vertex_list(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    matching(ev, Expr::list(&graph_argument(args, 0)?.vertices), args.get(1).cloned())
}

fn edge_list(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let graph = graph_argument(args, 0)?;
    let pattern = args.get(1).map(|pattern| match super::edge_ends(pattern, true) {
        Some(([a, b], true)) => Expr::call(sym::DirectedEdge, [a.clone(), b.clone()]),
        Some(([a, b], false)) => {
            let way = |a: &Expr, b: &Expr| Expr::call(sym::UndirectedEdge, [a.clone(), b.clone()]);
            Expr::call(sym::Alternatives, [way(a, b), way(b, a)])
        }
        None => pattern.clone(),
    });
    matching(ev, Expr::list(graph.links.iter().map(|&link| graph.edge_value(link))), pattern)
}

/// `counted` says whether the tails and the heads of arrows count.
fn degree_list(graph: &Graph, counted: [bool; 2]) -> Vec<usize> {
    let mut degrees = vec![0; graph.vertices.len()];
    for link in &graph.links {
        degrees[link.from] += usize::from(counted[0] || !link.directed);
        degrees[link.to] += usize::from(counted[1] || !link.directed);
    }
    degrees
}

fn degrees(args: &Args, counted: [bool; 2]) -> Result<Expr> {
    let graph = graph_argument(args, 0)?;
    let degrees = degree_list(&graph, counted);
    Ok(if args.len() > 1 {
        degrees[vertex_argument(&graph, args, 1)?].into()
    } else {
        Expr::list(degrees)
    })
}

fn adjacency_matrix(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let graph = graph_argument(args, 0)?;
    let count = graph.vertices.len();
    ev.check_size((count as f64).powi(2))?;
    let row = |vertex: usize| {
        ev.poll()?;
        let mut row = vec![0_usize; count];
        graph.steps(vertex).iter().for_each(|&(to, _)| row[to] += 1);
        Ok(Expr::list(row))
    };
    Ok(Expr::list((0..count).map(row).collect::<Result<Vec<_>>>()?))
}

fn planar(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let is_planar = Graph::of(&args[0]).is_some_and(|graph| {
        let edges: Vec<_> = graph.links.iter().map(|link| (link.from, link.to)).collect();
        is_planar_graph(graph.vertices.len(), &edges)
    });
    Ok(is_planar.into())
}

/// The graph with a colour of its own for each marked vertex.
fn coloured(graph: &Graph, marked: impl Iterator<Item = usize>) -> ColouredGraph {
    let mut colours = vec![0; graph.vertices.len()];
    marked.zip(1..).for_each(|(vertex, colour)| colours[vertex] = colour);
    let mut coloured = ColouredGraph::new(colours);
    for link in &graph.links {
        match link.directed {
            true => coloured.add_arc(link.from, link.to),
            false => coloured.add_edge(link.from, link.to),
        }
    }
    coloured
}

fn isomorphic(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let graphs: Option<Vec<_>> = args.iter().map(Graph::of).collect();
    let Some(graphs) = graphs else { return Ok(Expr::FALSE) };
    let first = coloured(&graphs[0], 0..0);
    for other in &graphs[1..] {
        if first.isomorphism(&coloured(other, 0..0), ev.context())?.is_none() {
            return Ok(Expr::FALSE);
        }
    }
    Ok(Expr::TRUE)
}

/// How many results are wanted: a positive integer, All or Infinity.
pub(super) fn how_many(args: &Args, index: usize) -> Result<usize> {
    args.read(index, "a positive integer or All", |most| {
        let unbounded = most.is(sym::All) || *most == Expr::infinity(true);
        if unbounded { Some(usize::MAX) } else { most.as_usize().filter(|&most| most > 0) }
    })
}

fn find_isomorphisms(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (first, second) = (graph_argument(args, 0)?, graph_argument(args, 1)?);
    let mut search =
        Isomorphisms { graphs: [&first, &second], most: how_many(args, 2)?, found: Vec::new() };
    search.extend(ev, &[])?;
    let association = |images: &Vec<usize>| {
        let images = images.iter().map(|&image| second.vertices[image].clone());
        Expr::association(first.vertices.iter().cloned().zip(images))
    };
    search.found.sort();
    Ok(Expr::list(search.found.iter().map(association)))
}

struct Isomorphisms<'a> {
    graphs: [&'a Graph; 2],
    most: usize,
    found: Vec<Vec<usize>>,
}

impl Isomorphisms<'_> {
    /// Finds those that take the first vertices to `images`: one, and then for each later vertex
    /// those that first differ from it there.
    fn extend(&mut self, ev: &mut Evaluator, images: &[usize]) -> Result<()> {
        let [first, second] = self.graphs;
        let marked = [coloured(first, 0..images.len()), coloured(second, images.iter().copied())];
        let Some(one) = marked[0].isomorphism(&marked[1], ev.context())? else { return Ok(()) };
        ev.check_size(2.0 * (self.found.len() * one.len()) as f64)?;
        self.found.push(one.clone());
        let degrees = degree_list(second, [true; 2]);
        for vertex in (images.len()..one.len()).rev() {
            for &other in one[vertex + 1..].iter().filter(|&&o| degrees[o] == degrees[one[vertex]])
            {
                if self.found.len() == self.most {
                    return Ok(());
                }
                ev.poll()?;
                deep(|| self.extend(ev, &[&one[..vertex], &[other]].concat()))?;
            }
            if self.found.len() == self.most {
                break;
            }
        }
        Ok(())
    }
}
