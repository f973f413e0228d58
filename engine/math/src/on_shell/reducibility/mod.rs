//! Whether a diagram has more edges than its image needs, and which can go.
//!
//! A diagram is *reduced* when every edge is in some perfect matching and the image of its path
//! matrix in the Grassmannian has the dimension of the matching polytope. A field theory is reduced
//! when removing any edge loses a point of its moduli space. A [`Criterion`] chooses between the two;
//! on planar diagrams the first agrees with the second under gauging 2.
//!
//! Removing edges moves to the boundary of the image, which is irreducible. So a removal that keeps
//! the dimension keeps the image, and with it every point of the matroid polytope: questions about
//! the Grassmannian need no list of matchings.
//!
//! References: Franco, Galloni, Penante and Wen, arXiv:1502.02034; Bourjaily, Franco, Galloni and
//! Wen, arXiv:1607.01781.

mod image;
mod jacobian;
#[cfg(test)]
mod tests;

use image::Image;
pub(crate) use image::point_numbers;

use crate::diagrams::matchings;
use crate::polytopes::moduli::Gauging;
use crate::surfaces::{embedding, moves};
use crate::{Context, Diagram, EdgeSet, Error, Result, polytopes};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the removal of an edge must change for the edge to be needed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Criterion {
    /// The dimension of the image in the Grassmannian, as for on-shell diagrams.
    #[default]
    Grassmannian,
    /// The points of the moduli space, as for bipartite field theories.
    Moduli(Gauging),
}

/// The dimension of the path matrix's image in the Grassmannian; `None` without matchings.
///
/// It is a rank at seeded random weights modulo 2^61 - 1, so it is never too high. For dimension d
/// and V nodes the chance that it is too low is below 2 d V / 2^61, about 10^-15 at d = V = 30. A
/// large planar diagram gets the exact dimension of its positroid cell.
pub fn grassmannian_dimension(diagram: &Diagram, context: &Context) -> Result<Option<usize>> {
    Image::new(diagram, Criterion::Grassmannian, context)?.size(&diagram.all_edges())
}

/// Whether the diagram is reduced. One with edges but no matchings is not.
pub fn is_reduced(diagram: &Diagram, criterion: Criterion, context: &Context) -> Result<bool> {
    Image::new(diagram, criterion, context)?.is_reduced(&diagram.all_edges())
}

/// The edges that can each be removed without changing what the criterion looks at; all edges
/// without matchings.
pub fn redundant_edges(
    diagram: &Diagram,
    criterion: Criterion,
    context: &Context,
) -> Result<EdgeSet> {
    Image::new(diagram, criterion, context)?.redundant_edges(&diagram.all_edges())
}

/// For each non-empty set of edges that can be removed together, its
/// [consistent removal](matchings::consistent_edge_removal). The sets come by size and then in
/// lexicographic order, and two sets may have the same removal.
pub fn reductions(
    diagram: &Diagram,
    criterion: Criterion,
    context: &Context,
) -> Result<Vec<EdgeSet>> {
    let (image, all) = (Image::new(diagram, criterion, context)?, diagram.all_edges());
    let (size, candidates) =
        (image.size(&all)?, Vec::from_iter(image.redundant_edges(&all)?.iter()));
    let task = context.task("Finding reductions", None);
    let (mut found, mut verdicts) = (vec![], FxHashMap::default());
    // Subsets of a set that can go can go too, so only those that passed are extended.
    let mut sets = vec![(EdgeSet::new(), 0)];
    while !sets.is_empty() {
        for (set, start) in std::mem::take(&mut sets) {
            for (position, &edge) in candidates.iter().enumerate().skip(start) {
                let mut larger = set.clone();
                larger.insert(edge);
                let removal = matchings::consistent_edge_removal(diagram, &larger);
                if !verdicts.contains_key(&removal) {
                    verdicts.insert(removal.clone(), image.size(&(&all - &removal))? == size);
                }
                if verdicts[&removal] {
                    // Every subset of this removal is a reduction too.
                    let subsets = 2_usize.saturating_pow(removal.len() as u32);
                    let count = subsets.max(found.len() + sets.len() + verdicts.len());
                    let bytes = count.saturating_mul(2 * EdgeSet::bytes_for(diagram.edge_count()));
                    context.check_memory(bytes, "the list of reductions")?;
                    found.push(removal);
                    sets.push((larger, position + 1));
                }
                task.advance(1)?;
            }
        }
    }
    Ok(found)
}

/// The distinct consistent removals of one edge, in edge order, that lower the dimension of the
/// matching polytope by one and leave a reduced diagram.
pub fn removable_edges(
    diagram: &Diagram,
    criterion: Criterion,
    context: &Context,
) -> Result<Vec<EdgeSet>> {
    let (image, all) = (Image::new(diagram, criterion, context)?, diagram.all_edges());
    let Some(dimension) = polytopes::dimension(diagram) else { return Ok(vec![]) };
    let task = context.task("Finding removable edges", Some(diagram.edge_count() as u64));
    let (mut found, mut seen) = (vec![], FxHashSet::default());
    for edge in all.iter() {
        if let Some((face, _)) = image.face(&all.without(edge))
            && seen.insert(face.clone())
            && polytopes::face_dimension(diagram, &face) + 1 == dimension
            && image.is_reduced(&face)?
        {
            found.push(&all - &face);
        }
        task.advance(1)?;
    }
    Ok(found)
}

/// Whether a reduced diagram has a boundary on which no Plücker coordinate vanishes, so that its
/// form has a pole that is no single minor. A reducible diagram has no answer.
pub fn has_non_plucker_poles(diagram: &Diagram, context: &Context) -> Result<bool> {
    if !is_reduced(diagram, Criterion::Grassmannian, context)? {
        return Err(Error::no_answer("the diagram is reducible")
            .with_hint("reduce it first with reduceGraph"));
    }
    Ok(!is_reduced(diagram, Criterion::Moduli(Gauging::Two), context)?)
}

/// One maximal reduction that keeps the image in the Grassmannian, with bivalent nodes collapsed.
/// Later edges go first. Valid face labels stay valid. A diagram without matchings has no answer.
pub fn reduce(diagram: &Diagram, context: &Context) -> Result<Diagram> {
    let (image, all) =
        (Image::new(diagram, Criterion::Grassmannian, context)?, diagram.all_edges());
    let Some((mut kept, _)) = image.face(&all) else {
        return Err(Error::no_answer("the diagram has no perfect matching"));
    };
    let size = image.size(&kept)?;
    let task = context.task("Reducing", Some(diagram.edge_count() as u64));
    for edge in (0..diagram.edge_count()).rev() {
        if Some(polytopes::face_dimension(diagram, &kept)) == size {
            break;
        }
        if kept.contains(edge)
            && let Some((rest, _)) = image.face(&kept.without(edge))
            && image.size(&rest)? == size
        {
            kept = rest;
        }
        task.advance(1)?;
    }
    let is_labelled =
        embedding::label_violations(&diagram.to_blocks()).is_some_and(|faults| faults.is_empty());
    let reduced = match is_labelled {
        true => moves::delete_edges_merging_faces(diagram, &(&all - &kept))?,
        false => diagram.restricted_to(&kept),
    };
    Ok(moves::collapse_bivalent_nodes(&reduced))
}
