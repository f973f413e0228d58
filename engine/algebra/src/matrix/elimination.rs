//! Gaussian elimination.
//!
//! Each column in turn gets a pivot from among the rows that have none, and is cleared from the
//! other rows. Where pivots are units, the pivot's row is first divided by it. Otherwise each other
//! row is multiplied by the pivot and divided by the one before. Every entry is then a minor of the
//! matrix, so that division is exact and entries stay small.
//!
//! Reference: E. Bareiss, Math. Comp. 22 (1968) 565.

use crate::rings::Ring;

/// What an elimination is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The pivot columns. The rows are left in no particular state.
    Rank,
    /// The determinant of a square matrix. The rows are left in no particular state.
    Determinant,
    /// The reduced row echelon form; without fractions, that form times its last pivot.
    Reduced,
}

/// What an elimination finds.
#[derive(Clone, Debug)]
pub struct Pivots<T> {
    /// The columns with a pivot, in increasing order.
    pub columns: Vec<usize>,
    /// Meaningful for [`Goal::Determinant`] alone.
    pub determinant: T,
}

/// Called for each column and each row changed, with the memory that the changed entries take.
pub type Poll<'a, E> = &'a dyn Fn(usize) -> Result<(), E>;

/// The choices that a ring makes in elimination.
pub trait Elimination: Ring + Sized {
    /// Whether pivots need not be units. The ring must then [divide](Ring::divide_all) exactly.
    const FRACTION_FREE: bool = false;

    /// The row that holds the best pivot in this column, if any does. Entries that turn out to be
    /// zero are made so.
    #[inline]
    fn pivot(
        &self,
        rows: &mut [Vec<Self::Element>],
        column: usize,
    ) -> Result<Option<usize>, Self::Error> {
        Ok(rows.iter().position(|row| !self.is_zero(&row[column])))
    }

    /// Eliminates in the first `columns` columns of rows of one length. A ring that is better
    /// served by way of another overrides this.
    fn eliminate(
        &self,
        rows: &mut [Vec<Self::Element>],
        columns: usize,
        goal: Goal,
        poll: Poll<Self::Error>,
    ) -> Result<Pivots<Self::Element>, Self::Error> {
        gauss(self, rows, columns, goal, poll)
    }
}

pub(super) fn gauss<R: Elimination>(
    ring: &R,
    rows: &mut [Vec<R::Element>],
    columns: usize,
    goal: Goal,
    poll: Poll<R::Error>,
) -> Result<Pivots<R::Element>, R::Error> {
    // Without fractions this is the last pivot; otherwise the product of all.
    let (mut determinant, mut negated) = (ring.one(), false);
    let (mut pivots, mut support) = (Vec::new(), Vec::new());
    for column in 0..columns {
        poll(0)?;
        let rank = pivots.len();
        let Some(found) = ring.pivot(&mut rows[rank..], column)? else {
            if goal == Goal::Determinant {
                return Ok(Pivots { columns: pivots, determinant: ring.zero() });
            }
            continue;
        };
        rows.swap(rank, rank + found);
        negated ^= found != 0;
        pivots.push(column);
        let (above, rest) = rows.split_at_mut(rank);
        let (top, below) = rest.split_at_mut(1);
        let top = &mut top[0];
        let others =
            above.iter_mut().take(if goal == Goal::Reduced { rank } else { 0 }).chain(below);
        if R::FRACTION_FREE {
            // Rows with a zero in this column are left alone when the pivot equals the last.
            if ring.is_zero(&ring.add(&top[column], &determinant)?) {
                top.iter_mut().for_each(|entry| *entry = ring.neg(entry));
                negated = !negated;
            }
            clear_without_fractions(ring, top, column, &determinant, others, poll)?;
            determinant = top[column].clone();
        } else {
            let pivot = std::mem::replace(&mut top[column], ring.one());
            if goal == Goal::Determinant {
                determinant = ring.mul(&determinant, &pivot)?;
            }
            ring.divide_all(&mut top[column + 1..], &pivot)?;
            support.clear();
            support.extend((column + 1..top.len()).filter(|&j| !ring.is_zero(&top[j])));
            clear(ring, top, column, &support, others, poll)?;
        }
    }
    let determinant = if negated { ring.neg(&determinant) } else { determinant };
    Ok(Pivots { columns: pivots, determinant })
}

/// `top` has 1 in `column`, and its other entries that are not zero in the columns of `support`.
#[inline]
fn clear<'a, R: Ring<Element: 'a>>(
    ring: &R,
    top: &[R::Element],
    column: usize,
    support: &[usize],
    others: impl Iterator<Item = &'a mut Vec<R::Element>>,
    poll: Poll<R::Error>,
) -> Result<(), R::Error> {
    let mut held = 0;
    for row in others.filter(|row| !ring.is_zero(&row[column])) {
        let row = &mut row[..top.len()];
        let factor = std::mem::replace(&mut row[column], ring.zero());
        for &j in support {
            ring.sub_product(&mut row[j], &factor, &top[j])?;
            held += ring.bytes(&row[j]);
        }
        poll(held)?;
    }
    Ok(())
}

fn clear_without_fractions<'a, R: Ring<Element: 'a>>(
    ring: &R,
    top: &[R::Element],
    column: usize,
    last_pivot: &R::Element,
    others: impl Iterator<Item = &'a mut Vec<R::Element>>,
    poll: Poll<R::Error>,
) -> Result<(), R::Error> {
    let (pivot, mut held) = (&top[column], 0);
    let is_repeated = ring.is_zero(&ring.sub(pivot, last_pivot)?);
    for row in others.filter(|row| !is_repeated || !ring.is_zero(&row[column])) {
        let factor = row[column].clone();
        for (entry, over) in row.iter_mut().zip(top) {
            if !ring.is_zero(entry) {
                *entry = ring.mul(entry, pivot)?;
            }
            if !ring.is_zero(over) {
                ring.sub_product(entry, &factor, over)?;
            }
        }
        ring.divide_all(row, last_pivot)?;
        held += row.iter().map(|entry| ring.bytes(entry)).sum::<usize>();
        poll(held)?;
    }
    Ok(())
}
