//! The cache of the results of built-ins that are [`remembered`](super::Builtin::remembered).

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::Evaluator;
use crate::error::Result;
use crate::record::Args;
use crate::value::{Expr, Symbol, sym};

/// The atoms that the cache may hold, calls and results together.
const CAPACITY: u64 = 2_000_000;

/// Two generations of half the capacity each. When the young one is full it replaces the old one,
/// so whatever was not used since the last such turn is dropped.
#[derive(Default)]
struct Generations {
    young: FxHashMap<Expr, Expr>,
    old: FxHashMap<Expr, Expr>,
    young_atoms: u64,
}

impl Generations {
    fn get(&mut self, call: &Expr) -> Option<Expr> {
        if let Some((call, result)) = self.old.remove_entry(call) {
            self.insert(call, result);
        }
        self.young.get(call).cloned()
    }

    fn insert(&mut self, call: Expr, result: Expr) {
        let atoms = call.size().saturating_add(result.size());
        if atoms > CAPACITY / 2 {
            return;
        }
        if self.young_atoms + atoms > CAPACITY / 2 {
            (self.old, self.young_atoms) = (std::mem::take(&mut self.young), 0);
        }
        self.young_atoms += atoms;
        self.young.insert(call, result);
    }
}

#[derive(Default)]
pub(crate) struct Results(Mutex<Generations>);

impl Results {
    fn lock(&self) -> MutexGuard<'_, Generations> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn forget(&self) {
        *self.lock() = Generations::default();
    }
}

impl Evaluator<'_> {
    /// The result of an earlier equal call, or else that of `compute`. A call that warns is not
    /// kept, so that it warns again, and neither is one that uses a file.
    pub(super) fn remembered(
        &mut self,
        switch: Option<Symbol>,
        args: &Args,
        compute: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        if switch.and_then(|switch| self.get(switch)).is_some_and(|on| on.is(sym::False)) {
            return compute(self);
        }
        let call = args.unevaluated();
        if let Some(result) = self.state.results.lock().get(&call) {
            return Ok(result);
        }
        let effects = |ev: &Self| (ev.messages.raised, ev.files_used.get());
        let before = effects(self);
        let result = compute(self)?;
        if effects(self) == before {
            self.state.results.lock().insert(call, result.clone());
        }
        Ok(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cache_is_bounded_and_keeps_what_is_used() {
        let (mut cache, large) = (Generations::default(), Expr::list(0..CAPACITY / 10));
        for key in 0..50 {
            cache.insert(key.into(), large.clone());
            assert!(cache.get(&0.into()).is_some());
            assert!(
                cache.young.values().chain(cache.old.values()).map(Expr::size).sum::<u64>()
                    <= CAPACITY
            );
        }
        assert!(cache.get(&49.into()).is_some() && cache.get(&1.into()).is_none());
    }
}
