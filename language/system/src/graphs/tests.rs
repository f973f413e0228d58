use kasteleyn_base::Rng;

use crate::testing::{check, outcome, value};

#[test]
fn options_replace_earlier_ones() {
    check(&[
        (
            "Graph[Graph[{1 -> 2}, ImageSize -> 50], ImageSize -> 90]",
            "Graph[{1, 2}, {DirectedEdge[1, 2]}, ImageSize -> 90]",
        ),
        ("Graph[{1 -> 2}, DirectedEdges -> False]", "Graph[{1, 2}, {UndirectedEdge[1, 2]}]"),
    ]);
}

#[test]
fn matrices_and_graphs_agree() {
    check(&[
        ("AdjacencyMatrix[AdjacencyGraph[{{1, 2}, {2, 0}}]]", "{{1, 2}, {2, 0}}"),
        ("AdjacencyMatrix[AdjacencyGraph[{{1, 2}, {1, 0}}]]", "{{1, 2}, {1, 0}}"),
        (
            "EdgeList[AdjacencyGraph[{a, b}, {{0, 1}, {1, 0}}, DirectedEdges -> True]]",
            "{DirectedEdge[a, b], DirectedEdge[b, a]}",
        ),
        ("VertexCount[AdjacencyGraph[{}]]", "0"),
    ]);
}

#[test]
fn paths_follow_arrows_and_weights() {
    check(&[
        (
            "FindShortestPath[Graph[{1 -> 2, 2 -> 3, 1 -> 3}, EdgeWeight -> {1, 1, 3}], 1, 3]",
            "{1, 2, 3}",
        ),
        ("FindShortestPath[Graph[{1 -> 2, 2 -> 3, 1 -> 3}], 1, 3]", "{1, 3}"),
        ("{FindShortestPath[{1 -> 2}, 2, 1], FindShortestPath[{1 <-> 2}, 2, 2]}", "{{}, {2}}"),
        ("ConnectedComponents[Graph[{1 -> 2, 1 -> 3, 3 -> 4}]]", "{{2}, {4}, {3}, {1}}"),
    ]);
}

#[test]
fn complete_graphs_have_the_known_numbers_of_cycles_and_symmetries() {
    let pairs = || (0..5).flat_map(|a| (0..5).map(move |b| (a, b)));
    let graph = |edges: Vec<String>| format!("Graph[{{{}}}]", edges.join(", "));
    let lines =
        graph(pairs().filter(|(a, b)| a < b).map(|(a, b)| format!("{a} <-> {b}")).collect());
    let arrows =
        graph(pairs().filter(|(a, b)| a != b).map(|(a, b)| format!("{a} -> {b}")).collect());
    let count = |code: String| value(&code).args().len();
    assert_eq!(count(format!("FindCycle[{lines}, Infinity, All]")), 37);
    assert_eq!(count(format!("FindCycle[{lines}, {{4}}, All]")), 15);
    assert_eq!(count(format!("FindCycle[{{{lines}, 3}}, 3, All]")), 6);
    assert_eq!(count(format!("FindCycle[{arrows}, Infinity, All]")), 84);
    let mut symmetries = value(&format!("FindGraphIsomorphism[{lines}, {lines}, All]")).into_args();
    symmetries.dedup();
    assert_eq!(symmetries.len(), 120);
    assert_eq!(count(format!("FindGraphIsomorphism[{lines}, {lines}, 7]")), 7);
    assert_eq!(count(format!("FindGraphIsomorphism[{lines}, {arrows}]")), 0);
}

#[test]
fn the_quick_cycle_search_agrees_with_the_full_one() {
    let mut rng = Rng::new(1);
    for round in 0..90 {
        let edge = |_| {
            let from = rng.below(6);
            let arrow = ["->", "<->"][if round % 3 == 2 { rng.below(2) } else { round % 3 }];
            format!("{from} {arrow} {}", (from + 1 + rng.below(5)) % 6)
        };
        let graph =
            format!("Graph[{{{}}}]", (0..3 + round % 4).map(edge).collect::<Vec<_>>().join(","));
        let none = value(&format!("FindCycle[{graph}, Infinity, All]")).args().is_empty();
        assert_eq!(value(&format!("FindCycle[{graph}]")).args().is_empty(), none, "{graph}");
        assert_eq!(value(&format!("AcyclicGraphQ[{graph}]")), none.into(), "{graph}");
    }
}

#[test]
fn mistakes_are_named() {
    for (code, cause) in [
        ("Graph[{1 -> 2, 3}]", "3 is no edge"),
        ("AdjacencyGraph[{{0, 1}}]", "square matrix"),
        ("AdjacencyGraph[{{x}}]", "count edges"),
        ("VertexDegree[Graph[{1 -> 2}], 3]", "a vertex of the graph"),
        ("Graph[{1 -> 2}, VertexCoordinates -> {{0, 0}}]", "2 points"),
    ] {
        let warnings = outcome(code).1;
        assert!(warnings.iter().any(|warning| warning.to_string().contains(cause)), "{code}");
    }
}
