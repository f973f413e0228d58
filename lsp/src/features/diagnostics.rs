//! What is wrong with the code, as far as can be told for certain without running it.

use std::collections::HashMap;

use kasteleyn_core::Builtin;
use kasteleyn_math::Block;
use kasteleyn_physics::convert::BLOCKS;
use kasteleyn_session::catalogue;
use kasteleyn_syntax::{Kind, Node, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::*;

use crate::calls;
use crate::document::Document;
use crate::literal::{self, Fault};
use crate::names::Role;
use crate::scope::{Name, Scope, Site, Term};

/// These take a diagram with faulty edges, since their job is to report them.
const CHECKERS: [&str; 5] = [
    "getDuplicateEdges",
    "getEdgesBFTformQ",
    "getKasteleynCheckQ",
    "getKasteleynConsistencyViolation",
    "joinupKasteleyn",
];

/// What is known of a function that is called but not defined.
#[derive(Clone, Copy)]
enum Unknown {
    Lacking,
    SlipFor(&'static str),
}

/// The diagnostics of each of the scope's documents. A fault in a block is shown where the block
/// is written, which may be another cell than the call that reveals it.
pub(crate) fn check(scope: &Scope) -> Vec<Vec<Diagnostic>> {
    let mut checker = Checker::new(scope);
    scope.sites().for_each(|site| checker.site(site));
    let of_document = |document: &Document| {
        let mut found = checker.found.remove(&document.uri).unwrap_or_default();
        found.sort_by_key(|diagnostic| (diagnostic.range.start, diagnostic.range.end));
        found.dedup();
        found
    };
    scope.documents.iter().map(|document| &**document).map(of_document).collect()
}

/// A fix for each misspelt function in `range`.
pub(crate) fn quick_fixes<'a>(
    scope: &Scope<'a>,
    document: &'a Document,
    range: Range,
) -> CodeActionResponse {
    let span = document.lines.span(range);
    let overlaps = |start: usize, end: usize| start <= span.end && span.start <= end;
    let sites = Site::all(document)
        .filter(|site| overlaps(site.offset, site.offset + site.piece.text.len()));
    let mut checker = Checker::new(scope);
    let fixes = sites.flat_map(Site::names).filter_map(|name| {
        let Span { start, end } = name.occurrence.span;
        let unknown = checker
            .unknown(name)
            .filter(|_| overlaps(name.site.offset + start, name.site.offset + end))?;
        let Unknown::SlipFor(meant) = unknown else { return None };
        let edit = TextEdit::new(name.location().range, meant.to_owned());
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: format!("Change to {meant}"),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![unknown_diagnostic(name, unknown)]),
            edit: Some(WorkspaceEdit::new(HashMap::from([(document.uri.clone(), vec![edit])]))),
            is_preferred: Some(true),
            ..CodeAction::default()
        }))
    });
    fixes.collect()
}

fn diagnostic(range: Range, code: &str, message: String) -> Diagnostic {
    let code = Some(NumberOrString::String(code.to_owned()));
    Diagnostic::new(
        range,
        Some(DiagnosticSeverity::ERROR),
        code,
        Some("kasteleyn".to_owned()),
        message,
        None,
        None,
    )
}

/// A warning, since the kernel leaves such a call unevaluated and goes on.
fn unknown_diagnostic(name: Name, unknown: Unknown) -> Diagnostic {
    let (code, message) = match unknown {
        Unknown::Lacking => (
            "unsupported",
            format!("{} is a Wolfram Language function that kasteleyn does not have", name.text()),
        ),
        Unknown::SlipFor(meant) => {
            ("spelling", format!("{} is not defined. Did you mean {meant}?", name.text()))
        }
    };
    Diagnostic {
        severity: Some(DiagnosticSeverity::WARNING),
        ..diagnostic(name.location().range, code, message)
    }
}

struct Checker<'a, 's> {
    scope: &'s Scope<'a>,
    found: FxHashMap<&'a Url, Vec<Diagnostic>>,
    verdicts: FxHashMap<(&'a str, bool), Option<Unknown>>,
    /// The blocks already checked, and whether faulty edges were let pass.
    diagrams: FxHashSet<([*const Node; 4], bool)>,
}

impl<'a, 's> Checker<'a, 's> {
    fn new(scope: &'s Scope<'a>) -> Self {
        Self {
            scope,
            found: FxHashMap::default(),
            verdicts: FxHashMap::default(),
            diagrams: FxHashSet::default(),
        }
    }

    fn add(&mut self, site: Site<'a>, diagnostic: Diagnostic) {
        self.found.entry(&site.document.uri).or_default().push(diagnostic);
    }

    fn site(&mut self, site: Site<'a>) {
        for error in &site.piece.errors {
            let hint = error.hint.as_ref().map_or(String::new(), |hint| format!("; {hint}"));
            self.add(site, diagnostic(site.range(error.span), "syntax", format!("{error}{hint}")));
        }
        for name in site.names() {
            if let Some(unknown) = self.unknown(name) {
                self.add(site, unknown_diagnostic(name, unknown));
            }
        }
        // A variable named after a block is taken to be one, even before any call uses it.
        for write in site.writes().filter(|write| matches!(write.occurrence.role, Role::Assign(_)))
        {
            let block = BLOCKS
                .parts
                .iter()
                .position(|name| *name == write.text())
                .map(|place| Block::ALL[place]);
            let fault = block
                .and_then(|block| literal::ragged_row(self.scope, write.written_value()?, block));
            fault.into_iter().for_each(|fault| self.fault(fault));
        }
        for (call, record) in calls::in_site(self.scope, site).filter(|(call, _)| is_sound(*call)) {
            self.call(call, record);
        }
    }

    fn unknown(&mut self, name: Name<'a>) -> Option<Unknown> {
        let occurrence = name.occurrence;
        if !occurrence.is_called || occurrence.is_quoted || occurrence.local.is_some() {
            return None;
        }
        let scope = self.scope;
        let mut verdict = |indexed: bool| {
            *self.verdicts.entry((name.text(), indexed)).or_insert_with(|| match name.text() {
                _ if !scope.is_free(name) => None,
                text if catalogue().is_missing_wolfram_function(text) => Some(Unknown::Lacking),
                text => catalogue().did_you_mean(text, indexed).map(Unknown::SlipFor),
            })
        };
        // The rule for what looks like an indexed name is the more lenient, so it can wait.
        let strict = verdict(false)?;
        let term = name.enclosing()?;
        let is_index = |arg: Term<'a>| {
            matches!(scope.resolve(arg).node.kind, Kind::Integer(_) | Kind::Symbol(_))
                || arg.node.args_of("Slot").is_some()
                || arg.node.args_of("Plus").is_some()
        };
        let is_mapped = term.head().is_none_or(|head| head.occurrence.span != occurrence.span);
        if is_mapped || (term.args().next().is_some() && term.args().all(is_index)) {
            verdict(true)
        } else {
            Some(strict)
        }
    }

    fn call(&mut self, call: Term<'a>, record: &Builtin) {
        let args = calls::arguments(self.scope, call);
        if !calls::may_fit(self.scope, record, &args) {
            let plural = if args.len() == 1 { "" } else { "s" };
            let message = format!(
                "{} is called with {} argument{plural}, but the call is {}",
                record.name(),
                args.len(),
                record.usage()
            );
            return self
                .add(call.site, diagnostic(call.site.range(call.node.span), "arguments", message));
        }
        if !crate::scope::is_physics(record) {
            return;
        }
        let (diagrams, may_check) = calls::diagrams(self.scope, record, &args);
        let is_lenient = may_check || CHECKERS.contains(&record.name());
        for blocks in diagrams {
            if self.diagrams.insert((blocks.map(|block| block.node as *const Node), is_lenient))
                && let Err(fault) = literal::read(self.scope, blocks)
                && !(is_lenient && fault.is_in_edges)
                && blocks.iter().all(|block| is_sound(*block))
            {
                self.fault(fault);
            }
        }
    }

    fn fault(&mut self, Fault { at, error, .. }: Fault<'a>) {
        if is_sound(at) {
            self.add(
                at.site,
                diagnostic(at.site.range(at.node.span), "diagram", error.to_string()),
            );
        }
    }
}

/// Whether its statement is free of syntax errors, so that the tree is what the user meant.
fn is_sound(term: Term) -> bool {
    let piece = term.site.piece;
    let is_clean = |statement: &Node| {
        let next = piece.errors.partition_point(|error| error.span.end < statement.span.start);
        piece.errors.get(next).is_none_or(|error| error.span.start >= statement.span.end)
    };
    piece.errors.is_empty() || piece.nodes_around(term.node.span).next().is_some_and(is_clean)
}
