//! The arithmetic operators.

use crate::prelude::*;

const COMMUTATIVE: Attributes = Attributes::FLAT
    .with(Attributes::ORDERLESS)
    .with(Attributes::LISTABLE)
    .with(Attributes::ONE_IDENTITY);

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::ALGEBRA, "Plus[terms...]", |ev, args| {
        ev.compute(args, || Expr::sum(args.iter().cloned()))
    })
    .attributes(COMMUTATIVE)
    .summary("`a + b`: the sum, with like terms collected.")
    .examples(&[("y + 2 x + 1/2 - 3 x", "1/2 - x + y"), ("{1, 2} + 10", "{11, 12}")]),
    Builtin::new(topic::ALGEBRA, "Times[factors...]", times)
        .attributes(COMMUTATIVE)
        .summary("`a b` or `a*b`: the product, with powers collected.")
        .examples(&[("Z[2] Z[1] Z[2]/Z[3]", "(Z[1]*Z[2]^2)/Z[3]")]),
    Builtin::new(topic::ALGEBRA, "Power[base, exponent]", |ev, args| power(ev, &args[0], &args[1]))
        .listable()
        .attributes(Attributes::ONE_IDENTITY)
        .summary("`a^b`: the power.")
        .examples(&[(
            "{2^70, (2 x)^-2, 8^(1/2)}",
            "{1180591620717411303424, 1/(4*x^2), 2*Sqrt[2]}",
        )]),
    Builtin::new(topic::ALGEBRA, "Sqrt[x]", |ev, args| {
        power(ev, &args[0], &(Expr::Int(1) / Expr::Int(2)))
    })
    .listable()
    .summary("The square root.")
    .examples(&[("Sqrt[{9/4, 1/2, x}]", "{3/2, 1/Sqrt[2], Sqrt[x]}")]),
    Builtin::new(topic::ALGEBRA, "Minus[x]", |_, args| Ok(-args[0].clone()))
        .listable()
        .summary("`-x`.")
        .examples(&[("Minus[a - b]", "-a + b")]),
    Builtin::new(topic::ALGEBRA, "Subtract[x, y]", |ev, args| {
        ev.compute(args, || args[0].clone() - args[1].clone())
    })
    .listable()
    .summary("`x - y`.")
    .examples(&[("Subtract[5, 7]", "-2")]),
    Builtin::new(topic::ALGEBRA, "Divide[x, y]", |ev, args| {
        let inverse = power(ev, &args[1], &Expr::Int(-1))?;
        ev.compute(args, || args[0].clone() * inverse)
    })
    .listable()
    .summary("`x/y`.")
    .examples(&[("Divide[6, 4]", "3/2")]),
    Builtin::inert(topic::ALGEBRA, "NonCommutativeMultiply[factors...]")
        .attributes(Attributes::FLAT.with(Attributes::ONE_IDENTITY))
        .summary("`a ** b`: a product that keeps its order."),
];

fn times(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let long = |factor: &&Expr| matches!(factor, Expr::BigInt(_) | Expr::Rational(_));
    ev.check_bits(args.iter().filter(long).map(|factor| 128.0 * factor.size() as f64).sum())?;
    ev.compute(args, || Expr::product(args.iter().cloned()))
}

fn power(ev: &mut Evaluator, base: &Expr, exponent: &Expr) -> Result<Expr> {
    let raise = || base.clone().pow(exponent);
    let value = if matches!((base, exponent), (Expr::Int(_) | Expr::Symbol(_), Expr::Int(-64..=64)))
    {
        raise()
    } else {
        let bits = base.power_bits(exponent);
        ev.check_bits(bits)?;
        if bits > 1e4 {
            ev.interruptibly(raise)
        } else {
            ev.compute(std::slice::from_ref(base), raise)
        }?
    };
    if base.to_f64() == Some(0.0)
        && matches!(value, Expr::Symbol(sym::ComplexInfinity | sym::Indeterminate))
    {
        ev.warn(if exponent.is_negative() { "division by zero." } else { "0^0 has no value." });
    }
    Ok(value)
}
