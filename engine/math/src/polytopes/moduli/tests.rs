use itertools::Itertools;

use super::*;
use crate::diagrams::matchings::perfect_matchings;
use crate::surfaces::embedding::{Dart, Embedding};
use crate::surfaces::zig_zags;
use crate::testing::{self, diagram};
use kasteleyn_algebra::matrix::residues;
use kasteleyn_algebra::rings::Fp;

fn rank(diagram: &Diagram, flows: &[Flow]) -> usize {
    let row = |flow: &Flow| {
        let mut row = vec![Fp::new(0); diagram.edge_count()];
        for &(edge, power) in flow.powers() {
            row[edge] = if power < 0 { -Fp::new(1) } else { Fp::new(1) };
        }
        row
    };
    residues::rank(flows.iter().map(row).collect())
}

fn column(matrix: &[Vec<i64>], at: usize) -> Vec<i64> {
    matrix.iter().map(|row| row[at]).collect()
}

#[test]
fn matchings_share_a_point_exactly_when_their_ratio_is_made_of_faces() {
    let context = Context::new();
    for diagram in testing::assorted_labelled(120) {
        let labels = FaceLabels::of(&diagram).unwrap();
        let darts = (0..diagram.edge_count()).flat_map(|e| [true, false].map(|w| Dart::new(e, w)));
        let face = |label| Flow::along(darts.clone().filter(|&dart| labels.left(dart) == label));
        let faces = labels.internal().into_iter().map(face).collect_vec();
        let matchings = perfect_matchings(&diagram, &context).unwrap();
        let space = moduli_space(&diagram, &matchings, Gauging::One, &context).unwrap();
        for [a, b] in (0..matchings.len().min(12)).array_combinations() {
            let with_ratio =
                [faces.clone(), vec![Flow::ratio(&matchings[a], &matchings[b])]].concat();
            let is_gauged = rank(&diagram, &with_ratio) == rank(&diagram, &faces);
            assert_eq!(column(&space, a) == column(&space, b), is_gauged, "{diagram}");
        }
    }
}

#[test]
fn loop_variables_are_an_integer_basis_and_give_the_same_moduli() {
    let context = Context::new();
    for diagram in testing::assorted_labelled(200) {
        let matchings = perfect_matchings(&diagram, &context).unwrap();
        let [one, two] = [Gauging::One, Gauging::Two].map(|g| loop_basis(&diagram, g).unwrap());
        let size = |basis: &LoopBasis| basis.gauged().len() + basis.global().len();
        assert_eq!(size(&one), size(&two));
        for gauging in [Gauging::One, Gauging::Two].into_iter().filter(|_| !matchings.is_empty()) {
            let found =
                loop_coordinates(&diagram, &matchings, gauging, None, None, &context).unwrap();
            let direct = moduli_space(&diagram, &matchings, gauging, &context).unwrap();
            for [a, b] in (0..matchings.len()).array_combinations() {
                let same = |matrix| column(matrix, a) == column(matrix, b);
                assert_eq!(same(found.moduli_space()), same(&direct), "{diagram}");
            }
        }
    }
}

#[test]
fn a_given_basis_has_the_faces_projected_out_or_its_fault_named() {
    let (context, diagram) = (Context::new(), testing::two_squares());
    let matchings = perfect_matchings(&diagram, &context).unwrap();
    let with = |basis: &[Flow]| {
        loop_coordinates(&diagram, &matchings, Gauging::Two, None, Some(basis), &context)
    };
    let standard = loop_basis(&diagram, Gauging::One).unwrap();
    let mut basis = [standard.gauged(), standard.global()].concat();
    assert_eq!(with(&basis).unwrap().moduli_space(), &with(&basis).unwrap().master_space()[2..]);
    basis[0] = Flow::new([basis[0].powers(), basis[3].powers()].concat());
    let mixed = with(&basis).unwrap();
    assert_eq!((0..10).map(|at| column(mixed.moduli_space(), at)).unique().count(), 6);
    assert!(with(&basis[1..]).unwrap_err().message().contains("no product"));
    assert!(
        with(&[basis[0].clone(), basis[0].clone()]).unwrap_err().message().contains("independent")
    );
    assert!(with(&[Flow::new([(0, 1)])]).unwrap_err().message().contains("stops"));
}

#[test]
fn zig_zags_run_each_edge_both_ways_and_are_flows() {
    for diagram in testing::assorted_labelled(200) {
        let embedding = Embedding::from_labels(&diagram, &Context::new()).unwrap();
        let paths = zig_zags::paths(&diagram, &embedding);
        let darts = paths.iter().flat_map(|path| path.darts()).map(|dart| dart.index());
        assert!(darts.sorted().eq(0..2 * diagram.edge_count()));
        let labels = FaceLabels::of(&diagram).unwrap();
        for (a, b) in paths.iter().flat_map(|path| path.darts().iter().tuple_windows()) {
            assert_eq!(labels.of_edge(a.edge())[1], labels.of_edge(b.edge())[0]);
        }
        let open = paths.iter().filter(|path| !path.is_closed()).count();
        assert_eq!(open, diagram.external_edges().len());
    }
}

#[test]
fn zig_zags_tell_reduced_planar_diagrams_from_others() {
    let context = Context::new();
    for (k, n) in [(2, 4), (3, 6), (4, 9)] {
        let grid = testing::grid(k, n);
        let paths = zig_zags::paths(&grid, &Embedding::disk(&grid).unwrap());
        assert!(paths.iter().all(|path| !path.is_closed() && !path.crosses_itself()));
        // A bivalent node is two crossings in opposite orders, which is no bad one.
        assert_eq!(zig_zags::bad_double_crossings(&paths), []);
    }
    let paths = &zig_zags::paths_from_labels(&testing::two_squares(), &context).unwrap()[0];
    assert_eq!(zig_zags::bad_double_crossings(paths), [(0, 3)]);
    let c3 = diagram("{{{X[1,1]+Y[1,1]+Z[1,1]}},{{}},{},{}}");
    let matchings = perfect_matchings(&c3, &context).unwrap();
    for path in &zig_zags::paths_from_labels(&c3, &context).unwrap()[0] {
        let pairs = zig_zags::as_matching_ratios(path, &matchings, &context).unwrap();
        assert_eq!(pairs.len(), 1);
        assert_eq!(Flow::ratio(&matchings[pairs[0].0], &matchings[pairs[0].1]), path.flow());
    }
}
