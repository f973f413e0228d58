//! Values that change outside any run.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::value::Expr;

/// Values that built-ins share with the program around the session, such as the state of a widget.
/// A clone shares them too.
#[derive(Clone, Default)]
pub struct LiveValues(Arc<Mutex<FxHashMap<Expr, Expr>>>);

impl LiveValues {
    fn lock(&self) -> MutexGuard<'_, FxHashMap<Expr, Expr>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, key: &Expr) -> Option<Expr> {
        self.lock().get(key).cloned()
    }

    pub fn set(&self, key: Expr, value: Expr) {
        self.lock().insert(key, value);
    }

    /// In canonical order.
    pub fn keys(&self) -> Vec<Expr> {
        let mut keys: Vec<Expr> = self.lock().keys().cloned().collect();
        keys.sort();
        keys
    }
}
