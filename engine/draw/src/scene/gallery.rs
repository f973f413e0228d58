//! Several pictures as one.

use super::{Canvas, Curve, Item, Picture, Shape, Stroke, Text};
use crate::geometry::{Point, point};

/// A row wraps when it grows wider than this.
const WIDTH: f64 = 1100.0;

impl Picture {
    /// Rows of pictures, with a note underneath.
    pub fn gallery(rows: Vec<Vec<Picture>>, note: Option<&str>) -> Picture {
        let mut lines: Vec<Vec<&Picture>> = Vec::new();
        for row in &rows {
            let mut width = f64::INFINITY;
            for picture in row {
                width += picture.size().0;
                match lines.last_mut() {
                    Some(line) if width <= WIDTH => line.push(picture),
                    _ => {
                        width = picture.size().0;
                        lines.push(vec![picture]);
                    }
                }
            }
        }
        let (mut canvas, mut top) = (Canvas::default(), 0.0);
        for line in &lines {
            let height = line.iter().map(|picture| picture.size().1).fold(0.0, f64::max);
            let mut left = 0.0;
            for picture in line {
                let corner = point(left, top + (height - picture.size().1) / 2.0);
                canvas.items.extend(picture.items.iter().map(|item| picture.moved(item, corner)));
                left += picture.size().0;
            }
            top += height;
        }
        if let Some(note) = note {
            canvas.caption(note);
        }
        let descriptions: Vec<&str> = rows.iter().flatten().map(Picture::description).collect();
        canvas.finish(descriptions.join(" "))
    }

    /// An item of this picture at its full size, with the picture's top left at `corner`.
    pub(super) fn moved(&self, item: &Item, corner: Point) -> Item {
        let place = |p: Point| (p - self.frame.min) * self.zoom + corner;
        let shape = match &item.shape {
            Shape::Curve(curve) => Shape::Curve(Curve::mapped(curve, place)),
            Shape::Circle(centre, radius) => Shape::Circle(place(*centre), radius * self.zoom),
            Shape::Text(text) => Shape::Text(Text {
                at: place(text.at),
                size: text.size * self.zoom,
                ..text.clone()
            }),
        };
        let stroke = item.stroke.map(|stroke| Stroke { width: stroke.width * self.zoom, ..stroke });
        Item { shape, stroke, tooltip: item.tooltip.clone(), ..*item }
    }
}
