//! The zip file, laid out as arXiv's folder of ancillary files.

use crate::document::Document;
use crate::manifest::{self, Files, Manifest};
use crate::run::Harvest;
use crate::{Error, Setting, html};
use kasteleyn_session::notebook::Notebook;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

pub(crate) fn pack(
    notebook: &Notebook,
    harvest: Harvest,
    setting: &Setting,
) -> Result<Vec<u8>, Error> {
    // arXiv allows few characters in a file's name.
    let allowed = |letter: char| letter.is_ascii_alphanumeric() || "_+-.,=".contains(letter);
    let name = setting.name.replace(|letter| !allowed(letter), "_");
    let notebook_file = format!("{name}.ipynb");
    let results = harvest.results.keys().cloned().collect();
    let mut files: Files = harvest.results.into_iter().chain(harvest.figures).collect();
    files.insert(
        format!("{name}.html"),
        html::render(&Document::of(notebook, setting)).into_bytes(),
    );
    files.insert(notebook_file.clone(), notebook.to_json().into_bytes());
    files.insert("README.txt".into(), read_me(&name).into_bytes());

    let mut inputs = vec![];
    for path in &harvest.files_read {
        let Some(name) = name_within(path, setting) else {
            (setting.warn)(&format!(
                "the notebook reads {}, which is left out: move it into the notebook's folder",
                path.display()
            ));
            continue;
        };
        if files.contains_key(&name) || name == manifest::FILE {
            return Err(Error::Refused(format!(
                "the notebook reads {name}, a name that the supplement needs: rename the file"
            )));
        }
        // A file that the notebook made and then deleted is no input.
        if let Ok(bytes) = std::fs::read(path) {
            files.insert(name.clone(), bytes);
            inputs.push(name);
        }
    }
    let manifest = Manifest {
        format: manifest::FORMAT,
        kasteleyn: env!("CARGO_PKG_VERSION").into(),
        notebook: notebook_file,
        run: harvest.run,
        results,
        inputs,
        sha256: files
            .iter()
            .map(|(name, bytes)| (name.clone(), manifest::checksum(bytes)))
            .collect(),
    };
    zip(files, &manifest)
        .map_err(|cause| Error::Refused(format!("cannot make the zip file: {cause}")))
}

fn name_within(path: &std::path::Path, setting: &Setting) -> Option<String> {
    let inside = path.strip_prefix(setting.folder.canonicalize().ok()?).ok()?;
    Some(inside.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?.join("/"))
}

fn zip(mut files: Files, manifest: &Manifest) -> std::io::Result<Vec<u8>> {
    files.insert(
        manifest::FILE.into(),
        format!("{}\n", serde_json::to_string_pretty(manifest)?).into_bytes(),
    );
    // A fixed date and mode make the bytes depend on the content alone.
    let options = SimpleFileOptions::default()
        .last_modified_time(zip::DateTime::default())
        .unix_permissions(0o644);
    let mut writer = zip::ZipWriter::new(Cursor::new(vec![]));
    for (name, bytes) in files {
        writer.start_file(format!("{}/{name}", manifest::FOLDER), options)?;
        writer.write_all(&bytes)?;
    }
    Ok(writer.finish()?.into_inner())
}

fn read_me(name: &str) -> String {
    format!(
        "Ancillary files, made with kasteleyn {}.\n\n{name}.html\n    The calculation and its \
         results, for any web browser.\n{name}.ipynb\n    The same as a Jupyter notebook, for the \
         kasteleyn kernel.\nresults/out-N.m\n    The whole value of Out[N]. In Mathematica, read \
         it with Get.\nresults/out-N.txt\n    What that cell printed.\nfigures/out-N.svg, .pdf, \
         .tex\n    The picture of Out[N]. The .tex file is TikZ.\nmanifest.json\n    The SHA-256 \
         checksum of every other file.\n\nA cell's further results are out-N-2, out-N-3 and so \
         on.\n`kasteleyn verify FILE.zip`, or `kasteleyn verify anc`, reruns the notebook and \
         compares.\n",
        env!("CARGO_PKG_VERSION")
    )
}
