//! Plots of points, histograms and bar charts, on plotters.

mod backend;
mod bins;
#[cfg(test)]
mod tests;
mod thinning;

use std::collections::BTreeSet;

use kasteleyn_math::{Context, Error, Result};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::{
    Cartesian2d, ChartBuilder, ChartContext, Circle, Color, IntoDrawingArea, IntoFont, LineSeries,
    RGBColor, Rectangle, TRANSPARENT,
};

use crate::geometry::{Point, Rect, point};
use crate::scene::{Anchor, Canvas, Colour, Curve, Label, Picture, Text};
use backend::{Backend, FINE, place};
pub use bins::{Bins, bin_counts};
use thinning::{thinned, thinned_bars};

/// Plotters' ticks overflow on larger numbers.
const LARGEST: f64 = 1e150;
/// Of a line, after it has been thinned.
const MOST_CORNERS: usize = 1_000_000;
const TICK_SIZE: f64 = 11.0;
const AXES: Point = point(400.0, 250.0);
/// The strips left of the axes and below them, where plotters writes the ticks.
const STRIP: f64 = 30.0;

/// The numbers of a plot, in one or more series.
#[derive(Clone, Debug, PartialEq)]
pub enum Marks {
    Points {
        series: Vec<Vec<(f64, f64)>>,
        joined: bool,
    },
    /// The ends of the bins, and each series' height over each bin.
    Histogram {
        ends: Vec<f64>,
        series: Vec<Vec<f64>>,
    },
    /// Groups of bars. A lone group has one colour, and a label for each bar.
    Bars {
        groups: Vec<Vec<f64>>,
        labels: Vec<Label>,
    },
}

#[derive(Clone, Debug, Default)]
pub struct PlotStyle {
    pub title: Option<Label>,
    /// For x, then y.
    pub axis_labels: [Option<Label>; 2],
    /// The lower and upper ends for x, then y, where they are not automatic.
    pub ranges: [[Option<f64>; 2]; 2],
    pub legends: Vec<Label>,
    pub colours: Vec<Colour>,
    pub grid: bool,
    /// The height of the axes over their width.
    pub aspect_ratio: Option<f64>,
}

impl PlotStyle {
    fn colour(&self, series: usize) -> Colour {
        let chosen = self.colours.get(series % self.colours.len().max(1));
        chosen.copied().unwrap_or(Colour::series(series))
    }
}

/// A bar's span along x, its height and its series.
struct Bar([f64; 2], f64, usize);

type Chart<'a, 'b> = ChartContext<'a, Backend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub fn plot_picture(marks: &Marks, style: &PlotStyle, context: &Context) -> Result<Picture> {
    let bars = thinned_bars(marks.bars(style));
    context.check()?;
    let data: Vec<Point> = match marks {
        Marks::Points { series, .. } => {
            series.iter().flatten().map(|&(x, y)| point(x, y)).collect()
        }
        _ => bars.iter().flat_map(|bar| [point(bar.0[0], 0.0), point(bar.0[1], bar.1)]).collect(),
    };
    let window = window(&data, style, !bars.is_empty())?;
    context.check()?;
    let axes =
        point(AXES.x, style.aspect_ratio.map_or(AXES.y, |ratio| AXES.x * ratio.clamp(0.1, 4.0)));
    let whole_y = data.iter().all(|p| p.y.fract() == 0.0) && window.size().y >= 1.0;
    let whole_x = window.size().x >= 1.0
        && match marks {
            Marks::Histogram { ends, .. } => ends.iter().all(|end| end.fract().abs() == 0.5),
            _ => data.iter().all(|p| p.x.fract() == 0.0),
        };
    let mut canvas = Canvas::default();
    let backend = Backend { canvas: &mut canvas, size: axes + point(STRIP, STRIP) };
    let area = backend.into_drawing_area();
    let mut chart = ChartBuilder::on(&area)
        .x_label_area_size(STRIP * FINE)
        .y_label_area_size(STRIP * FINE)
        .build_cartesian_2d(window.min.x..window.max.x, window.min.y..window.max.y)
        .map_err(failure)?;
    let categorical = matches!(marks, Marks::Bars { .. });
    let count =
        |whole: bool, span: f64, most: f64| if whole { span.ceil().clamp(2.0, most) } else { most };
    let widest_tick = tick(window.max.x.abs().max(window.min.x.abs()).round(), 1e9, false).len();
    chart
        .configure_mesh()
        .x_labels(match categorical {
            true => 0,
            false => {
                count(whole_x, window.size().x, if widest_tick > 4 { 6.0 } else { 10.0 }) as usize
            }
        })
        .y_labels(count(whole_y, window.size().y, 8.0) as usize + usize::from(whole_y))
        .x_label_formatter(&|&x| tick(x, window.size().x, whole_x))
        .y_label_formatter(&|&y| tick(y, window.size().y, whole_y))
        .label_style(("sans-serif", TICK_SIZE * FINE).into_font().color(&ink(Colour::INK)))
        .set_all_tick_mark_size(4.0 * FINE)
        .axis_style(ink(Colour::INK).stroke_width(FINE as u32))
        .light_line_style(TRANSPARENT)
        .bold_line_style(ink(Colour::GREY).mix(if style.grid { 0.3 } else { 0.0 }).stroke_width(12))
        .draw()
        .map_err(failure)?;
    draw_bars(&mut chart, &bars, window, style)?;
    if let Marks::Points { series, joined } = marks {
        for (index, points) in series.iter().enumerate() {
            draw_points(&mut chart, points, *joined, window, style.colour(index), context)?;
        }
    }
    let categories: Vec<(Label, Point)> = marks
        .categories()
        .map(|(label, x)| (label.clone(), place(chart.backend_coord(&(x, window.min.y)))))
        .collect();
    drop(chart);
    drop(area);
    draw_categories(&mut canvas, categories);
    draw_titles(&mut canvas, Rect { min: point(STRIP, 0.0), max: axes + point(STRIP, 0.0) }, style);
    Ok(canvas.finish(marks.description()))
}

impl Marks {
    fn description(&self) -> String {
        match self {
            Marks::Points { series, .. } => {
                format!("A plot of {} points.", series.iter().flatten().count())
            }
            Marks::Histogram { ends, .. } => {
                format!("A histogram of {} bins.", ends.len().max(1) - 1)
            }
            Marks::Bars { groups, .. } => {
                format!("A chart of {} bars.", groups.iter().flatten().count())
            }
        }
    }

    fn bars(&self, style: &PlotStyle) -> Vec<Bar> {
        let mut bars = Vec::new();
        let part = |[from, to]: [f64; 2], index: usize, parts: usize| {
            [index, index + 1].map(|i| from + (to - from) * i as f64 / parts as f64)
        };
        match self {
            Marks::Points { .. } => {}
            // Series stand side by side within a bin, so that none hides another.
            Marks::Histogram { ends, series } => {
                let inset = if series.len() > 1 { 0.08 } else { 0.0 };
                let slot =
                    |bin: &[f64]| [inset, 1.0 - inset].map(|at| bin[0] + (bin[1] - bin[0]) * at);
                for (index, heights) in series.iter().enumerate() {
                    let bins = ends.windows(2).map(|bin| part(slot(bin), index, series.len()));
                    bars.extend(bins.zip(heights).map(|(span, &height)| Bar(span, height, index)));
                }
            }
            Marks::Bars { groups, .. } => {
                let slot = |index: usize| [index as f64 - 0.4, index as f64 + 0.4];
                // Bars in no groups take turns with the colours and legends, if there are any.
                let styles = style.colours.len().max(style.legends.len()).max(1);
                let most = groups.iter().map(Vec::len).max().unwrap_or(0);
                for (group, heights) in groups.iter().enumerate() {
                    bars.extend(heights.iter().enumerate().map(
                        |(index, &height)| match groups.len() {
                            1 => Bar(slot(index), height, index % styles),
                            _ => Bar(part(slot(group), index, most), height, index),
                        },
                    ));
                }
            }
        }
        bars
    }

    /// The labels under the bars or groups of a bar chart, each with its x.
    fn categories(&self) -> impl Iterator<Item = (&Label, f64)> {
        let (labels, slots) = match self {
            Marks::Bars { groups, labels } if groups.len() == 1 => (&labels[..], groups[0].len()),
            Marks::Bars { groups, labels } => (&labels[..], groups.len()),
            _ => (&[][..], 0),
        };
        labels.iter().zip((0..slots).map(|slot| slot as f64))
    }
}

fn failure(error: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the plot could not be drawn: {error}"))
}

fn ink(Colour(red, green, blue): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

/// The ranges of the axes: those given, or a little more than the data.
fn window(data: &[Point], style: &PlotStyle, from_zero: bool) -> Result<Rect> {
    let given = style.ranges.iter().flatten().flatten().copied();
    if !data.iter().flat_map(|p| [p.x, p.y]).chain(given).all(|value| value.abs() < LARGEST) {
        return Err(Error::invalid("a plot needs numbers below 10^150; plot their logarithms"));
    }
    let bounds = Rect::enclosing(data.iter().copied());
    let axis = |low: f64, high: f64, given: [Option<f64>; 2], grounded: bool| {
        let (low, high) = (given[0].unwrap_or(low), given[1].unwrap_or(high));
        let least = (low.abs().max(high.abs()) * 1e-9).max(1e-12);
        let flat = high - low < least;
        let margin = if flat { (high.abs() * 0.1).max(1.0) } else { 0.04 * (high - low) };
        // An axis starts at zero where the data come near it.
        let near_zero = !flat && low > 0.0 && low < 0.25 * (high - low) + margin;
        let start = if near_zero || grounded && low == 0.0 { 0.0 } else { low.min(high) - margin };
        match (given[0].unwrap_or(start), given[1].unwrap_or(low.max(high) + margin)) {
            (low, high) if high - low >= least => Ok((low, high)),
            _ => Err(Error::invalid("a plot range must run from a smaller number to a larger one")),
        }
    };
    let (left, right) = axis(bounds.min.x, bounds.max.x, style.ranges[0], false)?;
    let (bottom, top) = axis(bounds.min.y, bounds.max.y, style.ranges[1], from_zero)?;
    Ok(Rect { min: point(left, bottom), max: point(right, top) })
}

/// A tick's number, with no more digits than an axis of this span needs.
fn tick(value: f64, span: f64, whole: bool) -> String {
    let precision = 10.0_f64.powf(span.log10().floor() - 3.0);
    let text = if value.abs() < precision.min(0.5) {
        "0".to_owned()
    } else if whole && (value - value.round()).abs() > 1e-6 {
        String::new()
    } else if (1e-4..1e7).contains(&value.abs()) {
        let decimals = (-precision.log10()).round().max(1.0) as usize;
        format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        let digits = (value.abs() / precision).log10().clamp(1.0, 14.0) as usize;
        format!("{:e}", format!("{value:.digits$e}").parse::<f64>().unwrap_or(value))
    };
    text.replace('-', "−")
}

fn draw_bars(chart: &mut Chart, bars: &[Bar], window: Rect, style: &PlotStyle) -> Result<()> {
    for Bar(span, height, series) in bars.iter().filter(|bar| bar.1 != 0.0) {
        let xs = span.map(|x| x.clamp(window.min.x, window.max.x));
        let ys = [0.0, *height].map(|y: f64| y.clamp(window.min.y, window.max.y));
        if xs[0] == xs[1] || ys[0] == ys[1] {
            continue;
        }
        let (corners, colour) = ([(xs[0], ys[0]), (xs[1], ys[1])], style.colour(*series));
        let faces = [ink(colour.paler(0.45)).filled(), ink(colour).stroke_width(16)];
        chart.draw_series(faces.map(|face| Rectangle::new(corners, face))).map_err(failure)?;
    }
    Ok(())
}

fn draw_points(
    chart: &mut Chart,
    points: &[(f64, f64)],
    joined: bool,
    window: Rect,
    colour: Colour,
    context: &Context,
) -> Result<()> {
    // In a unit square, where clipping and thinning do not depend on the scale of the data.
    let size = window.size();
    let inward =
        |&(x, y): &(f64, f64)| point((x - window.min.x) / size.x, (y - window.min.y) / size.y);
    let outward = |p: Point| (window.min.x + p.x * size.x, window.min.y + p.y * size.y);
    let square = Rect { min: Point::ZERO, max: point(1.0, 1.0) }.grown(1e-9);
    let points: Vec<Point> = points.iter().map(inward).collect();
    context.check()?;
    if joined && points.len() > 1 {
        let corners = thinned(&points);
        if corners.len() > MOST_CORNERS {
            let message =
                format!("a joined plot may turn back and forth at most {MOST_CORNERS} times");
            return Err(Error::limit(message).with_hint("sort the points, or leave them unjoined"));
        }
        for part in Curve::polyline(&corners).clipped(square) {
            context.check()?;
            let line = part.flattened().into_iter().map(outward);
            chart
                .draw_series(LineSeries::new(line, ink(colour).stroke_width(32)))
                .map_err(failure)?;
        }
        return Ok(());
    }
    let radius = match points.len() {
        0..=60 => 3.0,
        61..=1000 => 2.0,
        _ => 1.2,
    };
    // Dots that all but coincide are drawn once.
    let (mut taken, cells) = (BTreeSet::new(), if points.len() > 5000 { 250.0 } else { 4000.0 });
    let mut distinct = Vec::new();
    for run in points.chunks(1 << 16) {
        context.check()?;
        let seen = run.iter().copied().filter(|&p| square.contains(p));
        distinct
            .extend(seen.filter(|p| taken.insert(((p.x * cells) as i32, (p.y * cells) as i32))));
    }
    let dots =
        distinct.into_iter().map(|p| Circle::new(outward(p), radius * FINE, ink(colour).filled()));
    chart.draw_series(dots).map(|_| ()).map_err(failure)
}

/// Labels under the bars, turned upward if they do not fit, and thinned if they still do not.
fn draw_categories(canvas: &mut Canvas, categories: Vec<(Label, Point)>) {
    let pitch = match categories[..] {
        [(_, first), (_, second), ..] => (second.x - first.x).max(0.01),
        _ => AXES.x,
    };
    let upward =
        categories.iter().any(|(label, _)| 2.0 * label.half_size(TICK_SIZE).x + 4.0 > pitch);
    for (label, foot) in categories.into_iter().step_by((TICK_SIZE / pitch).ceil() as usize) {
        let text = Text::new(
            label,
            foot + point(0.0, if upward { 6.0 } else { 13.0 }),
            TICK_SIZE,
            Colour::INK,
        );
        canvas.text(if upward { Text { upward, ..text.anchored(Anchor::End) } } else { text });
    }
}

fn draw_titles(canvas: &mut Canvas, axes: Rect, style: &PlotStyle) {
    let (drawn, centre) = (canvas.bounds(), axes.centre());
    let text =
        |label: &Label, at: Point, size: f64| Text::new(label.clone(), at, size, Colour::INK);
    if let Some(label) = &style.axis_labels[0] {
        canvas.text(text(label, point(centre.x, drawn.max.y + 14.0), 12.5));
    }
    if let Some(label) = &style.axis_labels[1] {
        canvas
            .text(Text { upward: true, ..text(label, point(drawn.min.x - 15.0, centre.y), 12.5) });
    }
    if let Some(label) = &style.title {
        canvas.text(text(label, point(centre.x, drawn.min.y - 15.0), 14.0));
    }
    for (index, label) in style.legends.iter().enumerate() {
        let row = index as f64 - (style.legends.len() as f64 - 1.0) / 2.0;
        let at = point(drawn.max.x + 18.0, centre.y + 19.0 * row);
        canvas.curve(Curve::rectangle(Rect::around(at, point(4.5, 4.5)))).fill(style.colour(index));
        canvas.text(text(label, at + point(11.0, 0.0), 12.0).anchored(Anchor::Start));
    }
}
