//! What can begin an expression: atoms, patterns, brackets and prefix operators.

use super::{Operand, Parser};
use crate::operators::precedence::*;
use crate::{Bracket, Kind, Operator, Span, SyntaxError, TokenKind};

impl Parser<'_> {
    /// Whether an optional operand, such as the one after `;`, is there.
    pub(super) fn operand_follows(&self) -> bool {
        match self.following() {
            None | Some(TokenKind::Close(_) | TokenKind::Comma) => false,
            Some(TokenKind::Operator(op)) => op.can_begin_expression(),
            Some(_) => true,
        }
    }

    pub(super) fn prefix(&mut self, floor: u16) -> Operand {
        let Some(token) = self.peek() else { return self.missing_operand() };
        match token.kind {
            TokenKind::Close(_) | TokenKind::Comma => return self.missing_operand(),
            TokenKind::Operator(op) if !op.can_begin_expression() => return self.missing_operand(),
            TokenKind::Operator(Operator::Span) => return self.span(None),
            TokenKind::Blank(_) | TokenKind::DefaultBlank => return self.blank(None, floor),
            _ => {}
        }
        let span = self.bump();
        match &token.kind {
            TokenKind::Symbol(name) => {
                self.after_symbol(Operand::atom(Kind::Symbol(name.clone()), span), floor)
            }
            TokenKind::Integer(digits) => Operand::atom(Kind::Integer(digits.clone()), span),
            TokenKind::Real(value) => Operand::atom(Kind::Real(*value), span),
            TokenKind::String(text) => Operand::atom(Kind::String(text.clone()), span),
            TokenKind::Scaled(scaled) => {
                let power = [10, scaled.1].map(|n| Operand::implied_integer(n, span.end));
                let power = self.call("Power", power.into(), Span::at(span.end));
                let digits = Operand::atom(Kind::Integer(scaled.0.clone()), span);
                self.call("Times", vec![digits, power], span)
            }
            TokenKind::Slot => self.slot("Slot", span),
            TokenKind::SlotSequence => self.slot("SlotSequence", span),
            TokenKind::Out(count) => self.out(*count, span),
            TokenKind::Operator(op) => self.prefix_operator(*op, span),
            TokenKind::Open(bracket) => self.bracketed(*bracket, span),
            TokenKind::Error(error) => {
                self.report((**error).clone());
                Operand::atom(Kind::Error, span)
            }
            _ => Operand::atom(Kind::Error, span),
        }
    }

    /// Reports that no expression begins here. The token is left for the caller to go on from.
    fn missing_operand(&mut self) -> Operand {
        let previous = self.position.checked_sub(1).map(|index| &self.tokens[index]);
        let after_operator = previous.filter(|token| {
            matches!(token.kind, TokenKind::Operator(op) if !op.can_end_expression() || op.can_begin_expression())
        });
        let error = match (after_operator, self.peek()) {
            (_, Some(next)) if matches!(next.kind, TokenKind::Operator(_)) => {
                let message = format!("`{}` needs an expression before it", self.text(next.span));
                let error = SyntaxError::invalid(next.span, message);
                if next.line_breaks > 0 && after_operator.is_none() && self.open_brackets == 0 {
                    error.with_hint("to continue a line, put the operator at the end of that line")
                } else {
                    error
                }
            }
            (Some(operator), None) => {
                let message =
                    format!("`{}` needs an expression after it", self.text(operator.span));
                SyntaxError::unfinished(operator.span, message)
            }
            (Some(operator), Some(next)) => {
                let (op, found) = (self.text(operator.span), self.text(next.span));
                SyntaxError::invalid(
                    operator.span,
                    format!("`{op}` needs an expression after it, not `{found}`"),
                )
            }
            (None, Some(next)) if !next.span.is_empty() => {
                let message = format!("an expression is missing before `{}`", self.text(next.span));
                SyntaxError::invalid(next.span, message)
            }
            (None, _) => SyntaxError::invalid(self.previous(), "an expression is missing here"),
        };
        self.report(error);
        // A statement that begins with an operator goes on with it, though it begins a line.
        let offset = self.peek().map_or(self.previous().end, |next| next.span.start);
        let missing = Operand::atom(Kind::Error, Span::at(offset));
        match self.peek() {
            Some(next) if self.following().is_none() => match next.kind {
                TokenKind::Operator(op) => self.infix(missing, op),
                _ => Operand::atom(Kind::Error, self.bump()),
            },
            _ => missing,
        }
    }

    fn prefix_operator(&mut self, op: Operator, span: Span) -> Operand {
        let (head, precedence) = match op {
            Operator::Minus => {
                let operand = self.expression(SIGN);
                return self.negate(span, operand);
            }
            Operator::Plus => ("Plus", SIGN),
            Operator::Increment => ("PreIncrement", INCREMENT),
            Operator::Decrement => ("PreDecrement", INCREMENT),
            Operator::Sqrt => ("Sqrt", SQRT),
            Operator::Get => ("Get", u16::MAX),
            _ => ("Not", NOT),
        };
        let mut operand = self.expression(precedence);
        let whole = span.to(operand.extent);
        if op == Operator::DoubleBang {
            operand = self.call(head, vec![operand], whole);
        }
        self.call(head, vec![operand], whole)
    }

    /// `x_h` and `x : pattern` take their name whatever stands to its left.
    fn after_symbol(&mut self, symbol: Operand, floor: u16) -> Operand {
        if matches!(self.adjacent(), Some(TokenKind::Blank(_) | TokenKind::DefaultBlank)) {
            return self.blank(Some(symbol), floor);
        }
        if takes_colon(floor) && self.eat(Operator::Colon) {
            let pattern = self.expression(PATTERN);
            return self.operation("Pattern", vec![symbol, pattern]);
        }
        symbol
    }

    fn blank(&mut self, name: Option<Operand>, floor: u16) -> Operand {
        let kind = &self.tokens[self.position].kind;
        let has_default = *kind == TokenKind::DefaultBlank;
        let span = self.bump();
        let mut args = Vec::new();
        if let Some(TokenKind::Symbol(head)) = self.adjacent().filter(|_| !has_default) {
            args.push(Operand::atom(Kind::Symbol(head.clone()), self.bump()));
        }
        let head = match kind {
            TokenKind::Blank(2) => "BlankSequence",
            TokenKind::Blank(3) => "BlankNullSequence",
            _ => "Blank",
        };
        let mut pattern = self.call(head, args, span.to(self.previous()));
        if let Some(name) = name {
            pattern = self.operation("Pattern", vec![name, pattern]);
        }
        if has_default {
            self.operation("Optional", vec![pattern])
        } else if takes_colon(floor) && self.eat(Operator::Colon) {
            let default = self.expression(OPTIONAL + 1);
            self.operation("Optional", vec![pattern, default])
        } else {
            pattern
        }
    }

    fn slot(&mut self, head: &str, span: Span) -> Operand {
        let which = match self.adjacent() {
            Some(TokenKind::Integer(digits)) => {
                Operand::atom(Kind::Integer(digits.clone()), self.bump())
            }
            Some(TokenKind::Symbol(key) | TokenKind::String(key)) if head == "Slot" => {
                Operand::atom(Kind::String(key.clone()), self.bump())
            }
            _ => Operand::implied_integer(1, span.end),
        };
        self.call(head, vec![which], span.to(self.previous()))
    }

    fn out(&mut self, count: usize, span: Span) -> Operand {
        let args = match self.adjacent() {
            _ if count > 1 => vec![Operand::implied_integer(-(count as i64), span.end)],
            Some(TokenKind::Integer(digits)) => {
                vec![Operand::atom(Kind::Integer(digits.clone()), self.bump())]
            }
            _ => Vec::new(),
        };
        self.call("Out", args, span.to(self.previous()))
    }

    fn bracketed(&mut self, bracket: Bracket, open: Span) -> Operand {
        let (mut items, first_comma) = self.sequence();
        let span = open.to(self.previous());
        let error = match (bracket, first_comma) {
            (Bracket::Curly, _) => return self.call("List", items, span),
            (Bracket::Association, _) => return self.call("Association", items, span),
            (Bracket::Round, Some(comma)) => {
                SyntaxError::invalid(comma, "`,` cannot stand directly inside `( )`")
                    .with_hint("a list is written {a, b}, and a call f[a, b]")
            }
            (Bracket::Round, None) => match items.pop() {
                Some(inner) => return Operand { extent: span, ..inner },
                None => SyntaxError::invalid(span, "`( )` holds no expression")
                    .with_hint("a call without arguments is written f[]"),
            },
            _ => SyntaxError::invalid(
                open,
                format!("`{}` needs an expression before it", bracket.opener()),
            )
            .with_hint("a list is written {a, b}"),
        };
        self.report(error);
        self.apply(Operand::atom(Kind::Error, open), items, span)
    }

    /// The items after an opener, through its closer, and the first comma. An item left out is `Null`.
    pub(super) fn sequence(&mut self) -> (Vec<Operand>, Option<Span>) {
        let (mut items, mut first_comma) = (Vec::new(), None);
        let mut expects_item = true;
        self.open_brackets += 1;
        while let Some(token) = self.peek() {
            let is_comma = token.kind == TokenKind::Comma;
            if !is_comma && !matches!(token.kind, TokenKind::Close(_)) {
                items.push(self.expression(0));
                expects_item = false;
                continue;
            }
            if expects_item && (is_comma || first_comma.is_some()) {
                items.push(Operand::implied_symbol("Null", token.span.start));
            }
            self.bump();
            if !is_comma {
                break;
            }
            first_comma.get_or_insert(token.span);
            expects_item = true;
        }
        self.open_brackets -= 1;
        (items, first_comma)
    }
}

/// The colon in `x : p : default` and in `x_?test : default` belongs to the whole pattern.
fn takes_colon(floor: u16) -> bool {
    floor != PATTERN && floor <= PATTERN_TEST
}
