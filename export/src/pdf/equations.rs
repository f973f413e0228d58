//! Displayed equations: aligned and centred where they fit, and broken into lines where not.

use super::fitting::TALLEST;
use super::prose::anchor;
use super::{Markup, Writer};
use crate::math::{Align, Equation, Line, Math, Size};

/// Before a number, between two equations on a line, and before the rest of a broken line.
const GAP: f32 = 14.0;
/// The share of the width that left-hand sides may keep for themselves when lines are broken.
const WIDEST_LEFT_SIDE: f32 = 0.3;

impl Writer<'_> {
    pub(super) fn equation(&mut self, equation: &Equation, room: f32) -> Markup {
        let lines = &equation.lines;
        let count = lines.first().map_or(1, |line| line.cells.len());
        let empty = Math::EMPTY;
        let parts = lines
            .iter()
            .flat_map(|line| line.cells.iter().chain([line.number.as_ref().unwrap_or(&empty)]));
        let sizes = self.measure(parts, |writer, it| Ok(writer.formula(it, Size::Display)))?;
        let sizes: Vec<_> = sizes.chunks(count + 1).collect();
        let widest = |column: usize| sizes.iter().map(|line| line[column][0]).fold(0.0, f32::max);
        let widths: Vec<f32> = (0..count).map(widest).collect();
        let total = widths.iter().sum::<f32>() + GAP * (count.saturating_sub(1) / 2) as f32;
        let number = if widest(count) > 0.0 { widest(count) + GAP } else { 0.0 };
        let room = if room.is_finite() { room } else { total + number + 1.0 };
        let is_low = sizes.iter().flat_map(|line| line.iter()).all(|size| size[1] <= TALLEST);
        let mut written = vec![];
        for (line, sizes) in lines.iter().zip(&sizes) {
            let (widths, total) =
                if count == 1 { (vec![sizes[0][0]], sizes[0][0]) } else { (widths.clone(), total) };
            let body = if total + number < room && is_low {
                let indent = ((room - total) / 2.0).min(room - total - number);
                self.aligned(line, sizes, &widths, indent)
            } else {
                let left = Some(widths[0]).filter(|it| count > 1 && *it < WIDEST_LEFT_SIDE * room);
                self.broken(line, left.map(|left| [left, sizes[0][0]]), room - number)?
            };
            written.push(body);
        }
        Ok(format!("#displayed[{}];", written.join("\n\n")))
    }

    fn number(&mut self, line: &Line) -> String {
        let number = line.number.as_ref().map(|number| self.formula(number, Size::Text));
        line.ids.iter().map(|id| anchor(id)).collect::<String>() + &number.unwrap_or_default()
    }

    fn aligned(&mut self, line: &Line, sizes: &[[f32; 2]], widths: &[f32], indent: f32) -> String {
        let mut markup = format!("#h({indent:.2}pt);");
        for (column, cell) in line.cells.iter().enumerate() {
            let (spare, cell) =
                (widths[column] - sizes[column][0], self.formula(cell, Size::Display));
            markup += &match Align::in_pair(column) {
                Align::Right if column > 0 => format!("#h({:.2}pt);{cell}", spare + GAP),
                Align::Right => format!("#h({spare:.2}pt);{cell}"),
                _ => format!("{cell}#h({spare:.2}pt);"),
            };
        }
        format!("{markup}#h(1fr);{}", self.number(line))
    }

    /// `left` has the widths of the left-hand sides' column and of this line's, if they stay aligned.
    fn broken(&mut self, line: &Line, left: Option<[f32; 2]>, room: f32) -> Markup {
        let (start, hang) = left.map_or((0.0, GAP), |[column, own]| (column - own, column + GAP));
        let gap = |column: usize| match Align::in_pair(column) {
            Align::Right if column > 0 => Math::Break { width: 1.5, cost: 0 },
            _ => Math::EMPTY,
        };
        let cells = line.cells.iter().enumerate().flat_map(|(at, cell)| [gap(at), cell.clone()]);
        let body = self.fitted(&Math::joined(cells.collect()), Size::Display, room - hang)?;
        Ok(format!(
            "#grid(columns: ({room:.2}pt, 1fr), align: (left, right + bottom), [#set \
             par(hanging-indent: {hang:.2}pt);#h({start:.2}pt);{body}#parbreak()], [{}]);",
            self.number(line)
        ))
    }
}
