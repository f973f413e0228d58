//! Comparisons, logic and predicates.

pub(crate) mod comparisons;
pub(crate) mod predicates;
