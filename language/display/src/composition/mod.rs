//! Pictures among other things: in lists, rules, associations, rows and tables.
//!
//! A value is read into a tree of [`Part`]s, its pictures are drawn, and the tree is written as
//! HTML that wraps, or as one picture for a file.

mod html;
mod picture;
mod read;

use kasteleyn_base::Result;
use kasteleyn_core::{Context, Expr};
use kasteleyn_draw::Picture;

use crate::view::{Display, Pictured};

enum Part {
    /// A value that is shown as its picture.
    Undrawn(Expr),
    Picture(Picture),
    /// A value without a picture.
    Value(Expr),
    /// The same where a string is a caption, and loses its quotes.
    Cell(Expr),
    /// A bracket, a comma or the like.
    Sign(String),
    /// Side by side, going on in the next line where there is no room.
    Flow(Vec<Part>),
    Grid {
        rows: Vec<Vec<Part>>,
        is_ruled: bool,
        flush_left: bool,
    },
}

pub(crate) struct Composition {
    whole: Part,
    /// Says what was left out.
    note: Option<String>,
    /// Whether it holds a value that is nothing but a picture.
    needs_picture: bool,
}

impl Composition {
    pub fn drawn(mut self, display: &Display, context: &Context) -> Result<Composition> {
        self.whole.draw(display, context).map(|()| self)
    }
}

impl Part {
    fn draw(&mut self, display: &Display, context: &Context) -> Result<()> {
        context.check()?;
        match self {
            Part::Undrawn(value) => {
                *self = match display.own_picture(value, context).transpose()? {
                    Some(picture) => Part::Picture(picture),
                    None => Part::Value(value.clone()),
                };
                Ok(())
            }
            Part::Flow(parts) => parts.iter_mut().try_for_each(|part| part.draw(display, context)),
            Part::Grid { rows, .. } => {
                rows.iter_mut().flatten().try_for_each(|part| part.draw(display, context))
            }
            Part::Picture(_) | Part::Value(_) | Part::Cell(_) | Part::Sign(_) => Ok(()),
        }
    }
}

impl Display {
    /// Whether the value is or holds something that is nothing but a picture, such as a plot, and
    /// so loses its point as text.
    pub fn is_picture(&self, value: &Expr) -> bool {
        self.pictured(value) == Some(Pictured::Wholly)
            || Composition::of(self, value).is_some_and(|found| found.needs_picture)
    }

    /// The value's own picture, or one of all that it holds. None if there is neither.
    pub fn picture(&self, value: &Expr, context: &Context) -> Option<Result<Picture>> {
        match Composition::of(self, value) {
            Some(found) => Some(found.drawn(self, context).map(|drawn| drawn.picture(self))),
            None => self.own_picture(value, context),
        }
    }
}
