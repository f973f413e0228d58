//! The record of one built-in: all that evaluation, help, editors and the manual know about it.
//!
//! In a signature a parameter is `x` (required), `x = default`, `x?` (optional, with no default),
//! `x..` (one or more) or `x...` (any number). A signature with no brackets is a constant or
//! variable, whose code, if any, gives its value.

mod args;
mod argument;
mod help;
mod parameter;
mod shape;

pub use args::Args;
pub use argument::Argument;
pub use help::plain_prose;
pub use parameter::{Parameter, Spread, Type};
pub(crate) use shape::Shape;

use crate::value::Attributes;

#[derive(Clone, Copy)]
pub struct Record {
    /// The chapter of the manual. It decides nothing else.
    pub topic: &'static str,
    /// As written in the record; [`Record::usage`] is the form to show.
    pub signature: &'static str,
    /// `"Heads -> False, SameTest -> Automatic"`. A last item `...` lets any other option pass,
    /// with a warning unless a view of the result follows it.
    pub options: &'static str,
    /// The types of the parameters and then of the options; empty unless the code is typed.
    pub types: &'static [Type],
    pub result: Type,
    pub attributes: Attributes,
    pub summary: &'static str,
    pub definition: &'static str,
    pub reference: &'static str,
    /// Code, and the InputForm of its last result. Each runs as a test in a fresh session. An
    /// empty result stands for a picture or a value that varies: the code must only run cleanly.
    pub examples: &'static [(&'static str, &'static str)],
    /// Where `f[a][x]` puts `x` among the arguments.
    pub(crate) operand: Option<usize>,
}

impl Record {
    pub fn name(&self) -> &'static str {
        self.signature.split('[').next().unwrap_or_default()
    }

    /// False for a constant or variable.
    pub fn is_function(&self) -> bool {
        self.signature.ends_with(']')
    }

    /// Whether a call may leave out one required argument, as in `Map[f][list]`.
    pub fn has_operator_form(&self) -> bool {
        self.operand.is_some()
    }

    pub fn parameters(&self) -> Vec<Parameter> {
        let inside = self.signature.strip_suffix(']').and_then(|rest| rest.split_once('['));
        let types = self.types.iter().copied().chain(std::iter::repeat(Type::Any));
        let items = items(inside.map_or("", |(_, inside)| inside)).into_iter().zip(types);
        items.map(|(text, kind)| Parameter::read(text, kind)).collect()
    }

    /// Each option's name and default.
    pub fn option_defaults(&self) -> Vec<(&'static str, &'static str)> {
        items(self.options).into_iter().filter_map(|item| item.split_once(" -> ")).collect()
    }

    /// The signature to show, with a spread parameter spelled as its parts.
    pub fn usage(&self) -> String {
        if !self.is_function() {
            return self.signature.to_owned();
        }
        let parameters = self.parameters().into_iter().map(|parameter| parameter.label());
        let options = self
            .option_defaults()
            .into_iter()
            .map(|(name, default)| format!("{name} -> {default}"));
        format!("{}[{}]", self.name(), parameters.chain(options).collect::<Vec<_>>().join(", "))
    }

    /// How the function takes a value that may be spread over several arguments, if it takes one.
    pub fn spread(&self) -> Option<&'static Spread> {
        self.types.iter().find_map(|kind| kind.spread())
    }
}

/// Splits at the commas that no bracket encloses.
fn items(text: &'static str) -> Vec<&'static str> {
    let mut depth = 0;
    let parts = text.split(|letter| {
        depth += i32::from(matches!(letter, '[' | '{' | '('))
            - i32::from(matches!(letter, ']' | '}' | ')'));
        letter == ',' && depth == 0
    });
    parts.map(str::trim).filter(|part| !part.is_empty()).collect()
}
