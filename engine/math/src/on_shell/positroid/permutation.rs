//! Bounded affine permutations.

use itertools::Itertools;

use crate::{Error, Result};

/// A decorated permutation: a list s with a ≤ s(a) ≤ a + n for a = 1, ..., n, whose entries differ
/// modulo n. As in the literature, and unlike nodes and edges, its entries count from 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DecoratedPermutation(Vec<usize>);

impl DecoratedPermutation {
    /// The permutation with the entries s(1), ..., s(n), or an error that names the entry at fault.
    pub fn new(entries: Vec<usize>) -> Result<Self> {
        let n = entries.len();
        let mut taken_by = vec![None; n];
        for (&entry, a) in entries.iter().zip(1..) {
            if !(a..=a + n).contains(&entry) {
                let message = format!(
                    "entry {a} of the permutation is {entry}, but must lie between {a} and {}",
                    a + n
                );
                let error = Error::invalid(message);
                return Err(if (1..a).contains(&entry) {
                    error.with_hint(format!(
                        "add n = {n} to an entry that wraps round: write {}",
                        entry + n
                    ))
                } else {
                    error
                });
            }
            if let Some(earlier) = taken_by[entry % n].replace(a) {
                let message = format!(
                    "the list is no permutation: entries {earlier} and {a} are equal modulo {n}"
                );
                return Err(Error::invalid(message).with_hint("send each leg to a different one"));
            }
        }
        Ok(Self(entries))
    }

    /// The permutation s(a) = a + k of the top cell of G(k,n).
    pub fn top(k: usize, n: usize) -> Result<Self> {
        super::check_grassmannian(k, n)?;
        Ok(Self((1..=n).map(|a| a + k).collect()))
    }

    /// The entries s(1), ..., s(n).
    pub fn entries(&self) -> &[usize] {
        &self.0
    }

    /// The number of legs.
    pub fn n(&self) -> usize {
        self.0.len()
    }

    /// The mean of s(a) - a, which is the rank of the cell's matrices.
    pub fn k(&self) -> usize {
        let shifts: usize = self.0.iter().zip(1..).map(|(entry, a)| entry - a).sum();
        shifts.checked_div(self.n()).unwrap_or(0)
    }

    /// The dimension of the cell: k (n - k) less the number of inversions.
    pub fn dimension(&self) -> usize {
        let (k, n) = (self.k(), self.n());
        let inverted = |[first, second]: [&usize; 2]| {
            usize::from(first > second) + usize::from(*second > first + n)
        };
        k * (n - k) - self.0.iter().array_combinations().map(inverted).sum::<usize>()
    }

    /// For each a, the first basis in the order a, a + 1, ..., a - 1, listed in that order.
    /// Columns count from 0.
    pub fn necklace(&self) -> Vec<Vec<usize>> {
        let n = self.n();
        let basis_from = |a: usize| {
            // The images of the n columns before `a`, shifted by n to stay positive.
            let images = (a..a + n).map(|b| self.0[b % n] - 1 + b / n * n);
            images.filter(|&image| image >= a + n).sorted().map(|image| image % n).collect()
        };
        (0..n).map(basis_from).collect()
    }
}
