//! Where the faces of a drawing have their labels.

use std::collections::BTreeMap;

use kasteleyn_math::Diagram;
use kasteleyn_math::embedding::Embedding;

use super::Drawing;
use crate::geometry::{Point, along_line, crossings, nearest_fraction};
use crate::layout::{Layout, Surface};
use crate::scene::Curve;

/// A label of an unbounded face stays this near the edges.
const FARTHEST: f64 = 0.7;

/// A face's label, a point well inside the face, and the distance from there to its edges.
pub(super) struct FaceSpot {
    pub label: String,
    pub at: Point,
    pub room: f64,
}

/// The embedding that a drawing at given positions shows, unless its edges cross.
pub(super) fn embedding_drawn(diagram: &Diagram, layout: &Layout) -> Option<Embedding> {
    let lines: Vec<Vec<Point>> = layout.edges.iter().map(Curve::flattened).collect();
    if (0..lines.len()).any(|i| lines[..i].iter().any(|other| crossings(&lines[i], other) > 0)) {
        return None;
    }
    let rotation = |node: usize| {
        let heading = |edge: usize| {
            let line = &lines[edge];
            let next = if diagram.edge(edge).white() == node { 1 } else { line.len() - 2 };
            (line[next] - layout.nodes[node]).angle()
        };
        let mut edges = diagram.incident(node).to_vec();
        edges.sort_by(|&a, &b| heading(a).total_cmp(&heading(b)));
        edges
    };
    Embedding::with_rotations(diagram, (0..diagram.node_count()).map(rotation).collect()).ok()
}

/// Whether the edges' own labels name the faces of an embedding, or of its mirror image.
pub(super) fn labels_fit(diagram: &Diagram, embedding: &Embedding) -> bool {
    own_sides(diagram, embedding).is_some()
}

/// The labels that the edges' names put on their left and right, if each face gets just one.
fn own_sides(diagram: &Diagram, embedding: &Embedding) -> Option<Vec<[String; 2]>> {
    [false, true].into_iter().find_map(|mirrored| {
        let mut names = BTreeMap::new();
        let sides = |edge: usize| {
            let (first, second) = diagram.name(edge).face_labels()?;
            let own = if mirrored { [second, first] } else { [first, second] };
            let [left, right] = embedding.edge_labels(edge);
            let agree = [left, right]
                .into_iter()
                .zip(own)
                .all(|(face, label)| *names.entry(face).or_insert(label) == label);
            agree.then(|| own.map(ToString::to_string))
        };
        (0..diagram.edge_count()).map(sides).collect()
    })
}

/// A spot for each face, or `None` for a drawing that shows no embedding.
pub(super) fn label_spots(diagram: &Diagram, drawing: &Drawing) -> Option<Vec<FaceSpot>> {
    let (embedding, layout) = (drawing.embedding.as_ref()?, &drawing.layout);
    let own = own_sides(diagram, embedding).filter(|_| drawing.labelled);
    let lines: Vec<Vec<Point>> = layout.edges.iter().map(Curve::flattened).collect();
    let mut sides: BTreeMap<String, Vec<(Point, Point)>> = BTreeMap::new();
    for (edge, line) in lines.iter().enumerate() {
        let [left, right] = embedding.edge_labels(edge);
        let [left, right] = match &own {
            Some(own) => own[edge].clone(),
            None => [left.to_string(), right.to_string()],
        };
        let (middle, direction) = along_line(line, 0.5);
        sides.entry(left).or_default().push((middle, -direction.right()));
        sides.entry(right).or_default().push((middle, direction.right()));
    }
    let mut walls: Vec<(Point, Point)> = layout.nodes.iter().map(|&node| (node, node)).collect();
    walls.extend(lines.iter().flat_map(|line| line.windows(2).map(|step| (step[0], step[1]))));
    let copies = layout.surface.near_copies();
    let mut walls: Vec<(Point, Point)> =
        copies.iter().flat_map(|&c| walls.iter().map(move |&(a, b)| (a + c, b + c))).collect();
    let spot = |(label, starts): (String, Vec<(Point, Point)>)| {
        let tries = starts.iter().step_by(starts.len().div_ceil(3));
        let found =
            tries.map(|&(at, inward)| roomiest(at + inward * 0.005, &walls, layout.surface));
        let (at, room) = found.max_by(|a, b| a.1.total_cmp(&b.1))?;
        // Separate parts may bear two labels for what is drawn as one face.
        walls.push((at, at));
        Some(FaceSpot { label, at, room })
    };
    sides.into_iter().map(spot).collect()
}

/// Walks away from the nearest walls in steps too short to cross one. Gives the end and its room.
fn roomiest(mut at: Point, walls: &[(Point, Point)], surface: Surface) -> (Point, f64) {
    let start = at;
    let near: Vec<&(Point, Point)> =
        walls.iter().filter(|(a, b)| a.distance(start) < 2.5 + a.distance(*b)).collect();
    let (mut pace, mut heading, mut room) = (0.7, Point::ZERO, 0.0);
    for _ in 0..50 {
        let mut aways: Vec<(Point, f64)> = near
            .iter()
            .map(|&&(a, b)| (at - a.towards(b, nearest_fraction(at, a, b)), a.distance(b) + 0.05))
            .collect();
        if let Surface::Disk { radius } = surface {
            aways.push((at - at.unit() * radius, 1.5));
        }
        room = aways.iter().map(|(away, _)| away.length()).fold(f64::INFINITY, f64::min);
        let push =
            |&(away, weight): &(Point, f64)| away * (weight / away.dot(away).powi(3).max(1e-30));
        let force = aways.iter().map(push).fold(Point::ZERO, |sum, push| sum + push).unit();
        if force.dot(heading) < 0.0 {
            pace *= 0.6;
        }
        let unbounded = surface == Surface::Plane && room > FARTHEST;
        if pace < 0.01 || unbounded || at.distance(start) > 1.3 {
            break;
        }
        heading = force;
        at += force * (pace * room.min(0.3));
    }
    (at, room)
}
