//! A laid-out diagram as a scene.

use std::f64::consts::TAU;

use kasteleyn_math::{Colour as NodeColour, Context, Diagram, Result};

use super::view::View;
use super::zig_zags::ZigZags;
use super::{DiagramStyle, Drawing, faces};
use crate::fonts::Font;
use crate::geometry::{Point, Rect, along_line, centroid, line_length, point};
use crate::layout::{Layout, Surface, clearance};
use crate::placement::{Obstacles, Placement, Request};
use crate::scene::{Canvas, Colour, Curve, Label, Picture, Role, Stroke, Text};

/// The length of an edge, before it grows to make room for labels.
const UNIT: f64 = 70.0;
const GROWTH: f64 = 1.12;
const ARROW_SPACING: f64 = 170.0;
const NAME_SIZE: f64 = 13.0;
const FACE_SIZE: f64 = 14.0;
/// Up to this many edges the picture grows until no labels overlap.
const SPACIOUS_EDGES: usize = 60;

pub(super) fn paint(
    diagram: &Diagram,
    drawing: &Drawing,
    style: &DiagramStyle,
    context: &Context,
) -> Result<Picture> {
    let periodic = matches!(drawing.layout.surface, Surface::Torus { .. });
    let wants_faces = style.face_labels.unwrap_or(periodic);
    let face_spots = wants_faces.then(|| faces::label_spots(diagram, drawing)).flatten();
    let spacious = diagram.edge_count() <= SPACIOUS_EDGES;
    let digits = if style.node_numbers { diagram.node_count().to_string().len() } else { 0 };
    let mut radius = [6.0, 8.0, 8.5, 10.5, 12.5][digits.min(4)];
    let room = tightest_gap(&drawing.layout, context)?;
    let base = if style.zig_zags || wants_faces && style.edge_names { 1.2 * UNIT } else { UNIT };
    let for_faces = face_spots.iter().flatten().map(|spot| 0.5 * FACE_SIZE / spot.room);
    let mut unit = for_faces
        .fold((radius + 4.0) / room, f64::max)
        .clamp(base, if spacious { 4.0 } else { 2.0 } * base);
    let numbered = style.node_numbers && unit * room > radius;
    if unit * room <= radius {
        radius = (unit * room - 1.0).max(3.0);
    }
    let zig_zags = style.zig_zags.then(|| ZigZags::of(diagram, drawing, context)).transpose()?;
    let mut attempt = 0;
    let (sheet, names) = loop {
        context.check()?;
        let layout = drawing.layout.scaled(unit);
        let faces = face_spots.iter().flatten().map(|spot| (spot.label.as_str(), spot.at * unit));
        let faces: Vec<(&str, Point)> = faces.collect();
        let view = View::of(&layout, faces.iter().map(|face| face.1), unit);
        let strands = zig_zags.iter().flat_map(|paths| paths.strands(&layout, radius)).collect();
        let sheet = Sheet { diagram, style, layout, view, radius, faces, strands };
        let names = sheet.place_names(context)?;
        let patience = match (names.overlaps || sheet.face_labels_overlap(), spacious) {
            (true, true) => 16,
            (false, true) if names.crowded && !style.zig_zags => 3,
            (true, false) => 3,
            _ => 0,
        };
        if attempt >= patience {
            break (sheet, names);
        }
        attempt += 1;
        unit *= GROWTH;
    };
    let mut canvas = Canvas::default();
    sheet.draw_surface(&mut canvas);
    sheet.draw_edges(&mut canvas);
    sheet.draw_zig_zags(&mut canvas);
    sheet.draw_nodes(&mut canvas, numbered);
    sheet.draw_labels(&mut canvas, &names);
    if wants_faces && face_spots.is_none() {
        canvas.caption("Faces are not labelled, as edges cross in this drawing.");
    }
    if diagram.node_count() == 0 {
        canvas.caption("A diagram without nodes");
    }
    Ok(canvas.finish(drawing.description(diagram)))
}

/// The least of a node's distance to another's edge and half its distance to another node.
fn tightest_gap(layout: &Layout, context: &Context) -> Result<f64> {
    let (copies, mut gap) = (layout.surface.near_copies(), 1.0_f64);
    for edge in &layout.edges {
        context.check()?;
        let line = edge.flattened();
        gap = gap.min(clearance(&line, &layout.nodes, &copies)).min(line_length(&line) / 2.6);
    }
    for (index, node) in layout.nodes.iter().enumerate() {
        context.check()?;
        gap = layout.nodes[..index]
            .iter()
            .map(|other| node.distance(*other) / 2.3)
            .fold(gap, f64::min);
    }
    Ok(gap.max(1e-3))
}

/// A diagram at its final scale.
struct Sheet<'a> {
    diagram: &'a Diagram,
    style: &'a DiagramStyle,
    layout: Layout,
    view: View,
    radius: f64,
    faces: Vec<(&'a str, Point)>,
    strands: Vec<Curve>,
}

impl Sheet<'_> {
    /// The edges that are labelled, each with its label.
    fn edge_labels(&self) -> Vec<(usize, Label)> {
        let named = |edge| (edge, Label::name(&self.diagram.name(edge).to_string()));
        match self.style.edge_names {
            true => (0..self.diagram.edge_count()).map(named).collect(),
            false => self.style.edge_labels.clone(),
        }
    }

    fn face_texts(&self) -> Vec<Text> {
        let copies = |&(label, at): &(&str, Point)| {
            let label = Label::new(Font::SansBold, label);
            let text = move |at| Text::new(label.clone(), at, FACE_SIZE, Colour::BLUE);
            self.view.points(at, FACE_SIZE / 2.0).into_iter().map(text)
        };
        self.faces.iter().flat_map(copies).collect()
    }

    fn node_boxes(&self) -> Vec<Rect> {
        let half = point(self.radius + 1.0, self.radius + 1.0);
        let nodes = self.layout.nodes.iter().flat_map(|&node| self.view.points(node, 0.0));
        nodes.map(|node| Rect::around(node, half)).collect()
    }

    fn face_labels_overlap(&self) -> bool {
        let mut taken = self.node_boxes();
        self.face_texts().iter().map(Text::bounds).any(|bounds| {
            let overlaps = taken.iter().any(|other| other.overlaps(bounds));
            taken.push(bounds);
            overlaps
        })
    }

    fn place_names(&self, context: &Context) -> Result<Placement> {
        let mut obstacles = Obstacles::default();
        let edge_labels = self.edge_labels();
        if edge_labels.is_empty() && self.style.node_labels.is_empty() {
            return obstacles.place(&[], context);
        }
        obstacles.boxes = self.node_boxes();
        for text in self.face_texts() {
            obstacles.boxes.push(text.bounds().grown(1.0));
            obstacles.margins.push(text.bounds().grown(7.0));
        }
        for curve in self.layout.edges.iter().chain(&self.strands).flat_map(|c| self.view.curves(c))
        {
            obstacles.add_line(&curve.flattened());
        }
        if let Surface::Disk { radius } = self.layout.surface {
            let circle =
                (0..=72).map(|step| Point::at_angle(TAU * f64::from(step) / 72.0) * radius);
            obstacles.add_line(&circle.collect::<Vec<_>>());
        }
        if let Some(domain) = self.view.fundamental_domain() {
            obstacles.add_line(&Curve::polygon(&domain).flattened());
        }
        let request = |(edge, label): (usize, Label)| {
            let curve = &self.layout.edges[edge];
            let shift = self.view.homeward(along_line(&curve.flattened(), 0.5).0);
            let gap = match self.style.orientation {
                _ if self.style.zig_zags => 8.0,
                Some(_) => 5.0,
                None => 1.5 + self.edge_stroke(edge).width / 2.0,
            };
            let half = label.half_size(NAME_SIZE);
            Request::beside_line(&curve.mapped(|p| p + shift).flattened(), half, gap)
        };
        let centre = centroid(&self.layout.nodes);
        let beside_node = |(node, label): &(usize, Label)| {
            let at = self.layout.nodes[*node] + self.view.homeward(self.layout.nodes[*node]);
            let outward = (at - centre + point(1.0, -1.0)).unit();
            Request::beside_node(at, self.radius, label.half_size(NAME_SIZE), outward)
        };
        let requests = edge_labels.into_iter().map(request);
        let requests = requests.chain(self.style.node_labels.iter().map(beside_node));
        obstacles.place(&requests.collect::<Vec<_>>(), context)
    }

    fn draw_surface(&self, canvas: &mut Canvas) {
        if let Surface::Disk { radius } = self.layout.surface {
            canvas.circle(Point::ZERO, radius).stroke(Stroke::solid(Colour::GREY.paler(0.45), 1.0));
        }
        if let Some(domain) = self.view.fundamental_domain() {
            let outline = Stroke::dashed(Colour::BLUE.paler(0.2), 1.1);
            canvas.curve(Curve::polygon(&domain)).fill(Colour::BLUE.paler(0.93)).stroke(outline);
        }
    }

    fn edge_stroke(&self, edge: usize) -> Stroke {
        match self.style.highlight.contains(edge) {
            true => Stroke::solid(Colour::RED, 3.6),
            false => Stroke::solid(Colour::INK, 1.4),
        }
    }

    fn draw_edges(&self, canvas: &mut Canvas) {
        for (edge, curve) in self.layout.edges.iter().enumerate() {
            let stroke = self.edge_stroke(edge);
            let unseen_name = (!self.style.edge_names).then(|| self.diagram.name(edge).to_string());
            for part in self.view.curves(curve) {
                canvas.curve(part).stroke(stroke).role(Role::Edge).tooltip = unseen_name.clone();
            }
            if let Some(matching) = &self.style.orientation {
                let (middle, to_black) = along_line(&curve.flattened(), 0.5);
                let direction = if matching.contains(edge) { -to_black } else { to_black };
                for at in self.view.points(middle, 0.0) {
                    canvas.arrowhead(at, direction, 8.5 + 1.6 * stroke.width, stroke.colour);
                }
            }
        }
    }

    fn draw_zig_zags(&self, canvas: &mut Canvas) {
        for (index, strand) in self.strands.iter().enumerate() {
            let (colour, line) = (Colour::series(index), strand.flattened());
            for part in self.view.curves(strand) {
                canvas.curve(part).stroke(Stroke::solid(colour, 1.7));
            }
            let arrows = (line_length(&line) / ARROW_SPACING).ceil();
            for arrow in 0..arrows as usize {
                let (at, direction) = along_line(&line, (arrow as f64 + 0.4) / arrows);
                for head in self.view.points(at, 0.0) {
                    canvas.arrowhead(head, direction, 10.0, colour);
                }
            }
        }
    }

    fn draw_nodes(&self, canvas: &mut Canvas, numbered: bool) {
        for (node, &home) in self.layout.nodes.iter().enumerate() {
            let (fill, ink) = match self.diagram.colour(node) {
                NodeColour::White => (Colour::WHITE, Colour::INK),
                NodeColour::Black => (Colour::INK, Colour::WHITE),
            };
            let external = self.diagram.is_external(node);
            for at in self.view.points(home, 0.0) {
                let half = point(self.radius, self.radius) * 0.9;
                let shape = match external {
                    true => canvas.curve(Curve::rectangle(Rect::around(at, half))),
                    false => canvas.circle(at, self.radius),
                };
                shape.fill(fill).stroke(Stroke::solid(Colour::INK, 1.3)).role(Role::Node);
                if numbered {
                    canvas.text(Text::new(Label::plain(&(node + 1).to_string()), at, 9.5, ink));
                }
            }
        }
    }

    fn draw_labels(&self, canvas: &mut Canvas, names: &Placement) {
        for text in self.face_texts() {
            canvas.text(text).role(Role::Label);
        }
        let coloured = |(edge, label)| (label, self.edge_stroke(edge).colour);
        let of_nodes =
            self.style.node_labels.iter().map(|(_, label)| (label.clone(), Colour::GREEN));
        let labels = self.edge_labels().into_iter().map(coloured).chain(of_nodes);
        for (index, (label, colour)) in labels.enumerate() {
            let text = Text::new(label, names.spots[index].centre(), NAME_SIZE, colour);
            canvas.label(text, names.on_a_line[index]);
        }
    }
}
