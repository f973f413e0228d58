//! On-shell diagrams: their map to the Grassmannian, and their varieties.

pub(crate) mod classes;
mod cuts;
mod flags;
pub(crate) mod form;
pub(crate) mod paths;
pub(crate) mod planar;
pub(crate) mod reduction;
pub(crate) mod relations;
pub(crate) mod search;
pub(crate) mod strata;
#[cfg(test)]
mod tests;
pub(crate) mod varieties;
