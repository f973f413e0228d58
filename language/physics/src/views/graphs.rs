//! The graph of a diagram, and the options of its picture.

use kasteleyn_core::Context;
use kasteleyn_core::typed::Options;
use kasteleyn_core::value::{Graph, edge_ends};
use kasteleyn_display::View;
use kasteleyn_draw::{DiagramStyle, Picture, diagram_picture};
use kasteleyn_math::{EdgeSet, matchings};
use kasteleyn_system::pictures::{bad_option, graph_picture, is_off, label};

use crate::convert::{Edges, diagram_value, read_diagram, read_edge_name};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(
        topic::PICTURES,
        "turnIntoGraph[diagram, edgenames = True]",
        typed!(turn_into_graph),
    )
    .options(
        "GraphHighlight -> None, PerfectOrientation -> False, FaceLabels -> Automatic, \
             ZigZags -> False, VertexLabels -> Automatic, EdgeLabels -> Automatic, \
             VertexCoordinates -> Automatic, \
             GraphLayout -> Automatic, ImageSize -> Automatic",
    )
    .summary("The diagram as a graph, which displays as its picture.")
    .definition(
        "The vertices are the node numbers, and the edges come in edge order. A diagram that \
             fits on a disk is drawn there without crossings, with its external nodes as squares \
             on the circle; one whose face labels tile a torus is drawn periodically.\n\n\
             `GraphHighlight` marks a matching or a list of edges. `PerfectOrientation` draws the \
             arrows of a matching, or with `True` of the default one. `FaceLabels -> True` numbers \
             the faces, and `ZigZags -> True` draws the zig-zag paths. `VertexLabels` and \
             `EdgeLabels` are `None`, or rules such as `3 -> x` or `Z[1] -> y` that stand in for \
             the numbers and names. `VertexCoordinates` gives a point for each node.",
    )
    .reference("Galloni, arXiv:1702.03949, section 4.1")
    .examples(&[
        (
            "box = {{{a, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}};\n\
                 VertexDegree[turnIntoGraph[box]]",
            "{3, 3, 1, 1, 3, 3, 1, 1}",
        ),
        (
            "box = {{{a, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}};\n\
                 turnIntoGraph[box, GraphHighlight -> a d, PerfectOrientation -> a d]",
            "",
        ),
    ]),
    Builtin::inert(topic::PICTURES, "GraphHighlight")
        .summary("An option of `turnIntoGraph`: a matching or a list of edges to mark."),
    Builtin::inert(topic::PICTURES, "PerfectOrientation")
        .summary("An option of `turnIntoGraph`: `True`, or a matching to orient by."),
    Builtin::inert(topic::PICTURES, "FaceLabels")
        .summary("An option of `turnIntoGraph`: whether faces show their numbers."),
    Builtin::inert(topic::PICTURES, "ZigZags")
        .summary("An option of `turnIntoGraph`: whether the zig-zag paths are drawn."),
];

fn edge_pairs(diagram: &Diagram) -> Vec<(usize, usize)> {
    diagram.edges().iter().map(|edge| (edge.white(), edge.black())).collect()
}

fn turn_into_graph(
    ev: &mut Evaluator,
    diagram: Diagram,
    edge_names: bool,
    Options(options): Options,
) -> Result<Expr> {
    let mut graph = Graph::numbered(diagram.node_count(), &edge_pairs(&diagram), false);
    graph.set_option(Expr::string("Diagram"), diagram_value(&diagram));
    if !edge_names {
        graph.set_option(Expr::symbol("EdgeLabels"), sym::None.into());
    }
    graph.set_options(&options);
    if graph.option("PerfectOrientation").is_some_and(|setting| setting.is(sym::True)) {
        let matching = matchings::default_matching(&diagram, ev.context())?;
        if matching.is_none() {
            ev.warn("the diagram has no perfect matching, so no orientation is drawn.");
        }
        let setting =
            matching.map_or(Expr::FALSE, |matching| Edges::of(&diagram).product(&matching));
        graph.set_option(Expr::symbol("PerfectOrientation"), setting);
    }
    let value = graph.into_value();
    ev.catalogue().presenter().check(&value).map(|()| value)
}

/// A graph that was made from a diagram is drawn as that diagram.
pub(crate) struct DiagramGraphs;

impl View for DiagramGraphs {
    fn picture(&self, value: &Expr, context: &Context) -> Option<kasteleyn_math::Result<Picture>> {
        let graph = Graph::of(value)?;
        let diagram = diagram_of(&graph)?;
        let draw = |positions| {
            let style = style(&graph, &diagram)
                .map_err(|error| kasteleyn_math::Error::invalid(error.to_string()))?;
            diagram_picture(&diagram, &DiagramStyle { positions, ..style }, context)
        };
        Some(graph_picture(&graph, Some(&draw), context))
    }

    fn follows(&self, value: &Expr, setting: &Expr) -> Option<bool> {
        let (name, choice) = setting.as_rule()?;
        let follows = match (name.as_name()?, choice.as_str()) {
            ("GraphHighlight" | "PerfectOrientation" | "FaceLabels" | "ZigZags", _) => true,
            ("EdgeLabels", Some("EdgeWeight")) => false,
            _ => return None,
        };
        diagram_of(&*Graph::of(value)?).map(|_| follows)
    }

    fn check(&self, value: &Expr) -> Result<()> {
        let Some(graph) = Graph::of(value) else { return Ok(()) };
        diagram_of(&graph).map_or(Ok(()), |diagram| style(&graph, &diagram).map(drop))
    }
}

/// The diagram that a graph was made from, unless its vertices or edges have since changed.
fn diagram_of(graph: &Graph) -> Option<Diagram> {
    let diagram = read_diagram(graph.option("Diagram")?).ok()?;
    let same_edges = graph.links.iter().map(|link| (link.from, link.to)).eq(edge_pairs(&diagram));
    (same_edges && graph.vertices.len() == diagram.node_count()).then_some(diagram)
}

/// The style that a graph's options ask for, but for positions.
fn style(graph: &Graph, diagram: &Diagram) -> Result<DiagramStyle> {
    let switch = |name: &str| {
        let read = |setting: &Expr| match setting.as_bool() {
            _ if is_off(setting) => Ok(false),
            on => on.ok_or_else(|| bad_option(name, "True or False", setting)),
        };
        graph.option(name).map(read).transpose()
    };
    let edges = |name: &str| {
        let setting = graph.option(name).filter(|setting| !is_off(setting));
        setting.map(|setting| edge_set(name, setting, diagram)).transpose()
    };
    let orientation = edges("PerfectOrientation")?;
    if let Some(matching) = &orientation {
        matchings::check_matching(diagram, matching)?;
    }
    let rules = |name: &str| {
        let items = graph.option(name).map(Expr::one_or_many).unwrap_or_default();
        items.iter().filter_map(Expr::as_rule).collect::<Vec<_>>()
    };
    let (of_edges, of_nodes) = (rules("EdgeLabels"), rules("VertexLabels"));
    let mut edge_labels = Vec::new();
    for &(edges, text) in &of_edges {
        let edges = edge_set("EdgeLabels", edges, diagram)?;
        edge_labels.extend(edges.iter().map(|edge| (edge, label(text))));
    }
    let node_label = |&(node, text): &(&Expr, &Expr)| {
        let wanted = format!("rules from the numbers 1 to {} to labels", diagram.node_count());
        let index = graph.vertices.get_index_of(node);
        Ok((index.ok_or_else(|| bad_option("VertexLabels", &wanted, node))?, label(text)))
    };
    Ok(DiagramStyle {
        edge_names: of_edges.is_empty() && !graph.option("EdgeLabels").is_some_and(is_off),
        edge_labels,
        node_numbers: of_nodes.is_empty() && !graph.option("VertexLabels").is_some_and(is_off),
        node_labels: of_nodes.iter().map(node_label).collect::<Result<_>>()?,
        highlight: edges("GraphHighlight")?.unwrap_or_default(),
        orientation,
        face_labels: switch("FaceLabels")?,
        zig_zags: switch("ZigZags")?.unwrap_or(false),
        positions: None,
    })
}

/// The edges in a list, product or ratio. `a <-> b` stands for all those between two nodes.
fn edge_set(option: &str, setting: &Expr, diagram: &Diagram) -> Result<EdgeSet> {
    let items = setting.one_or_many();
    let mut edges = EdgeSet::new();
    for factor in items.iter().flat_map(Expr::factors).filter(|factor| !factor.is_one()) {
        if let Some((ends, _)) = edge_ends(factor, false) {
            let ends = ends.map(|end| end.as_usize().and_then(|number| number.checked_sub(1)));
            for (edge, (white, black)) in edge_pairs(diagram).into_iter().enumerate() {
                if ends.contains(&Some(white)) && ends.contains(&Some(black)) {
                    edges.insert(edge);
                }
            }
            continue;
        }
        let name = read_edge_name(factor.base_and_exponent().0)
            .ok_or_else(|| bad_option(option, "a product or a list of edges", setting))?;
        edges.insert(diagram.edge_index(&name)?);
    }
    Ok(edges)
}
