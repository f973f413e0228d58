//! Flattening, cutting, interleaving and turning lists.

use super::editing::rearranged;
use super::most;
use super::{chosen, items, record};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Flatten[list, levels = Infinity, head?]", |_, args| {
        let mut flat = Vec::new();
        if let Some(groups) = args[1].as_list() {
            return super::arrays::regrouped(args, groups);
        }
        flatten(
            args.parts(0)?,
            &args.get(2).cloned().unwrap_or(args[0].head()),
            most(args, 1)?,
            &mut flat,
        );
        Ok(args[0].with_args(flat))
    })
    .summary(
        "Removes inner braces, down to the level given. `{{2}, {1}}` in its place regroups levels.",
    )
    .examples(&[(
        "{Flatten[{a, {b, {c}}}], Flatten[{a, {b, {c}}}, 1]}",
        "{{a, b, c}, {a, b, {c}}}",
    )]),
    record("Partition[list, size, offset?, overhang?, padding?]", partition)
        .summary(
            "Blocks of one size, each an offset after the last. An overhang of 1 makes the list \
             cyclic.",
        )
        .examples(&[(
            "{Partition[Range[5], 2], Partition[{a, b, c}, 2, 1, 1]}",
            "{{{1, 2}, {3, 4}}, {{a, b}, {b, c}, {c, a}}}",
        )]),
    record("Riffle[list, separators, every?]", riffle)
        .summary("The list with a separator between its items, or two lists interleaved.")
        .examples(&[(
            "{Riffle[{a, b, c}, 0], Riffle[{a, b}, {1, 2}]}",
            "{{a, 0, b, 0, c}, {a, 1, b, 2}}",
        )]),
    record("Reverse[list, levels = 1]", |_, args| {
        items(args, 0)?;
        let levels = super::counts(args, 1)?;
        let order = |level: usize, length: usize| {
            if levels.contains(&(level + 1)) {
                (0..length).rev().collect()
            } else {
                (0..length).collect()
            }
        };
        rearranged(&args[0], 0, levels.iter().copied().max().unwrap_or(1), &order)
    })
    .summary("The items in the opposite order, at the levels given.")
    .examples(&[("Reverse[{{a, b}, {c, d}}, 2]", "{{b, a}, {d, c}}")]),
    record("RotateLeft[list, steps = 1]", |_, args| rotate(args, 1))
        .summary("Moves the first items to the end; a list gives the steps for each level.")
        .examples(&[("RotateLeft[{a, b, c}]", "{b, c, a}")]),
    record("RotateRight[list, steps = 1]", |_, args| rotate(args, -1))
        .summary("Moves the last items to the start.")
        .examples(&[("RotateRight[{a, b, c}, 4]", "{c, a, b}")]),
    record("Split[list, same?]", |ev, args| {
        let list = items(args, 0)?;
        runs(args, list.len(), &mut |a, b| {
            args.get(1).map_or(Ok(list[a] == list[b]), |same| {
                ev.test(same, [list[a].clone(), list[b].clone()])
            })
        })
    })
    .summary("The runs of equal neighbours, or of neighbours that pass the test.")
    .examples(&[("Split[{1, 1, 2, 1}]", "{{1, 1}, {2}, {1}}")]),
    record("SplitBy[list, f]", |ev, args| {
        let keys = super::keys_by(ev, args, &items(args, 0)?, &args[1])?;
        runs(args, keys.len(), &mut |a, b| Ok(keys[a] == keys[b]))
    })
    .summary("The runs of neighbours on which f agrees.")
    .examples(&[("SplitBy[{1, 3, 2, 5}, OddQ]", "{{1, 3}, {2}, {5}}")]),
];

pub(crate) fn flatten(items: &[Expr], head: &Expr, levels: usize, flat: &mut Vec<Expr>) {
    for item in items {
        match item {
            Expr::Normal(inner) if levels > 0 && inner.head() == head => {
                deep(|| flatten(inner.args(), head, levels - 1, flat))
            }
            _ => flat.push(item.clone()),
        }
    }
}

fn partition(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let list = args.parts(0)?;
    let positive = |arg: &Expr| arg.as_i64().filter(|count| (1..1 << 40).contains(count));
    if let (Some([rows, columns]), 2 | 3) = (args[1].as_list(), args.len()) {
        let offsets = args.get(2).unwrap_or(&args[1]).one_or_many();
        let cut = |list: Expr, size: &Expr, offset: Option<&Expr>| {
            args.unevaluated().with_args(vec![list, size.clone(), offset.unwrap_or(size).clone()])
        };
        let strips = cut(
            Expr::list(list.iter().map(|row| cut(row.clone(), columns, offsets.last()))),
            rows,
            offsets.first(),
        );
        return Ok(Expr::call(sym::Map, [Expr::symbol("Transpose"), strips]));
    }
    let ragged = args[1].args_of(sym::UpTo).and_then(<[Expr]>::first);
    let size = positive(ragged.unwrap_or(&args[1]))
        .ok_or_else(|| args.expected(1, "a positive integer"))?;
    let offset = args
        .get(2)
        .map_or(Some(size), positive)
        .ok_or_else(|| args.expected(2, "a positive integer"))?;
    // Where in the first block the first item stands, and where at the earliest in the last block the last.
    let within = |arg: &Expr| Some(super::parts::place(arg.as_i64()?, size as usize)? as i64);
    let (first, last) = match args.get(3).map(Expr::one_or_many) {
        None => Some((0, if ragged.is_some() { 0 } else { size - 1 })),
        Some([both]) => within(both).zip(within(both)),
        Some([first, last]) => within(first).zip(within(last)),
        Some(_) => None,
    }
    .ok_or_else(|| args.expected(3, "a place in a block, or a pair of them"))?;
    let length = list.len() as i64;
    let count =
        if length == 0 { 0 } else { ((length - 1 - last + first).div_euclid(offset) + 1).max(0) };
    ev.check_size(count as f64 * if ragged.is_some() { size.min(length) } else { size } as f64)?;
    let padding = args.get(4).map_or(if ragged.is_some() { &[] } else { list }, Expr::one_or_many);
    let at = |place: i64| {
        usize::try_from(place)
            .ok()
            .and_then(|place| list.get(place))
            .or_else(|| padding.get(place.checked_rem_euclid(padding.len() as i64)? as usize))
    };
    let block = |number: i64| {
        kasteleyn_core::checkpoint();
        let start = number * offset - first;
        let end = if padding.is_empty() { length.min(start + size) } else { start + size };
        args[0].with_args((start..end).filter_map(at).cloned().collect())
    };
    ev.compute(args, || args[0].with_args((0..count).map(block).collect()))
}

fn riffle(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (list, separators) = (args.list(0)?, args[1].one_or_many());
    let spec = args
        .get(2)
        .map_or(Some(vec![2]), |spec| spec.one_or_many().iter().map(Expr::as_i64).collect());
    let trailing = args.len() == 2 && args[1].has_head(sym::List) && separators.len() == list.len();
    let (from, to, step) = match spec.as_deref() {
        Some([step @ (2..)]) => (*step, if trailing { -1 } else { -2 }, *step),
        Some([from @ (1..), to, step @ (2..)]) => (*from, *to, *step),
        _ => return Err(args.expected(2, "a spacing from 2 up, or {from, to, spacing}")),
    };
    let (mut riffled, mut separators, mut left) =
        (Vec::new(), separators.iter().cycle(), list.iter());
    loop {
        let place = riffled.len() as i64 + 1;
        let within = if to < 0 { left.len() as i64 >= -to - 1 } else { place <= to };
        let separator = (place >= from && (place - from) % step == 0 && within)
            .then(|| separators.next())
            .flatten();
        match separator.or_else(|| left.next()) {
            Some(item) => riffled.push(item.clone()),
            None => return Ok(riffled.into()),
        }
    }
}

fn rotate(args: &Args, direction: i128) -> Result<Expr> {
    items(args, 0)?;
    let steps: Vec<i64> = args.read(1, "an integer or a list of them", |steps| {
        steps.one_or_many().iter().map(Expr::as_i64).collect()
    })?;
    let order = |level: usize, length: usize| {
        let shift = direction * i128::from(steps.get(level).copied().unwrap_or(0));
        let first = shift.checked_rem_euclid(length as i128).unwrap_or(0) as usize;
        (first..length).chain(0..first).collect()
    };
    rearranged(&args[0], 0, steps.len(), &order)
}

fn runs(
    args: &Args,
    length: usize,
    joined: &mut dyn FnMut(usize, usize) -> Result<bool>,
) -> Result<Expr> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for end in 1..=length {
        if end == length || !joined(end - 1, end)? {
            runs.push(chosen(&args[0], start..end));
            start = end;
        }
    }
    Ok(if args[0].as_association().is_some() { runs.into() } else { args[0].with_args(runs) })
}
