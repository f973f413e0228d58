//! What a package knows about showing its own values.

use kasteleyn_core::{Context, Expr};
use kasteleyn_draw::Picture;

use crate::notation::Notation;

/// What its picture is to a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pictured {
    /// All of it, as for a plot.
    Wholly,
    /// The value is data, which is shown beside its picture unless it stands among other things.
    Beside,
}

/// Each method passes, with None, on a value that is not the view's.
pub trait View: Sync {
    fn picture(&self, _: &Expr, _: &Context) -> Option<kasteleyn_base::Result<Picture>> {
        None
    }

    /// Whether [`picture`](Self::picture) gives one, found without drawing it.
    fn pictured(&self, _: &Expr) -> Option<Pictured> {
        None
    }

    /// Whether the way that the value is shown follows `setting`, one of its options or directives.
    fn follows(&self, _: &Expr, _setting: &Expr) -> Option<bool> {
        None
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

    pub(crate) fn pictured(&self, value: &Expr) -> Option<Pictured> {
        self.views().find_map(|view| view.pictured(value))
    }

    /// The picture that some view draws of the value itself.
    pub(crate) fn own_picture(
        &self,
        value: &Expr,
        context: &Context,
    ) -> Option<kasteleyn_base::Result<Picture>> {
        self.views().find_map(|view| view.picture(value, context))
    }

    pub(crate) fn views(&self) -> impl Iterator<Item = &'static dyn View> {
        self.views.iter().copied()
    }
}
