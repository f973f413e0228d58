//! Mathematica's `.nb` notebooks.
//!
//! Such a file is one expression, `Notebook[{Cell[contents, style, options], ...}]`, whose contents
//! are boxes: the layout of what was typed. Input cells become source text and prose becomes
//! Markdown. Outputs are left out, since running the input makes them again.

mod code;
mod prose;
#[cfg(test)]
mod tests;
mod tex;

use std::fmt;

use crate::{Bracket, ErrorKind, Node, Span, SyntaxError, Token, TokenKind, parse, tokenize};

/// What a converted cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    Code,
    Markdown,
    /// Kept, but neither run nor typeset.
    Raw,
}

/// A converted cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub kind: CellKind,
    pub source: String,
    /// The line of the file on which the cell begins, from 1.
    pub line: usize,
    /// The boxes in it that could not be converted and are kept as they were, by name.
    pub unconverted: Vec<String>,
}

/// A converted notebook.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Notebook {
    pub cells: Vec<Cell>,
    pub outputs_left_out: usize,
}

/// Why a text is not a notebook.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    NotANotebook,
    Damaged { line: usize, cause: String },
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotANotebook => f.write_str(
                "this is not a Mathematica notebook, which holds Notebook[{Cell[...], ...}]; \
                 if it is plain code, name it .wl",
            ),
            Self::Damaged { line, cause } => write!(
                f,
                "the notebook is damaged or cut short at line {line}: {cause}; \
                 save it again from Mathematica"
            ),
        }
    }
}

impl std::error::Error for ReadError {}

/// Converts the text of a `.nb` file. Only the list of cells is read: the options after it may
/// hold anything that Mathematica can write.
pub fn read(file: &str) -> Result<Notebook, ReadError> {
    let list = list_of_cells(file)?;
    let text = &file[list.range()];
    let parsed = parse(text);
    let counted = (0, line_at(file, list.start));
    let mut reader = Reader { text, notebook: Notebook::default(), unread: Vec::new(), counted };
    reader.cells(parsed.statements.first().and_then(|list| list.args_of("List")).unwrap_or(&[]));
    // An output or an option may hold a number or a character that input cannot.
    let is_harmless = |error: &&SyntaxError| {
        let is_bracket = matches!(&text[error.span.range()], "(" | ")" | "[" | "]" | "{" | "}");
        let is_unread = reader.unread.iter().any(|span| span.touches(error.span.start));
        is_unread && error.kind == ErrorKind::Invalid && !is_bracket
    };
    match parsed.errors.iter().find(|error| !is_harmless(error)) {
        Some(error) => Err(damaged(file, list.start + error.span.start, &error.message)),
        None => Ok(reader.notebook),
    }
}

/// The first argument of `Notebook`. If that is never closed, all the rest of the file.
fn list_of_cells(file: &str) -> Result<Span, ReadError> {
    let mut tokens = tokenize(file);
    tokens.retain(|token| token.kind != TokenKind::Comment);
    let is_named = |token: &Token, name| matches!(&token.kind, TokenKind::Symbol(s) if s == name);
    let call = tokens.windows(2).position(|pair| {
        is_named(&pair[0], "Notebook") && pair[1].kind == TokenKind::Open(Bracket::Square)
    });
    let mut rest = tokens[call.ok_or(ReadError::NotANotebook)? + 2..].iter();
    let start = match rest.next() {
        Some(Token { kind: TokenKind::Open(Bracket::Curly), span, .. }) => span.start,
        Some(_) => return Err(ReadError::NotANotebook),
        None => return Err(damaged(file, file.len(), "it ends before its first cell")),
    };
    let mut depth = 1;
    let closer = rest.find(|token| {
        depth += i64::from(token.kind == TokenKind::Open(Bracket::Curly));
        depth -= i64::from(token.kind == TokenKind::Close(Bracket::Curly));
        depth == 0
    });
    let next = rest.find(|token| !matches!(token.kind, TokenKind::Close(_) | TokenKind::Comma));
    match closer {
        Some(closer) if next.is_some_and(|next| is_named(next, "Cell")) => {
            Err(damaged(file, closer.span.start, "a `}` ends the list of cells too soon"))
        }
        _ => Ok(Span::new(start, closer.map_or(file.len(), |closer| closer.span.end))),
    }
}

fn line_at(file: &str, offset: usize) -> usize {
    1 + file[..offset].matches('\n').count()
}

fn damaged(file: &str, offset: usize, cause: &str) -> ReadError {
    ReadError::Damaged { line: line_at(file, offset), cause: cause.to_owned() }
}

struct Reader<'a> {
    text: &'a str,
    notebook: Notebook,
    /// The outputs, and the cells' options.
    unread: Vec<Span>,
    /// An offset and its line, from which the next cell's line is counted.
    counted: (usize, usize),
}

impl Reader<'_> {
    fn cells(&mut self, cells: &[Node]) {
        for cell in cells {
            crate::with_stack(|| self.cell(cell));
        }
    }

    fn cell(&mut self, cell: &Node) {
        let Some([contents, rest @ ..]) = cell.args_of("Cell").or(cell.args_of("CellGroupData"))
        else {
            return self.keep(cell);
        };
        self.unread
            .extend(rest.iter().filter(|part| part.as_string().is_none()).map(|part| part.span));
        if let Some(group) = contents.args_of("List") {
            return self.cells(group);
        }
        if contents.args_of("CellGroupData").is_some() {
            return self.cell(contents);
        }
        let style = rest.first().and_then(Node::as_string).unwrap_or("Text");
        let evaluatable = rest.iter().find_map(|option| match option.args_of("Rule")? {
            [name, value] if name.as_symbol() == Some("Evaluatable") => {
                Some(value.as_symbol()? == "True")
            }
            _ => None,
        });
        match style {
            "Output" | "Print" | "Message" | "MSG" | "Echo" | "Info" | "PrintTemporary" => {
                self.unread.push(cell.span);
                self.notebook.outputs_left_out += 1;
            }
            "ExternalLanguage" | "WolframAlphaShort" | "WolframAlphaLong" => self.keep(cell),
            "Input" | "Code" | "InputOnly" | "InitializationCell" | "Program" => {
                let runs = evaluatable.unwrap_or(style != "Program");
                let (source, kept) = code::convert(self.text, contents);
                self.push(if runs { CellKind::Code } else { CellKind::Raw }, source, cell, &kept);
            }
            _ => {
                let (source, kept) = prose::convert(contents, style);
                self.push(CellKind::Markdown, source, cell, &kept);
                for node in kept {
                    self.push(CellKind::Raw, self.text[node.span.range()].to_owned(), cell, &[]);
                }
            }
        }
    }

    fn keep(&mut self, cell: &Node) {
        self.push(CellKind::Raw, self.text[cell.span.range()].to_owned(), cell, &[cell]);
    }

    fn push(&mut self, kind: CellKind, source: String, cell: &Node, kept: &[&Node]) {
        let (offset, line) = &mut self.counted;
        *line +=
            self.text.get(*offset..cell.span.start).map_or(0, |text| text.matches('\n').count());
        *offset = cell.span.start;
        let mut unconverted: Vec<_> = kept.iter().map(|node| box_name(node)).collect();
        unconverted.sort();
        unconverted.dedup();
        if !source.trim().is_empty() {
            self.notebook.cells.push(Cell { kind, source, line: *line, unconverted });
        }
    }
}

/// What to call a box in a message. It is letters and spaces only, so it is safe in a comment.
fn box_name(node: &Node) -> String {
    let Some((head, args)) = node.as_call() else { return "expression".to_owned() };
    let detail = args.get(1).and_then(|arg| arg.as_string().or(arg.as_symbol()));
    match detail.filter(|detail| detail.chars().all(char::is_alphanumeric)) {
        Some(detail) if matches!(head, "TemplateBox" | "TagBox" | "FormBox" | "Cell") => {
            format!("{detail} {head}")
        }
        _ => head.to_owned(),
    }
}

/// The box inside one that only changes how it looks.
fn undecorated(node: &Node) -> Option<&Node> {
    match node.as_call()? {
        (
            "StyleBox" | "AdjustmentBox" | "ErrorBox" | "ItemBox" | "PaneBox" | "TooltipBox",
            args,
        ) => args.first(),
        _ => None,
    }
}

/// The rows of a `GridBox`.
fn grid_rows(rows: &Node) -> Option<Vec<&[Node]>> {
    rows.args_of("List")?.iter().map(|row| row.args_of("List")).collect()
}

/// Mathematica's private characters, which no other font has, as they are typed in ASCII.
fn ascii_form(c: char) -> Option<&'static str> {
    Some(match c {
        '\u{f522}' => "->",
        '\u{f51f}' => ":>",
        '\u{f431}' | '\u{f7d9}' => "==",
        '\u{f3d4}' | '\u{f120}' => "<->",
        '\u{f4a1}' => "|->",
        '\u{f113}' => "<|",
        '\u{f114}' => "|>",
        '\u{f765}' => ",",
        '\u{f74d}' => "E",
        '\u{f74e}' | '\u{f74f}' => "I",
        '\u{f3a3}' | '\u{2028}' | '\u{2029}' => "\n",
        _ if !c.is_ascii() && crate::characters::is_space(c) => " ",
        _ => return None,
    })
}
