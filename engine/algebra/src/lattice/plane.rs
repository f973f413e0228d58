//! The plane lattice: convex hulls, and their normal form under GL(2,Z) and shifts.
//!
//! The variance of a linear function over the corners is a quadratic form that moves with the polygon.
//! It has finitely many reduced bases, and in each the polygon is as compact as it can be. The normal
//! form is the least of those images, shifted to touch both axes from the positive side.

use std::cmp::Ordering;

use itertools::Itertools;

/// A point of the integer lattice. Products of coordinates must fit in 64 bits.
pub type Point = [i64; 2];

/// The signed area of the parallelogram that the vectors span.
#[inline]
pub fn cross(a: Point, b: Point) -> i64 {
    a[0] * b[1] - a[1] * b[0]
}

/// The scalar product.
#[inline]
pub fn dot(a: Point, b: Point) -> i64 {
    a[0] * b[0] + a[1] * b[1]
}

/// The sum.
#[inline]
pub fn plus(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

/// The difference.
#[inline]
pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

/// The multiple.
#[inline]
pub fn times(factor: i64, point: Point) -> Point {
    point.map(|coordinate| factor * coordinate)
}

/// Orders non-zero vectors by their angle, anticlockwise from the positive x-axis.
pub fn by_angle(a: &Point, b: &Point) -> Ordering {
    let is_lower = |point: &Point| (point[1], point[0]) < (0, 0);
    is_lower(a).cmp(&is_lower(b)).then(0.cmp(&cross(*a, *b)))
}

/// The corners of the convex hull, anticlockwise from the least; two for a segment, one for a point.
/// This is Andrew's monotone chain.
pub fn hull(points: &[Point]) -> Vec<Point> {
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
pub struct Frame {
    /// The linear functions that give the new coordinates.
    pub axes: [Point; 2],
    /// What is then subtracted.
    pub origin: Point,
}

impl Frame {
    /// The image of a vector, which is not shifted.
    pub fn rotate(&self, vector: Point) -> Point {
        self.axes.map(|axis| dot(axis, vector))
    }

    /// The image of a point.
    pub fn apply(&self, point: Point) -> Point {
        minus(self.rotate(point), self.origin)
    }

    /// The point with this image.
    pub fn undo(&self, image: Point) -> Point {
        let ([x, y], [[a, b], [c, d]]) = (plus(image, self.origin), self.axes);
        times(a * d - b * c, minus([d * x, a * y], [b * y, c * x]))
    }
}

/// The frames that take the hull with these corners to its normal form: one for each symmetry.
pub fn normal_frames(corners: &[Point]) -> Vec<Frame> {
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
