//! Makes room for the nodes that a move puts down.
//!
//! A node that is too near another node or an edge is pushed away, and pushes in turn. In one round
//! nothing moves by more than a third of the gap between any node and edge that it is part of, so no
//! node passes through an edge and the faces stay what they were.

use kasteleyn_draw::{Point, nearest_fraction, segments_cross};
use kasteleyn_math::{Context, Diagram, Result};

/// In pixels, between centres: a node is 18 across.
pub(super) const NODE_GAP: f64 = 40.0;
const EDGE_GAP: f64 = 20.0;
/// A gap that falls short by less is left alone.
const SLACK: f64 = 1.0;
/// Lets a node get off an edge that it lies on.
const LEAST_STEP: f64 = 0.1;
const ROUNDS: usize = 2000;

/// Moves all nodes away from `middle` by one distance, which keeps the picture's shape better than
/// pushing does. It is left undone if it would change which edges cross.
pub(super) fn widen(diagram: &Diagram, places: &mut Vec<Point>, middle: Point, distance: f64) {
    let crossings = |places: &[Point]| -> Vec<bool> {
        let ends = diagram.edges().iter().map(|edge| (places[edge.white()], places[edge.black()]));
        let pairs = ends.clone().flat_map(|first| ends.clone().map(move |second| (first, second)));
        pairs.map(|((a, b), (c, d))| segments_cross(a, b, c, d)).collect()
    };
    let wider: Vec<_> = places.iter().map(|&at| at + (at - middle).unit() * distance).collect();
    if distance > 0.0 && crossings(&wider) == crossings(places) {
        *places = wider;
    }
}

/// Pushes apart whatever crowds the nodes that were put down.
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
        let neighbours =
            |of: usize| diagram.incident(of).iter().map(move |&edge| diagram.edge(edge).other(of));
        for between in neighbours(node) {
            let gap = span(diagram.incident(between).len());
            for other in neighbours(between).filter(|&other| other != node) {
                push.add(here - places[other], gap, 1.0, &[other, between]);
            }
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

/// The gap between two neighbours of a node with so many edges. Without it, a chain that is pushed
/// would fold up, and a square cave in.
fn span(degree: usize) -> f64 {
    NODE_GAP * if degree == 2 { 1.97 } else { 1.38 }
}

/// From a segment to a point by the shortest way, and how far along the segment that starts.
fn offset(point: Point, [from, to]: [Point; 2]) -> (Point, f64) {
    let along = nearest_fraction(point, from, to);
    (point - from.towards(to, along), along)
}
