//! Cells that start with `%%rust`. They run in evcxr, in a process that starts on first use.

mod process;
mod sources;
mod worker;

use kasteleyn_core::{Context, Error, ErrorKind, Event, Expr, Input, Result, Session};

use kasteleyn_session::CellLanguage;
use worker::{Message, Worker};

/// The languages besides our own that a cell may be in.
pub fn other_languages() -> Vec<Box<dyn CellLanguage>> {
    vec![Box::new(RustCells::default())]
}

/// A Rust cell's code. Its first line is left blank, so that errors give the cell's line numbers.
fn code_of(cell: &str) -> Option<&str> {
    let code = cell.trim_start().strip_prefix("%%rust")?;
    code.chars().next().is_none_or(char::is_whitespace).then_some(code)
}

#[derive(Default)]
struct RustCells {
    worker: Option<Worker>,
}

impl CellLanguage for RustCells {
    fn run(
        &mut self,
        cell: &str,
        session: &mut Session,
        context: &Context,
        sink: &mut dyn FnMut(Event),
    ) -> Option<Result<()>> {
        Some(self.execute(code_of(cell)?, session, context, sink))
    }
}

impl RustCells {
    fn execute(
        &mut self,
        code: &str,
        session: &mut Session,
        context: &Context,
        sink: &mut dyn FnMut(Event),
    ) -> Result<()> {
        self.worker.take_if(|worker| !worker.is_alive());
        let worker = match &mut self.worker {
            Some(worker) => worker,
            none => none.insert(Worker::start(context)?),
        };
        let mut complaints = String::new();
        let forms = worker.execute(code, context, &mut |message| match message {
            Message::Request(code) => answer(code, session, context, sink),
            Message::Output(text) => {
                sink(Event::Print {
                    text: text.strip_suffix('\n').unwrap_or(text).to_owned(),
                    values: vec![],
                });
                String::new()
            }
            Message::Complaint(text) => {
                complaints += text;
                String::new()
            }
        });
        let complaints = complaints.split("\nstack backtrace:").next().unwrap_or_default().trim();
        if forms.as_ref().is_err_and(|error| error.message.is_empty()) {
            return Err(Error::new(complaints));
        }
        if !complaints.is_empty() {
            sink(Event::Message(Error::of_kind(ErrorKind::Warning, complaints)));
        }
        let forms = forms?;
        if !forms.is_empty() {
            let text = forms.get("text/plain").and_then(|text| text.as_str()).unwrap_or_default();
            let value = Expr::call(Expr::symbol("OutputForm"), [Expr::string(text)]);
            let form = |(media, form): (&String, &serde_json::Value)| {
                Some((media.clone(), form.as_str()?.to_owned()))
            };
            sink(Event::Rendered { value, forms: forms.iter().filter_map(form).collect() });
        }
        Ok(())
    }
}

/// Runs the code that a Rust cell sent through `notebook::get`, `set` or `show`.
fn answer(
    hexadecimal: &str,
    session: &mut Session,
    context: &Context,
    sink: &mut dyn FnMut(Event),
) -> String {
    let byte = |digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    let bytes: Option<Vec<u8>> = hexadecimal.as_bytes().chunks(2).map(byte).collect();
    let code = String::from_utf8(bytes.unwrap_or_default()).unwrap_or_default();
    let mut show = |event| match event {
        Event::Result { value, .. } => sink(Event::Display(value)),
        other => sink(other),
    };
    match session.run_input(Input::new(&code).without_history(), context, &mut show) {
        Ok(value) => format!("={}", value.input_form()),
        Err(error) => format!("!{error}").replace(['\n', '\r'], " "),
    }
}
