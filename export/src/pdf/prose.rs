//! Content as Typst's markup, within a width.

use super::pictures::{DROP, REACH};
use super::text::literal;
use super::{BODY_SIZE, Markup, PADDING, SMALL_SIZE, Writer, is_on_page};
use crate::document::{Content, Kind};
use crate::math::Size;
use std::ops::Range;
use std::slice::from_ref;

/// The most that a list or quotation takes from the width.
const INDENT: f32 = 30.0;
const GUTTER: f32 = 2.0;
/// A comma or bracket between two parts, which never starts a row.
const WIDEST_SIGN: f32 = 6.0;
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
            Kind::Caption => "caption".into(),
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

    /// In as many rows as they need. Pictures reach into the margins if that saves a row.
    fn side_by_side(&mut self, parts: &[Content], room: f32) -> Markup {
        let widths = self.natural_widths(parts.iter().map(from_ref))?;
        let are_pictures = parts.iter().filter_map(Content::as_picture).nth(1).is_some();
        let (narrow, wide) = (rows(&widths, room), rows(&widths, room + 2.0 * REACH));
        let reaches = are_pictures && is_on_page(room) && wide.len() < narrow.len();
        let within = if reaches { room + 2.0 * REACH } else { room };
        let mut markup = String::new();
        for row in if reaches { wide } else { narrow } {
            // Only a row's one large part can be too wide, and it gets what the signs leave.
            let signs = row.clone().filter(|&at| widths[at] <= WIDEST_SIGN).count();
            let most = within - signs as f32 * (WIDEST_SIGN + GUTTER);
            let columns: String =
                row.clone().map(|at| format!("{:.2}pt,", most.min(widths[at] + 0.1))).collect();
            let cell = |at: usize| Ok(format!("[{}],", self.contents(from_ref(&parts[at]), most)?));
            let cells = row.map(cell).collect::<Markup>()?;
            markup += &format!(
                "#block(spacing: 5pt, grid(columns: ({columns}), gutter: {GUTTER}pt, align: horizon, {cells}));"
            );
        }
        Ok(if reaches {
            format!("#pad(x: -{REACH}pt, top: {DROP}pt, align(center)[{markup}]);")
        } else {
            markup
        })
    }

    pub(super) fn natural_widths<'c>(
        &mut self,
        parts: impl Iterator<Item = &'c [Content]>,
    ) -> Result<Vec<f32>, String> {
        let sizes = self.measure(parts, |writer, part| writer.contents(part, f32::INFINITY))?;
        Ok(sizes.into_iter().map(|[width, _]| width).collect())
    }
}

/// The parts of each row. A sign stays with the part before it, or with the first.
fn rows(widths: &[f32], room: f32) -> Vec<Range<usize>> {
    let (mut rows, mut used): (Vec<Range<usize>>, f32) = (vec![], 0.0);
    for (at, &width) in widths.iter().enumerate() {
        let stays = width <= WIDEST_SIGN
            && used <= room + WIDEST_SIGN + widths[at.saturating_sub(1)]
            || used <= WIDEST_SIGN + GUTTER
            || used + width + WIDEST_SIGN <= room;
        match rows.last_mut() {
            Some(row) if stays => row.end += 1,
            _ => {
                rows.push(at..at + 1);
                used = 0.0;
            }
        }
        used += width + GUTTER;
    }
    rows
}

pub(super) fn anchor(id: &str) -> String {
    if id.is_empty() { String::new() } else { format!("#anchor({});", literal(id)) }
}
