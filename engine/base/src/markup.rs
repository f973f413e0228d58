//! Users' text, made to stay text in markup.

mod symbols;

pub use symbols::{is_latex_text, latex_symbol, needs_amssymb};

/// The text without the characters that XML cannot hold.
pub fn xml_characters(text: &str) -> String {
    text.replace(|c: char| (c.is_control() && c != '\n') || c == '\u{fffe}' || c == '\u{ffff}', " ")
}

/// Text that stays text in an XML or HTML element or attribute.
pub fn escape_xml(text: &str) -> String {
    xml_characters(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Text that stays text in LaTeX's text mode. A character that pdfLaTeX lacks is written as its
/// code point.
pub fn escape_latex(text: &str) -> String {
    let escape_one = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '"' => "\\texttt{\\char34}".to_owned(),
        '<' | '>' | '|' => format!("\\ensuremath{{{c}}}"),
        // The braces stop ligatures such as -- and ?`.
        '-' | '`' | '\'' => format!("{{{c}}}"),
        _ if c.is_control() => " ".to_owned(),
        _ if is_latex_text(c) => c.to_string(),
        _ => latex_symbol(c).map_or_else(|| code_point(c), |it| format!("\\ensuremath{{{it}}}")),
    };
    text.chars().map(escape_one).collect()
}

/// How a character is shown where no font has it.
pub fn code_point(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}

/// Prints a value's two forms as evcxr, the Rust kernel for Jupyter, expects of a method named
/// `evcxr_display`.
pub fn print_for_evcxr(text: &str, html: &str) {
    for (media, content) in [("text/plain", text), ("text/html", html)] {
        println!("EVCXR_BEGIN_CONTENT {media}\n{content}\nEVCXR_END_CONTENT");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_becomes_text() {
        assert_eq!(escape_xml("<a b=\"&lt;\">\u{0}\n"), "&lt;a b=&quot;&amp;lt;&quot;&gt; \n");
        assert_eq!(
            escape_latex(r"\a{5%}_α☃"),
            r"\textbackslash{}a\{5\%\}\_\ensuremath{\alpha}U+2603"
        );
    }

    #[test]
    fn mathematical_letters_keep_their_style() {
        let symbols = "⟨𝒩𝔤ℝ𝐱𝜆²".chars().filter_map(latex_symbol).collect::<String>();
        assert_eq!(symbols, r"\langle\mathcal{N}\mathfrak{g}\mathbb{R}\mathbf{x}\lambda{}^{2}");
    }
}
