//! Bit sets of one fixed width, for inner loops. Code generic in [`Words`] is compiled for a few
//! small arrays, which live in registers, and once for a vector of any length. Elsewhere, use
//! [`BitSet`](crate::BitSet), which grows.

use std::hash::{Hash, Hasher};

/// The storage of a set of [`Bits`].
pub trait Words: AsRef<[u64]> + AsMut<[u64]> + Clone + Eq {
    /// Room for `bits` bits, none of them set.
    fn zeroed(bits: usize) -> Self;
}

impl<const N: usize> Words for [u64; N] {
    #[inline]
    fn zeroed(_: usize) -> Self {
        [0; N]
    }
}

impl Words for Vec<u64> {
    #[inline]
    fn zeroed(bits: usize) -> Self {
        vec![0; bits.div_ceil(64)]
    }
}

/// Calls `function::<W>(arguments)` with the narrowest `W` that holds `bits` bits.
#[macro_export]
macro_rules! with_width {
    ($bits:expr, $function:ident($($argument:expr),*)) => {
        match $bits {
            0..=64 => $function::<[u64; 1]>($($argument),*),
            65..=128 => $function::<[u64; 2]>($($argument),*),
            129..=256 => $function::<[u64; 4]>($($argument),*),
            257..=512 => $function::<[u64; 8]>($($argument),*),
            _ => $function::<Vec<u64>>($($argument),*),
        }
    };
}
pub use with_width;

/// A set of indices. Both sets of an operation must have the same width.
#[derive(Clone, PartialEq, Eq)]
pub struct Bits<W>(W);

impl<W: Words> Bits<W> {
    /// The set of these members of `0..width`.
    pub fn new(width: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut bits = Self(W::zeroed(width));
        members.into_iter().for_each(|member| bits.insert(member));
        bits
    }

    /// About how many bytes a set of this width takes.
    pub fn bytes(&self) -> usize {
        let words = size_of_val(self.0.as_ref());
        if words == size_of::<W>() { words } else { words + size_of::<W>() + 16 }
    }

    /// Adds `member`.
    #[inline]
    pub fn insert(&mut self, member: usize) {
        self.0.as_mut()[member / 64] |= 1 << (member % 64);
    }

    /// Combines two sets word by word, from the lowest.
    #[inline]
    fn zip(&self, other: &Self, mut combine: impl FnMut(u64, u64) -> u64) -> Self {
        let mut result = self.clone();
        for (word, &theirs) in result.0.as_mut().iter_mut().zip(other.0.as_ref()) {
            *word = combine(*word, theirs);
        }
        result
    }

    /// The intersection.
    #[inline]
    pub fn and(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    /// The union.
    #[inline]
    pub fn or(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    /// The members that are not in `other`.
    #[inline]
    pub fn and_not(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    /// The members of just one of the two sets.
    #[inline]
    pub fn xor(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a ^ b)
    }

    /// The set of the lowest member alone.
    #[inline]
    pub fn lowest(&self) -> Self {
        let mut none_yet = u64::MAX;
        self.zip(self, |word, _| {
            let bit = word & word.wrapping_neg() & none_yet;
            none_yet &= u64::from(word == 0).wrapping_neg();
            bit
        })
    }

    /// The difference of the two sets read as binary numbers.
    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        let mut borrow = false;
        self.zip(other, |a, b| {
            let difference;
            (difference, borrow) = a.borrowing_sub(b, borrow);
            difference
        })
    }

    /// Every member moved by `distance`; those that leave the width are lost.
    #[inline]
    pub fn shifted(&self, distance: isize) -> Self {
        let (words, bits) = (distance.div_euclid(64), distance.rem_euclid(64));
        let word = |i: isize| {
            usize::try_from(i).ok().and_then(|i| self.0.as_ref().get(i)).map_or(0, |&w| w)
        };
        let mut result = self.clone();
        for (i, target) in (0..).zip(result.0.as_mut()) {
            *target = word(i - words) << bits | word(i - words - 1) >> 1 >> (63 - bits);
        }
        result
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.as_ref().iter().fold(0, |any, word| any | word) == 0
    }

    /// Whether every member is in `other` too.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.as_ref().iter().zip(other.0.as_ref()).fold(0, |any, (a, b)| any | a & !b) == 0
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.as_ref().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members in increasing order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        crate::set_bits(self.0.as_ref())
    }
}

impl<W: Words> Hash for Bits<W> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Folding the high half down lets sets that differ only in high members spread too.
        self.0.as_ref().iter().for_each(|&word| state.write_u64(word ^ word >> 32));
    }
}
