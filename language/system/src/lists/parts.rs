//! `[[ ]]`: reading and changing parts by index.

use std::sync::Arc;

use super::{chosen, length};
use crate::prelude::*;
use kasteleyn_core::eval::keeping_stamp;
use kasteleyn_core::value::mask;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::LISTS, "Part[expr, indices...]", |_, args| part(&args[0], &args[1..]))
        .summary(
            "`m[[i, j]]`: a part. An index is a number (negative from the end, 0 for the head), a \
             list, a span, All or a key.",
        )
        .examples(&[(
            "m = {{a, b}, {c, d}}; {m[[2, 1]], m[[All, -1]], m[[;; 1]]}",
            "{c, {b, d}, {{a, b}}}",
        )]),
    Builtin::new(topic::LISTS, "Extract[expr, positions, wrapper?]", |_, args| {
        let one = |position: &[Expr]| {
            part(&args[0], position).map(|found| {
                args.get(2).map_or(found.clone(), |wrapper| Expr::call(wrapper, [found]))
            })
        };
        let positions = args[1].one_or_many();
        match positions.iter().map(Expr::as_list).collect::<Option<Vec<_>>>() {
            Some(positions) => {
                Ok(positions.into_iter().map(one).collect::<Result<Vec<_>>>()?.into())
            }
            None => one(positions),
        }
    })
    .operator(0)
    .summary("The part at a position, or at each of a list of positions.")
    .examples(&[("Extract[{{a, b}, {c}}, {{1, 2}, {2}}]", "{b, {c}}")]),
];

/// What one index picks, by place from 0.
pub(crate) enum Choice {
    Head,
    One(usize),
    Many(Vec<usize>),
    /// A key that the association lacks.
    Absent(Expr),
}

pub(crate) fn no_part(index: &Expr, whole: &Expr) -> Error {
    Error::argument(format!("{} has no part {}.", whole.brief(), index.brief()))
}

/// The place from 0 of an index from 1, or from -1 at the end.
pub(crate) fn place(index: i64, length: usize) -> Option<usize> {
    let place = if index < 0 { length as i64 + index } else { index - 1 };
    usize::try_from(place).ok().filter(|place| *place < length)
}

/// The places from `from` to `to`, which may be an empty stretch just past either end.
pub(crate) fn stretch(from: i64, to: i64, step: i64, length: usize) -> Option<Vec<usize>> {
    let positive =
        |index: i64| if index < 0 { index.saturating_add(length as i64 + 1) } else { index };
    let (from, to) = (positive(from), positive(to));
    let (low, high) = if step > 0 { (from, to) } else { (to, from) };
    if step == 0 || low < 1 || high > length as i64 || high < low - 1 {
        return None;
    }
    let (places, step_size) = (low as usize - 1..high as usize, step.unsigned_abs() as usize);
    Some(if step > 0 {
        places.step_by(step_size).collect()
    } else {
        places.rev().step_by(step_size).collect()
    })
}

pub(crate) fn span(bounds: &[Expr], length: usize) -> Option<Vec<usize>> {
    let ([from, to] | [from, to, _]) = bounds else { return None };
    let step = bounds.get(2).filter(|step| !step.is(sym::All)).map_or(Some(1), Expr::as_i64)?;
    // `;; ;; -1` arrives with a start of 1 that nobody typed.
    let from = if step < 0 && from.is_one() && to.is(sym::All) { to } else { from };
    let bound = |bound: &Expr, all: i64| match bound.args_of(sym::UpTo) {
        Some([Expr::Int(most)]) => Some((*most).min(length as i64)),
        _ => bound.as_i64().or(bound.is(sym::All).then_some(all)),
    };
    stretch(bound(from, step.signum())?, bound(to, -step.signum())?, step, length)
}

pub(crate) fn choose(whole: &Expr, index: &Expr) -> Result<Choice> {
    let length = length(whole);
    let by_key = |key: &Expr| {
        Some(
            whole
                .as_association()?
                .get_index_of(key)
                .map_or_else(|| Choice::Absent(key.clone()), Choice::One),
        )
    };
    let choice = match (index, index.as_call()) {
        (Expr::Int(0), _) => Some(Choice::Head),
        _ if whole.is_atom() => None,
        (Expr::Int(index), _) => place(*index, length).map(Choice::One),
        (Expr::Symbol(sym::All), _) => Some(Choice::Many((0..length).collect())),
        (Expr::Str(_), _) => by_key(index),
        (_, Some((sym::Key, [key]))) => by_key(key),
        (_, Some((sym::Span, bounds))) => span(bounds, length).map(Choice::Many),
        (_, Some((sym::List, indices))) => {
            let one =
                |index: &Expr| match (!index.has_head(sym::List)).then(|| choose(whole, index)) {
                    Some(Ok(Choice::One(place))) => Ok(place),
                    _ => Err(no_part(index, whole)),
                };
            Some(Choice::Many(indices.iter().map(one).collect::<Result<_>>()?))
        }
        _ => return Err(Error::argument(format!("{} cannot be an index.", index.brief()))),
    };
    choice.ok_or_else(|| no_part(index, whole))
}

pub(crate) fn item(whole: &Expr, place: usize) -> &Expr {
    whole.as_association().map_or_else(|| &whole.args()[place], |table| &table[place])
}

pub(crate) fn part(whole: &Expr, indices: &[Expr]) -> Result<Expr> {
    let Some((index, rest)) = indices.split_first() else { return Ok(whole.clone()) };
    deep(|| match choose(whole, index)? {
        Choice::Head => part(&whole.head(), rest),
        Choice::One(place) => part(item(whole, place), rest),
        Choice::Absent(key) => Ok(Expr::missing("KeyAbsent", Some(&key))),
        Choice::Many(places) if rest.is_empty() => Ok(chosen(whole, places)),
        Choice::Many(places) => {
            super::map_items(&chosen(whole, places), &mut |item| part(item, rest))
        }
    })
}

/// Changes one item in place, and gives whether the whole needs no evaluation if the item needs none.
fn edit_item(
    whole: &mut Expr,
    place: usize,
    epoch: u64,
    change: impl FnOnce(&mut Expr) -> Result<bool>,
) -> Result<bool> {
    let is_list = whole.has_head(sym::List);
    keeping_stamp(whole, epoch, |whole| match whole {
        Expr::Assoc(table) => Arc::make_mut(table).edit(place, change),
        Expr::Normal(normal) => Ok(Arc::make_mut(normal).edit(place, change)? && is_list),
        _ => Ok(false),
    })
}

/// Changes the one part that these indices pick. See `Definitions::edit_value` for the flag.
pub(crate) fn change_part(
    whole: &mut Expr,
    indices: &[Expr],
    epoch: u64,
    change: impl FnOnce(&mut Expr) -> Result<bool>,
) -> Result<bool> {
    let Some((index, rest)) = indices.split_first() else {
        return keeping_stamp(whole, epoch, change);
    };
    match choose(whole, index)? {
        Choice::One(place) => {
            deep(|| edit_item(whole, place, epoch, |item| change_part(item, rest, epoch, change)))
        }
        _ => Err(no_part(index, whole)),
    }
}

/// `whole[[indices]] = value`. Several places take one item each from a list of the same length.
pub(crate) fn assign_part(
    whole: &mut Expr,
    indices: &[Expr],
    value: &Expr,
    epoch: u64,
) -> Result<bool> {
    let Some((index, rest)) = indices.split_first() else {
        *whole = value.clone();
        return Ok(!value.may_hold(mask::SPLICE));
    };
    deep(|| match (choose(whole, index)?, &mut *whole) {
        (Choice::One(place), _) => {
            edit_item(whole, place, epoch, |item| assign_part(item, rest, value, epoch))
        }
        (Choice::Many(places), _) => {
            let values = value.as_list().filter(|values| values.len() == places.len());
            let mut settled = true;
            for (nth, place) in places.into_iter().enumerate() {
                settled &= edit_item(whole, place, epoch, |item| {
                    assign_part(item, rest, values.map_or(value, |values| &values[nth]), epoch)
                })?;
            }
            Ok(settled)
        }
        (Choice::Absent(key), Expr::Assoc(table)) if rest.is_empty() => {
            Arc::make_mut(table).insert(key, value.clone());
            Ok(true)
        }
        (Choice::Head, Expr::Normal(_)) if rest.is_empty() => {
            *whole = Expr::call(value, whole.args());
            Ok(false)
        }
        _ => Err(no_part(index, whole)),
    })
}
