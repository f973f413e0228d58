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
use super::words::{BLACK, WHITE, Words, inverse};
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
                !arrows.iter().any(|&a| arrows.contains(&self.0[WHITE][a]))
            })
            .collect()
    }

    /// The Seiberg dual on the gauge group with these incoming arrows. Each path through the group
    /// becomes a meson in its old word, and a new word of the other colour joins that meson to the
    /// reversed arrows.
    pub fn dual(&self, incoming: [usize; 2]) -> Self {
        let mut next = self.0.clone();
        next.iter_mut().for_each(|next| next.extend(self.edge_count()..self.edge_count() + 4));
        let paths = itertools::iproduct!([WHITE, BLACK], incoming).zip(self.edge_count()..);
        for ((colour, arrow), meson) in paths.clone() {
            let next = &mut next[colour];
            let before = inverse(next)[arrow];
            (next[before], next[meson]) = (meson, next[self.0[colour][arrow]]);
        }
        for ((colour, arrow), meson) in paths {
            let (next, outgoing) = (&mut next[1 - colour], self.0[colour][arrow]);
            (next[meson], next[outgoing], next[arrow]) = (outgoing, arrow, meson);
        }
        Self(next).collapsed()
    }
}
