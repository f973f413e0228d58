//! Diagrams that lie on a surface: faces, moves and field theories.

pub(crate) mod faces;
pub(crate) mod moduli;
pub(crate) mod moves;
#[cfg(test)]
mod tests;
pub(crate) mod zig_zags;
