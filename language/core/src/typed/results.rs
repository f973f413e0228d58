//! Rust's types as results.

use num_bigint::{BigInt, BigUint};

use super::Core;
use super::arguments::Around;
use crate::error::Result;
use crate::eval::Evaluator;
use crate::record::Type;
use crate::value::Expr;

pub trait IntoValue<M> {
    const TYPE: Type;

    fn into_value(self, ev: &mut Evaluator) -> Result<Expr>;
}

macro_rules! conversions {
    ($($kind:ident: $($rust:ty)*;)*) => {$($(
        impl IntoValue<Core> for $rust {
            const TYPE: Type = Type::$kind;

            fn into_value(self, _: &mut Evaluator) -> Result<Expr> {
                Ok(self.into())
            }
        }
    )*)*};
}

conversions! {
    Any: Expr;
    Boolean: bool;
    Integer: u8 u32 i64 u64 u128 usize BigInt BigUint;
    Real: f64;
}

impl IntoValue<Core> for String {
    const TYPE: Type = Type::Text;

    fn into_value(self, _: &mut Evaluator) -> Result<Expr> {
        Ok(Expr::string(self))
    }
}

/// None is Null.
impl<T: IntoValue<M>, M> IntoValue<Around<M>> for Option<T> {
    const TYPE: Type = Type::Optional(&T::TYPE);

    fn into_value(self, ev: &mut Evaluator) -> Result<Expr> {
        self.map_or(Ok(Expr::NULL), |value| value.into_value(ev))
    }
}

/// A list, refused as soon as it passes the size limit.
impl<T: IntoValue<M>, M> IntoValue<Around<M>> for Vec<T> {
    const TYPE: Type = Type::List(&T::TYPE);

    fn into_value(self, ev: &mut Evaluator) -> Result<Expr> {
        let (mut values, mut size) = (Vec::with_capacity(self.len()), 0);
        for item in self {
            ev.poll()?;
            let value = item.into_value(ev)?;
            size += value.size();
            if size > ev.limits().size as u64 {
                ev.check_size(size)?;
            }
            values.push(value);
        }
        Ok(values.into())
    }
}
