//! The Plücker relations.
//!
//! For a set `I` of `k - 1` columns and a set `J = {j_1 < j_2 < ...}` of `k + 1`, the minors of any
//! matrix satisfy `Σ (-1)^(m-1) p(I, j_m) p(J - j_m) = 0`. This is trivial when `I` lies in `J`.
//! When one column of `I` is outside `J`, four pairs give the same three terms up to sign; all other
//! pairs give different relations.
//!
//! On the chart where the first minor `p_0` is not zero, the minors that exchange one of its columns
//! are free. A minor that exchanges `d > 1` of them occurs, times `p_0`, in a relation whose other
//! minors exchange fewer. These relations are triangular, hence independent, and solve all others.
//!
//! Reference: W. Fulton, *Young Tableaux*, section 9.1.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigInt;

use crate::{Context, Error, Result};
use kasteleyn_algebra::polynomial::{MAX_TERMS, Monomial, Polynomial, too_large};
use kasteleyn_algebra::rings::binomial;

/// As many Plücker relations as the Grassmannian's codimension, and their solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndependentRelations {
    relations: Vec<Polynomial>,
    solution: Vec<(u32, Polynomial)>,
}

impl IndependentRelations {
    /// The relations, each as in [`plucker_relations`].
    pub fn relations(&self) -> &[Polynomial] {
        &self.relations
    }

    /// For each relation, the minor that it determines, and its value in the free minors.
    pub fn solution(&self) -> &[(u32, Polynomial)] {
        &self.solution
    }
}

/// The distinct non-trivial Plücker relations of G(k,n), in lexicographic order of `I` and `J`.
/// Variable `i` is the minor on the `i`-th set of columns in lexicographic order.
pub fn plucker_relations(k: usize, n: usize, context: &Context) -> Result<Vec<Polynomial>> {
    let terms_with = |outside: usize| {
        let pairs =
            binomial(n, k - 1) * binomial(k - 1, outside) * binomial(n - k + 1, outside + 2);
        if outside == 1 { 0.75 * pairs } else { pairs * (outside + 2) as f64 }
    };
    let Some(minors) = Minors::new(k, n, &|most| (1..most).map(terms_with).sum())? else {
        return Ok(Vec::new());
    };
    let task = context.task("Listing Plücker relations", Some(binomial(n, k - 1) as u64));
    let mut relations = Vec::new();
    for small in (0..n).combinations(k - 1) {
        for large in (0..n).combinations(k + 1) {
            let mut outside = small.iter().filter(|i| large.binary_search(i).is_err());
            let is_first = match (outside.next(), outside.next()) {
                (None, _) => false,
                (Some(i), None) => large.iter().all(|j| j > i || small.binary_search(j).is_ok()),
                _ => true,
            };
            if is_first {
                context.check()?;
                relations.push(minors.relation(&small, &large));
            }
        }
        task.advance(1)?;
    }
    Ok(relations)
}

/// `C(n,k) - 1 - k(n-k)` independent relations of G(k,n), solved where the first minor is not zero.
pub fn independent_plucker_relations(
    k: usize,
    n: usize,
    context: &Context,
) -> Result<IndependentRelations> {
    let terms_with =
        |d| binomial(k, d) * binomial(n - k, d) * (1..=d).map(|i| i as f64).product::<f64>();
    let Some(minors) = Minors::new(k, n, &|most| (2..=most).map(terms_with).sum())? else {
        return Ok(IndependentRelations { relations: Vec::new(), solution: Vec::new() });
    };
    let (mut relations, mut solution) = (Vec::new(), BTreeMap::<u32, Polynomial>::new());
    let exchanged = |columns: &Vec<usize>| columns.iter().filter(|&&column| column >= k).count();
    let mut unknowns: Vec<_> = (0..n).combinations(k).filter(|c| exchanged(c) > 1).collect();
    unknowns.sort_by_key(exchanged);
    let task = context.task("Solving Plücker relations", Some(unknowns.len() as u64));
    for columns in unknowns {
        let (small, large): (Vec<usize>, Vec<usize>) = if exchanged(&columns) == 2 {
            let last_dropped = (0..k).rfind(|i| !columns.contains(i));
            let first_dropped = (0..k).find(|i| !columns.contains(i));
            let small = (0..k).filter(|&i| Some(i) != last_dropped).collect();
            let kept = (0..k).filter(|&i| Some(i) != first_dropped);
            (small, kept.chain(columns[k - 2..].iter().copied()).collect())
        } else {
            (columns[..k - 1].to_vec(), (0..k).chain([columns[k - 1]]).collect())
        };
        let (relation, unknown) = (minors.relation(&small, &large), minors.variable(&columns));
        let (mut others, mut sign) = (Vec::new(), BigInt::from(1));
        for (powers, coefficient) in relation.terms() {
            let value = |at: usize| {
                let minor = powers[at].0;
                solution.get(&minor).cloned().unwrap_or_else(|| Polynomial::variable(minor))
            };
            if powers[1].0 == unknown && powers[0].0 == 0 {
                sign = -coefficient;
            } else {
                let product = value(0).mul(&value(1), context)?;
                others.push(product.mul_term(&Monomial::power(0, -1), coefficient));
            }
        }
        solution.insert(unknown, Polynomial::sum(others).mul_term(&Monomial::default(), &sign));
        relations.push((unknown, relation));
        task.advance(1)?;
    }
    relations.sort_by_key(|relation| relation.0);
    let relations = relations.into_iter().map(|relation| relation.1).collect();
    Ok(IndependentRelations { relations, solution: solution.into_iter().collect() })
}

/// The numbering of the minors of G(k,n).
struct Minors {
    k: usize,
    n: usize,
}

impl Minors {
    /// `None` if there are no relations. `terms` counts the result's terms from the most columns
    /// in which two minors differ.
    fn new(k: usize, n: usize, terms: &dyn Fn(usize) -> f64) -> Result<Option<Self>> {
        if k > n {
            let message = format!("there is no Grassmannian G({k},{n})");
            return Err(Error::invalid(message).with_hint("k must be at most n"));
        }
        let most = k.min(n - k);
        if most < 2 {
            return Ok(None);
        }
        if binomial(n, k) * k as f64 > 10.0 * MAX_TERMS as f64 || terms(most) > MAX_TERMS as f64 {
            return Err(too_large(format!(
                "the relations of G({k},{n}) have over {MAX_TERMS} terms"
            )));
        }
        Ok(Some(Self { k, n }))
    }

    /// The position of increasing columns in lexicographic order: all sets less the later ones.
    fn variable(&self, columns: &[usize]) -> u32 {
        let later = columns.iter().enumerate().map(|(i, c)| binomial(self.n - 1 - c, self.k - i));
        (binomial(self.n, self.k) - 1.0 - later.sum::<f64>()) as u32
    }

    fn relation(&self, small: &[usize], large: &[usize]) -> Polynomial {
        let mut terms = Vec::new();
        for (m, &moved) in large.iter().enumerate() {
            let Err(place) = small.binary_search(&moved) else { continue };
            let (mut first, mut second) = (small.to_vec(), large.to_vec());
            first.insert(place, second.remove(m));
            let sign = if (m + small.len() - place).is_multiple_of(2) { 1 } else { -1 };
            terms
                .push((vec![(self.variable(&first), 1), (self.variable(&second), 1)], sign.into()));
        }
        Polynomial::from_terms(terms)
    }
}
