use itertools::Itertools;

use super::*;
use crate::testing::{self, diagram};
use kasteleyn_base::Rng;

/// The genus of a rotation system of a plain graph without loops, by Euler's formula.
fn plain_genus(edges: &[(usize, usize)], rotations: &[Vec<usize>]) -> usize {
    let mut seen = std::collections::BTreeSet::new();
    let mut faces = 0;
    for (mut node, mut edge) in edges.iter().enumerate().flat_map(|(e, &(a, b))| [(a, e), (b, e)]) {
        faces += usize::from(!seen.contains(&(node, edge)));
        while seen.insert((node, edge)) {
            node = edges[edge].0 + edges[edge].1 - node;
            let at = rotations[node].iter().position(|&other| other == edge).unwrap();
            edge = rotations[node][(at + 1) % rotations[node].len()];
        }
    }
    let mut parts = UnionFind::new(rotations.len());
    let cycles = edges.iter().filter(|&&(a, b)| !parts.union(a, b)).count();
    let roots = (0..rotations.len()).filter(|&n| !rotations[n].is_empty() && parts.find(n) == n);
    (cycles + roots.count() - faces) / 2
}

/// Every rotation system of a graph, if there are few.
fn all_rotations(nodes: usize, edges: &[(usize, usize)]) -> Option<Vec<Vec<Vec<usize>>>> {
    let orders = |node: usize| -> Vec<Vec<usize>> {
        let at = edges.iter().positions(|&(a, b)| a == node || b == node).collect_vec();
        let rest = at.iter().copied().skip(1).permutations(at.len().saturating_sub(1));
        rest.map(|rest| at.first().copied().into_iter().chain(rest).collect()).collect()
    };
    let orders = (0..nodes).map(orders).collect_vec();
    let count: usize = orders.iter().map(Vec::len).product();
    (count <= 1500).then(|| orders.into_iter().multi_cartesian_product().collect())
}

#[test]
fn planarity_agrees_with_trying_every_rotation_system() {
    let mut verdicts = [0, 0];
    for seed in 0..500 {
        let mut rng = Rng::new(seed);
        let nodes = 6 + rng.below(5);
        let mut ends = (0..nodes).flat_map(|node| [node; 3]).chain([0, 1]).collect_vec();
        rng.shuffle(&mut ends);
        let edges = ends.into_iter().tuples().filter(|(a, b)| a != b).collect_vec();
        let Some(all) = all_rotations(nodes, &edges).filter(|all| all.len() < 1200) else {
            continue;
        };
        let planar = all.iter().any(|rotations| plain_genus(&edges, rotations) == 0);
        assert_eq!(is_planar_graph(nodes, &edges), planar, "{edges:?}");
        verdicts[usize::from(planar)] += 1;
    }
    assert!(verdicts[0] > 5 && verdicts[1] > 5, "{verdicts:?}");
}

#[test]
fn growing_a_graph_while_it_is_planar_ends_in_a_drawn_triangulation() {
    for seed in 0..60 {
        let nodes = 5 + seed as usize % 20;
        let mut pairs = (0..nodes).array_combinations().map(|[a, b]| (a, b)).collect_vec();
        Rng::new(seed).shuffle(&mut pairs);
        let mut edges = Vec::new();
        for pair in pairs {
            edges.push(pair);
            match planar_rotations(nodes, &edges) {
                Some(rotations) => assert_eq!(plain_genus(&edges, &rotations), 0, "{edges:?}"),
                None => drop(edges.pop()),
            }
        }
        assert_eq!(edges.len(), 3 * nodes - 6);
    }
}

#[test]
fn a_long_cycle_with_a_loop_needs_no_deep_stack() {
    let edges = (0..100_000).map(|node| (node, (node + 1) % 100_000)).chain([(7, 7)]).collect_vec();
    assert_eq!(planar_rotations(100_000, &edges).unwrap()[7].len(), 4);
}

#[test]
fn the_disk_order_ends_at_the_highest_node_and_prefers_the_default() {
    assert_eq!(disk_order(&testing::square_box()), Some(vec![2, 6, 3, 7]));
    assert_eq!(disk_order(&testing::two_squares()), Some(vec![4, 3, 8, 9]));
    assert_eq!(disk_order(&testing::g35()), None);
    let nested = diagram("{{},{},{{a,0},{0,b},{0,c},{d,0},{0,0}},{}}");
    assert_eq!(disk_order(&nested), Some(vec![0, 1, 2, 3, 4]));
    let interleaved = diagram("{{},{},{{a,0},{0,b},{c,0},{0,d}},{}}");
    assert!(Embedding::disk_with_order(&interleaved, &[0, 1, 2, 3]).is_none());
    assert!(Embedding::disk(&interleaved).unwrap().is_disk());
}

#[test]
fn the_best_embedding_is_the_best_of_all_on_small_diagrams() {
    let context = Context::new();
    let larger = (0..80).map(|seed| testing::random_nonplanar(seed, 4, 7, seed as usize % 4));
    let mut kinds = std::collections::BTreeSet::new();
    for diagram in testing::assorted(160).chain(larger) {
        let Some(all) = all_rotations(diagram.node_count(), &disk::plain_edges(&diagram)) else {
            continue;
        };
        let cost = |embedding: Embedding| (embedding.genus(), embedding.boundaries().len());
        let least =
            all.into_iter().map(|r| cost(Embedding::with_rotations(&diagram, r).unwrap())).min();
        let best = Embedding::best(&diagram, &context).unwrap();
        assert_eq!(best.is_disk(), is_planar(&diagram, false));
        assert_eq!(Some(cost(best)), least, "{diagram}");
        kinds.extend(least);
    }
    assert!(kinds.is_superset(&[(0, 1), (0, 2), (1, 0), (1, 1)].into()), "{kinds:?}");
}

#[test]
fn labels_give_back_the_surface_that_they_came_from() {
    let context = Context::new();
    for diagram in testing::assorted(400) {
        let best = Embedding::best(&diagram, &context).unwrap();
        let labelled = best.label(&diagram);
        assert!(label_violations(&labelled.to_blocks()).unwrap().is_empty());
        let read = Embedding::from_labels(&labelled, &context).unwrap();
        let summary = |e: &Embedding| {
            let faces = e.faces().iter().map(|f| (f.label(), f.is_external())).collect_vec();
            (e.genus(), e.boundaries().len(), faces)
        };
        assert_eq!(summary(&read), summary(&best), "{labelled}");
    }
}

#[test]
fn each_label_of_a_random_surface_closes_into_one_face() {
    for seed in 0..400 {
        let labelled = testing::random_labelled(seed, 2 + seed as usize % 5, 6, seed as usize % 4);
        let embedding = Embedding::from_labels(&labelled, &Context::new()).unwrap();
        let labels = FaceLabels::of(&labelled).unwrap();
        for edge in 0..labelled.edge_count() {
            assert_eq!(embedding.edge_labels(edge), labels.of_edge(edge));
        }
        let mut parts = embedding.connected_parts();
        if (0..labelled.node_count()).all(|node| parts.find(node) == 0) {
            assert!(embedding.faces().iter().all(|face| face.walks().len() == 1), "{labelled}");
            assert_eq!(embedding.windings()[0].len(), 2 * embedding.genus());
        }
        for face in embedding.faces() {
            let windings = embedding.windings();
            let sides = || face.walks().iter().flatten();
            let total = |axis| sides().map(|d| d.sign() * windings[d.edge()][axis]).sum::<i64>();
            assert!((0..windings[0].len()).all(|axis| total(axis) == 0));
        }
    }
}

#[test]
fn open_orders_are_chosen_to_make_a_torus() {
    for text in
        ["{{{X[1,1]+Y[1,1]+Z[1,1]}},{{}},{},{}}", "{{{X[1,2]+X[2,1]+Y[1,2]+Y[2,1]}},{{}},{},{}}"]
    {
        let all = Embedding::all_from_labels(&diagram(text), &Context::new()).unwrap();
        assert_eq!(all.len(), 2);
        assert!(all.iter().all(|embedding| embedding.torus_windings().is_some()));
    }
}

#[test]
fn faulty_labels_are_named() {
    let read =
        |text| Embedding::from_labels(&diagram(text), &Context::new()).unwrap_err().to_string();
    assert!(read("{{{X[1,2]+a}},{{}},{},{}}").contains("edge a has no face labels"));
    assert!(read("{{{X[1,2]+X[2,3]}},{{}},{},{}}").contains("row 1"));
    assert!(read("{{{X[1,1]+X[2,2]}},{{}},{},{}}").contains("separate cycles"));
}
