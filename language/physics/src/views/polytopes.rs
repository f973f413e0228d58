//! Lattice points with multiplicities, shown beside their picture. Many a tally has the shape of
//! one, so only the results of our own functions are taken for it.

use kasteleyn_core::{Context, Expr};
use kasteleyn_display::{Pictured, View};
use kasteleyn_draw::{Picture, polytope_picture};

use crate::convert::{POLYTOPE, TORIC_DIAGRAM};

pub(crate) struct Polytopes;

impl View for Polytopes {
    fn picture(&self, value: &Expr, _: &Context) -> Option<kasteleyn_math::Result<Picture>> {
        let (points, multiplicities) = match value.meaning()? {
            POLYTOPE => columns(value.args())?,
            TORIC_DIAGRAM => value.args().iter().map(counted_point).collect::<Option<_>>()?,
            _ => return None,
        };
        polytope_picture(&points, &multiplicities).map(Ok)
    }

    fn pictured(&self, value: &Expr) -> Option<Pictured> {
        self.picture(value, &Context::new()).map(|_| Pictured::Beside)
    }
}

fn integers(list: &Expr) -> Option<Vec<i64>> {
    list.as_list()?.iter().map(Expr::as_i64).collect()
}

fn multiplicity(count: &Expr) -> Option<u64> {
    count.as_i64()?.try_into().ok()
}

fn counted_point(entry: &Expr) -> Option<(Vec<i64>, u64)> {
    let [point, count] = entry.as_list()? else { return None };
    integers(point).zip(multiplicity(count))
}

fn columns(parts: &[Expr]) -> Option<(Vec<Vec<i64>>, Vec<u64>)> {
    let [matrix, counts] = parts else { return None };
    let counts = counts.args().iter().map(multiplicity).collect::<Option<Vec<_>>>()?;
    let rows = matrix.args().iter().map(integers).collect::<Option<Vec<_>>>()?;
    Some(((0..counts.len()).map(|at| rows.iter().map(|row| row[at]).collect()).collect(), counts))
}
