//! The options that pictures share, and the symbols that name them.

use kasteleyn_draw::{Colour, Label, Picture, Point};

use crate::prelude::*;

const fn option(name: &'static str, summary: &'static str) -> Builtin {
    Builtin::inert(topic::DISPLAY, name).summary(summary)
}

pub(crate) const BUILTINS: &[Builtin] = &[
    option(
        "ImageSize",
        "An option of pictures: a width in pixels, `{width, height}`, or `Tiny` to `Large`.",
    ),
    option("GraphLayout", "An option of `Graph` that arranges its vertices."),
    option("VertexLabels", "An option of graphs: `\"Name\"`, `None` or a list of rules."),
    option(
        "EdgeLabels",
        "An option of graphs: `\"Name\"`, `\"EdgeWeight\"`, `None` or a list of rules.",
    ),
    option("EdgeWeight", "An option of `Graph`: a weight for each edge."),
    option("VertexCoordinates", "An option of graphs: a point `{x, y}` for each vertex."),
    option("DirectedEdges", "An option of graphs: whether rules or entries stand for arrows."),
    option("PlotLabel", "An option of plots: a title."),
    option("AxesLabel", "An option of plots: `{x label, y label}`."),
    option("FrameLabel", "An option of plots, the same as `AxesLabel`."),
    option(
        "PlotRange",
        "An option of plots: `{low, high}` for y, or such a pair for x and one for y.",
    ),
    option("PlotStyle", "An option of `ListPlot`: a colour, or one for each series."),
    option("ChartStyle", "An option of charts: a colour, or one for each series."),
    option("PlotLegends", "An option of `ListPlot`: a name for each series."),
    option("ChartLegends", "An option of charts: a name for each series."),
    option("ChartLabels", "An option of `BarChart`: a label for each bar or group."),
    option("Joined", "An option of `ListPlot`: whether a line joins the points."),
    option("GridLines", "An option of plots: `Automatic` draws a grid."),
    option("AspectRatio", "An option of plots: the height over the width."),
    option("RGBColor[red, green, blue]", "A colour, from three numbers between 0 and 1."),
    Builtin::new(topic::DISPLAY, "GraphicsRow[pictures, options...]", with_settings)
        .summary("Pictures side by side, as one picture.")
        .examples(&[("GraphicsRow[{Graph[{1 -> 2}], ListPlot[{1, 2}]}]", "")]),
    Builtin::new(topic::DISPLAY, "GraphicsColumn[pictures, options...]", with_settings)
        .summary("Pictures one above another, as one picture.")
        .examples(&[("GraphicsColumn[{Graph[{1 -> 2}], ListPlot[{1, 2}]}]", "")]),
    Builtin::new(topic::DISPLAY, "GraphicsGrid[rows, options...]", with_settings)
        .summary("Rows of pictures, as one picture.")
        .examples(&[("GraphicsGrid[{{ListPlot[{1}], 1}, {ListPlot[{2}], 2}}]", "")]),
];

/// The code of a wrapper, which stays as it is but warns of the settings that it will not follow.
pub(crate) fn with_settings(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let call = args.unevaluated();
    for setting in &args[1..] {
        if ev.catalogue().presenter().follows(&call, setting) != Some(true) {
            ev.warn_of_ignored(setting);
        }
    }
    Ok(call)
}

pub fn bad_option(name: &str, wanted: &str, setting: &Expr) -> Error {
    Error::argument(format!("{name} must be {wanted}, not {}.", setting.brief()))
}

/// Whether a setting turns its option off.
pub fn is_off(setting: &Expr) -> bool {
    setting.is(sym::None) || setting.is(sym::False)
}

/// A string as its words, and anything else as its name.
pub fn label(value: &Expr) -> Label {
    let value = unwrapped(value);
    words(value).map_or_else(|| Label::name(&value.brief()), |words| Label::plain(&words))
}

fn unwrapped(mut value: &Expr) -> &Expr {
    const WRAPPERS: [&str; 6] =
        ["Style", "HoldForm", "Placed", "Text", "TraditionalForm", "StandardForm"];
    while let Some((_, [inner, ..])) = value.as_call().filter(|it| WRAPPERS.contains(&it.0.name()))
    {
        value = inner;
    }
    value
}

/// The text of a string or a `Row`.
fn words(value: &Expr) -> Option<String> {
    let Some((sym::Row, [items, rest @ ..])) = value.as_call() else {
        return value.as_str().map(str::to_owned);
    };
    let text = |item| deep(|| words(unwrapped(item))).unwrap_or_else(|| unwrapped(item).brief());
    let separator = rest.first().filter(|given| given.as_rule().is_none()).map(text);
    let items: Vec<String> = items.as_list()?.iter().map(text).collect();
    Some(items.join(&separator.unwrap_or_default()))
}

/// The width and height that a picture must fit.
#[derive(Clone, Copy, Default)]
pub(super) struct ImageSize(Option<f64>, Option<f64>);

impl ImageSize {
    pub fn read(setting: Option<&Expr>) -> Result<ImageSize> {
        let Some(setting) = setting else { return Ok(ImageSize::default()) };
        let length = |length: &Expr| match length.as_symbol().map(Symbol::name) {
            Some("Automatic" | "Full" | "All") => Some(None),
            Some("Tiny") => Some(Some(100.0)),
            Some("Small") => Some(Some(180.0)),
            Some("Medium") => Some(Some(360.0)),
            Some("Large") => Some(Some(576.0)),
            _ => length.approximate().filter(|pixels| (1.0..=1e5).contains(pixels)).map(Some),
        };
        let size = match setting.as_list() {
            Some([width, height]) => length(width).zip(length(height)),
            _ => length(setting).zip(Some(None)),
        };
        let wanted = "a width from 1 to 100000 pixels, or {width, height}";
        size.map(|(w, h)| ImageSize(w, h)).ok_or_else(|| bad_option("ImageSize", wanted, setting))
    }

    pub fn apply(self, picture: Picture) -> Picture {
        picture.fitted(self.0, self.1)
    }
}

/// `{x, y}` with y upward, as a point of a picture.
pub(super) fn position(pair: &Expr) -> Option<Point> {
    let [x, y] = pair.as_list()? else { return None };
    let coordinate = |value: &Expr| value.approximate().filter(|value| value.abs() < 1e100);
    Some(Point { x: coordinate(x)?, y: -coordinate(y)? })
}

/// A named colour or `RGBColor`, alone or among other directives.
pub(super) fn colour(directive: &Expr) -> Option<Colour> {
    if let Some((head, parts)) = directive.as_call() {
        let part = |part: &Expr| Some((part.approximate()?.clamp(0.0, 1.0) * 255.0).round() as u8);
        return match (head.name(), parts) {
            ("RGBColor", [r, g, b, ..]) => Some(Colour(part(r)?, part(g)?, part(b)?)),
            ("GrayLevel", [level, ..]) => part(level).map(|level| Colour(level, level, level)),
            ("Directive" | "List", _) => deep(|| parts.iter().find_map(colour)),
            _ => None,
        };
    }
    Some(match directive.as_symbol()?.name() {
        "Red" => Colour::RED,
        "Green" => Colour::GREEN,
        "Blue" => Colour::BLUE,
        "Black" => Colour::INK,
        "Gray" => Colour::GREY,
        "Orange" => Colour(230, 140, 0),
        "Purple" => Colour(128, 60, 160),
        "Brown" => Colour(140, 95, 50),
        "Magenta" => Colour(205, 40, 170),
        "Pink" => Colour(240, 128, 150),
        "Cyan" => Colour(0, 175, 205),
        "Yellow" => Colour(225, 195, 0),
        _ => return None,
    })
}
