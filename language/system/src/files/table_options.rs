//! The options of `Import` and `Export` for tables.

use super::tables::Separator;
use crate::prelude::*;

pub(super) const READING: [&str; 3] = ["FieldSeparators", "HeaderLines", "IgnoreEmptyLines"];
pub(super) const WRITING: [&str; 2] = ["FieldSeparators", "TableHeadings"];

pub(super) struct Reading {
    pub format: Separator,
    pub separators: Option<Vec<String>>,
    pub header_lines: usize,
    /// `None` leaves it to the shape of the table.
    pub ignores_empty_lines: Option<bool>,
}

fn wrong(name: &str, wanted: &str, value: &Expr) -> Error {
    Error::new(format!("\"{name}\" must be {wanted}, not {}.", value.brief()))
}

/// An option's value as `read` takes it, or `None` if it is left at Automatic.
fn given<'a, T>(
    args: &'a Args,
    name: &str,
    wanted: &str,
    read: impl FnOnce(&'a Expr) -> Option<T>,
) -> Result<Option<T>> {
    let value = Some(args.option(name)).filter(|value| !value.is(sym::Automatic));
    value.map(|value| read(value).ok_or_else(|| wrong(name, wanted, value))).transpose()
}

fn separator_in(value: &Expr) -> Option<&str> {
    value.as_str().filter(|text| !text.is_empty() && !text.contains(['"', '\n', '\r']))
}

impl Reading {
    pub fn of(args: &Args, format: Separator) -> Result<Self> {
        // Spaces around a field are padding, so they are no part of a longer separator.
        let bare = |text: &str| match text.trim() {
            "" => text.chars().map(String::from).collect(),
            core => vec![core.to_owned()],
        };
        let wanted = "a string or a list of strings, without quotes or line ends";
        let separators = given(args, "FieldSeparators", wanted, |value| {
            let all = value.one_or_many().iter().map(|one| separator_in(one).map(bare));
            Some(all.collect::<Option<Vec<_>>>()?.concat())
        })?;
        let header_lines = given(args, "HeaderLines", "a number of lines", Expr::as_usize)?;
        let ignores_empty_lines = given(args, "IgnoreEmptyLines", "True or False", Expr::as_bool)?;
        Ok(Self {
            format,
            separators,
            header_lines: header_lines.unwrap_or(0),
            ignores_empty_lines,
        })
    }
}

pub(super) fn written_separator<'a>(args: &'a Args, format: Separator) -> Result<&'a str> {
    let wanted = "one string that cannot be part of a number, without quotes or line ends";
    let in_number = |letter: char| letter.is_ascii_digit() || "+-.e".contains(letter);
    let chosen = given(args, "FieldSeparators", wanted, |value| match value.one_or_many() {
        [one] => separator_in(one).filter(|text| !text.contains(in_number)),
        _ => None,
    })?;
    Ok(chosen.unwrap_or(if format == Separator::Comma { "," } else { "\t" }))
}

/// Adds what `TableHeadings` asks for: the columns' headings, or `{rows, columns}`, where a side
/// may be None, or Automatic for numbers.
pub(super) fn add_headings(rows: &mut Vec<Vec<Expr>>, headings: &Expr) -> Result<()> {
    let none = Expr::symbol("None");
    let is_side =
        |side: &Expr| *side == none || side.is(sym::Automatic) || side.has_head(sym::List);
    let (left, top) = match headings.as_list() {
        Some([left, top]) if is_side(left) && is_side(top) => (left, top),
        Some([left]) if is_side(left) => (left, &none),
        Some(_) => (&none, headings),
        None if is_side(headings) => (headings, headings),
        None => return Err(wrong("TableHeadings", "a list, None or Automatic", headings)),
    };
    let labels = |side: &Expr, count: usize, noun: &str| match side.as_list() {
        Some(given) if given.len() > count && count > 0 => Err(Error::new(format!(
            "TableHeadings has {} headings for {count} {noun}.",
            given.len()
        ))),
        Some(given) => {
            let mut labels = given.to_vec();
            labels.resize(count.max(given.len()), Expr::string(""));
            Ok(Some(labels))
        }
        None => Ok((*side != none).then(|| (1..=count).map(Expr::from).collect())),
    };
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let (left, top) = (labels(left, rows.len(), "rows")?, labels(top, width, "columns")?);
    let corner = left.is_some().then(|| Expr::string(""));
    rows.iter_mut().zip(left.unwrap_or_default()).for_each(|(row, label)| row.insert(0, label));
    rows.splice(..0, top.map(|top| corner.into_iter().chain(top).collect()));
    Ok(())
}
