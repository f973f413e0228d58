//! Face lattices and stratifications, layered by dimension.

use kasteleyn_math::{Context, Result};

use super::grouped;
use crate::geometry::{Point, Rect, point};
use crate::layout::layers::Layers;
use crate::scene::{Anchor, Canvas, Colour, Curve, Label, Picture, Role, Stroke, Text};

/// A lattice with more cells is too large to read.
pub const MOST_READABLE_CELLS: usize = 500;

/// A graded poset. Its cells are numbered from 0, level by level from the top, and its last level
/// has dimension 0.
pub struct Lattice<'a> {
    pub level_sizes: &'a [usize],
    /// From a cell to one on the next level.
    pub arrows: &'a [(usize, usize)],
}

impl Lattice<'_> {
    fn cell_count(&self) -> usize {
        self.level_sizes.iter().sum()
    }

    fn description(&self) -> String {
        let sizes: Vec<String> = self.level_sizes.iter().map(usize::to_string).collect();
        format!("A lattice with {} cells on its levels from the top.", sizes.join(", "))
    }

    /// The whole lattice. `describe` gives a cell's label, if it has one, and its tooltip.
    pub fn picture(
        &self,
        describe: &dyn Fn(usize) -> (Option<Label>, String),
        context: &Context,
    ) -> Result<Picture> {
        let mut next = 0..;
        let rows = self.level_sizes.iter().map(|&size| next.by_ref().take(size).collect());
        let mut layers = Layers::new(rows.collect(), self.arrows);
        layers.reduce_crossings(context)?;
        let cells: Vec<(Option<Label>, String)> = (0..self.cell_count()).map(describe).collect();
        let widest = self.level_sizes.iter().copied().max().unwrap_or(0);
        let label_sizes = cells.iter().flat_map(|(label, _)| label).map(|l| l.half_size(9.0).x);
        let labelled = label_sizes.reduce(f64::max).filter(|&half| widest <= 24 && half < 10.0);
        let (radius, pitch) = match labelled {
            Some(half) => ((half + 2.5).max(8.0), if widest <= 14 { 42.0 } else { 30.0 }),
            None => {
                (if widest <= 64 { 4.5 } else { 3.0 }, (800.0 / widest as f64).clamp(9.0, 32.0))
            }
        };
        let width = pitch * widest as f64;
        let rise = (width / 7.5).clamp(58.0, 420.0);
        let mut places = vec![Point::ZERO; cells.len()];
        for (level, row) in layers.rows.iter().enumerate() {
            // Narrow levels are spread out, so that the outline is round and edges fan out.
            let step = pitch * libm::pow(widest as f64 / row.len() as f64, 0.55);
            for (column, &cell) in row.iter().enumerate() {
                let x = (column as f64 - (row.len() as f64 - 1.0) / 2.0) * step;
                places[cell] = point(width / 2.0 + x, rise * level as f64);
            }
        }
        let mut canvas = Canvas::default();
        self.draw_levels(&mut canvas, rise, (rise / 100.0).max(1.0));
        let line = match self.arrows.len() {
            0..=150 => Stroke::solid(Colour::GREY, 0.9),
            151..=1500 => Stroke::solid(Colour::GREY.paler(0.2), 0.55),
            _ => Stroke::solid(Colour::GREY.paler(0.35), 0.3),
        };
        for &(upper, lower) in self.arrows {
            canvas.curve(Curve::line(places[upper], places[lower])).stroke(line).role(Role::Edge);
        }
        for ((label, tooltip), &at) in cells.into_iter().zip(&places) {
            let fill =
                if labelled.is_some() { Colour::BLUE.paler(0.88) } else { Colour::BLUE.paler(0.3) };
            let node = canvas.circle(at, radius).fill(fill).role(Role::Node);
            node.stroke(Stroke::solid(Colour::BLUE, 1.0)).tooltip(&tooltip);
            if let Some(label) = label.filter(|_| labelled.is_some()) {
                canvas.text(Text::new(label, at, 9.0, Colour::INK));
            }
        }
        Ok(canvas.finish(self.description()))
    }

    /// A bar for each level, with a note that this is a summary and `advice` on seeing the whole.
    pub fn summary(&self, advice: &str) -> Picture {
        const RISE: f64 = 22.0;
        let widest = self.level_sizes.iter().copied().max().unwrap_or(0).max(1);
        let mut canvas = Canvas::default();
        self.draw_levels(&mut canvas, RISE, 1.0);
        for (level, &size) in self.level_sizes.iter().enumerate().filter(|(_, size)| **size > 0) {
            let half = point((190.0 * size as f64 / widest as f64).max(0.75), 7.5);
            let bar = Rect::around(point(200.0, RISE * level as f64), half);
            canvas.curve(Curve::rectangle(bar)).fill(Colour::BLUE.paler(0.35));
        }
        let (cells, arrows) = (grouped(self.cell_count()), grouped(self.arrows.len()));
        canvas.caption(&format!(
            "A summary by level: {cells} cells and {arrows} arrows are too many to read."
        ));
        canvas.caption(advice);
        canvas.finish(format!("{} It is shown as a summary by level.", self.description()))
    }

    /// The dimension and the number of cells of each level, in two columns on the left.
    fn draw_levels(&self, canvas: &mut Canvas, rise: f64, zoom: f64) {
        let mut row = |texts: [String; 2], y: f64, colour: Colour| {
            for (text, x) in texts.iter().zip([-62.0, -14.0]) {
                let text = Text::new(Label::plain(text), point(x * zoom, y), 11.5 * zoom, colour);
                canvas.text(text.anchored(Anchor::End)).role(Role::Label);
            }
        };
        row(["dim".to_owned(), "cells".to_owned()], -22.0 * zoom, Colour::GREY);
        for (level, &size) in self.level_sizes.iter().enumerate() {
            let dimension = self.level_sizes.len() - 1 - level;
            row([dimension.to_string(), grouped(size)], rise * level as f64, Colour::INK);
        }
    }
}
