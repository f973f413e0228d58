//! Algorithms on plain graphs, whose vertices are numbered from 0.

pub mod isomorphism;
pub mod planarity;
mod union_find;

pub use union_find::UnionFind;
