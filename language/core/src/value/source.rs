//! Where a value was typed.

use std::sync::Arc;

use kasteleyn_syntax::Span;

/// The text of one cell or file.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// A stretch of a source, in bytes.
#[derive(Clone, Debug)]
pub struct Location {
    pub source: Arc<Source>,
    pub span: std::ops::Range<usize>,
}

/// Where a call and its arguments stand.
pub(crate) struct Origin {
    pub source: Arc<Source>,
    pub span: Span,
    pub args: Box<[Span]>,
}

impl Origin {
    /// Where the call is, or one of its arguments if the call still has as many as were typed.
    pub fn locate(&self, argument: Option<(usize, usize)>) -> Location {
        let argument = argument
            .filter(|(_, count)| *count == self.args.len())
            .and_then(|(index, _)| self.args.get(index));
        Location::new(&self.source, *argument.unwrap_or(&self.span))
    }
}

impl Location {
    pub(crate) fn new(source: &Arc<Source>, span: Span) -> Location {
        Location { source: source.clone(), span: span.start..span.end }
    }
}
