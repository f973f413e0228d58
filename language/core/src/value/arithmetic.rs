//! Canonical sums and products of values that are themselves canonical.

use std::ops;

use super::order::factor_lists;
use super::{Expr, Symbol, sym};

/// `head[parts]`, where one part stands for itself and none for `empty`.
fn joined(head: Symbol, mut parts: Vec<Expr>, empty: i64) -> Expr {
    if parts.len() > 1 { Expr::call(head, parts) } else { parts.pop().unwrap_or(Expr::Int(empty)) }
}

fn is_unbounded(expr: &Expr) -> bool {
    matches!(expr, Expr::Symbol(sym::Infinity | sym::ComplexInfinity | sym::Indeterminate))
}

fn vanishes(number: &Expr) -> bool {
    number.is_zero() || *number == Expr::Real(0.0)
}

impl Expr {
    /// The canonical sum: flat, sorted, with like terms collected.
    pub fn sum(terms: impl IntoIterator<Item = Expr>) -> Expr {
        let mut constant = Expr::Int(0);
        let mut others = Vec::new();
        for part in terms {
            for term in part.terms() {
                match constant.as_number().zip(term.as_number()) {
                    Some((sum, term)) => constant = sum.plus(term),
                    None => others.push(term.clone()),
                }
            }
        }
        if others.is_empty() { constant } else { collect_terms(constant, others) }
    }

    /// The canonical product: flat, sorted, with powers of one base collected.
    pub fn product(factors: impl IntoIterator<Item = Expr>) -> Expr {
        let mut coefficient = Expr::Int(1);
        let mut others = Vec::new();
        for part in factors {
            for factor in part.factors() {
                match coefficient.as_number().zip(factor.as_number()) {
                    Some((product, factor)) => coefficient = product.times(factor),
                    None => others.push(factor.clone()),
                }
            }
        }
        if others.is_empty() { coefficient } else { collect_factors(coefficient, others) }
    }
}

fn collect_terms(mut constant: Expr, mut terms: Vec<Expr>) -> Expr {
    if !constant.is_number() {
        return constant;
    }
    if terms.iter().any(|term| term.coefficient_and_factors().1.iter().any(is_unbounded)) {
        match unbounded_sum(&terms) {
            Some(sum) => return sum,
            None => constant = Expr::Int(0),
        }
    }
    terms
        .sort_by(|a, b| factor_lists(a.coefficient_and_factors().1, b.coefficient_and_factors().1));
    let mut collected = Vec::with_capacity(terms.len() + 1);
    let mut nested = false;
    for like in
        terms.chunk_by(|a, b| a.coefficient_and_factors().1 == b.coefficient_and_factors().1)
    {
        if let [only] = like {
            collected.push(only.clone());
            continue;
        }
        let coefficient =
            Expr::sum(like.iter().map(|term| term.coefficient_and_factors().0.clone()));
        let term =
            Expr::product(like[0].coefficient_and_factors().1.iter().cloned().chain([coefficient]));
        nested |= term.has_head(sym::Plus) || term.is_number() && !term.is_zero();
        if !term.is_zero() {
            collected.push(term);
        }
    }
    if !constant.is_zero() {
        collected.insert(0, constant);
    }
    if nested { Expr::sum(collected) } else { joined(sym::Plus, collected, 0) }
}

/// The value of a sum that its infinite terms settle.
fn unbounded_sum(terms: &[Expr]) -> Option<Expr> {
    let count = |wanted: Expr| terms.iter().filter(|term| **term == wanted).count();
    let (up, down) = (count(Expr::infinity(true)), count(Expr::infinity(false)));
    let complex = count(sym::ComplexInfinity.into());
    if count(sym::Indeterminate.into()) > 0 || up.min(1) + down.min(1) + complex > 1 {
        Some(sym::Indeterminate.into())
    } else if complex == 1 {
        Some(sym::ComplexInfinity.into())
    } else {
        (up + down > 0 && terms.iter().all(|term| term.approximate().is_some()))
            .then(|| Expr::infinity(up > 0))
    }
}

fn collect_factors(mut coefficient: Expr, mut factors: Vec<Expr>) -> Expr {
    if !coefficient.is_number() {
        return coefficient;
    }
    if factors.iter().any(is_unbounded) {
        if vanishes(&coefficient) || factors.iter().any(|factor| factor.is(sym::Indeterminate)) {
            return sym::Indeterminate.into();
        }
        if factors.iter().any(|factor| factor.is(sym::ComplexInfinity)) {
            return sym::ComplexInfinity.into();
        }
        coefficient = Expr::Int(if coefficient.is_negative() { -1 } else { 1 });
    }
    if vanishes(&coefficient) {
        return coefficient;
    }
    factors.sort_by(|a, b| a.base_and_exponent().0.cmp(b.base_and_exponent().0));
    let mut collected = Vec::with_capacity(factors.len() + 1);
    let mut nested = false;
    for like in factors.chunk_by(|a, b| a.base_and_exponent().0 == b.base_and_exponent().0) {
        if let [only] = like {
            collected.push(only.clone());
            continue;
        }
        let base = like[0].base_and_exponent().0;
        let power = base
            .clone()
            .pow(Expr::sum(like.iter().map(|factor| factor.base_and_exponent().1.clone())));
        nested |=
            power.is_number() || power.has_head(sym::Times) || power.base_and_exponent().0 != base;
        collected.push(power);
    }
    if nested {
        return Expr::product(collected.into_iter().chain([coefficient]));
    }
    if collected[0].base_and_exponent().0.is_number() {
        super::power::merge_roots(&mut coefficient, &mut collected);
    }
    if let (Expr::Int(-1), [only]) = (&coefficient, collected.as_slice())
        && let Some(terms) = only.args_of(sym::Plus)
    {
        return Expr::sum(terms.iter().map(|term| -term.clone()));
    }
    if !coefficient.is_one() {
        collected.insert(0, coefficient);
    }
    joined(sym::Times, collected, 1)
}

impl ops::Add for Expr {
    type Output = Expr;

    fn add(self, other: Expr) -> Expr {
        Expr::sum([self, other])
    }
}

impl ops::Sub for Expr {
    type Output = Expr;

    fn sub(self, other: Expr) -> Expr {
        Expr::sum([self, -other])
    }
}

impl ops::Mul for Expr {
    type Output = Expr;

    fn mul(self, other: Expr) -> Expr {
        Expr::product([self, other])
    }
}

impl ops::Div for Expr {
    type Output = Expr;

    fn div(self, other: Expr) -> Expr {
        Expr::product([self, other.pow(-1)])
    }
}

impl ops::Neg for Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        Expr::product([Expr::Int(-1), self])
    }
}
