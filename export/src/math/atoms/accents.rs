//! What is put over, under, through or around a part of a formula.

use super::{Manner, Node, Reader, Result};
use crate::math::{Accent, Math, Style};
use katex::parser::parse_node::ParseNodeEnclose;
use unicode_normalization::char::compose;

impl Reader<'_> {
    pub(super) fn accented(&mut self, command: &str, base: &Node, manner: Manner) -> Result<Math> {
        let name = command.trim_start_matches('\\');
        let sign = match name.trim_start_matches("wide") {
            "grave" | "`" => '\u{300}',
            "acute" | "'" => '\u{301}',
            "hat" | "^" => '\u{302}',
            "tilde" | "~" => '\u{303}',
            "bar" | "=" => '\u{304}',
            "breve" | "u" => '\u{306}',
            "dot" | "." => '\u{307}',
            "ddot" | "\"" => '\u{308}',
            "mathring" | "r" => '\u{30a}',
            "H" => '\u{30b}',
            "check" | "v" => '\u{30c}',
            "c" => '\u{327}',
            "utilde" => '\u{330}',
            "overleftharpoon" => '\u{20d0}',
            "overrightharpoon" => '\u{20d1}',
            "overleftarrow" => '\u{20d6}',
            "vec" | "overrightarrow" => '\u{20d7}',
            "overleftrightarrow" => '\u{20e1}',
            "underleftarrow" => '\u{20ee}',
            "underrightarrow" => '\u{20ef}',
            "underleftrightarrow" => '\u{34d}',
            _ => stretching_sign(command)?,
        };
        let body = self.one(base, manner)?;
        if let Some(letter) = with_combining(&body, sign).filter(|_| name.len() == 1) {
            return Ok(Math::Word(letter.into()));
        }
        let under = name.starts_with("under") || name == "utilde" || name == "c";
        let wide = name.starts_with("wide") || name.starts_with("over") || under;
        Ok(Math::Accented(Accent { sign, under, wide }, body))
    }

    pub(super) fn enclosed(&mut self, node: &ParseNodeEnclose, manner: Manner) -> Result<Math> {
        let body = *self.one(&node.body, manner)?;
        let cancelled = |rising| Style::Cancelled { rising };
        Ok(match node.label.as_str() {
            r"\fbox" | r"\fcolorbox" | r"\colorbox" => body.styled(Style::Boxed),
            r"\cancel" | r"\sout" => body.styled(cancelled(true)),
            r"\bcancel" => body.styled(cancelled(false)),
            r"\xcancel" => body.styled(cancelled(true)).styled(cancelled(false)),
            other => return Err(format!("{other} is not supported")),
        })
    }
}

/// The one character that Unicode has for a character with a mark on it.
pub(super) fn with_combining(math: &Math, mark: char) -> Option<char> {
    let (Math::Symbol(text) | Math::Word(text)) = math else { return None };
    compose(if text == "|" { '∣' } else { text.parse().ok()? }, mark)
}

pub(super) fn stretching_sign(command: &str) -> Result<char> {
    let sign = katex::stretchy::STRETCHY_CODE_POINT.get(command.trim_start_matches('\\'));
    sign.and_then(|sign| sign.chars().next()).ok_or_else(|| format!("{command} is not supported"))
}
