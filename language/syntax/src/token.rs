//! Tokens.

use compact_str::CompactString;

use crate::{Operator, Span, SyntaxError};

/// The kinds of bracket. `[[` is two square brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Association,
    /// The single characters `〚` and `〛`.
    Double,
}

impl Bracket {
    pub(crate) const COUNT: usize = 5;

    pub(crate) fn opener(self) -> &'static str {
        ["(", "[", "{", "<|", "〚"][self as usize]
    }

    pub(crate) fn closer(self) -> &'static str {
        [")", "]", "}", "|>", "〛"][self as usize]
    }
}

/// What a token is. Literals carry their value.
#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    Symbol(CompactString),
    Integer(CompactString),
    /// An exact number `digits*^power` that is not written out as an integer.
    Scaled(Box<(CompactString, i64)>),
    Real(f64),
    /// A quoted string, or the file name after `<<` or `>>`.
    String(CompactString),
    /// One to three underscores.
    Blank(u8),
    /// `_.`
    DefaultBlank,
    /// `#`
    Slot,
    /// `##`
    SlotSequence,
    /// This many `%` signs.
    Out(usize),
    Operator(Operator),
    Open(Bracket),
    Close(Bracket),
    Comma,
    /// A comment, or a prompt such as `In[3]:=` that came along with pasted text.
    Comment,
    Error(Box<SyntaxError>),
}

/// A piece of source text.
#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// How many line ends lie between the previous token and this one.
    pub line_breaks: u32,
}

impl Token {
    /// Whether two blank lines come before it, as between the cells of a notebook that is sent to
    /// the language server as one text.
    pub fn starts_cell(&self) -> bool {
        self.line_breaks >= 3
    }
}
