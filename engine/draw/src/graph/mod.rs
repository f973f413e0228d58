//! Pictures of general graphs, quivers and lattices.

mod arrange;
mod lattice;
mod proportions;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use kasteleyn_math::{Context, Result};

use crate::geometry::{Point, Rect, along_line, centroid, distance_to_line, line_length, point};
use crate::placement::{Obstacles, Request};
use crate::scene::{Canvas, Colour, Curve, Label, Picture, Role, Stroke, Text};
use arrange::{Arranged, arrange};
pub use lattice::{Lattice, MOST_READABLE_CELLS};

const LABEL_SIZE: f64 = 12.0;
/// A quiver shows a larger multiplicity as a number.
const MOST_ARROWHEADS: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Vertex {
    pub label: Option<Label>,
    pub tooltip: String,
}

#[derive(Clone, Debug, Default)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub directed: bool,
    pub label: Option<Label>,
    pub tooltip: String,
}

/// A graph with any mixture of arrows, lines, loops and parallel edges.
#[derive(Clone, Debug, Default)]
pub struct Network {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Arrangement {
    /// By distances, or without crossings where that is possible and they would give some.
    Automatic,
    Spring,
    Planar,
    Circular,
    Layered,
    /// In layers if that gives a picture of fair proportions, and otherwise automatic.
    Downward,
    /// On a circle, with parallel arrows as one line with several heads.
    Quiver,
    /// A position for each vertex, in any unit.
    At(Vec<Point>),
}

/// One drawn line, which stands for one edge or for a quiver's parallel arrows.
struct Line {
    curve: Curve,
    heads: usize,
    label: Option<Label>,
    tooltip: String,
}

impl Network {
    fn description(&self) -> String {
        let (vertices, edges) = (grouped(self.vertices.len()), grouped(self.edges.len()));
        format!("A graph. Vertices: {vertices}, edges: {edges}.")
    }

    /// A note of the graph's size, with `advice` on seeing it whole.
    pub fn summary(vertices: usize, edges: usize, advice: &str) -> Picture {
        let (vertices, edges) = (grouped(vertices), grouped(edges));
        let words = format!("A graph of {vertices} vertices and {edges} edges, too many to read.");
        let mut canvas = Canvas::default();
        canvas.text(Text::new(Label::plain(&words), Point::ZERO, 13.0, Colour::INK));
        canvas.caption(advice);
        canvas.finish(words)
    }

    /// Where the vertices go, with edges about 1 long.
    pub fn positions(&self, arrangement: &Arrangement, context: &Context) -> Result<Vec<Point>> {
        Ok(arrange(self, arrangement, context)?.places)
    }

    pub fn picture(&self, arrangement: &Arrangement, context: &Context) -> Result<Picture> {
        let quiver = *arrangement == Arrangement::Quiver;
        let arranged = arrange(self, arrangement, context)?;
        let count = self.vertices.len();
        let labels = self.vertices.iter().flat_map(|vertex| &vertex.label);
        let widest = labels.map(|label| label.half_size(LABEL_SIZE).x).reduce(f64::max);
        let inside = widest.is_some_and(|half| half <= 12.0);
        let radius = match widest {
            Some(half) if inside => (half + 3.5).max(if quiver { 13.0 } else { 10.0 }),
            _ if count > 100 => 3.0,
            _ => 5.0,
        };
        let named_edges = self.edges.iter().any(|edge| edge.label.is_some());
        let unit = match widest {
            _ if quiver => {
                if count <= 6 {
                    120.0
                } else {
                    100.0
                }
            }
            _ if named_edges => 90.0,
            Some(half) => (40.0 + 2.0 * half).clamp(66.0, 200.0),
            None => {
                if count > 100 {
                    44.0
                } else {
                    58.0
                }
            }
        };
        // Distances alone crowd a graph of small diameter.
        let extent = Rect::enclosing(arranged.places.iter().copied()).size().length().max(1.0);
        let unit = f64::max(unit, 9.0 * radius * (count as f64).sqrt() / extent);
        let places: Vec<Point> = arranged.places.iter().map(|&p| p * unit).collect();
        let lines = self.lines(&arranged, unit, radius, quiver);
        context.check()?;
        let mut canvas = Canvas::default();
        let stroke = match self.edges.len() {
            _ if quiver => Stroke::solid(Colour::INK, 1.3),
            0..=200 => Stroke::solid(Colour::GREY, 1.2),
            _ => Stroke::solid(Colour::GREY.paler(0.25), 0.6),
        };
        draw_lines(&mut canvas, &lines, stroke);
        let mut beside = Vec::new();
        for (vertex, &at) in self.vertices.iter().zip(&places) {
            let node = canvas.circle(at, radius).role(Role::Node).tooltip(&vertex.tooltip);
            node.fill(Colour::BLUE.paler(if inside { 0.88 } else { 0.3 }));
            node.stroke(Stroke::solid(Colour::BLUE, 1.1));
            match vertex.label.clone() {
                Some(label) if inside => {
                    _ = canvas.text(Text::new(label, at, LABEL_SIZE, Colour::INK))
                }
                Some(label) => beside.push((label, at)),
                None => {}
            }
        }
        draw_labels(&mut canvas, beside, &lines, &places, radius, context)?;
        if count == 0 {
            canvas.caption("A graph without vertices");
        }
        Ok(canvas.finish(self.description()))
    }

    fn lines(&self, arranged: &Arranged, unit: f64, radius: f64, quiver: bool) -> Vec<Line> {
        let mut between: BTreeMap<(usize, usize), Vec<Vec<&Edge>>> = BTreeMap::new();
        let mut headings = vec![Vec::new(); self.vertices.len()];
        let at = |vertex: usize| arranged.places[vertex] * unit;
        for edge in &self.edges {
            let groups =
                between.entry((edge.from.min(edge.to), edge.from.max(edge.to))).or_default();
            let merges = |group: &&mut Vec<&Edge>| {
                quiver && edge.directed && group[0].directed && group[0].from == edge.from
            };
            match groups.iter_mut().find(merges) {
                Some(group) if edge.from != edge.to => group.push(edge),
                _ => groups.push(vec![edge]),
            }
            if edge.from != edge.to {
                headings[edge.from].push((at(edge.to) - at(edge.from)).angle());
                headings[edge.to].push((at(edge.from) - at(edge.to)).angle());
            }
        }
        let mut lines = Vec::new();
        for (&(low, high), groups) in &between {
            let bends = arranged.bends.get(&(low, high)).map_or(&[][..], Vec::as_slice);
            let count = groups.len() as f64;
            for (index, group) in groups.iter().enumerate() {
                let slot = index as f64 - (count - 1.0) / 2.0;
                let curve = if low == high {
                    let (middle, room) = widest_gap(&mut headings[low]);
                    let share =
                        if room >= TAU { TAU / count } else { (room / (count + 0.6)).min(1.5) };
                    petal(
                        at(low),
                        middle + slot * share,
                        (0.5 * share).min(0.7),
                        3.6 * radius + 42.0,
                    )
                } else {
                    let aside = slot * (1.0 / count).min(0.24) * unit.min(90.0);
                    let across = (at(high) - at(low)).unit().right() * aside;
                    let mut route = vec![at(low)];
                    route.extend(bends.iter().map(|&bend| bend * unit + across));
                    route.push(at(high));
                    let forward = group[0].from == low;
                    if !forward {
                        route.reverse();
                    }
                    match route[..] {
                        [from, to] => Curve::arc(from, to, if forward { aside } else { -aside }),
                        _ => Curve::through(&route, false, 1.0),
                    }
                };
                let tooltips: Vec<&str> = group.iter().map(|edge| edge.tooltip.as_str()).collect();
                let many = group.len() > MOST_ARROWHEADS;
                lines.push(Line {
                    curve,
                    heads: if many { 1 } else { group.len() * usize::from(group[0].directed) },
                    label: match group[..] {
                        [edge] => edge.label.clone(),
                        _ => many.then(|| Label::plain(&group.len().to_string())),
                    },
                    tooltip: tooltips.join("\n").trim().to_owned(),
                });
            }
        }
        lines
    }
}

/// The middle and the size of the widest angle between these headings.
fn widest_gap(headings: &mut [f64]) -> (f64, f64) {
    headings.sort_by(f64::total_cmp);
    let ends =
        headings.iter().skip(1).copied().chain(headings.first().map(|first| first + TAU - 1e-9));
    let gaps = headings.iter().zip(ends).map(|(start, end)| ((start + end) / 2.0, end - start));
    gaps.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((-TAU / 4.0, TAU))
}

/// A loop from `centre` that leaves and returns `spread` to either side of `heading`.
fn petal(centre: Point, heading: f64, spread: f64, reach: f64) -> Curve {
    let control = |angle: f64| centre + Point::at_angle(angle) * reach;
    Curve::cubic(centre, control(heading - spread), control(heading + spread), centre)
}

fn draw_lines(canvas: &mut Canvas, lines: &[Line], stroke: Stroke) {
    let paths: Vec<Vec<Point>> = lines.iter().map(|line| line.curve.flattened()).collect();
    let head = 4.0 + 5.0 * stroke.width;
    for (index, (line, path)) in lines.iter().zip(&paths).enumerate() {
        canvas.curve(line.curve.clone()).stroke(stroke).role(Role::Edge).tooltip(&line.tooltip);
        let length = line_length(path).max(1.0);
        // Heads stand near the middle, but not where another line crosses.
        let is_clear = |&fraction: &f64| {
            let at = along_line(path, fraction).0;
            let room = head * (0.5 + 0.3 * line.heads as f64);
            let mut others = paths.iter().enumerate().filter(|(other, _)| *other != index);
            lines.len() > 200 || others.all(|(_, other)| distance_to_line(at, other) > room)
        };
        let centre =
            [0.5, 0.58, 0.42, 0.66, 0.34, 0.75, 0.25].into_iter().find(is_clear).unwrap_or(0.5);
        for arrow in 0..line.heads {
            let offset = (arrow as f64 - (line.heads as f64 - 1.0) / 2.0) * head * 0.8;
            let [back, tip] = [-0.4, 0.4]
                .map(|part| along_line(path, centre + (offset + part * head) / length).0);
            canvas.arrowhead(back.towards(tip, 0.5), (tip - back).unit(), head, stroke.colour);
        }
    }
}

/// The labels of edges, and those of vertices that do not fit inside them.
fn draw_labels(
    canvas: &mut Canvas,
    of_vertices: Vec<(Label, Point)>,
    lines: &[Line],
    places: &[Point],
    radius: f64,
    context: &Context,
) -> Result<()> {
    let centre = centroid(places);
    let (mut labels, mut requests) = (Vec::new(), Vec::new());
    for (label, at) in of_vertices {
        let outward = (at - centre + point(1.0, -1.0)).unit();
        requests.push(Request::beside_node(at, radius, label.half_size(LABEL_SIZE), outward));
        labels.push(label);
    }
    let mut obstacles = Obstacles::default();
    obstacles.boxes.extend(places.iter().map(|&at| Rect::around(at, point(radius, radius))));
    for line in lines {
        let points = line.curve.flattened();
        obstacles.add_line(&points);
        if let Some(label) = &line.label {
            requests.push(Request::beside_line(&points, label.half_size(LABEL_SIZE), 4.0));
            labels.push(label.clone());
        }
    }
    let placement = obstacles.place(&requests, context)?;
    for (index, label) in labels.into_iter().enumerate() {
        let text = Text::new(label, placement.spots[index].centre(), LABEL_SIZE, Colour::INK);
        canvas.label(text, placement.on_a_line[index]);
    }
    Ok(())
}

/// A count with commas between its thousands.
fn grouped(count: usize) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}
