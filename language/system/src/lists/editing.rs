//! Adding, removing and replacing items.

use std::sync::Arc;

use super::associations::entries_of;
use super::levels::{Levels, transform};
use super::parts::{Choice, choose, item, no_part, place};
use super::{chosen, items, items_of, length, map_items, record};
use crate::prelude::*;
use kasteleyn_core::value::mask;

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Append[list, item]", |_, args| added(args, true))
        .operator(0)
        .summary("The list with one more item at the end.")
        .examples(&[("Append[{a}, b]", "{a, b}")]),
    record("Prepend[list, item]", |_, args| added(args, false))
        .operator(0)
        .summary("The list with one more item at the start.")
        .examples(&[("Prepend[{a}, b]", "{b, a}")]),
    record("Join[lists...]", |_, args| match args.split_last() {
        Some((Expr::Int(level @ 1..), lists)) if !lists.is_empty() => join(lists, *level),
        _ => join(args, 1),
    })
    .summary(
        "The lists end to end. A last argument n joins at level n, so 2 puts matrices side by \
         side.",
    )
    .examples(&[(
        "{Join[{a}, {b, c}], Join[{{a}, {b}}, {{c}, {d}}, 2]}",
        "{{a, b, c}, {{a, c}, {b, d}}}",
    )]),
    record("Catenate[lists]", |_, args| {
        let lists = items(args, 0)?;
        if !lists.iter().all(|list| list.has_head(sym::List) || list.as_association().is_some()) {
            return Err(args.expected(0, "a list of lists"));
        }
        Ok(Expr::list(lists.iter().flat_map(|list| items_of(list).into_owned())))
    })
    .summary("The items of a list of lists.")
    .examples(&[("Catenate[{{a}, {b, c}}]", "{a, b, c}")]),
    record("Insert[list, item, positions]", |_, args| {
        insert(&args[0], &args[1], &positions(&args[2]))
    })
    .operator(0)
    .summary("The list with the item put in at a position, or at each of several.")
    .examples(&[("Insert[{a, b}, x, -1]", "{a, b, x}")]),
    record("Delete[list, positions]", |_, args| {
        edit(&args[0], &positions(&args[1]), true, &mut |_, _| Vec::new())
    })
    .operator(0)
    .summary("The list without the part at a position, or at each of several.")
    .examples(&[("Delete[{a, b, c}, {{1}, {-1}}]", "{b}")]),
    record("FlattenAt[list, positions]", |_, args| {
        edit(&args[0], &positions(&args[1]), true, &mut |part, _| {
            if part.is_atom() { vec![part] } else { part.into_args() }
        })
    })
    .operator(0)
    .summary("Splices in the sublist at a position.")
    .examples(&[("FlattenAt[{{a}, {b}}, 2]", "{{a}, b}")]),
    record("ReplacePart[expr, rules, positions?]", replace_part)
        .operator(0)
        .summary("Applies rules `position -> new`. A position may be a pattern.")
        .examples(&[
            ("ReplacePart[{{a, b}, {c, d}}, {{1, 2} -> x, -1 -> y}]", "{{a, x}, y}"),
            ("ReplacePart[{{a, b}, {c, d}}, {i_, i_} :> i]", "{{1, b}, {c, 2}}"),
        ]),
    Builtin::new(topic::FUNCTIONS, "MapAt[f, expr, positions]", |_, args| {
        edit(&args[1], &positions(&args[2]), true, &mut |part, hits| {
            vec![hits.iter().fold(part, |part, _| Expr::call(&args[0], [part]))]
        })
    })
    .operator(1)
    .summary("Applies f to the part at a position, or at each of several.")
    .examples(&[("MapAt[f, {{a, b}, {c, d}}, {All, 2}]", "{{a, f[b]}, {c, f[d]}}")]),
];

/// Adds an item in place, or gives None if this cannot take it.
pub(crate) fn add_item(whole: &mut Expr, item: &Expr, at_end: bool) -> Option<()> {
    match whole {
        Expr::Normal(normal) => {
            let place = if at_end { normal.args().len() } else { 0 };
            Arc::make_mut(normal).insert(place, item.clone());
        }
        Expr::Assoc(table) if at_end => {
            for (key, value) in entries_of(item)? {
                Arc::make_mut(table).remove(&key);
                Arc::make_mut(table).insert(key, value);
            }
        }
        Expr::Assoc(table) => {
            let mut entries = entries_of(item)?;
            for (key, value) in table.iter() {
                entries.entry(key.clone()).or_insert_with(|| value.clone());
            }
            *whole = entries.into();
        }
        _ => return None,
    }
    Some(())
}

fn added(args: &Args, at_end: bool) -> Result<Expr> {
    let mut whole = args[0].clone();
    add_item(&mut whole, &args[1], at_end)
        .ok_or_else(|| args.expected(0, "a list, or an association to take a rule"))?;
    Ok(whole)
}

fn join(lists: &[Expr], level: i64) -> Result<Expr> {
    let Some(first) = lists.first() else { return Ok(Expr::call(sym::List, [])) };
    if let Some(odd) = lists.iter().find(|list| list.is_atom() || list.head() != first.head()) {
        return Err(Error::argument(format!("{} is not a list like the others.", odd.brief())));
    }
    if first.as_association().is_some() {
        return Ok(Expr::call(sym::Association, lists));
    }
    if level == 1 {
        return Ok(first.with_args(lists.iter().flat_map(Expr::args).cloned().collect()));
    }
    let row = |place: usize| {
        deep(|| {
            join(
                &lists
                    .iter()
                    .filter_map(|list| list.args().get(place))
                    .cloned()
                    .collect::<Vec<_>>(),
                level - 1,
            )
        })
    };
    Ok(first.with_args(
        (0..lists.iter().map(length).max().unwrap_or(0)).map(row).collect::<Result<_>>()?,
    ))
}

/// What is left of a position, and its number among those given.
type Target<'p> = (&'p [Expr], usize);

/// Reads `i`, `{i, j}` or `{{i, j}, {k}}`.
fn positions(spec: &Expr) -> Vec<Target<'_>> {
    let several =
        spec.as_list().and_then(|list| list.iter().map(Expr::as_list).collect::<Option<Vec<_>>>());
    several.unwrap_or_else(|| vec![spec.one_or_many()]).into_iter().zip(0..).collect()
}

/// Replaces each part at a target by any number of items, inner parts first. `change` is told which
/// targets hit the part. Unless `strict`, a position that does not exist is ignored.
fn edit(
    whole: &Expr,
    targets: &[Target],
    strict: bool,
    change: &mut dyn FnMut(Expr, &[usize]) -> Vec<Expr>,
) -> Result<Expr> {
    let mut results = edit_part(whole, targets, strict, change)?;
    Ok(if results.len() == 1 { results.remove(0) } else { Expr::call(sym::Sequence, results) })
}

fn edit_part(
    whole: &Expr,
    targets: &[Target],
    strict: bool,
    change: &mut dyn FnMut(Expr, &[usize]) -> Vec<Expr>,
) -> Result<Vec<Expr>> {
    let (mut hits, mut at_head, mut below) =
        (Vec::new(), Vec::new(), rustc_hash::FxHashMap::<usize, Vec<Target>>::default());
    for &(position, number) in targets {
        let Some((index, rest)) = position.split_first() else {
            hits.push(number);
            continue;
        };
        match choose(whole, index) {
            Ok(Choice::Head) if !whole.is_atom() => at_head.push((rest, number)),
            Ok(Choice::One(place)) => below.entry(place).or_default().push((rest, number)),
            Ok(Choice::Many(places)) => places
                .into_iter()
                .for_each(|place| below.entry(place).or_default().push((rest, number))),
            _ if strict => return Err(no_part(index, whole)),
            _ => {}
        }
    }
    let mut result = whole.clone();
    if !at_head.is_empty() || !below.is_empty() {
        let head = deep(|| edit_part(&whole.head(), &at_head, strict, change))?
            .pop()
            .unwrap_or(sym::Sequence.into());
        let mut args = Vec::with_capacity(length(whole));
        for place in 0..length(whole) {
            let key = whole.as_association().and_then(|table| table.get_index(place));
            let keyed =
                |value: Expr| if let Some((key, _)) = key { Expr::rule(key, value) } else { value };
            match below.get(&place) {
                Some(targets) => args.extend(
                    deep(|| edit_part(item(whole, place), targets, strict, change))?
                        .into_iter()
                        .map(keyed),
                ),
                None => args.push(keyed(item(whole, place).clone())),
            }
        }
        result = Expr::call(head, args);
    }
    Ok(if hits.is_empty() { vec![result] } else { change(result, &hits) })
}

fn insert(whole: &Expr, new: &Expr, targets: &[Target]) -> Result<Expr> {
    let mut old =
        whole.as_association().map_or_else(|| whole.args().to_vec(), |table| table.rules());
    let (mut gaps, mut below) = (vec![0; old.len() + 1], vec![Vec::new(); old.len()]);
    for &(position, number) in targets {
        let found = |index: &Expr, length| {
            index
                .as_i64()
                .and_then(|index| place(index, length))
                .filter(|_| !whole.is_atom())
                .ok_or_else(|| no_part(index, whole))
        };
        match position {
            [] => return Err(Error::argument("a position needs at least one index.")),
            [index] => gaps[found(index, old.len() + 1)?] += 1,
            [index, rest @ ..] => below[found(index, old.len())?].push((rest, number)),
        }
    }
    for (item, targets) in old.iter_mut().zip(below).filter(|(_, targets)| !targets.is_empty()) {
        *item = deep(|| insert(item, new, &targets))?;
    }
    let mut old = old.into_iter();
    Ok(whole.with_args(
        gaps.into_iter()
            .flat_map(|count| std::iter::repeat_n(new.clone(), count).chain(old.next()))
            .collect(),
    ))
}

fn replace_part(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    if let Some(spec) = args.get(2) {
        return edit(&args[0], &positions(spec), true, &mut |_, _| vec![args[1].clone()]);
    }
    let rules: Vec<(&Expr, &Expr)> = args.read(1, "a rule or a list of rules", |rules| {
        rules.one_or_many().iter().map(Expr::as_rule).collect()
    })?;
    let (patterned, plain): (Vec<_>, Vec<_>) =
        rules.into_iter().partition(|(position, _)| position.may_hold(mask::PATTERN));
    let mut whole = args[0].clone();
    if !patterned.is_empty() {
        whole = transform(ev, &whole, Levels::ALL_PARTS, &mut |ev, part, position| {
            for (pattern, new) in &patterned {
                let found = if let ([only], false) = (position, pattern.has_head(sym::List)) {
                    only.clone()
                } else {
                    Expr::list(position)
                };
                if (pattern.has_head(sym::List) || position.len() == 1)
                    && let Some(new) = ev.rewritten_whole(pattern, new, &found)?
                {
                    return Ok(Some(new));
                }
            }
            Ok(Some(part))
        })?;
    }
    let targets = plain.iter().enumerate().flat_map(|(number, (spec, _))| {
        positions(spec).into_iter().map(move |(position, _)| (position, number))
    });
    edit(&whole, &targets.collect::<Vec<_>>(), false, &mut |_, hits| vec![plain[hits[0]].1.clone()])
}

/// The list reordered at its first `levels` levels: `order` gives the places for a level and length.
pub(crate) fn rearranged(
    whole: &Expr,
    level: usize,
    levels: usize,
    order: &dyn Fn(usize, usize) -> Vec<usize>,
) -> Result<Expr> {
    if whole.is_atom() {
        return Ok(whole.clone());
    }
    let result = chosen(whole, order(level, length(whole)));
    if level + 1 >= levels {
        Ok(result)
    } else {
        deep(|| map_items(&result, &mut |item| rearranged(item, level + 1, levels, order)))
    }
}
