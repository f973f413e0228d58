//! The boxes of an input cell to source text.
//!
//! A `RowBox` is the tokens as typed, so joining them gives text that parses the same. A
//! two-dimensional box becomes its linear form, in parentheses where a neighbour could split it.

use super::{ascii_form, box_name, grid_rows, undecorated};
use crate::{Node, character_name};

/// Operators that are set off by spaces. All bind more loosely than a product.
#[rustfmt::skip]
const SPACED: [&str; 21] = [
    "=", ":=", "+=", "-=", "->", ":>", "/.", "//.", "//", "/;", "==", "!=", "===", "=!=", "<", "<=",
    ">", ">=", "&&", "||", "+",
];

/// Templates that stand for the function of the same name.
const TEMPLATES: [&str; 13] = [
    "Abs",
    "Binomial",
    "Ceiling",
    "Conjugate",
    "Det",
    "DirectedEdge",
    "Floor",
    "Inverse",
    "Mod",
    "Norm",
    "Subscript",
    "Transpose",
    "UndirectedEdge",
];

/// The source text of a cell, and the boxes that it keeps in `RawBoxes[...]`.
pub(super) fn convert<'a>(file: &'a str, contents: &'a Node) -> (String, Vec<&'a Node>) {
    if let Some(plain) = contents.as_string() {
        return (readable(plain, false), Vec::new());
    }
    let mut writer =
        Writer { file, out: String::new(), kept: Vec::new(), brackets: 0, comments: 0 };
    writer.boxes(contents);
    (writer.out.trim().to_owned(), writer.kept)
}

struct Writer<'a> {
    file: &'a str,
    out: String,
    kept: Vec<&'a Node>,
    brackets: usize,
    comments: usize,
}

impl<'a> Writer<'a> {
    fn boxes(&mut self, node: &'a Node) {
        if let Some(token) = node.as_string() {
            return self.token(token);
        }
        if crate::with_stack(|| self.known_box(node)).is_none() {
            self.kept.push(node);
            let (name, original) = (box_name(node), &self.file[node.span.range()]);
            self.word(&format!("RawBoxes[(* not converted: {name} *) {original}]"));
        }
    }

    /// Writes nothing if it does not know the box.
    fn known_box(&mut self, node: &'a Node) -> Option<()> {
        if let Some(inner) = undecorated(node) {
            self.boxes(inner);
            return Some(());
        }
        match node.as_call()? {
            ("BoxData" | "Cell", [inner, ..]) => self.boxes(inner),
            ("TextData", [parts]) => {
                let parts = parts.args_of("List").unwrap_or(std::slice::from_ref(parts));
                for part in parts {
                    match undecorated(part).unwrap_or(part).as_string() {
                        Some(text) => self.out += &readable(text, false),
                        None => self.boxes(part),
                    }
                }
            }
            ("List", lines) => {
                for line in lines {
                    if !is_blank(line)
                        && !self.out.is_empty()
                        && !self.out.trim_end_matches(' ').ends_with('\n')
                    {
                        self.token("\n");
                    }
                    self.boxes(line);
                }
            }
            ("RowBox", [items]) => self.row(items.args_of("List")?),
            ("SubscriptBox", [base, index, ..]) => self.subscript(base, index),
            ("SuperscriptBox", [base, script, ..]) => self.superscript(base, script),
            ("SubsuperscriptBox", [base, index, power, ..]) if !is_large_operator(base) => {
                self.subscript(base, index);
                self.token("^");
                self.operand(power);
            }
            ("FractionBox", [above, below, ..]) => {
                self.operand(above);
                self.token("/");
                self.operand(below);
            }
            ("SqrtBox", [inner, ..]) => self.call("Sqrt", [inner]),
            ("RadicalBox", [inner, degree, ..]) => {
                self.operand(inner);
                self.out += "^(1/";
                self.operand(degree);
                self.out += ")";
            }
            ("OverscriptBox", [base, mark, ..]) => match mark.as_string() {
                Some("_") => self.call("OverBar", [base]),
                Some("~") => self.call("OverTilde", [base]),
                Some("^") => self.call("OverHat", [base]),
                Some(".") => self.call("OverDot", [base]),
                _ => self.call("Overscript", [base, mark]),
            },
            ("UnderscriptBox", [base, mark, ..]) if !is_large_operator(base) => {
                match mark.as_string() {
                    Some("_") => self.call("UnderBar", [base]),
                    _ => self.call("Underscript", [base, mark]),
                }
            }
            ("GridBox", [rows, ..]) => self.grid(&grid_rows(rows)?),
            // In traditional form f(x) is a call, which the tokens do not say.
            ("FormBox", [inner, form, ..]) if form.as_symbol() != Some("TraditionalForm") => {
                self.boxes(inner)
            }
            ("TagBox", [inner, tag, ..]) => match tag.as_string().or(tag.as_symbol()) {
                Some("Grid") => self.call("Grid", [inner]),
                Some("Column" | "Piecewise" | "Derivative" | "Placeholder") => return None,
                Some("HoldForm") => self.call("HoldForm", [inner]),
                _ => self.boxes(inner),
            },
            ("InterpretationBox", [_, meaning, ..]) => {
                self.word(&format!("({})", &self.file[meaning.span.range()]));
            }
            ("TemplateBox", [args, name, ..]) => {
                let name = name.as_string().filter(|name| TEMPLATES.contains(name))?;
                self.call(name, args.args_of("List")?);
            }
            _ => return None,
        }
        Some(())
    }

    fn row(&mut self, items: &'a [Node]) {
        if self.large_operator(items).is_some() {
            return;
        }
        for (index, item) in items.iter().enumerate() {
            let before = items[..index].iter().rfind(|item| !is_blank(item));
            let after = || items[index + 1..].iter().find(|item| !is_blank(item));
            let is_sign = index > 0 && before.is_some_and(|sign| std::ptr::eq(sign, &items[0]));
            let stands_free = || {
                before.is_none_or(|token| {
                    is_one_of(token, &["(", "[", "{"]) || (!is_sign && is_loose(token))
                }) && after()
                    .is_none_or(|token| is_one_of(token, &[")", "]", "}"]) || is_loose(token))
            };
            if is_infix_when_linear(item) && !stands_free() {
                self.parenthesised(item);
            } else {
                self.boxes(item);
            }
        }
    }

    /// `∑`, `∏` or `∂` with its scripts, followed by what it acts on.
    fn large_operator(&mut self, items: &'a [Node]) -> Option<()> {
        let (sign, body) = items.split_first().filter(|(_, body)| !body.is_empty())?;
        let (head, range) = match sign.as_call()? {
            ("SubscriptBox", [sign, variables, ..]) if sign.as_string() == Some("∂") => {
                ("D", vec![variables])
            }
            ("UnderoverscriptBox" | "SubsuperscriptBox", [sign, from, to, ..]) => {
                let head = match sign.as_string()? {
                    "∑" => "Sum",
                    "∏" => "Product",
                    _ => return None,
                };
                let from = from.args_of("RowBox").and_then(|row| row.first()?.args_of("List"));
                match from?.iter().filter(|item| !is_blank(item)).collect::<Vec<_>>()[..] {
                    [variable, equals, first] if is_one_of(equals, &["="]) => {
                        (head, vec![variable, first, to])
                    }
                    _ => return None,
                }
            }
            _ => return None,
        };
        self.word(head);
        self.token("[");
        self.row(body);
        self.token(",");
        if head == "D" {
            self.boxes(range[0])
        } else {
            self.sequence("{", range, "}")
        }
        self.token("]");
        Some(())
    }

    fn subscript(&mut self, base: &'a Node, index: &'a Node) {
        if first_token(index).is_some_and(|token| matches!(token, "〚" | "[")) {
            self.operand(base);
            self.boxes(index);
        } else {
            self.call("Subscript", [base, index]);
        }
    }

    fn superscript(&mut self, base: &'a Node, script: &'a Node) {
        let head = match script.as_string() {
            Some("\u{f3c7}") => "Transpose",
            Some("†") => "SuperDagger",
            Some("*") => "SuperStar",
            Some("+") => "SuperPlus",
            Some("-") => "SuperMinus",
            Some(primes) if primes.starts_with('′') => {
                self.operand(base);
                return self.out += &primes.replace('′', "'");
            }
            _ => {
                self.operand(base);
                self.token("^");
                return self.operand(script);
            }
        };
        self.call(head, [base]);
    }

    fn grid(&mut self, rows: &[&'a [Node]]) {
        self.token("{");
        for (index, row) in rows.iter().enumerate() {
            if index > 0 {
                self.token(",");
                self.token("\n");
            }
            self.sequence("{", *row, "}");
        }
        self.token("}");
    }

    fn call(&mut self, head: &str, args: impl IntoIterator<Item = &'a Node>) {
        self.word(head);
        self.sequence("[", args, "]");
    }

    fn sequence(&mut self, open: &str, items: impl IntoIterator<Item = &'a Node>, close: &str) {
        self.token(open);
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.token(",");
            }
            self.boxes(item);
        }
        self.token(close);
    }

    /// Writes a box so that no operator beside it can take a part of it.
    fn operand(&mut self, node: &'a Node) {
        let items = node.args_of("RowBox").and_then(|row| row.first()?.args_of("List"));
        let is_closed = match items {
            Some([open, _, close]) => is_one_of(open, &["(", "{"]) && is_one_of(close, &[")", "}"]),
            Some([head, open, _, close]) => {
                head.as_string().is_some() && is_one_of(open, &["["]) && is_one_of(close, &["]"])
            }
            _ => match node.as_string() {
                Some(token) => token.chars().all(char::is_alphanumeric),
                None => matches!(node.as_call(), Some(("SubscriptBox" | "SqrtBox", _))),
            },
        };
        if is_closed { self.boxes(node) } else { self.parenthesised(node) }
    }

    fn parenthesised(&mut self, node: &'a Node) {
        self.sequence("(", [node], ")");
    }

    fn token(&mut self, token: &str) {
        let token = readable(token, token.starts_with('"'));
        match token.as_str() {
            "" => {}
            "(*" | "*)" => {
                self.comments =
                    if token == "(*" { self.comments + 1 } else { self.comments.saturating_sub(1) };
                self.out += &token;
            }
            _ if self.comments > 0 => self.out += &token,
            "\n" => {
                self.out.truncate(self.out.trim_end_matches(' ').len());
                self.out += "\n";
                self.out += &"  ".repeat(self.brackets.min(20));
            }
            " " => self.space(),
            "," | ";" => {
                self.word(&token);
                self.space();
            }
            "(" | "[" | "{" | "<|" | "〚" => {
                self.brackets += 1;
                self.word(if token == "〚" { "[[" } else { &token });
            }
            ")" | "]" | "}" | "|>" | "〛" => {
                self.brackets = self.brackets.saturating_sub(1);
                if self.out.ends_with("; ") {
                    self.out.pop();
                }
                self.word(if token == "〛" { "]]" } else { &token });
            }
            _ if SPACED.contains(&token.as_str()) => {
                self.space();
                self.out += &token;
                self.space();
            }
            _ => self.word(&token),
        }
    }

    fn space(&mut self) {
        if !self.out.is_empty() && !self.out.ends_with([' ', '\n']) {
            self.out.push(' ');
        }
    }

    /// Writes `text`, after a space if it would otherwise fuse with the token before it.
    fn word(&mut self, text: &str) {
        let in_word = |c: char| crate::characters::continues_symbol(c) || "_#%`".contains(c);
        let in_operator = |c: char| "!&*+-./:;<=>?@^|~".contains(c);
        let in_number = |c: char| c.is_ascii_digit() || c == '_';
        if let (Some(last), Some(first)) = (self.out.chars().next_back(), text.chars().next())
            && ((in_word(last) && in_word(first))
                || (in_operator(last) && in_operator(first))
                || (in_number(last) && first == '.')
                || (last == '.' && in_number(first)))
        {
            self.out.push(' ');
        }
        self.out += text;
    }
}

/// Spells out the characters that only Mathematica's fonts have. In a string their meaning must
/// not change, so there they get their names.
fn readable(text: &str, in_string: bool) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match ascii_form(c).filter(|&ascii| !in_string || ascii == "\n") {
            Some(ascii) => out += ascii,
            None if ('\u{e000}'..='\u{f8ff}').contains(&c) => match character_name(c) {
                Some(name) => out += &format!("\\[{name}]"),
                None => out += &format!("\\:{:04x}", c as u32),
            },
            None => out.push(c),
        }
    }
    out
}

fn is_one_of(node: &Node, tokens: &[&str]) -> bool {
    node.as_string().is_some_and(|token| tokens.contains(&readable(token, false).as_str()))
}

fn is_blank(node: &Node) -> bool {
    node.as_string().is_some_and(|token| readable(token, false).trim().is_empty())
}

/// Whether it is a separator or an operator that binds more loosely than a quotient.
fn is_loose(node: &Node) -> bool {
    is_one_of(node, &SPACED) || is_one_of(node, &[",", ";", "-", "&"])
}

fn is_large_operator(node: &Node) -> bool {
    is_one_of(node, &["∑", "∏", "∫"])
}

fn is_infix_when_linear(mut node: &Node) -> bool {
    loop {
        match node.as_call() {
            Some(("FractionBox" | "SuperscriptBox" | "SubsuperscriptBox" | "RadicalBox", _)) => {
                return true;
            }
            Some(("TagBox" | "FormBox", [inner, ..])) => node = inner,
            Some(("RowBox", [items])) if let Some([only]) = items.args_of("List") => node = only,
            _ => match undecorated(node) {
                Some(inner) => node = inner,
                None => return false,
            },
        }
    }
}

fn first_token(node: &Node) -> Option<&str> {
    node.descendants().find_map(Node::as_string)
}
