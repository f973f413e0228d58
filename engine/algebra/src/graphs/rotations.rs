//! Rotation systems: graphs drawn on oriented surfaces.
//!
//! Edge `e` has two *darts*, `2e` and `2e + 1`, one leaving each of its ends. A node is a cycle of the
//! permutation that takes each dart to the next one clockwise. Crossing an edge and taking the next
//! dart there walks round a face, with the face on the left.
//!
//! Reference: B. Mohar, C. Thomassen, *Graphs on Surfaces*, section 3.2.

/// The successor of a dart that is at no node.
const ABSENT: u32 = u32::MAX;
/// The number of an edge or a face that has none yet.
const UNNUMBERED: usize = usize::MAX;

/// The clockwise order of the darts at each node. An edge may be left out, and keeps its number.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RotationSystem {
    next: Vec<u32>,
}

impl RotationSystem {
    /// The system in which each of `nodes` lists its darts clockwise.
    pub fn new(
        edge_count: usize,
        nodes: impl IntoIterator<Item: IntoIterator<Item = usize>>,
    ) -> Self {
        let mut system = Self { next: vec![ABSENT; 2 * edge_count] };
        nodes.into_iter().for_each(|darts| system.add_node(darts));
        system
    }

    /// The number of edges, with those left out.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.next.len() / 2
    }

    /// Whether the dart is at a node.
    #[inline]
    pub fn contains(&self, dart: usize) -> bool {
        self.next[dart] != ABSENT
    }

    /// The next dart clockwise.
    #[inline]
    pub fn next(&self, dart: usize) -> usize {
        self.next[dart] as usize
    }

    /// The dart that follows this one round the face on its left.
    #[inline]
    pub fn turn_left(&self, dart: usize) -> usize {
        self.next(dart ^ 1)
    }

    /// The darts of a node, clockwise from `start`.
    #[inline]
    pub fn around(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), move |&dart| {
            Some(self.next(dart)).filter(|&d| d != start)
        })
    }

    /// The darts of each node from its least, in the order of those.
    pub fn nodes(&self) -> Vec<Vec<usize>> {
        let (mut seen, mut nodes) = (vec![false; self.next.len()], Vec::new());
        for start in (0..self.next.len()).filter(|&dart| self.contains(dart)) {
            if !seen[start] {
                nodes.push(self.around(start).inspect(|&dart| seen[dart] = true).collect());
            }
        }
        nodes
    }

    /// The system with the order reversed at each node whose darts are `chosen`.
    pub fn reversed_where(&self, chosen: impl Fn(usize) -> bool) -> Self {
        let mut reversed = self.clone();
        for dart in (0..self.next.len()).filter(|&dart| self.contains(dart) && chosen(dart)) {
            reversed.next[self.next(dart)] = dart as u32;
        }
        reversed
    }

    /// The mirror image.
    pub fn mirrored(&self) -> Self {
        self.reversed_where(|_| true)
    }

    /// The system with the two darts of each edge exchanged.
    pub fn with_ends_swapped(&self) -> Self {
        let swapped = |dart: usize| self.next[dart ^ 1] ^ u32::from(self.contains(dart ^ 1));
        Self { next: (0..self.next.len()).map(swapped).collect() }
    }

    /// Makes room for more edges, which are left out until their darts are placed.
    #[inline]
    pub fn add_edges(&mut self, count: usize) {
        self.next.resize(self.next.len() + 2 * count, ABSENT);
    }

    /// Makes a node of darts that are at none, clockwise.
    #[inline]
    pub fn add_node(&mut self, darts: impl IntoIterator<Item = usize>) {
        let mut darts = darts.into_iter();
        let Some(first) = darts.next() else { return };
        let last = darts.fold(first, |previous, dart| {
            self.next[previous] = dart as u32;
            dart
        });
        self.next[last] = first as u32;
    }

    /// Puts a dart that is at no node next after `dart`.
    #[inline]
    pub fn insert_after(&mut self, dart: usize, new: usize) {
        self.next[new] = std::mem::replace(&mut self.next[dart], new as u32);
    }

    /// Takes a dart out of its node.
    #[inline]
    pub fn remove(&mut self, dart: usize) {
        let previous = self.around(dart).last().unwrap_or(dart);
        self.next[previous] = self.next[dart];
        self.next[dart] = ABSENT;
    }

    /// Merges two nodes at the corners after these darts.
    #[inline]
    pub fn join(&mut self, first: usize, second: usize) {
        self.next.swap(first, second);
    }

    /// Walks once round each face that lies on the left of one of `starts`, and calls `visit` with
    /// the face's number and each dart. Gives the number of each dart's face, and how many there are.
    pub fn trace_faces(
        &self,
        starts: impl IntoIterator<Item = usize>,
        mut visit: impl FnMut(usize, usize),
    ) -> (Vec<usize>, usize) {
        let (mut face_of, mut count) = (vec![UNNUMBERED; self.next.len()], 0);
        for mut dart in starts.into_iter().filter(|&dart| self.contains(dart)) {
            let is_new = face_of[dart] == UNNUMBERED;
            while face_of[dart] == UNNUMBERED {
                face_of[dart] = count;
                visit(count, dart);
                dart = self.turn_left(dart);
            }
            count += usize::from(is_new);
        }
        (face_of, count)
    }

    /// The walks of [`trace_faces`](Self::trace_faces).
    pub fn faces(&self, starts: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
        let mut walks: Vec<Vec<usize>> = Vec::new();
        self.trace_faces(starts, |face, dart| {
            walks.resize_with(face + 1, Vec::new);
            walks[face].push(dart);
        });
        walks
    }

    /// Numbers `starts`, and then the edges that they lead to, breadth first. No symmetry of a
    /// connected system fixes a dart, so the start alone decides the result.
    pub fn explore(&self, starts: impl IntoIterator<Item = usize>, numbering: &mut Numbering) {
        let mut done = numbering.order.len();
        numbering.extend(starts);
        while let Some(&edge) = numbering.order.get(done) {
            numbering.push(self.next(2 * edge) / 2);
            numbering.push(self.next(2 * edge + 1) / 2);
            done += 1;
        }
    }

    /// The numbered edges, which must be whole connected parts, under their new numbers.
    pub fn renumbered(&self, numbering: &Numbering) -> Self {
        let renamed = |dart: usize| (2 * numbering.number[dart / 2] + dart % 2) as u32;
        let mut next = Vec::with_capacity(2 * numbering.order.len());
        for &edge in &numbering.order {
            next.extend([renamed(self.next(2 * edge)), renamed(self.next(2 * edge + 1))]);
        }
        Self { next }
    }
}

/// New numbers, from 0, for some edges.
#[derive(Clone, Debug)]
pub struct Numbering {
    order: Vec<usize>,
    number: Vec<usize>,
}

impl Numbering {
    /// No number yet for any of these edges.
    #[inline]
    pub fn new(edge_count: usize) -> Self {
        Self { order: Vec::with_capacity(edge_count), number: vec![UNNUMBERED; edge_count] }
    }

    /// The edges, in the order of their new numbers.
    #[inline]
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// Whether the edge has a number.
    #[inline]
    pub fn contains(&self, edge: usize) -> bool {
        self.number[edge] != UNNUMBERED
    }

    /// Takes back all but the first `count` numbers.
    pub fn truncate(&mut self, count: usize) {
        self.order.drain(count..).for_each(|edge| self.number[edge] = UNNUMBERED);
    }

    #[inline]
    fn push(&mut self, edge: usize) {
        if !self.contains(edge) {
            self.number[edge] = self.order.len();
            self.order.push(edge);
        }
    }
}

/// Gives the next number to each edge that has none.
impl Extend<usize> for Numbering {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, edges: I) {
        edges.into_iter().for_each(|edge| self.push(edge));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_parallel_edges_lie_on_a_sphere_or_a_torus() {
        let mut sphere = RotationSystem::new(3, [[0, 2, 4], [5, 3, 1]]);
        assert_eq!(sphere.faces(0..6), [[0, 5], [1, 2], [3, 4]]);
        assert_eq!(sphere.with_ends_swapped(), sphere.mirrored());
        let torus = sphere.reversed_where(|dart| dart % 2 == 1);
        assert_eq!(torus.faces(0..6), [[0, 3, 4, 1, 2, 5]]);
        [2, 3].into_iter().for_each(|dart| sphere.remove(dart));
        assert_eq!((sphere.nodes(), sphere.faces(0..6).len()), (vec![vec![0, 4], vec![1, 5]], 2));
    }

    #[test]
    fn exploring_forgets_the_numbers_of_the_edges() {
        let from = |system: RotationSystem, start| {
            let mut numbering = Numbering::new(3);
            system.explore([start], &mut numbering);
            system.renumbered(&numbering)
        };
        let first = RotationSystem::new(3, [vec![0, 2, 4], vec![1, 3], vec![5]]);
        let second = RotationSystem::new(3, [vec![4, 0, 2], vec![5, 1], vec![3]]);
        assert_eq!(from(first.clone(), 0), from(second.clone(), 2));
        assert_ne!(from(first, 0), from(second, 0));
    }
}
