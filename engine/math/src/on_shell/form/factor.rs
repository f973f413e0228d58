//! Factoring a polynomial in the minors.
//!
//! The minors obey the Plücker relations, so they cannot be treated as variables. The polynomial is
//! factored in the chart where the first k columns are the identity, whose variables are the other
//! entries, and each factor is then written in minors again.

use itertools::Itertools;

use super::MinorPolynomial;
use super::interpolate::{Ratio, interpolate};
use super::measurement::{Columns, Line, random_vector};
use crate::{Context, Result};
use kasteleyn_algebra::matrix::Matrix;
use kasteleyn_algebra::polynomial::{Polynomial, Polynomials, RationalFunction};
use kasteleyn_algebra::rings::Fp;
use kasteleyn_base::Rng;

/// The chart of G(k,n). Variable `k c + a` is the entry in row a and column c, for c ≥ k.
struct Chart {
    k: usize,
    n: usize,
}

impl Chart {
    fn entry(&self, row: usize, column: usize) -> Polynomial {
        if column < self.k {
            Polynomial::constant(u8::from(row == column))
        } else {
            Polynomial::variable((self.k * column + row) as u32)
        }
    }

    fn minor(&self, columns: &[usize], context: &Context) -> Result<Polynomial> {
        let square = Matrix::from_fn(self.k, self.k, |row, at| self.entry(row, columns[at]));
        let minors = square.maximal_minors(&Polynomials(context), context)?;
        Ok(minors.into_values().next().unwrap_or_default())
    }

    fn expand(&self, polynomial: &MinorPolynomial, context: &Context) -> Result<Polynomial> {
        let terms = polynomial.terms().map(|(coefficient, minors)| {
            minors.iter().try_fold(Polynomial::constant(coefficient), |product, columns| {
                product.mul(&self.minor(columns, context)?, context)
            })
        });
        Ok(Polynomial::sum(terms.try_collect()?))
    }

    fn random_point(&self, rng: &mut Rng) -> Columns {
        let unit = |column| (0..self.k).map(|row| Fp::new(u64::from(row == column))).collect();
        (0..self.n)
            .map(|column| if column < self.k { unit(column) } else { random_vector(self.k, rng) })
            .collect()
    }

    fn value(&self, polynomial: &Polynomial, point: &Columns) -> Fp {
        polynomial.terms().fold(Fp::ZERO, |sum, (powers, coefficient)| {
            let coefficient = Fp::FIELD.big_residue(coefficient);
            let power = |&(v, exponent): &(u32, i32)| {
                point[v as usize / self.k][v as usize % self.k].pow(exponent as u64)
            };
            sum + powers.iter().map(power).fold(coefficient, |product, power| product * power)
        })
    }

    /// A factor's degree in each column, once it is written in minors of degree at most `bound`.
    fn weight(&self, factor: &Polynomial, bound: usize, rng: &mut Rng) -> Vec<usize> {
        // Its degree in the minors is that on a line, which repeated differences reveal.
        let mut amounts = random_vector(self.n, rng);
        amounts[..self.k].fill(Fp::ZERO);
        let line =
            Line { origin: self.random_point(rng), vector: random_vector(self.k, rng), amounts };
        let mut values =
            (0..=bound as u64).map(|t| self.value(factor, &line.at(Fp::new(t)))).collect_vec();
        while !values.iter().all_equal() {
            values = values.array_windows().map(|&[a, b]| b - a).collect();
        }
        let mut weight = vec![0; self.n];
        weight[..self.k].fill(bound + 1 - values.len());
        for &(variable, exponent) in factor.terms().next().map_or(&[][..], |(powers, _)| powers) {
            weight[variable as usize / self.k] += exponent as usize;
            weight[variable as usize % self.k] -= exponent as usize;
        }
        weight
    }
}

/// The irreducible factors of a polynomial that no minor and no square divides.
pub(super) fn irreducible_factors(
    polynomial: MinorPolynomial,
    k: usize,
    n: usize,
    context: &Context,
) -> Result<Vec<MinorPolynomial>> {
    // Each factor has degree 2 at least.
    if polynomial.degree() < 4 {
        return Ok(vec![polynomial]);
    }
    let (chart, mut rng) = (Chart { k, n }, Rng::new(1));
    let factored =
        RationalFunction::from(&chart.expand(&polynomial, context)?).factored(context)?;
    if factored.factors().count() == 1 {
        return Ok(vec![polynomial]);
    }
    let in_minors = |(factor, _)| {
        let weight = chart.weight(factor, polynomial.degree(), &mut rng);
        let mut ratios = |_| {
            let (from, to) = (chart.random_point(&mut rng), chart.random_point(&mut rng));
            let scale = chart.value(factor, &from).inverse().ok_or_else(super::unlucky)?;
            Ok(vec![Ratio { ratio: chart.value(factor, &to) * scale, from, to }])
        };
        interpolate(k, &weight, &mut ratios, context)
    };
    factored.factors().map(in_minors).collect()
}
