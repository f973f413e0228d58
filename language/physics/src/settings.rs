//! The variables that steer the package.

use crate::prelude::*;

pub(crate) const FUNCTION_MEMORY: &str = "functionMemory";

pub(crate) const BUILTINS: &[Builtin] =
    &[Builtin::new(topic::DIAGRAMS, FUNCTION_MEMORY, |_, _| Ok(Expr::TRUE))
        .summary("Whether results are remembered, so that a repeated call answers at once.")
        .definition(
            "It starts as True. Setting it to False stops the caching and empties the cache; True \
             resumes it. The cache holds at most two million atoms, and forgets first what has \
             gone unused. No answer depends on it.",
        )
        .reference("Galloni, arXiv:1702.03949")
        .examples(&[
            ("functionMemory", "True"),
            ("functionMemory = False; functionMemory", "False"),
        ])];
