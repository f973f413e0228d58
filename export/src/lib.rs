//! Notebooks as a paper's supplement: one HTML page, a PDF, or arXiv's `anc/` folder in a zip file.

mod archive;
mod document;
mod error;
mod html;
mod image;
mod manifest;
mod markdown;
mod mathml;
mod pdf;
mod run;
mod verify;

pub use error::Error;
pub use verify::{Report, verify};

use document::Document;
use kasteleyn_core::Context;
use kasteleyn_session::Languages;
use kasteleyn_session::notebook::Notebook;
use run::Harvest;
use std::io::Write;
use std::path::Path;

/// Where a notebook lies, and how to report what its supplement lacks.
pub(crate) struct Setting<'a> {
    pub name: &'a str,
    pub folder: &'a Path,
    pub warn: &'a dyn Fn(&str),
}

/// Writes the format that `target`'s extension names. `.ipynb` is the notebook with fresh outputs.
/// On any failure `target` stays as it was.
pub fn export(
    source: &Path,
    target: &Path,
    rerun: bool,
    languages: Languages,
    context: &Context,
    warn: &dyn Fn(&str),
) -> Result<(), Error> {
    let extension = target.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !["html", "htm", "pdf", "zip", "ipynb"].contains(&extension.as_str()) {
        return Err(Error::Refused(format!(
            "{} must end in .html, .pdf, .zip or .ipynb",
            target.display()
        )));
    }
    let mut notebook = Notebook::read(source)?;
    if let Some(language) = notebook.foreign_language() {
        return Err(Error::Refused(format!(
            "{} is a {language} notebook, not a Kasteleyn one",
            source.display()
        )));
    }
    // Before the run, which may be long, so that a wrong folder is found out at once.
    let mut file = temporary_beside(target).map_err(Error::writing(target))?;
    let source = std::path::absolute(source).map_err(Error::reading(source))?;
    let name = source.file_stem().unwrap_or_default().to_string_lossy();
    let setting = Setting { name: &name, folder: source.parent().unwrap_or(&source), warn };

    let harvest = rerun
        .then(|| run::run(&mut notebook, setting.folder, extension == "zip", languages, context))
        .transpose()?;
    let bytes = match extension.as_str() {
        "ipynb" => notebook.to_json().into_bytes(),
        "pdf" => pdf::render(&Document::of(&notebook, &setting))?,
        "zip" => {
            let harvest = harvest.unwrap_or_else(|| Harvest::saved_in(&mut notebook, warn));
            archive::pack(&notebook, harvest, &setting)?
        }
        _ => html::render(&Document::of(&notebook, &setting)).into_bytes(),
    };
    file.write_all(&bytes).map_err(Error::writing(target))?;
    file.persist(target).map(drop).map_err(|failure| Error::writing(target)(failure.error))
}

fn temporary_beside(target: &Path) -> std::io::Result<tempfile::NamedTempFile> {
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened as any new file is, since a temporary file's usual permissions are private.
    tempfile::Builder::new()
        .prefix(".kasteleyn-")
        .make_in(folder, |path| std::fs::File::create_new(path))
}
