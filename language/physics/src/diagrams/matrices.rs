//! Checks and matrices that can be read straight off the four blocks.

use kasteleyn_core::Labels;
use kasteleyn_math::{Blocks, EdgeSet};

use crate::convert::{EdgeList, Edges, Matching, Unchecked, edge_value, node_labels, read_entries};
use crate::examples::{GALLONI_SECTION_4, square, tripod};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::DIAGRAMS, "getDuplicateEdges[diagram]", typed!(duplicate_edges))
        .summary("The edges that occur more than once.")
        .definition(
            "An edge with a coefficient other than 1 counts too. Each is listed once, in edge \
             order.",
        )
        .reference(GALLONI_SECTION_4)
        .examples(&[("getDuplicateEdges[{{a, b}, {2 c, a}}, {{}, {}}, {}, {}]", "{a, c}")]),
    Builtin::typed(topic::DIAGRAMS, "getKasteleynCheckQ[diagram, BFTgraph = False]", typed!(check))
        .summary("Whether the blocks make a valid diagram.")
        .definition(
            "Every entry must be 0 or a sum of edges, no edge may occur twice, `bottomright` must \
             be zero, and an external node may have only one edge. With `BFTgraph`, every edge \
             must also be named `X[i,j]`, with face labels that close up round each internal \
             node. Each fault found is described in a warning.\n\nMany functions take the \
             trailing flags `check` and `BFTgraph`. With `check` they run this test first, and \
             give Null if it fails.",
        )
        .reference(GALLONI_SECTION_4)
        .examples(&[
            (square!("getKasteleynCheckQ[K, False]"), "True"),
            ("getKasteleynCheckQ[{{X[1, 2] + X[2, 1]}}, {{}}, {}, {}, True]", "True"),
        ]),
    Builtin::typed(topic::DIAGRAMS, "joinupKasteleyn[diagram]", typed!(join_up))
        .summary("The whole Kasteleyn matrix.")
        .definition(
            "Rows are white nodes and columns black ones, the internal nodes first. The edges are \
             not checked.",
        )
        .reference(GALLONI_SECTION_4)
        .examples(&[(
            square!("joinupKasteleyn[K]"),
            "{{a, b, e, 0}, {c, d, 0, f}, {g, 0, 0, 0}, {0, h, 0, 0}}",
        )]),
    Builtin::typed(
        topic::DIAGRAMS,
        "turnIntoAdjacencyMatrix[diagram, edgenames = True]",
        typed!(adjacency),
    )
    .summary("The symmetric matrix that counts the edges between each two nodes.")
    .definition(
        "Nodes are numbered white internal, white external, black internal, black external. \
             `edgenames` is accepted for old scripts and changes nothing.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(
        "turnIntoAdjacencyMatrix[{{a + b}}, {{c}}, {}, {}]",
        "{{0, 2, 1}, {2, 0, 0}, {1, 0, 0}}",
    )]),
    Builtin::typed(
        topic::DIAGRAMS,
        "turnIntoWeightedAdjacencyMatrix[diagram]",
        typed!(weighted_adjacency),
    )
    .summary("The symmetric matrix of the sums of the edges between each two nodes.")
    .definition(
        "Where there is no edge the entry is Infinity, as `WeightedAdjacencyGraph` expects.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(
        "turnIntoWeightedAdjacencyMatrix[{{a + b}}, {{}}, {}, {}]",
        "{{Infinity, a + b}, {a + b, Infinity}}",
    )]),
    Builtin::typed(
        topic::DIAGRAMS,
        "turnIntoOrientedAdjacencyMatrix[diagram, referencematching = Null, withedgeweights = \
         False]",
        typed!(oriented_adjacency),
    )
    .summary("The adjacency matrix of a perfect orientation.")
    .definition(
        "The edges of the reference matching run from black to white, and all others from white \
         to black. The default reference is the matching at `lowNumberLoopsPMpos`. An entry \
         counts the edges from its row's node to its column's, or with `withedgeweights` adds up \
         their names; a matched edge `e` is written `e`, not `1/e`.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(
        tripod!("turnIntoOrientedAdjacencyMatrix[K, b, True]"),
        "{{0, a, 0, c}, {0, 0, 0, 0}, {b, 0, 0, 0}, {0, 0, 0, 0}}",
    )]),
    Builtin::typed(topic::MOVES, "deleteEdges[diagram, edges]", typed!(delete_edges))
        .summary("The diagram without these edges.")
        .definition(
            "All nodes stay and the other edges keep their names. To remove also the edges that \
             this leaves in no perfect matching, pass the list that `consistentEdgeRemoval` \
             gives; to merge face labels, use `higgsEdgesBFT`.",
        )
        .reference("Postnikov, Speyer and Williams, arXiv:0706.2501")
        .examples(&[(tripod!("deleteEdges[K, {b}]"), "{{{}}, {{a, 0, c}}, {}, {}}")]),
];

fn duplicate_edges(_: &mut Evaluator, blocks: Blocks) -> Result<Vec<Expr>> {
    Ok(blocks.duplicate_edges().iter().map(edge_value).collect())
}

fn check(ev: &mut Evaluator, diagram: Unchecked, labels: bool) -> Result<bool> {
    Ok(diagram.checked(ev, true, labels)?.is_some())
}

fn join_up(_: &mut Evaluator, diagram: Unchecked) -> Result<Expr> {
    let (shape, blocks) =
        read_entries(&diagram.blocks).map_err(|error| diagram.argument.blame_math(error))?;
    let half = |first: usize, height: usize| {
        let parts = &blocks[first..first + 2];
        (0..height)
            .map(move |row| Expr::list(parts.iter().filter_map(|block| block.get(row)).flatten()))
    };
    let matrix = Expr::list(half(0, shape.internal_white).chain(half(2, shape.external_white)));
    Ok(matrix.with_labels(node_labels(shape)))
}

fn node_matrix(
    ev: &Evaluator,
    diagram: &Diagram,
    matching: Option<&EdgeSet>,
    entry: &dyn Fn(&[usize]) -> Expr,
) -> Result<Expr> {
    let (nodes, whites) = (diagram.node_count(), diagram.shape().white());
    ev.check_size(nodes.saturating_mul(nodes))?;
    let rows = diagram
        .adjacency(matching)
        .into_iter()
        .map(|row| Expr::list(row.iter().map(|edges| entry(edges))));
    let numbers: Vec<Expr> = (1..=nodes).map(Expr::from).collect();
    Ok(Expr::list(rows).with_labels(Labels::new(numbers.clone(), numbers).divided(whites, whites)))
}

fn adjacency(ev: &mut Evaluator, diagram: Diagram, _edge_names: Expr) -> Result<Expr> {
    node_matrix(ev, &diagram, None, &|edges| edges.len().into())
}

fn weighted_adjacency(ev: &mut Evaluator, diagram: Diagram) -> Result<Expr> {
    let names = Edges::of(&diagram);
    node_matrix(ev, &diagram, None, &|edges| {
        if edges.is_empty() { Expr::infinity(true) } else { names.sum(edges) }
    })
}

fn oriented_adjacency(
    ev: &mut Evaluator,
    diagram: Diagram,
    reference: Option<Matching>,
    weighted: bool,
) -> Result<Option<Expr>> {
    let Some(reference) = Matching::or_default(reference, ev, &diagram)? else { return Ok(None) };
    let names = Edges::of(&diagram);
    let entry = |edges: &[usize]| if weighted { names.sum(edges) } else { edges.len().into() };
    node_matrix(ev, &diagram, Some(&reference), &entry).map(Some)
}

fn delete_edges(_: &mut Evaluator, diagram: Diagram, edges: EdgeList) -> Result<Diagram> {
    Ok(diagram.without_edges(&edges.within(&diagram)?))
}
