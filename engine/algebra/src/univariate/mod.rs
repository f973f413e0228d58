//! Dense polynomials and truncated power series in one variable, over any field.
//!
//! Both are lists of coefficients from the constant one up. A polynomial has no zero at its end.
//!
//! Reference: J. von zur Gathen and J. Gerhard, *Modern Computer Algebra*, chapters 2 to 5.

mod algebraic;
mod factor;
mod geometric;
mod series;
#[cfg(test)]
mod tests;

pub use algebraic::minimal_equation;
pub use series::Series;

use kasteleyn_base::Context;

use crate::rings::{Field, Outcome, Ring};

/// The coefficients of a polynomial or a series over `F`.
pub type Coefficients<F> = Vec<<F as Ring>::Element>;

/// A polynomial or a series over `F`, or the error of `F`.
type Computed<F> = Result<Coefficients<F>, <F as Ring>::Error>;

/// The arithmetic of polynomials over a field.
#[derive(Clone, Copy, Debug)]
pub struct Univariate<'a, F> {
    /// Where the coefficients lie.
    pub field: F,
    /// What the long loops poll.
    pub context: &'a Context,
}

impl<F: Field> Univariate<'_, F> {
    /// The polynomial with these coefficients, which may end in zeros.
    pub fn trimmed(&self, mut a: Coefficients<F>) -> Coefficients<F> {
        trim(&self.field, &mut a);
        a
    }

    /// The value at `t`.
    pub fn value(&self, a: &[F::Element], t: &F::Element) -> Outcome<F> {
        let field = &self.field;
        a.iter().try_rfold(field.zero(), |sum, c| field.add(&field.mul(&sum, t)?, c))
    }

    /// The multiple whose leading coefficient is 1, or zero.
    pub fn monic(&self, a: &[F::Element]) -> Computed<F> {
        let mut scaled = a.to_vec();
        if let Some(lead) = a.last() {
            self.field.divide_all(&mut scaled, lead)?;
        }
        Ok(scaled)
    }

    /// The difference.
    pub fn sub(&self, a: &[F::Element], b: &[F::Element]) -> Computed<F> {
        let mut difference = a.to_vec();
        difference.resize(a.len().max(b.len()), self.field.zero());
        for (x, y) in difference.iter_mut().zip(b) {
            *x = self.field.sub(x, y)?;
        }
        Ok(self.trimmed(difference))
    }

    /// The product.
    pub fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Computed<F> {
        self.context.check()?;
        let mut product = vec![self.field.zero(); a.len() + b.len()];
        for (shift, x) in a.iter().enumerate().filter(|(_, x)| !self.field.is_zero(x)) {
            self.sub_multiple(&mut product[shift..], &self.field.neg(x), b)?;
        }
        Ok(self.trimmed(product))
    }

    #[inline]
    fn sub_multiple(
        &self,
        target: &mut [F::Element],
        factor: &F::Element,
        b: &[F::Element],
    ) -> Result<(), F::Error> {
        target.iter_mut().zip(b).try_for_each(|(x, y)| self.field.sub_product(x, factor, y))
    }

    /// The derivative.
    pub fn derivative(&self, a: &[F::Element]) -> Computed<F> {
        let terms =
            a.iter().zip(0..).skip(1).map(|(c, i)| self.field.mul(c, &self.field.integer(i)));
        Ok(self.trimmed(terms.collect::<Result<_, _>>()?))
    }

    /// The quotient and the remainder. Dividing by zero leaves all of `a`.
    pub fn div_rem(
        &self,
        a: &[F::Element],
        b: &[F::Element],
    ) -> Result<[Coefficients<F>; 2], F::Error> {
        let field = &self.field;
        let Some(scale) = b.last().map_or(Ok(None), |lead| field.inverse(lead))? else {
            return Ok([Vec::new(), a.to_vec()]);
        };
        let mut remainder = a.to_vec();
        let mut quotient = vec![field.zero(); (a.len() + 1).saturating_sub(b.len())];
        for (shift, factor) in quotient.iter_mut().enumerate().rev() {
            *factor = field.mul(&remainder[shift + b.len() - 1], &scale)?;
            if !field.is_zero(factor) {
                self.context.check()?;
                self.sub_multiple(&mut remainder[shift..], factor, b)?;
            }
        }
        remainder.truncate(b.len() - 1);
        Ok([quotient, self.trimmed(remainder)])
    }

    /// The quotient.
    pub fn div(&self, a: &[F::Element], b: &[F::Element]) -> Computed<F> {
        self.div_rem(a, b).map(|[quotient, _]| quotient)
    }

    /// The remainder.
    pub fn rem(&self, a: &[F::Element], b: &[F::Element]) -> Computed<F> {
        self.div_rem(a, b).map(|[_, remainder]| remainder)
    }

    /// The monic greatest common divisor, by Euclid's algorithm.
    pub fn gcd(&self, a: &[F::Element], b: &[F::Element]) -> Computed<F> {
        let (mut a, mut b) = (self.trimmed(a.to_vec()), self.trimmed(b.to_vec()));
        while !b.is_empty() {
            let remainder = self.rem(&a, &b)?;
            a = std::mem::replace(&mut b, remainder);
        }
        self.monic(&a)
    }

    /// The product modulo a polynomial.
    pub fn mul_mod(
        &self,
        a: &[F::Element],
        b: &[F::Element],
        modulus: &[F::Element],
    ) -> Computed<F> {
        self.rem(&self.mul(a, b)?, modulus)
    }

    /// The inverse of `a` modulo a polynomial coprime to it.
    pub fn inverse_mod(&self, a: &[F::Element], modulus: &[F::Element]) -> Computed<F> {
        let (mut previous, mut current) = (modulus.to_vec(), self.rem(a, modulus)?);
        let (mut previous_factor, mut factor) = (Vec::new(), vec![self.field.one()]);
        while current.len() > 1 {
            let [quotient, remainder] = self.div_rem(&previous, &current)?;
            let next_factor = self.sub(&previous_factor, &self.mul(&quotient, &factor)?)?;
            previous = std::mem::replace(&mut current, remainder);
            previous_factor = std::mem::replace(&mut factor, next_factor);
        }
        self.div(&factor, &current)
    }

    /// Whether no root is repeated.
    pub fn is_square_free(&self, a: &[F::Element]) -> Result<bool, F::Error> {
        Ok(self.gcd(a, &self.derivative(a)?)?.len() == 1)
    }

    /// The polynomial with the same roots, each once. The characteristic must be zero or exceed
    /// the degree.
    pub fn radical(&self, a: &[F::Element]) -> Computed<F> {
        self.div(a, &self.gcd(a, &self.derivative(a)?)?)
    }

    /// Splits a polynomial without repeated roots by their multiplicities in `other`, which is not
    /// zero.
    pub fn split_by_multiplicity(
        &self,
        roots: &[F::Element],
        other: &[F::Element],
    ) -> Result<Vec<(i32, Coefficients<F>)>, F::Error> {
        let (mut roots, mut other, mut parts) = (roots.to_vec(), other.to_vec(), vec![]);
        let mut multiplicity = 0;
        while roots.len() > 1 {
            let common = self.gcd(&roots, &other)?;
            if common.len() < roots.len() {
                parts.push((multiplicity, self.div(&roots, &common)?));
            }
            other = self.div(&other, &common)?;
            roots = common;
            multiplicity += 1;
        }
        Ok(parts)
    }

    /// The polynomial with these values at 1, 2, ..., by divided differences, with as many
    /// coefficients as there are values. The characteristic must be zero or at least that number.
    pub fn interpolate(&self, mut values: Coefficients<F>) -> Computed<F> {
        let (field, count) = (&self.field, values.len());
        for order in 1..count {
            self.context.check()?;
            for at in (order..count).rev() {
                values[at] = field.sub(&values[at], &values[at - 1])?;
            }
            field.divide_all(&mut values[order..], &field.integer(order as i64))?;
        }
        for node in (1..count).rev() {
            let root = field.integer(node as i64);
            for at in node..count {
                values[at - 1] = field.sub(&values[at - 1], &field.mul(&root, &values[at])?)?;
            }
        }
        Ok(values)
    }
}

fn trim<F: Field>(field: &F, a: &mut Coefficients<F>) {
    while a.last().is_some_and(|lead| field.is_zero(lead)) {
        a.pop();
    }
}
