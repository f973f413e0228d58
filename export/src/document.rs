//! A notebook as what a reader sees. Saved outputs may come from anywhere, so their HTML is never
//! passed on: only formulas, pictures and text are taken from it.

use crate::Setting;
use crate::image::Image;
use crate::markdown::{self, Piece};
use crate::mathml::Node;
use kasteleyn_session::notebook::{Bundle, CellKind, Notebook, Output, Stream};
use pulldown_cmark::{Event, Tag, TagEnd};

pub(crate) struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

pub(crate) enum Block {
    Prose(Vec<Piece>),
    Code { label: String, source: String },
    Output { label: String, parts: Vec<Shown> },
}

pub(crate) enum Shown {
    Text(String),
    Complaint(String),
    /// A formula in pieces, between which a line may break.
    Formula(Vec<Node>),
    Picture(Image),
}

impl Document {
    pub fn of(notebook: &Notebook, setting: &Setting) -> Self {
        let mut blocks = vec![];
        for cell in notebook.cells.iter().filter(|cell| !cell.source.trim().is_empty()) {
            let label = |side: &str| {
                cell.execution_count.map(|count| format!("{side}[{count}]")).unwrap_or_default()
            };
            blocks.push(match cell.kind {
                CellKind::Markdown => Block::Prose(markdown::pieces(cell, setting)),
                CellKind::Code | CellKind::Raw => {
                    Block::Code { label: label("In"), source: cell.source.clone() }
                }
            });
            blocks.extend(cell.outputs.iter().filter_map(|output| {
                let is_result = matches!(output, Output::ExecuteResult { .. });
                Some(Block::Output {
                    label: if is_result { label("Out") } else { String::new() },
                    parts: shown(output)?,
                })
            }));
        }
        Self { title: first_heading(&blocks).unwrap_or_else(|| setting.name.to_owned()), blocks }
    }
}

fn first_heading(blocks: &[Block]) -> Option<String> {
    let pieces = blocks
        .iter()
        .flat_map(|block| if let Block::Prose(pieces) = block { &pieces[..] } else { &[] });
    let heading = pieces
        .skip_while(|piece| !matches!(piece, Piece::Markup(Event::Start(Tag::Heading { .. }))))
        .take_while(|piece| !matches!(piece, Piece::Markup(Event::End(TagEnd::Heading(_)))));
    let words = heading.map(|piece| match piece {
        Piece::Markup(Event::Text(text) | Event::Code(text)) => text.to_string(),
        Piece::Formula(formula, _) => formula.plain_text(),
        _ => String::new(),
    });
    Some(words.collect::<String>()).filter(|title| !title.is_empty())
}

fn shown(output: &Output) -> Option<Vec<Shown>> {
    let plain = |text: &str| strip_ansi_escapes::strip_str(text.replace('\t', "    "));
    Some(match output {
        Output::Stream { name: Stream::Stdout, text } => vec![Shown::Text(plain(text))],
        Output::Stream { name: Stream::Stderr, text } => vec![Shown::Complaint(plain(text))],
        Output::Error(failure) if failure.traceback.is_empty() => {
            vec![Shown::Complaint(plain(&failure.evalue))]
        }
        Output::Error(failure) => vec![Shown::Complaint(plain(&failure.traceback.join("\n")))],
        Output::DisplayData { data, .. } | Output::ExecuteResult { data, .. } => {
            is_visible(data).then(|| forms(data))?
        }
    })
}

/// A live widget and a cleared line of progress leave nothing to show.
pub(crate) fn is_visible(bundle: &Bundle) -> bool {
    !bundle.contains_key("application/vnd.jupyter.widget-view+json")
        && bundle.values().any(|form| form.as_str().is_some_and(|text| !text.trim().is_empty()))
}

fn text<'a>(bundle: &'a Bundle, media: &str) -> &'a str {
    bundle.get(media).and_then(|form| form.as_str()).unwrap_or_default()
}

pub(crate) fn picture_in(bundle: &Bundle) -> Option<Image> {
    let html = text(bundle, "text/html");
    let attribute = |start| stretches(html, start, "\"").next();
    let mut image =
        Image::in_bundle(bundle).or_else(|| Image::from_data_url(attribute(" src=\"")?))?;
    image.description = attribute("<img alt=\"").map(unescape).unwrap_or_default();
    Some(image)
}

fn forms(bundle: &Bundle) -> Vec<Shown> {
    let html = text(bundle, "text/html");
    let mut parts: Vec<Shown> = picture_in(bundle).map(Shown::Picture).into_iter().collect();
    let formula = stretches(html, "<math", "</math>")
        .map(|inside| Node::parse(&format!("<math{inside}</math>")));
    match formula.collect::<Option<Vec<_>>>().filter(|pieces| !pieces.is_empty()) {
        Some(pieces) => {
            parts.push(Shown::Formula(pieces));
            parts.extend(
                stretches(html, "<small><em>", "</em>").map(|note| Shown::Text(unescape(note))),
            );
        }
        None if parts.is_empty() || !Image::is_in(bundle) => {
            parts.push(Shown::Text(text(bundle, "text/plain").into()))
        }
        None => {}
    }
    parts
}

/// Each stretch of text between `start` and the next `end`.
fn stretches<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(move |rest| Some(rest.split_once(end)?.0))
}

fn unescape(html: &str) -> String {
    html.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}
