//! On-shell varieties, planar or not, and their classification.
//!
//! **Definitions.** A diagram is *top-dimensional* if its image in G(k,n) has dimension k (n - k).
//! Two diagrams have *equivalent varieties* if their stratification graphs are isomorphic; this
//! forgets the numbering of the legs, and the exchange of colours. The search lists one diagram for
//! each class of reduced top-dimensional diagrams.
//!
//! **Why the search is complete.** Put a k-vector on each white node, a *point*, and read each black
//! node as a linear *relation* among its neighbours. Let 2 ≤ k ≤ n - 2.
//!
//! 1. Inserting or collapsing a bivalent node changes neither the matching polytope nor any face's
//!    image, so it keeps the stratification. Use it to hang each leg on a point, which is then
//!    *marked*, and collapse all other bivalent nodes. The other points are *inner*.
//! 2. In a reduced diagram, parallel edges cannot occur, since only the sum of their weights counts.
//!    Nor can leaves, which leave their neighbour's other edges in no matching, or parts without
//!    legs, except for a lone edge, which changes nothing. No point has two legs, and each marked
//!    point is in a relation, since generic columns are neither parallel nor free. So the graph is
//!    simple, and every relation and inner point has degree 3 or more.
//! 3. With m inner points there are r = n - k + m relations. The e edges between points and
//!    relations have e - r - m = k (n - k) independent loops, and e ≥ 3r gives m ≤ (k - 2) (n - k).
//!    So there are finitely many such graphs: for G(3,6), with up to 3 inner points and 6 relations.
//! 4. The vectors in one relation determine its weights, or the diagram is reducible. So a relation
//!    has at most k + 1 points, and its vectors span at least a plane.
//! 5. A set of s relations that meets p points leaves those a span of at most p - s dimensions. That
//!    must be at least 2, by 4, and at least the rank of the marked points among them, which is their
//!    number or k. If fewer than s of the p are inner, this means p - s ≥ k.
//!
//! All graphs allowed by 2 to 5 are generated, a point at a time and without isomorphic copies. Each
//! is tested for being reduced, and its stratification graph is put in canonical form. Nothing is
//! assumed about planarity, genus, square moves or BCFW bridges. For k ≤ 1, step 3 leaves a single
//! point or none, so there is one class; k > n - k is the dual case, with the colours exchanged.
//!
//! Canonical graphs are compared by 128-bit digests, and ranks are taken at random points modulo a
//! 61-bit prime; see [`crate::on_shell::reducibility`] for that error bound.
//!
//! **Reference.** Bourjaily, Franco, Galloni and Wen, arXiv:1607.01781; for k = 2, Arkani-Hamed,
//! Bourjaily, Cachazo, Postnikov and Trnka, arXiv:1412.8475.

mod checkpoint;
mod incidence;
mod search;
#[cfg(test)]
pub(crate) mod tests;

pub use search::{Search, Shard};

use itertools::Itertools;

use crate::diagrams::isomorphism::ColouredGraph;
use crate::on_shell::reducibility::Criterion;
use crate::on_shell::stratification;
use crate::surfaces::embedding::label_faces;
use crate::{Context, Diagram, EdgeName, Error, Result, Shape};

/// One diagram for each class of reduced top-dimensional diagrams of G(k,n), with face labels, in
/// order of their stratification numbers. [`Search`] does the same in resumable pieces.
pub fn on_shell_varieties(k: usize, n: usize, context: &Context) -> Result<Vec<Diagram>> {
    let mut search = Search::new(k, n, context)?;
    search.run(Shard::WHOLE, context, |_| Ok::<(), Error>(()))?;
    search.varieties(context)
}

/// Whether the two diagrams' stratification graphs are isomorphic.
pub fn equivalent_varieties(first: &Diagram, second: &Diagram, context: &Context) -> Result<bool> {
    let (first, second) =
        (stratification_graph(first, context)?.1, stratification_graph(second, context)?.1);
    Ok(first.isomorphism(&second, context)?.is_some())
}

/// The stratification's numbers and its graph.
fn stratification_graph(
    diagram: &Diagram,
    context: &Context,
) -> Result<(Vec<usize>, ColouredGraph)> {
    let layers = stratification::boundaries(diagram, Criterion::Grassmannian, context)?;
    let numbers = layers.sizes();
    let mut graph = ColouredGraph::new(vec![0; numbers.iter().sum()]);
    layers.arrows().for_each(|(from, to)| graph.add_arc(from, to));
    Ok((numbers, graph))
}

/// The k = 2 diagram with a white node on each of n legs, and a black node that joins the legs of
/// each of n - 2 triplets. Legs count from 0. It has face labels, and black external nodes.
pub fn mhv_diagram(triplets: &[[usize; 3]], context: &Context) -> Result<Diagram> {
    let (count, n) = (triplets.len(), triplets.len() + 2);
    if count == 0 {
        return Err(Error::invalid("an MHV diagram needs at least one triplet"));
    }
    crate::on_shell::positroid::check_grassmannian(2, n)?;
    let hint = format!("n legs take n - 2 triplets, so these must use each of the legs 1 to {n}");
    for (triplet, i) in triplets.iter().zip(1..) {
        if let Some(leg) = triplet.iter().find(|&&leg| leg >= n) {
            return Err(Error::invalid(format!(
                "triplet {i} has leg {}, but the last leg is {n}",
                leg + 1
            ))
            .with_hint(hint));
        }
        if let Some(leg) = triplet.iter().duplicates().next() {
            return Err(Error::invalid(format!("triplet {i} has leg {} twice", leg + 1))
                .with_hint("give it three different legs"));
        }
    }
    if let Some(leg) = (0..n).find(|leg| !triplets.as_flattened().contains(leg)) {
        return Err(Error::invalid(format!("leg {} is in no triplet", leg + 1)).with_hint(hint));
    }
    let inner =
        triplets.iter().enumerate().flat_map(|(black, triplet)| triplet.map(|leg| (leg, black)));
    let edges = inner.chain((0..n).map(|leg| (leg, count + leg))).enumerate();
    let entries = edges.map(|(i, (row, column))| (EdgeName::indexed("Z", [i]), row, column));
    label_faces(&Diagram::from_entries(Shape::new(n, 0, count, n), entries)?, context)
}
