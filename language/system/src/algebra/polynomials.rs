//! Expanding, and reading off the terms of polynomials.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::ring::{MAX_EXPONENT, Ring};
use super::{contains, mapped, threaded};
use crate::prelude::*;
use kasteleyn_core::{Context, deep};

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::ALGEBRA, "Variables[formula]", |ev, args| {
        Ok(variables(&args[0], ev.context())?.into())
    })
    .summary("The variables of a rational function, or of a list of them, in canonical order.")
    .examples(&[("Variables[{Z[2]/Z[1], 3 Sqrt[x] + Pi}]", "{x, Z[1], Z[2]}")]),
    Builtin::new(topic::ALGEBRA, "Expand[formula, variable?]", expand_call)
        .summary(
            "Multiplies out products and positive powers; with a variable, only those that hold \
             it.",
        )
        .examples(&[("Expand[(a + b)^2/c]", "a^2/c + (2*a*b)/c + b^2/c")]),
    Builtin::new(topic::ALGEBRA, "ExpandAll[formula]", |ev, args| {
        expand_all(&args[0], ev.context())
    })
    .summary("Expands every part, denominators and arguments included.")
    .examples(&[("ExpandAll[f[(1 + x)^2]/(1 + y)^2]", "f[1 + 2*x + x^2]/(1 + 2*y + y^2)")]),
    Builtin::new(topic::ALGEBRA, "Coefficient[formula, monomial, power = 1]", coefficient)
        .listable()
        .summary("The coefficient of a power of a variable, or of a product of variables.")
        .examples(&[("Coefficient[(a + x)^3, x, {0, 2}]", "{a^3, 3*a}")]),
    Builtin::new(topic::ALGEBRA, "CoefficientList[polynomial, variables]", coefficient_list)
        .summary("The coefficients from power 0 up; for several variables, an array of them.")
        .examples(&[("CoefficientList[1 + a x^2 y, {x, y}]", "{{1, 0}, {0, 0}, {0, a}}")]),
    Builtin::new(topic::ALGEBRA, "CoefficientRules[polynomial, variables?]", coefficient_rules)
        .summary(
            "Rules from lists of exponents to coefficients, in decreasing lexicographic order.",
        )
        .examples(&[("CoefficientRules[3 x y^2 + 1]", "{{1, 2} -> 3, {0, 0} -> 1}")]),
    Builtin::new(topic::ALGEBRA, "Exponent[formula, variable, choice = Max]", exponent)
        .listable()
        .summary("The highest power of a variable, or `choice` applied to all its powers.")
        .examples(&[("Exponent[(x + 1/x)^2, x, List]", "{-2, 0, 2}")]),
    Builtin::new(topic::ALGEBRA, "MonomialList[polynomial, variables?, order?]", monomial_list)
        .summary("The terms, in decreasing lexicographic order of the variables.")
        .definition(
            "The order may be \"Lexicographic\", \"DegreeLexicographic\" or \
             \"DegreeReverseLexicographic\", each also with \"Negative\" in front.",
        )
        .examples(&[("MonomialList[(x + y)^2]", "{x^2, 2*x*y, y^2}")]),
    Builtin::new(topic::ALGEBRA, "Collect[formula, variables, function?]", collect)
        .summary(
            "Gathers the terms by powers of the variables, with `function` applied to each \
             coefficient.",
        )
        .examples(&[("Collect[a x + b x + c, x]", "c + (a + b)*x")]),
];

pub(super) fn variables(value: &Expr, context: &Context) -> Result<Vec<Expr>> {
    let (mut found, mut pending) = (IndexSet::new(), vec![value]);
    while let Some(value) = pending.pop() {
        context.check()?;
        match value.as_call() {
            Some((sym::List | sym::Plus | sym::Times, parts)) => pending.extend(parts),
            Some((sym::Power, [base, exponent])) if exponent.is_number() => pending.push(base),
            Some((sym::Equal | sym::Rule, _)) => {}
            _ if value.approximate().is_some() || value.is(sym::I) || value.as_str().is_some() => {}
            _ => _ = found.insert(value),
        }
    }
    let mut found: Vec<Expr> = found.into_iter().cloned().collect();
    found.sort();
    Ok(found)
}

pub(super) fn expand(value: &Expr, context: &Context) -> Result<Expr> {
    expand_except(value, &|_| false, context)
}

/// Expands all but the sums that `stays` accepts, and those in denominators.
fn expand_except(value: &Expr, stays: &dyn Fn(&Expr) -> bool, context: &Context) -> Result<Expr> {
    let is_opaque = |sum: &Expr, exponent: i32| exponent < 0 || stays(sum);
    let is_open = |factor: &&Expr| {
        let (sum, exponent) = factor.base_and_exponent();
        exponent.is_integer() && !exponent.is_negative() && sum.has_head(sym::Plus) && !stays(sum)
    };
    let is_huge =
        |factor: &&Expr| factor.base_and_exponent().1.to_f64() > Some(MAX_EXPONENT.into());
    let mut value = value.clone();
    // The square of a root can bring a new sum to light.
    for _ in 0..8 {
        let mut open = value.terms().iter().flat_map(Expr::factors).filter(is_open).peekable();
        if open.peek().is_none() {
            break;
        }
        if let Some(power) = open.find(is_huge) {
            return Err(Error::limit(format!(
                "{} cannot be expanded: its exponent passes the limit of {MAX_EXPONENT}.",
                power.brief()
            )));
        }
        let mut ring = Ring::keeping(std::slice::from_ref(&value), &is_opaque, context)?;
        let function = ring.function(&value)?;
        value = ring.expanded(&function)?;
    }
    Ok(value)
}

/// Expands only the sums that hold one of `variables`.
fn expand_in(value: &Expr, variables: &[Expr], context: &Context) -> Result<Expr> {
    let stays = |sum: &Expr| variables.contains(sum) || !variables.iter().any(|v| contains(sum, v));
    let terms = value.terms().iter().map(|term| expand_except(term, &stays, context));
    Ok(Expr::sum(terms.collect::<Result<Vec<_>>>()?))
}

fn expand_call(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    threaded(&args[0], &mut |formula| match args.get(1) {
        Some(pattern) => expand_in(formula, &matching(ev, formula, pattern)?, ev.context()),
        None => expand(formula, ev.context()),
    })
}

/// The variables of a formula that match a pattern; anything else stands for itself.
fn matching(ev: &mut Evaluator, formula: &Expr, pattern: &Expr) -> Result<Vec<Expr>> {
    if !pattern.may_hold(kasteleyn_core::value::mask::PATTERN) {
        return Ok(vec![pattern.clone()]);
    }
    let all = variables(formula, ev.context())?;
    Ok(ev.apply(&Expr::symbol("Cases"), [all.into(), pattern.clone()])?.into_args())
}

fn expand_all(value: &Expr, context: &Context) -> Result<Expr> {
    if value.args().is_empty() || super::simplify::is_held(value) {
        return Ok(value.clone());
    }
    let inner = deep(|| mapped(value, &mut |part| expand_all(part, context)))?;
    let rebuilt = super::simplify::canonical(inner);
    let (above, below) = super::fractions::split(&rebuilt);
    if rebuilt.has_head(sym::Plus) || below.is_one() {
        return expand(&rebuilt, context);
    }
    expand(&(above / expand(&below, context)?), context)
}

/// The coefficient of each product of powers of `variables`, by the list of exponents.
pub(super) fn coefficients(
    value: &Expr,
    variables: &[Expr],
    context: &Context,
) -> Result<BTreeMap<Vec<Expr>, Expr>> {
    let mut groups: BTreeMap<Vec<Expr>, Vec<Expr>> = BTreeMap::new();
    let expanded = expand_in(value, variables, context)?;
    for term in expanded.terms().iter().filter(|term| !term.is_zero()) {
        context.check()?;
        let (mut exponents, mut rest) = (vec![Expr::Int(0); variables.len()], Vec::new());
        for factor in term.factors() {
            let (base, exponent) = factor.base_and_exponent();
            match variables.iter().position(|variable| variable == base) {
                Some(at) => exponents[at] = exponent.clone(),
                None => rest.push(factor.clone()),
            }
        }
        groups.entry(exponents).or_default().push(Expr::product(rest));
    }
    Ok(groups.into_iter().map(|(exponents, terms)| (exponents, Expr::sum(terms))).collect())
}

fn monomial(variables: &[Expr], exponents: &[Expr]) -> Expr {
    Expr::product(variables.iter().zip(exponents).map(|(v, exponent)| v.clone().pow(exponent)))
}

/// The bases and exponents of the product of variables in an argument.
fn read_monomial(args: &Args, index: usize) -> Result<(Vec<Expr>, Vec<Expr>)> {
    let factors = args[index].factors();
    if factors.iter().any(Expr::is_number) {
        return Err(args.expected(index, "a variable or a product of variables"));
    }
    Ok(factors.iter().map(Expr::base_and_exponent).map(|(b, e)| (b.clone(), e.clone())).unzip())
}

fn coefficient(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (bases, exponents) = read_monomial(args, 1)?;
    let wanted: Vec<Expr> = exponents.into_iter().map(|own| own * args[2].clone()).collect();
    Ok(coefficients(&args[0], &bases, ev.context())?.remove(&wanted).unwrap_or(Expr::Int(0)))
}

fn exponent(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (bases, own) = read_monomial(args, 1)?;
    let mut powers = Vec::new();
    for (exponents, coefficient) in coefficients(&args[0], &bases, ev.context())? {
        if !expand(&coefficient, ev.context())?.is_zero() {
            let ratios = exponents.into_iter().zip(&own).map(|(found, own)| found / own.clone());
            powers.extend(ratios.min());
        }
    }
    powers.sort();
    powers.dedup();
    Ok(Expr::call(&args[2], powers))
}

fn coefficient_list(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let variables = args[1].one_or_many();
    threaded(&args[0], &mut |polynomial| {
        let mut entries = BTreeMap::new();
        let mut sizes = vec![0; variables.len()];
        for (exponents, coefficient) in coefficients(polynomial, variables, ev.context())? {
            let place: Option<Vec<usize>> = exponents.iter().map(Expr::as_usize).collect();
            let place = place.ok_or_else(|| args.expected(0, "a polynomial in the variables"))?;
            sizes.iter_mut().zip(&place).for_each(|(size, at)| *size = (at + 1).max(*size));
            entries.insert(place, coefficient);
        }
        ev.check_size(sizes.iter().map(|&size| size as f64).product::<f64>())?;
        Ok(array(&entries, &sizes, &mut Vec::new()))
    })
}

fn array(entries: &BTreeMap<Vec<usize>, Expr>, sizes: &[usize], place: &mut Vec<usize>) -> Expr {
    let Some(&size) = sizes.get(place.len()) else {
        return entries.get(place).cloned().unwrap_or(Expr::Int(0));
    };
    Expr::list((0..size).map(|at| {
        place.push(at);
        let part = deep(|| array(entries, sizes, place));
        place.pop();
        part
    }))
}

fn chosen_variables(ev: &Evaluator, args: &Args, polynomial: &Expr) -> Result<Vec<Expr>> {
    match args.get(1).filter(|given| !given.is(sym::All)) {
        Some(given) => Ok(given.one_or_many().to_vec()),
        None => variables(polynomial, ev.context()),
    }
}

fn coefficient_rules(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    threaded(&args[0], &mut |polynomial| {
        let terms =
            coefficients(polynomial, &chosen_variables(ev, args, polynomial)?, ev.context())?;
        Ok(Expr::list(
            terms.into_iter().rev().map(|(exponents, value)| Expr::rule(exponents, value)),
        ))
    })
}

fn monomial_list(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let name = if args.len() > 2 { args.string(2)? } else { "Lexicographic" };
    let order = name.trim_start_matches("Negative");
    if !["Lexicographic", "DegreeLexicographic", "DegreeReverseLexicographic"].contains(&order) {
        return Err(args.expected(2, "a monomial order such as \"DegreeLexicographic\""));
    }
    threaded(&args[0], &mut |polynomial| {
        let variables = chosen_variables(ev, args, polynomial)?;
        let mut terms = Vec::from_iter(coefficients(polynomial, &variables, ev.context())?);
        let degree = |term: &(Vec<Expr>, Expr)| Expr::sum(term.0.iter().cloned());
        match order {
            "DegreeReverseLexicographic" => {
                terms.sort_by(|a, b| a.0.iter().rev().cmp(b.0.iter().rev()))
            }
            _ if name != "NegativeLexicographic" => terms.reverse(),
            _ => {}
        }
        if order != "Lexicographic" {
            terms.sort_by_cached_key(
                |term| if order == name { -degree(term) } else { degree(term) },
            );
        }
        let mut list: Vec<Expr> =
            terms.into_iter().map(|(e, value)| value * monomial(&variables, &e)).collect();
        list.extend(list.is_empty().then_some(Expr::Int(0)));
        Ok(list.into())
    })
}

fn collect(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    threaded(&args[0], &mut |formula| {
        let mut variables = Vec::new();
        for pattern in args[1].one_or_many() {
            variables.extend(matching(ev, formula, pattern)?);
        }
        collected(formula, &variables, args.get(2), ev.context())
    })
}

fn collected(
    value: &Expr,
    variables: &[Expr],
    function: Option<&Expr>,
    context: &Context,
) -> Result<Expr> {
    let Some((first, rest)) = variables.split_first() else {
        return Ok(function.map_or_else(|| value.clone(), |f| Expr::call(f, [value.clone()])));
    };
    let mut terms = Vec::new();
    for (exponents, coefficient) in coefficients(value, std::slice::from_ref(first), context)? {
        let inner = deep(|| collected(&coefficient, rest, function, context))?;
        terms.push(inner * first.clone().pow(&exponents[0]));
    }
    Ok(Expr::sum(terms))
}
