use kasteleyn_algebra::lattice::intrinsic_coordinates;

use super::polytope_picture;

fn points<const N: usize>(list: &[[i64; N]]) -> Vec<Vec<i64>> {
    list.iter().map(|point| point.to_vec()).collect()
}

#[test]
fn a_polygon_shows_its_hull_and_multiplicities() {
    let dp0 = points(&[[1, 0, 0], [0, 1, 0], [-1, -1, 3], [0, 0, 1]]);
    let picture = polytope_picture(&dp0, &[1, 1, 1, 3]).unwrap();
    assert_eq!(picture.words(), ["1", "1", "1", "3"]);
    assert_eq!(picture.edge_lines()[0].len(), 4);
    assert!(!picture.labels_overlap());
}

#[test]
fn coordinates_keep_the_lattice_of_the_span() {
    // The triangle has lattice area 2 in its plane, though its shadows have areas 2, 4 and 6.
    let own = intrinsic_coordinates(&points(&[[0, 0, 0], [2, 0, 4], [0, 1, 3]]), 3).unwrap();
    let side = |i: usize| [own[i][0] - own[0][0], own[i][1] - own[0][1]];
    assert_eq!(own[0].len(), 2);
    assert_eq!((side(1)[0] * side(2)[1] - side(1)[1] * side(2)[0]).abs(), 2);
}

#[test]
fn the_matroid_polytope_of_g24_is_an_octahedron() {
    let bases =
        [[1, 1, 0, 0], [1, 0, 1, 0], [1, 0, 0, 1], [0, 1, 1, 0], [0, 1, 0, 1], [0, 0, 1, 1]];
    let picture = polytope_picture(&points(&bases), &[1, 2, 1, 1, 1, 1]).unwrap();
    assert_eq!((picture.node_boxes().len(), picture.edge_lines().len()), (6, 12));
    assert!(!picture.edge_meets_node());
}

#[test]
fn other_dimensions_have_no_picture() {
    assert!(polytope_picture(&points(&[[0, 0], [1, 1], [2, 2]]), &[1; 3]).is_none());
    let simplex: Vec<Vec<i64>> =
        (0..5).map(|i| (0..5).map(|j| i64::from(i == j)).collect()).collect();
    assert!(polytope_picture(&simplex, &[1; 5]).is_none());
    assert!(polytope_picture(&points(&[[0, 0], [i64::MIN, 1], [1, 0]]), &[1; 3]).is_none());
}
