//! Stopping work on values, which has no evaluator to poll and no error to return.
//!
//! Such work calls [`checkpoint`] between its steps. Under `Evaluator::interruptibly` that unwinds
//! once the run should stop, and anywhere else it does nothing. The work cannot change the
//! evaluator, so nothing is left half done.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use kasteleyn_base::{Context, Result};

thread_local! {
    static WATCHED: RefCell<Option<Context>> = const { RefCell::new(None) };
}

pub fn checkpoint() {
    if let Some(Err(stop)) = WATCHED.with_borrow(|context| context.as_ref().map(Context::check)) {
        resume_unwind(Box::new(stop));
    }
}

pub(crate) fn watching<T>(context: &Context, work: impl FnOnce() -> T) -> Result<T> {
    let outer = WATCHED.replace(Some(context.clone()));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    WATCHED.set(outer);
    outcome.map_err(|cause| match cause.downcast::<kasteleyn_base::Error>() {
        Ok(stop) => *stop,
        Err(panic) => resume_unwind(panic),
    })
}
