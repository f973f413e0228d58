//! Changing a stored value, in place where nothing else holds it.

use super::assignment::{assign, left_side, record};
use crate::lists::parts::assign_part;
use crate::prelude::*;
use kasteleyn_core::value::{Number, mask};

pub(crate) const BUILTINS: &[Builtin] = &[
    record("AddTo[target, amount]", |ev, args| Ok(update(ev, args, sym::Plus, args[1].clone())?.1))
        .summary("`x += amount`.")
        .examples(&[("x = 1; x += 2; x", "3")]),
    record("SubtractFrom[target, amount]", |ev, args| {
        Ok(update(ev, args, sym::Plus, Expr::call(sym::Times, [Expr::Int(-1), args[1].clone()]))?.1)
    })
    .summary("`x -= amount`.")
    .examples(&[("x = {1, 2}; x -= {1, 1}; x", "{0, 1}")]),
    record("TimesBy[target, factor]", |ev, args| {
        Ok(update(ev, args, sym::Times, args[1].clone())?.1)
    })
    .summary("`x *= factor`.")
    .examples(&[("x = 2; x *= y; x", "2*y")]),
    record("DivideBy[target, divisor]", |ev, args| {
        Ok(update(ev, args, sym::Times, Expr::call(sym::Power, [args[1].clone(), Expr::Int(-1)]))?
            .1)
    })
    .summary("`x /= divisor`.")
    .examples(&[("x = 2; x /= 4; x", "1/2")]),
    record("Increment[target]", |ev, args| Ok(update(ev, args, sym::Plus, Expr::Int(1))?.0))
        .summary("`x++`: adds 1 and gives the old value.")
        .examples(&[("x = 1; {x++, x}", "{1, 2}")]),
    record("Decrement[target]", |ev, args| Ok(update(ev, args, sym::Plus, Expr::Int(-1))?.0))
        .summary("`x--`: subtracts 1 and gives the old value.")
        .examples(&[("x = 1; {x--, x}", "{1, 0}")]),
    record("PreIncrement[target]", |ev, args| Ok(update(ev, args, sym::Plus, Expr::Int(1))?.1))
        .summary("`++x`: adds 1 and gives the new value.")
        .examples(&[("x = 1; ++x", "2")]),
    record("PreDecrement[target]", |ev, args| Ok(update(ev, args, sym::Plus, Expr::Int(-1))?.1))
        .summary("`--x`: subtracts 1 and gives the new value.")
        .examples(&[("x = 1; --x", "0")]),
    record("AppendTo[target, item]", |ev, args| extend(ev, args, true))
        .summary("Adds an item at the end of a stored list, in constant time.")
        .examples(&[("l = {}; Do[AppendTo[l, i^2], {i, 3}]; l", "{1, 4, 9}")]),
    record("PrependTo[target, item]", |ev, args| extend(ev, args, false))
        .summary("Adds an item at the start of a stored list.")
        .examples(&[("l = {b}; PrependTo[l, a]; l", "{a, b}")]),
    record("AssociateTo[target, rules]", |ev, args| {
        let rules = args.read(1, "a rule or rules", crate::lists::associations::entries_of)?;
        modify(ev, args, |table| {
            let Expr::Assoc(table) = table else {
                return Err(args.expected(0, "a stored association"));
            };
            rules
                .into_iter()
                .for_each(|(key, value)| std::sync::Arc::make_mut(table).insert(key, value));
            Ok(true)
        })
    })
    .summary("Sets keys of a stored association.")
    .examples(&[("h = <|a -> 1|>; AssociateTo[h, {b -> 2, a -> 0}]; h", "<|a -> 0, b -> 2|>")]),
    record("KeyDropFrom[target, keys]", |ev, args| {
        modify(ev, args, |table| {
            let Expr::Assoc(table) = table else {
                return Err(args.expected(0, "a stored association"));
            };
            args[1]
                .one_or_many()
                .iter()
                .for_each(|key| std::sync::Arc::make_mut(table).remove(key));
            Ok(true)
        })
    })
    .summary("Removes keys from a stored association.")
    .examples(&[("h = <|a -> 1, b -> 2|>; KeyDropFrom[h, a]; h", "<|b -> 2|>")]),
];

/// Splits `m[[i]][[j]]` or `h[key][[j]]` into what holds the value, and the evaluated indices.
fn place(ev: &mut Evaluator, target: &Expr, indices: &mut Vec<Expr>) -> Result<Expr> {
    let is_table = |ev: &Evaluator| {
        target
            .root()
            .and_then(|root| ev.get(root))
            .is_some_and(|table| table.as_association().is_some())
    };
    let (inner, own, keyed) = match (target, target.args_of(sym::Part)) {
        (_, Some([inner, own @ ..])) => (inner, own, false),
        (Expr::Normal(call), None) if is_table(ev) => (call.head(), call.args(), true),
        _ => return left_side(ev, target),
    };
    let holder = deep(|| place(ev, inner, indices))?;
    for index in own {
        let index = ev.eval(index)?;
        match index.args_of(sym::Sequence) {
            Some(several) => indices.extend_from_slice(several),
            None => indices.push(if keyed { Expr::call(sym::Key, [index]) } else { index }),
        }
    }
    Ok(holder)
}

pub(crate) fn set_part(ev: &mut Evaluator, target: &Expr, value: &Expr) -> Result<()> {
    let mut indices = Vec::new();
    let holder = place(ev, target, &mut indices)?;
    ev.note_stored(holder.root(), value);
    indices.iter().for_each(|index| ev.note_stored(holder.root(), index));
    let epoch = ev.definitions().epoch();
    change_stored(ev, &holder, |whole| assign_part(whole, &indices, value, epoch))
}

/// Changes what a name holds, in place if nothing else holds it. `change` gives whether the result
/// needs no evaluation.
fn change_stored(
    ev: &mut Evaluator,
    holder: &Expr,
    change: impl FnOnce(&mut Expr) -> Result<bool>,
) -> Result<()> {
    let mut value = ev.eval(holder)?;
    match holder.as_symbol() {
        _ if value == *holder => Err(no_value(holder)),
        Some(symbol) if ev.get(symbol).is_some_and(|stored| stored.is_identical(&value)) => {
            drop(value);
            ev.definitions_mut().edit_value(symbol, change)
        }
        _ => {
            change(&mut value)?;
            assign(ev, holder, &value, false)
        }
    }
}

fn no_value(target: &Expr) -> Error {
    Error::argument(format!("{} has no value to change.", target.brief()))
        .with_hint("Assign it a value first.")
}

/// Changes the stored value that the first argument names, which may be a part, and gives it.
fn modify(
    ev: &mut Evaluator,
    args: &Args,
    change: impl FnOnce(&mut Expr) -> Result<bool>,
) -> Result<Expr> {
    let mut indices = Vec::new();
    let holder = place(ev, &args[0], &mut indices)?;
    ev.note_stored(holder.root(), &args[1]);
    let epoch = ev.definitions().epoch();
    change_stored(ev, &holder, |whole| {
        crate::lists::parts::change_part(whole, &indices, epoch, change)
    })?;
    Ok(if indices.is_empty() {
        holder
    } else {
        Expr::call(sym::Part, [vec![holder], indices].concat())
    })
}

fn extend(ev: &mut Evaluator, args: &Args, at_end: bool) -> Result<Expr> {
    modify(ev, args, |whole| {
        crate::lists::editing::add_item(whole, &args[1], at_end)
            .ok_or_else(|| args.expected(0, "a stored list, or an association to take a rule"))?;
        Ok(whole.has_head(sym::List) && !args[1].may_hold(mask::SPLICE))
    })
}

/// Combines a stored value with `operand`, and gives the old value and the new.
fn update(
    ev: &mut Evaluator,
    args: &Args,
    operator: Symbol,
    operand: Expr,
) -> Result<(Expr, Expr)> {
    // Indices are evaluated once, in case they have side effects.
    let mut indices = Vec::new();
    let holder = if args[0].has_head(sym::List) {
        args[0].clone()
    } else {
        place(ev, &args[0], &mut indices)?
    };
    let target = if indices.is_empty() {
        holder
    } else {
        Expr::call(sym::Part, [vec![holder], indices].concat())
    };
    let old = ev.eval(&target)?;
    if old == target {
        return Err(args.blame(0, no_value(&target)));
    }
    let new = match (&old, &operand) {
        (Expr::Int(a), Expr::Int(b)) if operator == sym::Plus => {
            Number::Small(*a).plus(Number::Small(*b))
        }
        _ => ev.apply(&operator.into(), [old.clone(), operand])?,
    };
    assign(ev, &target, &new, false)?;
    Ok((old, new))
}
