//! What every other crate shares: the [`Context`] of long work, the [`Error`] type, [`BitSet`]s,
//! the seeded generator [`Rng`], and the escaping of text for [`markup`].

#![warn(missing_docs)]

mod bit_set;
mod context;
mod error;
pub mod fixed_bits;
pub mod markup;
mod rng;

pub use bit_set::{BitSet, set_bits};
pub use context::{Context, Progress, Task};
pub use error::{Block, Error, ErrorKind, Result};
pub use rng::Rng;
