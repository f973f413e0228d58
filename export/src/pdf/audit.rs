//! Looks over the finished pages, so that whatever still came out illegible gets a warning.

use super::SMALLEST_TYPE;
use std::collections::BTreeSet;
use typst::foundations::Value;
use typst::introspection::{MetadataElem, Tag};
use typst::layout::{Abs, Frame, FrameItem};
use typst_layout::PagedDocument;

/// Each fault, with the index of its block: the last number that the markup left as metadata.
pub(super) fn faults(document: &PagedDocument) -> BTreeSet<(usize, &'static str)> {
    let mut audit = Audit::default();
    for page in document.pages() {
        let edge = page.frame.width() - Abs::pt(f64::from(super::MARGIN) / 3.0);
        audit.frame(&page.frame, edge, page.frame.height());
    }
    audit.faults
}

#[derive(Default)]
struct Audit {
    block: usize,
    faults: BTreeSet<(usize, &'static str)>,
}

impl Audit {
    /// `right` and `bottom` are the distances from the frame's corner to the edges of the paper.
    fn frame(&mut self, frame: &Frame, right: Abs, bottom: Abs) {
        for (at, item) in frame.items() {
            match item {
                FrameItem::Group(group) => self.frame(&group.frame, right - at.x, bottom - at.y),
                FrameItem::Tag(Tag::Start(content, _)) => {
                    if let Some(Value::Int(index)) =
                        content.to_packed::<MetadataElem>().map(|it| &it.value)
                    {
                        self.block = usize::try_from(*index).unwrap_or_default();
                    }
                }
                FrameItem::Text(text) => {
                    let faults = [
                        (
                            text.size.to_pt() < SMALLEST_TYPE.into(),
                            "some type is smaller than 6 pt",
                        ),
                        (
                            at.x + text.width() > right || at.y > bottom,
                            "some text runs off the page",
                        ),
                        (
                            text.glyphs.iter().any(|it| it.id == 0),
                            "the PDF's fonts lack a character",
                        ),
                    ];
                    self.faults
                        .extend(faults.iter().filter(|it| it.0).map(|it| (self.block, it.1)));
                }
                _ => {}
            }
        }
    }
}
