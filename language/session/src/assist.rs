//! Completion and help at a cursor, which is a byte offset.

use std::ops::Range;

use kasteleyn_core::Session;
use kasteleyn_syntax::{Bracket, TokenKind, is_letter, tokenize};

use crate::packages::catalogue;

/// Texts that could stand in place of `range`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    pub range: Range<usize>,
    pub candidates: Vec<Candidate>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub text: String,
    /// One of the kinds that JupyterLab has an icon for, such as "function" or "variable".
    pub kind: &'static str,
}

fn is_name_character(character: char) -> bool {
    is_letter(character) || character.is_ascii_digit() || character == '$'
}

/// The part of a name that ends at the cursor. In `2x` the digit is a factor.
fn name_before(code: &str, cursor: usize) -> Range<usize> {
    let word = &code[code[..cursor].trim_end_matches(is_name_character).len()..cursor];
    cursor - word.trim_start_matches(|letter: char| letter.is_ascii_digit()).len()..cursor
}

/// Whether what ends at the cursor is a name, and not a word in a string or a comment.
fn is_in_code(code: &str, name: &Range<usize>) -> bool {
    let probe = format!("{} x", &code[..name.start]);
    tokenize(&probe).last().is_some_and(|token| {
        matches!(token.kind, TokenKind::Symbol(_)) && token.span.start == name.start + 1
    })
}

/// The names that begin with what was typed; failing that, those that do so in another case; and
/// failing that, those that hold it anywhere.
pub fn complete(code: &str, cursor: usize, user_symbols: &[&str]) -> Completions {
    let range = name_before(code, cursor);
    if !is_in_code(code, &range) {
        return Completions { range: cursor..cursor, candidates: Vec::new() };
    }
    let built_in = catalogue()
        .all()
        .map(|record| (record.name(), if record.is_function() { "function" } else { "constant" }));
    let mut names: Vec<_> =
        user_symbols.iter().map(|&name| (name, "variable")).chain(built_in).collect();
    names.sort_by_key(|&(name, _)| name);
    names.dedup_by_key(|&mut (name, _)| name);

    let typed = &code[range.clone()];
    let lower = typed.to_lowercase();
    let tests: [&dyn Fn(&str) -> bool; 3] = [
        &|name| name.starts_with(typed),
        &|name| name.to_lowercase().starts_with(&lower),
        &|name| lower.len() >= 3 && name.to_lowercase().contains(&lower),
    ];
    let test = tests.into_iter().find(|test| names.iter().any(|(name, _)| test(name)));
    let candidates = names.into_iter().filter(|(name, _)| test.is_some_and(|test| test(name)));
    let candidates = candidates.map(|(name, kind)| Candidate { text: name.to_owned(), kind });
    Completions { range, candidates: candidates.collect() }
}

/// Help on the name at the cursor, or else on the innermost call around it that has any.
pub fn inspect(code: &str, cursor: usize, session: &Session) -> Option<String> {
    let end = code.len() - code[cursor..].trim_start_matches(is_name_character).len();
    let mut open_calls = Vec::new();
    let mut previous = None;
    for token in tokenize(&code[..cursor]) {
        match token.kind {
            TokenKind::Open(Bracket::Square) => open_calls.push(previous.take()),
            // Just after a call's last bracket, that call is meant.
            TokenKind::Close(Bracket::Square) if token.span.end < cursor => drop(open_calls.pop()),
            TokenKind::Symbol(name) => previous = Some(name),
            _ => previous = None,
        }
    }
    let heads = open_calls.iter().rev().flatten().map(|name| name.as_str());
    [&code[name_before(code, end)]].into_iter().chain(heads).find_map(|name| session.help(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text that would be replaced and its replacements, for a cursor at `|`.
    fn completed(marked: &str) -> (String, Vec<String>) {
        let code = marked.replace('|', "");
        let found = complete(&code, marked.find('|').unwrap(), &["myGraph", "αβ"]);
        (code[found.range].to_owned(), found.candidates.into_iter().map(|one| one.text).collect())
    }

    #[test]
    fn names_are_completed() {
        for (marked, replaced, name) in [
            ("f[2myG|]", "myG", "myGraph"),
            ("\"²𝐚\"; α|", "α", "αβ"),
            ("mygr|", "mygr", "myGraph"),
            ("ndexpr|", "ndexpr", "CompoundExpression"),
            ("?CompoundE|", "CompoundE", "CompoundExpression"),
        ] {
            assert_eq!(completed(marked), (replaced.into(), vec![name.into()]), "{marked}");
        }
    }

    #[test]
    fn words_in_strings_and_comments_are_left_alone() {
        for marked in ["\"my|\"", "\"a my|", "(* my| *)", "noSuchName|"] {
            assert_eq!(completed(marked).1, [""; 0], "{marked}");
        }
    }

    #[test]
    fn help_is_on_the_name_or_the_call_at_the_cursor() {
        for (marked, name) in [
            ("Pl|us[1]", "Plus"),
            ("Plus[1, Times[x, |", "Times"),
            ("Plus[Times[2], Z[1|]]", "Plus"),
            ("Times[2]|", "Times"),
        ] {
            let help =
                inspect(&marked.replace('|', ""), marked.find('|').unwrap(), &crate::new_session());
            assert!(help.is_some_and(|help| help.starts_with(name)), "{marked}");
        }
        assert_eq!(inspect("unknown", 3, &crate::new_session()), None);
    }
}
