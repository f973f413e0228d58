//! Reruns a supplement, and reports whatever is not as it was and whatever it could not check.

mod compare;
mod scratch;
mod supplement;

use crate::archive;
use crate::document::excerpt;
use crate::paths::Files;
use crate::run::{self, Harvest, Manner, Record, Surroundings};
use crate::setting::with_deep_stack;
use crate::{Error, Place, Setting, VERSION, privacy};
use compare::{Finding, Rigour, difference};
use kasteleyn_core::Context;
use kasteleyn_session::Languages;
use kasteleyn_session::notebook::{Notebook, Output, Stream};
use kasteleyn_syntax::decode;
use scratch::Scratch;
use std::fmt;
use std::path::Path;
use std::sync::Arc;
use supplement::Supplement;

/// Its `Display` is what `kasteleyn verify` prints.
pub struct Report {
    /// The version that made the supplement.
    made_by: String,
    is_same_build: bool,
    results: usize,
    differences: Vec<String>,
    unchecked: Vec<String>,
}

impl Report {
    /// Whether all that was checked is as it was.
    pub fn passes(&self) -> bool {
        self.differences.is_empty()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.differences.iter().try_for_each(|difference| writeln!(formatter, "{difference}"))?;
        writeln!(formatter, "Not checked:")?;
        self.unchecked.iter().try_for_each(|what| writeln!(formatter, "  - {what}"))?;
        write!(
            formatter,
            "Made by kasteleyn {}, rerun by {}{VERSION}. Results compared: {}. Differences: {}.",
            self.made_by,
            if self.is_same_build || self.made_by != VERSION { "" } else { "another build of " },
            self.results,
            self.differences.len()
        )
    }
}

/// `path` is the zip file, or its unpacked folder.
pub fn verify(path: &Path, languages: Languages, context: &Context) -> Result<Report, Error> {
    check(&Supplement::open(path)?, false, languages, context)
}

/// What `verify` would report on a machine that has none of this one's files.
pub(crate) fn as_a_reader(
    path: &Path,
    zip: Vec<u8>,
    languages: Languages,
    context: &Context,
) -> Result<Report, Error> {
    check(&Supplement::unzip(std::io::Cursor::new(zip), path)?, true, languages, context)
}

fn check(
    supplement: &Supplement,
    is_confined: bool,
    languages: Languages,
    context: &Context,
) -> Result<Report, Error> {
    let Supplement { manifest, files, .. } = supplement;
    let saved = Notebook::parse(&files[&manifest.notebook])?;
    let scratch = Scratch::new().map_err(Error::writing(&std::env::temp_dir()))?;
    let folder = scratch.path.join(archive::manifest::FOLDER);
    supplement.furnish(&folder)?;
    let setting = Setting { name: "", folder: &folder, files: None, context, warn: &|_| {} };
    let world = is_confined.then_some(scratch.path.as_path());
    let surroundings = Arc::new(Surroundings::replaying(&folder, &manifest.readings, world));

    let mut report = Report {
        made_by: manifest.kasteleyn.clone(),
        is_same_build: manifest.is_ours(),
        results: 0,
        differences: supplement.damage.clone(),
        unchecked: vec!["whether the prose is true, and the code computes what it says".into()],
    };
    let mut fresh = saved.clone();
    // Release 0.1.0 ran and numbered a cell whatever its tags.
    for cell in fresh.cells.iter_mut().filter(|it| it.is_skipped() && it.execution_count.is_some())
    {
        cell.metadata.remove("tags");
    }
    let skipped = Place::all(&fresh).filter(|(_, cell)| cell.is_skipped());
    let skipped: Vec<_> = skipped.map(|(place, _)| place.to_string()).collect();
    report.note("cells tagged skip-execution", &skipped);
    let is_exact = manifest.is_ours() && manifest.run;
    let manner = Manner {
        gathers: manifest.run,
        skips_laid_out_prints: manifest.format < 3,
        masks_own_words: !is_exact,
    };
    let rerun = run::run(&mut fresh, &surroundings, manner, languages, context);
    let record = surroundings.record();
    let first_timed = record.first_own_reading.and_then(|place| place.count);
    let rigour = |count: Option<usize>| Rigour {
        is_exact,
        has_own_timings: first_timed.is_some() && count >= first_timed,
    };
    setting.check_interrupt()?;
    match rerun {
        Ok(harvest) => {
            privacy::hide_folder(&mut fresh, &folder);
            let harvest =
                if manifest.run { harvest } else { Harvest::saved_in(&mut fresh, &setting) };
            report.compare_results(supplement, &harvest.results, &rigour);
            report.compare_figures(supplement, &harvest.figures);
            report.compare_outputs(&saved, &fresh, &rigour);
        }
        Err(error) => {
            let error = error.to_string();
            report.differences.push(privacy::without_folder(&error, &folder).unwrap_or(error));
            report.unchecked.push("any result, since the rerun stopped".into());
        }
    }
    report.compare_page(supplement, &saved, &setting)?;
    report.note_what_was_given(supplement, &record);
    Ok(report)
}

/// How closely the cell with a given count is compared.
type RigourAt<'a> = &'a dyn Fn(Option<usize>) -> Rigour;

impl Report {
    fn compare_results(&mut self, supplement: &Supplement, fresh: &Files, rigour: RigourAt) {
        let (mut own_words, mut timed) = (vec![], vec![]);
        let Supplement { manifest, files, .. } = supplement;
        for (name, old) in manifest.results.iter().filter_map(|it| files.get_key_value(it)) {
            self.results += 1;
            let Some(new) = fresh.get(name) else {
                self.differences.push(format!("{name} is no longer a result"));
                continue;
            };
            let count = name.split(['-', '.']).nth(1).and_then(|count| count.parse().ok());
            match compare::result(name, &decode(old), &decode(new), rigour(count)) {
                Finding::Same | Finding::Unknown => {}
                Finding::Differs(text) => self.differences.push(text),
                Finding::OwnWords => own_words.push(name.clone()),
                Finding::Timings => timed.push(name.clone()),
            }
        }
        self.note("what another build said of itself, in", &own_words);
        self.note("decimal numbers, which may be timings that were not recorded, in", &timed);
        if manifest.run {
            let added = fresh.keys().filter(|name| !manifest.results.contains(name));
            self.differences.extend(added.map(|name| format!("{name} is a new result")));
        } else {
            self.unchecked.push("the whole of any value that was saved shortened".into());
        }
        let is_stray = |name: &&String| {
            name.starts_with("results/")
                && archive::is_generated(name)
                && !manifest.results.contains(name)
                && !manifest.inputs.contains(name)
        };
        let strays = files.keys().filter(is_stray).filter(|name| !fresh.contains_key(*name));
        self.differences
            .extend(strays.map(|name| format!("{name} is not a result of the notebook")));
    }

    fn compare_figures(&mut self, supplement: &Supplement, fresh: &Files) {
        let Supplement { manifest, files, .. } = supplement;
        let is_figure = |name: &String| {
            name.starts_with("figures/")
                && archive::is_generated(name)
                && !manifest.inputs.contains(name)
        };
        let mut figures = files.iter().filter(|(name, _)| is_figure(name)).peekable();
        if manifest.is_ours() && manifest.run {
            let changed = figures.filter(|(name, old)| fresh.get(*name) != Some(old));
            self.differences
                .extend(changed.map(|it| format!("{} is not what the rerun draws", it.0)));
        } else if figures.peek().is_some() {
            self.unchecked.push("the pictures, which another version may draw differently".into());
        }
    }

    fn compare_outputs(&mut self, saved: &Notebook, fresh: &Notebook, rigour: RigourAt) {
        let (mut unknown, mut own_words, mut timed) = (vec![], vec![], vec![]);
        let is_warning = |it: &Output| matches!(it, Output::Stream { name: Stream::Stderr, .. });
        for ((place, new), old) in Place::all(fresh).zip(&saved.cells) {
            let (what, rigour) = (format!("the saved output of {place}"), rigour(place.count));
            if !rigour.is_exact && old.outputs.iter().any(is_warning) {
                own_words.push(place.to_string());
            }
            for finding in compare::outputs(&what, &old.outputs, &new.outputs, rigour) {
                match finding {
                    Finding::Same => {}
                    Finding::Differs(text) => self.differences.push(text),
                    Finding::Unknown => unknown.push(place.to_string()),
                    Finding::OwnWords => own_words.push(place.to_string()),
                    Finding::Timings => timed.push(place.to_string()),
                }
            }
        }
        for (what, mut places) in [
            ("saved outputs that are laid out otherwise than the rerun's", unknown),
            ("help, options, warnings and errors, which builds word differently", own_words),
            ("the decimal numbers of saved outputs that may hold timings", timed),
        ] {
            places.dedup();
            self.note(what, &places);
        }
    }

    fn compare_page(
        &mut self,
        supplement: &Supplement,
        saved: &Notebook,
        setting: &Setting,
    ) -> Result<(), Error> {
        let Supplement { manifest, files, .. } = supplement;
        let name = manifest.page();
        let Some(old) = files.get(&name).map(|page| decode(page)) else { return Ok(()) };
        if manifest.is_ours() {
            let new = with_deep_stack(|| Ok(archive::page_of(saved, manifest, files, setting)))?;
            let read_me = files.get(archive::READ_ME).map(|text| decode(text));
            let read_me = read_me.map(|old| (archive::READ_ME, old, archive::read_me(manifest)));
            let pairs = [(name.as_str(), old, new)].into_iter().chain(read_me);
            let changed = pairs.filter(|(_, old, new)| old != new);
            self.differences.extend(changed.map(|(name, old, new)| difference(name, &old, &new)));
        } else {
            let stray = compare::stray_output(&old, saved).map(|text| excerpt(&text));
            self.differences
                .extend(stray.map(|it| format!("{name} shows what the notebook does not: {it}")));
            self.unchecked.push(format!(
                "{name} but for its outputs' digits, as another version laid it out"
            ));
        }
        Ok(())
    }

    fn note_what_was_given(&mut self, supplement: &Supplement, record: &Record) {
        let manifest = &supplement.manifest;
        if !manifest.readings.is_empty() {
            self.unchecked.push(
                "timings, dates, memory use and thread counts: the rerun was given the author's"
                    .into(),
            );
        }
        let outside: Vec<_> = record.outside.keys().map(|it| it.display().to_string()).collect();
        self.note("where the input files come from", &manifest.inputs);
        self.note(
            "files that the notebook only looks for, which are not included",
            &manifest.present,
        );
        self.note(
            "files that the notebook writes",
            &Vec::from_iter(record.written.iter().cloned()),
        );
        self.note("files that the rerun read from this machine", &outside);
        self.note("files that the manifest does not list", &supplement.strangers);
    }

    fn note(&mut self, what: &str, names: &[String]) {
        const MOST: usize = 8;
        if !names.is_empty() {
            let more = names.len().checked_sub(MOST + 1).map(|it| format!(" and {} more", it + 1));
            let names = names[..names.len().min(MOST)].join(", ");
            self.unchecked.push(format!("{what}: {names}{}", more.unwrap_or_default()));
        }
    }
}
