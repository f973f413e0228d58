//! Follows what a run takes from its folder and from clocks, so that a rerun can be given the same.

use crate::Place;
use crate::paths::{Files, name_within, tidy};
use kasteleyn_core::eval::{FileUse, Watcher};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A loop that watches the clock would otherwise fill the manifest.
const MOST_READINGS: usize = 100_000;

/// Names start from the notebook's folder. All is as it was before the run changed it.
#[derive(Clone, Default)]
pub(crate) struct Record {
    pub inputs: Files,
    pub folders: BTreeSet<String>,
    /// Files that the run found, whether or not it read them.
    pub present: BTreeSet<String>,
    pub written: BTreeSet<String>,
    /// The files from outside the folder that it read, each with the cell that did.
    pub outside: BTreeMap<PathBuf, Option<Place>>,
    /// What clocks showed, by lane.
    pub readings: BTreeMap<u64, Vec<f64>>,
    /// The first cell that read a clock for which no reading was given.
    pub first_own_reading: Option<Place>,
}

impl Record {
    /// As [`Surroundings::replaying`] takes them.
    pub fn readings_as_text(&self) -> Vec<String> {
        let lanes = self.readings.iter();
        lanes.flat_map(|(lane, all)| all.iter().map(move |it| format!("{lane} {it}"))).collect()
    }
}

#[derive(Default)]
struct State {
    record: Record,
    place: Option<Place>,
    seen: BTreeSet<String>,
    /// Files whose contents are the run's own work.
    made: BTreeSet<PathBuf>,
    /// What files held before the run added to them. They are inputs if it then reads them.
    before_appending: Files,
    /// By lane. Those of format 2 have none.
    to_replay: BTreeMap<Option<u64>, VecDeque<f64>>,
    readings_taken: usize,
}

pub(crate) struct Surroundings {
    /// Canonical.
    pub folder: PathBuf,
    keeps_files: bool,
    /// If given, this stands in for the root of every path that does not lead into it.
    world: Option<PathBuf>,
    state: Mutex<State>,
}

impl Surroundings {
    pub fn recording(folder: &Path, keeps_files: bool) -> Self {
        Self { folder: folder.to_owned(), keeps_files, world: None, state: Mutex::default() }
    }

    /// With a `world`, which holds the folder, the run finds nothing of this machine's outside it.
    pub fn replaying(folder: &Path, readings: &[String], world: Option<&Path>) -> Self {
        let mut to_replay = BTreeMap::<_, VecDeque<f64>>::new();
        for text in readings {
            let (lane, reading) = text.split_once(' ').unwrap_or(("", text));
            to_replay.entry(lane.parse().ok()).or_default().extend(reading.parse::<f64>().ok());
        }
        let state = Mutex::new(State { to_replay, ..State::default() });
        let new = Self { world: world.map(Path::to_owned), state, ..Self::recording(folder, true) };
        // Every reader has these two. If they cannot be made, the cell that needs one says so.
        for usual in std::env::home_dir().into_iter().chain([std::env::temp_dir()]) {
            drop(world.map(|_| std::fs::create_dir_all(new.moved(usual))));
        }
        new
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn enter(&self, place: Place) {
        self.lock().place = Some(place);
    }

    pub fn record(&self) -> Record {
        std::mem::take(&mut self.lock().record)
    }

    fn moved(&self, path: PathBuf) -> PathBuf {
        let tidied = tidy(&path);
        let Some(world) = self.world.as_ref().filter(|world| !tidied.starts_with(world)) else {
            return path;
        };
        let parts = tidied.components().filter(|part| matches!(part, Component::Normal(_)));
        world.join("elsewhere").join(parts.collect::<PathBuf>())
    }
}

impl State {
    /// Notes whether a file and the folders above it are there, unless the run has met them before.
    fn meet(&mut self, name: &str, folder: &Path, usage: FileUse) {
        let ends = name.match_indices('/').map(|(at, _)| at).chain([name.len()]);
        for part in ends.map(|end| &name[..end]).filter(|part| !part.is_empty()) {
            if !self.seen.insert(part.to_owned()) {
                continue;
            }
            let path = folder.join(part);
            if path.is_dir() {
                self.record.folders.insert(part.to_owned());
            } else if path.exists() && usage == FileUse::Look {
                self.record.present.insert(part.to_owned());
            }
        }
    }
}

impl Watcher for Surroundings {
    fn file(&self, path: PathBuf, usage: FileUse) -> PathBuf {
        if !self.keeps_files {
            return path;
        }
        let (mut state, path) = (self.lock(), self.moved(path));
        let (name, key) = (name_within(&path, &self.folder), tidy(&path));
        let is_original = !state.made.contains(&key) && path.is_file();
        if matches!(usage, FileUse::Replace | FileUse::Append) {
            state.made.insert(key.clone());
            state.record.written.extend(name.clone());
        }
        let Some(name) = name else {
            if usage == FileUse::Read && is_original {
                let place = state.place;
                state.record.outside.entry(key).or_insert(place);
            }
            return path;
        };
        state.meet(&name, &self.folder, usage);
        let original = || is_original.then(|| std::fs::read(&path).ok()).flatten();
        match usage {
            _ if state.record.inputs.contains_key(&name) => {}
            FileUse::Look => {}
            FileUse::Replace => drop(state.before_appending.remove(&name)),
            FileUse::Append => state.before_appending.extend(original().map(|it| (name, it))),
            FileUse::Read => {
                let bytes = state.before_appending.remove(&name).or_else(original);
                state.record.inputs.extend(bytes.map(|bytes| (name, bytes)));
            }
        }
        path
    }

    fn reading(&self, lane: u64, shown: f64) -> f64 {
        let mut state = self.lock();
        let mut lanes = [Some(lane), None].into_iter();
        let given = lanes.find_map(|lane| state.to_replay.get_mut(&lane)?.pop_front());
        if given.is_none() && state.record.first_own_reading.is_none() {
            state.record.first_own_reading = state.place;
        }
        let reading = given.unwrap_or(shown);
        state.readings_taken += 1;
        if state.readings_taken <= MOST_READINGS {
            state.record.readings.entry(lane).or_default().push(reading);
        }
        reading
    }
}
