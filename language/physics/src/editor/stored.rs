//! A drawing as the code that reopens it. Saved notebooks hold this, so every version stays readable.
//!
//! ```text
//! drawGraph[<|"Version" -> 1, "Nodes" -> {{"white", 100, 80}, {"external black", 40, 40}},
//!   "Edges" -> {{1, 2}}, "Names" -> {X[1, 2]}|>]
//! ```
//!
//! `"Names"` is optional, and so is a second argument, the editor's name. The editor's page writes
//! this form too, in `kernel/editor/src/code.ts`.

use super::{Drawing, Node};
use crate::convert::{edge_value, read_edge_name};
use crate::prelude::*;

const VERSION: i64 = 1;
const HEAD: &str = "drawGraph";
/// Each sort's name, whether it is white, and whether it is external.
const SORTS: [(&str, bool, bool); 4] = [
    ("white", true, false),
    ("black", false, false),
    ("external white", true, true),
    ("external black", false, true),
];

impl Drawing {
    /// The call that reopens this drawing, unevaluated.
    pub fn to_code(&self) -> Expr {
        let node = |node: &Node| {
            let (sort, ..) = SORTS[usize::from(!node.white) + 2 * usize::from(node.external)];
            Expr::list([Expr::string(sort), Expr::Int(node.x.into()), Expr::Int(node.y.into())])
        };
        let edge = |&(a, b): &(usize, usize)| Expr::list([a + 1, b + 1]);
        let mut fields = vec![
            ("Version", Expr::Int(VERSION)),
            ("Nodes", Expr::list(self.nodes().iter().map(node))),
            ("Edges", Expr::list(self.edges().iter().map(edge))),
        ];
        fields.extend(self.given_names().map(|names| ("Names", names)));
        let fields = fields.into_iter().map(|(key, value)| (Expr::string(key), value));
        let mut args = vec![Expr::association(fields)];
        args.extend(self.editor_name().map(Expr::string));
        Expr::call(Expr::symbol(HEAD), args)
    }

    /// The list of the edges' names, if they have names of their own.
    pub fn given_names(&self) -> Option<Expr> {
        Some(Expr::list(self.names.as_ref()?.iter().map(edge_value)))
    }

    /// The drawing of a value that [`to_code`](Self::to_code) made.
    pub fn from_code(code: &Expr) -> Option<Self> {
        let (stored, name) = match code.as_call().filter(|(head, _)| head.name() == HEAD)?.1 {
            [stored] => (stored, None),
            [stored, name] => (stored, Some(name.as_str()?)),
            _ => return None,
        };
        Some(Self::from_stored(stored).ok()?.in_editor(name))
    }

    pub(super) fn from_stored(stored: &Expr) -> Result<Self> {
        let field = |key: &str| stored.as_association()?.get(&Expr::string(key));
        match field("Version").and_then(Expr::as_i64) {
            Some(VERSION) => {}
            Some(version) if version > VERSION => {
                let message = format!(
                    "this drawing is in format {version}, and this kasteleyn reads up to \
                     {VERSION}."
                );
                return Err(Error::new(message).with_hint("Install a newer kasteleyn."));
            }
            _ => {
                return Err(Error::new(format!(
                    "a stored drawing needs \"Version\" -> {VERSION}."
                )));
            }
        }
        let nodes = items("Nodes", field("Nodes"), r#"{"external white", 40, 80}"#, read_node)?;
        let edges = items("Edges", field("Edges"), "{1, 2}", read_edge)?;
        let mut drawing = Self::new(nodes, edges)?;
        if let Some(names) = field("Names") {
            let names = items("Names", Some(names), "Z[1]", read_edge_name)?;
            if names.len() != drawing.edges().len() {
                return Err(Error::new("the drawing's \"Names\" and \"Edges\" differ in length."));
            }
            drawing.names = Some(names);
        }
        Ok(drawing)
    }
}

fn items<T>(
    key: &str,
    list: Option<&Expr>,
    model: &str,
    read: fn(&Expr) -> Option<T>,
) -> Result<Vec<T>> {
    let missing = || Error::new(format!("a stored drawing needs a list of \"{key}\"."));
    let wrong = |item: &Expr| {
        Error::new(format!(
            "the drawing's \"{key}\" has {}, where an item is like {model}.",
            item.brief()
        ))
    };
    let list = list.and_then(Expr::as_list).ok_or_else(missing)?;
    list.iter().map(|item| read(item).ok_or_else(|| wrong(item))).collect()
}

fn read_node(node: &Expr) -> Option<Node> {
    let [sort, x, y] = node.as_list()? else { return None };
    let (_, white, external) = SORTS.into_iter().find(|(name, ..)| Some(*name) == sort.as_str())?;
    let pixel = |value: &Expr| {
        value.to_f64().filter(|value| value.abs() < 1e6).map(|value| value.round() as i32)
    };
    Some(Node { x: pixel(x)?, y: pixel(y)?, white, external })
}

fn read_edge(edge: &Expr) -> Option<(usize, usize)> {
    let [a, b] = edge.as_list()? else { return None };
    Some((a.as_usize()?.checked_sub(1)?, b.as_usize()?.checked_sub(1)?))
}
