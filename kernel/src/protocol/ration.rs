//! How much of a cell's printing is shown: its start, its end, and a note of what lies between.
//!
//! A browser freezes on a flood of text, and Jupyter's server drops all of a cell's outputs, its
//! result too, while over 3 MB of text or 3,000 messages have come in the last three seconds.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use serde_json::Value;

use kasteleyn_session::output::{Output, Stream};

const PRINTING: Allowance = Allowance { lines: 25_000, bytes: 1_000_000 };
/// Apart from the printing, so that a flood of that hides no warning.
const WARNINGS: Allowance = Allowance { lines: 2_000, bytes: 200_000 };
const DISPLAYS: Allowance = Allowance { lines: 500, bytes: 50_000_000 };
/// The end that is kept: this many lines or displays, and this many bytes of each line.
const LAST_LINES: usize = 10;
const LAST_WIDTH: usize = 1_000;

#[derive(Clone, Copy)]
struct Allowance {
    lines: usize,
    bytes: usize,
}

impl Allowance {
    /// Once something has not fitted nothing does, so that what is shown has no hidden gap.
    fn spend(&mut self, bytes: usize) -> bool {
        let fits = self.lines > 0 && bytes <= self.bytes;
        *self = match fits {
            true => Self { lines: self.lines - 1, bytes: self.bytes - bytes },
            false => Self { lines: 0, bytes: 0 },
        };
        fits
    }
}

pub(super) struct Ration {
    printing: Allowance,
    warnings: Allowance,
    displays: Allowance,
    /// The latest lines and displays past the allowance.
    held: VecDeque<Output>,
    lines_left_out: u64,
    displays_left_out: u64,
}

impl Default for Ration {
    fn default() -> Self {
        Self {
            printing: PRINTING,
            warnings: WARNINGS,
            displays: DISPLAYS,
            held: VecDeque::new(),
            lines_left_out: 0,
            displays_left_out: 0,
        }
    }
}

impl Ration {
    /// What to show now. Results and errors always pass, after what was held back before them.
    pub fn admit(&mut self, output: Output) -> Vec<Output> {
        match output {
            Output::Stream { name, text } => {
                let lines = text.split_inclusive('\n');
                let text: String = lines.filter_map(|line| self.admit_line(name, line)).collect();
                Vec::from_iter((!text.is_empty()).then_some(Output::Stream { name, text }))
            }
            Output::DisplayData { ref data, .. } => {
                let bytes = data.values().filter_map(Value::as_str).map(str::len).sum();
                if self.printing.lines > 0 && self.displays.spend(bytes) {
                    return vec![output];
                }
                self.printing.lines = 0;
                self.hold(output);
                Vec::new()
            }
            Output::ExecuteResult { .. } | Output::Error(_) => {
                self.release().into_iter().chain([output]).collect()
            }
        }
    }

    fn admit_line(&mut self, name: Stream, line: &str) -> Option<String> {
        let allowance = match name {
            Stream::Stdout => &mut self.printing,
            Stream::Stderr => &mut self.warnings,
        };
        let before = *allowance;
        if before.lines > 0 && allowance.spend(wire_size(line)) {
            return Some(line.to_owned());
        }
        if before.lines > 0 && before.bytes > LAST_WIDTH {
            return Some(shortened(line, before.bytes));
        }
        self.hold(Output::Stream { name, text: shortened(line, LAST_WIDTH) });
        None
    }

    fn hold(&mut self, output: Output) {
        self.held.push_back(output);
        if self.held.len() > LAST_LINES {
            match self.held.pop_front() {
                Some(Output::Stream { .. }) => self.lines_left_out += 1,
                _ => self.displays_left_out += 1,
            }
        }
    }

    /// The last line held back, by which a long run can still be followed.
    pub fn latest_line(&self) -> Option<&str> {
        self.held.iter().rev().find_map(|output| match output {
            Output::Stream { text, .. } => Some(text.trim_end()),
            _ => None,
        })
    }

    /// The note of what was left out, and the end that was held back.
    pub fn release(&mut self) -> Vec<Output> {
        let counts = [(&mut self.lines_left_out, "line"), (&mut self.displays_left_out, "display")];
        let counted = counts.map(|(count, noun)| match std::mem::take(count) {
            0 => None,
            1 => Some(format!("1 {noun}")),
            count => Some(format!("{count} {noun}s")),
        });
        let left_out = counted.into_iter().flatten().collect::<Vec<_>>().join(" and ");
        let note = (!left_out.is_empty()).then(|| Output::Stream {
            name: Stream::Stderr,
            text: format!("[{left_out} left out here. {ADVICE}]\n"),
        });
        note.into_iter().chain(self.held.drain(..)).collect()
    }
}

const ADVICE: &str = "A cell shows only so much printing: use PutAppend or Export to keep it all.";

/// The most bytes that a character takes in JSON.
fn escaped_size(letter: char) -> usize {
    match letter {
        '\n' | '\t' | '"' | '\\' => 2,
        '\0'..' ' => 6,
        _ => letter.len_utf8(),
    }
}

fn wire_size(text: &str) -> usize {
    text.chars().map(escaped_size).sum()
}

fn shortened(line: &str, bytes: usize) -> String {
    let (content, mut size) = (line.trim_end_matches('\n'), 0);
    let past_limit = content.char_indices().find(|&(_, letter)| {
        size += escaped_size(letter);
        size > bytes
    });
    let Some((end, _)) = past_limit else { return line.to_owned() };
    let rest = content[end..].chars().count();
    format!("{} [{rest} more characters left out. {ADVICE}]\n", &content[..end])
}

/// Spaces a cell's messages out, so that any three seconds hold at most 2,750 of them, or 2.2 MB.
pub(super) struct Pace {
    /// When all that was sent would have left, had it gone at the steady rate.
    due: Instant,
}

impl Default for Pace {
    fn default() -> Self {
        Self { due: Instant::now() }
    }
}

impl Pace {
    const PER_MESSAGE: Duration = Duration::from_millis(2);
    const PER_BYTE: Duration = Duration::from_nanos(2_500);
    /// How far a cell may run ahead of the steady rate. Most cells never wait.
    const LEAD: Duration = Duration::from_millis(2_500);
    /// An interrupt is not kept waiting. What is still owed is paid after the next output.
    const LONGEST_WAIT: Duration = Duration::from_millis(100);

    pub fn count(&mut self, output: &Output) {
        let bytes = if let Output::Stream { text, .. } = output { wire_size(text) } else { 0 };
        let cost = Self::PER_MESSAGE + Self::PER_BYTE.mul_f64(bytes as f64);
        self.due = self.due.max(Instant::now()) + cost;
    }

    pub fn wait(&self) -> Duration {
        self.due.saturating_duration_since(Instant::now() + Self::LEAD).min(Self::LONGEST_WAIT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kasteleyn_session::output::{Failure, bundle};

    fn line(name: Stream, text: impl std::fmt::Display) -> Output {
        Output::Stream { name, text: format!("{text}\n") }
    }

    fn display(text: &str) -> Output {
        let data = bundle([("text/plain", text.to_owned())]);
        Output::DisplayData { data, metadata: Default::default() }
    }

    /// What a front end holds after a cell that gives these outputs.
    fn shown(outputs: impl IntoIterator<Item = Output>) -> Vec<Output> {
        let (mut ration, mut shown) = (Ration::default(), Vec::new());
        let mut admitted: Vec<_> = outputs.into_iter().flat_map(|one| ration.admit(one)).collect();
        admitted.extend(ration.release());
        admitted.into_iter().for_each(|output| output.append_to(&mut shown));
        shown
    }

    fn text(output: &Output) -> &str {
        let Output::Stream { text, .. } = output else { panic!("{output:?}") };
        text
    }

    #[test]
    fn every_line_is_shown_or_counted_and_the_error_comes_last() {
        let error = Output::Error(Failure::new("Error", "late"));
        let lines = (1..=30_000).map(|number| line(Stream::Stdout, number));
        let [start, note, end, last] = &shown(lines.chain([error.clone()]))[..] else { panic!() };
        assert!(text(start).lines().eq((1..=25_000).map(|number| number.to_string())));
        assert!(text(note).starts_with("[4990 lines left out"));
        assert!(text(end).lines().eq((29_991..=30_000).map(|number| number.to_string())));
        assert_eq!(*last, error);
    }

    #[test]
    fn a_little_too_much_is_shown_whole() {
        let lines = (0..PRINTING.lines + LAST_LINES).map(|_| line(Stream::Stdout, 1));
        assert_eq!(shown(lines).len(), 1);
    }

    #[test]
    fn a_long_line_is_cut_by_its_size_on_the_wire() {
        for (letter, kept) in [("a", 1_000_000), ("α", 500_000), ("\u{1}", 166_666)] {
            let long = line(Stream::Stdout, letter.repeat(2_000_000));
            let shown = shown([long, line(Stream::Stdout, "next")]);
            let rest = text(&shown[0]).strip_prefix(&letter.repeat(kept)).unwrap();
            assert!(rest.starts_with(&format!(" [{} more characters", 2_000_000 - kept)));
            assert!(rest.ends_with("]\nnext\n"));
        }
    }

    #[test]
    fn a_flood_hides_no_warning() {
        let flood = || (0..30_000).map(|_| line(Stream::Stdout, 1));
        let shown = shown(flood().chain([line(Stream::Stderr, "beware")]).chain(flood()));
        assert!(text(&shown[1]).starts_with("beware\n[34990 lines"));
    }

    #[test]
    fn a_cell_waits_only_once_it_is_far_ahead() {
        let (mut pace, result) = (Pace::default(), display("0"));
        (0..1000).for_each(|_| pace.count(&result));
        assert_eq!(pace.wait(), Duration::ZERO);
        (0..100_000).for_each(|_| pace.count(&result));
        assert_eq!(pace.wait(), Pace::LONGEST_WAIT);
    }

    #[test]
    fn displays_are_rationed_and_the_last_is_kept() {
        let shown = shown((1..=600).map(|number| display(&number.to_string())));
        assert_eq!(shown.len(), 500 + 1 + 10);
        assert!(text(&shown[500]).starts_with("[90 displays left out"));
        assert_eq!(shown[510], display("600"));
    }
}
