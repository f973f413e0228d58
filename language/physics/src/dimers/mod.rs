//! Quivers, superpotentials and tilings of the torus.

pub(crate) mod quivers;
pub(crate) mod tilings;
