//! Makes room around the nodes that a move has put down, and leaves the rest where they are.
//!
//! A node that is too near another node or an edge is pushed away, and pushes in turn. In one round
//! nothing moves by more than a third of the gap between any node and edge that it is part of, so no
//! node passes through an edge and the faces stay what they were.

use kasteleyn_draw::{Point, nearest_fraction};
use kasteleyn_math::{Context, Diagram, Result};

/// In pixels, between centres: a node is 18 across.
pub(super) const NODE_GAP: f64 = 40.0;
const EDGE_GAP: f64 = 20.0;
/// A gap that falls short by less is left alone.
const SLACK: f64 = 1.0;
/// Lets a node get off an edge that it lies on.
const LEAST_STEP: f64 = 0.1;
const ROUNDS: usize = 2000;

pub(super) fn spread(
    diagram: &Diagram,
    places: &mut [Point],
    put_down: impl IntoIterator<Item = usize>,
    context: &Context,
) -> Result<()> {
    let mut is_loose = vec![false; places.len()];
    put_down.into_iter().for_each(|node| is_loose[node] = true);
    for _ in 0..ROUNDS {
        context.check()?;
        let loose = (0..places.len()).filter(|&node| is_loose[node]);
        let pushes: Vec<_> = loose.map(|node| (node, Push::on(node, diagram, places))).collect();
        if pushes.iter().all(|(_, push)| push.crowd.is_empty()) {
            break;
        }
        for (node, push) in pushes {
            places[node] += push.step();
            push.crowd.into_iter().for_each(|other| is_loose[other] = true);
        }
    }
    Ok(())
}

/// What its surroundings do to one node.
struct Push {
    force: Point,
    /// The least distance from the node to an edge, or from one of its edges to a node.
    clearance: f64,
    /// The nodes that it is too near, and the ends of such edges.
    crowd: Vec<usize>,
}

impl Push {
    fn on(node: usize, diagram: &Diagram, places: &[Point]) -> Self {
        let mut push = Self { force: Point::ZERO, clearance: NODE_GAP, crowd: Vec::new() };
        let here = places[node];
        for other in (0..places.len()).filter(|&other| other != node) {
            // Two nodes in one place part in directions of their own.
            let away = match here.distance(places[other]) > 0.0 {
                true => here - places[other],
                false => Point::at_angle(node as f64) * LEAST_STEP,
            };
            push.add(away, NODE_GAP, 1.0, &[other]);
        }
        for edge in diagram.edges() {
            let ends = [edge.white(), edge.black()];
            if !ends.contains(&node) {
                let (away, _) = offset(here, ends.map(|end| places[end]));
                push.clearance = push.clearance.min(away.length());
                push.add(away, EDGE_GAP, 1.0, &ends);
                continue;
            }
            for other in (0..places.len()).filter(|other| !ends.contains(other)) {
                let (away, along) = offset(places[other], [here, places[edge.other(node)]]);
                push.clearance = push.clearance.min(away.length());
                push.add(-away, EDGE_GAP, 1.0 - along, &[other]);
            }
        }
        push
    }

    fn add(&mut self, away: Point, gap: f64, share: f64, others: &[usize]) {
        let lack = gap - away.length();
        if lack > 0.0 {
            self.force += away.unit() * (lack * share);
        }
        if lack > SLACK {
            self.crowd.extend(others);
        }
    }

    fn step(&self) -> Point {
        let longest = (self.clearance / 3.0).max(LEAST_STEP);
        self.force.unit() * (self.force.length() / 4.0).min(longest)
    }
}

/// From a segment to a point by the shortest way, and how far along the segment that starts.
fn offset(point: Point, [from, to]: [Point; 2]) -> (Point, f64) {
    let along = nearest_fraction(point, from, to);
    (point - from.towards(to, along), along)
}
