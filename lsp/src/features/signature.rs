//! Signature help. It reads tokens, since the call is usually unfinished.

use kasteleyn_core::Builtin;
use kasteleyn_physics::convert::BLOCKS;
use kasteleyn_syntax::{Bracket, Span, TokenKind};
use tower_lsp::lsp_types::*;

use super::{Abilities, excerpt};
use crate::lines::utf16_length;
use crate::literal::{self, Form};
use crate::names::Role;
use crate::scope::{Name, Scope, Site, Term};

/// A call whose brackets are around the cursor.
pub(super) struct OpenCall<'a> {
    pub head: Name<'a>,
    /// The place of the argument that the cursor is in.
    argument: usize,
}

/// The calls around the cursor, the innermost last.
pub(super) fn open_calls(site: Site<'_>, cursor: usize) -> Vec<OpenCall<'_>> {
    let statements = &site.piece.statements;
    let statement =
        statements[..statements.partition_point(|node| node.span.start < cursor)].last();
    let start = statement.map_or(cursor, |node| node.span.start);
    let tokens = site.piece.tokens();
    let tokens = &tokens[tokens.partition_point(|token| token.span.start < start)..];
    let mut open: Vec<Option<OpenCall>> = Vec::new();
    for (index, token) in
        tokens.iter().enumerate().take_while(|(_, token)| token.span.end <= cursor)
    {
        match token.kind {
            TokenKind::Open(bracket) => {
                let is_part = tokens
                    .get(index + 1)
                    .is_some_and(|next| next.kind == TokenKind::Open(Bracket::Square));
                let before =
                    tokens[..index].last().filter(|_| bracket == Bracket::Square && !is_part);
                let head = before.and_then(|before| {
                    site.name_at(before.span.start)
                        .filter(|name| name.occurrence.span == before.span)
                });
                open.push(head.map(|head| OpenCall { head, argument: 0 }));
            }
            TokenKind::Close(_) => open.truncate(open.len().saturating_sub(1)),
            TokenKind::Comma => {
                if let Some(Some(call)) = open.last_mut() {
                    call.argument += 1;
                }
            }
            _ => {}
        }
    }
    open.into_iter().flatten().collect()
}

/// One way to call a function.
struct Signature {
    parameters: Vec<String>,
    /// The parameter that takes all further arguments.
    repeated: Option<usize>,
}

pub(crate) fn help<'a>(
    scope: &Scope<'a>,
    site: Site<'a>,
    cursor: usize,
    abilities: Abilities,
) -> Option<SignatureHelp> {
    open_calls(site, cursor).into_iter().rev().find_map(|call| {
        let args: Vec<_> = call.head.enclosing().into_iter().flat_map(Term::args).collect();
        let record = scope.builtin(call.head);
        let (signatures, active) = match record {
            Some(record) => builtin_signatures(scope, record, &args),
            None => user_signatures(scope, &call),
        };
        let option = record.zip(args.get(call.argument)).and_then(|(record, arg)| {
            let name = arg.node.args_of("Rule")?.first()?.as_symbol()?;
            record.option_defaults().iter().rev().position(|(option, _)| *option == name)
        });
        let signatures: Vec<_> = (signatures.iter())
            .map(|signature| {
                let parameter = match option {
                    Some(from_end) => signature.parameters.len() - 1 - from_end,
                    None => call.argument.min(signature.repeated.unwrap_or(usize::MAX)),
                };
                SignatureInformation {
                    documentation: record
                        .map(|record| Documentation::String(record.summary.to_owned())),
                    active_parameter: Some(parameter as u32),
                    ..information(call.head.text(), signature, abilities)
                }
            })
            .collect();
        let active_parameter = signatures.get(active)?.active_parameter;
        Some(SignatureHelp { signatures, active_signature: Some(active as u32), active_parameter })
    })
}

fn information(name: &str, signature: &Signature, abilities: Abilities) -> SignatureInformation {
    let mut start = utf16_length(name) + 1;
    let parameters = signature.parameters.iter().map(|text| {
        let offsets = [start, start + utf16_length(text)];
        start = offsets[1] + 2;
        let label = if abilities.label_offsets {
            ParameterLabel::LabelOffsets(offsets)
        } else {
            ParameterLabel::Simple(text.clone())
        };
        ParameterInformation { label, documentation: None }
    });
    SignatureInformation {
        label: format!("{name}[{}]", signature.parameters.join(", ")),
        parameters: Some(parameters.collect()),
        documentation: None,
        active_parameter: None,
    }
}

/// The signature with four blocks and the one with a list of them, and which is being typed.
fn builtin_signatures<'a>(
    scope: &Scope<'a>,
    record: &Builtin,
    args: &[Term<'a>],
) -> (Vec<Signature>, usize) {
    let parameters = record.parameters();
    let spell = |form: Form| {
        let mut signature = Signature { parameters: Vec::new(), repeated: None };
        for parameter in &parameters {
            let labels = &mut signature.parameters;
            signature.repeated = signature.repeated.or(parameter.repeated.then_some(labels.len()));
            match (
                parameter
                    .name
                    .strip_prefix("diagram")
                    .filter(|_| parameter.kind.spread().is_some()),
                form,
            ) {
                (Some(suffix), Form::FourBlocks) => {
                    labels.extend(BLOCKS.parts.iter().map(|block| format!("{block}{suffix}")))
                }
                (Some(_), Form::OneList) => labels.push(parameter.name.to_owned()),
                (None, _) => labels.push(parameter.label()),
            }
        }
        signature.parameters.extend(
            record.option_defaults().iter().map(|(name, default)| format!("{name} -> {default}")),
        );
        signature
    };
    match parameters.iter().position(|parameter| parameter.kind.spread().is_some()) {
        _ if !record.is_function() => (Vec::new(), 0),
        None => (vec![spell(Form::OneList)], 0),
        Some(place) => {
            let is_one_list = looks_like_one_list(scope, args.get(place..).unwrap_or_default());
            (vec![spell(Form::FourBlocks), spell(Form::OneList)], usize::from(is_one_list))
        }
    }
}

/// A guess, where the first argument is unfinished or its value is not written out.
fn looks_like_one_list<'a>(scope: &Scope<'a>, args: &[Term<'a>]) -> bool {
    let Some(first) = args.first().map(|first| scope.resolve(*first)) else { return false };
    let parts: Vec<_> = first.args().map(|part| scope.resolve(part)).collect();
    if first.is_list() && parts.iter().any(|part| !part.is_list() || part.args().any(Term::is_list))
    {
        return true;
    }
    if let Some(form) = literal::form(scope, args) {
        return form == Form::OneList;
    }
    let is_made_by_us =
        first.head().and_then(|head| scope.builtin(head)).is_some_and(crate::scope::is_physics);
    let is_flag = |arg: &Term| {
        matches!(arg.node.as_symbol(), Some("True" | "False"))
            || matches!(arg.node.kind, kasteleyn_syntax::Kind::Integer(_))
    };
    is_made_by_us || first.node.args_of("Apply").is_some() || args.iter().take(4).any(is_flag)
}

fn user_signatures<'a>(scope: &Scope<'a>, call: &OpenCall<'a>) -> (Vec<Signature>, usize) {
    const MOST: usize = 10;
    let signature = |write: Name| {
        let Role::Define { call, .. } = write.occurrence.role else { return None };
        let left = write.site.piece.node_at(call)?;
        let has_pattern = left.descendants().any(|node| node.args_of("Pattern").is_some());
        let spans = left.as_call().filter(|_| has_pattern)?.1.iter().map(|arg| arg.span);
        let parameters: Vec<_> = spans.map(|span: Span| excerpt(write.site.text(span))).collect();
        Some(Signature {
            repeated: parameters.iter().position(|text| text.contains("__")),
            parameters,
        })
    };
    let signatures: Vec<_> =
        scope.writes_to(call.head).into_iter().filter_map(signature).take(MOST).collect();
    let active = signatures.iter().position(|signature| {
        signature.repeated.is_some() || call.argument < signature.parameters.len()
    });
    (signatures, active.unwrap_or(0))
}
