//! How the package's values are shown.

pub(crate) mod blocks;
pub(crate) mod graphs;
pub(crate) mod minors;
pub(crate) mod polytopes;
