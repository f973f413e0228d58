//! Integers from their residues modulo several primes.

use num_bigint::BigInt;

use super::{Modulus, PrimeField, Residue};

/// A list of integers, known modulo the product of the primes given so far.
#[derive(Clone, Debug)]
pub struct ChineseRemainders {
    values: Vec<BigInt>,
    modulus: BigInt,
}

impl ChineseRemainders {
    /// `count` integers of which nothing is known.
    pub fn new(count: usize) -> Self {
        Self { values: vec![BigInt::ZERO; count], modulus: 1.into() }
    }

    /// Takes in the residue of each integer modulo another prime.
    ///
    /// # Panics
    /// If that prime was given before, or the number of residues is wrong.
    pub fn add<M: Modulus>(&mut self, field: PrimeField<M>, residues: &[Residue<M>]) {
        let step = field.reciprocal(field.big_residue(&self.modulus)).expect("the prime is new");
        for (value, &residue) in itertools::zip_eq(&mut self.values, residues) {
            let lack = field.difference(residue, field.big_residue(value));
            *value += &self.modulus * field.product(lack, step).value();
        }
        self.modulus *= field.prime();
    }

    /// The length of the product of the primes.
    pub(crate) fn bits(&self) -> u64 {
        self.modulus.bits()
    }

    /// The integers nearest to zero that have these residues.
    pub fn nearest(mut self) -> Vec<BigInt> {
        for value in self.values.iter_mut().filter(|value| &**value * 2 > self.modulus) {
            *value -= &self.modulus;
        }
        self.values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_of_either_sign_come_back() {
        let integers = [0, 1, -1, i128::MAX, i128::MIN].map(BigInt::from);
        let mut remainders = ChineseRemainders::new(integers.len());
        for field in (1 << 30..).filter_map(PrimeField::modulo).take(5) {
            remainders.add(field, &integers.each_ref().map(|n| field.big_residue(n)));
        }
        assert_eq!(remainders.nearest(), integers);
    }
}
