//! What a ring must provide, and the rings of numbers.

mod numbers;
mod prime_field;
mod remainders;

pub use numbers::{Integers, Rationals, Reals, binomial};
pub use prime_field::{Fp, Mersenne, Modulus, PRIME, PrimeField, Residue, SmallPrime};
pub use remainders::ChineseRemainders;

/// A commutative ring.
///
/// Arithmetic can fail, since large elements can pass a limit or be interrupted. For a ring of
/// machine words the checks compile to nothing.
pub trait Ring {
    /// Its elements.
    type Element: Clone;
    /// Why arithmetic stops.
    type Error: From<kasteleyn_base::Error>;

    /// The image of an integer.
    fn integer(&self, value: i64) -> Self::Element;

    /// Whether the element is written as zero.
    fn is_zero(&self, a: &Self::Element) -> bool;

    /// The negative.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// The sum.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Outcome<Self>;

    /// The product.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Outcome<Self>;

    /// The reciprocal of a unit.
    fn inverse(&self, a: &Self::Element) -> Result<Option<Self::Element>, Self::Error>;

    /// The element 0.
    #[inline]
    fn zero(&self) -> Self::Element {
        self.integer(0)
    }

    /// The element 1.
    #[inline]
    fn one(&self) -> Self::Element {
        self.integer(1)
    }

    /// Whether the element is zero, however it is written.
    fn vanishes(&self, a: &Self::Element) -> Result<bool, Self::Error> {
        Ok(self.is_zero(a))
    }

    /// The difference.
    #[inline]
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Outcome<Self> {
        self.add(a, &self.neg(b))
    }

    /// The sum of many terms.
    fn add_all(&self, terms: Vec<Self::Element>) -> Outcome<Self> {
        terms.iter().try_fold(self.zero(), |sum, term| self.add(&sum, term))
    }

    /// Subtracts `a b` from `target`: the inner step of elimination and of long division.
    #[inline]
    fn sub_product(
        &self,
        target: &mut Self::Element,
        a: &Self::Element,
        b: &Self::Element,
    ) -> Result<(), Self::Error> {
        *target = self.sub(target, &self.mul(a, b)?)?;
        Ok(())
    }

    /// The sum of the products of corresponding terms, as far as the shorter list goes.
    fn dot<'a>(
        &self,
        a: impl IntoIterator<Item = &'a Self::Element>,
        b: impl IntoIterator<Item = &'a Self::Element>,
    ) -> Outcome<Self>
    where
        Self::Element: 'a,
    {
        a.into_iter().zip(b).try_fold(self.zero(), |sum, (x, y)| self.add(&sum, &self.mul(x, y)?))
    }

    /// Divides each entry by a unit. A ring that can divide exactly by more overrides this.
    fn divide_all(
        &self,
        entries: &mut [Self::Element],
        divisor: &Self::Element,
    ) -> Result<(), Self::Error> {
        if entries.iter().all(|entry| self.is_zero(entry)) {
            return Ok(());
        }
        let inverse = self.inverse(divisor)?.ok_or_else(not_divisible)?;
        for entry in entries.iter_mut().filter(|entry| !self.is_zero(entry)) {
            *entry = self.mul(entry, &inverse)?;
        }
        Ok(())
    }

    /// About how much memory work on the element takes, where that can grow without bound.
    #[inline]
    fn bytes(&self, _: &Self::Element) -> usize {
        0
    }
}

/// A ring in which every element but zero is a unit.
pub trait Field: Ring {}

/// An element of the ring `R`, or its error.
pub type Outcome<R> = Result<<R as Ring>::Element, <R as Ring>::Error>;

pub(crate) fn not_divisible() -> kasteleyn_base::Error {
    kasteleyn_base::Error::no_answer("a quotient does not exist in the ring")
}
