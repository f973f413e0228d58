//! The Jupyter messaging protocol, for any language.
//!
//! One thread serves the five sockets, each in a task of its own, so that the heartbeat, an
//! interrupt or a widget is answered while a cell runs. A second thread owns the [`Language`] and
//! takes shell requests in order.

mod cell_output;
mod history;
mod iopub;
mod lifetime;
mod ration;
mod server;
mod subscribers;
mod widgets;
mod wire;
mod worker;

use jupyter_protocol::{IsCompleteReply, KernelInfoReply};

pub(crate) use cell_output::CellOutput;
pub use server::KernelError;
pub(crate) use server::serve;
pub(crate) use widgets::{Origin, Widget, WidgetHandler};
pub(crate) use wire::VERSION;
pub use worker::guard;

use kasteleyn_session::Ending;
use kasteleyn_session::assist::Completions;
use kasteleyn_session::output::{Bundle, Failure};

/// The side of a language that other threads use while a cell runs.
pub(crate) trait Supervisor: Send + Sync + 'static {
    fn info(&self) -> KernelInfoReply;
    /// Asks the running cell to stop. The request stands until `resume`.
    fn interrupt(&self);
    fn resume(&self);
    fn progress(&self) -> Option<Progress>;
    /// The state of a widget model with no view, which every page is given as it connects.
    fn page_model(&self) -> serde_json::Map<String, serde_json::Value>;
}

/// The side of a language that lives on the evaluation thread. Positions are byte offsets.
pub(crate) trait Language {
    fn execute(&mut self, cell: &Cell, output: &CellOutput) -> Ending;
    fn user_expression(&mut self, code: &str) -> Result<Bundle, Failure>;
    fn complete(&mut self, code: &str, cursor: usize) -> Completions;
    fn inspect(&mut self, code: &str, cursor: usize) -> Option<Bundle>;
    fn is_complete(&mut self, code: &str) -> IsCompleteReply;
}

pub(crate) struct Cell<'a> {
    pub code: &'a str,
    /// The number that the front end shows beside the cell.
    pub count: usize,
    pub store_history: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Progress {
    pub label: String,
    pub done: u64,
    pub total: Option<u64>,
}

/// Locks a mutex whose data stays sound when a holder panics: a panic costs one request.
pub(crate) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
