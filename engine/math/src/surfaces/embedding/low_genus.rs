//! Embeddings of low genus, for diagrams that are not planar.
//!
//! With the nodes and edges fixed, more faces mean a lower genus. The search starts from a maximal
//! planar subgraph, and puts the other edges in one by one, across a face where both ends lie on one
//! and over a new handle otherwise. It then takes out the edges around a random place and puts them
//! back, those with the fewest places to go first, keeping the result unless it is worse, and
//! starts afresh when that has long brought nothing. Among embeddings of one genus it prefers those
//! whose external edges lie in fewer faces.
//!
//! The genus found is an upper bound: the least is NP-hard (C. Thomassen, *The graph genus problem is
//! NP-complete*, 1989). The search stops early when it meets the bound from Euler's formula.

use super::disk::plain_edges;
use super::{is_planar_graph, planar_rotations};
use crate::{Colour, Context, Diagram, Result};
use kasteleyn_algebra::graphs::{RotationSystem, UnionFind};
use kasteleyn_base::Rng;

/// The most darts that the search may visit.
const EFFORT: usize = 60_000_000;
const ROUNDS_PER_EDGE: usize = 40;
const PATIENCE_PER_EDGE: usize = 5;

pub(super) fn rotations(diagram: &Diagram, context: &Context) -> Result<Vec<Vec<usize>>> {
    let edges = plain_edges(diagram);
    // Working in the order of the nodes makes the result independent of the edges' names.
    let mut order: Vec<_> = (0..edges.len()).collect();
    order.sort_by_key(|&edge| edges[edge]);
    let edges: Vec<_> = order.iter().map(|&edge| edges[edge]).collect();

    let mut search = Search {
        diagram,
        tails: edges.iter().flat_map(|&(white, black)| [white, black]).collect(),
        random: Rng::new(1),
        spent: 0,
    };
    let mut current = search.planar_start(&edges, context)?;
    let mut cost = search.cost(&current);
    let (mut best, mut best_cost) = (current.clone(), cost);
    let has_legs = search.tails.iter().any(|&node| diagram.is_external(node));
    let goal = (least_genus(diagram.node_count(), &edges), usize::from(has_legs));
    let mut rounds_without_gain = 0;
    for _ in 0..ROUNDS_PER_EDGE * edges.len() {
        if best_cost <= goal || search.spent > EFFORT {
            break;
        }
        context.check()?;
        let is_stuck = rounds_without_gain > PATIENCE_PER_EDGE * edges.len();
        let mut trial = if is_stuck { vec![Vec::new(); current.len()] } else { current.clone() };
        let loose = if is_stuck { (0..edges.len()).collect() } else { search.loosen(&mut trial) };
        search.insert_all(&mut trial, loose, context)?;
        let trial_cost = search.cost(&trial);
        rounds_without_gain =
            if is_stuck || trial_cost < cost { 0 } else { rounds_without_gain + 1 };
        if is_stuck || trial_cost <= cost {
            (current, cost) = (trial, trial_cost);
        }
        if cost < best_cost {
            (best, best_cost) = (current.clone(), cost);
        }
    }
    Ok(best.iter().map(|darts| darts.iter().map(|dart| order[dart / 2]).collect()).collect())
}

/// A face of a simple bipartite graph has at least four sides.
fn least_genus(node_count: usize, sorted_edges: &[(usize, usize)]) -> usize {
    let mut simple = sorted_edges.to_vec();
    simple.dedup();
    (simple.len() + 4).saturating_sub(2 * node_count).div_ceil(4).max(1)
}

/// The darts that leave each node, clockwise. Edge `e` has the darts `2e` and `2e + 1`.
type Rotations = Vec<Vec<usize>>;

struct Search<'a> {
    diagram: &'a Diagram,
    tails: Vec<usize>,
    random: Rng,
    spent: usize,
}

impl Search<'_> {
    fn planar_start(&mut self, edges: &[(usize, usize)], context: &Context) -> Result<Rotations> {
        let node_count = self.diagram.node_count();
        let (mut planar, mut kept, mut loose) = (Vec::new(), Vec::new(), Vec::new());
        let mut parts = UnionFind::new(node_count);
        let task = context.task("embedding", Some(edges.len() as u64));
        for (edge, &(white, black)) in edges.iter().enumerate() {
            task.advance(1)?;
            planar.push((white, black));
            if parts.union(white, black) || is_planar_graph(node_count, &planar) {
                kept.push(edge);
            } else {
                planar.pop();
                loose.push(edge);
            }
        }
        let mut rotations = planar_rotations(node_count, &planar).expect("each step was planar");
        for (node, rotation) in rotations.iter_mut().enumerate() {
            for edge in rotation {
                *edge = 2 * kept[*edge] + usize::from(self.diagram.colour(node) == Colour::Black);
            }
        }
        self.insert_all(&mut rotations, loose, context)?;
        Ok(rotations)
    }

    /// The walk that each dart lies on, and the number of walks.
    fn trace(&mut self, rotations: &Rotations) -> (Vec<usize>, usize) {
        self.spent += self.tails.len();
        let nodes = rotations.iter().map(|darts| darts.iter().copied());
        RotationSystem::new(self.tails.len() / 2, nodes.clone())
            .trace_faces(nodes.flatten(), |_, _| {})
    }

    /// The genus and the number of boundaries.
    fn cost(&mut self, rotations: &Rotations) -> (usize, usize) {
        let (walk_of, walks) = self.trace(rotations);
        let mut parts = UnionFind::new(rotations.len());
        let cycles = self.tails.chunks(2).filter(|ends| !parts.union(ends[0], ends[1])).count();
        let with_edges = |node: &usize| !rotations[*node].is_empty();
        let part_count =
            (0..rotations.len()).filter(with_edges).filter(|&n| parts.find(n) == n).count();
        let legs = (0..walk_of.len()).filter(|&dart| self.diagram.is_external(self.tails[dart]));
        let (mut open_walks, mut open_parts): (Vec<_>, Vec<_>) =
            legs.map(|dart| (walk_of[dart], parts.find(self.tails[dart]))).unzip();
        for list in [&mut open_walks, &mut open_parts] {
            list.sort_unstable();
            list.dedup();
        }
        let boundaries = open_walks.len() - open_parts.len().saturating_sub(1);
        ((cycles + part_count - walks) / 2, boundaries)
    }

    /// Takes out the edges at the nodes of a short random walk, and a few more from anywhere.
    fn loosen(&mut self, rotations: &mut Rotations) -> Vec<usize> {
        let mut loose = Vec::new();
        let mut node = self.tails[self.random.below(self.tails.len())];
        for _ in 0..=self.random.below(8) {
            loose.extend(rotations[node].iter().map(|dart| dart / 2));
            node = self.tails[rotations[node][self.random.below(rotations[node].len())] ^ 1];
        }
        for _ in 0..self.random.below(3) {
            loose.push(self.random.below(self.tails.len() / 2));
        }
        loose.sort_unstable();
        loose.dedup();
        for dart in loose.iter().flat_map(|edge| [2 * edge, 2 * edge + 1]) {
            rotations[self.tails[dart]].retain(|&other| other != dart);
        }
        loose
    }

    fn insert_all(
        &mut self,
        rotations: &mut Rotations,
        mut loose: Vec<usize>,
        context: &Context,
    ) -> Result<()> {
        while !loose.is_empty() {
            context.check()?;
            let (walk_of, _) = self.trace(rotations);
            let (at, places) = self.most_constrained(rotations, &loose, &walk_of);
            let edge = loose.swap_remove(at);
            let chosen = (!places.is_empty()).then(|| places[self.random.below(places.len())]);
            for (side, dart) in [2 * edge, 2 * edge + 1].into_iter().enumerate() {
                let rotation = &mut rotations[self.tails[dart]];
                let anywhere = self.random.below(rotation.len().max(1));
                rotation.insert(chosen.map_or(anywhere, |place| place[side]), dart);
            }
        }
        Ok(())
    }

    /// The position of the loose edge to insert next, and the pairs of corners that suit it.
    fn most_constrained(
        &mut self,
        rotations: &Rotations,
        loose: &[usize],
        walk_of: &[usize],
    ) -> (usize, Vec<[usize; 2]>) {
        let mut best = ((usize::MAX, 0), 0, Vec::new());
        for (at, &edge) in loose.iter().enumerate() {
            let nodes = [self.tails[2 * edge], self.tails[2 * edge + 1]];
            let ends = nodes.map(|node| &rotations[node]);
            let mut places = Vec::new();
            let rank = match ends.iter().position(|darts| darts.is_empty()) {
                None => {
                    for (i, &a) in ends[0].iter().enumerate() {
                        let shared =
                            (0..ends[1].len()).filter(|&j| walk_of[ends[1][j]] == walk_of[a]);
                        places.extend(shared.map(|j| [i, j]));
                    }
                    if places.is_empty() { 2 * walk_of.len() } else { places.len() }
                }
                Some(bare) if ends[1 - bare].is_empty() => 3 * walk_of.len(),
                Some(bare) => {
                    // A bare node is best put in a face that reaches its other neighbours.
                    let reached =
                        |walk: usize| self.reach(rotations, nodes[bare], loose, walk_of, walk);
                    let scores: Vec<_> =
                        ends[1 - bare].iter().map(|&d| reached(walk_of[d])).collect();
                    let top = scores.iter().max().copied();
                    let corners = (0..scores.len()).filter(|&i| Some(scores[i]) == top);
                    places.extend(corners.map(|i| if bare == 0 { [0, i] } else { [i, 0] }));
                    let is_leg = self.diagram.is_external(nodes[bare]);
                    if is_leg { 4 * walk_of.len() } else { walk_of.len() + places.len() }
                }
            };
            self.spent += 8;
            let rank = (rank, self.random.below(1 << 16));
            if rank < best.0 {
                best = (rank, at, places);
            }
        }
        (best.1, best.2)
    }

    /// How many of the loose edges at a bare node end on the walk; for an external node, how many
    /// external nodes lie on it.
    fn reach(
        &self,
        rotations: &Rotations,
        node: usize,
        loose: &[usize],
        walk_of: &[usize],
        walk: usize,
    ) -> usize {
        let on_walk = |other: &usize| rotations[*other].iter().any(|&dart| walk_of[dart] == walk);
        if self.diagram.is_external(node) {
            return self.diagram.external_nodes().filter(on_walk).count();
        }
        let darts = loose.iter().flat_map(|edge| [2 * edge, 2 * edge + 1]);
        let others =
            darts.filter(|&dart| self.tails[dart] == node).map(|dart| self.tails[dart ^ 1]);
        others.filter(on_walk).count()
    }
}
