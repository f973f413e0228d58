//! The picture of a value: one that a view draws, or several of them together.

use kasteleyn_base::Result;
use kasteleyn_core::{Context, Expr, sym};
use kasteleyn_draw::Picture;

use crate::view::Display;

/// A list of pictures shows this many.
const MOST_IN_GALLERY: usize = 48;

impl Display {
    /// Whether a value is nothing but a picture, or a list or grid of them. Other values that have a
    /// picture are data, and show it beside themselves.
    pub fn is_picture(&self, value: &Expr) -> bool {
        self.is_single(value) || self.gallery_rows(value).is_some()
    }

    fn is_single(&self, value: &Expr) -> bool {
        self.views().any(|view| view.is_picture(value))
    }

    /// None for a value that has no picture.
    pub fn picture(&self, value: &Expr, context: &Context) -> Option<Result<Picture>> {
        match self.gallery_rows(value) {
            Some(rows) => Some(self.gallery(&rows, context)),
            None => self.views().find_map(|view| view.picture(value, context)),
        }
    }

    /// The rows of a list, row, column or grid of pictures. A plain list is one row, which wraps.
    fn gallery_rows<'a>(&self, value: &'a Expr) -> Option<Vec<&'a [Expr]>> {
        let (head, args) = value.as_call()?;
        let items = match head.name() {
            "List" => args,
            "Row" | "Column" | "Grid" | "GraphicsRow" | "GraphicsColumn" | "GraphicsGrid" => {
                args.first()?.as_list()?
            }
            _ => return None,
        };
        let rows: Vec<&[Expr]> = match items.first()?.has_head(sym::List) {
            true => items.iter().map(Expr::as_list).collect::<Option<_>>()?,
            false if head.name().ends_with("Column") => items.chunks(1).collect(),
            false => vec![items],
        };
        rows.iter()
            .all(|row| !row.is_empty() && row.iter().all(|item| self.is_single(item)))
            .then_some(rows)
    }

    fn gallery(&self, rows: &[&[Expr]], context: &Context) -> Result<Picture> {
        let (mut drawn, mut room) = (Vec::new(), MOST_IN_GALLERY);
        for row in rows {
            let pictures = row.iter().take(room).filter_map(|item| self.picture(item, context));
            drawn.push(pictures.collect::<Result<Vec<_>>>()?);
            room = room.saturating_sub(row.len());
        }
        let count: usize = rows.iter().map(|row| row.len()).sum();
        let note = format!(
            "The first {MOST_IN_GALLERY} of {count} pictures. Take a part of the list for the rest."
        );
        Ok(Picture::gallery(drawn, (count > MOST_IN_GALLERY).then_some(&note)))
    }
}
