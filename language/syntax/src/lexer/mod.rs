//! Source text to tokens.

mod cursor;
mod numbers;
mod strings;

use self::cursor::Cursor;
use crate::characters::{constant, continues_symbol, is_letter, is_line_end, is_space};
use crate::operators::operator;
use crate::{Bracket, Span, SyntaxError, Token, TokenKind};

/// The name without its context, if that is one of these or the private context of one. Case is
/// ignored, since a package's context follows the name of its file.
pub fn without_context<'a>(name: &'a str, contexts: &[&str]) -> &'a str {
    let Some((context, plain)) = name.rsplit_once('`') else { return name };
    let owner = context.split_once('`').filter(|(_, inner)| inner.eq_ignore_ascii_case("Private"));
    let owner = owner.map_or(context, |(owner, _)| owner);
    if contexts.iter().any(|known| owner.eq_ignore_ascii_case(known)) { plain } else { name }
}

/// The language's own contexts, whose symbols are the plain ones.
const DEFAULT_CONTEXTS: [&str; 3] = ["", "Global", "System"];

/// Cuts `source` into tokens, comments included. Faults become [`TokenKind::Error`].
pub fn tokenize(source: &str) -> Vec<Token> {
    let first = Lexer::new(source, None).run();
    // One missing quote turns all later strings inside out, so that the last gets the blame.
    match first.suspect_string {
        Some(start) if first.strings_end_at_line => Lexer::new(source, Some(start)).run().tokens,
        _ => first.tokens,
    }
}

struct Lexer<'a> {
    cursor: Cursor<'a>,
    tokens: Vec<Token>,
    line_breaks: u32,
    /// Whether an `In[n]:=` prompt was seen, so that the text is a transcript.
    in_transcript: bool,
    /// The first string that spans lines and whose closing quote looks like an opening one.
    suspect_string: Option<usize>,
    /// The string known to lack its closing quote.
    unclosed_string: Option<usize>,
    /// These two are set once a search reached the end of the text, so that none does so again.
    strings_end_at_line: bool,
    comments_end_at_cell: bool,
}

impl<'a> Lexer<'a> {
    fn new(source: &'a str, unclosed_string: Option<usize>) -> Self {
        Self {
            cursor: Cursor::new(source),
            tokens: Vec::new(),
            line_breaks: 0,
            in_transcript: false,
            suspect_string: None,
            unclosed_string,
            strings_end_at_line: false,
            comments_end_at_cell: false,
        }
    }

    fn run(mut self) -> Self {
        if self.cursor.rest().starts_with("#!/") {
            self.cursor.skip_line();
            self.push(TokenKind::Comment, 0);
        }
        loop {
            self.skip_spaces();
            let start = self.cursor.offset;
            let Some(c) = self.cursor.peek() else { return self };
            let at_line_start = self.line_breaks > 0 || self.tokens.is_empty();
            let is_prompt = at_line_start && self.prompt();
            let kind = if is_prompt { TokenKind::Comment } else { self.token(c) };
            let wants_file = matches!(kind, TokenKind::Operator(op) if op.takes_file_name());
            self.push(kind, start);
            if wants_file {
                self.file_name();
            }
        }
    }

    fn push(&mut self, kind: TokenKind, start: usize) {
        let line_breaks = std::mem::take(&mut self.line_breaks);
        self.tokens.push(Token { kind, span: self.span_from(start), line_breaks });
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.cursor.offset)
    }

    fn invalid(&self, start: usize, message: String, hint: &str) -> TokenKind {
        let error = SyntaxError::invalid(self.span_from(start), message).with_hint(hint);
        TokenKind::Error(Box::new(error))
    }

    fn skip_spaces(&mut self) {
        while let Some(c) = self.cursor.eat_if(|c| is_line_end(c) || is_space(c)) {
            if is_line_end(c) && !(c == '\r' && self.cursor.rest().starts_with('\n')) {
                self.line_breaks = self.line_breaks.saturating_add(1);
            }
        }
        self.cursor.skip_continuations();
    }

    /// Skips `In[3]:=` or `Out[3]=`. In a transcript the old output is skipped with its prompt.
    fn prompt(&mut self) -> bool {
        let rest = self.cursor.rest();
        if let Some(after) = after_prompt_number(rest, "In[").and_then(|s| s.strip_prefix(":=")) {
            self.cursor.offset += rest.len() - after.len();
            self.in_transcript = true;
            return true;
        }
        let Some(after) = after_prompt_number(rest, "Out[") else { return false };
        let after = match after.strip_prefix("//") {
            Some(form) => form.trim_start_matches(|c: char| c.is_ascii_alphabetic()),
            None => after,
        };
        let Some(after) = after.strip_prefix('=').filter(|s| !s.starts_with(['=', '!'])) else {
            return false;
        };
        self.cursor.offset += rest.len() - after.len();
        while self.in_transcript {
            self.cursor.skip_line();
            let mut next = self.cursor;
            next.skip_line_end();
            let line = next.rest().trim_start_matches([' ', '\t']);
            if line.is_empty() || line.starts_with(['\r', '\n']) || line.starts_with("In[") {
                break;
            }
            self.cursor = next;
        }
        true
    }

    fn token(&mut self, c: char) -> TokenKind {
        let start = self.cursor.offset;
        // The point in `#1.#2` is a product, so the number of a slot or an output is whole.
        if c.is_ascii_digit()
            && self.tokens.last().is_some_and(|previous| {
                use TokenKind::{Out, Slot, SlotSequence};
                previous.span.end == start && matches!(previous.kind, Slot | SlotSequence | Out(1))
            })
        {
            return numbers::integer(&self.digits());
        }
        if c.is_ascii_digit() || (c == '.' && self.cursor.second_is(|c| c.is_ascii_digit())) {
            return self.number();
        }
        if is_letter(c) || (c == '`' && self.cursor.second_is(is_letter)) {
            return self.symbol();
        }
        if self.cursor.rest().starts_with("(*") {
            return self.comment();
        }
        let before = self.cursor;
        self.cursor.bump();
        match c {
            '"' | '“' => self.string(start, c),
            '(' => TokenKind::Open(Bracket::Round),
            ')' => TokenKind::Close(Bracket::Round),
            '[' => TokenKind::Open(Bracket::Square),
            ']' => TokenKind::Close(Bracket::Square),
            '{' => TokenKind::Open(Bracket::Curly),
            '}' => TokenKind::Close(Bracket::Curly),
            '〚' | '⟦' => TokenKind::Open(Bracket::Double),
            '〛' | '⟧' => TokenKind::Close(Bracket::Double),
            '\u{f113}' => TokenKind::Open(Bracket::Association),
            '\u{f114}' => TokenKind::Close(Bracket::Association),
            '<' if self.cursor.eat('|') => TokenKind::Open(Bracket::Association),
            '|' if self.cursor.eat('>') => TokenKind::Close(Bracket::Association),
            ',' | '\u{f765}' | '\u{2063}' => TokenKind::Comma,
            '#' if self.cursor.eat('#') => TokenKind::SlotSequence,
            '#' => TokenKind::Slot,
            '%' => TokenKind::Out(1 + self.cursor.eat_while(|c| c == '%').len()),
            '_' => self.blank(),
            '\\' => self.stray_backslash(start),
            _ => self.operator(before).unwrap_or_else(|| {
                let shown = if c.is_control() { String::new() } else { format!("`{c}` ") };
                let message =
                    format!("the character {shown}(U+{:04X}) has no meaning here", c as u32);
                self.invalid(start, message, "remove it, or put it in a string or a comment")
            }),
        }
    }

    /// Takes the longest operator that begins at `from`.
    fn operator(&mut self, mut from: Cursor<'a>) -> Option<TokenKind> {
        let (mut buffer, mut length) = ([0; 12], 0);
        let mut longest = None;
        for _ in 0..3 {
            let Some(c) = from.bump() else { break };
            // The point of `1/.5` belongs to the number.
            if c == '.' && buffer[0] == b'/' && from.peek().is_some_and(|c| c.is_ascii_digit()) {
                break;
            }
            length += c.encode_utf8(&mut buffer[length..]).len();
            if let Some(op) = std::str::from_utf8(&buffer[..length]).ok().and_then(operator) {
                longest = Some(TokenKind::Operator(op));
                self.cursor = from;
            }
        }
        longest
    }

    fn blank(&mut self) -> TokenKind {
        if self.cursor.eat('_') {
            return TokenKind::Blank(if self.cursor.eat('_') { 3 } else { 2 });
        }
        if !self.cursor.second_is(|c| c == '.') && self.cursor.eat('.') {
            return TokenKind::DefaultBlank;
        }
        TokenKind::Blank(1)
    }

    fn symbol(&mut self) -> TokenKind {
        let start = self.cursor.offset;
        let mut name = self.cursor.eat_while(continues_symbol);
        while self.cursor.eat('`') {
            if !self.cursor.peek().is_some_and(is_letter) {
                let message = format!("the context {name}` is not followed by a name");
                return self.invalid(start, message, "write a name after it, or put it in quotes");
            }
            name.push('`');
            name += &self.cursor.eat_while(continues_symbol);
        }
        if let Some((context, plain)) = name.rsplit_once('`')
            && DEFAULT_CONTEXTS.iter().any(|default| context.eq_ignore_ascii_case(default))
        {
            name = plain.into();
        }
        TokenKind::Symbol(constant(&name).map_or(name, Into::into))
    }

    fn stray_backslash(&mut self, start: usize) -> TokenKind {
        if self.cursor.rest().is_empty() {
            let error = SyntaxError::unfinished(self.span_from(start), "no line follows this `\\`");
            return TokenKind::Error(Box::new(error));
        }
        if self.cursor.rest().starts_with("!\\(") {
            self.skip_boxes();
            let message = "this is two-dimensional input, as Mathematica copies it".to_owned();
            let hint = "there, choose Cell > Convert To > InputForm before copying, \
                        or run `kasteleyn convert` on the notebook";
            return self.invalid(start, message, hint);
        }
        if self.cursor.eat('[') {
            let name = self.cursor.eat_while(|c| c.is_ascii_alphanumeric());
            self.cursor.eat(']');
            let message = format!("`\\[{name}]` is not a known named character");
            return self.invalid(
                start,
                message,
                "check its spelling, or type the character itself",
            );
        }
        let hint = "a backslash begins a named character such as \\[Alpha], or ends a line";
        self.invalid(start, "unexpected `\\`".to_owned(), hint)
    }

    /// Moves past the `\)` that closes the next `\(`.
    fn skip_boxes(&mut self) {
        let mut depth = 0_usize;
        while let Some(c) = self.cursor.bump_raw() {
            match (c == '\\').then(|| self.cursor.bump_raw()).flatten() {
                Some('(') => depth += 1,
                Some(')') if depth <= 1 => break,
                Some(')') => depth -= 1,
                _ => {}
            }
        }
    }

    fn comment(&mut self) -> TokenKind {
        let start = self.cursor.offset;
        let rest = self.cursor.rest();
        let (bytes, mut index) = (rest.as_bytes(), 0);
        let (mut depth, mut line_ends, mut cell_end) = (0_usize, 0, None);
        while index < bytes.len() && !(self.comments_end_at_cell && cell_end.is_some()) {
            match bytes[index..] {
                [b'(', b'*', ..] => (depth, index, line_ends) = (depth + 1, index + 1, 0),
                [b'*', b')', ..] => (depth, index, line_ends) = (depth - 1, index + 1, 0),
                [b'\n', ..] => line_ends += 1,
                [b'\r', ..] => {}
                _ => line_ends = 0,
            }
            index += 1;
            if depth == 0 {
                self.cursor.offset += index;
                return TokenKind::Comment;
            }
            if line_ends == 3 && cell_end.is_none() {
                cell_end = Some(index);
            }
        }
        self.comments_end_at_cell = true;
        self.cursor.offset += cell_end.map_or(rest, |end| rest[..end].trim_end()).len();
        let error =
            SyntaxError::unfinished(Span::new(start, start + 2), "this comment is never closed");
        TokenKind::Error(Box::new(error.with_hint("end it with `*)`; comments nest")))
    }

    /// The unquoted name after `<<` or `>>`, in which a backslash is a Windows path separator.
    fn file_name(&mut self) {
        self.skip_spaces();
        let start = self.cursor.offset;
        let rest = self.cursor.rest();
        let in_name = |c: char| c.is_alphanumeric() || "`/.\\!-_:$*~?".contains(c);
        let name = &rest[..rest.len() - rest.trim_start_matches(in_name).len()];
        if !name.is_empty() {
            self.cursor.offset += name.len();
            self.push(TokenKind::String(name.into()), start);
        }
    }
}

/// What follows `In[12]`, where `opening` is `In[`.
fn after_prompt_number<'a>(text: &'a str, opening: &str) -> Option<&'a str> {
    let number = text.strip_prefix(opening)?;
    let after = number.trim_start_matches(|c: char| c.is_ascii_digit() || c == '•');
    let after = after.strip_prefix(']').filter(|_| after.len() < number.len())?;
    Some(after.trim_start_matches(' '))
}
