//! A graph is the expression `Graph[vertices, edges, options...]`, so its InputForm reads back.
//! Options named by strings carry what its picture needs.

use std::sync::Arc;

use indexmap::IndexSet;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxBuildHasher;

use super::{Annotation, Expr, sym};

/// An edge between vertices that are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub directed: bool,
}

#[derive(Clone, Default)]
pub struct Graph {
    pub vertices: IndexSet<Expr, FxBuildHasher>,
    pub links: Vec<Link>,
    /// Rules with distinct names.
    pub options: Vec<Expr>,
    /// The ways to step along each link, both for an undirected one, weighted by the link's index.
    pub arcs: DiGraph<(), usize>,
}

impl Graph {
    pub fn numbered(vertex_count: usize, edges: &[(usize, usize)], directed: bool) -> Graph {
        Graph {
            vertices: (1..=vertex_count).map(Expr::from).collect(),
            links: edges.iter().map(|&(from, to)| Link { from, to, directed }).collect(),
            ..Graph::default()
        }
    }

    /// From vertices, to which the edges add any that they lack. `None` if an edge is no edge.
    pub fn from_parts(
        vertices: &[Expr],
        edges: &[Expr],
        rules_are_directed: bool,
    ) -> Option<Graph> {
        let mut graph = Graph { vertices: vertices.iter().cloned().collect(), ..Graph::default() };
        for edge in edges {
            let (ends, directed) = edge_ends(edge, rules_are_directed)?;
            let [from, to] = ends.map(|end| graph.vertices.insert_full(end.clone()).0);
            graph.links.push(Link { from, to, directed });
        }
        Some(graph)
    }

    /// The graph that a value is, if it is one.
    pub fn of(value: &Expr) -> Option<Arc<Graph>> {
        let [vertices, edges, options @ ..] = value.args_of(sym::Graph)? else { return None };
        if let Some(Annotation::Graph(graph)) = value.annotation() {
            return Some(graph.clone());
        }
        let mut graph = Graph::from_parts(vertices.as_list()?, edges.as_list()?, true)?;
        for option in options {
            let (name, setting) = option.as_rule()?;
            graph.set_option(name.clone(), setting.clone());
        }
        Some(graph.finished())
    }

    /// The graph ready to be searched, once its vertices and links are all there.
    pub fn finished(mut self) -> Arc<Graph> {
        self.arcs = DiGraph::with_capacity(self.vertices.len(), self.links.len());
        for _ in 0..self.vertices.len() {
            self.arcs.add_node(());
        }
        for (index, link) in self.links.iter().enumerate() {
            let (from, to) = (NodeIndex::new(link.from), NodeIndex::new(link.to));
            self.arcs.add_edge(from, to, index);
            if !link.directed && from != to {
                self.arcs.add_edge(to, from, index);
            }
        }
        Arc::new(self)
    }

    pub fn into_value(self) -> Expr {
        let edges = Expr::list(self.links.iter().map(|&link| self.edge_value(link)));
        let mut parts = vec![Expr::list(&self.vertices), edges];
        parts.extend(self.options.iter().cloned());
        Expr::call(sym::Graph, parts).annotated(Annotation::Graph(self.finished()))
    }

    pub fn edge_value(&self, Link { from, to, directed }: Link) -> Expr {
        let head = if directed { sym::DirectedEdge } else { sym::UndirectedEdge };
        Expr::call(head, [self.vertices[from].clone(), self.vertices[to].clone()])
    }

    /// An option's setting, unless it is absent or Automatic.
    pub fn option(&self, name: &str) -> Option<&Expr> {
        let rule = self.options.iter().find(|rule| rule.args()[0].as_name() == Some(name))?;
        Some(&rule.args()[1]).filter(|setting| !setting.is(sym::Automatic))
    }

    pub fn set_option(&mut self, name: Expr, setting: Expr) {
        let same = |rule: &&mut Expr| rule.args()[0].as_name() == name.as_name();
        match self.options.iter_mut().find(same) {
            Some(rule) => *rule = Expr::rule(name, setting),
            None => self.options.push(Expr::rule(name, setting)),
        }
    }

    /// Sets the options of a call, of which the first of each name counts.
    pub fn set_options(&mut self, rules: &[Expr]) {
        for (index, rule) in rules.iter().enumerate() {
            let name = &rule.args()[0];
            if rules[..index].iter().all(|earlier| earlier.args()[0] != *name) {
                self.set_option(name.clone(), rule.args()[1].clone());
            }
        }
    }

    /// The vertices one step from a vertex, in order, each with the link that leads there.
    pub fn steps(&self, vertex: usize) -> Vec<(usize, usize)> {
        let arcs = self.arcs.edges(NodeIndex::new(vertex));
        let mut steps: Vec<_> = arcs.map(|arc| (arc.target().index(), *arc.weight())).collect();
        steps.sort_unstable();
        steps
    }

    pub fn vertex_list(&self, vertices: impl IntoIterator<Item = usize>) -> Expr {
        Expr::list(vertices.into_iter().map(|vertex| &self.vertices[vertex]))
    }

    pub fn is_acyclic_and_directed(&self) -> bool {
        self.links.iter().all(|link| link.directed)
            && petgraph::algo::toposort(&self.arcs, None).is_ok()
    }
}

/// The ends of `a -> b`, `a <-> b` or their long forms, and whether the edge is directed.
pub fn edge_ends(edge: &Expr, rules_are_directed: bool) -> Option<([&Expr; 2], bool)> {
    match edge.as_call()? {
        (sym::DirectedEdge, [from, to]) => Some(([from, to], true)),
        (sym::Rule, [from, to]) => Some(([from, to], rules_are_directed)),
        (sym::UndirectedEdge | sym::TwoWayRule, [from, to]) => Some(([from, to], false)),
        _ => None,
    }
}
