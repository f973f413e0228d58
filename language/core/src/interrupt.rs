//! Stopping work on values, which has no evaluator to poll and no error to return.
//!
//! Such work calls [`checkpoint`] between its steps. Under [`Evaluator::interruptibly`] that unwinds
//! once the run should stop, and anywhere else it does nothing. The work cannot change the
//! evaluator, so nothing is left half done.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use kasteleyn_base::Context;

use crate::{Evaluator, Expr, Result};

/// Operands of no more than this size in all are done with in milliseconds.
const BRIEF_SIZE: u64 = 200;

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
        Ok(stop) => (*stop).into(),
        Err(panic) => resume_unwind(panic),
    })
}

impl Evaluator<'_> {
    /// Runs work that an interrupt or a time limit ends at its next [`checkpoint`].
    pub fn interruptibly<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        watching(self.context(), work)
    }

    /// The same for work that is long only if its operands are, at no cost when they are not.
    #[inline]
    pub fn compute<T>(&self, operands: &[Expr], work: impl FnOnce() -> T) -> Result<T> {
        let size = operands.iter().map(Expr::size).fold(0, u64::saturating_add);
        if size <= BRIEF_SIZE { Ok(work()) } else { self.interruptibly(work) }
    }
}
