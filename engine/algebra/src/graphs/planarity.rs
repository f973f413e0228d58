//! Planarity of a plain multigraph, with an embedding.
//!
//! **Algorithm.** The left-right test. A depth-first search orients the graph into tree edges and
//! back edges. The graph is planar exactly when the back edges can be split into a left and a right
//! class so that edges which would cross on one side of the tree lie on opposite sides. A second
//! search keeps those constraints on a stack of conflict pairs, and a third turns the sides into a
//! cyclic order at each node. Apart from sorting each node's edges, every pass is linear, and none
//! recurses.
//!
//! **Reference.** H. de Fraysseix, P. Ossona de Mendez, P. Rosenstiehl, *Trémaux trees and
//! planarity*, arXiv:math/0610935; U. Brandes, *The left-right planarity test* (2009).

const NONE: usize = usize::MAX;

/// Whether the graph on the nodes `0..node_count` can be drawn in the plane without crossings.
///
/// Loops and parallel edges are allowed.
///
/// # Panics
/// If an edge names a node that is not below `node_count`.
pub fn is_planar_graph(node_count: usize, edges: &[(usize, usize)]) -> bool {
    Search::run(node_count, &simple_edges(edges)).is_some()
}

/// A drawing of the graph in the plane, as the edges around each node in clockwise order, or `None`
/// if there is none. A loop is listed twice at its node.
///
/// The drawing depends on the numbering of the nodes, but not on the order of `edges`.
///
/// # Panics
/// If an edge names a node that is not below `node_count`.
pub fn planar_rotations(node_count: usize, edges: &[(usize, usize)]) -> Option<Vec<Vec<usize>>> {
    let simple = simple_edges(edges);
    let mut rotations = Search::run(node_count, &simple)?.rotations();
    let mut parallel = vec![Vec::new(); simple.len()];
    let mut loops = Vec::new();
    for (edge, &(a, b)) in edges.iter().enumerate() {
        match simple.binary_search(&(a.min(b), a.max(b))) {
            Ok(bundle) => parallel[bundle].push(edge),
            Err(_) => loops.push((a, edge)),
        }
    }
    for (node, rotation) in rotations.iter_mut().enumerate() {
        for bundle in std::mem::take(rotation) {
            if simple[bundle].0 == node {
                rotation.extend(&parallel[bundle]);
            } else {
                rotation.extend(parallel[bundle].iter().rev());
            }
        }
    }
    for (node, edge) in loops {
        rotations[node].extend([edge, edge]);
    }
    Some(rotations)
}

fn simple_edges(edges: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut simple: Vec<_> =
        edges.iter().filter(|(a, b)| a != b).map(|&(a, b)| (a.min(b), a.max(b))).collect();
    simple.sort_unstable();
    simple.dedup();
    simple
}

/// Back edges on one side, linked from `high` down to `low` by `Arc::reference`.
#[derive(Clone, Copy)]
struct Interval {
    low: usize,
    high: usize,
}

impl Interval {
    const EMPTY: Self = Self { low: NONE, high: NONE };

    fn is_empty(self) -> bool {
        self.high == NONE
    }
}

/// Two intervals that must lie on opposite sides.
#[derive(Clone, Copy)]
struct ConflictPair {
    left: Interval,
    right: Interval,
}

impl ConflictPair {
    fn swap(&mut self) {
        std::mem::swap(&mut self.left, &mut self.right);
    }
}

/// An edge as the search oriented it.
#[derive(Clone)]
struct Arc {
    from: usize,
    to: usize,
    /// The two least heights that back edges reach from here.
    low: usize,
    second_low: usize,
    /// A back edge that reaches `low`.
    low_edge: usize,
    nesting: isize,
    /// The side is opposite to that of `reference` if `flipped`, and the same otherwise.
    reference: usize,
    flipped: bool,
    stack_bottom: usize,
}

struct Search {
    arcs: Vec<Arc>,
    height: Vec<usize>,
    parent_arc: Vec<usize>,
    outgoing: Vec<Vec<usize>>,
    roots: Vec<usize>,
    conflicts: Vec<ConflictPair>,
}

impl Search {
    fn run(node_count: usize, edges: &[(usize, usize)]) -> Option<Self> {
        if node_count > 2 && edges.len() > 3 * node_count - 6 {
            return None;
        }
        let unseen = Arc {
            from: NONE,
            to: NONE,
            low: 0,
            second_low: 0,
            low_edge: NONE,
            nesting: 0,
            reference: NONE,
            flipped: false,
            stack_bottom: 0,
        };
        let mut search = Self {
            arcs: vec![unseen; edges.len()],
            height: vec![NONE; node_count],
            parent_arc: vec![NONE; node_count],
            outgoing: vec![Vec::new(); node_count],
            roots: Vec::new(),
            conflicts: Vec::new(),
        };
        search.orient(edges);
        search.sort_outgoing();
        search.choose_sides()?;
        Some(search)
    }

    fn orient(&mut self, edges: &[(usize, usize)]) {
        let mut incident = vec![Vec::new(); self.height.len()];
        for (edge, &(a, b)) in edges.iter().enumerate() {
            incident[a].push((edge, b));
            incident[b].push((edge, a));
        }
        let mut path = Vec::new();
        for root in 0..incident.len() {
            if self.height[root] != NONE {
                continue;
            }
            self.height[root] = 0;
            self.roots.push(root);
            path.push((root, incident[root].iter()));
            while let Some((node, rest)) = path.last_mut() {
                let node = *node;
                let Some(&(edge, other)) = rest.next() else {
                    path.pop();
                    if node != root {
                        self.finish_arc(self.parent_arc[node]);
                    }
                    continue;
                };
                let arc = &mut self.arcs[edge];
                if arc.from != NONE {
                    continue;
                }
                (arc.from, arc.to) = (node, other);
                (arc.low, arc.second_low) = (self.height[node], self.height[node]);
                self.outgoing[node].push(edge);
                if self.height[other] == NONE {
                    self.height[other] = self.height[node] + 1;
                    self.parent_arc[other] = edge;
                    path.push((other, incident[other].iter()));
                } else {
                    arc.low = self.height[other];
                    self.finish_arc(edge);
                }
            }
        }
    }

    /// Fixes the nesting depth of an arc whose low points are final, and passes them up the tree.
    fn finish_arc(&mut self, edge: usize) {
        let Arc { from, low, second_low, .. } = self.arcs[edge];
        self.arcs[edge].nesting = 2 * low as isize + isize::from(second_low < self.height[from]);
        let Some(parent) = self.arcs.get_mut(self.parent_arc[from]) else { return };
        if low < parent.low {
            parent.second_low = parent.low.min(second_low);
            parent.low = low;
        } else if low > parent.low {
            parent.second_low = parent.second_low.min(low);
        } else {
            parent.second_low = parent.second_low.min(second_low);
        }
    }

    fn sort_outgoing(&mut self) {
        for arcs in &mut self.outgoing {
            arcs.sort_by_key(|&edge| self.arcs[edge].nesting);
        }
    }

    fn choose_sides(&mut self) -> Option<()> {
        let mut path: Vec<_> = self.roots.iter().map(|&root| (root, 0)).collect();
        while let Some((node, position)) = path.pop() {
            if let Some(&edge) = self.outgoing[node].get(position) {
                path.push((node, position + 1));
                self.arcs[edge].stack_bottom = self.conflicts.len();
                let to = self.arcs[edge].to;
                if self.parent_arc[to] == edge {
                    path.push((to, 0));
                } else {
                    self.arcs[edge].low_edge = edge;
                    let right = Interval { low: edge, high: edge };
                    self.conflicts.push(ConflictPair { left: Interval::EMPTY, right });
                    self.add_return_edges(edge)?;
                }
            } else if self.parent_arc[node] != NONE {
                self.drop_finished_back_edges(self.parent_arc[node]);
                self.add_return_edges(self.parent_arc[node])?;
            }
        }
        Some(())
    }

    /// Constrains the back edges that return from `edge` against those of its earlier siblings.
    fn add_return_edges(&mut self, edge: usize) -> Option<()> {
        let Arc { from, low, low_edge, stack_bottom, .. } = self.arcs[edge];
        if low >= self.height[from] {
            return Some(());
        }
        let parent = self.parent_arc[from];
        if self.outgoing[from][0] == edge {
            self.arcs[parent].low_edge = low_edge;
            return Some(());
        }
        let mut merged = ConflictPair { left: Interval::EMPTY, right: Interval::EMPTY };
        while self.conflicts.len() > stack_bottom {
            let mut pair = self.conflicts.pop()?;
            if !pair.left.is_empty() {
                pair.swap();
            }
            if !pair.left.is_empty() {
                return None;
            }
            if self.arcs[pair.right.low].low > self.arcs[parent].low {
                self.append(&mut merged.right, pair.right);
            } else {
                self.arcs[pair.right.low].reference = self.arcs[parent].low_edge;
            }
        }
        while let Some(mut pair) = self.conflicts.last().copied() {
            if self.reaches_above(pair.right, low) {
                pair.swap();
            }
            if !self.reaches_above(pair.left, low) {
                break;
            }
            if self.reaches_above(pair.right, low) {
                return None;
            }
            self.conflicts.pop();
            self.append(&mut merged.right, pair.right);
            self.append(&mut merged.left, pair.left);
        }
        if !(merged.left.is_empty() && merged.right.is_empty()) {
            self.conflicts.push(merged);
        }
        Some(())
    }

    fn reaches_above(&self, interval: Interval, height: usize) -> bool {
        !interval.is_empty() && self.arcs[interval.high].low > height
    }

    fn append(&mut self, upper: &mut Interval, lower: Interval) {
        if upper.is_empty() {
            *upper = lower;
        } else if !lower.is_empty() {
            self.arcs[upper.low].reference = lower.high;
            upper.low = lower.low;
        }
    }

    /// On retreating over the tree arc `edge`, forgets the back edges that end at its source.
    fn drop_finished_back_edges(&mut self, edge: usize) {
        let node = self.arcs[edge].from;
        let low_of = |arcs: &[Arc], edge: usize| arcs.get(edge).map_or(NONE, |arc| arc.low);
        while let Some(mut pair) = self.conflicts.pop() {
            let lowest = low_of(&self.arcs, pair.left.low).min(low_of(&self.arcs, pair.right.low));
            if lowest == self.height[node] {
                if !pair.left.is_empty() {
                    self.arcs[pair.left.low].flipped = true;
                }
                continue;
            }
            pair.left = self.trim(pair.left, pair.right, node);
            pair.right = self.trim(pair.right, pair.left, node);
            self.conflicts.push(pair);
            if self.arcs[edge].low < self.height[node] {
                let (left, right) = (pair.left.high, pair.right.high);
                let left_is_higher =
                    left != NONE && (right == NONE || self.arcs[left].low > self.arcs[right].low);
                self.arcs[edge].reference = if left_is_higher { left } else { right };
            }
            break;
        }
    }

    fn trim(&mut self, mut interval: Interval, opposite: Interval, node: usize) -> Interval {
        while !interval.is_empty() && self.arcs[interval.high].to == node {
            interval.high = self.arcs[interval.high].reference;
        }
        if interval.is_empty() && interval.low != NONE {
            self.arcs[interval.low].reference = opposite.low;
            self.arcs[interval.low].flipped = true;
            interval.low = NONE;
        }
        interval
    }

    /// Makes every side absolute, so that `flipped` means left.
    fn resolve_sides(&mut self) {
        let mut chain = Vec::new();
        for start in 0..self.arcs.len() {
            let mut edge = start;
            while self.arcs[edge].reference != NONE {
                chain.push(edge);
                edge = std::mem::replace(&mut self.arcs[edge].reference, NONE);
            }
            while let Some(earlier) = chain.pop() {
                self.arcs[earlier].flipped ^= self.arcs[edge].flipped;
                edge = earlier;
            }
        }
    }

    fn rotations(mut self) -> Vec<Vec<usize>> {
        self.resolve_sides();
        for arc in self.arcs.iter_mut().filter(|arc| arc.flipped) {
            arc.nesting = -arc.nesting;
        }
        self.sort_outgoing();
        // The back edges that return to a node from the subtree of each of its tree arcs.
        let mut returning = vec![[Vec::new(), Vec::new()]; self.arcs.len()];
        let mut current_arc = vec![NONE; self.height.len()];
        let mut path: Vec<_> = self.roots.iter().map(|&root| (root, 0)).collect();
        while let Some((node, position)) = path.pop() {
            let Some(&edge) = self.outgoing[node].get(position) else { continue };
            path.push((node, position + 1));
            let Arc { to, flipped, .. } = self.arcs[edge];
            if self.parent_arc[to] == edge {
                current_arc[node] = edge;
                path.push((to, 0));
            } else {
                returning[current_arc[to]][usize::from(!flipped)].push(edge);
            }
        }
        let around = |(outgoing, &parent): (&Vec<usize>, &usize)| {
            let mut rotation: Vec<_> = (parent != NONE).then_some(parent).into_iter().collect();
            for &edge in outgoing {
                let [left, right] = &returning[edge];
                rotation.extend(left.iter().rev().chain([&edge]).chain(right.iter().rev()));
            }
            rotation
        };
        self.outgoing.iter().zip(&self.parent_arc).map(around).collect()
    }
}
