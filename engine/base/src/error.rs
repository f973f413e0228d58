//! Why a computation gave no result.

use std::fmt;

/// The result of anything in the engine that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The blocks or edges do not make a diagram.
    MalformedDiagram,
    /// The question needs valid face labels `X[i,j]`, and the edges lack them.
    FaceLabels,
    /// An argument other than the diagram is wrong.
    InvalidArgument,
    /// The question is well formed but has no answer, so a scan may note it and go on.
    NoAnswer,
    /// The work would pass the memory budget or another stated limit.
    Limit,
    /// The [`Context`](crate::Context) was cancelled.
    Cancelled,
    /// The [`Context`](crate::Context)'s deadline passed.
    TimedOut,
}

/// A failure, with its cause in words and, where there is one, the way to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    block: Option<Block>,
}

impl Error {
    /// An error whose message names the cause.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), hint: None, block: None }))
    }

    /// An error of kind [`ErrorKind::InvalidArgument`].
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    /// An error of kind [`ErrorKind::NoAnswer`].
    pub fn no_answer(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NoAnswer, message)
    }

    /// An error of kind [`ErrorKind::Limit`].
    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// An error of kind [`ErrorKind::MalformedDiagram`] that blames one block.
    pub fn malformed(block: Block, message: impl Into<String>) -> Self {
        let mut error = Self::new(ErrorKind::MalformedDiagram, message);
        error.0.block = Some(block);
        error
    }

    /// Adds the way to mend it.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The way to mend it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The block at fault in a malformed diagram.
    pub fn block(&self) -> Option<Block> {
        self.0.block
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.hint() {
            Some(hint) => write!(f, "{}; {hint}", self.message()),
            None => f.write_str(self.message()),
        }
    }
}

impl std::error::Error for Error {}

/// One of the four blocks of a diagram's matrix, which an [`Error`] may blame. Rows are white nodes
/// and columns black; top and left are internal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Block {
    /// Edges between internal nodes.
    TopLeft,
    /// Edges to external black nodes.
    TopRight,
    /// Edges to external white nodes.
    BottomLeft,
    /// Always zero.
    BottomRight,
}

impl Block {
    /// The blocks in the order in which functions take them; `block as usize` is the position.
    pub const ALL: [Self; 4] = [Self::TopLeft, Self::TopRight, Self::BottomLeft, Self::BottomRight];
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["topleft", "topright", "bottomleft", "bottomright"][*self as usize])
    }
}
