//! Lattices of integer vectors, and finite sets of their points.
//!
//! Dividing a row would change the lattice, so a column is cleared here by Euclid's algorithm on the
//! rows, and not by the elimination of [`matrix`](crate::matrix).
//!
//! Reference: H. Cohen, *A Course in Computational Algebraic Number Theory*, section 2.4.

pub mod plane;
mod points;
#[cfg(test)]
mod tests;

pub use points::{affine_dimension, distinct_points, intrinsic_coordinates};

use kasteleyn_base::{Context, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::matrix::Matrix;

/// The integer combinations of some integer vectors. Equal lattices compare equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lattice {
    basis: Matrix<BigInt>,
    pivots: Vec<usize>,
}

impl Lattice {
    /// The lattice that the rows generate.
    pub fn spanned_by(generators: Matrix<BigInt>, context: &Context) -> Result<Self> {
        let (width, mut rows, mut pivots) =
            (generators.width(), generators.into_rows(), Vec::new());
        for column in 0..width {
            let rank = pivots.len();
            if !isolate_pivot(&mut rows[rank..], column, context)? {
                continue;
            }
            if rows[rank][column].is_negative() {
                rows[rank].iter_mut().for_each(|entry| *entry = -&*entry);
            }
            for above in 0..rank {
                let times = rows[above][column].div_floor(&rows[rank][column]);
                subtract(&mut rows, above, rank, &times);
            }
            pivots.push(column);
        }
        rows.truncate(pivots.len());
        Ok(Self { basis: Matrix::new(rows, width)?, pivots })
    }

    /// All integer vectors that the matrix sends to zero.
    pub fn kernel_of(matrix: &Matrix<BigInt>, context: &Context) -> Result<Self> {
        let (height, width) = (matrix.height(), matrix.width());
        context.check_memory(width * (height + width) * size_of::<BigInt>(), "the lattice")?;
        // Each row is the image of a vector, and then that vector.
        let entry = |i: usize, j: usize| match j.checked_sub(height) {
            None => matrix[j][i].clone(),
            Some(axis) => u8::from(axis == i).into(),
        };
        let mut rows = Matrix::from_fn(width, height + width, entry).into_rows();
        let mut rank = 0;
        for column in 0..height {
            rank += usize::from(isolate_pivot(&mut rows[rank..], column, context)?);
        }
        let vectors = rows[rank..].iter_mut().map(|row| row.split_off(height)).collect();
        Self::spanned_by(Matrix::new(vectors, width)?, context)
    }

    /// The basis in Hermite normal form: in echelon form, with positive pivots, and with each entry
    /// above a pivot less than it and not negative.
    pub fn basis(&self) -> &[Vec<BigInt>] {
        self.basis.rows()
    }

    /// The coefficients of a vector in the [`basis`](Self::basis), if it is in the lattice.
    pub fn coordinates(&self, vector: &[BigInt]) -> Option<Vec<BigInt>> {
        let mut rest = (vector.len() == self.basis.width()).then(|| vector.to_vec())?;
        let coordinate = |(row, &pivot): (&Vec<BigInt>, &usize)| {
            let times = &rest[pivot] / &row[pivot];
            rest.iter_mut().zip(row).for_each(|(entry, step)| *entry -= &times * step);
            times
        };
        let coordinates = self.basis().iter().zip(&self.pivots).map(coordinate).collect();
        rest.iter().all(Zero::is_zero).then_some(coordinates)
    }
}

/// Changes the basis until only the first row is not zero in this column, and says whether it is so.
fn isolate_pivot(rows: &mut [Vec<BigInt>], column: usize, context: &Context) -> Result<bool> {
    loop {
        let live: Vec<usize> =
            (0..rows.len()).filter(|&row| !rows[row][column].is_zero()).collect();
        let Some(&pivot) = live.iter().min_by_key(|&&row| rows[row][column].magnitude()) else {
            return Ok(false);
        };
        if live.len() == 1 {
            rows.swap(0, pivot);
            return Ok(true);
        }
        for &row in live.iter().filter(|&&row| row != pivot) {
            context.check()?;
            subtract(rows, row, pivot, &(&rows[row][column] / &rows[pivot][column]));
        }
    }
}

fn subtract(rows: &mut [Vec<BigInt>], row: usize, other: usize, times: &BigInt) {
    let [row, other] = rows.get_disjoint_mut([row, other]).expect("the rows differ");
    for (entry, step) in row.iter_mut().zip(&*other).filter(|(_, step)| !step.is_zero()) {
        *entry -= times * step;
    }
}
