//! Components, paths and cycles.

use std::cmp::Reverse;
use std::collections::VecDeque;

use petgraph::algo::{bellman_ford, kosaraju_scc};
use petgraph::graph::NodeIndex;
use petgraph::unionfind::UnionFind;

use super::properties::how_many;
use super::{Graph, Link, cycles, graph_argument, vertex_argument};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::GRAPHS, "ConnectedComponents[graph, vertices?]", |_, args| {
        components(args, true)
    })
    .summary("The classes of vertices that can all reach one another.")
    .definition(
        "Those of an undirected graph come largest first. Those of a directed graph come so that \
         no arrow leads to a later one. Given `vertices`, only the classes that hold one.",
    )
    .examples(&[
        ("ConnectedComponents[Graph[{1 <-> 2, 3 <-> 4, 4 <-> 5}]]", "{{3, 4, 5}, {1, 2}}"),
        ("ConnectedComponents[Graph[{1 -> 2, 2 -> 1, 2 -> 3}]]", "{{3}, {1, 2}}"),
    ]),
    Builtin::new(topic::GRAPHS, "WeaklyConnectedComponents[graph, vertices?]", |_, args| {
        components(args, false)
    })
    .summary("The connected components when directions are ignored, largest first.")
    .examples(&[("WeaklyConnectedComponents[Graph[{1 -> 2, 3 -> 2}]]", "{{1, 2, 3}}")]),
    Builtin::new(topic::GRAPHS, "ConnectedGraphQ[graph]", |_, args| {
        Ok(Graph::of(&args[0]).is_some_and(|graph| kosaraju_scc(&graph.arcs).len() == 1).into())
    })
    .summary("Whether every vertex can reach every other.")
    .examples(&[("ConnectedGraphQ[Graph[{1 -> 2}]]", "False")]),
    Builtin::new(topic::GRAPHS, "FindShortestPath[graph, from, to]", shortest_path)
        .summary("The vertices along a shortest path, or `{}` if there is none.")
        .definition("An edge's length is its weight if all weights are numbers, and otherwise 1.")
        .examples(&[("FindShortestPath[Graph[{1 -> 2, 2 -> 3, 3 -> 1}], 2, 1]", "{2, 3, 1}")]),
    Builtin::new(topic::GRAPHS, "FindCycle[graph, length = Infinity, most = 1]", find_cycle)
        .summary("A list of cycles, each a list of edges.")
        .definition(
            "`length` is a greatest length `k`, an exact one `{k}`, or a range `{least, \
             greatest}`. `most` may be `All`. With `{graph, vertex}`, the cycles pass through \
             that vertex. Two parallel edges make a cycle, and a loop does not.",
        )
        .examples(&[
            (
                "FindCycle[Graph[{1 -> 2, 2 -> 1, 2 -> 3}]]",
                "{{DirectedEdge[1, 2], DirectedEdge[2, 1]}}",
            ),
            (
                "Length[FindCycle[Graph[UndirectedEdge @@@ Subsets[Range[4], {2}]], Infinity, \
                 All]]",
                "7",
            ),
        ]),
    Builtin::new(topic::GRAPHS, "AcyclicGraphQ[graph]", acyclic)
        .summary("Whether a graph has no cycle and no loop.")
        .examples(&[("AcyclicGraphQ[Graph[{1 <-> 2, 2 <-> 3, 1 <-> 3}]]", "False")]),
];

fn joined(graph: &Graph) -> (UnionFind<usize>, bool) {
    let mut classes = UnionFind::new(graph.vertices.len());
    let merges = graph.links.iter().filter(|link| classes.union(link.from, link.to)).count();
    (classes, merges == graph.links.len())
}

fn components(args: &Args, strong: bool) -> Result<Expr> {
    let graph = graph_argument(args, 0)?;
    let mut components: Vec<Vec<usize>>;
    if strong && graph.links.iter().any(|link| link.directed) {
        components = strong_components(&graph);
    } else {
        components = vec![Vec::new(); graph.vertices.len()];
        for (vertex, class) in joined(&graph).0.into_labeling().into_iter().enumerate() {
            components[class].push(vertex);
        }
        components.retain(|members| !members.is_empty());
        components.sort_by_key(|members| (Reverse(members.len()), members[0]));
    }
    if let Some(wanted) = args.get(1) {
        let wanted = wanted.one_or_many();
        components.retain(|members| members.iter().any(|&v| wanted.contains(&graph.vertices[v])));
    }
    Ok(Expr::list(components.into_iter().map(|members| graph.vertex_list(members))))
}

/// In the order in which a depth-first search from the vertices in turn completes them.
fn strong_components(graph: &Graph) -> Vec<Vec<usize>> {
    let (mut finish, mut clock) = (vec![None; graph.vertices.len()], 0);
    let mut stack: Vec<(usize, bool)> = (0..finish.len()).rev().map(|v| (v, false)).collect();
    while let Some((vertex, leaving)) = stack.pop() {
        if leaving || finish[vertex].is_none() {
            clock += 1;
            finish[vertex] = Some(clock);
            if !leaving {
                stack.push((vertex, true));
                stack.extend(graph.steps(vertex).iter().rev().map(|&(next, _)| (next, false)));
            }
        }
    }
    let numbers = |members: Vec<NodeIndex>| members.into_iter().map(NodeIndex::index).collect();
    let mut components: Vec<Vec<usize>> =
        kosaraju_scc(&graph.arcs).into_iter().map(numbers).collect();
    components.iter_mut().for_each(|members| members.sort_unstable());
    components.sort_by_cached_key(|members| members.iter().map(|&vertex| finish[vertex]).max());
    components
}

fn shortest_path(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let graph = graph_argument(args, 0)?;
    let (from, to) = (vertex_argument(&graph, args, 1)?, vertex_argument(&graph, args, 2)?);
    let weights = graph.option("EdgeWeight").and_then(Expr::as_list);
    let weights = weights.filter(|weights| weights.len() == graph.links.len());
    let lengths: Option<Vec<f64>> = weights.and_then(|w| w.iter().map(Expr::approximate).collect());
    let previous = match lengths {
        None => breadth_first(&graph, from),
        Some(lengths) => {
            let measured = graph.arcs.map(|_, _| (), |_, &link| lengths[link]);
            let paths = bellman_ford(&measured, NodeIndex::new(from))
                .map_err(|_| args.bad(0, "a cycle has negative length, so no path is shortest."))?;
            paths.predecessors.into_iter().map(|vertex| vertex.map(NodeIndex::index)).collect()
        }
    };
    let back = |&vertex: &usize| previous[vertex].filter(|_| vertex != from);
    let path: Vec<usize> = std::iter::successors(Some(to), back).collect();
    let arrives = path.last() == Some(&from);
    Ok(graph.vertex_list(path.into_iter().rev().filter(|_| arrives)))
}

/// The vertex before each on a path of the fewest edges from `from`.
fn breadth_first(graph: &Graph, from: usize) -> Vec<Option<usize>> {
    let mut previous = vec![None; graph.vertices.len()];
    let mut queue = VecDeque::from([from]);
    while let Some(vertex) = queue.pop_front() {
        for (next, _) in graph.steps(vertex) {
            if next != from && previous[next].is_none() {
                previous[next] = Some(vertex);
                queue.push_back(next);
            }
        }
    }
    previous
}

fn find_cycle(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let rooted = match args[0].as_list() {
        Some([graph, vertex]) => Graph::of(graph).map(|graph| (graph, vertex)),
        _ => None,
    };
    let (graph, through) = match rooted {
        Some((graph, vertex)) => {
            let missing = || args.bad(0, format!("{} is no vertex of the graph.", vertex.brief()));
            let through = graph.vertices.get_index_of(vertex).ok_or_else(missing)?;
            (graph, Some(through))
        }
        None => (graph_argument(args, 0)?, None),
    };
    let bound = |k: &Expr| if *k == Expr::infinity(true) { Some(usize::MAX) } else { k.as_usize() };
    let lengths = args.read(1, "k, {k} or {least, greatest}", |length| match length.as_list() {
        None => Some(0..=bound(length)?),
        Some([exact]) => Some(bound(exact)?..=bound(exact)?),
        Some([least, greatest]) => Some(bound(least)?..=bound(greatest)?),
        Some(_) => None,
    })?;
    let mut cycles = cycles::find(ev, &graph, through, lengths, how_many(args, 2)?)?;
    cycles.sort_by_key(Vec::len);
    let edges = |cycle: Vec<Link>| Expr::list(cycle.into_iter().map(|link| graph.edge_value(link)));
    Ok(Expr::list(cycles.into_iter().map(edges)))
}

fn acyclic(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let Some(graph) = Graph::of(&args[0]) else { return Ok(Expr::FALSE) };
    let acyclic = match graph.links.iter().filter(|link| link.directed).count() {
        0 => joined(&graph).1,
        arrows if arrows == graph.links.len() => graph.is_acyclic_and_directed(),
        _ => {
            graph.links.iter().all(|link| link.from != link.to)
                && cycles::find(ev, &graph, None, 0..=usize::MAX, 1)?.is_empty()
        }
    };
    Ok(acyclic.into())
}
