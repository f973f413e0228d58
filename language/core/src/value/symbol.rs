//! Interned symbols: a name becomes a small number that is the same in every session.

use std::fmt;
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::Attributes;

/// An interned name. Compare with the constants of [`sym`], also in `match`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

/// Set in a symbol named like `x$12`, as `Module` makes them.
const TEMPORARY: u32 = 1 << 31;

macro_rules! known_symbols {
    ($($name:ident)* ; $($alias:ident = $text:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name,)* $($alias,)* }
        const KNOWN: &[&str] = &[$(stringify!($name),)* $($text,)*];
        /// The symbols that Rust code names directly. Any other comes from [`Symbol::new`].
        #[allow(non_upper_case_globals)]
        pub mod sym {
            use super::Known;
            $(pub const $name: super::Symbol = super::Symbol(Known::$name as u32);)*
            $(pub const $alias: super::Symbol = super::Symbol(Known::$alias as u32);)*
        }
    };
}

known_symbols! {
    List Plus Times Power Rule RuleDelayed True False Null All None Automatic Infinity
    ComplexInfinity Indeterminate DirectedInfinity I E Pi Integer Rational Real String Symbol
    Association Missing Key Nothing Sequence Splice Unevaluated Evaluate Hold HoldForm
    HoldComplete HoldPattern Function Slot SlotSequence Pattern Blank BlankSequence
    BlankNullSequence Optional Alternatives Except Repeated RepeatedNull Condition PatternTest
    Verbatim PatternSequence Longest Shortest OptionsPattern OptionValue Options KeyValuePattern
    Set SetDelayed Unset UpSet UpSetDelayed TagSet TagSetDelayed AddTo SubtractFrom TimesBy
    DivideBy Increment Decrement PreIncrement PreDecrement CompoundExpression Module Block With
    If Part Span UpTo Out Equal Unequal SameQ UnsameQ Less LessEqual Greater GreaterEqual
    Inequality And Or Not Dot NonCommutativeMultiply StringJoin Factorial Map Apply MapApply
    ReplaceAll ReplaceRepeated Composition RightComposition Identity Subscript Superscript Sqrt
    Abs Log Exp Min Max Table Derivative MessageName Information Get Put Needs Attributes Heads
    InputForm FullForm OutputForm MatrixForm TableForm TeXForm MathMLForm Short Grid Row Column
    Return Graph Graphics DirectedEdge UndirectedEdge TwoWayRule SparseArray
    ;
    Failed = "$Failed" Aborted = "$Aborted" RecursionLimit = "$RecursionLimit"
    IterationLimit = "$IterationLimit" NestingLimit = "$NestingLimit" SizeLimit = "$SizeLimit"
    MemoryLimit = "$MemoryLimit"
    // No source text can spell these.
    NoMatch = "no match" Before = "before match" After = "after match"
}

/// Cells by symbol index, on shelves that double in size, so that reading one takes no lock.
struct Shelves<T>([OnceLock<Box<[OnceLock<T>]>>; 32]);

impl<T> Shelves<T> {
    const fn new() -> Self {
        Shelves([const { OnceLock::new() }; 32])
    }

    fn cell(&self, index: usize) -> &OnceLock<T> {
        let shelf = (index + 1).ilog2() as usize;
        let cells =
            self.0[shelf].get_or_init(|| (0..1usize << shelf).map(|_| OnceLock::new()).collect());
        &cells[index + 1 - (1 << shelf)]
    }
}

static NAMES: Shelves<&str> = Shelves::new();
/// The context and attributes of each name that a package declares. Printing and reading values
/// need them where there is no session.
static DECLARATIONS: Shelves<(&str, Attributes)> = Shelves::new();

static INTERNED: LazyLock<Mutex<FxHashMap<&'static str, Symbol>>> = LazyLock::new(|| {
    Mutex::new(KNOWN.iter().zip(0..).map(|(name, index)| (*name, Symbol(index))).collect())
});

impl Symbol {
    /// The symbol with this name, which must carry no context prefix.
    pub fn new(name: &str) -> Symbol {
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(symbol) = interned.get(name) {
            return *symbol;
        }
        let name: &'static str = String::leak(name.to_owned());
        let index = interned.len();
        NAMES.cell(index).get_or_init(|| name);
        let numbered = name.rsplit_once('$').is_some_and(|(stem, number)| {
            !stem.is_empty()
                && !number.is_empty()
                && number.bytes().all(|byte| byte.is_ascii_digit())
        });
        let symbol = Symbol(index as u32 | if numbered { TEMPORARY } else { 0 });
        interned.insert(name, symbol);
        symbol
    }

    /// The symbol with this name, if anything has named it yet.
    pub fn existing(name: &str) -> Option<Symbol> {
        INTERNED.lock().unwrap_or_else(PoisonError::into_inner).get(name).copied()
    }

    pub fn name(self) -> &'static str {
        match KNOWN.get(self.index()) {
            Some(name) => name,
            None => NAMES.cell(self.index()).get().expect("a symbol is named when it is made"),
        }
    }

    pub(crate) fn declare(self, context: &'static str, attributes: Attributes) {
        DECLARATIONS.cell(self.index()).get_or_init(|| (context, attributes));
    }

    /// The context of the package that declares this name, if one does.
    pub fn context(self) -> Option<&'static str> {
        DECLARATIONS.cell(self.index()).get().map(|declared| declared.0)
    }

    pub fn is_built_in(self) -> bool {
        self.context().is_some()
    }

    /// Whether a package declares that this head leaves an argument unevaluated.
    pub fn holds_arguments(self) -> bool {
        let declared = DECLARATIONS.cell(self.index()).get();
        declared.is_some_and(|declared| declared.1.any(Attributes::HOLD_ALL))
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 & !TEMPORARY) as usize
    }

    #[inline]
    pub fn is_temporary(self) -> bool {
        self.0 & TEMPORARY != 0
    }

    /// This symbol's bits in the summary that an expression keeps of the symbols inside it.
    #[inline]
    pub fn mask(self) -> u64 {
        match self {
            sym::Slot | sym::SlotSequence => mask::SLOT,
            sym::Sequence | sym::Nothing | sym::Splice | sym::Unevaluated | sym::Evaluate => {
                mask::SPLICE
            }
            _ if (sym::Pattern.0..=sym::OptionsPattern.0).contains(&self.0) => mask::PATTERN,
            sym::HoldPattern | sym::KeyValuePattern => mask::PATTERN,
            _ if self.index() < KNOWN.len() => 1 << (4 + self.0 % 8),
            _ => {
                1 << (12 + self.index() % 52)
                    | if self.is_temporary() { mask::TEMPORARY } else { 0 }
            }
        }
    }
}

/// The bits of a symbol summary that stand for a whole kind of symbol.
pub mod mask {
    pub const TEMPORARY: u64 = 1;
    pub const SLOT: u64 = 2;
    pub const PATTERN: u64 = 4;
    pub const SPLICE: u64 = 8;
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
