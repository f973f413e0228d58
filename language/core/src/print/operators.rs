//! The heads that print as operators.

use super::{ATOM, Form, Precedence, Printer};
use crate::value::{Expr, Symbol, sym};

pub(super) const PLUS: Precedence = 310;
pub(super) const TIMES: Precedence = 400;
pub(super) const MINUS: Precedence = 480;
pub(super) const POWER: Precedence = 590;
pub(super) const CALL: Precedence = 745;
const COMPARISON: Precedence = 290;
const SPAN: Precedence = 305;
const PATTERN: Precedence = 150;
const PATTERN_TEST: Precedence = 680;

#[derive(Clone, Copy)]
enum Shape {
    /// Two or more operands.
    Chain,
    Left,
    Right,

    Prefix,
    Postfix,
}

fn notation(head: Symbol) -> Option<(&'static str, Precedence, Shape)> {
    use Shape::*;
    Some(match head {
        sym::Set => (" = ", 40, Right),
        sym::SetDelayed => (" := ", 40, Right),
        sym::Function => (" &", 90, Postfix),
        sym::AddTo => (" += ", 100, Right),
        sym::SubtractFrom => (" -= ", 100, Right),
        sym::TimesBy => (" *= ", 100, Right),
        sym::DivideBy => (" /= ", 100, Right),
        sym::ReplaceAll => (" /. ", 110, Left),
        sym::ReplaceRepeated => (" //. ", 110, Left),
        sym::Rule => (" -> ", 120, Right),
        sym::RuleDelayed => (" :> ", 120, Right),
        sym::Condition => (" /; ", 130, Left),
        sym::Alternatives => (" | ", 160, Chain),
        sym::Or => (" || ", 215, Chain),
        sym::And => (" && ", 225, Chain),
        sym::Not => ("!", 230, Prefix),
        sym::SameQ => (" === ", COMPARISON, Chain),
        sym::UnsameQ => (" =!= ", COMPARISON, Chain),
        sym::Equal => (" == ", COMPARISON, Chain),
        sym::Unequal => (" != ", COMPARISON, Chain),
        sym::Less => (" < ", COMPARISON, Chain),
        sym::LessEqual => (" <= ", COMPARISON, Chain),
        sym::Greater => (" > ", COMPARISON, Chain),
        sym::GreaterEqual => (" >= ", COMPARISON, Chain),
        sym::Dot => (" . ", 490, Chain),
        sym::NonCommutativeMultiply => (" ** ", 510, Chain),
        sym::StringJoin => (" <> ", 600, Chain),
        sym::Map => (" /@ ", 620, Right),
        sym::Apply => (" @@ ", 620, Right),
        sym::Increment => ("++", 660, Postfix),
        sym::Decrement => ("--", 660, Postfix),

        _ => return None,
    })
}

/// `_`, `__h` and the like.
fn blank(expr: &Expr) -> Option<String> {
    let (head, args) = expr.as_call()?;
    let bars = ["_", "__", "___"][[sym::Blank, sym::BlankSequence, sym::BlankNullSequence]
        .iter()
        .position(|h| *h == head)?];
    match args {
        [] => Some(bars.to_owned()),
        [Expr::Symbol(head)] => Some(format!("{bars}{head}")),
        _ => None,
    }
}

/// A blank, with or without a name.
fn compact_pattern(expr: &Expr) -> Option<String> {
    match expr.args_of(sym::Pattern) {
        Some([Expr::Symbol(name), inner]) => Some(format!("{name}{}", blank(inner)?)),
        _ => blank(expr),
    }
}

impl Printer<'_> {
    /// Writes `expr` in its special notation, if it has one.
    pub(super) fn operator(&mut self, expr: &Expr, floor: Precedence) -> bool {
        let Some((head, args)) = expr.as_call() else { return false };
        match (head, args) {
            (sym::List, _) => self.bracketed("{", args, "}"),
            (sym::Plus, [_, _, ..]) => self.sum(args, floor),
            (sym::Times, [_, _, ..]) => self.product(expr, floor),
            (sym::Power, [base, exponent]) => self.power(base, exponent, floor),
            (sym::Part, [whole, indices @ ..]) if !indices.is_empty() => {
                self.write(whole, CALL);
                self.bracketed("[[", indices, "]]");
            }
            (sym::Span, [_, _] | [_, _, _]) => {
                self.grouped(SPAN, floor, |p| p.separated(args, " ;; ", SPAN + 1))
            }
            (sym::Slot, [Expr::Int(n @ 0..)]) => self.push(&format!("#{n}")),
            (sym::SlotSequence, [Expr::Int(n @ 1..)]) => self.push(&format!("##{n}")),
            (sym::CompoundExpression, [first @ .., last]) if !first.is_empty() => {
                self.grouped(10, floor, |p| {
                    p.separated(first, "; ", 11);
                    p.push(if last.is(sym::Null) { ";" } else { "; " });
                    if !last.is(sym::Null) {
                        p.write(last, 11);
                    }
                })
            }
            (sym::DirectedEdge | sym::UndirectedEdge, [_, _]) if self.form == Form::Output => {
                let arrow = if head == sym::DirectedEdge { " -> " } else { " <-> " };
                self.grouped(295, floor, |p| p.separated(args, arrow, 296));
            }
            _ => return self.pattern(expr, floor) || self.tabled(head, args, floor),
        }
        true
    }

    fn pattern(&mut self, expr: &Expr, floor: Precedence) -> bool {
        if let Some(text) = compact_pattern(expr) {
            self.grouped(CALL, floor, |p| p.push(&text));
            return true;
        }
        match expr.as_call() {
            Some((sym::Pattern, [Expr::Symbol(name), inner])) => {
                self.grouped(PATTERN, floor.max(PATTERN + 1), |p| {
                    p.push(&format!("{name}:"));
                    p.write(inner, PATTERN + 1);
                })
            }
            Some((sym::Optional, [inner, default])) if compact_pattern(inner).is_some() => self
                .grouped(140, floor, |p| {
                    p.write(inner, 0);
                    p.push(":");
                    p.write(default, ATOM);
                }),
            Some((sym::PatternTest, [inner, test])) => self.grouped(PATTERN_TEST, floor, |p| {
                p.write(inner, PATTERN_TEST + 1);
                p.push("?");
                // `x?f[a]` would read as `(x?f)[a]`.
                p.grouped(0, u16::from(test.as_symbol().is_none()), |p| p.write(test, 0));
            }),
            Some((head @ (sym::Repeated | sym::RepeatedNull), [inner])) => {
                self.grouped(170, floor, |p| {
                    p.write(inner, 171);
                    p.push(if head == sym::Repeated { " .." } else { " ..." });
                })
            }
            _ => return false,
        }
        true
    }

    fn tabled(&mut self, head: Symbol, args: &[Expr], floor: Precedence) -> bool {
        let Some((text, own, shape)) = notation(head) else { return false };
        match (shape, args) {
            (Shape::Chain, [_, _, ..]) => {
                self.grouped(own, floor, |p| p.separated(args, text, own + 1))
            }
            (Shape::Left | Shape::Right, [left, right]) => self.grouped(own, floor, |p| {
                p.write(left, own + u16::from(!matches!(shape, Shape::Left)));
                p.push(text);
                p.write(right, own + u16::from(!matches!(shape, Shape::Right)));
            }),
            (Shape::Prefix, [operand]) => self.grouped(own, floor, |p| {
                p.push(text);
                p.write(operand, own + 1);
            }),
            (Shape::Postfix, [operand]) => self.grouped(own, floor, |p| {
                p.write(operand, own + 1);
                p.push(text);
            }),
            _ => return false,
        }
        true
    }
}
