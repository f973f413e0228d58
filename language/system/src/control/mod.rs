//! Branches, loops, jumps and scopes, and the supervision of a run.

pub(crate) mod branches;
pub(crate) mod iteration;
pub(crate) mod jumps;
pub(crate) mod parallel;
pub(crate) mod scoping;
pub(crate) mod supervision;
