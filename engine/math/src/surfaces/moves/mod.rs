//! Local changes of a diagram.
//!
//! The square move and the collapse of bivalent nodes keep the image of a diagram in the
//! Grassmannian, and the moduli space of its field theory: they are Seiberg duality and the
//! integrating out of massive fields. Removing a bubble drops one redundant parameter, and higgsing
//! passes to a face of the matching polytope.
//!
//! **Reference.** A. Postnikov, *Total positivity, Grassmannians, and networks*,
//! arXiv:math/0609764, section 12; S. Franco, *Bipartite field theories*, arXiv:1207.0807.

mod bubbles;
mod higgs;
mod square;
#[cfg(test)]
mod tests;

pub use crate::diagrams::collapse::{collapse_bivalent_nodes, collapse_with_external_nodes};
pub use bubbles::{has_bubbles, remove_bubbles, remove_face_bubbles, remove_labelled_bubbles};
pub use higgs::{delete_edges_merging_faces, higgs_edges};
pub use square::{
    square_faces, square_move_on_face, square_move_on_face_with_nodes, square_move_on_nodes,
};

use rustc_hash::FxHashSet;

use crate::{Diagram, EdgeName};

/// Removes bubbles and collapses bivalent nodes until there are none.
pub fn simplify(diagram: &Diagram) -> Diagram {
    let mut current = diagram.clone();
    loop {
        let next = collapse_bivalent_nodes(&remove_bubbles(&current));
        if next.edge_count() == current.edge_count() {
            return next;
        }
        current = next;
    }
}

/// Makes the names distinct. The first of equal names keeps it, and each other has its head
/// lengthened until it is free.
pub(crate) fn rename_clashes(
    entries: &mut [(EdgeName, usize, usize)],
    lengthen: fn(&str) -> String,
) {
    let mut taken = FxHashSet::default();
    let clashes: Vec<_> = entries.iter_mut().filter(|e| !taken.insert(e.0.clone())).collect();
    for (name, ..) in clashes {
        while !taken.insert(name.clone()) {
            *name = name.with_head(&lengthen(name.head()));
        }
    }
}
