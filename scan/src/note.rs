//! The note beside an output, which says what its lines were computed from.
//!
//! It is one JSON object, the scan's identity, and then a line for each file that was first read
//! while a diagram was being worked on. Such a line is added before that diagram's result.

use crate::{Error, Options, input};
use kasteleyn_core::FilesRead;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File};
use std::io::{self, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const FORMAT: u32 = 1;

/// Everything that decides a scan's lines at its start, but for its limits, which a resume may raise.
#[derive(Serialize, Deserialize)]
struct Identity {
    format: u32,
    input_sha256: String,
    function: String,
    init_sha256: Option<String>,
    shard: String,
    /// What the `--init` file, the function and a Wolfram input read. Not every note has it.
    loaded: Option<Vec<Source>>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Source {
    /// From the current folder, if it is inside that, so that a project can be moved.
    file: String,
    sha256: String,
}

impl Source {
    /// `None` for a pipe or a device, and for a file that is gone.
    fn at(path: &Path) -> Option<Self> {
        let file = File::open(Some(path).filter(|path| path.is_file())?).ok()?;
        let here = fs::canonicalize(".").unwrap_or_default();
        Some(Self {
            file: path.strip_prefix(here).unwrap_or(path).to_string_lossy().into_owned(),
            sha256: input::checksum(BufReader::new(file)).ok()?,
        })
    }
}

pub(crate) struct Note {
    pub path: PathBuf,
    identity: Identity,
    files_read: Arc<FilesRead>,
    recorded: HashSet<PathBuf>,
}

impl Note {
    pub fn new(
        options: &Options,
        input_sha256: &str,
        init: Option<&str>,
        files_read: Arc<FilesRead>,
    ) -> Self {
        let loaded = files_read.take();
        let identity = Identity {
            format: FORMAT,
            input_sha256: input_sha256.to_owned(),
            function: options.function.trim().to_owned(),
            init_sha256: init.and_then(|text| input::checksum(text.as_bytes()).ok()),
            shard: options.shard.to_string(),
            loaded: Some(loaded.iter().filter_map(|path| Source::at(path)).collect()),
        };
        let path = options.output.with_added_extension("scan");
        Self { path, identity, files_read, recorded: loaded.into_iter().collect() }
    }

    /// The files that the scan has read so far, other than its input and its `--init` file.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.recorded.iter()
    }

    pub fn loaded_checksums(&self) -> Vec<String> {
        self.identity.loaded.iter().flatten().map(|source| source.sha256.clone()).collect()
    }

    pub fn begin(&self) -> Result<(), Error> {
        self.write(&Earlier::default())
    }

    /// Compares the note on disk with this scan, and gives the reason not to go on, if any.
    pub fn check(&self) -> Result<Earlier, String> {
        let (old, sources) = self.read()?;
        self.identity.check_against(&old)?;
        for Source { file, sha256 } in &sources {
            if Source::at(Path::new(file)).is_none_or(|now| now.sha256 != *sha256) {
                return Err(format!("{file}, which the scan has read, has changed or is gone"));
            }
        }
        Ok(Earlier(sources))
    }

    /// Writes the note anew, which drops a torn last line.
    pub fn resume(&mut self, earlier: &Earlier) -> Result<(), Error> {
        let paths = earlier.0.iter().filter_map(|source| fs::canonicalize(&source.file).ok());
        self.recorded.extend(paths);
        self.write(earlier)
    }

    /// Adds the files that have been read since the last call.
    pub fn update(&mut self) -> Result<(), Error> {
        let new =
            self.files_read.take().into_iter().filter(|new| self.recorded.insert(new.clone()));
        let lines: String = new.filter_map(|path| Source::at(&path)).map(|s| line(&s)).collect();
        if lines.is_empty() {
            return Ok(());
        }
        let file = File::options().append(true).open(&self.path);
        file.and_then(|mut file| file.write_all(lines.as_bytes()))
            .map_err(Error::writing(&self.path))
    }

    fn read(&self) -> Result<(Identity, Vec<Source>), String> {
        let name = self.path.display();
        let text = fs::read(&self.path).map(|bytes| kasteleyn_syntax::decode(&bytes)).map_err(
            |cause| format!("{name} says which scan it is from, and cannot be read: {cause}"),
        )?;
        let damaged = |_| format!("{name} is damaged, or from a newer kasteleyn");
        let mut reader = serde_json::Deserializer::from_str(&text);
        let identity = Identity::deserialize(&mut reader).map_err(damaged)?;
        let whole = reader.into_iter().take_while(|read| !read.as_ref().is_err_and(|e| e.is_eof()));
        Ok((identity, whole.collect::<Result<_, _>>().map_err(damaged)?))
    }

    fn write(&self, Earlier(sources): &Earlier) -> Result<(), Error> {
        let identity = serde_json::to_string_pretty(&self.identity).map_err(io::Error::from);
        let lines: String = sources.iter().map(line).collect();
        let text = identity.map(|identity| format!("{identity}\n{lines}"));
        text.and_then(|text| kasteleyn_core::write_atomically(&self.path, text.as_bytes()))
            .map_err(Error::writing(&self.path))
    }
}

/// The files that the diagrams read before a resume.
#[derive(Default)]
pub(crate) struct Earlier(Vec<Source>);

fn line(source: &Source) -> String {
    format!("{}\n", serde_json::json!(source))
}

impl Identity {
    fn check_against(&self, old: &Self) -> Result<(), String> {
        match () {
            () if old.format > FORMAT => Err("a newer kasteleyn began it".into()),
            () if old.input_sha256 != self.input_sha256 => Err("the input has changed".into()),
            () if old.function != self.function => {
                Err(format!("the function has changed from {}", old.function))
            }
            () if old.init_sha256 != self.init_sha256 => Err("the --init file has changed".into()),
            () if old.shard != self.shard => {
                Err(format!("the shard has changed from {}", old.shard))
            }
            () => check_loaded(self.loaded.as_deref().unwrap_or_default(), old.loaded.as_deref()),
        }
    }
}

/// Files are told by their names and contents alone, since a resume may start in another folder.
fn check_loaded(now: &[Source], before: Option<&[Source]>) -> Result<(), String> {
    let Some(before) = before else {
        for Source { file, .. } in now {
            crate::note(&format!("Warning: the scan's note does not tell if {file} has changed."));
        }
        return Ok(());
    };
    let mut balance = BTreeMap::new();
    for (sources, sign) in [(now, 1), (before, -1)] {
        for Source { file, sha256 } in sources {
            *balance.entry((file.rsplit(['/', '\\']).next(), sha256)).or_insert(0) += sign;
        }
    }
    match balance.into_iter().find(|(_, surplus)| *surplus != 0) {
        Some(((name, _), _)) => {
            Err(format!("{}, which the scan loads, has changed", name.unwrap_or_default()))
        }
        None => Ok(()),
    }
}
