//! Nodes under construction.

use super::Parser;
use crate::{Kind, Node, Span};

/// A node with what the parser must still know about it.
pub(super) struct Operand {
    pub node: Node,
    /// The node's span with any parentheses around it.
    pub extent: Span,
    pub depth: usize,
}

impl Operand {
    pub fn atom(kind: Kind, span: Span) -> Self {
        Self { node: Node { kind, span }, extent: span, depth: 1 }
    }

    pub fn implied_symbol(name: &str, offset: usize) -> Self {
        Self::atom(Kind::Symbol(name.into()), Span::at(offset))
    }

    pub fn implied_integer(value: i64, offset: usize) -> Self {
        Self::atom(Kind::Integer(value.to_string().into()), Span::at(offset))
    }

    pub fn is_parenthesised(&self) -> bool {
        self.extent != self.node.span
    }

    /// The factors, if this is a product made by operators and not in parentheses.
    pub fn bare_factors(&mut self) -> Option<&mut Vec<Node>> {
        let is_bare = !self.is_parenthesised();
        match &mut self.node.kind {
            Kind::Call { head, args }
                if is_bare && head.span.is_empty() && head.as_symbol() == Some("Times") =>
            {
                Some(args)
            }
            _ => None,
        }
    }
}

impl Parser<'_> {
    pub(super) fn apply(&mut self, head: Operand, args: Vec<Operand>, span: Span) -> Operand {
        let depth = 1 + args.iter().fold(head.depth, |depth, arg| depth.max(arg.depth));
        self.check_depth(depth);
        // `collect` would keep the operands' buffer, which is several times too large.
        let mut nodes = Vec::with_capacity(args.len());
        nodes.extend(args.into_iter().map(|arg| arg.node));
        let call = Kind::Call { head: Box::new(head.node), args: nodes };
        Operand { depth, ..Operand::atom(call, span) }
    }

    /// A call of the implied symbol `head`.
    pub(super) fn call(&mut self, head: &str, args: Vec<Operand>, span: Span) -> Operand {
        self.apply(Operand::implied_symbol(head, span.start), args, span)
    }

    /// A call that runs from its first argument to the last token read.
    pub(super) fn operation(&mut self, head: &str, args: Vec<Operand>) -> Operand {
        let span = args.iter().fold(self.previous(), |span, arg| span.to(arg.extent));
        self.call(head, args, span)
    }

    /// `-2` is a number, `-2 a` is `Times[-2, a]` and `-a b` is `Times[-1, a, b]`.
    pub(super) fn negate(&mut self, sign: Span, mut operand: Operand) -> Operand {
        let span = sign.to(operand.extent);
        let minus_one = Operand::implied_integer(-1, sign.start);
        if let Some(factors) = operand.bare_factors() {
            if !negate_number(&mut factors[0], sign) {
                factors.insert(0, minus_one.node);
            }
        } else if operand.is_parenthesised() || !negate_number(&mut operand.node, sign) {
            return self.call("Times", vec![minus_one, operand], span);
        }
        (operand.node.span, operand.extent) = (span, span);
        operand
    }
}

fn negate_number(node: &mut Node, sign: Span) -> bool {
    match &mut node.kind {
        Kind::Integer(digits) if digits == "0" => {}
        Kind::Integer(digits) if !digits.starts_with('-') => digits.insert(0, '-'),
        Kind::Real(value) if value.is_sign_positive() => *value = -*value,
        _ => return false,
    }
    node.span = sign.to(node.span);
    true
}
