//! The variables of `Module`: fresh symbols, whose values are freed when nothing can reach them.
//!
//! A variable outlives its module only if it occurs in the module's result, or in something stored
//! outside the module. Every store reports here. A module whose variables did not escape clears
//! them, and later modules use the same symbols again.

use rustc_hash::FxHashMap;

use super::Evaluator;
use crate::error::{ErrorKind, Jump, Result};
use crate::value::{Expr, Symbol, mask};

#[derive(Default)]
pub(super) struct Temporaries {
    /// For each running module, outermost first, whether a variable of it has escaped.
    escaped: Vec<bool>,
    /// The running module that each variable belongs to.
    owners: FxHashMap<Symbol, usize>,
    /// By the name that they stand for.
    spare: FxHashMap<Symbol, Vec<Symbol>>,
}

impl Temporaries {
    /// Marks the modules from number `first` inwards whose variables occur in `value`.
    fn leak(&mut self, first: usize, value: &Expr) {
        if first < self.escaped.len() {
            value.visit(mask::TEMPORARY, &mut |part| {
                if let Some(&owner) = part.as_symbol().and_then(|symbol| self.owners.get(&symbol)) {
                    self.escaped[owner] |= owner >= first;
                }
            });
        }
    }
}

impl Evaluator<'_> {
    /// Reports that `value` is now kept by `holder`, or by something that is no symbol.
    #[inline]
    pub fn note_stored(&mut self, holder: Option<Symbol>, value: &Expr) {
        if value.may_hold(mask::TEMPORARY) {
            let owner = holder.and_then(|holder| self.temporaries.owners.get(&holder));
            self.temporaries.leak(owner.map_or(0, |owner| owner + 1), value);
        }
    }

    /// A symbol like `x$12` that this session has not used.
    pub fn unique(&mut self, stem: &str) -> Symbol {
        self.state.serial += 1;
        Symbol::new(&format!("{}${}", stem.trim_end_matches('$'), self.state.serial))
    }

    /// Runs `work` with a fresh symbol for each name.
    pub fn with_temporaries(
        &mut self,
        names: &[Symbol],
        work: impl FnOnce(&mut Self, &[Symbol]) -> Result<Expr>,
    ) -> Result<Expr> {
        let module = self.temporaries.escaped.len();
        self.temporaries.escaped.push(false);
        let mut fresh = Vec::with_capacity(names.len());
        for name in names {
            let symbol = self
                .temporaries
                .spare
                .get_mut(name)
                .and_then(Vec::pop)
                .unwrap_or_else(|| self.unique(name.name()));
            self.temporaries.owners.insert(symbol, module);
            fresh.push(symbol);
        }
        let outcome = work(self, &fresh);
        match outcome.as_ref().map_err(|error| &error.kind) {
            Ok(value) | Err(ErrorKind::Jump(Jump::Return(value) | Jump::Throw(value, _))) => {
                self.temporaries.leak(module, value)
            }
            Err(_) => {}
        }
        for (name, symbol) in names.iter().zip(&fresh) {
            if self.temporaries.escaped[module] {
                for kept in self
                    .state
                    .definitions
                    .get(*symbol)
                    .into_iter()
                    .flat_map(|definition| definition.contents())
                {
                    self.temporaries.leak(0, kept);
                }
            } else {
                self.state.definitions.edit(*symbol, std::mem::take);
                self.temporaries.spare.entry(*name).or_default().push(*symbol);
            }
            self.temporaries.owners.remove(symbol);
        }
        self.temporaries.escaped.pop();
        outcome
    }
}
