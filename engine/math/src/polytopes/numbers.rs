//! The f-vector of the matching polytope, without visiting its faces.
//!
//! The matchings inside any edge set H form a face, or there are none. By Euler's relation the sum
//! of (-1)^dim F over the faces F inside H is therefore 1 if H holds a matching, and 0 if not.
//! Möbius inversion turns this round: the sum of (-1)^|S - H| over the subsets H of S that hold a
//! matching is (-1)^dim S if S is a face, and 0 if not. So the faces of dimension d number
//!
//! ```text
//! (-1)^d * sum of (-1)^|S - H| over H in S, where H holds a matching and S has d cycles.
//! ```
//!
//! That sum factors along a [`Sweep`]. All that the edges to come need to know is which *patterns*
//! (subsets of the frontier) the partial matchings of H can cover, and how S connects the frontier.
//!
//! Reference for the inversion: Beniamini and Nisan, arXiv:2001.07642.

use crate::diagrams::matchings;
use crate::diagrams::sweep::{Step, Sweep};
use crate::{Context, Diagram, Error, Result};
use kasteleyn_base::fixed_bits::{Bits, Words, with_width};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

const MAX_WIDTH: usize = 15;

/// The number of faces of the matching polytope of each dimension, from the top; none without
/// matchings. The time is governed by the width of the diagram, not by the number of faces.
pub fn face_numbers(diagram: &Diagram, context: &Context) -> Result<Vec<BigUint>> {
    let Some(edges) = matchings::allowed_edges(diagram, &diagram.all_edges()) else {
        return Ok(vec![]);
    };
    let sweep = Sweep::new(diagram, &edges);
    if sweep.width > MAX_WIDTH {
        let width = sweep.width;
        return Err(Error::limit(format!(
            "the diagram is {width} nodes wide, and the limit for counting faces is {MAX_WIDTH}"
        )));
    }
    with_width!(1_usize << sweep.width, count_along(&sweep, context))
}

/// How S connects the frontier: four bits a slot, holding 0 for a node joined to the external
/// nodes, and otherwise 1 plus the lowest slot of its component.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Components(u64);

impl Components {
    const SEPARATE: Self = Self(0x0fed_cba9_8765_4321);
    const ONES: u64 = 0x0111_1111_1111_1111;

    fn label(self, slot: usize) -> u64 {
        self.0 >> (4 * slot) & 15
    }

    /// The lowest bit of each slot that has this label.
    fn slots_labelled(self, label: u64) -> u64 {
        let difference = self.0 ^ (label * Self::ONES);
        !(difference | difference >> 1 | difference >> 2 | difference >> 3) & Self::ONES
    }

    /// With the edge added, and whether it closes a cycle.
    fn joined(self, step: &Step) -> (Self, bool) {
        let (a, b) =
            (self.label(step.ends[0]), step.ends.get(1).map_or(0, |&slot| self.label(slot)));
        (Self(self.0 ^ (self.slots_labelled(a.max(b)) * (a ^ b))), a == b)
    }

    /// With the finished slots free for new nodes.
    fn released(mut self, step: &Step) -> Self {
        for &slot in &step.finished {
            let own = slot as u64 + 1;
            let others = self.slots_labelled(own) & !(1 << (4 * slot));
            let heir = u64::from(others.trailing_zeros()) / 4 + 1;
            self.0 ^= (others * (own ^ heir)) | (self.label(slot) ^ own) << (4 * slot);
        }
        self
    }
}

/// Operations on sets of patterns. Pattern p is bit p, so covering a slot is a shift.
struct Patterns<W> {
    /// For each slot, the patterns that cover it.
    covering: Vec<Bits<W>>,
    empty_only: Bits<W>,
}

impl<W: Words> Patterns<W> {
    fn new(width: usize) -> Self {
        let count = 1 << width;
        let covering =
            |slot| Bits::new(count, (0..count).filter(|pattern| pattern >> slot & 1 == 1));
        Self { covering: (0..width).map(covering).collect(), empty_only: Bits::new(count, [0]) }
    }

    /// The patterns that leave `slots` free, now with them covered.
    fn covered(&self, patterns: &Bits<W>, slots: &[usize]) -> Bits<W> {
        slots.iter().fold(patterns.clone(), |set, &slot| {
            set.and_not(&self.covering[slot]).shifted(1 << slot)
        })
    }

    /// The patterns that cover `slots`, now with them free.
    fn freed(&self, patterns: &Bits<W>, slots: &[usize]) -> Bits<W> {
        slots.iter().fold(patterns.clone(), |set, &slot| {
            set.and(&self.covering[slot]).shifted(-(1 << slot))
        })
    }

    /// For each step, the patterns after it that the remaining edges can complete. Forgetting the
    /// others merges many states.
    fn viable(&self, sweep: &Sweep) -> Vec<Bits<W>> {
        let mut after = self.empty_only.clone();
        let mut viable = vec![];
        for step in sweep.steps.iter().rev() {
            let unfinished = self.covered(&after, &step.finished);
            let before = unfinished.or(&self.freed(&unfinished, &step.ends));
            viable.push(std::mem::replace(&mut after, before));
        }
        viable.reverse();
        viable
    }
}

/// A polynomial in the number of cycles for each state. A coefficient is `limbs` words that wrap
/// round: the signed sums may overflow, but the final counts, below 2^edges, come out exact.
struct Table<W> {
    positions: FxHashMap<(Bits<W>, Components), usize>,
    words: Vec<u64>,
    terms: usize,
    limbs: usize,
}

impl<W: Words> Table<W> {
    fn new(terms: usize, limbs: usize) -> Self {
        Self { positions: FxHashMap::default(), words: vec![], terms, limbs }
    }

    fn polynomial(&self, position: usize) -> &[u64] {
        &self.words[position..position + self.terms * self.limbs]
    }

    /// Adds or subtracts `polynomial`, with one more cycle if `closes`.
    fn add(
        &mut self,
        state: (Bits<W>, Components),
        polynomial: &[u64],
        closes: bool,
        negative: bool,
    ) {
        if state.0.is_empty() {
            return;
        }
        let size = self.terms * self.limbs;
        let position = *self.positions.entry(state).or_insert_with(|| {
            self.words.resize(self.words.len() + size, 0);
            self.words.len() - size
        });
        let target = &mut self.words[position + usize::from(closes) * self.limbs..position + size];
        let flip = if negative { u64::MAX } else { 0 };
        for (sum, term) in
            target.chunks_exact_mut(self.limbs).zip(polynomial.chunks_exact(self.limbs))
        {
            let mut carry = negative;
            for (sum, &term) in sum.iter_mut().zip(term) {
                (*sum, carry) = sum.carrying_add(term ^ flip, carry);
            }
        }
    }

    fn bytes(&self, set_bytes: usize) -> usize {
        self.words.capacity() * 8 + self.positions.capacity() * (set_bytes + 24)
    }
}

fn count_along<W: Words>(sweep: &Sweep, context: &Context) -> Result<Vec<BigUint>> {
    let task = context.task("Counting faces", Some(sweep.steps.len() as u64));
    let patterns = Patterns::<W>::new(sweep.width);
    let limbs = sweep.steps.len() / 64 + 1;
    let mut table = Table::new(1, limbs);
    table.add((patterns.empty_only.clone(), Components::SEPARATE), &vec![0; limbs], false, false);
    table.words[0] = 1;
    let mut with_all_edges = Components::SEPARATE;
    for (step, viable) in sweep.steps.iter().zip(patterns.viable(sweep)) {
        let (joined, closes) = with_all_edges.joined(step);
        with_all_edges = joined.released(step);
        let mut next = Table::new(table.terms + usize::from(closes), limbs);
        for (i, ((covers, components), &position)) in table.positions.iter().enumerate() {
            if i % 1024 == 0 {
                let bytes = table.bytes(viable.bytes()) + next.bytes(viable.bytes());
                context.check_memory(bytes, "counting the faces of the matching polytope")?;
            }
            let polynomial = table.polynomial(position);
            if polynomial.iter().all(|&word| word == 0) {
                continue;
            }
            let settled = |covers: &Bits<W>| patterns.freed(covers, &step.finished).and(&viable);
            let (without, with) =
                (settled(covers), settled(&covers.or(&patterns.covered(covers, &step.ends))));
            // The edge is in H, in S alone, or in neither. The first two cancel if it adds no pattern.
            if with != without {
                let (joined, closes) = components.joined(step);
                next.add((with, joined.released(step)), polynomial, closes, closes);
                next.add((without.clone(), joined.released(step)), polynomial, closes, !closes);
            }
            next.add((without, components.released(step)), polynomial, false, false);
        }
        table = next;
        task.advance(1)?;
    }
    let number =
        |limbs: &[u64]| limbs.iter().rfold(BigUint::ZERO, |number, &limb| (number << 64_u8) + limb);
    Ok(table.polynomial(0).chunks(limbs).rev().map(number).collect())
}
