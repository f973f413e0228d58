//! A graph with a clockwise order of the edges at each node, on the plane or the torus.
//!
//! Edge `e` has the darts `2e`, which runs forward, and `2e + 1`. An edge may be absent from the
//! rotations, so that edges keep their numbers while others are set aside or inserted.

use kasteleyn_algebra::graphs::{RotationSystem, UnionFind};

use crate::geometry::Point;

/// How many periods of the torus a step crosses in each direction; zero on the plane.
pub(super) type Shift = [i32; 2];

/// One copy of a node in the periodic cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site {
    pub node: usize,
    pub shift: Shift,
}

impl Site {
    pub fn home(node: usize) -> Site {
        Site { node, shift: [0, 0] }
    }

    pub fn offset(self, periods: [Point; 2]) -> Point {
        periods[0] * f64::from(self.shift[0]) + periods[1] * f64::from(self.shift[1])
    }
}

#[derive(Clone, Debug)]
pub(super) struct Link {
    pub ends: [usize; 2],
    pub shift: Shift,
    /// How many parallel edges are drawn along it; none for scaffolding.
    pub strands: usize,
    /// Where it has been split, the link that goes on from its end.
    pub onward: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Map {
    pub links: Vec<Link>,
    /// The darts that leave each node, clockwise.
    pub rotations: Vec<Vec<usize>>,
}

impl Map {
    /// A map whose edges are not yet in any rotation.
    pub fn new(node_count: usize, edges: &[(usize, usize)]) -> Map {
        let mut map = Map { links: Vec::new(), rotations: vec![Vec::new(); node_count] };
        for &(from, to) in edges {
            map.add_link(from, to, 1);
        }
        map
    }

    /// Sets a node's rotation from its edges, none of which is a loop.
    pub fn set_rotation(&mut self, node: usize, edges: impl Iterator<Item = usize>) {
        let leaving = |edge: usize| 2 * edge + usize::from(self.links[edge].ends[0] != node);
        self.rotations[node] = edges.map(leaving).collect();
    }

    pub fn add_node(&mut self) -> usize {
        self.rotations.push(Vec::new());
        self.rotations.len() - 1
    }

    /// The forward dart of a new link, which the caller puts in the rotations.
    pub fn add_link(&mut self, from: usize, to: usize, strands: usize) -> usize {
        self.links.push(Link { ends: [from, to], shift: [0, 0], strands, onward: None });
        2 * (self.links.len() - 1)
    }

    pub fn tail(&self, dart: usize) -> usize {
        self.links[dart / 2].ends[dart % 2]
    }

    pub fn head(&self, dart: usize) -> usize {
        self.tail(dart ^ 1)
    }

    pub fn strands(&self, dart: usize) -> usize {
        self.links[dart / 2].strands
    }

    /// The site that `dart` leads to from a copy of its tail.
    pub fn step(&self, from: Site, dart: usize) -> Site {
        let sign = if dart.is_multiple_of(2) { 1 } else { -1 };
        let shift = self.links[dart / 2].shift;
        let shift = [from.shift[0] + sign * shift[0], from.shift[1] + sign * shift[1]];
        Site { node: self.head(dart), shift }
    }

    /// The sites that the darts of a walk leave.
    pub fn sites(&self, walk: &[usize]) -> Vec<Site> {
        let Some(&first) = walk.first() else { return Vec::new() };
        let advance = |site: &mut Site, &dart: &usize| {
            let next = self.step(*site, dart);
            Some(std::mem::replace(site, next))
        };
        walk.iter().scan(Site::home(self.tail(first)), advance).collect()
    }

    /// Puts `dart` into the corner that lies on the right of `beside`, at the tail of both.
    pub fn insert_right_of(&mut self, beside: usize, dart: usize) {
        let node = self.tail(beside);
        let rotation = &mut self.rotations[node];
        let after = rotation.iter().position(|&other| other == beside).map_or(0, |at| at + 1);
        rotation.insert(after, dart);
    }

    /// Puts a new node inside an edge, and gives its darts forward and backward.
    pub fn split(&mut self, edge: usize) -> [usize; 2] {
        let middle = self.add_node();
        let Link { ends: [_, end], strands, onward, .. } = self.links[edge];
        let forward = self.add_link(middle, end, strands);
        self.links[forward / 2].onward = onward;
        self.links[edge].onward = Some(forward / 2);
        self.links[edge].ends[1] = middle;
        for dart in self.rotations[end].iter_mut().filter(|dart| **dart == 2 * edge + 1) {
            *dart = forward + 1;
        }
        self.rotations[middle] = vec![forward, 2 * edge + 1];
        [forward, 2 * edge + 1]
    }

    /// The sites that an edge passes through, both ends included.
    pub fn route(&self, edge: usize) -> Vec<Site> {
        let mut sites = vec![Site::home(self.tail(2 * edge))];
        for link in std::iter::successors(Some(edge), |&link| self.links[link].onward) {
            sites.push(self.step(sites[sites.len() - 1], 2 * link));
        }
        sites
    }

    /// The walk around each face, with the face on the right of its darts.
    pub fn faces(&self) -> Vec<Vec<usize>> {
        let anticlockwise = self.rotations.iter().map(|darts| darts.iter().rev().copied());
        RotationSystem::new(self.links.len(), anticlockwise).faces(0..2 * self.links.len())
    }

    /// For each node, the least node of its connected part.
    pub fn components(&self) -> Vec<usize> {
        let mut parts = UnionFind::new(self.rotations.len());
        for &dart in self.rotations.iter().flatten() {
            parts.union(self.tail(dart), self.head(dart));
        }
        (0..self.rotations.len()).map(|node| parts.find(node)).collect()
    }

    /// Keeps one edge of each run of parallel edges with nothing between them, and bends parallel
    /// edges that remain, so that straight links can draw the map. Gives the runs of the first
    /// `edge_count` edges, each from left to right, with the edge that is kept first.
    pub fn bundle(&mut self, edge_count: usize) -> Vec<Vec<usize>> {
        let mut right = vec![None; edge_count];
        let mut absorbed = vec![false; self.links.len()];
        for face in self.faces() {
            if let [a, b] = face[..]
                && a / 2 != b / 2
                && self.strands(a) > 0
            {
                let (forward, backward) = if a.is_multiple_of(2) { (a, b) } else { (b, a) };
                right[forward / 2] = Some(backward / 2);
                absorbed[backward / 2] = true;
            }
        }
        for rotation in &mut self.rotations {
            rotation.retain(|dart| !absorbed[dart / 2]);
        }
        let run = |first| std::iter::successors(Some(first), |&edge| right[edge]).collect();
        let bundles: Vec<Vec<usize>> = (0..edge_count).filter(|&e| !absorbed[e]).map(run).collect();
        let mut kept: Vec<_> =
            bundles.iter().map(|b| (self.links[b[0]].ends, self.links[b[0]].shift, b[0])).collect();
        kept.sort_unstable();
        for bundle in &bundles {
            self.links[bundle[0]].strands = bundle.len();
        }
        for parallel in kept.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|p| p.len() > 1) {
            for &(_, _, edge) in parallel {
                self.split(edge);
            }
        }
        bundles
    }
}
