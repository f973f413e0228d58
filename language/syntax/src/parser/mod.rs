//! Balanced tokens to a tree, by precedence climbing. This file has the statements, the errors
//! and the depth limit; `prefix` has what begins an expression and `infix` what continues one.

mod infix;
mod operand;
mod prefix;

use self::operand::Operand;
use crate::brackets::{Balanced, balance};
use crate::{ErrorKind, Kind, Operator, Options, Parsed, Span, SyntaxError, Token, TokenKind};

pub(crate) fn parse(source: &str, options: &Options) -> Parsed {
    let mut tokens = crate::tokenize(source);
    for token in &mut tokens {
        if let TokenKind::Symbol(name) = &mut token.kind
            && name.contains('`')
        {
            *name = crate::without_context(name, options.contexts).into();
        }
    }
    let Balanced { tokens, faults } = balance(source, tokens);
    let mut parser = Parser {
        source,
        tokens: &tokens,
        position: 0,
        open_brackets: 0,
        recursion: 0,
        max_depth: options.max_depth,
        too_deep: None,
        errors: Vec::new(),
        last_error_at: None,
        orphans_until: 0,
    };
    let mut parsed = Parsed::default();
    let mut faults = faults.into_iter().peekable();
    while parser.position < tokens.len() {
        let first = parser.position;
        parsed.statements.push(parser.statement().node);
        let mut errors = std::mem::take(&mut parser.errors);
        let own_faults = std::iter::from_fn(|| faults.next_if(|(at, _)| *at < parser.position));
        // A bracket fault explains the statement's other errors, unless an unclosed string or
        // comment swallowed the bracket. A fault that more text cannot mend comes first.
        let own_faults = own_faults.map(|(_, fault)| fault);
        if let Some(fault) = own_faults.min_by_key(|fault| fault.kind == ErrorKind::Unfinished) {
            errors = vec![unclosed_text(&tokens[first..parser.position]).unwrap_or(fault)];
        }
        parsed.errors.extend(parser.too_deep.take().map_or(errors, |error| vec![error]));
    }
    parsed
}

fn unclosed_text(tokens: &[Token]) -> Option<SyntaxError> {
    tokens.iter().find_map(|token| match &token.kind {
        TokenKind::Error(error) if error.kind == ErrorKind::Unfinished => Some((**error).clone()),
        _ => None,
    })
}

struct Parser<'a> {
    source: &'a str,
    tokens: &'a [Token],
    position: usize,
    /// Inside brackets a line end is only a space.
    open_brackets: usize,
    recursion: usize,
    max_depth: usize,
    /// While set, no token is handed out, so that the recursion unwinds at once.
    too_deep: Option<SyntaxError>,
    /// Those of the current statement.
    errors: Vec<SyntaxError>,
    /// The token up to which the line of the last error is known to run.
    last_error_at: Option<usize>,
    /// Commas before this token were put outside their brackets by a slip that is reported there.
    orphans_until: usize,
}

impl<'a> Parser<'a> {
    /// The next token, on whatever line.
    fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.position).filter(|_| self.too_deep.is_none())
    }

    /// The next token, if it can continue an expression that is already complete.
    fn following(&self) -> Option<&'a TokenKind> {
        let token = self.peek().filter(|token| self.open_brackets > 0 || token.line_breaks == 0)?;
        Some(&token.kind)
    }

    /// The next token, if it touches the previous one.
    fn adjacent(&self) -> Option<&'a TokenKind> {
        self.peek().filter(|token| token.span.start == self.previous().end).map(|token| &token.kind)
    }

    fn bump(&mut self) -> Span {
        self.position += 1;
        self.previous()
    }

    fn previous(&self) -> Span {
        self.position.checked_sub(1).map_or(Span::at(0), |index| self.tokens[index].span)
    }

    fn eat(&mut self, operator: Operator) -> bool {
        let found = self.following() == Some(&TokenKind::Operator(operator));
        self.position += usize::from(found);
        found
    }

    fn text(&self, span: Span) -> &'a str {
        &self.source[span.range()]
    }

    /// Records an error unless its line already has one.
    fn report(&mut self, error: SyntaxError) {
        let here = self.tokens.partition_point(|token| token.span.start < error.span.start);
        let here = here.min(self.tokens.len() - 1);
        let on_same_line = self.last_error_at.is_some_and(|last| {
            here <= last || self.tokens[last + 1..=here].iter().all(|token| token.line_breaks == 0)
        });
        self.last_error_at = self.last_error_at.max(Some(here));
        if !on_same_line {
            self.errors.push(error);
        }
    }

    fn statement(&mut self) -> Operand {
        let first = self.position;
        if self.tokens[first].kind == TokenKind::Operator(Operator::Question) {
            return self.information();
        }
        let mut statement = self.expression(0);
        // Only a comma can stop an expression in the middle of a line.
        while self.following().is_some() {
            let comma = self.bump();
            self.stray_comma(comma);
            let mut parts = vec![statement, Operand::atom(Kind::Error, comma)];
            while self.following().is_some() {
                if self.following() == Some(&TokenKind::Comma) {
                    self.bump();
                } else {
                    parts.push(self.expression(0));
                }
            }
            statement = self.operation("CompoundExpression", parts);
        }
        if self.too_deep.is_some() {
            self.skip_statement(first);
            return Operand::atom(Kind::Error, self.tokens[first].span.to(self.previous()));
        }
        statement
    }

    /// An extra closer ends a bracket early and leaves its later commas outside, until a closer
    /// that has no partner. That closer has the message.
    fn stray_comma(&mut self, comma: Span) {
        if self.position <= self.orphans_until {
            return;
        }
        let mut depth = 0_usize;
        for (index, token) in self.tokens.iter().enumerate().skip(self.position) {
            match token.kind {
                _ if depth == 0 && token.starts_cell() => break,
                TokenKind::Open(_) => depth += 1,
                TokenKind::Close(_) => depth = depth.saturating_sub(1),
                TokenKind::Error(_) if depth == 0 => {
                    self.orphans_until = index;
                    return;
                }
                _ => {}
            }
            self.orphans_until = index;
        }
        let error = SyntaxError::invalid(comma, "`,` stands outside any list or call");
        self.report(error.with_hint("use `;` between statements, or `{ }` around a list"));
    }

    /// `?name` and `??name`, where the name may have wildcards.
    fn information(&mut self) -> Operand {
        let mark = self.bump();
        self.eat(Operator::Question);
        let first = self.position;
        let is_semicolon = |kind: &TokenKind| *kind == TokenKind::Operator(Operator::Semicolon);
        let is_name_part = |kind: &TokenKind| match kind {
            TokenKind::Open(_) | TokenKind::Close(_) => false,
            TokenKind::Error(error) => error.kind != ErrorKind::Unfinished,
            _ => !is_semicolon(kind),
        };
        while self.following().is_some_and(is_name_part) {
            self.bump();
        }
        let (name, span) = match &self.tokens[first..self.position] {
            [] => {
                let error = SyntaxError::invalid(mark, "`?` is not followed by a name");
                self.report(error.with_hint("ask about a function as in ?perfectMatchings"));
                return Operand::atom(Kind::Error, mark);
            }
            [Token { kind: TokenKind::Symbol(name) | TokenKind::String(name), span, .. }] => {
                (name.as_str(), *span)
            }
            [token, ..] => {
                let span = token.span.to(self.previous());
                (self.text(span), span)
            }
        };
        self.eat(Operator::Semicolon);
        let name = Operand::atom(Kind::String(name.into()), span);
        self.call("Information", vec![name], mark.to(span))
    }

    /// Moves past the statement that begins at `first`, without building it.
    fn skip_statement(&mut self, first: usize) {
        let reached = self.position.max(first + 1);
        let mut depth = 0_usize;
        self.position = first;
        while let Some(token) = self.tokens.get(self.position) {
            match token.kind {
                _ if depth == 0 && token.line_breaks > 0 && self.position >= reached => break,
                TokenKind::Open(_) => depth += 1,
                TokenKind::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.position += 1;
        }
    }

    /// An expression whose operators all bind at least as tightly as `floor`.
    fn expression(&mut self, floor: u16) -> Operand {
        self.recursion += 1;
        self.check_depth(self.recursion);
        let expression = crate::with_stack(|| {
            let first = self.prefix(floor);
            self.continuations(first, floor)
        });
        self.recursion -= 1;
        expression
    }

    fn check_depth(&mut self, depth: usize) {
        if depth > self.max_depth && self.too_deep.is_none() {
            let last = self.position.saturating_sub(1);
            let spelt = self.tokens[..=last].iter().rev().find(|token| !token.span.is_empty());
            self.too_deep = Some(SyntaxError {
                kind: ErrorKind::TooDeep,
                span: spelt.map_or(Span::at(0), |token| token.span),
                message: format!(
                    "the text nests deeper than the limit of {} levels",
                    self.max_depth
                ),
                hint: None,
            });
        }
    }
}
