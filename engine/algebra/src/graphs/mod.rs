//! Algorithms on plain graphs, whose vertices are numbered from 0.

pub mod isomorphism;
pub mod planarity;
mod rotations;
mod union_find;

pub use rotations::{Numbering, RotationSystem};
pub use union_find::UnionFind;
