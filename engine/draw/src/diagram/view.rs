//! The part of a drawing that is shown: all of it, or a window on the periodic cover of a torus.

use crate::geometry::{Point, Rect, along_line, point};
use crate::layout::{Layout, Surface, in_basis, into_cell};
use crate::scene::Curve;

pub(super) enum View {
    Whole,
    Periodic { corner: Point, periods: [Point; 2], window: Rect },
}

impl View {
    /// `unit` is the length of a typical edge.
    pub fn of(layout: &Layout, face_labels: impl Iterator<Item = Point>, unit: f64) -> View {
        let Surface::Torus { periods } = layout.surface else { return View::Whole };
        // The sides of the fundamental domain run through the widest gaps between nodes and labels.
        let middles = layout.edges.iter().map(|edge| along_line(&edge.flattened(), 0.5).0);
        let middles: Vec<Point> = middles.chain(face_labels).collect();
        let cut = |axis: usize| {
            let room = |points: &[Point], cut: f64| {
                let gaps =
                    points.iter().map(|&p| (in_basis(p, periods)[axis] - cut).rem_euclid(1.0));
                gaps.map(|gap| gap.min(1.0 - gap)).fold(1.0, f64::min)
            };
            let cuts = (0..240).map(|step| f64::from(step) / 240.0);
            let rated = cuts.map(|c| (room(&layout.nodes, c).min(1.8 * room(&middles, c)), c));
            rated.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, cut)| cut)
        };
        let corner = periods[0] * cut(0) + periods[1] * cut(1);
        let domain = Rect::enclosing(parallelogram(corner, periods));
        let half = domain.size() / 2.0 + point(1.25, 1.1) * unit;
        View::Periodic { corner, periods, window: Rect::around(domain.centre(), half) }
    }

    pub fn fundamental_domain(&self) -> Option<[Point; 4]> {
        match *self {
            View::Whole => None,
            View::Periodic { corner, periods, .. } => Some(parallelogram(corner, periods)),
        }
    }

    /// The translation that takes a point into the fundamental domain.
    pub fn homeward(&self, p: Point) -> Point {
        match *self {
            View::Whole => Point::ZERO,
            View::Periodic { corner, periods, .. } => into_cell(p - corner, periods) + corner - p,
        }
    }

    /// The translations under which some of a box comes into view.
    fn shifts(&self, bounds: Rect) -> Vec<Point> {
        let View::Periodic { periods, window, .. } = *self else { return vec![Point::ZERO] };
        let reach = Rect { min: window.min - bounds.max, max: window.max - bounds.min };
        let range = Rect::enclosing(reach.corners().map(|p| {
            let [i, j] = in_basis(p, periods);
            point(i, j)
        }));
        let steps =
            |low: f64, high: f64| low.max(-99.0).floor() as i32..=high.min(99.0).ceil() as i32;
        let row = |i: i32| {
            let shift = move |j: i32| periods[0] * f64::from(i) + periods[1] * f64::from(j);
            steps(range.min.y, range.max.y).map(shift)
        };
        steps(range.min.x, range.max.x)
            .flat_map(row)
            .filter(|&shift| reach.contains(shift))
            .collect()
    }

    /// The copies of a point that are in view by `margin` or more.
    pub fn points(&self, p: Point, margin: f64) -> Vec<Point> {
        let bounds = Rect::around(p, point(-margin, -margin));
        self.shifts(bounds).into_iter().map(|shift| p + shift).collect()
    }

    /// The parts in view of the copies of a curve.
    pub fn curves(&self, curve: &Curve) -> Vec<Curve> {
        let View::Periodic { window, .. } = *self else { return vec![curve.clone()] };
        let shifts = self.shifts(Rect::enclosing(curve.flattened())).into_iter();
        shifts.flat_map(|shift| curve.mapped(|p| p + shift).clipped(window)).collect()
    }
}

fn parallelogram(corner: Point, [a, b]: [Point; 2]) -> [Point; 4] {
    [corner, corner + a, corner + a + b, corner + b]
}
