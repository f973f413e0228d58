//! Sharing out a call's arguments among the patterns for them.

use itertools::{Either, Itertools};

use super::elements::{bounds, total_bounds};
use super::{Frame, Matcher, Matching, Next};
use crate::error::Result;
use crate::value::{Attributes, Expr, Symbol, deep, sym};

/// The numbers of arguments to offer `first`, in Wolfram's order, leaving enough for `rest`.
fn lengths(
    first: &Expr,
    rest: &[Expr],
    available: usize,
    frame: Frame,
) -> impl Iterator<Item = usize> + use<> {
    let (mut low, mut high) = bounds(first, frame);
    if low != high {
        let (rest_low, rest_high) = total_bounds(rest, frame);
        low = low.max(available.saturating_sub(rest_high));
        high = high.min(available.saturating_sub(rest_low));
    }
    let high = high.min(available);
    let unnamed = if let Some([_, inner]) = first.args_of(sym::Pattern) { inner } else { first };
    // An optional argument is left out only as a last resort.
    let last_resort = (low == 0 && first.has_head(sym::Optional)).then_some(0);
    let range = low + usize::from(last_resort.is_some())..=high;
    if unnamed.has_head(sym::Longest) { Either::Left(range.rev()) } else { Either::Right(range) }
        .chain(last_resort)
}

impl<'e, H: Matching> Matcher<'e, H> {
    pub(super) fn arguments(
        &mut self,
        patterns: &[Expr],
        items: &[Expr],
        head: Option<Symbol>,
        next: Next<'_, 'e, H>,
    ) -> Result<bool> {
        let attributes = head.map_or(Attributes::NONE, |head| self.host.attributes(head));
        let frame = Frame { head, flat: attributes.has(Attributes::FLAT) };
        let (fewest, most) = total_bounds(patterns, frame);
        if !(fewest..=most).contains(&items.len()) {
            return Ok(false);
        }
        if !attributes.has(Attributes::ORDERLESS) {
            return self.in_order(patterns, items, frame, next);
        }
        // Patterns that take one argument go first: they fail soonest and leave least to share out.
        let mut patterns = patterns.to_vec();
        patterns.sort_by_key(|pattern| bounds(pattern, frame) != (1, 1));
        self.in_any_order(&patterns, items, frame, next)
    }

    pub(super) fn in_order(
        &mut self,
        patterns: &[Expr],
        items: &[Expr],
        frame: Frame,
        next: Next<'_, 'e, H>,
    ) -> Result<bool> {
        let Some((first, rest)) = patterns.split_first() else {
            return Ok(items.is_empty() && next(self)?);
        };
        if rest.is_empty() {
            return self.run(first, items, frame, next);
        }
        for length in lengths(first, rest, items.len(), frame) {
            self.host.poll()?;
            let (taken, left) = items.split_at(length);
            if self
                .run(first, taken, frame, &mut |m| deep(|| m.in_order(rest, left, frame, next)))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn in_any_order(
        &mut self,
        patterns: &[Expr],
        items: &[Expr],
        frame: Frame,
        next: Next<'_, 'e, H>,
    ) -> Result<bool> {
        let [first, rest @ ..] = patterns else { return Ok(items.is_empty() && next(self)?) };
        if rest.is_empty() {
            return self.run(first, items, frame, next);
        }
        for length in lengths(first, rest, items.len(), frame) {
            for chosen in (0..items.len()).combinations(length) {
                self.host.poll()?;
                let taken: Vec<Expr> = chosen.iter().map(|index| items[*index].clone()).collect();
                let matched = self.run(first, &taken, frame, &mut |m| {
                    let left =
                        (0..items.len()).filter(|index| chosen.binary_search(index).is_err());
                    let left: Vec<Expr> = left.map(|index| items[index].clone()).collect();
                    deep(|| m.in_any_order(rest, &left, frame, next))
                })?;
                if matched {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
