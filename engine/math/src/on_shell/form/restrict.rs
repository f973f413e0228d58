//! The form and the loop variables as algebraic functions on lines, and the factors seen there.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::interpolate::{Ratio, interpolate, small_fraction};
use super::measurement::{Line, Measurement, Sample, random_vector};
use super::series::{self, divide, split_by_multiplicity, value_at};
use super::{MinorPolynomial, factor, unlucky};
use crate::{Context, Error, Result};
use kasteleyn_algebra::modular::Fp;
use kasteleyn_base::Rng;

/// The most terms of a series, and the highest degree of a map, that are tried.
const MAX_TERMS: usize = 1024;
const MAX_DEGREE: usize = 24;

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
            let Some(equation) = series::minimal_equation(&function, MAX_DEGREE, context)? else {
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
    fn of(self, equation: &Equation) -> Result<[Vec<Fp>; 2]> {
        let [above, below] = match (self, &equation[..]) {
            (Self::Sum, [.., next, top]) => [next.iter().map(|&x| -x).collect(), top.clone()],
            (Self::SquaredDifference, [c, b, a]) => {
                let terms = 2 * a.len().max(b.len()).max(c.len());
                let products =
                    series::product(b, b, terms).into_iter().zip(series::product(a, c, terms));
                let discriminant = products.map(|(bb, ac)| bb - Fp::new(4) * ac).collect();
                [discriminant, series::product(a, a, terms)].map(series::trimmed)
            }
            _ => return Err(unlucky()),
        };
        let common = series::gcd(&above, &below);
        Ok([divide(&above, &common).0, divide(&below, &common).0])
    }
}

/// Studies one diagram's form on random lines.
pub(super) struct Restrictions<'a> {
    measurement: &'a Measurement,
    context: &'a Context,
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
            for (chosen, exponent) in &self.minors {
                let (minor, exponent) = (line.minor(chosen), exponent / self.function.degree());
                (exponent..0).for_each(|_| form = series::product(&form, &minor, terms));
                for _ in 0..exponent {
                    form = series::quotient(&form, &minor, terms).ok_or_else(unlucky)?;
                }
            }
            Ok(vec![form])
        })?;
        Ok(found.concat())
    }

    /// The function on a line, without the minors found in it.
    fn fraction(&mut self, sample: &Sample, line: &Line) -> Result<[Vec<Fp>; 2]> {
        let mut fraction = self.function.of(&self.form_equation(sample, line)?)?;
        for (chosen, exponent) in
            self.minors.iter().filter(|(_, e)| e % self.function.degree() != 0)
        {
            let side = &mut fraction[usize::from(*exponent < 0)];
            *side = divide(side, &line.minor(chosen)).0;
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
                (0..terms)
                    .map(|order| series::dot(&mixture, weights.iter().map(|w| &w[order])))
                    .collect(),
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
        let [above, below] =
            function.of(&self.form_equation(sample, &line)?)?.map(|p| value_at(&p, Fp::ZERO));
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
                while let (whole, rest) = divide(polynomial, &minor)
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
            let parts = split_by_multiplicity(&series::radical(polynomial), polynomial);
            pieces.extend(parts.into_iter().map(|(exponent, part)| (vec![sign * exponent], part)));
        }
        for equation in self.weight_equations(sample, line)? {
            for end in [&equation[0], &equation[equation.len() - 1]] {
                for (signature, piece) in std::mem::take(&mut pieces) {
                    for (order, part) in split_by_multiplicity(&piece, end) {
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
                let ratio = |t| Ratio {
                    from: line.origin.clone(),
                    to: line.at(t),
                    ratio: value_at(piece, t) * scale,
                };
                Ok((1..piece.len() as u64).map(Fp::new).map(ratio).collect())
            };
            let piece = interpolate(k, &weight, &mut ratios, context)?;
            let irreducible = factor::irreducible_factors(piece, k, weight.len(), context)?;
            factors.extend(irreducible.into_iter().map(|factor| (factor, signature[0])));
            task.advance(1)?;
        }
        Ok(factors)
    }
}
