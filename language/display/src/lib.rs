//! How a value is shown: as text, as MathML in HTML, as LaTeX, and as a picture.
//!
//! A value is first [shortened](shorten) if it is huge, then [typeset] into a small tree of
//! [`Notation`], which [`mathml`] and [`latex`] each write out. What a package's own values look
//! like, its [`View`]s say.

mod bundle;
mod composition;
mod html;
mod latex;
mod mathml;
mod notation;
pub mod pictures;
mod plain;
mod presenter;
mod shorten;
mod tables;
mod typeset;
mod view;
mod wrappers;

pub use bundle::Bundle;
pub use html::STYLE;
pub use notation::{Fence, Notation, Style};
pub use view::{Display, Pictured, View};
