//! Greatest common divisors.
//!
//! Give all variables but one random values modulo a prime. If neither polynomial's degree drops,
//! the degree of the images' divisor bounds that of the true one from above. One pass over the
//! terms gives these bounds for every variable at once, and they settle most cases: all zero
//! (coprime), those of one argument (try dividing by it), or zero for some variables (the divisor
//! divides every coefficient in those, a smaller problem). What remains goes to sparse
//! interpolation.

use rustc_hash::FxHashMap;

use super::{Monomial, Polynomial, interpolation, too_large};
use crate::rings::{PrimeField, Residue, SmallPrime};
use crate::univariate::Univariate;
use kasteleyn_base::{Context, Result, Rng};

/// The highest degree in a shared variable: the images are dense, and their divisor takes
/// quadratic time.
const MAX_DEGREE: u64 = 100_000;
const FIELD: PrimeField<SmallPrime> = PrimeField::modulo(4_294_967_291).unwrap();

type Value = Residue<SmallPrime>;

impl Polynomial {
    /// The normal greatest common divisor of two non-zero polynomials.
    pub fn gcd(&self, other: &Self, context: &Context) -> Result<Self> {
        normal_gcd(&self.normal(), &other.normal(), context)
    }

    /// The normal greatest common divisor of the coefficients in one variable.
    pub(super) fn content_in(&self, variable: u32, context: &Context) -> Result<Self> {
        gcd_of_all(self.coefficients(&|v| v == variable).into_values().collect(), context)
    }
}

/// The greatest common divisor of two normal polynomials.
pub(super) fn normal_gcd(a: &Polynomial, b: &Polynomial, context: &Context) -> Result<Polynomial> {
    let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if a.is_one() || a == b {
        return Ok(a.clone());
    }
    let (degrees_a, degrees_b) = (a.highest(), b.highest());
    let bounds = degree_bounds([(a, &degrees_a), (b, &degrees_b)], context)?;
    if bounds.is_one() {
        return Ok(Polynomial::constant(1));
    }
    for (divisor, degrees, multiple) in [(a, &degrees_a, b), (b, &degrees_b, a)] {
        if bounds == *degrees && multiple.div_exact(divisor, context)?.is_some() {
            return Ok(divisor.clone());
        }
    }
    let absent = |variable| bounds.exponent(variable) == 0;
    if degrees_a.join(&degrees_b).powers().iter().any(|power| absent(power.0)) {
        let parts = [a, b].into_iter().flat_map(|p| p.coefficients(&absent).into_values());
        return gcd_of_all(parts.collect(), context);
    }
    interpolation::gcd(a, b, context)
}

fn gcd_of_all(mut parts: Vec<Polynomial>, context: &Context) -> Result<Polynomial> {
    parts.sort_by_key(Polynomial::len);
    let mut divisor = parts[0].normal();
    for part in &parts[1..] {
        if divisor.is_one() {
            break;
        }
        divisor = normal_gcd(&divisor, &part.normal(), context)?;
    }
    Ok(divisor)
}

/// Upper bounds on the degrees of the divisor of two polynomials, given with their degrees.
fn degree_bounds(pair: [(&Polynomial, &Monomial); 2], context: &Context) -> Result<Monomial> {
    let shared = pair[0].1.meet(pair[1].1);
    if shared.is_one() {
        return Ok(shared);
    }
    let ring = Univariate { field: FIELD, context };
    let mut random = Rng::new(1);
    let all = pair[0].1.join(pair[1].1);
    let point: FxHashMap<u32, Value> =
        all.powers().iter().map(|power| (power.0, FIELD.random_unit(&mut random))).collect();
    let [left, right] = pair.map(|(p, degrees)| images(p, degrees, &shared, &point, context));
    let mut bounds = Vec::new();
    for ((&(variable, degree), a), b) in shared.powers().iter().zip(left?).zip(right?) {
        let faithful = a.last() != Some(&Value::ZERO) && b.last() != Some(&Value::ZERO);
        let bound = if faithful { ring.gcd(&a, &b)?.len() as i32 - 1 } else { degree };
        bounds.push((variable, bound));
    }
    Ok(Monomial::new(bounds))
}

/// For each variable of `wanted`, the polynomial in `t` obtained by scaling that coordinate of
/// `point` by `t`.
fn images(
    polynomial: &Polynomial,
    degrees: &Monomial,
    wanted: &Monomial,
    point: &FxHashMap<u32, Value>,
    context: &Context,
) -> Result<Vec<Vec<Value>>> {
    let mut images = Vec::new();
    for &(variable, _) in wanted.powers() {
        let degree = degrees.exponent(variable) as u64;
        if degree > MAX_DEGREE {
            return Err(too_large(format!("a polynomial to cancel has degree over {MAX_DEGREE}")));
        }
        images.push(vec![Value::ZERO; degree as usize + 1]);
    }
    let mut total = Value::ZERO;
    for (monomial, coefficient) in &polynomial.terms {
        context.check()?;
        let value =
            monomial.powers().iter().fold(FIELD.big_residue(coefficient), |value, power| {
                FIELD.product(value, FIELD.power(point[&power.0], power.1 as u64))
            });
        total = FIELD.sum(total, value);
        for &(variable, exponent) in monomial.powers() {
            if let Ok(at) = wanted.powers().binary_search_by_key(&variable, |power| power.0) {
                let sum = &mut images[at][exponent as usize];
                *sum = FIELD.sum(*sum, value);
            }
        }
    }
    for image in &mut images {
        image[0] = image[1..].iter().fold(total, |rest, &c| FIELD.difference(rest, c));
    }
    Ok(images)
}
