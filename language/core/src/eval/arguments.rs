//! What a head's attributes do to its arguments.

use std::borrow::Cow;

use super::Evaluator;
use crate::error::{Error, Result};
use crate::value::{Attributes, Expr, Normal, mask, sym};

impl Evaluator<'_> {
    /// The arguments evaluated unless held, spliced, flattened and sorted. Borrowed if unchanged.
    pub fn arguments<'e>(
        &mut self,
        head: &Expr,
        attributes: Attributes,
        call: &'e Normal,
    ) -> Result<Cow<'e, [Expr]>> {
        let mut args = Cow::Borrowed(call.args());
        if attributes.has(Attributes::HOLD_ALL_COMPLETE) {
            return Ok(args);
        }
        let mut special = false;
        let mut size = 0;
        for (index, arg) in call.args().iter().enumerate() {
            if !attributes.holds(index) || arg.has_head(sym::Evaluate) {
                let value = self.eval(arg)?;
                if !value.is_identical(arg) {
                    size += value.size();
                    args.to_mut()[index] = value;
                    if size > self.limits().size as u64 {
                        self.check_size(size)?;
                    }
                }
            }
            special |= args[index].may_hold(mask::SPLICE);
        }
        if special {
            splice(head, attributes, &mut args);
        }
        // Sums and products flatten and sort themselves.
        if attributes.any(Attributes::FLAT | Attributes::ORDERLESS)
            && !head.is(sym::Plus)
            && !head.is(sym::Times)
        {
            let is_nested = |arg: &Expr| matches!(arg, Expr::Normal(inner) if inner.head() == head);
            while attributes.has(Attributes::FLAT) && args.iter().any(is_nested) {
                args = args
                    .iter()
                    .flat_map(
                        |arg| if is_nested(arg) { arg.args() } else { std::slice::from_ref(arg) },
                    )
                    .cloned()
                    .collect();
            }
            if attributes.has(Attributes::ORDERLESS) && !args.is_sorted() {
                args.to_mut().sort();
            }
        }
        Ok(args)
    }
}

fn splice(head: &Expr, attributes: Attributes, args: &mut Cow<[Expr]>) {
    let is_list = head.is(sym::List);
    let inside = |arg: &'_ Expr| -> Option<Vec<Expr>> {
        match arg.as_call() {
            Some((sym::Sequence, parts)) if !attributes.has(Attributes::SEQUENCE_HOLD) => {
                Some(parts.to_vec())
            }
            Some((sym::Splice, [list])) if is_list => list.as_list().map(<[Expr]>::to_vec),
            _ => (is_list && arg.is(sym::Nothing)).then(Vec::new),
        }
    };
    while args.iter().any(|arg| inside(arg).is_some()) {
        let mut spliced = Vec::with_capacity(args.len());
        for arg in args.iter() {
            match inside(arg) {
                Some(parts) => spliced.extend(parts),
                None => spliced.push(arg.clone()),
            }
        }
        *args = Cow::Owned(spliced);
    }
}

/// The arguments as definitions see them: without `Unevaluated`.
pub(super) fn unwrapped(args: &[Expr], attributes: Attributes) -> Cow<'_, [Expr]> {
    fn inner(arg: &Expr) -> Option<&Expr> {
        if let Some([inner]) = arg.args_of(sym::Unevaluated) { Some(inner) } else { None }
    }
    if attributes.has(Attributes::HOLD_ALL_COMPLETE) || !args.iter().any(|arg| inner(arg).is_some())
    {
        return Cow::Borrowed(args);
    }
    args.iter().map(|arg| inner(arg).unwrap_or(arg).clone()).collect()
}

/// A listable call spread over the lists or associations among its arguments, if there are any.
pub(super) fn threaded(head: &Expr, args: &[Expr]) -> Result<Option<Expr>> {
    if let Some(length) = args.iter().find_map(Expr::as_list).map(<[Expr]>::len) {
        if let Some(other) = args.iter().filter_map(Expr::as_list).find(|list| list.len() != length)
        {
            return Err(Error::argument(format!(
                "lists of lengths {length} and {} cannot be combined.",
                other.len()
            )));
        }
        let at = |index: usize| {
            args.iter().map(move |arg| arg.as_list().map_or(arg, |list| &list[index]).clone())
        };
        return Ok(Some(Expr::list(
            (0..length).map(|index| Expr::call(head, at(index).collect::<Vec<_>>())),
        )));
    }
    let Some(first) = args.iter().find_map(Expr::as_association) else { return Ok(None) };
    let entry = |key: &Expr| {
        let at = args.iter().map(|arg| match arg.as_association() {
            Some(table) => table.get(key).filter(|_| table.len() == first.len()).cloned(),
            None => Some(arg.clone()),
        });
        Some(Expr::rule(key, Expr::call(head, at.collect::<Option<Vec<_>>>()?)))
    };
    let rules: Option<Vec<Expr>> = first.keys().map(entry).collect();
    let rules = rules
        .ok_or_else(|| Error::argument("associations with different keys cannot be combined."))?;
    Ok(Some(Expr::call(sym::Association, rules)))
}
