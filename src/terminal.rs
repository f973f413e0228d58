//! Running code at a terminal: results, messages, progress and Ctrl-C.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use kasteleyn_core::{Context, Error, ErrorKind, Event, Expr, Input, Presenter};
use kasteleyn_session::Interpreter;
use kasteleyn_session::display;

/// What a shell reports for a program that SIGINT ended.
const INTERRUPTED: u8 = 130;
const PROGRESS_AFTER: Duration = Duration::from_secs(1);

/// Writes to standard output. A reader that has gone, such as `head`, ends the program quietly.
pub fn write(bytes: &[u8]) {
    if let Err(error) = io::stdout().write_all(bytes) {
        let reader_left = error.kind() == io::ErrorKind::BrokenPipe;
        if !reader_left {
            note(&format!("Error: cannot write the output: {error}"));
        }
        std::process::exit(i32::from(!reader_left));
    }
}

pub fn print(line: &str) {
    write(format!("{line}\n").as_bytes());
}

/// Writes a line to standard error, which may be closed.
pub fn note(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Makes Ctrl-C cancel `context`. A second one before the work has stopped ends the program.
pub fn cancel_on_interrupt(context: &Context) {
    let context = context.clone();
    // Where no handler can be set, Ctrl-C still ends the program.
    let _ = ctrlc::set_handler(move || {
        if context.is_cancelled() {
            std::process::exit(INTERRUPTED.into());
        }
        context.cancel();
    });
}

/// The line on standard error that follows long work.
struct ProgressLine {
    since: Instant,
    width: usize,
}

impl ProgressLine {
    fn show(&mut self, text: &str) {
        if self.width > 0 || !text.is_empty() {
            let _ = write!(io::stderr(), "\r{text:<width$}\r", width = self.width);
        }
        self.width = text.chars().count();
    }
}

/// An interpreter whose output goes to the terminal.
pub struct Terminal {
    pub interpreter: Interpreter,
    progress: Arc<Mutex<ProgressLine>>,
}

impl Terminal {
    pub fn new() -> Self {
        let context = Context::new();
        cancel_on_interrupt(&context);
        let progress = Arc::new(Mutex::new(ProgressLine { since: Instant::now(), width: 0 }));
        if io::stderr().is_terminal() {
            let line = progress.clone();
            context.subscribe(move |progress| {
                let mut line = line.lock().unwrap_or_else(PoisonError::into_inner);
                if line.since.elapsed() >= PROGRESS_AFTER {
                    let total = progress.total.map(|total| format!(" of {total}"));
                    let total = total.unwrap_or_default();
                    line.show(&format!("{}: {}{total}", progress.label, progress.done));
                }
            });
        }
        Self { interpreter: Interpreter::new(context, kasteleyn_kernel::other_languages), progress }
    }

    /// Forgets all variables and definitions.
    pub fn restart(&mut self) {
        let context = self.interpreter.context().clone();
        self.interpreter = Interpreter::new(context, kasteleyn_kernel::other_languages);
    }

    /// Runs code, with `result` to make the line of each result. An error is shown as well as
    /// returned.
    pub fn run(
        &mut self,
        input: Input,
        result: impl Fn(usize, &Expr) -> String,
    ) -> Result<(), Error> {
        let clear_progress = || {
            let mut line = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
            line.show("");
            line.since = Instant::now();
        };
        clear_progress();
        let outcome = self.interpreter.run(input, &mut |event| {
            clear_progress();
            match event {
                Event::Result { number, value } => print(&result(number, &value)),
                Event::Display(value) | Event::Rendered { value, .. } => {
                    print(&display().text(&value))
                }
                Event::Print { text, .. } | Event::Help(text) => print(&text),
                Event::Message(warning) => report(&warning),
            }
        });
        clear_progress();
        outcome.inspect_err(|error| {
            if !matches!(error.kind, ErrorKind::Quit(_)) {
                report(error);
            }
        })
    }

    /// Runs code, printing each result whole.
    pub fn run_whole(&mut self, input: Input) -> Result<(), Error> {
        self.run(input, |_, value| display().text(value))
    }

    /// Runs the inputs until one fails, and gives the exit status.
    pub fn run_all<'a>(mut self, inputs: impl IntoIterator<Item = Input<'a>>) -> ExitCode {
        let mut inputs = inputs.into_iter();
        let outcome = inputs.try_for_each(|input| self.run_whole(input));
        outcome.map_or_else(|error| exit_status(&error), |()| ExitCode::SUCCESS)
    }
}

pub fn exit_status(error: &Error) -> ExitCode {
    match error.kind {
        ErrorKind::Quit(status) => u8::try_from(status).map_or(ExitCode::FAILURE, ExitCode::from),
        ErrorKind::Interrupted => INTERRUPTED.into(),
        _ => ExitCode::FAILURE,
    }
}

fn report(error: &Error) {
    // The older Windows console prints colour codes as they are.
    let capable = !cfg!(windows) || std::env::var_os("WT_SESSION").is_some();
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    note(&error.render(capable && !refused && io::stderr().is_terminal()));
}
