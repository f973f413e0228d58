//! Numbers, polynomials, rational functions and matrices of them.
//!
//! [`ring`] turns values into the exact rational functions of `kasteleyn_algebra` and back;
//! every other file is a group of built-ins.

pub(crate) mod arithmetic;
pub(crate) mod derivatives;
mod elimination;
pub(crate) mod fractions;
pub(crate) mod integers;
pub(crate) mod linear;
pub(crate) mod matrices;
pub(crate) mod numbers;
pub(crate) mod polynomials;
pub(crate) mod ring;
pub(crate) mod simplify;
pub(crate) mod solve;
#[cfg(test)]
mod tests;

use kasteleyn_core::{Expr, Result, deep, sym};

/// Applies `change` to each formula in lists, rules, comparisons and their logical combinations.
fn threaded(value: &Expr, change: &mut dyn FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    match value.as_call() {
        Some((
            sym::List
            | sym::Rule
            | sym::Equal
            | sym::Unequal
            | sym::Less
            | sym::LessEqual
            | sym::Greater
            | sym::GreaterEqual
            | sym::And
            | sym::Or
            | sym::Not,
            _,
        )) => deep(|| mapped(value, &mut |part| threaded(part, change))),
        _ => change(value),
    }
}

/// The value with each part changed. A matrix keeps its labels.
fn mapped(value: &Expr, change: &mut dyn FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    let changed = value.with_args(value.args().iter().map(change).collect::<Result<_>>()?);
    Ok(match value.labels() {
        Some(labels) => changed.with_labels(labels.clone()),
        None => changed,
    })
}

/// Whether `part` occurs anywhere in `value`.
fn contains(value: &Expr, part: &Expr) -> bool {
    value == part
        || value.size() > part.size() && deep(|| value.args().iter().any(|arg| contains(arg, part)))
}
