//! The evaluator, and what it offers to built-ins. docs/architecture.md explains its invariants.

mod arguments;
mod builtin;
mod catalogue;
mod definitions;
mod event;
mod files;
mod heads;
mod limits;
mod live;
mod loops;
mod messages;
mod parallel;
mod results;
mod rewrite;
mod rules;
mod state;
mod temporaries;
mod unknown_names;
mod watcher;

use std::cell::Cell;
use std::time::Duration;

use indexmap::IndexMap;
use kasteleyn_base::{Context, Rng};

pub use builtin::{Builtin, Code, Function};
pub use catalogue::{Catalogue, ErrorPolicy, Package, Presenter};
pub use definitions::{Definition, Definitions, keeping_stamp};
pub use event::Event;
pub use files::FilesRead;
pub use limits::Limits;
use limits::MemoryWatch;
pub use live::LiveValues;
use messages::Messages;
pub use rules::{Rule, Rules};
pub(crate) use state::State;
use temporaries::Temporaries;
pub use watcher::{FileUse, Watcher};

use crate::error::{Error, ErrorKind, Jump, Result};
use crate::pattern::Matching;
use crate::read::{Statement, read};
use crate::value::{Attributes, Expr, Location, Symbol, sym};

/// What one `Reap` has gathered: for each of its patterns, the values by tag.
pub type Harvest = Vec<(Expr, IndexMap<Expr, Vec<Expr>>)>;

/// One run on a session.
pub struct Evaluator<'a> {
    pub(crate) state: &'a mut State,
    context: Context,
    sink: &'a mut dyn FnMut(Event),
    messages: Messages,
    /// The definitions that `Block` and iterators have set aside, innermost last.
    shadowed: Vec<(Symbol, Definition)>,
    depth: usize,
    steps: u32,
    /// Whether a loop is already showing its progress.
    in_loop: bool,
    /// Whether this runs one batch of a parallel loop.
    is_worker: bool,
    memory: MemoryWatch,
    temporaries: Temporaries,
    /// How many conditions and pattern tests have run.
    tests_run: u64,
    /// What the open `Reap`s have gathered, innermost last.
    pub harvests: Vec<Harvest>,
    /// How many file names have been resolved.
    files_used: Cell<u64>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(
        state: &'a mut State,
        context: Context,
        sink: &'a mut dyn FnMut(Event),
    ) -> Evaluator<'a> {
        if let Some(bytes) = state.definitions.limits.memory {
            context.set_memory_budget(bytes);
        }
        Evaluator {
            state,
            context,
            sink,
            messages: Messages::default(),
            shadowed: Vec::new(),
            depth: 0,
            steps: 0,
            in_loop: false,
            is_worker: false,
            memory: MemoryWatch::default(),
            temporaries: Temporaries::default(),
            tests_run: 0,
            files_used: Cell::new(0),
            harvests: Vec::new(),
        }
    }

    #[inline]
    pub fn catalogue(&self) -> &'static Catalogue {
        self.state.definitions.catalogue
    }

    #[inline]
    pub fn definitions(&self) -> &Definitions {
        &self.state.definitions
    }

    /// Whoever stores a value through this must also call [`note_stored`](Self::note_stored).
    #[inline]
    pub fn definitions_mut(&mut self) -> &mut Definitions {
        &mut self.state.definitions
    }

    /// Pass this to the mathematics. A clone is cheap and shares its state.
    #[inline]
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Runs `work`, which is interrupted if it takes longer than this.
    pub fn with_timeout<T>(&mut self, timeout: Duration, work: impl FnOnce(&mut Self) -> T) -> T {
        let timed = self.context.with_timeout(timeout);
        let outer = std::mem::replace(&mut self.context, timed);
        let outcome = work(self);
        self.context = outer;
        outcome
    }

    /// Evaluates `function[args]`.
    pub fn apply(&mut self, function: &Expr, args: impl Into<Vec<Expr>>) -> Result<Expr> {
        self.eval(&Expr::call(function, args))
    }

    /// Whether `function[args]` evaluates to True.
    pub fn test(&mut self, function: &Expr, args: impl Into<Vec<Expr>>) -> Result<bool> {
        Ok(self.apply(function, args)?.is(sym::True))
    }

    pub(crate) fn statements(&self, name: &str, text: &str) -> Result<Vec<Statement>> {
        let (max_depth, contexts) = (self.limits().nesting, self.catalogue().contexts());
        read(name, text, &kasteleyn_syntax::Options { max_depth, contexts })
    }

    /// Evaluates a file's or string's statements in turn and gives the last value, as `Get` does.
    pub fn run_text(&mut self, name: &str, text: &str) -> Result<Expr> {
        let mut last = Expr::NULL;
        for statement in self.statements(name, text)? {
            last = self.eval(&statement.expr).map_err(|mut error| {
                error.location.get_or_insert(statement.location);
                error
            })?;
        }
        Ok(last)
    }

    /// A text's statements, unevaluated.
    pub fn read_text(&self, name: &str, text: &str) -> Result<Vec<Expr>> {
        Ok(self.statements(name, text)?.into_iter().map(|statement| statement.expr).collect())
    }

    pub fn emit(&mut self, event: Event) {
        (self.sink)(event);
    }

    /// A value as `Print` writes it.
    pub fn printed(&self, value: &Expr) -> String {
        self.catalogue().presenter().printed(value)
    }

    /// What `?name` shows: a built-in's record, or the user's definitions.
    pub fn help(&self, symbol: Symbol) -> Option<String> {
        self.state.help(symbol)
    }

    /// The earlier results that are kept, oldest first, each with its number.
    pub fn history(&self) -> impl DoubleEndedIterator<Item = &(usize, Expr)> {
        self.state.history.iter()
    }

    /// The number of the statement that is running.
    pub fn line(&self) -> usize {
        self.state.line
    }

    pub fn random(&mut self) -> &mut Rng {
        &mut self.state.random
    }

    pub fn live_values(&self) -> &LiveValues {
        &self.state.live
    }

    /// A variable's value as it was stored.
    #[inline]
    pub fn get(&self, symbol: Symbol) -> Option<&Expr> {
        self.state.definitions.value(symbol)
    }

    pub fn set(&mut self, symbol: Symbol, value: Expr) {
        if value.is(sym::False) && self.catalogue().is_cache_switch(symbol) {
            self.state.results.forget();
        }
        self.note_stored(Some(symbol), &value);
        self.state.definitions.set_value(symbol, Some(value));
        if let (sym::MemoryLimit, Some(bytes)) = (symbol, self.limits().memory) {
            self.context.set_memory_budget(bytes);
        }
    }

    /// Runs `work` with these symbols' definitions set aside, and puts them back however it ends.
    pub fn block<T>(
        &mut self,
        symbols: &[Symbol],
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let height = self.shadowed.len();
        for &symbol in symbols {
            self.shadowed.push((symbol, self.state.definitions.edit(symbol, std::mem::take)));
        }
        let budget = symbols.contains(&sym::MemoryLimit).then(|| self.context.memory_budget());
        let outcome = work(self);
        self.unwind_blocks(height);
        budget.inspect(|bytes| self.context.set_memory_budget(*bytes));
        outcome
    }

    pub(crate) fn unwind_blocks(&mut self, height: usize) {
        for (symbol, saved) in self.shadowed.drain(height..).rev() {
            self.state.definitions.edit(symbol, |definition| *definition = saved);
        }
    }

    /// Runs one statement: no jump leaves it, and every error gets a place.
    pub(crate) fn top_level(
        &mut self,
        place: Option<Location>,
        work: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        self.messages = Messages::for_statement(place);
        self.memory = MemoryWatch::default();
        self.context.check()?;
        work(self).or_else(|mut error| {
            if let ErrorKind::Jump(jump) = &error.kind {
                let stray = match jump {
                    Jump::Return(value) => return Ok(value.clone()),
                    Jump::Break | Jump::Continue => {
                        Error::new("there is no Do, For or While around it.")
                    }
                    Jump::Throw(value, _) => {
                        Error::new(format!("no Catch took {}.", value.brief()))
                    }
                };
                (error.kind, error.message) = (ErrorKind::Failure, stray.message.clone());
            }
            Err(self.locate_in_statement(error))
        })
    }
}

impl Matching for Evaluator<'_> {
    #[inline]
    fn eval(&mut self, expr: &Expr) -> Result<Expr> {
        Evaluator::eval(self, expr)
    }

    #[inline]
    fn poll(&mut self) -> Result<()> {
        Evaluator::poll(self)
    }

    #[inline]
    fn attributes(&self, symbol: Symbol) -> Attributes {
        self.state.definitions.attributes(symbol)
    }

    #[inline]
    fn note_test(&mut self) {
        self.tests_run += 1;
    }
}
