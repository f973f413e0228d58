//! The scene that every kind of picture is made of and every output format reads.
//!
//! Put curves, circles and text on a [`Canvas`], and [`finish`](Canvas::finish) it as a [`Picture`].
//! Lengths are CSS pixels and must be finite, and y grows downward. A scene has no references, clips
//! or markers, so its SVG needs no ids.

#![warn(missing_docs)]

mod curve;
mod gallery;
mod grid;
mod label;

pub use curve::{Curve, Piece};
pub use label::Label;
pub(crate) use label::{SUBSCRIPT_DROP, SUBSCRIPT_SIZE};

use crate::geometry::{Point, Rect, point};

const MARGIN: f64 = 10.0;

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(pub u8, pub u8, pub u8);

impl Colour {
    /// The paper.
    pub const WHITE: Colour = Colour(255, 255, 255);
    /// Lines and letters.
    pub const INK: Colour = Colour(20, 20, 24);
    /// What matters less.
    pub const GREY: Colour = Colour(110, 114, 122);
    /// Filled regions.
    pub const BLUE: Colour = Colour(0, 94, 166);
    /// What is highlighted.
    pub const RED: Colour = Colour(208, 52, 32);
    /// A third accent.
    pub const GREEN: Colour = Colour(0, 128, 94);

    /// The colour of a series or strand. The first few stay distinct to the colour-blind.
    pub fn series(index: usize) -> Colour {
        const COLOURS: [Colour; 10] = [
            Colour(0, 114, 178),
            Colour(230, 140, 0),
            Colour(0, 158, 115),
            Colour(204, 60, 40),
            Colour(140, 90, 190),
            Colour(70, 175, 225),
            Colour(215, 110, 170),
            Colour(140, 95, 50),
            Colour(150, 160, 20),
            Colour(90, 100, 120),
        ];
        COLOURS[index % COLOURS.len()]
    }

    /// Mixed with white: 0 leaves it, 1 is white.
    pub fn paler(self, amount: f64) -> Colour {
        let mix = |part: u8| (f64::from(part) + f64::from(255 - part) * amount).round() as u8;
        Colour(mix(self.0), mix(self.1), mix(self.2))
    }
}

/// How an outline is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    /// The colour of the line.
    pub colour: Colour,
    /// Its thickness.
    pub width: f64,
    /// Whether it has gaps.
    pub dashed: bool,
}

impl Stroke {
    /// An unbroken line.
    pub fn solid(colour: Colour, width: f64) -> Stroke {
        Stroke { colour, width, dashed: false }
    }

    /// A line with gaps.
    pub fn dashed(colour: Colour, width: f64) -> Stroke {
        Stroke { colour, width, dashed: true }
    }
}

/// Which part of a label stands at its position. It is always centred vertically.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    /// The beginning of the text.
    Start,
    /// Its centre.
    Middle,
    /// Its end.
    End,
}

/// A label at a position.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// What it says.
    pub label: Label,
    /// Where its anchor stands.
    pub at: Point,
    /// The font size.
    pub size: f64,
    /// The colour of the letters.
    pub colour: Colour,
    /// Which part of it stands at the position.
    pub anchor: Anchor,
    /// Reads from bottom to top.
    pub upward: bool,
}

impl Text {
    /// Horizontal text, centred on `at`.
    pub fn new(label: Label, at: Point, size: f64, colour: Colour) -> Text {
        Text { label, at, size, colour, anchor: Anchor::Middle, upward: false }
    }

    /// The same text with another anchor.
    pub fn anchored(self, anchor: Anchor) -> Text {
        Text { anchor, ..self }
    }

    /// The box around the letters.
    pub fn bounds(&self) -> Rect {
        let half = self.label.half_size(self.size);
        let shift = match self.anchor {
            Anchor::Start => half.x,
            Anchor::Middle => 0.0,
            Anchor::End => -half.x,
        };
        if self.upward {
            Rect::around(self.at - point(0.0, shift), point(half.y, half.x))
        } else {
            Rect::around(self.at + point(shift, 0.0), half)
        }
    }
}

/// What an [`Item`] draws.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// An open or closed path.
    Curve(Curve),
    /// A centre and a radius.
    Circle(Point, f64),
    /// Text, which has a colour of its own and takes no fill.
    Text(Text),
}

/// What an item stands for; its class in SVG.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Anything else.
    Decoration,
    /// A node or a point.
    Node,
    /// An edge.
    Edge,
    /// The name of a node, an edge or a face.
    Label,
}

/// A shape with its style. Without a fill or a stroke, a curve or a circle does not show.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    /// What is drawn.
    pub shape: Shape,
    /// The colour inside.
    pub fill: Option<Colour>,
    /// The outline.
    pub stroke: Option<Stroke>,
    /// What it stands for.
    pub role: Role,
    /// What a browser shows when the pointer is on it.
    pub tooltip: Option<String>,
}

impl Item {
    /// Sets the colour inside.
    pub fn fill(&mut self, colour: Colour) -> &mut Item {
        self.fill = Some(colour);
        self
    }

    /// Sets the outline.
    pub fn stroke(&mut self, stroke: Stroke) -> &mut Item {
        self.stroke = Some(stroke);
        self
    }

    /// Sets what it stands for.
    pub fn role(&mut self, role: Role) -> &mut Item {
        self.role = role;
        self
    }

    /// Sets the tooltip; an empty one is none.
    pub fn tooltip(&mut self, text: &str) -> &mut Item {
        self.tooltip = (!text.is_empty()).then(|| text.to_owned());
        self
    }

    /// The box around the shape, without the width of its outline.
    pub fn bounds(&self) -> Rect {
        match &self.shape {
            Shape::Curve(curve) => Rect::enclosing(curve.flattened()),
            Shape::Circle(centre, radius) => Rect::around(*centre, point(*radius, *radius)),
            Shape::Text(text) => text.bounds(),
        }
    }
}

/// A scene being drawn, from the back to the front.
#[derive(Clone, Debug, Default)]
pub struct Canvas {
    /// What is drawn so far.
    pub items: Vec<Item>,
}

impl Canvas {
    fn add(&mut self, shape: Shape) -> &mut Item {
        let index = self.items.len();
        let role = Role::Decoration;
        self.items.push(Item { shape, fill: None, stroke: None, role, tooltip: None });
        &mut self.items[index]
    }

    /// Adds a path, to be styled.
    pub fn curve(&mut self, curve: Curve) -> &mut Item {
        self.add(Shape::Curve(curve))
    }

    /// Adds a circle, to be styled.
    pub fn circle(&mut self, centre: Point, radius: f64) -> &mut Item {
        self.add(Shape::Circle(centre, radius))
    }

    /// Adds text.
    pub fn text(&mut self, text: Text) -> &mut Item {
        self.add(Shape::Text(text))
    }

    /// An arrowhead centred on `at` that points along the unit vector `direction`.
    pub fn arrowhead(&mut self, at: Point, direction: Point, length: f64, colour: Colour) {
        let (ahead, aside) = (direction * length, direction.right() * (length * 0.38));
        let back = at - ahead * 0.5;
        let outline = [at + ahead * 0.5, back + aside, at - ahead * 0.28, back - aside];
        self.curve(Curve::polygon(&outline)).fill(colour);
    }

    /// A placed label, with paper behind it if it is `backed`.
    pub fn label(&mut self, text: Text, backed: bool) {
        if backed {
            self.curve(Curve::rectangle(text.bounds())).fill(Colour::WHITE);
        }
        self.text(text).role(Role::Label);
    }

    /// A line of small print under everything drawn so far.
    pub fn caption(&mut self, words: &str) {
        let bounds = self.bounds();
        let at = point(bounds.centre().x, bounds.max.y + 15.0);
        self.text(Text::new(Label::plain(words), at, 11.5, Colour::GREY));
    }

    /// The box around everything drawn so far.
    pub fn bounds(&self) -> Rect {
        self.items.iter().map(Item::bounds).reduce(Rect::union).unwrap_or(Rect::enclosing([]))
    }

    /// The picture, framed with a margin. `description` says what the picture is to one who cannot
    /// see it.
    pub fn finish(self, description: String) -> Picture {
        let frame = self.bounds().grown(MARGIN);
        let min = point(frame.min.x.floor(), frame.min.y.floor());
        let max = point(frame.max.x.ceil(), frame.max.y.ceil());
        Picture { items: self.items, frame: Rect { min, max }, zoom: 1.0, description }
    }
}

/// A finished picture, on white paper so that it reads the same in any theme.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub(crate) items: Vec<Item>,
    pub(crate) frame: Rect,
    pub(crate) zoom: f64,
    description: String,
}

impl Picture {
    /// The width and height in CSS pixels.
    pub fn size(&self) -> (f64, f64) {
        let size = self.frame.size() * self.zoom;
        (size.x, size.y)
    }

    /// The same picture scaled to the largest size within the given width and height.
    pub fn fitted(mut self, width: Option<f64>, height: Option<f64>) -> Picture {
        let size = self.frame.size();
        let zooms = [width.map(|w| w / size.x), height.map(|h| h / size.y)];
        self.zoom = zooms.into_iter().flatten().reduce(f64::min).unwrap_or(self.zoom);
        self
    }

    /// One sentence that says what is shown.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// What is drawn, from the back to the front.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The paper, in the coordinates of the items.
    pub fn frame(&self) -> Rect {
        self.frame
    }

    /// Whether any item has a tooltip.
    pub fn has_tooltips(&self) -> bool {
        self.items.iter().any(|item| item.tooltip.is_some())
    }
}
