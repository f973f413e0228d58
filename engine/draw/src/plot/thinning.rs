//! Fewer marks that look the same, so that a plot of millions of numbers stays small.

use std::collections::BTreeMap;

use super::Bar;
use crate::geometry::{Point, Rect, point};

/// Thinner bars than one in this many cannot be told apart.
const MOST_BARS: usize = 2000;

/// The same line to the eye: of a run of points over one thin column, its ends and extremes.
pub(super) fn thinned(points: &[Point]) -> Vec<Point> {
    let column = |p: &Point| (p.x * 1000.0).floor();
    let extremes = |run: &[Point]| {
        let bounds = Rect::enclosing(run.iter().copied());
        let (first, last) = (run[0], run[run.len() - 1]);
        match run.len() {
            0..=4 => run.to_vec(),
            _ => vec![first, point(first.x, bounds.min.y), point(last.x, bounds.max.y), last],
        }
    };
    points.chunk_by(|a, b| column(a) == column(b)).flat_map(extremes).collect()
}

/// Of each run of very thin bars, the highest and the lowest of each series, made as wide as the run.
pub(super) fn thinned_bars(mut bars: Vec<Bar>) -> Vec<Bar> {
    if bars.len() <= MOST_BARS {
        return bars;
    }
    bars.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let merged = |run: &[Bar]| {
        let span = [run[0].0[0], run[run.len() - 1].0[1]];
        let mut reach: BTreeMap<usize, [f64; 2]> = BTreeMap::new();
        for Bar(_, height, series) in run {
            let [low, high] = reach.entry(*series).or_default();
            (*low, *high) = (low.min(*height), high.max(*height));
        }
        reach.into_iter().flat_map(move |(series, ends)| ends.map(|end| Bar(span, end, series)))
    };
    bars.chunks(bars.len().div_ceil(MOST_BARS / 2)).flat_map(merged).collect()
}
