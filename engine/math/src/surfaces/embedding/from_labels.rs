//! The embedding that face labels describe.
//!
//! The labels give the order at each internal node, and so the walks along each face. A walk that
//! does not close runs from one external node to another; the open walks of a label are joined into
//! one face by stretches of boundary, and those stretches make up the boundaries.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Dart, Embedding, Face, FaceLabels, complete_boundaries, orders};
use crate::{Context, Diagram, Result};

/// How many other embeddings [`Embedding::all_from_labels`] lists.
const MOST_ALTERNATIVES: usize = 32;

impl Embedding {
    /// The embedding that the labels `X[i,j]` of the edges describe.
    ///
    /// Where a face meets a node twice, the labels allow several orders around it. We take one under
    /// which each label closes into exactly one face, or into as few as it can; among those, one of
    /// the least genus and then with the most zig-zag paths.
    pub fn from_labels(diagram: &Diagram, context: &Context) -> Result<Self> {
        let labels = FaceLabels::checked(diagram)?;
        let (clockwise, _) = choose_orders(diagram, &labels, context)?;
        build(diagram, &labels, &clockwise, context)
    }

    /// The embedding of [`from_labels`](Self::from_labels), then some that fit the labels as well.
    pub(crate) fn all_from_labels(diagram: &Diagram, context: &Context) -> Result<Vec<Self>> {
        let labels = FaceLabels::checked(diagram)?;
        let (chosen, open) = choose_orders(diagram, &labels, context)?;
        let choices = open.iter().flat_map(|group| {
            group.choices.iter().map(|choice| with_choice(&chosen, &group.darts, choice))
        });
        let others = choices.filter(|other| *other != chosen).take(MOST_ALTERNATIVES);
        let all = std::iter::once(chosen.clone()).chain(others);
        all.map(|clockwise| build(diagram, &labels, &clockwise, context)).collect()
    }
}

fn choose_orders(
    diagram: &Diagram,
    labels: &FaceLabels,
    context: &Context,
) -> Result<(Vec<Dart>, Vec<orders::OpenOrders>)> {
    let (mut clockwise, open) = orders::solve(diagram, labels, context)?;
    for group in &open {
        let mut ranked = Vec::new();
        for (index, choice) in group.choices.iter().enumerate() {
            let trial = with_choice(&clockwise, &group.darts, choice);
            let embedding = build(diagram, labels, &trial, context)?;
            let zig_zags = crate::surfaces::zig_zags::paths(diagram, &embedding).len();
            ranked.push((embedding.genus, Reverse(zig_zags), index, trial));
        }
        clockwise = ranked.into_iter().min().map_or(clockwise, |best| best.3);
    }
    Ok((clockwise, open))
}

fn with_choice(clockwise: &[Dart], darts: &[Dart], successors: &[Dart]) -> Vec<Dart> {
    let mut result = clockwise.to_vec();
    for (dart, &next) in darts.iter().zip(successors) {
        result[dart.0] = next;
    }
    result
}

fn build(
    diagram: &Diagram,
    labels: &FaceLabels,
    clockwise: &[Dart],
    context: &Context,
) -> Result<Embedding> {
    context.check()?;
    let rotation = |node: usize| {
        let first = diagram.incident(node).first().map(|&e| Dart::leaving(diagram, node, e));
        let darts = std::iter::successors(first, |dart| Some(clockwise[dart.0]));
        darts.take(diagram.degree(node)).map(Dart::edge).collect()
    };
    let rotations = (0..diagram.node_count()).map(rotation).collect();
    let boundaries = boundaries(diagram, labels, clockwise, context)?;
    let mut embedding =
        Embedding::without_faces(diagram, rotations, complete_boundaries(diagram, boundaries));
    let empty = |&label: &i64| Face { label, external: labels.is_external(label), walks: vec![] };
    let mut faces: Vec<_> = labels.all().iter().map(empty).collect();
    for walk in embedding.walks() {
        faces[labels.left_position(walk[0])].walks.push(walk);
    }
    if faces.is_empty() {
        faces = embedding.default_faces();
    }
    embedding.set_faces(faces);
    Ok(embedding)
}

/// The first and last external nodes of the open walks of one label, in their order around the face.
type OpenWalks = Vec<(usize, usize)>;

fn boundaries(
    diagram: &Diagram,
    labels: &FaceLabels,
    clockwise: &[Dart],
    context: &Context,
) -> Result<Vec<Vec<usize>>> {
    let head = |dart: Dart| {
        let edge = diagram.edge(dart.edge());
        if dart.is_from_white() { edge.black() } else { edge.white() }
    };
    let mut by_label: BTreeMap<i64, OpenWalks> = BTreeMap::new();
    for start in diagram.external_nodes() {
        let Some(edge) = diagram.leg(start) else { continue };
        let mut dart = Dart::leaving(diagram, start, edge);
        while !diagram.is_external(head(dart)) {
            dart = clockwise[dart.reversed().0];
        }
        by_label.entry(labels.left(dart)).or_default().push((start, head(dart)));
    }
    let mut faces: Vec<_> = by_label.into_values().collect();

    // Three or more walks can go around their face in several orders. The numbers of nodes, edges
    // and faces are fixed, so the order with the most boundaries has the least genus.
    let mut best = trace_boundaries(&faces);
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for face in 0..faces.len() {
            let count = faces[face].len();
            for (from, to) in itertools::iproduct!(0..count, 1..count).filter(|_| count > 2) {
                context.check()?;
                let before = faces[face].clone();
                let walk = faces[face].remove(from);
                faces[face].insert(to, walk);
                let trial = trace_boundaries(&faces);
                if trial.len() > best.len() {
                    (best, improved) = (trial, true);
                } else {
                    faces[face] = before;
                }
            }
        }
    }
    Ok(best)
}

fn trace_boundaries(faces: &[OpenWalks]) -> Vec<Vec<usize>> {
    let mut following = BTreeMap::new();
    for walks in faces {
        for (&(_, end), &(start, _)) in walks.iter().zip(walks.iter().cycle().skip(1)) {
            following.insert(start, end);
        }
    }
    let mut boundaries = Vec::new();
    while let Some((first, mut node)) = following.pop_first() {
        let mut boundary = vec![first];
        while let Some(next) = following.remove(&node) {
            boundary.push(std::mem::replace(&mut node, next));
        }
        boundaries.push(boundary);
    }
    boundaries
}
