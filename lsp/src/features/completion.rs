//! Completion of built-ins, options, the user's names and named characters.

use std::collections::BTreeMap;

use kasteleyn_core::{Builtin, Closeness};
use kasteleyn_session::assist::named_characters;
use kasteleyn_session::catalogue;
use kasteleyn_syntax::{ErrorKind, Span, TokenKind};
use tower_lsp::lsp_types::*;

use super::{Abilities, excerpt, markup, signature};
use crate::names::Role;
use crate::scope::{Name, Scope, Site};

/// Of the user's names, this many of those that fit best are offered.
const MOST_USER_NAMES: usize = 200;

/// What comes first in the list.
#[derive(Clone, Copy)]
enum Rank {
    OptionOfCall,
    Local,
    Global,
    Builtin,
    OtherOption,
}

pub(crate) fn complete(
    scope: &Scope,
    site: Site,
    cursor: usize,
    abilities: Abilities,
) -> Option<CompletionList> {
    if let Some(characters) = characters(site, cursor, abilities) {
        return Some(characters);
    }
    let word = word_at(site, cursor)?;
    let typed = site.text(Span::new(word.start, cursor));
    let range = site.range(Span::new(word.start, cursor));
    // With nothing to replace, every name is offered, and ranges would be a third of the reply.
    let last = site.piece.text[..cursor].chars().next_back();
    let is_blank = last.is_none_or(|c| c.is_whitespace() || "[{(,;".contains(c));
    let mut items = BTreeMap::new();
    // The first offer of a name hides the later ones, as a local hides a global.
    let mut offer = |name: &str, rank: Rank, describe: &dyn Fn() -> CompletionItem| {
        let Some(closeness) = Closeness::of(typed, name).filter(|_| !items.contains_key(name))
        else {
            return;
        };
        let mut item = CompletionItem {
            label: name.to_owned(),
            sort_text: Some(format!("{}{}{name}", closeness as u8, rank as u8)),
            filter_text: (closeness != Closeness::Prefix).then(|| filter_text(typed, name)),
            ..describe()
        };
        if !is_blank {
            let new_text = item.insert_text.take().unwrap_or_else(|| name.to_owned());
            item.text_edit = Some(TextEdit { range, new_text }.into());
        }
        items.insert(name.to_owned(), item);
    };
    let called =
        signature::open_calls(site, cursor).pop().and_then(|call| scope.builtin(call.head));
    for (name, default) in called.map(|record| record.option_defaults()).unwrap_or_default() {
        offer(name, Rank::OptionOfCall, &|| CompletionItem {
            insert_text: Some(format!("{name} -> ")),
            ..option(name, default)
        });
    }
    for local in site.piece.names.locals.iter().rev() {
        // An unclosed scope ends at its last token, and the cursor may be past that.
        let gap = site.piece.text.get(local.scope.end..cursor).filter(|gap| gap.trim().is_empty());
        let is_open = gap.is_some() && !site.piece.errors.is_empty();
        if (local.scope.touches(cursor) || is_open) && local.declared != word {
            let detail = if local.is_parameter { "parameter" } else { "local variable" };
            offer(&local.name, Rank::Local, &|| {
                item(CompletionItemKind::VARIABLE, detail.to_owned())
            });
        }
    }
    let is_being_typed =
        |write: &Name| std::ptr::eq(write.site.piece, site.piece) && write.occurrence.span == word;
    let mut globals: Vec<(Closeness, &str, &Name)> = (scope.writes.iter())
        .filter_map(|(name, writes)| {
            Some((
                Closeness::of(typed, name)?,
                *name,
                writes.iter().find(|write| !is_being_typed(write))?,
            ))
        })
        .filter(|(_, name, _)| scope.global_builtin(name).is_none())
        .collect();
    globals.sort_unstable_by_key(|&(closeness, name, _)| (closeness, name.len(), name));
    for &(_, name, write) in globals.iter().take(MOST_USER_NAMES) {
        offer(name, Rank::Global, &|| user_item(*write));
    }
    let wants_snippet = abilities.snippets && wants_brackets(site, word);
    for record in catalogue().all() {
        offer(record.name(), Rank::Builtin, &|| builtin_item(record, wants_snippet, abilities));
    }
    for (name, default) in catalogue().all().flat_map(|record| record.option_defaults()) {
        offer(name, Rank::OtherOption, &|| option(name, default));
    }
    let mut items: Vec<_> = items.into_values().collect();
    items.sort_by(|a, b| a.sort_text.cmp(&b.sort_text));
    Some(list(items, typed, abilities))
}

/// An editor that would append these names to the typed word gets none; its kernel offers them.
fn list(mut items: Vec<CompletionItem>, typed: &str, abilities: Abilities) -> CompletionList {
    let typed = typed.to_lowercase();
    let is_prefixed = |item: &CompletionItem| item.label.to_lowercase().starts_with(&typed);
    if abilities.needs_prefix && !items.iter().any(is_prefixed) {
        items.clear();
    }
    // One more letter can find names that these did not, and can change their order.
    CompletionList { is_incomplete: true, items }
}

/// Whether a function at `word` is to be called with brackets that are not there yet. It is not in
/// `m // MatrixForm`, `f /@ list`, `x_Integer` or `_?EvenQ`.
fn wants_brackets(site: Site, word: Span) -> bool {
    let (before, after) = (&site.piece.text[..word.start], &site.piece.text[word.end..]);
    let follows = |mark: &&str| before.trim_end().ends_with(mark);
    let precedes = |mark: &&str| after.trim_start_matches([' ', '\t']).starts_with(mark);
    !(before.ends_with('_')
        || ["//", "//=", "@*", "/*", "?"].iter().any(follows)
        || ["[", "@", "/@", "//@", "/*"].iter().any(precedes))
}

/// The name that is being typed, which may be empty; None in a string, a comment or a number.
fn word_at(site: Site, cursor: usize) -> Option<Span> {
    let tokens = site.piece.tokens();
    let before = tokens[..tokens.partition_point(|token| token.span.start < cursor)].last();
    let Some(token) = before.filter(|token| cursor <= token.span.end) else {
        return Some(Span::at(cursor));
    };
    match &token.kind {
        TokenKind::Symbol(_) => {
            let context = site
                .text(Span::new(token.span.start, cursor))
                .rfind('`')
                .map_or(0, |mark| mark + 1);
            Some(Span::new(token.span.start + context, token.span.end))
        }
        TokenKind::String(_) | TokenKind::Integer(_) | TokenKind::Real(_) => None,
        TokenKind::Comment if cursor < token.span.end => None,
        TokenKind::Error(error) if error.kind == ErrorKind::Unfinished => None,
        _ => Some(Span::at(cursor)),
    }
}

/// What the editor matches the typed text with. It begins with that text, so that the editor keeps
/// every name and our order, and goes on as the name does, so that typing on narrows the list.
fn filter_text(typed: &str, name: &str) -> String {
    let found = name.to_ascii_lowercase().find(&typed.to_ascii_lowercase());
    format!("{typed}{}", found.map_or(name, |at| &name[at + typed.len()..]))
}

/// The named characters, after `\[`.
fn characters(site: Site, cursor: usize, abilities: Abilities) -> Option<CompletionList> {
    let (start, found) = named_characters(&site.piece.text, cursor)?;
    let (typed, range) = (&site.piece.text[start..cursor], site.range(Span::new(start, cursor)));
    let closer = if site.piece.text[cursor..].starts_with(']') { "" } else { "]" };
    let offer = |(place, (name, character)): (usize, (String, char))| CompletionItem {
        sort_text: Some(format!("{place:04}")),
        filter_text: Some(filter_text(typed, &name)),
        text_edit: Some(TextEdit { range, new_text: format!("{name}{closer}") }.into()),
        insert_text: Some(format!("{name}{closer}")),
        label: name,
        ..item(CompletionItemKind::CONSTANT, character.to_string())
    };
    Some(list(found.into_iter().enumerate().map(offer).collect(), typed, abilities))
}

fn item(kind: CompletionItemKind, detail: String) -> CompletionItem {
    CompletionItem { kind: Some(kind), detail: Some(detail), ..CompletionItem::default() }
}

fn option(name: &str, default: &str) -> CompletionItem {
    item(CompletionItemKind::PROPERTY, format!("{name} -> {default}"))
}

fn user_item(write: Name) -> CompletionItem {
    match write.occurrence.role {
        Role::Define { call, .. } => {
            item(CompletionItemKind::FUNCTION, excerpt(write.site.text(call)))
        }
        Role::Assign(Some(value)) => {
            item(CompletionItemKind::VARIABLE, excerpt(write.site.text(value)))
        }
        _ => item(CompletionItemKind::VARIABLE, "variable".to_owned()),
    }
}

fn builtin_item(record: &Builtin, wants_snippet: bool, abilities: Abilities) -> CompletionItem {
    let kind = if record.is_function() {
        CompletionItemKind::FUNCTION
    } else {
        CompletionItemKind::CONSTANT
    };
    let has_snippet = wants_snippet && record.is_function();
    CompletionItem {
        documentation: Some(Documentation::MarkupContent(markup(
            record.summary.to_owned(),
            abilities.markdown_in_completion,
        ))),
        insert_text: has_snippet.then(|| snippet(record)),
        insert_text_format: has_snippet.then_some(InsertTextFormat::SNIPPET),
        ..item(kind, record.usage())
    }
}

/// The call with a tab stop for each required argument.
fn snippet(record: &Builtin) -> String {
    let parameters = record.parameters();
    let required = parameters.iter().filter(|parameter| parameter.required);
    let names = required
        .flat_map(|parameter| parameter.parts().map_or(vec![parameter.name], <[_]>::to_vec));
    let stops: Vec<_> =
        (1..).zip(names).map(|(stop, name): (u32, _)| format!("${{{stop}:{name}}}")).collect();
    let inside =
        if stops.is_empty() && !parameters.is_empty() { "$1".to_owned() } else { stops.join(", ") };
    format!("{}[{inside}]", record.name().replace('$', "\\$"))
}
