//! What can continue an expression: calls, parts, products, and infix and postfix operators.

use super::{Operand, Parser};
use crate::operators::precedence::*;
use crate::operators::{DOT, Grouping, Infix};
use crate::{Bracket, Kind, Operator, Span, SyntaxError, TokenKind};

impl Parser<'_> {
    pub(super) fn continuations(&mut self, mut left: Operand, floor: u16) -> Operand {
        while let Some(next) = self.following() {
            left = match *next {
                TokenKind::Close(_) | TokenKind::Comma => break,
                TokenKind::Open(bracket @ (Bracket::Square | Bracket::Double)) if floor <= CALL => {
                    self.call_or_part(left, bracket)
                }
                TokenKind::Operator(op) if op.left_precedence() >= floor => self.infix(left, op),
                TokenKind::Operator(_) => break,
                _ if floor <= TIMES => self.product(left),
                _ => break,
            };
        }
        left
    }

    fn call_or_part(&mut self, head: Operand, bracket: Bracket) -> Operand {
        self.bump();
        let is_doubled = bracket == Bracket::Square
            && self.peek().is_some_and(|token| token.kind == TokenKind::Open(Bracket::Square));
        self.position += usize::from(is_doubled);
        let (mut args, _) = self.sequence();
        if is_doubled {
            let inner_closer = self.previous();
            if !self.sequence().0.is_empty() && !inner_closer.is_empty() {
                let error = SyntaxError::invalid(inner_closer, "`[[` is closed by a single `]`");
                self.report(error.with_hint("a part is written list[[1]]"));
            }
        }
        if is_doubled || bracket == Bracket::Double {
            args.insert(0, head);
            return self.operation("Part", args);
        }
        let span = head.extent.to(self.previous());
        self.apply(head, args, span)
    }

    /// Continues `left` with `op`, which is the next token.
    pub(super) fn infix(&mut self, left: Operand, op: Operator) -> Operand {
        match op {
            Operator::Not | Operator::Sqrt | Operator::Get => return self.product(left),
            Operator::Span => return self.span(Some(left)),
            _ => {}
        }
        let span = self.bump();
        match op {
            Operator::Infix(infix) => self.plain_infix(left, op, infix),
            Operator::Dot => self.plain_infix(left, op, DOT),
            Operator::Postfix(head, _) => self.operation(head, vec![left]),
            Operator::Increment => self.operation("Increment", vec![left]),
            Operator::Decrement => self.operation("Decrement", vec![left]),
            Operator::Bang => self.operation("Factorial", vec![left]),
            Operator::DoubleBang => self.operation("Factorial2", vec![left]),
            Operator::Compare(head) => self.comparison(left, head),
            Operator::Plus | Operator::Minus => self.sum(left, op),
            Operator::Times | Operator::Divide => {
                let factor = self.factor(op);
                self.more_factors(left, factor)
            }
            Operator::Semicolon => self.compound(left),
            Operator::Question => self.binary("PatternTest", left, PATTERN_TEST + 1),
            Operator::Colon => self.binary("Optional", left, OPTIONAL + 1),
            Operator::Set if self.eat(Operator::Dot) => self.operation("Unset", vec![left]),
            Operator::Set => self.binary("Set", left, SET),
            Operator::Tag => self.tagged(left, span),
            Operator::MessageName => self.message_name(left, span),
            Operator::Prime => self.derivative(left),
            Operator::Tilde => self.tilde(left, span),
            Operator::At => {
                let argument = self.expression(AT);
                let span = left.extent.to(argument.extent);
                self.apply(left, vec![argument], span)
            }
            Operator::SlashSlash => {
                let head = self.expression(SLASH_SLASH + 1);
                let span = left.extent.to(head.extent);
                self.apply(head, vec![left], span)
            }
            Operator::ApplyAtLevelOne => {
                let right = self.expression(APPLY);
                let end = right.extent.end;
                let level =
                    self.call("List", vec![Operand::implied_integer(1, end)], Span::at(end));
                self.operation("Apply", vec![left, right, level])
            }
            Operator::Not | Operator::Sqrt | Operator::Get | Operator::Span => left,
        }
    }

    fn binary(&mut self, head: &str, left: Operand, floor: u16) -> Operand {
        let right = self.expression(floor);
        self.operation(head, vec![left, right])
    }

    fn plain_infix(&mut self, left: Operand, op: Operator, infix: &Infix) -> Operand {
        let floor = infix.precedence + u16::from(infix.grouping != Grouping::Right);
        let mut args = vec![left, self.expression(floor)];
        while infix.grouping == Grouping::Flat && self.eat(op) {
            args.push(self.expression(floor));
        }
        self.operation(infix.head, args)
    }

    fn sum(&mut self, left: Operand, mut sign: Operator) -> Operand {
        let mut terms = vec![left];
        loop {
            let span = self.previous();
            let term = self.expression(PLUS + 1);
            terms.push(if sign == Operator::Minus { self.negate(span, term) } else { term });
            match [Operator::Plus, Operator::Minus].into_iter().find(|&op| self.eat(op)) {
                Some(next) => sign = next,
                None => return self.operation("Plus", terms),
            }
        }
    }

    /// A product whose second factor follows with no operator.
    fn product(&mut self, left: Operand) -> Operand {
        let factor = self.factor(Operator::Times);
        self.more_factors(left, factor)
    }

    fn factor(&mut self, op: Operator) -> Operand {
        if op == Operator::Times {
            return self.expression(TIMES + 1);
        }
        let divisor = self.expression(SIGN);
        let minus_one = Operand::implied_integer(-1, divisor.extent.end);
        self.operation("Power", vec![divisor, minus_one])
    }

    fn more_factors(&mut self, mut first: Operand, second: Operand) -> Operand {
        let mut factors = vec![second];
        loop {
            let op = match self.following() {
                Some(&TokenKind::Operator(op @ (Operator::Times | Operator::Divide))) => {
                    self.bump();
                    op
                }
                None | Some(TokenKind::Operator(_) | TokenKind::Close(_) | TokenKind::Comma) => {
                    break;
                }
                Some(_) => Operator::Times,
            };
            factors.push(self.factor(op));
        }
        // The sign of `-a b` is one more factor of the same product.
        let span = first.extent.to(self.previous());
        let depth = factors.iter().fold(first.depth, |depth, factor| depth.max(factor.depth + 1));
        if let Some(earlier) = first.bare_factors() {
            earlier.extend(factors.into_iter().map(|factor| factor.node));
            self.check_depth(depth);
            (first.node.span, first.extent, first.depth) = (span, span, depth);
            return first;
        }
        factors.insert(0, first);
        self.operation("Times", factors)
    }

    fn comparison(&mut self, left: Operand, first: &'static str) -> Operand {
        let mut heads = vec![first];
        let mut sides = vec![left, self.expression(COMPARE + 1)];
        while let Some(&TokenKind::Operator(Operator::Compare(head))) = self.following() {
            self.bump();
            heads.push(head);
            sides.push(self.expression(COMPARE + 1));
        }
        if heads.iter().all(|head| *head == first) {
            return self.operation(first, sides);
        }
        let mut heads = heads.into_iter();
        let mut args = Vec::new();
        for side in sides {
            let end = side.extent.end;
            args.push(side);
            args.extend(heads.next().map(|head| Operand::implied_symbol(head, end)));
        }
        self.operation("Inequality", args)
    }

    fn compound(&mut self, left: Operand) -> Operand {
        let mut steps = vec![left];
        loop {
            steps.push(self.operand_or("Null", COMPOUND + 1));
            if !self.eat(Operator::Semicolon) {
                return self.operation("CompoundExpression", steps);
            }
        }
    }

    fn operand_or(&mut self, absent: &str, floor: u16) -> Operand {
        if self.operand_follows() {
            self.expression(floor)
        } else {
            Operand::implied_symbol(absent, self.previous().end)
        }
    }

    /// `a ;; b ;; step`, where the next token is the first `;;` and either end may be left out.
    pub(super) fn span(&mut self, from: Option<Operand>) -> Operand {
        let mark = self.bump();
        let from = from.unwrap_or_else(|| Operand::implied_integer(1, mark.start));
        let to = match self.following() {
            Some(TokenKind::Operator(Operator::Span)) => Operand::implied_symbol("All", mark.end),
            _ => self.operand_or("All", SPAN + 1),
        };
        let mut args = vec![from, to];
        if self.eat(Operator::Span) {
            args.push(self.expression(SPAN + 1));
        }
        self.operation("Span", args)
    }

    /// `tag /: left = right`, and the same with `:=` and `=.`.
    fn tagged(&mut self, tag: Operand, mark: Span) -> Operand {
        let mut args = vec![tag, self.expression(SET + 1)];
        let head = match self.following() {
            Some(TokenKind::Operator(Operator::Set)) => "TagSet",
            Some(TokenKind::Operator(op)) if op.infix_head() == Some("SetDelayed") => {
                "TagSetDelayed"
            }
            _ => {
                self.report(SyntaxError::invalid(mark, "`/:` is not followed by a definition"));
                return self.operation("TagSet", args);
            }
        };
        self.bump();
        if head == "TagSet" && self.eat(Operator::Dot) {
            return self.operation("TagUnset", args);
        }
        args.push(self.expression(SET));
        self.operation(head, args)
    }

    fn message_name(&mut self, symbol: Operand, mark: Span) -> Operand {
        let tag = match self.following() {
            Some(TokenKind::Symbol(tag) | TokenKind::String(tag)) => {
                Operand::atom(Kind::String(tag.clone()), self.bump())
            }
            _ => {
                self.report(SyntaxError::invalid(mark, "`::` is not followed by a message name"));
                Operand::atom(Kind::Error, mark)
            }
        };
        self.operation("MessageName", vec![symbol, tag])
    }

    fn derivative(&mut self, function: Operand) -> Operand {
        let mut order = 1;
        while self.eat(Operator::Prime) {
            order += 1;
        }
        let span = function.extent.to(self.previous());
        let order = vec![Operand::implied_integer(order, span.end)];
        let head = self.call("Derivative", order, Span::at(span.end));
        self.apply(head, vec![function], span)
    }

    /// `a ~f~ b`.
    fn tilde(&mut self, left: Operand, mark: Span) -> Operand {
        let head = self.expression(TILDE + 1);
        let mut args = vec![left];
        if self.eat(Operator::Tilde) {
            args.push(self.expression(TILDE + 1));
        } else {
            let error = SyntaxError::invalid(mark, "this `~` has no partner");
            self.report(error.with_hint("a ~f~ b means f[a, b]"));
        }
        let span = args[0].extent.to(self.previous());
        self.apply(head, args, span)
    }
}
