//! Sizes, signs, rounding and machine reals.

use kasteleyn_core::value::long;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Signed;

use super::ring::rationalize;
use super::simplify::{canonical, is_held};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::ALGEBRA, "Abs[x]", abs)
        .listable()
        .summary("The absolute value.")
        .examples(&[("Abs[{-3/2, 1 - Sqrt[2], -2 x}]", "{3/2, -1 + Sqrt[2], 2*Abs[x]}")]),
    Builtin::new(topic::ALGEBRA, "Sign[x]", sign)
        .listable()
        .summary("-1, 0 or 1 as a number is negative, zero or positive.")
        .examples(&[("Sign[{-2, 0, Pi - 3, -2 x}]", "{-1, 0, 1, -Sign[x]}")]),
    Builtin::new(topic::ALGEBRA, "Floor[x, step = 1]", |ev, args| {
        ev.compute(args, || to_multiple(args, floor))
    })
    .listable()
    .summary("The greatest multiple of `step` that is at most `x`.")
    .examples(&[("{Floor[-7/2], Floor[Sqrt[10]], Floor[27, 5]}", "{-4, 3, 25}")]),
    Builtin::new(topic::ALGEBRA, "Ceiling[x, step = 1]", |ev, args| {
        ev.compute(args, || to_multiple(args, |q| -floor(&-q)))
    })
    .listable()
    .summary("The least multiple of `step` that is at least `x`.")
    .examples(&[("Ceiling[{-7/2, 2.1}]", "{-3, 3}")]),
    Builtin::new(topic::ALGEBRA, "Round[x, step = 1]", |ev, args| {
        ev.compute(args, || to_multiple(args, round))
    })
    .listable()
    .summary("The nearest multiple of `step`; of two, the even one.")
    .examples(&[("{Round[5/2], Round[7/2], Round[Pi, 1/10]}", "{2, 4, 31/10}")]),
    Builtin::new(topic::ALGEBRA, "IntegerPart[x]", |ev, args| {
        ev.compute(args, || rounded(&args[0], truncate).unwrap_or_else(|| args.unevaluated()))
    })
    .listable()
    .summary("The number rounded towards zero.")
    .examples(&[("IntegerPart[-7/2]", "-3")]),
    Builtin::new(topic::ALGEBRA, "FractionalPart[x]", |ev, args| {
        let rest = || rounded(&args[0], truncate).map(|whole| args[0].clone() - whole);
        Ok(ev.compute(args, rest)?.unwrap_or_else(|| args.unevaluated()))
    })
    .listable()
    .summary("The number less its integer part.")
    .examples(&[("FractionalPart[-7/2]", "-1/2")]),
    Builtin::new(topic::ALGEBRA, "Mod[x, modulus, offset = 0]", |ev, args| {
        Ok(ev.compute(args, || divided(args))??.map_or_else(|| args.unevaluated(), |d| d.1))
    })
    .listable()
    .summary("The remainder, from `offset` up to just under `offset + modulus`.")
    .examples(&[("{Mod[-1, 4], Mod[6, 3, 1], Mod[7/2, 2]}", "{3, 3, 3/2}")]),
    Builtin::new(topic::ALGEBRA, "Quotient[x, divisor, offset = 0]", |ev, args| {
        Ok(ev.compute(args, || divided(args))??.map_or_else(|| args.unevaluated(), |d| d.0))
    })
    .listable()
    .summary("The floor of `(x - offset)/divisor`.")
    .examples(&[("Quotient[{7, -7}, 2]", "{3, -4}")]),
    Builtin::new(topic::ALGEBRA, "QuotientRemainder[x, divisor]", |ev, args| {
        Ok(ev
            .compute(args, || divided(args))??
            .map_or_else(|| args.unevaluated(), |(quotient, rest)| Expr::list([quotient, rest])))
    })
    .listable()
    .summary("The quotient and the remainder.")
    .examples(&[("QuotientRemainder[17, 5]", "{3, 2}")]),
    Builtin::new(topic::ALGEBRA, "N[value, digits?]", n)
        .summary("The value with its numbers as machine reals, of about 16 digits.")
        .definition("Whole exponents and the indices of edges stay exact.")
        .examples(&[("N[{1/4, Z[1]^2/2}]", "{0.25, 0.5*Z[1]^2}")]),
    Builtin::new(topic::ALGEBRA, "Chop[value, bound = 1.*^-10]", |_, args| {
        let bound = args.real(1)?;
        Ok(with_reals(&args[0], &|x| if x.abs() < bound { Expr::Int(0) } else { x.into() }))
    })
    .summary("The value with reals smaller than `bound` replaced by 0.")
    .examples(&[("Chop[{1.*^-15, 0.5}]", "{0, 0.5}")]),
    Builtin::new(topic::ALGEBRA, "Rationalize[value, tolerance?]", rationalize_call)
        .summary("The value with each real that is close to a simple fraction replaced by it.")
        .examples(&[("{Rationalize[0.75], Rationalize[N[Pi], 0.01]}", "{3/4, 22/7}")]),
    Builtin::new(topic::ALGEBRA, "Boole[test]", |_, args| {
        Ok(args[0].as_bool().map_or_else(|| args.unevaluated(), |truth| i64::from(truth).into()))
    })
    .listable()
    .summary("1 for True and 0 for False.")
    .examples(&[("Boole[{True, False}]", "{1, 0}")]),
    Builtin::new(topic::ALGEBRA, "Exp[x]", |_, args| {
        Ok(Expr::call(sym::Power, [sym::E.into(), args[0].clone()]))
    })
    .listable()
    .summary("`E^x`.")
    .examples(&[("Exp[{0, x}]", "{1, E^x}")]),
    Builtin::new(topic::ALGEBRA, "Log[x, power?]", log)
        .listable()
        .summary("The natural logarithm; `Log[b, x]` is the logarithm to base `b`.")
        .examples(&[("{Log[1], Log[E^2], Log[2, 1024], Log[x]}", "{0, 2, 10, Log[x]}")]),
];

/// Two fractions between which a real constant lies: equal for a number.
fn enclosure(value: &Expr) -> Option<[BigRational; 2]> {
    match value {
        Expr::Real(x) => BigRational::from_float(*x).map(|q| [q.clone(), q]),
        _ if value.is_number() => value.to_rational().map(|q| [q.clone(), q]),
        _ => {
            let scale: f64 = value
                .terms()
                .iter()
                .map(|term| term.approximate().map(f64::abs))
                .sum::<Option<_>>()?;
            let x = value.approximate()?;
            Some([
                BigRational::from_float(x - 1e-12 * scale)?,
                BigRational::from_float(x + 1e-12 * scale)?,
            ])
        }
    }
}

/// The rounded value of a constant, unless it is too close to a step to be sure.
fn rounded(value: &Expr, round: fn(&BigRational) -> BigInt) -> Option<Expr> {
    let [low, high] = enclosure(value)?.each_ref().map(round);
    (low == high).then(|| low.into())
}

fn floor(q: &BigRational) -> BigInt {
    long::div(q.numer(), q.denom())
}

fn truncate(q: &BigRational) -> BigInt {
    if q.is_negative() { -floor(&-q) } else { floor(q) }
}

fn round(q: &BigRational) -> BigInt {
    let shifted = long::fraction_sum(q, &BigRational::new(1.into(), 2.into()));
    let up = floor(&shifted);
    if shifted.is_integer() && up.is_odd() { up - 1 } else { up }
}

fn to_multiple(args: &Args, round: fn(&BigRational) -> BigInt) -> Expr {
    let (x, step) = (&args[0], &args[1]);
    if step.is_one()
        && (x.is_integer() || x.factors().last().is_some_and(|last| last.is(sym::Infinity)))
    {
        return x.clone();
    }
    let count = rounded(&(x.clone() / step.clone()), round);
    count.map_or_else(|| args.unevaluated(), |count| count * step.clone())
}

fn sign_of(value: &Expr) -> Option<i64> {
    match value {
        Expr::Int(n) => Some(n.signum()),
        Expr::Symbol(sym::Infinity) => Some(1),
        _ => rounded(value, |q| q.numer().signum())?.as_i64(),
    }
}

/// The sign of the constant factors, their product, and the other factors.
fn signed_parts(value: &Expr) -> (i64, Expr, Expr) {
    let (known, rest): (Vec<_>, Vec<_>) =
        value.factors().iter().cloned().partition(|f| sign_of(f).is_some());
    (known.iter().filter_map(sign_of).product(), Expr::product(known), Expr::product(rest))
}

fn abs(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    if let [real, imaginary] = args[0].terms()
        && let (imaginary, [Expr::Symbol(sym::I)]) = imaginary.coefficient_and_factors()
        && real.is_number()
    {
        return Ok(Expr::call(sym::Sqrt, [real.clone().pow(2) + imaginary.clone().pow(2)]));
    }
    let (sign, constant, rest) = signed_parts(&args[0]);
    let rest = match rest {
        _ if rest.is_one() || rest.is(sym::I) => Expr::Int(1),
        _ if rest.has_head(sym::Abs) => rest,
        _ => Expr::call(sym::Abs, [rest]),
    };
    Ok(if sign < 0 { -constant * rest } else { constant * rest })
}

fn sign(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (sign, _, rest) = signed_parts(&args[0]);
    Ok(if rest.is_one() {
        sign.into()
    } else {
        Expr::from(sign) * Expr::call(Expr::symbol("Sign"), [rest])
    })
}

/// The quotient and remainder, if the arguments are constants.
fn divided(args: &Args) -> Result<Option<(Expr, Expr)>> {
    let (x, divisor, offset) = (&args[0], &args[1], args.get(2).unwrap_or(&Expr::Int(0)));
    if divisor.to_f64() == Some(0.0) {
        return Err(args.bad(1, "division by zero."));
    }
    if let (&Expr::Int(x), &Expr::Int(divisor @ 1..), Expr::Int(0)) = (x, divisor, offset) {
        return Ok(Some((x.div_euclid(divisor).into(), x.rem_euclid(divisor).into())));
    }
    let shifted = x.clone() - offset.clone();
    let quotient = match shifted.to_bigint().zip(divisor.to_bigint()) {
        Some((x, divisor)) => Some(long::div(&x, &divisor).into()),
        None => rounded(&(shifted / divisor.clone()), floor),
    };
    Ok(quotient.map(|quotient| (quotient.clone(), x.clone() - quotient * divisor.clone())))
}

fn n(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    if args.get(1).and_then(Expr::approximate).is_some_and(|digits| digits > 16.0) {
        ev.warn("reals have about 16 digits; more are not available.");
    }
    let mut out_of_range = false;
    let value = numeric(&args[0], &mut out_of_range);
    if out_of_range {
        ev.warn("a number beyond the range of machine reals is left exact.");
    }
    Ok(value)
}

fn numeric(value: &Expr, out_of_range: &mut bool) -> Expr {
    match value.approximate().filter(|_| value.size() < 1000 || value.is_number()) {
        Some(x) if value.is_number() && !value.is_zero() && !x.is_normal() => {
            *out_of_range |= !matches!(value, Expr::Real(_));
            return value.clone();
        }
        Some(x) if x.is_finite() => return x.into(),
        _ => {}
    }
    deep(|| match value.as_call() {
        Some((sym::Power, [base, exponent @ Expr::Int(_)])) => {
            numeric(base, out_of_range).pow(exponent)
        }
        Some((sym::Times, [Expr::Int(-1), rest @ ..])) => {
            -numeric(&Expr::product(rest.iter().cloned()), out_of_range)
        }
        Some((head, parts)) if head != sym::Subscript && head.is_built_in() && !is_held(value) => {
            canonical(
                value.with_args(parts.iter().map(|part| numeric(part, out_of_range)).collect()),
            )
        }
        _ => match value.as_association() {
            Some(entries) => Expr::association(
                entries.iter().map(|(key, v)| (key.clone(), numeric(v, out_of_range))),
            ),
            None => value.clone(),
        },
    })
}

fn with_reals(value: &Expr, change: &dyn Fn(f64) -> Expr) -> Expr {
    match value {
        Expr::Real(x) => change(*x),
        Expr::Normal(_) => deep(|| {
            value.with_args(value.args().iter().map(|part| with_reals(part, change)).collect())
        }),
        _ => value.clone(),
    }
}

fn rationalize_call(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    if args.len() > 1 {
        let (tolerance, constant) =
            (args.real(1)?, args[0].approximate().filter(|_| !args[0].is_number()));
        return Ok(with_reals(&constant.map_or_else(|| args[0].clone(), Expr::from), &|x| {
            rationalize(x, tolerance).into()
        }));
    }
    Ok(with_reals(&args[0], &|x| {
        let fraction = rationalize(x, 4.0 * f64::EPSILON * x.abs());
        if *fraction.denom() <= 1_000_000.into() { fraction.into() } else { x.into() }
    }))
}

fn log(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let natural = |x: &Expr| match x.base_and_exponent() {
        (Expr::Int(1), _) => Expr::Int(0),
        (Expr::Int(0), _) => Expr::infinity(false),
        (Expr::Real(x), Expr::Int(1)) if *x > 0.0 => x.ln().into(),
        (Expr::Symbol(sym::Infinity), Expr::Int(1)) => x.clone(),
        (Expr::Symbol(sym::E), exponent) if exponent.approximate().is_some() => exponent.clone(),
        _ => Expr::call(sym::Log, [x.clone()]),
    };
    let [base, x] = &args[..] else { return Ok(natural(&args[0])) };
    let guess = base
        .to_f64()
        .zip(x.to_f64())
        .map(|(base, x)| x.log(base))
        .filter(|guess| guess.is_finite());
    let is_inexact = matches!(base, Expr::Real(_)) || matches!(x, Expr::Real(_));
    Ok(match guess {
        Some(guess) if is_inexact => guess.into(),
        Some(guess) if guess.abs() < 2000.0 && base.clone().pow(guess.round() as i64) == *x => {
            (guess.round() as i64).into()
        }
        _ => natural(x) / natural(base),
    })
}
