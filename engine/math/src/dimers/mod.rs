//! Dimer models: diagrams on the torus, and the toric Calabi-Yau threefolds that they describe.
//!
//! A [`Tiling`] is a diagram without external edges whose face labels put it on a torus, with every
//! face a disk. Its faces are the gauge groups of a quiver theory, its edges the fields, and its nodes
//! the terms of the superpotential, positive for white. The homology classes of its perfect matchings
//! are the lattice points of the toric diagram.
//!
//! **Reference.** S. Franco, A. Hanany, K. Kennaway, D. Vegh, B. Wecht, *Brane dimers and quiver gauge
//! theories*, arXiv:hep-th/0504110; K. Kennaway, *Brane tilings*, arXiv:0706.1660.

mod consistency;
mod construction;
mod determinant;
mod newton;
mod phases;
mod polygon;
mod r_charges;
mod superpotential;
#[cfg(test)]
mod tests;
mod toric;
mod words;

pub use consistency::is_consistent;
pub use construction::brane_tiling;
pub use kasteleyn_algebra::lattice::plane::Point;
pub use polygon::Polygon;
pub use superpotential::{Quiver, Term, from_superpotential, keeps_orders, quiver, superpotential};
pub use toric::Monomial;

use crate::surfaces::embedding::Embedding;
use crate::{Context, Diagram, Error, Result};

/// A diagram that tiles the torus.
#[derive(Clone, Debug)]
pub struct Tiling {
    diagram: Diagram,
    embedding: Embedding,
    /// How each edge, from white to black, winds around the torus.
    windings: Vec<Point>,
}

impl Tiling {
    /// The tiling that the diagram's face labels give, or the reason why they give none.
    pub fn new(diagram: &Diagram, context: &Context) -> Result<Self> {
        Self::on_torus(diagram, torus_embedding(diagram, context)?)
    }

    fn on_torus(diagram: &Diagram, embedding: Embedding) -> Result<Self> {
        let no_tiling = |why: String| Error::invalid(format!("the diagram is no tiling: {why}"));
        if let Some(node) = diagram.internal_nodes().find(|&node| diagram.degree(node) == 0) {
            return Err(no_tiling(format!("node {} has no edge", node + 1)));
        }
        if let Some(face) = embedding.faces().iter().find(|face| face.walks().len() != 1) {
            return Err(no_tiling(format!("its face {} is not a disk", face.label())));
        }
        // With disks for faces, each further piece would be a sphere and add 2 to the characteristic.
        if diagram.internal_nodes().count() + embedding.faces().len() != diagram.edge_count() {
            return Err(no_tiling("it is not connected".into()));
        }
        let windings = embedding.torus_windings().expect("a torus cut into disks has two cycles");
        Ok(Self { diagram: diagram.clone(), embedding, windings })
    }

    /// The diagram.
    pub fn diagram(&self) -> &Diagram {
        &self.diagram
    }

    /// Its embedding on the torus.
    pub fn embedding(&self) -> &Embedding {
        &self.embedding
    }
}

fn torus_embedding(diagram: &Diagram, context: &Context) -> Result<Embedding> {
    if let Some(leg) = diagram.external_edges().first() {
        let message = format!("a tiling has no external edges, but {} is one", diagram.name(leg));
        return Err(Error::invalid(message)
            .with_hint("moduliSpaceBFT gives the toric diagram of any bipartite field theory"));
    }
    let embedding = Embedding::from_labels(diagram, context)?;
    match embedding.genus() {
        1 => Ok(embedding),
        genus => Err(Error::invalid(format!(
            "a tiling lies on a torus, but these face labels give a surface of genus {genus}"
        ))
        .with_hint("check that the faces, nodes and edges satisfy F + V = E")),
    }
}
