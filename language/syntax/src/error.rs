//! Syntax errors.

use std::fmt;

use crate::Span;

/// What sort of fault a [`SyntaxError`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The text ends inside a bracket, string, comment or operation.
    Unfinished,
    /// The text is wrong whatever follows it.
    Invalid,
    /// The text nests more deeply than [`crate::Options::max_depth`].
    TooDeep,
}

/// One slip in the source.
#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    /// The guilty text; never empty.
    pub span: Span,
    pub message: String,
    /// How to mend it.
    pub hint: Option<String>,
}

impl SyntaxError {
    pub(crate) fn invalid(span: Span, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Invalid, span, message: message.into(), hint: None }
    }

    pub(crate) fn unfinished(span: Span, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Unfinished, ..Self::invalid(span, message) }
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}
