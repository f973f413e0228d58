//! A line of text in a picture: words, or a symbol with a subscript.

use crate::fonts::Font;
use crate::geometry::{Point, point};

/// A subscript's size and drop, and half the height of a capital, as fractions of the font size.
pub(crate) const SUBSCRIPT_SIZE: f64 = 0.72;
pub(crate) const SUBSCRIPT_DROP: f64 = 0.24;
pub(crate) const HALF_CAPITAL: f64 = 0.365;

/// Longer labels end in an ellipsis.
const MOST_CHARACTERS: usize = 100;

/// One line of at most 100 characters, which stays text in every format.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub(crate) font: Font,
    pub(crate) text: String,
    pub(crate) subscript: String,
}

impl Label {
    /// Text in a given face.
    pub fn new(font: Font, text: &str) -> Label {
        Label { font, text: one_line(text), subscript: String::new() }
    }

    /// Upright words or numbers.
    pub fn plain(text: &str) -> Label {
        Label::new(Font::Sans, text)
    }

    /// A name as it is typed: `a` is set in italics, and `X[1, 2]` with a subscript.
    pub fn name(name: &str) -> Label {
        let is_symbol = |text: &str| {
            text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric)
        };
        if is_symbol(name) {
            return Label::new(Font::SerifItalic, name);
        }
        let call = name.strip_suffix(']').and_then(|rest| rest.split_once('['));
        let parts = match call {
            Some(("Subscript", arguments)) => arguments.split_once(','),
            call => call,
        };
        match parts {
            Some((head, indices))
                if is_symbol(head) && !indices.is_empty() && !indices.contains(['[', '"']) =>
            {
                let subscript = one_line(&indices.replace(", ", ","));
                Label { subscript: subscript.trim().into(), ..Label::new(Font::SerifItalic, head) }
            }
            _ => Label::plain(name),
        }
    }

    /// Half the width and half the height of the ink at a font size.
    pub(crate) fn half_size(&self, size: f64) -> Point {
        let width = self.font.width(&self.text, size)
            + Font::Serif.width(&self.subscript, size * SUBSCRIPT_SIZE);
        point(width / 2.0, size * if self.subscript.is_empty() { 0.48 } else { 0.56 })
    }

    /// How far the baseline lies below the middle of the ink.
    pub(crate) fn baseline(&self, size: f64) -> f64 {
        size * (HALF_CAPITAL - if self.subscript.is_empty() { 0.0 } else { SUBSCRIPT_DROP * 0.7 })
    }
}

fn one_line(text: &str) -> String {
    let visible = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut line: String = visible.take(MOST_CHARACTERS).collect();
    if text.chars().nth(MOST_CHARACTERS).is_some() {
        line.push('…');
    }
    line
}
