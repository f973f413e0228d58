//! Whether what a supplement holds is what a rerun gives. What this version wrote must be the same
//! to the byte. Another may spell or lay out the same value differently, so there only values and
//! numbers count.

use crate::document::{is_visible, text_of};
use crate::dom::{self, Element};
use crate::run::{OWN_WORDS, is_input_form, read_value};
use kasteleyn_session::notebook::{Notebook, Output, Stream};
use regex::Regex;
use std::sync::LazyLock;

/// The fallback of a picture is rendered by whichever vector instructions a processor has.
const VARYING_FORM: &str = "image/png";

static DECIMAL: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\d+\.\d*(?:(?:\*\^|e)-?\d+)?").expect("a valid pattern"));
static INTEGER: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"-?\d+").expect("a valid pattern"));

#[derive(Clone, Copy)]
pub(super) struct Rigour {
    /// Whether this program wrote it from a run.
    pub is_exact: bool,
    /// Whether the rerun has taken a timing of its own, for want of the author's.
    pub has_own_timings: bool,
}

pub(super) enum Finding {
    Same,
    Differs(String),
    /// The forms differ, and there is no telling whether the values do.
    Unknown,
    /// They agree but for what the program says of itself.
    OwnWords,
    /// They agree but for decimal numbers, which may be timings.
    Timings,
}

pub(super) fn difference(what: &str, old: &str, new: &str) -> String {
    let start = old.chars().zip(new.chars()).take_while(|(a, b)| a == b).count().saturating_sub(30);
    let excerpt = |text: &str| {
        let part: String = text.trim_end().chars().skip(start).take(90).collect();
        format!("{}{}", if start > 0 { "..." } else { "" }, part.replace(char::is_control, " "))
    };
    format!("{what} differs\n  was: {}\n  now: {}", excerpt(old), excerpt(new))
}

fn is_same_value(old: &str, new: &str) -> bool {
    old == new || read_value(old).is_some_and(|old| Some(old) == read_value(new))
}

/// A file of `results/`.
pub(super) fn result(name: &str, old: &str, new: &str, rigour: Rigour) -> Finding {
    match name.ends_with(".m") {
        true if new.contains(OWN_WORDS) => Finding::OwnWords,
        true if is_same_value(old, new) => Finding::Same,
        _ => text(name, old, new, rigour),
    }
}

fn text(what: &str, old: &str, new: &str, rigour: Rigour) -> Finding {
    if fits(old, new) {
        if new.contains(OWN_WORDS) { Finding::OwnWords } else { Finding::Same }
    } else if rigour.has_own_timings && fits(&without_decimals(old), &without_decimals(new)) {
        Finding::Timings
    } else {
        Finding::Differs(difference(what, old, &new.replace(OWN_WORDS, "(help)")))
    }
}

/// Whether `old` is `new` with any text in place of the program's own words.
fn fits(old: &str, new: &str) -> bool {
    let Some((start, last)) = new.rsplit_once(OWN_WORDS) else { return old == new };
    let mut parts = start.split(OWN_WORDS);
    let inner = parts.next().and_then(|first| old.strip_prefix(first)?.strip_suffix(last));
    inner.is_some_and(|inner| {
        parts.try_fold(inner, |rest, part| Some(rest.split_once(part)?.1)).is_some()
    })
}

/// Also without the spaces that align them.
fn without_decimals(text: &str) -> String {
    DECIMAL.replace_all(text, ".").replace(' ', "")
}

/// Whether two texts are laid out alike, and differ only in their numbers.
fn is_same_layout(old: &str, new: &str) -> bool {
    let [old, new] = [old, new].map(|text| INTEGER.replace_all(text, "#").replace(' ', ""));
    old == new
}

/// In no order, and without decimal numbers, since typesetting may reorder terms and round.
fn integers(text: &str) -> Vec<String> {
    let text = DECIMAL.replace_all(text, ".");
    let mut all: Vec<_> = INTEGER.find_iter(&text).map(|it| it.as_str().to_owned()).collect();
    all.sort();
    all
}

/// A cell's saved outputs, against those of the rerun.
pub(super) fn outputs(what: &str, old: &[Output], new: &[Output], rigour: Rigour) -> Vec<Finding> {
    let is_exact = rigour.is_exact;
    let counts = |output: &&Output| match output {
        _ if is_exact => true,
        Output::Stream { name, .. } => *name == Stream::Stdout,
        _ => output.data().is_none_or(is_visible),
    };
    let [old, new] = [old, new].map(|all| {
        let mut kept = vec![];
        all.iter().filter(counts).for_each(|output| output.clone().append_to(&mut kept));
        kept
    });
    if old.len() != new.len() {
        let text = format!("{what} has {} parts, and the rerun gives {}", old.len(), new.len());
        return vec![if is_exact { Finding::Differs(text) } else { Finding::Unknown }];
    }
    old.iter().zip(&new).map(|(old, new)| output(what, old, new, rigour)).collect()
}

fn output(what: &str, old: &Output, new: &Output, rigour: Rigour) -> Finding {
    let is_exact = rigour.is_exact;
    let [old_text, new_text] = [old, new].map(|output| text_of(output).unwrap_or_default());
    if !is_exact && matches!((old, new), (Output::Error(_), Output::Error(_))) {
        return Finding::OwnWords;
    }
    let finding = text(what, old_text, new_text, rigour);
    let (Some(old), Some(new)) = (old.data(), new.data()) else { return finding };
    match finding {
        _ if new_text.contains(OWN_WORDS) => return Finding::OwnWords,
        Finding::Same => {}
        Finding::Differs(_) if !is_exact => {
            if !is_same_value(old_text, new_text) {
                let are_values = is_input_form(old_text) && is_input_form(new_text);
                let has_other_numbers = is_same_layout(old_text, new_text)
                    && old_text.replace(' ', "") != new_text.replace(' ', "");
                return if are_values || has_other_numbers { finding } else { Finding::Unknown };
            }
        }
        _ => return finding,
    }
    let text = |forms: &serde_json::Map<_, _>, media: &str| {
        forms.get(media).and_then(serde_json::Value::as_str).unwrap_or_default().to_owned()
    };
    if !is_exact {
        return typeset(what, &text(old, "text/html"), &text(new, "text/html"));
    }
    let mut forms = old.keys().chain(new.keys()).filter(|media| *media != VARYING_FORM);
    match forms.find(|media| old.get(*media) != new.get(*media)) {
        Some(media) => {
            let what = format!("the {media} form of {what}");
            Finding::Differs(difference(&what, &text(old, media), &text(new, media)))
        }
        None => Finding::Same,
    }
}

/// The HTML of an output whose text is as it was.
fn typeset(what: &str, old: &str, new: &str) -> Finding {
    let both = [old, new].map(dom::parse);
    let [old, new] = both.each_ref().map(|html| tokens(html, SHOWN));
    if is_same_layout(&old, &new) && integers(&old) != integers(&new) {
        return Finding::Differs(difference(&format!("the text/html form of {what}"), &old, &new));
    }
    let [old, new] = both.each_ref().map(|html| numbers(&tokens(html, &["mn", "mi", "mtext"])));
    if old.is_empty() || old == new { Finding::Same } else { Finding::Unknown }
}

fn tokens(nodes: &[dom::Node], names: &[&str]) -> String {
    let found = dom::find(nodes, &|element| names.contains(&element.name.as_str()));
    found.into_iter().map(Element::text).collect::<Vec<_>>().join(" ")
}

/// Its digits in order, however they were grouped.
fn numbers(text: &str) -> String {
    text.chars().filter(char::is_ascii_digit).collect()
}

/// For a page that another version wrote: the first output on it whose digits are not those of one
/// of its cell's outputs, in order. It comes after the cell's label.
pub(super) fn stray_output(page: &str, notebook: &Notebook) -> Option<String> {
    let digits_of = |output: &Output| {
        let html = output.data().and_then(|forms| forms.get("text/html")?.as_str());
        let html = dom::parse(html.unwrap_or_default());
        let text = match output {
            Output::Error(failure) => failure.traceback.join("\n") + &failure.evalue,
            _ => text_of(output).unwrap_or_default().to_owned(),
        };
        [numbers(&tokens(&html, SHOWN)), numbers(&text)]
    };
    // A cell with no code has no label, so its outputs stand under the one before.
    let saved_under = |label: &str| {
        let count = numbers(label).parse::<usize>().ok();
        let cells = notebook.cells.iter();
        let cells =
            cells.filter(move |it| it.execution_count == count || it.source.trim().is_empty());
        cells.flat_map(|cell| &cell.outputs).map(digits_of)
    };
    let page = dom::parse(page);
    let (mut label, mut saved) = (String::new(), saved_under(""));
    for block in dom::find(&page, &|it| it.has_class("input") || it.has_class("output")) {
        if block.has_class("input") {
            label = block.elements().next().map(Element::text).unwrap_or_default();
            saved = saved_under(&label);
            continue;
        }
        let text = tokens(&block.children, SHOWN);
        let digits = numbers(&text);
        if !digits.is_empty() && !saved.any(|it| it.iter().any(|form| is_within(&digits, form))) {
            return Some(format!("{label} {text}").trim().to_owned());
        }
    }
    None
}

/// The elements that hold what an output shows.
const SHOWN: &[&str] = &["mn", "mi", "mtext", "pre", "small", "td", "th"];

/// Whether `part` is `whole` with some characters left out.
fn is_within(part: &str, whole: &str) -> bool {
    let mut whole = whole.chars();
    part.chars().all(|wanted| whole.any(|it| it == wanted))
}
