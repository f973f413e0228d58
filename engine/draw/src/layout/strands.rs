//! Curves for the edges, from the points that their routes pass through.

use kasteleyn_math::{Context, Result};

use crate::geometry::{Point, crossings, distance_to_line, line_length};
use crate::scene::Curve;

/// The distance between parallel edges at their middles, where there is room.
const SPREAD: f64 = 0.36;
const ROUNDS: usize = 12;

/// Parallel edges from left to right, and the points that they follow.
pub(super) struct Bundle {
    pub edges: Vec<usize>,
    pub route: Vec<Point>,
}

impl Bundle {
    fn is_straight(&self) -> bool {
        self.edges.len() == 1 && self.route.len() == 2
    }

    /// `freedom` runs from 0, for curves that hug the route, to 1.
    fn curves(&self, freedom: f64) -> Vec<Curve> {
        let count = self.edges.len() as f64;
        let spread = (SPREAD * line_length(&self.route).min(1.25)).min(1.2 / count) * freedom;
        let strand = |index: usize| {
            let aside = (index as f64 - (count - 1.0) / 2.0) * spread;
            if let [from, to] = self.route[..] {
                return Curve::arc(from, to, aside);
            }
            let mut points = self.route.clone();
            for (point, around) in points[1..].iter_mut().zip(self.route.windows(3)) {
                *point += (around[2] - around[0]).unit().right() * (aside * 0.7);
            }
            Curve::through(&points, false, freedom)
        };
        (0..self.edges.len()).map(strand).collect()
    }

    fn lines(&self, freedom: f64) -> Vec<Vec<Point>> {
        self.curves(freedom).iter().map(Curve::flattened).collect()
    }
}

/// The curve of each edge. Bundles are as round as they can be without crossing more than their
/// routes do or brushing a node; `copies` are the translations under which the drawing repeats,
/// with the zero vector among them.
pub(super) fn curves(
    mut bundles: Vec<Bundle>,
    nodes: &[Point],
    copies: &[Point],
    context: &Context,
) -> Result<Vec<Curve>> {
    straighten(&mut bundles, nodes, copies);
    let mut freedoms = vec![1.0; bundles.len()];
    let mut lines: Vec<Vec<Vec<Point>>> = bundles.iter().map(|b| b.lines(1.0)).collect();
    for _ in 0..ROUNDS {
        context.check()?;
        let is_tight = |&index: &usize| {
            let bundle = &bundles[index];
            let room = (0.6 * clearance(&bundle.route, nodes, copies)).min(0.3);
            let crosses_more = |(other, copy): (usize, Point)| {
                let theirs = &bundles[other];
                let drawn: usize = lines[index]
                    .iter()
                    .flat_map(|mine| lines[other].iter().map(|t| crossings(mine, &moved(t, copy))))
                    .sum();
                let strands = bundle.edges.len() * theirs.edges.len();
                drawn > 0 && drawn > strands * crossings(&bundle.route, &moved(&theirs.route, copy))
            };
            let reach = line_length(&bundle.route) + 1.0;
            let mut others = (0..bundles.len())
                .flat_map(|other| copies.iter().map(move |&copy| (other, copy)))
                .filter(|&(other, copy)| other != index || copy != Point::ZERO)
                .filter(|&(other, copy)| {
                    distance_to_line(bundle.route[0] - copy, &bundles[other].route) < reach
                });
            lines[index].iter().any(|line| clearance(line, nodes, copies) < room)
                || others.any(crosses_more)
        };
        let curved = (0..bundles.len()).filter(|&index| !bundles[index].is_straight());
        let tight: Vec<usize> = curved.filter(is_tight).collect();
        if tight.is_empty() {
            break;
        }
        for index in tight {
            freedoms[index] *= 0.7;
            lines[index] = bundles[index].lines(freedoms[index]);
        }
    }
    let drawn = bundles.iter().zip(freedoms);
    let mut curves: Vec<(usize, Curve)> =
        drawn.flat_map(|(b, freedom)| b.edges.iter().copied().zip(b.curves(freedom))).collect();
    curves.sort_by_key(|(edge, _)| *edge);
    Ok(curves.into_iter().map(|(_, curve)| curve).collect())
}

/// Drops the slight bends that crossings leave in routes.
fn straighten(bundles: &mut [Bundle], nodes: &[Point], copies: &[Point]) {
    for index in (0..bundles.len()).filter(|_| copies.len() == 1) {
        let route = &bundles[index].route;
        let chord = vec![route[0], route[route.len() - 1]];
        if route.len() == 2 || route.iter().any(|&p| distance_to_line(p, &chord) > 0.2) {
            continue;
        }
        let mut others = bundles.iter().enumerate().filter(|(other, _)| *other != index);
        let harmless = others.all(|(_, other)| {
            let ends = [other.route[0], other.route[other.route.len() - 1]];
            ends != chord[..] && crossings(&chord, &other.route) <= crossings(route, &other.route)
        });
        if harmless && clearance(&chord, nodes, copies) > 0.35 {
            bundles[index].route = chord;
        }
    }
}

/// The distance from a line to the nearest node that is not one of its ends.
pub(crate) fn clearance(line: &[Point], nodes: &[Point], copies: &[Point]) -> f64 {
    let ends = [line[0], line[line.len() - 1]];
    let reach = line_length(line) + 1.0;
    let near = copies.iter().flat_map(|&copy| nodes.iter().map(move |&node| node + copy));
    near.filter(|node| {
        node.distance(ends[0]) < reach && ends.iter().all(|e| e.distance(*node) > 1e-7)
    })
    .map(|node| distance_to_line(node, line))
    .fold(1.0, f64::min)
}

fn moved(line: &[Point], by: Point) -> Vec<Point> {
    line.iter().map(|&p| p + by).collect()
}
