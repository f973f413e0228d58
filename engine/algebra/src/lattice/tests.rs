use itertools::Itertools;
use kasteleyn_base::Rng;

use super::plane::{Point, cross, hull, minus};
use super::*;
use crate::rings::{Integers, Ring};

fn random_matrix(rng: &mut Rng, height: usize, width: usize) -> Matrix<BigInt> {
    Matrix::from_fn(height, width, |_, _| BigInt::from(rng.below(9)) - 4)
}

#[test]
fn the_hermite_form_depends_on_the_lattice_alone() {
    let (context, mut rng) = (Context::new(), Rng::new(1));
    for round in 0..100 {
        let (height, width) = (2 + round % 4, 1 + round % 5);
        let generators = random_matrix(&mut rng, height, width);
        let lattice = Lattice::spanned_by(generators.clone(), &context).unwrap();
        for row in generators.rows() {
            let coordinates = lattice.coordinates(row).unwrap();
            let entry = |j| Integers.dot(&coordinates, lattice.basis().iter().map(|b| &b[j]));
            assert_eq!((0..width).map(entry).try_collect(), Ok(row.clone()));
        }
        if height == width && lattice.basis().len() == width {
            let volume: BigInt = (0..width).map(|i| &lattice.basis()[i][i]).product();
            assert_eq!(volume, generators.clone().determinant(&Integers, &context).unwrap().abs());
        }
        let mut rows = generators.into_rows();
        for _ in 0..10 {
            rng.shuffle(&mut rows);
            subtract(&mut rows, 0, 1, &rng.below(4).into());
        }
        assert_eq!(Lattice::spanned_by(Matrix::new(rows, width).unwrap(), &context), Ok(lattice));
    }
}

#[test]
fn the_kernel_holds_exactly_the_solutions() {
    let (context, mut rng) = (Context::new(), Rng::new(2));
    for round in 0..30 {
        let matrix = random_matrix(&mut rng, round % 3, 4);
        let kernel = Lattice::kernel_of(&matrix, &context).unwrap();
        for vector in (0..4).map(|_| (-2..=2).map(BigInt::from)).multi_cartesian_product() {
            let solves =
                matrix.rows().iter().all(|row| Integers.dot(row, &vector).unwrap().is_zero());
            assert_eq!(kernel.coordinates(&vector).is_some(), solves);
        }
    }
}

#[test]
fn a_tilted_triangle_keeps_its_area() {
    let points = [vec![5, 5, 5], vec![7, 3, 5], vec![5, 8, 2]];
    let own = intrinsic_coordinates(&points, 3).unwrap();
    let side = |to: usize| minus([own[to][0], own[to][1]], [own[0][0], own[0][1]]);
    assert_eq!((own[0].len(), cross(side(1), side(2)).abs()), (2, 6));
    assert_eq!(intrinsic_coordinates(&points, 1), None);
    let big = points.map(|point| point.into_iter().map(BigInt::from).collect());
    assert_eq!(affine_dimension(&big, &Context::new()), Ok(Some(2)));
}

#[test]
fn the_hull_turns_left_and_holds_every_point() {
    let mut rng = Rng::new(3);
    for count in (0..200).map(|round| 1 + round % 12) {
        let points: Vec<Point> =
            (0..count).map(|_| [(); 2].map(|()| rng.below(5) as i64)).collect();
        let corners = hull(&points);
        assert_eq!(corners.first(), points.iter().min());
        assert!(corners.contains(points.iter().max().unwrap()) && corners.iter().all_unique());
        for (&a, &b, &c) in corners.iter().circular_tuple_windows() {
            assert!(points.iter().all(|&p| cross(minus(b, a), minus(p, a)) >= 0));
            assert!(corners.len() < 3 || cross(minus(b, a), minus(c, a)) > 0);
        }
    }
}
