//! A cell's code, with its comments and literals picked out.

use kasteleyn_session::notebook::{Cell, CellKind};
use kasteleyn_syntax::{TokenKind, tokenize};

pub(crate) type Code = [(Option<Ink>, String)];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ink {
    Comment,
    String,
    Number,
}

impl Ink {
    /// Its name in the page's style and in the PDF's template.
    pub fn name(self) -> &'static str {
        match self {
            Self::Comment => "comment",
            Self::String => "string",
            Self::Number => "number",
        }
    }
}

pub(super) fn coloured(cell: &Cell) -> Box<Code> {
    let source = cell.source.trim_end();
    let is_ours = cell.kind == CellKind::Code && !source.trim_start().starts_with("%%");
    let (mut code, mut at) = (vec![], 0);
    for token in tokenize(if is_ours { source } else { "" }) {
        let ink = match token.kind {
            TokenKind::Comment => Ink::Comment,
            TokenKind::String(_) => Ink::String,
            TokenKind::Integer(_) | TokenKind::Scaled(_) | TokenKind::Real(_) => Ink::Number,
            _ => continue,
        };
        if let Some((before, text)) =
            source.get(at..token.span.start).zip(source.get(token.span.range()))
        {
            code.extend([(None, before.to_owned()), (Some(ink), text.to_owned())]);
            at = token.span.end;
        }
    }
    code.push((None, source[at..].to_owned()));
    code.into()
}
