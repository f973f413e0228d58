//! Cycles of a graph on a surface, modulo the boundaries of faces.
//!
//! Take a spanning forest of the graph, and a spanning forest of the faces across the remaining
//! edges. Each edge left over, a *generator*, closes one cycle with the first forest. Those cycles
//! and the boundaries of all faces but the roots of the second forest are an integer basis of the
//! cycles. For coordinates modulo the faces, give the generators the unit vectors and the first forest
//! zero; the edges of the second are then fixed, from its leaves inward, by each face summing to zero.
//!
//! **Reference.** D. Eppstein, *Dynamic generators of topologically embedded graphs*,
//! arXiv:cs/0207082.

use super::{Dart, Embedding};
use kasteleyn_algebra::graphs::UnionFind;

/// The split of the edges into a forest of nodes, a forest of faces, and generators.
pub(crate) struct TreeCotree {
    /// The edges of the forest of nodes.
    pub tree: Vec<usize>,
    pub generators: Vec<usize>,
    /// The least face of each tree of faces.
    pub roots: Vec<usize>,
    /// The darts that have each face on their left.
    pub sides: Vec<Vec<Dart>>,
    /// Every other face with its side towards the root, parents first.
    pub entries: Vec<(usize, Dart)>,
    edge_count: usize,
}

impl TreeCotree {
    /// For edges with these ends, of which `joined` says which count as one node.
    pub fn new(
        ends: &[(usize, usize)],
        mut joined: UnionFind,
        face_count: usize,
        left_face: &dyn Fn(Dart) -> usize,
    ) -> Self {
        let mut face_parts = UnionFind::new(face_count);
        let mut sides = vec![Vec::new(); face_count];
        let mut crossings = sides.clone();
        let (mut tree, mut generators) = (Vec::new(), Vec::new());
        for (edge, &(white, black)) in ends.iter().enumerate() {
            let dart = Dart::new(edge, true);
            let (left, right) = (left_face(dart), left_face(dart.reversed()));
            sides[left].push(dart);
            sides[right].push(dart.reversed());
            if joined.union(white, black) {
                tree.push(edge);
            } else if face_parts.union(left, right) {
                crossings[left].push(dart.reversed());
                crossings[right].push(dart);
            } else {
                generators.push(edge);
            }
        }
        let roots: Vec<_> = (0..face_count).filter(|&face| face_parts.find(face) == face).collect();
        let mut pending: Vec<Dart> =
            roots.iter().flat_map(|&root| crossings[root].clone()).collect();
        let mut entries = Vec::new();
        while let Some(entry) = pending.pop() {
            let face = left_face(entry);
            entries.push((face, entry));
            pending.extend(crossings[face].iter().filter(|exit| exit.edge() != entry.edge()));
        }
        Self { tree, generators, roots, sides, entries, edge_count: ends.len() }
    }

    /// A vector for each edge, run from white to black, that sums to zero around every face but the
    /// roots, and to a unit vector around the cycle of each generator.
    pub fn coordinates(&self) -> Vec<Vec<i64>> {
        let mut vectors = vec![vec![0; self.generators.len()]; self.edge_count];
        for (axis, &edge) in self.generators.iter().enumerate() {
            vectors[edge][axis] = 1;
        }
        for &(face, entry) in self.entries.iter().rev() {
            let total = |axis: usize| -> i64 {
                self.sides[face].iter().map(|side| side.sign() * vectors[side.edge()][axis]).sum()
            };
            vectors[entry.edge()] =
                (0..self.generators.len()).map(|axis| -entry.sign() * total(axis)).collect();
        }
        vectors
    }
}

impl Embedding {
    /// A vector for each edge, run from white to black, whose sum along a closed path is the path's
    /// homology class in some basis, on the surface with its boundaries capped. The vectors have
    /// `2 genus` entries when every face is a disk, and can have fewer otherwise.
    pub fn windings(&self) -> Vec<Vec<i64>> {
        let mut joined = UnionFind::new(self.rotations.len());
        for pair in self.boundaries.iter().flat_map(|boundary| boundary.windows(2)) {
            joined.union(pair[0], pair[1]);
        }
        let ends: Vec<_> = self.tails.chunks(2).map(|ends| (ends[0], ends[1])).collect();
        TreeCotree::new(&ends, joined, self.faces.len(), &|dart| self.left_face(dart)).coordinates()
    }

    /// The [`windings`](Self::windings) of an embedding on the torus whose edges wind both ways
    /// around it. In the periodic picture, an edge runs from its white node to the copy of its black
    /// node that is shifted by this vector. The basis may have either orientation.
    pub fn torus_windings(&self) -> Option<Vec<[i64; 2]>> {
        if self.genus != 1 {
            return None;
        }
        self.windings().into_iter().map(|winding| winding.try_into().ok()).collect()
    }
}
