//! Local variables, pure functions and held expressions.

use super::jumps::caught_return;
use crate::definitions::assignment::set_symbol;
use crate::prelude::*;
use kasteleyn_core::pattern::substitute::{Binding, declared, substitute_scoped};

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::CONTROL, "Module[variables, body]", module)
        .hold_all()
        .summary("Evaluates the body with fresh symbols in place of the variables.")
        .examples(&[("x = 1; {Module[{x = 2}, x++; x], x}", "{3, 1}")]),
    Builtin::new(topic::CONTROL, "Block[variables, body]", block)
        .hold_all()
        .summary("Evaluates the body while the variables have other values, or none.")
        .examples(&[("e = x^2; Block[{x = 3}, e]", "9")]),
    Builtin::new(topic::CONTROL, "With[constants, body..]", with)
        .hold_all()
        .summary("Writes values into the body, even where it is held.")
        .examples(&[("With[{n = 1 + 1}, Hold[n]]", "Hold[2]")]),
    Builtin::inert(topic::CONTROL, "Function[parameters, body, attributes?]")
        .hold_all()
        .summary("A pure function: `Function[{x, y}, body]`, or `body &` with slots `#1`, `#2`.")
        .examples(&[("{#1 - #2 &[5, 3], Function[x, x^2][3]}", "{2, 9}")]),
    Builtin::inert(topic::CONTROL, "Slot[n]")
        .summary("`#n`: a pure function's nth argument. `#0` is the function."),
    Builtin::inert(topic::CONTROL, "SlotSequence[n]")
        .summary("`##n`: a pure function's arguments from the nth on."),
    Builtin::inert(topic::CONTROL, "Hold[parts...]")
        .hold_all()
        .summary("Keeps its parts unevaluated."),
    Builtin::inert(topic::CONTROL, "HoldForm[expr]")
        .hold_all()
        .summary("Like `Hold`, but not shown."),
    Builtin::inert(topic::CONTROL, "HoldComplete[parts...]")
        .attributes(Attributes::HOLD_ALL_COMPLETE)
        .summary("Like `Hold`, and proof against `Evaluate` and `Sequence` too."),
    Builtin::inert(topic::CONTROL, "Unevaluated[expr]")
        .attributes(Attributes::HOLD_ALL_COMPLETE)
        .summary("Passes an argument as it is written.")
        .examples(&[("Length[Unevaluated[1 + 2 + 3]]", "3")]),
    Builtin::new(topic::CONTROL, "Evaluate[expr...]", |_, args| {
        Ok(Binding::many(sym::Null, args).value)
    })
    .summary("Evaluates an argument that would be held.")
    .examples(&[("Hold[Evaluate[1 + 1], 1 + 1]", "Hold[2, 1 + 1]")]),
    Builtin::new(topic::CONTROL, "ReleaseHold[expr]", |_, args| Ok(released(&args[0])))
        .summary("Removes the outermost layer of `Hold` and its relatives, wherever they are.")
        .examples(&[("ReleaseHold[{Hold[1 + 1], HoldForm[Hold[2 + 2]]}]", "{2, Hold[2 + 2]}")]),
    Builtin::inert(topic::CONTROL, "Sequence[items...]")
        .summary("Arguments to be spliced into the call around them.")
        .examples(&[("f[1, Sequence @@ {2, 3}]", "f[1, 2, 3]")]),
    Builtin::inert(topic::CONTROL, "Splice[list]")
        .summary("Items to be spliced into the list around them."),
    Builtin::inert(topic::CONTROL, "Nothing")
        .summary("Vanishes from a list.")
        .examples(&[("{1, Nothing, 2}", "{1, 2}")]),
    Builtin::new(topic::CONTROL, "Identity[x]", |_, args| Ok(args[0].clone()))
        .summary("Its argument.")
        .examples(&[("Identity[x]", "x")]),
    Builtin::new(topic::CONTROL, "Composition[functions...]", composition)
        .attributes(Attributes::FLAT)
        .summary("`f @* g`: applies the last function first.")
        .examples(&[("Composition[f, g][x, y]", "f[g[x, y]]")]),
    Builtin::new(topic::CONTROL, "RightComposition[functions...]", composition)
        .attributes(Attributes::FLAT)
        .summary("`f /* g`: applies the first function first.")
        .examples(&[("RightComposition[f, g][x]", "g[f[x]]")]),
];

/// Each variable and its starting value, which is evaluated outside the scope.
fn variables(ev: &mut Evaluator, args: &Args) -> Result<(Vec<Symbol>, Vec<Option<Expr>>)> {
    let (mut names, mut values) = (Vec::new(), Vec::new());
    for variable in args.list(0)? {
        let name = declared(variable).ok_or_else(|| {
            args.bad(0, format!("{} is not a variable.", variable.brief())).with_hint(
                "Write `x` or `x = value`, with a name that is not also a parameter of the \
                 function around it.",
            )
        })?;
        if names.contains(&name) {
            return Err(args.bad(0, format!("{name} is listed twice.")));
        }
        names.push(name);
        values.push(match variable.as_call() {
            Some((sym::Set, [_, value])) => Some(ev.eval(value)?),
            other => other.map(|(_, sides)| sides[1].clone()),
        });
    }
    Ok((names, values))
}

fn module(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (names, values) = variables(ev, args)?;
    ev.with_temporaries(&names, |ev, fresh| {
        for (symbol, value) in fresh.iter().zip(values) {
            value.into_iter().for_each(|value| ev.set(*symbol, value));
        }
        let renamings: Vec<Binding> = names
            .iter()
            .zip(fresh)
            .map(|(name, fresh)| Binding::one(*name, (*fresh).into()))
            .collect();
        caught_return(ev.eval(&substitute_scoped(&args[1], &renamings)), args.name())
    })
}

fn block(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (names, values) = variables(ev, args)?;

    ev.block(&names, |ev| {
        for (name, value) in names.iter().zip(&values) {
            if ev.definitions().is_protected(*name) {
                ev.definitions_mut().edit(*name, |definition| {
                    (definition.attributes, definition.hides_builtin) =
                        (Some(Attributes::NONE), true);
                });
            }
            value.iter().try_for_each(|value| set_symbol(ev, *name, value))?;
        }
        caught_return(ev.eval(&args[1]), args.name())
    })
}

fn with(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (names, values) = variables(ev, args)?;
    let bindings = names.iter().zip(values).map(|(name, value)| {
        value
            .map(|value| Binding::one(*name, value))
            .ok_or_else(|| args.bad(0, format!("{name} needs a value.")))
    });
    let body =
        if let [_, body] = &args[..] { body.clone() } else { Expr::call(sym::With, &args[1..]) };
    Ok(substitute_scoped(&body, &bindings.collect::<Result<Vec<_>>>()?))
}

fn released(expr: &Expr) -> Expr {
    match expr.as_call() {
        Some((sym::Hold | sym::HoldForm | sym::HoldComplete | sym::HoldPattern, parts)) => {
            Binding::many(sym::Null, parts).value
        }
        _ if matches!(expr, Expr::Normal(_)) => deep(|| {
            expr.rebuilt(released(&expr.head()), expr.args().iter().map(released).collect())
        }),
        _ => expr.clone(),
    }
}

fn composition(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let mut functions: Vec<Expr> =
        args.iter().filter(|function| !function.is(sym::Identity)).cloned().collect();
    Ok(if functions.len() > 1 {
        args.unevaluated().with_args(functions)
    } else {
        functions.pop().unwrap_or(sym::Identity.into())
    })
}
