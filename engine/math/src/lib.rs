//! Bipartite diagrams and everything computed from them.
//!
//! A [`Diagram`] is checked once, when it is built. Algorithms then see its nodes and edges as
//! indices from 0, and its subgraphs as [`EdgeSet`]s. Whatever can run long takes a [`Context`].
//!
//! Each of [`diagrams`], [`surfaces`], [`polytopes`], [`on_shell`] and [`dimers`] builds only on
//! those before it. Their modules can also be named from the top, as `matchings` is here.
//!
//! ```
//! use kasteleyn_math::{Context, Diagram, matchings};
//!
//! let square: Diagram = "{{{a, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}}".parse()?;
//! assert_eq!(matchings::perfect_matchings(&square, &Context::new())?.len(), 7);
//! # Ok::<(), kasteleyn_math::Error>(())
//! ```

#![warn(missing_docs)]

pub mod diagrams;
pub mod dimers;
pub mod on_shell;
pub mod polytopes;
mod released;
pub mod surfaces;
#[doc(hidden)]
pub mod testing;

pub use diagrams::{Block, Blocks, Colour, Diagram, Edge, EdgeName, Index, Shape};
pub use kasteleyn_base::{BitSet as EdgeSet, Context, Error, ErrorKind, Progress, Result, Task};
pub use released::*;
