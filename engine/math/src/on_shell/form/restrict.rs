//! The form and the loop variables as algebraic functions on lines, and the factors seen there.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::interpolate::{Ratio, interpolate, small_fraction};
use super::measurement::{Line, Measurement, Sample, dot, random_vector};
use super::{MinorPolynomial, factor, unlucky};
use crate::{Context, Error, Result};
use kasteleyn_algebra::rings::{Fp, Mersenne, PrimeField};
use kasteleyn_algebra::univariate::{Series, Univariate, minimal_equation};
use kasteleyn_base::Rng;

/// The most terms of a series, and the highest degree of a map, that are tried.
const MAX_TERMS: usize = 1024;
const MAX_DEGREE: usize = 24;

/// The arithmetic of polynomials in t.
type Polynomials<'a> = Univariate<'a, PrimeField<Mersenne>>;

/// The coefficients, polynomials in t, of the powers of an algebraic function in its least equation.
type Equation = Vec<Vec<Fp>>;

/// Products of factors on one line, by signature. A signature starts with the factors' exponent in
/// the form, and goes on with their orders in the loop variables.
type Pieces = BTreeMap<Vec<i32>, Vec<Fp>>;

/// Finds the equations of `functions(terms)`, with `terms` raised until that many suffice and then
/// lowered to what the next line will need.
fn equations(
    terms: &mut usize,
    context: &Context,
    functions: impl Fn(usize) -> Result<Vec<Vec<Fp>>>,
) -> Result<Vec<Equation>> {
    'longer: while *terms <= MAX_TERMS {
        let mut found = vec![];
        for function in functions(*terms)? {
            let Some(equation) = minimal_equation(Fp::FIELD, &function, MAX_DEGREE, context)?
            else {
                *terms = (*terms + 1).next_power_of_two();
                continue 'longer;
            };
            found.push(equation);
        }
        *terms = found.iter().map(|(_, needed)| *needed).max().unwrap_or(*terms);
        return Ok(found.into_iter().map(|(equation, _)| equation).collect());
    }
    Err(Error::limit(format!(
        "the inverse of this diagram's map to the Grassmannian needs a series of over {MAX_TERMS} \
         terms"
    )))
}

/// A symmetric function of the different values that the form has over one point. It is rational.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symmetric {
    Sum,
    /// Only where there are two values.
    SquaredDifference,
}

impl Symmetric {
    /// Its degree in the values.
    fn degree(self) -> i32 {
        if self == Self::Sum { 1 } else { 2 }
    }

    /// Its value on an equation's solutions, as a numerator and a denominator in lowest terms.
    fn of(self, equation: &Equation, ring: Polynomials) -> Result<[Vec<Fp>; 2]> {
        let [above, below] = match (self, &equation[..]) {
            (Self::Sum, [.., next, top]) => [ring.sub(&[], next)?, top.clone()],
            (Self::SquaredDifference, [c, b, a]) => {
                let four_a_c = ring.mul(&[Fp::new(4)], &ring.mul(a, c)?)?;
                [ring.sub(&ring.mul(b, b)?, &four_a_c)?, ring.mul(a, a)?]
            }
            _ => return Err(unlucky()),
        };
        let common = ring.gcd(&above, &below)?;
        Ok([ring.div(&above, &common)?, ring.div(&below, &common)?])
    }
}

/// Studies one diagram's form on random lines.
pub(super) struct Restrictions<'a> {
    measurement: &'a Measurement,
    context: &'a Context,
    ring: Polynomials<'a>,
    rng: Rng,
    weight_terms: usize,
    form_terms: usize,
    /// The function whose factors are sought, and the minors found in it so far. Dividing them out
    /// of the form keeps its series short.
    function: Symmetric,
    minors: Vec<(Vec<usize>, i32)>,
}

impl<'a> Restrictions<'a> {
    pub(super) fn new(measurement: &'a Measurement, rng: Rng, context: &'a Context) -> Self {
        Self {
            measurement,
            context,
            ring: Univariate { field: Fp::FIELD, context },
            rng,
            weight_terms: 16,
            form_terms: 16,
            function: Symmetric::Sum,
            minors: vec![],
        }
    }

    fn random_line(&mut self) -> Result<(Sample<'a>, Line)> {
        let sample = self.measurement.sample(&mut self.rng, self.context)?;
        let line = sample.random_line(&mut self.rng);
        Ok((sample, line))
    }

    fn weight_equations(&mut self, sample: &Sample, line: &Line) -> Result<Vec<Equation>> {
        equations(&mut self.weight_terms, self.context, |terms| {
            Ok(sample.lift(line, terms, self.context)?.weights)
        })
    }

    fn form_equation(&mut self, sample: &Sample, line: &Line) -> Result<Equation> {
        let context = self.context;
        let found = equations(&mut self.form_terms, context, |terms| {
            let mut form =
                sample.lift(line, terms, context)?.form(terms, context)?.ok_or_else(unlucky)?;
            let series = Series { field: Fp::FIELD, terms };
            for (chosen, exponent) in &self.minors {
                let (minor, exponent) = (line.minor(chosen), exponent / self.function.degree());
                for _ in exponent..0 {
                    form = series.product(&form, &minor)?;
                }
                for _ in 0..exponent {
                    form = series.quotient(&form, &minor)?.ok_or_else(unlucky)?;
                }
            }
            Ok(vec![form])
        })?;
        Ok(found.concat())
    }

    /// The function on a line, without the minors found in it.
    fn fraction(&mut self, sample: &Sample, line: &Line) -> Result<[Vec<Fp>; 2]> {
        let mut fraction = self.function.of(&self.form_equation(sample, line)?, self.ring)?;
        for (chosen, exponent) in
            self.minors.iter().filter(|(_, e)| e % self.function.degree() != 0)
        {
            let side = &mut fraction[usize::from(*exponent < 0)];
            *side = self.ring.div(side, &line.minor(chosen))?;
        }
        Ok(fraction)
    }

    /// How many values of the loop variables give one generic point of the Grassmannian.
    pub(super) fn degree(&mut self) -> Result<usize> {
        let (sample, line) = self.random_line()?;
        if self.weight_equations(&sample, &line)?.iter().all(|equation| equation.len() == 2) {
            return Ok(1);
        }
        let mixture = random_vector(sample.weights.len(), &mut self.rng);
        let found = equations(&mut self.weight_terms.clone(), self.context, |terms| {
            let weights = sample.lift(&line, terms, self.context)?.weights;
            Ok(vec![
                (0..terms).map(|order| dot(&mixture, weights.iter().map(|w| &w[order]))).collect(),
            ])
        })?;
        Ok(found[0].len() - 1)
    }

    /// How many different values the form has at the preimages of a generic point.
    pub(super) fn value_count(&mut self) -> Result<usize> {
        let (sample, line) = self.random_line()?;
        Ok(self.form_equation(&sample, &line)?.len() - 1)
    }

    /// The function at the image of `sample`.
    pub(super) fn value(&mut self, function: Symmetric, sample: &Sample) -> Result<Fp> {
        let line = sample.random_line(&mut self.rng);
        let fraction = function.of(&self.form_equation(sample, &line)?, self.ring)?;
        let [above, below] = fraction.map(|p| p.first().copied().unwrap_or_default());
        Ok(above * below.inverse().ok_or_else(unlucky)?)
    }

    /// The function's irreducible factors, with their exponents.
    pub(super) fn factors(&mut self, function: Symmetric) -> Result<Vec<(MinorPolynomial, i32)>> {
        self.function = function;
        let only_minors = self.find_minors()?;
        let mut factors = if only_minors { vec![] } else { self.other_factors()? };
        factors.extend(
            self.minors
                .drain(..)
                .map(|(chosen, exponent)| (MinorPolynomial::minor(chosen), exponent)),
        );
        Ok(factors)
    }

    /// Finds the factors that are minors, and tells whether there are no others.
    fn find_minors(&mut self) -> Result<bool> {
        let (sample, line) = self.random_line()?;
        let mut fraction = self.fraction(&sample, &line)?;
        for chosen in (0..self.measurement.n).combinations(self.measurement.k) {
            self.context.check()?;
            let (minor, mut exponent) = (line.minor(&chosen), 0);
            for (polynomial, step) in fraction.iter_mut().zip([1, -1]) {
                while let [whole, rest] = self.ring.div_rem(polynomial, &minor)?
                    && rest.is_empty()
                    && !whole.is_empty()
                {
                    (*polynomial, exponent) = (whole, exponent + step);
                }
            }
            if exponent != 0 {
                self.minors.push((chosen, exponent));
            }
        }
        Ok(fraction.iter().all(|polynomial| polynomial.len() <= 1))
    }

    fn pieces(&mut self, sample: &Sample, line: &Line) -> Result<Pieces> {
        let mut pieces = Pieces::new();
        for (polynomial, sign) in self.fraction(sample, line)?.iter().zip([1, -1]) {
            let parts =
                self.ring.split_by_multiplicity(&self.ring.radical(polynomial)?, polynomial)?;
            pieces.extend(parts.into_iter().map(|(exponent, part)| (vec![sign * exponent], part)));
        }
        for equation in self.weight_equations(sample, line)? {
            for end in [&equation[0], &equation[equation.len() - 1]] {
                for (signature, piece) in std::mem::take(&mut pieces) {
                    for (order, part) in self.ring.split_by_multiplicity(&piece, end)? {
                        pieces.insert([&signature[..], &[order]].concat(), part);
                    }
                }
            }
        }
        Ok(pieces)
    }

    /// Each piece's degree in each column.
    ///
    /// By Euler's theorem it is the logarithmic derivative in the direction that rescales the
    /// column. That line is not generic, but the derivative is bilinear in a line's vector and
    /// amounts, so four generic lines give it.
    fn piece_weights(&mut self) -> Result<BTreeMap<Vec<i32>, Vec<usize>>> {
        let (sample, line) = self.random_line()?;
        let base = self.pieces(&sample, &line)?;
        let mut weights: BTreeMap<_, _> =
            base.keys().map(|signature| (signature.clone(), vec![])).collect();
        for column in 0..self.measurement.n {
            let mut lines = [line.clone(), line.clone(), line.clone()];
            for shifted in &mut lines[..2] {
                shifted.amounts[column] += Fp::ONE;
            }
            for shifted in &mut lines[1..] {
                shifted.vector.iter_mut().zip(&line.origin[column]).for_each(|(x, &y)| *x += y);
            }
            let seen: Vec<Pieces> =
                lines.iter().map(|line| self.pieces(&sample, line)).try_collect()?;
            for (signature, weight) in &mut weights {
                let slope = |pieces: &Pieces| {
                    pieces
                        .get(signature)
                        .and_then(|p| Some(p[1] * p[0].inverse()?))
                        .ok_or_else(unlucky)
                };
                let degree = slope(&seen[1])? - slope(&seen[0])? - slope(&seen[2])? + slope(&base)?;
                let Some((degree @ 0.., 1)) = small_fraction(degree) else { return Err(unlucky()) };
                weight.push(degree as usize);
            }
        }
        Ok(weights)
    }

    fn other_factors(&mut self) -> Result<Vec<(MinorPolynomial, i32)>> {
        let (k, context) = (self.measurement.k, self.context);
        let weights = self.piece_weights()?;
        let task = context.task("Finding the form's factors", Some(weights.len() as u64));
        let (mut factors, mut seen) = (vec![], Vec::<(Line, Pieces)>::new());
        for (signature, weight) in weights {
            let mut ratios = |batch: usize| {
                if batch == seen.len() {
                    let (sample, line) = self.random_line()?;
                    let pieces = self.pieces(&sample, &line)?;
                    seen.push((line, pieces));
                }
                let (line, pieces) = &seen[batch];
                let piece = pieces.get(&signature).ok_or_else(unlucky)?;
                let scale = piece[0].inverse().ok_or_else(unlucky)?;
                let ratio = |t| {
                    let ratio = self.ring.value(piece, &t)? * scale;
                    Ok(Ratio { from: line.origin.clone(), to: line.at(t), ratio })
                };
                (1..piece.len() as u64).map(Fp::new).map(ratio).collect()
            };
            let piece = interpolate(k, &weight, &mut ratios, context)?;
            let irreducible = factor::irreducible_factors(piece, k, weight.len(), context)?;
            factors.extend(irreducible.into_iter().map(|factor| (factor, signature[0])));
            task.advance(1)?;
        }
        Ok(factors)
    }
}
