//! Comparisons and logical connectives.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::prelude::*;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::LOGIC, signature, function)
}

const CONNECTIVE: Attributes =
    Attributes::FLAT.with(Attributes::HOLD_ALL).with(Attributes::ONE_IDENTITY);

pub(crate) const BUILTINS: &[Builtin] = &[
    record("SameQ[values...]", |_, args| Ok(args.iter().all_equal().into()))
        .summary("`a === b`: whether they are the very same expression.")
        .examples(&[("{x === x, x === y, 1 === 1.}", "{True, False, False}")]),
    record("UnsameQ[values...]", |_, args| {
        Ok(if let [a, b] = &args[..] { a != b } else { args.iter().all_unique() }.into())
    })
    .summary("`a =!= b`: whether no two are the same expression.")
    .examples(&[("x =!= y", "True")]),
    record("Equal[values...]", |_, args| Ok(chain(args, sym::Equal)))
        .summary("`a == b`: True or False where that is plain, and otherwise an equation.")
        .examples(&[("{1 == 1., {1, 2} == {1, 3}, x == y}", "{True, False, x == y}")]),
    record("Unequal[values...]", |_, args| {
        Ok(all_hold(args.iter().array_combinations().map(|[a, b]| holds(sym::Unequal, a, b)))
            .map_or_else(|| args.unevaluated(), Expr::from))
    })
    .summary("`a != b`: whether no two are equal.")
    .examples(&[("{1 != 2, 1 != 2 != 1}", "{True, False}")]),
    record("Less[values...]", |_, args| Ok(chain(args, sym::Less)))
        .summary("`a < b`.")
        .examples(&[("1 < Sqrt[2] < 3/2", "True")]),
    record("LessEqual[values...]", |_, args| Ok(chain(args, sym::LessEqual)))
        .summary("`a <= b`.")
        .examples(&[("1 <= 1", "True")]),
    record("Greater[values...]", |_, args| Ok(chain(args, sym::Greater)))
        .summary("`a > b`.")
        .examples(&[("Infinity > 10^400", "True")]),
    record("GreaterEqual[values...]", |_, args| Ok(chain(args, sym::GreaterEqual)))
        .summary("`a >= b`.")
        .examples(&[("x >= 1", "x >= 1")]),
    record("Inequality[valuesAndRelations..]", |_, args| {
        let steps =
            args.windows(3).step_by(2).map(|step| holds(step[1].as_symbol()?, &step[0], &step[2]));
        Ok(all_hold(steps)
            .filter(|_| args.len() % 2 == 1)
            .map_or_else(|| args.unevaluated(), Expr::from))
    })
    .summary("`a < b <= c`: a chain of different comparisons.")
    .examples(&[("1 < 2 <= 2", "True")]),
    record("And[tests...]", |ev, args| connective(ev, args, sym::And, false))
        .attributes(CONNECTIVE)
        .summary("`a && b`: stops at the first False.")
        .examples(&[("{True && x, x && False}", "{x, False}")]),
    record("Or[tests...]", |ev, args| connective(ev, args, sym::Or, true))
        .attributes(CONNECTIVE)
        .summary("`a || b`: stops at the first True.")
        .examples(&[("{False || x, x || True}", "{x, True}")]),
    record("Not[test]", |_, args| Ok(negated(&args[0])))
        .summary("`!a`.")
        .examples(&[("{!True, !(x == 1)}", "{False, x != 1}")]),
    record("Xor[tests...]", |_, args| {
        let truths: Option<Vec<bool>> = args.iter().map(Expr::as_bool).collect();
        Ok(truths.map_or_else(
            || args.unevaluated(),
            |truths| truths.into_iter().fold(false, |odd, truth| odd ^ truth).into(),
        ))
    })
    .summary("Whether an odd number of the tests are True.")
    .examples(&[("Xor[True, False]", "True")]),
    record("Nand[tests...]", |_, args| Ok(Expr::call(sym::Not, [Expr::call(sym::And, &args[..])])))
        .hold_all()
        .summary("The negation of `And`.")
        .examples(&[("Nand[True, False]", "True")]),
    record("Nor[tests...]", |_, args| Ok(Expr::call(sym::Not, [Expr::call(sym::Or, &args[..])])))
        .hold_all()
        .summary("The negation of `Or`.")
        .examples(&[("Nor[True, False]", "False")]),
    record("Implies[premise, conclusion]", |_, args| {
        Ok(Expr::call(sym::Or, [negated(&args[0]), args[1].clone()]))
    })
    .summary("`!premise || conclusion`.")
    .examples(&[("Implies[False, x]", "True")]),
    record("Order[a, b]", |_, args| Ok(Expr::Int(-(args[0].cmp(&args[1]) as i64))))
        .summary(
            "1 if a comes before b in canonical order, -1 if after, and 0 if they are the same.",
        )
        .examples(&[("Order[Z[2], Z[10]]", "1")]),
];

fn equal(a: &Expr, b: &Expr) -> Option<bool> {
    let is_literal = |x: &Expr| x.is_number() || x.as_str().is_some();
    match (a.as_list(), b.as_list()) {
        _ if a == b => Some(true),
        (Some(a), Some(b)) if a.len() != b.len() => Some(false),
        (Some(a), Some(b)) => deep(|| all_hold(a.iter().zip(b).map(|(a, b)| equal(a, b)))),
        _ if a.as_bool().is_some() && b.as_bool().is_some() => Some(false),
        _ => match (a.as_association(), b.as_association()) {
            (Some(a), Some(b)) if !a.keys().eq(b.keys()) => Some(false),
            (Some(a), Some(b)) => {
                deep(|| all_hold(a.values().zip(b.values()).map(|(a, b)| equal(a, b))))
            }
            _ => Expr::numeric_order(a, b)
                .map(Ordering::is_eq)
                .or((is_literal(a) && is_literal(b)).then_some(false)),
        },
    }
}

fn holds(relation: Symbol, a: &Expr, b: &Expr) -> Option<bool> {
    Some(match relation {
        sym::Equal => equal(a, b)?,
        sym::Unequal => !equal(a, b)?,
        sym::Less => Expr::numeric_order(a, b)?.is_lt(),
        sym::LessEqual => Expr::numeric_order(a, b)?.is_le(),
        sym::Greater => Expr::numeric_order(a, b)?.is_gt(),
        sym::GreaterEqual => Expr::numeric_order(a, b)?.is_ge(),
        _ => return None,
    })
}

/// False if any is false, else None if any is undecided.
fn all_hold(verdicts: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut decided = true;
    for verdict in verdicts {
        match verdict {
            Some(false) => return Some(false),
            _ => decided &= verdict.is_some(),
        }
    }
    decided.then_some(true)
}

fn chain(args: &Args, relation: Symbol) -> Expr {
    all_hold(args.windows(2).map(|pair| holds(relation, &pair[0], &pair[1])))
        .map_or_else(|| args.unevaluated(), Expr::from)
}

fn connective(ev: &mut Evaluator, args: &Args, head: Symbol, decisive: bool) -> Result<Expr> {
    let mut open = Vec::new();
    for arg in args.iter() {
        let value = ev.eval(arg)?;
        match value.as_bool() {
            Some(truth) if truth == decisive => return Ok(value),
            Some(_) => {}
            None => open.push(value),
        }
    }
    Ok(if open.len() > 1 {
        Expr::call(head, open)
    } else {
        open.pop().unwrap_or((!decisive).into())
    })
}

fn negated(test: &Expr) -> Expr {
    const OPPOSITES: [(Symbol, Symbol); 3] = [
        (sym::Equal, sym::Unequal),
        (sym::Less, sym::GreaterEqual),
        (sym::Greater, sym::LessEqual),
    ];
    let opposite = |head| {
        OPPOSITES
            .into_iter()
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .find(|pair| pair.0 == head)
            .map(|pair| pair.1)
    };
    match (test.as_bool(), test.as_call()) {
        (Some(truth), _) => (!truth).into(),
        (_, Some((sym::Not, [inner]))) => inner.clone(),
        (_, Some((head, sides @ [_, _]))) if let Some(opposite) = opposite(head) => {
            Expr::call(opposite, sides)
        }
        _ => Expr::call(sym::Not, [test.clone()]),
    }
}
