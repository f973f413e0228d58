use std::fmt::Debug;

use itertools::Itertools;
use kasteleyn_base::{BitSet, ErrorKind, Rng};
use num_traits::ToPrimitive;

use super::*;
use crate::polynomial::{Polynomial, Polynomials, RationalFunction, RationalFunctions};
use crate::rings::{Fp, Integers, PrimeField, Rationals, Reals, Ring};
use crate::univariate::Series;

/// A ring whose elements have one form, and can be compared.
trait Exact: Elimination<Error = Error, Element: Debug + PartialEq> {}
impl<R: Elimination<Error = Error, Element: Debug + PartialEq>> Exact for R {}

fn product<R: Ring<Error = Error>>(
    ring: &R,
    a: &Matrix<R::Element>,
    b: &Matrix<R::Element>,
) -> Matrix<R::Element> {
    let entry = |i: usize, j: usize| ring.dot(&a[i], b.rows.iter().map(|row| &row[j])).unwrap();
    Matrix::from_fn(a.height(), b.width(), entry)
}

/// Matrices of up to 5 by 5, many of them sparse or of low rank.
fn samples<R: Ring<Error = Error>>(
    ring: &R,
    count: usize,
    entry: impl Fn(&mut Rng) -> R::Element,
) -> Vec<Matrix<R::Element>> {
    let mut rng = Rng::new(1);
    let sample = |round: usize| {
        let [height, inner, other] = [(); 3].map(|()| rng.below(6));
        let width = if round.is_multiple_of(2) { height } else { other };
        let mut random = |height, width| {
            Matrix::from_fn(height, width, |_, _| match rng.below(3) {
                0 => ring.zero(),
                _ => entry(&mut rng),
            })
        };
        match round % 3 {
            0 => product(ring, &random(height, inner), &random(inner, width)),
            _ => random(height, width),
        }
    };
    (0..count).map(sample).collect()
}

fn small<R: Ring>(ring: &R, rng: &mut Rng) -> R::Element {
    ring.integer(rng.below(9) as i64 - 4)
}

/// Leibniz's formula.
fn plain_determinant<R: Ring<Error = Error>>(ring: &R, matrix: &Matrix<R::Element>) -> R::Element {
    let term = |columns: Vec<usize>| {
        let inversions = columns.iter().array_combinations().filter(|[a, b]| a > b).count();
        let sign = ring.integer(if inversions.is_multiple_of(2) { 1 } else { -1 });
        columns.iter().enumerate().fold(sign, |p, (i, &j)| ring.mul(&p, &matrix[i][j]).unwrap())
    };
    ring.add_all((0..matrix.width).permutations(matrix.width).map(term).collect()).unwrap()
}

fn agrees_with_minors<R: Exact>(ring: &R, matrices: Vec<Matrix<R::Element>>) {
    let context = Context::new();
    for matrix in matrices {
        let minors = matrix.maximal_minors(ring, &context).unwrap();
        for columns in (0..matrix.width).combinations(matrix.height()) {
            let square = matrix.with_columns(&columns);
            let expected = plain_determinant(ring, &square);
            assert_eq!(minors.get(&columns).cloned().unwrap_or(ring.zero()), expected);
            assert_eq!(square.determinant(ring, &context).unwrap(), expected);
        }
        let is_independent = |rows: &Vec<Vec<R::Element>>| {
            let part = Matrix::new(rows.clone(), matrix.width).unwrap();
            !part.maximal_minors(ring, &context).unwrap().is_empty()
        };
        let most = matrix.rows.iter().cloned().powerset().filter(is_independent).last();
        assert_eq!(matrix.clone().rank(ring, &context).unwrap(), most.unwrap().len());
    }
}

fn solves<F: Exact + Field>(field: &F, matrices: Vec<Matrix<F::Element>>) {
    let (context, mut rng) = (Context::new(), Rng::new(2));
    agrees_with_minors(field, matrices.clone());
    for matrix in matrices {
        let (height, width) = (matrix.height(), matrix.width);
        let rank = matrix.clone().rank(field, &context).unwrap();
        let null = Matrix::new(matrix.clone().null_space(field, &context).unwrap(), width).unwrap();
        for (row, vector) in itertools::iproduct!(&matrix.rows, &null.rows) {
            assert_eq!(field.dot(row, vector).unwrap(), field.zero());
        }
        assert_eq!(
            (null.height(), null.rank(field, &context).unwrap()),
            (width - rank, width - rank)
        );

        let right = Matrix::from_fn(height, 1, |_, _| small(field, &mut rng));
        let entry = |i: usize, j: usize| matrix[i].get(j).unwrap_or(&right[i][0]).clone();
        let joined_rank = Matrix::from_fn(height, width + 1, entry).rank(field, &context).unwrap();
        let solution = matrix.clone().solve(right.clone(), field, &context).unwrap();
        assert_eq!(
            solution.map(|x| product(field, &matrix, &x)),
            (joined_rank == rank).then_some(right)
        );

        if height == width {
            let identity = Matrix::from_fn(width, width, |i, j| field.integer((i == j).into()));
            let inverse = matrix.clone().inverse(field, &context).unwrap();
            assert_eq!(
                inverse.map(|x| product(field, &x, &matrix)),
                (rank == width).then_some(identity)
            );
        }
    }
}

fn linear(rng: &mut Rng) -> Polynomial {
    Polynomial::variable(rng.below(3) as u32).add(&Polynomial::constant(rng.below(3)))
}

#[test]
fn rings_without_fractions_agree_with_minors() {
    agrees_with_minors(&Integers, samples(&Integers, 300, |rng| small(&Integers, rng)));
    let context = Context::new();
    agrees_with_minors(&Polynomials(&context), samples(&Polynomials(&context), 40, linear));
}

#[test]
fn fields_solve_their_systems() {
    let fraction =
        |rng: &mut Rng| small(&Rationals, rng) / Rationals.integer(1 + rng.below(4) as i64);
    solves(&Rationals, samples(&Rationals, 120, fraction));
    solves(&Fp::FIELD, samples(&Fp::FIELD, 200, Fp::random));
    for field in [2, 7].map(|prime| PrimeField::modulo(prime).unwrap()) {
        solves(&field, samples(&field, 200, |rng| small(&field, rng)));
    }
}

#[test]
fn reals_agree_with_rationals() {
    let (context, reals) = (Context::new(), Reals::with_tolerance(1e-13));
    for mut exact in samples(&Rationals, 200, |rng| small(&Rationals, rng)) {
        let mut rounded =
            Matrix::from_fn(exact.height(), exact.width, |i, j| exact[i][j].to_f64().unwrap());
        let pivots = exact.row_reduce(exact.width, &Rationals, &context);
        assert_eq!(rounded.row_reduce(exact.width, &reals, &context), pivots);
        let mut pairs = exact.rows.iter().flatten().zip(rounded.rows.iter().flatten());
        assert!(pairs.all(|(a, b)| (a.to_f64().unwrap() - b).abs() < 1e-9));
    }
}

#[test]
fn rational_functions_agree_with_polynomials() {
    let context = Context::new();
    let (ring, field) = (Polynomials(&context), RationalFunctions::new(&context));
    for matrix in samples(&ring, 40, linear).into_iter().filter(|m| m.height() == m.width) {
        let functions = Matrix::from_fn(matrix.width, matrix.width, |i, j| (&matrix[i][j]).into());
        assert_eq!(functions.clone().rank(&field, &context), matrix.clone().rank(&ring, &context));
        let expected = RationalFunction::from(&plain_determinant(&ring, &matrix));
        let found = functions.determinant(&field, &context).unwrap();
        assert!(field.sub(&found, &expected).unwrap().is_zero());
    }
}

#[test]
fn a_relation_among_the_variables_lowers_the_rank() {
    let context = Context::new();
    let (root, two) = (Polynomial::variable(0), Polynomial::constant(2));
    let relation = root.pow(2, &context).unwrap().sub(&two);
    let vanishes = |f: &RationalFunction| Ok::<_, Error>(f.factors().contains(&(&relation, 1)));
    let rows = [[&root, &two], [&Polynomial::constant(1), &root]];
    let matrix = Matrix::from_fn(2, 2, |i, j| RationalFunction::from(rows[i][j]));
    assert_eq!(matrix.clone().rank(&RationalFunctions::new(&context), &context), Ok(2));
    assert_eq!(
        matrix.rank(&RationalFunctions::with_relations(&context, &vanishes), &context),
        Ok(1)
    );
}

#[test]
fn a_determinant_of_series_is_right_or_refused() {
    let (context, ring) = (Context::new(), Series { field: Fp::FIELD, terms: 4 });
    let entry = |rng: &mut Rng| (0..4).map(|_| small(&Fp::FIELD, rng)).collect();
    for matrix in samples(&ring, 200, entry).into_iter().filter(|m| m.height() == m.width) {
        let expected = plain_determinant(&ring, &matrix);
        match matrix.determinant(&ring, &context) {
            Ok(found) => assert_eq!(found, expected),
            Err(error) => assert_eq!((error.kind(), expected[0]), (ErrorKind::NoAnswer, Fp::ZERO)),
        }
    }
}

#[test]
fn parity_systems_agree_with_the_general_elimination() {
    let (context, field, mut rng) = (Context::new(), PrimeField::modulo(2).unwrap(), Rng::new(3));
    for _ in 0..200 {
        let (height, width) = (rng.below(12), 1 + rng.below(10));
        let matrix = Matrix::from_fn(height, width, |_, _| small(&field, &mut rng));
        let right = Matrix::from_fn(height, 1, |_, _| small(&field, &mut rng));
        let mut system = ParitySystem::default();
        let holds = (0..height).all(|i| {
            system.impose(
                matrix[i].iter().positions(|x| !x.is_zero()).collect(),
                !right[i][0].is_zero(),
            )
        });
        let solution = matrix.solve(right, &field, &context).unwrap();
        let ones =
            solution.map(|x| x.rows.iter().positions(|row| !row[0].is_zero()).collect::<BitSet>());
        assert_eq!(holds.then(|| system.solve()), ones);
    }
}

#[test]
fn wrong_shapes_and_interrupts_are_errors() {
    let context = Context::new();
    let wide = Matrix::from_fn(2, 3, |i, j| Fp::new((i + j) as u64));
    assert!(Matrix::new(vec![vec![1], vec![]], 1).unwrap_err().message().contains("row 2"));
    assert!(wide.clone().inverse(&Fp::FIELD, &context).unwrap_err().message().contains("2 by 3"));
    context.cancel();
    assert_eq!(wide.rank(&Fp::FIELD, &context).unwrap_err().kind(), ErrorKind::Cancelled);
}
