//! What a run reports, as a cell's outputs.

use kasteleyn_base::markup::escape_xml;
use kasteleyn_core::{Context, Error, Event, Expr, Presenter, Symbol};
use serde_json::Map;

use crate::output::{Bundle, Failure, Output, Stream, bundle};
use crate::packages::display;

/// What the kernel sends for an event of the cell numbered `count`.
pub fn output_of(event: &Event, count: usize, context: &Context) -> Output {
    let stream = |name, text: &str| Output::Stream { name, text: format!("{text}\n") };
    let shown = |data| Output::DisplayData { data, metadata: Map::new() };
    match event {
        Event::Result { value, .. } => {
            let data = forms_of(value, context);
            Output::ExecuteResult { execution_count: Some(count), data, metadata: Map::new() }
        }
        Event::Display(value) => shown(forms_of(value, context)),
        Event::Rendered { forms, .. } => {
            shown(forms.iter().map(|(media, form)| (media.clone(), form.as_str().into())).collect())
        }
        Event::Print { text, values } if values.iter().any(needs_display) => {
            shown(printed_forms(text, values, context))
        }
        Event::Print { text, .. } | Event::Help(text) => stream(Stream::Stdout, text),
        Event::Message(warning) => stream(Stream::Stderr, &warning.render(false)),
    }
}

pub fn forms_of(value: &Expr, context: &Context) -> Bundle {
    let forms = display().bundle(value, context).data.into_iter();
    forms.map(|(media, form)| (media.to_owned(), form.into())).collect()
}

/// Whether a printed value would lose its point as a line of text.
fn needs_display(value: &Expr) -> bool {
    let is_table = |head: Symbol| matches!(head.name(), "MatrixForm" | "TableForm" | "Grid");
    display().is_picture(value) || value.as_call().is_some_and(|(head, _)| is_table(head))
}

/// What `Print` was given, side by side.
fn printed_forms(text: &str, values: &[Expr], context: &Context) -> Bundle {
    if let [value] = values {
        return forms_of(value, context);
    }
    let html = |value: &Expr| {
        let typeset = || Some(display().bundle(value, context).get("text/html")?.to_owned());
        typeset().unwrap_or_else(|| format!("<pre>{}</pre>", escape_xml(&display().printed(value))))
    };
    let parts: String = values.iter().map(|value| format!("<div>{}</div>", html(value))).collect();
    let row =
        format!(r#"<div style="display:flex;flex-wrap:wrap;align-items:center">{parts}</div>"#);
    bundle([("text/html", row), ("text/plain", text.to_owned())])
}

pub fn failure_of(error: &Error) -> Failure {
    // Jupyter shows an error on red, where in a dark theme red is lost; plain bold is not.
    let rendered =
        error.render(true).replace("\x1b[1;31m", "\x1b[1m").replace("\x1b[31m", "\x1b[1m");
    Failure {
        ename: error.title().to_owned(),
        evalue: error.to_string(),
        traceback: rendered.lines().map(str::to_owned).collect(),
    }
}
