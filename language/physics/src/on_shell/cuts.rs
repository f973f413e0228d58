//! A drawing on a sphere, as the last three arguments of `grassmannianMatrix` give it.

use kasteleyn_math::EdgeName;
use kasteleyn_math::embedding::{self, Embedding};
use kasteleyn_math::grassmannian::Cuts;

use crate::convert::{EdgeList, positions, read_edge_name};
use crate::prelude::*;

/// None if all three are left out.
pub(super) fn read_cuts(
    ev: &mut Evaluator,
    diagram: &Diagram,
    given_order: Written<Option<Expr>>,
    boundaries: Option<Written<Expr>>,
    rules: Option<Written<Expr>>,
) -> Result<Option<Cuts>> {
    if given_order.is_none() && boundaries.is_none() && rules.is_none() {
        return Ok(None);
    }
    let order = given_order.argument.read("a list of the external nodes' numbers", positions)?;
    let boundaries: Vec<Vec<usize>> = match boundaries {
        None => vec![order.clone()],
        Some(given) => given.argument.read("a list of lists of node numbers", |list| {
            list.as_list()?.iter().map(positions).collect()
        })?,
    };
    let mut cuts = Cuts::new(diagram, order.clone(), boundaries.clone())?;
    if boundaries.len() == 1
        && Embedding::disk_with_order(diagram, &order).is_none()
        && embedding::planar_order(diagram) != Some(order)
    {
        let message =
            "the diagram does not fit on a disk in this order, so the signs may be wrong.";
        let hint = "Give the boundaries and cuts too, or leave out the ordering.";
        ev.report(given_order.argument.bad(message).with_hint(hint));
    }
    let Some(Written { argument, .. }) = rules else { return Ok(Some(cuts)) };
    let wanted = "a list of rules such as {{6, 9}, {11, 7}} -> {Z[1] -> -Z[1]}, between \
                  boundaries of the list";
    for rule in argument.read("a list", Expr::as_list)? {
        ev.poll()?;
        let (between, names) =
            read_cut(rule, &boundaries).ok_or_else(|| argument.expected(wanted))?;
        let crossed = EdgeList { names, argument: argument.clone() }.within(diagram)?;
        cuts.add(between, crossed).map_err(|error| argument.blame_math(error))?;
    }
    Ok(Some(cuts))
}

fn read_cut(rule: &Expr, boundaries: &[Vec<usize>]) -> Option<([usize; 2], Vec<EdgeName>)> {
    let (ends, flips) = rule.as_rule()?;
    let [first, second] = ends.as_list()? else { return None };
    let position = |end: &Expr| {
        let nodes = positions(end)?;
        boundaries
            .iter()
            .position(|own| own.len() == nodes.len() && nodes.iter().all(|node| own.contains(node)))
    };
    let crossed = |flip: &Expr| {
        let (edge, negated) = flip.as_rule()?;
        read_edge_name(edge).filter(|_| *negated == -edge.clone())
    };
    Some((
        [position(first)?, position(second)?],
        flips.as_list()?.iter().map(crossed).collect::<Option<_>>()?,
    ))
}
