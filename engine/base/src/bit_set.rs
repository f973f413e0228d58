//! Bit sets of any width.

use smallvec::SmallVec;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Sub, SubAssign};

/// A set of indices, such as the edges of a subgraph. Sets within the first 128 need no allocation.
///
/// Sets are ordered as the binary numbers that they spell, highest members first, which is the order
/// of perfect matchings. `&a | &b`, `&a & &b`, `&a ^ &b` and `&a - &b` are the set operations.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct BitSet {
    /// Lowest word first, and no zero word last, so that equal sets have equal words.
    words: SmallVec<[u64; 2]>,
}

impl BitSet {
    /// The empty set.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// The set of `0..count`.
    pub fn full(count: usize) -> Self {
        let mut words = SmallVec::from_elem(u64::MAX, count / 64);
        words.push((1 << (count % 64)) - 1);
        Self { words }.trimmed()
    }

    /// The set with the given bits, lowest word first.
    #[inline]
    pub fn from_words(words: &[u64]) -> Self {
        let used = words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        Self { words: SmallVec::from_slice(&words[..used]) }
    }

    /// The bits, lowest word first, without trailing zero words.
    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }

    #[inline]
    fn trimmed(mut self) -> Self {
        self.trim();
        self
    }

    #[inline]
    fn widen(&mut self, words: usize) {
        if self.words.len() < words {
            self.words.resize(words, 0);
        }
    }

    /// Whether `member` is in the set.
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.words.get(member / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    /// Adds `member`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, member: usize) -> bool {
        let is_new = !self.contains(member);
        self.widen(member / 64 + 1);
        self.words[member / 64] |= 1 << (member % 64);
        is_new
    }

    /// Removes `member`, and says whether it was there.
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        let was_there = self.contains(member);
        if was_there {
            self.words[member / 64] ^= 1 << (member % 64);
            self.trim();
        }
        was_there
    }

    /// A copy without `member`.
    #[must_use]
    #[inline]
    pub fn without(&self, member: usize) -> Self {
        let mut rest = self.clone();
        rest.remove(member);
        rest
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Whether every member is in `other` too.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.words.len() <= other.words.len()
            && self.words.iter().zip(&other.words).all(|(a, b)| a & !b == 0)
    }

    /// Whether no member is in `other` too.
    #[inline]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).all(|(a, b)| a & b == 0)
    }

    /// The lowest member.
    #[inline]
    pub fn first(&self) -> Option<usize> {
        self.iter().next()
    }

    /// The lowest member that is not in `other`.
    #[inline]
    pub fn first_outside(&self, other: &Self) -> Option<usize> {
        self.words.iter().enumerate().find_map(|(i, word)| {
            let rest = word & !other.words.get(i).copied().unwrap_or(0);
            (rest != 0).then(|| 64 * i + rest.trailing_zeros() as usize)
        })
    }

    /// The members in increasing order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        set_bits(&self.words)
    }

    /// Shows the members in evcxr, the Rust kernel for Jupyter.
    pub fn evcxr_display(&self) {
        let members: Vec<String> = self.iter().map(|member| member.to_string()).collect();
        let text = format!("{{{}}}", members.join(", "));
        crate::markup::print_for_evcxr(&text, &text);
    }

    /// About how many bytes a set within `0..width` takes.
    pub fn bytes_for(width: usize) -> usize {
        size_of::<Self>() + if width > 128 { 16 + width.div_ceil(64) * 8 } else { 0 }
    }
}

/// The positions of the set bits of `words`, lowest first.
#[inline]
pub fn set_bits(words: &[u64]) -> impl Iterator<Item = usize> + Clone + '_ {
    let (mut next_word, mut bits) = (0, 0_u64);
    std::iter::from_fn(move || {
        while bits == 0 {
            bits = *words.get(next_word)?;
            next_word += 1;
        }
        let lowest = bits.trailing_zeros() as usize;
        bits &= bits - 1;
        Some((next_word - 1) * 64 + lowest)
    })
}

impl Clone for BitSet {
    #[inline]
    fn clone(&self) -> Self {
        Self { words: SmallVec::from_slice(&self.words) }
    }
}

impl Ord for BitSet {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_width = self.words.len().cmp(&other.words.len());
        by_width.then_with(|| self.words.iter().rev().cmp(other.words.iter().rev()))
    }
}

impl PartialOrd for BitSet {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for BitSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl Extend<usize> for BitSet {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

impl FromIterator<usize> for BitSet {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut set = Self::new();
        set.extend(members);
        set
    }
}

macro_rules! set_operation {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $combine:expr) => {
        impl $Assign<&BitSet> for BitSet {
            #[inline]
            fn $assign(&mut self, other: &BitSet) {
                let combine: fn(u64, u64) -> u64 = $combine;
                self.widen(other.words.len());
                for (i, word) in self.words.iter_mut().enumerate() {
                    *word = combine(*word, other.words.get(i).copied().unwrap_or(0));
                }
                self.trim();
            }
        }

        impl $Op for &BitSet {
            type Output = BitSet;

            #[inline]
            fn $op(self, other: &BitSet) -> BitSet {
                let mut result = self.clone();
                result.$assign(other);
                result
            }
        }
    };
}

set_operation!(BitOr bitor, BitOrAssign bitor_assign, |a, b| a | b);
set_operation!(BitAnd bitand, BitAndAssign bitand_assign, |a, b| a & b);
set_operation!(BitXor bitxor, BitXorAssign bitxor_assign, |a, b| a ^ b);
set_operation!(Sub sub, SubAssign sub_assign, |a, b| a & !b);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rng;
    use std::collections::BTreeSet;

    #[test]
    fn agrees_with_a_tree_set_at_every_width() {
        let mut rng = Rng::new(1);
        for _ in 0..500 {
            let [a, b]: [BTreeSet<usize>; 2] = [(); 2].map(|()| {
                let width = 1 + rng.below(260);
                (0..rng.below(12)).map(|_| rng.below(width)).collect()
            });
            let bits = |set: &BTreeSet<usize>| set.iter().copied().collect::<BitSet>();
            let (x, y) = (bits(&a), bits(&b));
            assert!(x.iter().eq(a.iter().copied()) && x.len() == a.len());
            assert_eq!(
                [&x | &y, &x & &y, &x ^ &y, &x - &y],
                [&a | &b, &a & &b, &a ^ &b, &a - &b].map(|s| bits(&s))
            );
            assert_eq!(x.cmp(&y), a.iter().rev().cmp(b.iter().rev()));
            assert_eq!((x.is_subset(&y), x.is_disjoint(&y)), (a.is_subset(&b), a.is_disjoint(&b)));
        }
        assert!([0, 63, 64, 65, 128].iter().all(|&n| BitSet::full(n) == (0..n).collect()));
    }
}
