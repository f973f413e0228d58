//! The Compute menu and the two Print buttons.

use kasteleyn_base::markup::escape_xml;
use kasteleyn_core::{Context, Error, Event, Expr, Result};
use kasteleyn_display::pictures;
use kasteleyn_physics::editor::Drawing;
use serde::Serialize;

use kasteleyn_session::forms_of;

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

#[derive(Serialize)]
pub(super) struct Printed {
    /// The code that gives this result in a cell.
    pub code: String,
    pub html: String,
    pub text: String,
}

pub(super) fn print(title: &str, drawing: &Drawing, context: &Context) -> Result<Printed> {
    match title {
        "Graph" => graph(drawing, context),
        "Kasteleyn components" => {
            let text = drawing.blocks()?.input_form();
            let legend = "(* {topleft, topright, bottomleft, bottomright} *)";
            let html = preformatted(&format!("{legend}\n{text}"));
            Ok(Printed { code: "drawnDiagram[]".into(), html, text })
        }
        _ => {
            let item = MENU.into_iter().find(|(known, _)| *known == title);
            let (_, function) = item.ok_or_else(|| Error::new("the menu has no such item."))?;
            compute(function, drawing, context)
        }
    }
}

fn compute(function: &str, drawing: &Drawing, context: &Context) -> Result<Printed> {
    let mut html = String::new();
    let value = kasteleyn_session::new_session().apply(
        &Expr::symbol(function),
        vec![drawing.blocks()?],
        context,
        &mut |event| {
            if let Event::Message(warning) = event {
                html += &preformatted(&warning.to_string());
            }
        },
    )?;
    let forms = forms_of(&value, context);
    let form = |media: &str| forms.get(media).and_then(|form| form.as_str());
    let text = form("text/plain").unwrap_or_default().to_owned();
    html += &form("text/html").map_or_else(|| preformatted(&text), str::to_owned);
    Ok(Printed { code: format!("{function}[drawnDiagram[]]"), html, text })
}

/// A diagram gets the labelled picture that `turnIntoGraph` makes, with the nodes where they are.
fn graph(drawing: &Drawing, context: &Context) -> Result<Printed> {
    let Ok(blocks) = drawing.blocks() else {
        let text = drawing.to_code().input_form();
        return Ok(Printed { code: String::new(), html: pictures::html(&drawing.picture()), text });
    };
    let places = super::moves::places(drawing).into_iter();
    let places = places.map(|at| Expr::list([at.x as i64, -at.y as i64]));
    let option = Expr::rule(Expr::symbol("VertexCoordinates"), Expr::list(places));
    let call = Expr::call(Expr::symbol("turnIntoGraph"), [blocks, option]);
    let graph = kasteleyn_session::new_session().evaluate(&call, context, &mut |_| {})?;
    let picture = kasteleyn_session::display().picture(&graph, context).transpose()?;
    let html = pictures::html(&picture.unwrap_or_else(|| drawing.picture()));
    Ok(Printed { code: String::new(), html, text: call.input_form() })
}

pub(super) fn preformatted(text: &str) -> String {
    format!(r#"<pre style="white-space:pre-wrap;word-break:normal">{}</pre>"#, escape_xml(text))
}
