//! Lattices and quivers as graph values.

use kasteleyn_core::value::{Graph, Link};
use kasteleyn_core::{Evaluator, Expr, Result};
use kasteleyn_math::polytope::Layers;
use kasteleyn_math::{Diagram, EdgeSet};

use super::write::Edges;

/// The layered graph of a poset, whose elements are each shown by one set of edges.
pub(crate) fn layers_graph<T>(
    ev: &Evaluator,
    diagram: &Diagram,
    layers: &Layers<T>,
    shown: fn(&T) -> &EdgeSet,
) -> Result<Expr> {
    let (sizes, edges) = (layers.sizes(), Edges::of(diagram));
    ev.check_size(3 * layers.arrows().len() + sizes.iter().sum::<usize>())?;
    let cells =
        layers.levels().iter().flatten().map(|element| edges.list(shown(element))).collect();
    Ok(layered_graph(&sizes, &layers.arrows().collect::<Vec<_>>(), cells))
}

/// A face lattice or stratification. Its vertices are numbered level by level from the top, from 0
/// in `arrows` and from 1 in the value, and `cells` holds the list of edges of each.
pub(crate) fn layered_graph(
    level_sizes: &[usize],
    arrows: &[(usize, usize)],
    cells: Vec<Expr>,
) -> Expr {
    let mut graph = Graph::numbered(level_sizes.iter().sum(), arrows, true);
    graph.set_option(Expr::string("Levels"), Expr::list(level_sizes.iter().copied()));
    graph.set_option(Expr::string("Cells"), Expr::list(cells));
    graph.into_value()
}

/// A quiver, from distinct vertices and each arrow's ends and field.
pub(crate) fn quiver_graph(vertices: Vec<Expr>, arrows: Vec<(usize, usize, Expr)>) -> Expr {
    let mut graph = Graph { vertices: vertices.into_iter().collect(), ..Graph::default() };
    graph.links.extend(arrows.iter().map(|&(from, to, _)| Link { from, to, directed: true }));
    graph.set_option(Expr::string("Fields"), Expr::list(arrows.into_iter().map(|arrow| arrow.2)));
    graph.into_value()
}
