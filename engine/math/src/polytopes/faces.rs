//! Lists each face once, with no table of those already seen.
//!
//! Depth first, a face hands each of its new facets the facets that come after it. The new facets
//! of a face are then the maximal intersections with those, less any that lie in a face that is
//! already finished. A face is first met along its least chain from the top, just as in a walk
//! level by level, so each level comes out in order of discovery.
//!
//! Reference: Kliem and Stump, arXiv:1905.01945.

use super::descent::{FACES, Vertices, maximal};
use crate::{Context, EdgeSet, Result, Task};
use kasteleyn_base::fixed_bits::{Bits, Words};

struct Search<'a, W> {
    vertices: &'a Vertices<W>,
    context: &'a Context,
    task: Task,
    levels: Vec<Vec<EdgeSet>>,
    count: usize,
    /// Faces all of whose own faces have been listed.
    finished: Vec<Bits<W>>,
    /// The new facets of every face on the current chain, with their edges.
    pending: Vec<(Bits<W>, EdgeSet)>,
    cuts: Vec<(Bits<W>, ())>,
    facets: Vec<(Bits<W>, ())>,
}

/// The faces below the whole polytope, level by level; the top level is left empty.
pub(super) fn list<W: Words>(
    vertices: &Vertices<W>,
    dimension: usize,
    context: &Context,
) -> Result<Vec<Vec<EdgeSet>>> {
    let top = vertices.all();
    let mut search = Search {
        vertices,
        context,
        task: context.task("Listing faces", None),
        levels: vec![vec![]; dimension + 1],
        count: 0,
        finished: vec![],
        pending: vec![],
        cuts: vertices
            .removals(top)
            .filter(|rest| rest != top && !rest.is_empty())
            .map(|rest| (rest, ()))
            .collect(),
        facets: vec![],
    };
    search.visit_facets(&vertices.edges_of(top), 1)?;
    Ok(search.levels)
}

impl<W: Words> Search<'_, W> {
    /// Lists the maximal ones of `self.cuts`, which are new facets of the face with these edges, and
    /// all new faces below them. It recurses once for each dimension.
    fn visit_facets(&mut self, edges: &EdgeSet, depth: usize) -> Result<()> {
        maximal(&self.cuts, &mut self.facets);
        let (start, finished) = (self.pending.len(), self.finished.len());
        for (facet, ()) in self.facets.drain(..) {
            let edges = self.vertices.edges_of(&facet);
            self.pending.push((facet, edges));
        }
        let end = self.pending.len();
        self.pending[start..].sort_unstable_by_key(|(_, rest)| edges.first_outside(rest));
        for position in start..end {
            let (facet, edges) =
                (self.pending[position].0.clone(), std::mem::take(&mut self.pending[position].1));
            self.cuts.clear();
            for (later, _) in &self.pending[position + 1..end] {
                let cut = facet.and(later);
                if !cut.is_empty() && !self.finished.iter().rev().any(|done| cut.is_subset(done)) {
                    self.cuts.push((cut, ()));
                }
            }
            if !self.cuts.is_empty() {
                self.visit_facets(&edges, depth + 1)?;
            }
            self.finished.push(facet);
            self.record(edges, depth)?;
        }
        self.pending.truncate(start);
        self.finished.truncate(finished);
        Ok(())
    }

    fn record(&mut self, edges: EdgeSet, depth: usize) -> Result<()> {
        const BATCH: usize = 1024;
        self.count += 1;
        if self.count.is_multiple_of(BATCH) {
            self.context.check_memory(
                self.count * 2 * EdgeSet::bytes_for(64 * edges.words().len()),
                FACES,
            )?;
            self.task.advance(BATCH as u64)?;
        }
        self.levels[depth].push(edges);
        Ok(())
    }
}
