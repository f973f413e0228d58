//! Convex lattice polygons, the toric diagrams of Calabi-Yau threefolds.

use itertools::Itertools;
use kasteleyn_algebra::lattice::plane::{Point, cross, hull, minus, normal_frames};
use num_integer::Integer;

use crate::{Error, Result};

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
