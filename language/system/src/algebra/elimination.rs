//! Row reduction and determinants of values: each matrix goes to the simplest ring that holds it,
//! the fractions, the machine reals or rational functions.

use itertools::Itertools;
use kasteleyn_algebra::matrix::{Elimination, Matrix};
use kasteleyn_algebra::polynomial::{RationalFunction, RationalFunctions};
use kasteleyn_algebra::rings::{Fp, Rationals, Reals};
use kasteleyn_core::{Context, Error, Expr, Result};

use super::ring::Ring;

/// A real pivot this much smaller than the largest entry counts as zero.
const TOLERANCE: f64 = 1e-13;

pub(super) struct Echelon {
    pub(super) rows: Vec<Vec<Expr>>,
    pub(super) pivots: Vec<usize>,
}

/// The matrix, if every entry converts.
fn all<T>(
    rows: &[&[Expr]],
    width: usize,
    convert: impl Fn(&Expr) -> Option<T>,
) -> Option<Matrix<T>> {
    let rows = rows.iter().map(|row| row.iter().map(&convert).collect());
    Matrix::new(rows.collect::<Option<_>>()?, width).ok()
}

fn as_reals(rows: &[&[Expr]], width: usize) -> Option<Matrix<f64>> {
    let is_inexact = rows.iter().any(|row| row.iter().any(|entry| matches!(entry, Expr::Real(_))));
    all(rows, width, Expr::approximate).filter(|_| is_inexact)
}

fn as_functions<'a>(
    rows: &[&[Expr]],
    width: usize,
    context: &'a Context,
) -> Result<(Ring<'a>, Matrix<RationalFunction>)> {
    let mut ring = Ring::of(&rows.concat(), context)?;
    let rows = rows.iter().map(|row| row.iter().map(|entry| ring.function(entry)).collect());
    let matrix = Matrix::new(rows.collect::<Result<_>>()?, width)?;
    Ok((ring, matrix))
}

fn echelon<T>(
    pivots: Vec<usize>,
    matrix: Matrix<T>,
    context: &Context,
    value: impl Fn(T) -> Result<Expr>,
) -> Result<Echelon> {
    let values = |row: Vec<T>| {
        context.check()?;
        row.into_iter().map(&value).collect()
    };
    Ok(Echelon { rows: matrix.into_rows().into_iter().map(values).collect::<Result<_>>()?, pivots })
}

/// The reduced row echelon form, with pivots in the first `columns` columns only.
pub(super) fn row_reduce(rows: &[&[Expr]], columns: usize, context: &Context) -> Result<Echelon> {
    let width = rows.first().map_or(columns, |row| row.len());
    if let Some(mut exact) = all(rows, width, Expr::to_rational) {
        let pivots = exact.row_reduce(columns, &Rationals, context)?;
        return echelon(pivots, exact, context, |fraction| Ok(fraction.into()));
    }
    if let Some(mut reals) = as_reals(rows, width) {
        let pivots = reals.row_reduce(columns, &Reals::with_tolerance(TOLERANCE), context)?;
        return echelon(pivots, reals, context, |real| Ok(real.into()));
    }
    let (ring, mut functions) = as_functions(rows, width, context)?;
    let vanishes = |function: &RationalFunction| ring.vanishes(function);
    let field = RationalFunctions::with_relations(context, &vanishes);
    let pivots = functions.row_reduce(columns, &field, context)?;
    let value = |f| if vanishes(&f)? { Ok(Expr::Int(0)) } else { ring.fraction(&f) };
    echelon(pivots, functions, context, value)
}

/// For rational functions, the rank at a seeded random point modulo 2^61 - 1.
pub(super) fn rank(rows: &[&[Expr]], context: &Context) -> Result<usize> {
    let width = rows.first().map_or(0, |row| row.len());
    let ring = Ring::of(&rows.concat(), context)?;
    if !ring.has_relations() && !ring.is_inexact() {
        let residues =
            all(rows, width, |entry| context.check().ok().and_then(|()| ring.residue(entry)));
        context.check()?;
        if let Some(residues) = residues {
            let rank = residues.rank(&Fp::FIELD, context)?;
            // A full rank is certain, and the rank of numbers is found exactly otherwise.
            if !ring.kernels.is_empty() || rank == width.min(rows.len()) {
                return Ok(rank);
            }
        }
    }
    match all(rows, width, Expr::to_rational) {
        Some(exact) => Ok(exact.rank(&Rationals, context)?),
        None => Ok(row_reduce(rows, width, context)?.pivots.len()),
    }
}

/// The determinants of all the rows with each choice of as many columns, in lexicographic order.
pub(super) fn maximal_minors(
    rows: &[&[Expr]],
    width: usize,
    context: &Context,
) -> Result<Vec<Expr>> {
    if let Some(exact) = all(rows, width, Expr::to_rational) {
        return determinants(&exact, &Rationals, context, |fraction| Ok(fraction.into()));
    }
    if let Some(reals) = as_reals(rows, width) {
        return determinants(&reals, &Reals::with_tolerance(0.0), context, |real| Ok(real.into()));
    }
    let (ring, functions) = as_functions(rows, width, context)?;
    let vanishes = |function: &RationalFunction| ring.vanishes(function);
    let field = RationalFunctions::with_relations(context, &vanishes);
    // In few variables the minors stay small, and elimination beats the 2^n of an expansion.
    if rows.len() > 7 && ring.kernels.len() <= 3 {
        return determinants(&functions, &field, context, |minor| ring.expanded(&minor));
    }
    let minors = functions.maximal_minors(&field, context)?;
    let minor = |choice| minors.get(&choice).map_or(Ok(Expr::Int(0)), |minor| ring.expanded(minor));
    (0..width).combinations(rows.len()).map(minor).collect()
}

/// The maximal minors, each by an elimination of its own.
fn determinants<R: Elimination<Error: Into<Error>>>(
    matrix: &Matrix<R::Element>,
    ring: &R,
    context: &Context,
    value: impl Fn(R::Element) -> Result<Expr>,
) -> Result<Vec<Expr>> {
    let minor = |columns: Vec<usize>| {
        value(matrix.with_columns(&columns).determinant(ring, context).map_err(Into::into)?)
    };
    (0..matrix.width()).combinations(matrix.height()).map(minor).collect()
}
