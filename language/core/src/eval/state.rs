//! All that lasts from one run to the next.

use std::collections::VecDeque;
use std::sync::Arc;

use kasteleyn_base::Rng;

use super::definitions::Definitions;
use super::files::Files;
use super::results::Results;
use super::{Catalogue, LiveValues};
use crate::value::{Expr, Symbol};

/// A clone shares `results` and `live`, and nothing else that can change.
#[derive(Clone)]
pub(crate) struct State {
    pub definitions: Definitions,
    /// Each statement's number and value, oldest first.
    pub history: VecDeque<(usize, Expr)>,
    /// The number of the latest statement.
    pub line: usize,
    /// The number in the latest name like `x$12`.
    pub serial: u64,
    pub random: Rng,
    /// Whether parallel loops must keep their assignments.
    pub shares_variables: bool,
    pub files: Files,
    pub results: Arc<Results>,
    pub live: LiveValues,
}

impl State {
    pub fn new(catalogue: &'static Catalogue) -> State {
        State {
            definitions: Definitions::new(catalogue),
            history: VecDeque::new(),
            line: 0,
            serial: 0,
            random: Rng::default(),
            shares_variables: false,
            files: Files::default(),
            results: Arc::default(),
            live: LiveValues::default(),
        }
    }

    pub fn remember(&mut self, number: usize, value: Expr) {
        self.history.push_back((number, value));
        let kept = self.definitions.value(Symbol::new("$HistoryLength")).and_then(Expr::as_usize);
        self.history.drain(..self.history.len().saturating_sub(kept.unwrap_or(usize::MAX)));
    }

    pub fn help(&self, symbol: Symbol) -> Option<String> {
        let lines = self.definitions.listing(symbol);
        match self.definitions.catalogue.of_symbol(symbol) {
            Some(record) if lines.is_empty() => Some(record.help()),
            Some(record) if !record.is_function() => {
                Some(format!("{}\n\n{}", record.help(), lines.join("\n")))
            }
            _ => (!lines.is_empty()).then(|| lines.join("\n")),
        }
    }
}
