//! Matches the arguments written in a call with a built-in's parameters.

use kasteleyn_core::Builtin;
use kasteleyn_core::record::Parameter;

use crate::literal::{self, Form};
use crate::scope::{Scope, Site, Term};

/// Whether the arguments could fit the signature, whatever their variables turn out to hold.
pub(crate) fn may_fit<'a>(scope: &Scope<'a>, record: &Builtin, args: &[Term<'a>]) -> bool {
    let parameters = record.parameters();
    let is_literal = |arg: &Term<'a>| {
        let arg = scope.resolve(*arg);
        arg.is_list() || (arg.node.as_symbol().is_none() && arg.node.children().next().is_none())
    };
    let options = match record.options {
        "" => 0,
        _ => args.iter().rev().take_while(|arg| !is_literal(arg)).count(),
    };
    let required = parameters.iter().filter(|parameter| parameter.required).count();
    (0..=options).any(|count| fits(scope, &parameters, &args[..args.len() - count]))
        || (record.has_operator_form() && args.len() + 1 == required)
        || args.iter().any(|arg| scope.may_splice(*arg))
}

fn fits<'a>(scope: &Scope<'a>, parameters: &[Parameter], args: &[Term<'a>]) -> bool {
    let Some((parameter, rest)) = parameters.split_first() else { return args.is_empty() };
    if args.is_empty() {
        return parameters.iter().all(|parameter| !parameter.required);
    }
    if parameter.repeated {
        return args.len() >= parameters.iter().filter(|parameter| parameter.required).count();
    }
    let form = if parameter.kind.spread().is_some() {
        literal::form(scope, args)
    } else {
        Some(Form::OneList)
    };
    let takes = |count: usize| args.get(count..).is_some_and(|after| fits(scope, rest, after));
    (form != Some(Form::FourBlocks) && takes(1)) || (form != Some(Form::OneList) && takes(4))
}

/// The arguments of a call, with a written-out list spliced in for `f @@ list` and `Sequence @@ list`.
pub(crate) fn arguments<'a>(scope: &Scope<'a>, call: Term<'a>) -> Vec<Term<'a>> {
    let spliced = |arg: Term<'a>| match applied(arg) {
        Some((function, list))
            if function.node.as_symbol() == Some("Sequence") && scope.resolve(list).is_list() =>
        {
            scope.resolve(list).args().collect()
        }
        _ => vec![arg],
    };
    match applied(call) {
        Some((_, list)) => scope.resolve(list).args().flat_map(spliced).collect(),
        None => call.args().flat_map(spliced).collect(),
    }
}

/// The two sides of `function @@ list`, written with the operator.
fn applied(term: Term<'_>) -> Option<(Term<'_>, Term<'_>)> {
    match term.node.args_of("Apply")? {
        [function, list] if term.head().is_none() => {
            Some((term.site.term(function), term.site.term(list)))
        }
        _ => None,
    }
}

/// The literal diagrams among the arguments of a call, and whether the call asks to check them.
pub(crate) fn diagrams<'a>(
    scope: &Scope<'a>,
    record: &Builtin,
    mut args: &[Term<'a>],
) -> (Vec<[Term<'a>; 4]>, bool) {
    let mut found = Vec::new();
    let mut may_check = false;
    for parameter in record.parameters() {
        let mut count = 1;
        if parameter.kind.spread().is_some() {
            let Some(blocks) = literal::blocks(scope, args) else { break };
            found.push(blocks);
            count = if literal::form(scope, args) == Some(Form::FourBlocks) { 4 } else { 1 };
        } else if parameter.name == "check" {
            may_check = args.first().is_some_and(|flag| flag.node.as_symbol() != Some("False"));
        }
        args = args.get(count..).unwrap_or_default();
    }
    (found, may_check)
}

/// The calls of built-ins in a piece, with their records.
pub(crate) fn in_site<'a, 's>(
    scope: &'s Scope<'a>,
    site: Site<'a>,
) -> impl Iterator<Item = (Term<'a>, &'static Builtin)> + 's {
    // The list of names is far quicker to go through than the tree.
    let heads = site.names().filter(|name| name.occurrence.is_called && !name.occurrence.is_quoted);
    heads.filter_map(move |name| {
        let record = scope.builtin(name).filter(|record| record.checks_arguments())?;
        let call = name.enclosing()?;
        let function = match applied(call) {
            Some((function, list)) => scope.resolve(list).is_list().then_some(function.node)?,
            None => call.node.children().next()?,
        };
        (function.span == name.occurrence.span).then_some((call, record))
    })
}
