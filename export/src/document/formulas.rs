//! Finds the formulas in Markdown as JupyterLab does: before the Markdown is read, so that a bar,
//! a star or a leading minus in one means nothing to it.

use pulldown_cmark::{Event, Parser, Tag};
use regex::Regex;
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// Around a formula's index, where it stood. Unicode keeps these two for such private uses.
const MARKS: [char; 2] = ['\u{fdd0}', '\u{fdd1}'];

static OPENING: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(?:\$\$?|\\\\?[(\[]|\\begin\s*\{([A-Za-z]+\*?)\}|\\(?:eq)?ref\{)")
        .expect("a valid pattern")
});

#[derive(Debug, PartialEq)]
pub(super) struct Formula {
    pub tex: String,
    /// With its delimiters.
    pub typed: String,
    pub is_displayed: bool,
}

#[derive(Default)]
pub(super) struct Formulas {
    found: Vec<Formula>,
    /// The lines on which a displayed formula starts and is never closed.
    pub unclosed: Vec<String>,
}

pub(super) enum Stretch<'a> {
    Text(&'a str),
    Formula(&'a Formula),
}

impl Formulas {
    /// The Markdown with a mark in place of each formula.
    pub fn take_from(source: &str) -> (String, Self) {
        let source = source.replace(MARKS, "");
        let code = code_in(&source);
        let (mut text, mut formulas, mut at) = (String::new(), Self::default(), 0);
        while let Some(first) = source[at..].chars().next() {
            let rest = &source[at..];
            let length = if let Some(end) = code.get(&at) {
                end - at
            } else if rest.starts_with("<!--") {
                rest.find("-->").unwrap_or(1)
            } else if rest.starts_with(r"\\$") {
                // Markdown would take one backslash, and MathJax the other.
                at += 1;
                continue;
            } else if let Some((length, formula)) = formulas.starting_at(&source, at, &code) {
                text += &format!("{}{}{}", MARKS[0], formulas.found.len(), MARKS[1]);
                formulas.found.push(formula);
                at += length;
                continue;
            } else if rest.starts_with("$$") {
                2
            } else {
                step(rest, first)
            };
            text += &rest[..length];
            at += length;
        }
        (text, formulas)
    }

    fn starting_at(
        &mut self,
        source: &str,
        at: usize,
        code: &BTreeMap<usize, usize>,
    ) -> Option<(usize, Formula)> {
        let rest = &source[at..];
        let found = rest.starts_with(['$', '\\']).then(|| OPENING.captures(rest))??;
        let (opening, environment) = (&found[0], found.get(1));
        let closing = match environment {
            Some(name) => format!("\\end{{{}}}", name.as_str()),
            None if opening.ends_with('{') => "}".to_owned(),
            None => opening.replace('(', ")").replace('[', "]"),
        };
        let nested = environment.map(|_| opening);
        let Some(end) = end_of(source, at + opening.len(), &closing, nested, code) else {
            let line = rest.lines().next().unwrap_or_default();
            self.unclosed.extend((opening == "$$" || nested.is_some()).then(|| line.to_owned()));
            return None;
        };
        let (typed, inside) = (&source[at..end + closing.len()], &source[at + opening.len()..end]);
        let before = source[..at].rsplit('\n').next().unwrap_or_default();
        if opening == r"\[" && is_bracketed_text(inside, before) {
            return None;
        }
        let tex = if opening.ends_with(['{', '}']) { typed } else { inside };
        let formula = Formula {
            tex: unquoted(tex, before),
            typed: typed.to_owned(),
            is_displayed: nested.is_some() || opening == "$$" || opening.ends_with('['),
        };
        Some((typed.len(), formula))
    }

    pub fn stretches<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Stretch<'a>> {
        let stretch = |(index, part): (usize, &'a str)| {
            let number = part.parse::<usize>().ok().filter(|_| index % 2 == 1);
            number.and_then(|n| self.found.get(n)).map_or(Stretch::Text(part), Stretch::Formula)
        };
        text.split(MARKS).enumerate().map(stretch)
    }

    /// Text with its formulas as they were typed.
    pub fn restored(&self, text: &str) -> String {
        let typed = |stretch| match stretch {
            Stretch::Text(text) => text,
            Stretch::Formula(formula) => formula.typed.as_str(),
        };
        self.stretches(text).map(typed).collect()
    }
}

/// The length of a character, with the one that it escapes.
fn step(rest: &str, first: char) -> usize {
    let escaped = rest.chars().nth(1).filter(|_| first == '\\');
    first.len_utf8() + escaped.map_or(0, char::len_utf8)
}

/// The end of each stretch of code, by its start.
fn code_in(source: &str) -> BTreeMap<usize, usize> {
    let events = Parser::new(source).into_offset_iter();
    let code =
        events.filter(|each| matches!(each.0, Event::Code(_) | Event::Start(Tag::CodeBlock(_))));
    code.filter(|(_, range)| !range.is_empty()).map(|(_, range)| (range.start, range.end)).collect()
}

/// Where `closing` stands outside all braces, or failing that its last place in the paragraph.
/// Only an environment, which `nested` opens once more, may go on past a blank line.
fn end_of(
    source: &str,
    mut at: usize,
    closing: &str,
    nested: Option<&str>,
    code: &BTreeMap<usize, usize>,
) -> Option<usize> {
    let (mut depth, mut within_braces) = (0_usize, None);
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        if rest.starts_with(closing) {
            if depth == 0 {
                return Some(at);
            }
            within_braces = Some(at);
            depth -= usize::from(nested.is_some());
        } else if nested.is_some_and(|opening| rest.starts_with(opening)) {
            depth += 1;
        }
        match first {
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            '\n' if nested.is_none() && rest[1..].lines().next().is_some_and(is_blank) => break,
            _ => {}
        }
        at = code.get(&at).filter(|_| first == '`').map_or(at + step(rest, first), |end| *end);
    }
    within_braces
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty()
}

/// `\[1\]` in a line is how Markdown spells brackets, and `\[Alpha]` is a character of our
/// language.
fn is_bracketed_text(inside: &str, before: &str) -> bool {
    let is_character = inside.split_once(']').is_some_and(|(name, _)| {
        name.len() > 1 && name.bytes().all(|letter| letter.is_ascii_alphabetic())
    });
    let is_plain = !inside.contains(['\\', '^', '_', '=', '+', '<', '>', '\n']);
    is_character || is_plain && (!is_blank(before) || !inside.starts_with(' '))
}

/// Without the `>` that start its lines, if it stands in a quotation.
fn unquoted(tex: &str, before: &str) -> String {
    let depth = before.chars().take_while(|c| "> ".contains(*c)).filter(|c| *c == '>').count();
    let strip = |(index, line)| {
        let marks = if index == 0 { 0 } else { depth };
        (0..marks).fold(line, |line: &str, _| line.trim_start().strip_prefix('>').unwrap_or(line))
    };
    tex.split_inclusive('\n').enumerate().map(strip).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Displayed formulas are marked with a leading `D:`.
    fn found(source: &str) -> Vec<String> {
        let (text, formulas) = Formulas::take_from(source);
        assert_eq!(formulas.restored(&text), source.replace(r"\\$", r"\$"));
        let shown = |it: &Formula| format!("{}{}", if it.is_displayed { "D:" } else { "" }, it.tex);
        formulas.found.iter().map(shown).collect()
    }

    #[test]
    fn every_delimiter_is_found() {
        assert_eq!(found(r"$ k = 2 $, \(a\), \\(b\\) | $|x|$ |"), [" k = 2 ", "a", "b", "|x|"]);
        assert_eq!(found("$$\na\n- b\n$$ \\[c^2\\] \\\\[d\\\\]"), ["D:\na\n- b\n", "D:c^2", "D:d"]);
        assert_eq!(
            found(r"$\text{if $x$}$$y$ \eqref{a_b}"),
            [r"\text{if $x$}", "y", r"\eqref{a_b}"]
        );
        assert_eq!(found("> $$\n> a\n> > b\n> $$"), ["D:\n a\n > b\n "]);
        let matrix = "\\begin{pmatrix}\\begin{pmatrix}a\\\\[2pt]\n\nb\\end{pmatrix}\\end{pmatrix}";
        assert_eq!(found(&format!("so {matrix}.")), [format!("D:{matrix}")]);
    }

    #[test]
    fn code_comments_and_escapes_hold_no_formula() {
        for source in [
            "`$a$` and\n\n```\n$$b$$\n```\n\n    $c$",
            r"\$5, \\$6, \[1\], \[Alpha] and \[2, 3\]",
            "$5 buys `$x`",
            "$5\n\n$6",
            "<!-- $a$ -->",
        ] {
            assert_eq!(found(source), [""; 0], "{source}");
        }
    }

    #[test]
    fn an_unclosed_display_is_noticed() {
        let (_, formulas) = Formulas::take_from("$$a\n\n\\begin{align} b");
        assert_eq!(formulas.unclosed, ["$$a", "\\begin{align} b"]);
    }
}
