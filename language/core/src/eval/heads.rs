//! Calls whose head is not a symbol: pure functions, associations and operator forms.

use super::Catalogue;
use crate::error::{Error, Result};
use crate::pattern::substitute::{Binding, fill_slots, substitute_scoped};
use crate::value::{Attributes, Expr, sym};

/// The attributes of `Function[x, body, attributes]`.
pub(super) fn function_attributes(head: &Expr) -> Attributes {
    let Some([_, _, given]) = head.args_of(sym::Function) else { return Attributes::NONE };
    let names = given.one_or_many().iter();
    names
        .filter_map(|name| Attributes::from_name(name.as_symbol()?.name()))
        .fold(Attributes::NONE, Attributes::with)
}

fn nested<'f>(functions: impl Iterator<Item = &'f Expr>, args: &[Expr]) -> Expr {
    let mut inner =
        functions.fold(args.to_vec(), |inner, function| vec![Expr::call(function, inner)]);
    if inner.len() == 1 { inner.remove(0) } else { Expr::call(sym::Sequence, inner) }
}

/// What `head[args]` becomes, or None if it stays.
pub(super) fn apply_compound(
    catalogue: &Catalogue,
    head: &Expr,
    args: &[Expr],
) -> Result<Option<Expr>> {
    let looked_up = |table: &Expr, key: &Expr| {
        Some(
            table
                .as_association()?
                .get(key)
                .cloned()
                .unwrap_or_else(|| Expr::missing("KeyAbsent", Some(key))),
        )
    };
    Ok(match (head.as_call(), args) {
        (None, [key]) => looked_up(head, key),
        (None, [key, rest @ ..]) => looked_up(head, key).map(|inner| Expr::call(inner, rest)),
        (Some((sym::Key, [key])), [table]) => looked_up(table, key),
        (Some((sym::Function, [body] | [Expr::Symbol(sym::Null), body, ..])), _) => {
            Some(fill_slots(body, head, args)?)
        }
        (Some((sym::Function, [names, body, ..])), _) => {
            let names = names.one_or_many();
            if names.len() > args.len() {
                return Err(Error::argument(format!(
                    "{} needs {} arguments, not {}.",
                    head.brief(),
                    names.len(),
                    args.len()
                )));
            }
            let bindings = names
                .iter()
                .zip(args)
                .map(|(name, value)| Some(Binding::one(name.as_symbol()?, value.clone())));
            let bindings: Vec<Binding> = bindings.collect::<Option<_>>().ok_or_else(|| {
                Error::argument(format!("the parameters of {} must be symbols.", head.brief()))
            })?;
            Some(substitute_scoped(body, &bindings))
        }
        (Some((sym::Composition, functions)), _) => Some(nested(functions.iter().rev(), args)),
        (Some((sym::RightComposition, functions)), _) => Some(nested(functions.iter(), args)),
        (Some((symbol, given)), [operand]) => catalogue.entry(symbol).and_then(|entry| {
            let place = entry.builtin.operand.filter(|_| given.len() + 1 == entry.shape().least)?;
            Some(Expr::call(
                symbol,
                [&given[..place], std::slice::from_ref(operand), &given[place..]].concat(),
            ))
        }),
        _ => None,
    })
}
