//! A composition as one picture, in which the other values are set as text.

use kasteleyn_core::Expr;
use kasteleyn_draw::{Label, Picture};

use super::{Composition, Part};
use crate::plain;
use crate::shorten::shorten;
use crate::tables::Layout;
use crate::view::Display;

/// About how many atoms of a value beside a picture are shown.
const MOST_ATOMS: u64 = 600;
/// Longer text goes on in the next line.
const LINE_LENGTH: usize = 60;

impl Composition {
    pub fn picture(&self, display: &Display) -> Picture {
        let whole = self.whole.picture(display);
        match &self.note {
            Some(note) => Picture::gallery(vec![vec![whole]], Some(note)),
            None => whole,
        }
    }
}

impl Part {
    fn picture(&self, display: &Display) -> Picture {
        let each = |parts: &Vec<Part>| parts.iter().map(|part| part.picture(display)).collect();
        match self {
            Part::Picture(picture) => picture.clone(),
            Part::Undrawn(value) | Part::Value(value) => lettered(display, value, true),
            Part::Cell(value) => lettered(display, value, false),
            Part::Sign(sign) => Picture::lines(vec![Label::plain(sign)]),
            Part::Flow(parts) => Picture::gallery(vec![each(parts)], None),
            Part::Grid { rows, is_ruled, flush_left } => {
                Picture::grid(&rows.iter().map(each).collect::<Vec<_>>(), *is_ruled, *flush_left)
            }
        }
    }
}

fn lettered(display: &Display, value: &Expr, quoted: bool) -> Picture {
    let value = &shorten(value, MOST_ATOMS);
    if let Some(layout) = Layout::requested(value).or_else(|| Layout::natural(value)) {
        let row = |row: &Vec<Expr>| row.iter().map(|cell| lettered(display, cell, false)).collect();
        let rows: Vec<_> = layout.labelled_cells().iter().map(row).collect();
        return Picture::grid(&rows, layout.is_ruled || layout.is_matrix, layout.flush_left);
    }
    let text = match plain::wrapped_text(display, value) {
        Some(text) => text,
        None if quoted => value.input_form(),
        None => plain::printed(display, value),
    };
    let is_name = value.root().is_some() && value.args().iter().all(Expr::is_integer);
    if is_name && text.chars().count() <= LINE_LENGTH {
        return Picture::lines(vec![Label::name(&text)]);
    }
    Picture::lines(text.lines().flat_map(broken).map(|line| Label::plain(&line)).collect())
}

/// A line in pieces that end at spaces where they can.
fn broken(line: &str) -> Vec<String> {
    let mut lines = vec![String::new()];
    let words = line.split_inclusive(' ').map(|word| word.chars().collect::<Vec<_>>());
    for word in words {
        for piece in word.chunks(LINE_LENGTH) {
            match lines.last_mut() {
                Some(last) if last.chars().count() + piece.len() <= LINE_LENGTH => {
                    last.extend(piece)
                }
                _ => lines.push(piece.iter().collect()),
            }
        }
    }
    lines
}
