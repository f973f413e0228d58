//! Diagrams up to the order of their rows and columns and the names of their edges.

pub use kasteleyn_algebra::graphs::isomorphism::ColouredGraph;

use crate::{Context, Diagram, EdgeName, Result};

/// A copy of the diagram that is equal for two diagrams exactly when they differ only in the order
/// of their rows and columns and the names of their edges. Its edges are `Z[1]`, `Z[2]`, ...
pub fn canonical_diagram(diagram: &Diagram, context: &Context) -> Result<Diagram> {
    let sort = |node| 2 * diagram.colour(node) as u32 + u32::from(diagram.is_external(node));
    let mut graph = ColouredGraph::new((0..diagram.node_count()).map(sort).collect());
    diagram.edges().iter().for_each(|edge| graph.add_edge(edge.white(), edge.black()));
    let form = graph.canonical_form(context)?;
    let entries = form.links().zip(1_usize..).map(|((white, black), i)| {
        (EdgeName::indexed("Z", [i]), white, black - diagram.shape().white())
    });
    Diagram::from_entries(diagram.shape(), entries)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::testing;

    #[test]
    fn canonical_diagrams_forget_orders_and_names_only() {
        let canonical = |diagram: &Diagram| canonical_diagram(diagram, &Context::new()).unwrap();
        for (diagram, seed) in testing::assorted(200).zip(0..) {
            let form = canonical(&diagram);
            assert_eq!(form, canonical(&testing::shuffled(&diagram, seed)));
            assert_eq!(form, canonical(&form));
            assert_eq!((form.shape(), form.edge_count()), (diagram.shape(), diagram.edge_count()));
        }
        let without = |edge| testing::square_box().without_edges(&[edge].into_iter().collect());
        assert_eq!((0..8).map(|edge| canonical(&without(edge))).unique().count(), 3);
    }
}
