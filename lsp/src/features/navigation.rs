//! Definition, references, rename and the outline.

use std::collections::{HashMap, HashSet};

use kasteleyn_session::catalogue;
use kasteleyn_syntax::{Span, TokenKind, tokenize};
use tower_lsp::lsp_types::*;

use super::{Abilities, excerpt};
use crate::document::Document;
use crate::names::Role;
use crate::scope::{Name, Scope, Site};

fn defines(name: &Name) -> bool {
    match name.occurrence.local {
        Some(local) => name.site.piece.names.locals[local].declared == name.occurrence.span,
        None => matches!(name.occurrence.role, Role::Assign(_) | Role::Define { .. }),
    }
}

pub(crate) fn definitions<'a>(scope: &Scope<'a>, name: Name<'a>) -> Vec<Location> {
    scope.occurrences_of(name).into_iter().filter(defines).map(Name::location).collect()
}

pub(crate) fn references<'a>(
    scope: &Scope<'a>,
    name: Name<'a>,
    with_definitions: bool,
) -> Vec<Location> {
    let wanted = |other: &Name| with_definitions || !defines(other);
    scope.occurrences_of(name).into_iter().filter(wanted).map(Name::location).collect()
}

pub(crate) fn highlights<'a>(scope: &Scope<'a>, name: Name<'a>) -> Vec<DocumentHighlight> {
    let here = scope
        .occurrences_of(name)
        .into_iter()
        .filter(|other| std::ptr::eq(other.site.document, name.site.document));
    here.map(|other| {
        let is_read = other.occurrence.role == Role::Read;
        let kind = if is_read { DocumentHighlightKind::READ } else { DocumentHighlightKind::WRITE };
        DocumentHighlight { range: other.location().range, kind: Some(kind) }
    })
    .collect()
}

/// The range to rename, unless the name is a built-in.
pub(crate) fn renamable(scope: &Scope, name: Name) -> Option<Range> {
    scope.builtin(name).is_none().then(|| name.location().range)
}

/// The edits, or why they would break the code.
pub(crate) fn rename<'a>(
    scope: &Scope<'a>,
    name: Name<'a>,
    new_text: &str,
) -> Result<WorkspaceEdit, String> {
    if renamable(scope, name).is_none() {
        return Err(format!("{} is built in, and cannot be renamed.", name.text()));
    }
    let new_name = match &tokenize(new_text)[..] {
        [token]
            if let TokenKind::Symbol(symbol) = &token.kind
                && token.span == Span::new(0, new_text.len()) =>
        {
            symbol.clone()
        }
        _ => {
            return Err(format!(
                "\"{new_text}\" is not a name: use letters and digits, a letter first, and no \
                 underscore."
            ));
        }
    };
    if catalogue().lookup(&new_name).is_some() {
        return Err(format!("{new_name} is built in; choose another name."));
    }
    let occurrences = scope.occurrences_of(name);
    if new_name != name.text() && would_clash(scope, name, &occurrences, &new_name) {
        return Err(format!("{new_name} is already in use here; choose another name."));
    }
    let mut changes: HashMap<Url, Vec<TextEdit>> = HashMap::new();
    for Location { uri, range } in occurrences.into_iter().map(Name::location) {
        changes.entry(uri).or_default().push(TextEdit::new(range, new_text.to_owned()));
    }
    Ok(WorkspaceEdit::new(changes))
}

/// Whether the new name would merge two variables, or hide one behind another.
fn would_clash<'a>(
    scope: &Scope<'a>,
    name: Name<'a>,
    occurrences: &[Name<'a>],
    new_name: &str,
) -> bool {
    if let Some(local) = name.occurrence.local {
        let extent = name.site.piece.names.locals[local].scope;
        return name
            .site
            .names()
            .any(|other| other.text() == new_name && extent.touches(other.occurrence.span.start));
    }
    let is_hidden = |occurrence: &Name| {
        let mut locals = occurrence.site.piece.names.locals.iter();
        locals.any(|local| {
            *local.name == *new_name && local.scope.touches(occurrence.occurrence.span.start)
        })
    };
    let mut all = scope.sites().flat_map(Site::names);
    occurrences.iter().any(is_hidden)
        || all.any(|other| other.occurrence.local.is_none() && other.text() == new_name)
}

/// The global names that a document defines, each at its first definition.
#[expect(deprecated, reason = "the protocol's structs still have a field of that name")]
pub(crate) fn outline(document: &Document, abilities: Abilities) -> DocumentSymbolResponse {
    let mut seen = HashSet::new();
    let globals =
        Site::all(document).flat_map(Site::writes).filter(|name| name.occurrence.local.is_none());
    let symbols = globals.filter(defines).filter(|name| seen.insert(name.text())).map(|name| {
        let span = name.occurrence.span;
        let (kind, detail, whole) = match name.occurrence.role {
            Role::Define { call, body } => (SymbolKind::FUNCTION, Some(call), call.to(body)),
            Role::Assign(value) => (SymbolKind::VARIABLE, None, value.unwrap_or(span)),
            _ => (SymbolKind::VARIABLE, None, span),
        };
        DocumentSymbol {
            name: name.text().to_owned(),
            detail: detail.map(|call| excerpt(name.site.text(call))),
            kind,
            tags: None,
            deprecated: None,
            range: name.site.range(whole.to(span)),
            selection_range: name.site.range(span),
            children: None,
        }
    });
    if abilities.nested_symbols {
        return DocumentSymbolResponse::Nested(symbols.collect());
    }
    let flat = symbols.map(|symbol| SymbolInformation {
        name: symbol.name,
        kind: symbol.kind,
        tags: None,
        deprecated: None,
        location: Location::new(document.uri.clone(), symbol.range),
        container_name: None,
    });
    DocumentSymbolResponse::Flat(flat.collect())
}
