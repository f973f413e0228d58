//! The SVG back end.

use kasteleyn_base::markup::{escape_xml, xml_characters};
use svg::Node;
use svg::node::Blob;
use svg::node::element::{Element, Rectangle};

use super::number;
use crate::fonts::Font;
use crate::geometry::Point;
use crate::scene::{
    Anchor, Colour, Curve, Item, Picture, Piece, Role, SUBSCRIPT_DROP, SUBSCRIPT_SIZE, Shape, Text,
};

pub(super) fn document(picture: &Picture) -> String {
    let (width, height) = picture.size();
    let (corner, size) = (picture.frame.min, picture.frame.size());
    let paper = Rectangle::new()
        .set("x", number(corner.x))
        .set("y", number(corner.y))
        .set("width", number(size.x))
        .set("height", number(size.y))
        .set("fill", "#ffffff");
    let mut document = svg::Document::new()
        .set("viewBox", format!("{} {}", pair(corner), pair(size)))
        .set("width", number(width))
        .set("height", number(height))
        .set("style", "max-width:100%;height:auto")
        .set("role", "img")
        .set("aria-label", xml_characters(picture.description()))
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
        .add(paper);
    for item in &picture.items {
        document.append(element(item));
    }
    document.to_string()
}

fn element(item: &Item) -> Element {
    let mut element = match &item.shape {
        Shape::Text(text) => text_element(text),
        Shape::Curve(curve) => {
            let mut path = Element::new("path");
            path.assign("d", path_data(curve));
            path.assign("fill", item.fill.map_or("none".to_owned(), hex));
            path
        }
        Shape::Circle(centre, radius) => {
            let mut circle = Element::new("circle");
            circle.assign("cx", number(centre.x));
            circle.assign("cy", number(centre.y));
            circle.assign("r", number(*radius));
            circle.assign("fill", item.fill.map_or("none".to_owned(), hex));
            circle
        }
    };
    if let Some(stroke) = item.stroke {
        element.assign("stroke", hex(stroke.colour));
        element.assign("stroke-width", number(stroke.width));
        if stroke.dashed {
            element.assign("stroke-dasharray", "4 4");
        }
    }
    match item.role {
        Role::Decoration => {}
        Role::Node => element.assign("class", "node"),
        Role::Edge => element.assign("class", "edge"),
        Role::Label => element.assign("class", "label"),
    }
    if let Some(tooltip) = &item.tooltip {
        element.append(Blob::new(format!("<title>{}</title>", escape_xml(tooltip))));
    }
    element
}

fn text_element(text: &Text) -> Element {
    let mut element = Element::new("text");
    element.assign("x", number(text.at.x));
    element.assign("y", number(text.at.y + text.label.baseline(text.size)));
    element.assign("font-size", number(text.size));
    element.assign("fill", hex(text.colour));
    // Otherwise a node's number would hide the node's tooltip.
    element.assign("pointer-events", "none");
    match text.anchor {
        Anchor::Start => {}
        Anchor::Middle => element.assign("text-anchor", "middle"),
        Anchor::End => element.assign("text-anchor", "end"),
    }
    if text.upward {
        element.assign("transform", format!("rotate(-90 {})", pair(text.at)));
    }
    // One blob, since the line break that the svg crate puts between children shows as a space.
    let label = &text.label;
    let mut spans =
        format!("<tspan {}>{}</tspan>", label.font.svg_attributes(), escape_xml(&label.text));
    if !label.subscript.is_empty() {
        spans += &format!(
            r#"<tspan {} dy="{}" font-size="{}">{}</tspan>"#,
            Font::Serif.svg_attributes(),
            number(text.size * SUBSCRIPT_DROP),
            number(text.size * SUBSCRIPT_SIZE),
            escape_xml(&label.subscript)
        );
    }
    element.append(Blob::new(spans));
    element
}

fn path_data(curve: &Curve) -> String {
    let mut data = format!("M{}", pair(curve.start));
    for piece in &curve.pieces {
        data += &match *piece {
            Piece::Line(to) => format!("L{}", pair(to)),
            Piece::Cubic(a, b, to) => format!("C{} {} {}", pair(a), pair(b), pair(to)),
        };
    }
    if curve.closed {
        data.push('Z');
    }
    data
}

fn pair(p: Point) -> String {
    format!("{} {}", number(p.x), number(p.y))
}

fn hex(Colour(red, green, blue): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
