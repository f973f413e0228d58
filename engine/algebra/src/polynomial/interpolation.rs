//! The greatest common divisor G of A and B, by sparse interpolation of its images modulo primes.
//!
//! Scale each variable by a power of `t`, chosen so that A has a single term of highest degree in
//! `t`. Then so has G, and the monic divisor of the images in `t` is that of G over its top term.
//! This gives consistent images of three polynomials, each a term times G, A/G or B/G, and the one
//! with the fewest terms is recovered. At the powers of a random point each coefficient in `t` is
//! a sum of geometric sequences, one for each of its terms. Scaling a variable by ω multiplies a
//! term's sequence by ω to its exponent, which tells the exponent. Further primes give the integers.
//!
//! The answer is certain. It divides A and B, and spans as many powers of `t` as the images'
//! divisor, which spans no fewer than G. So G over it has only a top term.
//!
//! Reference: M. Ben-Or and P. Tiwari, STOC 1988; S. Javadi and M. Monagan, PASCO 2010.

use kasteleyn_base::{Context, Result, Rng};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{Monomial, Polynomial};
use crate::rings::{ChineseRemainders, PrimeField, Residue, SmallPrime};
use crate::univariate::Univariate;

type Field = PrimeField<SmallPrime>;
type Value = Residue<SmallPrime>;
/// A number for each variable.
type ByVariable<T> = FxHashMap<u32, T>;
/// For each power of `t`, its coefficient at each point so far.
type Sequences = Vec<Vec<Value>>;

/// Integers this many bits below the product of the primes are probably whole, and are tried.
const SPARE_BITS: u64 = 10;
/// With this many to spare they will not change, so what is wrong is the list of terms.
const SETTLED_BITS: u64 = 64;

#[derive(Clone, Copy)]
enum Target {
    Divisor,
    /// The quotient of the polynomial at this place.
    Cofactor(usize),
}

/// The normal divisor of two normal polynomials of several terms.
pub(super) fn gcd(a: &Polynomial, b: &Polynomial, context: &Context) -> Result<Polynomial> {
    let mut random = Rng::new(1);
    let degrees = a.highest().join(&b.highest());
    let pair = grade([a, b], &degrees, &mut random, context)?;
    let mut fields = (1 << 31..=u32::MAX).rev().filter_map(PrimeField::modulo);
    let mut problem = Problem { pair, degrees, random, context };
    loop {
        context.check()?;
        if let Some(divisor) = problem.attempt(&mut fields)? {
            return Ok(divisor);
        }
    }
}

/// A polynomial with the power of `t` of each term, counted from the lowest.
struct Graded<'a> {
    polynomial: &'a Polynomial,
    powers: Vec<usize>,
    span: usize,
    weights: ByVariable<u64>,
}

impl<'a> Graded<'a> {
    fn new(polynomial: &'a Polynomial, weights: &ByVariable<u64>) -> Self {
        let weight = |monomial: &Monomial| -> u64 {
            monomial.powers().iter().map(|(variable, e)| weights[variable] * *e as u64).sum()
        };
        let all: Vec<u64> = polynomial.terms.iter().map(|term| weight(&term.0)).collect();
        let lowest = all.iter().copied().min().unwrap_or(0);
        let powers: Vec<_> = all.into_iter().map(|power| (power - lowest) as usize).collect();
        let span = powers.iter().copied().max().unwrap_or(0);
        Self { polynomial, powers, span, weights: weights.clone() }
    }

    fn has_one_top_term(&self) -> bool {
        self.powers.iter().filter(|&&power| power == self.span).count() == 1
    }
}

/// The pair under the cheapest of some random weights, first one that has a single top term.
fn grade<'a>(
    pair: [&'a Polynomial; 2],
    degrees: &Monomial,
    random: &mut Rng,
    context: &Context,
) -> Result<[Graded<'a>; 2]> {
    const TRIES: usize = 4;
    // An image takes a pass over the terms and Euclid's algorithm. More powers need fewer images.
    let cost = |[a, b]: &[Graded; 2]| {
        let terms = (a.powers.len() + b.powers.len()) as f64;
        (terms + a.span as f64 * b.span as f64) * (1.0 + terms / (1 + a.span) as f64)
    };
    let (mut best, mut bound) = (None::<[Graded; 2]>, 2);
    loop {
        for _ in 0..TRIES {
            context.check()?;
            let weights =
                degrees.powers().iter().map(|power| (power.0, random.next_u64() % bound)).collect();
            let mut graded = pair.map(|polynomial| Graded::new(polynomial, &weights));
            if !graded[0].has_one_top_term() {
                graded.reverse();
            }
            if graded[0].has_one_top_term() && best.as_ref().is_none_or(|b| cost(&graded) < cost(b))
            {
                best = Some(graded);
            }
        }
        if let Some(best) = best.take_if(|_| bound >= 8) {
            return Ok(best);
        }
        bound *= 2;
    }
}

/// The images of a pair at the first, second and further powers of a point.
#[derive(Clone)]
struct Walk<'a> {
    pair: &'a [Graded<'a>; 2],
    ring: Univariate<'a, Field>,
    /// For each term, its present value and the value of its monomial at the point.
    terms: [Vec<(Value, Value)>; 2],
    /// The degree of the images' divisor, once it is known.
    degree: Option<usize>,
}

impl Walk<'_> {
    /// Adds the next point to each target's sequences. False if the point or the prime is unlucky.
    fn step(&mut self, targets: &mut [(Target, Sequences)]) -> Result<bool> {
        let (ring, field) = (self.ring, self.ring.field);
        let spans = self.pair[0].span + self.pair[1].span;
        let held = targets[0].1.first().map_or(0, Vec::len) + 8;
        let bytes = spans.saturating_mul(held * 2 * size_of::<Value>());
        ring.context.check_memory(bytes, "a common divisor")?;
        let mut images = self.pair.each_ref().map(|graded| vec![Value::ZERO; graded.span + 1]);
        for ((image, terms), graded) in images.iter_mut().zip(&mut self.terms).zip(self.pair) {
            for ((value, ratio), &power) in terms.iter_mut().zip(&graded.powers) {
                *value = field.product(*value, *ratio);
                image[power] = field.sum(image[power], *value);
            }
        }
        let top = images[0][self.pair[0].span];
        if top.is_zero() {
            return Ok(false);
        }
        let divisor = ring.gcd(&images[0], &images[1])?;
        if *self.degree.get_or_insert(divisor.len() - 1) != divisor.len() - 1 {
            return Ok(false);
        }
        for (target, sequences) in targets {
            let values = match *target {
                Target::Divisor => divisor.iter().map(|&c| field.product(c, top)).collect(),
                Target::Cofactor(place) => {
                    let mut quotient = ring.div(&images[place], &divisor)?;
                    quotient.resize(
                        (images[place].len() + 1).saturating_sub(divisor.len()),
                        Value::ZERO,
                    );
                    quotient
                }
            };
            sequences.resize(values.len(), Vec::new());
            sequences.iter_mut().zip(values).for_each(|(sequence, value)| sequence.push(value));
        }
        Ok(true)
    }

    fn take(mut self, target: Target, points: usize) -> Result<Option<Sequences>> {
        let mut targets = [(target, Vec::new())];
        for _ in 0..points {
            if !self.step(&mut targets)? {
                return Ok(None);
            }
        }
        let [(_, sequences)] = targets;
        Ok(Some(sequences))
    }

    /// The target that needs the fewest points, with its sequences and their recurrences.
    fn simplest(&mut self) -> Result<Option<(Target, Sequences, Sequences)>> {
        let mut targets =
            [Target::Divisor, Target::Cofactor(0), Target::Cofactor(1)].map(|t| (t, Vec::new()));
        let (mut points, mut next_try) = (0, 4);
        while self.step(&mut targets)? {
            points += 1;
            if points < next_try {
                continue;
            }
            next_try += next_try / 2;
            for (target, sequences) in &mut targets {
                let found = sequences.iter().map(|sequence| self.ring.recurrence(sequence));
                if let Some(recurrences) = found.collect::<Result<_>>()? {
                    return Ok(Some((*target, std::mem::take(sequences), recurrences)));
                }
            }
        }
        Ok(None)
    }
}

/// The terms of a target, by their power of `t`.
struct Support {
    target: Target,
    degree: usize,
    monomials: Vec<Vec<Monomial>>,
}

struct Problem<'a> {
    pair: [Graded<'a>; 2],
    degrees: Monomial,
    random: Rng,
    context: &'a Context,
}

/// Gives up the attempt, which has had bad luck, if the value is `None`.
macro_rules! lucky {
    ($value:expr) => {
        match $value {
            Some(value) => value,
            None => return Ok(None),
        }
    };
}

impl Problem<'_> {
    fn attempt(&mut self, fields: &mut impl Iterator<Item = Field>) -> Result<Option<Polynomial>> {
        let field = lucky!(fields.next());
        let (support, residues) = lucky!(self.discover(field)?);
        let mut remainders = ChineseRemainders::new(residues.len());
        remainders.add(field, &residues);
        loop {
            let integers = remainders.clone().nearest();
            let spare = remainders
                .bits()
                .saturating_sub(integers.iter().map(BigInt::bits).fold(0, u64::max));
            if spare >= SPARE_BITS {
                let divisor = self.certified(&support, integers)?;
                if divisor.is_some() || spare >= SETTLED_BITS {
                    return Ok(divisor);
                }
            }
            let field = lucky!(fields.next());
            remainders.add(field, &lucky!(self.coefficients(&support, field)?));
        }
    }

    fn random_point(&mut self, field: Field) -> ByVariable<Value> {
        let variables = self.degrees.powers().iter();
        variables.map(|power| (power.0, field.random_unit(&mut self.random))).collect()
    }

    fn walk(&self, field: Field, point: &ByVariable<Value>) -> Result<Walk<'_>> {
        let start = |graded: &Graded| -> Result<Vec<_>> {
            let term = |(monomial, coefficient): &(Monomial, BigInt)| {
                self.context.check()?;
                Ok((field.big_residue(coefficient), value_at(monomial, point, field)))
            };
            graded.polynomial.terms.iter().map(term).collect()
        };
        let terms = [start(&self.pair[0])?, start(&self.pair[1])?];
        let ring = Univariate { field, context: self.context };
        Ok(Walk { pair: &self.pair, ring, terms, degree: None })
    }

    /// The terms of the simplest target, and their coefficients modulo this prime.
    fn discover(&mut self, field: Field) -> Result<Option<(Support, Vec<Value>)>> {
        let (point, omega) = (self.random_point(field), field.random_unit(&mut self.random));
        let mut start = self.walk(field, &point)?;
        let (ring, mut walk) = (start.ring, start.clone());
        let (target, sequences, recurrences) = lucky!(walk.simplest()?);
        start.degree = walk.degree;
        let points = recurrences.iter().map(Vec::len).fold(0, usize::max);
        let ratios = recurrences.into_iter().map(|recurrence| ring.ratios(recurrence));
        let ratios: Vec<_> = lucky!(ratios.collect::<Result<Option<_>>>()?);
        let amplitudes = |sequences: &Sequences| -> Result<Option<Vec<Vec<Value>>>> {
            ratios.iter().zip(sequences).map(|(r, values)| ring.amplitudes(r, values)).collect()
        };
        let plain = lucky!(amplitudes(&sequences)?);
        let inverse = |&c: &Value| field.reciprocal(c);
        let inverses: Vec<_> = lucky!(plain.iter().flatten().map(inverse).collect::<Option<_>>());

        // A target is a divisor of one polynomial times a term of the other.
        let most = self.degrees.powers().iter().map(|power| 2 * power.1).fold(0, i32::max);
        let powers: Vec<_> = (0..=most).map(|e| field.power(omega, e as u64)).collect();
        let logarithms: FxHashMap<_, _> = powers.iter().map(|p| p.value()).zip(0..).collect();
        let mut exponents = vec![Vec::new(); inverses.len()];
        for &(variable, _) in self.degrees.powers() {
            let mut scaled = start.clone();
            for (values, graded) in scaled.terms.iter_mut().zip(&self.pair) {
                for ((value, _), (monomial, _)) in values.iter_mut().zip(&graded.polynomial.terms) {
                    *value = field.product(*value, powers[monomial.exponent(variable) as usize]);
                }
            }
            let scaled = lucky!(amplitudes(&lucky!(scaled.take(target, points)?))?).concat();
            for ((found, scaled), &inverse) in exponents.iter_mut().zip(scaled).zip(&inverses) {
                let exponent = lucky!(logarithms.get(&field.product(scaled, inverse).value()));
                found.extend(Some((variable, *exponent)).filter(|power| power.1 != 0));
            }
        }
        let mut all = exponents.into_iter().map(Monomial::new);
        let monomials =
            plain.iter().map(|terms| all.by_ref().take(terms.len()).collect()).collect();
        Ok(Some((Support { target, degree: lucky!(start.degree), monomials }, plain.concat())))
    }

    /// The coefficients of known terms modulo another prime.
    fn coefficients(&mut self, support: &Support, field: Field) -> Result<Option<Vec<Value>>> {
        let point = self.random_point(field);
        let walk = Walk { degree: Some(support.degree), ..self.walk(field, &point)? };
        let (ring, points) =
            (walk.ring, support.monomials.iter().map(Vec::len).fold(0, usize::max));
        let sequences = lucky!(walk.take(support.target, points + 1)?);
        let mut residues = Vec::new();
        for (monomials, values) in support.monomials.iter().zip(&sequences) {
            let roots = monomials.iter().map(|monomial| value_at(monomial, &point, field));
            let ratios = lucky!(ring.known_ratios(roots.collect())?);
            residues.extend(lucky!(ring.amplitudes(&ratios, values)?));
        }
        Ok(Some(residues))
    }

    /// The divisor, if these are indeed the target's coefficients.
    fn certified(&self, support: &Support, integers: Vec<BigInt>) -> Result<Option<Polynomial>> {
        let monomials = support.monomials.iter().flatten().cloned();
        let found = Polynomial::collect(monomials.zip(integers).collect());
        let found = lucky!(Some(found).filter(|found| !found.is_zero())).normal();
        let quotient =
            |place: usize, by: &Polynomial| self.pair[place].polynomial.div_exact(by, self.context);
        let (divisor, other) = match support.target {
            Target::Divisor => (lucky!(quotient(0, &found)?.map(|_| found)), 1),
            Target::Cofactor(place) => (lucky!(quotient(place, &found)?), 1 - place),
        };
        let is_greatest = Graded::new(&divisor, &self.pair[0].weights).span == support.degree;
        Ok((is_greatest && quotient(other, &divisor)?.is_some()).then_some(divisor))
    }
}

fn value_at(monomial: &Monomial, point: &ByVariable<Value>, field: Field) -> Value {
    monomial.powers().iter().fold(Value::ONE, |value, (variable, exponent)| {
        field.product(value, field.power(point[variable], *exponent as u64))
    })
}
