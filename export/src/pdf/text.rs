//! The notebook's text as Typst's strings, so that it stays text.

use super::{Writer, engine};
use crate::document::{Code, Ink};
use unicode_normalization::UnicodeNormalization;

const CODE_SIZE: f32 = 8.0;
/// The width of a fixed-width character, and a bound on that of a word's average letter, in ems.
const CODE_ADVANCE: f32 = 0.603;
const LETTER_ADVANCE: f32 = 0.65;

pub(super) fn literal(text: &str) -> String {
    let escaped = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => " ".to_owned(),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

/// Joiners, marks of direction and variation selectors have no glyph of their own.
fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}')
        || matches!(character, '\u{fe00}'..='\u{fe0f}')
}

impl Writer<'_> {
    /// The text with Unicode's number for each character that no font has.
    pub(super) fn printable(&mut self, text: &str) -> String {
        let mut printable = String::new();
        for character in text.nfc() {
            if character.is_ascii() || is_invisible(character) || engine::has_glyph(character) {
                printable.push(character);
            } else {
                self.notes.missing_glyphs.insert(character);
                printable += &format!("[{}]", kasteleyn_base::markup::code_point(character));
            }
        }
        printable
    }

    /// Running text. A word that is wider than `room` may break anywhere.
    pub(super) fn words(&mut self, text: &str, room: f32) -> String {
        let longest = ((room / (LETTER_ADVANCE * self.size)) as usize).max(4);
        let word = |word: &str| {
            let letters: Vec<char> = word.chars().collect();
            let parts = letters.chunks(if letters.len() > longest { 4 } else { longest });
            parts.map(String::from_iter).collect::<Vec<_>>().join("\u{200b}")
        };
        let is_space = |character: char| character.is_ascii_whitespace();
        let words = self.printable(text).split_ascii_whitespace().map(word).collect::<Vec<_>>();
        // Spaces at the ends are markup, so that they vanish at the ends of a paragraph.
        let [before, after] = [text.starts_with(is_space), text.ends_with(is_space)]
            .map(|it| if it { " " } else { "" });
        match words.is_empty() {
            true => before.to_owned(),
            false => format!("{before}#{};{after}", literal(&words.join(" "))),
        }
    }

    pub(super) fn listing(&mut self, code: &Code, room: f32) -> String {
        let columns = ((room / (CODE_ADVANCE * CODE_SIZE)) as usize).max(8);
        let mut letters = vec![];
        for (ink, text) in code {
            let text = self.printable(&text.replace('\t', "    "));
            letters.extend(text.chars().map(|letter| (letter, *ink)));
        }
        while letters.pop_if(|last| last.0.is_whitespace()).is_some() {}
        let row = |row: &[(char, _)]| -> String {
            let run = |run: &[(char, Option<Ink>)]| {
                let text = literal(&run.iter().map(|letter| letter.0).collect::<String>());
                run[0]
                    .1
                    .map_or(format!("#{text};"), |it| format!("#text(ink.{}, {text});", it.name()))
            };
            row.chunk_by(|a, b| a.1 == b.1).map(run).collect()
        };
        let rows = letters.split(|letter| letter.0 == '\n').flat_map(|line| fold(line, columns));
        format!("#listing({CODE_SIZE}pt)[{}]", rows.map(row).collect::<Vec<_>>().join("\\\n"))
    }
}

/// Cuts a line to a width, after a space or comma where there is one near the end.
fn fold<T>(mut line: &[(char, T)], columns: usize) -> Vec<&[(char, T)]> {
    let mut rows = vec![];
    while line.len() > columns {
        let near_the_end = |mark: char| {
            line[..columns]
                .iter()
                .rposition(|letter| letter.0 == mark)
                .filter(|&at| at > columns / 2)
        };
        let cut = near_the_end(' ').or_else(|| near_the_end(',')).map_or(columns, |at| at + 1);
        rows.push(&line[..cut]);
        line = &line[cut..];
    }
    rows.push(line);
    rows
}

#[cfg(test)]
mod tests {
    #[test]
    fn folding_loses_nothing() {
        let line: Vec<_> = "{α, β, γ}αααααααα".chars().map(|letter| (letter, ())).collect();
        let text = |row: &[(char, ())]| row.iter().map(|letter| letter.0).collect::<String>();
        let rows: Vec<_> = super::fold(&line, 7).into_iter().map(text).collect();
        assert_eq!(rows, ["{α, β, ", "γ}ααααα", "ααα"]);
    }
}
