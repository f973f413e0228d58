//! One argument of a call, and the errors that mark it.

use super::Record;
use crate::error::{Error, Result};
use crate::value::Expr;

/// The value for one parameter or option, which knows where it was written.
#[derive(Clone)]
pub struct Argument {
    pub(super) record: &'static Record,
    pub(super) role: Role,
    pub(super) value: Option<Expr>,
    /// Its first place among the written arguments, and their number. None if it was left out.
    pub(super) place: Option<(usize, usize)>,
    /// Whether it was written as several arguments.
    pub(super) is_spread: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    Parameter(usize),
    Option(&'static str),
}

pub(super) const MATRIX: &str = "a matrix: a list of rows of one length";

pub(super) fn matrix_rows(value: &Expr) -> Option<Vec<&[Expr]>> {
    let rows: Vec<&[Expr]> = value.as_list()?.iter().map(Expr::as_list).collect::<Option<_>>()?;
    rows.iter().all(|row| row.len() == rows[0].len()).then_some(rows)
}

impl Argument {
    /// What was given, or else the default, if there is one.
    pub fn value(&self) -> Option<&Expr> {
        self.value.as_ref()
    }

    /// Reads the value with `read`, or says that it must be `wanted`.
    pub fn read<'s, T>(
        &'s self,
        wanted: &str,
        read: impl FnOnce(&'s Expr) -> Option<T>,
    ) -> Result<T> {
        self.value().and_then(read).ok_or_else(|| self.expected(wanted))
    }

    pub fn int(&self) -> Result<i64> {
        let is_huge = matches!(self.value, Some(Expr::BigInt(_)));
        self.read(if is_huge { "below 2^63 in size" } else { "an integer" }, Expr::as_i64)
    }

    /// An integer from 0 up. One too large for a machine word counts as the largest that fits.
    pub fn count(&self) -> Result<usize> {
        self.read("an integer, 0 or more", |value| match value {
            Expr::BigInt(_) if !value.is_negative() => Some(isize::MAX as usize),
            _ => value.as_usize(),
        })
    }

    pub fn real(&self) -> Result<f64> {
        self.read("a real number", Expr::approximate)
    }

    pub fn bool(&self) -> Result<bool> {
        self.read("True or False", Expr::as_bool)
    }

    /// The rows of a matrix, which all have one length. `{}` has no rows.
    pub fn matrix(&self) -> Result<Vec<&[Expr]>> {
        self.read(MATRIX, matrix_rows)
    }

    /// "`n` must be `wanted`, not ...", marking the argument and showing the signature.
    #[cold]
    pub fn expected(&self, wanted: &str) -> Error {
        let name = match self.role {
            Role::Option(name) => name,
            Role::Parameter(index) => {
                let parameters = self.record.parameters();
                let parameter = parameters.get(index).or(parameters.last());
                parameter.map_or("the argument", |parameter| parameter.name)
            }
        };
        let found = self.value().map_or("nothing".to_owned(), Expr::brief);
        let usage = self.record.usage();
        let hint = match self.value().and_then(Expr::as_symbol) {
            Some(symbol) if !symbol.is_built_in() => {
                format!("{symbol} has no value yet. The call is {usage}.")
            }
            _ => format!("The call is {usage}."),
        };
        self.bad(format!("{name} must be {wanted}, not {found}.")).with_hint(hint)
    }

    /// An error that marks this argument.
    pub fn bad(&self, message: impl Into<String>) -> Error {
        self.blame(Error::argument(message))
    }

    /// Makes an error mark this argument, or the whole call if it was written as several.
    pub fn blame(&self, error: Error) -> Error {
        if self.is_spread { error } else { self.blame_part(0, error) }
    }

    /// Makes an error mark one of the several arguments that this was written as, or else all of it.
    pub fn blame_part(&self, part: usize, mut error: Error) -> Error {
        if let Some((first, count)) = self.place.filter(|_| error.location.is_none()) {
            error.argument = Some((first + if self.is_spread { part } else { 0 }, count));
        }
        error
    }
}
