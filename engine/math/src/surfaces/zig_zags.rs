//! Zig-zag paths.
//!
//! **Definition.** A zig-zag path turns as far left as it can at each white node and as far right as
//! it can at each black node. In face labels, it leaves every node that it reaches along `_[i,j]` by
//! an edge `_[j,_]`. It is closed, or runs from one external node to another. Every edge is run once
//! in each direction, and the two paths that do so cross there.
//!
//! A planar diagram is reduced only if no path is closed, none crosses itself, and no two have a *bad
//! double crossing*: two shared edges that both run in the same order.
//!
//! **Reference.** A. Postnikov, arXiv:math/0609764, theorem 13.2; R. Kenyon, J.-M. Schlenker,
//! *Rhombic embeddings of planar graphs with faces of degree 4*, arXiv:math-ph/0305057.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::surfaces::embedding::{Dart, Embedding};
use crate::surfaces::flow::Flow;
use crate::{Context, Diagram, EdgeSet, Result};

/// One zig-zag path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ZigZag {
    darts: Vec<Dart>,
    closed: bool,
}

impl ZigZag {
    /// Its steps, in order.
    pub fn darts(&self) -> &[Dart] {
        &self.darts
    }

    /// Whether it returns to its start, and does not join two external nodes.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The product of its edges from white to black over the product of the others.
    pub fn flow(&self) -> Flow {
        Flow::along(self.darts.iter().copied())
    }

    /// Whether it runs some edge in both directions.
    pub fn crosses_itself(&self) -> bool {
        !self.darts.iter().map(|dart| dart.edge()).all_unique()
    }

    /// The same path backwards, which turns right at white nodes and left at black ones.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let darts = self.darts.iter().rev().map(|dart| dart.reversed()).collect();
        Self { darts, closed: self.closed }
    }
}

/// The zig-zag paths of an embedding of the diagram.
///
/// First come those from external white nodes, then those from external black nodes, each group in
/// the order of its first edges; then the closed ones, each from the least edge not yet run from
/// white to black.
pub fn paths(diagram: &Diagram, embedding: &Embedding) -> Vec<ZigZag> {
    let darts = |from_white| (0..diagram.edge_count()).map(move |edge| Dart::new(edge, from_white));
    let is_start = |dart: &Dart| diagram.is_external(embedding.tail(*dart));
    let mut seen = vec![false; 2 * diagram.edge_count()];
    let mut paths = Vec::new();
    for start in darts(true).chain(darts(false)).filter(is_start).chain(darts(true)) {
        let (mut dart, mut path) = (start, Vec::new());
        while !std::mem::replace(&mut seen[dart.index()], true) {
            path.push(dart);
            if diagram.is_external(embedding.head(dart)) {
                break;
            }
            let is_at_black = dart.is_from_white();
            dart = if is_at_black { embedding.turn_right(dart) } else { embedding.turn_left(dart) };
        }
        if !path.is_empty() {
            paths.push(ZigZag { darts: path, closed: !is_start(&start) });
        }
    }
    paths
}

/// The [`paths`] of the embedding that the face labels give, followed by those of some other
/// embeddings if the labels allow others. There is always a first.
pub fn paths_from_labels(diagram: &Diagram, context: &Context) -> Result<Vec<Vec<ZigZag>>> {
    let embeddings = Embedding::all_from_labels(diagram, context)?;
    Ok(embeddings.iter().map(|embedding| paths(diagram, embedding)).collect())
}

/// The pairs of positions in `paths` that have a bad double crossing, in lexicographic order. A closed
/// path runs any two of its edges in both orders.
pub fn bad_double_crossings(paths: &[ZigZag]) -> Vec<(usize, usize)> {
    let mut visits: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
    for (index, path) in paths.iter().enumerate() {
        for (time, dart) in path.darts.iter().enumerate() {
            visits.entry(dart.edge()).or_default().push((index, time));
        }
    }
    let mut crossings: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for visit in visits.into_values() {
        if let [(first, a), (second, b)] = visit[..]
            && first != second
        {
            crossings.entry((first, second)).or_default().push((a, b));
        }
    }
    crossings.retain(|&(first, second), times| {
        times.sort_unstable();
        let is_closed = paths[first].closed || paths[second].closed;
        times.windows(2).any(|pair| is_closed || pair[0].1 < pair[1].1)
    });
    crossings.into_keys().collect()
}

/// The pairs `(p, q)` of positions in `matchings`, which must be in increasing order, such that
/// matching `p` over matching `q` is the path's [flow](ZigZag::flow), in lexicographic order.
pub fn as_matching_ratios(
    path: &ZigZag,
    matchings: &[EdgeSet],
    context: &Context,
) -> Result<Vec<(usize, usize)>> {
    let flow = path.flow();
    let [above, below]: [EdgeSet; 2] = [1, -1]
        .map(|sign| flow.powers().iter().filter(|power| power.1 == sign).map(|p| p.0).collect());
    let mut pairs = Vec::new();
    for (first, matching) in matchings.iter().enumerate() {
        context.check()?;
        if above.is_subset(matching) && below.is_disjoint(matching) {
            let other = &(matching - &above) | &below;
            pairs.extend(matchings.binary_search(&other).map(|second| (first, second)));
        }
    }
    Ok(pairs)
}
