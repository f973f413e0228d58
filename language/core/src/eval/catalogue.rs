//! Packages, and the catalogue that a session makes of them.

use std::sync::OnceLock;

use kasteleyn_base::Context;

use super::Builtin;
use crate::error::{Error, Result};
use crate::record::Shape;
use crate::value::{Expr, Symbol};

/// What happens when a function cannot take its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorPolicy {
    /// A warning, and the call stays unevaluated, as in Mathematica.
    WarnAndStay,
    /// An error that stops the run.
    Stop,
}

/// Built-ins that belong together.
pub struct Package {
    /// Without the backquote. Loading this context does nothing, and its names need no prefix.
    pub context: &'static str,
    pub policy: ErrorPolicy,
    /// The chapters of its manual, in order.
    pub topics: &'static [&'static str],
    pub modules: &'static [&'static [Builtin]],
    /// The variable that, set to False, turns off and empties the cache of its results.
    pub cache_switch: Option<&'static str>,
}

impl Package {
    pub fn builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.modules.iter().flat_map(|module| module.iter())
    }
}

/// How values are shown, for the built-ins that print or export them.
pub trait Presenter: Sync {
    /// The text of `Print` and `ToString`.
    fn printed(&self, value: &Expr) -> String;

    /// The whole value as InputForm, unless a wrapper such as `TeXForm` asks for another text.
    fn text(&self, value: &Expr) -> String;

    fn has_picture(&self, value: &Expr) -> bool;

    /// Whether the way that `value` is shown follows `setting`, which is one of its options or
    /// directives. None if that is no matter of display.
    fn follows(&self, value: &Expr, setting: &Expr) -> Option<bool>;

    /// The value's picture as a file with this extension. None if it has no picture.
    fn picture_file(
        &self,
        value: &Expr,
        extension: &str,
        context: &Context,
    ) -> Option<Result<Vec<u8>>>;

    /// Refuses options that no picture could follow, so that a mistake is reported where it is made.
    fn check(&self, value: &Expr) -> Result<()>;
}

/// A built-in with what the evaluator works out from it.
pub(super) struct Entry {
    pub builtin: &'static Builtin,
    pub package: &'static Package,
    pub symbol: Symbol,
    pub is_function: bool,
    /// Names with a capital cannot be redefined. The others give way to a script that uses them.
    pub is_protected: bool,
    /// Its package's, as a symbol.
    pub cache_switch: Option<Symbol>,
    /// Read on first use, so that start-up parses nothing.
    shape: OnceLock<Shape>,
}

impl Entry {
    #[inline]
    pub fn shape(&self) -> &Shape {
        self.shape.get_or_init(|| Shape::of(self.builtin))
    }

    pub fn arity_error(&self, count: usize) -> Error {
        let plural = if count == 1 { "" } else { "s" };
        let usage = self.builtin.usage();
        let mut error =
            Error::new(format!("called with {count} argument{plural}, but the call is {usage}."));
        error.hint = self.builtin.spread().map(|spread| spread.hint.to_owned());
        error
    }
}

/// The built-ins of some packages, by name.
pub struct Catalogue {
    packages: Vec<&'static Package>,
    contexts: Vec<&'static str>,
    cache_switches: Vec<Symbol>,
    /// By symbol index.
    entries: Vec<Option<Entry>>,
    presenter: &'static dyn Presenter,
}

impl Catalogue {
    pub fn new(packages: Vec<&'static Package>, presenter: &'static dyn Presenter) -> Catalogue {
        let (mut entries, mut cache_switches) = (Vec::new(), Vec::new());
        for &package in &packages {
            let cache_switch = package.cache_switch.map(Symbol::new);
            cache_switches.extend(cache_switch);
            for builtin in package.builtins() {
                let symbol = Symbol::new(builtin.name());
                symbol.declare(package.context, builtin.attributes);
                if entries.len() <= symbol.index() {
                    entries.resize_with(symbol.index() + 1, || None);
                }
                entries[symbol.index()] = Some(Entry {
                    builtin,
                    package,
                    symbol,
                    is_function: builtin.is_function(),
                    is_protected: builtin.name().starts_with(|c: char| c.is_ascii_uppercase()),
                    cache_switch,
                    shape: OnceLock::new(),
                });
            }
        }
        let contexts = packages.iter().map(|package| package.context).collect();
        Catalogue { packages, contexts, cache_switches, entries, presenter }
    }

    pub fn packages(&self) -> &[&'static Package] {
        &self.packages
    }

    /// The packages' contexts.
    pub fn contexts(&self) -> &[&'static str] {
        &self.contexts
    }

    pub fn presenter(&self) -> &'static dyn Presenter {
        self.presenter
    }

    /// Every built-in, package by package.
    pub fn all(&self) -> impl Iterator<Item = &'static Builtin> {
        self.packages.iter().flat_map(|package| package.builtins())
    }

    pub fn lookup(&self, name: &str) -> Option<&'static Builtin> {
        self.of_symbol(Symbol::existing(name)?)
    }

    #[inline]
    pub fn of_symbol(&self, symbol: Symbol) -> Option<&'static Builtin> {
        self.entry(symbol).map(|entry| entry.builtin)
    }

    /// The package that declares this name.
    pub fn package_of(&self, name: &str) -> Option<&'static Package> {
        Some(self.entry(Symbol::existing(name)?)?.package)
    }

    /// Whether a script must `Unprotect` the name before it can define it.
    pub fn is_protected(&self, symbol: Symbol) -> bool {
        self.entry(symbol).is_some_and(|entry| entry.is_protected)
    }

    #[inline]
    pub(super) fn is_cache_switch(&self, symbol: Symbol) -> bool {
        self.cache_switches.contains(&symbol)
    }

    #[inline]
    pub(super) fn entry(&self, symbol: Symbol) -> Option<&Entry> {
        self.entries.get(symbol.index())?.as_ref()
    }
}
