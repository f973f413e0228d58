//! Cancellation, deadlines, progress and the memory budget of long work.

use crate::{Error, ErrorKind, Result};
use std::borrow::Cow;
use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const DEFAULT_MEMORY_BUDGET: u64 = 4 << 30;
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// What every long computation polls. Clones share one state, so another thread can cancel the
/// work or read its progress.
#[derive(Clone)]
pub struct Context(Arc<Scope>);

struct Scope {
    cancelled: AtomicBool,
    parent: Option<Context>,
    /// The earliest deadline of this scope and its ancestors.
    deadline: Option<Instant>,
    shared: Arc<Shared>,
}

type Listener = Arc<dyn Fn(&Progress) + Send + Sync>;

struct Shared {
    memory_budget: AtomicUsize,
    tasks: Mutex<Vec<Arc<Counter>>>,
    listening: AtomicBool,
    listener: Mutex<Option<(Listener, Instant)>>,
}

struct Counter {
    label: Cow<'static, str>,
    done: AtomicU64,
    total: Option<u64>,
}

/// How far the outermost running [`Task`] has come.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub label: String,
    /// The steps done so far.
    pub done: u64,
    /// The steps in all, where that is known.
    pub total: Option<u64>,
}

/// A piece of work that shows in [`Context::progress`] until it is dropped.
pub struct Task {
    context: Context,
    counter: Arc<Counter>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Context {
    /// A context with no deadline and a memory budget of 4 GiB.
    pub fn new() -> Self {
        let shared = Arc::new(Shared {
            memory_budget: usize::try_from(DEFAULT_MEMORY_BUDGET).unwrap_or(usize::MAX).into(),
            tasks: Mutex::default(),
            listening: false.into(),
            listener: Mutex::default(),
        });
        Self(Arc::new(Scope { cancelled: false.into(), parent: None, deadline: None, shared }))
    }

    /// A context that stops when this one does, and can also be cancelled alone. Progress and the
    /// memory budget are shared.
    pub fn child(&self) -> Self {
        self.child_until(self.0.deadline)
    }

    /// A [`child`](Self::child) that also stops after `timeout`.
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        let own = Instant::now().checked_add(timeout);
        self.child_until(own.into_iter().chain(self.0.deadline).min())
    }

    fn child_until(&self, deadline: Option<Instant>) -> Self {
        let (parent, shared) = (Some(self.clone()), self.0.shared.clone());
        Self(Arc::new(Scope { cancelled: false.into(), parent, deadline, shared }))
    }

    /// Asks the work under this context and its children to stop.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Withdraws [`cancel`](Self::cancel), so that the context can serve the next computation.
    pub fn reset(&self) {
        self.0.cancelled.store(false, Relaxed);
    }

    /// Whether this context or an ancestor was cancelled.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        std::iter::successors(Some(self), |context| context.0.parent.as_ref())
            .any(|context| context.0.cancelled.load(Relaxed))
    }

    /// Fails once the work should stop. It costs a load, and a clock reading under a deadline.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.is_cancelled() {
            return Err(Error::new(ErrorKind::Cancelled, "the computation was interrupted"));
        }
        if self.0.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::new(ErrorKind::TimedOut, "the computation passed its time limit"));
        }
        Ok(())
    }

    /// The bytes that one computation may hold.
    pub fn memory_budget(&self) -> usize {
        self.0.shared.memory_budget.load(Relaxed)
    }

    /// Sets the budget of this context, its ancestors and its children.
    pub fn set_memory_budget(&self, bytes: usize) {
        self.0.shared.memory_budget.store(bytes, Relaxed);
    }

    /// Like [`check`](Self::check), and fails too if holding `bytes` for `what` (such as "the
    /// perfect matchings") would pass the budget.
    #[inline]
    pub fn check_memory(&self, bytes: usize, what: &str) -> Result<()> {
        if bytes > self.memory_budget() {
            return Err(self.over_budget(what));
        }
        self.check()
    }

    #[cold]
    fn over_budget(&self, what: &str) -> Error {
        let megabytes = self.memory_budget() as f64 / f64::from(1 << 20);
        let digits = if megabytes < 10.0 { 2 } else { 0 };
        Error::limit(format!("{what} would pass the memory limit of {megabytes:.digits$} MB"))
    }

    /// Starts a task of `total` steps, or of an unknown number.
    pub fn task(&self, label: impl Into<Cow<'static, str>>, total: Option<u64>) -> Task {
        let counter = Arc::new(Counter { label: label.into(), done: 0.into(), total });
        lock(&self.0.shared.tasks).push(counter.clone());
        Task { context: self.clone(), counter }
    }

    /// The state of the outermost running task.
    pub fn progress(&self) -> Option<Progress> {
        lock(&self.0.shared.tasks).first().map(|counter| Progress {
            label: counter.label.to_string(),
            done: counter.done.load(Relaxed),
            total: counter.total,
        })
    }

    /// Has `listener` called from the working threads as tasks advance, at most ten times a
    /// second. It replaces any earlier listener.
    pub fn subscribe(&self, listener: impl Fn(&Progress) + Send + Sync + 'static) {
        *lock(&self.0.shared.listener) = Some((Arc::new(listener), Instant::now()));
        self.0.shared.listening.store(true, Relaxed);
    }

    fn notify(&self) {
        let listener = match &mut *lock(&self.0.shared.listener) {
            Some((listener, last)) if last.elapsed() >= REPORT_INTERVAL => {
                *last = Instant::now();
                listener.clone()
            }
            _ => return,
        };
        if let Some(progress) = self.progress() {
            listener(&progress);
        }
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("cancelled", &self.is_cancelled())
            .field("deadline", &self.0.deadline)
            .field("memory_budget", &self.memory_budget())
            .finish()
    }
}

impl Task {
    /// Records `steps` more steps, then polls like [`Context::check`].
    pub fn advance(&self, steps: u64) -> Result<()> {
        self.counter.done.fetch_add(steps, Relaxed);
        if self.context.0.shared.listening.load(Relaxed) {
            self.context.notify();
        }
        self.context.check()
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        lock(&self.context.0.shared.tasks).retain(|counter| !Arc::ptr_eq(counter, &self.counter));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failure(context: &Context) -> Option<ErrorKind> {
        context.check().err().map(|error| error.kind())
    }

    #[test]
    fn cancellation_reaches_children_only() {
        let parent = Context::new();
        let (first, second) = (parent.child(), parent.child());
        first.cancel();
        assert_eq!(
            [&parent, &first, &second].map(failure),
            [None, Some(ErrorKind::Cancelled), None]
        );
        parent.cancel();
        assert_eq!(failure(&second), Some(ErrorKind::Cancelled));
        parent.reset();
        assert_eq!(failure(&second), None);
    }

    #[test]
    fn the_earliest_deadline_holds() {
        let parent = Context::new();
        let late = parent.with_timeout(Duration::ZERO).with_timeout(Duration::MAX);
        assert_eq!((failure(&parent), failure(&late)), (None, Some(ErrorKind::TimedOut)));
    }

    #[test]
    fn progress_follows_the_outermost_task() {
        let context = Context::new();
        let outer = context.task("outer", Some(5));
        let inner = context.child().task("inner", None);
        outer.advance(2).unwrap();
        inner.advance(9).unwrap();
        assert_eq!(
            context.progress(),
            Some(Progress { label: "outer".into(), done: 2, total: Some(5) })
        );
        drop((outer, inner));
        assert_eq!(context.progress(), None);
    }

    #[test]
    fn the_budget_is_named_in_the_refusal() {
        let context = Context::new();
        context.set_memory_budget(64 << 20);
        assert!(context.check_memory(64 << 20, "the faces").is_ok());
        let error = context.child().check_memory(65 << 20, "the faces").unwrap_err();
        assert_eq!(error.message(), "the faces would pass the memory limit of 64 MB");
    }
}
