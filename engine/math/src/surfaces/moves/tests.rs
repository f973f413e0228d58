use std::collections::BTreeSet;

use itertools::Itertools;

use super::*;
use crate::diagrams::matchings::{perfect_matchings, source_nodes};
use crate::surfaces::embedding::{self, Embedding, FaceLabels};
use crate::testing::{self, diagram};
use crate::{Context, EdgeSet, ErrorKind};

/// The source sets of the matchings, as positions in `externals`.
fn matroid(diagram: &Diagram, externals: &[usize]) -> BTreeSet<Vec<usize>> {
    let sources = |matching: &EdgeSet| {
        let sources = source_nodes(diagram, matching);
        externals.iter().positions(|node| sources.contains(node)).collect()
    };
    perfect_matchings(diagram, &Context::new()).unwrap().iter().map(sources).collect()
}

fn default_matroid(diagram: &Diagram) -> BTreeSet<Vec<usize>> {
    matroid(diagram, &diagram.external_nodes().collect_vec())
}

#[test]
fn the_square_move_of_the_paper() {
    let moved = square_move_on_nodes(&testing::two_squares(), [0, 5, 1, 6]).unwrap();
    let expected = "{{{0,0,X[2,3],XX[9],0},{0,0,0,0,XX[10]},{0,X[2,5],X[6,2],0,0},
        {XX[7],0,0,X[3,1],X[1,2]},{0,XX[8],0,X[1,4],X[5,1]}},
        {{0,0},{0,X[4,5]},{X[5,6],0},{0,0},{0,0}},{{0,0,X[3,6],0,0},{X[4,3],0,0,0,0}},{{0,0},{0,\
                    0}}}";
    assert_eq!(moved, diagram(expected));
    let context = Context::new();
    assert_eq!(
        square_move_on_face(&testing::two_squares(), 1, &context),
        square_move_on_face_with_nodes(&testing::two_squares(), [0, 5, 1, 6], &context)
    );
}

#[test]
fn what_is_no_square_has_no_answer() {
    let two = testing::two_squares();
    for nodes in [[0, 1, 5, 7], [0, 0, 5, 5], [0, 1, 2, 5], [0, 5, 6, 7], [0, 1, 5, 99]] {
        assert_eq!(square_move_on_nodes(&two, nodes).unwrap_err().kind(), ErrorKind::NoAnswer);
    }
    for face in [3, 9] {
        let error = square_move_on_face(&two, face, &Context::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NoAnswer);
    }
}

#[test]
fn square_moves_keep_the_matroid_and_the_surface() {
    let context = Context::new();
    let (mut moves, mut pinched) = (0, 0);
    for start in testing::assorted_labelled(400) {
        let embedding = Embedding::from_labels(&start, &context).unwrap();
        for face in square_faces(&embedding).into_iter().map(|at| &embedding.faces()[at]) {
            let moved = square_move_on_face(&start, face.label(), &context).unwrap();
            assert_eq!(default_matroid(&moved), default_matroid(&start), "{start}");
            let after = Embedding::from_labels(&moved, &context).unwrap();
            assert_eq!(
                (after.genus(), after.faces().len()),
                (embedding.genus(), embedding.faces().len())
            );
            let corners = face.walks()[0].iter().map(|&side| embedding.tail(side)).collect_array();
            match square_move_on_nodes(&start, corners.unwrap()) {
                Ok(plain) => assert_eq!(default_matroid(&plain), default_matroid(&start)),
                Err(_) => pinched += 1,
            }
            moves += 1;
        }
    }
    assert!(moves > 100 && pinched > 0, "{moves} {pinched}");
}

#[test]
fn collapsing_keeps_the_matchings_the_matroid_and_valid_labels() {
    let count = |diagram: &Diagram| perfect_matchings(diagram, &Context::new()).unwrap().len();
    let wide = [70, 140].map(|edges| testing::widened(&testing::g35(), edges, 1));
    let wide = wide.map(|diagram| embedding::label_faces(&diagram, &Context::new()).unwrap());
    for start in testing::assorted_labelled(400).chain(wide) {
        let (collapsed, externals) = collapse_with_external_nodes(&start);
        assert_eq!(count(&collapsed), count(&start));
        assert_eq!(matroid(&collapsed, &externals), default_matroid(&start), "{start}");
        assert_eq!(collapse_bivalent_nodes(&collapsed), collapsed);
        FaceLabels::checked(&collapsed).unwrap();
    }
}

#[test]
fn collapsing_can_make_a_diagram_planar() {
    // With the hub this is K(3,3), until a bivalent node merges the two white nodes.
    let crossed = diagram("{{{a,b,c,d},{e,f,g,h}},{{},{}},{{i,0,0,0},{0,j,0,0},{0,0,k,0}},{}}");
    assert!(!embedding::is_planar(&crossed, false) && embedding::is_planar(&crossed, true));
    assert_eq!(embedding::planar_order(&crossed), Some(vec![2, 3, 4]));
}

#[test]
fn removing_bubbles_leaves_none_and_keeps_labels_valid() {
    use crate::surfaces::gauging::Gauging::{One, Two};
    for start in testing::assorted_labelled(400) {
        let (one, two) = (remove_face_bubbles(&start), remove_labelled_bubbles(&start));
        for (result, gauging) in [(one.unwrap(), One), (two.unwrap(), Two)] {
            FaceLabels::checked(&result).unwrap();
            assert_eq!(has_bubbles(&result, gauging), Ok(false), "{start}");
            assert_eq!(has_bubbles(&start, gauging), Ok(result != start));
            assert_eq!(default_matroid(&result), default_matroid(&start));
        }
        let simple = simplify(&start);
        assert_eq!(collapse_bivalent_nodes(&remove_bubbles(&simple)), simple);
    }
}

#[test]
fn higgsing_keeps_the_matchings_that_avoid_the_edge() {
    let context = Context::new();
    for start in testing::assorted_labelled(200).filter(|start| start.edge_count() > 0) {
        let higgsed = higgs_edges(&start, &[0].into_iter().collect()).unwrap();
        FaceLabels::checked(&higgsed).unwrap();
        let before = perfect_matchings(&start, &context).unwrap();
        let after = perfect_matchings(&higgsed, &context).unwrap();
        assert_eq!(after.len(), before.iter().filter(|matching| !matching.contains(0)).count());
        assert!((0..higgsed.edge_count()).all(|edge| after.iter().any(|m| m.contains(edge))));
    }
}
