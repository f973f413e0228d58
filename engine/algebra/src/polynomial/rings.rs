//! Polynomials and rational functions as entries of matrices.

use kasteleyn_base::{Context, Error, Result};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Polynomial, RationalFunction};
use crate::matrix::Elimination;
use crate::rings::{Field, Outcome, Ring, not_divisible};

/// About the memory that arithmetic takes for each term of an operand.
const BYTES_PER_TERM: usize = 512;

/// The ring of [`Polynomial`]s, with the context that its arithmetic polls.
#[derive(Clone, Copy, Debug)]
pub struct Polynomials<'a>(pub &'a Context);

impl Ring for Polynomials<'_> {
    type Element = Polynomial;
    type Error = Error;

    fn integer(&self, value: i64) -> Polynomial {
        Polynomial::constant(value)
    }

    fn is_zero(&self, a: &Polynomial) -> bool {
        a.is_zero()
    }

    fn neg(&self, a: &Polynomial) -> Polynomial {
        a.neg()
    }

    fn add(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        Ok(a.add(b))
    }

    fn add_all(&self, terms: Vec<Polynomial>) -> Result<Polynomial> {
        Ok(Polynomial::sum(terms))
    }

    fn mul(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        a.mul(b, self.0)
    }

    fn inverse(&self, a: &Polynomial) -> Result<Option<Polynomial>> {
        self.one().div_exact(a, self.0)
    }

    fn divide_all(&self, entries: &mut [Polynomial], divisor: &Polynomial) -> Result<()> {
        for entry in entries {
            *entry = entry.div_exact(divisor, self.0)?.ok_or_else(not_divisible)?;
        }
        Ok(())
    }

    fn bytes(&self, a: &Polynomial) -> usize {
        a.len() * BYTES_PER_TERM
    }
}

impl Elimination for Polynomials<'_> {
    const FRACTION_FREE: bool = true;
}

/// The field of [`RationalFunction`]s, whose variables may stand for related quantities.
pub struct RationalFunctions<'a, E = Error> {
    context: &'a Context,
    vanishes: &'a dyn Fn(&RationalFunction) -> Result<bool, E>,
}

impl<'a> RationalFunctions<'a> {
    /// The functions of independent variables.
    pub fn new(context: &'a Context) -> Self {
        Self::with_relations(context, &|function| Ok(function.is_zero()))
    }
}

impl<'a, E> RationalFunctions<'a, E> {
    /// The functions of variables such as a square root of 2, where `vanishes` tells which are zero.
    pub fn with_relations(
        context: &'a Context,
        vanishes: &'a dyn Fn(&RationalFunction) -> Result<bool, E>,
    ) -> Self {
        Self { context, vanishes }
    }
}

impl<E: From<Error>> Ring for RationalFunctions<'_, E> {
    type Element = RationalFunction;
    type Error = E;

    fn integer(&self, value: i64) -> RationalFunction {
        BigRational::from(BigInt::from(value)).into()
    }

    fn is_zero(&self, a: &RationalFunction) -> bool {
        a.is_zero()
    }

    fn vanishes(&self, a: &RationalFunction) -> Result<bool, E> {
        (self.vanishes)(a)
    }

    fn neg(&self, a: &RationalFunction) -> RationalFunction {
        a.neg()
    }

    fn add(&self, a: &RationalFunction, b: &RationalFunction) -> Outcome<Self> {
        self.add_all(vec![a.clone(), b.clone()])
    }

    fn add_all(&self, terms: Vec<RationalFunction>) -> Outcome<Self> {
        Ok(RationalFunction::sum(terms, self.context)?)
    }

    fn mul(&self, a: &RationalFunction, b: &RationalFunction) -> Outcome<Self> {
        Ok(a.mul(b, self.context)?)
    }

    fn inverse(&self, a: &RationalFunction) -> Result<Option<RationalFunction>, E> {
        Ok(a.pow(-1, self.context)?)
    }

    fn bytes(&self, a: &RationalFunction) -> usize {
        (1 + a.factors().map(|factor| factor.0.len()).sum::<usize>()) * BYTES_PER_TERM
    }
}

impl<E: From<Error>> Field for RationalFunctions<'_, E> {}

/// On the shortest pivots, which keeps the entries short.
impl<E: From<Error>> Elimination for RationalFunctions<'_, E> {
    fn pivot(&self, rows: &mut [Vec<RationalFunction>], column: usize) -> Result<Option<usize>, E> {
        for row in &mut *rows {
            if self.vanishes(&row[column])? {
                row[column] = self.zero();
            }
        }
        let candidates = (0..rows.len()).filter(|&row| !rows[row][column].is_zero());
        Ok(candidates.min_by_key(|&row| self.bytes(&rows[row][column])))
    }
}
