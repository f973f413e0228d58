//! Reruns a supplement, and reports whatever is not as it was.

use crate::manifest::{self, Files, Manifest};
use crate::run::{Harvest, read_value};
use crate::{Error, run};
use kasteleyn_core::Context;
use kasteleyn_session::Languages;
use kasteleyn_session::notebook::Notebook;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Component, Path};

/// Far above what arXiv takes. It stops a small zip file from filling the memory.
const LARGEST_SUPPLEMENT: u64 = 2 << 30;

pub struct Report {
    /// The version that made the supplement.
    pub made_by: String,
    pub results: usize,
    /// Empty if all is as it was.
    pub differences: Vec<String>,
}

/// `path` is the zip file, or its unpacked folder.
pub fn verify(path: &Path, languages: Languages, context: &Context) -> Result<Report, Error> {
    let refuse = |why: String| Error::Refused(format!("cannot verify {}: {why}", path.display()));
    let mut read = reader(path)?;
    let manifest = read(manifest::FILE)
        .map_err(|cause| refuse(format!("it has no readable manifest.json ({cause})")))?;
    let manifest = parse_manifest(&manifest).map_err(refuse)?;

    let (mut files, mut differences) = (Files::new(), vec![]);
    for (name, checksum) in &manifest.sha256 {
        match read(name) {
            Ok(bytes) => {
                if manifest::checksum(&bytes) != *checksum {
                    differences.push(format!(
                        "{name} has changed since the export: its checksum is wrong"
                    ));
                }
                files.insert(name.clone(), bytes);
            }
            Err(cause) => differences.push(format!("{name} is missing or damaged: {cause}")),
        }
    }
    let notebook = files
        .get(&manifest.notebook)
        .ok_or_else(|| refuse(format!("{} is missing", manifest.notebook)))?;
    let mut notebook = Notebook::parse(notebook)?;
    let folder = tempfile::tempdir().map_err(Error::writing(&std::env::temp_dir()))?;
    for (name, bytes) in files.iter().filter(|(name, _)| manifest.inputs.contains(name)) {
        let path = folder.path().join(name);
        let parent = path.parent().unwrap_or(folder.path());
        fs::create_dir_all(parent)
            .and_then(|()| fs::write(&path, bytes))
            .map_err(Error::writing(&path))?;
    }
    let harvest = run::run(&mut notebook, folder.path(), manifest.run, languages, context)?;
    let fresh =
        if manifest.run { harvest } else { Harvest::saved_in(&mut notebook, &|_| {}) }.results;
    for (name, old) in files.iter().filter(|(name, _)| manifest.results.contains(name)) {
        differences.extend(match fresh.get(name) {
            Some(new) => difference(name, old, new),
            None => Some(format!("{name} is no longer a result")),
        });
    }
    if manifest.run {
        let added = fresh.keys().filter(|name| !manifest.results.contains(name));
        differences.extend(added.map(|name| format!("{name} is a new result")));
    }
    Ok(Report { made_by: manifest.kasteleyn, results: manifest.results.len(), differences })
}

type Reader = Box<dyn FnMut(&str) -> std::io::Result<Vec<u8>>>;

fn reader(path: &Path) -> Result<Reader, Error> {
    if path.is_dir() {
        let folder = Some(path.join(manifest::FOLDER))
            .filter(|inner| inner.is_dir())
            .unwrap_or(path.to_owned());
        return Ok(Box::new(move |name| fs::read(folder.join(name))));
    }
    let mut archive = zip::ZipArchive::new(File::open(path).map_err(Error::reading(path))?)
        .map_err(|cause| {
            Error::Refused(format!("{} is not a whole zip file ({cause})", path.display()))
        })?;
    let mut allowance = LARGEST_SUPPLEMENT;
    Ok(Box::new(move |name| {
        let file = archive.by_name(&format!("{}/{name}", manifest::FOLDER))?;
        let size = file.size();
        allowance = allowance
            .checked_sub(size)
            .ok_or_else(|| std::io::Error::other("past the limit of 2 GB"))?;
        let mut bytes = vec![];
        file.take(size.saturating_add(1)).read_to_end(&mut bytes)?;
        Ok(bytes)
    }))
}

fn parse_manifest(bytes: &[u8]) -> Result<Manifest, String> {
    let damaged = |cause| format!("its manifest is damaged ({cause})");
    let value: serde_json::Value =
        serde_json::from_str(&kasteleyn_syntax::decode(bytes)).map_err(damaged)?;
    if value["format"].as_u64() > Some(manifest::FORMAT.into()) {
        return Err(format!(
            "it is in the newer format of kasteleyn {}, so upgrade to that",
            value["kasteleyn"]
        ));
    }
    let manifest: Manifest = serde_json::from_value(value).map_err(damaged)?;
    let is_inside = |name: &&String| {
        Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
    };
    if let Some(name) = manifest.sha256.keys().find(|name| !is_inside(name)) {
        return Err(format!("its manifest names {name}, which is outside the folder"));
    }
    match manifest
        .results
        .iter()
        .chain(&manifest.inputs)
        .find(|name| !manifest.sha256.contains_key(*name))
    {
        Some(name) => Err(format!("its manifest has no checksum for {name}")),
        None => Ok(manifest),
    }
}

/// Another release may spell the same value differently, so unequal texts are read and compared.
fn difference(name: &str, old: &[u8], new: &[u8]) -> Option<String> {
    let (old, new) = (kasteleyn_syntax::decode(old), kasteleyn_syntax::decode(new));
    if old == new
        || (name.ends_with(".m")
            && read_value(&old).is_some_and(|old| Some(old) == read_value(&new)))
    {
        return None;
    }
    let start = old.chars().zip(new.chars()).take_while(|(a, b)| a == b).count().saturating_sub(30);
    let excerpt = |text: &str| {
        let part: String = text.trim_end().chars().skip(start).take(90).collect();
        format!("{}{}", if start > 0 { "..." } else { "" }, part.replace(char::is_control, " "))
    };
    Some(format!("{name} differs\n  was: {}\n  now: {}", excerpt(&old), excerpt(&new)))
}
