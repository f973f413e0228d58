//! A picture of the editor's drawing, which need not be a diagram yet.

use std::collections::BTreeMap;

use crate::geometry::{Point, point};
use crate::scene::{Canvas, Colour, Curve, Label, Picture, Role, Stroke, Text};

const NODE_RADIUS: f64 = 8.0;
const PARALLEL_GAP: f64 = 22.0;

#[derive(Clone, Copy, Debug)]
pub struct SketchNode {
    pub at: Point,
    pub white: bool,
    pub external: bool,
}

/// The nodes where they are, and edges between positions in that list. An edge between two nodes
/// of one colour is dashed.
pub fn sketch(nodes: &[SketchNode], edges: &[(usize, usize)]) -> Picture {
    let mut canvas = Canvas::default();
    let mut parallel: BTreeMap<(usize, usize), u32> = BTreeMap::new();
    for &(a, b) in edges {
        *parallel.entry((a.min(b), a.max(b))).or_default() += 1;
    }
    for ((a, b), count) in parallel {
        let stroke = match nodes[a].white == nodes[b].white {
            true => Stroke::dashed(Colour::RED, 1.6),
            false => Stroke::solid(Colour::INK, 1.6),
        };
        for rank in 0..count {
            let bulge = (f64::from(rank) - f64::from(count - 1) / 2.0) * PARALLEL_GAP;
            canvas
                .curve(Curve::arc(nodes[a].at, nodes[b].at, bulge))
                .stroke(stroke)
                .role(Role::Edge);
        }
    }
    for node in nodes {
        let outline = match node.external {
            true => Stroke::solid(Colour::RED, 2.4),
            false => Stroke::solid(Colour::INK, 1.6),
        };
        let fill = if node.white { Colour::WHITE } else { Colour::INK };
        canvas.circle(node.at, NODE_RADIUS).fill(fill).stroke(outline).role(Role::Node);
    }
    if nodes.is_empty() {
        canvas.text(Text::new(
            Label::plain("An empty drawing"),
            point(0.0, 0.0),
            12.0,
            Colour::GREY,
        ));
    }
    canvas.finish(format!("A drawing with {} nodes and {} edges", nodes.len(), edges.len()))
}
