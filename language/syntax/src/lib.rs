//! Wolfram Language source text to a tree with spans.
//!
//! [`parse`] always gives a tree and a list of errors. It works in three linear passes: `lexer`
//! cuts the text into tokens, `brackets` repairs them until every bracket has its partner, and
//! `parser` applies Wolfram's precedences. The tree is in full form: `a + b` is the call
//! `Plus[a, b]`. [`decode`] is the one place where the bytes of a file become text.

mod brackets;
mod characters;
mod decode;
mod error;
mod indentation;
mod lexer;
pub mod nb;
mod operators;
mod parser;
#[cfg(test)]
mod tests;
mod token;
mod tree;

pub use characters::{character_name, character_names, is_letter, named_character};
pub use decode::decode;
pub use error::{ErrorKind, SyntaxError};
pub use lexer::{tokenize, without_context};
pub use operators::Operator;
pub use token::{Bracket, Token, TokenKind};
pub use tree::{Kind, Node, Span};

/// How deeply expressions may nest unless [`Options::max_depth`] says otherwise.
pub const DEFAULT_MAX_DEPTH: usize = 10_000;

/// Settings of [`parse_with`].
#[derive(Clone, Debug)]
pub struct Options {
    /// The deepest nesting accepted. Any value is safe: the parser grows its own stack.
    pub max_depth: usize,
    /// The contexts, without their backquotes, whose symbols are read as the plain ones.
    pub contexts: &'static [&'static str],
}

impl Default for Options {
    fn default() -> Self {
        Self { max_depth: DEFAULT_MAX_DEPTH, contexts: &[] }
    }
}

/// The top-level expressions of a text, and what is wrong with it.
#[derive(Clone, Debug, Default)]
pub struct Parsed {
    /// In source order. They contain [`Kind::Error`] only if `errors` is not empty.
    pub statements: Vec<Node>,
    /// In source order, one for each slip.
    pub errors: Vec<SyntaxError>,
}

/// Parses `source` with the default limits.
pub fn parse(source: &str) -> Parsed {
    parse_with(source, &Options::default())
}

/// Parses `source`.
pub fn parse_with(source: &str, options: &Options) -> Parsed {
    parser::parse(source, options)
}

/// Whether a prompt should run what was typed or wait for another line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completeness {
    Complete,
    /// More text could make it valid.
    Incomplete,
    /// No further text can make it valid.
    Invalid,
}

/// Tells a finished input from an unfinished or a wrong one.
pub fn is_complete(source: &str) -> Completeness {
    let errors = parse(source).errors;
    if errors.is_empty() {
        Completeness::Complete
    } else if errors.iter().all(|error| error.kind == ErrorKind::Unfinished) {
        Completeness::Incomplete
    } else {
        Completeness::Invalid
    }
}

/// Runs one level of a recursion over a tree, on a new stack segment if this one is nearly full.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 2 * 1024 * 1024, level)
}
