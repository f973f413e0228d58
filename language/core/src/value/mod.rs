//! Values: immutable, shared, and cheap to clone.
//!
//! `==` is Wolfram's `SameQ` and `Ord` is its canonical order. `Display` is InputForm. The
//! operators `+ - * /` and [`Expr::sum`], [`Expr::product`] and [`Expr::pow`] give canonical forms
//! with no evaluator. Graphs and pictures are ordinary expressions, which may carry an annotation.

mod annotation;
mod arithmetic;
mod attributes;
mod clone;
mod convert;
mod graph;
pub mod long;
mod node;
mod number;
mod order;
mod packed;
mod power;
mod source;
mod symbol;

use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use num_bigint::BigInt;
use num_rational::BigRational;
use rustc_hash::FxHasher;

pub(crate) use annotation::Annotation;
pub use annotation::Labels;
pub use attributes::Attributes;
pub use graph::{Graph, Link, edge_ends};
use node::Summary;
pub use node::{Association, Entries, Normal};
pub use number::Number;
pub use packed::Pool;
pub(crate) use source::Origin;
pub use source::{Location, Source};
pub use symbol::{Symbol, mask, sym};

/// Runs one level of a recursion over an expression, on a new stack if this one is nearly full.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}

/// A value of the cell language. Make numbers with `Expr::from`, which picks the right variant.
pub enum Expr {
    Int(i64),
    /// An integer that does not fit `Int`.
    BigInt(Arc<BigInt>),
    /// A fraction in lowest terms that is no integer.
    Rational(Arc<BigRational>),
    /// A finite machine real.
    Real(f64),
    Str(Arc<String>),
    Symbol(Symbol),
    Normal(Arc<Normal>),
    Assoc(Arc<Association>),
}

impl Expr {
    pub const NULL: Expr = Expr::Symbol(sym::Null);
    pub const TRUE: Expr = Expr::Symbol(sym::True);
    pub const FALSE: Expr = Expr::Symbol(sym::False);

    pub fn symbol(name: &str) -> Expr {
        Expr::Symbol(Symbol::new(name))
    }

    pub fn string(text: impl Into<String>) -> Expr {
        Expr::Str(Arc::new(text.into()))
    }

    /// `head[args]`, as it stands: nothing is sorted or evaluated.
    pub fn call(head: impl Into<Expr>, args: impl Into<Vec<Expr>>) -> Expr {
        Expr::Normal(Arc::new(Normal::new(head.into(), args.into())))
    }

    /// A list of anything that converts to a value.
    pub fn list<T: Into<Expr>>(items: impl IntoIterator<Item = T>) -> Expr {
        Expr::call(sym::List, items.into_iter().map(Into::into).collect::<Vec<_>>())
    }

    pub fn rule(left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
        Expr::call(sym::Rule, [left.into(), right.into()])
    }

    /// An association; a repeated key keeps its first place and its last value.
    pub fn association(entries: impl IntoIterator<Item = (Expr, Expr)>) -> Expr {
        Expr::from(entries.into_iter().collect::<Entries>())
    }

    /// Wolfram's `Head`.
    #[inline]
    pub fn head(&self) -> Expr {
        Expr::Symbol(match self {
            Expr::Int(_) | Expr::BigInt(_) => sym::Integer,
            Expr::Rational(_) => sym::Rational,
            Expr::Real(_) => sym::Real,
            Expr::Str(_) => sym::String,
            Expr::Symbol(_) => sym::Symbol,
            Expr::Assoc(_) => sym::Association,
            Expr::Normal(normal) => return normal.head().clone(),
        })
    }

    /// The arguments of `head[args]`; empty for any other value.
    #[inline]
    pub fn args(&self) -> &[Expr] {
        match self {
            Expr::Normal(normal) => normal.args(),
            _ => &[],
        }
    }

    /// The arguments, without a copy if nothing else holds this value.
    #[inline]
    pub fn into_args(self) -> Vec<Expr> {
        match self {
            Expr::Normal(normal) => Arc::try_unwrap(normal)
                .map_or_else(|shared| shared.args().to_vec(), Normal::into_args),
            _ => Vec::new(),
        }
    }

    /// The head and arguments of `symbol[args]`.
    #[inline]
    pub fn as_call(&self) -> Option<(Symbol, &[Expr])> {
        match self {
            Expr::Normal(normal) => Some((normal.head().as_symbol()?, normal.args())),
            _ => None,
        }
    }

    /// The arguments, if this is `head[args]`.
    #[inline]
    pub fn args_of(&self, head: Symbol) -> Option<&[Expr]> {
        self.has_head(head).then(|| self.args())
    }

    #[inline]
    pub fn has_head(&self, head: Symbol) -> bool {
        matches!(self, Expr::Normal(normal) if normal.head().is(head))
    }

    #[inline]
    pub fn as_list(&self) -> Option<&[Expr]> {
        self.args_of(sym::List)
    }

    /// The items of a list; anything else is the only item.
    #[inline]
    pub fn one_or_many(&self) -> &[Expr] {
        self.as_list().unwrap_or(std::slice::from_ref(self))
    }

    /// The name of an option, which is a symbol or a string.
    pub fn as_name(&self) -> Option<&str> {
        self.as_symbol().map(Symbol::name).or(self.as_str())
    }

    /// The two sides of `a -> b` or `a :> b`.
    #[inline]
    pub fn as_rule(&self) -> Option<(&Expr, &Expr)> {
        match self.as_call()? {
            (sym::Rule | sym::RuleDelayed, [left, right]) => Some((left, right)),
            _ => None,
        }
    }

    #[inline]
    pub fn as_association(&self) -> Option<&Association> {
        if let Expr::Assoc(association) = self { Some(association) } else { None }
    }

    #[inline]
    pub fn as_symbol(&self) -> Option<Symbol> {
        if let Expr::Symbol(symbol) = self { Some(*symbol) } else { None }
    }

    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        if let Expr::Str(text) = self { Some(text) } else { None }
    }

    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        match self.as_symbol()? {
            sym::True => Some(true),
            sym::False => Some(false),
            _ => None,
        }
    }

    /// Whether this is that symbol.
    #[inline]
    pub fn is(&self, symbol: Symbol) -> bool {
        self.as_symbol() == Some(symbol)
    }

    #[inline]
    pub fn is_atom(&self) -> bool {
        !matches!(self, Expr::Normal(_) | Expr::Assoc(_))
    }

    /// The same head on other arguments.
    pub fn with_args(&self, args: Vec<Expr>) -> Expr {
        Expr::call(self.head(), args)
    }

    /// How many atoms this holds, heads included. A long number or string counts once per 16 bytes.
    #[inline]
    pub fn size(&self) -> u64 {
        self.summary().size
    }

    /// This call with other parts, still knowing where it was typed.
    pub fn rebuilt(&self, head: Expr, args: Vec<Expr>) -> Expr {
        let Expr::Normal(old) = self else { return Expr::call(head, args) };
        let same = old.args().len() == args.len()
            && old.args().iter().zip(&args).all(|(a, b)| a.is_identical(b));
        if same && old.head().is_identical(&head) {
            return self.clone();
        }
        let mut normal = Normal::new(head, args);
        normal.annotation = old
            .annotation
            .clone()
            .filter(|annotation| matches!(**annotation, Annotation::Origin(_)));
        Expr::Normal(Arc::new(normal))
    }

    /// The symbol at the root of the heads: `f` in `f`, `f[x]` and `f[x][y]`.
    #[inline]
    pub fn root(&self) -> Option<Symbol> {
        let mut inner = self;
        while let Expr::Normal(normal) = inner {
            inner = normal.head();
        }
        inner.as_symbol()
    }

    /// Calls `each` on this and every part, heads included, that may hold one of these mask bits.
    pub fn visit(&self, mask: u64, each: &mut dyn FnMut(&Expr)) {
        if !self.may_hold(mask) {
            return;
        }
        each(self);
        match self {
            Expr::Normal(normal) => deep(|| {
                [normal.head()]
                    .into_iter()
                    .chain(normal.args())
                    .for_each(|part| part.visit(mask, each))
            }),
            Expr::Assoc(entries) => deep(|| {
                entries.keys().chain(entries.values()).for_each(|part| part.visit(mask, each))
            }),
            _ => {}
        }
    }

    /// Whether the symbol occurs anywhere inside.
    pub fn mentions(&self, symbol: Symbol) -> bool {
        let mut found = false;
        self.visit(symbol.mask() & !mask::TEMPORARY, &mut |part| found |= part.is(symbol));
        found
    }

    /// Whether the two are one object or equal small atoms: a quick test for "nothing changed".
    #[inline]
    pub fn is_identical(&self, other: &Expr) -> bool {
        match (self, other) {
            (Expr::Normal(a), Expr::Normal(b)) => Arc::ptr_eq(a, b),
            (Expr::Assoc(a), Expr::Assoc(b)) => Arc::ptr_eq(a, b),
            _ => self == other,
        }
    }

    /// False only if no symbol with one of these mask bits occurs inside.
    #[inline]
    pub fn may_hold(&self, mask: u64) -> bool {
        self.summary().mask & mask != 0
    }

    #[inline]
    pub(crate) fn summary(&self) -> Summary {
        let atom = |mask, bytes: u64| Summary { mask, size: 1 + bytes / 16, depth: 0 };
        match self {
            Expr::Int(_) | Expr::Real(_) => atom(0, 0),
            Expr::Symbol(symbol) => atom(symbol.mask(), 0),
            Expr::Normal(normal) => normal.summary,
            Expr::Assoc(association) => association.summary,
            Expr::BigInt(n) => atom(0, n.bits() / 8),
            Expr::Rational(q) => atom(0, (q.numer().bits() + q.denom().bits()) / 8),
            Expr::Str(text) => atom(0, text.len() as u64),
        }
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        match (self, other) {
            (Expr::Int(a), Expr::Int(b)) => a == b,
            (Expr::Symbol(a), Expr::Symbol(b)) => a == b,
            (Expr::Normal(a), Expr::Normal(b)) => {
                let same_parts = || a.head() == b.head() && a.args() == b.args();
                Arc::ptr_eq(a, b)
                    || a.summary.size == b.summary.size
                        && if a.summary.depth < 8 { same_parts() } else { deep(same_parts) }
            }
            (Expr::BigInt(a), Expr::BigInt(b)) => a == b,
            (Expr::Rational(a), Expr::Rational(b)) => {
                a.numer() == b.numer() && a.denom() == b.denom()
            }
            (Expr::Real(a), Expr::Real(b)) => a == b,
            (Expr::Str(a), Expr::Str(b)) => a == b,
            (Expr::Assoc(a), Expr::Assoc(b)) => Arc::ptr_eq(a, b) || deep(|| a.iter().eq(b.iter())),
            _ => false,
        }
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Expr::Int(n) => n.hash(state),
            Expr::BigInt(n) => n.hash(state),
            Expr::Rational(q) => (q.numer(), q.denom()).hash(state),
            // Adding zero turns -0. into 0., which it equals.
            Expr::Real(x) => (x + 0.0).to_bits().hash(state),
            Expr::Str(text) => text.hash(state),
            Expr::Symbol(symbol) => (u8::MAX, symbol).hash(state),
            Expr::Assoc(association) => {
                deep(|| association.iter().for_each(|entry| entry.hash(state)))
            }
            Expr::Normal(normal) => {
                let mut hash = normal.hash.load(Relaxed);
                if hash == 0 {
                    let mut hasher = FxHasher::default();
                    deep(|| (normal.head(), normal.args()).hash(&mut hasher));
                    let wide = hasher.finish();
                    hash = ((wide ^ wide >> 32) as u32).max(1);
                    normal.hash.store(hash, Relaxed);
                }
                hash.hash(state);
            }
        }
    }
}
