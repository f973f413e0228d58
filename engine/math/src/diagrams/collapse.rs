//! Collapsing the nodes that have two edges.

use crate::{Colour, Diagram};

/// The diagram without bivalent nodes, as far as they can go.
///
/// First the two neighbours of each bivalent node are merged, where they are distinct and internal;
/// the merged node takes the earlier place. Then a bivalent node between an internal and an external
/// node replaces that external node, keeping its own colour and its inner edge. The edges that stay
/// keep their names, and valid face labels stay valid.
pub fn collapse_bivalent_nodes(diagram: &Diagram) -> Diagram {
    collapse_with_external_nodes(diagram).0
}

/// [`collapse_bivalent_nodes`], and the new node of each old external node, in their default order.
/// An external node that changes colour moves in that order.
pub fn collapse_with_external_nodes(diagram: &Diagram) -> (Diagram, Vec<usize>) {
    let mut graph = Graph {
        diagram,
        colours: (0..diagram.node_count()).map(|node| Some(diagram.colour(node))).collect(),
        ends: diagram.edges().iter().map(|edge| Some([edge.white(), edge.black()])).collect(),
        incident: (0..diagram.node_count()).map(|node| diagram.incident(node).to_vec()).collect(),
    };
    let (white, black): (Vec<_>, Vec<_>) =
        diagram.internal_nodes().partition(|&node| diagram.colour(node) == Colour::White);
    let order = [black, white].concat();
    while order.iter().filter(|&&node| graph.merge_neighbours(node)).count() > 0 {}
    while order.iter().filter(|&&node| graph.replace_external(node)).count() > 0 {}
    graph.finish()
}

/// A diagram being collapsed, in which the nodes and edges that are gone are `None`.
struct Graph<'a> {
    diagram: &'a Diagram,
    colours: Vec<Option<Colour>>,
    ends: Vec<Option<[usize; 2]>>,
    incident: Vec<Vec<usize>>,
}

impl Graph<'_> {
    /// The edges of a bivalent node and their far ends, the lower end first.
    fn arms(&self, node: usize) -> Option<[(usize, usize); 2]> {
        let [first, second] = self.incident[node][..] else { return None };
        let far = |edge: usize| self.ends[edge].map(|[a, b]| if a == node { b } else { a });
        let mut arms = [(far(first)?, first), (far(second)?, second)];
        arms.sort_unstable();
        Some(arms)
    }

    fn merge_neighbours(&mut self, node: usize) -> bool {
        let Some([(kept, first), (gone, second)]) = self.arms(node) else { return false };
        if kept == gone || self.diagram.is_external(kept) || self.diagram.is_external(gone) {
            return false;
        }
        self.remove_edge(first);
        self.remove_edge(second);
        self.colours[node] = None;
        self.absorb(kept, gone);
        true
    }

    fn replace_external(&mut self, node: usize) -> bool {
        let Some(arms) = self.arms(node) else { return false };
        let mut outer = arms.into_iter().filter(|&(end, _)| self.diagram.is_external(end));
        let (Some((external, leg)), None) = (outer.next(), outer.next()) else { return false };
        self.remove_edge(leg);
        self.colours[external] = self.colours[node];
        self.absorb(external, node);
        true
    }

    fn remove_edge(&mut self, edge: usize) {
        for node in self.ends[edge].take().into_iter().flatten() {
            self.incident[node].retain(|&other| other != edge);
        }
    }

    fn absorb(&mut self, kept: usize, gone: usize) {
        self.colours[gone] = None;
        for edge in std::mem::take(&mut self.incident[gone]) {
            self.ends[edge] =
                self.ends[edge].map(|ends| ends.map(|n| if n == gone { kept } else { n }));
            self.incident[kept].push(edge);
        }
    }

    fn finish(self) -> (Diagram, Vec<usize>) {
        let sort = |node: usize| Some((self.colours[node]?, self.diagram.is_external(node)));
        let mut kept: Vec<_> =
            (0..self.colours.len()).filter_map(|n| Some((sort(n)?, n))).collect();
        kept.sort_unstable();
        let mut new_index = vec![0; self.colours.len()];
        for (index, &(_, node)) in kept.iter().enumerate() {
            new_index[node] = index;
        }
        let nodes: Vec<_> = kept.iter().map(|&(sort, _)| sort).collect();
        let edges = self.diagram.edges().iter().zip(&self.ends).filter_map(|(edge, ends)| {
            ends.map(|[a, b]| (edge.name().clone(), new_index[a], new_index[b]))
        });
        let collapsed =
            Diagram::from_graph(&nodes, edges).expect("collapsing keeps a diagram valid");
        (collapsed, self.diagram.external_nodes().map(|node| new_index[node]).collect())
    }
}
