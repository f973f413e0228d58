//! A polytope of dimension 3, seen from where its points stand furthest apart.

use std::collections::BTreeMap;

use kasteleyn_algebra::lattice::plane;

use crate::geometry::{Point, Rect, distance_to_segment, point};
use crate::placement::Obstacles;
use crate::scene::{Canvas, Colour, Curve, Role, Stroke};

/// More points hide one another in any view.
const MOST_POINTS: usize = 130;

type Vector = [i128; 3];

struct Facet {
    /// Points outward.
    normal: [f64; 3],
    corners: Vec<usize>,
}

/// The directions right, up and towards the eye.
struct Camera([[f64; 3]; 3]);

impl Camera {
    fn new(azimuth: f64, elevation: f64) -> Camera {
        let ((sin, cos), (rise, run)) = (libm::sincos(azimuth), libm::sincos(elevation));
        Camera([[-sin, cos, 0.0], [-cos * rise, -sin * rise, run], [cos * run, sin * run, rise]])
    }

    fn see(&self, vector: [f64; 3]) -> [f64; 3] {
        self.0.map(|axis| (0..3).map(|i| axis[i] * vector[i]).sum())
    }

    fn project(&self, points: &[Vector]) -> Vec<Point> {
        points.iter().map(|p| self.see(p.map(|c| c as f64))).map(|[x, y, _]| point(x, -y)).collect()
    }
}

/// Draws the hull with its hidden edges dashed, and gives the places of the points.
pub(super) fn draw(
    canvas: &mut Canvas,
    obstacles: &mut Obstacles,
    points: &[Vec<i64>],
) -> Option<Vec<Point>> {
    if points.len() > MOST_POINTS {
        return None;
    }
    let points: Vec<Vector> =
        points.iter().map(|p| [0, 1, 2].map(|i| i128::from(p[i] - points[0][i]))).collect();
    let facets = facets(&points);
    let mut edges: BTreeMap<(usize, usize), Vec<&Facet>> = BTreeMap::new();
    for facet in &facets {
        for (&a, &b) in facet.corners.iter().zip(facet.corners.iter().cycle().skip(1)) {
            edges.entry((a.min(b), a.max(b))).or_default().push(facet);
        }
    }
    let ends: Vec<(usize, usize)> = edges.keys().copied().collect();
    let cameras = (0..36).flat_map(|turn| {
        [0.3, 0.45, 0.6].map(|elevation| Camera::new(0.1 + 0.1745 * f64::from(turn), elevation))
    });
    let rated = cameras.map(|camera| (clarity(&camera.project(&points), &ends), camera));
    let (clarity, camera) = rated.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let places = camera.project(&points);
    let size = Rect::enclosing(places.iter().copied()).size().length();
    let scale = (20.0 / clarity).clamp(300.0, 760.0) / size;
    let places: Vec<Point> = places.iter().map(|&p| p * scale).collect();
    let faces_us = |facet: &Facet| camera.see(facet.normal)[2] > 0.0;
    for facet in facets.iter().filter(|facet| faces_us(facet)) {
        let [right, up, forward] = camera.see(facet.normal);
        let light = (-0.45 * right + 0.65 * up + 0.6 * forward).max(0.0);
        let outline: Vec<Point> = facet.corners.iter().map(|&corner| places[corner]).collect();
        canvas.curve(Curve::polygon(&outline)).fill(Colour::BLUE.paler(0.72 + 0.23 * light));
    }
    for visible in [false, true] {
        let stroke = if visible {
            Stroke::solid(Colour::INK, 1.5)
        } else {
            Stroke::dashed(Colour::GREY, 1.0)
        };
        for (&(a, b), _) in edges.iter().filter(|(_, on)| on.iter().any(|f| faces_us(f)) == visible)
        {
            canvas.curve(Curve::line(places[a], places[b])).stroke(stroke).role(Role::Edge);
            obstacles.add_line(&[places[a], places[b]]);
        }
    }
    Some(places)
}

/// The least gap between two points, or a point and an edge that misses it, over the diagonal.
fn clarity(places: &[Point], edges: &[(usize, usize)]) -> f64 {
    let mut gap = f64::INFINITY;
    for (index, &p) in places.iter().enumerate() {
        gap = places[..index].iter().map(|q| p.distance(*q) / 1.5).fold(gap, f64::min);
        let distances = edges.iter().map(|&(a, b)| distance_to_segment(p, places[a], places[b]));
        gap = distances.filter(|&distance| distance > 1e-9).fold(gap, f64::min);
    }
    gap / Rect::enclosing(places.iter().copied()).size().length()
}

/// Every plane through three of the points that has them all on one side.
fn facets(points: &[Vector]) -> Vec<Facet> {
    let minus = |a: Vector, b: Vector| [0, 1, 2].map(|i| a[i] - b[i]);
    let mut planes: BTreeMap<Vec<usize>, Vector> = BTreeMap::new();
    for (a, b) in (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        for c in 0..b {
            let (u, v) = (minus(points[b], points[a]), minus(points[c], points[a]));
            let normal = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]);
            let height =
                |p: &Vector| (0..3).map(|i| normal[i] * (p[i] - points[a][i])).sum::<i128>();
            let mut sides = points.iter().map(|p| height(p).signum()).filter(|&side| side != 0);
            if let Some(side) = sides.next()
                && sides.all(|other| other == side)
            {
                let members = (0..points.len()).filter(|&i| height(&points[i]) == 0).collect();
                planes.entry(members).or_insert(normal.map(|part| -side * part));
            }
        }
    }
    let facet = |(members, normal): (Vec<usize>, Vector)| {
        let steepest = (0..3).max_by_key(|&axis| normal[axis].abs()).unwrap_or(0);
        let shadow = |p: Vector| [1, 2].map(|axis| p[(steepest + axis) % 3] as i64);
        let flat: BTreeMap<plane::Point, usize> =
            members.iter().map(|&member| (shadow(points[member]), member)).collect();
        let outline = plane::hull(&flat.keys().copied().collect::<Vec<_>>());
        let length = normal.iter().map(|&part| (part as f64).powi(2)).sum::<f64>().sqrt();
        Facet {
            normal: normal.map(|part| part as f64 / length),
            corners: outline.iter().map(|corner| flat[corner]).collect(),
        }
    };
    planes.into_iter().map(facet).collect()
}
