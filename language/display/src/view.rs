//! What a package knows about showing its own values.

use kasteleyn_core::{Context, Expr};
use kasteleyn_draw::Picture;

use crate::notation::Notation;

/// Each method passes, with None or false, on a value that is not the view's.
pub trait View: Sync {
    fn picture(&self, _: &Expr, _: &Context) -> Option<kasteleyn_base::Result<Picture>> {
        None
    }

    /// Whether the value is nothing but its picture. Others that have one are shown beside it.
    fn is_picture(&self, _: &Expr) -> bool {
        false
    }

    /// What to typeset beside the picture, in place of the value.
    fn beside_picture(&self, _: &Expr) -> Option<Expr> {
        None
    }

    /// The notation of a call. `write` gives that of a part.
    fn notation(&self, _: &Expr, _write: &mut dyn FnMut(&Expr) -> Notation) -> Option<Notation> {
        None
    }

    /// Refuses options that the value's picture could not follow.
    fn check(&self, _: &Expr) -> kasteleyn_core::Result<()> {
        Ok(())
    }
}

/// Shows values, with the views of some packages.
pub struct Display {
    views: Vec<&'static dyn View>,
}

impl Display {
    /// A later view is asked before an earlier one, so that a package can refine those it builds on.
    pub fn new(views: impl DoubleEndedIterator<Item = &'static dyn View>) -> Display {
        Display { views: views.rev().collect() }
    }

    pub(crate) fn views(&self) -> impl Iterator<Item = &'static dyn View> {
        self.views.iter().copied()
    }
}
