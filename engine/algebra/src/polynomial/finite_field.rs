//! Dense polynomials in one variable modulo an odd prime below 2^32, and their factors.
//!
//! A square-free polynomial is split by the degrees of its factors, using that `x^(p^d) - x` is
//! the product of the irreducibles of degree dividing `d`. Factors of equal degree are separated
//! by the quadratic character of a random polynomial (Cantor and Zassenhaus, Math. Comp. 36, 1981).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use kasteleyn_base::Rng;
use kasteleyn_base::{Context, Result};

/// Coefficients from the constant up, with no zero at the end.
pub(super) type Residues = Vec<u64>;

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) prime: u64,
    pub(super) context: &'a Context,
}

pub(super) fn trimmed(mut a: Residues) -> Residues {
    while a.last() == Some(&0) {
        a.pop();
    }
    a
}

impl Field<'_> {
    pub(super) fn residue(self, value: &BigInt) -> u64 {
        match value.to_i64() {
            Some(small) => small.rem_euclid(self.prime as i64) as u64,
            None => value.mod_floor(&self.prime.into()).to_u64().unwrap_or(0),
        }
    }

    pub(super) fn reduce(self, coefficients: &[BigInt]) -> Residues {
        trimmed(coefficients.iter().map(|c| self.residue(c)).collect())
    }

    pub(super) fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = result * base % self.prime;
            }
            base = base * base % self.prime;
            exponent >>= 1;
        }
        result
    }

    pub(super) fn monic(self, a: &[u64]) -> Residues {
        let scale = a.last().map_or(0, |&lead| self.power(lead, self.prime - 2));
        a.iter().map(|c| c * scale % self.prime).collect()
    }

    fn sub(self, a: &[u64], b: &[u64]) -> Residues {
        let at = |list: &[u64], i: usize| list.get(i).copied().unwrap_or(0);
        let difference = |i| (at(a, i) + self.prime - at(b, i)) % self.prime;
        trimmed((0..a.len().max(b.len())).map(difference).collect())
    }

    pub(super) fn mul(self, a: &[u64], b: &[u64]) -> Result<Residues> {
        self.context.check()?;
        let mut product = vec![0; a.len() + b.len()];
        for (i, x) in a.iter().enumerate().filter(|(_, x)| **x != 0) {
            for (sum, y) in product[i..].iter_mut().zip(b) {
                *sum = (*sum + x * y) % self.prime;
            }
        }
        Ok(trimmed(product))
    }

    pub(super) fn div_rem(self, a: &[u64], b: &[u64]) -> Result<(Residues, Residues)> {
        let scale = self.power(b[b.len() - 1], self.prime - 2);
        let mut remainder = a.to_vec();
        let mut quotient = vec![0; (a.len() + 1).saturating_sub(b.len())];
        for shift in (0..quotient.len()).rev() {
            let factor = remainder[shift + b.len() - 1] * scale % self.prime;
            quotient[shift] = factor;
            if factor != 0 {
                self.context.check()?;
                for (left, y) in remainder[shift..].iter_mut().zip(b) {
                    *left = (*left + (self.prime - factor) * y) % self.prime;
                }
            }
        }
        Ok((quotient, trimmed(remainder)))
    }

    pub(super) fn mul_mod(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Result<Residues> {
        Ok(self.div_rem(&self.mul(a, b)?, modulus)?.1)
    }

    fn pow_mod(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Result<Residues> {
        let mut result = vec![1];
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            result = self.mul_mod(&result, &result, modulus)?;
            if exponent >> bit & 1 == 1 {
                result = self.mul_mod(&result, base, modulus)?;
            }
        }
        Ok(result)
    }

    /// The monic greatest common divisor.
    pub(super) fn gcd(self, a: &[u64], b: &[u64]) -> Result<Residues> {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while !b.is_empty() {
            let remainder = self.div_rem(&a, &b)?.1;
            a = std::mem::replace(&mut b, remainder);
        }
        Ok(self.monic(&a))
    }

    /// The inverse of `a` modulo a polynomial coprime to it.
    pub(super) fn inverse_mod(self, a: &[u64], modulus: &[u64]) -> Result<Residues> {
        let (mut previous, mut current) = (modulus.to_vec(), self.div_rem(a, modulus)?.1);
        let (mut previous_factor, mut factor) = (Vec::new(), vec![1]);
        while current.len() > 1 {
            let (quotient, remainder) = self.div_rem(&previous, &current)?;
            let next_factor = self.sub(&previous_factor, &self.mul(&quotient, &factor)?);
            previous = std::mem::replace(&mut current, remainder);
            previous_factor = std::mem::replace(&mut factor, next_factor);
        }
        Ok(self.div_rem(&factor, &current)?.0)
    }

    pub(super) fn is_square_free(self, a: &[u64]) -> Result<bool> {
        let derivative = a.iter().zip(0u64..).skip(1).map(|(c, i)| c * i % self.prime);
        Ok(self.gcd(a, &trimmed(derivative.collect()))?.len() == 1)
    }

    /// The monic irreducible factors of a square-free polynomial.
    pub(super) fn factor(self, a: &[u64]) -> Result<Vec<Residues>> {
        let mut rest = self.monic(a);
        let mut factors = Vec::new();
        let mut frobenius = vec![0, 1];
        let mut degree = 1;
        while rest.len() > 2 * degree {
            frobenius = self.pow_mod(&frobenius, self.prime, &rest)?;
            let part = self.gcd(&rest, &self.sub(&frobenius, &[0, 1]))?;
            if part.len() > 1 {
                rest = self.div_rem(&rest, &part)?.0;
                factors.extend(self.split_equal_degree(part, degree)?);
            }
            degree += 1;
        }
        if rest.len() > 1 {
            factors.push(rest);
        }
        Ok(factors)
    }

    fn split_equal_degree(self, product: Residues, degree: usize) -> Result<Vec<Residues>> {
        let mut random = Rng::new(self.prime);
        let (mut pending, mut factors) = (vec![product], Vec::new());
        while let Some(part) = pending.pop() {
            if part.len() == degree + 1 {
                factors.push(part);
                continue;
            }
            let mut conjugate: Residues =
                trimmed((1..part.len()).map(|_| random.next_u64() % self.prime).collect());
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.pow_mod(&conjugate, self.prime, &part)?;
                norm = self.mul_mod(&norm, &conjugate, &part)?;
            }
            let character = self.pow_mod(&norm, (self.prime - 1) / 2, &part)?;
            let divisor = self.gcd(&part, &self.sub(&character, &[1]))?;
            let cofactor = self.div_rem(&part, &divisor)?.0;
            pending.extend([divisor, cofactor].into_iter().filter(|piece| piece.len() > 1));
        }
        Ok(factors)
    }
}
