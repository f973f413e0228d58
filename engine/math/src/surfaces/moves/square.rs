//! The square move.
//!
//! A cycle of four edges is replaced by a new square of the opposite colours inside it, each of whose
//! corners is joined by a *leg* to the old corner beside it. The new nodes are appended to the
//! internal ones: new row i joins the square's i-th column, and new column i its i-th row.

use itertools::Itertools;

use super::rename_clashes;
use crate::surfaces::embedding::{Dart, Embedding, Face};
use crate::{Colour, Context, Diagram, EdgeName, Error, Index, Result};

type Entry = (EdgeName, usize, usize);

/// The square move on the cycle through these four nodes, in any order, with no regard to labels.
///
/// The old edges form the new square, and the legs are `XX[m+1]` to `XX[m+4]`, where `m` is the
/// highest index in use. There is no answer unless the nodes are the corners of a square.
pub fn square_move_on_nodes(diagram: &Diagram, nodes: [usize; 4]) -> Result<Diagram> {
    let (whites, blacks) = corners(diagram, nodes)?;
    let grown = Grown::new(diagram);
    let place = |edge: usize| {
        let row = whites.iter().position(|&node| node == diagram.edge(edge).white())?;
        Some((row, blacks.iter().position(|&node| node == diagram.edge(edge).black())?))
    };
    let mut entries: Vec<_> = grown.old_entries().collect();
    for (edge, entry) in entries.iter_mut().enumerate() {
        if let Some((row, column)) = place(edge) {
            (entry.1, entry.2) = grown.new_place(row, column);
        }
    }
    let indices = diagram.edges().iter().flat_map(|edge| edge.name().indices());
    let highest = indices.filter_map(Index::as_integer).max().unwrap_or(0);
    for (step, (row, column)) in (1..).zip(grown.leg_places(whites, blacks)) {
        entries.push((EdgeName::indexed("XX", [highest.saturating_add(step)]), row, column));
    }
    grown.finish(entries)
}

/// The square move on the face with this label, keeping the labels valid.
///
/// The sides of the new square have the labels of the old ones reversed, each leg is `XX[i,j]`
/// between its two faces, and a name that is taken gets another `X`. The face may meet a node twice.
/// There is no answer unless it is internal and has four different edges as its sides.
pub fn square_move_on_face(diagram: &Diagram, label: i64, context: &Context) -> Result<Diagram> {
    let embedding = Embedding::from_labels(diagram, context)?;
    let Some(face) = embedding.faces().iter().find(|face| face.label() == label) else {
        return Err(Error::no_answer(format!("the diagram has no face {label}")));
    };
    let sides = square_sides(face).ok_or_else(|| {
        let squares =
            square_faces(&embedding).iter().map(|&at| embedding.faces()[at].label()).join(", ");
        let error = Error::no_answer(format!("the face {label} is not an internal square"));
        if squares.is_empty() {
            error
        } else {
            error.with_hint(format!("the squares are {squares}"))
        }
    })?;
    square_move_on_sides(diagram, &embedding, sides)
}

/// [`square_move_on_face`] for the face that has these four nodes, in any order, as its corners.
pub fn square_move_on_face_with_nodes(
    diagram: &Diagram,
    nodes: [usize; 4],
    context: &Context,
) -> Result<Diagram> {
    let embedding = Embedding::from_labels(diagram, context)?;
    let has_corners = |sides: &[Dart; 4]| {
        sides.iter().map(|&side| embedding.tail(side)).sorted().eq(nodes.into_iter().sorted())
    };
    match embedding.faces().iter().filter_map(square_sides).find(has_corners) {
        Some(sides) => square_move_on_sides(diagram, &embedding, sides),
        None => Err(no_square(nodes, "an internal square face")),
    }
}

/// The positions among the embedding's faces of those on which a square move can be made.
pub fn square_faces(embedding: &Embedding) -> Vec<usize> {
    embedding.faces().iter().positions(|face| square_sides(face).is_some()).collect()
}

fn square_sides(face: &Face) -> Option<[Dart; 4]> {
    let sides: [Dart; 4] = face.polygon()?.try_into().ok()?;
    sides.iter().map(|side| side.edge()).all_unique().then_some(sides)
}

/// The move on a square face of the embedding that the diagram's labels give.
fn square_move_on_sides(
    diagram: &Diagram,
    embedding: &Embedding,
    sides: [Dart; 4],
) -> Result<Diagram> {
    // A corner is known by the side that leaves it.
    let mut corners = [0, 1, 2, 3];
    corners.sort_by_key(|&at| (embedding.tail(sides[at]), sides[at]));
    let rank = |at: usize| corners.iter().position(|&corner| corner == at % 4).unwrap_or(0) % 2;
    let grown = Grown::new(diagram);
    let mut entries: Vec<_> = grown.old_entries().collect();
    for (at, side) in sides.into_iter().enumerate() {
        let (white, black) = if side.is_from_white() { (at, at + 1) } else { (at + 1, at) };
        let [left, right] = embedding.edge_labels(side.edge());
        let (row, column) = grown.new_place(rank(black), rank(white));
        entries[side.edge()] = (diagram.name(side.edge()).with_indices([right, left]), row, column);
    }
    let [w1, w2, b1, b2] = corners.map(|at| embedding.tail(sides[at]));
    let beyond =
        |at: usize| embedding.faces()[embedding.left_face(sides[at % 4].reversed())].label();
    let places = grown.leg_places([w1, w2], [b1, b2]);
    for (at, (row, column)) in [2, 3, 0, 1].map(|i| corners[i]).into_iter().zip(places) {
        let (before, after) = (beyond(at + 3), beyond(at));
        let faces = if sides[at].is_from_white() { [before, after] } else { [after, before] };
        entries.push((EdgeName::indexed("XX", faces), row, column));
    }
    grown.finish(entries)
}

/// The white and the black corners of a square, each in increasing order.
fn corners(diagram: &Diagram, nodes: [usize; 4]) -> Result<([usize; 2], [usize; 2])> {
    let mut sorted = nodes;
    sorted.sort_unstable();
    let [w1, w2, b1, b2] = sorted;
    let joined = |(white, black): (usize, usize)| {
        diagram.incident(white).iter().any(|&edge| diagram.edge(edge).black() == black)
    };
    let is_square = b2 < diagram.node_count()
        && (w1 != w2 && b1 != b2)
        && diagram.colour(w2) == Colour::White
        && itertools::iproduct!([w1, w2], [b1, b2]).all(joined);
    if is_square { Ok(([w1, w2], [b1, b2])) } else { Err(no_square(nodes, "a square")) }
}

fn no_square(nodes: [usize; 4], what: &str) -> Error {
    let nodes = nodes.iter().map(|node| node.saturating_add(1)).join(", ");
    Error::no_answer(format!("the nodes {nodes} are not the corners of {what}"))
}

/// The matrix of a diagram with two more internal rows and columns.
struct Grown<'a> {
    diagram: &'a Diagram,
    rows: usize,
    columns: usize,
}

impl<'a> Grown<'a> {
    fn new(diagram: &'a Diagram) -> Self {
        let shape = diagram.shape();
        Self { diagram, rows: shape.internal_white, columns: shape.internal_black }
    }

    fn old_entries(&self) -> impl Iterator<Item = Entry> {
        let shift = |line: usize, internal: usize| if line < internal { line } else { line + 2 };
        self.diagram.entries().map(move |(name, row, column)| {
            (name, shift(row, self.rows), shift(column, self.columns))
        })
    }

    fn new_place(&self, row: usize, column: usize) -> (usize, usize) {
        (self.rows + row, self.columns + column)
    }

    /// The legs to the black corners, then those to the white corners.
    fn leg_places(&self, whites: [usize; 2], blacks: [usize; 2]) -> [(usize, usize); 4] {
        let [c1, c2] = blacks.map(|node| node - self.diagram.shape().white());
        [
            (self.rows, c1),
            (self.rows + 1, c2),
            (whites[0], self.columns),
            (whites[1], self.columns + 1),
        ]
    }

    fn finish(&self, mut entries: Vec<Entry>) -> Result<Diagram> {
        rename_clashes(&mut entries, |head| format!("{head}X"));
        let mut shape = self.diagram.shape();
        shape.internal_white += 2;
        shape.internal_black += 2;
        Diagram::from_entries(shape, entries)
    }
}
