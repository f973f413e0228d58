//! `drawGraph` and `drawnDiagram`: the language's side of the graph editor.
//!
//! `drawGraph` displays the code that reopens its drawing. A notebook's kernel shows that as the
//! editor and reports each edit to [`LatestDrawings`]; anywhere else it is a picture or a line of text.

mod drawing;
mod latest;
mod stored;

use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_core::{Argument, Context, Event};
use kasteleyn_display::{Pictured, View};
use kasteleyn_draw::Picture;

pub use drawing::{Drawing, Node};
pub use latest::LatestDrawings;

use crate::convert::{Physics, diagram_value};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::PICTURES, "drawGraph[diagram?, name?]", typed!(draw_graph))
        .summary("Opens the graph editor in a notebook, blank or on a diagram.")
        .definition(
            "Drag to draw an edge, click a node to swap its colour, and right-click it to make it \
             external. `drawnDiagram[]` gives the drawing to later cells. An editor with a \
             name, as in `drawGraph[\"left\"]` or `drawGraph[K, \"left\"]`, is read by \
             `drawnDiagram[\"left\"]`. The diagram's edges \
             keep their names until its graph is edited; then they are `Z[1]`, `Z[2]`, ... The \
             saved notebook holds a picture of the drawing, and a call `drawGraph[<|...|>]` that \
             reopens it with its positions. Outside a notebook, that call is printed.",
        )
        .reference("Galloni, arXiv:1702.03949, section 2.1")
        .examples(&[(
            "drawGraph[{{a + b}}, {{c}}, {{d}}, {{0}}];\ndrawnDiagram[]",
            "{{{a + b}}, {{c}}, {{d}}, {{0}}}",
        )]),
    Builtin::typed(topic::PICTURES, "drawnDiagram[name?]", typed!(drawn_diagram))
        .summary("The four blocks of the drawing last opened or edited with drawGraph.")
        .definition(
            "With a name, only the editors of that name count. Rows and columns are in the order \
             in which the nodes were drawn. A drawing that is no diagram, such as one with an \
             edge between two white nodes, is an error, and an empty one gives a warning.",
        )
        .examples(&[(
            "drawGraph[<|\"Version\" -> 1, \"Edges\" -> {{2, 3}, {1, 2}},\n  \"Nodes\" -> \
             {{\"black\", 50, 50}, {\"white\", 150, 50}, {\"external black\", 250, \
             50}}|>];\ndrawnDiagram[]",
            "{{{Z[1]}}, {{Z[2]}}, {}, {}}",
        ), (
            "drawGraph[{{a}}, {{b}}, {}, {}, \"left\"];\ndrawGraph[\"right\"];\ndrawnDiagram[\"left\"]",
            "{{{a}}, {{b}}, {}, {}}",
        )]),
];

/// What the editor opens: a diagram, a drawing in its stored form, or a blank page with a name.
enum Opening {
    Diagram(Diagram),
    Stored(Drawing),
    Named(String),
}

impl FromArgument<Physics> for Opening {
    const TYPE: Type = Diagram::TYPE;

    fn from_argument(argument: &Argument) -> Result<Self> {
        if let Some(name) = argument.value().and_then(Expr::as_str) {
            return Ok(Opening::Named(name.to_owned()));
        }
        match argument.value().filter(|value| value.as_association().is_some()) {
            Some(stored) => {
                Drawing::from_stored(stored).map(Opening::Stored).map_err(|e| argument.blame(e))
            }
            None => Diagram::from_argument(argument).map(Opening::Diagram),
        }
    }
}

fn draw_graph(
    ev: &mut Evaluator,
    opening: Written<Option<Opening>>,
    name: Option<String>,
) -> Result<Expr> {
    // Null is a question with no answer, not a wish for a blank page.
    if opening.is_none() && opening.argument.value().is_some() {
        Diagram::from_argument(&opening.argument)?;
    }
    let (drawing, name) = match opening.value {
        None => (Drawing::default(), name),
        Some(Opening::Named(_)) if name.is_some() => {
            return Err(Error::new("the diagram comes first, and then the editor's one name."));
        }
        Some(Opening::Named(name)) => (Drawing::default(), Some(name)),
        Some(Opening::Stored(drawing)) => (drawing, name),
        Some(Opening::Diagram(diagram)) => (Drawing::laid_out(&diagram, ev.context())?, name),
    };
    if name.as_ref().is_some_and(String::is_empty) {
        return Err(Error::new("an editor's name cannot be empty."));
    }
    let drawing = drawing.in_editor(name.as_deref());
    LatestDrawings(ev.live_values().clone()).add(&drawing);
    ev.emit(Event::Display(drawing.to_code()));
    Ok(Expr::NULL)
}

fn drawn_diagram(ev: &mut Evaluator, name: Option<String>) -> Result<Diagram> {
    let latest = LatestDrawings(ev.live_values().clone());
    let drawing = latest.get(name.as_deref()).ok_or_else(|| match &name {
        None => Error::new("nothing has been drawn in this session.").with_hint(
            "Run drawGraph[], or the code that a saved drawing shows under its picture.",
        ),
        Some(name) => unknown_editor(name, latest.names()),
    })?;
    if drawing.nodes().is_empty() {
        ev.report(Error::new("the drawing is empty.").with_hint(
            "Running its cell starts an editor afresh. There, Restore last drawing brings yours \
             back, and Keep in cell makes it part of the code.",
        ));
    }
    drawing.diagram()
}

fn unknown_editor(name: &str, known: Vec<String>) -> Error {
    let name = Expr::string(name).input_form();
    let hint = match known.is_empty() {
        true => format!("Run the cell with drawGraph[{name}] first."),
        false => format!(
            "The names are {}.",
            Expr::list(known.into_iter().map(Expr::string)).input_form()
        ),
    };
    Error::new(format!("no editor is named {name}.")).with_hint(hint)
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

    fn pictured(&self, value: &Expr) -> Option<Pictured> {
        Drawing::from_code(value).map(|_| Pictured::Wholly)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{check, check_warned, error, value};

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
        check(&[(&stored(nodes, edges), blocks)]);
    }

    #[test]
    fn an_empty_drawing_gives_a_warning() {
        check_warned(&[
            ("drawGraph[]; drawnDiagram[]", "{{}, {}, {}, {}}"),
            (r#"drawGraph["a"]; drawGraph[topCell[2, 4]]; drawnDiagram["a"]"#, "{{}, {}, {}, {}}"),
        ]);
    }

    #[test]
    fn a_name_gives_the_latest_drawing_of_that_name() {
        let opened = r#"drawGraph[{{z}}, {{}}, {}, {}, "a"]; drawGraph[{{{x}}, {{}}, {}, {}}, "a"];
            drawGraph[{{y}}, {{}}, {}, {}, "b"];"#;
        let read = r#"First /@ {drawnDiagram["a"], drawnDiagram["b"], drawnDiagram[]}"#;
        check(&[(&format!("{opened} {read}"), "{{{x}}, {{y}}, {{y}}}")]);
    }

    #[test]
    fn a_name_goes_with_its_editor() {
        let latest = LatestDrawings::default();
        let [a, b, unnamed] =
            [Some("a"), Some("b"), None].map(|name| Drawing::default().in_editor(name));
        latest.replace([&a, &b].into_iter());
        assert_eq!((latest.get(Some("a")), latest.get(None)), (Some(a), Some(b.clone())));
        latest.replace([&b, &unnamed].into_iter());
        assert_eq!((latest.get(Some("a")), latest.get(None)), (None, Some(unnamed)));
        assert_eq!(latest.names(), ["b"]);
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
            ("drawGraph[Null]".to_owned(), "four blocks"),
            ("drawnDiagram[]".to_owned(), "nothing has been drawn"),
            (r#"drawGraph["a"]; drawnDiagram["b"]"#.to_owned(), r#"The names are {"a"}"#),
            (r#"drawGraph["a", "b"]"#.to_owned(), "one name"),
            (r#"drawGraph[""]"#.to_owned(), "cannot be empty"),
            ("drawGraph[topCell[2, 4], left]".to_owned(), "a string"),
            (r#"drawGraph[<|"Version" -> 2|>]"#.to_owned(), "format 2"),
            (stored(whites, "{{1, 2}}"), "same colour"),
            (stored(whites, "{{1, 3}}"), "edge 1"),
            (stored(r#"{{"grey", 0, 0}}"#, "{}"), "grey"),
        ] {
            assert!(error(&code).contains(cause), "{code}");
        }
    }
}
