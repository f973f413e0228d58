//! The core of the cell language. It has no built-in of its own, and knows no physics.
//!
//! A [`Session`] runs text on the [`Package`]s of a [`Catalogue`] and reports [`Event`]s. Values are
//! [`Expr`]s. A [`Builtin`] is a [`Record`] beside its code, which is a [`typed!`] function or one
//! that reads its [`Args`] itself.

mod atomic_write;
mod closeness;
mod error;
pub mod eval;
mod interrupt;
pub mod pattern;
mod print;
mod read;
pub mod record;
mod session;
#[doc(hidden)]
pub mod testing;
pub mod typed;
pub mod value;

pub use atomic_write::write_atomically;
pub use closeness::Closeness;
pub use error::{Error, ErrorKind, Jump, Result};
pub use eval::{
    Builtin, Catalogue, ErrorPolicy, Evaluator, Event, FilesRead, Limits, LiveValues, Package,
    Presenter,
};
pub use interrupt::checkpoint;
pub use kasteleyn_base::Context;
pub use print::share_across_bar;
pub use record::{Args, Argument, Record};
pub use session::{Input, Session};
pub use value::{Attributes, Expr, Labels, Location, Source, Symbol, deep, sym};

/// What a file of built-ins needs.
pub mod prelude {
    pub use crate::eval::Function;
    pub use crate::pattern::Matching as _;
    pub use crate::typed::Written;
    pub use crate::{
        Args, Attributes, Builtin, Error, Evaluator, Expr, Result, Symbol, deep, sym, typed,
    };
}
