//! Removing edges from a diagram with face labels.

use super::rename_clashes;
use crate::diagrams::matchings;
use crate::surfaces::embedding::{Dart, FaceLabels};
use crate::{Diagram, EdgeSet, Result};
use kasteleyn_algebra::graphs::UnionFind;

/// Removes these edges and all that are then in no perfect matching, and
/// [merges faces](delete_edges_merging_faces).
pub fn higgs_edges(diagram: &Diagram, edges: &EdgeSet) -> Result<Diagram> {
    delete_edges_merging_faces(diagram, &matchings::consistent_edge_removal(diagram, edges))
}

/// Removes exactly these edges, and gives the faces that merge their least label.
///
/// Of edges whose names then clash, the first in the old edge order keeps its name, and the next get
/// `X`, `XX`, ... in front.
pub fn delete_edges_merging_faces(diagram: &Diagram, edges: &EdgeSet) -> Result<Diagram> {
    let labels = FaceLabels::of(diagram)?;
    let sides = |edge| [true, false].map(|side| labels.left_position(Dart::new(edge, side)));
    let mut faces = UnionFind::new(labels.all().len());
    for [left, right] in (0..diagram.edge_count()).filter(|&e| edges.contains(e)).map(sides) {
        faces.union(left, right);
    }
    let kept = diagram.entries().enumerate().filter(|(edge, _)| !edges.contains(*edge));
    let mut entries: Vec<_> = kept
        .map(|(edge, (name, row, column))| {
            (name.with_indices(sides(edge).map(|face| labels.all()[faces.find(face)])), row, column)
        })
        .collect();
    rename_clashes(&mut entries, |head| format!("X{head}"));
    Diagram::from_entries(diagram.shape(), entries)
}
