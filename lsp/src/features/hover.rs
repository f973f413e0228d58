//! Hover: a built-in's record, or what the user's name holds.

use kasteleyn_core::Builtin;
use kasteleyn_math::Diagram;
use kasteleyn_physics::convert::BLOCKS;
use kasteleyn_session::catalogue;
use tower_lsp::lsp_types::{Hover, HoverContents};

use super::{Abilities, excerpt, markup};
use crate::names::Role;
use crate::scope::{Name, Scope, Site, Term};
use crate::{calls, literal};

/// How many definitions of one name are shown.
const MOST_DEFINITIONS: usize = 5;

/// How many pieces after a block's assignment are searched for the call that joins it to the others.
const PIECES_SEARCHED: usize = if cfg!(test) { 10 } else { 3 };

pub(crate) fn hover<'a>(
    scope: &Scope<'a>,
    site: Site<'a>,
    cursor: usize,
    abilities: Abilities,
) -> Option<Hover> {
    let name = site.name_at(cursor)?;
    let markdown = abilities.markdown_in_hover;
    let text = match scope.builtin(name) {
        Some(record) if markdown => record_markdown(record),
        Some(record) => record.help(),
        None => {
            let (code, note) = variable(scope, name).or_else(|| option(name))?;
            let code = if markdown { fenced(&code) } else { code };
            if note.is_empty() { code } else { format!("{code}\n\n{note}") }
        }
    };
    Some(Hover {
        contents: HoverContents::Markup(markup(text, markdown)),
        range: Some(site.range(name.occurrence.span)),
    })
}

/// A fence longer than any run of backticks inside, so that the user's text stays text.
fn fenced(code: &str) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}mathematica\n{code}\n{fence}")
}

fn record_markdown(record: &Builtin) -> String {
    let mut paragraphs =
        vec![fenced(&record.usage()), record.summary.to_owned(), record.definition.to_owned()];
    paragraphs.extend(record.spread().map(|spread| spread.note.to_owned()));
    if let Some((code, result)) = record.examples.first() {
        let example =
            if result.is_empty() { code.to_string() } else { format!("{code}\n(* {result} *)") };
        paragraphs.extend(["**Example**".to_owned(), fenced(&example)]);
    }
    if !record.reference.is_empty() {
        paragraphs.push(format!("**Reference:** {}", record.reference));
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n")
}

fn option(name: Name) -> Option<(String, String)> {
    let default = |record: &Builtin| {
        record.option_defaults().into_iter().find(|(option, _)| *option == name.text())
    };
    let takers: Vec<_> = catalogue().all().filter(|record| default(record).is_some()).collect();
    let (option, value) = default(takers.first()?)?;
    let names: Vec<_> = takers.iter().map(|record| record.name()).collect();
    Some((format!("{option} -> {value}"), format!("An option of {}.", names.join(", "))))
}

/// Code that shows a variable's definitions, and a note on it.
fn variable<'a>(scope: &Scope<'a>, name: Name<'a>) -> Option<(String, String)> {
    let here = name.site.term(name.site.piece.node_at(name.occurrence.span)?);
    let start = name
        .written_value()
        .filter(|_| matches!(name.occurrence.role, Role::Assign(_)))
        .unwrap_or(here);
    let value = scope.resolve(start);
    let assigned =
        |value: Term| format!("{} = {}", name.text(), excerpt(value.site.text(value.node.span)));
    if !std::ptr::eq(value.node, here.node) {
        return Some((assigned(value), diagram_note(scope, name, value).unwrap_or_default()));
    }
    let definitions =
        scope.writes_to(name).into_iter().filter_map(|write| match write.occurrence.role {
            Role::Define { call, body } => Some(excerpt(write.site.text(call.to(body)))),
            _ => write.written_value().map(assigned),
        });
    let code = definitions.take(MOST_DEFINITIONS).collect::<Vec<_>>().join("\n");
    let note = match name.occurrence.local {
        Some(local) if name.site.piece.names.locals[local].is_parameter => "A parameter.",
        Some(_) => "A local variable.",
        None if code.is_empty() => return None,
        None => "",
    };
    Some((if code.is_empty() { name.text().to_owned() } else { code }, note.to_owned()))
}

/// Describes the diagram that `value` is, or that it is a block of in a call at or after `name`.
fn diagram_note<'a>(scope: &Scope<'a>, name: Name<'a>, value: Term<'a>) -> Option<String> {
    let describe = |blocks, role: &str| match literal::read(scope, blocks) {
        Ok(diagram) => Some(format!("{role} with {}", facts(&diagram?))),
        Err(fault) => Some(format!("{role} that is malformed: {}.", fault.error.message())),
    };
    let is_matrix = |block: &Term| block.args().all(Term::is_list);
    if let Some(blocks) =
        literal::blocks(scope, &[value]).filter(|blocks| blocks.iter().all(is_matrix))
    {
        return describe(blocks, "A diagram");
    }
    let onwards = scope.sites().skip_while(|site| !std::ptr::eq(site.piece, name.site.piece));
    let mut calls = onwards
        .take(if value.is_list() { PIECES_SEARCHED } else { 0 })
        .flat_map(|site| calls::in_site(scope, site));
    calls.find_map(|(call, record)| {
        if std::ptr::eq(call.site.piece, name.site.piece)
            && call.node.span.end < name.occurrence.span.start
        {
            return None;
        }
        let (diagrams, _) = calls::diagrams(scope, record, &calls::arguments(scope, call));
        diagrams.into_iter().find_map(|blocks| {
            let place = blocks.iter().position(|block| std::ptr::eq(block.node, value.node))?;
            describe(blocks, &format!("The {} block of a diagram", BLOCKS.parts[place]))
        })
    })
}

fn facts(diagram: &Diagram) -> String {
    let shape = diagram.shape();
    // In any perfect orientation, the sources are this many.
    let k = shape.white() as isize - shape.internal_black as isize;
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    format!(
        "{} ({} white, {} black) and {}: k = {k}, n = {}.",
        counted(diagram.node_count(), "node"),
        shape.white(),
        shape.black(),
        counted(diagram.edge_count(), "edge"),
        diagram.external_count(),
    )
}
