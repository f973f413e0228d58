//! Sums over paths, with the loops resummed.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::network::{Network, NodeSet};
use super::signs::Signs;
use crate::{Context, EdgeSet, Result};
use kasteleyn_algebra::polynomial::{Polynomial, check_size, too_large};

/// How many nodes may be taken out of one tangle of loops, each inside the last, which keeps the
/// recursion within a thread's stack.
const MAX_NESTING: usize = 300;
/// About the memory of one term of a sum over paths.
const TERM_BYTES: usize = 256;

/// A polynomial in the edge weights over a product of loop factors, in lowest terms.
///
/// A *loop factor* is the loop denominator of one strongly connected set of nodes. It is
/// irreducible, and its constant term is 1. The default is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PathSum {
    pub(super) numerator: Polynomial,
    pub(super) loop_factors: BTreeSet<Arc<Polynomial>>,
}

impl PathSum {
    /// The numerator, in which matched edges have negative exponents.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The distinct factors of the denominator.
    pub fn loop_factors(&self) -> impl Iterator<Item = &Polynomial> {
        self.loop_factors.iter().map(|factor| &**factor)
    }

    fn times(&self, factor: &Polynomial, context: &Context) -> Result<Self> {
        let numerator = self.numerator.mul(factor, context)?;
        Ok(Self { numerator, loop_factors: self.loop_factors.clone() })
    }

    fn sum(parts: Vec<Self>, context: &Context) -> Result<Self> {
        let loop_factors: BTreeSet<_> =
            parts.iter().flat_map(|part| part.loop_factors.iter().cloned()).collect();
        let (mut numerators, mut terms) = (Vec::new(), 0);
        for Self { mut numerator, loop_factors: own } in parts {
            for lacking in loop_factors.difference(&own) {
                numerator = numerator.mul(lacking, context)?;
            }
            terms += numerator.len();
            check_size(terms, TERM_BYTES, context)?;
            numerators.push(numerator);
        }
        Ok(Self { numerator: Polynomial::sum(numerators), loop_factors })
    }
}

/// The sums of one network under one choice of signs, remembering what components share.
pub(super) struct PathSums<'a> {
    network: &'a Network<'a>,
    signs: &'a Signs,
    /// The edges that change a path's sign; those of `signs` change a loop's.
    path_flips: &'a EdgeSet,
    loop_factors: FxHashMap<NodeSet, Arc<Polynomial>>,
    crossings: FxHashMap<(usize, usize), Polynomial>,
    terms_held: usize,
    nesting: usize,
}

impl<'a> PathSums<'a> {
    pub(super) fn new(network: &'a Network, signs: &'a Signs, path_flips: &'a EdgeSet) -> Self {
        let (loop_factors, crossings) = Default::default();
        Self { network, signs, path_flips, loop_factors, crossings, terms_held: 0, nesting: 0 }
    }

    /// The sums from each of `starts` to each of `ends`.
    pub(super) fn matrix(&mut self, starts: &[usize], ends: &[usize]) -> Result<Vec<Vec<PathSum>>> {
        let useful = self.network.reaching(ends, &self.network.nodes());
        let components = self.network.components(&useful);
        let wanted: NodeSet = ends.iter().copied().collect();
        let task = self.network.context.task("Summing paths", Some(starts.len() as u64));
        let mut rows = Vec::new();
        for &start in starts {
            let mut sums = self.sums_from(start, &components, &useful, &wanted)?;
            rows.push(ends.iter().map(|end| sums.remove(end).unwrap_or_default()).collect());
            task.advance(1)?;
        }
        Ok(rows)
    }

    fn sums_from(
        &mut self,
        start: usize,
        components: &[NodeSet],
        useful: &NodeSet,
        wanted: &NodeSet,
    ) -> Result<BTreeMap<usize, PathSum>> {
        let (network, context) = (self.network, self.network.context);
        let one = PathSum { numerator: Polynomial::constant(1), ..PathSum::default() };
        let mut arrivals = BTreeMap::from([(start, vec![one])]);
        let mut sums = BTreeMap::new();
        for component in components {
            let mut entries = Vec::new();
            for node in component.iter() {
                if let Some(parts) = arrivals.remove(&node) {
                    entries.push((node, PathSum::sum(parts, context)?));
                }
            }
            if entries.is_empty() {
                continue;
            }
            let onward = useful - component;
            for node in component.iter() {
                let exits = || network.leaving[node].iter().filter(|arc| onward.contains(arc.1));
                if !wanted.contains(node) && exits().next().is_none() {
                    continue;
                }
                let sum = self.across(component, &entries, node)?;
                for &(edge, head) in exits() {
                    let step = self.term(&EdgeSet::from_iter([edge]), self.path_flips, false);
                    arrivals.entry(head).or_default().push(sum.times(&step, context)?);
                }
                if wanted.contains(node) {
                    self.hold(sum.numerator.len())?;
                    sums.insert(node, sum);
                }
            }
            let waiting: usize = arrivals.values().flatten().map(|sum| sum.numerator.len()).sum();
            context.check_memory((waiting + self.terms_held) * TERM_BYTES, "the sums of paths")?;
        }
        Ok(sums)
    }

    /// The sum at `end`, given the sums with which paths enter its component.
    fn across(
        &mut self,
        component: &NodeSet,
        entries: &[(usize, PathSum)],
        end: usize,
    ) -> Result<PathSum> {
        let context = self.network.context;
        if component.len() == 1 {
            return Ok(entries[0].1.clone());
        }
        let mut parts = Vec::new();
        for (start, before) in entries {
            if !self.crossings.contains_key(&(*start, end)) {
                let mut terms = Vec::new();
                for path in self.network.paths(*start, end, component)? {
                    let untouched = self.loops_within(&(component - &path.nodes))?;
                    self.hold(untouched.len())?;
                    terms.push(
                        self.term(&path.edges, self.path_flips, false).mul(&untouched, context)?,
                    );
                }
                self.crossings.insert((*start, end), Polynomial::sum(terms));
            }
            parts.push(before.times(&self.crossings[&(*start, end)], context)?);
        }
        let mut sum = PathSum::sum(parts, context)?;
        sum.loop_factors.insert(self.loop_factor(component)?);
        Ok(sum)
    }

    /// The loop factors of the part of the network inside `nodes`.
    pub(super) fn loop_factors_within(&mut self, nodes: &NodeSet) -> Result<Vec<Arc<Polynomial>>> {
        let components = self.network.components(nodes);
        components.iter().filter(|c| c.len() > 1).map(|c| self.loop_factor(c)).collect()
    }

    /// The loop denominator of the part of the network inside `nodes`.
    pub(super) fn loops_within(&mut self, nodes: &NodeSet) -> Result<Polynomial> {
        let mut product = Polynomial::constant(1);
        for factor in self.loop_factors_within(nodes)? {
            product = product.mul(&factor, self.network.context)?;
        }
        Ok(product)
    }

    /// A set of disjoint cycles either misses a given node or has one cycle through it.
    fn loop_factor(&mut self, component: &NodeSet) -> Result<Arc<Polynomial>> {
        if let Some(known) = self.loop_factors.get(component) {
            return Ok(known.clone());
        }
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(too_large(format!("the loops are tangled over {MAX_NESTING} deep")));
        }
        let node = component.first().unwrap_or(0);
        let mut terms = vec![self.loops_within(&component.without(node))?];
        for cycle in self.network.cycles_through(node, component)? {
            let untouched = self.loops_within(&(component - &cycle.nodes))?;
            self.hold(untouched.len())?;
            let weight = self.term(&cycle.edges, &self.signs.flips, !self.signs.positive_loops);
            terms.push(weight.mul(&untouched, self.network.context)?);
        }
        self.hold(terms[0].len())?;
        self.nesting -= 1;
        let factor = Arc::new(Polynomial::sum(terms));
        self.loop_factors.insert(component.clone(), factor.clone());
        Ok(factor)
    }

    fn term(&self, edges: &EdgeSet, flips: &EdgeSet, negate: bool) -> Polynomial {
        let negative = negate ^ ((edges & flips).len() % 2 == 1);
        Polynomial::term(self.network.weight(edges), BigInt::from(if negative { -1 } else { 1 }))
    }

    fn hold(&mut self, terms: usize) -> Result<()> {
        self.terms_held += terms;
        self.network.context.check_memory(self.terms_held * TERM_BYTES, "the sums of paths")
    }
}
