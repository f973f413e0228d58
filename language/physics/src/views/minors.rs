//! The literature writes a Plücker coordinate as (1 2 3).

use kasteleyn_core::{Expr, sym};
use kasteleyn_display::{Fence, Notation, View};

pub(crate) struct Minors;

impl View for Minors {
    fn notation(&self, call: &Expr, write: &mut dyn FnMut(&Expr) -> Notation) -> Option<Notation> {
        let (head, columns) = (call.head(), call.args());
        let name = head.args_of(sym::HoldForm).and_then(<[Expr]>::first).unwrap_or(&head);
        let is_minor = name.as_symbol()?.name() == "minor"
            && columns.len() > 1
            && columns.iter().all(Expr::is_integer);
        is_minor.then(|| {
            Notation::separated(columns.iter().map(write).collect(), &Notation::Gap)
                .fenced(Fence::Round)
        })
    }
}
