//! A user's variables and history, and the way to run code on them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kasteleyn_base::Context;

use crate::error::{Error, ErrorKind, Result};
use crate::eval::{Catalogue, Evaluator, Event, FilesRead, Limits, LiveValues, State};
use crate::read::Statement;
use crate::value::{Expr, Symbol, sym};

/// Code to run, and how.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub code: &'a str,
    /// What errors call it: a file's name, or `In[3]`.
    pub name: &'a str,
    /// The `Out` number of all its statements. With None each takes the next number.
    pub number: Option<usize>,
    /// Whether its results enter the history.
    pub history: bool,
}

impl<'a> Input<'a> {
    pub fn new(code: &'a str) -> Input<'a> {
        Input { code, name: "input", number: None, history: true }
    }

    pub fn named(self, name: &'a str) -> Input<'a> {
        Input { name, ..self }
    }

    pub fn numbered(self, number: usize) -> Input<'a> {
        Input { number: Some(number), ..self }
    }

    pub fn without_history(self) -> Input<'a> {
        Input { history: false, ..self }
    }
}

/// A clone is cheap and independent: it shares values and remembered results, not later definitions.
/// Whatever ends a run early, the definitions made until then stay.
#[derive(Clone)]
pub struct Session {
    state: State,
}

impl Session {
    pub fn new(catalogue: &'static Catalogue) -> Session {
        Session { state: State::new(catalogue) }
    }

    pub fn catalogue(&self) -> &'static Catalogue {
        self.state.definitions.catalogue
    }

    /// Runs code statement by statement until the end or the first error. Code with a syntax
    /// error does not run at all. `Quit[]` is an error of kind [`ErrorKind::Quit`]. Cancelling
    /// `context` interrupts the run; it is never reset here.
    pub fn run(
        &mut self,
        code: &str,
        context: &Context,
        sink: &mut dyn FnMut(Event),
    ) -> Result<()> {
        self.run_input(Input::new(code), context, sink).map(drop)
    }

    /// Like [`run`](Self::run), and gives the last statement's value, even if `;` silenced it.
    pub fn run_input(
        &mut self,
        input: Input,
        context: &Context,
        sink: &mut dyn FnMut(Event),
    ) -> Result<Expr> {
        self.with_evaluator(context, sink, |ev| {
            let mut last = Expr::NULL;
            for Statement { expr, location } in ev.statements(input.name, input.code)? {
                // The previous value goes first, so that this statement can change it in place.
                drop(last);
                let (expr, silenced) = match expr.args_of(sym::CompoundExpression) {
                    Some([shown @ .., Expr::Symbol(sym::Null)]) => {
                        (expr.with_args(shown.to_vec()), true)
                    }
                    _ => (expr, false),
                };
                // As in Mathematica, these two need no brackets.
                let is_farewell = |part: &Expr| {
                    part.as_symbol().is_some_and(|name| matches!(name.name(), "Quit" | "Exit"))
                };
                let alone = if let (true, [only]) = (silenced, expr.args()) { only } else { &expr };
                let expr = if is_farewell(alone) { Expr::call(alone, []) } else { expr };
                let number = input.number.unwrap_or(ev.state.line + 1);
                if input.history {
                    ev.state.line = number;
                }
                last = ev.top_level(Some(location), |ev| ev.eval(&expr))?;
                ev.warn_of_missing_values(&expr);
                if input.history {
                    ev.state.remember(number, last.clone());
                }
                if !silenced && !last.is(sym::Null) {
                    ev.emit(Event::Result { number, value: last.clone() });
                }
                // Showing a value can take long, and whoever does it cannot fail the run.
                ev.context().check()?;
            }
            Ok(last)
        })
    }

    /// The last value of some code, with no history and no output.
    pub fn value_of(&mut self, code: &str, context: &Context) -> Result<Expr> {
        self.run_input(Input::new(code).without_history(), context, &mut |_| {})
    }

    /// Evaluates a value, with no history.
    pub fn evaluate(
        &mut self,
        expr: &Expr,
        context: &Context,
        sink: &mut dyn FnMut(Event),
    ) -> Result<Expr> {
        self.with_evaluator(context, sink, |ev| ev.top_level(None, |ev| ev.eval(expr)))
    }

    /// Evaluates `function[args]`, with no history.
    pub fn apply(
        &mut self,
        function: &Expr,
        args: Vec<Expr>,
        context: &Context,
        sink: &mut dyn FnMut(Event),
    ) -> Result<Expr> {
        self.evaluate(&Expr::call(function, args), context, sink)
    }

    /// Lends the evaluator, and turns a panic into an error.
    pub fn with_evaluator<T>(
        &mut self,
        context: &Context,
        sink: &mut dyn FnMut(Event),
        work: impl FnOnce(&mut Evaluator) -> Result<T>,
    ) -> Result<T> {
        let mut ev = Evaluator::new(&mut self.state, context.clone(), sink);
        catch_unwind(AssertUnwindSafe(|| work(&mut ev))).unwrap_or_else(|panic| {
            ev.unwind_blocks(0);
            let cause = panic
                .downcast_ref::<&str>()
                .copied()
                .or(panic.downcast_ref::<String>().map(String::as_str));
            Err(Error::of_kind(ErrorKind::Internal, cause.unwrap_or("an unknown fault")).with_hint(
                "This is a bug in kasteleyn, not in your input. Your variables are kept. Please \
                 report it.",
            ))
        })
    }

    /// A variable's value as it was stored.
    pub fn get(&self, name: &str) -> Option<Expr> {
        self.state.definitions.value(Symbol::existing(name)?).cloned()
    }

    pub fn set(&mut self, name: &str, value: Expr) {
        self.state.definitions.set_value(Symbol::new(name), Some(value));
    }

    /// The names that have a value or a definition, sorted.
    pub fn user_symbols(&self) -> Vec<&'static str> {
        let mut names: Vec<_> = self.state.definitions.defined().map(Symbol::name).collect();
        names.sort_unstable();
        names
    }

    /// What `?name` shows: a built-in's record, or the user's definitions.
    pub fn help(&self, name: &str) -> Option<String> {
        self.state.help(Symbol::existing(name)?)
    }

    pub fn limits(&self) -> Limits {
        self.state.definitions.limits
    }

    /// Lets built-ins see these, which the caller may go on changing.
    pub fn share_live_values(&mut self, live: LiveValues) {
        self.state.live = live;
    }

    /// Makes every use of a file an error.
    pub fn forbid_files(&mut self) {
        self.state.files.is_forbidden = true;
    }

    pub fn record_files_read(&mut self, record: Arc<FilesRead>) {
        self.state.files.read = Some(record);
    }

    pub fn watch(&mut self, watcher: Arc<dyn crate::eval::Watcher>) {
        self.state.files.watcher = Some(watcher);
    }

    /// Where relative file names start. The process's own directory never changes.
    pub fn set_directory(&mut self, directory: impl Into<PathBuf>) {
        self.state.files.directory = Some(directory.into());
    }

    /// What `NotebookDirectory[]` gives: the folder of the notebook or file being run.
    pub fn set_notebook_directory(&mut self, directory: &Path) {
        self.state.files.notebook_directory = Some(directory.to_owned());
    }
}
