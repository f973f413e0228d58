//! Consistency of a tiling.
//!
//! **Definition.** A tiling is consistent if, on the plane that covers the torus, no zig-zag path is
//! closed, none crosses itself, and no two cross twice in the same order.
//!
//! **Algorithm.** That holds exactly when the tiling is *properly ordered*: every zig-zag has a
//! non-zero homology class, the two that cross at an edge point different ways, and the classes of
//! those that pass a node go once around the origin, in the order in which they pass it. This needs
//! only the torus, and linear time.
//!
//! **Reference.** A. Ishii, K. Ueda, *A note on consistency conditions on dimer models*,
//! arXiv:1012.5449; D. Gulotta, *Properly ordered dimers, R-charges, and an efficient inverse
//! algorithm*, arXiv:0807.3012.

use itertools::Itertools;

use super::{Tiling, torus_embedding};
use crate::surfaces::zig_zags;
use crate::{Context, Diagram, Error, Result};
use kasteleyn_algebra::lattice::plane::{Point, by_angle, cross, plus, times};

/// Whether a diagram on the torus is a consistent tiling. It is an error if the labels give another
/// surface.
pub fn is_consistent(diagram: &Diagram, context: &Context) -> Result<bool> {
    let tiling = Tiling::on_torus(diagram, torus_embedding(diagram, context)?);
    Ok(tiling.is_ok_and(|tiling| tiling.is_consistent()))
}

/// The zig-zag paths of a consistent tiling, which are the steps around its toric diagram.
pub(super) struct Strands {
    /// The homology class of each path.
    pub classes: Vec<Point>,
    /// The paths that run each edge from white to black and back. The basis is oriented so that the
    /// angles from the first to the second add up to one turn at each node.
    pub crossings: Vec<[usize; 2]>,
}

impl Tiling {
    /// Whether its zig-zag paths meet the conditions of consistency.
    pub fn is_consistent(&self) -> bool {
        self.strands().is_ok()
    }

    /// The zig-zags of a consistent tiling, or the reason why it is not one.
    pub(super) fn strands(&self) -> Result<Strands> {
        let fault = |why: String| {
            Error::invalid(format!("the tiling is not consistent: {why}")).with_hint(
                "braneTiling[toricDiagram[K]] is a consistent tiling of the same polygon",
            )
        };
        let mut crossings = vec![[0; 2]; self.diagram.edge_count()];
        let mut classes = Vec::new();
        for (index, path) in zig_zags::paths(&self.diagram, &self.embedding).iter().enumerate() {
            let mut class = [0, 0];
            for dart in path.darts() {
                crossings[dart.edge()][usize::from(!dart.is_from_white())] = index;
                class = plus(class, times(dart.sign(), self.windings[dart.edge()]));
            }
            if class == [0, 0] {
                let edge = self.diagram.name(path.darts()[0].edge());
                return Err(fault(format!("a zig-zag path through {edge} does not wind")));
            }
            classes.push(class);
        }

        // The intersection number of two paths is the cross product in a basis of the right hand.
        if let Some(other) = classes.iter().position(|&class| cross(classes[0], class) != 0) {
            let count = |pair| crossings.iter().filter(|&&crossing| crossing == pair).count();
            if (count([0, other]) > count([other, 0])) != (cross(classes[0], classes[other]) > 0) {
                classes.iter_mut().for_each(|class| class.swap(0, 1));
            }
        }
        let turn =
            |edge: usize| by_angle(&classes[crossings[edge][0]], &classes[crossings[edge][1]]);
        if let Some(edge) = (0..crossings.len()).find(|&edge| turn(edge).is_eq()) {
            let edge = self.diagram.name(edge);
            return Err(fault(format!(
                "at {edge}, a zig-zag path crosses itself or a parallel one"
            )));
        }
        let turns = |node| self.diagram.incident(node).iter().filter(|&&e| turn(e).is_gt()).count();
        if let Some(node) = self.diagram.internal_nodes().find(|&node| turns(node) != 1) {
            let edges =
                self.diagram.incident(node).iter().map(|&e| self.diagram.name(e)).join(", ");
            return Err(fault(format!("the zig-zag paths through {edges} are out of order")));
        }
        Ok(Strands { classes, crossings })
    }
}
