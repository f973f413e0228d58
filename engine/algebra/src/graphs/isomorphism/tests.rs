use itertools::Itertools;

use super::*;
use kasteleyn_base::{ErrorKind, Rng};

fn graph(size: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> ColouredGraph {
    let mut graph = ColouredGraph::new(vec![0; size]);
    edges.into_iter().for_each(|(a, b)| graph.add_edge(a, b));
    graph
}

fn form(graph: &ColouredGraph) -> ColouredGraph {
    graph.canonical_form(&Context::new()).unwrap()
}

fn assert_invariant(graph: &ColouredGraph, rng: &mut Rng) {
    let mut label: Vec<u32> = (0..graph.colours.len() as u32).collect();
    rng.shuffle(&mut label);
    let other = graph.relabelled(&label);
    let map = graph.isomorphism(&other, &Context::new()).unwrap().expect("they are isomorphic");
    assert_eq!(graph.relabelled(&map.iter().map(|&v| v as u32).collect_vec()), other);
}

/// The Cayley graph of Z4 x Z4 with these generators.
fn torus_graph(steps: &[(usize, usize)]) -> ColouredGraph {
    let moved = |v: usize, &(x, y): &(usize, usize)| (v / 4 + x) % 4 * 4 + (v + y) % 4;
    let edges = (0..16).cartesian_product(steps).map(|(v, step)| (v, moved(v, step)));
    graph(16, edges.map(|(a, b)| (a.min(b), a.max(b))).unique())
}

#[test]
fn counts_the_graphs_and_digraphs_on_few_vertices() {
    let simple = (0..5).array_combinations().map(|[a, b]| (a, b)).powerset();
    assert_eq!(simple.map(|edges| form(&graph(5, edges))).unique().count(), 34);
    let directed = (0..4).permutations(2).powerset().map(|arcs| {
        let mut graph = graph(4, []);
        arcs.iter().for_each(|arc| graph.add_arc(arc[0], arc[1]));
        form(&graph)
    });
    assert_eq!(directed.unique().count(), 218);
}

#[test]
fn relabelling_keeps_the_form_of_mixed_and_regular_graphs() {
    let mut rng = Rng::new(1);
    for round in 0..600 {
        let size = 1 + rng.below(16);
        let mut mixed = ColouredGraph::new((0..size).map(|_| rng.below(2) as u32).collect());
        for _ in 0..rng.below(2 * size) {
            mixed.add_link(rng.below(size), rng.below(size), rng.below(2) == 0);
        }
        assert_invariant(&mixed, &mut rng);
        // Refinement alone learns nothing about a regular graph, or about cycles round a hub.
        let mut regular = graph(size + 1, (0..size).map(|v| (v, size)));
        for _ in 0..1 + round % 2 {
            let mut image = (0..size).collect_vec();
            rng.shuffle(&mut image);
            (0..size).for_each(|v| regular.add_edge(v, image[v]));
        }
        assert_invariant(&regular, &mut rng);
    }
}

#[test]
fn tells_strongly_regular_graphs_apart() {
    let rook = torus_graph(&[(0, 1), (0, 2), (1, 0), (2, 0)]);
    let shrikhande = torus_graph(&[(0, 1), (1, 0), (1, 1)]);
    assert_eq!(rook.links.len(), shrikhande.links.len());
    assert_eq!(rook.isomorphism(&shrikhande, &Context::new()), Ok(None));
    for graph in [rook, shrikhande] {
        (0..20).for_each(|seed| assert_invariant(&graph, &mut Rng::new(seed)));
    }
}

#[test]
fn copes_with_large_symmetric_graphs() {
    let cube = (0..1024).cartesian_product(0..10).map(|(v, bit)| (v, v | 1 << bit));
    for graph in [
        graph(0, []),
        graph(5000, []),
        graph(5000, (1..5000).map(|v| (0, v))),
        graph(5000, (0..5000).map(|v| (v, (v + 1) % 5000))),
        graph(511, (1..511).map(|v| (v, (v - 1) / 2))),
        graph(60, (0..60).array_combinations().map(|[a, b]| (a, b))),
        graph(1024, cube.filter(|(a, b)| a != b)),
    ] {
        assert_invariant(&graph, &mut Rng::new(3));
    }
}

#[test]
fn stops_when_cancelled() {
    let context = Context::new();
    context.cancel();
    let error = graph(2, [(0, 1)]).canonical_form(&context).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}
