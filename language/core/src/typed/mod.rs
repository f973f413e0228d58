//! Built-ins as typed functions, whose arguments and result convert by their types.
//!
//! ```text
//! Builtin::typed(TEXT, "StringRepeat[text, count = 2]", typed!(repeat))
//!
//! fn repeat(_: &mut Evaluator, text: String, count: usize) -> Result<String>
//! ```
//!
//! After the evaluator come the signature's parameters in order, and then its options. The traits'
//! parameter `M` is a marker that lets a package convert a type which it does not own.

mod arguments;
mod results;

pub use arguments::{FromArgument, Matrix, Options, Written};
pub use results::IntoValue;

use crate::error::Result;
use crate::eval::{Code, Evaluator, Function};
use crate::record::{Args, Type};
use crate::value::Expr;

/// The marker of the conversions that the core provides.
pub struct Core;

/// The code of [`Builtin::typed`](crate::Builtin::typed), from the name of a function.
#[macro_export]
macro_rules! typed {
    ($function:expr) => {
        $crate::typed::code(&$function, |ev, args| {
            $crate::typed::TypedFunction::invoke(&$function, ev, args)
        })
    };
}

#[doc(hidden)]
pub const fn code<F: TypedFunction<S>, S>(_: &F, function: Function) -> Code {
    Code { function, types: F::TYPES, result: F::RESULT }
}

/// A function whose every parameter converts from an argument. `S` tells the arities apart.
pub trait TypedFunction<S> {
    const TYPES: &'static [Type];
    const RESULT: Type;

    fn invoke(&self, ev: &mut Evaluator, args: &Args) -> Result<Expr>;
}

macro_rules! arity {
    ($($index:literal $input:ident $marker:ident)*) => {
        impl<F, R, M, $($input, $marker),*> TypedFunction<(R, M, $(($input, $marker),)*)> for F
        where
            F: Fn(&mut Evaluator, $($input),*) -> Result<R>,
            R: IntoValue<M>,
            $($input: FromArgument<$marker>,)*
        {
            const TYPES: &'static [Type] = &[$($input::TYPE),*];
            const RESULT: Type = R::TYPE;

            fn invoke(&self, ev: &mut Evaluator, _args: &Args) -> Result<Expr> {
                self(ev, $($input::from_argument(&_args.input($index))?),*)?.into_value(ev)
            }
        }
    };
}

arity!();
arity!(0 A0 M0);
arity!(0 A0 M0 1 A1 M1);
arity!(0 A0 M0 1 A1 M1 2 A2 M2);
arity!(0 A0 M0 1 A1 M1 2 A2 M2 3 A3 M3);
arity!(0 A0 M0 1 A1 M1 2 A2 M2 3 A3 M3 4 A4 M4);
arity!(0 A0 M0 1 A1 M1 2 A2 M2 3 A3 M3 4 A4 M4 5 A5 M5);
