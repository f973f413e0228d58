//! One function over a file of diagrams.
//!
//! A reader thread turns the input into records, workers turn records into lines, and the calling
//! thread writes the lines in input order. A bounded window between them keeps memory constant.

mod delegate;
mod error;
mod evaluate;
mod input;
mod json_lines;
mod note;
mod output;
mod pipeline;
mod record;
mod shard;

pub use error::Error;
pub use shard::Shard;

use evaluate::Function;
use indicatif::{ProgressBar, ProgressStyle};
use input::Input;
use note::Note;
use output::Output;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

/// Records in flight at most, on this machine and on a cluster.
const LOCAL_WINDOW: usize = 4096;
const CLUSTER_WINDOW: usize = 65_536;

pub struct Options {
    pub input: PathBuf,
    pub function: String,
    pub output: PathBuf,
    pub init: Option<PathBuf>,
    pub jobs: Option<NonZeroUsize>,
    pub timeout: Option<Duration>,
    pub memory_megabytes: Option<NonZeroUsize>,
    pub shard: Shard,
    pub existing: Existing,
    /// Hand batches of this size to the parent process, in place of computing them here.
    pub delegate: Option<NonZeroUsize>,
}

/// What to do with an output file that is already there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Refuse,
    Resume,
    Overwrite,
}

/// What the output holds, counting the lines kept from before a resume.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub lines: u64,
    pub errors: u64,
    pub kept: u64,
}

pub fn scan(options: &Options) -> Result<Summary, Error> {
    let init = options.init.as_deref().map(input::read_text).transpose()?;
    let function = Function::prepare(options, init.as_deref())?;
    let input = Input::open(&options.input, &function)?;
    let range = options.shard.range(input.count());
    let note = Note::new(options, input.checksum(), init.as_deref(), function.files_read());
    let loaded = note.loaded_checksums();
    let mut records = input.records(range.clone())?;
    let mut output = Output::open(options, note, &mut records)?;
    let kept = output.summary().kept;

    let bar = progress_bar(range.end - range.start, kept);
    let written = match options.delegate {
        None => pipeline::run(records, LOCAL_WINDOW, &mut output, &bar, |tasks| {
            function.spawn_workers(tasks)
        }),
        Some(batch) => pipeline::run(records, CLUSTER_WINDOW, &mut output, &bar, |tasks| {
            delegate::spawn(options, init.as_deref(), &loaded, batch.get(), tasks)
        }),
    };
    bar.finish_and_clear();
    written?;
    output.finish()
}

/// A line on standard error. If that is closed or full, the scan goes on.
fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Drawn on standard error, if that is a terminal.
fn progress_bar(total: u64, done: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len}, {eta} left{msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(total).with_style(style).with_position(done);
    bar.reset_eta();
    bar.enable_steady_tick(Duration::from_millis(500));
    bar
}
