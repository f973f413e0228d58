//! What the page sends. The other side is `kernel/editor/src/kernel.ts`.

use kasteleyn_physics::editor::{Drawing, Node};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::saved::Printout;

/// The part of the widget's state that is saved.
#[derive(Deserialize)]
pub(super) struct Shown {
    pub drawing: SharedDrawing,
    pub name: String,
    pub printouts: Vec<Printout>,
    pub revision: String,
    pub kept_by_page: bool,
}

#[derive(Deserialize)]
pub(super) struct Request {
    pub drawing: SharedDrawing,
    #[serde(flatten)]
    pub order: Order,
}

#[derive(Deserialize)]
#[serde(tag = "task", rename_all = "lowercase")]
pub(super) enum Order {
    /// Opens an editor on the drawing, for a cell that was copied.
    Duplicate { cell: String, printouts: Value },
    #[serde(untagged)]
    Task(Task),
}

#[derive(Deserialize)]
#[serde(tag = "task", rename_all = "lowercase")]
pub(super) enum Task {
    Labels,
    Summary,
    Orientation,
    Removable,
    Square { corners: [usize; 4] },
    Collapse,
    Reduce,
    Tidy,
    Print { title: String },
    Text { title: String },
}

#[derive(Serialize, Deserialize)]
pub(super) struct SharedDrawing {
    nodes: Vec<SharedNode>,
    edges: Vec<(usize, usize)>,
}

#[derive(Serialize, Deserialize)]
struct SharedNode {
    x: i32,
    y: i32,
    white: bool,
    external: bool,
}

impl From<&Drawing> for SharedDrawing {
    fn from(drawing: &Drawing) -> Self {
        let node = |&Node { x, y, white, external }| SharedNode { x, y, white, external };
        Self { nodes: drawing.nodes().iter().map(node).collect(), edges: drawing.edges().to_vec() }
    }
}

impl TryFrom<&SharedDrawing> for Drawing {
    type Error = kasteleyn_core::Error;

    fn try_from(shared: &SharedDrawing) -> Result<Self, Self::Error> {
        let node = |&SharedNode { x, y, white, external }| Node { x, y, white, external };
        Self::new(shared.nodes.iter().map(node).collect(), shared.edges.clone())
    }
}
