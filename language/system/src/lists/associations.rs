//! Associations: `<|key -> value|>`.

use super::sorting::ordering;
use super::{chosen, keys_by};
use crate::prelude::*;
use kasteleyn_core::value::Entries;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::ASSOCIATIONS, signature, function)
}

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Association[rules...]", |_, args| {
        Ok(entries_of(&Expr::list(&args[..])).map_or_else(|| args.unevaluated(), Expr::from))
    })
    .summary(
        "`<|a -> 1|>`: a table in order of entry. `h[key]` reads it and `h[key] = value` changes \
         it.",
    )
    .examples(&[("h = <|a -> 1|>; h[b] = 2; {h[b], h}", "{2, <|a -> 1, b -> 2|>}")]),
    record("Keys[association]", |_, args| {
        args.read(0, "an association or rules", |table| side(table, true))
    })
    .summary("The keys of an association, or the left sides of rules.")
    .examples(&[("Keys[<|a -> 1, b -> 2|>]", "{a, b}")]),
    record("Values[association]", |_, args| {
        args.read(0, "an association or rules", |table| side(table, false))
    })
    .summary("The values of an association, or the right sides of rules.")
    .examples(&[("Values[{a -> 1, b -> 2}]", "{1, 2}")]),
    record("Lookup[association, keys, default?]", |ev, args| {
        let keys = ev.eval(&args[1])?;
        lookup(args, &args[0], &keys)
    })
    .attributes(Attributes::HOLD_REST)
    .operator(0)
    .summary("The value at a key, or at each of a list of keys.")
    .examples(&[("Lookup[<|a -> 1|>, {a, b}, 0]", "{1, 0}")]),
    record("Normal[expr, heads?]", |_, args| Ok(normal(&args[0])))
        .summary("An association as a list of rules. Lists are already in normal form.")
        .examples(&[("Normal[<|a -> 1|>]", "{a -> 1}")]),
    record("KeyExistsQ[association, key]", |_, args| {
        Ok(table(args)?
            .as_association()
            .is_some_and(|table| table.contains_key(unwrapped(&args[1])))
            .into())
    })
    .operator(0)
    .summary("Whether the key is there.")
    .examples(&[("KeyExistsQ[<|a -> 1|>, a]", "True")]),
    record("KeyMemberQ[association, pattern]", |_, args| {
        Ok(Expr::call(Expr::symbol("MemberQ"), [Expr::list(keys(args)?), args[1].clone()]))
    })
    .operator(0)
    .summary("Whether some key matches.")
    .examples(&[("KeyMemberQ[<|1 -> a|>, _Integer]", "True")]),
    record("KeyTake[association, keys]", |_, args| {
        let table = table(args)?;
        Ok(chosen(
            &table,
            args[1]
                .one_or_many()
                .iter()
                .filter_map(|key| table.as_association()?.get_index_of(unwrapped(key))),
        ))
    })
    .operator(0)
    .summary("Only the entries with these keys.")
    .examples(&[("KeyTake[<|a -> 1, b -> 2|>, {b, c}]", "<|b -> 2|>")]),
    record("KeyDrop[association, keys]", |_, args| {
        let dropped: rustc_hash::FxHashSet<&Expr> =
            args[1].one_or_many().iter().map(unwrapped).collect();
        Ok(chosen(
            &table(args)?,
            keys(args)?
                .iter()
                .enumerate()
                .filter(|(_, key)| !dropped.contains(key))
                .map(|(place, _)| place),
        ))
    })
    .operator(0)
    .summary("All but the entries with these keys.")
    .examples(&[("KeyDrop[<|a -> 1, b -> 2|>, a]", "<|b -> 2|>")]),
    record("KeySelect[association, test]", |ev, args| {
        let verdicts = keys_by(ev, args, &keys(args)?, &args[1])?;
        Ok(chosen(
            &table(args)?,
            (0..verdicts.len()).filter(|place| verdicts[*place].is(sym::True)),
        ))
    })
    .operator(0)
    .summary("The entries whose keys pass the test.")
    .examples(&[("KeySelect[<|1 -> a, 2 -> b|>, EvenQ]", "<|2 -> b|>")]),
    record("KeySort[association, before?]", |ev, args| {
        Ok(chosen(&table(args)?, ordering(ev, &keys(args)?, args.get(1))?))
    })
    .summary("The entries in the order of their keys.")
    .examples(&[("KeySort[<|b -> 1, a -> 2|>]", "<|a -> 2, b -> 1|>")]),
    record("KeySortBy[association, f]", |ev, args| {
        let ranks = keys_by(ev, args, &keys(args)?, &args[1])?;
        Ok(chosen(&table(args)?, ordering(ev, &ranks, None)?))
    })
    .operator(0)
    .summary("The entries in the order of f of their keys.")
    .examples(&[("KeySortBy[<|1 -> a, 2 -> b|>, Minus]", "<|2 -> b, 1 -> a|>")]),
    record("KeyMap[f, association]", |_, args| {
        Ok(unevaluated(
            args.association(1)?
                .iter()
                .map(|(key, value)| (Expr::call(&args[0], [key.clone()]), value.clone())),
        ))
    })
    .operator(1)
    .summary("Applies f to each key.")
    .examples(&[("KeyMap[Z, <|1 -> a|>]", "<|Z[1] -> a|>")]),
    record("KeyValueMap[f, association]", |_, args| {
        Ok(Expr::list(
            args.association(1)?
                .iter()
                .map(|(key, value)| Expr::call(&args[0], [key.clone(), value.clone()])),
        ))
    })
    .operator(1)
    .summary("The list of `f[key, value]`.")
    .examples(&[("KeyValueMap[Power, <|a -> 2|>]", "{a^2}")]),
    record("AssociationMap[f, keys]", |_, args| match args[1].as_association() {
        Some(table) => Ok(Expr::call(
            sym::Association,
            table.rules().into_iter().map(|rule| Expr::call(&args[0], [rule])).collect::<Vec<_>>(),
        )),
        None => Ok(unevaluated(
            args.list(1)?.iter().map(|key| (key.clone(), Expr::call(&args[0], [key.clone()]))),
        )),
    })
    .operator(1)
    .summary("The association from each key to f of it.")
    .examples(&[("AssociationMap[Z, {1, 2}]", "<|1 -> Z[1], 2 -> Z[2]|>")]),
    record("AssociationThread[keys, values?]", |_, args| {
        let sides = args.get(1).map(|values| (&args[0], values)).or(args[0].as_rule());
        let entries = sides.and_then(|(keys, values)| match (keys.as_list()?, values.as_list()) {
            (keys, Some(values)) => (keys.len() == values.len())
                .then(|| keys.iter().cloned().zip(values.iter().cloned()).collect::<Entries>()),
            (keys, None) => Some(keys.iter().map(|key| (key.clone(), values.clone())).collect()),
        });
        entries
            .map(Expr::from)
            .ok_or_else(|| Error::argument("the keys and values must be lists of one length."))
    })
    .summary("The association from a list of keys to a list of values.")
    .examples(&[("AssociationThread[{a, b}, {1, 2}]", "<|a -> 1, b -> 2|>")]),
    record("Merge[associations, f]", |_, args| {
        let mut merged = indexmap::IndexMap::<Expr, Vec<Expr>>::new();
        let mut pending: Vec<&Expr> = args.list(0)?.iter().rev().collect();
        while let Some(next) = pending.pop() {
            match next.as_list() {
                Some(inner) => pending.extend(inner.iter().rev()),
                None => entries_of(next)
                    .ok_or_else(|| args.expected(0, "a list of associations or rules"))?
                    .into_iter()
                    .for_each(|(key, value)| merged.entry(key).or_default().push(value)),
            }
        }
        Ok(unevaluated(
            merged.into_iter().map(|(key, values)| (key, Expr::call(&args[1], [values.into()]))),
        ))
    })
    .operator(0)
    .summary("One association, with f of the list of values at each key.")
    .examples(&[("Merge[{<|a -> 1|>, <|a -> 2, b -> 3|>}, Total]", "<|a -> 3, b -> 3|>")]),
    record("DeleteMissing[list]", |_, args| {
        let list = super::items(args, 0)?;
        Ok(chosen(&args[0], (0..list.len()).filter(|place| !list[*place].has_head(sym::Missing))))
    })
    .summary("The items that are not `Missing[...]`.")
    .examples(&[("DeleteMissing[{1, Missing[]}]", "{1}")]),
];

/// The entries of a rule, an association, or lists of these.
pub(crate) fn entries_of(rules: &Expr) -> Option<Entries> {
    let (mut entries, mut pending) = (Entries::default(), vec![rules]);
    while let Some(next) = pending.pop() {
        match (next.as_rule(), next.as_association()) {
            (Some((key, value)), _) => drop(entries.insert(key.clone(), value.clone())),
            (_, Some(table)) => {
                entries.extend(table.iter().map(|(key, value)| (key.clone(), value.clone())))
            }
            _ => pending.extend(next.as_list()?.iter().rev()),
        }
    }
    Some(entries)
}

/// An association whose keys and values are still to be evaluated.
fn unevaluated(entries: impl Iterator<Item = (Expr, Expr)>) -> Expr {
    Expr::call(
        sym::Association,
        entries.map(|(key, value)| Expr::rule(key, value)).collect::<Vec<_>>(),
    )
}

fn table(args: &Args) -> Result<Expr> {
    args.read(0, "an association or a list of rules", |arg| {
        if let Expr::Assoc(_) = arg { Some(arg.clone()) } else { entries_of(arg).map(Expr::from) }
    })
}

fn keys(args: &Args) -> Result<Vec<Expr>> {
    Ok(side(&table(args)?, true).map(Expr::into_args).unwrap_or_default())
}

fn unwrapped(key: &Expr) -> &Expr {
    if let Some([inner]) = key.args_of(sym::Key) { inner } else { key }
}

fn side(table: &Expr, keys: bool) -> Option<Expr> {
    let pick = |(key, value): (&Expr, &Expr)| if keys { key } else { value }.clone();
    match table.as_association() {
        Some(table) => Some(Expr::list(table.iter().map(pick))),
        None => table.as_rule().map(pick).or_else(|| {
            deep(|| {
                table.as_list()?.iter().map(|inner| side(inner, keys)).collect::<Option<Vec<_>>>()
            })
            .map(Expr::from)
        }),
    }
}

fn lookup(args: &Args, table: &Expr, keys: &Expr) -> Result<Expr> {
    let listed = table.one_or_many();
    if table.as_association().is_none() && !listed.iter().all(|rule| rule.as_rule().is_some()) {
        let tables =
            table.as_list().ok_or_else(|| args.expected(0, "an association or a list of rules"))?;
        return Ok(tables
            .iter()
            .map(|table| deep(|| lookup(args, table, keys)))
            .collect::<Result<Vec<_>>>()?
            .into());
    }
    let value = |key: &Expr| {
        let key = unwrapped(key);
        let found = table.as_association().map_or_else(
            || {
                listed
                    .iter()
                    .filter_map(Expr::as_rule)
                    .find(|rule| rule.0 == key)
                    .map(|rule| rule.1)
            },
            |table| table.get(key),
        );
        found.or(args.get(2)).cloned().unwrap_or_else(|| Expr::missing("KeyAbsent", Some(key)))
    };
    Ok(keys.as_list().map_or_else(|| value(keys), |keys| Expr::list(keys.iter().map(value))))
}

fn normal(expr: &Expr) -> Expr {
    match expr {
        Expr::Assoc(table) => table.rules().into(),
        Expr::Normal(call) if expr.may_hold(sym::Association.mask()) => {
            deep(|| expr.rebuilt(call.head().clone(), call.args().iter().map(normal).collect()))
        }
        _ => expr.clone(),
    }
}
