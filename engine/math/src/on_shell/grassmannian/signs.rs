//! The signs of the boundary measurement.
//!
//! On a disk every loop counts with a plus, and an entry takes a minus for each source strictly
//! between its row's source and its column. On a sphere with several boundaries, a path also takes
//! a minus each time that it crosses the cuts that lead from its source's boundary to its sink's
//! (Gekhtman, Shapiro and Vainshtein, arXiv:0901.0020). At any genus the signs of Franco, Galloni,
//! Penante and Wen (arXiv:1502.02034) are signs on the edges (Machacek, arXiv:1609.07525), and any
//! signs on the edges keep each minor a sum of matchings with coefficients 1 and -1.
//!
//! Off the disk we therefore solve for edge signs, modulo 2, from Kasteleyn's condition on the
//! faces. Call a corner a *sink* when both its edges point into it (at a leaf: out of it). The
//! product of the signs around an internal face is `-(-1)^sinks`. Along a face from external node
//! `a` to the next one `b`, it is `(-1)^sinks`, with a minus if `b` is a source and one if `b` does
//! not come later in the order; an entry whose column comes before its source takes a minus in
//! return. On a disk this gives the rule above. What stays free is the winding of the cuts and a
//! sign for each cycle of a handle, which is spent on making the loops positive. As with cuts, the
//! signs depend on the reference once there are several boundaries.

use kasteleyn_algebra::matrix::ParitySystem;

use super::PathMatrix;
use super::network::Network;
use crate::diagrams::matchings;
use crate::surfaces::embedding::{self, Dart, Embedding};
use crate::{Context, Diagram, EdgeSet, Error, Result};

/// The order of the external nodes in [`boundary_measurement`](super::boundary_measurement): around
/// the disk if the diagram is planar, and otherwise around one boundary after another.
pub fn boundary_order(diagram: &Diagram, context: &Context) -> Result<Vec<usize>> {
    match embedding::planar_order(diagram) {
        Some(order) => Ok(order),
        None => Ok(Embedding::best(diagram, context)?.boundaries().concat()),
    }
}

/// The boundaries of a diagram drawn on a sphere, and the cuts that join them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cuts {
    order: Vec<usize>,
    boundaries: Vec<Vec<usize>>,
    cuts: Vec<([usize; 2], EdgeSet)>,
}

impl Cuts {
    /// From the external nodes in the order in which a walk along the boundaries and cuts meets
    /// them, and the nodes of each boundary.
    pub fn new(diagram: &Diagram, order: Vec<usize>, boundaries: Vec<Vec<usize>>) -> Result<Self> {
        for (mut nodes, what) in [(order.clone(), "ordering"), (boundaries.concat(), "boundaries")]
        {
            nodes.sort_unstable();
            if !nodes.into_iter().eq(diagram.external_nodes()) {
                let numbers = itertools::join(diagram.external_nodes().map(|node| node + 1), ", ");
                let message = format!("the {what} must list each external node once");
                return Err(Error::invalid(message).with_hint(format!("use the nodes {numbers}")));
            }
        }
        Ok(Self { order, boundaries, cuts: Vec::new() })
    }

    /// Adds a cut between the boundaries at two positions in their list, with the edges that it
    /// crosses an odd number of times.
    pub fn add(&mut self, between: [usize; 2], crossed: EdgeSet) -> Result<()> {
        if between[0] == between[1] || between.iter().any(|&at| at >= self.boundaries.len()) {
            return Err(Error::invalid("a cut must join two different boundaries of the list"));
        }
        self.cuts.push((between, crossed));
        Ok(())
    }

    pub(super) fn order(&self) -> &[usize] {
        &self.order
    }

    /// The edges crossed by the shortest chain of cuts between the boundaries of two nodes.
    pub(super) fn crossed_between(&self, from: usize, to: usize) -> Result<EdgeSet> {
        let boundary = |node| self.boundaries.iter().position(|nodes| nodes.contains(&node));
        let mut reached = Vec::from_iter(boundary(from).map(|start| (start, EdgeSet::new())));
        let mut next = 0;
        while let Some((here, crossed)) = reached.get(next).cloned() {
            if Some(here) == boundary(to) {
                return Ok(crossed);
            }
            for (ends, edges) in self.cuts.iter().filter(|cut| cut.0.contains(&here)) {
                let there = ends[0] + ends[1] - here;
                if reached.iter().all(|known| known.0 != there) {
                    reached.push((there, &crossed ^ edges));
                }
            }
            next += 1;
        }
        let message = format!("no cuts join the boundaries of nodes {} and {}", from + 1, to + 1);
        Err(Error::invalid(message).with_hint("add a cut between them, even if it crosses no edge"))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum EntrySign {
    None,
    SourcesBetween,
    SourcesBetweenAndBackward,
}

pub(super) struct Signs {
    /// The external nodes, in the order of the columns.
    pub(super) order: Vec<usize>,
    /// The edges whose weight changes sign.
    pub(super) flips: EdgeSet,
    /// Whether a loop counts with a plus in the loop denominator, apart from `flips`.
    pub(super) positive_loops: bool,
    entry_sign: EntrySign,
}

impl Signs {
    pub(super) fn none(diagram: &Diagram) -> Self {
        let order = diagram.external_nodes().collect();
        Self { order, flips: EdgeSet::new(), positive_loops: false, entry_sign: EntrySign::None }
    }

    pub(super) fn on_disk(order: Vec<usize>) -> Self {
        let entry_sign = EntrySign::SourcesBetween;
        Self { order, flips: EdgeSet::new(), positive_loops: true, entry_sign }
    }

    pub(super) fn automatic(network: &Network) -> Result<Self> {
        match embedding::planar_order(network.diagram) {
            Some(order) => Ok(Self::on_disk(order)),
            None => Self::from_faces(network, &Embedding::best(network.diagram, network.context)?),
        }
    }

    pub(super) fn from_faces(network: &Network, embedding: &Embedding) -> Result<Self> {
        let order = embedding.boundaries().concat();
        let faces = face_conditions(network, embedding, &order);
        let loops: Vec<Condition> = network.cycles()?.into_iter().map(|c| (c, true)).collect();
        let mut system = ParitySystem::default();
        impose(&mut system, &faces, network.context)?;
        if !impose(&mut system, &loops, network.context)? {
            let mut loops_first = ParitySystem::default();
            if impose(&mut loops_first, &loops, network.context)? {
                impose(&mut loops_first, &faces, network.context)?;
                system = loops_first;
            } else if has_only_entries_for_minors(network) {
                return Ok(Self::on_disk(order));
            }
        }
        let flips = system.solve();
        let entry_sign = EntrySign::SourcesBetweenAndBackward;
        Ok(Self { order, flips, positive_loops: false, entry_sign })
    }

    /// The sources, in the order of the columns.
    pub(super) fn sources(&self, network: &Network) -> Vec<usize> {
        let sources = matchings::source_nodes(network.diagram, &network.reference);
        self.order.iter().copied().filter(|node| sources.binary_search(node).is_ok()).collect()
    }

    /// Whether the entry of a row and a column takes a minus, given the columns of the sources.
    pub(super) fn negates(&self, source_columns: &[usize], row: usize, column: usize) -> bool {
        let own = source_columns[row];
        let between = own.min(column) + 1..own.max(column);
        let odd = source_columns.iter().filter(|&at| between.contains(at)).count() % 2 == 1;
        match self.entry_sign {
            EntrySign::None => false,
            EntrySign::SourcesBetween => odd,
            EntrySign::SourcesBetweenAndBackward => odd ^ (column < own),
        }
    }

    /// The columns of the given nodes, in increasing order.
    pub(super) fn columns_of(&self, nodes: &[usize]) -> Vec<usize> {
        (0..self.order.len()).filter(|&column| nodes.contains(&self.order[column])).collect()
    }

    /// The matrix with the sign of each entry put in.
    pub(super) fn applied(&self, mut matrix: PathMatrix) -> PathMatrix {
        let source_columns = self.columns_of(&matrix.rows);
        for (row, entries) in matrix.entries.iter_mut().enumerate() {
            for (column, entry) in entries.iter_mut().enumerate() {
                if self.negates(&source_columns, row, column) {
                    entry.numerator = entry.numerator.neg();
                }
            }
        }
        matrix
    }
}

/// With one source or one sink no minor multiplies two paths, so any signs keep it a sum of matchings.
fn has_only_entries_for_minors(network: &Network) -> bool {
    let sources = matchings::source_nodes(network.diagram, &network.reference).len();
    sources.min(network.diagram.external_count() - sources) <= 1
}

/// Some edges, and whether an odd number of them must be flipped.
type Condition = (EdgeSet, bool);

fn face_conditions(network: &Network, embedding: &Embedding, order: &[usize]) -> Vec<Condition> {
    let diagram = network.diagram;
    let sources = matchings::source_nodes(diagram, &network.reference);
    let position = |node| order.iter().position(|&other| other == node);
    let is_forward = |dart: Dart| dart.is_from_white() != network.reference.contains(dart.edge());
    let ends_outside = |dart: &Dart| diagram.is_external(embedding.head(*dart));
    let mut conditions = Vec::new();
    for walk in embedding.faces().iter().flat_map(|face| face.walks()) {
        let mut walk = walk.clone();
        let first_exit = walk.iter().position(ends_outside);
        walk.rotate_left(first_exit.map_or(0, |at| at + 1));
        for side in walk.split_inclusive(ends_outside) {
            let (first, last) = (side[0], side[side.len() - 1]);
            let is_sink = |into: Dart, out: Dart| {
                (is_forward(into) && !is_forward(out)) ^ (into == out.reversed())
            };
            let mut odd = side.windows(2).filter(|pair| is_sink(pair[0], pair[1])).count() % 2 == 1;
            if first_exit.is_some() {
                let (a, b) = (embedding.tail(first), embedding.head(last));
                odd ^= sources.contains(&b) ^ (position(b) <= position(a));
            } else {
                odd ^= !is_sink(last, first);
            }
            let toggle = |edges: EdgeSet, dart: &Dart| &edges ^ &EdgeSet::from_iter([dart.edge()]);
            conditions.push((side.iter().fold(EdgeSet::new(), toggle), odd));
        }
    }
    conditions
}

/// Adds each condition that agrees with those before it, and says whether all did.
fn impose(system: &mut ParitySystem, conditions: &[Condition], context: &Context) -> Result<bool> {
    conditions.iter().try_fold(true, |consistent, (edges, odd)| {
        context.check()?;
        Ok(system.impose(edges.clone(), *odd) && consistent)
    })
}
