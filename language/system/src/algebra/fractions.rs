//! Rational functions: common denominators, cancelling and factoring.

use kasteleyn_algebra::polynomial::RationalFunction;
use num_rational::BigRational;

use super::ring::Ring;
use super::threaded;
use crate::prelude::*;
use kasteleyn_core::Context;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::ALGEBRA, "Together[formula]", |ev, args| {
        threaded(&args[0], &mut |formula| together(formula, ev.context()))
    })
    .summary("One fraction in lowest terms.")
    .examples(&[("Together[1/(x - 1) - 1/(x + 1)]", "2/((-1 + x)*(1 + x))")]),
    Builtin::new(topic::ALGEBRA, "Cancel[formula]", cancel)
        .summary("Cancels common factors in each term.")
        .examples(&[("Cancel[(x^3 - x)/(x + 1) + 1/y]", "-x + x^2 + y^(-1)")]),
    Builtin::new(topic::ALGEBRA, "Factor[formula]", |ev, args| {
        threaded(&args[0], &mut |formula| {
            let (ring, function) = read(formula, ev.context())?;
            ring.product(&function.factored(ev.context())?)
        })
    })
    .summary("A polynomial or rational function as a product of irreducibles over the integers.")
    .examples(&[("Factor[2 a^3 b - 2 a b^3]", "2*a*(a - b)*b*(a + b)")]),
    Builtin::new(topic::ALGEBRA, "FactorList[formula]", factor_list)
        .summary("The irreducible factors with their exponents, after the number in front.")
        .examples(&[("FactorList[3 x^2 + 6 x + 3]", "{{3, 1}, {1 + x, 2}}")]),
    Builtin::new(topic::ALGEBRA, "Numerator[formula]", |_, args| Ok(split(&args[0]).0))
        .listable()
        .summary("The factors without a negative exponent.")
        .examples(&[("Numerator[{2 a/(3 b), a + 1/b}]", "{2*a, a + b^(-1)}")]),
    Builtin::new(topic::ALGEBRA, "Denominator[formula]", |_, args| Ok(split(&args[0]).1))
        .listable()
        .summary("The inverse of the factors with a negative exponent.")
        .examples(&[("Denominator[{2 a/(3 b), a + 1/b}]", "{3*b, 1}")]),
    Builtin::new(topic::ALGEBRA, "PolynomialGCD[polynomials..]", |ev, args| {
        common(args, false, ev.context())
    })
    .listable()
    .summary("The greatest common divisor of polynomials.")
    .examples(&[("PolynomialGCD[x^2 - y^2, a x + a y]", "x + y")]),
    Builtin::new(topic::ALGEBRA, "PolynomialLCM[polynomials..]", |ev, args| {
        common(args, true, ev.context())
    })
    .listable()
    .summary("The least common multiple of polynomials.")
    .examples(&[("PolynomialLCM[x^2 y, x z]", "x^2*y*z")]),
];

pub(super) fn read<'a>(value: &Expr, context: &'a Context) -> Result<(Ring<'a>, RationalFunction)> {
    let mut ring = Ring::of(std::slice::from_ref(value), context)?;
    let function = ring.function(value)?;
    Ok((ring, function))
}

/// The numerator and denominator as the value stands.
pub(super) fn split(value: &Expr) -> (Expr, Expr) {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in value.factors() {
        match factor.base_and_exponent() {
            (Expr::Rational(q), Expr::Int(1)) => {
                above.push(q.numer().clone().into());
                below.push(q.denom().clone().into());
            }
            (base, exponent) if exponent.coefficient_and_factors().0.is_negative() => {
                below.push(base.clone().pow(-exponent.clone()));
            }
            _ => above.push(factor.clone()),
        }
    }
    (Expr::product(above), Expr::product(below))
}

/// A numerator that is written as a product stays one; any other is multiplied out.
pub(super) fn together(value: &Expr, context: &Context) -> Result<Expr> {
    let (ring, function) = read(value, context)?;
    let numerator = split(value).0;
    let is_product = !matches!(numerator.coefficient_and_factors().1, [] | [_])
        || numerator.coefficient_and_factors().1.iter().any(|factor| factor.has_head(sym::Power));
    match () {
        _ if ring.vanishes(&function)? => Ok(Expr::Int(0)),
        _ if is_product => ring.product(&function),
        _ => ring.fraction(&function),
    }
}

fn cancel(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    threaded(&args[0], &mut |formula| {
        let cancelled = |term: &Expr| match split(term).1.is_one() {
            true => Ok(term.clone()),
            false => together(term, ev.context()),
        };
        Ok(Expr::sum(formula.terms().iter().map(cancelled).collect::<Result<Vec<_>>>()?))
    })
}

fn factor_list(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (ring, function) = read(&args[0], ev.context())?;
    let mut list = ring.factor_list(&function.factored(ev.context())?)?;
    list[1..].sort_by(|a, b| (a.1 < 0, &a.0).cmp(&(b.1 < 0, &b.0)));
    let (above, below) = split(&list[0].0);
    list.splice(..1, [(above, 1)].into_iter().chain((!below.is_one()).then_some((below, -1))));
    Ok(Expr::list(list.into_iter().map(|(factor, exponent)| vec![factor, exponent.into()])))
}

/// With `a/b` in lowest terms equal to `p/q`, the divisor is `b/q` and the multiple `a q`.
fn common(values: &[Expr], multiple: bool, context: &Context) -> Result<Expr> {
    let mut result = values[0].clone();
    for value in &values[1..] {
        if value.is_zero() || result.is_zero() {
            result = if multiple { Expr::Int(0) } else { result + value.clone() };
            continue;
        }
        let (ring, ratio) = read(&(result.clone() / value.clone()), context)?;
        let below = split(&ring.product(&ratio)?).1;
        result = if multiple { result * below } else { value.clone() / below };
    }
    let (ring, function) = read(&result, context)?;
    let is_negative = *function.coefficient() < BigRational::default();
    let function = if is_negative { function.neg() } else { function };
    if multiple { ring.product(&function) } else { ring.expanded(&function) }
}
