//! `drawGraph` and `drawnDiagram`: the language's side of the graph editor.
//!
//! `drawGraph` displays the code that reopens its drawing. A notebook's kernel shows that as the
//! editor and reports each edit to [`LatestDrawing`]; anywhere else it is a picture or a line of text.

mod drawing;
mod stored;

use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_core::{Argument, Context, Event, LiveValues};
use kasteleyn_display::View;
use kasteleyn_draw::Picture;

pub use drawing::{Drawing, Node};

use crate::convert::{Physics, diagram_value};
use crate::prelude::*;

/// The drawing last opened or edited, kept among a session's live values.
#[derive(Default)]
pub struct LatestDrawing(pub LiveValues);

impl LatestDrawing {
    fn key() -> Expr {
        Expr::call(Expr::symbol("drawnDiagram"), [])
    }

    pub fn set(&self, drawing: Drawing) {
        self.0.set(Self::key(), drawing.to_code());
    }

    fn get(&self) -> Option<Drawing> {
        Drawing::from_code(&self.0.get(&Self::key())?)
    }
}

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::PICTURES, "drawGraph[diagram?]", typed!(draw_graph))
        .summary("Opens the graph editor in a notebook, blank or on a diagram.")
        .definition(
            "Drag to draw an edge, click a node to swap its colour, and right-click it to make it \
             external. `drawnDiagram[]` gives the drawing to later cells. The diagram's edges \
             keep their names until its graph is edited; then they are `Z[1]`, `Z[2]`, ... The \
             saved notebook holds a picture of the drawing, and a call `drawGraph[<|...|>]` that \
             reopens it with its positions. Outside a notebook, that call is printed.",
        )
        .reference("Galloni, arXiv:1702.03949, section 2.1")
        .examples(&[(
            "drawGraph[{{a + b}}, {{c}}, {{d}}, {{0}}];\ndrawnDiagram[]",
            "{{{a + b}}, {{c}}, {{d}}, {{0}}}",
        )]),
    Builtin::typed(topic::PICTURES, "drawnDiagram[]", typed!(drawn_diagram))
        .summary("The four blocks of the drawing last opened or edited with drawGraph.")
        .definition(
            "Rows and columns are in the order in which the nodes were drawn. A drawing that is \
             no diagram, such as one with an edge between two white nodes, is an error.",
        )
        .examples(&[(
            "drawGraph[<|\"Version\" -> 1, \"Edges\" -> {{2, 3}, {1, 2}},\n  \"Nodes\" -> \
             {{\"black\", 50, 50}, {\"white\", 150, 50}, {\"external black\", 250, \
             50}}|>];\ndrawnDiagram[]",
            "{{{Z[1]}}, {{Z[2]}}, {}, {}}",
        )]),
];

/// What the editor opens: a diagram, or a drawing in its stored form.
enum Opening {
    Diagram(Diagram),
    Stored(Drawing),
}

impl FromArgument<Physics> for Opening {
    const TYPE: Type = Diagram::TYPE;

    fn from_argument(argument: &Argument) -> Result<Self> {
        match argument.value().filter(|value| value.as_association().is_some()) {
            Some(stored) => {
                Drawing::from_stored(stored).map(Opening::Stored).map_err(|e| argument.blame(e))
            }
            None => Diagram::from_argument(argument).map(Opening::Diagram),
        }
    }
}

fn draw_graph(ev: &mut Evaluator, opening: Option<Opening>) -> Result<Expr> {
    let drawing = match opening {
        None => Drawing::default(),
        Some(Opening::Stored(drawing)) => drawing,
        Some(Opening::Diagram(diagram)) => Drawing::laid_out(&diagram, ev.context())?,
    };
    let code = drawing.to_code();
    LatestDrawing(ev.live_values().clone()).set(drawing);
    ev.emit(Event::Display(code));
    Ok(Expr::NULL)
}

fn drawn_diagram(ev: &mut Evaluator) -> Result<Diagram> {
    let drawing = LatestDrawing(ev.live_values().clone()).get().ok_or_else(|| {
        Error::new("nothing has been drawn in this session.")
            .with_hint("Run drawGraph[], or the code that a saved drawing shows under its picture.")
    })?;
    drawing.diagram()
}

impl Drawing {
    /// The four blocks, as a value.
    pub fn blocks(&self) -> Result<Expr> {
        Ok(diagram_value(&self.diagram()?))
    }
}

/// The code that reopens a drawing is shown as its picture.
pub(crate) struct Drawings;

impl View for Drawings {
    fn picture(&self, value: &Expr, _: &Context) -> Option<kasteleyn_math::Result<Picture>> {
        Some(Ok(Drawing::from_code(value)?.picture()))
    }

    fn is_picture(&self, value: &Expr) -> bool {
        Drawing::from_code(value).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{check, error, value};

    fn stored(nodes: &str, edges: &str) -> String {
        format!(
            r#"drawGraph[<|"Version" -> 1, "Nodes" -> {nodes}, "Edges" -> {edges}|>]; drawnDiagram[]"#
        )
    }

    #[test]
    fn edges_are_numbered_along_the_rows_of_each_block() {
        let nodes = r#"{{"external white", 0, 0}, {"black", 1, 0}, {"white", 2, 0}, {"black", 3, 0},
            {"external black", 4, 0}, {"white", 5, 0}}"#;
        let edges = "{{1, 2}, {5, 6}, {4, 6}, {3, 4}, {2, 3}, {3, 2}}";
        let blocks = "{{{Z[1] + Z[2], Z[3]}, {0, Z[4]}}, {{0}, {Z[5]}}, {{Z[6], 0}}, {{0}}}";
        check(&[
            (&stored(nodes, edges), blocks),
            ("drawGraph[]; drawnDiagram[]", "{{}, {}, {}, {}}"),
        ]);
    }

    #[test]
    fn the_stored_code_reopens_the_same_drawing() {
        let diagram = kasteleyn_math::testing::g35();
        let drawing = Drawing::laid_out(&diagram, &Context::new()).unwrap();
        assert_eq!(Drawing::from_code(&drawing.to_code()), Some(drawing.clone()));
        let reopened = value(&format!("{}; drawnDiagram[]", drawing.to_code().input_form()));
        assert_eq!(reopened, diagram_value(&diagram));
    }

    #[test]
    fn names_last_until_the_graph_changes() {
        let diagram = "{{{a + b}}, {{c}}, {}, {}}".parse().unwrap();
        let original = Drawing::laid_out(&diagram, &Context::new()).unwrap();
        let first_name = |nodes: &[Node], edges: &[(usize, usize)]| {
            let edited = Drawing::new(nodes.to_vec(), edges.to_vec()).unwrap();
            edited.named_like(&original).edge_names()[0].to_string()
        };
        let moved: Vec<_> =
            original.nodes().iter().map(|&node| Node { x: node.x + 5, ..node }).collect();
        assert_eq!(first_name(&moved, original.edges()), "a");
        assert_eq!(first_name(&moved, &original.edges()[..2]), "Z[1]");
    }

    #[test]
    fn faults_are_named() {
        let whites = r#"{{"white", 0, 0}, {"white", 9, 0}}"#;
        for (code, cause) in [
            ("drawnDiagram[]".to_owned(), "nothing has been drawn"),
            (r#"drawGraph[<|"Version" -> 2|>]"#.to_owned(), "format 2"),
            (stored(whites, "{{1, 2}}"), "same colour"),
            (stored(whites, "{{1, 3}}"), "edge 1"),
            (stored(r#"{{"grey", 0, 0}}"#, "{}"), "grey"),
        ] {
            assert!(error(&code).contains(cause), "{code}");
        }
    }
}
