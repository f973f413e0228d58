use std::fmt::Debug;

use kasteleyn_base::{Error, Rng};

use super::*;
use crate::rings::{Fp, PrimeField, Rationals};

/// The product of `t - root` over the roots.
fn with_roots<F: Field<Error = Error>>(ring: &Univariate<F>, roots: &[i64]) -> Coefficients<F> {
    let linear = |root: i64| [ring.field.integer(-root), ring.field.one()];
    roots.iter().fold(vec![ring.field.one()], |p, &root| ring.mul(&p, &linear(root)).unwrap())
}

fn obeys_the_laws<F: Field<Error = Error, Element: Debug + PartialEq> + Copy>(field: F) {
    let (context, mut rng) = (Context::new(), Rng::new(1));
    let ring = Univariate { field, context: &context };
    for _ in 0..30 {
        let mut roots: Vec<i64> = (1..=12).collect();
        rng.shuffle(&mut roots);
        let [a, b, shared] =
            [0, 4, 8].map(|at| with_roots(&ring, &roots[at..][..1 + rng.below(4)]));
        let times = |p: &[F::Element], q: &[F::Element]| ring.mul(p, q).unwrap();
        let (left, right) = (times(&a, &shared), times(&times(&b, &shared), &shared));
        assert_eq!(ring.gcd(&left, &right).unwrap(), shared);
        let [quotient, remainder] = ring.div_rem(&right, &a).unwrap();
        assert!(remainder.len() < a.len());
        assert_eq!(ring.sub(&right, &times(&quotient, &a)).unwrap(), remainder);
        let inverse = ring.inverse_mod(&a, &right).unwrap();
        assert_eq!(ring.mul_mod(&a, &inverse, &right).unwrap(), [field.one()]);
        assert_eq!(ring.radical(&right).unwrap(), times(&b, &shared));
        assert!(ring.is_square_free(&left).unwrap() && !ring.is_square_free(&right).unwrap());
        assert_eq!(ring.split_by_multiplicity(&left, &right).unwrap(), [(0, a), (2, shared)]);
        let values =
            (1..=right.len()).map(|t| ring.value(&right, &field.integer(t as i64)).unwrap());
        assert_eq!(ring.interpolate(values.collect()).unwrap(), right);

        let series = Series { field, terms: 20 };
        let ratio = series.quotient(&left, &right).unwrap().unwrap();
        assert_eq!(ring.trimmed(series.product(&ratio, &right).unwrap()), left);
        assert_eq!(series.inverse(&with_roots(&ring, &[0])).unwrap(), None);
    }
}

#[test]
fn every_field_obeys_the_laws() {
    obeys_the_laws(Rationals);
    obeys_the_laws(Fp::FIELD);
    obeys_the_laws(PrimeField::modulo(101).unwrap());
}

#[test]
fn the_catalan_series_satisfies_its_quadratic() {
    let catalan = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862].map(Fp::new);
    let found = minimal_equation(Fp::FIELD, &catalan, 3, &Context::new()).unwrap();
    let equation = found.unwrap().0;
    let c = equation[0][0];
    assert_eq!(equation, [vec![c], vec![-c], vec![Fp::ZERO, c]]);
}
