//! Lattice polytopes of dimension 2 and 3, with the multiplicities of their points.

mod solid;
#[cfg(test)]
mod tests;

use kasteleyn_algebra::lattice::{intrinsic_coordinates, plane};
use kasteleyn_math::Context;

use crate::geometry::{Point, Rect, centroid, point};
use crate::placement::{Obstacles, Request};
use crate::scene::{Anchor, Canvas, Colour, Curve, Label, Picture, Role, Stroke, Text};

const MOST_POINTS: usize = 1000;
/// A wider polygon is drawn without the lattice, whose lines would merge.
const WIDEST_GRID: f64 = 60.0;
const DOT: f64 = 4.5;
const NUMBER_SIZE: f64 = 12.5;

/// The convex hull of distinct lattice points, each with its multiplicity, or `None` unless they
/// span 2 or 3 dimensions and are few enough to read.
pub fn polytope_picture(points: &[Vec<i64>], multiplicities: &[u64]) -> Option<Picture> {
    if points.len() != multiplicities.len() || points.len() > MOST_POINTS {
        return None;
    }
    let own = intrinsic_coordinates(points, 3)?;
    let dimension = own[0].len();
    let (mut canvas, mut obstacles) = (Canvas::default(), Obstacles::default());
    let places = match dimension {
        2 => draw_polygon(&mut canvas, &mut obstacles, &own, points[0].len() == 2),
        3 => solid::draw(&mut canvas, &mut obstacles, &own)?,
        _ => return None,
    };
    let centre = centroid(&places);
    let labels: Vec<Label> = multiplicities.iter().map(|m| Label::plain(&m.to_string())).collect();
    obstacles.boxes.extend(places.iter().map(|&at| Rect::around(at, point(DOT, DOT))));
    let request = |(&at, label): (&Point, &Label)| {
        let outward = (at - centre + point(8.0, -8.0)).unit();
        Request::beside_node(at, DOT, label.half_size(NUMBER_SIZE), outward)
    };
    let requests: Vec<Request> = places.iter().zip(&labels).map(request).collect();
    // The limit on the points keeps this short, so it need not be interrupted.
    let placement = obstacles.place(&requests, &Context::new()).ok()?;
    for (index, label) in labels.into_iter().enumerate() {
        let coordinates: Vec<String> = points[index].iter().map(i64::to_string).collect();
        let tooltip =
            format!("{{{}}}, multiplicity {}", coordinates.join(", "), multiplicities[index]);
        let colour = if multiplicities[index] > 1 { Colour::RED } else { Colour::INK };
        canvas.circle(places[index], DOT).fill(colour).role(Role::Node).tooltip(&tooltip);
        canvas.label(Text::new(label, placement.spots[index].centre(), NUMBER_SIZE, colour), false);
    }
    let count = points.len();
    Some(canvas.finish(format!("A lattice polytope of dimension {dimension} with {count} points.")))
}

/// Draws the lattice and the hull, and gives the places of the points.
fn draw_polygon(
    canvas: &mut Canvas,
    obstacles: &mut Obstacles,
    points: &[Vec<i64>],
    numbered: bool,
) -> Vec<Point> {
    let on_page: Vec<plane::Point> = points.iter().map(|p| [p[0], -p[1]]).collect();
    let real = |&[x, y]: &plane::Point| point(x as f64, y as f64);
    let lattice: Vec<Point> = on_page.iter().map(real).collect();
    let bounds = Rect::enclosing(lattice.iter().copied());
    let extent = bounds.size().x.max(bounds.size().y);
    let unit =
        if extent > WIDEST_GRID { 600.0 / extent } else { (420.0 / extent).clamp(32.0, 60.0) };
    let at = |p: Point| (p - bounds.min) * unit;
    let hull: Vec<Point> = plane::hull(&on_page).iter().map(real).map(at).collect();
    canvas.curve(Curve::polygon(&hull)).fill(Colour::BLUE.paler(0.88));
    if extent <= WIDEST_GRID {
        let (line, frame) = (Stroke::solid(Colour::GREY.paler(0.62), 0.6), bounds.grown(0.5));
        let number = |value: i64, place: Point| {
            Text::new(Label::plain(&value.to_string().replace('-', "−")), place, 10.0, Colour::GREY)
        };
        for x in bounds.min.x as i64..=bounds.max.x as i64 {
            let [top, bottom] = [frame.min.y, frame.max.y].map(|y| at(point(x as f64, y)));
            canvas.curve(Curve::line(top, bottom)).stroke(line);
            obstacles.add_line(&[top, bottom]);
            if numbered {
                canvas.text(number(x, bottom + point(0.0, 10.0)));
            }
        }
        for y in bounds.min.y as i64..=bounds.max.y as i64 {
            let [left, right] = [frame.min.x, frame.max.x].map(|x| at(point(x, y as f64)));
            canvas.curve(Curve::line(left, right)).stroke(line);
            obstacles.add_line(&[left, right]);
            if numbered {
                canvas.text(number(-y, left - point(5.0, 0.0)).anchored(Anchor::End));
            }
        }
    }
    let outline = Curve::polygon(&hull);
    obstacles.add_line(&outline.flattened());
    canvas.curve(outline).stroke(Stroke::solid(Colour::INK, 1.6)).role(Role::Edge);
    lattice.into_iter().map(at).collect()
}
