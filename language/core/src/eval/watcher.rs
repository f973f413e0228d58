//! What a run takes from outside itself, for those who must repeat the run elsewhere.

use std::path::PathBuf;

use super::Evaluator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileUse {
    /// Only whether it is there, or what a folder holds.
    Look,
    Read,
    Replace,
    Append,
}

/// Give one to [`Session::watch`](crate::Session::watch).
pub trait Watcher: Send + Sync {
    /// Hears of a file before it is used, and gives the path to use.
    fn file(&self, path: PathBuf, usage: FileUse) -> PathBuf;

    /// Hears what a clock or another gauge shows, and gives the value to use. The readings of one
    /// `lane` come in the same order in every run, while lanes may run side by side.
    fn reading(&self, lane: u64, shown: f64) -> f64;
}

impl Evaluator<'_> {
    /// Every number that differs from run to run, such as a timing, passes through here.
    pub fn reading(&self, shown: f64) -> f64 {
        let watcher = self.state.files.watcher.as_ref();
        watcher.map_or(shown, |watcher| watcher.reading(self.lane(), shown))
    }
}
