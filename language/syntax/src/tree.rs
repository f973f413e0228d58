//! The syntax tree. Every operation on it is safe at any depth.

use std::fmt::{self, Write};
use std::ops::Range;

use compact_str::CompactString;

use crate::with_stack;

/// A range of bytes in the source, on character boundaries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The empty span at `offset`.
    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether a cursor at `offset` is in the span or at either end of it.
    pub fn touches(self, offset: usize) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// An expression and where it stands. What the source implies without spelling it, such as the
/// head `Plus` of `a + b`, has an empty span.
pub struct Node {
    pub kind: Kind,
    pub span: Span,
}

/// The forms of an expression.
#[derive(Clone, Debug)]
pub enum Kind {
    /// Named characters are resolved, and the default contexts are removed.
    Symbol(CompactString),
    /// Decimal digits, after a minus sign if negative.
    Integer(CompactString),
    /// Always finite.
    Real(f64),
    /// Escapes are resolved.
    String(CompactString),
    Call {
        head: Box<Node>,
        args: Vec<Node>,
    },
    /// Stands where the source is wrong.
    Error,
}

impl Node {
    /// The name, if this is a symbol.
    #[inline]
    pub fn as_symbol(&self) -> Option<&str> {
        match &self.kind {
            Kind::Symbol(name) => Some(name),
            _ => None,
        }
    }

    /// The contents, if this is a string.
    pub fn as_string(&self) -> Option<&str> {
        match &self.kind {
            Kind::String(text) => Some(text),
            _ => None,
        }
    }

    /// The head's name and the arguments, if this is a call of a symbol.
    #[inline]
    pub fn as_call(&self) -> Option<(&str, &[Node])> {
        match &self.kind {
            Kind::Call { head, args } => Some((head.as_symbol()?, args)),
            _ => None,
        }
    }

    /// The arguments, if this is a call of the symbol `head`.
    #[inline]
    pub fn args_of(&self, head: &str) -> Option<&[Node]> {
        self.as_call().filter(|(name, _)| *name == head).map(|(_, args)| args)
    }

    /// The head and then the arguments; nothing for an atom.
    #[inline]
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Node> {
        let (head, args) = match &self.kind {
            Kind::Call { head, args } => (Some(&**head), args.as_slice()),
            _ => (None, &[][..]),
        };
        head.into_iter().chain(args)
    }

    /// This node and all below it, each before its children.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().rev());
            Some(node)
        })
    }
}

impl Clone for Node {
    fn clone(&self) -> Self {
        Self { kind: with_stack(|| self.kind.clone()), span: self.span }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if matches!(self.kind, Kind::Call { .. }) {
            let kind = std::mem::replace(&mut self.kind, Kind::Error);
            with_stack(|| drop(kind));
        }
    }
}

/// Writes the full form, which parses back to the same tree.
impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Symbol(text) | Kind::Integer(text) => f.write_str(text),
            Kind::Real(value) => {
                let text = format!("{value:?}");
                match text.split_once('e') {
                    Some((digits, power)) if digits.contains('.') => write!(f, "{digits}*^{power}"),
                    Some((digits, power)) => write!(f, "{digits}.*^{power}"),
                    None => f.write_str(&text),
                }
            }
            Kind::String(text) => {
                f.write_char('"')?;
                for c in text.chars() {
                    match c {
                        '"' | '\\' => write!(f, "\\{c}")?,
                        '\n' => f.write_str("\\n")?,
                        '\r' => f.write_str("\\r")?,
                        _ => f.write_char(c)?,
                    }
                }
                f.write_char('"')
            }
            Kind::Call { head, args } => with_stack(|| {
                match &head.kind {
                    Kind::Integer(_) | Kind::Real(_) => write!(f, "({head})[")?,
                    _ => write!(f, "{head}[")?,
                }
                for (index, arg) in args.iter().enumerate() {
                    write!(f, "{}{arg}", if index == 0 { "" } else { ", " })?;
                }
                f.write_char(']')
            }),
            Kind::Error => f.write_str("$Failed"),
        }
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} at {:?}", self.span.range())
    }
}
