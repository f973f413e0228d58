//! The pictures of graphs and plots, and styles.

pub(crate) mod graphs;
pub(crate) mod options;
pub(crate) mod plots;
pub(crate) mod styles;

pub use graphs::{DrawnBy, graph_picture};
pub use options::{bad_option, is_off, label};
