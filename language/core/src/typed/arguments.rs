//! Arguments as Rust's types.

use std::marker::PhantomData;
use std::ops::Deref;

use num_bigint::BigInt;

use super::Core;
use crate::error::Result;
use crate::record::{Argument, Type};
use crate::value::{Expr, Symbol, sym};

pub trait FromArgument<M>: Sized {
    const TYPE: Type;

    /// The error marks the argument, and says what it must be.
    fn from_argument(argument: &Argument) -> Result<Self>;
}

macro_rules! conversions {
    ($($rust:ty: $kind:expr => $convert:expr;)*) => {$(
        impl FromArgument<Core> for $rust {
            const TYPE: Type = $kind;

            fn from_argument(argument: &Argument) -> Result<Self> {
                let convert: fn(&Argument) -> Result<Self> = $convert;
                convert(argument)
            }
        }
    )*};
}

conversions! {
    Expr: Type::Any => |argument| argument.read("a value", |value| Some(value.clone()));
    bool: Type::Boolean => Argument::bool;
    i64: Type::Integer => Argument::int;
    usize: Type::Integer => Argument::count;
    BigInt: Type::Integer => |argument| argument.read("an integer", Expr::to_bigint);
    f64: Type::Real => Argument::real;
    String: Type::Text => |argument| Ok(argument.read("a string", Expr::as_str)?.to_owned());
    Symbol: Type::Named("symbol") => |argument| argument.read("a symbol", Expr::as_symbol);
    Matrix: Type::List(&Type::List(&Type::Any)) => |argument| {
        Ok(Matrix(argument.matrix()?.into_iter().map(<[Expr]>::to_vec).collect()))
    };
}

/// Rows of one length.
pub struct Matrix(pub Vec<Vec<Expr>>);

/// In place of a parameter for each option: the rules for those that the call gives.
pub struct Options(pub Vec<Expr>);

impl FromArgument<Core> for Options {
    const TYPE: Type = Type::Options;

    fn from_argument(argument: &Argument) -> Result<Self> {
        Ok(Options(argument.value().map_or(Vec::new(), |rules| rules.args().to_vec())))
    }
}

/// The marker of a conversion that wraps the one marked `M`.
pub struct Around<M>(PhantomData<M>);

/// None for an argument that is left out or Null.
impl<T: FromArgument<M>, M> FromArgument<Around<M>> for Option<T> {
    const TYPE: Type = Type::Optional(&T::TYPE);

    fn from_argument(argument: &Argument) -> Result<Self> {
        let given = argument.value().filter(|value| !value.is(sym::Null));
        given.map(|_| T::from_argument(argument)).transpose()
    }
}

/// A value with the argument that it came from, so that a fault found later can mark it.
pub struct Written<T> {
    pub value: T,
    pub argument: Argument,
}

impl<T> Deref for Written<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: FromArgument<M>, M> FromArgument<Around<M>> for Written<T> {
    const TYPE: Type = T::TYPE;

    fn from_argument(argument: &Argument) -> Result<Self> {
        Ok(Written { value: T::from_argument(argument)?, argument: argument.clone() })
    }
}
