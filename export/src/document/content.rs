//! Text, formulas and pictures, in the few kinds of element that both formats can show.

use super::Image;
use crate::colour::Colour;
use crate::math::{Align, Equation, Math};

#[derive(Clone)]
pub(crate) enum Content {
    Text(String),
    /// Lines of fixed-width text.
    Listing(String),
    Formula(Math),
    Equation(Equation),
    Image(Image),

    LineBreak,
    Rule,
    /// A place to link to.
    Anchor(String),
    List {
        start: Option<u64>,
        items: Vec<Vec<Content>>,
    },
    Table(Table),
    Element(Kind, Vec<Content>),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Kind {
    Paragraph,
    Division,
    /// Parts that stand on one line as far as there is room.
    SideBySide,
    Heading {
        level: u8,
        id: String,
    },
    Quotation,
    /// Of the table that follows.
    Caption,
    Aligned(Align),
    Link(String),
    Coloured(Colour),
    Strong,
    Emphasis,
    Code,
    Struck,
    Underlined,
    Marked,
    Small,
    Subscript,
    Superscript,
}

/// Rows of one length.
#[derive(Clone)]
pub(crate) struct Table {
    pub rules: Rules,
    pub rows: Vec<Vec<Cell>>,
    /// How many of the rows are headings.
    pub heading_rows: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rules {
    /// Above, below and under the heading, as in a paper. Such a table is centred.
    Level,
    All,
    None,
}

#[derive(Clone, Default)]
pub(crate) struct Cell {
    pub content: Vec<Content>,
    pub align: Option<Align>,
    pub is_heading: bool,
    /// The rows and columns that it fills, or None where another cell fills its place.
    pub span: Option<[usize; 2]>,
}

impl Content {
    /// The picture, if that is all it holds.
    pub fn as_picture(&self) -> Option<&Image> {
        match self {
            Self::Image(image) => Some(image),
            Self::Element(Kind::Division, children) => {
                let mut visible = children.iter().filter(|child| !child.is_blank());
                visible.next().filter(|_| visible.next().is_none())?.as_picture()
            }
            _ => None,
        }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Text(text) if text.trim().is_empty())
    }

    /// This and all within it, in reading order.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Content)) {
        visitor(self);
        let inner: Vec<&Content> = match self {
            Self::Element(_, children) => children.iter().collect(),
            Self::List { items, .. } => items.iter().flatten().collect(),
            Self::Table(table) => table.rows.iter().flatten().flat_map(|it| &it.content).collect(),
            _ => vec![],
        };
        inner.into_iter().for_each(|content| content.visit(visitor));
    }
}

pub(crate) fn plain_text(contents: &[Content]) -> String {
    let mut text = String::new();
    let mut add = |content: &Content| match content {
        Content::Text(part) | Content::Listing(part) => text += part,
        Content::Formula(math) => text += &math.text(),
        Content::Equation(equation) => {
            text.extend(equation.lines.iter().flat_map(|line| &line.cells).map(Math::text));
        }
        Content::LineBreak => text.push(' '),
        _ => {}
    };
    contents.iter().for_each(|content| content.visit(&mut add));
    text
}
