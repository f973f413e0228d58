//! A plotters back end that draws on a [`Canvas`], so that plots reach every output format.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};

use crate::geometry::{Point, Rect, point};
use crate::scene::{Anchor, Canvas, Colour, Curve, Item, Label, Stroke, Text};

/// Plotters counts in whole units, so it is given this many to the pixel.
pub(super) const FINE: f64 = 20.0;

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

pub(super) struct Backend<'a> {
    pub canvas: &'a mut Canvas,
    pub size: Point,
}

pub(super) fn place((x, y): BackendCoord) -> Point {
    point(f64::from(x), f64::from(y)) / FINE
}

fn colour(BackendColor { alpha, rgb: (red, green, blue) }: BackendColor) -> Colour {
    Colour(red, green, blue).paler(1.0 - alpha)
}

fn finish(item: &mut Item, style: &impl BackendStyle, fill: bool) -> Drawn {
    let ink = colour(style.color());
    match fill {
        true => item.fill(ink),
        false => item.stroke(Stroke::solid(ink, f64::from(style.stroke_width()) / FINE)),
    };
    Ok(())
}

impl DrawingBackend for Backend<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        ((self.size.x * FINE) as u32, (self.size.y * FINE) as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, at: BackendCoord, ink: BackendColor) -> Drawn {
        self.canvas.circle(place(at), 0.5).fill(colour(ink));
        Ok(())
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let points: Vec<Point> = path.into_iter().map(place).collect();
        if style.color().alpha == 0.0 || points.is_empty() {
            return Ok(());
        }
        finish(self.canvas.curve(Curve::polyline(&points)), style, false)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        first: BackendCoord,
        second: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Drawn {
        let outline = Curve::rectangle(Rect::enclosing([place(first), place(second)]));
        finish(self.canvas.curve(outline), style, fill)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        finish(self.canvas.circle(place(centre), f64::from(radius) / FINE), style, fill)
    }

    fn draw_text<T: BackendTextStyle>(&mut self, text: &str, style: &T, at: BackendCoord) -> Drawn {
        let (label, size) = (Label::plain(text), style.size() / FINE);
        let drop = match style.anchor().v_pos {
            VPos::Top => label.half_size(size).y,
            VPos::Center => 0.0,
            VPos::Bottom => -label.half_size(size).y,
        };
        let anchor = match style.anchor().h_pos {
            HPos::Left => Anchor::Start,
            HPos::Center => Anchor::Middle,
            HPos::Right => Anchor::End,
        };
        if !text.is_empty() {
            let at = place(at) + point(0.0, drop);
            self.canvas.text(Text::new(label, at, size, colour(style.color())).anchored(anchor));
        }
        Ok(())
    }

    fn estimate_text_size<T: BackendTextStyle>(
        &self,
        text: &str,
        style: &T,
    ) -> Result<(u32, u32), DrawingErrorKind<Infallible>> {
        let size = Label::plain(text).half_size(style.size()) * 2.0;
        Ok((size.x as u32, size.y as u32))
    }
}
