//! Determinants, inverses, ranks and linear systems.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;

use super::elimination::{Echelon, maximal_minors, rank, row_reduce};
use super::matrices::{dot_pair, identity};
use crate::prelude::*;
use kasteleyn_core::Context;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::ALGEBRA, "Det[matrix]", |ev, args| {
        let rows = square(args)?;
        Ok(maximal_minors(&rows, rows.len(), ev.context())?.remove(0))
    })
    .summary("The determinant: multiplied out, or one cancelled fraction if a sum is below.")
    .examples(&[("Det[{{a, b}, {c, d}}]", "-(b*c) + a*d")]),
    Builtin::new(topic::ALGEBRA, "Minors[matrix, size?, function?]", minors)
        .summary(
            "The minors of a size, with a row for each set of rows and a column for each set of \
             columns.",
        )
        .definition(
            "Sets are in lexicographic order. The size defaults to one less than the matrix's, \
             and `function` replaces `Det`.",
        )
        .examples(&[("Minors[{{1, 0, a}, {0, 1, b}}, 2]", "{{1, b, -a}}")]),
    Builtin::new(topic::ALGEBRA, "Inverse[matrix]", |ev, args| inverse(args, ev.context()))
        .summary("The inverse of a square matrix.")
        .examples(&[("Inverse[{{1, a}, {0, 2}}]", "{{1, -1/2*a}, {0, 1/2}}")]),
    Builtin::new(topic::ALGEBRA, "MatrixPower[matrix, power, vector?]", matrix_power)
        .summary("A whole power of a square matrix, applied to a vector if one is given.")
        .examples(&[("MatrixPower[{{1, 1}, {1, 0}}, 10]", "{{89, 55}, {55, 34}}")]),
    Builtin::new(topic::ALGEBRA, "MatrixRank[matrix]", |ev, args| {
        Ok(rank(&entries(args, 0)?, ev.context())?.into())
    })
    .summary("The rank, for generic values of any variables.")
    .definition(
        "Exact for numbers. With variables it is the rank at a seeded random point modulo 2^61 - \
         1, which is too low with probability at most d / 2^61, for minors of degree d.",
    )
    .examples(&[("MatrixRank[{{a, b}, {a c, b c}}]", "1")]),
    Builtin::new(topic::ALGEBRA, "RowReduce[matrix]", |ev, args| {
        Ok(echelon(args, ev.context())?.rows.into())
    })
    .summary("The reduced row echelon form.")
    .examples(&[("RowReduce[{{2, 4, 6}, {1, 3, 5}}]", "{{1, 0, -1}, {0, 1, 2}}")]),
    Builtin::new(topic::ALGEBRA, "NullSpace[matrix]", null_space)
        .summary("A basis of the vectors that the matrix sends to zero.")
        .definition(
            "There is one for each column without a pivot, the last first. For an integer matrix \
             they are integer vectors.",
        )
        .examples(&[("NullSpace[{{2, 1, 0}}]", "{{0, 0, 1}, {-1, 2, 0}}")]),
    Builtin::new(topic::ALGEBRA, "LinearSolve[matrix, right]", linear_solve)
        .operator(1)
        .summary("An `x` with `matrix . x == right`, where `right` is a vector or a matrix.")
        .examples(&[("LinearSolve[{{1, 1}, {1, -1}}, {a, b}]", "{(a + b)/2, (a - b)/2}")]),
    Builtin::new(
        topic::ALGEBRA,
        "CharacteristicPolynomial[matrix, variable]",
        characteristic_polynomial,
    )
    .summary("The determinant of the matrix less the variable times the identity.")
    .examples(&[("CharacteristicPolynomial[{{0, 1}, {1, 0}}, x]", "-1 + x^2")]),
];

/// The rows of a matrix of numbers or formulas.
fn entries<'a>(args: &'a Args, index: usize) -> Result<Vec<&'a [Expr]>> {
    if args[index].has_head(sym::MatrixForm) {
        let error =
            args.bad(index, "the matrix is wrapped in MatrixForm, which is only for display.");
        return Err(
            error.with_hint("Write (m = ...) // MatrixForm, so that m holds the matrix itself.")
        );
    }
    let rows = args.matrix(index)?;
    let is_flat = !rows.iter().any(|row| row.iter().any(|entry| entry.has_head(sym::List)));
    if rows.is_empty() || !is_flat {
        Err(args.expected(index, "a matrix with at least one row"))
    } else {
        Ok(rows)
    }
}

fn square<'a>(args: &'a Args) -> Result<Vec<&'a [Expr]>> {
    let rows = entries(args, 0)?;
    if rows.len() != rows[0].len() {
        return Err(args.bad(
            0,
            format!("the matrix must be square, not {} by {}.", rows.len(), rows[0].len()),
        ));
    }
    Ok(rows)
}

fn echelon(args: &Args, context: &Context) -> Result<Echelon> {
    let rows = entries(args, 0)?;
    row_reduce(&rows, rows[0].len(), context)
}

/// A solution of `rows . x == right` with its free unknowns zero, and the rank.
fn solution(
    rows: &[&[Expr]],
    right: &[&[Expr]],
    context: &Context,
) -> Result<Option<(Vec<Vec<Expr>>, usize)>> {
    let joined: Vec<Vec<Expr>> =
        rows.iter().zip(right).map(|(row, more)| [*row, *more].concat()).collect();
    let width = rows[0].len();
    let reduced = row_reduce(&joined.iter().map(Vec::as_slice).collect_vec(), width, context)?;
    let rank = reduced.pivots.len();
    if reduced.rows[rank..].iter().flatten().any(|entry| entry.to_f64() != Some(0.0)) {
        return Ok(None);
    }
    let mut unknowns = vec![vec![Expr::Int(0); right[0].len()]; width];
    for (row, pivot) in reduced.rows.iter().zip(reduced.pivots) {
        unknowns[pivot] = row[width..].to_vec();
    }
    Ok(Some((unknowns, rank)))
}

fn inverse(args: &Args, context: &Context) -> Result<Expr> {
    let rows = square(args)?;
    let unit = identity(rows.len(), rows.len());
    match solution(&rows, &unit.args().iter().map(Expr::args).collect_vec(), context)? {
        Some((inverse, rank)) if rank == rows.len() => Ok(inverse.into()),
        _ => Err(args.bad(0, "the matrix is singular.")),
    }
}

fn linear_solve(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (rows, right) = (entries(args, 0)?, args.list(1)?);
    if right.len() != rows.len() {
        return Err(
            args.expected(1, &format!("a list of {} entries, one for each row", rows.len()))
        );
    }
    let is_matrix = right[0].has_head(sym::List);
    let right = if is_matrix { entries(args, 1)? } else { right.chunks(1).collect() };
    let solved = solution(&rows, &right, ev.context())?;
    let unknowns = solved.ok_or_else(|| Error::argument("the equations have no solution."))?.0;
    Ok(if is_matrix { unknowns.into() } else { unknowns.concat().into() })
}

fn null_space(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let Echelon { rows, pivots } = echelon(args, ev.context())?;
    let width = rows[0].len();
    ev.check_size(width as f64 * (width - pivots.len()) as f64)?;
    let is_integer = args[0].args().iter().flat_map(Expr::args).all(Expr::is_integer);
    let vector = |free: usize| {
        let mut vector = vec![Expr::Int(0); width];
        vector[free] = Expr::Int(1);
        rows.iter().zip(&pivots).for_each(|(row, &pivot)| vector[pivot] = -row[free].clone());
        let fractions = vector.iter().filter(|_| is_integer).filter_map(Expr::to_rational);
        let multiple =
            Expr::from(fractions.fold(BigInt::from(1), |multiple, q| multiple.lcm(q.denom())));
        Expr::list(vector.into_iter().map(|entry| entry * multiple.clone()))
    };
    Ok(Expr::list((0..width).rev().filter(|column| !pivots.contains(column)).map(vector)))
}

fn minors(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let rows = entries(args, 0)?;
    let width = rows[0].len();
    let size =
        if args.len() > 1 { args.count(1)? } else { rows.len().min(width).saturating_sub(1) };
    if size > rows.len().min(width) {
        return Ok(Expr::list(Vec::<Expr>::new()));
    }
    let choices = |n: usize| (0..size).map(|i| (n - i) as f64 / (i + 1) as f64).product::<f64>();
    ev.check_size(choices(rows.len()) * choices(width))?;
    let mut table = Vec::new();
    for chosen in rows.iter().copied().combinations(size) {
        ev.poll()?;
        table.push(match args.get(2) {
            None => maximal_minors(&chosen, width, ev.context())?,
            Some(function) => {
                let part = |c: &[usize]| {
                    Expr::list(chosen.iter().map(|row| Expr::list(c.iter().map(|&j| &row[j]))))
                };
                (0..width)
                    .combinations(size)
                    .map(|c| ev.apply(function, [part(&c)]))
                    .collect::<Result<_>>()?
            }
        });
    }
    Ok(table.into())
}

fn matrix_power(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (size, power) = (square(args)?.len(), args.int(1)?);
    let base = if power < 0 { inverse(args, ev.context())? } else { args[0].clone() };
    let mut result = identity(size, size);
    for bit in (0..u64::BITS - power.unsigned_abs().leading_zeros()).rev() {
        ev.check_size(result.size() as f64 * 2.0 * size as f64)?;
        let longest = result
            .args()
            .iter()
            .flat_map(Expr::args)
            .filter(|entry| entry.is_number())
            .map(Expr::size)
            .max();
        ev.check_bits(256.0 * longest.unwrap_or(0) as f64)?;
        result = dot_pair(ev, &result, &result)?;
        if power.unsigned_abs() >> bit & 1 == 1 {
            result = dot_pair(ev, &result, &base)?;
        }
    }
    args.get(2)
        .map_or(Ok(result.clone()), |vector| Ok(Expr::call(sym::Dot, [result, vector.clone()])))
}

fn characteristic_polynomial(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let mut rows: Vec<Vec<Expr>> = square(args)?.into_iter().map(<[Expr]>::to_vec).collect();
    for (i, row) in rows.iter_mut().enumerate() {
        row[i] = row[i].clone() - args[1].clone();
    }
    Ok(maximal_minors(&rows.iter().map(Vec::as_slice).collect_vec(), rows.len(), ev.context())?
        .remove(0))
}
