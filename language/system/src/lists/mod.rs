//! Lists. Most of these functions take any `head[items]`, or an association by its values.

pub(crate) mod arrays;
pub(crate) mod associations;
pub(crate) mod choosing;
pub(crate) mod combinatorics;
pub(crate) mod editing;
pub(crate) mod levels;
pub(crate) mod parts;
pub(crate) mod permutations;
pub(crate) mod random;
pub(crate) mod reshaping;
pub(crate) mod sets;
pub(crate) mod sorting;
pub(crate) mod totals;

use std::borrow::Cow;

use crate::prelude::*;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::LISTS, signature, function)
}

pub(crate) fn length(expr: &Expr) -> usize {
    expr.as_association().map_or(expr.args().len(), |table| table.len())
}

fn items_of(expr: &Expr) -> Cow<'_, [Expr]> {
    expr.as_association()
        .map_or(Cow::Borrowed(expr.args()), |table| table.values().cloned().collect())
}

/// The items of an argument that must have parts.
pub(crate) fn items<'a>(args: &'a Args, index: usize) -> Result<Cow<'a, [Expr]>> {
    args.read(index, "a list or other expression with parts", |arg| {
        (!arg.is_atom()).then(|| items_of(arg))
    })
}

/// The items at these places, in a container like the one they came from.
pub(crate) fn chosen(whole: &Expr, places: impl IntoIterator<Item = usize>) -> Expr {
    match whole.as_association() {
        Some(table) => Expr::association(
            places
                .into_iter()
                .filter_map(|place| table.get_index(place))
                .map(|(key, value)| (key.clone(), value.clone())),
        ),
        None => {
            whole.with_args(places.into_iter().map(|place| whole.args()[place].clone()).collect())
        }
    }
}

/// The same container, unevaluated, with each item changed.
pub(crate) fn map_items(
    whole: &Expr,
    change: &mut dyn FnMut(&Expr) -> Result<Expr>,
) -> Result<Expr> {
    let args: Result<Vec<Expr>> = match whole.as_association() {
        Some(table) => {
            table.iter().map(|(key, value)| Ok(Expr::rule(key, change(value)?))).collect()
        }
        None => whole.args().iter().map(change).collect(),
    };
    Ok(whole.with_args(args?))
}

/// `f` of each item.
pub(crate) fn keys_by(
    ev: &mut Evaluator,
    args: &Args,
    items: &[Expr],
    f: &Expr,
) -> Result<Vec<Expr>> {
    ev.gather(args.name(), items.len(), &mut |ev, index| ev.apply(f, [items[index].clone()]))
}

/// The lengths of the levels, up to `most`, at which the expression is a full array under its own head.
pub(crate) fn dimensions(array: &Expr, most: usize) -> Vec<usize> {
    let (head, mut level, mut lengths) = (array.head(), vec![array], Vec::new());
    while lengths.len() < most
        && let Some(first) = level.first()
        && level
            .iter()
            .all(|part| !part.is_atom() && part.head() == head && length(part) == length(first))
    {
        lengths.push(length(first));
        level = if lengths.len() < most {
            level.into_iter().flat_map(Expr::args).collect()
        } else {
            Vec::new()
        };
    }
    lengths
}

/// A count, or a list of counts.
pub(crate) fn counts(args: &Args, index: usize) -> Result<Vec<usize>> {
    let count = |arg: &Expr| {
        arg.as_usize().or((arg.is_integer() && !arg.is_negative()).then_some(usize::MAX))
    };
    args.read(index, "an integer from 0 up, or a list of them", |arg| {
        arg.one_or_many().iter().map(count).collect()
    })
}

/// The array of this shape whose entry at each index, counted from 0, is made by `entry`.
pub(crate) fn array(
    ev: &mut Evaluator,
    head: &Expr,
    shape: &[usize],
    entry: &mut dyn FnMut(&[usize]) -> Expr,
) -> Result<Expr> {
    fn fill(
        ev: &mut Evaluator,
        head: &Expr,
        shape: &[usize],
        index: &mut Vec<usize>,
        entry: &mut dyn FnMut(&[usize]) -> Expr,
    ) -> Result<Expr> {
        let Some(&length) = shape.get(index.len()) else { return Ok(entry(index)) };
        let mut row = Vec::with_capacity(length);
        for place in 0..length {
            ev.poll()?;
            index.push(place);
            row.push(deep(|| fill(ev, head, shape, index, entry))?);
            index.pop();
        }
        Ok(Expr::call(head, row))
    }
    ev.check_size(
        shape
            .iter()
            .take_while(|length| **length > 0)
            .map(|length| *length as f64)
            .product::<f64>(),
    )?;
    fill(ev, head, shape, &mut Vec::new(), entry)
}

/// A count that may be `All` or `Infinity`.
pub(crate) fn most(args: &Args, index: usize) -> Result<usize> {
    if args[index].is(sym::Infinity) || args[index].is(sym::All) {
        Ok(usize::MAX)
    } else {
        args.count(index)
    }
}
