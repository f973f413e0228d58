//! Cloning a value. A derived clone writes the tag and the payload apart, which stalls the wide read
//! that moves them, so this one raises the count of a shared payload and then copies the bits.

use super::Expr;

mod proof {
    use std::sync::Arc;

    /// Shows that one more bitwise copy of a payload may be dropped. Only the two functions here
    /// make one, and their bounds keep a payload from the wrong one.
    pub struct Retained(());

    #[inline]
    pub fn plain<T: Copy>(_: &T) -> Retained {
        Retained(())
    }

    #[inline]
    pub fn shared<T>(payload: &Arc<T>) -> Retained {
        std::mem::forget(Arc::clone(payload));
        Retained(())
    }
}

impl Clone for Expr {
    #[inline]
    #[deny(clippy::wildcard_enum_match_arm)]
    fn clone(&self) -> Expr {
        let _: proof::Retained = match self {
            Expr::Int(payload) => proof::plain(payload),
            Expr::Real(payload) => proof::plain(payload),
            Expr::Symbol(payload) => proof::plain(payload),
            Expr::BigInt(payload) => proof::shared(payload),
            Expr::Rational(payload) => proof::shared(payload),
            Expr::Str(payload) => proof::shared(payload),
            Expr::Normal(payload) => proof::shared(payload),
            Expr::Assoc(payload) => proof::shared(payload),
        };
        // SAFETY: the payload is plain data, or an `Arc` whose count was just raised for the copy.
        unsafe { std::ptr::read(self) }
    }
}
