use itertools::Itertools;

use super::*;
use crate::diagrams::isomorphism::{ColouredGraph, canonical_diagram};
use crate::on_shell::positroid::{decorated_permutation, matroid_bases, top_cell};
use crate::surfaces::embedding::label_faces;
use crate::surfaces::moves;
use crate::testing;

fn class(diagram: &Diagram) -> SquareMoveClass {
    square_move_class(diagram, &Context::new()).unwrap()
}

#[test]
fn counts_the_reduced_diagrams_of_top_cells() {
    for (k, n, count) in
        [(1, 5, 1), (2, 4, 2), (2, 6, 14), (3, 6, 34), (3, 7, 259), (4, 7, 259), (3, 8, 2136)]
    {
        assert_eq!(class(&top_cell(k, n, &Context::new()).unwrap()).size(), count);
    }
    assert_eq!(class(&testing::widened(&testing::grid(3, 6), 50, 1)).size(), 34);
}

#[test]
fn moves_on_rotations_agree_with_moves_on_matrices() {
    let context = Context::new();
    // Collapsing may recolour the legs, and the graph must tell them apart, so each gets a colour.
    let graph = |diagram: &Diagram| {
        let (collapsed, legs) = moves::collapse_with_external_nodes(diagram);
        let sort = |node| match legs.iter().position(|&leg| leg == node) {
            Some(leg) => 2 + leg as u32,
            None => collapsed.colour(node) as u32,
        };
        let mut graph = ColouredGraph::new((0..collapsed.node_count()).map(sort).collect());
        collapsed.edges().iter().for_each(|edge| graph.add_edge(edge.white(), edge.black()));
        graph.canonical_form(&context).unwrap()
    };
    let class = class(&top_cell(3, 7, &context).unwrap());
    let graphs = class.diagrams().map(|member| graph(&member)).collect_vec();
    let mut pairs = vec![];
    for (from, member) in class.diagrams().enumerate() {
        let embedding = Embedding::from_labels(&member, &context).unwrap();
        for face in moves::square_faces(&embedding) {
            let label = embedding.faces()[face].label();
            let moved = graph(&moves::square_move_on_face(&member, label, &context).unwrap());
            let to = graphs.iter().position(|other| *other == moved).unwrap();
            pairs.push((from.min(to), from.max(to)));
        }
    }
    assert_eq!(pairs.into_iter().sorted().dedup().collect_vec(), class.moves());
}

#[test]
fn mhv_moves_are_the_edges_of_the_associahedron() {
    let class = class(&top_cell(2, 7, &Context::new()).unwrap());
    let degrees = class.moves().iter().flat_map(|&(i, j)| [i, j]).counts();
    assert_eq!(degrees.into_values().collect_vec(), [4; 42]);
}

#[test]
fn moves_keep_the_permutation() {
    let context = Context::new();
    for diagram in (0..40).map(|seed| testing::random_reduced_planar(seed, 8)) {
        let permutation = decorated_permutation(&diagram, &context);
        assert!(
            class(&diagram)
                .diagrams()
                .all(|member| decorated_permutation(&member, &context) == permutation)
        );
    }
}

#[test]
fn moves_keep_the_surface_and_the_matroid_and_can_be_undone() {
    let context = Context::new();
    let invariants = |diagram: &Diagram| {
        let embedding = Embedding::from_labels(diagram, &context).unwrap();
        (embedding.genus(), embedding.boundaries().len(), matroid_bases(diagram, &context))
    };
    let labels_fix_the_embedding = |diagram: &Diagram| {
        let first_label = |&edge: &usize| &diagram.name(edge).indices()[0];
        diagram
            .internal_nodes()
            .all(|node| diagram.incident(node).iter().map(first_label).all_unique())
    };
    let mut moves = 0;
    let tight = |seed| label_faces(&testing::random_nonplanar(seed, 5, 9, 5), &context).unwrap();
    for diagram in testing::assorted_labelled(120).chain((0..40).map(tight)) {
        let class = class(&diagram);
        let members = class.diagrams().collect_vec();
        assert!(
            members.iter().all(|member| invariants(member) == invariants(&diagram)),
            "{diagram}"
        );
        // Collapsing swallows a leaf at a corner, and the square with it.
        if members.iter().any(|m| m.internal_nodes().any(|node| m.degree(node) == 1)) {
            continue;
        }
        let Some(last) = members.iter().rfind(|member| labels_fix_the_embedding(member)) else {
            continue;
        };
        let last = square_move_class(last, &context).unwrap();
        assert_eq!(
            (last.size(), last.moves().len()),
            (class.size(), class.moves().len()),
            "{diagram}"
        );
        moves += class.moves().len();
    }
    assert!(moves > 20);
    assert_eq!(
        square_move_class(&testing::g35(), &context).unwrap_err().kind(),
        ErrorKind::FaceLabels
    );
}

#[test]
fn moves_on_the_torus_are_seiberg_dualities() {
    let conifold = testing::diagram("{{{X[1,2]+Y[1,2]+X[2,1]+Y[2,1]}},{{}},{},{}}");
    assert_eq!(class(&conifold).size(), 1);
    let f0 = testing::diagram(
        "{{{X[1,2]+X[3,4],X[2,3]+X[4,1]},{Y[2,3]+Y[4,1],Y[1,2]+Y[3,4]}},{{},{}},{},{}}",
    );
    let graphs = class(&f0)
        .diagrams()
        .map(|member| canonical_diagram(&member, &Context::new()).unwrap())
        .collect_vec();
    assert_eq!(graphs.iter().unique().map(Diagram::edge_count).collect_vec(), [8, 12]);
}

#[test]
fn faulty_labels_are_not_ignored() {
    let mistyped =
        testing::diagram(&testing::two_squares().to_string().replace("X[3, 1]", "X[3, 7]"));
    assert_eq!(
        square_move_class(&mistyped, &Context::new()).unwrap_err().kind(),
        ErrorKind::FaceLabels
    );
}

#[test]
fn a_diagram_may_fit_on_the_disk_only_once_collapsed() {
    // Leg 1 of the fan of triangles at a pentagon's corner is split, with its edges interleaved.
    let twisted = testing::diagram(
        "{{{a,0,b,c}, {0,d,0,e}, {f,0,0,0}, {g,h,0,0}, {0,i,j,0}, {0,0,k,0}},
          {{0,0,0,0,0}, {l,0,0,0,0}, {0,m,0,0,0}, {0,0,n,0,0}, {0,0,0,o,0}, {0,0,0,0,p}}, {}, {}}",
    );
    assert_eq!((Embedding::disk(&twisted).is_some(), class(&twisted).size()), (false, 5));
}
