//! A record as plain text. Its lines are short, since a notebook breaks long ones inside words.

use super::Record;

const WIDTH: usize = 80;

impl Record {
    /// What `?name` shows.
    pub fn help(&self) -> String {
        let mut paragraphs = vec![
            wrapped(&self.usage(), ", ", "    "),
            plain_prose(self.summary, ""),
            plain_prose(self.definition, ""),
        ];
        paragraphs.extend(self.spread().map(|spread| spread.note.to_owned()));
        if !self.reference.is_empty() {
            paragraphs.push(plain_prose(&format!("Reference: {}", self.reference), ""));
        }
        const INDENT: &str = "       ";
        for (code, result) in self.examples {
            let code = format!("  In:  {}", code.replace('\n', &format!("\n{INDENT}")));
            let example = if result.is_empty() { code } else { format!("{code}\n  Out: {result}") };
            paragraphs.push(wrapped(&example, ", ", INDENT));
        }
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs.join("\n\n")
    }
}

/// A record's Markdown without its marks, in short lines that go on after `indent`.
pub fn plain_prose(markdown: &str, indent: &str) -> String {
    let mut text = String::new();
    // Code that holds a backquote of its own stands between pairs of them.
    for (index, part) in markdown.split("``").enumerate() {
        text += &if index % 2 == 0 { part.replace('`', "") } else { part.trim().to_owned() };
    }
    let row = |line: &str| match line.strip_prefix('|') {
        Some(rule) if rule.starts_with("---") => None,
        Some(cells) => Some(cells.trim_end_matches('|').trim().to_owned()),
        None => Some(line.to_owned()),
    };
    wrapped(&text.lines().filter_map(row).collect::<Vec<_>>().join("\n"), " ", indent)
}

/// Breaks each line that is too long, after a `separator`.
fn wrapped(text: &str, separator: &str, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        let mut current = String::new();
        for piece in line.split_inclusive(separator) {
            let length = current.chars().count() + piece.trim_end().chars().count();
            if length > WIDTH && !current.trim().is_empty() {
                lines.push(std::mem::replace(&mut current, indent.to_owned()).trim_end().into());
            }
            current += piece;
        }
        lines.push(current);
    }
    lines.join("\n")
}

#[test]
fn prose_loses_its_marks_and_keeps_its_words() {
    assert_eq!(plain_prose("``<<name` `` runs `name.m`.", ""), "<<name` runs name.m.");
    let lines = plain_prose(&"seventeen ".repeat(30), "");
    assert!(lines.lines().all(|line| line.len() <= WIDTH));
    assert!(lines.split_whitespace().all(|word| word == "seventeen"));
}
