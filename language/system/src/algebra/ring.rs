//! Values as exact rational functions, and back.
//!
//! Whatever is no number, sum, product or whole power is a *kernel*, and becomes a variable.
//! Kernels are numbered in canonical order, so that signs come out as Mathematica has them.

use kasteleyn_algebra::polynomial::{Polynomial, RationalFunction};
use kasteleyn_algebra::rings::Fp;
use kasteleyn_base::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use rustc_hash::{FxHashMap, FxHashSet};

use kasteleyn_core::value::Number;
use kasteleyn_core::{Context, Error, Expr, Result, deep, sym};

/// Larger exponents stay inside a kernel.
pub(super) const MAX_EXPONENT: i32 = 10_000_000;

/// The product of powers of `variables`, times a number.
pub(crate) fn term_value(number: Expr, powers: &[(u32, i32)], variables: &[Expr]) -> Expr {
    let power =
        |&(variable, exponent): &(u32, i32)| variables[variable as usize].clone().pow(exponent);
    Expr::product(powers.iter().map(power).chain([number]))
}

pub fn polynomial_value(
    polynomial: &Polynomial,
    variables: &[Expr],
    context: &Context,
) -> Result<Expr> {
    let mut terms = Vec::with_capacity(polynomial.terms().len());
    for (powers, coefficient) in polynomial.terms() {
        context.check_memory(terms.len() * (128 + 48 * powers.len()), "the result")?;
        terms.push(term_value(coefficient.clone().into(), powers, variables));
    }
    Ok(Expr::sum(terms))
}

/// The simplest fraction that rounds to `x`.
pub(super) fn rationalize(x: f64, tolerance: f64) -> BigRational {
    let exact = Number::Real(x).exact();
    let (mut rest, mut previous) = (exact.clone(), (BigInt::ZERO, BigInt::one()));
    let mut current = (BigInt::one(), BigInt::ZERO);
    loop {
        let whole = rest.floor().to_integer();
        let next = (&whole * &current.0 + &previous.0, &whole * &current.1 + &previous.1);
        previous = std::mem::replace(&mut current, next);
        let convergent = BigRational::new(current.0.clone(), current.1.clone());
        if convergent == exact || convergent.to_f64().is_some_and(|y| (y - x).abs() <= tolerance) {
            return convergent;
        }
        rest = (rest - whole).recip();
    }
}

enum Shape<'a> {
    Number(Number<'a>),
    Sum(&'a [Expr]),
    Product(&'a [Expr]),
    Power(&'a Expr, i32),
    /// A power of a kernel.
    Kernel(Expr, i32),
}

pub(super) struct Ring<'a> {
    context: &'a Context,
    /// Says of a sum, given the exponent that it carries, whether it stays whole as a kernel.
    is_opaque: &'a dyn Fn(&Expr, i32) -> bool,
    pub(super) kernels: Vec<Expr>,
    numbers: FxHashMap<Expr, u32>,
    /// Whether a machine real was met, so that results have real coefficients.
    inexact: bool,
    denominators: FxHashMap<Expr, RationalFunction>,
}

impl<'a> Ring<'a> {
    pub(super) fn of(values: &[Expr], context: &'a Context) -> Result<Ring<'a>> {
        Ring::keeping(values, &|_, _| false, context)
    }

    pub(super) fn keeping(
        values: &[Expr],
        is_opaque: &'a dyn Fn(&Expr, i32) -> bool,
        context: &'a Context,
    ) -> Result<Ring<'a>> {
        let (kernels, numbers, denominators) = Default::default();
        let mut ring = Ring { context, is_opaque, kernels, numbers, inexact: false, denominators };
        let mut found = FxHashSet::default();
        let mut pending: Vec<&Expr> = values.iter().collect();
        while let Some(value) = pending.pop() {
            context.check()?;
            match ring.shape(value) {
                Shape::Number(number) => ring.inexact |= !number.is_exact(),
                Shape::Sum(parts) | Shape::Product(parts) => pending.extend(parts),
                Shape::Power(base, _) => pending.push(base),
                Shape::Kernel(kernel, _) => _ = found.insert(kernel),
            }
        }
        ring.kernels = found.into_iter().collect();
        ring.kernels.sort();
        ring.numbers = ring.kernels.iter().cloned().zip(0..).collect();
        Ok(ring)
    }

    fn shape<'e>(&self, value: &'e Expr) -> Shape<'e> {
        let small = |n: &BigInt| n.to_i32().filter(|n| n.unsigned_abs() <= MAX_EXPONENT as u32);
        match value.as_call() {
            _ if let Some(number) = value.as_number() => Shape::Number(number),
            Some((sym::Plus, terms)) if !(self.is_opaque)(value, 1) => Shape::Sum(terms),
            Some((sym::Times, factors)) => Shape::Product(factors),
            Some((sym::Power, [base, exponent])) => {
                let count = exponent.coefficient_and_factors().0.to_rational();
                let count = count.filter(|_| !exponent.is_zero()).and_then(|q| small(q.numer()));
                match count {
                    None => Shape::Kernel(value.clone(), 1),
                    Some(n) if !exponent.is_integer() => {
                        let root = exponent.clone() / Expr::from(n);
                        Shape::Kernel(Expr::call(sym::Power, [base.clone(), root]), n)
                    }
                    Some(n) if base.has_head(sym::Plus) && (self.is_opaque)(base, n) => {
                        Shape::Kernel(base.clone(), n)
                    }
                    Some(n) => match self.shape(base) {
                        Shape::Kernel(kernel, 1) => Shape::Kernel(kernel, n),
                        _ => Shape::Power(base, n),
                    },
                }
            }
            _ => Shape::Kernel(value.clone(), 1),
        }
    }

    /// Whether kernels may be related, as `Sqrt[2]` and `I` are to the numbers, so that a function
    /// which is not zero as it stands may still have the value zero.
    pub(super) fn has_relations(&self) -> bool {
        self.kernels.iter().any(|kernel| kernel.is(sym::I) || kernel.has_head(sym::Power))
    }

    pub(super) fn is_inexact(&self) -> bool {
        self.inexact
    }

    /// A term with a whole coefficient and only kernels for factors.
    fn plain_term(&self, value: &Expr) -> Option<(Vec<(u32, i32)>, BigInt)> {
        let (coefficient, factors) = value.coefficient_and_factors();
        let power = |factor| match self.shape(factor) {
            Shape::Kernel(kernel, exponent) => Some((self.numbers[&kernel], exponent)),
            _ => None,
        };
        let coefficient = coefficient.to_bigint()?;
        Some((factors.iter().map(power).collect::<Option<_>>()?, coefficient))
    }

    /// One of the values that the ring was made of, or a part of one.
    pub(super) fn function(&mut self, value: &Expr) -> Result<RationalFunction> {
        self.context.check()?;
        if let Some(term) = self.plain_term(value) {
            return Ok((&Polynomial::from_terms(vec![term])).into());
        }
        deep(|| match self.shape(value) {
            Shape::Sum(terms) => {
                let (mut plain, mut parts) = (Vec::new(), Vec::new());
                for term in terms {
                    self.context.check()?;
                    match self.plain_term(term) {
                        Some(term) => plain.push(term),
                        None => parts.push(self.function(term)?),
                    }
                }
                parts.push((&Polynomial::from_terms(plain)).into());
                Ok(RationalFunction::sum(parts, self.context)?)
            }
            Shape::Product(factors) => {
                let mut product = RationalFunction::from(BigRational::one());
                for factor in factors {
                    product = product.mul(&self.function(factor)?, self.context)?;
                }
                Ok(product)
            }
            Shape::Power(base, exponent) => {
                let known = self.denominators.get(base).cloned();
                let function = known.map_or_else(|| self.function(base), Ok)?;
                let power = function.pow(exponent, self.context)?;
                if exponent < 0 {
                    self.denominators.insert(base.clone(), function);
                }
                power.ok_or_else(|| {
                    Error::argument(format!("division by zero: {} is 0.", base.brief()))
                })
            }
            Shape::Number(Number::Real(x)) => Ok(rationalize(x, 0.0).into()),
            Shape::Number(number) => Ok(number.exact().into()),
            Shape::Kernel(kernel, exponent) => {
                let term = (vec![(self.numbers[&kernel], exponent)], BigInt::one());
                Ok((&Polynomial::from_terms(vec![term])).into())
            }
        })
    }

    /// The value modulo a large prime at a seeded random point, unless a denominator vanishes.
    pub(super) fn residue(&self, value: &Expr) -> Option<Fp> {
        let raised = |base: Fp, exponent: i32| {
            let power = base.pow(exponent.unsigned_abs().into());
            if exponent < 0 { power.inverse() } else { Some(power) }
        };
        deep(|| match self.shape(value) {
            Shape::Number(_) => {
                let reduced = |n| Fp::FIELD.big_residue(n);
                let number = value.to_rational()?;
                let numerator =
                    Some(reduced(number.numer())).filter(|r| !r.is_zero() || value.is_zero())?;
                Some(if number.is_integer() {
                    numerator
                } else {
                    numerator * reduced(number.denom()).inverse()?
                })
            }
            Shape::Sum(terms) => {
                terms.iter().try_fold(Fp::ZERO, |sum, t| Some(sum + self.residue(t)?))
            }
            Shape::Product(parts) => {
                parts.iter().try_fold(Fp::ONE, |p, f| Some(p * self.residue(f)?))
            }
            Shape::Power(base, exponent) => raised(self.residue(base)?, exponent),
            Shape::Kernel(kernel, exponent) => {
                raised(Fp::random(&mut Rng::new(self.numbers[&kernel].into())), exponent)
            }
        })
    }

    fn number(&self, number: BigRational) -> Expr {
        match number.to_f64() {
            Some(real) if self.inexact && !number.abs().is_one() => real.into(),
            _ => number.into(),
        }
    }

    /// A polynomial times a number and powers of kernels, term by term.
    fn distributed(
        &self,
        polynomial: &Polynomial,
        number: &BigRational,
        powers: &[(u32, i32)],
    ) -> Result<Expr> {
        let scale = Polynomial::from_terms(vec![(powers.to_vec(), BigInt::one())]);
        let mut terms = Vec::new();
        for (powers, coefficient) in polynomial.mul(&scale, self.context)?.terms() {
            self.context.check_memory(terms.len() * (128 + 48 * powers.len()), "the result")?;
            let number =
                if number.is_one() { coefficient.clone().into() } else { number * coefficient };
            terms.push(term_value(self.number(number), powers, &self.kernels));
        }
        Ok(Expr::sum(terms))
    }

    pub(super) fn polynomial(&self, polynomial: &Polynomial) -> Result<Expr> {
        self.distributed(polynomial, &BigRational::one(), &[])
    }

    /// The powers whose product is the function, the number first.
    pub(super) fn factor_list(&self, function: &RationalFunction) -> Result<Vec<(Expr, i32)>> {
        let mut list = vec![(self.number(function.coefficient().clone()), 1)];
        list.extend(function.powers().iter().map(|&(v, e)| (self.kernels[v as usize].clone(), e)));
        for (factor, exponent) in function.factors() {
            list.push((self.polynomial(factor)?, exponent));
        }
        Ok(list)
    }

    /// The function as a product of its factors.
    pub(super) fn product(&self, function: &RationalFunction) -> Result<Expr> {
        Ok(Expr::product(
            self.factor_list(function)?.into_iter().map(|(base, exponent)| base.pow(exponent)),
        ))
    }

    /// The function with a sum of terms above its factored denominator.
    pub(super) fn fraction(&self, function: &RationalFunction) -> Result<Expr> {
        let function = function.with_expanded_numerator(self.context)?;
        let (mut above, mut below): (Vec<_>, Vec<_>) =
            function.powers().iter().partition(|p| p.1 > 0);
        let (mut number, mut parts) = (function.coefficient().clone(), Vec::new());
        // A lone minus sign goes into a sum: the numerator, or else a denominator such as `-1 + x`.
        let numerator = function.factors().find(|factor| factor.1 > 0).map(|factor| factor.0);
        if let Some(numerator) = numerator {
            let folds = *number.numer() == (-1).into();
            let sign = if folds { -BigRational::one() } else { BigRational::one() };
            parts.push(self.distributed(numerator, &sign, &std::mem::take(&mut above))?);
            number *= sign;
        }
        for (factor, exponent) in function.factors().filter(|factor| factor.1 < 0) {
            let mut value = self.polynomial(factor)?;
            if number.is_negative() && exponent % 2 != 0 && value.terms()[0].is_negative() {
                (value, number) = (-value, -number);
            }
            parts.push(value.pow(exponent));
        }
        below.append(&mut above);
        parts.push(term_value(self.number(number), &below, &self.kernels));
        Ok(Expr::product(parts))
    }

    /// The function as a sum of terms if no sum is below, and as a [fraction](Self::fraction) if one is.
    pub(super) fn expanded(&self, function: &RationalFunction) -> Result<Expr> {
        if function.factors().any(|factor| factor.1 < 0) {
            return self.fraction(function);
        }
        let function = function.with_expanded_numerator(self.context)?;
        let one = Polynomial::constant(1);
        let numerator = function.factors().next().map_or(&one, |factor| factor.0);
        self.distributed(numerator, function.coefficient(), function.powers())
    }

    /// Whether the function's value is zero, also by the relations that evaluation knows.
    pub(super) fn vanishes(&self, function: &RationalFunction) -> Result<bool> {
        if !function.is_zero() && self.has_relations() {
            for (factor, _) in function.factors().filter(|factor| factor.1 > 0) {
                let value = self.polynomial(factor)?;
                if super::polynomials::expand(&value, self.context)?.is_zero() {
                    return Ok(true);
                }
            }
        }
        Ok(function.is_zero())
    }
}
