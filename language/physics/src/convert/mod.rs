//! The bridge between values and the mathematics.

mod arguments;
mod check;
mod graphs;
mod read;
mod write;

pub(crate) use arguments::{BlameMath, EdgeList, Matching, Physics, positions, reference_in};
pub(crate) use check::{Unchecked, with_check_flags};
#[cfg(test)]
pub(crate) use graphs::layered_graph;
pub(crate) use graphs::{layers_graph, quiver_graph};
pub(crate) use read::read_entries;
pub use read::{BLOCKS, read_diagram, read_edge_name, read_term};
pub(crate) use write::{
    DiagramList, POLYTOPE, TORIC_DIAGRAM, minor_value, no_matchings, node_labels, numbered,
};
pub use write::{Edges, diagram_value, edge_value};
