//! Lists as sets, and grouping equal items.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::sorting::ordering;
use super::{chosen, items, items_of, keys_by, record};
use crate::prelude::*;

const SAME_TEST: &str = "SameTest -> Automatic";

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Union[lists...]", |ev, args| {
        let all: Vec<Expr> = operands(args)?.into_iter().flatten().collect();
        as_set(ev, args, all)
    })
    .options(SAME_TEST)
    .summary("The items of any of the lists, sorted and each once.")
    .examples(&[("Union[{c, a}, {a, b}]", "{a, b, c}")]),
    record("Intersection[lists...]", |ev, args| filter(ev, args, true))
        .options(SAME_TEST)
        .summary("The items of all of the lists, sorted and each once.")
        .examples(&[("Intersection[{c, a, b}, {a, c}]", "{a, c}")]),
    record("Complement[list, others...]", |ev, args| filter(ev, args, false))
        .options(SAME_TEST)
        .summary("The items of the first list that are in no other, sorted and each once.")
        .examples(&[("Complement[{c, a, b}, {b}]", "{a, c}")]),
    record("DeleteDuplicates[list, same?]", |ev, args| {
        Ok(chosen(&args[0], groups(ev, args)?.iter().map(|group| group[0])))
    })
    .summary("The first of each set of equal items, in their order.")
    .examples(&[("DeleteDuplicates[{b, a, b}]", "{b, a}")]),
    record("DeleteDuplicatesBy[list, f]", |ev, args| {
        Ok(chosen(
            &args[0],
            groups_by(ev, args, &args[0], &args[1])?.values().map(|group| group[0]),
        ))
    })
    .operator(0)
    .summary("The first item for each value of f.")
    .examples(&[("DeleteDuplicatesBy[{1, 3, 2}, OddQ]", "{1, 2}")]),
    record("Tally[list, same?]", |ev, args| {
        let list = items(args, 0)?;
        Ok(Expr::list(
            groups(ev, args)?
                .iter()
                .map(|group| Expr::list([list[group[0]].clone(), group.len().into()])),
        ))
    })
    .summary("Each distinct item with how often it occurs.")
    .examples(&[("Tally[{b, a, b}]", "{{b, 2}, {a, 1}}")]),
    record("Counts[list]", |_, args| Ok(tallied(equal_groups(&items(args, 0)?))))
        .summary("An association from each item to how often it occurs.")
        .examples(&[("Counts[{b, a, b}]", "<|b -> 2, a -> 1|>")]),
    record("CountsBy[list, f]", |ev, args| Ok(tallied(groups_by(ev, args, &args[0], &args[1])?)))
        .operator(0)
        .summary("`Counts` of the values of f.")
        .examples(&[("CountsBy[{1, 2, 3}, OddQ]", "<|True -> 2, False -> 1|>")]),
    record("CountDistinct[list]", |_, args| Ok(equal_groups(&items(args, 0)?).len().into()))
        .summary("How many different items there are.")
        .examples(&[("CountDistinct[{b, a, b}]", "2")]),
    record("Commonest[list]", |_, args| {
        let groups = equal_groups(&items(args, 0)?);
        let most = groups.values().map(Vec::len).max();
        Ok(Expr::list(
            groups.iter().filter(|(_, group)| Some(group.len()) == most).map(|(item, _)| item),
        ))
    })
    .summary("The items that occur most often.")
    .examples(&[("Commonest[{b, a, b}]", "{b}")]),
    record("PositionIndex[list]", |_, args| {
        let positions = |group: Vec<usize>| Expr::list(group.into_iter().map(|place| place + 1));
        Ok(Expr::association(
            equal_groups(args.list(0)?).into_iter().map(|(item, group)| (item, positions(group))),
        ))
    })
    .summary("An association from each item to its positions.")
    .examples(&[("PositionIndex[{b, a, b}]", "<|b -> {1, 3}, a -> {2}|>")]),
    record("Gather[list, same?]", |ev, args| {
        Ok(Expr::list(groups(ev, args)?.into_iter().map(|group| chosen(&args[0], group))))
    })
    .summary("The equal items together, in order of first appearance.")
    .examples(&[("Gather[{b, a, b}]", "{{b, b}, {a}}")]),
    record("GatherBy[list, f]", |ev, args| gather_by(ev, args, &args[0], args[1].one_or_many()))
        .summary(
            "The items on which f agrees together. A list of functions gathers level by level.",
        )
        .examples(&[("GatherBy[{1, 2, 3}, OddQ]", "{{1, 3}, {2}}")]),
    record("GroupBy[list, f, reduce = Identity]", |ev, args| {
        group_by(ev, args, &args[0], args[1].one_or_many())
    })
    .operator(0)
    .summary("An association from each value of f to its items. `f -> g` keeps g of each item.")
    .examples(&[(
        "GroupBy[{X[1, 2], X[2, 3], X[1, 4]}, First -> Last, Total]",
        "<|1 -> 6, 2 -> 3|>",
    )]),
];

/// The places of each distinct key, in order of first appearance.
type Groups = IndexMap<Expr, Vec<usize>, FxBuildHasher>;

fn equal_groups(keys: &[Expr]) -> Groups {
    let mut groups = Groups::default();
    keys.iter()
        .enumerate()
        .for_each(|(place, key)| groups.entry(key.clone()).or_default().push(place));
    groups
}

fn groups_by(ev: &mut Evaluator, args: &Args, list: &Expr, f: &Expr) -> Result<Groups> {
    items(args, 0)?;
    Ok(equal_groups(&keys_by(ev, args, &items_of(list), f)?))
}

pub(crate) fn groups_by_test(
    ev: &mut Evaluator,
    list: &[Expr],
    same: &Expr,
) -> Result<Vec<Vec<usize>>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    ev.for_each("Comparing", list.len(), &mut |ev, place| {
        for group in &mut groups {
            if ev.test(same, [list[group[0]].clone(), list[place].clone()])? {
                group.push(place);
                return Ok(());
            }
        }
        groups.push(vec![place]);
        Ok(())
    })?;
    Ok(groups)
}

fn groups(ev: &mut Evaluator, args: &Args) -> Result<Vec<Vec<usize>>> {
    let list = items(args, 0)?;
    args.get(1).map_or_else(
        || Ok(equal_groups(&list).into_values().collect()),
        |same| groups_by_test(ev, &list, same),
    )
}

fn tallied(groups: Groups) -> Expr {
    Expr::association(groups.into_iter().map(|(key, group)| (key, group.len().into())))
}

fn gather_by(ev: &mut Evaluator, args: &Args, list: &Expr, functions: &[Expr]) -> Result<Expr> {
    let Some((f, rest)) = functions.split_first() else { return Ok(list.clone()) };
    let groups = groups_by(ev, args, list, f)?
        .into_values()
        .map(|group| deep(|| gather_by(ev, args, &chosen(list, group), rest)));
    Ok(groups.collect::<Result<Vec<_>>>()?.into())
}

fn group_by(ev: &mut Evaluator, args: &Args, list: &Expr, functions: &[Expr]) -> Result<Expr> {
    let Some((f, rest)) = functions.split_first() else {
        return ev.apply(&args[2], [list.clone()]);
    };
    let mut entries = Vec::new();
    for (key, group) in groups_by(ev, args, list, f.as_rule().map_or(f, |(key, _)| key))? {
        let mut group = chosen(list, group);
        if let Some((_, kept)) = f.as_rule() {
            group = ev.apply(&sym::Map.into(), [kept.clone(), group])?;
        }
        entries.push((key, deep(|| group_by(ev, args, &group, rest))?));
    }
    Ok(Expr::association(entries))
}

/// The items of each argument, which must all have one head. An association's items are its rules.
fn operands(args: &Args) -> Result<Vec<Vec<Expr>>> {
    let operand = |index: usize| {
        args.read(index, "a list with the same head as the others", |list| {
            (!list.is_atom() && list.head() == args[0].head()).then(|| {
                list.as_association().map_or_else(|| list.args().to_vec(), |table| table.rules())
            })
        })
    };
    (0..args.len()).map(operand).collect()
}

fn same_test<'a>(args: &'a Args) -> Option<&'a Expr> {
    Some(args.option("SameTest")).filter(|test| !test.is(sym::Automatic))
}

fn as_set(ev: &mut Evaluator, args: &Args, all: Vec<Expr>) -> Result<Expr> {
    let mut sorted: Vec<Expr> =
        ordering(ev, &all, None)?.into_iter().map(|place| all[place].clone()).collect();
    match same_test(args) {
        Some(same) => {
            sorted = groups_by_test(ev, &sorted, same)?
                .iter()
                .map(|group| sorted[group[0]].clone())
                .collect()
        }
        None => sorted.dedup(),
    }
    Ok(Expr::call(args.first().map_or(sym::List.into(), Expr::head), sorted))
}

/// The items of the first list that are, or are not, in each of the others.
fn filter(ev: &mut Evaluator, args: &Args, wanted: bool) -> Result<Expr> {
    let mut lists = operands(args)?.into_iter();
    let mut kept = lists.next().unwrap_or_default();
    for other in lists {
        let Some(same) = same_test(args) else {
            let other: FxHashSet<Expr> = other.into_iter().collect();
            kept.retain(|item| other.contains(item) == wanted);
            continue;
        };
        for item in std::mem::take(&mut kept) {
            let found = other.iter().try_fold(false, |found, partner| {
                Ok::<_, Error>(found || ev.test(same, [item.clone(), partner.clone()])?)
            })?;
            kept.extend((found == wanted).then_some(item));
        }
    }
    as_set(ev, args, kept)
}
