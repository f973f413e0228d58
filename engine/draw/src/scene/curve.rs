//! Paths of straight and cubic pieces.

use crate::geometry::{Point, Rect};

/// Straight steps that stand for one cubic piece in geometric tests.
const STEPS: usize = 10;

/// One step of a [`Curve`], from where the last ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    /// Straight to a point.
    Line(Point),
    /// Two control points and the end.
    Cubic(Point, Point, Point),
}

/// A path.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    /// Where it begins.
    pub start: Point,
    /// Its steps.
    pub pieces: Vec<Piece>,
    /// Whether it goes straight back to its start at the end.
    pub closed: bool,
}

impl Curve {
    /// A segment.
    pub fn line(from: Point, to: Point) -> Curve {
        Curve::polyline(&[from, to])
    }

    /// Straight steps through the points.
    pub fn polyline(points: &[Point]) -> Curve {
        let pieces = points.iter().skip(1).map(|&p| Piece::Line(p)).collect();
        Curve { start: points.first().copied().unwrap_or_default(), pieces, closed: false }
    }

    /// Straight steps through the points and back to the first.
    pub fn polygon(points: &[Point]) -> Curve {
        Curve { closed: true, ..Curve::polyline(points) }
    }

    /// The outline of a box.
    pub fn rectangle(rect: Rect) -> Curve {
        Curve::polygon(&rect.corners())
    }

    /// A Bézier curve with two control points.
    pub fn cubic(from: Point, first: Point, second: Point, to: Point) -> Curve {
        Curve { start: from, pieces: vec![Piece::Cubic(first, second, to)], closed: false }
    }

    /// An arc whose middle lies `bulge` to the right of the straight line.
    pub fn arc(from: Point, to: Point, bulge: f64) -> Curve {
        if bulge == 0.0 {
            return Curve::line(from, to);
        }
        let aside = (to - from).unit().right() * (bulge * 4.0 / 3.0);
        Curve::cubic(from, from.towards(to, 0.25) + aside, from.towards(to, 0.75) + aside, to)
    }

    /// A smooth curve through the points. `roundness` runs from 0, a polygonal line, to 1.
    pub fn through(points: &[Point], closed: bool, roundness: f64) -> Curve {
        let count = points.len();
        if count < 3 || roundness == 0.0 {
            return Curve { closed, ..Curve::polyline(points) };
        }
        let tangent = |i: usize| {
            let arriving = (points[i] - points[(i + count - 1) % count]).unit();
            let leaving = (points[(i + 1) % count] - points[i]).unit();
            match i {
                0 if !closed => leaving,
                _ if i + 1 == count && !closed => arriving,
                _ => (arriving + leaving).unit(),
            }
        };
        let piece = |i: usize| {
            let j = (i + 1) % count;
            let reach = points[i].distance(points[j]) * roundness * 0.36;
            Piece::Cubic(points[i] + tangent(i) * reach, points[j] - tangent(j) * reach, points[j])
        };
        let pieces = (0..count - usize::from(!closed)).map(piece).collect();
        Curve { start: points[0], pieces, closed }
    }

    /// The image under an affine map.
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Curve {
        let pieces = self.pieces.iter().map(|piece| match *piece {
            Piece::Line(to) => Piece::Line(map(to)),
            Piece::Cubic(first, second, to) => Piece::Cubic(map(first), map(second), map(to)),
        });
        Curve { start: map(self.start), pieces: pieces.collect(), closed: self.closed }
    }

    /// A polygonal line close to the curve.
    pub fn flattened(&self) -> Vec<Point> {
        let mut points = vec![self.start];
        for piece in &self.pieces {
            match *piece {
                Piece::Line(to) => points.push(to),
                Piece::Cubic(first, second, to) => {
                    let from = points[points.len() - 1];
                    points.extend((1..STEPS).map(|step| {
                        let t = step as f64 / STEPS as f64;
                        let s = 1.0 - t;
                        from * (s * s * s)
                            + first * (3.0 * s * s * t)
                            + second * (3.0 * s * t * t)
                            + to * (t * t * t)
                    }));
                    points.push(to);
                }
            }
        }
        if self.closed {
            points.push(self.start);
        }
        points
    }

    /// The parts that lie in `window`.
    pub fn clipped(&self, window: Rect) -> Vec<Curve> {
        let points = self.flattened();
        if points.iter().all(|&p| window.contains(p)) {
            return vec![self.clone()];
        }
        let mut parts: Vec<Vec<Point>> = Vec::new();
        for (from, to) in points.windows(2).filter_map(|step| window.clip(step[0], step[1])) {
            match parts.last_mut() {
                Some(part) if part[part.len() - 1].distance(from) < 1e-6 => part.push(to),
                _ => parts.push(vec![from, to]),
            }
        }
        parts.iter().map(|part| Curve::polyline(part)).collect()
    }
}
