//! The user's function, and the threads that apply it.

use crate::pipeline::Task;
use crate::record::Line;
use crate::{Error, Options};
use kasteleyn_core::{Context, Event, Expr, FilesRead, Input, Session};
use kasteleyn_session::catalogue;
use std::path::Path;
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex};
use std::time::Duration;

#[derive(Clone)]
pub(crate) struct Function {
    /// Each diagram gets a copy, so that no line depends on another or on the number of threads.
    session: Session,
    files_read: Arc<FilesRead>,
    value: Expr,
    jobs: usize,
    timeout: Option<Duration>,
    memory_bytes: Option<usize>,
}

impl Function {
    pub fn prepare(options: &Options, init: Option<&str>) -> Result<Self, Error> {
        let mut session = kasteleyn_session::new_session();
        let files_read = Arc::new(FilesRead::default());
        session.record_files_read(files_read.clone());
        // No diagram comes twice, so a cache would only fill memory.
        session.set("functionMemory", Expr::FALSE);
        if let Some((path, code)) = options.init.as_deref().zip(init) {
            run(&mut session, &path.display().to_string(), code)?;
        }
        let value = run(&mut session, "the function", &options.function)?;
        if value.is_atom() || value.as_list().is_some() {
            let name = value.as_symbol().map(|symbol| symbol.name()).unwrap_or_default();
            if catalogue().lookup(name).is_none_or(|found| !found.is_function())
                && !session.user_symbols().contains(&name)
            {
                return Err(not_a_function(&options.function));
            }
        }
        Ok(Self {
            session,
            files_read,
            value,
            jobs: options.jobs.map_or_else(rayon::current_num_threads, |jobs| jobs.get()),
            timeout: options.timeout,
            memory_bytes: options
                .memory_megabytes
                .map(|megabytes| megabytes.get().saturating_mul(1 << 20)),
        })
    }

    pub fn files_read(&self) -> Arc<FilesRead> {
        self.files_read.clone()
    }

    /// The diagrams of a Wolfram file, whose last statement gives their list.
    pub fn list_in(&self, path: &Path, code: &str) -> Result<Vec<String>, Error> {
        let name = path.display().to_string();
        let value = run(&mut self.session.clone(), &name, code)?;
        // A diagram is three lists deep, and a list of them four.
        let is_row = |row: &Expr| {
            row.as_list().is_some_and(|row| row.iter().all(|entry| entry.as_list().is_none()))
        };
        let is_block = |block: &Expr| block.as_list().is_some_and(|rows| rows.iter().all(is_row));
        match value.as_list() {
            Some(blocks) if blocks.len() == 4 && blocks.iter().all(is_block) => {
                Ok(vec![value.input_form()])
            }
            Some(diagrams) => Ok(diagrams.iter().map(Expr::input_form).collect()),
            None => Err(Error::Refused(format!(
                "{name} must be JSON Lines, or end in a list of diagrams. It ends in {}",
                value.brief()
            ))),
        }
    }

    pub fn spawn_workers(&self, tasks: Receiver<Task>) -> Result<(), Error> {
        let tasks = Arc::new(Mutex::new(tasks));
        for _ in 0..self.jobs {
            // Inside a pool of one, the engine's own parallel loops stay on this thread.
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(8 << 20).build();
            let pool = pool.map_err(|cause| {
                Error::Refused(format!("cannot start {} threads: {cause}", self.jobs))
            })?;
            let (function, tasks) = (self.clone(), Arc::clone(&tasks));
            pool.spawn(move || {
                let next = || tasks.lock().ok()?.recv().ok();
                while let Some(task) = next() {
                    drop(task.reply.send(Ok(function.line(&task))));
                }
            });
        }
        Ok(())
    }

    fn line(&self, task: &Task) -> Line {
        let context =
            self.timeout.map_or_else(Context::new, |timeout| Context::new().with_timeout(timeout));
        if let Some(bytes) = self.memory_bytes {
            context.set_memory_budget(bytes);
        }
        let mut warning = None;
        let mut sink = |event| {
            if let Event::Message(message) = event {
                warning.get_or_insert_with(|| message.to_string());
            }
        };
        let mut session = self.session.clone();
        let outcome = session
            .run_input(Input::new(&task.diagram).without_history(), &context, &mut sink)
            .and_then(|diagram| {
                if diagram.as_list().is_none_or(|blocks| blocks.len() != 4) {
                    let found = diagram.brief();
                    return Err(kasteleyn_core::Error::new(format!(
                        "a diagram is a list of four blocks, not {found}"
                    )));
                }
                session.apply(&self.value, vec![diagram], &context, &mut sink)
            });
        let outcome = outcome.map(|value| value.input_form()).map_err(|error| {
            match (self.timeout, &error.hint) {
                (Some(limit), _) if context.check().is_err() => {
                    format!("passed the timeout of {} s", limit.as_secs_f64())
                }
                (_, Some(hint)) => format!("{error} ({hint})"),
                (_, None) => error.to_string(),
            }
        });
        Line {
            warning: warning.map(|text| format!("id {}: {text}", task.id)),
            ..Line::new(&task.id, outcome)
        }
    }
}

fn run(session: &mut Session, name: &str, code: &str) -> Result<Expr, Error> {
    let mut sink = |event| match event {
        Event::Message(warning) => crate::note(&warning.render(false)),
        Event::Print { text, .. } => crate::note(&text),
        _ => {}
    };
    let outcome = session.run_input(Input::new(code).named(name), &Context::new(), &mut sink);
    outcome.map_err(|error| Error::Refused(format!("cannot load {name}\n{}", error.render(false))))
}

fn not_a_function(text: &str) -> Error {
    let near = |name: &&str| strsim::damerau_levenshtein(name, text.trim()) <= 2;
    let advice = match catalogue().all().map(|builtin| builtin.name()).find(near) {
        Some(name) if text.len() > 4 => format!("Did you mean {name}?"),
        _ => "Give a function's name, one defined by --init, or a pure function such as \
              '{getK[#], getN[#]}&'"
            .into(),
    };
    Error::Refused(format!("{text} is not a function. {advice}"))
}
