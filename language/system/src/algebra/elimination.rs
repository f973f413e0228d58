//! Row reduction and determinants, over the fractions, the machine reals or rational functions.

use std::collections::BTreeMap;

use itertools::Itertools;
use kasteleyn_algebra::matrix::residues;
use kasteleyn_algebra::polynomial::RationalFunction;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::ring::Ring;
use kasteleyn_core::{Context, Expr, Result};

/// A real pivot this much smaller than the largest entry counts as zero.
const TOLERANCE: f64 = 1e-13;

type Rows<T> = Vec<Vec<T>>;

pub(super) struct Echelon {
    pub(super) rows: Rows<Expr>,
    pub(super) pivots: Vec<usize>,
}

fn converted<T, U>(
    rows: &[impl AsRef<[T]>],
    mut convert: impl FnMut(&T) -> Result<U>,
) -> Result<Rows<U>> {
    rows.iter().map(|row| row.as_ref().iter().map(&mut convert).collect()).collect()
}

fn all<T>(rows: &[&[Expr]], convert: fn(&Expr) -> Option<T>) -> Option<Rows<T>> {
    rows.iter().map(|row| row.iter().map(convert).collect()).collect()
}

fn as_reals(rows: &[&[Expr]]) -> Option<Rows<f64>> {
    let is_inexact = rows.iter().any(|row| row.iter().any(|entry| matches!(entry, Expr::Real(_))));
    all(rows, Expr::approximate).filter(|_| is_inexact)
}

/// The reduced row echelon form, with pivots in the first `columns` columns only.
pub(super) fn row_reduce(rows: &[&[Expr]], columns: usize, context: &Context) -> Result<Echelon> {
    if let Some(exact) = all(rows, Expr::to_rational) {
        let mut reduced = FractionFree::of(&exact);
        let pivots = reduced.eliminate(columns, true, context)?;
        let entry = |n: &BigInt| {
            Ok(context
                .check()
                .map(|()| BigRational::new(n.clone(), reduced.pivot.clone()).into())?)
        };
        return Ok(Echelon { rows: converted(&reduced.rows, entry)?, pivots });
    }
    if let Some(mut reals) = as_reals(rows) {
        let pivots = reduce_reals(&mut reals, columns, TOLERANCE, context)?.0;
        return Ok(Echelon { rows: converted(&reals, |x| Ok((*x).into()))?, pivots });
    }
    let mut ring = Ring::of(&rows.concat(), context)?;
    let mut functions = converted(rows, |entry| ring.function(entry))?;
    let pivots = reduce_functions(&ring, &mut functions, columns, context)?.0;
    let entry =
        |f: &RationalFunction| if ring.vanishes(f)? { Ok(Expr::Int(0)) } else { ring.fraction(f) };
    Ok(Echelon { rows: converted(&functions, entry)?, pivots })
}

/// For rational functions, the rank at a seeded random point modulo 2^61 - 1.
pub(super) fn rank(rows: &[&[Expr]], context: &Context) -> Result<usize> {
    let columns = rows.first().map_or(0, |row| row.len());
    let ring = Ring::of(&rows.concat(), context)?;
    if !ring.has_relations() && !ring.is_inexact() {
        let residues =
            converted(rows, |entry| Ok(context.check().map(|()| ring.residue(entry))?))?;
        let residues: Option<Rows<_>> =
            residues.into_iter().map(|row| row.into_iter().collect()).collect();
        // A full rank is certain, and the rank of numbers is found exactly otherwise.
        let is_final = |rank: &usize| !ring.kernels.is_empty() || *rank == columns.min(rows.len());
        if let Some(rank) = residues.map(residues::rank).filter(is_final) {
            return Ok(rank);
        }
    }
    match all(rows, Expr::to_rational) {
        Some(exact) => Ok(FractionFree::of(&exact).eliminate(columns, false, context)?.len()),
        None => Ok(row_reduce(rows, columns, context)?.pivots.len()),
    }
}

/// The determinants of all the rows with each choice of as many columns, in lexicographic order.
pub(super) fn maximal_minors(
    rows: &[&[Expr]],
    columns: usize,
    context: &Context,
) -> Result<Vec<Expr>> {
    let size = rows.len();
    let choices = (0..columns).combinations(size);
    fn chosen<T: Clone>(rows: &Rows<T>, columns: &[usize]) -> Rows<T> {
        rows.iter().map(|row| columns.iter().map(|&column| row[column].clone()).collect()).collect()
    }
    if let Some(exact) = all(rows, Expr::to_rational) {
        let minor = |choice: Vec<usize>| {
            let mut reduced = FractionFree::of(&chosen(&exact, &choice));
            let is_regular = reduced.eliminate(size, false, context)?.len() == size;
            Ok(if is_regular {
                BigRational::new(reduced.pivot, reduced.scale).into()
            } else {
                Expr::Int(0)
            })
        };
        return choices.map(minor).collect();
    }
    if let Some(reals) = as_reals(rows) {
        return choices
            .map(|c| Ok(reduce_reals(&mut chosen(&reals, &c), size, 0.0, context)?.1.into()))
            .collect();
    }
    let mut ring = Ring::of(&rows.concat(), context)?;
    let functions = converted(rows, |entry| ring.function(entry))?;
    // In few variables the minors stay small, and elimination beats the 2^n of an expansion.
    if size > 7 && ring.kernels.len() <= 3 {
        let minor = |c: Vec<usize>| {
            ring.expanded(&reduce_functions(&ring, &mut chosen(&functions, &c), size, context)?.1)
        };
        return choices.map(minor).collect();
    }
    let minors = expand_by_rows(&functions, columns, context)?;
    choices
        .map(|choice| minors.get(&choice).map_or(Ok(Expr::Int(0)), |minor| ring.expanded(minor)))
        .collect()
}

/// Laplace's expansion, a row at a time, keeping the non-zero minors of the rows so far. Each is
/// cancelled as it is made, so the loop factor of a path matrix never piles up.
fn expand_by_rows(
    rows: &Rows<RationalFunction>,
    columns: usize,
    context: &Context,
) -> Result<BTreeMap<Vec<usize>, RationalFunction>> {
    let mut minors = BTreeMap::from([(Vec::new(), RationalFunction::from(BigRational::one()))]);
    let task = context.task("Expanding minors", Some(rows.len() as u64));
    for (index, row) in rows.iter().enumerate() {
        // A square determinant must have taken each column by its last non-zero entry.
        let is_spent =
            |&column: &usize| rows[index + 1..].iter().all(|later| later[column].is_zero());
        let spent: Vec<usize> =
            (0..columns).filter(|_| columns == rows.len()).filter(is_spent).collect();
        let mut terms: BTreeMap<Vec<usize>, Vec<RationalFunction>> = BTreeMap::new();
        for (taken, minor) in &minors {
            for (column, entry) in row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
                let Err(place) = taken.binary_search(&column) else { continue };
                let mut choice = taken.clone();
                choice.insert(place, column);
                if spent.iter().all(|column| choice.binary_search(column).is_ok()) {
                    let term = minor.mul(entry, context)?;
                    let is_even = (index - place).is_multiple_of(2);
                    terms.entry(choice).or_default().push(if is_even { term } else { term.neg() });
                }
            }
            context.check_memory(terms.len() * (index + 1) * 1024, "the minors")?;
        }
        let (mut next, mut held) = (BTreeMap::new(), 0);
        for (choice, terms) in terms {
            let minor = RationalFunction::sum(terms, context)?;
            held += size_of_function(&minor);
            context.check_memory(held * 512, "the minors")?;
            next.extend((!minor.is_zero()).then_some((choice, minor)));
        }
        minors = next;
        task.advance(1)?;
    }
    Ok(minors)
}

fn size_of_function(function: &RationalFunction) -> usize {
    1 + function.factors().map(|factor| factor.0.terms().len()).sum::<usize>()
}

/// Gauss-Jordan elimination on the smallest pivots: the pivot columns, and the determinant.
fn reduce_functions(
    ring: &Ring,
    rows: &mut Rows<RationalFunction>,
    columns: usize,
    context: &Context,
) -> Result<(Vec<usize>, RationalFunction)> {
    let (mut pivots, mut determinant) = (Vec::new(), RationalFunction::from(BigRational::one()));
    for column in 0..columns {
        let rank = pivots.len();
        for row in &mut rows[rank..] {
            if ring.vanishes(&row[column])? {
                row[column] = RationalFunction::default();
            }
        }
        let candidates = (rank..rows.len()).filter(|&i| !rows[i][column].is_zero());
        let found = candidates.min_by_key(|&i| size_of_function(&rows[i][column]));
        let Some(found) = found else {
            determinant = RationalFunction::default();
            continue;
        };
        rows.swap(rank, found);
        let pivot = &rows[rank][column];
        determinant =
            determinant.mul(&if found == rank { pivot.clone() } else { pivot.neg() }, context)?;
        let inverse = pivot.pow(-1, context)?.unwrap_or_default();
        let unit = rows[rank]
            .iter()
            .map(|entry| Ok(entry.mul(&inverse, context)?))
            .collect::<Result<Vec<_>>>()?;
        let mut held = 0;
        for (_, row) in
            rows.iter_mut().enumerate().filter(|(i, row)| *i != rank && !row[column].is_zero())
        {
            let factor = row[column].neg();
            for (entry, above) in row.iter_mut().zip(&unit).filter(|pair| !pair.1.is_zero()) {
                *entry = RationalFunction::sum(
                    vec![std::mem::take(entry), factor.mul(above, context)?],
                    context,
                )?;
                held += size_of_function(entry);
                context.check_memory(held * 512, "the matrix")?;
            }
        }
        rows[rank] = unit;
        pivots.push(column);
    }
    Ok((pivots, determinant))
}

/// Gauss-Jordan elimination on the largest pivots: the pivot columns, and the determinant.
fn reduce_reals(
    rows: &mut Rows<f64>,
    columns: usize,
    tolerance: f64,
    context: &Context,
) -> Result<(Vec<usize>, f64)> {
    let largest =
        rows.iter().flat_map(|row| &row[..columns]).fold(0.0, |most: f64, x| most.max(x.abs()));
    let (mut pivots, mut determinant) = (Vec::new(), 1.0);
    for column in 0..columns {
        context.check()?;
        let rank = pivots.len();
        let found = (rank..rows.len())
            .max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        let Some(found) = found.filter(|&i| rows[i][column].abs() > tolerance * largest) else {
            rows[rank..].iter_mut().for_each(|row| row[column] = 0.0);
            determinant = 0.0;
            continue;
        };
        rows.swap(rank, found);
        let pivot = rows[rank][column];
        determinant *= if found == rank { pivot } else { -pivot };
        let unit: Vec<f64> = rows[rank].iter().map(|x| x / pivot).collect();
        for row in rows.iter_mut() {
            let factor = row[column];
            for (entry, above) in row.iter_mut().zip(&unit) {
                let difference = *entry - factor * above;
                *entry = if difference.abs() <= tolerance * entry.abs() { 0.0 } else { difference };
            }
        }
        rows[rank] = unit;
        pivots.push(column);
    }
    Ok((pivots, determinant))
}

/// Bareiss's elimination, in which every entry is a minor and so stays an integer.
struct FractionFree {
    rows: Rows<BigInt>,
    /// The last pivot, by which the reduced rows are multiplied.
    pivot: BigInt,
    /// The factor by which clearing denominators and swapping rows changed the determinant.
    scale: BigInt,
}

impl FractionFree {
    fn of(exact: &Rows<BigRational>) -> FractionFree {
        let (mut rows, mut scale) = (Vec::new(), BigInt::one());
        for row in exact {
            let fractions = row.iter().filter(|entry| !entry.is_integer());
            let multiple =
                fractions.fold(BigInt::one(), |multiple, entry| multiple.lcm(entry.denom()));
            rows.push(
                row.iter().map(|entry| entry.numer() * (&multiple / entry.denom())).collect(),
            );
            scale *= multiple;
        }
        FractionFree { rows, pivot: BigInt::one(), scale }
    }

    /// Clears each pivot's column below it, and with `above` above it too.
    fn eliminate(&mut self, columns: usize, above: bool, context: &Context) -> Result<Vec<usize>> {
        let mut pivots = Vec::new();
        for column in 0..columns {
            let rank = pivots.len();
            let Some(found) = (rank..self.rows.len()).find(|&i| !self.rows[i][column].is_zero())
            else {
                continue;
            };
            if found != rank {
                self.rows.swap(rank, found);
                self.scale = -&self.scale;
            }
            let top = std::mem::take(&mut self.rows[rank]);
            for row in
                self.rows[if above { 0 } else { rank }..].iter_mut().filter(|row| !row.is_empty())
            {
                context.check()?;
                let factor = row[column].clone();
                if factor.is_zero() && top[column] == self.pivot {
                    continue;
                }
                for (entry, over) in
                    row.iter_mut().zip(&top).filter(|(a, b)| !a.is_zero() || !b.is_zero())
                {
                    *entry = (&*entry * &top[column] - &factor * over) / &self.pivot;
                }
            }
            self.pivot = top[column].clone();
            self.rows[rank] = top;
            pivots.push(column);
        }
        Ok(pivots)
    }
}
