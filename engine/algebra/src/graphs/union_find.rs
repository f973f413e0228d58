//! Sets of numbers that can be merged.

/// A partition of `0..count`, in which each set is known by its least member.
#[derive(Clone, Debug)]
pub struct UnionFind(Vec<usize>);

impl UnionFind {
    /// Each number in a set of its own.
    #[inline]
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The least member of the set that holds `member`.
    #[inline]
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// Merges the two members' sets, and tells whether they were apart.
    #[inline]
    pub fn union(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
        a != b
    }
}
