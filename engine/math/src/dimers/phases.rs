//! The toric phases of a theory.
//!
//! Seiberg duality on a gauge group with two arrows in and two out is the square move on its face,
//! followed by integrating out massive fields, and gives another consistent tiling of the same polygon.
//! There are finitely many, as each has twice the polygon's area for its number of faces and at least
//! three edges at a node. The search makes every such move on every tiling that it finds, and knows a
//! tiling again by its least renumbering.
//!
//! **Reference.** S. Franco, A. Hanany, K. Kennaway, D. Vegh, B. Wecht, arXiv:hep-th/0504110;
//! A. Hanany, R.-K. Seong, *Brane tilings and reflexive polygons*, arXiv:1201.2614.

use rustc_hash::FxHashSet;

use super::Tiling;
use super::words::{WHITE, Words};
use crate::{Context, Diagram, Result};

impl Tiling {
    /// Every tiling that Seiberg dualities reach from this one, which must be consistent, up to
    /// relabelling, `W` to `-W` and reversal of all arrows. They come in order of their numbers of
    /// edges, and the list is the same from each of them.
    pub fn toric_phases(&self, context: &Context) -> Result<Vec<Diagram>> {
        self.strands()?;
        let phases = Words::of(&self.embedding).collapsed().phases(context)?;
        phases.iter().map(|phase| context.check().and_then(|()| phase.to_diagram())).collect()
    }
}

impl Words {
    pub fn phases(&self, context: &Context) -> Result<Vec<Self>> {
        let task = context.task("toric phases", None);
        let mut pending = self.canonical_parts();
        let mut found: FxHashSet<_> = pending.iter().cloned().collect();
        while let Some(phase) = pending.pop() {
            task.advance(1)?;
            // A phase will be a diagram, with names and lists of neighbours.
            context.check_memory(found.len() * phase.edge_count() * 256, "the list of phases")?;
            for square in phase.squares() {
                context.check()?;
                let duals = phase.dual(square).canonical_parts();
                pending.extend(duals.into_iter().filter(|dual| found.insert(dual.clone())));
            }
        }
        let mut phases: Vec<_> = found.into_iter().collect();
        phases.sort_unstable_by(|a, b| (a.edge_count(), a).cmp(&(b.edge_count(), b)));
        Ok(phases)
    }

    /// The two arrows into each gauge group that has just two, and no adjoint field.
    pub fn squares(&self) -> Vec<[usize; 2]> {
        let faces = self.faces().into_iter().filter_map(|face| face.try_into().ok());
        faces
            .filter(|arrows: &[usize; 2]| {
                !arrows.iter().any(|&a| arrows.contains(&self.next(WHITE, a)))
            })
            .collect()
    }
}
