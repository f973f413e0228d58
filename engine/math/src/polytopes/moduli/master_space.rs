//! The master space and the moduli space in loop variables.

use super::{Flow, Gauging, Projection, loop_basis, matrix};
use crate::diagrams::matchings;
use crate::surfaces::embedding::FaceLabels;
use crate::{Context, Diagram, EdgeSet, Error, Result};
use kasteleyn_algebra::matrix::Matrix;
use kasteleyn_algebra::rings::Fp;

/// The powers of the loop variables in each matching over a reference matching.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoopCoordinates {
    master: Vec<Vec<i64>>,
    moduli: Vec<Vec<i64>>,
    basis: Vec<Flow>,
}

impl LoopCoordinates {
    /// A row for each loop variable, or one row of zeros, and a column for each matching.
    pub fn master_space(&self) -> &[Vec<i64>] {
        &self.master
    }

    /// The master space with the gauged loops projected out.
    pub fn moduli_space(&self) -> &[Vec<i64>] {
        &self.moduli
    }

    /// The loop variables.
    pub fn basis(&self) -> &[Flow] {
        &self.basis
    }
}

/// Writes each of the matchings over the reference, by default the first, in loop variables, by
/// default those of [`loop_basis`]. There is no answer without matchings.
///
/// With a `basis` of the caller's, the internal faces are projected out whatever the gauging, unless
/// the diagram has no face labels. Where some of the variables span the gauged loops, the moduli
/// space is the rows of the others.
pub fn loop_coordinates(
    diagram: &Diagram,
    matchings: &[EdgeSet],
    mut gauging: Gauging,
    reference: Option<&EdgeSet>,
    basis: Option<&[Flow]>,
    context: &Context,
) -> Result<LoopCoordinates> {
    if basis.is_some() && FaceLabels::checked(diagram).is_ok() {
        gauging = Gauging::One;
    }
    let standard = loop_basis(diagram, gauging)?;
    let basis =
        basis.map_or_else(|| [standard.gauged(), standard.global()].concat(), <[_]>::to_vec);
    let Some(reference) = reference.or(matchings.first()) else {
        return Err(Error::no_answer("the diagram has no perfect matching"));
    };
    matchings::check_matching(diagram, reference)?;
    check_conserved(diagram, &basis)?;
    let solver = Solver::new(diagram.edge_count(), &basis, context)?;
    let master = matrix(basis.len(), matchings, context, &mut |matching| {
        solver.powers(&Flow::ratio(matching, reference)).ok_or_else(|| {
            let edges = itertools::join(matching.iter().map(|edge| diagram.name(edge)), " ");
            Error::invalid(format!(
                "the matching {edges} over the reference is no product of the loop variables"
            ))
            .with_hint("give a whole integer basis, such as that of loopVariablesBasis")
        })
    })?;

    let projection = Projection::new(diagram, gauging)?;
    let image = |flow: &Flow| projection.image(&mut flow.powers().iter().copied());
    let is_global = |row: &usize| image(&basis[*row]).iter().any(|&coordinate| coordinate != 0);
    let global: Vec<_> = (0..basis.len()).filter(is_global).collect();
    let moduli = if global.is_empty() {
        vec![vec![0; matchings.len()]]
    } else if basis.len() - global.len() == standard.gauged().len() {
        global.into_iter().map(|row| master[row].clone()).collect()
    } else {
        let mut point = |matching: &EdgeSet| Ok(image(&Flow::ratio(matching, reference)));
        matrix(projection.dimension(), matchings, context, &mut point)?
    };
    Ok(LoopCoordinates { master, moduli, basis })
}

fn check_conserved(diagram: &Diagram, basis: &[Flow]) -> Result<()> {
    for (position, flow) in basis.iter().enumerate() {
        let mut balance = vec![0_i128; diagram.node_count()];
        for &(edge, power) in flow.powers() {
            let edge = diagram.edges().get(edge);
            let edge = edge.ok_or_else(|| Error::invalid("a loop variable has an unknown edge"))?;
            balance[edge.white()] += i128::from(power);
            balance[edge.black()] += i128::from(power);
        }
        if let Some(node) = diagram.internal_nodes().find(|&node| balance[node] != 0) {
            let (number, node) = (position + 1, node + 1);
            let message = format!("loop variable {number} stops at the internal node {node}");
            return Err(Error::invalid(message).with_hint(
                "along a path, edges alternate between the numerator and the denominator",
            ));
        }
    }
    Ok(())
}

/// Solves for the powers modulo a large prime, then checks them over the integers.
struct Solver<'a> {
    basis: &'a [Flow],
    /// For the edges that determine a flow, the powers that one unit on that edge calls for.
    rules: Vec<Option<Vec<Fp>>>,
}

impl<'a> Solver<'a> {
    fn new(edge_count: usize, basis: &'a [Flow], context: &Context) -> Result<Self> {
        let mut rows = vec![vec![Fp::new(0); edge_count + basis.len()]; basis.len()];
        for (position, (row, flow)) in rows.iter_mut().zip(basis).enumerate() {
            row[edge_count + position] = Fp::new(1);
            for &(edge, power) in flow.powers() {
                row[edge] = Fp::from(power);
            }
        }
        let mut matrix = Matrix::new(rows, edge_count + basis.len())?;
        let pivots = matrix.row_reduce(edge_count, &Fp::FIELD, context)?;
        if pivots.len() < basis.len() {
            return Err(Error::invalid("the loop variables are not independent")
                .with_hint("leave out those that are products of the others"));
        }
        let mut rules = vec![None; edge_count];
        for (edge, mut row) in pivots.into_iter().zip(matrix.into_rows()) {
            rules[edge] = Some(row.split_off(edge_count));
        }
        Ok(Self { basis, rules })
    }

    fn powers(&self, flow: &Flow) -> Option<Vec<i64>> {
        let mut sum = vec![Fp::new(0); self.basis.len()];
        for &(edge, power) in flow.powers() {
            for (total, &step) in sum.iter_mut().zip(self.rules[edge].iter().flatten()) {
                *total += step * Fp::from(power);
            }
        }
        let small = |x: Fp| i32::try_from(x.value()).ok().map(i64::from);
        let lift = |x: Fp| small(x).or_else(|| small(-x).map(|magnitude| -magnitude));
        let powers: Vec<i64> = sum.into_iter().map(lift).collect::<Option<_>>()?;
        let product =
            self.basis.iter().zip(&powers).filter(|(_, n)| **n != 0).flat_map(|(flow, n)| {
                flow.powers().iter().map(move |&(edge, power)| (edge, power.saturating_mul(*n)))
            });
        (Flow::new(product) == *flow).then_some(powers)
    }
}
