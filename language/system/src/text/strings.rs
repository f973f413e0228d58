//! Joining and cutting strings.

use std::ops::Range;

use super::{check_length, for_strings};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::TEXT, "StringJoin[strings...]", join)
        .attributes(Attributes::FLAT)
        .summary("Joins strings, and lists of strings; also written `a <> b`.")
        .examples(&[(r#""a" <> {"b", {"c"}}"#, r#""abc""#)]),
    Builtin::new(topic::TEXT, "StringLength[string]", |_, args| {
        Ok(args.string(0)?.chars().count().into())
    })
    .listable()
    .summary("The number of characters in a string.")
    .examples(&[(r#"StringLength["dimer"]"#, "5")]),
    Builtin::new(topic::TEXT, "Characters[string]", characters)
        .listable()
        .summary("The list of a string's characters.")
        .examples(&[(r#"Characters["ab"]"#, r#"{"a", "b"}"#)]),
    Builtin::new(topic::TEXT, "StringTake[string, stretch]", take)
        .summary(
            "The first `n` characters, the last for `-n`, or those from `m` to `n` for `{m, n}`.",
        )
        .examples(&[(r#"StringTake["dimer", {2, 3}]"#, r#""im""#)]),
    Builtin::new(topic::TEXT, "StringDrop[string, stretch]", drop)
        .summary("A string without the characters that `StringTake` would give.")
        .examples(&[(r#"StringDrop["dimer", -2]"#, r#""dim""#)]),
    Builtin::new(topic::TEXT, "StringReverse[string]", |_, args| {
        Ok(Expr::string(args.string(0)?.chars().rev().collect::<String>()))
    })
    .listable()
    .summary("A string backwards.")
    .examples(&[(r#"StringReverse["abc"]"#, r#""cba""#)]),
    Builtin::new(topic::TEXT, "StringTrim[string]", |_, args| {
        Ok(Expr::string(args.string(0)?.trim()))
    })
    .listable()
    .summary("A string without the white space at its ends.")
    .examples(&[(r#"StringLength[StringTrim[" a "]]"#, "1")]),
    Builtin::new(topic::TEXT, "ToUpperCase[string]", |_, args| {
        Ok(Expr::string(args.string(0)?.to_uppercase()))
    })
    .listable()
    .summary("A string in capital letters.")
    .examples(&[(r#"ToUpperCase["bft"]"#, r#""BFT""#)]),
    Builtin::new(topic::TEXT, "ToLowerCase[string]", |_, args| {
        Ok(Expr::string(args.string(0)?.to_lowercase()))
    })
    .listable()
    .summary("A string in small letters.")
    .examples(&[(r#"ToLowerCase["BFT"]"#, r#""bft""#)]),
    Builtin::new(topic::TEXT, "StringRepeat[string, count]", repeat)
        .summary("A string written so many times over.")
        .examples(&[(r#"StringRepeat["ab", 2]"#, r#""abab""#)]),
    Builtin::new(topic::TEXT, "StringRiffle[list, separators...]", riffle)
        .summary("Writes the items of a list with a separator between them.")
        .definition(
            "Each level of the list takes the next separator, which is a string or `{left, \
             separator, right}`. By default the last level takes a space and the others a line \
             end.",
        )
        .examples(&[(r#"StringRiffle[{1, 2, 3}, "-"]"#, r#""1-2-3""#)]),
];

fn join(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let mut text = String::new();
    let mut pending: Vec<(usize, &Expr)> = args.iter().enumerate().rev().collect();
    while let Some((place, item)) = pending.pop() {
        ev.poll()?;
        match (item.as_str(), item.as_list()) {
            (Some(string), _) => text.push_str(string),
            (_, Some(items)) => pending.extend(items.iter().rev().map(|item| (place, item))),
            _ => {
                return Err(args
                    .bad(place, format!("{} is not a string.", item.brief()))
                    .with_hint("Wrap it in ToString[...]."));
            }
        }
        check_length(ev, text.len() as f64)?;
    }
    Ok(Expr::string(text))
}

fn characters(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let text = args.string(0)?;
    ev.check_size(text.len())?;
    Ok(Expr::list(text.chars().map(Expr::string)))
}

/// The bytes of `text` that the second argument chooses.
fn stretch(args: &Args, text: &str) -> Result<Range<usize>> {
    let length = text.chars().count() as i64;
    let wanted = format!("n, -n, {{n}} or {{m, n}} within the string's {length} characters");
    args.read(1, &wanted, |spec| {
        let place = |n: &Expr| {
            if n.is(sym::All) {
                Some(length)
            } else {
                n.as_i64().map(|n| if n < 0 { length + 1 + n } else { n })
            }
        };
        let (first, last) = match (spec.as_list().or(spec.args_of(sym::Span)), spec.as_i64()) {
            (Some([only]), _) => (place(only)?, place(only)?),
            (Some([first, last]), _) => (place(first)?, place(last)?),
            (_, Some(..0)) => (place(spec)?, length),
            _ => (1, place(spec)?),
        };
        let offset = |count: i64| {
            text.char_indices().nth(count as usize).map_or(text.len(), |(offset, _)| offset)
        };
        (first >= 1 && first - 1 <= last && last <= length).then(|| offset(first - 1)..offset(last))
    })
}

fn take(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    for_strings(args, &mut |text| Ok(Expr::string(&text[stretch(args, text)?])))
}

fn drop(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    for_strings(args, &mut |text| {
        let Range { start, end } = stretch(args, text)?;
        Ok(Expr::string([&text[..start], &text[end..]].concat()))
    })
}

fn repeat(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (text, count) = (args.string(0)?, args.count(1)?);
    check_length(ev, text.len() as f64 * count as f64)?;
    Ok(Expr::string(text.repeat(count)))
}

fn riffle(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    args.list(0)?;
    let separator = |place| {
        args.read(place, "a string or a list of three strings", |given| match given.as_list() {
            Some([left, between, right]) => {
                Some([left.as_str()?, between.as_str()?, right.as_str()?])
            }
            _ => Some(["", given.as_str()?, ""]),
        })
    };
    let separators = (1..args.len()).map(separator).collect::<Result<Vec<_>>>()?;
    let mut text = String::new();
    write_riffled(ev, &args[0], &separators, &mut text)?;
    Ok(Expr::string(text))
}

fn write_riffled(
    ev: &mut Evaluator,
    item: &Expr,
    separators: &[[&str; 3]],
    text: &mut String,
) -> Result<()> {
    ev.poll()?;
    let Some(items) = item.as_list() else {
        text.push_str(&ev.printed(item));
        return check_length(ev, text.len() as f64);
    };
    let default = if items.iter().any(|item| item.has_head(sym::List)) { "\n" } else { " " };
    let [left, between, right] = separators.first().copied().unwrap_or(["", default, ""]);
    text.push_str(left);
    for (index, item) in items.iter().enumerate() {
        text.push_str(if index > 0 { between } else { "" });
        deep(|| write_riffled(ev, item, separators.get(1..).unwrap_or_default(), text))?;
    }
    text.push_str(right);
    check_length(ev, text.len() as f64)
}
