use kasteleyn_math::Context;

use super::{Arrangement, Edge, Lattice, Network, Vertex};
use crate::layout::layers::Layers;
use crate::scene::{Label, Picture, Role};

fn network(count: usize, ends: &[(usize, usize)], directed: bool) -> Network {
    let vertex =
        |v| Vertex { label: Some(Label::name(&format!("vertex[{v}]"))), ..Default::default() };
    let edge = |&(from, to)| Edge { from, to, directed, ..Default::default() };
    Network { vertices: (0..count).map(vertex).collect(), edges: ends.iter().map(edge).collect() }
}

fn draw(network: &Network, arrangement: Arrangement) -> Picture {
    network.picture(&arrangement, &Context::new()).unwrap()
}

/// The subsets of four things by size, from the whole set down.
fn boolean_lattice() -> Vec<(usize, usize)> {
    let mut sets: Vec<u32> = (0..16).collect();
    sets.sort_by_key(|set| set.count_zeros());
    let pairs = (0..16).flat_map(|upper| (0..16).map(move |lower| (upper, lower)));
    pairs.filter(|&(u, l)| sets[u] > sets[l] && (sets[u] ^ sets[l]).count_ones() == 1).collect()
}

#[test]
fn a_lattice_has_labelled_levels_and_tooltips() {
    let lattice = Lattice { level_sizes: &[1, 4, 6, 4, 1], arrows: &boolean_lattice() };
    let picture = lattice.picture(&|cell| (None, format!("cell {cell}")), &Context::new()).unwrap();
    assert_eq!(picture.words().join(" "), "dim cells 4 1 3 4 2 6 1 4 0 1");
    assert!(picture.to_svg().contains("<title>cell 15</title>"));
    assert!(picture.edge_lines().iter().all(|line| line[0].y < line[1].y));
    assert_eq!(picture.edge_lines().len(), 32);
}

#[test]
fn sweeps_untangle_a_tree_and_count_crossings_rightly() {
    let edges = [(0, 1), (0, 2), (0, 3), (1, 8), (1, 6), (2, 4), (2, 9), (3, 5), (3, 7)];
    let mut layers = Layers::new(vec![vec![0], vec![1, 2, 3], (4..10).collect()], &edges);
    let pairs = edges[3..].iter().flat_map(|a| edges[3..].iter().map(move |b| (a, b)));
    assert_eq!(layers.crossings(), pairs.filter(|(a, b)| a.0 < b.0 && a.1 > b.1).count());
    layers.reduce_crossings(&Context::new()).unwrap();
    assert_eq!(layers.crossings(), 0);
}

#[test]
fn a_summary_says_what_it_is() {
    let picture = Lattice { level_sizes: &[1, 0, 5110], arrows: &[] }.summary("Ask for it whole.");
    let words = picture.words().join(" ");
    assert!(
        words.contains("summary") && words.contains("5,111 cells") && words.ends_with("whole.")
    );
    assert_eq!(picture.node_boxes().len(), 0);
}

#[test]
fn a_planar_graph_is_drawn_without_crossings() {
    let cube = (0..8).flat_map(|v| [1, 2, 4].map(|bit| (v, v ^ bit))).filter(|(a, b)| a < b);
    let picture = draw(&network(8, &cube.collect::<Vec<_>>(), false), Arrangement::Automatic);
    assert_eq!(picture.crossing_count(), 0);
    assert!(!picture.labels_overlap());
}

#[test]
fn a_quiver_has_a_head_for_each_arrow() {
    let arrows = [(0, 1), (0, 1), (0, 1), (1, 0), (1, 2), (2, 2), (2, 2)];
    let picture = draw(&network(3, &arrows, true), Arrangement::Quiver);
    assert_eq!(picture.edge_lines().len(), 5);
    let heads =
        picture.with_role(Role::Decoration).filter(|item| item.fill.is_some_and(|c| c.0 < 99));
    assert_eq!(heads.count(), arrows.len());
}

#[test]
fn every_arrangement_draws_every_edge_apart_from_the_others() {
    let ends = [(0, 1), (1, 2), (2, 3), (0, 3), (3, 0), (0, 3), (1, 1), (4, 5)];
    use Arrangement::{Automatic, Circular, Layered, Planar, Spring};
    for arrangement in [Automatic, Spring, Planar, Circular, Layered] {
        for directed in [false, true] {
            let picture = draw(&network(7, &ends, directed), arrangement.clone());
            let mut lines = picture.edge_lines();
            lines.dedup();
            assert_eq!((lines.len(), picture.node_boxes().len()), (8, 7));
            assert!(!picture.to_svg().contains("NaN"), "{arrangement:?}");
        }
        assert_eq!(draw(&Network::default(), arrangement).words(), ["A graph without vertices"]);
    }
}
