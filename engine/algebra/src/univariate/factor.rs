//! The factors of a polynomial modulo an odd prime.
//!
//! A square-free polynomial is split by the degrees of its factors, using that `x^(p^d) - x` is
//! the product of the irreducibles of degree dividing `d`. Factors of equal degree are separated
//! by the quadratic character of a random polynomial (Cantor and Zassenhaus, Math. Comp. 36, 1981).

use kasteleyn_base::{Result, Rng};
use num_bigint::BigInt;

use super::Univariate;
use crate::rings::{Modulus, PrimeField, Residue};

impl<M: Modulus> Univariate<'_, PrimeField<M>> {
    /// The image of a polynomial over the integers.
    pub fn reduce(&self, coefficients: &[BigInt]) -> Vec<Residue<M>> {
        self.trimmed(coefficients.iter().map(|c| self.field.big_residue(c)).collect())
    }

    /// The monic irreducible factors of a square-free polynomial. The prime must be odd.
    pub(crate) fn factor(&self, a: &[Residue<M>]) -> Result<Vec<Vec<Residue<M>>>> {
        let x = [Residue::ZERO, Residue::ONE];
        let (mut rest, mut frobenius) = (self.monic(a)?, x.to_vec());
        let (mut factors, mut degree) = (Vec::new(), 1);
        while rest.len() > 2 * degree {
            frobenius = self.pow_mod(&frobenius, self.field.prime(), &rest)?;
            let part = self.gcd(&rest, &self.sub(&frobenius, &x)?)?;
            if part.len() > 1 {
                rest = self.div(&rest, &part)?;
                factors.extend(self.split_equal_degree(part, degree)?);
            }
            degree += 1;
        }
        if rest.len() > 1 {
            factors.push(rest);
        }
        Ok(factors)
    }

    fn split_equal_degree(
        &self,
        product: Vec<Residue<M>>,
        degree: usize,
    ) -> Result<Vec<Vec<Residue<M>>>> {
        let prime = self.field.prime();
        let mut random = Rng::new(prime);
        let (mut pending, mut factors) = (vec![product], Vec::new());
        while let Some(part) = pending.pop() {
            if part.len() == degree + 1 {
                factors.push(part);
                continue;
            }
            let coefficients = (1..part.len()).map(|_| self.field.residue(random.next_u64()));
            let mut conjugate = self.trimmed(coefficients.collect());
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.pow_mod(&conjugate, prime, &part)?;
                norm = self.mul_mod(&norm, &conjugate, &part)?;
            }
            let character = self.pow_mod(&norm, (prime - 1) / 2, &part)?;
            let divisor = self.gcd(&part, &self.sub(&character, &[Residue::ONE])?)?;
            let cofactor = self.div(&part, &divisor)?;
            pending.extend([divisor, cofactor].into_iter().filter(|piece| piece.len() > 1));
        }
        Ok(factors)
    }

    fn pow_mod(
        &self,
        base: &[Residue<M>],
        exponent: u64,
        modulus: &[Residue<M>],
    ) -> Result<Vec<Residue<M>>> {
        let mut result = vec![Residue::ONE];
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            result = self.mul_mod(&result, &result, modulus)?;
            if exponent >> bit & 1 == 1 {
                result = self.mul_mod(&result, base, modulus)?;
            }
        }
        Ok(result)
    }
}
