//! Completion and help at a cursor, which is a byte offset.

use std::ops::Range;

use kasteleyn_core::{Closeness, Session};
use kasteleyn_syntax::{Bracket, TokenKind, character_names, is_letter, named_character, tokenize};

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

/// After `\[`: the start of the name that is being typed, and the named characters that fit it, the
/// best first.
pub fn named_characters(code: &str, cursor: usize) -> Option<(usize, Vec<(String, char)>)> {
    let before = code[..cursor].trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let backslashes = before.strip_suffix('[')?.chars().rev().take_while(|&sign| sign == '\\');
    if backslashes.count() % 2 == 0 {
        return None;
    }
    let typed = &code[before.len()..cursor];
    let ranked = |name: String| Some((Closeness::of(typed, &name)?, named_character(&name)?, name));
    let mut found: Vec<_> = character_names().filter_map(ranked).collect();
    found.sort_unstable_by(|a, b| (a.0, &a.2).cmp(&(b.0, &b.2)));
    found.dedup();
    Some((before.len(), found.into_iter().map(|(_, character, name)| (name, character)).collect()))
}

/// The names that fit what was typed, the best first.
pub fn complete(code: &str, cursor: usize, user_symbols: &[&str]) -> Completions {
    if let Some((start, found)) = named_characters(code, cursor) {
        // An editor may have closed the bracket already.
        let range = start - 2..cursor + usize::from(code[cursor..].starts_with(']'));
        let candidate = |(name, _)| Candidate { text: format!("\\[{name}]"), kind: "constant" };
        return Completions { range, candidates: found.into_iter().map(candidate).collect() };
    }
    let range = name_before(code, cursor);
    if !is_in_code(code, &range) {
        return Completions { range: cursor..cursor, candidates: Vec::new() };
    }
    let built_in = catalogue()
        .all()
        .map(|record| (record.name(), if record.is_function() { "function" } else { "constant" }));
    let names = user_symbols.iter().map(|&name| (name, "variable")).chain(built_in);
    let ranked = |(name, kind)| Some((Closeness::of(&code[range.clone()], name)?, name, kind));
    let mut found: Vec<(_, &str, _)> = names.filter_map(ranked).collect();
    found.sort_by_key(|&(closeness, name, _)| (closeness, name));
    found.dedup_by_key(|&mut (_, name, _)| name);
    let candidates = found.into_iter().map(|(_, name, kind)| Candidate { text: name.into(), kind });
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
    fn the_best_fit_comes_first_and_the_others_follow() {
        assert_eq!(completed("sEN|").1[0], "stratificationEulerNumber");
        assert_eq!(completed("Euler|").1, ["stratificationEulerNumber"]);
        let names = completed("matching|").1;
        assert!(names[0].starts_with("matching") && names.contains(&"perfectMatchings".into()));
    }

    #[test]
    fn named_characters_are_completed() {
        for (marked, replaced) in [(r"2 \[Alp|", r"\[Alp"), (r#""\[alp|]""#, r"\[alp]")] {
            let (old, names) = completed(marked);
            assert_eq!((old.as_str(), names[0].as_str()), (replaced, r"\[Alpha]"));
        }
        assert!(completed(r"\[|").1.len() > 100 && completed(r#""\\[Alp|""#).1.is_empty());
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
