//! A built-in: its record and its code.
//!
//! ```text
//! pub(crate) const BUILTINS: &[Builtin] = &[
//!     Builtin::new(topic::LISTS, "Take[list, specs..]", take)
//!         .summary("The chosen stretch of a list.")
//!         .examples(&[("Take[{a, b, c}, -2]", "{b, c}")]),
//! ];
//! ```

use std::ops::Deref;

use super::Evaluator;
use crate::error::Result;
use crate::record::{Args, Record, Type};
use crate::value::{Attributes, Expr};

/// A built-in's code. Its result is evaluated further, unless it equals the call.
pub type Function = fn(&mut Evaluator, &Args) -> Result<Expr>;

/// What [`typed!`](crate::typed!) makes of a typed function.
pub struct Code {
    pub(crate) function: Function,
    pub(crate) types: &'static [Type],
    pub(crate) result: Type,
}

/// It dereferences to its [`Record`].
#[derive(Clone, Copy)]
pub struct Builtin {
    pub(super) record: Record,
    pub(super) function: Option<Function>,
    pub(super) is_remembered: bool,
}

impl Deref for Builtin {
    type Target = Record;

    fn deref(&self) -> &Record {
        &self.record
    }
}

impl Builtin {
    /// A function that reads its arguments itself.
    pub const fn new(topic: &'static str, signature: &'static str, function: Function) -> Builtin {
        Builtin { function: Some(function), ..Builtin::inert(topic, signature) }
    }

    /// A function whose arguments and result convert by their types.
    pub const fn typed(topic: &'static str, signature: &'static str, code: Code) -> Builtin {
        let mut builtin = Builtin::new(topic, signature, code.function);
        (builtin.record.types, builtin.record.result) = (code.types, code.result);
        builtin
    }

    /// A head or symbol that stands for itself, such as `Rule[left, right]` or `All`.
    pub const fn inert(topic: &'static str, signature: &'static str) -> Builtin {
        let record = Record {
            topic,
            signature,
            options: "",
            types: &[],
            result: Type::Any,
            attributes: Attributes::NONE,
            summary: "",
            definition: "",
            reference: "",
            examples: &[],
            operand: None,
        };
        Builtin { record, function: None, is_remembered: false }
    }

    /// One sentence on what it gives.
    pub const fn summary(mut self, summary: &'static str) -> Builtin {
        self.record.summary = summary;
        self
    }

    /// The exact meaning, in Markdown.
    pub const fn definition(mut self, definition: &'static str) -> Builtin {
        self.record.definition = definition;
        self
    }

    pub const fn reference(mut self, reference: &'static str) -> Builtin {
        self.record.reference = reference;
        self
    }

    pub const fn examples(mut self, examples: &'static [(&'static str, &'static str)]) -> Builtin {
        self.record.examples = examples;
        self
    }

    pub const fn options(mut self, options: &'static str) -> Builtin {
        self.record.options = options;
        self
    }

    /// Adds to the attributes, so it can be repeated.
    pub const fn attributes(mut self, attributes: Attributes) -> Builtin {
        self.record.attributes = self.record.attributes.with(attributes);
        self
    }

    pub const fn listable(self) -> Builtin {
        self.attributes(Attributes::LISTABLE)
    }

    pub const fn hold_all(self) -> Builtin {
        self.attributes(Attributes::HOLD_ALL)
    }

    /// Gives it an operator form: with one required argument missing, the call waits for it and
    /// puts it at `place`. `Map[f][x]` has place 1 and `Select[f][x]` place 0.
    pub const fn operator(mut self, place: usize) -> Builtin {
        self.record.operand = Some(place);
        self
    }

    /// Keeps its results for later equal calls. They must depend on the arguments alone, but for a
    /// call that warns or uses a file, which is not kept.
    pub const fn remembered(self) -> Builtin {
        Builtin { is_remembered: true, ..self }
    }

    /// False for an inert head or symbol.
    pub fn has_code(&self) -> bool {
        self.function.is_some()
    }

    /// Whether a call with the wrong number of arguments is a fault. An inert head takes any.
    pub fn checks_arguments(&self) -> bool {
        self.is_function() && self.has_code()
    }
}
