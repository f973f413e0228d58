//! Zig-zag paths as strands that cross each edge at its middle.

use std::f64::consts::{PI, TAU};

use kasteleyn_math::embedding::{Dart, Embedding};
use kasteleyn_math::zig_zags::{ZigZag, paths};
use kasteleyn_math::{Context, Diagram, Result};

use super::Drawing;
use crate::geometry::{Point, along_line};
use crate::layout::Layout;
use crate::scene::{Curve, Piece};

/// A strand passes no nearer to a node than its radius and this.
const BERTH: f64 = 11.0;

pub(super) struct ZigZags {
    embedding: Embedding,
    /// Whether the drawing has the embedding's order of edges at each node.
    faithful: bool,
    paths: Vec<ZigZag>,
}

impl ZigZags {
    /// The paths of the labels if there are any, even where the drawing shows another embedding.
    pub fn of(diagram: &Diagram, drawing: &Drawing, context: &Context) -> Result<ZigZags> {
        let embedding = match (Embedding::from_labels(diagram, context), &drawing.embedding) {
            (Ok(labelled), _) => labelled,
            (Err(_), Some(drawn)) => drawn.clone(),
            (Err(_), None) => Embedding::best(diagram, context)?,
        };
        let mut darts =
            (0..diagram.edge_count()).flat_map(|e| [true, false].map(|w| Dart::new(e, w)));
        let faithful = drawing.embedding.as_ref().is_some_and(|drawn| {
            darts.all(|dart| drawn.turn_left(dart) == embedding.turn_left(dart))
        });
        Ok(ZigZags { paths: paths(diagram, &embedding), embedding, faithful })
    }

    pub fn strands(&self, layout: &Layout, node_radius: f64) -> Vec<Curve> {
        let strand = |path| strand(path, &self.embedding, layout, self.faithful, node_radius);
        self.paths.iter().map(strand).collect()
    }
}

fn strand(
    path: &ZigZag,
    embedding: &Embedding,
    layout: &Layout,
    faithful: bool,
    node_radius: f64,
) -> Curve {
    // The path's nodes and middles in the cover, where on a torus it need not close.
    let (path, closed) = (path.darts(), path.is_closed());
    let (mut nodes, mut middles) = (vec![layout.nodes[embedding.tail(path[0])]], Vec::new());
    let darts: Vec<Dart> =
        path.iter().cycle().take(path.len() + 2 * usize::from(closed)).copied().collect();
    for dart in &darts {
        let mut line = layout.edges[dart.edge()].flattened();
        if !dart.is_from_white() {
            line.reverse();
        }
        let shift = nodes[nodes.len() - 1] - line[0];
        middles.push(along_line(&line, 0.5).0 + shift);
        nodes.push(line[line.len() - 1] + shift);
    }
    // A strand goes clockwise around white nodes, and the other way around black ones.
    let sense = |arriving: Dart| if arriving.is_from_white() { -1.0 } else { 1.0 };
    let berth = node_radius + BERTH;
    let beside =
        |node: Point, middle: Point, turn: f64| node + (middle - node).unit().rotated(turn) * berth;
    let (mut points, mut marks) = (Vec::new(), Vec::new());
    if !closed {
        points.push(beside(nodes[0], middles[0], sense(darts[0]) * 0.9));
    }
    for (index, &dart) in darts.iter().enumerate() {
        let (from, node) = (middles[index], nodes[index + 1]);
        marks.push(points.len());
        points.push(from);
        let Some(&to) = middles.get(index + 1) else {
            points.extend((!closed).then(|| beside(node, from, sense(dart) * 0.9)));
            break;
        };
        let turn = (sense(dart) * ((to - node).angle() - (from - node).angle())).rem_euclid(TAU);
        let turn = if darts[index + 1].edge() == dart.edge() { TAU } else { turn };
        let turn = if !faithful && turn > PI + 0.5 && turn < TAU { turn - TAU } else { turn };
        let chord = node.distance(from).min(node.distance(to)) * libm::cos(turn / 2.0);
        let stops = if turn.abs() < 1.1 * PI { 1 } else { 3 };
        points.extend((1..=stops).map(|stop| {
            let angle = sense(dart) * turn * f64::from(stop) / f64::from(stops + 1);
            node + (from - node).unit().rotated(angle) * chord.max(berth)
        }));
    }
    let mut curve = Curve::through(&points, false, 1.0);
    if closed {
        // Going a little further round on both ends makes the join smooth.
        let (first, last) = (marks[0] + 1, marks[path.len()] + 1);
        let pieces: Vec<Piece> = curve.pieces[first..last].to_vec();
        curve = Curve { start: points[first], pieces, closed: false };
    }
    curve
}
