//! The definitions attached to one symbol, such as `f[0] = 1` and `f[n_] := n f[n - 1]`.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Evaluator;
use crate::error::Result;
use crate::pattern::Matching;
use crate::pattern::specificity::{case_of, is_more_general};
use crate::value::{Expr, Symbol, mask, sym};

#[derive(Clone)]
pub struct Rule {
    pub left: Expr,
    pub right: Expr,
    pub delayed: bool,
}

#[derive(Clone, Default)]
pub struct Rules {
    /// Those with no pattern, hashed, so that a memoised function stays quick.
    literal: Option<Arc<IndexMap<Expr, Rule, FxBuildHasher>>>,
    /// The others, special cases first.
    general: Option<Arc<Vec<Rule>>>,
}

impl Rules {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.literal.is_none() && self.general.is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Rule> {
        self.literal
            .iter()
            .flat_map(|rules| rules.values())
            .chain(self.general.iter().flat_map(|rules| rules.iter()))
    }

    pub fn add(&mut self, rule: Rule) {
        let sides = (&rule.left, &rule.right);
        let is_conditional = rule.delayed && rule.right.has_head(sym::Condition);
        if !rule.left.may_hold(mask::PATTERN) && !is_conditional {
            Arc::make_mut(self.literal.get_or_insert_default()).insert(rule.left.clone(), rule);
            return;
        }
        let rules = Arc::make_mut(self.general.get_or_insert_default());
        let case = case_of(&rule.left, &rule.right);
        if let Some(same) = rules.iter_mut().find(|old| case_of(&old.left, &old.right) == case) {
            *same = rule;
        } else {
            let place =
                rules.iter().position(|old| is_more_general((&old.left, &old.right), sides));
            rules.insert(place.unwrap_or(rules.len()), rule);
        }
    }

    /// Whether there was a definition with this left side.
    pub fn remove(&mut self, left: &Expr) -> bool {
        if self
            .literal
            .as_mut()
            .is_some_and(|rules| Arc::make_mut(rules).swap_remove(left).is_some())
        {
            return true;
        }
        let Some(rules) = self.general.as_mut().map(Arc::make_mut) else { return false };
        let (before, case) = (rules.len(), case_of(left, &Expr::NULL));
        rules.retain(|rule| case_of(&rule.left, &Expr::NULL) != case);
        rules.len() < before
    }
}

impl Evaluator<'_> {
    /// The right side of the first of a symbol's definitions that applies to `call`.
    pub(super) fn apply_rules(
        &mut self,
        owner: Symbol,
        upward: bool,
        call: &Expr,
    ) -> Result<Option<Expr>> {
        let Some(definition) = self.state.definitions.get(owner) else { return Ok(None) };
        let rules = if upward { &definition.up } else { &definition.down };
        if let Some(rule) = rules.literal.as_ref().and_then(|rules| rules.get(call)) {
            return Ok(Some(rule.right.clone()));
        }
        for rule in rules.general.clone().iter().flat_map(|rules| rules.iter()) {
            if let Some(result) = self.rewritten(&rule.left, &rule.right, call)? {
                return Ok(Some(result));
            }
        }
        Ok(None)
    }
}
