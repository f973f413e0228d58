//! What can be told of a variable's value without running anything. Where there is doubt, nothing
//! is told, since a diagnostic built on a guess would be a false alarm.

use std::cell::RefCell;

use kasteleyn_syntax::with_stack;
use rustc_hash::FxHashMap;

use crate::names::{Role, Timing};
use crate::scope::{Name, Scope, Term};

/// How many variables a value is followed through.
const LONGEST_CHAIN: usize = 16;

/// Answers that depend on all writes to a variable, which a long file may reuse a thousand times.
#[derive(Default)]
pub(crate) struct Memo<'a> {
    is_written_later: RefCell<FxHashMap<&'a str, bool>>,
    /// By name, and for a local by the address of its declaration.
    may_splice: RefCell<FxHashMap<(&'a str, usize), bool>>,
}

impl<'a> Scope<'a> {
    /// What an expression is once the variables whose value is certain are replaced.
    pub fn resolve(&self, mut term: Term<'a>) -> Term<'a> {
        for _ in 0..LONGEST_CHAIN {
            term = match (term.node.args_of("Set"), term.name().and_then(|name| self.value(name))) {
                (Some([_, value]), _) => term.site.term(value),
                (_, Some(value)) => value,
                _ => break,
            };
        }
        term
    }

    fn value(&self, name: Name<'a>) -> Option<Term<'a>> {
        let write = match name.occurrence.local {
            None => self.reaching_write(name)?,
            Some(local) => {
                let [only] = self.writes_to(name)[..] else { return None };
                let is_parameter = name.site.piece.names.locals[local].is_parameter;
                Some(only).filter(|only| !is_parameter && only.offset() < name.offset())?
            }
        };
        write.written_value().filter(|_| matches!(write.occurrence.role, Role::Assign(_)))
    }

    /// The write to a global that is certain to be the last before this use of it.
    fn reaching_write(&self, name: Name<'a>) -> Option<Name<'a>> {
        let writes = self.writes.get(name.text())?;
        let is_later = |name: &Name| name.occurrence.timing == Timing::Later;
        let mut memo = self.memo.is_written_later.borrow_mut();
        if *memo.entry(name.text()).or_insert_with(|| writes.iter().any(is_later))
            || (is_later(&name) && writes.len() > 1)
        {
            return None;
        }
        let cell = |name: &Name| {
            self.documents.iter().position(|document| std::ptr::eq(&**document, name.site.document))
        };
        let here = cell(&name);
        let (before, rest) = writes.split_at(writes.partition_point(|write| cell(write) < here));
        let (own, after) = rest.split_at(rest.partition_point(|write| cell(write) == here));
        let statement = name.site.piece.nodes_around(name.occurrence.span).next()?.span;
        let (start, end) = (name.site.offset + statement.start, name.site.offset + statement.end);
        let (done, rest) = own.split_at(own.partition_point(|write| write.offset() < start));
        let mut latest = done.last();
        for write in rest.iter().take_while(|write| write.offset() < end) {
            match write.occurrence.role {
                // In a loop, a write further on comes round again.
                _ if write.occurrence.timing != Timing::Once => return None,
                Role::Assign(Some(value)) if write.site.offset + value.end > name.offset() => {}
                _ if write.offset() < name.offset() => latest = Some(write),
                _ => {}
            }
        }
        // The order of a notebook's cells is not known, so another cell counts if it is the only one.
        let elsewhere = || {
            let (first, last) =
                (before.first().or(after.first())?, after.last().or(before.last())?);
            (cell(first) == cell(last)).then_some(last)
        };
        latest.or_else(elsewhere).copied().filter(|write| write.occurrence.timing == Timing::Once)
    }

    /// Whether an argument could turn into several, or into none.
    pub fn may_splice(&self, term: Term<'a>) -> bool {
        if let Some(name) = term.name() {
            return self.name_may_splice(name);
        }
        if term.node.children().next().is_none() || term.is_list() {
            return false;
        }
        let is_physics = || {
            term.head().and_then(|head| self.builtin(head)).is_some_and(crate::scope::is_physics)
        };
        let has_splice = || {
            term.node.children().any(|node| with_stack(|| self.may_splice(term.site.term(node))))
        };
        term.node.args_of("SlotSequence").is_some() || (has_splice() && !is_physics())
    }

    fn name_may_splice(&self, name: Name<'a>) -> bool {
        let local = name.occurrence.local.map(|local| &name.site.piece.names.locals[local]);
        if matches!(name.text(), "Sequence" | "Splice" | "Nothing")
            || local.is_some_and(|local| local.is_sequence)
        {
            return true;
        }
        let key = (name.text(), local.map_or(0, |local| std::ptr::from_ref(local).addr()));
        if let Some(&known) = self.memo.may_splice.borrow().get(&key) {
            return known;
        }
        // A definition that uses itself adds nothing new.
        self.memo.may_splice.borrow_mut().insert(key, false);
        let mut values = self.writes_to(name).into_iter().filter_map(Name::written_value);
        let answer = values.any(|value| with_stack(|| self.may_splice(value)));
        self.memo.may_splice.borrow_mut().insert(key, answer);
        answer
    }
}
