//! Applying functions and rules.

pub(crate) mod folding;
pub(crate) mod mapping;
pub(crate) mod patterns;
