//! The zip file, laid out as arXiv's folder of ancillary files.

mod linked;
pub(crate) mod manifest;
mod names;

pub(crate) use manifest::Manifest;
pub(crate) use names::is_generated;

use crate::document::Document;
use crate::paths::Files;
use crate::run::{Harvest, Record};
use crate::{Error, Setting, VERSION, html};
use kasteleyn_session::notebook::Notebook;
use names::Names;
use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

pub(crate) const READ_ME: &str = "README.txt";

pub(crate) fn pack(
    mut notebook: Notebook,
    harvest: Harvest,
    record: Record,
    setting: &Setting,
) -> Result<Vec<u8>, Error> {
    let mut manifest = Manifest {
        format: manifest::FORMAT,
        kasteleyn: VERSION.into(),
        source: manifest::SOURCE.into(),
        notebook: names::allowed(&format!("{}.ipynb", setting.name)),
        run: harvest.run,
        results: harvest.results.keys().cloned().collect(),
        inputs: vec![],
        renamed: BTreeMap::new(),
        readings: record.readings_as_text(),
        folders: record.folders.into_iter().collect(),
        present: record.present.into_iter().filter(|it| !record.inputs.contains_key(it)).collect(),
        sha256: BTreeMap::new(),
    };
    for (path, place) in &record.outside {
        let text = format!(
            "it reads {}, which is left out: move it into the notebook's folder",
            path.display()
        );
        place.iter().for_each(|place| setting.warn_at(*place, &text));
    }
    let mut files: Files = harvest.results.into_iter().chain(harvest.figures).collect();
    let page = manifest.page();
    let own = [&manifest.notebook, &page, READ_ME, manifest::FILE];
    let mut names = Names::new(files.keys().map(String::as_str).chain(own));
    add_inputs(record.inputs, &mut names, &mut files, &mut manifest, setting);
    linked::add(&mut notebook, &mut names, &mut files, &manifest, setting);

    files.insert(page, page_of(&notebook, &manifest, &files, setting).into_bytes());
    files.insert(manifest.notebook.clone(), notebook.to_json().into_bytes());
    files.insert(READ_ME.into(), read_me(&manifest).into_bytes());
    manifest.sha256 =
        files.iter().map(|(name, bytes)| (name.clone(), manifest::checksum(bytes))).collect();
    zip(files, &manifest)
        .map_err(|cause| Error::Refused(format!("cannot make the zip file: {cause}")))
}

/// The page that a supplement's own notebook and files give.
pub(crate) fn page_of(
    notebook: &Notebook,
    manifest: &Manifest,
    files: &Files,
    setting: &Setting,
) -> String {
    let setting = Setting { name: manifest.name(), files: Some(files), warn: &|_| {}, ..*setting };
    html::render(&Document::of(notebook, &setting))
}

fn add_inputs(
    inputs: Files,
    names: &mut Names,
    files: &mut Files,
    manifest: &mut Manifest,
    setting: &Setting,
) {
    let mut inputs: Vec<_> = inputs.into_iter().collect();
    // A name that is allowed as it stands has the first claim.
    inputs.sort_by_key(|(name, _)| names::allowed(name) != *name);
    for (name, bytes) in inputs {
        let stored = names.claim(&name);
        if stored != name {
            (setting.warn)(&format!(
                "{name} cannot have that name on arXiv, so it is stored as {stored}. It verifies, \
                 but a reader who runs the notebook in Jupyter must rename it"
            ));
            manifest.renamed.insert(stored.clone(), name);
        }
        manifest.inputs.push(stored.clone());
        files.insert(stored, bytes);
    }
}

fn zip(mut files: Files, manifest: &Manifest) -> std::io::Result<Vec<u8>> {
    let text = format!("{}\n", serde_json::to_string_pretty(manifest)?);
    files.insert(manifest::FILE.into(), text.into_bytes());
    // A fixed date and mode make the bytes depend on the content alone.
    let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::default());
    let mut writer = zip::ZipWriter::new(Cursor::new(vec![]));
    // So that the notebook, run in Jupyter, finds the folders that it writes to.
    for folder in manifest.folders.iter().filter(|folder| names::allowed(folder) == **folder) {
        if !files.keys().any(|name| name == folder || name.starts_with(&format!("{folder}/"))) {
            let name = format!("{}/{folder}", manifest::FOLDER);
            writer.add_directory(name, options.unix_permissions(0o755))?;
        }
    }
    for (name, bytes) in files {
        writer
            .start_file(format!("{}/{name}", manifest::FOLDER), options.unix_permissions(0o644))?;
        writer.write_all(&bytes)?;
    }
    Ok(writer.finish()?.into_inner())
}

pub(crate) fn read_me(manifest: &Manifest) -> String {
    let mut text =
        include_str!("README.txt").replace("VERSION", VERSION).replace("NAME", manifest.name());
    if !manifest.renamed.is_empty() || !manifest.folders.is_empty() {
        text += "\nBefore you run the notebook in Jupyter:\n";
    }
    text.extend(manifest.folders.iter().map(|it| format!("    see that the folder {it} exists\n")));
    text.extend(manifest.renamed.iter().map(|(now, was)| format!("    rename {now} to {was}\n")));
    text
}
