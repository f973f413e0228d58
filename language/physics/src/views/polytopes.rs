//! Lattice points with multiplicities, shown beside their picture.

use kasteleyn_core::{Context, Expr};
use kasteleyn_display::View;
use kasteleyn_draw::{Picture, polytope_picture};

pub(crate) struct Polytopes;

impl View for Polytopes {
    fn picture(&self, value: &Expr, _: &Context) -> Option<kasteleyn_math::Result<Picture>> {
        polytope(value.as_list()?).map(Ok)
    }
}

/// What `turnIntoPolytope` gives, `{columns, multiplicities}`, or `toricDiagram`, a list of
/// `{point, multiplicity}`.
fn polytope(parts: &[Expr]) -> Option<Picture> {
    let integers =
        |list: &Expr| list.as_list()?.iter().map(Expr::as_i64).collect::<Option<Vec<_>>>();
    let multiplicity = |count: &Expr| count.as_usize().filter(|&count| count > 0).map(|c| c as u64);
    let (points, multiplicities): (Vec<Vec<i64>>, Vec<u64>) = match parts {
        [matrix, counts] => {
            let counts = counts.as_list()?.iter().map(multiplicity).collect::<Option<Vec<_>>>()?;
            let row = |row: &Expr| integers(row).filter(|row| row.len() == counts.len());
            let rows = matrix.as_list()?.iter().map(row).collect::<Option<Vec<_>>>()?;
            ((0..counts.len()).map(|i| rows.iter().map(|row| row[i]).collect()).collect(), counts)
        }
        _ => {
            let entry = |entry: &Expr| match entry.as_list()? {
                [point, count] => {
                    Some((integers(point).filter(|p| p.len() == 2)?, multiplicity(count)?))
                }
                _ => None,
            };
            parts.iter().map(entry).collect::<Option<_>>()?
        }
    };
    let distinct = points.iter().collect::<std::collections::BTreeSet<_>>().len() == points.len();
    distinct.then(|| polytope_picture(&points, &multiplicities))?
}
