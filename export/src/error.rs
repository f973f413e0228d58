use kasteleyn_session::notebook::NotebookError;
use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Notebook(#[from] NotebookError),
    #[error("cell {place} of the notebook (In[{count}]) failed\n{report}")]
    Cell { place: usize, count: usize, report: String },
    #[error("interrupted")]
    Interrupted,
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Read { path: path.to_owned(), cause }
    }

    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Write { path: path.to_owned(), cause }
    }

    pub(crate) fn pdf(cause: impl Display) -> Self {
        Self::Refused(format!("cannot make the PDF: {cause}"))
    }
}
