//! All maximal minors at once, without division.

use std::collections::BTreeMap;

use kasteleyn_base::Context;

use super::Matrix;
use crate::rings::Ring;

impl<T: Clone> Matrix<T> {
    /// The determinants of all the rows with each set of as many columns, where they are not zero.
    ///
    /// This is Laplace's expansion, a row at a time, keeping the minors of the rows so far. Its time
    /// is exponential, but for entries in many variables it beats elimination, whose quotients swell.
    pub fn maximal_minors<R: Ring<Element = T>>(
        &self,
        ring: &R,
        context: &Context,
    ) -> Result<BTreeMap<Vec<usize>, T>, R::Error> {
        let mut minors = BTreeMap::from([(Vec::new(), ring.one())]);
        let task = context.task("Expanding minors", Some(self.height() as u64));
        for (index, row) in self.rows.iter().enumerate() {
            // A square determinant must have taken each column by its last non-zero entry.
            let is_spent = |&column: &usize| {
                self.width == self.height()
                    && self.rows[index + 1..].iter().all(|later| ring.is_zero(&later[column]))
            };
            let spent: Vec<usize> = (0..self.width).filter(is_spent).collect();
            let mut terms: BTreeMap<Vec<usize>, Vec<T>> = BTreeMap::new();
            for (taken, minor) in &minors {
                for (column, entry) in row.iter().enumerate().filter(|(_, x)| !ring.is_zero(x)) {
                    let Err(place) = taken.binary_search(&column) else { continue };
                    let mut choice = taken.clone();
                    choice.insert(place, column);
                    if spent.iter().all(|column| choice.binary_search(column).is_ok()) {
                        let term = ring.mul(minor, entry)?;
                        let is_even = (index - place).is_multiple_of(2);
                        let signed = if is_even { term } else { ring.neg(&term) };
                        terms.entry(choice).or_default().push(signed);
                    }
                }
                context.check_memory(terms.len() * (index + 1) * 1024, "the minors")?;
            }
            let mut held = 0;
            minors.clear();
            for (choice, terms) in terms {
                let minor = ring.add_all(terms)?;
                held += ring.bytes(&minor);
                context.check_memory(held, "the minors")?;
                minors.extend((!ring.is_zero(&minor)).then_some((choice, minor)));
            }
            task.advance(1)?;
        }
        Ok(minors)
    }
}
