//! Exact algebra that knows no diagram.

#![warn(missing_docs)]

pub mod graphs;
pub mod modular;
pub mod polynomial;
