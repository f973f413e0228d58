//! Loops over iterators such as `{i, 1, n}`.

use std::borrow::Cow;

use super::jumps::caught_return;
use crate::definitions::assignment::{check_unprotected, define, left_side};
use crate::prelude::*;
use kasteleyn_core::ErrorKind;
use kasteleyn_core::Jump;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::LISTS, "Table[body, iterators...]", |ev, args| {
        table(ev, &args[0], &args[1..])
    })
    .hold_all()
    .summary("The body's values as the iterators run, the last one fastest.")
    .definition(
        "An iterator is `n`, `{n}`, `{i, n}`, `{i, from, to}`, `{i, from, to, step}` or `{i, \
         list}`.",
    )
    .examples(&[("Table[X[i, j], {i, 2}, {j, i}]", "{{X[1, 1]}, {X[2, 1], X[2, 2]}}")]),
    Builtin::new(topic::CONTROL, "Do[body, iterators...]", repeat)
        .hold_all()
        .summary("Evaluates the body as the iterators of `Table` run, and gives Null.")
        .examples(&[("s = 0; Do[s += i j, {i, 3}, {j, {1, 10}}]; s", "66")]),
    Builtin::new(topic::FUNCTIONS, "Sum[term, iterators..]", |ev, args| {
        combine(ev, args, sym::Plus)
    })
    .hold_all()
    .summary("The sum over finite iterators, written as in `Table`.")
    .examples(&[("Sum[Z[i]^i, {i, 3}]", "Z[1] + Z[2]^2 + Z[3]^3")]),
    Builtin::new(topic::FUNCTIONS, "Product[factor, iterators..]", |ev, args| {
        combine(ev, args, sym::Times)
    })
    .hold_all()
    .summary("The product over finite iterators, written as in `Table`.")
    .examples(&[("Product[i, {i, 1, 7, 2}]", "105")]),
    Builtin::new(topic::LISTS, "Range[from, to?, step?]", |ev, args| {
        let range = Values::range(args).ok_or_else(|| {
            Error::argument("the bounds must be numbers, or differ by one, and the step not 0.")
        })?;
        ev.check_size(range.len())?;
        let item = |index: usize| {
            if index % 1024 == 1023 {
                kasteleyn_core::checkpoint();
            }
            range.get(index)
        };
        let list = || Expr::list((0..range.len()).map(item));
        if range.len() < 1024 { Ok(list()) } else { ev.interruptibly(list) }
    })
    .listable()
    .summary("`Range[n]` counts from 1 to n; `Range[from, to, step]` is general.")
    .examples(&[(
        "{Range[3], Range[2, 8, 3], Range[3, 1, -1]}",
        "{{1, 2, 3}, {2, 5, 8}, {3, 2, 1}}",
    )]),
];

pub(crate) enum Values {
    Steps { from: Expr, step: Expr, count: usize },
    Listed(Expr),
}

impl Values {
    fn range(bounds: &[Expr]) -> Option<Values> {
        let one = Expr::Int(1);
        let (from, to, step) = match bounds {
            [to] => (&one, to, &one),
            [from, to] => (from, to, &one),
            [from, to, step] if !step.is_zero() => (from, to, step),
            _ => return None,
        };
        let steps = match (from, to, step) {
            (Expr::Int(from), Expr::Int(to), Expr::Int(1)) => (*to as i128 - *from as i128) as f64,
            _ => match (to.clone() - from.clone()) / step.clone() {
                Expr::Rational(steps) => Expr::from(steps.floor()).to_f64()?,
                // Rounding must not lose the last value of `{x, 0, 0.3, 0.1}`.
                Expr::Real(steps) => (steps * (1.0 + 1e-14)).floor(),
                steps => steps.approximate()?.floor(),
            },
        };
        let from = if matches!(step, Expr::Real(_)) {
            from.clone() + Expr::Real(0.0)
        } else {
            from.clone()
        };
        Some(Values::Steps { from, step: step.clone(), count: (steps + 1.0) as usize })
    }

    pub fn len(&self) -> usize {
        match self {
            Values::Steps { count, .. } => *count,
            Values::Listed(list) => list.args().len(),
        }
    }

    pub fn get(&self, index: usize) -> Expr {
        match self {
            Values::Steps { from: Expr::Int(from), step: Expr::Int(step), .. } => {
                match (index as i64).checked_mul(*step).and_then(|offset| offset.checked_add(*from))
                {
                    Some(value) => Expr::Int(value),
                    None => (*from as i128 + index as i128 * *step as i128).into(),
                }
            }
            Values::Steps { from, step, .. } => from.clone() + step.clone() * index.into(),
            Values::Listed(list) => list.args()[index].clone(),
        }
    }
}

pub(crate) struct Iteration {
    /// A symbol, or an indexed one such as `a[1]`.
    variable: Option<Expr>,
    pub values: Values,
}

impl Iteration {
    pub fn read(ev: &mut Evaluator, spec: &Expr) -> Result<Iteration> {
        let spec =
            if spec.has_head(sym::List) { Cow::Borrowed(spec) } else { Cow::Owned(ev.eval(spec)?) };
        let (variable, bounds) = match spec.as_list() {
            Some([variable, bounds @ ..]) if !bounds.is_empty() => {
                (Some(left_side(ev, variable)?), bounds)
            }
            Some(bounds) => (None, bounds),
            None => (None, std::slice::from_ref(&*spec)),
        };
        if let Some(variable) = &variable {
            let root = variable.root().ok_or_else(|| {
                Error::argument(format!(
                    "{} cannot be the variable of an iterator.",
                    variable.brief()
                ))
            })?;
            if root != sym::Subscript {
                check_unprotected(ev, root)?;
            }
        }
        let bounds = ev.eval(&Expr::list(bounds))?;
        let values = match bounds.args() {
            [list] if list.has_head(sym::List) && variable.is_some() => {
                Some(Values::Listed(list.clone()))
            }
            [Expr::Assoc(table)] if variable.is_some() => {
                Some(Values::Listed(Expr::list(table.values())))
            }
            bounds => Values::range(bounds),
        };
        let values = values.ok_or_else(|| {
            Error::argument(format!(
                "the iterator {} has no definite bounds: they are {}.",
                spec.brief(),
                bounds.brief()
            ))
        })?;
        Ok(Iteration { variable, values })
    }

    /// Runs `work`, and then gives the variable its old value back.
    pub fn scope<T>(
        &self,
        ev: &mut Evaluator,
        work: impl FnOnce(&mut Evaluator) -> Result<T>,
    ) -> Result<T> {
        match &self.variable {
            None => work(ev),
            Some(Expr::Symbol(symbol)) => ev.block(&[*symbol], |ev| work(ev)),
            Some(indexed) => {
                let root = indexed.root().unwrap_or(sym::Null);
                let others = ev.definitions().get(root).cloned().unwrap_or_default();
                ev.block(&[root], |ev| {
                    ev.definitions_mut().edit(root, |definition| *definition = others);
                    work(ev)
                })
            }
        }
    }

    pub fn advance(&self, ev: &mut Evaluator, index: usize) -> Result<()> {
        match &self.variable {
            None => {}
            Some(Expr::Symbol(symbol)) => ev.set(*symbol, self.values.get(index)),
            Some(indexed) => define(
                ev,
                indexed.root().unwrap_or(sym::Null),
                false,
                indexed.clone(),
                &self.values.get(index),
                false,
            )?,
        }
        Ok(())
    }
}

pub(crate) fn table(ev: &mut Evaluator, body: &Expr, iterators: &[Expr]) -> Result<Expr> {
    let Some((first, rest)) = iterators.split_first() else { return ev.eval(body) };
    let iteration = Iteration::read(ev, first)?;
    let count = iteration.values.len();
    iteration.scope(ev, |ev| {
        let rows = ev.gather("Table", count, &mut |ev, index| {
            iteration.advance(ev, index)?;
            let row = deep(|| table(ev, body, rest))?;
            // With fixed inner bounds, the first row tells the size of the whole.
            if index == 0
                && rest.iter().all(|spec| {
                    spec.args().iter().skip(1).all(|bound| bound.approximate().is_some())
                })
                && !rest.is_empty()
            {
                ev.check_size(row.args().len() as f64 * count as f64)?;
            }
            Ok(row)
        })?;
        Ok(rows.into())
    })
}

/// Calls `visit` once for each combination of the iterators' values.
pub(crate) fn nested(
    ev: &mut Evaluator,
    label: &'static str,
    iterators: &[Expr],
    visit: &mut dyn FnMut(&mut Evaluator) -> Result<()>,
) -> Result<()> {
    let Some((first, rest)) = iterators.split_first() else { return visit(ev) };
    let iteration = Iteration::read(ev, first)?;
    if label != "Do" && iteration.values.len() == usize::MAX {
        return Err(Error::argument(format!(
            "only finite iterators can be run, and {} is not one.",
            first.brief()
        )));
    }
    iteration.scope(ev, |ev| {
        ev.for_each(label, iteration.values.len(), &mut |ev, index| {
            iteration.advance(ev, index)?;
            deep(|| nested(ev, label, rest, visit))
        })
    })
}

fn repeat(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let outcome = nested(ev, "Do", &args[1..], &mut |ev| match ev.eval(&args[0]) {
        Err(error) if error.kind != ErrorKind::Jump(Jump::Continue) => Err(error),
        _ => Ok(()),
    });
    caught_return(outcome.map(|()| Expr::NULL), "Do").or_else(|error| match &error.kind {
        ErrorKind::Jump(Jump::Break) => Ok(Expr::NULL),
        ErrorKind::Jump(Jump::Return(value)) => Ok(value.clone()),
        _ => Err(error),
    })
}

fn combine(ev: &mut Evaluator, args: &Args, operator: Symbol) -> Result<Expr> {
    let mut parts: Vec<Expr> = Vec::new();
    nested(ev, args.name(), &args[1..], &mut |ev| {
        let mut part = ev.eval(&args[0])?;
        // Numbers are merged with neighbours no longer than they are, so that a long sum takes
        // little memory and a long product multiplies numbers of like size.
        while let Some(last) =
            parts.pop_if(|last| last.is_number() && part.is_number() && last.size() <= part.size())
        {
            part = ev.apply(&operator.into(), [last, part])?;
        }
        parts.push(part);
        Ok(())
    })?;
    Ok(Expr::call(operator, parts))
}
