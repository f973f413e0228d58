//! The files that Markdown cells show as images or link to.

use super::names::{Names, is_generated};
use super::{Manifest, READ_ME, manifest};
use crate::document::{Block, Content, Document, Kind, excerpt};
use crate::paths::{Files, name_within};
use crate::{Place, Setting, privacy};
use kasteleyn_session::notebook::{CellKind, Notebook};
use percent_encoding::percent_decode_str;
use regex::{Captures, Regex};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// Where Markdown or HTML gives an address.
static ADDRESS: LazyLock<Regex> = LazyLock::new(|| {
    let in_markdown = r"(?:\]\(|\]:)\s*(?:<([^<>\n]*)>|((?:[^\s()]|\([^\s()]*\))+))";
    let in_html = r#"(?i:src|href)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))"#;
    Regex::new(&format!("{in_markdown}|{in_html}")).expect("a valid pattern")
});

/// Stores them, and points the notebook to any that get another name.
pub(super) fn add(
    notebook: &mut Notebook,
    names: &mut Names,
    files: &mut Files,
    manifest: &Manifest,
    setting: &Setting,
) {
    let document = Document::of(notebook, setting);
    let links = local_links(&document);
    let mut given: BTreeMap<_, _> =
        manifest.renamed.iter().map(|(stored, name)| (name.clone(), stored.clone())).collect();
    let mut store = |wanted: String, bytes: Vec<u8>| {
        let earlier = given.get(&wanted).unwrap_or(&wanted).clone();
        if files.get(&earlier) == Some(&bytes) && !is_generated(&earlier) {
            return earlier;
        }
        let stored = names.claim(&wanted);
        given.insert(wanted, stored.clone());
        files.insert(stored.clone(), bytes);
        stored
    };
    let mut moved = BTreeMap::new();
    for (address, bytes) in document.image_files {
        let path = setting.folder.join(&address);
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let wanted = name_within(&path, setting.folder).unwrap_or_else(|| format!("images/{file}"));
        moved.insert(address, store(wanted, bytes));
    }
    for (_, address) in &links {
        let Some(name) = name_within(&setting.folder.join(address), setting.folder) else {
            continue;
        };
        let stored = match name.strip_prefix(setting.name) {
            Some(".ipynb") => Some(manifest.notebook.clone()),
            Some(".html") => Some(manifest.page()),
            _ => read(&name, setting).map(|bytes| store(name.clone(), bytes)),
        };
        moved.extend(stored.map(|stored| (address.clone(), stored)));
    }
    moved.retain(|address, stored| address.trim_start_matches("./") != stored.as_str());
    point(notebook, &moved);
    if !links.is_empty() {
        warn_of_dead_links(notebook, files, manifest, setting);
    }
}

fn read(name: &str, setting: &Setting) -> Option<Vec<u8>> {
    let path = setting.folder.join(name);
    let bytes = path.is_file().then(|| std::fs::read(path).ok())??;
    let notebook = name.ends_with(".ipynb").then(|| Notebook::parse(&bytes).ok()).flatten();
    let without_drafts = |mut it: Notebook| privacy::forget_drafts(&mut it).then(|| it.to_json());
    Some(notebook.and_then(without_drafts).map_or(bytes, String::into_bytes))
}

/// The paths that the prose links to.
fn local_links(document: &Document) -> Vec<(Place, String)> {
    let mut links = vec![];
    for (place, block) in &document.blocks {
        let Block::Prose(prose) = block else { continue };
        let mut note = |content: &Content| {
            if let Content::Element(Kind::Link(address), _) = content
                && let Some(path) = address.split(['?', '#']).next()
                && !(path.is_empty() || path.contains(':') || path.starts_with("//"))
            {
                links.push((*place, percent_decode_str(path).decode_utf8_lossy().into_owned()));
            }
        };
        prose.iter().for_each(|content| content.visit(&mut note));
    }
    links
}

fn point(notebook: &mut Notebook, moved: &BTreeMap<String, String>) {
    let stored = |address: &str| {
        moved.get(&percent_decode_str(address).decode_utf8_lossy().replace("&amp;", "&"))
    };
    let point = |found: &Captures| {
        let (whole, address) = (found.get_match(), found.iter().skip(1).flatten().next()?);
        let mut paths = [address.as_str(), address.as_str().split(['?', '#']).next()?].into_iter();
        let (path, stored) = paths.find_map(|path| Some((path, stored(path)?)))?;
        let (mut text, start) = (whole.as_str().to_owned(), address.start() - whole.start());
        text.replace_range(start..start + path.len(), stored);
        Some(text)
    };
    for cell in notebook.cells.iter_mut().filter(|cell| cell.kind == CellKind::Markdown) {
        let pointed = |found: &Captures| point(found).unwrap_or_else(|| found[0].to_owned());
        cell.source = ADDRESS.replace_all(&cell.source, pointed).into_owned();
    }
}

fn warn_of_dead_links(notebook: &Notebook, files: &Files, manifest: &Manifest, setting: &Setting) {
    let page = manifest.page();
    let own = [&manifest.notebook, &page, READ_ME, manifest::FILE];
    let quiet = Setting { warn: &|_| {}, ..*setting };
    for (place, address) in local_links(&Document::of(notebook, &quiet)) {
        let path = setting.folder.join(&address);
        let cause = match name_within(&path, setting.folder) {
            Some(name) if files.contains_key(&name) || own.contains(&name.as_str()) => continue,
            None => "it leads outside the notebook's folder",
            Some(_) if path.is_dir() => "a folder is not packed, so link to its files",
            Some(_) if path.exists() => "the file cannot be read, or stored under that name",
            Some(name) if files.keys().any(|it| it.starts_with(&format!("{name}/"))) => continue,
            Some(_) => "there is no such file",
        };
        let link = excerpt(&address);
        setting.warn_at(place, &format!("the link to {link} is dead in the zip: {cause}"));
    }
}
