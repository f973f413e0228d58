//! Dense matrices over any ring: rank, determinant, row reduction, null space, solution and inverse.
//!
//! All of these are one elimination, in which a ring makes its own choices through [`Elimination`].
//! Rank and determinant need no [`Field`].

mod elimination;
mod minors;
mod parity;
pub mod residues;
mod strategies;
#[cfg(test)]
mod tests;

pub use elimination::{Elimination, Goal, Pivots, Poll};
pub use parity::ParitySystem;

use std::ops::{Index, IndexMut};

use kasteleyn_base::{Context, Error};

use crate::rings::{Field, Outcome};

/// Rows of one length. `matrix[i][j]` is an entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<T> {
    rows: Vec<Vec<T>>,
    width: usize,
}

impl<T> Matrix<T> {
    /// The matrix with these rows, or an error unless each has `width` entries.
    pub fn new(rows: Vec<Vec<T>>, width: usize) -> Result<Self, Error> {
        match rows.iter().position(|row| row.len() != width) {
            None => Ok(Self { rows, width }),
            Some(odd) => Err(Error::invalid(format!(
                "row {} of a matrix has {} entries, not {width}",
                odd + 1,
                rows[odd].len()
            ))),
        }
    }

    /// The matrix whose entries are `entry(row, column)`.
    pub fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let rows = (0..height).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect();
        Self { rows, width }
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The rows.
    pub fn rows(&self) -> &[Vec<T>] {
        &self.rows
    }

    /// The rows, owned.
    pub fn into_rows(self) -> Vec<Vec<T>> {
        self.rows
    }

    fn check_square(&self) -> Result<(), Error> {
        let (height, width) = (self.height(), self.width);
        if height != width {
            return Err(Error::invalid(format!(
                "the matrix must be square, not {height} by {width}"
            )));
        }
        Ok(())
    }
}

impl<T: Clone> Matrix<T> {
    /// The matrix of these columns, in this order.
    pub fn with_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(self.height(), columns.len(), |i, j| self[i][columns[j]].clone())
    }

    fn eliminate<R: Elimination<Element = T>>(
        &mut self,
        columns: usize,
        goal: Goal,
        ring: &R,
        context: &Context,
    ) -> Result<Pivots<T>, R::Error> {
        let poll = |bytes| Ok(context.check_memory(bytes, "the matrix")?);
        ring.eliminate(&mut self.rows, columns.min(self.width), goal, &poll)
    }

    /// The number of independent rows.
    pub fn rank<R: Elimination<Element = T>>(
        mut self,
        ring: &R,
        context: &Context,
    ) -> Result<usize, R::Error> {
        Ok(self.eliminate(self.width, Goal::Rank, ring, context)?.columns.len())
    }

    /// The determinant, or an error unless the matrix is square.
    pub fn determinant<R: Elimination<Element = T>>(
        mut self,
        ring: &R,
        context: &Context,
    ) -> Outcome<R> {
        self.check_square()?;
        Ok(self.eliminate(self.width, Goal::Determinant, ring, context)?.determinant)
    }

    /// Brings the first `columns` columns to reduced row echelon form, and gives the pivot columns.
    /// The rows without a pivot come last, and are known only up to scale.
    pub fn row_reduce<F: Field + Elimination<Element = T>>(
        &mut self,
        columns: usize,
        field: &F,
        context: &Context,
    ) -> Result<Vec<usize>, F::Error> {
        Ok(self.eliminate(columns, Goal::Reduced, field, context)?.columns)
    }

    /// A basis of the vectors that the matrix sends to zero: for each column without a pivot, in
    /// order, the one that is 1 there and 0 at the others.
    pub fn null_space<F: Field + Elimination<Element = T>>(
        mut self,
        field: &F,
        context: &Context,
    ) -> Result<Vec<Vec<T>>, F::Error> {
        let pivots = self.row_reduce(self.width, field, context)?;
        let entries = self.width.saturating_mul(self.width - pivots.len());
        context.check_memory(entries.saturating_mul(size_of::<T>()), "the null space")?;
        let vector = |free: usize| {
            let mut vector = vec![field.zero(); self.width];
            vector[free] = field.one();
            for (row, &pivot) in self.rows.iter().zip(&pivots) {
                vector[pivot] = field.neg(&row[free]);
            }
            vector
        };
        Ok((0..self.width).filter(|j| pivots.binary_search(j).is_err()).map(vector).collect())
    }

    /// The `x` with `self x = right` whose free unknowns are zero, if there is one.
    pub fn solve<F: Field + Elimination<Element = T>>(
        mut self,
        right: Self,
        field: &F,
        context: &Context,
    ) -> Result<Option<Self>, F::Error> {
        if right.height() != self.height() {
            let (found, wanted) = (right.height(), self.height());
            return Err(
                Error::invalid(format!("the right side has {found} rows, not {wanted}")).into()
            );
        }
        let (unknowns, width) = (self.width, right.width);
        self.rows.iter_mut().zip(right.rows).for_each(|(row, more)| row.extend(more));
        self.width += width;
        let pivots = self.row_reduce(unknowns, field, context)?;
        for entry in self.rows[pivots.len()..].iter().flat_map(|row| &row[unknowns..]) {
            if !field.vanishes(entry)? {
                return Ok(None);
            }
        }
        let mut solution = Self::from_fn(unknowns, width, |_, _| field.zero());
        for (mut row, pivot) in self.rows.into_iter().zip(pivots) {
            solution.rows[pivot] = row.split_off(unknowns);
        }
        Ok(Some(solution))
    }

    /// The inverse, unless the matrix is singular, or an error unless it is square.
    pub fn inverse<F: Field + Elimination<Element = T>>(
        self,
        field: &F,
        context: &Context,
    ) -> Result<Option<Self>, F::Error> {
        self.check_square()?;
        let identity = Self::from_fn(self.width, self.width, |i, j| field.integer((i == j).into()));
        self.solve(identity, field, context)
    }
}

impl<T> Index<usize> for Matrix<T> {
    type Output = [T];

    fn index(&self, row: usize) -> &[T] {
        &self.rows[row]
    }
}

impl<T> IndexMut<usize> for Matrix<T> {
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.rows[row]
    }
}
