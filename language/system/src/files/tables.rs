//! Tables of numbers and strings: CSV as RFC 4180 and spreadsheets write it, TSV, and columns
//! set apart by spaces. It is read here since a number in quotes must be told from one without.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::prelude::*;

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

/// The rows that are not blank.
fn split<'a>(
    ev: &mut Evaluator,
    text: &'a str,
    separators: &[char],
) -> Result<Vec<Vec<Field<'a>>>> {
    let ends_field = |c: char| c == '\n' || separators.contains(&c);
    let is_padding =
        |c: char| c.is_whitespace() && c != '\n' && (separators.contains(&' ') || !ends_field(c));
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
        let (plain, after) = rest.split_at(rest.find(ends_field).unwrap_or(rest.len()));
        field.text = if field.is_quoted {
            (pieces.join("\"") + plain.trim_end()).into()
        } else {
            plain.trim_end().into()
        };
        if field.is_quoted || !field.text.is_empty() || !separators.contains(&' ') {
            row.push(field);
        }
        if after.is_empty() || after.starts_with('\n') {
            let row = std::mem::take(&mut row);
            rows.extend(
                row.iter()
                    .any(|field: &Field| field.is_quoted || !field.text.is_empty())
                    .then_some(row),
            );
        }
        match after.get(1..) {
            Some(next) => rest = next,
            None => return Ok(rows),
        }
    }
}

pub(super) fn read(ev: &mut Evaluator, text: &str, separator: Separator) -> Result<Expr> {
    let declared = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.split_once('\n'))
        .filter(|(mark, _)| mark.len() == 1);
    let text = declared.map_or(text, |(_, rest)| rest);
    let mut divides_evenly = |mark: char| {
        let rows = if text.contains(mark) {
            split(ev, text, &[mark]).unwrap_or_default()
        } else {
            Vec::new()
        };
        !rows.is_empty() && rows.iter().all(|row| row.len() > 1 && row.len() == rows[0].len())
    };
    let separators = match (declared, separator) {
        (Some((mark, _)), _) => mark.chars().collect(),
        // Where the decimal mark is a comma, spreadsheets save "CSV" with semicolons.
        (_, Separator::Comma) => {
            vec![[';', '\t'].into_iter().find(|&mark| divides_evenly(mark)).unwrap_or(',')]
        }
        (_, Separator::Tab) => vec!['\t'],
        (_, Separator::Space) => vec![' ', '\t'],
    };
    let rows = split(ev, text, &separators)?;
    // Quotes mark a string, unless the writer put them around everything.
    let all_quoted = rows.iter().flatten().all(|field| field.is_quoted);
    let value = |field: &Field| {
        let text = &*field.text;
        let decimal_comma = || number(&text.replace(',', ".")).filter(|_| separators == [';']);
        let read = number(text).or_else(decimal_comma).filter(|_| all_quoted || !field.is_quoted);
        read.unwrap_or_else(|| {
            Expr::string(
                text.strip_prefix('\'').filter(|_| looks_like_formula(text)).unwrap_or(text),
            )
        })
    };
    Ok(Expr::list(rows.iter().map(|row| Expr::list(row.iter().map(value)))))
}

pub(super) fn write(table: &Expr, separator: Separator) -> String {
    let field = |value: &Expr| {
        let text = match value {
            Expr::Int(_) | Expr::BigInt(_) => return value.input_form(),
            Expr::Real(real) => return format!("{real:?}"),
            Expr::Str(text) if looks_like_formula(text) => format!("'{text}"),
            Expr::Str(text) => text.to_string(),
            _ => value.input_form(),
        };
        let is_plain = |c: char| !c.is_whitespace() && !matches!(c, '"' | ',' | ';');
        let is_bare = !text.is_empty() && text.chars().all(is_plain) && number(&text).is_none();
        if is_bare { text } else { format!("\"{}\"", text.replace('"', "\"\"")) }
    };
    let line = |fields: Vec<&Expr>| {
        fields.into_iter().map(field).collect::<Vec<_>>().join(if separator == Separator::Comma {
            ","
        } else {
            "\t"
        }) + "\n"
    };
    let table = match table.as_call() {
        Some((head, [inner, ..])) if matches!(head.name(), "MatrixForm" | "TableForm" | "Grid") => {
            inner
        }
        _ => table,
    };
    if let Some(association) = table.as_association() {
        return association.iter().map(|(key, value)| line(vec![key, value])).collect();
    }
    let rows = items(table);
    let Some(records) = rows
        .iter()
        .map(Expr::as_association)
        .collect::<Option<Vec<_>>>()
        .filter(|records| !records.is_empty())
    else {
        return rows.iter().map(|row| line(items(row).iter().collect())).collect();
    };
    // A list of associations has its keys as a header.
    let keys: indexmap::IndexSet<&Expr> = records.iter().flat_map(|record| record.keys()).collect();
    let missing = Expr::string("");
    let cells = records
        .iter()
        .map(|record| keys.iter().map(|&key| record.get(key).unwrap_or(&missing)).collect());
    std::iter::once(keys.iter().copied().collect()).chain(cells).map(line).collect()
}

fn items(value: &Expr) -> &[Expr] {
    value.as_list().unwrap_or(std::slice::from_ref(value))
}
