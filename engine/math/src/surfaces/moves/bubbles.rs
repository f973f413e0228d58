//! Bubbles: parallel edges under gauging 2, internal faces with two sides under gauging 1.

use rustc_hash::FxHashSet;

use super::{delete_edges_merging_faces, rename_clashes};
use crate::surfaces::embedding::{Dart, FaceLabels};
use crate::surfaces::gauging::Gauging;
use crate::{Diagram, EdgeName, EdgeSet, Result};
use kasteleyn_algebra::graphs::UnionFind;

/// Whether the diagram has a bubble. Gauging 1 needs valid face labels.
pub fn has_bubbles(diagram: &Diagram, gauging: Gauging) -> Result<bool> {
    Ok(match gauging {
        Gauging::One => !two_sided_faces(diagram, &FaceLabels::checked(diagram)?).is_empty(),
        Gauging::Two => !repeated_edges(diagram).is_empty(),
    })
}

/// Keeps the first of each set of parallel edges, with no regard to face labels.
pub fn remove_bubbles(diagram: &Diagram) -> Diagram {
    diagram.without_edges(&repeated_edges(diagram))
}

/// Keeps the first of each set of parallel edges, and merges faces so that the labels stay valid.
pub fn remove_labelled_bubbles(diagram: &Diagram) -> Result<Diagram> {
    delete_edges_merging_faces(diagram, &repeated_edges(diagram))
}

/// Replaces the sides `X[i,j]` and `X[j,k]` of each internal face with two sides by `XX[i,k]`. A
/// name that is taken gets another `X`.
pub fn remove_face_bubbles(diagram: &Diagram) -> Result<Diagram> {
    let labels = FaceLabels::checked(diagram)?;
    // A run of bubbles becomes one edge; a closed ring of them keeps its last face.
    let mut runs = UnionFind::new(diagram.edge_count());
    let mut following = vec![None; diagram.edge_count()];
    let mut is_first = vec![true; diagram.edge_count()];
    for (before, after) in two_sided_faces(diagram, &labels) {
        if runs.union(before, after) {
            (following[before], is_first[after]) = (Some(after), false);
        }
    }
    let (mut entries, mut merged) = (Vec::new(), Vec::new());
    for (edge, (name, row, column)) in diagram.entries().enumerate().filter(|e| is_first[e.0]) {
        match std::iter::successors(following[edge], |&next| following[next]).last() {
            None => entries.push((name, row, column)),
            Some(last) => {
                let faces = [labels.of_edge(edge)[0], labels.of_edge(last)[1]];
                merged.push((EdgeName::indexed("XX", faces), row, column));
            }
        }
    }
    entries.extend(merged);
    rename_clashes(&mut entries, |head| format!("{head}X"));
    Diagram::from_entries(diagram.shape(), entries)
}

/// The edges that are parallel to an earlier one.
fn repeated_edges(diagram: &Diagram) -> EdgeSet {
    let mut seen = FxHashSet::default();
    let ends = |edge: usize| (diagram.edge(edge).white(), diagram.edge(edge).black());
    (0..diagram.edge_count()).filter(|&edge| !seen.insert(ends(edge))).collect()
}

/// The edges `_[_,f]` and `_[f,_]` of each internal face `f` that has no other sides.
fn two_sided_faces(diagram: &Diagram, labels: &FaceLabels) -> Vec<(usize, usize)> {
    let mut sides = vec![Vec::new(); labels.all().len()];
    for from_white in [false, true] {
        for edge in 0..diagram.edge_count() {
            sides[labels.left_position(Dart::new(edge, from_white))].push(edge);
        }
    }
    let bubble = |(sides, &label): (&Vec<usize>, &i64)| match sides[..] {
        [before, after] if before != after && !labels.is_external(label) => Some((before, after)),
        _ => None,
    };
    sides.iter().zip(labels.all()).filter_map(bubble).collect()
}
