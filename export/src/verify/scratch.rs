//! A temporary folder for a rerun. One that a killed program left is removed by the next.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

const PREFIX: &str = "kasteleyn-rerun-";
const LOCK: &str = "in-use";

pub(super) struct Scratch {
    /// Canonical.
    pub path: PathBuf,
    /// The system releases it however the program ends.
    _lock: File,
    _folder: tempfile::TempDir,
}

impl Scratch {
    pub fn new() -> io::Result<Self> {
        sweep(&std::env::temp_dir());
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir()?;
        // Named only once it is held, so that no other program finds it free in between.
        let draft = folder.path().join("draft");
        let lock = File::create(&draft)?;
        if lock.try_lock().is_ok() {
            fs::rename(&draft, folder.path().join(LOCK))?;
        }
        Ok(Self { path: folder.path().canonicalize()?, _lock: lock, _folder: folder })
    }
}

fn sweep(parent: &Path) {
    for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
        let lock = entry.path().join(LOCK);
        if entry.file_name().to_string_lossy().starts_with(PREFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
            && lock.is_file()
            && File::open(lock).is_ok_and(|lock| lock.try_lock().is_ok())
        {
            // Another user's cannot be removed, and does no harm.
            drop(fs::remove_dir_all(entry.path()));
        }
    }
}
