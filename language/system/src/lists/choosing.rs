//! Measuring a list, and choosing some of its items.

use super::levels::{self, Levels};
use super::most;
use super::parts::{item, span, stretch};
use super::{chosen, dimensions, items, length, map_items, record};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Length[expr]", |_, args| Ok(length(&args[0]).into()))
        .summary("The number of items, terms, factors or arguments.")
        .examples(&[("Length /@ {{a, b}, Z[1] Z[2] Z[3], x}", "{2, 3, 0}")]),
    record("Dimensions[array, levels = Infinity]", |_, args| {
        Ok(dimensions(&args[0], most(args, 1)?).into())
    })
    .summary("The length at each level, as far as the array is rectangular.")
    .examples(&[("Dimensions[{{a, b, c}, {d, e, f}}]", "{2, 3}")]),
    record("ArrayDepth[array]", |_, args| Ok(dimensions(&args[0], usize::MAX).len().into()))
        .summary("The length of `Dimensions`.")
        .examples(&[("ArrayDepth[{{a}, {b}}]", "2")]),
    record("Depth[expr]", |ev, args| Ok(levels::depth(ev, &args[0])?.into()))
        .summary("One more than the most indices that any part needs.")
        .examples(&[("Depth[{Z[1]}]", "3")]),
    record("LeafCount[expr]", |ev, args| {
        let mut count = 0;
        levels::walk(ev, &args[0], Levels::EVERYTHING, &mut |_, part, _| {
            count += if let Expr::Rational(_) = part { 3 } else { usize::from(part.is_atom()) };
            Ok(true)
        })?;
        Ok(count.into())
    })
    .summary("The number of atoms, heads included.")
    .examples(&[("LeafCount[a + b/2]", "7")]),
    record("Level[expr, levels, head = List]", |ev, args| {
        Ok(Expr::call(&args[2], levels::parts_at(ev, &args[0], Levels::read(args, 1)?)?))
    })
    .options("Heads -> False")
    .summary("The parts at the levels given.")
    .examples(&[("Level[{a, {b, Z[1]}}, {-1}]", "{a, b, 1}")]),
    record("Head[expr, wrapper?]", |_, args| {
        Ok(args.get(1).map_or(args[0].head(), |wrapper| Expr::call(wrapper, [args[0].head()])))
    })
    .summary("The head: `f` in `f[x]`, or the kind of an atom.")
    .examples(&[("Head /@ {Z[1], a + b, 1/2}", "{Z, Plus, Rational}")]),
    record("First[list, default?]", |_, args| end(args, 0))
        .attributes(Attributes::HOLD_REST)
        .summary("The first item.")
        .examples(&[("{First[{a, b}], First[{}, none]}", "{a, none}")]),
    record("Last[list, default?]", |_, args| end(args, length(&args[0]).saturating_sub(1)))
        .attributes(Attributes::HOLD_REST)
        .summary("The last item.")
        .examples(&[("Last[X[1, 2]]", "2")]),
    record("Rest[list]", |_, args| Ok(chosen(&args[0], 1..non_empty(args)?)))
        .summary("All but the first item.")
        .examples(&[("Rest[{a, b, c}]", "{b, c}")]),
    record("Most[list]", |_, args| Ok(chosen(&args[0], 0..non_empty(args)? - 1)))
        .summary("All but the last item.")
        .examples(&[("Most[{a, b, c}]", "{a, b}")]),
    record("Take[list, specs...]", |_, args| take(&args[0], &args[1..], true))
        .summary(
            "The first n items, the last for -n, or `{from, to, step}`; one spec for each level.",
        )
        .examples(&[("{Take[Range[5], -2], Take[Range[5], {2, 4}]}", "{{4, 5}, {2, 3, 4}}")]),
    record("Drop[list, specs...]", |_, args| take(&args[0], &args[1..], false))
        .summary("The items that `Take` would leave.")
        .examples(&[("Drop[{{a, b}, {c, d}}, {1}, {2}]", "{{c}}")]),
    record("TakeDrop[list, spec]", |_, args| {
        Ok(Expr::list([take(&args[0], &args[1..], true)?, take(&args[0], &args[1..], false)?]))
    })
    .summary("`Take` and `Drop` together.")
    .examples(&[("TakeDrop[{a, b, c}, 1]", "{{a}, {b, c}}")]),
    record("TakeList[list, specs]", |_, args| {
        let mut left = args[0].clone();
        let piece = |spec| {
            let taken = take(&left, std::slice::from_ref(spec), true)?;
            left = take(&left, std::slice::from_ref(spec), false)?;
            Ok(taken)
        };
        Ok(args.list(1)?.iter().map(piece).collect::<Result<Vec<_>>>()?.into())
    })
    .summary("Successive pieces of the lengths given.")
    .examples(&[("TakeList[{a, b, c}, {1, 2}]", "{{a}, {b, c}}")]),
    record("TakeWhile[list, test]", |ev, args| Ok(chosen(&args[0], 0..length_while(ev, args)?)))
        .summary("The items before the first that fails the test.")
        .examples(&[("TakeWhile[{2, 4, 5, 6}, EvenQ]", "{2, 4}")]),
    record("LengthWhile[list, test]", |ev, args| Ok(length_while(ev, args)?.into()))
        .summary("The length of `TakeWhile`.")
        .examples(&[("LengthWhile[{2, 4, 5, 6}, EvenQ]", "2")]),
    record("Select[list, test, most = Infinity]", |ev, args| {
        Ok(chosen(&args[0], passing(ev, args, most(args, 2)?)?))
    })
    .operator(0)
    .summary("The items for which the test gives True.")
    .examples(&[("Select[Range[10], PrimeQ]", "{2, 3, 5, 7}")]),
    record("SelectFirst[list, test, default = Missing[\"NotFound\"]]", |ev, args| {
        Ok(passing(ev, args, 1)?.first().map_or(&args[2], |place| item(&args[0], *place)).clone())
    })
    .operator(0)
    .summary("The first item for which the test gives True.")
    .examples(&[("SelectFirst[{1, 4, 6}, EvenQ]", "4")]),
    record("Pick[list, selectors, pattern = True]", |ev, args| {
        Ok(pick(ev, &args[0], &args[1], &args[2])?.unwrap_or_else(|| Expr::call(sym::Sequence, [])))
    })
    .summary("The items whose partners in the second list match the pattern.")
    .examples(&[("Pick[{a, b, c}, {1, 0, 1}, 1]", "{a, c}")]),
];

fn non_empty(args: &Args) -> Result<usize> {
    args.read(0, "a list or other expression with at least one part", |list| {
        Some(length(list)).filter(|length| *length > 0)
    })
}

fn end(args: &Args, place: usize) -> Result<Expr> {
    match args.get(1) {
        Some(default) if length(&args[0]) == 0 => Ok(default.clone()),
        _ => non_empty(args).map(|_| item(&args[0], place).clone()),
    }
}

pub(crate) fn taken(spec: &Expr, length: usize) -> Option<Vec<usize>> {
    match (spec, spec.as_call()) {
        (Expr::Int(count @ 0..), _) => stretch(1, *count, 1, length),
        (Expr::Int(count), _) => stretch(*count, -1, 1, length),
        (Expr::Symbol(sym::All), _) => Some((0..length).collect()),
        (Expr::Symbol(sym::None), _) => Some(Vec::new()),
        (_, Some((sym::UpTo, [most]))) => Some((0..length.min(most.as_usize()?)).collect()),
        (_, Some((sym::List, [Expr::Int(only)]))) => stretch(*only, *only, 1, length),
        (_, Some((sym::List | sym::Span, bounds))) => span(bounds, length),
        _ => None,
    }
}

fn take(whole: &Expr, specs: &[Expr], keep: bool) -> Result<Expr> {
    let Some((spec, rest)) = specs.split_first() else { return Ok(whole.clone()) };
    let mut places = taken(spec, length(whole)).filter(|_| !whole.is_atom()).ok_or_else(|| {
        Error::argument(format!("{} has no items {}.", whole.brief(), spec.brief()))
    })?;
    if !keep {
        places.sort_unstable();
        places = (0..length(whole)).filter(|place| places.binary_search(place).is_err()).collect();
    }
    let result = chosen(whole, places);
    if rest.is_empty() {
        Ok(result)
    } else {
        deep(|| map_items(&result, &mut |item| take(item, rest, keep)))
    }
}

fn length_while(ev: &mut Evaluator, args: &Args) -> Result<usize> {
    let (list, mut count) = (items(args, 0)?, 0);
    while count < list.len() && ev.test(&args[1], [list[count].clone()])? {
        count += 1;
    }
    Ok(count)
}

fn passing(ev: &mut Evaluator, args: &Args, most: usize) -> Result<Vec<usize>> {
    let (list, mut places) = (items(args, 0)?, Vec::new());
    let mut visit = |ev: &mut Evaluator, place: usize| {
        places.extend(ev.test(&args[1], [list[place].clone()])?.then_some(place));
        Ok(places.len())
    };
    if most >= list.len() {
        ev.for_each(args.name(), list.len(), &mut |ev, place| visit(ev, place).map(drop))?;
    } else if most > 0 {
        for place in 0..list.len() {
            if visit(ev, place)? == most {
                break;
            }
        }
    }
    Ok(places)
}

fn pick(ev: &mut Evaluator, whole: &Expr, selector: &Expr, pattern: &Expr) -> Result<Option<Expr>> {
    if ev.matches(pattern, selector)? {
        return Ok(Some(whole.clone()));
    }
    if selector.is_atom() || !selector.has_head(sym::List) && selector.head() != whole.head() {
        return Ok(None);
    }
    if whole.is_atom() || length(whole) != length(selector) {
        return Err(Error::argument(format!(
            "{} and {} differ in shape.",
            whole.brief(),
            selector.brief()
        )));
    }
    let mut kept = Vec::new();
    for place in 0..length(whole) {
        let picked = deep(|| pick(ev, item(whole, place), item(selector, place), pattern))?;
        let key = whole.as_association().and_then(|table| table.get_index(place));
        kept.extend(
            picked.map(|value| key.map_or(value.clone(), |(key, _)| Expr::rule(key, value))),
        );
    }
    Ok(Some(whole.with_args(kept)))
}
