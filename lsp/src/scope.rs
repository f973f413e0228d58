//! The documents that share their global names: one file, or the cells of one notebook.

use std::sync::Arc;

use kasteleyn_core::Builtin;
use kasteleyn_session::catalogue;
use kasteleyn_syntax::{Node, Span};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tower_lsp::lsp_types::{Location, Position, Range, Url};

use crate::document::{Document, Piece};
use crate::names::{Occurrence, Role};
use crate::values::Memo;

/// A piece and where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub document: &'a Document,
    pub offset: usize,
    pub piece: &'a Piece,
}

impl<'a> Site<'a> {
    pub fn all(document: &'a Document) -> impl Iterator<Item = Site<'a>> {
        document.pieces.iter().map(move |(offset, piece)| Site { document, offset: *offset, piece })
    }

    /// The piece at a position, and the offset in it.
    pub fn at(document: &'a Document, position: Position) -> (Site<'a>, usize) {
        let cursor = document.lines.offset(position);
        let index = document.pieces.partition_point(|(offset, _)| *offset <= cursor) - 1;
        let (offset, piece) = &document.pieces[index];
        (Site { document, offset: *offset, piece }, cursor - offset)
    }

    pub fn range(self, span: Span) -> Range {
        self.document.lines.range(Span::new(self.offset + span.start, self.offset + span.end))
    }

    pub fn location(self, span: Span) -> Location {
        Location::new(self.document.uri.clone(), self.range(span))
    }

    pub fn text(self, span: Span) -> &'a str {
        &self.piece.text[span.range()]
    }

    pub fn names(self) -> impl Iterator<Item = Name<'a>> {
        self.piece.names.occurrences.iter().map(move |occurrence| Name { site: self, occurrence })
    }

    pub fn writes(self) -> impl Iterator<Item = Name<'a>> {
        let names = &self.piece.names;
        names
            .writes
            .iter()
            .map(move |&index| Name { site: self, occurrence: &names.occurrences[index] })
    }

    pub fn name_at(self, offset: usize) -> Option<Name<'a>> {
        Some(Name { site: self, occurrence: self.piece.names.at(offset)? })
    }

    pub fn term(self, node: &'a Node) -> Term<'a> {
        Term { site: self, node }
    }
}

/// A symbol in the source.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub site: Site<'a>,
    pub occurrence: &'a Occurrence,
}

impl<'a> Name<'a> {
    pub fn text(self) -> &'a str {
        &self.occurrence.name
    }

    pub fn location(self) -> Location {
        self.site.location(self.occurrence.span)
    }

    pub fn offset(self) -> usize {
        self.site.offset + self.occurrence.span.start
    }

    /// The innermost call that it is part of.
    pub fn enclosing(self) -> Option<Term<'a>> {
        let around = self.site.piece.nodes_around(self.occurrence.span);
        Some(self.site.term(around.filter(|node| node.as_symbol().is_none()).last()?))
    }

    /// The right side, if this occurrence is assigned or defined.
    pub fn written_value(self) -> Option<Term<'a>> {
        match self.occurrence.role {
            Role::Assign(Some(span)) | Role::Define { body: span, .. } => {
                Some(self.site.term(self.site.piece.node_at(span)?))
            }
            _ => None,
        }
    }
}

/// An expression in the source.
#[derive(Clone, Copy)]
pub(crate) struct Term<'a> {
    pub site: Site<'a>,
    pub node: &'a Node,
}

impl<'a> Term<'a> {
    pub fn name(self) -> Option<Name<'a>> {
        Some(Name { site: self.site, occurrence: self.site.piece.names.of_node(self.node)? })
    }

    pub fn head(self) -> Option<Name<'a>> {
        self.site.term(self.node.children().next()?).name()
    }

    pub fn args(self) -> impl Iterator<Item = Term<'a>> {
        self.node.children().skip(1).map(move |node| self.site.term(node))
    }

    pub fn is_list(self) -> bool {
        self.node.args_of("List").is_some()
    }
}

pub(crate) struct Scope<'a> {
    pub documents: &'a [Arc<Document>],
    /// The writes to each global name, in the order of the documents and of their text.
    pub writes: FxHashMap<&'a str, SmallVec<[Name<'a>; 1]>>,
    pub memo: Memo<'a>,
}

impl<'a> Scope<'a> {
    pub fn new(documents: &'a [Arc<Document>]) -> Self {
        let mut scope = Self { documents, writes: FxHashMap::default(), memo: Memo::default() };
        scope.writes.reserve(scope.sites().map(|site| site.piece.names.writes.len()).sum());
        for name in scope.sites().flat_map(Site::writes) {
            if name.occurrence.local.is_none() {
                scope.writes.entry(name.text()).or_default().push(name);
            }
        }
        scope
    }

    pub fn document(&self, uri: &Url) -> Option<&'a Document> {
        self.documents.iter().find(|document| document.uri == *uri).map(|document| &**document)
    }

    pub fn sites(&self) -> impl Iterator<Item = Site<'a>> + use<'a> {
        self.documents.iter().flat_map(|document| Site::all(document))
    }

    pub fn global_writes(&self, name: &str) -> &[Name<'a>] {
        self.writes.get(name).map_or(&[], SmallVec::as_slice)
    }

    /// Every write to the same variable.
    pub fn writes_to(&self, name: Name<'a>) -> Vec<Name<'a>> {
        match name.occurrence.local {
            None => self.global_writes(name.text()).to_vec(),
            local => name.site.writes().filter(|write| write.occurrence.local == local).collect(),
        }
    }

    /// Every occurrence of the same variable.
    pub fn occurrences_of(&self, name: Name<'a>) -> Vec<Name<'a>> {
        let is_same = |other: &Name| {
            other.occurrence.local == name.occurrence.local && other.text() == name.text()
        };
        match name.occurrence.local {
            None => self.sites().flat_map(Site::names).filter(is_same).collect(),
            Some(_) => name.site.names().filter(is_same).collect(),
        }
    }

    /// The record of a global name, unless the user has taken the name over, as the evaluator
    /// allows for all but Wolfram's own.
    pub fn global_builtin(&self, name: &str) -> Option<&'static Builtin> {
        let record = catalogue().lookup(name)?;
        let is_protected = catalogue().is_protected(kasteleyn_core::Symbol::new(name));
        (is_protected || !record.is_function() || !self.writes.contains_key(name)).then_some(record)
    }

    pub fn builtin(&self, name: Name) -> Option<&'static Builtin> {
        self.global_builtin(name.text()).filter(|_| name.occurrence.local.is_none())
    }

    /// Whether a symbol stands for itself: it is no local, no built-in, and is never assigned.
    pub fn is_free(&self, name: Name) -> bool {
        name.occurrence.local.is_none()
            && !self.writes.contains_key(name.text())
            && catalogue().lookup(name.text()).is_none()
    }
}

/// Whether the function is one of those on diagrams.
pub(crate) fn is_physics(record: &Builtin) -> bool {
    let package = catalogue().package_of(record.name());
    package.is_some_and(|package| package.context == kasteleyn_physics::PACKAGE.context)
}
