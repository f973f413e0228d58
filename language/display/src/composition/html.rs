//! A composition as HTML. Its styles are inline, since an untrusted notebook keeps only those.

use kasteleyn_base::markup::escape_xml;

use super::{Composition, Part};
use crate::shorten::shorten;
use crate::view::Display;
use crate::{html, pictures, typeset};

/// About how many atoms of a value beside a picture are shown.
const MOST_ATOMS: u64 = 2000;
/// JupyterLab's own style for tables centres them, stripes them and makes their type small.
const TABLE: &str = "margin:0;table-layout:auto;border-collapse:collapse;font-size:1em";

impl Composition {
    pub fn html(&self, display: &Display) -> String {
        let note = self.note.as_deref().map(html::note).unwrap_or_default();
        self.whole.html(display) + &note
    }
}

impl Part {
    fn html(&self, display: &Display) -> String {
        match self {
            Part::Picture(picture) => pictures::html(picture),
            Part::Undrawn(value) | Part::Value(value) => {
                html::formula(&typeset::notation(display, &shorten(value, MOST_ATOMS)))
            }
            Part::Cell(value) => match value.as_str() {
                // In a span, since MathJax would take text between dollars for a formula.
                Some(text) => format!(
                    "<span style=\"white-space:pre-wrap\">{}</span>",
                    escape_xml(text)
                        .replace('$', "<span>$</span>")
                        .replace('\\', "<span>\\</span>")
                ),
                None => html::formula(&typeset::cell(display, value)),
            },
            Part::Sign(sign) => escape_xml(sign).to_string(),
            Part::Flow(parts) => {
                let style = "display:inline-block;vertical-align:middle;max-width:100%;margin:2px";
                let part =
                    |part: &Part| format!("<div style=\"{style}\">{}</div>", part.html(display));
                format!("<div>{}</div>", parts.iter().map(part).collect::<String>())
            }
            Part::Grid { rows, is_ruled, flush_left } => {
                let align = if *flush_left { "left" } else { "center" };
                let border = if *is_ruled { "1px solid #999" } else { "none" };
                let style = format!(
                    "text-align:{align};vertical-align:middle;padding:2px 8px;border:{border}"
                );
                let cell =
                    |cell: &Part| format!("<td style=\"{style}\">{}</td>", cell.html(display));
                let row = |row: &Vec<Part>| {
                    let cells: String = row.iter().map(cell).collect();
                    format!("<tr style=\"background:transparent\">{cells}</tr>")
                };
                format!(
                    "<table style=\"{TABLE}\">{}</table>",
                    rows.iter().map(row).collect::<String>()
                )
            }
        }
    }
}
