//! Where a notebook lies, and how to report what its supplement lacks.

use crate::Error;
use crate::paths::Files;
use kasteleyn_core::Context;
use kasteleyn_session::notebook::{Cell, Notebook};
use std::fmt;
use std::path::Path;

#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub name: &'a str,
    pub folder: &'a Path,
    /// If given, images are taken from these and not from the folder.
    pub files: Option<&'a Files>,
    pub context: &'a Context,
    pub warn: &'a (dyn Fn(&str) + Sync),
}

impl Setting<'_> {
    pub fn warn_at(&self, place: Place, text: &str) {
        (self.warn)(&format!("{place}: {text}"));
    }

    pub fn check_interrupt(&self) -> Result<(), Error> {
        self.context.check().map_err(|_| Error::Interrupted)
    }
}

/// A cell, as a warning names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    /// From 1, counting cells of every kind.
    pub number: usize,
    pub count: Option<usize>,
}

impl Place {
    pub fn all(notebook: &Notebook) -> impl Iterator<Item = (Place, &Cell)> {
        (1..).zip(&notebook.cells).map(|(number, cell)| (Self::of(number, cell), cell))
    }

    pub fn of(number: usize, cell: &Cell) -> Self {
        Self { number, count: cell.execution_count }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "cell {}", self.number)?;
        self.count.map_or(Ok(()), |count| write!(formatter, " (In[{count}])"))
    }
}

/// KaTeX and Typst recurse as deeply as a formula or a runaway macro nests, Typst also on threads
/// of the pool that it is called in. Only the part of a stack that is used takes memory.
pub(crate) fn with_deep_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let failed = |cause: &dyn fmt::Display| Error::Refused(format!("cannot typeset: {cause}"));
    let pool = |bytes| rayon::ThreadPoolBuilder::new().num_threads(2).stack_size(bytes).build();
    // A cluster may limit the address space.
    let pool = pool(512 << 20).or_else(|_| pool(32 << 20)).map_err(|cause| failed(&cause))?;
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| pool.install(work)))
        .unwrap_or_else(|_| Err(failed(&"this is a bug in kasteleyn, so please report it")))
}
