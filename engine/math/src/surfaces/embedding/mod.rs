//! Drawings of a diagram on an oriented surface with boundaries.
//!
//! **Definitions.** An [`Embedding`] is a rotation system: the clockwise order of the edges at each
//! node, and of the external nodes along each boundary. Shrinking every boundary to a point gives a
//! graph on a closed surface, and always taking the next edge clockwise traces the walks around its
//! faces. A face with one walk is a disk; a face with several surrounds separate parts of the
//! diagram, or a handle. The genus follows from Euler's formula
//! `V + B - E + Σ (2 - walks of the face) = 2 (pieces of the surface) - 2 genus`.
//!
//! **Face labels.** The edge `X[i,j]` has face `i` on its left and `j` on its right, going from its
//! white node to its black node. So `X[i,j]` is followed by `X[j,k]` clockwise around a white node
//! and anticlockwise around a black one.
//!
//! **Reference.** B. Mohar, C. Thomassen, *Graphs on Surfaces*, chapters 3 and 4; S. Franco,
//! *Bipartite field theories*, arXiv:1207.0807.

mod dart;
mod disk;
mod from_labels;
mod homology;
mod labels;
mod low_genus;
mod orders;
mod sphere;
#[cfg(test)]
mod tests;

pub use dart::Dart;
pub use disk::{disk_order, is_planar, planar_order};
pub(crate) use homology::TreeCotree;
pub use kasteleyn_algebra::graphs::planarity::{is_planar_graph, planar_rotations};
pub use labels::{
    FaceLabels, LabelViolations, cyclic_edge_orderings, has_face_labels, label_faces,
    label_violations,
};
pub(crate) use labels::{integer_labels, names_for_labels};

use crate::{Context, Diagram, Error, ErrorKind, Result};
use kasteleyn_algebra::graphs::{RotationSystem, UnionFind};

/// A region of the surface between the edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Face {
    label: i64,
    external: bool,
    walks: Vec<Vec<Dart>>,
}

impl Face {
    /// The number that stands for this face in the edges' labels.
    pub fn label(&self) -> i64 {
        self.label
    }

    /// Whether it touches a boundary.
    pub fn is_external(&self) -> bool {
        self.external
    }

    /// The closed walks around it, each with the face on its left; a disk has one. A walk that
    /// reaches an external node goes on from the previous node of that boundary that has an edge.
    pub fn walks(&self) -> &[Vec<Dart>] {
        &self.walks
    }

    /// Its sides, if it is an internal face and a disk.
    pub fn polygon(&self) -> Option<&[Dart]> {
        match &self.walks[..] {
            [walk] if !self.external => Some(walk),
            _ => None,
        }
    }
}

/// A drawing of a diagram without crossings. Nodes and edges are numbered as in that diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Embedding {
    /// The node that each dart leaves.
    tails: Vec<usize>,
    rotations: Vec<Vec<usize>>,
    boundaries: Vec<Vec<usize>>,
    /// The graph with each boundary shrunk to a node.
    clockwise: RotationSystem,
    anticlockwise: RotationSystem,
    faces: Vec<Face>,
    left_faces: Vec<usize>,
    genus: usize,
}

impl Embedding {
    /// The embedding with these clockwise orders of the edges at each node and of the external nodes
    /// along each boundary. Parts of the diagram without external edges are put in the last face.
    ///
    /// Internal faces are labelled from 1, and the external ones follow along the boundaries.
    pub fn new(
        diagram: &Diagram,
        rotations: Vec<Vec<usize>>,
        boundaries: Vec<Vec<usize>>,
    ) -> Result<Self> {
        let sorted = |mut list: Vec<usize>| {
            list.sort_unstable();
            list
        };
        let fits = |node: usize| sorted(rotations[node].clone()) == diagram.incident(node);
        if rotations.len() != diagram.node_count() || !(0..rotations.len()).all(fits) {
            return Err(Error::invalid("a rotation must list each edge of its node once"));
        }
        if !diagram.external_nodes().eq(sorted(boundaries.concat())) {
            return Err(Error::invalid("the boundaries must list each external node once"));
        }
        Ok(Self::assemble(diagram, rotations, boundaries))
    }

    /// The embedding with these clockwise orders of the edges at each node and the fewest
    /// boundaries: external edges that point into the same face end on the same boundary.
    pub fn with_rotations(diagram: &Diagram, rotations: Vec<Vec<usize>>) -> Result<Self> {
        let apart = diagram.external_nodes().map(|node| vec![node]).collect();
        let apart = Self::new(diagram, rotations, apart)?;
        let mut parts = apart.connected_parts();
        let mut is_joined = vec![false; diagram.node_count()];
        let mut boundaries = vec![Vec::new()];
        for walk in apart.walks() {
            let nodes = walk.iter().map(|&dart| apart.tail(dart));
            let nodes: Vec<_> = nodes.filter(|&node| diagram.is_external(node)).collect();
            match nodes.first().map(|&node| parts.find(node)) {
                None => {}
                // Separate parts can stand side by side along one boundary.
                Some(part) if !is_joined[part] => {
                    is_joined[part] = true;
                    boundaries[0].extend(nodes);
                }
                Some(_) => boundaries.push(nodes),
            }
        }
        Ok(Self::assemble(diagram, apart.rotations, complete_boundaries(diagram, boundaries)))
    }

    /// The simplest embedding that we can find, whatever the edges' names: the [disk](Self::disk)
    /// if there is one, else the sphere with few boundaries, else a surface of low genus.
    ///
    /// Whether a disk or a sphere will do is decided exactly. The least number of boundaries and the
    /// least genus are NP-hard, and come from searches of a fixed effort that always give the same
    /// answer for the same diagram.
    pub fn best(diagram: &Diagram, context: &Context) -> Result<Self> {
        if let Some(disk) = Self::disk(diagram) {
            return Ok(disk);
        }
        let rotations = match sphere::rotations(diagram, context)? {
            Some(rotations) => rotations,
            None => low_genus::rotations(diagram, context)?,
        };
        Self::with_rotations(diagram, rotations)
    }

    /// The embedding [that the labels give](Self::from_labels) if they give one, else the
    /// [best](Self::best).
    pub fn labelled_or_best(diagram: &Diagram, context: &Context) -> Result<Self> {
        match Self::from_labels(diagram, context) {
            Err(error) if error.kind() == ErrorKind::FaceLabels => Self::best(diagram, context),
            result => result,
        }
    }

    /// The number of handles of the surface.
    pub fn genus(&self) -> usize {
        self.genus
    }

    /// The external nodes of each boundary, in order with the surface on the right, which is
    /// clockwise for a disk. Each boundary ends at its highest node, and boundaries come in the
    /// order of their lowest nodes. A diagram without external nodes has none.
    pub fn boundaries(&self) -> &[Vec<usize>] {
        &self.boundaries
    }

    /// Whether the surface is a disk, or a sphere for a diagram without external nodes.
    pub fn is_disk(&self) -> bool {
        self.genus == 0 && self.boundaries.len() <= 1
    }

    /// The edges at a node, clockwise.
    pub fn rotation(&self, node: usize) -> &[usize] {
        &self.rotations[node]
    }

    /// The faces, in the order of their labels.
    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    /// The position in [`faces`](Self::faces) of the face on the dart's left.
    pub fn left_face(&self, dart: Dart) -> usize {
        self.left_faces[dart.0]
    }

    /// The node that the dart leaves.
    pub fn tail(&self, dart: Dart) -> usize {
        self.tails[dart.0]
    }

    /// The node that the dart reaches.
    pub fn head(&self, dart: Dart) -> usize {
        self.tail(dart.reversed())
    }

    /// The dart that follows this one on a path that turns as far left as it can.
    pub fn turn_left(&self, dart: Dart) -> Dart {
        Dart(self.clockwise.turn_left(dart.0))
    }

    /// The dart that follows this one on a path that turns as far right as it can.
    pub fn turn_right(&self, dart: Dart) -> Dart {
        Dart(self.anticlockwise.turn_left(dart.0))
    }

    /// The labels `[i, j]` that the edge has in this embedding.
    pub fn edge_labels(&self, edge: usize) -> [i64; 2] {
        let label = |from_white| self.faces[self.left_face(Dart::new(edge, from_white))].label;
        [label(true), label(false)]
    }

    pub(crate) fn rotation_system(&self) -> &RotationSystem {
        &self.clockwise
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.tails.len() / 2
    }

    /// Builds the embedding from orders that are known to be complete, and labels its faces.
    fn assemble(
        diagram: &Diagram,
        rotations: Vec<Vec<usize>>,
        boundaries: Vec<Vec<usize>>,
    ) -> Self {
        let mut embedding = Self::without_faces(diagram, rotations, boundaries);
        let faces = embedding.default_faces();
        embedding.set_faces(faces);
        embedding
    }

    fn without_faces(
        diagram: &Diagram,
        rotations: Vec<Vec<usize>>,
        mut boundaries: Vec<Vec<usize>>,
    ) -> Self {
        boundaries.retain(|boundary| !boundary.is_empty());
        boundaries.iter_mut().for_each(|boundary| end_at_highest(boundary));
        boundaries.sort_by_key(|boundary| boundary.iter().min().copied());
        let tails: Vec<_> =
            diagram.edges().iter().flat_map(|edge| [edge.white(), edge.black()]).collect();
        let leaving = |node: usize| {
            rotations[node].iter().map(move |&edge| Dart::leaving(diagram, node, edge).0)
        };
        let internal = diagram.internal_nodes().map(leaving);
        let mut clockwise = RotationSystem::new(diagram.edge_count(), internal);
        for boundary in &boundaries {
            clockwise.add_node(boundary.iter().rev().flat_map(|&node| leaving(node)));
        }
        let anticlockwise = clockwise.mirrored();
        let (faces, left_faces) = (Vec::new(), Vec::new());
        Self { tails, rotations, boundaries, clockwise, anticlockwise, faces, left_faces, genus: 0 }
    }

    /// Every face walk once: first those along the boundaries, then the others by their nodes.
    fn walks(&self) -> Vec<Vec<Dart>> {
        let nodes = self.boundaries.iter().flatten().copied().chain(0..self.rotations.len());
        let leaving = |node: usize| {
            self.rotations[node].iter().map(move |&e| Dart::new(e, self.tails[2 * e] == node).0)
        };
        let walks = self.clockwise.faces(nodes.flat_map(leaving));
        walks.into_iter().map(|walk| walk.into_iter().map(Dart).collect()).collect()
    }

    /// The nodes, joined along edges and along boundaries.
    fn connected_parts(&self) -> UnionFind {
        let mut parts = UnionFind::new(self.rotations.len());
        for ends in self.tails.chunks(2).chain(self.boundaries.iter().flat_map(|b| b.windows(2))) {
            parts.union(ends[0], ends[1]);
        }
        parts
    }

    fn default_faces(&self) -> Vec<Face> {
        let mut is_external = vec![false; self.rotations.len()];
        for &node in self.boundaries.iter().flatten() {
            is_external[node] = true;
        }
        let face = |walk: Vec<Dart>| {
            let external = is_external[self.tail(walk[0])];
            Face { label: 0, external, walks: vec![walk] }
        };
        let faces: Vec<_> = self.walks().into_iter().map(face).collect();

        // Each connected part gives one walk to the last face, so that the surface is connected.
        let mut parts = self.connected_parts();
        let mut outer = vec![None; self.rotations.len()];
        for (index, face) in faces.iter().enumerate() {
            let rank = if face.external { (true, 0) } else { (false, face.walks[0].len()) };
            let best = &mut outer[parts.find(self.tail(face.walks[0][0]))];
            *best = (*best).max(Some((rank, index)));
        }
        let outer: rustc_hash::FxHashSet<_> = outer.iter().flatten().map(|best| best.1).collect();
        let mut last = Face { label: 0, external: !self.boundaries.is_empty(), walks: Vec::new() };
        let mut result = Vec::new();
        for (index, face) in faces.into_iter().enumerate() {
            if outer.contains(&index) {
                last.walks.extend(face.walks);
            } else {
                result.push(face);
            }
        }
        result.sort_by_key(|face| face.external);
        result.push(last);
        for (face, label) in result.iter_mut().zip(1..) {
            face.label = label;
        }
        result
    }

    fn set_faces(&mut self, faces: Vec<Face>) {
        self.left_faces = vec![0; self.tails.len()];
        let mut pieces = self.connected_parts();
        let mut euler = -(self.edge_count() as i64);
        for (index, face) in faces.iter().enumerate().filter(|(_, face)| !face.walks.is_empty()) {
            euler += 2 - face.walks.len() as i64;
            for dart in face.walks.iter().flatten() {
                self.left_faces[dart.0] = index;
                pieces.union(self.tails[dart.0], self.tails[face.walks[0][0].0]);
            }
        }
        let has_edges = |node: &usize| !self.rotations[*node].is_empty();
        let mut counted = vec![false; self.rotations.len()];
        for node in (0..self.rotations.len()).filter(has_edges) {
            euler += if std::mem::replace(&mut counted[pieces.find(node)], true) { 1 } else { -1 };
        }
        for boundary in &self.boundaries {
            euler -= boundary.iter().copied().filter(has_edges).skip(1).count() as i64;
        }
        self.genus = (-euler / 2) as usize;
        self.faces = faces;
    }
}

fn end_at_highest(order: &mut [usize]) {
    let highest = (0..order.len()).max_by_key(|&at| order[at]);
    order.rotate_left(highest.map_or(0, |at| at + 1));
}

/// Puts the external nodes that have no edge on the first boundary, each after the highest lower
/// node there, so that an increasing order stays increasing.
fn complete_boundaries(diagram: &Diagram, mut boundaries: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    if boundaries.is_empty() {
        boundaries.push(Vec::new());
    }
    let first = &mut boundaries[0];
    for node in diagram.external_nodes().filter(|&node| diagram.degree(node) == 0) {
        let before = (0..first.len()).max_by_key(|&at| (first[at] < node, first[at]));
        first.insert(before.map_or(0, |at| at + 1), node);
    }
    boundaries
}
