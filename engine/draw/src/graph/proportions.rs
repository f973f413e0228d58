//! Arrangements for the graphs that the usual ones make too long or too crowded: chains and stars.

use std::f64::consts::TAU;

use crate::geometry::{Point, Rect, centroid};

/// A picture may be this many edges long whatever its width.
const SHORT: f64 = 14.0;
/// A longer one may be this many times as long as it is wide.
const SLENDEREST: f64 = 4.0;
/// A tree with more neighbours at one vertex is drawn in rings.
const MOST_IN_A_FAN: usize = 16;
/// The least distance between two leaves on a ring, in edges.
const LEAF_PITCH: f64 = 0.42;

fn is_fair_size(long: f64, wide: f64) -> bool {
    long <= SHORT.max(SLENDEREST * wide)
}

pub(super) fn is_fair(places: &[Point]) -> bool {
    let size = Rect::enclosing(places.iter().copied()).size();
    is_fair_size(size.x.max(size.y), size.x.min(size.y))
}

/// A long, thin arrangement wound into a spiral; any other stays as it is.
pub(super) fn coiled(places: Vec<Point>) -> Vec<Point> {
    let centre = centroid(&places);
    let by_distance = |a: &&Point, b: &&Point| a.distance(centre).total_cmp(&b.distance(centre));
    let Some(&end) = places.iter().max_by(by_distance) else { return places };
    let along = (centre - end).unit();
    let turned = |&at: &Point| Point { x: (at - end).dot(along), y: (at - end).dot(along.right()) };
    let strip: Vec<Point> = places.iter().map(turned).collect();
    let bounds = Rect::enclosing(strip.iter().copied());
    let size = bounds.size();
    if is_fair_size(size.x, size.y) {
        return places;
    }
    // On the spiral r = growth * angle, the length from the centre is about growth * angle² / 2.
    let growth = (size.y + 0.9) / TAU;
    let first_angle = (1.5 * size.y + 1.0) / growth;
    let wound = |at: Point| {
        let angle = (first_angle * first_angle + 2.0 * (at.x - bounds.min.x) / growth).sqrt();
        Point::at_angle(angle) * (growth * angle + at.y - bounds.centre().y)
    };
    strip.into_iter().map(wound).collect()
}

/// A tree with a crowded vertex, in rings around it, each subtree in a sector that fits its leaves.
pub(super) fn radial(count: usize, pairs: &[(usize, usize)]) -> Option<Vec<Point>> {
    if pairs.len() + 1 != count {
        return None;
    }
    let mut neighbours = vec![Vec::new(); count];
    for &(a, b) in pairs {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let hub = (0..count).max_by_key(|&vertex| neighbours[vertex].len())?;
    if neighbours[hub].len() <= MOST_IN_A_FAN {
        return None;
    }
    let (mut order, mut parent, mut depth) = (vec![hub], vec![hub; count], vec![usize::MAX; count]);
    depth[hub] = 0;
    for next in 0..count {
        // With too few vertices reached, the graph is no tree.
        let vertex = *order.get(next)?;
        for &child in &neighbours[vertex] {
            if depth[child] == usize::MAX {
                (parent[child], depth[child]) = (vertex, depth[vertex] + 1);
                order.push(child);
            }
        }
    }
    let mut leaves = vec![0.0_f64; count];
    for &vertex in order[1..].iter().rev() {
        leaves[vertex] = leaves[vertex].max(1.0);
        leaves[parent[vertex]] += leaves[vertex];
    }
    let first_ring = (leaves[hub] * LEAF_PITCH / TAU).max(1.0);
    let (mut places, mut unused) = (vec![Point::ZERO; count], vec![0.0; count]);
    for &vertex in &order[1..] {
        let start = unused[parent[vertex]];
        unused[parent[vertex]] += leaves[vertex];
        unused[vertex] = start;
        let angle = TAU * ((start + leaves[vertex] / 2.0) / leaves[hub] - 0.25);
        places[vertex] = Point::at_angle(angle) * (first_ring + depth[vertex] as f64 - 1.0);
    }
    Some(places)
}
