//! Clearing and inspecting definitions, attributes and options.

use super::assignment::{assign, check_unprotected};
use crate::prelude::*;
use kasteleyn_core::eval::Rule;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::DEFINITIONS, signature, function)
}

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Clear[names...]", |ev, args| clear(ev, args, false))
        .hold_all()
        .summary(
            "Removes values and definitions. A string such as \"Global`*\" names many symbols.",
        )
        .examples(&[("x = 1; f[y_] := y; Clear[x, \"f*\"]; {x, f[1]}", "{x, f[1]}")]),
    record("ClearAll[names...]", |ev, args| clear(ev, args, true))
        .hold_all()
        .summary("Removes values, definitions and attributes.")
        .examples(&[("x = 1; ClearAll[\"Global`*\"]; x", "x")]),
    record("Remove[names...]", |ev, args| clear(ev, args, true))
        .hold_all()
        .summary("The same as `ClearAll`.")
        .examples(&[("x = 1; Remove[x]; x", "x")]),
    record("Attributes[name]", |ev, args| {
        let symbol =
            args.read(0, "a symbol", |arg| arg.as_symbol().or(arg.as_str().map(Symbol::new)))?;
        Ok(Expr::list(attributes(ev, symbol).names().into_iter().map(Expr::symbol)))
    })
    .hold_all()
    .listable()
    .summary("A symbol's attributes.")
    .examples(&[("Attributes[Table]", "{HoldAll, Protected}")]),
    record("SetAttributes[names, attributes]", |ev, args| {
        change_attributes(ev, args, Attributes::with)
    })
    .attributes(Attributes::HOLD_FIRST)
    .summary("Adds attributes such as Flat, Orderless, Listable, HoldAll, HoldFirst and HoldRest.")
    .examples(&[("SetAttributes[f, {Flat, Orderless}]; f[c, f[b, a]]", "f[a, b, c]")]),
    record("ClearAttributes[names, attributes]", |ev, args| {
        change_attributes(ev, args, Attributes::without)
    })
    .attributes(Attributes::HOLD_FIRST)
    .summary("Removes attributes.")
    .examples(&[("SetAttributes[f, Listable]; ClearAttributes[f, Listable]; f[{1}]", "f[{1}]")]),
    record("Protect[names...]", |ev, args| protect(ev, args, Attributes::with))
        .hold_all()
        .summary("Makes symbols refuse new definitions.")
        .examples(&[("Protect[X]", "{\"X\"}")]),
    record("Unprotect[names...]", |ev, args| protect(ev, args, Attributes::without))
        .hold_all()
        .summary("Lets symbols, built-in ones too, take new definitions.")
        .examples(&[("Unprotect[NonCommutativeMultiply]; 1 ** x_ := x; 1 ** a", "a")]),
    record("DownValues[name]", |ev, args| {
        let held = |rule: &Rule| {
            Expr::call(
                sym::RuleDelayed,
                [Expr::call(sym::HoldPattern, [rule.left.clone()]), rule.right.clone()],
            )
        };
        let rules = ev
            .definitions()
            .get(args.symbol(0)?)
            .into_iter()
            .flat_map(|definition| definition.down.iter());
        let (mut literal, general): (Vec<_>, Vec<_>) =
            rules.partition(|rule| !rule.left.may_hold(kasteleyn_core::value::mask::PATTERN));
        literal.sort_by(|a, b| a.left.cmp(&b.left));
        Ok(Expr::list(literal.into_iter().chain(general).map(held)))
    })
    .hold_all()
    .summary("A function's definitions, as rules in the order they are tried.")
    .examples(&[(
        "f[x_] := x; f[0] = 1; DownValues[f]",
        "{HoldPattern[f[0]] :> 1, HoldPattern[f[x_]] :> x}",
    )]),
    record("ValueQ[expr]", |ev, args| {
        Ok((ev.eval(&args[0])? != super::assignment::left_side(ev, &args[0])?).into())
    })
    .hold_all()
    .summary("Whether a name or call has a value.")
    .examples(&[("x = 1; {ValueQ[x], ValueQ[y]}", "{True, False}")]),
    record("Names[pattern = \"*\"]", |ev, args| {
        Ok(Expr::list(
            matching(ev, args.string(0)?).into_iter().map(|symbol| Expr::string(symbol.name())),
        ))
    })
    .summary("Your own defined names that match a pattern, in which `*` stands for any letters.")
    .examples(&[("ab = 1; ac = 2; b = 3; Names[\"Global`a*\"]", "{\"ab\", \"ac\"}")]),
    record("Unique[stem?]", |ev, args| {
        let stem = args.first().map_or(Ok("x"), |_| {
            args.read(0, "a symbol or string", |arg| {
                arg.as_str().or(arg.as_symbol().map(Symbol::name))
            })
        })?;
        Ok(ev.unique(stem).into())
    })
    .listable()
    .summary("A symbol that has not been used.")
    .examples(&[("Unique[a] === Unique[a]", "False")]),
    record("Options[name]", |ev, args| {
        let defaults = args[0]
            .as_symbol()
            .and_then(|name| ev.catalogue().of_symbol(name))
            .map(|record| record.option_defaults())
            .unwrap_or_default();
        let rule =
            |(name, value): (&str, &str)| Ok(Expr::rule(Expr::symbol(name), Expr::parse(value)?));
        Ok(Expr::list(defaults.into_iter().map(rule).collect::<Result<Vec<_>>>()?))
    })
    .summary(
        "A function's options and their defaults. Assign to it to declare those of your own \
         function.",
    )
    .examples(&[("Options[Map]", "{Heads -> False}")]),
    record("SetOptions[name, rules...]", |ev, args| {
        if args.symbol(0)?.is_built_in() {
            return Err(Error::argument("the defaults of a built-in cannot be changed.")
                .with_hint("Give the option in each call."));
        }
        let target = Expr::call(sym::Options, [args[0].clone()]);
        let all = Expr::list([ev.eval(&target)?, Expr::list(&args[1..])]);
        let merged = crate::lists::associations::entries_of(&all)
            .ok_or_else(|| args.expected(1, "a rule"))?;
        let merged = Expr::list(merged.into_iter().map(|(name, value)| Expr::rule(name, value)));
        assign(ev, &target, &merged, false).map(|()| merged)
    })
    .summary("Changes the default options of your own function.")
    .examples(&[("Options[f] = {a -> 1, b -> 2}; SetOptions[f, a -> 0]", "{a -> 0, b -> 2}")]),
    record("OptionValue[sources..]", option_value)
        .summary("In a definition with `OptionsPattern[]`, the value of the option named.")
        .examples(&[(
            "Options[f] = {k -> 2}; f[x_, OptionsPattern[]] := x^OptionValue[k]; {f[a], f[a, k -> \
             3]}",
            "{a^2, a^3}",
        )]),
    Builtin::inert(topic::DEFINITIONS, "MessageName[name, tag]")
        .attributes(Attributes::HOLD_FIRST)
        .summary("`f::usage`: a text kept under a symbol's name."),
];

fn attributes(ev: &Evaluator, symbol: Symbol) -> Attributes {
    let protected = if ev.definitions().is_protected(symbol) {
        Attributes::PROTECTED
    } else {
        Attributes::NONE
    };
    ev.definitions().attributes(symbol) | protected
}

pub(crate) fn read_attributes(names: &Expr) -> Result<Attributes> {
    names.one_or_many().iter().try_fold(Attributes::NONE, |all, name| {
        let attribute = name.as_symbol().and_then(|name| Attributes::from_name(name.name()));
        Ok(all
            | attribute
                .ok_or_else(|| Error::argument(format!("{} is not an attribute.", name.brief())))?)
    })
}

fn change_attributes(
    ev: &mut Evaluator,
    args: &Args,
    change: fn(Attributes, Attributes) -> Attributes,
) -> Result<Expr> {
    let given = read_attributes(&args[1])?;
    for symbol in named(ev, &args[..1])? {
        let changed = change(attributes(ev, symbol), given);
        ev.definitions_mut().edit(symbol, |definition| definition.attributes = Some(changed));
    }
    Ok(Expr::NULL)
}

fn protect(
    ev: &mut Evaluator,
    args: &Args,
    change: fn(Attributes, Attributes) -> Attributes,
) -> Result<Expr> {
    let mut names = Vec::new();
    for symbol in named(ev, args)? {
        let (old, new) =
            (attributes(ev, symbol), change(attributes(ev, symbol), Attributes::PROTECTED));
        ev.definitions_mut().edit(symbol, |definition| definition.attributes = Some(new));
        names.extend((old != new).then(|| Expr::string(symbol.name())));
    }
    Ok(Expr::list(names))
}

/// Whether a name fits a pattern in which `*` stands for any letters. A context is ignored.
pub(super) fn fits(pattern: &str, name: &str) -> bool {
    let mut pieces = pattern.rsplit('`').next().unwrap_or_default().split('*');
    let Some(mut rest) = name.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    pieces.all(|piece| rest.split_once(piece).map(|(_, after)| rest = after).is_some())
        && rest.ends_with(last)
}

pub(super) fn matching(ev: &Evaluator, pattern: &str) -> Vec<Symbol> {
    let is_global =
        !pattern.contains('`') || pattern.starts_with("Global`") || pattern.starts_with('`');
    // Settings such as `$RecursionLimit` are not the user's own names.
    let is_own = |symbol: &Symbol| {
        let record = ev.catalogue().of_symbol(*symbol);
        record.is_none_or(|record| record.is_function() && !ev.catalogue().is_protected(*symbol))
    };
    let mut found: Vec<Symbol> = ev
        .definitions()
        .defined()
        .filter(|symbol| is_global && is_own(symbol) && fits(pattern, symbol.name()))
        .collect();
    found.sort_by_key(|symbol| Expr::from(*symbol));
    found
}

fn named(ev: &Evaluator, args: &[Expr]) -> Result<Vec<Symbol>> {
    let mut symbols = Vec::new();
    for arg in args.iter().flat_map(Expr::one_or_many) {
        match arg {
            Expr::Symbol(symbol) => symbols.push(*symbol),
            Expr::Str(pattern) => symbols.extend(matching(ev, pattern)),
            _ => {
                return Err(Error::argument(format!(
                    "{} is not a symbol or a string.",
                    arg.brief()
                )));
            }
        }
    }
    Ok(symbols)
}

fn clear(ev: &mut Evaluator, args: &Args, all: bool) -> Result<Expr> {
    for symbol in named(ev, args)? {
        if let Err(refusal) = check_unprotected(ev, symbol)
            && symbol != sym::Subscript
        {
            ev.report(refusal);
            continue;
        }
        ev.definitions_mut().edit(symbol, |definition| {
            let attributes = std::mem::take(definition).attributes;
            definition.attributes = attributes.filter(|_| !all);
        });
    }
    Ok(Expr::NULL)
}

fn option_value(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let [defaults, given @ .., name] = &args[..] else { return Ok(args.unevaluated()) };
    if let Some(names) = name.as_list() {
        return Ok(Expr::list(names.iter().map(|name| {
            Expr::call(
                sym::OptionValue,
                [&args[..args.len() - 1], std::slice::from_ref(name)].concat(),
            )
        })));
    }
    let defaults = if defaults.is_atom() {
        ev.apply(&sym::Options.into(), [defaults.clone()])?
    } else {
        defaults.clone()
    };
    let sources = Expr::list(given.iter().chain([&defaults]));
    let mut pending = vec![&sources];
    while let Some(source) = pending.pop() {
        match source.as_rule() {
            Some((key, value)) if key.output_form() == name.output_form() => {
                return Ok(value.clone());
            }
            _ => pending.extend(source.as_list().unwrap_or_default().iter().rev()),
        }
    }
    ev.warn(format!("there is no option {}.", name.brief()));
    Ok(name.clone())
}
