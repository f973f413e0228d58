//! Building, starting and talking to the process that hosts evcxr.

use std::process::Command;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use kasteleyn_core::{Context, Error, ErrorKind, Result};
use serde_json::{Map, Value, json};

use super::process::Process;
use super::sources::{self, Folders};

/// How long an interrupted cell has to end before the worker is killed, as it is while compiling.
const GRACE: Duration = Duration::from_millis(600);

/// What a running cell says or asks.
pub(super) enum Message<'a> {
    Output(&'a str),
    Complaint(&'a str),
    Request(&'a str),
}

pub(super) struct Worker {
    /// `None` once it has died or been killed.
    process: Option<Process>,
    _folders: Folders,
}

impl Worker {
    pub fn start(context: &Context) -> Result<Self> {
        let home = crate::setup::home().map_err(|cause| Error::new(cause.to_string()))?;
        let unwritable =
            |cause| Error::new(format!("cannot prepare Rust cells in {}: {cause}", home.display()));
        let folders = sources::unpack(&home).map_err(unwritable)?;
        let mut command = build(&folders, context)?;
        // evcxr fails in a path with a space or inside a cargo project; then it uses a temporary one.
        let in_project = home.ancestors().any(|folder| folder.join("Cargo.toml").exists());
        if !in_project && !folders.scratch.to_string_lossy().contains(' ') {
            command.env("EVCXR_TMPDIR", &folders.scratch);
        }
        let process = Process::spawn(command.env_remove("CARGO_TARGET_DIR"))
            .map_err(|cause| Error::new(format!("cannot start evcxr: {cause}")))?;
        let path = |folder| Value::from(folders.engine.join(folder).to_string_lossy());
        let prelude = format!(
            ":dep kasteleyn-math = {{ path = {} }}\n:dep notebook = {{ package = \
             \"kasteleyn-notebook\", path = {} }}\n#[allow(unused_imports)] use \
             kasteleyn_math::*;\n#[allow(unused_imports)] use std::result::Result;",
            path("engine/math"),
            path("kernel/rust/notebook"),
        );
        let [tested, used] = [&folders.engine, &folders.scratch].map(|at| at.join("Cargo.lock"));
        let mut worker = Self { process: Some(process), _folders: folders };
        let _task = context.task("Compiling the engine for Rust cells", None);
        // Our lock file holds the engine to its tested dependencies. evcxr's start would empty it.
        worker.execute("", context, &mut |_| String::new())?;
        std::fs::copy(tested, used).map_err(unwritable)?;
        worker.execute(&prelude, context, &mut |_| String::new())?;
        Ok(worker)
    }

    pub fn is_alive(&self) -> bool {
        self.process.is_some()
    }

    /// Runs a cell and gives its value's forms. `hear` returns the answer to a request.
    pub fn execute(
        &mut self,
        code: &str,
        context: &Context,
        hear: &mut dyn FnMut(Message) -> String,
    ) -> Result<Map<String, Value>> {
        let mut process = self.process.take().ok_or_else(|| Error::new("evcxr has ended"))?;
        process.say(&json!({ "execute": code }));
        let (mut interrupted, mut stray) = (None, String::new());
        loop {
            if context.is_cancelled() {
                let since = interrupted.get_or_insert_with(|| {
                    process.say(&json!({ "interrupt": true }));
                    Instant::now()
                });
                if since.elapsed() > GRACE {
                    return Err(interruption("Rust variables and functions"));
                }
            }
            let line = match process.hear() {
                Ok(line) => line,
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => {
                    let error = Error::new(format!("evcxr has ended. {stray}"));
                    return Err(error.with_hint("The next Rust cell starts it afresh."));
                }
            };
            let message: Map<String, Value> = serde_json::from_str(&line).unwrap_or_default();
            let outcome = match message.iter().next().map(|(key, value)| (key.as_str(), value)) {
                Some(("result" | "error", _)) if interrupted.is_some() => {
                    Err(interruption("Rust variables"))
                }
                Some(("result", Value::Object(forms))) => Ok(forms.clone()),
                Some(("error", Value::String(text))) => Err(failure(text)),
                Some((kind, Value::String(text))) => {
                    match kind {
                        "request" => {
                            process.say(&json!({ "answer": hear(Message::Request(text)) }))
                        }
                        "stdout" => drop(hear(Message::Output(text))),
                        _ => drop(hear(Message::Complaint(text))),
                    }
                    continue;
                }
                _ => {
                    stray = line;
                    continue;
                }
            };
            // An interrupt that came as the cell ended has left evcxr without its runtime.
            if interrupted.is_none() || message.contains_key("error") {
                self.process = Some(process);
            }
            return outcome;
        }
    }
}

fn interruption(lost: &str) -> Error {
    Error::of_kind(ErrorKind::Interrupted, "the Rust cell was interrupted")
        .with_hint(format!("{lost} are cleared. Those of the other cells are kept."))
}

fn failure(text: &str) -> Error {
    let error = Error::new(text.trim_end());
    if text.contains("determine type of variable") {
        return error.with_hint(
            "Types are inferred from the standard library's source: `rustup component add \
             rust-src`.",
        );
    }
    error
}

/// Has cargo bring the worker up to date, and gives the command that starts it.
fn build(folders: &Folders, context: &Context) -> Result<Command> {
    let target = folders.worker.with_file_name("worker-build");
    let mut cargo = Command::new("cargo");
    cargo
        .args(["build", "--locked", "--message-format=json-render-diagnostics", "--target-dir"])
        .arg(&target);
    let process = Process::spawn(cargo.current_dir(&folders.worker)).map_err(|cause| {
        Error::new(format!("Rust cells need cargo, which did not start: {cause}")).with_hint(
            "Install Rust from https://rustup.rs, then start Jupyter from a new terminal.",
        )
    })?;
    let task = context.task("Building evcxr, which takes some minutes the first time", None);
    let (mut program, mut log) = (None, vec![]);
    loop {
        context.check()?;
        match process.hear().map(|line| serde_json::from_str::<Value>(&line).map_err(|_| line)) {
            Ok(Ok(report)) => {
                task.advance(u64::from(report["reason"] == "compiler-artifact"))?;
                program = report["executable"].as_str().map(Command::new).or(program);
            }
            Ok(Err(line)) => log.push(line),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    program.filter(|_| process.succeeded()).ok_or_else(|| {
        let version = env!("CARGO_PKG_RUST_VERSION");
        Error::new(format!(
            "building evcxr failed:\n{}",
            log[log.len().saturating_sub(15)..].join("\n")
        ))
        .with_hint(format!("The first Rust cell needs the network, and Rust {version} or later."))
    })
}
