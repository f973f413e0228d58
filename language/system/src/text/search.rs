//! Searching in strings. What is sought is a string or several; string patterns are not supported.

use super::{check_length, for_strings};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::TEXT, "StringContainsQ[string, sought]", |_, args| {
        test(args, |text, sought| text.contains(sought))
    })
    .operator(0)
    .summary("Whether a string contains another, or one of several.")
    .examples(&[(r#"StringContainsQ["dimer", "me"]"#, "True")]),
    Builtin::new(topic::TEXT, "StringStartsQ[string, sought]", |_, args| {
        test(args, |text, sought| text.starts_with(sought))
    })
    .operator(0)
    .summary("Whether a string begins with another, or with one of several.")
    .examples(&[(r#"StringStartsQ["dimer", {"x", "di"}]"#, "True")]),
    Builtin::new(topic::TEXT, "StringEndsQ[string, sought]", |_, args| {
        test(args, |text, sought| text.ends_with(sought))
    })
    .operator(0)
    .summary("Whether a string ends with another, or with one of several.")
    .examples(&[(r#"StringEndsQ["data.m", ".csv"]"#, "False")]),
    Builtin::new(topic::TEXT, "StringCount[string, sought]", count)
        .summary("How often a string occurs in another, without overlaps.")
        .examples(&[(r#"StringCount["aaaa", "aa"]"#, "2")]),
    Builtin::new(topic::TEXT, "StringSplit[string, separators?]", split)
        .summary(
            "Cuts a string at white space or at the separators, dropping empty pieces at its ends.",
        )
        .examples(&[(r#"StringSplit["1,2", ","]"#, r#"{"1", "2"}"#)]),
    Builtin::new(topic::TEXT, "StringReplace[string, rules]", replace)
        .operator(0)
        .summary("Replaces strings by strings, in one pass from the left.")
        .examples(&[(r#"StringReplace["X[1]", {"[" -> "_", "]" -> ""}]"#, r#""X_1""#)]),
];

const SOUGHT: &str = "a string or a list of strings (string patterns are not supported)";

fn alternatives(sought: &Expr) -> Option<Vec<&str>> {
    let items = sought.as_list().or(sought.args_of(sym::Alternatives));
    items.unwrap_or(std::slice::from_ref(sought)).iter().map(Expr::as_str).collect()
}

/// Calls `found` with the text before each match and the index of what matched, and gives the rest.
/// An empty string matches before each character and at the end.
fn scan<'t>(
    ev: &mut Evaluator,
    text: &'t str,
    sought: &[&str],
    found: &mut dyn FnMut(&mut Evaluator, &'t str, usize) -> Result<()>,
) -> Result<&'t str> {
    let mut done = 0;
    for at in text.char_indices().map(|(at, _)| at).chain([text.len()]) {
        ev.poll()?;
        if at >= done
            && let Some(which) = sought.iter().position(|sought| text[at..].starts_with(sought))
        {
            found(ev, &text[done..at], which)?;
            done = at + sought[which].len();
        }
    }
    Ok(&text[done..])
}

fn test(args: &Args, holds: fn(&str, &str) -> bool) -> Result<Expr> {
    let sought = args.read(1, SOUGHT, alternatives)?;
    for_strings(args, &mut |text| Ok(sought.iter().any(|sought| holds(text, sought)).into()))
}

fn count(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let sought = args.read(1, SOUGHT, alternatives)?;
    for_strings(args, &mut |text| {
        let mut count = 0_usize;
        scan(ev, text, &sought, &mut |_, _, _| {
            count += 1;
            Ok(())
        })?;
        Ok(count.into())
    })
}

fn split(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let separators = args.get(1).map(|_| args.read(1, SOUGHT, alternatives)).transpose()?;
    for_strings(args, &mut |text| {
        let Some(separators) = &separators else {
            ev.check_size(text.split_whitespace().count())?;
            return Ok(Expr::list(text.split_whitespace().map(Expr::string)));
        };
        let mut pieces = Vec::new();
        let last = scan(ev, text, separators, &mut |ev, piece, _| {
            pieces.push(piece);
            ev.check_size(pieces.len())
        })?;
        pieces.push(last);
        let end = pieces.iter().rposition(|piece| !piece.is_empty()).map_or(0, |last| last + 1);
        Ok(Expr::list(
            pieces[..end].iter().copied().skip_while(|piece| piece.is_empty()).map(Expr::string),
        ))
    })
}

fn replace(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let wanted = "rules from strings to strings (string patterns are not supported)";
    let (sought, replacements): (Vec<&str>, Vec<&str>) = args.read(1, wanted, |rules| {
        let mut pairs = Vec::new();
        for rule in rules.one_or_many() {
            let (from, to) = rule.as_rule()?;
            let to = to.as_str()?;
            pairs.extend(alternatives(from)?.into_iter().map(|from| (from, to)));
        }
        Some(pairs.into_iter().unzip())
    })?;
    for_strings(args, &mut |text| {
        let mut replaced = String::new();
        let rest = scan(ev, text, &sought, &mut |ev, before, which| {
            replaced.extend([before, replacements[which]]);
            check_length(ev, replaced.len() as f64)
        })?;
        Ok(Expr::string(replaced + rest))
    })
}
