//! Putting lists in order, and permutations.

use std::cmp::Ordering;

use super::parts::item;
use super::{chosen, items, keys_by, record};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Sort[list, before?]", |ev, args| {
        Ok(chosen(&args[0], ordering(ev, &items(args, 0)?, args.get(1))?))
    })
    .summary("The items in canonical order, or so that `before[a, b]` holds for neighbours.")
    .examples(&[
        ("Sort[{Z[10], X[2, 1], Z[2], 3}]", "{3, X[2, 1], Z[2], Z[10]}"),
        ("Sort[{1, 3, 2}, Greater]", "{3, 2, 1}"),
    ]),
    record("ReverseSort[list, before?]", |ev, args| {
        Ok(chosen(&args[0], ordering(ev, &items(args, 0)?, args.get(1))?.into_iter().rev()))
    })
    .summary("`Sort`, reversed.")
    .examples(&[("ReverseSort[{1, 3, 2}]", "{3, 2, 1}")]),
    record("SortBy[list, f, before?]", |ev, args| {
        Ok(chosen(&args[0], ordering_by(ev, args, args.get(2))?))
    })
    .operator(0)
    .summary(
        "The items in the order of f of them. Ties go by the items, or keep their order if f is a \
         list of functions.",
    )
    .examples(&[("SortBy[{X[3, 1], X[2, 2], X[1, 1]}, Last]", "{X[1, 1], X[3, 1], X[2, 2]}")]),
    record("ReverseSortBy[list, f]", |ev, args| {
        Ok(chosen(&args[0], ordering_by(ev, args, None)?.into_iter().rev()))
    })
    .operator(0)
    .summary("`SortBy`, reversed.")
    .examples(&[("ReverseSortBy[{{a}, {b, c}}, Length]", "{{b, c}, {a}}")]),
    record("Ordering[list, count = All, before?]", |ev, args| {
        let order = ordering(ev, &items(args, 0)?, args.get(2))?;
        let clipped = args[1]
            .as_i64()
            .map(|count| Expr::Int(count.clamp(-(order.len() as i64), order.len() as i64)));
        let places = super::choosing::taken(clipped.as_ref().unwrap_or(&args[1]), order.len())
            .ok_or_else(|| args.expected(1, "a count, as in Take"))?;
        Ok(Expr::list(places.into_iter().map(|place| order[place] + 1)))
    })
    .summary("The positions of the items of `Sort[list]`: all, the first few or the last few.")
    .examples(&[("{Ordering[{c, a, b}], Ordering[{c, a, b}, -1]}", "{{2, 3, 1}, {1}}")]),
    record("OrderingBy[list, f]", |ev, args| {
        Ok(Expr::list(ordering_by(ev, args, None)?.into_iter().map(|place| place + 1)))
    })
    .operator(0)
    .summary("The positions of the items of `SortBy[list, f]`.")
    .examples(&[("OrderingBy[{1, 3, 2}, Minus]", "{2, 3, 1}")]),
    record("OrderedQ[list, before?]", |ev, args| {
        for pair in items(args, 0)?.windows(2) {
            if !args.get(1).map_or(Ok(pair[0] <= pair[1]), |before| {
                is_ordered(ev, before, &pair[0], &pair[1])
            })? {
                return Ok(Expr::FALSE);
            }
        }
        Ok(Expr::TRUE)
    })
    .summary("Whether the list is sorted.")
    .examples(&[("OrderedQ[{a, a, b}]", "True")]),
    record("MaximalBy[list, f, count?]", |ev, args| extreme(ev, args, Ordering::reverse))
        .operator(0)
        .summary("The items at which f is largest, or that many from the top.")
        .examples(&[("MaximalBy[{{a}, {b, c}, {d, e}}, Length]", "{{b, c}, {d, e}}")]),
    record("MinimalBy[list, f, count?]", |ev, args| extreme(ev, args, |order| order))
        .operator(0)
        .summary("The items at which f is smallest, or that many from the bottom.")
        .examples(&[("MinimalBy[{3, -1, 2}, #^2 &, 2]", "{-1, 2}")]),
    record("TakeLargest[list, count]", |_, args| {
        Ok(Expr::call(
            Expr::symbol("MaximalBy"),
            [args[0].clone(), sym::Identity.into(), args[1].clone()],
        ))
    })
    .operator(0)
    .summary("The largest items, from the top.")
    .examples(&[("TakeLargest[{1, 3, 2}, 2]", "{3, 2}")]),
    record("TakeSmallest[list, count]", |_, args| {
        Ok(Expr::call(
            Expr::symbol("MinimalBy"),
            [args[0].clone(), sym::Identity.into(), args[1].clone()],
        ))
    })
    .operator(0)
    .summary("The smallest items, from the bottom.")
    .examples(&[("TakeSmallest[{3, 1, 2}, 2]", "{1, 2}")]),
    record("TakeLargestBy[list, f, count]", |ev, args| extreme(ev, args, Ordering::reverse))
        .operator(0)
        .summary("The same as `MaximalBy` with a count.")
        .examples(&[("TakeLargestBy[{1, -3, 2}, Abs, 1]", "{-3}")]),
    record("TakeSmallestBy[list, f, count]", |ev, args| extreme(ev, args, |order| order))
        .operator(0)
        .summary("The same as `MinimalBy` with a count.")
        .examples(&[("TakeSmallestBy[{1, -3, 2}, Abs, 2]", "{1, 2}")]),
    record("Signature[list]", |ev, args| {
        let list = items(args, 0)?;
        let mut order = ordering(ev, &list, None)?;
        let mut sign = i64::from(order.windows(2).all(|pair| list[pair[0]] != list[pair[1]]));
        for place in 0..order.len() {
            while order[place] != place {
                let target = order[place];
                order.swap(place, target);
                sign = -sign;
            }
        }
        Ok(Expr::Int(sign))
    })
    .summary("The sign of the permutation that sorts the list, or 0 if an item repeats.")
    .examples(&[("Signature /@ {{2, 1, 3}, {2, 3, 1}, {1, 1}}", "{-1, 1, 0}")]),
];

/// Only a plain no puts `b` first, so a test that stays symbolic leaves the order alone.
fn is_ordered(ev: &mut Evaluator, before: &Expr, a: &Expr, b: &Expr) -> Result<bool> {
    Ok(!matches!(
        ev.apply(before, [a.clone(), b.clone()])?,
        Expr::Symbol(sym::False) | Expr::Int(-1)
    ))
}

/// The places of the items in sorted order. The sort is stable.
pub(crate) fn ordering(
    ev: &mut Evaluator,
    list: &[Expr],
    before: Option<&Expr>,
) -> Result<Vec<usize>> {
    /// The standard sort cannot be interrupted, so it is given only pieces of this length.
    const PIECE: usize = 1 << 16;
    let mut order: Vec<usize> = (0..list.len()).collect();
    let mut width = if before.is_some() { 1 } else { PIECE };
    for piece in order.chunks_mut(width).take_while(|_| before.is_none()) {
        ev.context().check()?;
        piece.sort_by(|a, b| list[*a].cmp(&list[*b]));
    }
    while width < order.len() {
        let mut merged = Vec::with_capacity(order.len());
        for pair in order.chunks(2 * width) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let ([a, ..], [b, ..]) = (left, right) {
                ev.poll()?;
                let in_order = before.map_or_else(
                    || Ok(list[*a] <= list[*b]),
                    |before| is_ordered(ev, before, &list[*a], &list[*b]),
                )?;
                merged.extend(if in_order { &mut left } else { &mut right }.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        (order, width) = (merged, 2 * width);
    }
    Ok(order)
}

fn ordering_by(ev: &mut Evaluator, args: &Args, before: Option<&Expr>) -> Result<Vec<usize>> {
    let list = items(args, 0)?;
    if before.is_some() {
        let keys = keys_by(ev, args, &list, &args[1])?;
        return ordering(ev, &keys, before);
    }
    let tie_break = [args[1].clone(), sym::Identity.into()];
    let columns = args[1]
        .as_list()
        .unwrap_or(&tie_break)
        .iter()
        .map(|f| keys_by(ev, args, &list, f))
        .collect::<Result<Vec<_>>>()?;
    let keys: Vec<Expr> = (0..list.len())
        .map(|place| Expr::list(columns.iter().map(|column| &column[place])))
        .collect();
    ordering(ev, &keys, None)
}

fn extreme(ev: &mut Evaluator, args: &Args, direction: fn(Ordering) -> Ordering) -> Result<Expr> {
    let keys = keys_by(ev, args, &items(args, 0)?, &args[1])?;
    // Constants such as Sqrt[2] and Infinity count by their size, if all the keys have one.
    let sizes: Option<Vec<f64>> = keys
        .iter()
        .any(|key| !key.is_number())
        .then(|| keys.iter().map(Expr::approximate).collect())
        .flatten();
    let compare = |a: &usize, b: &usize| {
        direction(
            sizes
                .as_ref()
                .map_or_else(|| keys[*a].cmp(&keys[*b]), |sizes| sizes[*a].total_cmp(&sizes[*b])),
        )
    };
    let mut order: Vec<usize> = (0..keys.len()).collect();
    if let Some(count) = args.get(2) {
        order.sort_by(compare);
        order.truncate(
            count
                .args_of(sym::UpTo)
                .and_then(<[Expr]>::first)
                .unwrap_or(count)
                .as_usize()
                .ok_or_else(|| args.expected(2, "a count"))?,
        );
    } else if let Some(best) = order.iter().copied().min_by(compare) {
        order.retain(|place| {
            keys[*place] == keys[best]
                || Expr::numeric_order(&keys[*place], &keys[best]) == Some(Ordering::Equal)
        });
    }
    Ok(if args[0].as_association().is_some() {
        chosen(&args[0], order)
    } else {
        Expr::list(order.into_iter().map(|place| item(&args[0], place)))
    })
}
