use num_bigint::BigInt;
use num_rational::BigRational;

use super::factor::irreducible_factors;
use super::*;
use kasteleyn_base::Rng;

fn random_polynomial(random: &mut Rng, variables: u32, degree: u64, terms: usize) -> Polynomial {
    let mut term = || {
        let powers = (0..variables).map(|v| (v, (random.next_u64() % (degree + 1)) as i32));
        (powers.collect(), BigInt::from(random.next_u64() % 19) - 9)
    };
    let polynomial = Polynomial::from_terms((0..terms).map(|_| term()).collect());
    if polynomial.is_zero() { Polynomial::constant(1) } else { polynomial }
}

fn in_one_variable(coefficients: &[i64]) -> Polynomial {
    zassenhaus::sparse(coefficients.iter().map(|&c| c.into()).collect(), 0)
}

fn value(polynomial: &Polynomial) -> BigRational {
    let term = |(powers, c): (&[(u32, i32)], &BigInt)| monomial_value(powers) * c;
    polynomial.terms().map(term).sum()
}

fn monomial_value(powers: &[(u32, i32)]) -> BigRational {
    let at = |variable: u32| BigRational::from(BigInt::from(1009 + 7919 * variable * variable));
    powers.iter().map(|&(variable, exponent)| at(variable).pow(exponent)).product()
}

fn function_value(function: &RationalFunction) -> BigRational {
    let factors: BigRational = function.factors().map(|(p, e)| value(p).pow(e)).product();
    factors * monomial_value(function.powers()) * function.coefficient()
}

#[test]
fn arithmetic_commutes_with_evaluation() {
    let (context, mut random) = (Context::default(), Rng::new(1));
    for _ in 0..50 {
        let a =
            random_polynomial(&mut random, 3, 3, 5).mul_term(&Monomial::power(1, -2), &1.into());
        let b = random_polynomial(&mut random, 4, 2, 4);
        let product = a.mul(&b, &context).unwrap();
        assert_eq!(value(&product), value(&a) * value(&b));
        assert_eq!(value(&a.sub(&b)), value(&a) - value(&b));
        assert_eq!(value(&a.pow(4, &context).unwrap()), value(&a).pow(4));
        assert_eq!(product.div_exact(&a, &context).unwrap(), Some(b));
        if a.len() > 1 {
            let off = product.add(&Polynomial::constant(1));
            assert_eq!(off.div_exact(&a, &context).unwrap(), None);
        }
    }
}

#[test]
fn a_planted_divisor_is_found() {
    let (context, mut random) = (Context::default(), Rng::new(2));
    for round in 0..120 {
        let (variables, degree) = ([1, 2, 3, 12][round % 4], 1 + round as u64 % 3);
        let [g, a, b] = [0; 3].map(|_| random_polynomial(&mut random, variables, degree, 4));
        let expected = g.mul(&a.gcd(&b, &context).unwrap(), &context).unwrap().normal();
        let [left, right] = [a, b].map(|p| p.mul(&g, &context).unwrap());
        assert_eq!(left.gcd(&right, &context).unwrap(), expected);
    }
}

#[test]
fn the_factors_of_a_product_are_those_of_its_parts() {
    let (context, mut random) = (Context::default(), Rng::new(3));
    for round in 0..100 {
        let (variables, degree) = [(1, 5), (2, 2), (3, 2), (2, 3), (5, 1)][round % 5];
        let mut product = Polynomial::constant(1);
        let mut expected = BTreeMap::new();
        for power in [1, 1, 1 + round as u32 % 2] {
            let part = random_polynomial(&mut random, variables, degree, 3).normal();
            product = product.mul(&part.pow(power, &context).unwrap(), &context).unwrap();
            for (factor, multiplicity) in irreducible_factors(&part, &context).unwrap() {
                *expected.entry(factor).or_insert(0) += multiplicity * power as i32;
            }
        }
        let found = irreducible_factors(&product, &context).unwrap();
        let rebuilt: BigRational = found.iter().map(|(p, &e)| value(p).pow(e)).product();
        assert_eq!(rebuilt, value(&product));
        assert_eq!(found, expected);
    }
}

#[test]
fn differences_of_powers_have_one_factor_for_each_divisor() {
    let context = Context::default();
    for n in [2, 6, 12, 17, 30] {
        for other in [vec![], vec![(1, n)], vec![(1, n), (2, 2 * n)]].into_iter().take(if n > 6 {
            2
        } else {
            3
        }) {
            let terms = vec![(vec![(0, n)], 1.into()), (other, (-1).into())];
            let factors = irreducible_factors(&Polynomial::from_terms(terms), &context).unwrap();
            assert_eq!(factors.len(), (1..=n).filter(|d| n % d == 0).count());
        }
    }
}

#[test]
fn a_polynomial_that_splits_modulo_every_prime_stays_whole() {
    let swinnerton_dyer = in_one_variable(&[576, 0, -960, 0, 352, 0, -40, 0, 1]);
    let factors = irreducible_factors(&swinnerton_dyer, &Context::default()).unwrap();
    assert_eq!(factors, BTreeMap::from([(swinnerton_dyer, 1)]));
}

#[test]
fn sums_of_fractions_are_right_and_in_lowest_terms() {
    let (context, mut random) = (Context::default(), Rng::new(4));
    for _ in 0..40 {
        let [a, b, c] = [0; 3].map(|_| random_polynomial(&mut random, 2, 2, 3));
        let over = |top: &Polynomial, left: &Polynomial, right: &Polynomial| {
            let bottom = RationalFunction::from(&left.mul(right, &context).unwrap());
            let inverse = bottom.pow(-1, &context).unwrap().unwrap();
            RationalFunction::from(top).mul(&inverse, &context).unwrap()
        };
        let parts = vec![over(&a, &b, &c), over(&b, &a, &c), over(&c, &a, &a), over(&a, &b, &c)];
        let sum = RationalFunction::sum(parts.clone(), &context).unwrap();
        assert_eq!(function_value(&sum), parts.iter().map(function_value).sum());
        for (below, _) in sum.factors().filter(|factor| factor.1 < 0) {
            let mut others = sum.factors().filter(|factor| factor.0 != below);
            assert!(others.all(|other| other.0.gcd(below, &context).unwrap().is_one()));
        }
        let undone = parts.iter().map(RationalFunction::neg).chain([sum]).collect();
        assert!(RationalFunction::sum(undone, &context).unwrap().is_zero());
    }
}

#[test]
fn a_huge_power_is_refused() {
    let error = in_one_variable(&[1, 1]).pow(1 << 30, &Context::default()).unwrap_err();
    assert!(error.to_string().contains("limit"));
}

#[test]
fn powers_and_products_past_the_limits_are_refused_before_any_work() {
    // An interrupted context would fail in its own way at the first step.
    let context = Context::new();
    context.cancel();
    let sum = |variables: std::ops::Range<u32>| {
        Polynomial::sum(variables.map(Polynomial::variable).collect())
    };
    for refused in [
        sum(0..8).pow(5000, &context),
        sum(0..80).pow(5, &context),
        in_one_variable(&[1, 1]).pow(1_000_000, &context),
        sum(0..3000).mul(&sum(3000..6000), &context),
    ] {
        assert!(refused.unwrap_err().to_string().contains("limit"));
    }
    let crowded = in_one_variable(&[1; 8]).pow(40, &Context::new()).unwrap();
    assert_eq!(crowded.len(), 7 * 40 + 1);
}

#[test]
fn interpolation_finds_divisors_of_every_shape() {
    let (context, mut random) = (Context::default(), Rng::new(5));
    let first_primes = BigInt::from(4_294_967_291_u64) * 4_294_967_279_u64;
    let scales = [1.into(), BigInt::from(7).pow(150), first_primes];
    for round in 0..180 {
        let (variables, degree) = [(1, 9), (2, 30), (3, 2), (6, 3), (25, 1)][round % 5];
        let sizes = [[3, 12, 12], [12, 2, 12], [12, 12, 2], [1, 4, 4]][round % 4];
        let [g, a, _] = sizes.map(|size| {
            let [plain, scaled] =
                [size, 2].map(|terms| random_polynomial(&mut random, variables, degree, terms));
            plain.add(&scaled.mul_term(&Monomial::default(), &scales[round % 3])).normal()
        });
        // Coprime to `a`, since its remainder by it is 1.
        let multiplier = random_polynomial(&mut random, variables, degree, sizes[2]);
        let b = a.mul(&multiplier, &context).unwrap().add(&Polynomial::constant(1));
        let [left, right] = [a, b].map(|p| p.mul(&g, &context).unwrap().normal());
        assert_eq!(interpolation::gcd(&left, &right, &context).unwrap(), g, "round {round}");
        assert_eq!(interpolation::gcd(&right, &left, &context).unwrap(), g, "round {round}");
        let stopped = context.with_timeout(std::time::Duration::ZERO);
        assert!(interpolation::gcd(&left, &right, &stopped).is_err());
    }
}
