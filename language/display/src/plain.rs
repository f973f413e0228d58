//! The display wrappers as text.

use kasteleyn_core::{Expr, deep, sym};

use crate::tables::Layout;
use crate::typeset::requested_text;
use crate::view::Display;

/// The text of `Print`.
pub(crate) fn printed(display: &Display, value: &Expr) -> String {
    value.output_form_with(&|wrapped| wrapped_text(display, wrapped))
}

/// Whether the value is wrapped in a request for one exact text.
pub(crate) fn is_text_request(value: &Expr) -> bool {
    let call = value.as_call();
    matches!(call, Some((sym::InputForm | sym::FullForm | sym::TeXForm | sym::MathMLForm, [_])))
}

/// The text of a table or of a wrapper that the printer leaves to us, as `Print` writes it.
pub(crate) fn wrapped_text(display: &Display, value: &Expr) -> Option<String> {
    let (head, args) = value.as_call()?;
    match (head, args) {
        (sym::MatrixForm | sym::TableForm | sym::Grid | sym::Column, [content, ..]) => {
            Some(deep(|| {
                Layout::requested(value)
                    .map_or_else(|| printed(display, content), |layout| aligned(display, layout))
            }))
        }
        (_, [inner, ..]) if crate::wrappers::is_transparent(head) => Some(printed(display, inner)),
        _ => deep(|| requested_text(display, value)),
    }
}

/// Cells in columns, each as wide as its widest line.
fn aligned(display: &Display, layout: Layout) -> String {
    let text = |row: &Vec<Expr>| row.iter().map(|cell| printed(display, cell)).collect();
    let cells: Vec<Vec<String>> = layout.labelled_cells().iter().map(text).collect();
    let widest = |column: usize| {
        let lines = cells.iter().flat_map(|row| row[column].lines());
        // One very long cell must not pad every row to its length.
        lines.map(|line| line.chars().count()).max().unwrap_or(0).min(200)
    };
    let widths: Vec<usize> = (0..cells[0].len()).map(widest).collect();
    let mut lines = Vec::new();
    for row in &cells {
        let mut unread: Vec<_> = row.iter().map(|cell| cell.lines()).collect();
        for _ in 0..row.iter().map(|cell| cell.lines().count()).max().unwrap_or(0).max(1) {
            let padded = unread
                .iter_mut()
                .zip(&widths)
                .map(|(cell, width)| format!("{:width$}   ", cell.next().unwrap_or_default()));
            lines.push(padded.collect::<String>().trim_end().to_owned());
        }
    }
    lines.join("\n")
}
