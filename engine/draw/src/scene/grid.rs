//! Pictures and text in rows and columns.

use super::{Anchor, Canvas, Colour, Curve, Label, Picture, Stroke, Text};
use crate::geometry::{Point, Rect, point};

const TEXT_SIZE: f64 = 13.0;
const LINE_PITCH: f64 = 1.4 * TEXT_SIZE;

impl Picture {
    /// Lines of text, to stand beside pictures.
    pub fn lines(lines: Vec<Label>) -> Picture {
        let words: Vec<String> = lines.iter().map(|it| it.text.clone() + &it.subscript).collect();
        let mut canvas = Canvas::default();
        for (row, line) in lines.into_iter().enumerate() {
            let at = point(0.0, row as f64 * LINE_PITCH);
            canvas.text(Text::new(line, at, TEXT_SIZE, Colour::INK).anchored(Anchor::Start));
        }
        let frame = canvas.bounds().grown(5.0);
        Picture { frame, ..canvas.finish(words.join(" ")) }
    }

    /// Rows of pictures whose columns line up, each centred in its cell unless `flush_left`.
    pub fn grid(rows: &[Vec<Picture>], is_ruled: bool, flush_left: bool) -> Picture {
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        let widest = |column| {
            let cells = rows.iter().filter_map(|row| row.get(column));
            cells.map(|cell: &Picture| cell.size().0).fold(0.0, f64::max)
        };
        let widths: Vec<f64> = (0..columns).map(widest).collect();
        let (mut canvas, mut corner) = (Canvas::default(), Point::ZERO);
        for row in rows {
            let height = row.iter().map(|cell| cell.size().1).fold(0.0, f64::max);
            for (cell, &width) in row.iter().zip(&widths) {
                let spare = point(width - cell.size().0, height - cell.size().1) * 0.5;
                let inset = point(if flush_left { 0.0 } else { spare.x }, spare.y);
                canvas.items.extend(cell.items.iter().map(|item| cell.moved(item, corner + inset)));
                if is_ruled {
                    let outline = Rect { min: corner, max: corner + point(width, height) };
                    let stroke = Stroke::solid(Colour::GREY.paler(0.4), 0.8);
                    canvas.curve(Curve::rectangle(outline)).stroke(stroke);
                }
                corner.x += width;
            }
            corner = point(0.0, corner.y + height);
        }
        let descriptions: Vec<&str> = rows.iter().flatten().map(Picture::description).collect();
        canvas.finish(descriptions.join(" "))
    }
}
