//! `=`, `:=` and their relatives.

use super::updates::set_part;
use crate::prelude::*;
use kasteleyn_core::Limits;
use kasteleyn_core::eval::Rule;
use kasteleyn_core::value::mask;

pub(crate) const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::DEFINITIONS, signature, function).attributes(Attributes::HOLD_FIRST)
}

const KEEP_SEQUENCE: Attributes = Attributes::SEQUENCE_HOLD;

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Set[target, value]", |ev, args| {
        assign(ev, &args[0], &args[1], false).map(|()| args[1].clone())
    })
    .attributes(KEEP_SEQUENCE)
    .summary("`x = value`: assigns to a name, a list of names, a part, a key or a call.")
    .examples(&[
        ("{a, b} = {1, {2, 3}}; b[[1]] = a; b", "{1, 3}"),
        ("Z[1] = 5; {Z[1], Z[2]}", "{5, Z[2]}"),
    ]),
    record("SetDelayed[target, body]", |ev, args| {
        assign(ev, &args[0], &args[1], true).map(|()| Expr::NULL)
    })
    .hold_all()
    .attributes(KEEP_SEQUENCE)
    .summary("`f[x_] := body`: a definition whose body is evaluated at each use.")
    .definition(
        "Special cases are tried before general ones, and otherwise the order of entry holds.",
    )
    .examples(&[("f[n_] := f[n] = f[n - 1] + f[n - 2]; f[0] = 0; f[1] = 1; f[50]", "12586269025")]),
    record("Unset[target]", |ev, args| unset(ev, &args[0]))
        .listable()
        .summary("`x =.`: removes one value or definition.")
        .examples(&[("x = 1; x =.; x", "x")]),
    record("UpSet[call, value]", |ev, args| define_upward(ev, None, &args[0], &args[1], false))
        .summary("`f[g] ^= value`: a definition kept with the arguments rather than the head.")
        .examples(&[("weight[e] ^= 2; weight[e]", "2")]),
    record("UpSetDelayed[call, body]", |ev, args| {
        define_upward(ev, None, &args[0], &args[1], true)
    })
    .hold_all()
    .summary("`f[g[x_]] ^:= body`: the delayed form of `UpSet`.")
    .examples(&[("v[a_] + v[b_] ^:= v[a + b]; v[1] + v[2] + c", "c + v[3]")]),
    record("TagSet[symbol, call, value]", |ev, args| {
        let value = ev.eval(&args[2])?;
        define_upward(ev, Some(args.symbol(0)?), &args[1], &value, false)
    })
    .hold_all()
    .summary("`g /: f[g] = value`: a definition kept with the symbol named.")
    .examples(&[("e /: e^2 = 0; e e + 1", "1")]),
    record("TagSetDelayed[symbol, call, body]", |ev, args| {
        define_upward(ev, Some(args.symbol(0)?), &args[1], &args[2], true)
    })
    .hold_all()
    .summary("`g /: f[g[x_]] := body`: the delayed form of `TagSet`.")
    .examples(&[("d /: d[_]^2 := 0; d[1] d[1] + d[2]", "d[2]")]),
];

pub(crate) fn check_unprotected(ev: &Evaluator, symbol: Symbol) -> Result<()> {
    if ev.definitions().is_protected(symbol) {
        let hint = match symbol {
            sym::Times | sym::Plus => "Is a `;` missing before this assignment, or was `==` meant?",
            _ => "Choose another name: those that start with a small letter are free.",
        };
        return Err(Error::argument(format!(
            "{symbol} is built in and cannot be given a definition."
        ))
        .with_hint(hint));
    }
    Ok(())
}

pub(crate) fn assign(ev: &mut Evaluator, target: &Expr, value: &Expr, delayed: bool) -> Result<()> {
    match (target, target.as_call()) {
        (Expr::Symbol(symbol), _) => set_symbol(ev, *symbol, value),
        (_, Some((sym::List, targets))) => {
            let values = value.as_list().filter(|values| values.len() == targets.len());
            let values = values.ok_or_else(|| {
                Error::argument(format!(
                    "{} and {} differ in shape.",
                    target.brief(),
                    value.brief()
                ))
            })?;
            targets
                .iter()
                .zip(values)
                .try_for_each(|(target, value)| deep(|| assign(ev, target, value, delayed)))
        }
        (_, Some((sym::Part, _))) => set_part(ev, target, value),
        (_, Some((sym::MessageName, [_, _]))) => {
            define(ev, sym::MessageName, false, target.clone(), value, delayed)
        }
        (_, Some((sym::Options, [Expr::Symbol(owner)]))) => {
            define(ev, *owner, true, target.clone(), value, delayed)
        }
        (_, Some((sym::Attributes, [Expr::Symbol(owner)]))) => {
            let attributes = super::symbol_table::read_attributes(value)?;
            check_unprotected(ev, *owner)?;
            ev.definitions_mut()
                .edit(*owner, |definition| definition.attributes = Some(attributes));
            Ok(())
        }
        _ if target
            .root()
            .and_then(|root| ev.get(root))
            .is_some_and(|table| table.as_association().is_some()) =>
        {
            set_part(ev, target, value)
        }
        _ => {
            let left = left_side(ev, target)?;
            let owner = owner(&left)
                .ok_or_else(|| Error::argument(format!("cannot assign to {}.", left.brief())))?;
            if !matches!(owner, sym::Subscript | sym::Superscript) {
                check_unprotected(ev, owner).map_err(|error| {
                    match target.root().filter(|root| *root != owner) {
                        Some(root) if ev.get(root).is_some() => error.with_hint(format!(
                            "{root} has a value: Clear[{root}] first, or use [[ ]] for a part."
                        )),
                        _ => error,
                    }
                })?;
            }
            match stripped(&left) {
                Expr::Symbol(symbol) => set_symbol(ev, *symbol, value),
                _ => define(ev, owner, false, left, value, delayed),
            }
        }
    }
}

pub(crate) fn set_symbol(ev: &mut Evaluator, symbol: Symbol, value: &Expr) -> Result<()> {
    check_unprotected(ev, symbol)?;
    if Limits::is_variable(symbol) && Limits::read(value).is_none() {
        return Err(Error::argument(format!(
            "{symbol} must be Infinity or a number from {} up.",
            Limits::LOWEST
        )));
    }
    ev.set(symbol, value.clone());
    Ok(())
}

/// A left side without the wrappers that leave its owner unchanged.
fn stripped(mut left: &Expr) -> &Expr {
    while let Some(
        (sym::Condition | sym::PatternTest, [inner, _])
        | (sym::HoldPattern, [inner])
        | (sym::Pattern, [_, inner]),
    ) = left.as_call()
    {
        left = inner;
    }
    left
}

fn owner(left: &Expr) -> Option<Symbol> {
    match stripped(left).as_call() {
        Some((sym::Blank | sym::BlankSequence | sym::BlankNullSequence, head)) => {
            head.first()?.as_symbol()
        }
        _ => stripped(left).root(),
    }
}

/// A left side with its head and arguments evaluated, but no definition applied to the whole.
pub(crate) fn left_side(ev: &mut Evaluator, target: &Expr) -> Result<Expr> {
    let Expr::Normal(call) = target else { return Ok(target.clone()) };
    deep(|| match target.as_call() {
        Some((sym::HoldPattern, [inner])) if !inner.may_hold(mask::PATTERN) => Ok(inner.clone()),
        Some((sym::Condition, [inner, test])) => {
            Ok(target.with_args(vec![left_side(ev, inner)?, test.clone()]))
        }
        _ => {
            let head = if call.head().is_atom() {
                ev.eval(call.head())?
            } else {
                left_side(ev, call.head())?
            };
            let attributes =
                head.as_symbol().map_or(Attributes::NONE, |head| ev.definitions().attributes(head));
            let args = ev.arguments(&head, attributes, call)?.into_owned();
            Ok(Expr::call(head, args))
        }
    })
}

pub(crate) fn define(
    ev: &mut Evaluator,
    owner: Symbol,
    upward: bool,
    left: Expr,
    right: &Expr,
    delayed: bool,
) -> Result<()> {
    ev.check_value(&left)?;
    ev.note_stored(Some(owner), &left);
    ev.note_stored(Some(owner), right);
    ev.definitions_mut().has_upvalues |= upward;
    let rule = Rule { left, right: right.clone(), delayed };
    ev.definitions_mut().edit(owner, |definition| {
        if upward { definition.up.add(rule) } else { definition.down.add(rule) }
    });
    Ok(())
}

fn define_upward(
    ev: &mut Evaluator,
    tag: Option<Symbol>,
    target: &Expr,
    value: &Expr,
    delayed: bool,
) -> Result<Expr> {
    let left = left_side(ev, target)?;
    let mut owners: Vec<Symbol> = stripped(&left).args().iter().filter_map(owner).collect();
    owners.retain(|owner| {
        tag.is_none_or(|tag| tag == *owner) && !ev.definitions().is_protected(*owner)
    });
    if tag.is_some() && tag == owner(&left) {
        assign(ev, target, value, delayed)?;
    } else if owners.is_empty() {
        return Err(Error::argument(format!(
            "no argument of {} can keep this definition.",
            left.brief()
        )));
    } else {
        owners
            .into_iter()
            .try_for_each(|owner| define(ev, owner, true, left.clone(), value, delayed))?;
    }
    Ok(if delayed { Expr::NULL } else { value.clone() })
}

fn unset(ev: &mut Evaluator, target: &Expr) -> Result<Expr> {
    if let Expr::Symbol(symbol) = target {
        check_unprotected(ev, *symbol)?;
        ev.definitions_mut().set_value(*symbol, None);
        return Ok(Expr::NULL);
    }
    if let Some((name, [key])) = target
        .as_call()
        .filter(|(name, _)| ev.get(*name).is_some_and(|table| table.as_association().is_some()))
    {
        return ev
            .apply(&Expr::symbol("KeyDropFrom"), [name.into(), Expr::list([key])])
            .map(|_| Expr::NULL);
    }
    let left = left_side(ev, target)?;
    if owner(&left).is_some_and(|owner| {
        ev.definitions_mut().edit(owner, |definition| definition.down.remove(&left))
    }) {
        return Ok(Expr::NULL);
    }
    ev.warn(format!("{} has no definition.", left.brief()));
    Ok(sym::Failed.into())
}
