//! Running cells. The kernel, the command line and export all come through [`Interpreter::run`].

use kasteleyn_core::{Context, Error, ErrorKind, Event, Input, Session};

use crate::output::Failure;
use crate::packages::new_session;
use crate::shown::failure_of;

/// Another language that cells may be written in.
pub trait CellLanguage: Send {
    /// None if the cell is not in this language.
    fn run(
        &mut self,
        cell: &str,
        session: &mut Session,
        context: &Context,
        sink: &mut dyn FnMut(Event),
    ) -> Option<Result<(), Error>>;
}

/// Makes the other languages of a new interpreter.
pub type Languages = fn() -> Vec<Box<dyn CellLanguage>>;

/// How a cell ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Done,
    Failed(Failure),
    /// The cell asked to leave the session.
    Exit,
}

impl Ending {
    pub fn of(outcome: Result<(), Error>) -> Ending {
        match outcome {
            Ok(()) => Ending::Done,
            Err(error) if matches!(error.kind, ErrorKind::Quit(_)) => Ending::Exit,
            Err(error) => Ending::Failed(failure_of(&error)),
        }
    }
}

pub struct Interpreter {
    pub session: Session,
    context: Context,
    languages: Vec<Box<dyn CellLanguage>>,
}

impl Interpreter {
    /// Cancelling `context` interrupts the running cell.
    pub fn new(context: Context, languages: Languages) -> Self {
        Self { session: new_session(), context, languages: languages() }
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Runs one cell, in the language that it is written in.
    pub fn run(&mut self, input: Input, sink: &mut dyn FnMut(Event)) -> Result<(), Error> {
        let (session, context) = (&mut self.session, &self.context);
        let mut others = self.languages.iter_mut();
        let outcome = others.find_map(|language| language.run(input.code, session, context, sink));
        outcome.unwrap_or_else(|| session.run_input(input, context, sink).map(drop))
    }
}

pub fn cell_name(count: usize) -> String {
    format!("In[{count}]")
}
