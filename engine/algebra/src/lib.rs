//! Exact algebra that knows no diagram.
//!
//! A ring is a value that implements [`rings::Ring`] and holds what its elements share, such as a
//! modulus. The algorithms of [`univariate`] and [`matrix`] take one as an argument and are
//! compiled for each, so a new kind of number gets them by implementing that trait. A ring with a
//! faster way to do something overrides that method, and is tested against the plain one.

#![warn(missing_docs)]

pub mod graphs;
pub mod lattice;
pub mod matrix;
pub mod polynomial;
pub mod rings;
pub mod univariate;
