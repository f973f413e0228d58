//! Planar on-shell diagrams and the cells of the positive Grassmannian that they stand for.
//!
//! **Definitions.** The decorated permutation of a k by n matrix sends a to the least s(a) ≥ a such
//! that column a lies in the span of columns a + 1, ..., s(a), counted cyclically. The matrices of a
//! diagram on a disk all have the same one, which names their *positroid* cell. Its *Grassmann
//! necklace* lists, for each a, the first basis in the order a, a + 1, ..., a - 1.
//!
//! **Algorithm.** From a diagram, the necklace is found by basis exchanges, each a search for a
//! path in a perfect orientation, so the diagram need not be reduced. From a permutation, a diagram
//! is built of BCFW bridges: while two neighbours a < b among the legs that are not fixed have
//! s(a) < s(b), a bridge from a to b is taken off and the two entries are swapped.
//!
//! **Why that is right.** A bridge adds a multiple of column a to column b, which swaps the two
//! entries and raises the dimension by one. So the diagram has as many loop variables as its cell
//! has dimensions: it is reduced.
//!
//! **Reference.** Postnikov, arXiv:math/0609764; Arkani-Hamed et al., arXiv:1212.5605, section 3.

mod bcfw;
mod permutation;
#[cfg(test)]
mod tests;

pub use bcfw::bcfw_permutations;
pub use permutation::DecoratedPermutation;

use crate::diagrams::matchings::{Exchange, find_matching};
use crate::surfaces::embedding::Embedding;
use crate::surfaces::square_moves::collapsed;
use crate::{Colour, Context, Diagram, EdgeName, Error, Result};

/// The most legs of a diagram that is built here.
const MAX_LEGS: usize = 1000;

pub(crate) fn check_grassmannian(k: usize, n: usize) -> Result<()> {
    if k > n {
        let error = Error::invalid(format!("there is no G({k},{n}): k must not exceed n"));
        return Err(error.with_hint("give k first, then the number n of legs"));
    }
    if n > MAX_LEGS {
        return Err(Error::limit(format!("n = {n} is past the limit of {MAX_LEGS} legs")));
    }
    Ok(())
}

/// A reduced planar diagram of the top cell of G(k,n); see [`permutation_diagram`].
pub fn top_cell(k: usize, n: usize, context: &Context) -> Result<Diagram> {
    permutation_diagram(&DecoratedPermutation::top(k, n)?, context)
}

/// A reduced planar diagram with this permutation, with face labels. Its external nodes are all
/// black (white for k = 0), and in clockwise order.
pub fn permutation_diagram(
    permutation: &DecoratedPermutation,
    context: &Context,
) -> Result<Diagram> {
    let n = permutation.n();
    check_grassmannian(permutation.k(), n)?;
    context.check_memory(1000 * permutation.dimension(), "the diagram")?;
    let mut entries = permutation.entries().to_vec();
    // Four blocks without rows cannot tell how many columns they have, so k = 0 has white legs.
    let leg_colour = if permutation.k() == 0 { Colour::White } else { Colour::Black };
    let mut wires = Wires::new(n, leg_colour);
    loop {
        context.check()?;
        let moving: Vec<usize> =
            (0..n).filter(|&a| !(entries[a] - a - 1).is_multiple_of(n)).collect();
        let Some(&[a, b]) = moving.array_windows().find(|&&[a, b]| entries[a] < entries[b]) else {
            break;
        };
        let ends = (wires.extend(a, Colour::White), wires.extend(b, Colour::Black));
        wires.edges.push(ends);
        entries.swap(a, b);
    }
    // A fixed leg ends at a leaf, white for a free column and black for a zero one. A leg of the
    // leaf's colour has no edge instead, as that would be in no matching.
    for (a, &entry) in permutation.entries().iter().enumerate() {
        let leaf = if entry == a + 1 { Colour::Black } else { Colour::White };
        if (entry - a - 1).is_multiple_of(n) && leaf != leg_colour {
            wires.extend(a, leaf);
        }
    }
    let named =
        wires.edges.iter().enumerate().map(|(i, &(a, b))| (EdgeName::indexed("Z", [i]), a, b));
    let diagram = Diagram::from_graph(&wires.nodes, named)?;
    let order: Vec<usize> = diagram.external_nodes().collect();
    let disk = Embedding::disk_with_order(&diagram, &order)
        .expect("bridges between neighbours do not cross");
    collapsed(&diagram, &disk)
}

/// Paths that grow inwards from the external nodes, which are nodes `0..n`.
struct Wires {
    nodes: Vec<(Colour, bool)>,
    edges: Vec<(usize, usize)>,
    tips: Vec<usize>,
}

impl Wires {
    fn new(n: usize, colour: Colour) -> Self {
        Self { nodes: vec![(colour, true); n], edges: vec![], tips: (0..n).collect() }
    }

    /// Grows a wire until its tip is an internal node of this colour.
    fn extend(&mut self, wire: usize, colour: Colour) -> usize {
        while self.nodes[self.tips[wire]] != (colour, false) {
            self.edges.push((self.tips[wire], self.nodes.len()));
            self.nodes.push((self.nodes[self.tips[wire]].0.opposite(), false));
            self.tips[wire] = self.nodes.len() - 1;
        }
        self.tips[wire]
    }
}

/// One reduced diagram for each of [`bcfw_permutations`].
pub fn bcfw_diagrams(k: usize, n: usize, context: &Context) -> Result<Vec<Diagram>> {
    let permutations = bcfw_permutations(k, n, context)?;
    let task = context.task("Building BCFW terms", Some(permutations.len() as u64));
    permutations
        .iter()
        .map(|term| task.advance(1).and_then(|()| permutation_diagram(term, context)))
        .collect()
}

/// The permutation of a planar diagram, reduced or not. Legs are numbered round the disk, in the
/// order of the Grassmannian matrix's columns.
pub fn decorated_permutation(diagram: &Diagram, context: &Context) -> Result<DecoratedPermutation> {
    let Some(order) = crate::surfaces::embedding::planar_order(diagram) else {
        let error = Error::invalid(
            "the diagram is not planar, and only a planar one has a permutation and a necklace",
        );
        return Err(error.with_hint("matroidBases and stratificationNumbers describe any diagram"));
    };
    let edges = diagram.all_edges();
    let Some(matching) = find_matching(diagram, &edges) else {
        return Err(Error::no_answer(
            "the diagram has no perfect matching, so it stands for no cell",
        ));
    };
    context.check()?;
    let (_, images) = Exchange::new(diagram, &edges, matching, &order).permutation();
    DecoratedPermutation::new(images.into_iter().map(|image| image + 1).collect())
}

/// The column sets of the minors that are not zero, sorted, for any diagram. Columns count from 0
/// in the default external order. No matchings are listed.
pub fn matroid_bases(diagram: &Diagram, context: &Context) -> Result<Vec<Vec<usize>>> {
    let order: Vec<usize> = diagram.external_nodes().collect();
    let edges = diagram.all_edges();
    let Some(matching) = find_matching(diagram, &edges) else { return Ok(vec![]) };
    let bases = Exchange::new(diagram, &edges, matching, &order).bases(context)?;
    let mut bases: Vec<Vec<usize>> = bases.iter().map(|basis| basis.iter().collect()).collect();
    bases.sort_unstable();
    Ok(bases)
}
