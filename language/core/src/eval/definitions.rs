//! The user's definitions, and the stamps that spare unchanged values a second evaluation.
//!
//! An expression that evaluates to itself is stamped with the current epoch, and each symbol that
//! stood for itself in it is marked as observed. Only a change to an observed symbol starts a new
//! epoch, so loop counters and accumulators, which always have values, start none. An older stamp
//! still holds if none of the symbols that may occur in the expression has changed since.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::rules::{Rule, Rules};
use super::{Catalogue, Limits};
use crate::error::Result;
use crate::value::{Attributes, Expr, Normal, Symbol, mask, sym};

#[derive(Clone, Default)]
pub struct Definition {
    pub value: Option<Expr>,
    /// In place of the catalogue's.
    pub attributes: Option<Attributes>,
    /// Set inside a `Block` on a built-in's name.
    pub hides_builtin: bool,
    /// For calls of the symbol, curried ones too.
    pub down: Rules,
    /// For calls that have it, or a call of it, as an argument.
    pub up: Rules,
}

impl Definition {
    pub fn is_empty(&self) -> bool {
        self.value.is_none() && self.down.is_empty() && self.up.is_empty()
    }

    fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.down.iter().chain(self.up.iter())
    }

    /// Every expression that it keeps.
    pub fn contents(&self) -> impl Iterator<Item = &Expr> {
        self.value.iter().chain(self.rules().flat_map(|rule| [&rule.left, &rule.right]))
    }
}

#[derive(Clone, Default)]
struct Slot {
    symbol: Option<Symbol>,
    definition: Definition,
    observed: bool,
    /// Whether its name is known to be no slip and no missing built-in.
    is_ordinary: bool,
    /// The epoch in which the value was found to be final. Unlike a stamp, it is not overwritten
    /// by other threads that share the value.
    settled: u64,
}

/// What each symbol stands for in one session.
pub struct Definitions {
    pub(crate) catalogue: &'static Catalogue,
    /// By symbol index.
    slots: Vec<Slot>,
    /// The high bits tell this table from every other, and the low bits count its epochs.
    epoch: u64,
    /// For each bit of a symbol mask, the epoch that its latest change began.
    changed: [u64; 64],
    /// The epoch and changes of the table that this was forked from, whose stamps it honours.
    parent: Option<Box<(u64, [u64; 64])>>,
    pub(crate) limits: Limits,
    /// Whether any symbol has ever had an upvalue.
    pub has_upvalues: bool,
}

const EPOCH_BITS: u32 = 32;

#[inline]
fn same_table(stamp: u64, epoch: u64) -> bool {
    stamp >> EPOCH_BITS == epoch >> EPOCH_BITS
}

/// Runs a change that gives whether it put in only evaluated parts. If so, a list that the
/// definitions of this `epoch` had stamped keeps its stamp, which is no later than the new parts'
/// evaluation.
#[inline]
pub fn keeping_stamp(
    whole: &mut Expr,
    epoch: u64,
    change: impl FnOnce(&mut Expr) -> Result<bool>,
) -> Result<bool> {
    let stamp = if let Expr::Normal(normal) = whole { normal.stamp.load(Relaxed) } else { 0 };
    let settled = change(whole)?;
    if let (true, Expr::Normal(normal)) = (settled && same_table(stamp, epoch), whole) {
        normal.stamp.store(stamp, Relaxed);
    }
    Ok(settled)
}

fn first_epoch() -> u64 {
    static TABLES: AtomicU64 = AtomicU64::new(1);
    TABLES.fetch_add(1, Relaxed) << EPOCH_BITS
}

impl Definitions {
    pub(crate) fn new(catalogue: &'static Catalogue) -> Definitions {
        Definitions {
            catalogue,
            slots: Vec::new(),
            epoch: first_epoch(),
            changed: [0; 64],
            parent: None,
            limits: Limits::default(),
            has_upvalues: false,
        }
    }
}

impl Clone for Definitions {
    fn clone(&self) -> Definitions {
        Definitions {
            slots: self.slots.clone(),
            limits: self.limits,
            has_upvalues: self.has_upvalues,
            ..Definitions::new(self.catalogue)
        }
    }
}

fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}

impl Definitions {
    #[inline]
    pub fn get(&self, symbol: Symbol) -> Option<&Definition> {
        self.slots.get(symbol.index()).map(|slot| &slot.definition)
    }

    #[inline]
    pub fn value(&self, symbol: Symbol) -> Option<&Expr> {
        self.get(symbol)?.value.as_ref()
    }

    #[inline]
    pub fn attributes(&self, symbol: Symbol) -> Attributes {
        let own = self.get(symbol).and_then(|definition| definition.attributes);
        own.or_else(|| self.catalogue.of_symbol(symbol).map(|record| record.attributes))
            .unwrap_or_default()
    }

    #[inline]
    fn slot(&mut self, symbol: Symbol) -> &mut Slot {
        if self.slots.len() <= symbol.index() {
            self.slots.resize_with(symbol.index() + 1, Slot::default);
        }
        &mut self.slots[symbol.index()]
    }

    /// Whether a definition for the symbol is refused.
    pub fn is_protected(&self, symbol: Symbol) -> bool {
        match self.get(symbol).and_then(|definition| definition.attributes) {
            Some(own) => own.has(Attributes::PROTECTED),
            None => self.catalogue.is_protected(symbol),
        }
    }

    /// The one way to change a definition.
    pub fn edit<T>(&mut self, symbol: Symbol, change: impl FnOnce(&mut Definition) -> T) -> T {
        let slot = self.slot(symbol);
        slot.symbol = Some(symbol);
        slot.settled = 0;
        let outcome = change(&mut slot.definition);
        if std::mem::take(&mut slot.observed) {
            self.epoch = if self.epoch as u32 == u32::MAX { first_epoch() } else { self.epoch + 1 };
            bits(symbol.mask() & !mask::TEMPORARY).for_each(|bit| self.changed[bit] = self.epoch);
        }
        if Limits::is_variable(symbol) {
            self.limits.update(symbol, self.slots[symbol.index()].definition.value.as_ref());
        }
        outcome
    }

    pub fn set_value(&mut self, symbol: Symbol, value: Option<Expr>) {
        self.edit(symbol, |definition| definition.value = value);
    }

    /// The user's own symbols that have a definition.
    pub fn defined(&self) -> impl Iterator<Item = Symbol> {
        let slots = self.slots.iter().filter(|slot| !slot.definition.is_empty());
        slots.filter_map(|slot| slot.symbol).filter(|symbol| !symbol.is_temporary())
    }

    /// A symbol's definitions as the assignments that would make them.
    pub fn listing(&self, symbol: Symbol) -> Vec<String> {
        const MOST: usize = 100;
        let Some(definition) = self.get(symbol) else { return Vec::new() };
        let own =
            definition.value.iter().map(|value| format!("{symbol} = {}", value.abridged(1000)));
        let rules = definition.rules().map(|rule| {
            let sides = [rule.left.clone(), rule.right.clone()];
            Expr::call(if rule.delayed { sym::SetDelayed } else { sym::Set }, sides).abridged(1000)
        });
        let more = definition.rules().count().saturating_sub(MOST);
        own.chain(rules.take(MOST))
            .chain((more > 0).then(|| format!("... and {more} more")))
            .collect()
    }

    #[inline]
    pub(super) fn is_ordinary(&mut self, symbol: Symbol) -> &mut bool {
        &mut self.slot(symbol).is_ordinary
    }

    #[inline]
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    /// Notes that a value which will be stamped holds this symbol unevaluated.
    #[inline]
    pub(super) fn observe(&mut self, symbol: Symbol) {
        self.slot(symbol).observed = true;
    }

    #[inline]
    fn still_holds(&self, stamp: u64, mask: u64) -> bool {
        let holds_in = |epoch: u64, changed: &[u64; 64]| {
            same_table(stamp, epoch) && bits(mask).all(|bit| changed[bit] <= stamp)
        };
        stamp == self.epoch
            || holds_in(self.epoch, &self.changed)
            || self.parent.as_deref().is_some_and(|(epoch, changed)| {
                holds_in(*epoch, changed) && bits(mask).all(|bit| self.changed[bit] == 0)
            })
    }

    /// Lets a fresh clone of `parent` trust its stamps. The parent must evaluate nothing while the
    /// clone lives, or it would stamp values whose symbols the clone does not know to watch.
    pub(super) fn trust(&mut self, parent: &Definitions) {
        self.parent = Some(Box::new((parent.epoch, parent.changed)));
    }

    /// Whether this is known to evaluate to itself.
    #[inline]
    pub(super) fn is_final(&self, normal: &Normal) -> bool {
        self.still_holds(normal.stamp.load(Relaxed), normal.summary.mask)
    }

    /// The symbol's value, if that is known to evaluate to itself.
    #[inline]
    pub(super) fn settled_value(&self, symbol: Symbol) -> Option<Expr> {
        let slot = self.slots.get(symbol.index())?;
        let value = slot.definition.value.as_ref()?;
        match value {
            Expr::Symbol(_) => None,
            Expr::Normal(normal) if !self.still_holds(slot.settled, normal.summary.mask) => None,
            _ => Some(value.clone()),
        }
    }

    /// Changes a symbol's value in place. `change` only puts in evaluated parts, so a value that was
    /// final and is made of lists stays final, which `change` reports by giving true.
    pub fn edit_value(
        &mut self,
        symbol: Symbol,
        change: impl FnOnce(&mut Expr) -> Result<bool>,
    ) -> Result<()> {
        let was_final = self.settled_value(symbol).is_some();
        let mut value =
            self.edit(symbol, |definition| definition.value.take()).unwrap_or(Expr::NULL);
        let outcome = change(&mut value);
        if let (true, Ok(true), Expr::Normal(normal)) = (was_final, &outcome, &value) {
            normal.stamp.store(self.epoch, Relaxed);
        }
        self.set_value(symbol, Some(value));
        self.settle(symbol);
        outcome.map(drop)
    }

    /// Records that the symbol's value is final, if its stamp says so.
    pub(super) fn settle(&mut self, symbol: Symbol) {
        if matches!(self.value(symbol), Some(Expr::Normal(normal)) if self.is_final(normal)) {
            self.slot(symbol).settled = self.epoch;
        }
    }
}
