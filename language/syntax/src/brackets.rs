//! Repairs a token stream until every bracket has its partner, so that the parser never loses its
//! place and one slip gives one message.
//!
//! When a closer does not fit the innermost opener, the surplus of each kind of bracket over the
//! whole text tells a wrong closer from an extra one and from a missing one. An opener that is
//! still open at the end is closed before the first line that looks like a new statement.
//! Then `indentation` may move the blame to a likelier bracket.

use crate::indentation::Layout;
use crate::{Bracket, Span, SyntaxError, Token, TokenKind};

/// Balanced tokens without comments, and the faults found on the way.
pub(crate) struct Balanced {
    pub tokens: Vec<Token>,
    /// Each with the index of the token that it belongs to, in order.
    pub faults: Vec<(usize, SyntaxError)>,
}

struct Opener {
    bracket: Bracket,
    index: usize,
    /// The first token directly inside, after the last comma, that could begin a statement.
    next_statement: Option<usize>,
}

pub(crate) fn balance(source: &str, mut tokens: Vec<Token>) -> Balanced {
    let mut line_breaks = 0;
    tokens.retain_mut(|token| {
        line_breaks = token.line_breaks.max(line_breaks);
        let is_code = token.kind != TokenKind::Comment;
        if is_code {
            token.line_breaks = std::mem::take(&mut line_breaks);
        }
        is_code
    });
    if is_well_nested(&tokens) {
        return Balanced { tokens, faults: Vec::new() };
    }
    let mut surplus = [0_isize; Bracket::COUNT];
    for token in &tokens {
        match token.kind {
            TokenKind::Open(bracket) => surplus[bracket as usize] += 1,
            TokenKind::Close(bracket) => surplus[bracket as usize] -= 1,
            _ => {}
        }
    }
    let mut repair = Repair {
        source,
        balanced: Balanced { tokens: Vec::with_capacity(tokens.len()), faults: Vec::new() },
        open: Vec::new(),
        open_count: [0; Bracket::COUNT],
        surplus,
    };
    tokens.into_iter().for_each(|token| repair.take(token));
    let mut balanced = repair.finish();
    balanced.blame_by_indentation(source);
    balanced
}

impl Balanced {
    fn blame_by_indentation(&mut self, source: &str) {
        // Each search may read the whole text, and nobody reads on past this many errors.
        const MOST_SEARCHES: usize = 20;
        let layout = Layout::new(source, &self.tokens);
        for (index, error) in self.faults.iter_mut().take(MOST_SEARCHES) {
            let token = &self.tokens[*index];
            let (guilty, hint) = match (&token.kind, closed_by(&source[error.span.range()])) {
                (&TokenKind::Open(bracket), None)
                    if let Some((opener, below)) = layout.lost_closer(*index) =>
                {
                    let place = match below {
                        [0, 0] => "on this line".to_owned(),
                        [1, 1] => "on the next line".to_owned(),
                        [0, most] => format!("on this line or up to {most} below"),
                        [least, most] if least < most => format!("{least} to {most} lines below"),
                        [_, most] => format!("{most} lines below"),
                    };
                    let closer = bracket.closer();
                    (opener, format!("by the indentation, its `{closer}` is missing {place}"))
                }
                (TokenKind::Error(_), Some(bracket))
                    if let Some(closer) = layout.early_closer(*index, bracket) =>
                {
                    let (few, many) = (bracket.opener(), bracket.closer());
                    let slip = format!("lacks a `{few}` or has one `{many}` too many");
                    (closer, format!("by the indentation, this line {slip}"))
                }
                _ => continue,
            };
            // A closer that the repair supplied has no text to point at.
            if !self.tokens[guilty].span.is_empty() {
                (error.span, error.hint) = (self.tokens[guilty].span, Some(hint));
            }
        }
    }
}

fn closed_by(text: &str) -> Option<Bracket> {
    use Bracket::*;
    [Round, Square, Curly, Association, Double].into_iter().find(|kind| kind.closer() == text)
}

fn is_well_nested(tokens: &[Token]) -> bool {
    let mut open = Vec::new();
    let all_fit = tokens.iter().all(|token| match token.kind {
        TokenKind::Open(bracket) => {
            open.push(bracket);
            true
        }
        TokenKind::Close(bracket) => open.pop() == Some(bracket),
        _ => true,
    });
    all_fit && open.is_empty()
}

struct Repair<'a> {
    source: &'a str,
    balanced: Balanced,
    open: Vec<Opener>,
    open_count: [usize; Bracket::COUNT],
    /// Openers less closers, of each kind, that no repair has yet explained.
    surplus: [isize; Bracket::COUNT],
}

impl Repair<'_> {
    fn take(&mut self, token: Token) {
        let index = self.balanced.tokens.len();
        let begins_statement = self.could_begin_statement(&token);
        if let Some(innermost) = self.open.last_mut() {
            if token.kind == TokenKind::Comma {
                innermost.next_statement = None;
            } else if begins_statement {
                innermost.next_statement.get_or_insert(index);
            }
        }
        match token.kind {
            TokenKind::Close(bracket) => return self.close(bracket, token),
            TokenKind::Open(bracket) => {
                self.open.push(Opener { bracket, index, next_statement: None });
                self.open_count[bracket as usize] += 1;
            }
            _ => {}
        }
        self.balanced.tokens.push(token);
    }

    fn could_begin_statement(&self, token: &Token) -> bool {
        if token.line_breaks == 0 || matches!(token.kind, TokenKind::Close(_)) {
            return false;
        }
        let is_indented = self.source[..token.span.start].ends_with([' ', '\t']);
        let follows_an_end = match self.balanced.tokens.last().map(|previous| &previous.kind) {
            Some(TokenKind::Operator(op)) => op.can_end_expression(),
            Some(TokenKind::Comma | TokenKind::Open(_)) => false,
            _ => true,
        };
        let can_begin = match token.kind {
            TokenKind::Operator(op) => op.can_begin_expression(),
            _ => true,
        };
        token.starts_cell() || (!is_indented && follows_an_end && can_begin)
    }

    fn close(&mut self, bracket: Bracket, mut token: Token) {
        let (kind, closer) = (bracket as usize, bracket.closer());
        while let Some(&Opener { bracket: inner, index, .. }) = self.open.last() {
            if inner == bracket {
                return self.pop(token);
            }
            let is_extra = self.surplus[kind] < 0 || self.open_count[kind] == 0;
            if is_extra && self.surplus[inner as usize] <= 0 {
                break;
            }
            self.surplus[inner as usize] -= 1;
            if is_extra {
                self.surplus[kind] += 1;
                let message =
                    format!("`{closer}` does not match the `{}` before it", inner.opener());
                let error = SyntaxError::invalid(token.span, message);
                self.fault(index, error.with_hint(format!("write `{}` here", inner.closer())));
                token.kind = TokenKind::Close(inner);
                return self.pop(token);
            }
            let opener = self.balanced.tokens[index].span;
            let error = SyntaxError::invalid(opener, never_closed(inner));
            self.fault(
                index,
                error.with_hint(format!("add `{}` before the `{closer}`", inner.closer())),
            );
            self.pop(implied_closer(inner, token.span.start));
        }
        self.surplus[kind] += 1;
        let message = format!("`{closer}` has no `{}` to close", bracket.opener());
        let error = SyntaxError::invalid(token.span, message)
            .with_hint(format!("remove it, or add the missing `{}`", bracket.opener()));
        self.fault(self.balanced.tokens.len(), error.clone());
        self.balanced.tokens.push(Token { kind: TokenKind::Error(Box::new(error)), ..token });
    }

    fn pop(&mut self, closer: Token) {
        if let Some(opener) = self.open.pop() {
            self.open_count[opener.bracket as usize] -= 1;
        }
        self.balanced.tokens.push(closer);
    }

    fn fault(&mut self, index: usize, error: SyntaxError) {
        self.balanced.faults.push((index, error));
    }

    /// Closes what is still open, the inner before the outer.
    fn finish(self) -> Balanced {
        let Balanced { tokens: unclosed, mut faults } = self.balanced;
        let mut closers = Vec::new();
        let mut waiting = Vec::new();
        for (position, opener) in self.open.iter().enumerate() {
            waiting.push(opener);
            let last = (position + 1 == self.open.len()).then_some(unclosed.len());
            let Some(end) = opener.next_statement.or(last) else { continue };
            let error =
                SyntaxError::unfinished(unclosed[opener.index].span, never_closed(opener.bracket));
            let hint = format!("add the missing `{}`", opener.bracket.closer());
            faults.push((opener.index, error.with_hint(hint)));
            closers.extend(waiting.drain(..).rev().map(|opener| (end, opener.bracket)));
        }
        faults.sort_by_key(|(index, _)| *index);
        if closers.is_empty() {
            return Balanced { tokens: unclosed, faults };
        }
        for (index, _) in &mut faults {
            *index += closers.partition_point(|(end, _)| end <= index);
        }
        let mut tokens = Vec::with_capacity(unclosed.len() + closers.len());
        let mut closers = closers.into_iter().peekable();
        for (index, token) in unclosed.into_iter().enumerate() {
            let offset = token.span.end;
            tokens.push(token);
            while let Some((_, bracket)) = closers.next_if(|(end, _)| *end == index + 1) {
                tokens.push(implied_closer(bracket, offset));
            }
        }
        Balanced { tokens, faults }
    }
}

fn never_closed(bracket: Bracket) -> String {
    format!("this `{}` is never closed", bracket.opener())
}

fn implied_closer(bracket: Bracket, offset: usize) -> Token {
    Token { kind: TokenKind::Close(bracket), span: Span::at(offset), line_breaks: 0 }
}
