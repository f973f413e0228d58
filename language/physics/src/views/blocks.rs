//! Four blocks, shown as the diagram's picture beside its Kasteleyn matrix.

use kasteleyn_core::{Context, Expr, sym};
use kasteleyn_display::{Pictured, View};
use kasteleyn_draw::{DiagramStyle, Picture, diagram_picture};
use kasteleyn_math::Diagram;

use crate::convert::{Edges, node_labels, read_diagram};

/// A larger diagram has a picture only when `turnIntoGraph` asks for it.
const MOST_UNASKED_EDGES: usize = 500;
/// A larger value is not even read.
const MOST_UNASKED_ATOMS: u64 = 200_000;

pub(crate) struct Diagrams;

fn drawn_unasked(value: &Expr) -> Option<Diagram> {
    let blocks = value.as_list().filter(|blocks| blocks.len() == 4)?;
    let may_be =
        value.size() < MOST_UNASKED_ATOMS && blocks.iter().all(|it| it.has_head(sym::List));
    let diagram = may_be.then(|| read_diagram(value))?.ok()?;
    (1..=MOST_UNASKED_EDGES).contains(&diagram.edge_count()).then_some(diagram)
}

impl View for Diagrams {
    fn picture(&self, value: &Expr, context: &Context) -> Option<kasteleyn_math::Result<Picture>> {
        Some(diagram_picture(&drawn_unasked(value)?, &DiagramStyle::default(), context))
    }

    fn pictured(&self, value: &Expr) -> Option<Pictured> {
        drawn_unasked(value).map(|_| Pictured::Beside)
    }

    /// The blocks as one matrix, with lines between them and node numbers as labels.
    fn beside_picture(&self, value: &Expr) -> Option<Expr> {
        let diagram = read_diagram(value).ok()?;
        let (shape, edges) = (diagram.shape(), Edges::of(&diagram));
        let mut rows = vec![vec![Expr::Int(0); shape.black()]; shape.white()];
        for (edge, (_, row, column)) in diagram.entries().enumerate() {
            rows[row][column] = rows[row][column].clone() + edges.get(edge);
        }
        Some(Expr::from(rows).with_labels(node_labels(shape)))
    }
}
