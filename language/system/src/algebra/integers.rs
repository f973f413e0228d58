//! Divisibility, counting and digits.

use kasteleyn_core::value::long;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::prelude::*;

const COMMUTATIVE: Attributes =
    Attributes::FLAT.with(Attributes::ORDERLESS).with(Attributes::LISTABLE);

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::ALGEBRA, "GCD[numbers...]", |ev, args| {
        ev.compute(args, || common(args, 0, [long::gcd, long::lcm]))
    })
    .attributes(COMMUTATIVE)
    .summary("The greatest common divisor of integers or fractions.")
    .examples(&[("{GCD[12, -18], GCD[1/2, 3/4]}", "{6, 1/4}")]),
    Builtin::new(topic::ALGEBRA, "LCM[numbers...]", |ev, args| {
        ev.compute(args, || common(args, 1, [long::lcm, long::gcd]))
    })
    .attributes(COMMUTATIVE)
    .summary("The least common multiple of integers or fractions.")
    .examples(&[("LCM[4, 6, 10]", "60")]),
    Builtin::new(topic::ALGEBRA, "Divisible[number, divisor]", |ev, args| {
        let ratio = ev.compute(args, || args[0].clone() / args[1].clone())?.to_rational();
        Ok(ratio.map_or_else(|| args.unevaluated(), |ratio| ratio.is_integer().into()))
    })
    .listable()
    .summary("Whether the number is a whole multiple of the divisor.")
    .examples(&[("Divisible[12, {4, 5}]", "{True, False}")]),
    Builtin::new(topic::ALGEBRA, "Factorial[n]", factorial)
        .listable()
        .summary("`n!`: the product of the integers from 1 to `n`.")
        .examples(&[("{0!, 20!}", "{1, 2432902008176640000}")]),
    Builtin::new(topic::ALGEBRA, "Binomial[n, k]", binomial)
        .listable()
        .summary("The number of ways to choose `k` of `n`.")
        .examples(&[(
            "{Binomial[7, 3], Binomial[-2, 3], Binomial[n, 2]}",
            "{35, -4, ((-1 + n)*n)/2}",
        )]),
    Builtin::new(topic::ALGEBRA, "KroneckerDelta[indices...]", kronecker_delta)
        .summary("1 if all the indices are equal, or a single one is 0, and otherwise 0.")
        .examples(&[("{KroneckerDelta[2, 2], KroneckerDelta[1, 2]}", "{1, 0}")]),
    Builtin::new(topic::ALGEBRA, "FactorInteger[n]", |ev, args| {
        let sign = Some(args.int(0)?).filter(|n| *n < 2).map(|n| vec![n.signum(), 1]);
        let powers = prime_powers(ev, args.int(0)?.unsigned_abs())?;
        Ok(Expr::list(
            sign.into_iter().chain(powers.into_iter().map(|(p, e)| vec![p as i64, e.into()])),
        ))
    })
    .listable()
    .summary("The primes of an integer below 2^63, each with its exponent.")
    .examples(&[("FactorInteger[360]", "{{2, 3}, {3, 2}, {5, 1}}")]),
    Builtin::new(topic::ALGEBRA, "Divisors[n]", divisors)
        .listable()
        .summary("The positive divisors of an integer below 2^63, in increasing order.")
        .examples(&[("Divisors[12]", "{1, 2, 3, 4, 6, 12}")]),
    Builtin::new(topic::ALGEBRA, "IntegerDigits[n, base = 10, length?]", integer_digits)
        .listable()
        .summary("The digits of an integer, padded or cut on the left to `length`.")
        .examples(&[("IntegerDigits[5, 2, 4]", "{0, 1, 0, 1}")]),
    Builtin::new(topic::ALGEBRA, "FromDigits[digits, base = 10]", |ev, args| {
        let step = |so_far: Expr, digit: &Expr| {
            kasteleyn_core::checkpoint();
            so_far * args[1].clone() + digit.clone()
        };
        let digits = args.list(0)?;
        ev.compute(args, || digits.iter().fold(Expr::Int(0), step))
    })
    .summary("The number with these digits.")
    .examples(&[("FromDigits[{1, 0, 1}, 2]", "5")]),
];

/// Combines the numerators by the first operation and the denominators by the second.
fn common(args: &Args, empty: i64, combine: [fn(&BigInt, &BigInt) -> BigInt; 2]) -> Expr {
    let Some(numbers) = args.iter().map(Expr::to_rational).collect::<Option<Vec<_>>>() else {
        return args.unevaluated();
    };
    let step = |a: BigRational, b: BigRational| {
        // A prime of both would be above and below in one of the two fractions.
        BigRational::new_raw(combine[0](a.numer(), b.numer()), combine[1](a.denom(), b.denom()))
    };
    numbers.into_iter().reduce(step).map_or(Expr::Int(empty), |number| number.abs().into())
}

/// `top (top - 1) ...` with `count` factors, multiplied in halves so that long ones stay quick.
fn falling(top: &BigInt, count: u64) -> BigInt {
    if count <= 16 && top.bits() <= 64 {
        return (0..count).map(|i| top - i).product();
    }
    match count {
        0 => BigInt::one(),
        1 => top.clone(),
        _ => long::mul(&falling(top, count / 2), &falling(&(top - count / 2), count - count / 2)),
    }
}

fn factorial(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    match args[0].to_bigint() {
        Some(n) if n.is_negative() => Ok(sym::ComplexInfinity.into()),
        Some(n) => {
            ev.check_bits(n.to_f64().unwrap_or(f64::MAX) * n.bits() as f64)?;
            ev.interruptibly(|| falling(&n, n.to_u64().unwrap_or(0)).into())
        }
        None => Ok(args.unevaluated()),
    }
}

fn binomial(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    if let Some((n, k)) = args[0].to_bigint().zip(args[1].to_bigint()) {
        let rest = &n - &k;
        let count = match (k.is_negative(), rest.is_negative()) {
            (false, false) => k.min(rest),
            (false, true) if n.is_negative() => k,
            (true, false) if n.is_negative() => rest,
            _ => return Ok(Expr::Int(0)),
        };
        ev.check_bits(count.to_f64().unwrap_or(f64::MAX) * n.bits().max(count.bits()) as f64)?;
        let factors = count.to_u64().unwrap_or(0);
        return ev
            .interruptibly(|| long::div(&falling(&n, factors), &falling(&count, factors)).into());
    }
    let most = if args[0].is_number() { 10_000 } else { 5 };
    let complement =
        (args[0].clone() - args[1].clone()).as_i64().filter(|count| (0..=1).contains(count));
    Ok(match args[1].as_i64().or(complement) {
        Some(..0) => Expr::Int(0),
        Some(k) if k <= most => {
            Expr::product((0..k).map(|i| (args[0].clone() - i.into()) / Expr::from(i + 1)))
        }
        _ => args.unevaluated(),
    })
}

fn kronecker_delta(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let first = args.first().filter(|_| args.len() > 1).unwrap_or(&Expr::Int(0));
    let differences: Vec<Option<f64>> =
        args.iter().map(|index| (index.clone() - first.clone()).to_f64()).collect();
    Ok(match () {
        _ if differences.iter().flatten().any(|difference| *difference != 0.0) => Expr::Int(0),
        _ if differences.contains(&None) => args.unevaluated(),
        _ => Expr::Int(1),
    })
}

fn prime_powers(ev: &mut Evaluator, mut n: u64) -> Result<Vec<(u64, u32)>> {
    let (mut powers, mut divisor) = (Vec::new(), 2);
    while n > 1 {
        ev.poll()?;
        if divisor * divisor > n {
            divisor = n;
        }
        let mut exponent = 0;
        while n.is_multiple_of(divisor) {
            n /= divisor;
            exponent += 1;
        }
        powers.extend((exponent > 0).then_some((divisor, exponent)));
        divisor += 1 + (divisor & 1);
    }
    Ok(powers)
}

fn divisors(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let n = args.read(0, "an integer other than 0", |n| n.as_i64().filter(|n| *n != 0))?;
    let mut found = vec![1];
    for (prime, exponent) in prime_powers(ev, n.unsigned_abs())? {
        found = (0..=exponent)
            .flat_map(|e| found.iter().map(move |divisor| divisor * prime.pow(e)))
            .collect();
    }
    found.sort_unstable();
    Ok(Expr::list(found))
}

fn integer_digits(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let mut rest = args.read(0, "an integer", Expr::to_bigint)?.abs();
    let base = args.read(1, "an integer, 2 or more", |base| {
        base.to_bigint().filter(|base| *base > BigInt::one())
    })?;
    let mut digits = Vec::new();
    while !rest.is_zero() || digits.is_empty() {
        let (quotient, digit) = ev.compute(args, || long::div_mod(&rest, &base))?;
        digits.push(Expr::from(digit));
        rest = quotient;
    }
    if args.len() > 2 {
        ev.check_size(args.count(2)?)?;
        digits.resize(args.count(2)?, Expr::Int(0));
    }
    Ok(Expr::list(digits.into_iter().rev()))
}
