//! A parameter of a signature, and its type.

use crate::value::Expr;

/// What a typed function takes or gives, for the programs that are generated from records.
#[derive(Clone, Copy, Debug)]
pub enum Type {
    Any,
    Boolean,
    Integer,
    Real,
    Text,
    List(&'static Type),
    /// That type, or Null.
    Optional(&'static Type),
    /// A type of some package's own.
    Named(&'static str),
    Spread(&'static Spread),
    /// Stands for all the options.
    Options,
}

impl Type {
    pub fn spread(self) -> Option<&'static Spread> {
        match self {
            Type::Spread(spread) => Some(spread),
            Type::Optional(inner) => inner.spread(),
            _ => None,
        }
    }
}

/// A type whose values are lists that may also be written part by part, as several arguments.
#[derive(Debug)]
pub struct Spread {
    pub name: &'static str,
    pub parts: &'static [&'static str],
    /// Whether these arguments begin with the separate parts rather than with one list of them.
    pub starts: fn(&[Expr]) -> bool,
    /// For the help of each function that takes one.
    pub note: &'static str,
    /// For a call with the wrong number of arguments.
    pub hint: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub kind: Type,
    pub default: Option<&'static str>,
    pub required: bool,
    /// Whether it takes all the remaining arguments.
    pub repeated: bool,
}

impl Parameter {
    pub(super) fn read(text: &'static str, kind: Type) -> Parameter {
        let (marked, default) = text
            .split_once('=')
            .map_or((text, None), |(name, value)| (name.trim(), Some(value.trim())));
        Parameter {
            name: marked.trim_end_matches(['.', '?']),
            kind,
            default,
            required: default.is_none() && !marked.ends_with('?') && !marked.ends_with("..."),
            repeated: marked.ends_with(".."),
        }
    }

    /// The names of the arguments that it stands for, if it must be given and is a function's only
    /// value of a spread type. Each of several such values goes by its own name.
    pub fn parts(&self) -> Option<&'static [&'static str]> {
        let spread = self.kind.spread().filter(|spread| self.required && spread.name == self.name);
        Some(spread?.parts)
    }

    /// How it is shown in a signature.
    pub fn label(&self) -> String {
        match (self.parts(), self.default) {
            (Some(parts), _) => parts.join(", "),
            (_, Some(default)) => format!("{} = {default}", self.name),
            _ if self.repeated => format!("{}...", self.name),
            _ if self.required => self.name.to_owned(),
            _ => format!("{}?", self.name),
        }
    }
}
