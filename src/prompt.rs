//! The prompt that `kasteleyn` starts with no subcommand.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::ExitCode;

use kasteleyn_core::{ErrorKind, Expr, Input};
use kasteleyn_session::display;
use kasteleyn_syntax::Completeness;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Editor};

use crate::terminal::{self, Terminal};

const HISTORY_ENTRIES: usize = 2000;

/// What the line editor knows of the session.
#[derive(Default)]
struct Helper {
    user_symbols: Vec<&'static str>,
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let found = kasteleyn_session::assist::complete(line, cursor, &self.user_symbols);
        Ok((found.range.start, found.candidates.into_iter().map(|one| one.text).collect()))
    }
}

impl Validator for Helper {
    fn validate(&self, typed: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match kasteleyn_syntax::is_complete(typed.input()) {
            Completeness::Incomplete => ValidationResult::Incomplete,
            Completeness::Complete | Completeness::Invalid => ValidationResult::Valid(None),
        })
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Helper {}

impl rustyline::Helper for Helper {}

pub fn run() -> anyhow::Result<ExitCode> {
    if !std::io::stdin().is_terminal() {
        return crate::run::standard_input();
    }
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(HISTORY_ENTRIES)?
        .auto_add_history(true);
    let mut editor: Editor<Helper, FileHistory> = Editor::with_config(config.build())?;
    // The prompt works as well with a history that cannot be read or written.
    let history = history_file();
    let _ = history.as_ref().map(|path| editor.load_history(path));
    let mut terminal = Terminal::new();
    terminal::print(concat!(
        "Kasteleyn ",
        env!("CARGO_PKG_VERSION"),
        ". Tab completes, ?name explains, Ctrl-D leaves."
    ));

    let mut number = 1;
    loop {
        let user_symbols = terminal.interpreter.session.user_symbols();
        editor.set_helper(Some(Helper { user_symbols }));
        terminal::print("");
        let name = format!("In[{number}]");
        let code = match editor.readline(&format!("{name}:= ")) {
            Ok(code) if !code.trim().is_empty() => code,
            Ok(_) | Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(ExitCode::SUCCESS),
            Err(error) => return Err(error.into()),
        };
        let _ = history.as_ref().map(|path| editor.append_history(path));
        terminal.interpreter.context().reset();
        match terminal.run(Input::new(&code).named(&name).numbered(number), result_line) {
            Err(error) if matches!(error.kind, ErrorKind::Quit(_)) => {
                return Ok(terminal::exit_status(&error));
            }
            _ => number += 1,
        }
    }
}

fn result_line(number: usize, value: &Expr) -> String {
    format!("Out[{number}]= {}", display().plain_text(value))
}

fn history_file() -> Option<PathBuf> {
    let home = kasteleyn_kernel::setup::home().ok()?;
    std::fs::create_dir_all(&home).ok()?;
    Some(home.join("history.txt"))
}
