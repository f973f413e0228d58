//! The Compute menu and the two Print buttons.

use kasteleyn_base::markup::escape_xml;
use kasteleyn_core::{Context, Error, Event, Expr, Labels, Result};
use kasteleyn_display::pictures;
use kasteleyn_physics::editor::Drawing;
use kasteleyn_session::{display, forms_of, new_session};
use serde::Serialize;

const GRAPH: &str = "Graph";
const BLOCKS: &str = "Kasteleyn components";
/// Each item's title, and the function that a cell would call.
pub(super) const MENU: [(&str, &str); 10] = [
    ("Reducibility", "reducibilityQ"),
    ("Path matrix", "pathMatrix"),
    ("Dimension of the Grassmannian", "dimensionGrassmannian"),
    ("Stratification numbers", "stratificationNumbers"),
    ("Euler number", "stratificationEulerNumber"),
    ("Non-Plücker poles", "nonPluckerPolesQ"),
    ("Minors as perfect matchings", "minorsAsPerfectMatchings"),
    ("Planarity", "planarityQ"),
    ("Helicity k", "getK"),
    ("Perfect matchings", "perfectMatchings"),
];

/// A longer text is not kept with its result, which every edit may send to the kernel and back.
const LONGEST_KEPT: usize = 20_000;
/// The most atoms of a value that is copied: a page holds the text several times on its way.
const MOST_COPIED: u64 = 5_000_000;

#[derive(Serialize)]
pub(super) struct Printed {
    /// The code that gives this result in a cell: what comes before the drawing, and what after.
    code: Option<(String, &'static str)>,
    html: String,
    /// The whole result as code, unless it is long.
    text: Option<String>,
    /// The overlay that shows the result's labels.
    overlay: Option<&'static str>,
}

impl Printed {
    fn new(value: &Expr, html: String) -> Self {
        let text = (value.size() <= LONGEST_KEPT as u64).then(|| value.input_form());
        Self {
            code: None,
            html,
            text: text.filter(|text| text.len() <= LONGEST_KEPT),
            overlay: None,
        }
    }
}

pub(super) fn print(title: &str, drawing: &Drawing, context: &Context) -> Result<Printed> {
    let mut html = String::new();
    let value = value_of(title, drawing, context, &mut |event| {
        if let Event::Message(warning) = event {
            html += &preformatted(&warning.to_string());
        }
    })?;
    match title {
        GRAPH => {
            let graph = match drawing.diagram() {
                Ok(_) => new_session().evaluate(&value, context, &mut |_| {})?,
                Err(_) => value.clone(),
            };
            let picture = display().picture(&graph, context).transpose()?;
            Ok(Printed::new(&value, pictures::html(&picture.unwrap_or_else(|| drawing.picture()))))
        }
        BLOCKS => {
            let legend = "(* {topleft, topright, bottomleft, bottomright} *)";
            let html = preformatted(&format!("{legend}\n{}", display().plain_text(&value)));
            Ok(Printed { code: Some((String::new(), "")), ..Printed::new(&value, html) })
        }
        _ => {
            let function = function_of(title)?;
            let legs =
                if function == "pathMatrix" { value.labels().and_then(by_legs) } else { None };
            let (overlay, (value, legend)) = match legs {
                Some((labels, legend)) => (Some("externals"), (value.with_labels(labels), legend)),
                None => (None, (value, String::new())),
            };
            let forms = forms_of(&value, context);
            let form = |media: &str| forms.get(media).and_then(|form| form.as_str());
            let plain = || preformatted(form("text/plain").unwrap_or_default());
            html += &form("text/html").map_or_else(plain, str::to_owned);
            let code = Some((format!("{function}["), "]"));
            Ok(Printed { code, overlay, ..Printed::new(&value, html + &legend) })
        }
    }
}

/// A result as code, with nothing left out.
pub(super) fn text(title: &str, drawing: &Drawing, context: &Context) -> Result<String> {
    let value = value_of(title, drawing, context, &mut |_| {})?;
    match value.size() <= MOST_COPIED {
        true => Ok(value.input_form()),
        false => Err(Error::new("this is too long to copy. Compute it in a cell, and Export it.")),
    }
}

fn function_of(title: &str) -> Result<&'static str> {
    let item = MENU.into_iter().find(|(known, _)| *known == title);
    Ok(item.ok_or_else(|| Error::new("the menu has no such item."))?.1)
}

fn value_of(
    title: &str,
    drawing: &Drawing,
    context: &Context,
    sink: &mut dyn FnMut(Event),
) -> Result<Expr> {
    match title {
        GRAPH => Ok(graph_code(drawing)),
        BLOCKS => drawing.blocks(),
        _ => {
            let function = Expr::symbol(function_of(title)?);
            new_session().apply(&function, vec![drawing.blocks()?], context, sink)
        }
    }
}

/// The path matrix's headings as the editor's external numbers, which count its columns, and a line
/// that gives the node numbers by which a cell heads it.
fn by_legs(Labels { rows, columns, .. }: &Labels) -> Option<(Labels, String)> {
    let leg = |node: &Expr| Some(Expr::from(columns.iter().position(|other| other == node)? + 1));
    let legs = |nodes: &[Expr]| nodes.iter().map(leg).collect::<Option<Vec<_>>>();
    let nodes: Vec<_> = columns.iter().map(Expr::input_form).collect();
    let legend = format!(
        "<p><small>The headings are external numbers. In a cell they are node numbers: \
         {}.</small></p>",
        nodes.join(", ")
    );
    Some((Labels::new(legs(rows)?, legs(columns)?), legend)).filter(|_| !rows.is_empty())
}

/// A diagram gets the labelled picture that `turnIntoGraph` makes, with the nodes where they are.
fn graph_code(drawing: &Drawing) -> Expr {
    let Ok(blocks) = drawing.blocks() else { return drawing.to_code() };
    let places = super::moves::places(drawing).into_iter();
    let places = places.map(|at| Expr::list([at.x as i64, -at.y as i64]));
    let option = Expr::rule(Expr::symbol("VertexCoordinates"), Expr::list(places));
    Expr::call(Expr::symbol("turnIntoGraph"), [blocks, option])
}

pub(super) fn preformatted(text: &str) -> String {
    format!(r#"<pre style="white-space:pre-wrap;word-break:normal">{}</pre>"#, escape_xml(text))
}
