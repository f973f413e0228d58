//! Refuses at once a power or a product that would pass the limits only after long work.

use kasteleyn_base::{Context, Result};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Polynomial, check_size};
use crate::matrix::residues;
use crate::rings::{Fp, Ring};

/// The terms and variables that are looked at. More would only raise the estimate.
const SAMPLE: usize = 100;

impl Polynomial {
    /// If the exponents span d dimensions, the n-th power forms at least C(n + d, d) monomials.
    pub(super) fn check_power_size(&self, exponent: u32, context: &Context) -> Result<()> {
        let n = f64::from(exponent);
        let monomials = |d: usize| (1..=d).map(|i| (n + i as f64) / i as f64).product::<f64>();
        if exponent < 1000 && monomials(self.len().min(SAMPLE)) < 1e4 {
            return Ok(());
        }
        let dimension = self.sampled_dimension();
        // Half the logarithm of the sum of squares is what the largest coefficients gain with each
        // factor. The others fall away from them, more of them in more dimensions.
        let squares: BigInt = self.terms.iter().map(|(_, c)| c * c).sum();
        let logarithm =
            squares.to_f64().filter(|x| x.is_finite()).map_or(squares.bits() as f64, f64::log2);
        let bits = n * logarithm / 2.0 / (dimension + 1) as f64;
        check_size(monomials(dimension).round() as usize, 80 + (bits / 8.0) as usize, context)
    }

    /// No two terms of a product fall together if the factors share no variable.
    pub(super) fn check_product_size(&self, other: &Self, context: &Context) -> Result<()> {
        let pairs = self.len().saturating_mul(other.len());
        let spread = |p: &Self| p.highest().div(&p.lowest());
        if pairs > 1 << 16 && spread(self).meet(&spread(other)).is_one() {
            return check_size(pairs, 80, context);
        }
        Ok(())
    }

    /// At most the dimension of the convex hull of the exponents.
    fn sampled_dimension(&self) -> usize {
        let sample = Self {
            terms: self.terms.iter().step_by(self.len().div_ceil(SAMPLE)).cloned().collect(),
        };
        let spread = sample.highest().div(&sample.lowest());
        let row = |(monomial, _): &super::Term| {
            let step = monomial.div(&sample.terms[0].0);
            let variables = spread.powers().iter().take(SAMPLE);
            variables.map(|power| Fp::FIELD.integer(step.exponent(power.0).into())).collect()
        };
        residues::rank(sample.terms.iter().map(row).collect())
    }
}
