//! The zip file, laid out as arXiv's folder of ancillary files.

pub(crate) mod manifest;
mod names;

pub(crate) use manifest::Manifest;
pub(crate) use names::is_generated;

use crate::document::Document;
use crate::paths::{Files, name_within};
use crate::run::{Harvest, Record};
use crate::{Error, Setting, VERSION, html};
use kasteleyn_session::notebook::{CellKind, Notebook};
use names::Names;
use percent_encoding::percent_decode_str;
use regex::{Captures, Regex};
use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::sync::LazyLock;
use zip::write::SimpleFileOptions;

pub(crate) const READ_ME: &str = "README.txt";

/// Where Markdown or HTML gives an address.
static ADDRESS: LazyLock<Regex> = LazyLock::new(|| {
    let in_markdown = r"(?:\]\(|\]:)\s*(?:<([^<>\n]*)>|((?:[^\s()]|\([^\s()]*\))+))";
    let in_html = r#"(?i:src)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))"#;
    Regex::new(&format!("{in_markdown}|{in_html}")).expect("a valid pattern")
});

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
        folders: record.folders.into_iter().collect(),
        present: record.present.into_iter().filter(|it| !record.inputs.contains_key(it)).collect(),
        readings: record.readings.iter().map(f64::to_string).collect(),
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
    add_images(&mut notebook, &mut names, &mut files, setting);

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

/// Stores the images that the notebook shows, and points it to any that get another name.
fn add_images(notebook: &mut Notebook, names: &mut Names, files: &mut Files, setting: &Setting) {
    let mut moved = BTreeMap::new();
    for (address, bytes) in Document::of(notebook, setting).image_files {
        let path = setting.folder.join(&address);
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let wanted = name_within(&path, setting.folder).unwrap_or_else(|| format!("images/{file}"));
        let stored = if files.get(&wanted) == Some(&bytes) && !is_generated(&wanted) {
            wanted
        } else {
            names.claim(&wanted)
        };
        if address.trim_start_matches("./") != stored {
            moved.insert(address, stored.clone());
        }
        files.insert(stored, bytes);
    }
    let point = |found: &Captures| {
        let (whole, address) = (found.get_match(), found.iter().skip(1).flatten().next()?);
        let name = percent_decode_str(address.as_str()).decode_utf8_lossy().replace("&amp;", "&");
        let stored = moved.get(&name).or_else(|| moved.get(name.split(['?', '#']).next()?))?;
        let mut text = whole.as_str().to_owned();
        text.replace_range(address.start() - whole.start()..address.end() - whole.start(), stored);
        Some(text)
    };
    for cell in notebook.cells.iter_mut().filter(|cell| cell.kind == CellKind::Markdown) {
        let pointed = |found: &Captures| point(found).unwrap_or_else(|| found[0].to_owned());
        cell.source = ADDRESS.replace_all(&cell.source, pointed).into_owned();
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
