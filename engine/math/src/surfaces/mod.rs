//! Diagrams drawn on surfaces: their faces, their zig-zag paths, and the moves between them.

pub mod embedding;
pub(crate) mod flow;
pub(crate) mod gauging;
pub mod moves;
pub(crate) mod rewiring;
pub mod square_moves;
pub mod zig_zags;
