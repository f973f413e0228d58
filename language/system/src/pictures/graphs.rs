//! The picture of a graph value, as its options ask.

use indexmap::IndexMap;
use kasteleyn_core::Context;
use kasteleyn_core::value::{Graph, Link, edge_ends};
use kasteleyn_display::{Pictured, View};
use kasteleyn_draw::graph::{Arrangement, Edge, Lattice, MOST_READABLE_CELLS, Network, Vertex};
use kasteleyn_draw::{Label, Picture, Point};

use super::options::{ImageSize, bad_option, is_off, label, position};
use crate::prelude::*;

/// A general graph with more vertices or edges shows a summary.
const MOST_READABLE_VERTICES: usize = 1000;
const MOST_READABLE_EDGES: usize = 4000;
/// Up to this many vertices show their names without being asked.
const MOST_NAMED_VERTICES: usize = 40;
const SEEING_IT_WHOLE: &str = "To draw it whole, evaluate Graph[%, \"Summary\" -> False].";

/// What a graph's options say about its picture.
struct Settings {
    size: ImageSize,
    arrangement: Option<Arrangement>,
    summary: Option<bool>,
}

pub(crate) struct Graphs;

impl View for Graphs {
    fn picture(&self, value: &Expr, context: &Context) -> Option<kasteleyn_base::Result<Picture>> {
        Some(graph_picture(&*Graph::of(value)?, None, context))
    }

    fn pictured(&self, value: &Expr) -> Option<Pictured> {
        Graph::of(value).map(|_| Pictured::Wholly)
    }

    fn follows(&self, value: &Expr, setting: &Expr) -> Option<bool> {
        let (graph, (name, choice)) = (Graph::of(value)?, setting.as_rule()?);
        let is_one_of = |names: &[&str]| choice.as_str().is_some_and(|it| names.contains(&it));
        let is_rules = choice.one_or_many().iter().all(|rule| rule.as_rule().is_some());
        let is_default = choice.is(sym::Automatic) || is_off(choice);
        Some(match name.as_name()? {
            "GraphLayout" => is_default || arrangement(choice).is_some(),
            "VertexLabels" => is_default || is_rules || is_one_of(&["Name", "Index"]),
            "EdgeLabels" if levels(&graph).is_some() => is_default,
            "EdgeLabels" => is_default || is_rules || is_one_of(&["Name", "EdgeWeight"]),
            "ImageSize" | "VertexCoordinates" | "EdgeWeight" | "DirectedEdges" | "Summary" => true,
            "Levels" | "Cells" | "Fields" | "Diagram" => true,
            _ => is_default,
        })
    }

    fn check(&self, value: &Expr) -> Result<()> {
        Graph::of(value).map_or(Ok(()), |graph| Settings::read(&graph).map(drop))
    }
}

impl Settings {
    fn read(graph: &Graph) -> Result<Settings> {
        Ok(Settings {
            size: ImageSize::read(graph.option("ImageSize"))?,
            arrangement: match graph.option("VertexCoordinates") {
                Some(setting) => Some(Arrangement::At(coordinates(graph, setting)?)),
                None => graph.option("GraphLayout").and_then(arrangement),
            },
            summary: graph.option("Summary").and_then(Expr::as_bool),
        })
    }
}

/// Mathematica has many more layouts; those without a near relative here get a warning.
fn arrangement(layout: &Expr) -> Option<Arrangement> {
    let first = layout.as_list().and_then(<[Expr]>::first).unwrap_or(layout);
    match first.as_rule().map_or(first, |(_, name)| name).as_str()? {
        "LayeredDigraphEmbedding" | "LayeredEmbedding" => Some(Arrangement::Layered),
        "CircularEmbedding" => Some(Arrangement::Circular),
        "SpringEmbedding" | "SpringElectricalEmbedding" => Some(Arrangement::Spring),
        "PlanarEmbedding" | "TutteEmbedding" => Some(Arrangement::Planar),
        _ => None,
    }
}

/// From a list of points in the order of the vertices, or of rules from vertices to points.
fn coordinates(graph: &Graph, setting: &Expr) -> Result<Vec<Point>> {
    let items = setting.as_list().unwrap_or_default();
    let rules: IndexMap<&Expr, &Expr> = items.iter().filter_map(Expr::as_rule).collect();
    let points: Option<Vec<Point>> = match rules.is_empty() {
        true => items.iter().map(position).collect(),
        false => graph.vertices.iter().map(|vertex| position(rules.get(vertex)?)).collect(),
    };
    let count = graph.vertices.len();
    let wanted = format!("a list of {count} points {{x, y}}, one for each vertex");
    let points = points.filter(|points| points.len() == count);
    points.ok_or_else(|| bad_option("VertexCoordinates", &wanted, setting))
}

/// Another package's way to draw a graph, given the vertices' places if the options fix them.
pub type DrawnBy<'a> = &'a dyn Fn(Option<Vec<Point>>) -> kasteleyn_base::Result<Picture>;

pub fn graph_picture(
    graph: &Graph,
    drawn_by: Option<DrawnBy>,
    context: &Context,
) -> kasteleyn_base::Result<Picture> {
    let Settings { size, arrangement, summary } =
        Settings::read(graph).map_err(|error| kasteleyn_base::Error::invalid(error.to_string()))?;
    let (vertices, edges) = (graph.vertices.len(), graph.links.len());
    let levels = levels(graph).filter(|_| matches!(arrangement, None | Some(Arrangement::Layered)));
    let picture = if let Some(level_sizes) = &levels {
        let arrows: Vec<_> = graph.links.iter().map(|link| (link.from, link.to)).collect();
        let lattice = Lattice { level_sizes, arrows: &arrows };
        if summary.unwrap_or(vertices > MOST_READABLE_CELLS) {
            lattice.summary(SEEING_IT_WHOLE)
        } else {
            let labels = vertex_labels(graph, true);
            lattice.picture(&|cell| (labels[cell].clone(), cell_tooltip(graph, cell)), context)?
        }
    } else if summary.unwrap_or(vertices > MOST_READABLE_VERTICES || edges > MOST_READABLE_EDGES) {
        Network::summary(vertices, edges, SEEING_IT_WHOLE)
    } else if let Some(draw) = drawn_by {
        draw(arrangement.map(|a| network(graph).positions(&a, context)).transpose()?)?
    } else {
        let automatic = || match graph.option("Fields") {
            Some(_) => Arrangement::Quiver,
            None if edges > 0 && graph.is_acyclic_and_directed() => Arrangement::Downward,
            None => Arrangement::Automatic,
        };
        network(graph).picture(&arrangement.unwrap_or_else(automatic), context)?
    };
    Ok(size.apply(picture))
}

/// The sizes of a lattice's levels, if its vertices and arrows still fit them.
fn levels(graph: &Graph) -> Option<Vec<usize>> {
    let sizes = graph.option("Levels")?.as_list()?.iter().map(Expr::as_usize);
    let sizes: Vec<usize> = sizes.collect::<Option<_>>()?;
    let total = sizes.iter().try_fold(0_usize, |total, &size| total.checked_add(size))?;
    if total != graph.vertices.len() || total == 0 {
        return None;
    }
    let level: Vec<usize> = sizes
        .iter()
        .enumerate()
        .flat_map(|(level, &size)| std::iter::repeat_n(level, size))
        .collect();
    graph.links.iter().all(|link| level[link.to] == level[link.from] + 1).then_some(sizes)
}

/// The entry for one vertex or edge in an option that lists one for each.
fn entry<'a>(graph: &'a Graph, option: &str, index: usize) -> Option<&'a Expr> {
    graph.option(option)?.as_list()?.get(index)
}

fn cell_tooltip(graph: &Graph, vertex: usize) -> String {
    let name = graph.vertices[vertex].brief();
    entry(graph, "Cells", vertex).map_or(name.clone(), |edges| format!("{name}: {edges}"))
}

fn vertex_labels(graph: &Graph, by_default: bool) -> Vec<Option<Label>> {
    let setting = graph.option("VertexLabels");
    let rules = setting.map(rules_of).filter(|rules| !rules.is_empty());
    let rules = rules.map(|rules| rules.into_iter().collect::<IndexMap<_, _>>());
    let label_of = |(index, vertex): (usize, &Expr)| match (setting, &rules) {
        (_, Some(rules)) => rules.get(vertex).map(|text| label(text)),
        (Some(setting), _) if is_off(setting) => None,
        (Some(setting), _) if setting.as_str() == Some("Index") => Some(label(&(index + 1).into())),
        _ => (setting.is_some() || by_default).then(|| label(vertex)),
    };
    graph.vertices.iter().enumerate().map(label_of).collect()
}

fn rules_of(setting: &Expr) -> Vec<(&Expr, &Expr)> {
    setting.one_or_many().iter().filter_map(Expr::as_rule).collect()
}

fn network(graph: &Graph) -> Network {
    let labels = vertex_labels(graph, graph.vertices.len() <= MOST_NAMED_VERTICES);
    let vertex = |(index, label): (usize, Option<Label>)| {
        let told = label.is_some() && graph.option("Cells").is_none();
        Vertex { tooltip: if told { String::new() } else { cell_tooltip(graph, index) }, label }
    };
    let setting = graph.option("EdgeLabels");
    let mut given = IndexMap::new();
    for (edge, text) in setting.map(rules_of).unwrap_or_default() {
        if let Some(([from, to], directed)) = edge_ends(edge, true) {
            given.insert((from, to), text);
            if !directed {
                given.insert((to, from), text);
            }
        }
    }
    let edge = |(index, &Link { from, to, directed }): (usize, &Link)| {
        let ends = (&graph.vertices[from], &graph.vertices[to]);
        let meaning = entry(graph, "Fields", index).or(entry(graph, "EdgeWeight", index));
        let spelled = || {
            let arrow = if directed { '→' } else { '↔' };
            Label::plain(&format!("{} {arrow} {}", ends.0.brief(), ends.1.brief()))
        };
        let label = match setting.and_then(Expr::as_str) {
            Some("EdgeWeight") => meaning.map(label),
            Some("Name") => Some(entry(graph, "Fields", index).map_or_else(spelled, label)),
            _ => given.get(&ends).map(|text| label(text)),
        };
        Edge { from, to, directed, label, tooltip: meaning.map(Expr::brief).unwrap_or_default() }
    };
    Network {
        vertices: labels.into_iter().enumerate().map(vertex).collect(),
        edges: graph.links.iter().enumerate().map(edge).collect(),
    }
}
