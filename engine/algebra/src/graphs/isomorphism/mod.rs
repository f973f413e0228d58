//! Canonical forms and isomorphisms of coloured graphs.
//!
//! **Definitions.** A graph here has coloured vertices and any mixture of undirected edges and
//! arcs, loops and parallel ones included. An isomorphism keeps colours, kinds, directions and
//! multiplicities. A canonical labelling numbers the vertices so that isomorphic graphs, and only
//! they, become equal.
//!
//! **Algorithm.** Each connected component is labelled by individualisation and refinement: split
//! the vertices until those of one cell have equally many neighbours in every cell, single out in
//! turn each vertex of one cell, and repeat. The best leaf of this tree is the labelling. Two
//! leaves that give the same graph reveal an automorphism, which prunes the tree.
//!
//! **Why that is right.** No step looks at the vertices' names, so isomorphic graphs have the same
//! tree and the same best leaf. Hashes only order the leaves; graphs are compared exactly.
//!
//! **Reference.** McKay and Piperno, *Practical graph isomorphism, II*, arXiv:1301.1493.

mod partition;
mod search;
#[cfg(test)]
mod tests;

use super::UnionFind;
use kasteleyn_base::{Context, Result};

/// An undirected edge or an arc. The ends of an undirected edge are in increasing order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Link {
    from: u32,
    to: u32,
    directed: bool,
}

impl Link {
    fn new(from: u32, to: u32, directed: bool) -> Self {
        if directed || from <= to {
            Self { from, to, directed }
        } else {
            Self { from: to, to: from, directed }
        }
    }

    fn relabelled(self, label: &[u32]) -> Self {
        Self::new(label[self.from as usize], label[self.to as usize], self.directed)
    }
}

/// A graph with coloured vertices, numbered from 0, and with undirected edges, arcs or both.
///
/// `==` compares vertex by vertex and edge by edge; see [`Self::canonical_form`] for isomorphism.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ColouredGraph {
    colours: Vec<u32>,
    links: Vec<Link>,
}

impl ColouredGraph {
    /// A graph without edges that has one vertex for each entry of `colours`.
    pub fn new(colours: Vec<u32>) -> Self {
        Self { colours, links: Vec::new() }
    }

    /// Adds an undirected edge.
    ///
    /// # Panics
    /// If an end is no vertex.
    pub fn add_edge(&mut self, a: usize, b: usize) {
        self.add_link(a, b, false);
    }

    /// Adds an arc.
    ///
    /// # Panics
    /// If an end is no vertex.
    pub fn add_arc(&mut self, from: usize, to: usize) {
        self.add_link(from, to, true);
    }

    fn add_link(&mut self, from: usize, to: usize, directed: bool) {
        assert!(from.max(to) < self.colours.len(), "an edge must join vertices of the graph");
        self.links.push(Link::new(from as u32, to as u32, directed));
    }

    /// The ends of each edge or arc. In a canonical form they are in increasing order.
    pub fn links(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.links.iter().map(|link| (link.from as usize, link.to as usize))
    }

    /// The number that each vertex has in the canonical form. Numbers increase with colours.
    ///
    /// The labelling is repeatable, but another version of this crate may choose another one.
    pub fn canonical_labelling(&self, context: &Context) -> Result<Vec<usize>> {
        Ok(self.labelling(context)?.into_iter().map(|label| label as usize).collect())
    }

    /// A relabelled copy that is equal for two graphs exactly when they are isomorphic.
    pub fn canonical_form(&self, context: &Context) -> Result<Self> {
        Ok(self.relabelled(&self.labelling(context)?))
    }

    /// The image in `other` of each vertex under some isomorphism, if there is one.
    pub fn isomorphism(&self, other: &Self, context: &Context) -> Result<Option<Vec<usize>>> {
        if self.colours.len() != other.colours.len() || self.links.len() != other.links.len() {
            return Ok(None);
        }
        let (ours, theirs) = (self.labelling(context)?, other.labelling(context)?);
        if self.relabelled(&ours) != other.relabelled(&theirs) {
            return Ok(None);
        }
        let vertex_with = inverse(&theirs);
        Ok(Some(ours.iter().map(|&label| vertex_with[label as usize] as usize).collect()))
    }

    fn relabelled(&self, label: &[u32]) -> Self {
        let colours = inverse(label).iter().map(|&v| self.colours[v as usize]).collect();
        Self { colours, links: self.relabelled_links(label) }
    }

    fn relabelled_links(&self, label: &[u32]) -> Vec<Link> {
        let mut links: Vec<Link> = self.links.iter().map(|link| link.relabelled(label)).collect();
        links.sort_unstable();
        links
    }

    fn labelling(&self, context: &Context) -> Result<Vec<u32>> {
        let (component, count) = self.components();
        if count <= 1 {
            return search::best_labelling(self, context);
        }
        // Refinement cannot tell regular components apart, so each is labelled alone.
        let mut parts = vec![(Self::new(Vec::new()), Vec::new()); count];
        let mut local = vec![0; self.colours.len()];
        for (v, &colour) in self.colours.iter().enumerate() {
            let (part, members) = &mut parts[component[v] as usize];
            local[v] = members.len() as u32;
            part.colours.push(colour);
            members.push(v as u32);
        }
        for link in &self.links {
            parts[component[link.from as usize] as usize].0.links.push(link.relabelled(&local));
        }
        for (part, members) in &mut parts {
            let label = search::best_labelling(part, context)?;
            *part = part.relabelled(&label);
            *members = inverse(&label).iter().map(|&v| members[v as usize]).collect();
        }
        parts.sort();
        let mut order: Vec<u32> = parts.into_iter().flat_map(|(_, members)| members).collect();
        order.sort_by_key(|&v| self.colours[v as usize]);
        Ok(inverse(&order))
    }

    /// The connected component of each vertex, and how many there are.
    fn components(&self) -> (Vec<u32>, usize) {
        let mut classes = UnionFind::new(self.colours.len());
        self.links.iter().for_each(|link| _ = classes.union(link.from as usize, link.to as usize));
        let (mut component, mut count) = (Vec::with_capacity(self.colours.len()), 0);
        for v in 0..self.colours.len() {
            let least = classes.find(v);
            component.push(if least == v { count } else { component[least] });
            count += u32::from(least == v);
        }
        (component, count as usize)
    }
}

fn inverse(permutation: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; permutation.len()];
    for (from, &to) in permutation.iter().enumerate() {
        inverse[to as usize] = from as u32;
    }
    inverse
}
