//! Convex lattice polygons, and their normal form under GL(2,Z) and shifts.
//!
//! The variance of a linear function over the corners is a quadratic form that moves with the polygon.
//! It has finitely many reduced bases, and in each the polygon is as compact as it can be. The normal
//! form is the least of those images, shifted to touch both axes from the positive side.

use std::cmp::Ordering;

use itertools::Itertools;
use num_integer::Integer;

use crate::{Error, Result};

/// A point of the integer lattice.
pub type Point = [i64; 2];

/// Keeps every product of coordinates within 64 bits.
const LARGEST_COORDINATE: i64 = 1_000_000;

/// A convex lattice polygon that does not lie on a line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polygon(Vec<Point>);

impl Polygon {
    /// The convex hull of the points.
    pub fn hull(points: &[Point]) -> Result<Self> {
        if points.iter().flatten().any(|x| x.unsigned_abs() > LARGEST_COORDINATE as u64) {
            return Err(Error::limit(format!(
                "a coordinate is past the limit of {LARGEST_COORDINATE}"
            )));
        }
        let corners = hull(points);
        if corners.len() < 3 {
            return Err(Error::invalid("the points lie on one line, so they span no polygon")
                .with_hint("the smallest polygon is {{0, 0}, {1, 0}, {0, 1}}"));
        }
        Ok(Self(corners))
    }

    /// The toric diagram of `C3`, `conifold`, `SPP`, `F0` to `F2` or `dP0` to `dP3`, in any case.
    pub fn named(name: &str) -> Result<Self> {
        let corners: &[Point] = match name.to_ascii_lowercase().as_str() {
            "c3" => &[[0, 0], [1, 0], [0, 1]],
            "conifold" => &[[0, 0], [1, 0], [1, 1], [0, 1]],
            "spp" => &[[0, 0], [2, 0], [1, 1], [0, 1]],
            "f0" => &[[1, 0], [0, 1], [-1, 0], [0, -1]],
            "f2" => &[[1, 0], [-1, 2], [0, -1]],
            "dp0" => &[[1, 0], [0, 1], [-1, -1]],
            "dp1" | "f1" => &[[1, 0], [1, 1], [0, 1], [-1, -1]],
            "dp2" => &[[1, 0], [1, 1], [0, 1], [-1, 0], [-1, -1]],
            "dp3" => &[[1, 0], [1, 1], [0, 1], [-1, 0], [-1, -1], [0, -1]],
            _ => {
                return Err(Error::invalid(format!("no geometry has the name \"{name}\""))
                    .with_hint(
                        "use \"C3\", \"conifold\", \"SPP\", \"F0\" to \"F2\", \"dP0\" to \"dP3\", \
                         \"Y\" with p and q, or the points of a polygon",
                    ));
            }
        };
        Self::hull(corners)
    }

    /// The toric diagram of the cone over Y^(p,q).
    pub fn y(p: i64, q: i64) -> Result<Self> {
        if p < 1 || !(0..=p).contains(&q) {
            let message = format!("Y p q needs p >= 1 and 0 <= q <= p, but p = {p} and q = {q}");
            return Err(Error::invalid(message));
        }
        Self::hull(&[[0, 0], [1, 0], [0, p], [-1, p - q]])
    }

    /// The corners, anticlockwise from the least.
    pub fn corners(&self) -> &[Point] {
        &self.0
    }

    /// Twice the area, which is the number of faces of a consistent tiling.
    pub fn doubled_area(&self) -> i64 {
        self.0.iter().circular_tuple_windows().map(|(&a, &b)| cross(a, b)).sum()
    }

    /// The image under GL(2,Z) and shifts that all equivalent polygons share.
    #[must_use]
    pub fn normal_form(&self) -> Self {
        let frame = normal_frames(&self.0)[0];
        Self(hull(&self.0.iter().map(|&corner| frame.apply(corner)).collect_vec()))
    }

    /// The steps from each lattice point of the boundary to the next, anticlockwise.
    pub(super) fn steps(&self) -> Vec<Point> {
        let side = |(&from, &to): (&Point, &Point)| {
            let [x, y] = minus(to, from);
            let length = x.gcd(&y);
            std::iter::repeat_n([x / length, y / length], length as usize)
        };
        self.0.iter().circular_tuple_windows().flat_map(side).collect()
    }
}

pub(super) fn cross(a: Point, b: Point) -> i64 {
    a[0] * b[1] - a[1] * b[0]
}

pub(super) fn dot(a: Point, b: Point) -> i64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(super) fn plus(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

pub(super) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub(super) fn times(factor: i64, point: Point) -> Point {
    point.map(|coordinate| factor * coordinate)
}

/// Orders non-zero vectors by their angle, anticlockwise from the positive x-axis.
pub(super) fn by_angle(a: &Point, b: &Point) -> Ordering {
    let is_lower = |point: &Point| (point[1], point[0]) < (0, 0);
    is_lower(a).cmp(&is_lower(b)).then(0.cmp(&cross(*a, *b)))
}

/// The corners of the convex hull, anticlockwise from the least; two for a segment, one for a point.
pub(super) fn hull(points: &[Point]) -> Vec<Point> {
    let sorted = points.iter().copied().sorted_unstable().dedup().collect_vec();
    if sorted.len() < 3 {
        return sorted;
    }
    let chain = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if cross(minus(b, a), minus(point, a)) <= 0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [chain(&mut sorted.iter()), chain(&mut sorted.iter().rev())].concat()
}

/// A change of lattice basis followed by a shift.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub axes: [Point; 2],
    pub origin: Point,
}

impl Frame {
    pub fn rotate(&self, vector: Point) -> Point {
        self.axes.map(|axis| dot(axis, vector))
    }

    pub fn apply(&self, point: Point) -> Point {
        minus(self.rotate(point), self.origin)
    }
}

/// The frames that take the hull with these corners to its normal form: one for each symmetry.
pub(super) fn normal_frames(corners: &[Point]) -> Vec<Frame> {
    let covariance = |u: Point, v: Point| {
        let values = |axis| corners.iter().map(move |&corner| i128::from(dot(axis, corner)));
        let products: i128 = values(u).zip(values(v)).map(|(a, b)| a * b).sum();
        corners.len() as i128 * products - values(u).sum::<i128>() * values(v).sum::<i128>()
    };
    let variance = |axis: Point| covariance(axis, axis);
    let (mut short, mut long) = ([1, 0], [0, 1]);
    loop {
        if variance(short) > 0 {
            let (shared, own) = (covariance(short, long), variance(short));
            long = minus(long, times((2 * shared + own).div_euclid(2 * own) as i64, short));
        }
        if variance(long) >= variance(short) {
            break;
        }
        (short, long) = (long, short);
    }
    let near =
        itertools::iproduct!(-1..=1, -1..=1).map(|(a, b)| plus(times(a, short), times(b, long)));
    let as_long_as =
        |axis: Point| near.clone().filter(move |&other| variance(other) == variance(axis));
    let frame = |(x, y): (Point, Point)| {
        let least = |axis| corners.iter().map(|&corner| dot(axis, corner)).min().unwrap_or(0);
        Frame { axes: [x, y], origin: [least(x), least(y)] }
    };
    itertools::iproduct!(as_long_as(long), as_long_as(short))
        .filter(|&(x, y)| cross(x, y).abs() == 1)
        .map(frame)
        .min_set_by_key(|frame| corners.iter().map(|&c| frame.apply(c)).sorted().collect_vec())
}
