//! Questions with the answer True or False.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use rustc_hash::FxHashSet;

use crate::lists::{dimensions, items};
use crate::prelude::*;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::LOGIC, signature, function)
}

pub(crate) const BUILTINS: &[Builtin] = &[
    record("TrueQ[x]", |_, args| Ok(args[0].is(sym::True).into()))
        .summary("Whether x is True.")
        .examples(&[("TrueQ[x == y]", "False")]),
    record("BooleanQ[x]", |_, args| Ok(args[0].as_bool().is_some().into()))
        .summary("Whether x is True or False.")
        .examples(&[("BooleanQ[False]", "True")]),
    record("IntegerQ[x]", |_, args| Ok(args[0].is_integer().into()))
        .summary("Whether x is an integer.")
        .examples(&[("IntegerQ /@ {1, 1., x}", "{True, False, False}")]),
    record("NumberQ[x]", |_, args| Ok(args[0].is_number().into()))
        .summary("Whether x is a number.")
        .examples(&[("NumberQ /@ {1/2, Pi}", "{True, False}")]),
    record("NumericQ[x]", |_, args| {
        Ok((args[0].is_number() || args[0].approximate().is_some_and(f64::is_finite)).into())
    })
    .summary("Whether x is a number or a real constant.")
    .examples(&[("NumericQ /@ {Sqrt[2], x}", "{True, False}")]),
    record("ListQ[x]", |_, args| Ok(args[0].has_head(sym::List).into()))
        .summary("Whether x is a list.")
        .examples(&[("ListQ[{}]", "True")]),
    record("StringQ[x]", |_, args| Ok(args[0].as_str().is_some().into()))
        .summary("Whether x is a string.")
        .examples(&[("StringQ /@ {\"a\", a}", "{True, False}")]),
    record("AssociationQ[x]", |_, args| Ok(args[0].as_association().is_some().into()))
        .summary("Whether x is an association.")
        .examples(&[("AssociationQ[<||>]", "True")]),
    record("AtomQ[x]", |_, args| Ok((!matches!(args[0], Expr::Normal(_))).into()))
        .summary("Whether x has no parts.")
        .examples(&[("AtomQ /@ {1/2, Z[1]}", "{True, False}")]),
    record("MissingQ[x]", |_, args| Ok(args[0].has_head(sym::Missing).into()))
        .summary("Whether x is `Missing[...]`.")
        .examples(&[("MissingQ[<||>[a]]", "True")]),
    record("EvenQ[n]", |_, args| Ok(args[0].to_bigint().is_some_and(|n| n.is_even()).into()))
        .listable()
        .summary("Whether n is an even integer.")
        .examples(&[("EvenQ[{2, 3, x}]", "{True, False, False}")]),
    record("OddQ[n]", |_, args| Ok(args[0].to_bigint().is_some_and(|n| n.is_odd()).into()))
        .listable()
        .summary("Whether n is an odd integer.")
        .examples(&[("OddQ[-3]", "True")]),
    record("PrimeQ[n]", |ev, args| {
        Ok(args[0].to_bigint().map_or(Ok(false), |n| is_prime(ev, &n.abs()))?.into())
    })
    .listable()
    .summary("Whether n is a prime or the negative of one.")
    .definition(
        "The Miller-Rabin test on the first 25 primes: a proof below 3*10^24, and very strong \
         evidence above.",
    )
    .examples(&[("PrimeQ[{1, 2, 91, 2^61 - 1, 3215031751}]", "{False, True, False, True, False}")]),
    record("Positive[x]", |_, args| sign_test(args, |sign| sign > 0))
        .listable()
        .summary("`x > 0` for a real constant.")
        .examples(&[("Positive[{1, 0, x}]", "{True, False, Positive[x]}")]),
    record("Negative[x]", |_, args| sign_test(args, |sign| sign < 0))
        .listable()
        .summary("`x < 0` for a real constant.")
        .examples(&[("Negative[-1/2]", "True")]),
    record("NonNegative[x]", |_, args| sign_test(args, |sign| sign >= 0))
        .listable()
        .summary("`x >= 0` for a real constant.")
        .examples(&[("NonNegative[0]", "True")]),
    record("NonPositive[x]", |_, args| sign_test(args, |sign| sign <= 0))
        .listable()
        .summary("`x <= 0` for a real constant.")
        .examples(&[("NonPositive[1]", "False")]),
    record("VectorQ[x, test?]", |ev, args| is_array(ev, &args[0], Some(1), args.get(1)))
        .summary("Whether x is a list of items that are not lists, or that all pass the test.")
        .examples(&[(
            "{VectorQ[{1, x}], VectorQ[{1, x}, IntegerQ], VectorQ[{{1}}]}",
            "{True, False, False}",
        )]),
    record("MatrixQ[x, test?]", |ev, args| is_array(ev, &args[0], Some(2), args.get(1)))
        .summary("Whether x is a list of such vectors of one length.")
        .examples(&[("{MatrixQ[{{1}, {2}}], MatrixQ[{{1}, {}}]}", "{True, False}")]),
    record("ArrayQ[x]", |ev, args| is_array(ev, &args[0], None, None))
        .summary("Whether x is a full array of any depth.")
        .examples(&[("ArrayQ[{{1}, 2}]", "False")]),
    record("SquareMatrixQ[x]", |_, args| {
        Ok((args[0].has_head(sym::List)
            && matches!(dimensions(&args[0], 3)[..], [rows, columns] if rows == columns))
        .into())
    })
    .summary("Whether x is a square matrix.")
    .examples(&[("SquareMatrixQ[{{a, b}, {c, d}}]", "True")]),
    record("AllTrue[list, test, level = 1]", |ev, args| quantify(ev, args, sym::And))
        .operator(0)
        .summary("Whether every item passes the test.")
        .examples(&[("AllTrue[{2, 4}, EvenQ]", "True")]),
    record("AnyTrue[list, test, level = 1]", |ev, args| quantify(ev, args, sym::Or))
        .operator(0)
        .summary("Whether some item passes the test.")
        .examples(&[("AnyTrue[{1, 3}, EvenQ]", "False")]),
    record("NoneTrue[list, test, level = 1]", |ev, args| {
        Ok(Expr::call(sym::Not, [quantify(ev, args, sym::Or)?]))
    })
    .operator(0)
    .summary("Whether no item passes the test.")
    .examples(&[("NoneTrue[{1, 3}, EvenQ]", "True")]),
    record("SubsetQ[list, subset]", |_, args| contains(args, 0, 1, true))
        .summary("Whether the first list holds every item of the second.")
        .examples(&[("SubsetQ[{a, b}, {b}]", "True")]),
    record("ContainsAll[list, items]", |_, args| contains(args, 0, 1, true))
        .operator(0)
        .summary("The same as `SubsetQ`.")
        .examples(&[("ContainsAll[{a, b}, {b, c}]", "False")]),
    record("ContainsOnly[list, items]", |_, args| contains(args, 1, 0, true))
        .operator(0)
        .summary("Whether the list holds nothing but these items.")
        .examples(&[("ContainsOnly[{a, a}, {a, b}]", "True")]),
    record("ContainsExactly[list, items]", |_, args| {
        Ok((contains(args, 0, 1, true)?.is(sym::True) && contains(args, 1, 0, true)?.is(sym::True))
            .into())
    })
    .operator(0)
    .summary("Whether the two are equal as sets.")
    .examples(&[("ContainsExactly[{a, b, a}, {b, a}]", "True")]),
    record("ContainsAny[list, items]", |_, args| contains(args, 0, 1, false))
        .operator(0)
        .summary("Whether the two share an item.")
        .examples(&[("ContainsAny[{a, b}, {b, c}]", "True")]),
    record("IntersectingQ[list, other]", |_, args| contains(args, 0, 1, false))
        .summary("Whether the two share an item.")
        .examples(&[("IntersectingQ[{a}, {b}]", "False")]),
    record("ContainsNone[list, items]", disjoint)
        .operator(0)
        .summary("Whether the two share no item.")
        .examples(&[("ContainsNone[{a}, {b}]", "True")]),
    record("DisjointQ[list, other]", disjoint)
        .summary("Whether the two share no item.")
        .examples(&[("DisjointQ[{a}, {a}]", "False")]),
    record("DuplicateFreeQ[list, same?]", |ev, args| {
        let list = items(args, 0)?;
        Ok(match args.get(1) {
            None => list.iter().all_unique(),
            Some(same) => crate::lists::sets::groups_by_test(ev, &list, same)?.len() == list.len(),
        }
        .into())
    })
    .summary("Whether no item occurs twice.")
    .examples(&[("DuplicateFreeQ[{a, b, a}]", "False")]),
];

fn sign_test(args: &Args, wanted: fn(i8) -> bool) -> Result<Expr> {
    Ok(Expr::numeric_order(&args[0], &Expr::Int(0))
        .map_or_else(|| args.unevaluated(), |sign| wanted(sign as i8).into()))
}

fn is_prime(ev: &mut Evaluator, n: &BigInt) -> Result<bool> {
    const WITNESSES: [u8; 25] = [
        2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89,
        97,
    ];
    if let Some(factor) = WITNESSES.iter().find(|prime| n.is_multiple_of(&BigInt::from(**prime))) {
        return Ok(*n == BigInt::from(*factor));
    }
    if n.bits() <= 13 {
        return Ok(!n.is_one());
    }
    let last: BigInt = n - 1;
    let twos = last.trailing_zeros().unwrap_or(0);
    for witness in WITNESSES {
        // Bit by bit, so that a huge number can be interrupted.
        let (mut power, mut passed) = (BigInt::one(), false);
        for bit in (1..last.bits()).rev() {
            ev.context().check()?;
            power = &power * &power * if last.bit(bit) { witness } else { 1 } % n;
            passed |= bit == twos && power.is_one() || bit <= twos && power == last;
        }
        if !passed {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_array(
    ev: &mut Evaluator,
    array: &Expr,
    depth: Option<usize>,
    test: Option<&Expr>,
) -> Result<Expr> {
    let found = dimensions(array, depth.unwrap_or(usize::MAX)).len();
    if !array.has_head(sym::List) || depth.is_some_and(|depth| depth != found) {
        return Ok(Expr::FALSE);
    }
    for entry in
        (0..found).fold(vec![array], |level, _| level.into_iter().flat_map(Expr::args).collect())
    {
        if !test.map_or(Ok(!entry.has_head(sym::List)), |test| ev.test(test, [entry.clone()]))? {
            return Ok(Expr::FALSE);
        }
    }
    Ok(Expr::TRUE)
}

fn quantify(ev: &mut Evaluator, args: &Args, connective: Symbol) -> Result<Expr> {
    items(args, 0)?;
    let parts = crate::lists::levels::parts_at(
        ev,
        &args[0],
        crate::lists::levels::Levels::exactly(args.int(2)?),
    )?;
    Ok(Expr::call(
        connective,
        parts.into_iter().map(|part| Expr::call(&args[1], [part])).collect::<Vec<_>>(),
    ))
}

/// Whether one argument holds all, or any, of the items of another.
fn contains(args: &Args, whole: usize, part: usize, all: bool) -> Result<Expr> {
    let (whole, part) = (items(args, whole)?, items(args, part)?);
    let whole: FxHashSet<&Expr> = whole.iter().collect();
    Ok(if all {
        part.iter().all(|item| whole.contains(item))
    } else {
        part.iter().any(|item| whole.contains(item))
    }
    .into())
}

fn disjoint(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    Ok(contains(args, 0, 1, false)?.is(sym::False).into())
}
