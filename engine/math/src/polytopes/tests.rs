use super::*;
use crate::{ErrorKind, testing};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

/// The definition: remove each edge in turn, and keep what is one dimension lower.
pub(crate) fn plain_facets(diagram: &Diagram, face: &EdgeSet) -> Vec<EdgeSet> {
    let dimension = face_dimension(diagram, face);
    let rests =
        face.iter().filter_map(|edge| matchings::allowed_edges(diagram, &face.without(edge)));
    rests.filter(|rest| face_dimension(diagram, rest) + 1 == dimension).unique().collect()
}

fn lattice(diagram: &Diagram) -> Layers<EdgeSet> {
    let lattice = face_lattice(diagram, &Context::new()).unwrap();
    assert!(faces(diagram, &Context::new()).unwrap() == lattice.levels(), "{diagram}");
    lattice
}

fn numbers(diagram: &Diagram) -> Vec<BigUint> {
    face_numbers(diagram, &Context::new()).unwrap()
}

fn big(numbers: impl IntoIterator<Item = usize>) -> Vec<BigUint> {
    numbers.into_iter().map(BigUint::from).collect()
}

#[test]
fn the_lattice_agrees_with_the_definition() {
    for diagram in testing::assorted(80).filter(|d| dimension(d).is_some_and(|d| d <= 7)) {
        let found = lattice(&diagram);
        let mut faces: Vec<EdgeSet> = found.levels().concat();
        assert_eq!(faces[0], diagram.all_edges());
        faces[0] = matchings::allowed_edges(&diagram, &faces[0]).unwrap();
        let expected: Vec<(&EdgeSet, EdgeSet)> = faces
            .iter()
            .flat_map(|f| plain_facets(&diagram, f).into_iter().map(move |g| (f, g)))
            .collect();
        assert!(expected.iter().map(|arrow| &arrow.1).unique().eq(&faces[1..]), "{diagram}");
        let arrows = found.arrows().map(|(upper, lower)| (&faces[upper], faces[lower].clone()));
        assert!(arrows.sorted().eq(expected.into_iter().sorted()), "{diagram}");
    }
}

#[test]
fn counting_agrees_with_listing_and_with_euler() {
    for (seed, diagram) in (0..).zip(testing::assorted(120)) {
        let sizes = lattice(&diagram).sizes();
        assert_eq!(numbers(&diagram), big(sizes.clone()), "{diagram}");
        assert_eq!(numbers(&testing::shuffled(&diagram, seed)), big(sizes.clone()), "{diagram}");
        let euler = sizes.iter().fold(0, |sum, &count| count as i64 - sum);
        assert_eq!(euler, i64::from(!sizes.is_empty()), "{diagram}");
    }
}

#[test]
fn any_number_of_edges_works() {
    let sizes = lattice(&testing::g35()).sizes();
    for edges in [65, 129, 300] {
        let wide = testing::widened(&testing::g35(), edges, 1);
        assert_eq!((lattice(&wide).sizes(), numbers(&wide)), (sizes.clone(), big(sizes.clone())));
    }
}

#[test]
fn any_number_of_matchings_works() {
    let bubble = testing::diagram("{{{a + b}}, {{}}, {}, {}}");
    let mut cube = bubble.clone();
    for dimension in 2..=10_usize {
        cube = testing::disjoint_union(&cube, &bubble);
        let expected =
            (0..=dimension).map(|fixed| num_integer::binomial(dimension, fixed) << fixed);
        assert!(lattice(&cube).sizes().into_iter().eq(expected));
    }
}

#[test]
fn counts_pass_one_word() {
    let edges = (1..=150).map(|i| format!("Z[{i}]")).join(" + ");
    let simplex = testing::diagram(&format!("{{{{{{{edges}}}}}, {{{{}}}}, {{}}, {{}}}}"));
    let expected =
        (0..150_u32).map(|gone| num_integer::binomial(BigUint::from(150_u32), gone.into()));
    assert!(numbers(&simplex).into_iter().eq(expected));
    assert_eq!(face_lattice(&simplex, &Context::new()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn millions_of_faces_are_counted_and_never_listed() {
    let diagram = testing::grid(4, 9);
    assert_eq!(
        numbers(&diagram).last(),
        Some(&matchings::count(&diagram, &Context::new()).unwrap())
    );
    assert_eq!(faces(&diagram, &Context::new()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn wide_frontiers_agree_with_listing() {
    for seed in 0..4 {
        let diagram = testing::random_nonplanar(seed, 7, 12, 3);
        assert_eq!(numbers(&diagram), big(lattice(&diagram).sizes()), "{diagram}");
    }
    let faces: BigUint = numbers(&testing::grid(3, 7)).iter().sum();
    assert_eq!(faces, lattice(&testing::grid(3, 7)).sizes().iter().sum::<usize>().into());
}

#[test]
fn cycles_give_the_affine_dimension() {
    let context = Context::new();
    for diagram in testing::assorted(60) {
        let point =
            |m: &EdgeSet| (0..diagram.edge_count()).map(|e| BigInt::from(m.contains(e))).collect();
        let points: Vec<_> =
            matchings::perfect_matchings(&diagram, &context).unwrap().iter().map(point).collect();
        assert_eq!(affine_dimension(&points, &context).unwrap(), dimension(&diagram), "{diagram}");
    }
    assert_eq!(distinct_points(&["b", "a", "b", "c", "b"]), [(0, 3), (1, 1), (3, 1)]);
}
