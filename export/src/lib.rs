//! Notebooks as a paper's supplement: one HTML page, a PDF, or arXiv's `anc/` folder in a zip file.

mod archive;
mod colour;
mod document;
mod dom;
mod error;
mod html;
mod math;
mod paths;
mod pdf;
mod privacy;
mod run;
mod setting;
mod verify;

pub use error::Error;
pub use verify::{Report, verify};

use document::Document;
use kasteleyn_core::{Context, write_atomically};
use kasteleyn_session::Languages;
use kasteleyn_session::notebook::Notebook;
use run::{Harvest, Manner, Surroundings};
use setting::{Place, Setting};
use std::collections::HashSet;
use std::path::Path;
use std::sync::{Arc, Mutex};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// How much of the work is done afresh.
#[derive(Clone, Copy, PartialEq)]
pub enum Runs {
    /// The saved outputs are used.
    None,
    Once,
    /// A zip file is then verified, as a reader would verify it.
    Twice,
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Html,
    Pdf,
    Zip,
    Notebook,
}

/// Writes the format that `target`'s extension names. `.ipynb` is the notebook with fresh outputs.
/// `target` is replaced whole or not at all. The report is what a zip file's reader would see.
pub fn export(
    source: &Path,
    target: &Path,
    runs: Runs,
    languages: Languages,
    context: &Context,
    warn: &(dyn Fn(&str) + Sync),
) -> Result<Option<Report>, Error> {
    let format = format_of(target)?;
    if runs == Runs::Once && format != Format::Zip {
        return Err(Error::Refused("only a .zip is verified, so leave out --no-verify".into()));
    }
    let mut notebook = Notebook::read(source)?;
    if let Some(language) = notebook.foreign_language() {
        return Err(Error::Refused(format!(
            "{} is a {language} notebook, not a Kasteleyn one",
            source.display()
        )));
    }
    // Before the run, which may be long, so that a wrong folder is found out at once.
    paths::check_writable(target).map_err(Error::writing(target))?;
    let folder = paths::folder_of(source).canonicalize().map_err(Error::reading(source))?;
    let name = source.file_stem().unwrap_or_default().to_string_lossy();
    let given = Mutex::new(HashSet::new());
    let warn = &|text: &str| {
        if given.lock().is_ok_and(|mut given| given.insert(text.to_owned())) {
            warn(&text.replace(char::is_control, " "));
        }
    };
    let setting = Setting { name: &name, folder: &folder, files: None, context, warn };

    let is_published = format != Format::Notebook;
    if is_published {
        privacy::forget_drafts(&mut notebook);
        privacy::loosen_code(&mut notebook, &setting);
    }
    let surroundings = Arc::new(Surroundings::recording(&folder, format == Format::Zip));
    let gather = format == Format::Zip;
    let manner = Manner { gathers: gather, ..Manner::default() };
    let harvest = (runs != Runs::None)
        .then(|| run::run(&mut notebook, &surroundings, manner, languages, context))
        .transpose()?;
    if is_published {
        privacy::hide_folder(&mut notebook, &folder);
        privacy::warn_of_home(&notebook, &setting);
    }
    run::warn_of_complaints(&notebook, &setting);
    let bytes = setting::with_deep_stack(|| match format {
        Format::Notebook => Ok(notebook.to_json().into_bytes()),
        Format::Html => Ok(html::render(&Document::of(&notebook, &setting)).into_bytes()),
        Format::Pdf => pdf::render(&Document::of(&notebook, &setting), &setting),
        Format::Zip => {
            let harvest = harvest.unwrap_or_else(|| Harvest::saved_in(&mut notebook, &setting));
            archive::pack(notebook, harvest, surroundings.record(), &setting)
        }
    })?;
    setting.check_interrupt()?;
    write_atomically(target, &bytes).map_err(Error::writing(target))?;
    (gather && runs == Runs::Twice)
        .then(|| verify::as_a_reader(target, bytes, languages, context))
        .transpose()
}

fn format_of(target: &Path) -> Result<Format, Error> {
    match target.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "html" | "htm" => Ok(Format::Html),
        "pdf" => Ok(Format::Pdf),
        "zip" => Ok(Format::Zip),
        "ipynb" => Ok(Format::Notebook),
        _ => Err(Error::Refused(format!(
            "{} must end in .html, .pdf, .zip or .ipynb",
            target.display()
        ))),
    }
}
