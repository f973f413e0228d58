//! Moves on a drawing: the mathematics changes the diagram, and nodes stay where there is room.

use kasteleyn_core::{Context, Error, Result};
use kasteleyn_draw::{Point, centroid};
use kasteleyn_math::{Diagram, moves, reducibility};
use kasteleyn_physics::editor::Drawing;

use super::spread::{NODE_GAP, spread, widen};

/// How far the new square's corners are from the old ones, on the way to the middle.
const INWARDS: f64 = 0.5;

/// The nodes' positions, in the order of the diagram's nodes.
pub(super) fn places(drawing: &Drawing) -> Vec<Point> {
    let mut numbered: Vec<_> = drawing.node_numbers().into_iter().zip(drawing.nodes()).collect();
    numbered.sort_by_key(|&(number, _)| number);
    numbered.into_iter().map(|(_, node)| node.at()).collect()
}

/// The corners are in their order around the face.
pub(super) fn square(drawing: &Drawing, corners: [usize; 4], context: &Context) -> Result<Drawing> {
    let (numbers, old_places) = (drawing.node_numbers(), places(drawing));
    if corners.iter().any(|&corner| corner >= numbers.len()) {
        return Err(Error::new("the drawing has no such square."));
    }
    let corners = corners.map(|corner| numbers[corner]);
    let middle = middle_of(corners.map(|corner| old_places[corner]));
    let old = drawing.diagram()?;
    let new = moves::square_move_on_nodes(&old, corners)?;

    // The move appends two internal nodes of each colour, each with one leg to an old corner.
    let shape = old.shape();
    let (rows, columns) = (shape.internal_white, shape.white() + 2 + shape.internal_black);
    let added = [rows, rows + 1, columns, columns + 1];
    let reach = corners.map(|corner| old_places[corner].distance(middle));
    let lack = NODE_GAP / INWARDS - reach.into_iter().fold(f64::INFINITY, f64::min);
    let mut new_places = old_places;
    widen(&old, &mut new_places, middle, lack);
    for node in added {
        new_places.insert(node, middle);
    }
    for node in added {
        let mut neighbours = new.incident(node).iter().map(|&edge| new.edge(edge).other(node));
        if let Some(corner) = neighbours.find(|other| !added.contains(other)) {
            new_places[node] = new_places[corner].towards(middle, INWARDS);
        }
    }
    spread(&new, &mut new_places, added, context)?;
    Ok(Drawing::placed(&new, &new_places))
}

/// A point inside a quadrilateral from which all of it is seen, even if it has a dent.
fn middle_of([a, b, c, d]: [Point; 4]) -> Point {
    let is_inside = |from: Point, to: Point, left: Point, right: Point| {
        (to - from).cross(left - from) * (to - from).cross(right - from) < 0.0
    };
    match (is_inside(a, c, b, d), is_inside(b, d, a, c)) {
        (true, false) => centroid(&[a, c]),
        (false, true) => centroid(&[b, d]),
        _ => centroid(&[a, b, c, d]),
    }
}

pub(super) fn collapse(drawing: &Drawing, context: &Context) -> Result<Drawing> {
    let old = drawing.diagram()?;
    let (new, externals) = moves::collapse_with_external_nodes(&old);
    if new.node_count() == old.node_count() {
        return Ok(drawing.clone());
    }
    let old_places = places(drawing);
    let mut new_places = follow_edges(&old, &old_places, &new);
    for (was, now) in old.external_nodes().zip(externals) {
        new_places[now] = old_places[was];
    }
    settled(&new, new_places, &old_places, context)
}

pub(super) fn reduce(drawing: &Drawing, context: &Context) -> Result<Drawing> {
    let old = drawing.diagram()?;
    let new = reducibility::reduce(&old, context)?;
    if new.edge_count() == old.edge_count() {
        return Ok(drawing.clone());
    }
    let old_places = places(drawing);
    settled(&new, follow_edges(&old, &old_places, &new), &old_places, context)
}

/// The drawing, with room around each node that is in a new place.
fn settled(
    diagram: &Diagram,
    mut places: Vec<Point>,
    old_places: &[Point],
    context: &Context,
) -> Result<Drawing> {
    let is_new = |&node: &usize| old_places.iter().all(|old| old.distance(places[node]) >= 1.0);
    let moved: Vec<_> = (0..places.len()).filter(is_new).collect();
    spread(diagram, &mut places, moved, context)?;
    Ok(Drawing::placed(diagram, &places))
}

/// Moves the nodes, and keeps their order and the edges'.
pub(super) fn tidy(drawing: &Drawing, context: &Context) -> Result<Drawing> {
    let laid_out = Drawing::laid_out(&drawing.diagram()?, context)?;
    let nodes = drawing.node_numbers().into_iter().map(|number| laid_out.nodes()[number]);
    Drawing::new(nodes.collect(), drawing.edges().to_vec())
}

/// Puts each node amid the old nodes that its edges ended on. A node with no edge takes the place
/// of an old node of its sort that no edge claims.
fn follow_edges(old: &Diagram, old_places: &[Point], new: &Diagram) -> Vec<Point> {
    let origins = |node: usize| -> Vec<usize> {
        let kept =
            new.incident(node).iter().filter_map(|&edge| old.edge_index(new.name(edge)).ok());
        let ends = kept.flat_map(|edge| [old.edge(edge).white(), old.edge(edge).black()]);
        ends.filter(|&end| old.colour(end) == new.colour(node)).collect()
    };
    let claimed: Vec<Vec<usize>> = (0..new.node_count()).map(origins).collect();
    let mut spare: Vec<usize> = (0..old.node_count()).collect();
    spare.retain(|node| !claimed.iter().flatten().any(|claimed| claimed == node));
    let place = |(node, mut origins): (usize, Vec<usize>)| {
        if origins.is_empty() {
            let unlike = |was: usize| {
                (old.is_external(was) != new.is_external(node), old.colour(was) != new.colour(node))
            };
            let best = (0..spare.len()).min_by_key(|&index| unlike(spare[index]));
            origins.extend(best.map(|index| spare.remove(index)));
        }
        let points: Vec<_> = origins.into_iter().map(|origin| old_places[origin]).collect();
        centroid(if points.is_empty() { old_places } else { &points })
    };
    claimed.into_iter().enumerate().map(place).collect()
}
