//! Bit sets of one fixed width, for inner loops. Code generic in [`Words`] is compiled for a few
//! small arrays, which live in registers, and once for a vector of any length.

use std::hash::{Hash, Hasher};

pub(crate) trait Words: AsRef<[u64]> + AsMut<[u64]> + Clone + Eq {
    fn zeroed(bits: usize) -> Self;
}

impl<const N: usize> Words for [u64; N] {
    fn zeroed(_: usize) -> Self {
        [0; N]
    }
}

impl Words for Vec<u64> {
    fn zeroed(bits: usize) -> Self {
        vec![0; bits.div_ceil(64)]
    }
}

/// Calls `function::<W>(arguments)` with the narrowest `W` that holds `bits` bits.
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
pub(crate) use with_width;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Bits<W>(W);

impl<W: Words> Bits<W> {
    pub(crate) fn new(width: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut bits = Self(W::zeroed(width));
        members.into_iter().for_each(|member| bits.insert(member));
        bits
    }

    /// About how many bytes a set of this width takes.
    pub(crate) fn bytes(&self) -> usize {
        let words = size_of_val(self.0.as_ref());
        if words == size_of::<W>() { words } else { words + size_of::<W>() + 16 }
    }

    #[inline]
    pub(crate) fn insert(&mut self, member: usize) {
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

    #[inline]
    pub(crate) fn and(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline]
    pub(crate) fn or(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    #[inline]
    pub(crate) fn and_not(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    #[inline]
    pub(crate) fn xor(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a ^ b)
    }

    /// The set of the lowest member alone.
    #[inline]
    pub(crate) fn lowest(&self) -> Self {
        let mut none_yet = u64::MAX;
        self.zip(self, |word, _| {
            let bit = word & word.wrapping_neg() & none_yet;
            none_yet &= u64::from(word == 0).wrapping_neg();
            bit
        })
    }

    /// The difference of the two sets read as binary numbers.
    #[inline]
    pub(crate) fn minus(&self, other: &Self) -> Self {
        let mut borrow = false;
        self.zip(other, |a, b| {
            let difference;
            (difference, borrow) = a.borrowing_sub(b, borrow);
            difference
        })
    }

    /// Every member moved by `distance`; those that leave the width are lost.
    #[inline]
    pub(crate) fn shifted(&self, distance: isize) -> Self {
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

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.as_ref().iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.0.as_ref().iter().zip(other.0.as_ref()).fold(0, |any, (a, b)| any | a & !b) == 0
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.as_ref().iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        kasteleyn_base::set_bits(self.0.as_ref())
    }
}

impl<W: Words> Hash for Bits<W> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Folding the high half down lets sets that differ only in high members spread too.
        self.0.as_ref().iter().for_each(|&word| state.write_u64(word ^ word >> 32));
    }
}
