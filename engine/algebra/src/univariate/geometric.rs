//! A sequence modulo a prime as a sum of geometric sequences, `v[j] = Σ c r^(j + 1)`.
//!
//! The ratios `r` are the roots of the shortest linear recurrence, which Berlekamp and Massey's
//! algorithm finds from twice as many values as there are ratios.

use kasteleyn_base::Result;

use super::Univariate;
use crate::rings::{Modulus, PrimeField, Residue};

/// The distinct non-zero ratios of a sum of geometric sequences.
pub(crate) struct Ratios<M> {
    /// The monic polynomial whose roots they are.
    recurrence: Vec<Residue<M>>,
    roots: Vec<Residue<M>>,
}

impl<M: Modulus> Univariate<'_, PrimeField<M>> {
    /// The shortest recurrence of the values as a monic polynomial, if two spare values bear it out.
    pub(crate) fn recurrence(&self, values: &[Residue<M>]) -> Result<Option<Vec<Residue<M>>>> {
        let field = self.field;
        let (mut current, mut length) = (vec![Residue::ONE], 0);
        // The recurrence before the last lengthening, scaled so that it then missed by 1.
        let (mut earlier, mut age) = (current.clone(), 0);
        for seen in 1..=values.len() {
            age += 1;
            let miss = field.sum_of_products(&current, values[..seen].iter().rev());
            if miss.is_zero() {
                continue;
            }
            self.context.check()?;
            let before = current.clone();
            current.resize(current.len().max(age + earlier.len()), Residue::ZERO);
            self.sub_multiple(&mut current[age..], &miss, &earlier)?;
            if 2 * length < seen {
                let scale = field.reciprocal(miss).unwrap_or(Residue::ZERO);
                earlier = before.into_iter().map(|c| field.product(c, scale)).collect();
                (length, age) = (seen - length, 0);
            }
        }
        current.resize(length + 1, Residue::ZERO);
        current.reverse();
        Ok((2 * length + 2 <= values.len()).then_some(current))
    }

    /// The roots of a recurrence, unless one is zero, repeated or outside the field.
    pub(crate) fn ratios(&self, recurrence: Vec<Residue<M>>) -> Result<Option<Ratios<M>>> {
        if recurrence[0].is_zero() || !self.is_square_free(&recurrence)? {
            return Ok(None);
        }
        let root = |factor: Vec<Residue<M>>| {
            (factor.len() == 2).then(|| self.field.difference(Residue::ZERO, factor[0]))
        };
        let roots = self.factor(&recurrence)?.into_iter().map(root).collect::<Option<_>>();
        Ok(roots.map(|roots| Ratios { recurrence, roots }))
    }

    /// The given non-zero ratios, unless one is repeated.
    pub(crate) fn known_ratios(&self, roots: Vec<Residue<M>>) -> Result<Option<Ratios<M>>> {
        let mut recurrence = vec![Residue::ONE];
        for &root in &roots {
            let factor = [self.field.difference(Residue::ZERO, root), Residue::ONE];
            recurrence = self.mul(&factor, &recurrence)?;
        }
        Ok(self.is_square_free(&recurrence)?.then_some(Ratios { recurrence, roots }))
    }

    /// The `c` of each ratio, from at least as many values. `None` if the further ones do not fit.
    pub(crate) fn amplitudes(
        &self,
        Ratios { recurrence, roots }: &Ratios<M>,
        values: &[Residue<M>],
    ) -> Result<Option<Vec<Residue<M>>>> {
        let field = self.field;
        let fits = |run: &[Residue<M>]| field.sum_of_products(recurrence, run).is_zero();
        if !values.windows(recurrence.len()).all(fits) {
            return Ok(None);
        }
        // The recurrence without one root kills every sequence but that root's.
        let amplitude = |&root: &Residue<M>| {
            self.context.check()?;
            let (mut coefficient, mut applied, mut at_root) =
                (Residue::ZERO, Residue::ZERO, Residue::ZERO);
            for (&next, &value) in recurrence[1..].iter().zip(values).rev() {
                coefficient = field.sum(next, field.product(coefficient, root));
                applied = field.sum(applied, field.product(coefficient, value));
                at_root = field.product(field.sum(at_root, coefficient), root);
            }
            Ok(field.reciprocal(at_root).map(|scale| field.product(applied, scale)))
        };
        roots.iter().map(amplitude).collect()
    }
}
