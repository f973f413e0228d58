//! Runs Rust cells in evcxr on behalf of the kernel.
//!
//! Both directions carry one JSON object a line. The kernel sends `execute`, `answer` and
//! `interrupt`. The worker sends `stdout`, `stderr` and `request` while a cell runs, and ends it
//! with `result` (content by MIME type) or `error`, which is empty if `stderr` told the cause.

mod source;

use evcxr::{CommandContext, CompilationError, Error, EvalCallbacks, EvalContextOutputs};
use serde_json::{Value, json};
use source::Source;
use std::io::Write;
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// The worker's whole life. It returns when the kernel closes standard input.
pub fn main() {
    evcxr::runtime_hook();
    let (mut context, streams) = match CommandContext::new() {
        Ok(started) => started,
        Err(error) => return send(&json!({ "error": error.to_string() })),
    };
    let streams = Arc::new(Mutex::new(streams));
    let background = Arc::clone(&streams);
    std::thread::spawn(move || {
        loop {
            forward(&background);
            std::thread::sleep(Duration::from_millis(40));
        }
    });
    let (cells, answers) = listen(context.process_handle());
    let mut callbacks = EvalCallbacks {
        input_reader: &|request| {
            forward(&streams);
            send(&json!({ "request": request.prompt }));
            answers.recv().unwrap_or_default()
        },
    };
    for (number, cell) in cells.into_iter().enumerate() {
        // evcxr calls a cell that panics, or fails by `?`, a success, but forgets its variables.
        let witness = format!("_cell_{number}");
        let source = Source::new(&cell, &format!("let {witness}: u8 = 0;"));
        let outcome = context.execute_with_callbacks(&source.code, &mut callbacks);
        // Standard error has its own pipe, and a panic's message may still be in it.
        std::thread::sleep(Duration::from_millis(20));
        forward(&streams);
        send(&match outcome {
            Ok(outputs) if context.variables_and_types().any(|(name, _)| name == witness) => {
                json!({ "result": outputs.content_by_mime_type })
            }
            Ok(_) => json!({ "error": "" }),
            Err(error) => json!({ "error": describe(&error, &source) }),
        });
    }
}

/// Sorts the kernel's messages into cells and answers, and acts on interrupts at once.
fn listen(runtime: Arc<Mutex<Child>>) -> (Receiver<String>, Receiver<String>) {
    let (cell_sender, cells) = mpsc::channel();
    let (answer_sender, answers) = mpsc::channel();
    std::thread::spawn(move || {
        let stop_runtime = || runtime.lock().map(|mut child| child.kill()).is_ok();
        for line in std::io::stdin().lines().map_while(Result::ok) {
            let message: Value = serde_json::from_str(&line).unwrap_or_default();
            let delivered = match (message["execute"].as_str(), message["answer"].as_str()) {
                (Some(code), _) => cell_sender.send(code.to_owned()).is_ok(),
                (_, Some(answer)) => answer_sender.send(answer.to_owned()).is_ok(),
                _ => stop_runtime(),
            };
            if !delivered {
                break;
            }
        }
        stop_runtime();
    });
    (cells, answers)
}

fn forward(streams: &Mutex<EvalContextOutputs>) {
    let Ok(streams) = streams.lock() else { return };
    for (name, stream) in [("stdout", &streams.stdout), ("stderr", &streams.stderr)] {
        let text: String = stream.try_iter().map(|line| line + "\n").collect();
        if !text.is_empty() {
            send(&json!({ name: text }));
        }
    }
}

fn send(message: &Value) {
    // A failed write means that the kernel is gone, and standard input ends next.
    let _ = writeln!(std::io::stdout().lock(), "{message}");
}

fn describe(error: &Error, source: &Source) -> String {
    match error {
        Error::CompilationErrors(errors) => {
            errors.iter().map(|error| mark(error, source)).collect::<Vec<_>>().join("\n")
        }
        other => other.to_string(),
    }
}

/// A compiler error with the cell's own lines, since rustc's show generated code.
fn mark(error: &CompilationError, source: &Source) -> String {
    let number = error.code().map(|number| format!(" [{number}]")).unwrap_or_default();
    let mut text = format!("{}{number}\n", error.message());
    for spanned in error.spanned_messages() {
        let Some(span) = &spanned.span else { continue };
        let Some((number, line)) = source.line(span.start_line) else { continue };
        let end = if span.end_line == span.start_line { span.end_column } else { line.len() + 1 };
        let indent = " ".repeat(span.start_column.saturating_sub(1));
        let carets = "^".repeat(end.saturating_sub(span.start_column).max(1));
        text += &format!("{number:>3} | {line}\n    | {indent}{carets} {}\n", spanned.label);
    }
    for help in error.help().iter().map(String::as_str).chain(error.evcxr_extra_hint()) {
        text += &format!("help: {help}\n");
    }
    text
}
