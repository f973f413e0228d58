//! An error as text, with the guilty part of its source line marked.

use std::ops::Range;

use ariadne::{CharSet, Color, Config, Label, Report, ReportKind};

use super::{Error, ErrorKind};
use crate::value::Location;

impl Error {
    /// The message, the source line with the guilty part marked, and the hint. `colour` adds ANSI
    /// codes that read on light and dark backgrounds.
    pub fn render(&self, colour: bool) -> String {
        let tint = if self.kind == ErrorKind::Warning { Color::Yellow } else { Color::Red };
        let title = self.title();
        let mut text = match colour {
            true => format!(
                "\x1b[1;{}m{title}:\x1b[0m {self}\n",
                if tint == Color::Red { 31 } else { 33 }
            ),
            false => format!("{title}: {self}\n"),
        };
        for (location, label) in [(&self.location, "here"), (&self.called_from, "called from here")]
        {
            text.extend(
                location
                    .as_ref()
                    .and_then(|location| marked(location, label, colour.then_some(tint))),
            );
        }
        if let Some(hint) = &self.hint {
            text.push_str(&format!("Hint: {hint}\n"));
        }
        text.truncate(text.trim_end().len());
        text
    }
}

/// The line on which a span starts, cut to a readable size.
struct Excerpt {
    line: String,
    /// In characters of `line`.
    marked: Range<usize>,
    /// Where the span starts in the source, from 1.
    row: usize,
    column: usize,
}

fn excerpt(location: &Location) -> Excerpt {
    const MARGIN: usize = 60;
    const WIDEST: usize = 100;
    let text = &location.source.text;
    let mut start = text.floor_char_boundary(location.span.start);
    let end = text.ceil_char_boundary(location.span.end.max(start + 1));
    if text[start..end].trim().is_empty() {
        start = text.floor_char_boundary(text[..start].trim_end().len().saturating_sub(1));
    }
    let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = text[start..].find(['\n', '\r']).map_or(text.len(), |at| start + at);
    let end = text.floor_char_boundary(end.min(line_end).min(start + WIDEST));
    let from = text.ceil_char_boundary(start.saturating_sub(MARGIN).max(line_start));
    let to = text.floor_char_boundary((end + MARGIN).min(line_end));
    let dots = |cut: bool| if cut { "..." } else { "" };
    let before = format!("{}{}", dots(from > line_start), &text[from..start]);
    let first = before.chars().count();
    let line = format!("{before}{}{}", &text[start..to], dots(to < line_end));
    let line = line.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
    Excerpt {
        line,
        marked: first..first + text[start..end].chars().count(),
        row: text[..start].matches('\n').count() + 1,
        column: text[line_start..start].chars().count() + 1,
    }
}

fn marked(location: &Location, label: &str, tint: Option<Color>) -> Option<String> {
    let Excerpt { line, marked, row, column } = excerpt(location);
    let name = location.source.name.as_str();
    // Empty lines stand for those before, so that the gutter has the right number.
    let text = "\n".repeat(row - 1) + &line;
    let span = (name, marked.start + row - 1..marked.end + row - 1);
    let mut label = Label::new(span.clone()).with_message(label);
    if let Some(tint) = tint {
        label = label.with_color(tint);
    }
    let config = Config::default().with_color(tint.is_some()).with_char_set(CharSet::Unicode);
    let report = Report::build(ReportKind::Error, span).with_config(config).with_label(label);
    let mut bytes = Vec::new();
    report.finish().write((name, ariadne::Source::from(text)), &mut bytes).ok()?;
    // Ariadne's own heading is dropped, and so are its greys, which vanish on some backgrounds.
    let frame = String::from_utf8_lossy(&bytes);
    let shown_place = format!("{name}:{row}:{}", marked.start + 1);
    let frame =
        frame.split_once('\n')?.1.replacen(&shown_place, &format!("{name}:{row}:{column}"), 1);
    let greys = ["240", "246", "249"].map(|grey| format!("\x1b[38;5;{grey}m"));
    Some(greys.iter().fold(frame, |frame, grey| frame.replace(grey, "")))
}
