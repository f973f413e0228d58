//! `Solve`, for linear systems and for one equation that factors into linear ones.

use super::contains;
use super::elimination::row_reduce;
use super::fractions::{read, split, together};
use super::polynomials::{coefficients, variables};
use super::simplify::substituted;
use crate::prelude::*;
use kasteleyn_core::Context;

pub(crate) const BUILTINS: &[Builtin] =
    &[Builtin::new(topic::ALGEBRA, "Solve[equations, unknowns?]", solve)
        .summary("The solutions of linear equations, as a list of lists of rules.")
        .definition(
            "The equations come in a list or joined by `&&`, and must be linear in the unknowns \
             once denominators are cleared; one equation in one unknown may be a product of \
             linear factors. Other symbols take generic values. Without a solution the result is \
             `{}`. If unknowns stay free, they are the first ones.",
        )
        .examples(&[
            ("Solve[{x + y == a, x - y == 0}, {x, y}]", "{{x -> a/2, y -> a/2}}"),
            ("Solve[x^2 == 4, x]", "{{x -> -2}, {x -> 2}}"),
        ])];

/// The formulas that the equations set to zero.
fn differences(args: &Args) -> Result<Vec<Expr>> {
    let (mut found, mut pending) = (Vec::new(), vec![args[0].clone()]);
    while let Some(equation) = pending.pop() {
        match equation.as_call() {
            Some((sym::List | sym::And, parts)) => pending.extend(parts.iter().rev().cloned()),
            Some((sym::Equal, [left, right])) => {
                match (left.as_list(), right.as_list()) {
                    (None, None) => found.push(left.clone() - right.clone()),
                    (Some(a), Some(b)) if a.len() != b.len() => found.push(Expr::Int(1)),
                    (a, b) => {
                        let side = |whole: &Expr, parts: Option<&[Expr]>, at: usize| {
                            parts.map_or(whole, |p| &p[at]).clone()
                        };
                        let each = 0..a.or(b).map_or(0, <[Expr]>::len);
                        pending.extend(each.map(|at| {
                            Expr::call(sym::Equal, [side(left, a, at), side(right, b, at)])
                        }));
                    }
                }
            }
            Some((sym::Equal, sides)) => {
                pending.extend(sides.windows(2).map(|pair| Expr::call(sym::Equal, pair)))
            }
            _ => match equation.as_bool() {
                Some(holds) => found.push(i64::from(!holds).into()),
                None => {
                    return Err(args
                        .bad(0, format!("{} is no equation.", equation.brief()))
                        .with_hint("Write equations with ==."));
                }
            },
        }
    }
    Ok(found)
}

fn solve(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let context = ev.context().clone();
    let differences = differences(args)?;
    let unknowns = match args.get(1) {
        Some(given) => given.one_or_many().to_vec(),
        None => variables(&Expr::list(&differences), &context)?,
    };
    if unknowns
        .iter()
        .any(|unknown| variables(unknown, &context).is_ok_and(|own| own != [unknown.clone()]))
    {
        return Err(args.expected(1, "a variable without a value, or a list of them"));
    }
    let fractions =
        differences.iter().map(|difference| Ok(split(&together(difference, &context)?)));
    let (numerators, denominators): (Vec<Expr>, Vec<Expr>) = fractions.collect::<Result<_>>()?;
    let mut systems = vec![numerators.clone()];
    if let ([numerator], [unknown]) = (&numerators[..], &unknowns[..])
        && contains(numerator, unknown)
    {
        let (ring, function) = read(numerator, &context)?;
        let factors = ring.factor_list(&function.factored(&context)?)?.into_iter();
        let factors = factors.filter(|factor| contains(&factor.0, unknown));
        systems =
            factors.flat_map(|(factor, times)| vec![vec![factor]; times.max(0) as usize]).collect();
    }
    let mut solutions = Vec::new();
    for system in systems {
        let Some(rules) = solve_linear(&system, &unknowns, &context)? else { continue };
        let at_solution =
            |value: &Expr| rules.iter().fold(value.clone(), |v, (x, to)| substituted(&v, x, to));
        let below = denominators.iter().map(|below| together(&at_solution(below), &context));
        if !below.collect::<Result<Vec<_>>>()?.iter().any(Expr::is_zero) {
            if (1..unknowns.len()).contains(&rules.len()) && args.len() > 1 {
                ev.warn("the equations leave some of the unknowns free.");
            }
            solutions.push(Expr::list(
                rules.into_iter().map(|(unknown, value)| Expr::rule(unknown, value)),
            ));
        }
    }
    solutions.sort();
    Ok(solutions.into())
}

fn solve_linear(
    system: &[Expr],
    unknowns: &[Expr],
    context: &Context,
) -> Result<Option<Vec<(Expr, Expr)>>> {
    // The last unknowns come first, so that they are the ones solved for.
    let columns: Vec<Expr> = unknowns.iter().rev().cloned().collect();
    let mut rows = Vec::new();
    for formula in system {
        let mut row = vec![Expr::Int(0); columns.len() + 1];
        for (exponents, coefficient) in coefficients(formula, &columns, context)? {
            let mut present = exponents.iter().enumerate().filter(|power| !power.1.is_zero());
            let is_constant = !columns.iter().any(|unknown| contains(&coefficient, unknown));
            match (present.next(), present.next()) {
                (None, _) if is_constant => row[columns.len()] = coefficient,
                (Some((at, Expr::Int(1))), None) if is_constant => row[at] = coefficient,
                _ => {
                    return Err(Error::argument(format!(
                        "{} == 0 is not linear in the unknowns, and only linear equations are \
                         solved.",
                        formula.brief()
                    )));
                }
            }
        }
        rows.push(row);
    }
    let reduced =
        row_reduce(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), columns.len(), context)?;
    if reduced.rows[reduced.pivots.len()..]
        .iter()
        .flatten()
        .any(|entry| entry.to_f64() != Some(0.0))
    {
        return Ok(None);
    }
    let rule = |(row, &pivot): (&Vec<Expr>, &usize)| {
        let factors = columns.iter().cloned().chain([Expr::Int(1)]);
        let others =
            row.iter().zip(factors).skip(pivot + 1).filter(|term| term.0.to_f64() != Some(0.0));
        let terms = others.map(|(entry, factor)| Ok(together(&-entry.clone(), context)? * factor));
        Ok((columns[pivot].clone(), Expr::sum(terms.collect::<Result<Vec<_>>>()?)))
    };
    reduced.rows.iter().zip(&reduced.pivots).rev().map(rule).collect::<Result<_>>().map(Some)
}
