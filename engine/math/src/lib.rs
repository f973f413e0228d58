//! Bipartite diagrams and everything computed from them.
//!
//! A [`Diagram`] is checked once, when it is built. Algorithms then see its nodes and edges as
//! indices from 0, and its subgraphs as [`EdgeSet`]s. Whatever can run long takes a [`Context`].
//!
//! ```
//! use kasteleyn_math::{Context, Diagram, matchings};
//!
//! let square: Diagram = "{{{a, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}}".parse()?;
//! assert_eq!(matchings::perfect_matchings(&square, &Context::new())?.len(), 7);
//! # Ok::<(), kasteleyn_math::Error>(())
//! ```

#![warn(missing_docs)]

mod bits;
pub mod diagram;
pub mod dimer;
pub mod embedding;
mod evcxr;
pub mod grassmannian;
pub mod isomorphism;
pub mod matchings;
pub mod moduli;
pub mod moves;
pub mod on_shell_form;
pub mod polytope;
pub mod positroid;
pub mod reducibility;
mod released;
pub mod square_moves;
pub mod stratification;
mod sweep;
#[doc(hidden)]
pub mod testing;
pub mod varieties;
pub mod zig_zags;

pub use diagram::{Block, Blocks, Colour, Diagram, Edge, EdgeName, Index, Shape};
pub use kasteleyn_base::{BitSet as EdgeSet, Context, Error, ErrorKind, Progress, Result, Task};
pub use released::*;
