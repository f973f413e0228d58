//! Shortcuts for small matrices over [`Fp`], which need no context and cannot be interrupted. Their
//! rows must have one length.

use super::{Elimination, Goal, Pivots};
use crate::rings::Fp;

fn eliminate(rows: &mut [Vec<Fp>], columns: usize, goal: Goal) -> Pivots<Fp> {
    Fp::FIELD.eliminate(rows, columns, goal, &|_| Ok(())).expect("only polling can fail")
}

/// Brings the first `columns` columns to reduced row echelon form, and returns the pivot columns.
pub fn row_reduce(rows: &mut [Vec<Fp>], columns: usize) -> Vec<usize> {
    eliminate(rows, columns, Goal::Reduced).columns
}

/// The rank.
pub fn rank(mut rows: Vec<Vec<Fp>>) -> usize {
    let columns = rows.first().map_or(0, Vec::len);
    eliminate(&mut rows, columns, Goal::Rank).columns.len()
}

/// The determinant of a square matrix.
pub fn determinant(mut rows: Vec<Vec<Fp>>) -> Fp {
    let size = rows.len();
    eliminate(&mut rows, size, Goal::Determinant).determinant
}

/// The inverse of a square matrix, unless it is singular.
pub fn invert(rows: Vec<Vec<Fp>>) -> Option<Vec<Vec<Fp>>> {
    let matrix = super::Matrix { width: rows.len(), rows };
    Some(matrix.inverse(&Fp::FIELD, &kasteleyn_base::Context::new()).ok()??.rows)
}
