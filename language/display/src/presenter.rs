//! The display, as built-ins use it.

use kasteleyn_core::{Context, Expr, Presenter, Result, sym};

use crate::composition::Composition;
use crate::view::Display;
use crate::{pictures, plain, tables, typeset};

impl Presenter for Display {
    fn printed(&self, value: &Expr) -> String {
        plain::printed(self, value)
    }

    fn text(&self, value: &Expr) -> String {
        if value.has_head(sym::OutputForm) {
            return self.printed(value);
        }
        typeset::requested_text(self, value).unwrap_or_else(|| value.input_form())
    }

    fn has_picture(&self, value: &Expr) -> bool {
        self.pictured(value).is_some() || Composition::of(self, value).is_some()
    }

    fn follows(&self, value: &Expr, setting: &Expr) -> Option<bool> {
        let mut views = self.views();
        views
            .find_map(|view| view.follows(value, setting))
            .or_else(|| tables::follows(value, setting))
    }

    fn picture_file(
        &self,
        value: &Expr,
        extension: &str,
        context: &Context,
    ) -> Option<Result<Vec<u8>>> {
        let bytes = match self.picture(value, context)? {
            Ok(picture) => pictures::file_bytes_unless_stopped(picture, extension, context)?,
            Err(error) => Err(error),
        };
        Some(bytes.map_err(Into::into))
    }

    fn check(&self, value: &Expr) -> Result<()> {
        self.views().try_for_each(|view| view.check(value))
    }
}
