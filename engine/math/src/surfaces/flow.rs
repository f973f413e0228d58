//! Paths and loops as products of edges.

use itertools::Itertools;

use super::embedding::Dart;
use crate::EdgeSet;

/// A product of integer powers of edges. As a path, a positive power runs from white to black.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flow(Vec<(usize, i64)>);

impl Flow {
    /// The product of these powers of edges, in which an edge may come several times.
    pub fn new(powers: impl IntoIterator<Item = (usize, i64)>) -> Self {
        let powers = powers.into_iter().sorted_unstable().coalesce(|a, b| {
            if a.0 == b.0 { Ok((a.0, a.1.saturating_add(b.1))) } else { Err((a, b)) }
        });
        Self(powers.filter(|power| power.1 != 0).collect())
    }

    /// The flow along a path.
    pub fn along(darts: impl IntoIterator<Item = Dart>) -> Self {
        Self::new(darts.into_iter().map(|dart| (dart.edge(), dart.sign())))
    }

    /// One matching over another.
    pub fn ratio(numerator: &EdgeSet, denominator: &EdgeSet) -> Self {
        Self::new(numerator.iter().map(|e| (e, 1)).chain(denominator.iter().map(|e| (e, -1))))
    }

    /// The edges with a power other than zero, in edge order, each with its power.
    pub fn powers(&self) -> &[(usize, i64)] {
        &self.0
    }
}
