//! Typst, given nothing but our own markup, fonts and pictures: no file, package or clock.

use kasteleyn_draw::Font as DejaVu;
use std::sync::LazyLock;
use typst::diag::{FileError, FileResult, SourceDiagnostic};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{FileId, Source};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt, World};
use typst_layout::PagedDocument;

macro_rules! shipped {
    ($($name:literal),*) => {
        [$(&include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".otf"))[..]),*]
    };
}

static FONTS: LazyLock<Vec<Font>> = LazyLock::new(|| {
    let shipped = shipped![
        "LibertinusSerif-Regular",
        "LibertinusSerif-Bold",
        "LibertinusSerif-Italic",
        "LibertinusSerif-BoldItalic",
        "NewCMMath-Book"
    ];
    let files = shipped.into_iter().chain(DejaVu::ALL.map(DejaVu::data));
    files.filter_map(|file| Font::new(Bytes::new(file), 0)).collect()
});
static BOOK: LazyLock<LazyHash<FontBook>> =
    LazyLock::new(|| LazyHash::new(FontBook::from_fonts(FONTS.iter())));
static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| LazyHash::new(Library::default()));

pub(super) fn has_glyph(character: char) -> bool {
    FONTS.iter().any(|font| font.info().coverage.contains(character.into()))
}

#[derive(Default)]
pub(super) struct Engine {
    pictures: Vec<Bytes>,
}

impl Engine {
    /// The name by which markup can show the picture.
    pub fn add_picture(&mut self, bytes: Bytes, extension: &str) -> String {
        self.pictures.push(bytes);
        format!("{}.{extension}", self.pictures.len() - 1)
    }

    pub fn typeset(&self, markup: &str) -> Result<PagedDocument, String> {
        let source = Source::detached(format!("{}\n{markup}", include_str!("template.typ")));
        let typeset = typst::compile(&Job { source, pictures: &self.pictures });
        typeset.output.map_err(|errors| first_of(&errors))
    }

    /// The width and height in points of each piece of markup, on one line.
    pub fn measure(&self, pieces: &[String], size: f32) -> Result<Vec<[f32; 2]>, String> {
        if pieces.is_empty() {
            return Ok(vec![]);
        }
        let pages: String = pieces.iter().map(|it| format!("#page(ragged[{it}])\n")).collect();
        let set = format!("#set page(width: auto, height: auto, margin: 0pt)\n#set text({size}pt)");
        let document = self.typeset(&format!("{set}\n{pages}"))?;
        let sizes = document.pages().iter().map(|page| page.frame.size());
        let sizes: Vec<_> = sizes.map(|it| [it.x, it.y].map(|side| side.to_pt() as f32)).collect();
        if sizes.len() == pieces.len() { Ok(sizes) } else { Err("it cannot be measured".into()) }
    }
}

pub(super) fn to_pdf(document: &PagedDocument) -> Result<Vec<u8>, String> {
    let options = typst_pdf::PdfOptions { tagged: false, ..Default::default() };
    typst_pdf::pdf(document, &options).map_err(|errors| first_of(&errors))
}

fn first_of(errors: &[SourceDiagnostic]) -> String {
    errors.first().map(|error| error.message.to_string()).unwrap_or_default()
}

struct Job<'a> {
    source: Source,
    pictures: &'a [Bytes],
}

impl World for Job<'_> {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &BOOK
    }

    fn main(&self) -> FileId {
        self.source.id()
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        (id == self.main()).then(|| self.source.clone()).ok_or(FileError::AccessDenied)
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        let index = id.get().vpath().file_stem().and_then(|stem| stem.parse::<usize>().ok());
        index.and_then(|index| self.pictures.get(index).cloned()).ok_or(FileError::AccessDenied)
    }

    fn font(&self, index: usize) -> Option<Font> {
        FONTS.get(index).cloned()
    }

    fn today(&self, _: Option<Duration>) -> Option<Datetime> {
        None
    }
}
