//! Files as built-ins see them. Every name is resolved in [`Evaluator::locate`], from the session's
//! own directory; the process's directory never changes.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Evaluator, FileUse, Watcher};
use crate::atomic_write::write_atomically;
use crate::error::{Error, Result};

#[derive(Clone, Default)]
pub(crate) struct Files {
    pub directory: Option<PathBuf>,
    pub notebook_directory: Option<PathBuf>,
    /// The directories that were left, the latest last.
    earlier: Vec<PathBuf>,
    pub is_forbidden: bool,
    pub read: Option<Arc<FilesRead>>,
    pub watcher: Option<Arc<dyn Watcher>>,
}

/// Give this to [`Session::record_files_read`](crate::Session::record_files_read) to learn which
/// files a run reads.
#[derive(Default)]
pub struct FilesRead(Mutex<BTreeSet<PathBuf>>);

impl FilesRead {
    fn lock(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn paths(&self) -> BTreeSet<PathBuf> {
        self.lock().clone()
    }

    /// The paths read since the last call.
    pub fn take(&self) -> BTreeSet<PathBuf> {
        std::mem::take(&mut self.lock())
    }
}

impl Evaluator<'_> {
    /// Where relative file names start.
    pub fn directory(&self) -> PathBuf {
        let own = self.state.files.directory.clone();
        own.or_else(|| std::env::current_dir().ok()).unwrap_or_default()
    }

    pub fn enter_directory(&mut self, directory: PathBuf) {
        let left = self.directory();
        self.state.files.earlier.push(left);
        self.state.files.directory = Some(directory);
    }

    /// Undoes the latest [`enter_directory`](Self::enter_directory). False if there is none.
    pub fn leave_directory(&mut self) -> bool {
        let files = &mut self.state.files;
        files.earlier.pop().map(|earlier| files.directory = Some(earlier)).is_some()
    }

    pub fn notebook_directory(&self) -> Option<&Path> {
        self.state.files.notebook_directory.as_deref()
    }

    /// The path that a user means by `name`.
    pub fn locate(&self, name: &str) -> Result<PathBuf> {
        self.locate_for(name, FileUse::Look)
    }

    /// The same for a file whose contents are to be read or changed.
    pub fn locate_for(&self, name: &str, usage: FileUse) -> Result<PathBuf> {
        if self.state.files.is_forbidden {
            return Err(Error::new("files cannot be used in this session."));
        }
        self.files_used.set(self.files_used.get() + 1);
        let in_home = name
            .strip_prefix('~')
            .filter(|rest| rest.is_empty() || rest.starts_with(std::path::is_separator));
        let path = match in_home.zip(std::env::home_dir()) {
            Some((rest, home)) => home.join(rest.trim_start_matches(std::path::is_separator)),
            None => self.directory().join(name),
        };
        Ok(match &self.state.files.watcher {
            Some(watcher) => watcher.file(path, usage),
            None => path,
        })
    }

    /// Says that `action` failed on the file `name`, and why.
    pub fn file_failure(&self, action: &str, name: &str, cause: &io::Error) -> Error {
        let reason = cause.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
        let error = Error::new(format!("cannot {action} {name}: {reason}."));
        if name.contains(char::is_control) {
            error.with_hint("In a string, write each backslash of a Windows path twice, or use /.")
        } else if cause.kind() != io::ErrorKind::NotFound {
            error
        } else if Path::new(name).is_absolute() {
            error.with_hint("Check the spelling, and that the folder exists.")
        } else {
            error.with_hint(format!(
                "Names start from {}, which SetDirectory changes.",
                self.directory().display()
            ))
        }
    }

    /// The text of a file, in whichever encoding it was saved.
    pub fn read_file(&self, name: &str) -> Result<String> {
        const BLOCK: u64 = 1 << 22;
        let path = self.locate_for(name, FileUse::Read)?;
        let mut file =
            fs::File::open(&path).map_err(|cause| self.file_failure("read", name, &cause))?;
        if let Some(files) = &self.state.files.read {
            files.lock().insert(fs::canonicalize(&path).unwrap_or(path));
        }
        let mut bytes = Vec::new();
        let mut expected = file.metadata().map_or(0, |metadata| metadata.len());
        // In blocks, since a device or a pipe tells no size and may never end.
        loop {
            self.context().check()?;
            self.check_size(expected / 16)?;
            match (&mut file).take(BLOCK).read_to_end(&mut bytes) {
                Ok(0) => return Ok(kasteleyn_syntax::decode(&bytes)),
                Ok(_) => expected = bytes.len() as u64,
                Err(cause) => return Err(self.file_failure("read", name, &cause)),
            }
        }
    }

    /// Replaces a file whole or not at all.
    pub fn write_file(&self, name: &str, bytes: &[u8]) -> Result<()> {
        write_atomically(&self.locate_for(name, FileUse::Replace)?, bytes)
            .map_err(|cause| self.file_failure("write", name, &cause))
    }
}
