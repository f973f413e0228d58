//! Sorts the configurations of one level into boundaries.

use crate::polytopes::descent::Level;
use crate::polytopes::fibres::Points;
use crate::{Context, Result};
use kasteleyn_base::fixed_bits::Words;
use rustc_hash::FxHashMap;

const NONE: u32 = u32::MAX;

/// The boundary of each face of a level, numbered in order of first appearance.
pub(super) struct Classes {
    of: Vec<u32>,
    count: usize,
}

impl Classes {
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// `None` for a face that is not reduced.
    pub(super) fn of(&self, face: usize) -> Option<u32> {
        Some(self.of[face]).filter(|&class| class != NONE)
    }

    pub(super) fn by_points<W: Words>(level: &Level<W>, points: &Points<W>) -> Self {
        let mut known = FxHashMap::default();
        let class = |(face, &kept)| {
            let next = known.len() as u32;
            if kept { *known.entry(points.of(face)).or_insert(next) } else { NONE }
        };
        let of = level.faces.iter().zip(&level.kept).map(class).collect();
        Self { of, count: known.len() }
    }

    /// The sets are compared without sorting: one's members are marked, and the other's looked up.
    pub(super) fn by_boundaries<W>(
        level: &Level<W>,
        lower: &Self,
        context: &Context,
    ) -> Result<Self> {
        let slots = (2 * level.faces.len()).next_power_of_two();
        let mut table = vec![NONE; slots];
        // For each class: its hash, its number of lower boundaries, and its first face.
        let mut classes: Vec<(u64, u32, u32)> = Vec::with_capacity(level.faces.len());
        // The last face seen to hold each lower boundary; the extra entry is for faces in none.
        let mut marks = vec![NONE; lower.count + 1];
        let mut of = vec![NONE; level.faces.len()];
        let members = |face: u32| {
            level
                .facets(face as usize)
                .iter()
                .map(|&facet| (lower.of[facet as usize] as usize).min(lower.count))
        };
        for face in (0..level.faces.len() as u32).filter(|&face| level.kept[face as usize]) {
            if face % 1024 == 0 {
                context.check()?;
            }
            marks[lower.count] = face;
            let (mut hash, mut size) = (0_u64, 0);
            for member in members(face) {
                let is_new = std::mem::replace(&mut marks[member], face) != face;
                hash = hash.wrapping_add(scramble(member) * u64::from(is_new));
                size += u32::from(is_new);
            }
            let mut slot = (hash >> 32) as usize & (slots - 1);
            of[face as usize] = loop {
                let Some(&(other_hash, other_size, other)) = classes.get(table[slot] as usize)
                else {
                    table[slot] = classes.len() as u32;
                    classes.push((hash, size, face));
                    break table[slot];
                };
                if (other_hash, other_size) == (hash, size)
                    && members(other).all(|member| marks[member] == face)
                {
                    break table[slot];
                }
                slot = (slot + 1) & (slots - 1);
            };
        }
        Ok(Self { of, count: classes.len() })
    }
}

#[inline]
fn scramble(number: usize) -> u64 {
    let bits = (number as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (bits ^ bits >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}
