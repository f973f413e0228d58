//! The convex hull of the windings of the perfect matchings, without listing them.
//!
//! The matching that winds furthest in a given direction is a heaviest perfect matching, which the
//! Hungarian method finds. Asking for one beyond each side of the hull so far either finds a new
//! corner or proves the side final.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::Tiling;
use crate::diagrams::matchings;
use crate::{Context, Error, Result};
use kasteleyn_algebra::lattice::plane::{Point, dot, hull, minus, plus};

impl Tiling {
    /// The corners of the hull, in the basis of the tiling's own windings.
    pub(super) fn newton_corners(&self, context: &Context) -> Result<Vec<Point>> {
        if matchings::find_matching(&self.diagram, &self.diagram.all_edges()).is_none() {
            return Err(Error::no_answer("the tiling has no perfect matching"));
        }
        let furthest = |direction| self.furthest_winding(direction, context);
        let mut points: Vec<_> =
            [[1, 0], [0, 1], [-1, 0], [0, -1]].map(furthest).into_iter().try_collect()?;
        let mut asked = BTreeSet::new();
        loop {
            let corners = hull(&points);
            let mut sides = corners.iter().copied().circular_tuple_windows();
            let Some((from, to)) = sides.find(|&side: &(Point, Point)| asked.insert(side)) else {
                return Ok(corners);
            };
            let [x, y] = minus(to, from);
            points.push(furthest([y, -x])?);
        }
    }

    /// Matches the white nodes one by one along cheapest augmenting paths. The potentials keep every
    /// reduced cost non-negative, so that Dijkstra's search finds those paths.
    fn furthest_winding(&self, direction: Point, context: &Context) -> Result<Point> {
        let diagram = &self.diagram;
        let cost = |edge: usize| -dot(direction, self.windings[edge]);
        let mut potential = vec![0; diagram.node_count()];
        for (white, least) in potential[..diagram.shape().internal_white].iter_mut().enumerate() {
            *least = diagram.incident(white).iter().map(|&e| cost(e)).min().unwrap_or(0);
        }
        let mut matched: Vec<Option<usize>> = vec![None; diagram.node_count()];
        for start in 0..diagram.shape().internal_white {
            context.check()?;
            let mut queue = BTreeSet::new();
            let mut entered = vec![None; diagram.node_count()];
            let mut settled = Vec::new();
            let (mut white, mut distance) = (start, 0);
            let mut last = loop {
                settled.push((white, distance));
                for &edge in diagram.incident(white) {
                    let reduced =
                        cost(edge) - potential[white] - potential[diagram.edge(edge).black()];
                    queue.insert((distance + reduced, edge));
                }
                let mut nearest = std::iter::from_fn(|| queue.pop_first());
                let (further, edge) = nearest
                    .find(|&(_, edge)| entered[diagram.edge(edge).black()].is_none())
                    .expect("a perfect matching exists, so an augmenting path does");
                let black = diagram.edge(edge).black();
                (entered[black], distance) = (Some(edge), further);
                settled.push((black, distance));
                match matched[black] {
                    Some(partner) => white = diagram.edge(partner).white(),
                    None => break Some(edge),
                }
            };
            for (node, reached) in settled {
                let sign = if entered[node].is_some() { -1 } else { 1 };
                potential[node] += sign * (distance - reached);
            }
            while let Some(edge) = last {
                matched[diagram.edge(edge).black()] = Some(edge);
                let freed = matched[diagram.edge(edge).white()].replace(edge);
                last = freed.and_then(|old| entered[diagram.edge(old).black()]);
            }
        }
        let edges = matched[..diagram.shape().internal_white].iter().flatten();
        Ok(edges.map(|&edge| self.windings[edge]).fold([0, 0], plus))
    }
}
