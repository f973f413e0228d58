//! Wolfram's canonical order.
//!
//! Every value is read as a monomial: a numeric coefficient times factors `base^exponent`.
//! Monomials compare by their factors from the last, then by coefficient, so numbers come first.
//! A base that is a sum compares by its terms from the last, padded with zero. Other bases go
//! strings, symbols, calls (by head, then length, then arguments), associations. Each step is
//! lexicographic in a preorder on smaller values, so the whole is a preorder; structure breaks the
//! ties that remain, such as `1` against `1.`.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::slice;

use super::{Expr, deep, sym};

static ZERO: Expr = Expr::Int(0);
static ONE: Expr = Expr::Int(1);

impl Ord for Expr {
    fn cmp(&self, other: &Expr) -> Ordering {
        monomials(self, other).then_with(|| structures(self, other))
    }
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Expr) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Expr {
    /// The numeric coefficient and the other factors: `2 x y` gives 2 and `[x, y]`.
    #[inline]
    pub fn coefficient_and_factors(&self) -> (&Expr, &[Expr]) {
        match self.args_of(sym::Times) {
            Some([first, rest @ ..]) if first.is_number() => (first, rest),
            Some(factors) => (&ONE, factors),
            None if self.is_number() => (self, &[]),
            None => (&ONE, slice::from_ref(self)),
        }
    }

    /// `x^n` gives `x` and `n`; anything else is its own first power.
    #[inline]
    pub fn base_and_exponent(&self) -> (&Expr, &Expr) {
        match self.args_of(sym::Power) {
            Some([base, exponent]) => (base, exponent),
            _ => (self, &ONE),
        }
    }

    /// The terms of a sum; anything else is its only term.
    #[inline]
    pub fn terms(&self) -> &[Expr] {
        self.args_of(sym::Plus).unwrap_or(slice::from_ref(self))
    }

    /// The factors of a product; anything else is its only factor.
    #[inline]
    pub fn factors(&self) -> &[Expr] {
        self.args_of(sym::Times).unwrap_or(slice::from_ref(self))
    }
}

fn first_difference(mut orders: impl Iterator<Item = Ordering>) -> Ordering {
    orders.find(|order| order.is_ne()).unwrap_or(Equal)
}

fn is_arithmetic(expr: &Expr) -> bool {
    expr.is_number()
        || matches!(expr.as_call(), Some((sym::Plus | sym::Times, _) | (sym::Power, [_, _])))
}

fn monomials(a: &Expr, b: &Expr) -> Ordering {
    match (a, b) {
        (Expr::Int(a), Expr::Int(b)) => return a.cmp(b),
        _ if a.is_identical(b) => return Equal,
        _ if !is_arithmetic(a) && !is_arithmetic(b) => return plain_bases(a, b),
        _ => {}
    }
    let ((a_coefficient, a), (b_coefficient, b)) =
        (a.coefficient_and_factors(), b.coefficient_and_factors());
    deep(|| factor_lists(a, b)).then_with(|| numbers(a_coefficient, b_coefficient))
}

pub(super) fn factor_lists(a: &[Expr], b: &[Expr]) -> Ordering {
    let orders = a.iter().rev().zip(b.iter().rev()).map(|(a, b)| {
        let ((a, a_exponent), (b, b_exponent)) = (a.base_and_exponent(), b.base_and_exponent());
        bases(a, b).then_with(|| monomials(a_exponent, b_exponent))
    });
    first_difference(orders).then(a.len().cmp(&b.len()))
}

fn bases(a: &Expr, b: &Expr) -> Ordering {
    if !a.has_head(sym::Plus) && !b.has_head(sym::Plus) {
        return monomials(a, b);
    }
    let (a, b) = (a.terms(), b.terms());
    fn from_end(terms: &[Expr], place: usize) -> &Expr {
        terms.iter().nth_back(place).unwrap_or(&ZERO)
    }
    first_difference(
        (0..a.len().max(b.len())).map(|place| monomials(from_end(a, place), from_end(b, place))),
    )
}

/// Numbers by their values, and before anything else.
fn numbers(a: &Expr, b: &Expr) -> Ordering {
    match a.as_number().zip(b.as_number()) {
        Some((a, b)) => a.compare(b),
        None => rank(a).cmp(&rank(b)),
    }
}

fn rank(expr: &Expr) -> u8 {
    match expr {
        Expr::Real(_) => 0,
        Expr::Int(_) | Expr::BigInt(_) | Expr::Rational(_) => 1,
        Expr::Str(_) => 2,
        Expr::Symbol(_) => 3,
        Expr::Normal(_) => 4,
        Expr::Assoc(_) => 5,
    }
}

fn plain_bases(a: &Expr, b: &Expr) -> Ordering {
    by_parts(a, b, monomials)
}

fn structures(a: &Expr, b: &Expr) -> Ordering {
    if a.is_identical(b) { Equal } else { by_parts(a, b, structures) }
}

fn by_parts(a: &Expr, b: &Expr, parts: fn(&Expr, &Expr) -> Ordering) -> Ordering {
    match (a, b) {
        (Expr::Symbol(a), Expr::Symbol(b)) => names(a.name(), b.name()),
        (Expr::Str(a), Expr::Str(b)) => names(a, b),
        (Expr::Normal(a), Expr::Normal(b)) => {
            let compare = || {
                parts(a.head(), b.head()).then(a.args().len().cmp(&b.args().len())).then_with(
                    || first_difference(a.args().iter().zip(b.args()).map(|(a, b)| parts(a, b))),
                )
            };
            if a.summary.depth < 4 { compare() } else { deep(compare) }
        }
        (Expr::Assoc(a), Expr::Assoc(b)) => a.len().cmp(&b.len()).then_with(|| {
            deep(|| {
                first_difference(
                    a.iter()
                        .zip(b.iter())
                        .map(|(a, b)| parts(a.0, b.0).then_with(|| parts(a.1, b.1))),
                )
            })
        }),
        _ if rank(a) == rank(b) => numbers(a, b),
        _ => rank(a).cmp(&rank(b)),
    }
}

/// Dictionary order, in which a small letter comes just before its capital.
fn names(a: &str, b: &str) -> Ordering {
    let folded = |letter: char| (letter.is_alphanumeric(), letter.to_lowercase().next());
    a.chars().map(folded).cmp(b.chars().map(folded)).then_with(|| {
        match a.chars().zip(b.chars()).find(|(a, b)| a != b) {
            Some((a, b)) if a.is_lowercase() != b.is_lowercase() => {
                if a.is_lowercase() {
                    Less
                } else {
                    Greater
                }
            }
            Some((a, b)) => a.cmp(&b),
            None => Equal,
        }
    })
}
