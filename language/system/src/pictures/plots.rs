//! Plots. A plot's value is its own call, which Mathematica can draw too.

use kasteleyn_core::{Context, ErrorKind};
use kasteleyn_display::{Pictured, View};
use kasteleyn_draw::plot::{Bins, Marks, PlotStyle, bin_counts, plot_picture};
use kasteleyn_draw::{Label, Picture};

use super::options::{ImageSize, bad_option, colour, is_off, label};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::DISPLAY, "ListPlot[data]", plot)
        .options(
            "Joined -> False, PlotRange -> Automatic, PlotLabel -> None, AxesLabel -> None, ...",
        )
        .summary("A plot of heights over 1, 2, and so on, or of points `{x, y}`.")
        .definition(
            "`data` may be an association, or a list of several series. Entries that are no \
             numbers are left out. Further options are `PlotStyle`, `PlotLegends`, `GridLines`, \
             `AspectRatio` and `ImageSize`.",
        )
        .examples(&[(
            "ListPlot[{1, 4, 10, 12, 6}, Joined -> True, AxesLabel -> {\"level\", \"cells\"}]",
            "",
        )]),
    Builtin::new(topic::DISPLAY, "ListLinePlot[data]", plot)
        .options("PlotRange -> Automatic, PlotLabel -> None, AxesLabel -> None, ...")
        .summary("A `ListPlot` whose points are joined.")
        .examples(&[(
            "ListLinePlot[{{1, 2, 4}, {1, 3, 9}}, PlotLegends -> {\"twos\", \"threes\"}]",
            "",
        )]),
    Builtin::new(topic::DISPLAY, "Histogram[data, bins = Automatic, height = \"Count\"]", plot)
        .options("PlotRange -> Automatic, PlotLabel -> None, AxesLabel -> None, ...")
        .summary("A histogram of a list of numbers, or of several.")
        .definition(
            "`bins` is a rough number of bins, `{width}`, `{from, to, width}` or `{{ends}}`; a \
             bin holds its lower end. By default small integers get a bar each. `height` is \
             `\"Count\"`, `\"Probability\"` or `\"PDF\"`. Further options are `ChartStyle`, \
             `ChartLegends`, `GridLines`, `AspectRatio` and `ImageSize`.",
        )
        .examples(&[("Histogram[{1, 2, 2, 3, 3, 3, 5}]", "")]),
    Builtin::new(topic::DISPLAY, "BarChart[data]", plot)
        .options(
            "ChartLabels -> None, PlotRange -> Automatic, PlotLabel -> None, AxesLabel -> None, \
             ...",
        )
        .summary("A bar for each number, or a group of bars for each list of them.")
        .definition(
            "The keys of an association label its bars. Further options are `ChartStyle`, \
             `ChartLegends`, `GridLines`, `AspectRatio` and `ImageSize`.",
        )
        .examples(&[("BarChart[{6, 12, 10, 4, 1}, ChartLabels -> {0, 1, 2, 3, 4}]", "")]),
];

fn plot(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let call = args.unevaluated();
    if !args[0].may_hold(kasteleyn_core::value::mask::PATTERN) || args[0].as_list().is_some() {
        Plot::of(&call).map(|plot| plot.picture(ev.context())).transpose()?;
    }
    Ok(call)
}

pub(crate) struct Plots;

impl View for Plots {
    fn picture(&self, value: &Expr, context: &Context) -> Option<kasteleyn_base::Result<Picture>> {
        let plot = self.pictured(value).and(Plot::of(value))?;
        Some(plot.picture(context).map_err(|error| {
            context
                .check()
                .err()
                .unwrap_or(kasteleyn_base::Error::invalid(error.message.trim_end_matches('.')))
        }))
    }

    fn pictured(&self, value: &Expr) -> Option<Pictured> {
        let plot = Plot::of(value)?;
        let is_long = plot.data.has_head(sym::List) && plot.data.size() > MOST_READ_UNASKED;
        (is_long || plot.marks(&Context::new()).is_ok()).then_some(Pictured::Wholly)
    }

    fn follows(&self, value: &Expr, setting: &Expr) -> Option<bool> {
        let (plot, (name, choice)) = (Plot::of(value)?, setting.as_rule()?);
        Some(match name.as_name()? {
            "PlotLabel" | "AxesLabel" | "FrameLabel" | "PlotRange" | "ImageSize" => true,
            "Joined" => plot.kind == "ListPlot" || (plot.kind == "ListLinePlot") != is_off(choice),
            "Axes" => !is_off(choice),
            _ if is_off(choice) => true,
            "GridLines" => matches!(choice, Expr::Symbol(sym::Automatic | sym::All | sym::True)),
            "ChartLabels" => plot.kind == "BarChart" && labels(choice).is_some(),
            "PlotLegends" | "ChartLegends" => labels(choice).is_some(),
            _ if choice.is(sym::Automatic) => true,
            "PlotStyle" | "ChartStyle" => {
                choice.one_or_many().iter().all(|it| colour(it).is_some())
            }
            "AspectRatio" => number(choice).is_some(),
            _ => false,
        })
    }
}

/// Larger data is taken to be numbers until it is drawn.
const MOST_READ_UNASKED: u64 = 10_000;

/// Maps the items of a long list, and stops at an interrupt.
fn polled<T, U>(
    items: &[T],
    context: &Context,
    read: impl Fn(usize, &T) -> Option<U>,
) -> Result<Vec<U>> {
    let mut found = Vec::new();
    for (index, item) in items.iter().enumerate() {
        if index % (1 << 14) == 0 {
            context.check()?;
        }
        found.extend(read(index, item));
    }
    Ok(found)
}

fn labels(setting: &Expr) -> Option<Vec<Label>> {
    let placed = setting.as_call().filter(|(head, _)| head.name() == "Placed");
    let list = placed.and_then(|(_, args)| args.first()).unwrap_or(setting).as_list()?;
    Some(list.iter().map(label).collect())
}

struct Plot<'a> {
    kind: &'static str,
    data: &'a Expr,
    /// The bins and heights of a histogram, and the options.
    rest: &'a [Expr],
}

impl Plot<'_> {
    fn of(value: &Expr) -> Option<Plot<'_>> {
        let (head, [data, rest @ ..]) = value.as_call()? else { return None };
        let kind = head.name();
        matches!(kind, "ListPlot" | "ListLinePlot" | "Histogram" | "BarChart").then_some(Plot {
            kind,
            data,
            rest,
        })
    }

    /// The setting of the first option with one of these names, unless it is None or False.
    fn option(&self, names: &[&str]) -> Option<&Expr> {
        let mut rules = self.rest.iter().filter_map(Expr::as_rule);
        let (_, setting) =
            rules.find(|(name, _)| name.as_name().is_some_and(|n| names.contains(&n)))?;
        Some(setting).filter(|setting| !is_off(setting))
    }

    fn picture(&self, context: &Context) -> Result<Picture> {
        let picture =
            plot_picture(&self.marks(context)?, &self.style()?, context).map_err(refusal)?;
        Ok(ImageSize::read(self.option(&["ImageSize"]))?.apply(picture))
    }

    fn marks(&self, context: &Context) -> Result<Marks> {
        let not_data = || {
            let message = format!("the data must be a list of numbers, not {}.", self.data.brief());
            Error::argument(message)
        };
        let all = entries(self.data).ok_or_else(not_data)?;
        let is_point = |item: &Expr| {
            self.kind.starts_with("List")
                && item
                    .as_list()
                    .is_some_and(|p| p.len() == 2 && p.iter().all(|c| entries(c).is_none()))
        };
        let nested = all.iter().any(|(_, item)| entries(item).is_some())
            && !all.iter().all(|(_, item)| is_point(item) || entries(item).is_none());
        let series: Vec<Vec<Entry>> = match nested {
            true => all
                .iter()
                .map(|(_, item)| entries(item))
                .collect::<Option<_>>()
                .ok_or_else(not_data)?,
            false => vec![all.clone()],
        };
        let numbers = |entries: &Vec<Entry>| polled(entries, context, |_, (_, item)| number(item));
        let (marks, drawn) = match self.kind {
            "Histogram" => {
                let values: Vec<Vec<f64>> = series.iter().map(numbers).collect::<Result<_>>()?;
                (self.histogram(&values)?, values.iter().any(|values| !values.is_empty()))
            }
            "BarChart" => {
                let heights = |group: &Vec<Entry>| {
                    polled(group, context, |_, (_, height)| Some(number(height).unwrap_or(0.0)))
                };
                let keys = all.iter().filter_map(|(key, _)| key.map(label)).collect();
                let labels = self.labels(&["ChartLabels"]).unwrap_or(keys);
                let drawn = series.iter().flatten().any(|(_, height)| number(height).is_some());
                (
                    Marks::Bars {
                        groups: series.iter().map(heights).collect::<Result<_>>()?,
                        labels,
                    },
                    drawn,
                )
            }
            _ => {
                let series: Vec<Vec<(f64, f64)>> = series
                    .iter()
                    .map(|entries| polled(entries, context, point))
                    .collect::<Result<_>>()?;
                let drawn = series.iter().any(|points| !points.is_empty());
                let joined = self.kind == "ListLinePlot" || self.option(&["Joined"]).is_some();
                (Marks::Points { series, joined }, drawn)
            }
        };
        if drawn || series.iter().all(Vec::is_empty) { Ok(marks) } else { Err(not_data()) }
    }

    fn histogram(&self, values: &[Vec<f64>]) -> Result<Marks> {
        let mut given = self.rest.iter().take_while(|arg| arg.as_rule().is_none());
        let bins = given.next().filter(|bins| !bins.is(sym::Automatic)).map_or(
            Ok(Bins::Automatic),
            |spec| {
                bins(spec).ok_or_else(|| {
                    bad_option("bins", "n, {width}, {from, to, width} or {{ends}}", spec)
                })
            },
        )?;
        let ends = bins.ends(&values.concat()).map_err(refusal)?;
        let (by_total, by_width) = match given.next().filter(|height| !height.is(sym::Automatic)) {
            None => (false, false),
            Some(height) => match height.as_str() {
                Some("Count") => (false, false),
                Some("Probability") => (true, false),
                Some("PDF") => (true, true),
                _ => {
                    return Err(bad_option(
                        "height",
                        "\"Count\", \"Probability\" or \"PDF\"",
                        height,
                    ));
                }
            },
        };
        let heights = |values: &Vec<f64>| {
            let counts = bin_counts(values, &ends);
            let total = if by_total { counts.iter().sum::<usize>().max(1) as f64 } else { 1.0 };
            let widths = ends.windows(2).map(|bin| if by_width { bin[1] - bin[0] } else { 1.0 });
            counts.iter().zip(widths).map(|(&count, width)| count as f64 / total / width).collect()
        };
        Ok(Marks::Histogram { series: values.iter().map(heights).collect(), ends })
    }

    fn labels(&self, names: &[&str]) -> Option<Vec<Label>> {
        labels(self.option(names)?)
    }

    fn style(&self) -> Result<PlotStyle> {
        let shown = |text: &Expr| (!is_off(text) && !text.is(sym::Automatic)).then(|| label(text));
        let axes = self.option(&["AxesLabel", "FrameLabel"]);
        let colours = self.option(&["PlotStyle", "ChartStyle"]);
        let colours = colours.map_or(&[][..], |c| c.one_or_many());
        Ok(PlotStyle {
            title: self.option(&["PlotLabel"]).and_then(shown),
            axis_labels: match axes.and_then(Expr::as_list) {
                Some([x, y, ..]) => [shown(x), shown(y)],
                Some([x]) => [shown(x), None],
                _ => [None, axes.and_then(shown)],
            },
            ranges: self.option(&["PlotRange"]).map_or(Ok([[None; 2]; 2]), |setting| {
                let wanted = "{low, high} or {{left, right}, {low, high}}";
                ranges(setting).ok_or_else(|| bad_option("PlotRange", wanted, setting))
            })?,
            legends: self.labels(&["PlotLegends", "ChartLegends"]).unwrap_or_default(),
            colours: colours.iter().filter_map(colour).collect(),
            grid: self.option(&["GridLines"]).is_some(),
            aspect_ratio: self.option(&["AspectRatio"]).and_then(number),
        })
    }
}

fn refusal(error: kasteleyn_base::Error) -> Error {
    let mut error = Error::from(error);
    if error.kind == ErrorKind::Failure {
        error.kind = ErrorKind::Argument;
    }
    error
}

/// A value of a list, or of an association with its key.
type Entry<'a> = (Option<&'a Expr>, &'a Expr);

fn entries(value: &Expr) -> Option<Vec<Entry<'_>>> {
    match value.as_association() {
        Some(association) => {
            Some(association.iter().map(|(key, item)| (Some(key), item)).collect())
        }
        None => Some(value.as_list()?.iter().map(|item| (None, item)).collect()),
    }
}

fn number(value: &Expr) -> Option<f64> {
    value.approximate().filter(|number| number.is_finite())
}

fn point(index: usize, (key, item): &Entry) -> Option<(f64, f64)> {
    match item.as_list() {
        Some([x, y]) => number(x).zip(number(y)),
        _ => Some((key.and_then(number).unwrap_or(index as f64 + 1.0), number(item)?)),
    }
}

fn bins(spec: &Expr) -> Option<Bins> {
    Some(match spec.as_list() {
        None => Bins::Count(spec.as_usize().filter(|&count| count > 0)?),
        Some([only]) => match only.as_list() {
            Some(ends) => Bins::Ends(ends.iter().map(number).collect::<Option<_>>()?),
            None => Bins::Width(number(only)?),
        },
        Some([from, to, width]) => {
            Bins::Range { from: number(from)?, to: number(to)?, width: number(width)? }
        }
        Some(_) => return None,
    })
}

fn ranges(setting: &Expr) -> Option<[[Option<f64>; 2]; 2]> {
    let is_automatic = |value: &Expr| {
        value.as_symbol().is_some_and(|s| matches!(s.name(), "Automatic" | "All" | "Full"))
    };
    let end = |end: &Expr| if is_automatic(end) { Some(None) } else { number(end).map(Some) };
    let range = |range: &Expr| match range.as_list() {
        Some([low, high]) => Some([end(low)?, end(high)?]),
        Some(_) => None,
        None => end(range).map(|high| [high.map(|_| 0.0), high]),
    };
    match setting.as_list() {
        Some([x, y]) if x.has_head(sym::List) || y.has_head(sym::List) => {
            Some([range(x)?, range(y)?])
        }
        _ => Some([[None; 2], range(setting)?]),
    }
}
