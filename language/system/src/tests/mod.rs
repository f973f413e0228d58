//! The language as a whole, beyond the examples in the catalogue.

mod evaluation;
mod lists;
mod names;
mod patterns;
mod properties;
mod session;
