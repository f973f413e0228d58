//! Edges with a direction.

use crate::Diagram;

/// An edge with a direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dart(pub(super) usize);

impl Dart {
    /// The edge run from its white node if `from_white`, and from its black node otherwise.
    pub fn new(edge: usize, from_white: bool) -> Self {
        Self(2 * edge + usize::from(!from_white))
    }

    /// The edge run from this one of its nodes.
    pub fn leaving(diagram: &Diagram, node: usize, edge: usize) -> Self {
        Self::new(edge, diagram.edge(edge).white() == node)
    }

    /// The edge's index in the diagram.
    pub fn edge(self) -> usize {
        self.0 / 2
    }

    /// Whether it runs from the white node to the black node.
    pub fn is_from_white(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// The same edge, run the other way.
    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// A number below twice the number of edges, for indexing tables of darts.
    pub fn index(self) -> usize {
        self.0
    }

    /// 1 from white to black and -1 the other way: the edge's exponent in a path's weight.
    pub fn sign(self) -> i64 {
        if self.is_from_white() { 1 } else { -1 }
    }
}
