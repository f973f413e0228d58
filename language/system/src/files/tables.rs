//! Tables of numbers and strings: CSV as RFC 4180 and spreadsheets write it, TSV, and columns
//! set apart by spaces. It is read here since a number in quotes must be told from one without.

use std::borrow::Cow;
use std::ops::Range;

use itertools::Itertools;
use kasteleyn_core::value::Association;
use num_bigint::BigInt;

use super::table_options::{self, Reading};
use crate::prelude::*;

/// Alone on its line, an empty row where a blank line would be taken for spacing.
const EMPTY_ROW: &str = "{}";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Comma,
    Tab,
    Space,
}

struct Field<'a> {
    text: Cow<'a, str>,
    is_quoted: bool,
}

/// An integer of any size, or a decimal in the notation of C, Fortran or Wolfram.
pub(super) fn number(text: &str) -> Option<Expr> {
    let text = text.trim().replace('−', "-");
    let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
    if !digits.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        None
    } else if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        text.parse::<BigInt>().ok().map(Expr::from)
    } else {
        text.replace("*^", "e").parse().ok().filter(|real: &f64| real.is_finite()).map(Expr::Real)
    }
}

pub(super) fn number_or_string(text: &str) -> Expr {
    number(text).unwrap_or_else(|| Expr::string(text))
}

/// Whether a spreadsheet would run this text as a formula, with or without the apostrophes that
/// keep it from doing so.
fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// The rows. A blank line has no fields, and a line of separators alone is left out.
fn split<'a>(
    ev: &mut Evaluator,
    text: &'a str,
    separators: &[&str],
) -> Result<Vec<Vec<Field<'a>>>> {
    let runs_are_one = separators.contains(&" ");
    let starts_separator = |c: char| separators.iter().any(|mark| mark.starts_with(c));
    let is_padding =
        |c: char| c.is_whitespace() && c != '\n' && (runs_are_one || !starts_separator(c));
    let end_of_field = |text: &str| {
        let mut places = text.match_indices(|c| c == '\n' || starts_separator(c));
        places.find_map(|(at, _)| {
            let marks =
                separators.iter().chain(&["\n"]).filter(|mark| text[at..].starts_with(**mark));
            Some(at..at + marks.map(|mark| mark.len()).max()?)
        })
    };
    let (mut rows, mut row, mut count) = (Vec::new(), Vec::new(), 0_usize);
    let mut rest = text;
    loop {
        count += 1;
        ev.poll()?;
        ev.check_size(count)?;
        rest = rest.trim_start_matches(is_padding);
        let mut field = Field { text: Cow::Borrowed(""), is_quoted: rest.starts_with('"') };
        // Inside quotes, two quotes stand for one.
        let mut pieces = Vec::new();
        while let Some(opened) = rest.strip_prefix('"') {
            let Some((piece, after)) = opened.split_once('"') else {
                let line = 1 + text[..text.len() - rest.len()].matches('\n').count();
                return Err(Error::new(format!("the quote on line {line} is never closed.")));
            };
            pieces.push(piece);
            rest = after;
        }
        let end = end_of_field(rest).unwrap_or(rest.len()..rest.len());
        let (plain, mark, after) = (&rest[..end.start], &rest[end.clone()], &rest[end.end..]);
        field.text = if field.is_quoted {
            (pieces.join("\"") + plain.trim_end()).into()
        } else {
            plain.trim_end().into()
        };
        let is_filled = |field: &Field| field.is_quoted || !field.text.is_empty();
        let ends_row = matches!(mark, "" | "\n");
        if is_filled(&field) || !(runs_are_one || ends_row && row.is_empty()) {
            row.push(field);
        }
        if ends_row {
            let row = std::mem::take(&mut row);
            let is_blank_line = row.is_empty() && !mark.is_empty();
            rows.extend((is_blank_line || row.iter().any(is_filled)).then_some(row));
        }
        if mark.is_empty() {
            return Ok(rows);
        }
        rest = after;
    }
}

/// The places at which a blank line is an empty row, given each row's number of fields. At the ends
/// of a file, and in a rectangle of several columns, it is spacing.
fn empty_rows_within(widths: &[usize]) -> Range<usize> {
    let first = widths.iter().position(|&width| width > 0);
    let last = widths.iter().rposition(|&width| width > 0);
    let Some((first, last)) = first.zip(last) else { return 0..0 };
    let is_rectangle = widths.iter().all(|&width| width == 0 || width == widths[first]);
    if is_rectangle && widths[first] > 1 { 0..0 } else { first..last }
}

fn is_marked(row: &[Field]) -> bool {
    matches!(row, [one] if !one.is_quoted && one.text == EMPTY_ROW)
}

fn settle_empty_rows(rows: Vec<Vec<Field>>, ignores_empty_lines: Option<bool>) -> Vec<Vec<Field>> {
    let widths: Vec<_> =
        rows.iter().map(|row| if is_marked(row) { 0 } else { row.len() }).collect();
    let kept = match ignores_empty_lines {
        None => empty_rows_within(&widths),
        Some(true) => 0..0,
        Some(false) => 0..rows.len(),
    };
    let rows =
        rows.into_iter().enumerate().filter(|(at, row)| !row.is_empty() || kept.contains(at));
    rows.map(|(_, row)| if is_marked(&row) { Vec::new() } else { row }).collect()
}

pub(super) fn read(ev: &mut Evaluator, text: &str, options: &Reading) -> Result<Expr> {
    let declared = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.split_once('\n'))
        .filter(|(mark, _)| mark.len() == 1);
    let text = declared.map_or(text, |(_, rest)| rest);
    let header = text.split_inclusive('\n').take(options.header_lines);
    let text = &text[header.map(str::len).sum()..];
    let mut divides_evenly = |mark: &str| {
        let rows = text.contains(mark).then(|| split(ev, text, &[mark]).ok()).flatten();
        let filled = rows.iter().flatten().filter(|row| !row.is_empty() && !is_marked(row));
        filled.map(Vec::len).all_equal_value().is_ok_and(|width| width > 1)
    };
    let separators = match (&options.separators, declared, options.format) {
        (Some(given), ..) => given.iter().map(String::as_str).collect(),
        (_, Some((mark, _)), _) => vec![mark],
        // Where the decimal mark is a comma, spreadsheets save "CSV" with semicolons.
        (.., Separator::Comma) => {
            vec![[";", "\t"].into_iter().find(|mark| divides_evenly(mark)).unwrap_or(",")]
        }
        (.., Separator::Tab) => vec!["\t"],
        (.., Separator::Space) => vec![" ", "\t"],
    };
    let rows = settle_empty_rows(split(ev, text, &separators)?, options.ignores_empty_lines);
    // Quotes mark a string, unless the writer put them around everything.
    let all_quoted = rows.iter().flatten().all(|field| field.is_quoted);
    let value = |field: &Field| {
        let text = &*field.text;
        let decimal_comma = || number(&text.replace(',', ".")).filter(|_| separators == [";"]);
        let read = number(text).or_else(decimal_comma).filter(|_| all_quoted || !field.is_quoted);
        read.unwrap_or_else(|| {
            Expr::string(
                text.strip_prefix('\'').filter(|_| looks_like_formula(text)).unwrap_or(text),
            )
        })
    };
    Ok(Expr::list(rows.iter().map(|row| Expr::list(row.iter().map(value)))))
}

pub(super) fn write(table: &Expr, args: &Args, format: Separator) -> Result<String> {
    let separator = table_options::written_separator(args, format)?;
    let field = |value: &Expr| {
        let text = match value {
            Expr::Int(_) | Expr::BigInt(_) => return value.input_form(),
            Expr::Real(real) => return format!("{real:?}"),
            Expr::Str(text) if looks_like_formula(text) => format!("'{text}"),
            Expr::Str(text) => text.to_string(),
            _ => value.input_form(),
        };
        let is_plain =
            |c: char| !c.is_whitespace() && !matches!(c, '"' | ',' | ';') && !separator.contains(c);
        let is_bare = !text.is_empty() && text.chars().all(is_plain) && number(&text).is_none();
        if is_bare && text != EMPTY_ROW {
            text
        } else {
            format!("\"{}\"", text.replace('"', "\"\""))
        }
    };
    let (table, own_options) = match table.as_call() {
        Some((sym::MatrixForm | sym::TableForm | sym::Grid, [inner, options @ ..])) => {
            (inner, options)
        }
        _ => (table, &[][..]),
    };
    let mut rules = args.options().iter().chain(own_options).filter_map(Expr::as_rule);
    let headings = rules.find(|rule| rule.0.as_name() == Some("TableHeadings")).map(|rule| rule.1);
    let rows = cells(table, headings)?;
    let blanks = empty_rows_within(&rows.iter().map(Vec::len).collect_vec());
    let line = |(at, row): (usize, &Vec<Expr>)| match &row[..] {
        [] if !blanks.contains(&at) => format!("{EMPTY_ROW}\n"),
        _ => row.iter().map(field).join(separator) + "\n",
    };
    Ok(rows.iter().enumerate().map(line).collect())
}

fn cells(table: &Expr, headings: Option<&Expr>) -> Result<Vec<Vec<Expr>>> {
    let items = table.one_or_many();
    let records: Option<Vec<_>> = items.iter().map(Expr::as_association).collect();
    let mut headings = headings.cloned();
    let mut rows = match (table.as_association(), records) {
        (Some(pairs), _) => {
            pairs.iter().map(|(key, value)| vec![key.clone(), value.clone()]).collect()
        }
        // A list of associations has its keys as a header.
        (_, Some(records)) if !records.is_empty() => {
            let keys = records.iter().flat_map(|record| record.keys()).unique().collect_vec();
            if headings.as_ref().is_none_or(|given| given.is(sym::Automatic)) {
                headings =
                    Some(Expr::list([Expr::symbol("None"), Expr::list(keys.iter().copied())]));
            }
            let missing = Expr::string("");
            let row = |record: &&Association| {
                keys.iter().map(|&key| record.get(key).unwrap_or(&missing).clone()).collect()
            };
            records.iter().map(row).collect()
        }
        _ => items.iter().map(|row| row.one_or_many().to_vec()).collect(),
    };
    if let Some(headings) = headings {
        table_options::add_headings(&mut rows, &headings)?;
    }
    Ok(rows)
}
