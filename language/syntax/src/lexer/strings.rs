//! String literals.

use super::Lexer;
use crate::{SyntaxError, TokenKind};

impl Lexer<'_> {
    /// Reads on from just after the opening `quote`, which a word processor may have curled.
    pub(super) fn string(&mut self, start: usize, quote: char) -> TokenKind {
        let opened = self.cursor;
        let one_line = self.strings_end_at_line || self.unclosed_string == Some(start);
        let mut text = String::new();
        let mut spans_lines = false;
        loop {
            if let Some(c) = self.cursor.escaped_character() {
                text.push(c);
                continue;
            }
            match self.cursor.bump_raw() {
                None => {
                    self.strings_end_at_line = true;
                    break;
                }
                Some('\r' | '\n') if one_line => break,
                Some(c) if c == '"' || (c == '”' && quote == '“') => {
                    let ends_plainly = |c: char| c.is_whitespace() || ";,]})</|&:=-".contains(c);
                    if spans_lines && !self.cursor.peek().is_none_or(ends_plainly) {
                        self.suspect_string.get_or_insert(start);
                    }
                    return TokenKind::String(text.into());
                }
                Some('\\') => self.escape(&mut text),
                Some('\r') if self.cursor.rest().starts_with('\n') => {}
                Some('\r' | '\n') => {
                    spans_lines = true;
                    text.push('\n');
                }
                Some(c) => text.push(c),
            }
        }
        self.cursor = opened;
        self.cursor.skip_line();
        let error = SyntaxError::unfinished(self.span_from(start), "this string is never closed");
        TokenKind::Error(Box::new(error.with_hint("end it with `\"`")))
    }

    /// Reads what follows a backslash. An unknown escape stays as typed, as in `"C:\data"`.
    fn escape(&mut self, text: &mut String) {
        let escaped = match self.cursor.rest().chars().next() {
            Some('\r' | '\n') => return self.cursor.skip_line_end(),
            // Notebooks wrap the contents of strings in `\<` and `\>`.
            Some('<' | '>') => None,
            Some(c @ ('"' | '\\')) => Some(c),
            Some('n') => Some('\n'),
            Some('t') => Some('\t'),
            Some('r') => Some('\r'),
            Some('b') => Some('\u{8}'),
            Some('f') => Some('\u{c}'),
            _ => return text.push('\\'),
        };
        self.cursor.bump_raw();
        text.extend(escaped);
    }
}
