//! Products of variables with integer exponents.

use std::cmp::Ordering;

/// Pairs of a variable and its non-zero exponent, by increasing variable.
///
/// The order is lexicographic with variable 0 most significant. It respects multiplication, so
/// the leading term of a product is the product of the leading terms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(Vec<(u32, i32)>);

impl Monomial {
    /// The product of the given powers, in any order.
    pub fn new(mut powers: Vec<(u32, i32)>) -> Self {
        powers.sort_unstable();
        powers.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        powers.retain(|power| power.1 != 0);
        Self(powers)
    }

    /// One variable to a power.
    pub fn power(variable: u32, exponent: i32) -> Self {
        Self::new(vec![(variable, exponent)])
    }

    /// The pairs of variable and non-zero exponent, by increasing variable.
    pub fn powers(&self) -> &[(u32, i32)] {
        &self.0
    }

    /// Whether no variable occurs.
    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The exponent of `variable`.
    pub fn exponent(&self, variable: u32) -> i32 {
        self.0.binary_search_by_key(&variable, |power| power.0).map_or(0, |at| self.0[at].1)
    }

    /// The sum of the exponents.
    pub fn total_degree(&self) -> i64 {
        self.0.iter().map(|power| i64::from(power.1)).sum()
    }

    /// The largest exponent in absolute value.
    pub fn height(&self) -> u64 {
        self.0.iter().map(|power| u64::from(power.1.unsigned_abs())).max().unwrap_or(0)
    }

    /// The product with `other`.
    pub fn mul(&self, other: &Self) -> Self {
        self.merge(other, |a, b| a + b)
    }

    /// The quotient by `other`.
    pub fn div(&self, other: &Self) -> Self {
        self.merge(other, |a, b| a - b)
    }

    /// The lesser exponent of each variable.
    pub fn meet(&self, other: &Self) -> Self {
        self.merge(other, i32::min)
    }

    /// The greater exponent of each variable.
    pub fn join(&self, other: &Self) -> Self {
        self.merge(other, i32::max)
    }

    /// The power.
    pub fn pow(&self, exponent: i32) -> Self {
        Self::new(self.0.iter().map(|&(variable, own)| (variable, own * exponent)).collect())
    }

    /// Whether no exponent exceeds the same variable's in `other`.
    pub fn divides(&self, other: &Self) -> bool {
        other.div(self).0.iter().all(|power| power.1 > 0)
    }

    /// The powers of the chosen variables, and the rest.
    pub fn split(&self, chosen: &dyn Fn(u32) -> bool) -> (Self, Self) {
        let (inside, outside) = self.0.iter().partition(|power| chosen(power.0));
        (Self(inside), Self(outside))
    }

    fn merge(&self, other: &Self, combine: impl Fn(i32, i32) -> i32) -> Self {
        let (left, right) = (self.powers(), other.powers());
        let mut merged = Vec::with_capacity(left.len() + right.len());
        let (mut i, mut j) = (0, 0);
        while i < left.len() || j < right.len() {
            let mut variable = 0;
            let (mut a, mut b) = (0, 0);
            let take_left = j == right.len() || (i < left.len() && left[i].0 <= right[j].0);
            let take_right = i == left.len() || (j < right.len() && right[j].0 <= left[i].0);
            if take_left {
                (variable, a) = left[i];
                i += 1;
            }
            if take_right {
                (variable, b) = right[j];
                j += 1;
            }
            let exponent = combine(a, b);
            if exponent != 0 {
                merged.push((variable, exponent));
            }
        }
        Self(merged)
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let shared = self.0.iter().zip(&other.0).take_while(|(a, b)| a == b).count();
        match (self.0.get(shared), other.0.get(shared)) {
            (None, None) => Ordering::Equal,
            (Some(a), Some(b)) if a.0 == b.0 => a.1.cmp(&b.1),
            (Some(a), Some(b)) if a.0 < b.0 => a.1.cmp(&0),
            (Some(a), None) => a.1.cmp(&0),
            (_, Some(b)) => 0.cmp(&b.1),
        }
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
