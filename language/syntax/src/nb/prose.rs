//! Text and heading cells to Markdown.

use super::{ascii_form, box_name, tex, undecorated};
use crate::Node;

/// The Markdown of a cell, and the boxes for which it only has a name.
pub(super) fn convert<'a>(contents: &'a Node, style: &str) -> (String, Vec<&'a Node>) {
    let mut kept = Vec::new();
    let text = markdown(contents, &mut kept);
    let lines: Vec<&str> = text.trim().lines().map(str::trim).collect();
    let marker = match style {
        "Title" | "Chapter" => "# ",
        "Subtitle" | "Subchapter" | "Section" => "## ",
        "Subsubtitle" | "Subsection" => "### ",
        "Subsubsection" => "#### ",
        "Subsubsubsection" => "##### ",
        "Subsubsubsubsection" => "###### ",
        "Item" | "Subitem" | "Subsubitem" => "- ",
        "ItemNumbered" | "SubitemNumbered" | "SubsubitemNumbered" => "1. ",
        _ => "",
    };
    let body = if marker.starts_with('#') {
        lines.join(" ")
    } else {
        // A line of dashes or equals signs would turn the line above into a heading.
        let is_rule = |line: &str| !line.is_empty() && line.chars().all(|c| c == '-' || c == '=');
        let lines =
            lines.iter().map(|line| format!("{}{line}", if is_rule(line) { "\\" } else { "" }));
        lines.collect::<Vec<_>>().join("  \n").replace("  \n  \n", "\n\n")
    };
    (if body.is_empty() { body } else { format!("{marker}{body}") }, kept)
}

fn markdown<'a>(node: &'a Node, kept: &mut Vec<&'a Node>) -> String {
    crate::with_stack(|| known(node, kept)).unwrap_or_else(|| {
        kept.push(node);
        format!("*(not converted: {}, kept below)*", box_name(node))
    })
}

fn known<'a>(node: &'a Node, kept: &mut Vec<&'a Node>) -> Option<String> {
    if let Some(text) = node.as_string() {
        return Some(escape(text));
    }
    Some(match node.as_call()? {
        ("TextData" | "Cell", [inner, ..]) => markdown(inner, kept),
        ("List", parts) => parts.iter().map(|part| markdown(part, kept)).collect(),
        ("BoxData", [inner]) => match tex::convert(inner) {
            Some(formula) if formula.trim().is_empty() => String::new(),
            Some(formula) => format!("${}$", formula.trim()),
            None => markdown(inner, kept),
        },
        ("StyleBox", [inner, options @ ..]) => {
            let has = |face| {
                options
                    .iter()
                    .flat_map(Node::descendants)
                    .any(|node| node.as_string().or(node.as_symbol()) == Some(face))
            };
            let mark = "*".repeat(2 * usize::from(has("Bold")) + usize::from(has("Italic")));
            let text = markdown(inner, kept);
            let words = text.trim();
            if words.is_empty() {
                text
            } else {
                text.replacen(words, &format!("{mark}{words}{mark}"), 1)
            }
        }
        ("ButtonBox", [label, options @ ..]) => {
            let label = markdown(label, kept);
            let mut parts = options.iter().flat_map(Node::descendants);
            let address = parts.find_map(|node| node.args_of("URL")?.first()?.as_string());
            match address.filter(|url| url.starts_with("http") && !url.contains(['<', '>', '\n'])) {
                Some(url) => format!("[{label}](<{url}>)"),
                None => label,
            }
        }
        _ => markdown(undecorated(node)?, kept),
    })
}

/// Makes text stay text in Markdown.
fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{f522}' => out.push('→'),
            '<' => out += "&lt;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '>' | '$' | '#' | '|' | '~' | '&' => {
                out.extend(['\\', c])
            }
            _ => match ascii_form(c) {
                Some(ascii) => out += &escape(ascii),
                None => out.push(c),
            },
        }
    }
    out
}
