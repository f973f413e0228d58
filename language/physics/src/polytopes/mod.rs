//! Perfect matchings and their polytopes.

pub(crate) mod matchings;
