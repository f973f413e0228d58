//! Content as Typst's markup, within a width.

use super::text::literal;
use super::{BODY_SIZE, Markup, PADDING, SMALL_SIZE, Writer};
use crate::document::{Content, Kind};
use crate::math::Size;
use std::slice::from_ref;

/// The most that a list or quotation takes from the width.
const INDENT: f32 = 30.0;
const GUTTER: f32 = 10.0;
/// A part that stands beside others may be wrapped to this width and no less.
const NARROWEST: f32 = 60.0;

impl Writer<'_> {
    pub(super) fn contents(&mut self, all: &[Content], room: f32) -> Markup {
        all.iter().map(|content| self.content(content, room.max(NARROWEST))).collect()
    }

    fn content(&mut self, content: &Content, room: f32) -> Markup {
        Ok(match content {
            Content::Text(text) => self.words(text, room),
            Content::Listing(text) if self.size == BODY_SIZE => {
                let lines = self.listing(&[(None, text.clone())], room - 2.0 * PADDING);
                format!("#block(shaded({PADDING}pt)[{lines}]);")
            }
            Content::Listing(text) => self.listing(&[(None, text.clone())], room) + ";",
            Content::Formula(math) if math.is_tall() => {
                format!("#tall[{}];", self.fitted(math, Size::Text, room)?)
            }
            Content::Formula(math) => self.fitted(math, Size::Text, room)?,
            Content::Equation(equation) => self.equation(equation, room)?,
            Content::Image(image) => self.picture(image, room),
            Content::Gallery(images) => self.gallery(images, room),
            Content::LineBreak => "#linebreak();".into(),
            Content::Rule => "#line(length: 100%, stroke: 0.4pt);".into(),
            Content::Anchor(id) => anchor(id),
            Content::List { start, items } => {
                let item =
                    |item: &Vec<Content>| Ok(format!("[{}],", self.contents(item, room - INDENT)?));
                let items = items.iter().map(item).collect::<Markup>()?;
                match start {
                    Some(start) => format!("#enum(start: {start}, {items});"),
                    None => format!("#list({items});"),
                }
            }
            Content::Table(table) => self.prose_table(table, room)?,
            Content::Element(kind, children) => self.element(kind, children, room)?,
        })
    }

    fn element(&mut self, kind: &Kind, children: &[Content], room: f32) -> Markup {
        let function = match kind {
            Kind::Paragraph | Kind::Division => {
                let is_picture = |it: &Content| matches!(it, Content::Image(_)) || it.is_blank();
                let body = self.contents(children, room)?;
                return Ok(match *kind == Kind::Paragraph && children.iter().all(is_picture) {
                    true => format!("#align(center)[{body}];"),
                    false => format!("\n\n{body}\n\n"),
                });
            }
            Kind::SideBySide => return self.side_by_side(children, room),
            Kind::Small => {
                return Ok(self.sized(SMALL_SIZE, |it| it.contents(children, room))? + ";");
            }
            Kind::Quotation => {
                return Ok(format!("#quotation(10pt)[{}];", self.contents(children, room - 10.0)?));
            }
            Kind::Heading { level, id } => {
                let words = self.contents(children, 0.7 * room)?;
                return Ok(format!("#heading(level: {level})[{}{words}];", anchor(id)));
            }
            Kind::Link(address) => match address.strip_prefix('#') {
                Some("") => "text".into(),
                Some(id) => format!("link-to({})", literal(id)),
                None if address.len() > 4000 => "text".into(),
                None => format!("link({})", literal(address)),
            },
            Kind::Aligned(align) => format!("align({})", align.name()),
            Kind::Coloured(colour) => format!("text(rgb(\"{colour}\"))"),
            Kind::Strong => "strong".into(),
            Kind::Emphasis => "emph".into(),
            Kind::Code => "code".into(),
            Kind::Struck => "strike".into(),
            Kind::Underlined => "underline".into(),
            Kind::Marked => "highlight".into(),
            Kind::Subscript => "sub".into(),
            Kind::Superscript => "super".into(),
        };
        Ok(format!("#{function}[{}];", self.contents(children, room)?))
    }

    /// On one line if they fit on it, and otherwise one under the other.
    fn side_by_side(&mut self, parts: &[Content], room: f32) -> Markup {
        let widths = self.natural_widths(parts.iter().map(from_ref))?;
        let fits = widths.iter().map(|width| width + GUTTER).sum::<f32>() <= room + GUTTER;
        let cell = |part| Ok(format!("[{}],", self.contents(from_ref(part), room)?));
        let cells = parts.iter().map(cell).collect::<Markup>()?;
        let columns = if fits { parts.len().max(1).to_string() } else { "100%".into() };
        Ok(format!("#grid(columns: {columns}, gutter: {GUTTER}pt, align: horizon, {cells});"))
    }

    pub(super) fn natural_widths<'c>(
        &mut self,
        parts: impl Iterator<Item = &'c [Content]>,
    ) -> Result<Vec<f32>, String> {
        let sizes = self.measure(parts, |writer, part| writer.contents(part, f32::INFINITY))?;
        Ok(sizes.into_iter().map(|[width, _]| width).collect())
    }
}

pub(super) fn anchor(id: &str) -> String {
    if id.is_empty() { String::new() } else { format!("#anchor({});", literal(id)) }
}
