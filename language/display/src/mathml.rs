//! Notation as MathML Core, in its plainest elements.

use kasteleyn_base::markup::escape_xml;

use crate::notation::{Fence, Notation, Style, Table};

/// A `math` element that stands on its own.
pub(crate) fn standalone(notation: &Notation) -> String {
    format!("<math xmlns=\"http://www.w3.org/1998/Math/MathML\">{}</math>", element(notation))
}

/// A `math` element for a line of HTML.
pub(crate) fn inline(notation: &Notation) -> String {
    format!("<math displaystyle=\"true\">{}</math>", element(notation))
}

fn element(notation: &Notation) -> String {
    let tagged = |tag: &str, content: &str| format!("<{tag}>{content}</{tag}>");
    match notation {
        Notation::Row(items) => tagged("mrow", &items.iter().map(element).collect::<String>()),
        Notation::Name(name) => tagged("mi", &escape_xml(name)),
        Notation::Number(digits) => tagged("mn", digits),
        Notation::Operator(sign) if "(){}⟨⟩|".contains(sign.text) => bracket(sign.text, false),
        Notation::Operator(sign) => tagged("mo", &escape_xml(sign.text)),
        // MathML drops ordinary spaces at the ends of a text.
        Notation::Text(text) => tagged("mtext", &escape_xml(text).replace(' ', "\u{a0}")),
        Notation::Space => "<mspace width=\"0.17em\"></mspace>".to_owned(),
        Notation::Gap => "<mspace width=\"0.28em\"></mspace>".to_owned(),
        Notation::Fraction(parts) => tagged("mfrac", &(element(&parts[0]) + &element(&parts[1]))),
        Notation::Root(inner) => tagged("msqrt", &element(inner)),
        Notation::Scripts { base, below, above } => {
            let tag = match (below, above) {
                (Some(_), Some(_)) => "msubsup",
                (Some(_), None) => "msub",
                (None, _) => "msup",
            };
            let parts = [base].into_iter().chain(below).chain(above);
            tagged(tag, &parts.map(|part| element(part)).collect::<String>())
        }
        Notation::Fenced(fence, inner) => {
            let [open, close] = fence.signs().map(|sign| bracket(sign.text, inner.is_tall()));
            let is_tall_round = *fence == Fence::Round && inner.is_tall();
            let class = if is_tall_round { " class=\"kasteleyn-tall\"" } else { "" };
            format!("<mrow{class}>{open}{}{close}</mrow>", element(inner))
        }
        Notation::Table(table) => mtable(table),
        Notation::Styled(style, inner) => {
            format!("<mstyle{}>{}</mstyle>", attributes(style), element(inner))
        }
    }
}

fn attributes(style: &Style) -> String {
    let colour = style.colour.map(|c| format!(" mathcolor=\"#{:02x}{:02x}{:02x}\"", c.0, c.1, c.2));
    let size = style.size.map(|size| format!(" mathsize=\"{:.0}%\"", 100.0 * size));
    let face = [(style.bold, "font-weight:bold;"), (style.italic, "font-style:italic;")];
    let face: String = face.iter().filter(|(is_on, _)| *is_on).map(|(_, rule)| *rule).collect();
    let face = (!face.is_empty()).then(|| format!(" style=\"{face}\""));
    [colour, size, face].into_iter().flatten().collect()
}

fn bracket(sign: &str, stretches: bool) -> String {
    format!("<mo stretchy=\"{stretches}\" lspace=\"0\" rspace=\"0\">{sign}</mo>")
}

/// Browsers take lines and alignment from the classes, and other readers from the attributes.
fn mtable(table: &Table) -> String {
    let mut written = "<mtable displaystyle=\"true\"".to_owned();
    if table.flush_left {
        written += " columnalign=\"left\" class=\"kasteleyn-left\"";
    }
    let sides = [("rowlines", table.cells.len()), ("columnlines", table.width())];
    for ((attribute, count), rules) in sides.into_iter().zip(&table.rules) {
        if !rules.is_empty() {
            let lines = (1..count).map(|at| if rules.contains(&at) { "solid" } else { "none" });
            written += &format!(" {attribute}=\"{}\"", lines.collect::<Vec<_>>().join(" "));
        }
    }
    written += ">";
    for (i, row) in table.cells.iter().enumerate() {
        written += "<mtr>";
        for (j, cell) in row.iter().enumerate() {
            let classes = [
                (table.rules[0].contains(&i), "kasteleyn-above"),
                (table.rules[1].contains(&j), "kasteleyn-before"),
                (table.headed[0] && i == 0 || table.headed[1] && j == 0, "kasteleyn-label"),
            ];
            let classes: Vec<_> =
                classes.iter().filter(|class| class.0).map(|class| class.1).collect();
            let class = if classes.is_empty() {
                String::new()
            } else {
                format!(" class=\"{}\"", classes.join(" "))
            };
            written += &format!("<mtd{class}>{}</mtd>", element(cell));
        }
        written += "</mtr>";
    }
    written + "</mtable>"
}
