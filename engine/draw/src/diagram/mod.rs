//! Pictures of bipartite diagrams.

mod faces;
mod paint;
#[cfg(test)]
mod tests;
mod view;
mod zig_zags;

use kasteleyn_math::embedding::Embedding;
use kasteleyn_math::{Context, Diagram, EdgeSet, Error, Result};

use crate::geometry::Point;
use crate::layout::{Layout, Surface};
use crate::scene::{Label, Picture};

/// What a picture of a diagram shows besides its nodes and edges.
#[derive(Clone, Debug)]
pub struct DiagramStyle {
    pub edge_names: bool,
    /// In place of the names: the edges that have a label, and their labels.
    pub edge_labels: Vec<(usize, Label)>,
    pub node_numbers: bool,
    /// Written beside these nodes.
    pub node_labels: Vec<(usize, Label)>,
    /// Edges drawn thick and red.
    pub highlight: EdgeSet,
    /// A perfect matching, whose perfect orientation is shown by arrows.
    pub orientation: Option<EdgeSet>,
    /// By default only a torus has them.
    pub face_labels: Option<bool>,
    pub zig_zags: bool,
    /// A position for each node, in any unit, in place of the automatic layout.
    pub positions: Option<Vec<Point>>,
}

impl Default for DiagramStyle {
    fn default() -> Self {
        DiagramStyle {
            edge_names: true,
            edge_labels: Vec::new(),
            node_numbers: true,
            node_labels: Vec::new(),
            highlight: EdgeSet::new(),
            orientation: None,
            face_labels: None,
            zig_zags: false,
            positions: None,
        }
    }
}

/// A layout, with the embedding that it shows faithfully if there is one.
struct Drawing {
    layout: Layout,
    embedding: Option<Embedding>,
    /// Whether the embedding is that of the edges' own labels.
    labelled: bool,
}

/// The picture of a diagram: on a disk without crossings if it fits, periodic if its labels tile a
/// torus, and with few crossings otherwise.
pub fn diagram_picture(
    diagram: &Diagram,
    style: &DiagramStyle,
    context: &Context,
) -> Result<Picture> {
    let drawing = match &style.positions {
        None => automatic(diagram, true, context)?,
        Some(positions) if positions.len() == diagram.node_count() => {
            let layout = Layout::at_positions(diagram, positions, context)?;
            let embedding = faces::embedding_drawn(diagram, &layout);
            let labelled = embedding.as_ref().is_some_and(|e| faces::labels_fit(diagram, e));
            Drawing { layout, embedding, labelled }
        }
        Some(positions) => {
            let (given, nodes) = (positions.len(), diagram.node_count());
            return Err(Error::invalid(format!("{given} positions are given for {nodes} nodes")));
        }
    };
    paint::paint(diagram, &drawing, style, context)
}

/// A tidy position for each node, with edges about 1 long and y downward. A tiling of the torus is
/// laid out in the plane, with crossings.
pub fn node_positions(diagram: &Diagram, context: &Context) -> Result<Vec<Point>> {
    Ok(automatic(diagram, false, context)?.layout.nodes)
}

fn automatic(diagram: &Diagram, periodic: bool, context: &Context) -> Result<Drawing> {
    // Faulty labels are no reason to refuse a picture; an interrupt is.
    let labelled = Embedding::from_labels(diagram, context).ok();
    context.check()?;
    if let Some(embedding) = labelled {
        let layout = match embedding.genus() {
            0 if embedding.is_disk() => Some(Layout::on_disk(diagram, &embedding, context)?),
            1 if periodic => Layout::on_torus(diagram, &embedding, context)?,
            _ => None,
        };
        if let Some(layout) = layout {
            return Ok(Drawing { layout, embedding: Some(embedding), labelled: true });
        }
    }
    let embedding = Embedding::disk(diagram);
    let layout = match &embedding {
        Some(embedding) => Layout::on_disk(diagram, embedding, context)?,
        None => Layout::with_crossings(diagram, context)?,
    };
    Ok(Drawing { layout, embedding, labelled: false })
}

impl Drawing {
    fn description(&self, diagram: &Diagram) -> String {
        let kind = match self.layout.surface {
            Surface::Torus { .. } => "A bipartite tiling of the torus",
            Surface::Disk { .. } if self.embedding.is_some() => "A bipartite diagram on a disk",
            _ => "A bipartite diagram",
        };
        let (nodes, legs) = (diagram.node_count(), diagram.external_count());
        format!("{kind}. Nodes: {nodes}, external: {legs}, edges: {}.", diagram.edge_count())
    }
}
