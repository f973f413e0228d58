//! A notebook as what a reader sees, which is what JupyterLab shows.

mod code;
mod content;
mod formulas;
mod image;
mod images;
mod reader;

pub(crate) use code::{Code, Ink};
pub(crate) use content::{Cell, Content, Kind, Rules, Table, plain_text};
pub(crate) use image::Image;
pub(crate) use reader::excerpt;

use crate::math::{Labels, Latex};
use crate::{Place, Setting};
use images::Images;
use kasteleyn_session::notebook::{Bundle, CellKind, Notebook, Output, Stream};
use reader::Reader;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

const WIDGET: &str = "application/vnd.jupyter.widget-view+json";

pub(crate) struct Document {
    /// For a browser's tab and a PDF's properties.
    pub name: String,
    /// Empty if the notebook has none.
    pub title: Vec<Content>,
    pub authors: Vec<Author>,
    pub blocks: Vec<(Place, Block)>,
    /// What a link within the document can lead to.
    pub ids: BTreeSet<String>,
    /// The files that it shows as images, by the name that the notebook has for each.
    pub image_files: BTreeMap<String, Vec<u8>>,
}

pub(crate) struct Author {
    pub name: String,
    pub affiliation: Option<String>,
}

pub(crate) enum Block {
    Prose(Vec<Content>),
    Code {
        label: String,
        source: Box<Code>,
    },
    Output {
        label: String,
        content: Vec<Content>,
    },
    /// A warning or an error.
    Complaint(String),
}

impl Document {
    pub fn of(notebook: &Notebook, setting: &Setting) -> Self {
        let reader = |labels| Reader::new(Latex::new(labels), Images::new(setting));
        let mut first_pass = reader(Labels::new());
        for cell in notebook.cells.iter().filter(|cell| cell.kind == CellKind::Markdown) {
            first_pass.markdown(&cell.source);
        }
        let mut reader = reader(first_pass.latex.labels);
        let mut blocks = vec![];
        for (place, cell) in Place::all(notebook) {
            let label = |side: &str| {
                cell.execution_count.map(|count| format!("{side}[{count}]")).unwrap_or_default()
            };
            reader.attachments.clone_from(&cell.attachments);
            let source = match cell.kind {
                _ if cell.source.trim().is_empty() => None,
                CellKind::Markdown => Some(Block::Prose(reader.markdown(&cell.source))),
                _ => Some(Block::Code { label: label("In"), source: code::coloured(cell) }),
            };
            let outputs = cell.outputs.iter().filter_map(|it| shown(it, label("Out"), &mut reader));
            blocks.extend(source.into_iter().chain(outputs).map(|block| (place, block)));

            reader.complaints.drain(..).for_each(|complaint| setting.warn_at(place, &complaint));
        }
        let given = notebook.metadata.get("title").and_then(Value::as_str).unwrap_or_default();
        let title = title(reader.markdown(given), &mut blocks);
        reader.complaints.iter().for_each(|it| (setting.warn)(&format!("the title: {it}")));
        let name = [plain_text(&title), first_heading(&blocks), setting.name.to_owned()];
        let document = Self {
            name: name.into_iter().find(|name| !name.trim().is_empty()).unwrap_or_default(),
            title,
            authors: authors(notebook),
            blocks,
            ids: reader.ids,
            image_files: reader.images.files,
        };
        document.warn_of_dead_links(setting);
        document
    }

    pub fn visit<'a>(&'a self, mut visitor: impl FnMut(Place, &'a Content)) {
        for (place, block) in &self.blocks {
            if let Block::Prose(content) | Block::Output { content, .. } = block {
                content.iter().for_each(|it| it.visit(&mut |inner| visitor(*place, inner)));
            }
        }
    }

    fn warn_of_dead_links(&self, setting: &Setting) {
        self.visit(|place, content| {
            if let Content::Element(Kind::Link(address), _) = content
                && address.strip_prefix('#').is_some_and(|id| !self.ids.contains(id))
            {
                setting.warn_at(place, &format!("the link {} leads nowhere", excerpt(address)));
            }
        });
    }
}

/// The title in the notebook's metadata. A heading that opens the notebook is taken for it if it
/// says the same, or if there is none and it is the only heading of the first rank.
fn title(given: Vec<Content>, blocks: &mut [(Place, Block)]) -> Vec<Content> {
    let given = match given.into_iter().next() {
        Some(Content::Element(_, words)) => words,
        other => other.into_iter().collect(),
    };
    let is_top = |it: &&Content| matches!(it, Content::Element(Kind::Heading { level: 1, .. }, _));
    let tops = prose(blocks).filter(is_top).count();
    let mut visible = blocks.iter_mut().filter(|(_, block)| match block {
        Block::Prose(content) => !content.iter().all(Content::is_blank),
        _ => true,
    });
    if let Some((_, Block::Prose(content))) = visible.next()
        && let Some(at) = content.iter().position(|content| !content.is_blank())
        && let Content::Element(Kind::Heading { level: 1, id }, words) = content[at].clone()
        && (given.is_empty() && tops == 1 || plain_text(&given) == plain_text(&words))
    {
        content.remove(at);
        return [Content::Anchor(id)].into_iter().chain(words).collect();
    }
    given
}

fn prose(blocks: &[(Place, Block)]) -> impl Iterator<Item = &Content> {
    blocks.iter().flat_map(|it| if let Block::Prose(content) = &it.1 { &content[..] } else { &[] })
}

fn first_heading(blocks: &[(Place, Block)]) -> String {
    let words = |content: &Content| match content {
        Content::Element(Kind::Heading { .. }, words) => Some(plain_text(words)),
        _ => None,
    };
    prose(blocks).find_map(words).unwrap_or_default()
}

/// nbformat asks for a list of objects with a `name`; people also write plain names.
fn authors(notebook: &Notebook) -> Vec<Author> {
    let given = notebook.metadata.get("authors").or_else(|| notebook.metadata.get("author"));
    let given = given.map(|it| it.as_array().map_or(std::slice::from_ref(it), Vec::as_slice));
    let author = |given: &Value| {
        let name = given.as_str().or(given["name"].as_str())?.to_owned();
        Some(Author { name, affiliation: given["affiliation"].as_str().map(str::to_owned) })
    };
    given.unwrap_or_default().iter().filter_map(author).collect()
}

fn shown(output: &Output, label: String, reader: &mut Reader) -> Option<Block> {
    let (label, content) = match output {
        Output::Stream { name: Stream::Stdout, text } => {
            (String::new(), vec![Content::Listing(as_in_terminal(text))])
        }
        Output::Stream { name: Stream::Stderr, text } => {
            return Some(Block::Complaint(as_in_terminal(text)));
        }
        Output::Error(failure) => {
            let lines = Some(failure.traceback.join("\n")).filter(|lines| !lines.is_empty());
            return Some(Block::Complaint(as_in_terminal(
                &lines.unwrap_or(failure.evalue.clone()),
            )));
        }
        Output::DisplayData { data, .. } => (String::new(), best_form(data, reader)?),
        Output::ExecuteResult { data, .. } => (label, best_form(data, reader)?),
    };
    Some(Block::Output { label, content })
}

/// Without colours, and without what a carriage return overwrote.
fn as_in_terminal(text: &str) -> String {
    let last_state = |line: &str| {
        let line = line.rsplit('\r').find(|state| !state.is_empty()).unwrap_or_default();
        strip_ansi_escapes::strip_str(line.replace('\t', "    "))
    };
    text.lines().map(last_state).collect::<Vec<_>>().join("\n")
}

/// A live widget and a cleared line of progress leave nothing to show.
pub(crate) fn is_visible(bundle: &Bundle) -> bool {
    !bundle.contains_key(WIDGET)
        && bundle.values().any(|form| form.as_str().is_some_and(|text| !text.trim().is_empty()))
}

/// The form that JupyterLab prefers.
fn best_form(bundle: &Bundle, reader: &mut Reader) -> Option<Vec<Content>> {
    let form = |media| bundle.get(media)?.as_str().filter(|text| !text.trim().is_empty());
    let text = form("text/plain").map(|text| vec![Content::Listing(as_in_terminal(text))]);
    if let Some(html) = form("text/html") {
        let content = reader.html(html);
        let is_whole = !std::mem::take(&mut reader.lacks_formula);
        return if is_whole { Some(content) } else { text.or(Some(content)) };
    }
    if let Some(source) = form("text/markdown").or(form("text/latex")) {
        // An output's equations must not shift the numbers that the first pass gave out.
        let prose = std::mem::replace(&mut reader.latex, Latex::new(Labels::new()));
        let content = reader.markdown(source);
        reader.latex = prose;
        return Some(content);
    }
    match Image::in_bundle(bundle) {
        Some(Ok(image)) => return Some(vec![Content::Image(image)]),
        Some(Err(cause)) => reader.complaints.push(format!("a picture is left out: {cause}")),
        None if bundle.contains_key(WIDGET) => {
            reader.complaints.push("a live widget is left out: export without --no-run".into());
            return None;
        }
        None => {
            let other = bundle.keys().find(|media| !media.starts_with("text/"));
            reader.complaints.extend(other.map(|media| format!("its {media} output is left out")));
        }
    }
    text
}

/// What an output says as plain text.
pub(crate) fn text_of(output: &Output) -> Option<&str> {
    match output {
        Output::Stream { text, .. } => Some(text),
        Output::Error(failure) => Some(&failure.evalue),
        _ => output.data()?.get("text/plain")?.as_str(),
    }
}

/// The picture that a saved output holds.
pub(crate) fn picture_in(bundle: &Bundle) -> Option<Image> {
    Image::in_bundle(bundle)?.ok()
}
