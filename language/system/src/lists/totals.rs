//! Sums, differences and extremes of a list.

use std::cmp::Ordering;

use super::{items, items_of, map_items, record};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Total[list, levels = 1]", |_, args| {
        let depth = || nesting(&args[0]);
        let level = |level: &Expr| {
            if level.is(sym::Infinity) {
                Some(i64::MAX)
            } else {
                level.as_i64().map(|level| if level < 0 { depth() + 1 + level } else { level })
            }
        };
        let (from, to) = args.read(1, "n, {n} or {m, n}", |spec| match spec.as_list() {
            Some([only]) => level(only).zip(level(only)),
            Some([from, to]) => level(from).zip(level(to)),
            _ if *spec == Expr::Int(-1) => Some((1, i64::MAX)),
            _ => Some((1, level(spec)?)),
        })?;
        if args[0].is_atom() && !args[0].is_number() {
            Ok(args.unevaluated())
        } else {
            total(&args[0], from, to)
        }
    })
    .summary("The sum of the items, down to level n, or only at level `{n}`.")
    .examples(&[(
        "m = {{1, 2}, {3, 4}}; {Total[m], Total[m, {2}], Total[m, 2]}",
        "{{4, 6}, {3, 7}, 10}",
    )]),
    record("Mean[list]", |_, args| {
        let list = filled(args)?;
        Ok(Expr::call(sym::Times, [Expr::from(list.len()).pow(-1), Expr::call(sym::Plus, list)]))
    })
    .summary("The total over the length.")
    .examples(&[("Mean[{1, 2, 4}]", "7/3")]),
    record("Median[list]", |ev, args| {
        let mut list = filled(args)?;
        if !list.iter().all(Expr::is_number) {
            return Err(args.expected(0, "a list of numbers"));
        }
        let compare = |a: &Expr, b: &Expr| {
            kasteleyn_core::checkpoint();
            a.cmp(b)
        };
        ev.compute(args, || list.sort_unstable_by(compare))?;
        Ok((list[(list.len() - 1) / 2].clone() + list[list.len() / 2].clone()) / Expr::Int(2))
    })
    .summary("The middle number, or the mean of the middle two.")
    .examples(&[("Median[{4, 1, 2, 9}]", "3")]),
    record("Accumulate[list]", |ev, args| {
        let (list, mut sum) = (args.parts(0)?, Expr::Int(0));
        let sums = ev.gather("Accumulate", list.len(), &mut |ev, place| {
            sum = ev.apply(&sym::Plus.into(), [sum.clone(), list[place].clone()])?;
            Ok(sum.clone())
        })?;
        Ok(args[0].with_args(sums))
    })
    .summary("The running totals.")
    .examples(&[("Accumulate[{1, 2, 3}]", "{1, 3, 6}")]),
    record("Differences[list, order = 1, step = 1]", |ev, args| {
        let (mut list, step) = (Expr::list(args.list(0)?), args.count(2)?);
        let difference = |(a, b): (&Expr, &Expr)| {
            Expr::call(sym::Plus, [b.clone(), Expr::call(sym::Times, [Expr::Int(-1), a.clone()])])
        };
        for _ in 0..args.count(1)?.min(list.args().len()) {
            list = ev.eval(&Expr::list(
                list.args().iter().zip(list.args().iter().skip(step)).map(difference),
            ))?;
        }
        Ok(list)
    })
    .summary("Each item less the one before, repeated to the order given.")
    .examples(&[("Differences[{1, 4, 9}]", "{3, 5}")]),
    record("Max[values...]", |_, args| Ok(extreme(args, sym::Max)))
        .summary("The largest of the numbers, inside lists too.")
        .examples(&[("{Max[{1, 5/2}, 2], Max[1, x, 3]}", "{5/2, Max[3, x]}")]),
    record("Min[values...]", |_, args| Ok(extreme(args, sym::Min)))
        .summary("The smallest of the numbers, inside lists too.")
        .examples(&[("Min[{{3, 2}, {4}}]", "2")]),
    record("MinMax[list]", |_, args| {
        Ok(Expr::list([extreme(args, sym::Min), extreme(args, sym::Max)]))
    })
    .summary("The smallest and the largest.")
    .examples(&[("MinMax[{3, 1, 2}]", "{1, 3}")]),
];

fn filled(args: &Args) -> Result<Vec<Expr>> {
    let list = items(args, 0)?.into_owned();
    if list.is_empty() { Err(args.expected(0, "a list with at least one item")) } else { Ok(list) }
}

/// How many lists deep the deepest item lies, also in a ragged array.
fn nesting(list: &Expr) -> i64 {
    let inner = list.args().iter().filter(|item| item.has_head(sym::List));
    1 + deep(|| inner.map(nesting).max()).unwrap_or(0)
}

fn total(list: &Expr, from: i64, to: i64) -> Result<Expr> {
    // Only lists are opened below the top: `Z[1]` is a term, not a row.
    let inner = |item: &Expr| {
        if item.has_head(sym::List) || item.as_association().is_some() {
            deep(|| total(item, from.saturating_sub(1), to - 1))
        } else {
            Ok(item.clone())
        }
    };
    match list {
        _ if to < 1 || list.is_atom() => Ok(list.clone()),
        _ if from > 1 => map_items(list, &mut |item| inner(item)),
        _ => {
            Ok(Expr::call(sym::Plus, items_of(list).iter().map(inner).collect::<Result<Vec<_>>>()?))
        }
    }
}

fn extreme(values: &[Expr], head: Symbol) -> Expr {
    let (wanted, neutral) = if head == sym::Max {
        (Ordering::Greater, Expr::infinity(false))
    } else {
        (Ordering::Less, Expr::infinity(true))
    };
    let (mut best, mut others, mut pending) = (neutral.clone(), Vec::new(), values.to_vec());
    while let Some(value) = pending.pop() {
        match Expr::numeric_order(&value, &best) {
            Some(order) if order == wanted => best = value,
            Some(_) => {}
            None if value.has_head(sym::List)
                || value.has_head(head)
                || value.as_association().is_some() =>
            {
                pending.extend_from_slice(&items_of(&value))
            }
            None => others.push(value),
        }
    }
    if others.is_empty() || best == -neutral.clone() {
        return best;
    }
    others.extend(Some(best).filter(|best| *best != neutral));
    others.sort();
    others.dedup();
    if others.len() == 1 { others.remove(0) } else { Expr::call(head, others) }
}
