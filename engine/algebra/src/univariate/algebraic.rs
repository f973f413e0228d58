//! The polynomial equation that a power series satisfies.

use kasteleyn_base::Context;

use super::{Coefficients, Series, trim};
use crate::rings::{Field, Ring};

/// A polynomial for each power of an unknown.
type Equation<F> = Vec<Coefficients<F>>;

/// The least equation `c[0] + c[1] y + ... + c[d] y^d = 0`, with polynomials `c`, that a series `y`
/// satisfies, and the number of terms that suffice to find it; `None` if there are too few.
///
/// The series must be taken at a generic point. There the Wronskian of independent functions
/// `t^a y^b` is not zero, so a combination that vanishes to a higher order than their number is
/// zero exactly.
pub fn minimal_equation<F: Field>(
    field: F,
    y: &[F::Element],
    max_degree: usize,
    context: &Context,
) -> Result<Option<(Equation<F>, usize)>, F::Error> {
    let series = Series { field, terms: y.len() };
    let mut powers = vec![series.one()];
    for degree in 1..=max_degree.min(y.len() / 2) {
        context.check()?;
        powers.push(series.product(&powers[degree - 1], y)?);
        let equation = least_approximant(&series, &powers)?;
        let needed = (degree + 1) * equation.iter().map(Vec::len).max().unwrap_or(0) + 2;
        if needed <= y.len() {
            return Ok(Some((equation, needed)));
        }
    }
    Ok(None)
}

/// Polynomials of the least degree whose combination of these functions vanishes as far as they are
/// known: the order basis of Beckermann and Labahn, SIAM J. Matrix Anal. Appl. 15 (1994) 804.
fn least_approximant<F: Field>(
    series: &Series<F>,
    functions: &[Coefficients<F>],
) -> Result<Equation<F>, F::Error> {
    let (field, count) = (&series.field, functions.len());
    let unit = |i| (0..count).map(|j| vec![field.integer(i64::from(i == j))]).collect();
    let mut rows: Vec<Equation<F>> = (0..count).map(unit).collect();
    for order in 0..series.terms {
        rows.sort_by_key(|row| row[0].len());
        let error = |row: &Equation<F>| {
            row.iter().zip(functions).try_fold(field.zero(), |sum, (c, y)| {
                field.add(&sum, &series.coefficient(c, y, order)?)
            })
        };
        let errors: Vec<F::Element> = rows.iter().map(error).collect::<Result<_, _>>()?;
        let Some(chosen) = errors.iter().position(|error| !field.is_zero(error)) else { continue };
        let (before, after) = rows.split_at_mut(chosen + 1);
        for (row, error) in after.iter_mut().zip(&errors[chosen + 1..]) {
            for (entry, pivot) in row.iter_mut().zip(&before[chosen]) {
                for x in entry.iter_mut() {
                    *x = field.mul(x, &errors[chosen])?;
                }
                entry
                    .iter_mut()
                    .zip(pivot)
                    .try_for_each(|(x, y)| field.sub_product(x, error, y))?;
            }
        }
        before[chosen].iter_mut().for_each(|entry| entry.insert(0, field.zero()));
    }
    let mut least = rows.into_iter().min_by_key(|row| row[0].len()).unwrap_or_default();
    least.iter_mut().for_each(|polynomial| trim(field, polynomial));
    Ok(least)
}
