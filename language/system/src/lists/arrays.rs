//! Making, padding and transposing rectangular arrays.

use itertools::Itertools;

use super::parts::place;
use super::reshaping::flatten;
use super::{array, counts, dimensions, record};
use crate::prelude::*;
use kasteleyn_core::value::mask;

const LIST: &Expr = &Expr::Symbol(sym::List);

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Array[f, lengths, origins = 1, head = List]", |ev, args| {
        let (shape, origins) = (counts(args, 1)?, args[2].one_or_many());
        if args[2].has_head(sym::List) && origins.len() != shape.len() {
            let ([length @ (2..)], [from, to]) = (&shape[..], origins) else {
                return Err(args.expected(2, "one origin, or one for each length"));
            };
            let step = (to.clone() - from.clone()) / (length - 1).into();
            return array(ev, &args[3], &shape, &mut |index| {
                Expr::call(&args[0], [from.clone() + step.clone() * index[0].into()])
            });
        }
        let indices = |index: &[usize]| {
            index
                .iter()
                .zip(origins.iter().cycle())
                .map(|(place, origin)| origin.clone() + (*place).into())
                .collect::<Vec<_>>()
        };
        array(ev, &args[3], &shape, &mut |index| Expr::call(&args[0], indices(index)))
    })
    .summary("The array with entries `f[i, j, ...]`.")
    .examples(&[("{Array[Z, 2], Array[X, {1, 2}, 0]}", "{{Z[1], Z[2]}, {{X[0, 0], X[0, 1]}}}")]),
    record("ConstantArray[value, lengths]", |ev, args| {
        counts(args, 1)?.iter().rev().try_fold(args[0].clone(), |entry, length| {
            ev.check_size(entry.size() as f64 * *length as f64)?;
            Ok(vec![entry; *length].into())
        })
    })
    .summary("The array with one value everywhere.")
    .examples(&[("ConstantArray[0, {2, 3}]", "{{0, 0, 0}, {0, 0, 0}}")]),
    record("SparseArray[rules, lengths = Automatic, background = 0]", sparse_array)
        .summary(
            "The array with the entries that rules `position -> value` give. It is an ordinary \
             list.",
        )
        .examples(&[
            ("SparseArray[{{1, 2} -> a, {2, 1} -> b}]", "{{0, a}, {b, 0}}"),
            ("SparseArray[{i_, i_} :> Z[i], {2, 2}]", "{{Z[1], 0}, {0, Z[2]}}"),
        ]),
    record("ArrayReshape[list, lengths, padding = 0]", |ev, args| {
        let mut flat = Vec::new();
        flatten(args.list(0)?, LIST, usize::MAX, &mut flat);
        let mut flat = flat.into_iter();
        array(ev, LIST, &counts(args, 1)?, &mut |_| flat.next().unwrap_or_else(|| args[2].clone()))
    })
    .summary("The same entries in an array of another shape.")
    .examples(&[("ArrayReshape[Range[3], {2, 2}]", "{{1, 2}, {3, 0}}")]),
    record("ArrayFlatten[blocks]", array_flatten)
        .summary("One matrix from a matrix of blocks. An entry that is no list fills its block.")
        .examples(&[("ArrayFlatten[{{{{a}}, 0}, {0, {{b, c}}}}]", "{{a, 0, 0}, {0, b, c}}")]),
    record("PadLeft[list, lengths = Automatic, padding = 0, margin = 0]", |ev, args| {
        pad(ev, args, true)
    })
    .summary(
        "Fills or cuts the list on the left to a length; with no length, makes a ragged array \
         full.",
    )
    .examples(&[("PadLeft[{1, 2}, 4]", "{0, 0, 1, 2}")]),
    record("PadRight[list, lengths = Automatic, padding = 0, margin = 0]", |ev, args| {
        pad(ev, args, false)
    })
    .summary(
        "Fills or cuts the list on the right to a length; with no length, makes a ragged array \
         full.",
    )
    .examples(&[("PadRight[{{1}, {2, 3}}]", "{{1, 0}, {2, 3}}")]),
    record("Transpose[array, levels = {2, 1}]", transpose)
        .summary("Swaps rows and columns, or sends level i to the ith level listed.")
        .examples(&[("Transpose[{{a, b, c}, {d, e, f}}]", "{{a, d}, {b, e}, {c, f}}")]),
];

fn sparse_array(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let Some(mut rules) =
        args[0].one_or_many().iter().map(Expr::as_rule).collect::<Option<Vec<_>>>()
    else {
        return args.list(0).map(|_| args[0].clone());
    };
    if let [(positions, values)] = rules[..]
        && let (Some(positions), Some(values)) = (positions.as_list(), values.as_list())
        && positions.len() == values.len()
    {
        rules = positions.iter().zip(values).collect();
    }
    let shape = if args[1].is(sym::Automatic) {
        let indices = |(position, _): &(&Expr, &Expr)| {
            position.one_or_many().iter().map(Expr::as_usize).collect::<Option<Vec<_>>>()
        };
        let larger =
            |a: Vec<usize>, b: Vec<usize>| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
        let all: Option<Vec<_>> = rules.iter().map(indices).collect();
        all.and_then(|all| all.into_iter().reduce(larger))
            .ok_or_else(|| args.bad(0, "these rules do not tell the lengths."))?
    } else {
        counts(args, 1)?
    };
    let fits = |position: &Expr| {
        let within = |(index, length): (&Expr, &usize)| {
            index.as_i64().is_some_and(|index| place(index, *length).is_some())
        };
        position.may_hold(mask::PATTERN)
            || position.one_or_many().len() == shape.len()
                && position.one_or_many().iter().zip(&shape).all(within)
    };
    if let Some((position, _)) = rules.iter().find(|(position, _)| !fits(position)) {
        return Err(args.bad(0, format!("{} is no position in the array.", position.brief())));
    }
    let rules = rules
        .into_iter()
        .map(|(position, value)| Expr::call(sym::RuleDelayed, [position.clone(), value.clone()]));
    let blank = array(ev, LIST, &shape, &mut |_| args[2].clone())?;
    Ok(Expr::call(Expr::symbol("ReplacePart"), [blank, Expr::list(rules)]))
}

fn array_flatten(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let blocks = args.matrix(0)?;
    let side = |blocks: &mut dyn Iterator<Item = &Expr>, level: usize| {
        let sides = blocks
            .filter(|block| block.has_head(sym::List))
            .filter_map(|block| dimensions(block, 2).get(level).copied());
        sides
            .dedup()
            .at_most_one()
            .map(|side| side.unwrap_or(1))
            .map_err(|_| args.expected(0, "a matrix of blocks that fit together"))
    };
    let widths = (0..blocks.first().map_or(0, |row| row.len()))
        .map(|column| side(&mut blocks.iter().map(|row| &row[column]), 1));
    let (widths, mut rows) = (widths.collect::<Result<Vec<_>>>()?, Vec::new());
    for strip in &blocks {
        for place in 0..side(&mut strip.iter(), 0)? {
            let piece = |(block, width): (&Expr, &usize)| match block.as_list() {
                Some(rows) => {
                    rows[place].as_list().filter(|row| row.len() == *width).map(<[Expr]>::to_vec)
                }
                None => Some(vec![block.clone(); *width]),
            };
            let pieces: Option<Vec<_>> = strip.iter().zip(&widths).map(piece).collect();
            rows.push(pieces.ok_or_else(|| args.expected(0, "a matrix of matrices"))?.concat());
        }
    }
    Ok(rows.into())
}

fn pad(ev: &mut Evaluator, args: &Args, left: bool) -> Result<Expr> {
    args.parts(0)?;
    let integers = |index| {
        args.read(index, "an integer or a list of them", |arg| {
            arg.one_or_many().iter().map(Expr::as_i64).collect::<Option<Vec<_>>>()
        })
    };
    let mut lengths = Vec::new();
    if args[1].is(sym::Automatic) {
        let mut level = vec![&args[0]];
        while !level.is_empty() && level.iter().all(|part| part.head() == args[0].head()) {
            lengths.push(level.iter().map(|part| part.args().len() as i64).max().unwrap_or(0));
            level = level.into_iter().flat_map(Expr::args).collect();
        }
    } else {
        lengths = integers(1)?;
    }
    let (margins, shape) = (
        integers(3)?,
        lengths.iter().map(|length| length.unsigned_abs() as usize).collect::<Vec<_>>(),
    );
    array(ev, &args[0].head(), &shape, &mut |index| {
        let (mut inner, mut padding) = (Some(&args[0]), &args[2]);
        for (level, place) in index.iter().enumerate() {
            let from_end = left == (lengths[level] >= 0);
            let margin = i128::from(margins.get(level).or(margins.last()).copied().unwrap_or(0));
            // Both the list and the padding are lined up at the end that stays.
            let lined_up = |length: usize| {
                *place as i128
                    + if from_end {
                        length as i128 - shape[level] as i128 + margin
                    } else {
                        -margin
                    }
            };
            inner = inner
                .map(|list| if list.is_atom() { std::slice::from_ref(list) } else { list.args() })
                .and_then(|list| list.get(usize::try_from(lined_up(list.len())).ok()?));
            if let Some(cycle @ [_, ..]) = padding.as_list() {
                padding = &cycle[lined_up(cycle.len()).rem_euclid(cycle.len() as i128) as usize];
            }
        }
        inner.unwrap_or(padding).clone()
    })
}

fn transpose(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    if args.list(0)?.is_empty() {
        return Ok(args[0].clone());
    }
    let targets = counts(args, 1)?;
    let sides = dimensions(&args[0], targets.len());
    if sides.len() == 1
        && args.given(1).is_none()
        && !args[0].args().iter().any(|item| item.has_head(sym::List))
    {
        return Ok(args[0].clone());
    }
    if sides.len() < targets.len() {
        return Err(args.expected(0, "a rectangular array"));
    }
    let side = |level: usize| {
        targets
            .iter()
            .zip(&sides)
            .filter(|(target, _)| **target == level)
            .map(|(_, side)| *side)
            .all_equal_value()
            .ok()
    };
    let shape: Option<Vec<usize>> =
        (1..=targets.iter().copied().max().unwrap_or(0)).map(side).collect();
    let shape = shape
        .filter(|_| !targets.contains(&0))
        .ok_or_else(|| args.expected(1, "a permutation of levels"))?;
    array(ev, LIST, &shape, &mut |index| {
        targets.iter().fold(&args[0], |inner, target| &inner.args()[index[target - 1]]).clone()
    })
}

/// `Flatten[list, {{1, 3}, {2}}]`: each group of levels becomes one. The list may be ragged.
pub(crate) fn regrouped(args: &Args, groups: &[Expr]) -> Result<Expr> {
    fn build(entries: &[(Vec<usize>, &Expr)], from: usize, widths: &[usize]) -> Expr {
        let Some((width, rest)) = widths.split_first() else { return entries[0].1.clone() };
        let chunks = entries.chunk_by(|a, b| a.0[from..from + width] == b.0[from..from + width]);
        deep(|| Expr::list(chunks.map(|chunk| build(chunk, from + width, rest))))
    }
    let groups: Vec<&[Expr]> =
        groups.iter().map(Expr::as_list).collect::<Option<_>>().unwrap_or(vec![groups]);
    let order: Option<Vec<usize>> = groups
        .iter()
        .copied()
        .flatten()
        .map(|level| level.as_usize()?.checked_sub(1).filter(|level| *level < 64))
        .collect();
    let mut order = order
        .filter(|order| order.iter().all_unique())
        .ok_or_else(|| args.expected(1, "lists of different levels"))?;
    let mut widths: Vec<usize> = groups.iter().map(|group| group.len()).collect();
    let others: Vec<usize> = (0..order.iter().copied().max().unwrap_or(0))
        .filter(|level| !order.contains(level))
        .collect();
    widths.extend(others.iter().map(|_| 1));
    order.extend(others);
    let mut entries = vec![(Vec::new(), &args[0])];
    for _ in &order {
        let mut inner = Vec::new();
        for (index, part) in entries {
            let items = part
                .as_list()
                .ok_or_else(|| args.expected(0, "a list as deep as the levels named"))?;
            inner.extend(
                items
                    .iter()
                    .enumerate()
                    .map(|(place, item)| ([&index[..], &[place]].concat(), item)),
            );
        }
        entries = inner;
    }
    entries
        .iter_mut()
        .for_each(|(index, _)| *index = order.iter().map(|level| index[*level]).collect());
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(build(&entries, 0, &widths))
}
