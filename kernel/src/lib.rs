//! The Jupyter kernel, Rust cells, and the setting up of Jupyter.

mod editor;
mod language;
mod protocol;
mod rust_cells;
pub mod setup;

pub use language::serve;
pub use protocol::{KernelError, guard};
pub use rust_cells::other_languages;
