//! What the editor holds: placed nodes and the edges between them, which need not be a diagram.

use kasteleyn_core::{Error, Result};
use kasteleyn_draw::{Picture, Point, Rect, SketchNode, point};
use kasteleyn_math::{Colour, Context, Diagram, EdgeName};

/// The editor's page, less a margin, and the range of an edge's length on it, in pixels.
const PAGE_CENTRE: (f64, f64) = (400.0, 210.0);
const PAGE_ROOM: (f64, f64) = (720.0, 340.0);
const EDGE_LENGTHS: (f64, f64) = (56.0, 120.0);

/// A node, at a position in pixels with y downwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub x: i32,
    pub y: i32,
    pub white: bool,
    pub external: bool,
}

impl Node {
    pub fn at(&self) -> Point {
        point(self.x.into(), self.y.into())
    }

    /// The place of its sort in the numbering of a diagram's nodes.
    fn sort(&self) -> (bool, bool) {
        (!self.white, self.external)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Drawing {
    nodes: Vec<Node>,
    edges: Vec<(usize, usize)>,
    /// The edges' names in the diagram that was opened, until its graph is edited.
    pub(super) names: Option<Vec<EdgeName>>,
    editor_name: Option<String>,
}

impl Drawing {
    /// Each edge joins two positions in `nodes`.
    pub fn new(nodes: Vec<Node>, edges: Vec<(usize, usize)>) -> Result<Self> {
        let is_sound = |&(a, b): &(usize, usize)| a != b && a.max(b) < nodes.len();
        match edges.iter().position(|edge| !is_sound(edge)) {
            None => Ok(Self { nodes, edges, ..Self::default() }),
            Some(index) => Err(Error::new(format!(
                "edge {} must join two different nodes of the {} that the drawing has.",
                index + 1,
                nodes.len()
            ))),
        }
    }

    /// A diagram with its nodes at the given places.
    pub fn placed(diagram: &Diagram, places: &[Point]) -> Self {
        let node = |(index, place): (usize, &Point)| Node {
            x: place.x.round() as i32,
            y: place.y.round() as i32,
            white: diagram.colour(index) == Colour::White,
            external: diagram.is_external(index),
        };
        Self {
            nodes: places.iter().enumerate().map(node).collect(),
            edges: diagram.edges().iter().map(|edge| (edge.white(), edge.black())).collect(),
            names: Some(diagram.edges().iter().map(|edge| edge.name().clone()).collect()),
            editor_name: None,
        }
    }

    /// A diagram, laid out in the middle of the page.
    pub fn laid_out(diagram: &Diagram, context: &Context) -> Result<Self> {
        let places = kasteleyn_draw::node_positions(diagram, context)?;
        let bounds = Rect::enclosing(places.iter().copied());
        let fit = (PAGE_ROOM.0 / bounds.size().x).min(PAGE_ROOM.1 / bounds.size().y);
        let scale = fit.clamp(EDGE_LENGTHS.0, EDGE_LENGTHS.1);
        let centre = point(PAGE_CENTRE.0, PAGE_CENTRE.1);
        let places: Vec<_> =
            places.iter().map(|&at| centre + (at - bounds.centre()) * scale).collect();
        Ok(Self::placed(diagram, &places))
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn edges(&self) -> &[(usize, usize)] {
        &self.edges
    }

    /// The name by which `drawnDiagram` knows its editor.
    pub fn editor_name(&self) -> Option<&str> {
        self.editor_name.as_deref()
    }

    pub fn in_editor(self, name: Option<&str>) -> Self {
        Self { editor_name: name.map(str::to_owned), ..self }
    }

    /// Takes the edge names of `original` if only positions differ. After any other edit the old
    /// names could mislead, since they may be face labels.
    pub fn named_like(mut self, original: &Drawing) -> Self {
        let same_nodes =
            self.nodes.iter().map(Node::sort).eq(original.nodes.iter().map(Node::sort));
        self.names = original.names.clone().filter(|_| same_nodes && self.edges == original.edges);
        self
    }

    /// Each node's index in the diagram: white before black, and internal before external.
    pub fn node_numbers(&self) -> Vec<usize> {
        ranks(self.nodes.iter().map(Node::sort).collect())
    }

    /// Edges without names are `Z[1]`, `Z[2]`, ... along the rows of each block in turn.
    pub fn edge_names(&self) -> Vec<EdgeName> {
        if let Some(names) = &self.names {
            return names.clone();
        }
        let numbers = self.node_numbers();
        let place = |&(a, b): &(usize, usize)| {
            let (row, column) = if numbers[a] < numbers[b] { (a, b) } else { (b, a) };
            let (first, second) = (self.nodes[row], self.nodes[column]);
            (
                first.white == second.white,
                first.external,
                second.external,
                numbers[row],
                numbers[column],
            )
        };
        let name = |rank: usize| EdgeName::indexed("Z", [rank as i64 + 1]);
        ranks(self.edges.iter().map(place).collect()).into_iter().map(name).collect()
    }

    pub fn diagram(&self) -> Result<Diagram> {
        let numbers = self.node_numbers();
        for &(a, b) in &self.edges {
            if self.nodes[a].white == self.nodes[b].white {
                let (a, b) = (numbers[a] + 1, numbers[b] + 1);
                let message = format!(
                    "the drawing has an edge between nodes {a} and {b}, which have the same colour."
                );
                return Err(Error::new(message)
                    .with_hint("In the editor, click the + on that edge to insert a node."));
            }
        }
        let colour = |node: &Node| if node.white { Colour::White } else { Colour::Black };
        let sorts: Vec<_> = self.nodes.iter().map(|node| (colour(node), node.external)).collect();
        let edges = self.edge_names().into_iter().zip(&self.edges);
        Ok(Diagram::from_graph(&sorts, edges.map(|(name, &(a, b))| (name, a, b)))?)
    }

    pub fn picture(&self) -> Picture {
        let node =
            |node: &Node| SketchNode { at: node.at(), white: node.white, external: node.external };
        kasteleyn_draw::sketch(&self.nodes.iter().map(node).collect::<Vec<_>>(), &self.edges)
    }
}

/// Where each key comes in sorted order; equal keys keep their order.
fn ranks<K: Ord>(keys: Vec<K>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by_key(|&index| &keys[index]);
    let mut ranks = vec![0; keys.len()];
    for (rank, index) in order.into_iter().enumerate() {
        ranks[index] = rank;
    }
    ranks
}
