//! The on-shell form of a top-dimensional diagram, as a factored function of minors.
//!
//! **Definition.** A reduced diagram of dimension k (n - k) maps its loop variables x to G(k,n). Its
//! form is the function f, up to sign, with `Π dx/x = f(C) d^(kn)C / vol GL(k)`. If the map is one to
//! one, f is a rational function of the minors of C, of degree -k in every column.
//!
//! **Algorithm.** All work is modulo a 61-bit prime, on lines `C + t u ⊗ a` that start at the image
//! of random loop variables. Along a line, x and f are found as power series in t, and then as roots
//! of polynomial equations.
//!
//! 1. The degree of those equations is the degree of the map. Where f has several values, their sum
//!    (the push-forward of the form) is rational, and takes the place of f in the next steps. Two
//!    values also have a rational squared difference, and then f is `a + b / √c`.
//! 2. Minors are linear in t, so division finds those that are poles or zeros, with their powers.
//! 3. What is left is split by the orders to which f and each x vanish. That separates all poles of
//!    a one-to-one map, since they come from different facets of the matching polytope.
//! 4. Each piece is interpolated as a polynomial in the minors, from its values on several lines,
//!    and then factored.
//! 5. The result is compared with the Jacobian at a new random point before it is returned.
//!
//! A planar diagram needs only step 5: its poles are the consecutive minors round the disk.
//!
//! **Why lines suffice.** A generic line crosses every divisor, transversally, so it sees every
//! factor with its power. If sheets of the map stayed apart over it, they would form a covering of
//! the Grassmannian without branching, and there is none, as it is simply connected. A wrong result
//! passes step 5 with a probability of the order of its degree divided by 2^61.
//!
//! **Reference.** Arkani-Hamed et al., arXiv:1412.8475; Franco, Galloni, Penante and Wen,
//! arXiv:1502.02034; Bourjaily, Franco, Galloni and Wen, arXiv:1607.01781.

mod factor;
mod interpolate;
mod measurement;
mod minors;
mod restrict;
#[cfg(test)]
mod tests;

pub use minors::{MinorPolynomial, MinorProduct};

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Signed;

use crate::diagrams::matchings;
use crate::on_shell::reducibility;
use crate::on_shell::reducibility::Criterion;
use crate::{Context, Diagram, Error, Result};
use kasteleyn_algebra::rings::Fp;
use kasteleyn_base::Rng;
use measurement::{Measurement, Sample};
use restrict::{Restrictions, Symmetric};

/// The most minors that are tried as factors of a non-planar form.
const MAX_MINORS: u32 = 1_000_000;
/// The most nodes of a diagram, so that one Jacobian takes about a second at most.
const MAX_NODES: usize = 1000;

/// A form `a` or `a + b / √c`, up to sign. Its minors' columns are in the default external order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OnShellForm {
    rational: MinorProduct,
    root: Option<[MinorProduct; 2]>,
    map_degree: usize,
}

impl OnShellForm {
    /// The part `a`, which is all of the form if the map is one to one.
    pub fn rational_part(&self) -> &MinorProduct {
        &self.rational
    }

    /// The parts `b` and `c` of a form with two values, one for each sign of the root.
    pub fn root_part(&self) -> Option<&[MinorProduct; 2]> {
        self.root.as_ref()
    }

    /// How many values of the loop variables give one generic point of the Grassmannian.
    pub fn map_degree(&self) -> usize {
        self.map_degree
    }
}

fn unlucky() -> Error {
    Error::limit("no form was found that agrees with the Jacobian at a random point")
        .with_hint("its coefficients may be too large; please report the diagram")
}

/// The form of a reduced top-dimensional diagram, or an error that says which hypothesis fails.
/// One with more than two values at a point has no answer here; see [`summed_form`].
pub fn on_shell_form(diagram: &Diagram, context: &Context) -> Result<OnShellForm> {
    find(diagram, false, context)
}

/// The sum of the form over all values of the loop variables that give one point. It is rational
/// for every reduced top-dimensional diagram, and may be zero.
pub fn summed_form(diagram: &Diagram, context: &Context) -> Result<OnShellForm> {
    find(diagram, true, context)
}

fn find(diagram: &Diagram, summed: bool, context: &Context) -> Result<OnShellForm> {
    if diagram.node_count() > MAX_NODES {
        return Err(Error::limit(format!(
            "the diagram has {} nodes, and a form is found for up to {MAX_NODES}",
            diagram.node_count()
        )));
    }
    let k = checked_rank(diagram, context)?;
    let _task = context.task("Finding the on-shell form", None);
    let measurement = Measurement::new(diagram, k);
    match planar_poles(diagram, k) {
        Some(poles) => {
            let rational = fitted(poles, &measurement, |sample| Ok(sample.form), context)?;
            Ok(OnShellForm { rational: positive(rational), root: None, map_degree: 1 })
        }
        None => from_lines(&measurement, summed, context),
    }
}

fn checked_rank(diagram: &Diagram, context: &Context) -> Result<usize> {
    let Some(k) = matchings::source_count(diagram) else {
        return Err(Error::invalid(
            "the diagram has no perfect matching, so it is not top-dimensional and has no form",
        ));
    };
    if !reducibility::is_reduced(diagram, Criterion::Grassmannian, context)? {
        let error =
            Error::invalid("the diagram is reducible, and only a reduced one has an on-shell form");
        return Err(error.with_hint("apply reduceGraph first"));
    }
    let n = diagram.external_count();
    let dimension = crate::polytopes::dimension(diagram).unwrap_or(0);
    if dimension != k * (n - k) {
        return Err(Error::invalid(format!(
            "the diagram is not top-dimensional: it has dimension {dimension}, and G({k},{n}) has \
             {}",
            k * (n - k)
        )));
    }
    Ok(k)
}

/// The consecutive minors round the disk, if the diagram is planar.
fn planar_poles(diagram: &Diagram, k: usize) -> Option<Vec<(MinorPolynomial, i32)>> {
    let externals = diagram.external_nodes().collect_vec();
    let order = crate::surfaces::embedding::planar_order(diagram)?;
    let columns =
        order.iter().map(|node| externals.partition_point(|other| other < node)).collect_vec();
    let minors = (0..columns.len())
        .map(|a| columns.iter().copied().cycle().skip(a).take(k).sorted().collect_vec());
    let counted = minors.filter(|minor| !minor.is_empty()).dedup_with_count();
    Some(counted.map(|(count, minor)| (MinorPolynomial::minor(minor), -(count as i32))).collect())
}

fn from_lines(measurement: &Measurement, summed: bool, context: &Context) -> Result<OnShellForm> {
    let Measurement { k, n, .. } = *measurement;
    if num_integer::binomial(BigInt::from(n), k.into()) > MAX_MINORS.into() {
        return Err(Error::limit(format!(
            "G({k},{n}) has over {MAX_MINORS} minors, too many for a non-planar form"
        )));
    }
    let mut lines = Restrictions::new(measurement, Rng::new(1), context);
    let map_degree = lines.degree()?;
    let values = if map_degree == 1 { 1 } else { lines.value_count()? };
    if values > 2 && !summed {
        let message = format!(
            "the map to the Grassmannian is not one to one but {map_degree} to one, and the form \
             is a root of an equation of degree {values}"
        );
        return Err(
            Error::no_answer(message).with_hint("Summed -> True gives the sum of its values")
        );
    }
    let mut product = |function| {
        let factors = lines.factors(function)?;
        let value = |sample: &Sample| {
            if values == 1 { Ok(sample.form) } else { lines.value(function, sample) }
        };
        fitted(factors, measurement, value, context)
    };
    let (mut rational, mut root) = (positive(product(Symmetric::Sum)?), None);
    if summed {
        rational.constant *= (map_degree / values) as i64;
    } else if values == 2 {
        let [mut outside, inside] = product(Symmetric::SquaredDifference)?.split_square();
        rational.constant /= 2;
        outside.constant /= 2;
        root = Some([outside, inside]);
    }
    Ok(OnShellForm { rational, root, map_degree })
}

fn positive(product: MinorProduct) -> MinorProduct {
    MinorProduct { constant: product.constant.abs(), ..product }
}

/// The multiple of the factors that equals `wanted`. One new random point gives the constant, and a
/// second checks the whole.
fn fitted(
    mut factors: Vec<(MinorPolynomial, i32)>,
    measurement: &Measurement,
    mut wanted: impl FnMut(&Sample) -> Result<Fp>,
    context: &Context,
) -> Result<MinorProduct> {
    factors.sort_unstable();
    let (mut product, mut rng) = (MinorProduct { constant: 1.into(), factors }, Rng::new(2));
    let sample = measurement.sample(&mut rng, context)?;
    let scale = product.value(&sample.columns()).and_then(Fp::inverse).ok_or_else(unlucky)?;
    product.constant =
        interpolate::small_fraction(wanted(&sample)? * scale).ok_or_else(unlucky)?.into();
    let sample = measurement.sample(&mut rng, context)?;
    if product.value(&sample.columns()) == Some(wanted(&sample)?) {
        Ok(product)
    } else {
        Err(unlucky())
    }
}
