//! The R-charges of the fields at the superconformal point.
//!
//! **Definition.** R-charges add up to 2 around every node, and their complements `1 - R` add up to 2
//! around every face. Among those, the superconformal ones are the local maximum of the central charge
//! `a`, which up to constants is the sum of `(R - 1)^3` over the edges.
//!
//! **Algorithm.** Each corner of the toric diagram carries a charge, and an edge has the sum over the
//! corners between the two sides that its zig-zag paths stand for. At the maximum of `a`, the charge of
//! a corner is proportional to `cross(s, t) / (A_s A_t)`, where `s` and `t` are its two sides and `A` is
//! the area of the triangle that a side spans with the Reeb point. That point minimises the sum of
//! these weights, the volume of the Sasaki-Einstein base. The volume is strictly convex on the polygon
//! and infinite on its boundary, so Newton's method finds the one minimum, to about 13 digits.
//!
//! **Reference.** A. Butti, A. Zaffaroni, *R-charges from toric diagrams and the equivalence of
//! a-maximization and Z-minimization*, arXiv:hep-th/0506232; R. Eager, *Equivalence of
//! a-maximization and volume minimization*, arXiv:1011.1809.

use itertools::Itertools;

use super::Tiling;
use crate::Result;
use kasteleyn_algebra::lattice::plane::{Point, by_angle, cross, normal_frames, plus};

impl Tiling {
    /// The R-charge of each edge. The tiling must be consistent.
    pub fn r_charges(&self) -> Result<Vec<f64>> {
        let strands = self.strands()?;
        let steps = strands.classes.iter().copied().sorted_by(by_angle);
        let sides = steps
            .coalesce(|a, b| if by_angle(&a, &b).is_eq() { Ok(plus(a, b)) } else { Err((a, b)) });
        let sides = sides.collect_vec();
        let charges = corner_charges(&sides);
        let side =
            |path: usize| sides.partition_point(|s| by_angle(s, &strands.classes[path]).is_lt());
        let charge = |&[from, to]: &[usize; 2]| {
            let count = (side(to) + sides.len() - side(from)) % sides.len();
            charges.iter().cycle().skip(side(from)).take(count).sum()
        };
        Ok(without_noise(strands.crossings.iter().map(charge).collect()))
    }
}

/// Makes values that differ only by rounding equal, and simple fractions the nearest reals to them.
fn without_noise(mut values: Vec<f64>) -> Vec<f64> {
    const NOISE: f64 = 1e-13;
    let mut level = f64::NEG_INFINITY;
    for value in values.iter_mut().sorted_by(|a, b| a.total_cmp(b)) {
        if *value - level > NOISE {
            let mut fractions = (1..=1000).map(f64::from).map(|q| (*value * q).round() / q);
            level = fractions.find(|fraction| (fraction - *value).abs() < NOISE).unwrap_or(*value);
        }
        *value = level;
    }
    values
}

/// The charge of the corner that follows each side.
fn corner_charges(sides: &[Point]) -> Vec<f64> {
    let end_of = |side: usize| sides[..=side].iter().copied().fold([0, 0], plus);
    let corners = (0..sides.len()).map(end_of).collect_vec();
    // A compact frame keeps the arithmetic well conditioned.
    let frame = normal_frames(&corners)[0];
    let volume = Volume {
        sides: sides.iter().map(|&side| frame.rotate(side)).collect(),
        corners: corners.iter().map(|&corner| frame.apply(corner).map(|x| x as f64)).collect(),
        orientation: cross(frame.axes[0], frame.axes[1]) as f64,
    };
    let mean =
        |axis: usize| volume.corners.iter().map(|c| c[axis]).sum::<f64>() / sides.len() as f64;
    let mut reeb = [mean(0), mean(1)];
    for _ in 0..200 {
        let step = volume.newton_step(reeb);
        let moved = |scale: f64| [reeb[0] + scale * step[0], reeb[1] + scale * step[1]];
        // Near the minimum the volume changes by less than its rounding error.
        let limit = volume.at(reeb) * (1.0 + 1e-13);
        let mut scales = std::iter::successors(Some(1.0), |scale| Some(scale / 2.0)).take(60);
        reeb = scales.find(|&scale| volume.at(moved(scale)) <= limit).map_or(reeb, moved);
        if step[0].hypot(step[1]) < 1e-14 {
            break;
        }
    }
    (0..sides.len()).map(|corner| 2.0 * volume.weight(corner, reeb) / volume.at(reeb)).collect()
}

/// The volume as a function of the Reeb point. Side `i` ends at corner `i`.
struct Volume {
    sides: Vec<Point>,
    corners: Vec<[f64; 2]>,
    orientation: f64,
}

impl Volume {
    /// Twice the area that a side spans with the point, and its gradient.
    fn area(&self, side: usize, reeb: [f64; 2]) -> (f64, [f64; 2]) {
        let side = side % self.sides.len();
        let [x, y] = self.sides[side].map(|coordinate| self.orientation * coordinate as f64);
        (x * (reeb[1] - self.corners[side][1]) - y * (reeb[0] - self.corners[side][0]), [-y, x])
    }

    fn weight(&self, corner: usize, reeb: [f64; 2]) -> f64 {
        let turn = cross(self.sides[corner], self.sides[(corner + 1) % self.sides.len()]).abs();
        let (before, after) = (self.area(corner, reeb).0, self.area(corner + 1, reeb).0);
        if before > 0.0 && after > 0.0 { turn as f64 / (before * after) } else { f64::INFINITY }
    }

    fn at(&self, reeb: [f64; 2]) -> f64 {
        (0..self.sides.len()).map(|corner| self.weight(corner, reeb)).sum()
    }

    fn newton_step(&self, reeb: [f64; 2]) -> [f64; 2] {
        let (mut descent, mut hessian) = ([0.0; 2], [[0.0; 2]; 2]);
        for corner in 0..self.sides.len() {
            let weight = self.weight(corner, reeb);
            let [u, v] = [corner, corner + 1].map(|side| {
                let (area, gradient) = self.area(side, reeb);
                gradient.map(|slope| slope / area)
            });
            for i in 0..2 {
                descent[i] += weight * (u[i] + v[i]);
                for j in 0..2 {
                    hessian[i][j] +=
                        weight * ((u[i] + v[i]) * (u[j] + v[j]) + u[i] * u[j] + v[i] * v[j]);
                }
            }
        }
        let [[a, b], [_, c]] = hessian;
        [c * descent[0] - b * descent[1], a * descent[1] - b * descent[0]]
            .map(|x| x / (a * c - b * b))
    }
}
