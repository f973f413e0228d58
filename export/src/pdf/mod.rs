//! A document as a PDF. Typst sets it, from markup in which all of the notebook's text stands in
//! strings. Nothing is shrunk to fit: what is too wide is measured, and broken.

mod audit;
mod engine;
mod equations;
mod fitting;
mod math;
mod pictures;
mod prose;
mod splitting;
mod tables;
mod text;

use crate::document::{Block, Content, Document, plain_text};
use crate::{Error, Place, Setting};
use engine::Engine;
use std::collections::BTreeSet;
use text::literal;

/// Lengths are in points.
const PAGE: [f32; 2] = [595.28, 841.89];
const MARGIN: f32 = 68.0;
const TEXT_WIDTH: f32 = PAGE[0] - 2.0 * MARGIN;
const TEXT_HEIGHT: f32 = PAGE[1] - 2.0 * MARGIN;
const PADDING: f32 = 5.0;
const BODY_SIZE: f32 = 10.5;
/// Scripts are 70 per cent of it, which is still above `SMALLEST_TYPE`.
const SMALL_SIZE: f32 = 9.0;
const SMALLEST_TYPE: f32 = 6.0;

/// Whether what has this room stands on the page itself, and not in a table or a list.
fn is_on_page(room: f32) -> bool {
    (TEXT_WIDTH - PADDING..=TEXT_WIDTH).contains(&room)
}

/// Typst's markup, or why there is none.
type Markup = Result<String, String>;

struct Writer<'a> {
    document: &'a Document,
    engine: Engine,
    /// The size of the text being written.
    size: f32,
    notes: Notes,
}

/// What writing leaves behind, and a trial for measuring must not.
#[derive(Clone, Default)]
struct Notes {
    /// Pages to follow the block being written.
    plates: Vec<String>,
    complaints: BTreeSet<String>,
    missing_glyphs: BTreeSet<char>,
}

pub(crate) fn render(document: &Document, setting: &Setting) -> Result<Vec<u8>, Error> {
    let (engine, notes) = Default::default();
    let mut writer = Writer { document, engine, size: BODY_SIZE, notes };
    let front = writer.front().map_err(Error::pdf)?;
    writer.complaints().for_each(|it| (setting.warn)(&format!("the title or an author: {it}")));
    let mut written = vec![];
    for (index, (place, block)) in document.blocks.iter().enumerate() {
        setting.check_interrupt()?;
        let has_output = document.blocks.get(index + 1).is_some_and(|next| next.0 == *place);
        let markup =
            writer.block(block, has_output).unwrap_or_else(|why| writer.plain(block, &why));
        written.push(markup + "\n\n" + &std::mem::take(&mut writer.notes.plates).concat());
        writer.complaints().for_each(|complaint| setting.warn_at(*place, &complaint));
    }
    let whole = |written: &[String]| {
        let marked =
            written.iter().enumerate().map(|(at, it)| format!("#metadata({at})\n{it}\n\n"));
        front.clone() + &marked.collect::<String>()
    };
    let mut typeset = writer.engine.typeset(&whole(&written));
    if typeset.is_err() {
        // One block that Typst refuses must not cost the others.
        for (markup, (place, block)) in written.iter_mut().zip(&document.blocks) {
            setting.check_interrupt()?;
            if let Err(why) = writer.engine.typeset(markup) {
                *markup = writer.plain(block, &why);
                writer.complaints().for_each(|complaint| setting.warn_at(*place, &complaint));
            }
        }
        typeset = writer.engine.typeset(&whole(&written));
    }
    let typeset = typeset.map_err(Error::pdf)?;
    let faults = audit::faults(&typeset).into_iter();
    let faults: BTreeSet<(Place, _)> =
        faults.filter_map(|(index, fault)| Some((document.blocks.get(index)?.0, fault))).collect();
    faults.into_iter().for_each(|(place, fault)| setting.warn_at(place, fault));
    engine::to_pdf(&typeset).map_err(Error::pdf)
}

impl Writer<'_> {
    fn front(&mut self) -> Markup {
        let Document { name, title, authors, .. } = self.document;
        let names: String = authors.iter().map(|author| literal(&author.name) + ",").collect();
        let mut markup = format!(
            "#set document(title: {}, author: ({names}), date: none)\n#set page(paper: \"a4\", \
             margin: {MARGIN}pt, numbering: \"1\")\n#set text({BODY_SIZE}pt)\n#set par(justify: \
             true)\n",
            literal(name)
        );
        if !title.is_empty() || !authors.is_empty() {
            let mut people = String::new();
            for author in authors {
                let place =
                    self.words(author.affiliation.as_deref().unwrap_or_default(), TEXT_WIDTH);
                people += &format!("([{}], [{place}]),", self.words(&author.name, TEXT_WIDTH));
            }
            markup += &format!("#front([{}], ({people}))\n", self.contents(title, TEXT_WIDTH)?);
        }
        Ok(markup)
    }

    fn block(&mut self, block: &Block, has_output: bool) -> Markup {
        let room = TEXT_WIDTH - PADDING;
        let output =
            |label: &str, body: String| format!("#output({}, {PADDING}pt)[{body}]", literal(label));
        Ok(match block {
            Block::Prose(content) => self.contents(content, TEXT_WIDTH)?,
            Block::Code { label, source } => {
                let code = self.listing(source, room - PADDING);
                format!("#input({}, {has_output}, {PADDING}pt)[{code}]", literal(label))
            }
            Block::Output { label, content } => {
                output(label, self.sized(SMALL_SIZE, |writer| writer.contents(content, room))?)
            }
            Block::Complaint(text) => {
                let text = self.listing(&[(None, text.clone())], room);
                output("", format!("#text(rgb(\"#a32020\"))[{text}]"))
            }
        })
    }

    fn plain(&mut self, block: &Block, why: &str) -> String {
        self.notes.complaints.insert(format!("it is shown as plain text, since Typst says: {why}"));
        let content: &[Content] = match block {
            Block::Prose(content) | Block::Output { content, .. } => content,
            _ => &[],
        };
        self.listing(&[(None, plain_text(content))], TEXT_WIDTH)
    }

    fn sized(&mut self, size: f32, write: impl FnOnce(&mut Self) -> Markup) -> Markup {
        let outer = std::mem::replace(&mut self.size, size);
        let markup = write(self);
        self.size = outer;
        Ok(format!("#text({size}pt)[{}]", markup?))
    }

    /// The width and height that each piece would have on a page without edges.
    fn measure<T>(
        &mut self,
        pieces: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Markup,
    ) -> Result<Vec<[f32; 2]>, String> {
        let before = self.notes.clone();
        let written: Result<Vec<_>, _> = pieces.into_iter().map(|it| write(self, it)).collect();
        self.notes = before;
        let written = written?;
        let mut distinct = written.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let sizes = self.engine.measure(&distinct, self.size)?;
        Ok(written.iter().filter_map(|it| Some(sizes[distinct.binary_search(it).ok()?])).collect())
    }

    fn complaints(&mut self) -> impl Iterator<Item = String> + use<> {
        let missing: String = std::mem::take(&mut self.notes.missing_glyphs).into_iter().collect();
        let missing = (!missing.is_empty()).then(|| {
            let missing = crate::document::excerpt(&missing);
            format!("the PDF's fonts lack {missing}, so Unicode's numbers stand in their place")
        });
        std::mem::take(&mut self.notes.complaints).into_iter().chain(missing)
    }
}
