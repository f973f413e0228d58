//! Making vectors and matrices, and multiplying them.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::ALGEBRA, "Dot[factors...]", dot)
        .attributes(Attributes::FLAT.with(Attributes::ONE_IDENTITY))
        .summary(
            "`a . b`: the product of vectors, matrices or arrays, over a's last index and b's \
             first.",
        )
        .examples(&[("{{1, 2}, {3, 4}} . {x, y}", "{x + 2*y, 3*x + 4*y}")]),
    Builtin::new(topic::ALGEBRA, "IdentityMatrix[size]", identity_matrix)
        .summary("The identity matrix of a size `n`, or `{rows, columns}`.")
        .examples(&[("IdentityMatrix[2]", "{{1, 0}, {0, 1}}")]),
    Builtin::new(topic::ALGEBRA, "DiagonalMatrix[entries, offset = 0]", diagonal_matrix)
        .summary(
            "The square matrix with these entries on the diagonal, or `offset` places above it.",
        )
        .examples(&[("DiagonalMatrix[{a}, 1]", "{{0, a}, {0, 0}}")]),
    Builtin::new(topic::ALGEBRA, "Diagonal[matrix, offset = 0]", |_, args| {
        Ok(diagonal(&args.matrix(0)?, args.int(1)?).into())
    })
    .summary("The entries on the diagonal, or `offset` places above it.")
    .examples(&[("Diagonal[{{a, b}, {c, d}}]", "{a, d}")]),
    Builtin::new(topic::ALGEBRA, "Tr[matrix, function = Plus]", trace)
        .summary("The trace of a matrix, or the sum of a vector.")
        .examples(&[("Tr[{{a, b}, {c, d}}]", "a + d")]),
    Builtin::new(topic::ALGEBRA, "UnitVector[size, place]", unit_vector)
        .summary("The vector with a 1 at one place and 0 elsewhere.")
        .examples(&[("UnitVector[3, 2]", "{0, 1, 0}")]),
    Builtin::new(topic::ALGEBRA, "Cross[a, b]", cross)
        .summary("The cross product of two vectors of three entries.")
        .examples(&[("Cross[{1, 0, 0}, {0, 1, 0}]", "{0, 0, 1}")]),
    Builtin::new(topic::ALGEBRA, "Norm[vector]", norm)
        .summary("The Euclidean length of a vector, or the size of a number.")
        .examples(&[("Norm[{3, -4}]", "5")]),
    Builtin::new(topic::ALGEBRA, "KroneckerProduct[a, b]", kronecker_product)
        .summary("The block matrix of each entry of `a` times the matrix `b`.")
        .examples(&[("KroneckerProduct[{{1, 2}}, {{a}, {b}}]", "{{a, 2*a}, {b, 2*b}}")]),
];

fn table(rows: usize, columns: usize, entry: &dyn Fn(usize, usize) -> Expr) -> Expr {
    Expr::list((0..rows).map(|i| Expr::list((0..columns).map(|j| entry(i, j)))))
}

pub(super) fn identity(rows: usize, columns: usize) -> Expr {
    table(rows, columns, &|i, j| Expr::Int((i == j).into()))
}

fn dot(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let mut factors: Vec<Expr> = Vec::new();
    for factor in args.iter() {
        match factors
            .last_mut()
            .filter(|last| last.has_head(sym::List) && factor.has_head(sym::List))
        {
            Some(last) => *last = dot_pair(ev, last, factor)?,
            None => factors.push(factor.clone()),
        }
    }
    Ok(if factors.len() == 1 { factors.remove(0) } else { Expr::call(sym::Dot, factors) })
}

/// The product of two lists.
pub(super) fn dot_pair(ev: &mut Evaluator, left: &Expr, right: &Expr) -> Result<Expr> {
    let mismatch = || {
        Error::argument(format!("the shapes of {} and {} do not fit.", left.brief(), right.brief()))
    };
    let items = left.as_list().ok_or_else(mismatch)?;
    if items.iter().any(|item| item.has_head(sym::List)) {
        ev.check_size(
            items.len() as f64 * right.args().first().map_or(0, |row| row.args().len()) as f64,
        )?;
        return deep(|| {
            Ok(items.iter().map(|row| dot_pair(ev, row, right)).collect::<Result<Vec<_>>>()?.into())
        });
    }
    let parts: Vec<&Expr> = right.args().iter().collect();
    let combined = if items.len() == parts.len() { combination(ev, items, &parts)? } else { None };
    combined.ok_or_else(mismatch)
}

/// The sum of arrays of one shape, each times its weight; None if the shapes differ.
fn combination(ev: &mut Evaluator, weights: &[Expr], arrays: &[&Expr]) -> Result<Option<Expr>> {
    ev.poll()?;
    let length = arrays.first().and_then(|array| array.as_list()).map(<[Expr]>::len);
    if arrays.iter().any(|array| array.as_list().map(<[Expr]>::len) != length) {
        return Ok(None);
    }
    let Some(length) = length else {
        let pairs = weights.iter().zip(arrays).filter(|(a, b)| !a.is_zero() && !b.is_zero());
        let products = || Expr::sum(pairs.clone().map(|(a, &b)| a.clone() * b.clone()));
        let fractions =
            || pairs.clone().map(|(a, b)| a.to_rational().zip(b.to_rational())).collect();
        let has_fraction = pairs
            .clone()
            .any(|pair| matches!(pair, (Expr::Rational(_), _) | (_, Expr::Rational(_))));
        return Ok(Some(
            has_fraction.then(fractions).flatten().map_or_else(products, sum_of_products),
        ));
    };
    let mut entries = Vec::with_capacity(length);
    for at in 0..length {
        let slice: Vec<&Expr> = arrays.iter().map(|array| &array.args()[at]).collect();
        let Some(entry) = deep(|| combination(ev, weights, &slice))? else { return Ok(None) };
        entries.push(entry);
    }
    Ok(Some(entries.into()))
}

/// Cancels once at the end, since cancelling is the slow step.
fn sum_of_products(pairs: Vec<(BigRational, BigRational)>) -> Expr {
    let (mut above, mut below) = (BigInt::ZERO, BigInt::from(1));
    for (a, b) in pairs {
        let own = a.denom() * b.denom();
        if !below.is_multiple_of(&own) {
            let lacking = &own / below.gcd(&own);
            (above, below) = (above * &lacking, below * lacking);
        }
        above += a.numer() * b.numer() * (&below / own);
    }
    BigRational::new(above, below).into()
}

fn identity_matrix(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (rows, columns) =
        args.read(0, "a size, or {rows, columns}", |size| match size.as_list() {
            Some([rows, columns]) => rows.as_usize().zip(columns.as_usize()),
            _ => size.as_usize().map(|n| (n, n)),
        })?;
    ev.check_size(rows as f64 * (columns as f64 + 1.0))?;
    Ok(identity(rows, columns))
}

fn diagonal_matrix(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (entries, offset) = (args.list(0)?, args.int(1)?);
    ev.check_size((entries.len() as f64 + offset.unsigned_abs() as f64).powi(2))?;
    let size = entries.len() + offset.unsigned_abs() as usize;
    let entry = |i: usize, j: usize| {
        if j as i64 - i as i64 == offset { entries[i.min(j)].clone() } else { Expr::Int(0) }
    };
    Ok(table(size, size, &entry))
}

fn diagonal(rows: &[&[Expr]], offset: i64) -> Vec<Expr> {
    let entry =
        |(row, i): (&&[Expr], i64)| row.get(usize::try_from(i.checked_add(offset)?).ok()?).cloned();
    rows.iter().zip(0..).filter_map(entry).collect()
}

fn trace(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    // The trace of a symbolic word, as in a superpotential, stands for itself.
    if !args[0].has_head(sym::List) && !args[0].is_number() {
        return Ok(args.unevaluated());
    }
    let items = args.list(0)?;
    let is_vector = !items.iter().any(|item| item.has_head(sym::List));
    Ok(Expr::call(&args[1], if is_vector { items.to_vec() } else { diagonal(&args.matrix(0)?, 0) }))
}

fn unit_vector(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let size = args.count(0)?;
    ev.check_size(size)?;
    let place = args.read(1, "a place in the vector", |at| {
        at.as_usize().filter(|at| (1..=size).contains(at))
    })?;
    Ok(Expr::list((1..=size).map(|at| i64::from(at == place))))
}

fn cross(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let vector = |index| {
        args.read(index, "a vector of three entries", |v| v.as_list().filter(|v| v.len() == 3))
    };
    let (a, b) = (vector(0)?, vector(1)?);
    let product = |i: usize, j: usize| a[i % 3].clone() * b[j % 3].clone();
    Ok(Expr::list((1..4).map(|i| product(i, i + 1) - product(i + 1, i))))
}

fn norm(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let entries = args[0].one_or_many();
    if entries.iter().any(|entry| entry.has_head(sym::List)) {
        return Err(args.expected(0, "a number or a vector"));
    }
    if !args[0].has_head(sym::List) && args[0].approximate().is_none() {
        return Ok(args.unevaluated());
    }
    let squares = entries.iter().map(|entry| Expr::call(sym::Abs, [entry.clone()]).pow(2));
    Ok(Expr::call(sym::Sqrt, [Expr::sum(squares)]))
}

fn kronecker_product(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (a, b) = (args.matrix(0)?, args.matrix(1)?);
    ev.check_size(args[0].size() as f64 * args[1].size() as f64)?;
    let [outer, inner] = [&a, &b].map(|rows| rows.first().map_or(0, |row| row.len()));
    let entry =
        |i: usize, j: usize| a[i / b.len()][j / inner].clone() * b[i % b.len()][j % inner].clone();
    Ok(table(a.len() * b.len(), outer * inner, &entry))
}
