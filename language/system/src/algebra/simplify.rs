//! `Simplify`: the shortest of a few exact forms of a rational function.

use std::collections::BTreeMap;

use kasteleyn_algebra::polynomial::RationalFunction;
use num_traits::{Signed, Zero};

use super::fractions::read;
use super::polynomials::{coefficients, variables};
use super::ring::Ring;
use super::{contains, mapped};
use crate::prelude::*;
use kasteleyn_core::{Context, ErrorKind};

/// Up to this many atoms, forms that take a search are tried as well.
const SEARCHED_SIZE: u64 = 600;

const DEFINITION: &str = "Gives the form with the fewest leaves among the formula itself and its cancelled, factored, \
     expanded and collected forms, so a rational function that is zero always gives 0. An \
     equation between rational functions gives True if it always holds and False if its sides \
     differ by a number. An assumption is used if it is an equation that gives one variable as a \
     polynomial in the others; any other is ignored with a warning.";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::ALGEBRA, "Simplify[formula, assumptions?]", simplify_call)
        .options("Assumptions -> True")
        .summary("The simplest form that we find of a rational function, or of equations of them.")
        .definition(DEFINITION)
        .examples(&[
            ("Simplify[{a/(a + b) + b/(a + b), x^2 + 2 x + 1}]", "{1, (1 + x)^2}"),
            ("Simplify[(x + y) (x - y) == x^2 - y^2]", "True"),
        ]),
    Builtin::new(topic::ALGEBRA, "FullSimplify[formula, assumptions?]", simplify_call)
        .options("Assumptions -> True")
        .summary("The same as `Simplify`.")
        .examples(&[("FullSimplify[a b + a c + d]", "a*(b + c) + d")]),
    Builtin::new(topic::ALGEBRA, "PossibleZeroQ[formula]", |ev, args| {
        let (ring, function) = read(&args[0], ev.context())?;
        Ok(ring.vanishes(&function)?.into())
    })
    .listable()
    .summary("Whether a rational function is zero, decided exactly.")
    .examples(&[("PossibleZeroQ[(x^2 - 1)/(x - 1) - x - 1]", "True")]),
];

/// Whether the value's head keeps its arguments from evaluating.
pub(super) fn is_held(value: &Expr) -> bool {
    value.as_call().is_some_and(|(head, _)| head.holds_arguments())
}

/// A sum, product or power whose parts have changed, back in canonical form.
pub(super) fn canonical(value: Expr) -> Expr {
    match value.as_call() {
        Some((sym::Plus, terms)) => Expr::sum(terms.iter().cloned()),
        Some((sym::Times, factors)) => Expr::product(factors.iter().cloned()),
        Some((sym::Power, [base, exponent])) => base.clone().pow(exponent),
        _ => value,
    }
}

/// The value with `replacement` wherever `variable` stands.
pub(super) fn substituted(value: &Expr, variable: &Expr, replacement: &Expr) -> Expr {
    match value {
        _ if value == variable => replacement.clone(),
        _ if !contains(value, variable) => value.clone(),
        _ => deep(|| {
            let parts = value.args().iter().map(|part| substituted(part, variable, replacement));
            canonical(value.with_args(parts.collect()))
        }),
    }
}

fn simplify_call(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let context = ev.context().clone();
    let mut assumptions: Vec<Expr> =
        [args.option("Assumptions")].into_iter().chain(args.get(1)).cloned().collect();
    let (mut assumed, mut ignored) = (args[0].clone(), None);
    while let Some(assumption) = assumptions.pop() {
        match assumption.as_call() {
            Some((sym::List | sym::And, parts)) => assumptions.extend(parts.iter().rev().cloned()),
            Some((sym::Equal, [left, right])) => {
                match isolated(&(left.clone() - right.clone()), &context)? {
                    Some((variable, value)) => {
                        for formula in assumptions.iter_mut().chain([&mut assumed]) {
                            *formula = substituted(formula, &variable, &value);
                        }
                    }
                    None if left != right => ignored = Some(assumption),
                    None => {}
                }
            }
            _ if assumption.is(sym::True) => {}
            _ => ignored = Some(assumption),
        }
    }
    if let Some(assumption) = ignored {
        ev.warn(format!("the assumption {} is not used.", assumption.brief()));
    }
    let plain = simplified(&args[0], &context)?;
    if assumed == args[0] {
        return Ok(plain);
    }
    let assumed = simplified(&assumed, &context)?;
    Ok(if leaves(&assumed) <= leaves(&plain) { assumed } else { plain })
}

/// A variable that an equation `difference == 0` fixes without any division, and its value.
fn isolated(difference: &Expr, context: &Context) -> Result<Option<(Expr, Expr)>> {
    for variable in variables(difference, context)?.into_iter().rev() {
        let mut terms = coefficients(difference, std::slice::from_ref(&variable), context)?;
        let rest = terms.remove(&vec![Expr::Int(0)]).unwrap_or(Expr::Int(0));
        let slope =
            terms.remove(&vec![Expr::Int(1)]).filter(|slope| slope.is_number() && !slope.is_zero());
        if let Some(slope) = slope.filter(|_| terms.is_empty() && !contains(&rest, &variable)) {
            return Ok(Some((variable, -rest / slope)));
        }
    }
    Ok(None)
}

/// Mathematica's measure: the atoms, with a negative number counted twice and a fraction thrice.
fn leaves(value: &Expr) -> u64 {
    match value {
        Expr::Rational(_) => 3,
        _ if value.is_number() => 1 + u64::from(value.is_negative()),
        _ => 1 + deep(|| value.args().iter().map(leaves).sum::<u64>()),
    }
}

fn simplified(value: &Expr, context: &Context) -> Result<Expr> {
    if let Some(association) = value.as_association() {
        let entry = |(key, value): (&Expr, &Expr)| Ok((key.clone(), simplified(value, context)?));
        return Ok(Expr::association(deep(|| {
            association.iter().map(entry).collect::<Result<Vec<_>>>()
        })?));
    }
    if value.args().is_empty()
        || is_held(value) && !matches!(value.as_call(), Some((sym::And | sym::Or, _)))
    {
        return Ok(value.clone());
    }
    let by_parts = || deep(|| mapped(value, &mut |part| simplified(part, context))).map(canonical);
    match value.as_call() {
        Some((sym::Plus | sym::Times | sym::Power, _)) if value.size() > SEARCHED_SIZE => {
            shortest(value, context)
        }
        Some((sym::Plus | sym::Times | sym::Power, _)) => shortest(&by_parts()?, context),
        Some((sym::Equal, [left, right]))
            if left.has_head(sym::List) && right.has_head(sym::List) =>
        {
            if left.args().len() != right.args().len() {
                return Ok(Expr::FALSE);
            }
            let sides = left.args().iter().zip(right.args());
            let each = sides.map(|(a, b)| {
                deep(|| simplified(&Expr::call(sym::Equal, [a.clone(), b.clone()]), context))
            });
            Ok(Expr::call(sym::And, each.collect::<Result<Vec<_>>>()?))
        }
        Some((
            head @ (sym::Equal
            | sym::Unequal
            | sym::Less
            | sym::LessEqual
            | sym::Greater
            | sym::GreaterEqual),
            [left, right],
        )) => {
            let difference = simplified(&(left.clone() - right.clone()), context)?;
            let moved = Expr::call(head, [difference.clone(), Expr::Int(0)]);
            if difference.is_number() {
                return Ok(moved);
            }
            let mut forms = vec![by_parts()?, moved];
            if matches!(head, sym::Equal | sym::Unequal) {
                forms.insert(0, Expr::call(head, balanced(&difference, context)?));
            }
            Ok(forms.into_iter().min_by_key(leaves).unwrap_or(difference))
        }
        _ => by_parts(),
    }
}

/// The sides of `difference == 0` with no common number and no minus signs.
fn balanced(difference: &Expr, context: &Context) -> Result<[Expr; 2]> {
    let (ring, function) = read(difference, context)?;
    let scale = function.coefficient().abs();
    let scale = if ring.is_inexact() || scale.is_zero() { Expr::Int(1) } else { scale.into() };
    let reduced = Expr::sum(difference.terms().iter().map(|term| term.clone() / scale.clone()));
    let is_negative = |term: &Expr| term.coefficient_and_factors().0.is_negative();
    let (right, left): (Vec<_>, Vec<_>) = reduced.terms().iter().cloned().partition(is_negative);
    let mut sides = [Expr::sum(left), -Expr::sum(right)];
    sides.sort_by_key(|side| (side.is_number(), side.clone()));
    Ok(sides)
}

fn shortest(value: &Expr, context: &Context) -> Result<Expr> {
    let (ring, function) = read(value, context)?;
    if ring.vanishes(&function)? {
        return Ok(Expr::Int(0));
    }
    let mut forms = vec![value.clone(), tidy_product(&ring, &function)?];
    match function.factored(context).map_err(Error::from) {
        Ok(factored) => forms.push(tidy_product(&ring, &factored)?),
        Err(error) if error.kind == ErrorKind::Limit => {}
        Err(error) => return Err(error),
    }
    let above = function.factors().filter(|factor| factor.1 > 0);
    let terms: f64 =
        above.map(|(factor, exponent)| (factor.terms().len() as f64).powi(exponent)).product();
    if terms <= SEARCHED_SIZE as f64 {
        let expanded = ring.expanded(&function)?;
        forms.extend([gathered(&expanded), expanded, ring.fraction(&function)?]);
    }
    Ok(forms.into_iter().min_by_key(leaves).unwrap_or_else(|| value.clone()))
}

/// The product of the factors, each gathered, with a minus sign moved into one of them.
fn tidy_product(ring: &Ring, function: &RationalFunction) -> Result<Expr> {
    let mut list = ring.factor_list(function)?;
    let gains = |(sum, exponent): &(Expr, i32)| {
        exponent % 2 != 0
            && sum.has_head(sym::Plus)
            && sum.terms()[0].coefficient_and_factors().0.is_negative()
    };
    if let Some(at) = list.iter().position(gains).filter(|_| list[0].0.is_negative()) {
        for at in [0, at] {
            list[at].0 = -list[at].0.clone();
        }
    }
    Ok(Expr::product(list.into_iter().map(|(base, exponent)| gathered(&base).pow(exponent))))
}

/// A sum with its most frequent factor taken out, again and again, wherever that shortens it.
fn gathered(sum: &Expr) -> Expr {
    if sum.terms().len() < 2 || sum.size() > 10 * SEARCHED_SIZE {
        return sum.clone();
    }
    let mut counts: BTreeMap<&Expr, usize> = BTreeMap::new();
    for factor in sum.terms().iter().flat_map(|term| term.coefficient_and_factors().1) {
        *counts.entry(factor).or_default() += 1;
    }
    let Some((factor, 2..)) = counts.into_iter().rev().max_by_key(|entry| entry.1) else {
        return sum.clone();
    };
    let (with, without): (Vec<_>, Vec<_>) =
        sum.terms().iter().cloned().partition(|term| term.factors().contains(factor));
    let inner = Expr::sum(with.into_iter().map(|term| term / factor.clone()));
    let shorter = deep(|| factor.clone() * gathered(&inner) + gathered(&Expr::sum(without)));
    if leaves(&shorter) < leaves(sum) { shorter } else { sum.clone() }
}
