//! Sums, products and powers, with signs and fractions where Mathematica puts them.

use super::operators::{MINUS, PLUS, POWER, TIMES};
use super::{Form, Precedence, Printer};
use crate::value::{Expr, sym};

fn is_half(expr: &Expr, sign: i64) -> bool {
    matches!(expr, Expr::Rational(q) if *q.numer() == sign.into() && *q.denom() == 2.into())
}

fn product_of(mut factors: Vec<Expr>) -> Expr {
    if factors.len() > 1 {
        Expr::call(sym::Times, factors)
    } else {
        factors.pop().unwrap_or(Expr::Int(1))
    }
}

impl Printer<'_> {
    /// The `b` for which `a - b` reads back as `a + term`.
    fn subtracted(&self, term: &Expr) -> Option<Expr> {
        let (coefficient, factors) = term.coefficient_and_factors();
        if !coefficient.is_negative() {
            None
        } else if term.is_number() {
            Some(-term.clone())
        } else if self.held
            && *coefficient == Expr::Int(-1)
            && factors.first().is_none_or(|first| first.is_number() || first.has_head(sym::Times))
            || factors.is_empty()
        {
            None
        } else {
            let size = Some(-coefficient.clone()).filter(|size| !size.is_one());
            Some(product_of(size.into_iter().chain(factors.iter().cloned()).collect()))
        }
    }

    pub(super) fn sum(&mut self, terms: &[Expr], floor: Precedence) {
        self.grouped(PLUS, floor, |p| {
            p.write(&terms[0], PLUS + 1);
            for term in &terms[1..] {
                if p.is_full() {
                    return;
                }
                let subtracted = p.subtracted(term);
                p.push(if subtracted.is_some() { " - " } else { " + " });
                p.write(subtracted.as_ref().unwrap_or(term), PLUS + 1);
            }
        });
    }

    pub(super) fn product(&mut self, product: &Expr, floor: Precedence) {
        if self.held {
            return self.held_product(product.args(), floor);
        }
        let (coefficient, factors) = product.coefficient_and_factors();
        let (mut above, mut below) = (Vec::new(), Vec::new());
        match coefficient {
            Expr::Int(-1) => {
                let rest = product_of(factors.to_vec());
                self.grouped(MINUS, floor, |p| {
                    p.push("-");
                    p.write(&rest, MINUS + 1);
                });
                return;
            }
            // `-(a + b)/2` would read back with the sign spread over the sum.
            Expr::Rational(q) if *q.numer() == (-1).into() => above.push(coefficient.clone()),
            Expr::Rational(q) => {
                above.extend(Some(Expr::from(q.numer().clone())).filter(|top| !top.is_one()));
                below.push(q.denom().clone().into());
            }
            _ => above.extend(Some(coefficient.clone()).filter(|number| !number.is_one())),
        }
        share_across_bar(factors, &mut above, &mut below);
        self.grouped(TIMES, floor, |p| {
            if below.is_empty() {
                return p.factors(&above, TIMES);
            }
            p.factors(&above, TIMES + 1);
            p.push("/");
            p.factors(&below, MINUS + 1);
        });
    }

    fn factors(&mut self, factors: &[Expr], floor: Precedence) {
        match factors {
            [] => self.push("1"),
            [only] => self.write(only, floor),
            [first, rest @ ..] => self.grouped(TIMES, floor, |p| {
                let times = if p.form == Form::Output { " " } else { "*" };
                p.write(first, if first.is_number() { TIMES } else { TIMES + 1 });
                p.push(times);
                p.separated(rest, times, MINUS + 1);
            }),
        }
    }

    /// A product factor by factor, in the order it has.
    fn held_product(&mut self, factors: &[Expr], floor: Precedence) {
        let negated = factors[0] == Expr::Int(-1) && !factors[1].is_number();
        let factors = &factors[usize::from(negated)..];
        self.grouped(TIMES, floor, |p| {
            p.push(if negated { "-" } else { "" });
            p.write(&factors[0], if negated { MINUS + 1 } else { TIMES + 1 });
            for factor in &factors[1..] {
                if p.is_full() {
                    return;
                }
                let (sign, operand) = match factor.base_and_exponent() {
                    (base, Expr::Int(-1)) => ("/", base),
                    _ => (if p.form == Form::Output { " " } else { "*" }, factor),
                };
                p.push(sign);
                p.write(operand, MINUS + 1);
            }
        });
    }

    pub(super) fn power(&mut self, base: &Expr, exponent: &Expr, floor: Precedence) {
        if is_half(exponent, 1) {
            self.bracketed("Sqrt[", std::slice::from_ref(base), "]");
        } else if is_half(exponent, -1) {
            self.grouped(TIMES, floor, |p| p.bracketed("1/Sqrt[", std::slice::from_ref(base), "]"));
        } else {
            self.grouped(POWER, floor, |p| {
                p.write(base, POWER + 1);
                p.push("^");
                p.write(exponent, POWER);
            });
        }
    }
}

/// Adds each factor to the top of a fraction, or its inverse to the bottom if its power is negative.
pub fn share_across_bar(factors: &[Expr], above: &mut Vec<Expr>, below: &mut Vec<Expr>) {
    for factor in factors {
        match factor.base_and_exponent() {
            (base, Expr::Int(-1)) => below.push(base.clone()),
            (base, exponent) if exponent.is_negative() => {
                below.push(Expr::call(sym::Power, [base.clone(), -exponent.clone()]));
            }
            _ => above.push(factor.clone()),
        }
    }
}
