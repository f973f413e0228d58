//! The class of all diagrams that square moves reach.
//!
//! **Definitions.** A square move is made on an internal face that is a disk with four different
//! edges, on any surface. Then every bivalent node between two different internal nodes is
//! collapsed. External nodes keep their colours and their numbers, so a bivalent node next to one
//! stays. Two diagrams are the same when a map of the oriented surface that keeps colours and
//! external nodes takes one to the other, whatever their faces' labels. Bubbles are not removed.
//!
//! **Algorithm.** Breadth-first search, with each diagram in a normal form: an embedded graph has
//! no symmetry that fixes an edge, so numbering its edges outwards from the legs is canonical.
//!
//! **Why it ends.** Moves keep the surface and its faces, and only finitely many collapsed graphs
//! have a given number of faces.
//!
//! **Reference.** Postnikov, arXiv:math/0609764, section 12; Franco, arXiv:1207.0807.

mod ribbon;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use crate::surfaces::embedding::{Embedding, FaceLabels};
use crate::{Context, Diagram, Error, ErrorKind, Result};
use ribbon::{Frame, Ribbon};

/// The diagrams of a square-move class, and the moves between them.
#[derive(Clone, Debug)]
pub struct SquareMoveClass {
    frame: Frame,
    members: Vec<Ribbon>,
    moves: Vec<(usize, usize)>,
}

impl SquareMoveClass {
    /// The number of diagrams.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    /// The diagrams, with face labels, in order of their distance from the first, which is the
    /// given one collapsed. A face keeps its label through the moves.
    pub fn diagrams(&self) -> impl ExactSizeIterator<Item = Diagram> + '_ {
        self.members
            .iter()
            .map(|member| member.diagram(&self.frame).expect("moves keep a diagram well formed"))
    }

    /// The sorted pairs `(i, j)`, i < j, of positions of diagrams that are one move apart.
    pub fn moves(&self) -> &[(usize, usize)] {
        &self.moves
    }
}

/// The class of a diagram under moves on the faces of its labels, or on those of the disk if it is
/// planar and has no labels. Labels that give no embedding are an error.
pub fn square_move_class(diagram: &Diagram, context: &Context) -> Result<SquareMoveClass> {
    let (first, frame) = embedded(diagram, context)?;
    let task = context.task("Making square moves", None);
    let mut positions = FxHashMap::from_iter([(first.key(&frame), 0)]);
    let (mut members, mut moves, mut bytes) = (vec![first], vec![], 0);
    let mut current = 0;
    while let Some(member) = members.get(current) {
        let neighbours: Vec<Ribbon> =
            member.squares(&frame).map(|sides| member.moved(sides, &frame)).collect();
        for neighbour in neighbours {
            let position = *positions.entry(neighbour.key(&frame)).or_insert(members.len());
            if position != current {
                moves.push((current.min(position), current.max(position)));
            }
            if position == members.len() {
                bytes += 200 + 12 * neighbour.dart_count();
                members.push(neighbour);
            }
        }
        context.check_memory(bytes + 16 * moves.capacity(), "the square-move class")?;
        task.advance(1)?;
        current += 1;
    }
    moves.sort_unstable();
    moves.dedup();
    Ok(SquareMoveClass { frame, members, moves })
}

fn embedded(diagram: &Diagram, context: &Context) -> Result<(Ribbon, Frame)> {
    if FaceLabels::of(diagram).is_ok() {
        return Ok(Ribbon::new(diagram, &Embedding::from_labels(diagram, context)?));
    }
    if let Some(disk) = Embedding::disk(diagram) {
        return Ok(Ribbon::new(diagram, &disk));
    }
    // Collapsing, on any surface, may make the diagram fit on a disk.
    let rotations = (0..diagram.node_count()).map(|node| diagram.incident(node).to_vec()).collect();
    let smaller = collapsed(diagram, &Embedding::with_rotations(diagram, rotations)?)?;
    Embedding::disk(&smaller).map(|disk| Ribbon::new(&smaller, &disk)).ok_or_else(|| {
        let message =
            "square moves are made on faces, and this diagram is not planar and has no face labels";
        Error::new(ErrorKind::FaceLabels, message).with_hint("choose an embedding with labelFaces")
    })
}

/// The embedded diagram with face labels, and with its bivalent nodes collapsed as far as they can
/// be without changing an external node.
pub(crate) fn collapsed(diagram: &Diagram, embedding: &Embedding) -> Result<Diagram> {
    let (ribbon, frame) = Ribbon::new(diagram, embedding);
    ribbon.diagram(&frame)
}
