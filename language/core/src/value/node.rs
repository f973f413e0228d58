//! The two compound values, `head[args]` and associations, with what they cache about themselves.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use indexmap::IndexMap;
use kasteleyn_base::BitSet;
use rustc_hash::FxBuildHasher;

use super::packed::Arguments;
use super::{Annotation, Expr, deep};

/// What an expression knows of its contents without walking them. After an edit in place or a
/// selection `mask` and `depth` may overstate; `size` is always exact.
#[derive(Clone, Copy, Default)]
pub(crate) struct Summary {
    pub mask: u64,
    pub size: u64,
    pub depth: u32,
}

impl Summary {
    fn add(&mut self, part: &Expr) {
        let part = part.summary();
        self.mask |= part.mask;
        self.size = self.size.saturating_add(part.size);
        self.depth = self.depth.max(part.depth.saturating_add(1));
    }

    fn remove(&mut self, part: &Expr) {
        self.size = self.size.saturating_sub(part.summary().size);
    }
}

/// `head[args]`.
pub struct Normal {
    head: Expr,
    args: Arguments,
    pub(crate) summary: Summary,
    /// The epoch of definitions in which this was found to evaluate to itself.
    pub(crate) stamp: AtomicU64,
    /// Zero until computed.
    pub(crate) hash: AtomicU32,
    pub(crate) annotation: Option<Arc<Annotation>>,
}

impl Normal {
    pub(crate) fn new(head: Expr, args: Vec<Expr>) -> Normal {
        let mut summary = Summary::default();
        summary.add(&head);
        args.iter().for_each(|arg| summary.add(arg));
        Normal::summarised(head, Arguments::Listed(args), summary)
    }

    /// The same head on the arguments at some places, whose `sizes` the caller knows. It inherits
    /// the rest of the summary, which for millions of selections is much quicker than asking each.
    pub(super) fn selection(self: &Arc<Self>, places: &BitSet, sizes: &[u64]) -> Normal {
        let size = self.head.summary().size + places.iter().map(|at| sizes[at]).sum::<u64>();
        let args = Arguments::packed(self.clone(), places.clone());
        Normal::summarised(self.head.clone(), args, Summary { size, ..self.summary })
    }

    fn summarised(head: Expr, args: Arguments, summary: Summary) -> Normal {
        Normal {
            head,
            args,
            summary,
            stamp: AtomicU64::new(0),
            hash: AtomicU32::new(0),
            annotation: None,
        }
    }

    #[inline]
    pub fn head(&self) -> &Expr {
        &self.head
    }

    #[inline]
    pub fn args(&self) -> &[Expr] {
        self.args.as_slice()
    }

    pub(crate) fn into_args(mut self) -> Vec<Expr> {
        std::mem::take(self.args.as_mut_vec())
    }

    fn edited(&mut self) {
        *self.stamp.get_mut() = 0;
        *self.hash.get_mut() = 0;
        self.annotation = None;
    }

    pub fn insert(&mut self, index: usize, arg: Expr) {
        self.edited();
        self.summary.add(&arg);
        self.args.as_mut_vec().insert(index, arg);
    }

    /// Changes one argument in place.
    pub fn edit<T>(&mut self, index: usize, change: impl FnOnce(&mut Expr) -> T) -> T {
        self.edited();
        let arg = &mut self.args.as_mut_vec()[index];
        self.summary.remove(arg);
        let outcome = change(arg);
        self.summary.add(arg);
        outcome
    }
}

impl Clone for Normal {
    fn clone(&self) -> Normal {
        Normal {
            head: self.head.clone(),
            args: Arguments::Listed(self.args().to_vec()),
            summary: self.summary,
            stamp: AtomicU64::new(self.stamp.load(Relaxed)),
            hash: AtomicU32::new(self.hash.load(Relaxed)),
            annotation: self.annotation.clone(),
        }
    }
}

/// Below this depth a value is dropped by plain recursion.
const SHALLOW: u32 = 32;

impl Drop for Normal {
    fn drop(&mut self) {
        if self.summary.depth > SHALLOW {
            let head = std::mem::replace(&mut self.head, Expr::Int(0));
            let args = std::mem::replace(&mut self.args, Arguments::Listed(Vec::new()));
            deep(|| drop((head, args)));
        }
        let Arguments::Listed(args) = &mut self.args else { return };
        // The commonest sort of argument is spared the call and jump that dropping any value costs.
        while let Some(arg) = args.pop() {
            if let Expr::Normal(inner) = arg {
                drop(inner);
            }
        }
    }
}

/// An association's entries, in order of insertion.
pub type Entries = IndexMap<Expr, Expr, FxBuildHasher>;

/// `<|key -> value, ...|>`. It dereferences to its [`Entries`].
#[derive(Clone)]
pub struct Association {
    entries: Entries,
    pub(crate) summary: Summary,
}

impl Association {
    pub(crate) fn new(entries: Entries) -> Association {
        let mut summary = Summary { mask: super::sym::Association.mask(), size: 1, depth: 1 };
        for (key, value) in &entries {
            summary.add(key);
            summary.add(value);
        }
        Association { entries, summary }
    }

    pub fn insert(&mut self, key: Expr, value: Expr) {
        self.summary.add(&value);
        match self.entries.get_mut(&key) {
            Some(old) => self.summary.remove(&std::mem::replace(old, value)),
            None => {
                self.summary.add(&key);
                self.entries.insert(key, value);
            }
        }
    }

    pub fn remove(&mut self, key: &Expr) {
        if let Some(value) = self.entries.shift_remove(key) {
            self.summary.remove(key);
            self.summary.remove(&value);
        }
    }

    /// Changes one value in place.
    pub fn edit<T>(&mut self, index: usize, change: impl FnOnce(&mut Expr) -> T) -> T {
        self.summary.remove(&self.entries[index]);
        let outcome = change(&mut self.entries[index]);
        self.summary.add(&self.entries[index]);
        outcome
    }

    /// The entries as `key -> value`.
    pub fn rules(&self) -> Vec<Expr> {
        self.entries.iter().map(|(key, value)| Expr::rule(key.clone(), value.clone())).collect()
    }
}

impl Deref for Association {
    type Target = Entries;

    fn deref(&self) -> &Entries {
        &self.entries
    }
}

impl Drop for Association {
    fn drop(&mut self) {
        if self.summary.depth > SHALLOW {
            let entries = std::mem::take(&mut self.entries);
            deep(|| drop(entries));
        }
    }
}
