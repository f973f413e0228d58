//! Power series, cut off after a fixed number of terms.

use super::{Coefficients, Computed};
use crate::rings::{Field, Outcome, Ring};

/// The ring of series modulo `t^terms`. An operand may be shorter; a result has all its terms.
#[derive(Clone, Copy, Debug)]
pub struct Series<F> {
    /// Where the coefficients lie.
    pub field: F,
    /// How many are kept.
    pub terms: usize,
}

impl<F: Field> Series<F> {
    /// The series of a constant.
    pub fn constant(&self, value: F::Element) -> Coefficients<F> {
        let mut series = vec![value];
        series.resize(self.terms, self.field.zero());
        series
    }

    /// The coefficient of `t^order` in a product.
    #[inline]
    pub fn coefficient(&self, a: &[F::Element], b: &[F::Element], order: usize) -> Outcome<F> {
        let skipped = (order + 1).saturating_sub(b.len());
        self.field.dot(a.get(skipped..).unwrap_or_default(), b[..order + 1 - skipped].iter().rev())
    }

    /// The product.
    pub fn product(&self, a: &[F::Element], b: &[F::Element]) -> Computed<F> {
        let mut product = Vec::with_capacity(self.terms);
        for order in 0..self.terms {
            product.push(self.coefficient(a, b, order)?);
        }
        Ok(product)
    }

    /// The quotient, unless `b` vanishes at 0.
    pub fn quotient(
        &self,
        a: &[F::Element],
        b: &[F::Element],
    ) -> Result<Option<Coefficients<F>>, F::Error> {
        let (field, zero) = (&self.field, self.field.zero());
        let Some(scale) = field.inverse(b.first().unwrap_or(&zero))? else { return Ok(None) };
        let mut result = Vec::with_capacity(self.terms);
        for order in 0..self.terms {
            let known = field.dot(&b[1..], result.iter().rev())?;
            result.push(field.mul(&field.sub(a.get(order).unwrap_or(&zero), &known)?, &scale)?);
        }
        Ok(Some(result))
    }
}

impl<F: Field> Ring for Series<F> {
    type Element = Coefficients<F>;
    type Error = F::Error;

    fn integer(&self, value: i64) -> Self::Element {
        self.constant(self.field.integer(value))
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.iter().take(self.terms).all(|c| self.field.is_zero(c))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        let mut negative: Self::Element = a.iter().map(|c| self.field.neg(c)).collect();
        negative.resize(self.terms, self.field.zero());
        negative
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Outcome<Self> {
        let zero = self.field.zero();
        let sum =
            |order| self.field.add(a.get(order).unwrap_or(&zero), b.get(order).unwrap_or(&zero));
        (0..self.terms).map(sum).collect()
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Outcome<Self> {
        self.product(a, b)
    }

    fn inverse(&self, a: &Self::Element) -> Result<Option<Self::Element>, F::Error> {
        self.quotient(&[self.field.one()], a)
    }

    fn sub_product(
        &self,
        target: &mut Self::Element,
        a: &Self::Element,
        b: &Self::Element,
    ) -> Result<(), F::Error> {
        target.resize(self.terms, self.field.zero());
        for (order, c) in target.iter_mut().enumerate() {
            *c = self.field.sub(c, &self.coefficient(a, b, order)?)?;
        }
        Ok(())
    }
}
