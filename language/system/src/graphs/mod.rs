//! The functions on graphs.

pub(crate) mod construct;
mod cycles;
pub(crate) mod properties;
pub(crate) mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use kasteleyn_core::value::{Graph, Link, edge_ends};
use kasteleyn_core::{Args, Result};

/// A graph, or the graph of a list of edges.
fn graph_argument(args: &Args, index: usize) -> Result<Arc<Graph>> {
    args.read(index, "a graph", |value| {
        Graph::of(value)
            .or_else(|| Some(Graph::from_parts(&[], value.as_list()?, true)?.finished()))
    })
}

fn vertex_argument(graph: &Graph, args: &Args, index: usize) -> Result<usize> {
    args.read(index, "a vertex of the graph", |vertex| graph.vertices.get_index_of(vertex))
}
