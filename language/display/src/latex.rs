//! Notation as LaTeX that needs only `amsmath` and `amssymb`, and that MathJax reads too.

use kasteleyn_base::markup::{code_point, is_latex_text, latex_symbol};

use crate::notation::{Fence, Notation, Table};

/// LaTeX to paste into a paper, with a line for each row of a matrix.
pub(crate) fn source(notation: &Notation) -> String {
    Writer { displayed: false }.write(notation).trim_end().to_owned()
}

/// LaTeX on one line, with full-sized fractions in matrices.
pub(crate) fn displayed(notation: &Notation) -> String {
    Writer { displayed: true }.write(notation)
}

/// The command for a character that is no letter or digit of running text, in math mode.
fn command(character: char) -> Option<String> {
    let special = match character {
        '\\' => "\\backslash ",
        '{' => "\\{",
        '}' => "\\}",
        '$' => "\\$",
        '%' => "\\%",
        '#' => "\\#",
        '&' => "\\&",
        '_' => "\\_",
        '^' => "{}^{\\wedge }",
        '~' => "{\\sim }",
        '<' => "{<}",
        '>' => "{>}",
        '|' => "|",
        _ if character.is_ascii() => return None,
        _ => {
            let symbol = latex_symbol(character)?;
            return Some(if symbol.ends_with(char::is_alphabetic) { symbol + " " } else { symbol });
        }
    };
    Some(special.to_owned())
}

/// Any text in math mode. Special characters stand outside `\text`, where all engines agree.
pub(crate) fn text(text: &str) -> String {
    Writer { displayed: true }.runs(text, "\\text")
}

struct Writer {
    displayed: bool,
}

impl Writer {
    fn runs(&self, text: &str, font: &str) -> String {
        // MathJax shows any character, and pdfLaTeX stops at one that it lacks.
        let letter = |character: char| match character {
            _ if character.is_control() => " ".to_owned(),
            _ if self.displayed || is_latex_text(character) => character.to_string(),
            _ => code_point(character),
        };
        let mut written = String::new();
        for part in text.split_inclusive(|character| command(character).is_some()) {
            let special = part.chars().last().and_then(command);
            let run = part.trim_end_matches(|character| command(character).is_some());
            if !run.is_empty() {
                let font = if run.is_ascii() { font } else { "\\text" };
                written += &format!("{font}{{{}}}", run.chars().map(letter).collect::<String>());
            }
            written.extend(special);
        }
        written
    }

    fn write(&self, notation: &Notation) -> String {
        match notation {
            Notation::Row(items) if items.is_empty() && self.displayed => "{}".to_owned(),
            Notation::Row(items) => items.iter().map(|item| self.write(item)).collect(),
            Notation::Name(name) if name.len() == 1 && name != "$" => name.clone(),
            Notation::Name(name) => self.runs(name, "\\mathrm"),
            Notation::Number(digits) => digits.clone(),
            Notation::Operator(operator) => operator.latex.to_owned(),
            Notation::Text(words) => self.runs(words, "\\text"),
            Notation::Space => if self.displayed { "\\," } else { " " }.to_owned(),
            Notation::Gap => "\\;".to_owned(),
            Notation::Fraction(parts) => {
                format!("\\frac{{{}}}{{{}}}", self.write(&parts[0]), self.write(&parts[1]))
            }
            Notation::Root(inner) => format!("\\sqrt{{{}}}", self.write(inner)),
            Notation::Scripts { base, below, above } => {
                let mut written = self.write(base);
                let is_one = matches!(
                    **base,
                    Notation::Name(_) | Notation::Number(_) | Notation::Fenced(..)
                );
                // A name may end in a raised or lowered character.
                if !is_one || matches!(**base, Notation::Name(_)) && written.contains("{}") {
                    written = format!("{{{written}}}");
                }
                for (sign, script) in [('_', below), ('^', above)] {
                    written.extend(script.as_ref().map(|script| match self.write(script) {
                        short if short.len() == 1 => format!("{sign}{short}"),
                        long => format!("{sign}{{{long}}}"),
                    }));
                }
                written
            }
            Notation::Fenced(fence, inner) => self.fenced(*fence, inner),
            Notation::Table(table) => self.table(table),
            Notation::Styled(_, inner) => self.write(inner),
        }
    }

    fn fenced(&self, fence: Fence, inner: &Notation) -> String {
        let [open, close] = fence.signs().map(|sign| sign.latex);
        let margin = if matches!(inner, Notation::Table(_)) && !self.displayed { "\n" } else { "" };
        let written = self.write(inner);
        if inner.is_tall() {
            format!("\\left{open}{margin}{written}{margin}\\right{close}")
        } else {
            format!("{open}{written}{close}")
        }
    }

    fn table(&self, table: &Table) -> String {
        let newline = if self.displayed { " " } else { "\n" };
        let align = if table.flush_left { "l" } else { "c" };
        let rule = |column| if table.rules[1].contains(&column) { "|" } else { "" };
        let columns: String = (0..table.width()).flat_map(|column| [rule(column), align]).collect();
        let mut written = format!("\\begin{{array}}{{{columns}}}{newline}");
        for (index, row) in table.cells.iter().enumerate() {
            if table.rules[0].contains(&index) {
                written += &format!("\\hline{newline}");
            }
            let is_large = |cell: &Notation| self.displayed && cell.is_tall();
            let cell = |cell: &Notation| {
                format!(
                    "{}{}",
                    if is_large(cell) { "\\displaystyle " } else { "" },
                    self.write(cell)
                )
            };
            let cells: Vec<String> = row.iter().map(cell).collect();
            let spacing = if row.iter().any(is_large) { "[2ex]" } else { "" };
            written += &format!(" {} \\\\{spacing}{newline}", cells.join(" & "));
        }
        written + "\\end{array}"
    }
}
