//! Bipartite diagrams: graphs of white and black nodes, some of them external.
//!
//! A diagram is written as its Kasteleyn matrix, with a row for each white node and a column for
//! each black one, cut into four blocks with the internal nodes at the top and left. An external
//! node has at most one edge, its *leg*, and that edge ends at an internal node.
//!
//! Nodes are indexed from 0 in the order white internal, white external, black internal, black
//! external; the cell language shows the index plus 1. Edges are indexed from 0 in the order of
//! their names.
//!
//! Reference: Galloni, arXiv:1702.03949, section 2.

mod blocks;
pub(crate) mod collapse;
mod evcxr;
pub mod isomorphism;
pub mod matchings;
mod name;
pub(crate) mod sweep;
#[cfg(test)]
mod tests;
mod text;

pub use blocks::{Blocks, Shape};
pub use kasteleyn_base::Block;
pub use name::{EdgeName, Index};

use crate::{EdgeSet, Error, ErrorKind, Result};

/// The colour of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Colour {
    /// A row of the Kasteleyn matrix.
    White,
    /// A column of the Kasteleyn matrix.
    Black,
}

impl Colour {
    /// The other colour.
    #[must_use]
    pub fn opposite(self) -> Self {
        match self {
            Self::White => Self::Black,
            Self::Black => Self::White,
        }
    }
}

/// An edge of a [`Diagram`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    name: EdgeName,
    white: usize,
    black: usize,
}

impl Edge {
    /// Its name.
    pub fn name(&self) -> &EdgeName {
        &self.name
    }

    /// The index of its white node.
    #[inline]
    pub fn white(&self) -> usize {
        self.white
    }

    /// The index of its black node, among all nodes.
    #[inline]
    pub fn black(&self) -> usize {
        self.black
    }

    /// The end that is not `node`.
    #[inline]
    pub fn other(&self, node: usize) -> usize {
        if node == self.white { self.black } else { self.white }
    }
}

/// A checked bipartite diagram. It parses from, and prints as, the list of its four blocks.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Diagram {
    shape: Shape,
    edges: Vec<Edge>,
    incident: Vec<Vec<usize>>,
}

impl Diagram {
    /// Checks the edges of four blocks.
    pub fn from_blocks(blocks: &Blocks) -> Result<Self> {
        let is_scaled = |entry: &&(EdgeName, usize, usize)| blocks.scaled.contains(&entry.0);
        if let Some((name, row, column)) = blocks.entries.iter().find(is_scaled) {
            let (block, place) = place(blocks.shape, *row, *column);
            let message = format!("the edge {name} in {place} has a coefficient other than 1");
            return Err(Error::malformed(block, message).with_hint(
                "drop the coefficient, and write parallel edges as a sum of different names",
            ));
        }
        Self::from_entries(blocks.shape, blocks.entries.iter().cloned())
    }

    /// From each edge's name, row and column in the whole matrix, counted from 0, in any order.
    pub fn from_entries(
        shape: Shape,
        entries: impl IntoIterator<Item = (EdgeName, usize, usize)>,
    ) -> Result<Self> {
        Self::checked(shape, entries.into_iter().collect())
    }

    /// From nodes in any order, each with its colour and whether it is external, and edges that
    /// join two positions in that list. Nodes of one sort keep their order.
    pub fn from_graph(
        nodes: &[(Colour, bool)],
        edges: impl IntoIterator<Item = (EdgeName, usize, usize)>,
    ) -> Result<Self> {
        let count = |sort| nodes.iter().filter(|&&node| node == sort).count();
        let [white, black] =
            [Colour::White, Colour::Black].map(|c| [count((c, false)), count((c, true))]);
        let mut next = [[0, white[0]], [0, black[0]]];
        let mut line = Vec::with_capacity(nodes.len());
        for &(colour, external) in nodes {
            let slot = &mut next[colour as usize][usize::from(external)];
            line.push(*slot);
            *slot += 1;
        }
        let colour = |node: usize| nodes.get(node).map(|sort| sort.0);
        let entries = edges.into_iter().map(|(name, a, b)| match (colour(a), colour(b)) {
            (Some(Colour::White), Some(Colour::Black)) => Ok((name, line[a], line[b])),
            (Some(Colour::Black), Some(Colour::White)) => Ok((name, line[b], line[a])),
            _ => Err(Error::new(
                ErrorKind::MalformedDiagram,
                format!("the edge {name} does not join a white node to a black node"),
            )),
        });
        Self::checked(
            Shape::new(white[0], white[1], black[0], black[1]),
            entries.collect::<Result<_>>()?,
        )
    }

    fn checked(shape: Shape, mut entries: Vec<(EdgeName, usize, usize)>) -> Result<Self> {
        for (name, row, column) in &entries {
            if *row >= shape.white() || *column >= shape.black() {
                let message = format!("the edge {name} lies outside the matrix");
                return Err(Error::new(ErrorKind::MalformedDiagram, message));
            }
            if shape.locate(*row, *column).0 == Block::BottomRight {
                let (block, place) = place(shape, *row, *column);
                return Err(Error::malformed(
                    block,
                    format!("the edge {name} in {place} joins two external nodes"),
                )
                .with_hint(
                    "keep bottomright zero: put a white and a black internal node between them",
                ));
            }
        }
        entries.sort();
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let [(_, first), (block, second)] = [0, 1].map(|i| place(shape, pair[i].1, pair[i].2));
            let message =
                format!("the edge {} occurs twice, in {first} and in {second}", pair[0].0);
            return Err(
                Error::malformed(block, message).with_hint("give each edge a name of its own")
            );
        }
        let edge = |(name, white, column)| Edge { name, white, black: shape.white() + column };
        let diagram = Self::assembled(shape, entries.into_iter().map(edge).collect());
        diagram.check_legs()?;
        Ok(diagram)
    }

    fn assembled(shape: Shape, edges: Vec<Edge>) -> Self {
        let mut incident = vec![vec![]; shape.white() + shape.black()];
        for (index, edge) in edges.iter().enumerate() {
            incident[edge.white].push(index);
            incident[edge.black].push(index);
        }
        Self { shape, edges, incident }
    }

    fn check_legs(&self) -> Result<()> {
        let Some(node) = self.external_nodes().find(|&node| self.degree(node) > 1) else {
            return Ok(());
        };
        let (block, line, first) = match self.colour(node) {
            Colour::White => (Block::BottomLeft, "row", self.shape.internal_white),
            Colour::Black => {
                (Block::TopRight, "column", self.shape.white() + self.shape.internal_black)
            }
        };
        let names =
            itertools::join(self.incident(node).iter().map(|&edge| self.name(edge)), " and ");
        let message = format!(
            "the external node in {line} {} of {block} has the edges {names}",
            node - first + 1
        );
        Err(Error::malformed(block, message).with_hint(
            "an external node takes one edge: make this node internal, or give each edge its own \
             external node",
        ))
    }

    /// How many nodes there are of each sort.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.incident.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The edges, in edge order.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The edge with this index.
    #[inline]
    pub fn edge(&self, edge: usize) -> &Edge {
        &self.edges[edge]
    }

    /// The name of the edge with this index.
    pub fn name(&self, edge: usize) -> &EdgeName {
        &self.edges[edge].name
    }

    /// The index of the edge with this name, or an error that says that there is none.
    pub fn edge_index(&self, name: &EdgeName) -> Result<usize> {
        self.edges.binary_search_by(|edge| edge.name.cmp(name)).map_err(|_| {
            let error = Error::invalid(format!("the diagram has no edge {name}"));
            let shown = itertools::join(self.edges.iter().take(20).map(Edge::name), ", ");
            match self.edges.len() {
                0 => error,
                1..=20 => error.with_hint(format!("use one of {shown}")),
                _ => error.with_hint(format!("use one of {shown}, ...")),
            }
        })
    }

    /// The set of all edges.
    pub fn all_edges(&self) -> EdgeSet {
        EdgeSet::full(self.edges.len())
    }

    /// The edges at a node, in edge order.
    #[inline]
    pub fn incident(&self, node: usize) -> &[usize] {
        &self.incident[node]
    }

    /// The number of edges at a node.
    pub fn degree(&self, node: usize) -> usize {
        self.incident[node].len()
    }

    /// The colour of a node.
    #[inline]
    pub fn colour(&self, node: usize) -> Colour {
        if node < self.shape.white() { Colour::White } else { Colour::Black }
    }

    /// Whether a node is external.
    #[inline]
    pub fn is_external(&self, node: usize) -> bool {
        let white = self.shape.white();
        (self.shape.internal_white..white).contains(&node)
            || node >= white + self.shape.internal_black
    }

    /// The internal nodes, in increasing order.
    pub fn internal_nodes(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let white = self.shape.white();
        (0..self.shape.internal_white).chain(white..white + self.shape.internal_black)
    }

    /// The external nodes in increasing order, which is the default external order.
    pub fn external_nodes(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let white = self.shape.white();
        (self.shape.internal_white..white)
            .chain(white + self.shape.internal_black..self.node_count())
    }

    /// The number of external nodes, n.
    pub fn external_count(&self) -> usize {
        self.shape.external_white + self.shape.external_black
    }

    /// The edge of an external node, unless it is isolated.
    pub fn leg(&self, external_node: usize) -> Option<usize> {
        self.incident[external_node].first().copied()
    }

    /// The external node at one end of an edge, if there is one.
    pub fn external_end(&self, edge: usize) -> Option<usize> {
        [self.edges[edge].white, self.edges[edge].black]
            .into_iter()
            .find(|&node| self.is_external(node))
    }

    /// The edges that end at an external node.
    pub fn external_edges(&self) -> EdgeSet {
        self.external_nodes().filter_map(|node| self.leg(node)).collect()
    }

    /// Each edge's name, row and column, as [`from_entries`](Self::from_entries) takes them.
    pub fn entries(&self) -> impl Iterator<Item = (EdgeName, usize, usize)> + '_ {
        self.edges
            .iter()
            .map(|edge| (edge.name.clone(), edge.white, edge.black - self.shape.white()))
    }

    /// The four blocks, in which an entry lists the indices of its edges.
    pub fn block_matrices(&self) -> [Vec<Vec<Vec<usize>>>; 4] {
        let mut blocks = self.shape.filled(vec![]);
        for (index, edge) in self.edges.iter().enumerate() {
            let (block, row, column) =
                self.shape.locate(edge.white, edge.black - self.shape.white());
            blocks[block as usize][row][column].push(index);
        }
        blocks
    }

    /// The node-by-node matrix whose entry lists the edges from one node to the other: in the perfect
    /// orientation of `matching`, or both ways without one.
    pub fn adjacency(&self, matching: Option<&EdgeSet>) -> Vec<Vec<Vec<usize>>> {
        let mut matrix = vec![vec![vec![]; self.node_count()]; self.node_count()];
        for (index, edge) in self.edges.iter().enumerate() {
            if matching.is_none_or(|matching| !matching.contains(index)) {
                matrix[edge.white][edge.black].push(index);
            }
            if matching.is_none_or(|matching| matching.contains(index)) {
                matrix[edge.black][edge.white].push(index);
            }
        }
        matrix
    }

    /// The same diagram in the form that the checking functions take.
    pub fn to_blocks(&self) -> Blocks {
        Blocks { shape: self.shape, entries: self.entries().collect(), scaled: vec![] }
    }

    /// The diagram without these edges. All nodes stay; the other edges are indexed anew.
    #[must_use]
    pub fn without_edges(&self, edges: &EdgeSet) -> Self {
        let kept = self.edges.iter().enumerate().filter(|(index, _)| !edges.contains(*index));
        Self::assembled(self.shape, kept.map(|(_, edge)| edge.clone()).collect())
    }

    /// The diagram with only these edges. All nodes stay; the edges are indexed anew.
    #[must_use]
    pub fn restricted_to(&self, edges: &EdgeSet) -> Self {
        self.without_edges(&(&self.all_edges() - edges))
    }
}

/// An entry's block, and its position as a user counts it.
fn place(shape: Shape, row: usize, column: usize) -> (Block, String) {
    let (block, row, column) = shape.locate(row, column);
    (block, format!("row {}, column {} of {block}", row + 1, column + 1))
}
