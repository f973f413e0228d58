//! A built-in's arguments, checked against its signature.

use std::borrow::Cow;
use std::ops::Deref;

use super::argument::{MATRIX, Role, matrix_rows};
use super::{Argument, Record, Shape, Type};
use crate::error::{Error, Result};
use crate::value::{Association, Expr, Symbol, sym};

/// The arguments of one call. It dereferences to a slice with one value per parameter: a spread
/// value is one list, defaults are filled in, and options are left out. Use `get` for a parameter
/// marked `?`.
pub struct Args<'a> {
    symbol: Symbol,
    record: &'static Record,
    shape: &'static Shape,
    written: &'a [Expr],
    values: Cow<'a, [Expr]>,
    given: usize,
    options: &'a [Expr],
    /// Bit `i` is set if parameter `i` was written as several arguments.
    spread: u32,
}

impl Deref for Args<'_> {
    type Target = [Expr];

    #[inline]
    fn deref(&self) -> &[Expr] {
        &self.values
    }
}

fn option_name(rule: &Expr) -> Option<&str> {
    rule.as_rule()?.0.as_name()
}

impl<'a> Args<'a> {
    /// None if the number of arguments does not fit.
    #[inline]
    pub(crate) fn bind(
        symbol: Symbol,
        record: &'static Record,
        shape: &'static Shape,
        written: &'a [Expr],
    ) -> Option<Args<'a>> {
        let mut count = written.len();
        while !record.options.is_empty()
            && count > shape.least
            && option_name(&written[count - 1]).is_some_and(|name| {
                record.options.ends_with("...") || shape.options.iter().any(|known| known.0 == name)
            })
        {
            count -= 1;
        }
        let (positional, options) = written.split_at(count);
        let mut values = Cow::Borrowed(positional);
        let mut spread = 0;
        for &(place, kind) in &shape.spreads {
            if (kind.starts)(values.get(place..).unwrap_or_default()) {
                let parts = place..place + kind.parts.len();
                let whole = Expr::list(values.get(parts.clone())?);
                values.to_mut().splice(parts, [whole]);
                spread |= 1 << place;
            }
        }
        let given = values.len();
        if given < shape.least || given > shape.most {
            return None;
        }
        for default in shape.defaults.iter().skip(given).map_while(Option::as_ref) {
            values.to_mut().push(default.clone());
        }
        Some(Args { symbol, record, shape, written, values, given, options, spread })
    }

    pub fn record(&self) -> &'static Record {
        self.record
    }

    pub fn name(&self) -> &'static str {
        self.symbol.name()
    }

    /// The value of a parameter if the user gave it, and None if it was left out.
    pub fn given(&self, index: usize) -> Option<&Expr> {
        self.values[..self.given].get(index)
    }

    /// The call itself. Return it to leave the call unevaluated.
    pub fn unevaluated(&self) -> Expr {
        Expr::call(self.symbol, self.written)
    }

    /// Whether the record names the option that this rule sets.
    pub(crate) fn is_listed(&self, rule: &Expr) -> bool {
        self.shape.options.iter().any(|known| Some(known.0) == option_name(rule))
    }

    /// The option rules that the user wrote.
    pub fn options(&self) -> &[Expr] {
        self.options
    }

    /// An option's value, or its default, or Automatic if the record gives none.
    pub fn option(&self, name: &str) -> &Expr {
        static AUTOMATIC: Expr = Expr::Symbol(sym::Automatic);
        let given = self
            .options
            .iter()
            .find(|rule| option_name(rule) == Some(name))
            .map(|rule| &rule.args()[1]);
        let default =
            || self.shape.options.iter().find(|known| known.0 == name).map(|known| &known.1);
        given.or_else(default).unwrap_or(&AUTOMATIC)
    }

    /// The argument for this parameter.
    pub fn argument(&self, index: usize) -> Argument {
        let is_spread = |place: usize| place < 32 && self.spread >> place & 1 == 1;
        let earlier = self.shape.spreads.iter().filter(|(at, _)| *at < index && is_spread(*at));
        let first = index + earlier.map(|(_, kind)| kind.parts.len() - 1).sum::<usize>();
        Argument {
            record: self.record,
            role: Role::Parameter(index),
            value: self.get(index).cloned(),
            place: (index < self.given).then_some((first, self.written.len())),
            is_spread: is_spread(index),
        }
    }

    /// The argument for one input of a typed function, which takes its options after its parameters.
    pub(crate) fn input(&self, index: usize) -> Argument {
        if let Some(Type::Options) = self.record.types.get(index) {
            return Argument { value: Some(Expr::list(self.options)), ..self.argument(index) };
        }
        let option = index.checked_sub(self.shape.defaults.len());
        let Some((name, _)) = option.and_then(|option| self.shape.options.get(option)) else {
            return self.argument(index);
        };
        let place = self.options.iter().position(|rule| option_name(rule) == Some(name));
        let count = self.written.len();
        Argument {
            record: self.record,
            role: Role::Option(name),
            value: Some(self.option(name).clone()),
            place: place.map(|place| (count - self.options.len() + place, count)),
            is_spread: false,
        }
    }

    /// An error that marks the argument for this parameter.
    pub fn bad(&self, index: usize, message: impl Into<String>) -> Error {
        self.argument(index).bad(message)
    }

    /// Makes an error mark the argument for this parameter.
    pub fn blame(&self, index: usize, error: Error) -> Error {
        self.argument(index).blame(error)
    }

    /// See [`Argument::expected`].
    #[cold]
    pub fn expected(&self, index: usize, wanted: &str) -> Error {
        self.argument(index).expected(wanted)
    }

    /// Reads an argument with `read`, or says that it must be `wanted`.
    pub fn read<'s, T>(
        &'s self,
        index: usize,
        wanted: &str,
        read: impl FnOnce(&'s Expr) -> Option<T>,
    ) -> Result<T> {
        self.get(index).and_then(read).ok_or_else(|| self.expected(index, wanted))
    }

    pub fn int(&self, index: usize) -> Result<i64> {
        self.get(index).and_then(Expr::as_i64).map_or_else(|| self.argument(index).int(), Ok)
    }

    /// See [`Argument::count`].
    pub fn count(&self, index: usize) -> Result<usize> {
        self.get(index).and_then(Expr::as_usize).map_or_else(|| self.argument(index).count(), Ok)
    }

    pub fn real(&self, index: usize) -> Result<f64> {
        self.argument(index).real()
    }

    pub fn bool(&self, index: usize) -> Result<bool> {
        self.argument(index).bool()
    }

    pub fn string(&self, index: usize) -> Result<&str> {
        self.read(index, "a string", Expr::as_str)
    }

    pub fn symbol(&self, index: usize) -> Result<Symbol> {
        self.read(index, "a symbol", Expr::as_symbol)
    }

    pub fn list(&self, index: usize) -> Result<&[Expr]> {
        self.read(index, "a list", Expr::as_list)
    }

    /// The arguments of a list or of any other `head[args]`.
    pub fn parts(&self, index: usize) -> Result<&[Expr]> {
        self.read(index, "a list or other expression with parts", |arg| {
            matches!(arg, Expr::Normal(_)).then(|| arg.args())
        })
    }

    pub fn association(&self, index: usize) -> Result<&Association> {
        self.read(index, "an association", Expr::as_association)
    }

    /// The rows of a matrix, which all have one length. `{}` has no rows.
    pub fn matrix(&self, index: usize) -> Result<Vec<&[Expr]>> {
        self.read(index, MATRIX, matrix_rows)
    }
}
