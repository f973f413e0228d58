//! The formulas in text cells to TeX.

use super::{ascii_form, grid_rows, undecorated};
use crate::{Node, character_name};

/// The TeX of a formula, unless it has a box that TeX has no form for.
pub(super) fn convert(node: &Node) -> Option<String> {
    if let Some(token) = node.as_string() {
        return Some(token_tex(token));
    }
    let tex = |node: &Node| crate::with_stack(|| convert(node));
    let join = |nodes: &[Node], between: &str| {
        Some(nodes.iter().map(tex).collect::<Option<Vec<_>>>()?.join(between))
    };
    Some(match node.as_call()? {
        ("RowBox" | "FormBox" | "TagBox" | "InterpretationBox", [inner, ..]) => tex(inner)?,
        ("List", items) => join(items, " ")?,
        ("SubscriptBox" | "UnderscriptBox", [a, b, ..]) => {
            format!("{{{}}}_{{{}}}", tex(a)?, tex(b)?)
        }
        ("SuperscriptBox", [a, b, ..]) => format!("{{{}}}^{{{}}}", tex(a)?, tex(b)?),
        ("SubsuperscriptBox" | "UnderoverscriptBox", [a, b, c, ..]) => {
            format!("{{{}}}_{{{}}}^{{{}}}", tex(a)?, tex(b)?, tex(c)?)
        }
        ("OverscriptBox", [a, mark, ..]) => match mark.as_string() {
            Some("_") => format!("\\overline{{{}}}", tex(a)?),
            Some("~") => format!("\\tilde{{{}}}", tex(a)?),
            Some("^") => format!("\\hat{{{}}}", tex(a)?),
            _ => format!("\\overset{{{}}}{{{}}}", tex(mark)?, tex(a)?),
        },
        ("FractionBox", [a, b, ..]) => format!("\\frac{{{}}}{{{}}}", tex(a)?, tex(b)?),
        ("SqrtBox", [a, ..]) => format!("\\sqrt{{{}}}", tex(a)?),
        ("RadicalBox", [a, n, ..]) => format!("\\sqrt[{{{}}}]{{{}}}", tex(n)?, tex(a)?),
        ("GridBox", [rows, ..]) => {
            let rows: Option<Vec<_>> =
                grid_rows(rows)?.iter().map(|row| join(row, " & ")).collect();
            format!("\\begin{{matrix}}{}\\end{{matrix}}", rows?.join(" \\\\ "))
        }
        _ => tex(undecorated(node)?)?,
    })
}

fn token_tex(token: &str) -> String {
    let text: String = token.trim_matches('"').chars().map(character_tex).collect();
    let is_word = token.len() > 1 && token.bytes().all(|byte| byte.is_ascii_alphabetic());
    if is_word { format!("\\mathrm{{{text}}}") } else { text }
}

fn character_tex(c: char) -> String {
    let command = match c {
        '{' | '}' | '$' | '%' | '&' | '#' | '_' => return format!("\\{c}"),
        '\n' | ' ' => ",",
        '\\' => "backslash",
        '^' => "wedge",
        '~' => "sim",
        '<' => "lt",
        '>' => "gt",
        '\u{f522}' | '→' => "to",
        '∑' => "sum",
        '∏' => "prod",
        '∫' => "int",
        '∂' => "partial",
        '∞' => "infty",
        '×' => "times",
        '≤' => "le",
        '≥' => "ge",
        '≠' => "ne",
        '∈' => "in",
        '′' => "prime",
        'ϕ' => "phi",
        'ϵ' => "epsilon",
        'ο' | 'ς' => return c.to_string(),
        'α'..='ω' | 'Γ' | 'Δ' | 'Θ' | 'Λ' | 'Ξ' | 'Π' | 'Σ' | 'Ψ' | 'Ω' | 'Φ' => {
            let name = character_name(c).unwrap_or_default();
            let small = || name.to_lowercase().replace("curly", "var");
            return format!(
                "\\{} ",
                name.strip_prefix("Capital").map_or_else(small, str::to_owned)
            );
        }
        '\u{f431}' | '\u{f7d9}' => return "=".to_owned(),
        _ => {
            return ascii_form(c)
                .map_or(c.to_string(), |ascii| ascii.chars().map(character_tex).collect());
        }
    };
    format!("\\{command} ")
}
