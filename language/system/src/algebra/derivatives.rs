//! Partial derivatives.

use super::{contains, threaded};
use crate::prelude::*;
use kasteleyn_core::{Context, deep};

pub(crate) const BUILTINS: &[Builtin] = &[Builtin::new(
    topic::ALGEBRA,
    "D[formula, variables...]",
    d,
)
.summary("The partial derivative by each variable in turn.")
.definition(
    "`{x, n}` differentiates `n` times. `{{x, y}}` gives the gradient, and of a list the Jacobian.",
)
.examples(&[
    ("D[Z[1]^3/Z[2], {Z[1], 2}]", "(6*Z[1])/Z[2]"),
    ("D[{x y, Log[x]}, {{x, y}}]", "{{y, x}, {x^(-1), 0}}"),
])];

fn d(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let mut value = args[0].clone();
    for index in 1..args.len() {
        let (variable, times) = match args[index].as_list() {
            None => (&args[index], Some(1)),
            Some([variable]) => (variable, Some(1)),
            Some([variable, times]) => (variable, times.as_usize()),
            Some(_) => (&args[index], None),
        };
        let is_variable = |v: &Expr| {
            !v.is_number()
                && !matches!(
                    v.as_call(),
                    Some((sym::Plus | sym::Times | sym::Power | sym::List, _))
                )
        };
        let times = times.filter(|_| variable.one_or_many().iter().all(is_variable));
        for _ in 0..times
            .ok_or_else(|| args.expected(index, "x, {x, n} or {{x, y, ...}} with variables x, y"))?
        {
            ev.check_size(value.size() as f64 * variable.one_or_many().len() as f64)?;
            value = threaded(&value, &mut |formula| match variable.as_list() {
                Some(each) => {
                    let gradient = each.iter().map(|v| derivative(formula, v, ev.context()));
                    Ok(gradient.collect::<Result<Vec<_>>>()?.into())
                }
                None => derivative(formula, variable, ev.context()),
            })?;
            if value.is_zero() && !variable.has_head(sym::List) {
                break;
            }
        }
    }
    Ok(value)
}

fn derivative(value: &Expr, x: &Expr, context: &Context) -> Result<Expr> {
    context.check()?;
    if value == x || !contains(value, x) {
        return Ok(i64::from(value == x).into());
    }
    let mut terms = Vec::new();
    for (at, part) in value.args().iter().enumerate() {
        let inner = deep(|| derivative(part, x, context))?;
        if !inner.is_zero() {
            terms.push(Expr::product([inner].into_iter().chain(outer(value, at))));
        }
    }
    Ok(Expr::sum(terms))
}

/// The factors of the derivative of a call by its argument at one place.
fn outer(call: &Expr, at: usize) -> Vec<Expr> {
    let log = |x: &Expr| Expr::call(sym::Log, [x.clone()]);
    match (call.as_call(), at) {
        (Some((sym::Plus, _)), _) => Vec::new(),
        (Some((sym::Times, factors)), _) => [&factors[..at], &factors[at + 1..]].concat(),
        (Some((sym::Power, [base, n])), 0) => {
            vec![n.clone(), base.clone().pow(n.clone() - Expr::Int(1))]
        }
        (Some((sym::Power, [base, _])), _) if base.is(sym::E) => vec![call.clone()],
        (Some((sym::Power, [base, _])), _) => vec![call.clone(), log(base)],
        (Some((sym::Log, [x])), _) => vec![x.clone().pow(-1)],
        _ => {
            let head = call.head();
            let (mut orders, function) = match (head.head().args_of(sym::Derivative), head.args()) {
                (Some(orders), [function]) if orders.len() == call.args().len() => {
                    (orders.to_vec(), function.clone())
                }
                _ => (vec![Expr::Int(0); call.args().len()], head.clone()),
            };
            orders[at] = orders[at].clone() + Expr::Int(1);
            vec![Expr::call(
                Expr::call(Expr::call(sym::Derivative, orders), [function]),
                call.args(),
            )]
        }
    }
}
