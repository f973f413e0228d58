//! What the program says of itself: help, and the options and attributes of built-ins. Another
//! build says it otherwise, and it is no result of the paper.

use super::read_value;
use kasteleyn_core::{Event, Expr};
use regex::Regex;
use std::sync::LazyLock;

/// Stands for such words in a rerun.
pub(crate) const OWN_WORDS: &str = "KasteleynOwnWords";

/// A line that does nothing but ask for options or attributes.
static QUESTION: LazyLock<Regex> = LazyLock::new(|| {
    let asking = r"(?:Options|Attributes)\[\w+\]";
    let around = r"(?:Length|Sort|Column|TableForm|Short)";
    let forms = format!(r"{around}\[{asking}\]|(?:{around} *@ *)?{asking}(?: *// *{around})?");
    Regex::new(&format!(r"(?m)^\s*(?:{forms})\s*$")).expect("a valid pattern")
});

pub(super) struct OwnWords {
    /// What a cell's questions give where the notebook has defined nothing.
    answers: Vec<Expr>,
}

impl OwnWords {
    pub fn in_cell(source: &str) -> Self {
        let questions = QUESTION.find_iter(source);
        Self { answers: questions.filter_map(|it| read_value(it.as_str().trim())).collect() }
    }

    pub fn masked(&self, event: Event) -> Event {
        match event {
            Event::Help(_) => Event::Help(OWN_WORDS.into()),
            Event::Result { number, value } if self.answers.contains(&value) => {
                Event::Result { number, value: Expr::string(OWN_WORDS) }
            }
            other => other,
        }
    }
}
