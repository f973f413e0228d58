//! Strings, and the way between strings and other values. Positions count characters.

pub(crate) mod convert;
pub(crate) mod forms;
pub(crate) mod search;
pub(crate) mod strings;

use crate::prelude::*;

/// Refuses a string of this many bytes if it would pass the size limit.
fn check_length(ev: &Evaluator, bytes: f64) -> Result<()> {
    ev.check_size(bytes / 16.0)
}

/// Applies `each` to the first argument, a string, or to every string in it if it is a list.
fn for_strings(args: &Args, each: &mut dyn FnMut(&str) -> Result<Expr>) -> Result<Expr> {
    let mut one = |item: &Expr| {
        each(item.as_str().ok_or_else(|| args.expected(0, "a string or a list of strings"))?)
    };
    match args[0].as_list() {
        Some(items) => Ok(items.iter().map(one).collect::<Result<Vec<_>>>()?.into()),
        None => one(&args[0]),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_warned, error, outcome};

    #[test]
    fn edge_cases_follow_mathematica() {
        check(&[
            (r#"StringJoin[]"#, r#""""#),
            (r#"StringLength["α𝐚"]"#, "2"),
            (r#"StringTake["αβγ", {-2, -1}]"#, r#""βγ""#),
            (r#"StringTake["abc", 0]"#, r#""""#),
            (r#"StringDrop["abc", {2}]"#, r#""ac""#),
            (r#"StringSplit[",a,,b,", ","]"#, r#"{"a", "", "b"}"#),
            (r#"StringSplit["ab", ""]"#, r#"{"a", "b"}"#),
            (r#"StringReplace["aab", {"a" -> "b", "b" -> "a"}]"#, r#""bba""#),
            (r#"StringRiffle[{{1, 2}, {3}}]"#, r#""1 2\n3""#),
            (r#"ToExpression[""]"#, "Null"),
            (r#"ToExpression["1 + 1", InputForm, Hold]"#, "Hold[1 + 1]"),
            (r#"IntegerString[1234, 10, 2]"#, r#""34""#),
        ]);
        check_warned(&[(r#"StringTake["abc", 4]"#, r#"StringTake["abc", 4]"#)]);
    }

    #[test]
    fn text_that_does_not_parse_gives_failed_and_a_warning() {
        let (value, warnings) = outcome(r#"ToExpression["1 +"]"#);
        assert_eq!(value.unwrap().to_string(), "$Failed");
        assert!(warnings[0].message.contains("`+`"));
    }

    #[test]
    fn huge_and_deep_strings_are_refused() {
        assert!(error(r#"StringRepeat["ab", 10^15]"#).contains("limit"));
        assert!(error(r#"IntegerString[1, 10, 10^15]"#).contains("limit"));
        let deep = r#"ToExpression[StringRepeat["{", 10^5] <> StringRepeat["}", 10^5]]"#;
        assert!(error(deep).contains("limit"));
    }
}
