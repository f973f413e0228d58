//! An open text, parsed in pieces so that a keystroke costs one piece and not the whole file.
//!
//! A piece is a run of whole statements that begins a line. No scope crosses a statement, so a
//! piece is analysed alone. After an edit, the pieces that it touches are parsed again together
//! with their neighbours and with every piece that has a syntax error, since only such a piece can
//! hold the partner of a new bracket, quote or comment mark.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use kasteleyn_core::Limits;
use kasteleyn_syntax::{
    Kind, Node, Options, Span, SyntaxError, Token, parse_with, tokenize, with_stack,
};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use crate::lines::Lines;
use crate::names::Names;

/// A piece ends at the first chance after this many bytes. Tests cut at every chance.
const PIECE_SIZE: usize = if cfg!(test) { 1 } else { 2000 };

/// All spans in a piece count from its start.
pub(crate) struct Piece {
    pub text: String,
    pub statements: Vec<Node>,
    pub errors: Vec<SyntaxError>,
    pub names: Names,
    tokens: OnceLock<Vec<Token>>,
}

impl Piece {
    pub fn tokens(&self) -> &[Token] {
        self.tokens.get_or_init(|| tokenize(&self.text))
    }

    /// The nodes around `span`, from its statement inwards.
    pub fn nodes_around(&self, span: Span) -> impl Iterator<Item = &Node> {
        let covers = move |node: &&Node| node.span.to(span) == node.span;
        let after = self.statements.partition_point(|node| node.span.start <= span.start);
        let statement = self.statements[..after].last().filter(covers);
        std::iter::successors(statement, move |node| node.children().find(covers))
    }

    pub fn node_at(&self, span: Span) -> Option<&Node> {
        self.nodes_around(span).find(|node| node.span == span)
    }
}

pub(crate) struct Document {
    pub uri: Url,
    pub version: i32,
    pub lines: Lines,
    /// Each with its offset. There is at least one, and they cover the text.
    pub pieces: Vec<(usize, Arc<Piece>)>,
}

impl Document {
    pub fn new(uri: Url, version: i32, text: String) -> Self {
        let pieces = cut(&without_rust(&uri, &text), 0);
        Self { uri, version, lines: Lines::new(text), pieces }
    }

    pub fn edited(&self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) -> Self {
        let mut lines = self.lines.clone();
        for change in changes {
            let span =
                change.range.map_or(Span::new(0, lines.text.len()), |range| lines.span(range));
            lines.text.replace_range(span.range(), &change.text);
            lines = Lines::new(lines.text);
        }
        let pieces = self.pieces_for(&without_rust(&self.uri, &lines.text));
        Self { uri: self.uri.clone(), version, lines, pieces }
    }

    fn pieces_for(&self, code: &str) -> Vec<(usize, Arc<Piece>)> {
        let stands_at = |offset: Option<usize>, piece: &Piece| {
            let rest = offset.and_then(|offset| code.get(offset..));
            piece.errors.is_empty() && rest.is_some_and(|rest| rest.starts_with(&piece.text))
        };
        let head = self.pieces.iter().take_while(|(offset, piece)| stands_at(Some(*offset), piece));
        let head = &self.pieces[..head.count().saturating_sub(1)];
        let start = head.last().map_or(0, |(offset, piece)| offset + piece.text.len());
        let moved = |offset: usize| {
            (offset + code.len()).checked_sub(self.lines.text.len()).filter(|&moved| moved >= start)
        };
        let tail =
            self.pieces.iter().rev().take_while(|(offset, piece)| stands_at(moved(*offset), piece));
        let tail = &self.pieces[self.pieces.len() - tail.count().saturating_sub(1)..];
        let tail: Vec<_> = tail
            .iter()
            .filter_map(|(offset, piece)| Some((moved(*offset)?, piece.clone())))
            .collect();
        let end = tail.first().map_or(code.len(), |(offset, _)| *offset);
        [head.to_vec(), cut(&code[start..end], start), tail].concat()
    }
}

/// Parses `code`, which stands at `offset` in its document.
fn cut(code: &str, offset: usize) -> Vec<(usize, Arc<Piece>)> {
    let (max_depth, contexts) =
        (Limits::default().nesting, kasteleyn_session::catalogue().contexts());
    let parsed = parse_with(code, &Options { max_depth, contexts });
    let mut errors = parsed.errors.into_iter().peekable();
    let mut pieces = Vec::new();
    let mut finish = |start: usize, end: usize, mut statements: Vec<Node>| {
        statements.iter_mut().for_each(|statement| shift(statement, start));
        let own = std::iter::from_fn(|| errors.next_if(|error| error.span.start < end));
        let errors =
            own.map(|error| SyntaxError { span: shifted(error.span, start), ..error }).collect();
        let (text, names) = (code[start..end].to_owned(), Names::of(&statements));
        let piece = Piece { text, statements, errors, names, tokens: OnceLock::new() };
        pieces.push((offset + start, Arc::new(piece)));
    };
    let (mut start, mut statements) = (0, Vec::<Node>::new());
    for statement in parsed.statements {
        let here = statement.span.start;
        // A statement's span leaves out parentheses around it, so the gap must be only line ends.
        let follows_line_end =
            statements.last().and_then(|last| code.get(last.span.end..here)).is_some_and(|gap| {
                gap.ends_with('\n') && !gap.contains('\\') && !gap.replace("(*", "").contains('(')
            });
        if follows_line_end && here - start >= PIECE_SIZE {
            finish(start, here, std::mem::take(&mut statements));
            start = here;
        }
        statements.push(statement);
    }
    finish(start, code.len(), statements);
    pieces
}

fn shifted(span: Span, by: usize) -> Span {
    Span::new(span.start.saturating_sub(by), span.end.saturating_sub(by))
}

fn shift(node: &mut Node, by: usize) {
    node.span = shifted(node.span, by);
    if let Kind::Call { head, args } = &mut node.kind {
        with_stack(|| std::iter::once(&mut **head).chain(args).for_each(|child| shift(child, by)));
    }
}

/// Blanks out `%%rust` cells, keeping every offset. Where a notebook comes as one text, two blank
/// lines end a cell.
fn without_rust<'a>(uri: &Url, text: &'a str) -> Cow<'a, str> {
    let is_cell = uri.fragment().is_some();
    let mut code = Cow::Borrowed(text);
    let mut end = 0;
    for start in memchr::memmem::find_iter(text.as_bytes(), b"%%rust") {
        if start >= end
            && text[..start]
                .trim_end_matches([' ', '\t'])
                .chars()
                .next_back()
                .is_none_or(|c| c == '\n')
        {
            end = text[start..]
                .find("\n\n\n")
                .filter(|_| !is_cell)
                .map_or(text.len(), |length| start + length);
            code.to_mut().replace_range(start..end, &" ".repeat(end - start));
        }
    }
    code
}
