//! Whether what a supplement holds is what a rerun gives. What this version wrote must be the same
//! to the byte. Another may spell or lay out the same value differently, so there only values and
//! numbers count.

use crate::document::{is_visible, text_of};
use crate::dom::{self, Element};
use crate::run::{is_input_form, read_value};
use kasteleyn_session::notebook::{Notebook, Output, Stream};

/// The fallback of a picture is rendered by whichever vector instructions a processor has.
const VARYING_FORM: &str = "image/png";

pub(super) enum Finding {
    Same,
    Differs(String),
    /// The forms differ, and there is no telling whether the values do.
    Unknown,
}

pub(super) fn difference(what: &str, old: &str, new: &str) -> String {
    let start = old.chars().zip(new.chars()).take_while(|(a, b)| a == b).count().saturating_sub(30);
    let excerpt = |text: &str| {
        let part: String = text.trim_end().chars().skip(start).take(90).collect();
        format!("{}{}", if start > 0 { "..." } else { "" }, part.replace(char::is_control, " "))
    };
    format!("{what} differs\n  was: {}\n  now: {}", excerpt(old), excerpt(new))
}

pub(super) fn is_same_value(old: &str, new: &str) -> bool {
    old == new || read_value(old).is_some_and(|old| Some(old) == read_value(new))
}

/// A cell's saved outputs, against those of the rerun.
pub(super) fn outputs(what: &str, old: &[Output], new: &[Output], is_exact: bool) -> Vec<Finding> {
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
    old.iter().zip(&new).map(|(old, new)| output(what, old, new, is_exact)).collect()
}

fn output(what: &str, old: &Output, new: &Output, is_exact: bool) -> Finding {
    let [old_text, new_text] = [old, new].map(|output| text_of(output).unwrap_or_default());
    let differs = || Finding::Differs(difference(what, old_text, new_text));
    let (Some(old), Some(new)) = (old.data(), new.data()) else {
        return if old_text == new_text { Finding::Same } else { differs() };
    };
    if old_text != new_text && (is_exact || !is_same_value(old_text, new_text)) {
        let are_values = is_input_form(old_text) && is_input_form(new_text);
        return if is_exact || are_values { differs() } else { Finding::Unknown };
    }
    let text = |forms: &serde_json::Map<_, _>, media: &str| {
        forms.get(media).and_then(serde_json::Value::as_str).unwrap_or_default().to_owned()
    };
    if !is_exact {
        let [old, new] = [old, new].map(|forms| numbers(&typeset_text(&text(forms, "text/html"))));
        return if old.is_empty() || old == new { Finding::Same } else { Finding::Unknown };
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

/// The tokens of some HTML's formulas, set apart.
fn typeset_text(html: &str) -> String {
    tokens(&dom::parse(html), &["mn", "mi", "mtext"])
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
/// of the notebook's outputs, in order.
pub(super) fn stray_output(page: &str, notebook: &Notebook) -> Option<String> {
    let mut saved = notebook.cells.iter().flat_map(|cell| &cell.outputs).map(|output| {
        let html = output.data().and_then(|forms| forms.get("text/html")?.as_str());
        let html = dom::parse(html.unwrap_or_default());
        let text = match output {
            Output::Error(failure) => failure.traceback.join("\n") + &failure.evalue,
            _ => text_of(output).unwrap_or_default().to_owned(),
        };
        [numbers(&tokens(&html, SHOWN)), numbers(&text)]
    });
    let page = dom::parse(page);
    let shown = dom::find(&page, &|element| element.has_class("output"));
    let mut shown = shown.into_iter().map(|output| tokens(&output.children, SHOWN));
    shown.find(|text| {
        let digits = numbers(text);
        !saved.any(|forms| forms.iter().any(|form| is_within(&digits, form)))
    })
}

/// The elements that hold what an output shows.
const SHOWN: &[&str] = &["mn", "mi", "mtext", "pre", "small", "td", "th"];

/// Whether `part` is `whole` with some characters left out.
fn is_within(part: &str, whole: &str) -> bool {
    let mut whole = whole.chars();
    part.chars().all(|wanted| whole.any(|it| it == wanted))
}
