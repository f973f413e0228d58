//! Diagrams in normal form, as lists of points, and their generation up to isomorphism.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::diagrams::isomorphism::ColouredGraph;
use crate::{Context, Diagram, EdgeName, Result, Shape};

/// A set of relations, as bits.
pub(super) type Relations = u32;

/// The most relations that a search can hold, since pruning looks at every set of them.
pub(super) const MAX_RELATIONS: usize = 16;

/// A diagram in normal form, or the start of one: each point with the relations that it is in.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Incidence {
    /// How many points each relation has when the diagram is complete.
    pub(super) sizes: Vec<usize>,
    pub(super) inner: Vec<Relations>,
    pub(super) marked: Vec<Relations>,
}

/// One piece of the search: a start with all its inner points, and the degrees of the marked points
/// to come. No two pieces hold isomorphic diagrams.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Piece {
    pub(super) start: Incidence,
    pub(super) degrees: Vec<usize>,
}

pub(super) fn members(set: Relations) -> impl Iterator<Item = usize> {
    (0..Relations::BITS - set.leading_zeros())
        .filter(move |bit| set >> bit & 1 == 1)
        .map(|bit| bit as usize)
}

/// The non-increasing lists of `parts` numbers between `least` and `most` with this sum.
fn partitions(sum: usize, parts: usize, least: usize, most: usize) -> Vec<Vec<usize>> {
    if !(parts * least..=parts * most).contains(&sum) {
        return vec![];
    }
    if parts == 0 {
        return vec![vec![]];
    }
    let starting_with = |first| {
        partitions(sum - first, parts - 1, least, first)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    (least..=most.min(sum)).flat_map(starting_with).collect()
}

impl Incidence {
    fn points(&self) -> impl Iterator<Item = Relations> {
        self.inner.iter().chain(&self.marked).copied()
    }

    /// The same for isomorphic incidences only.
    pub(super) fn canonical(&self, context: &Context) -> Result<Self> {
        let (relations, inner) = (self.sizes.len(), self.inner.len());
        let colours = self.sizes.iter().map(|&size| size as u32);
        let colours = colours
            .chain(self.inner.iter().map(|_| u32::MAX - 1))
            .chain(self.marked.iter().map(|_| u32::MAX));
        let mut graph = ColouredGraph::new(colours.collect());
        for (point, set) in (relations..).zip(self.points()) {
            members(set).for_each(|relation| graph.add_edge(relation, point));
        }
        let label = graph.canonical_labelling(context)?;
        let mut points =
            self.points().map(|set| members(set).map(|r| 1 << label[r]).sum()).collect_vec();
        let mut marked = points.split_off(inner);
        points.sort_unstable();
        marked.sort_unstable();
        Ok(Self { sizes: self.sizes.iter().copied().sorted().collect(), inner: points, marked })
    }

    /// How many more points each relation takes.
    fn room(&self) -> Vec<usize> {
        let mut room = self.sizes.clone();
        self.points().flat_map(members).for_each(|relation| room[relation] -= 1);
        room
    }

    /// Whether `to_come` more marked points can give every set of relations the span that it needs.
    fn can_span(&self, k: usize, to_come: usize) -> bool {
        let room = self.room();
        let mut touched_by = vec![0_u64; room.len()];
        for (point, set) in self.points().enumerate() {
            members(set).for_each(|relation| touched_by[relation] |= 1 << point);
        }
        let inner_points = (1 << self.inner.len()) - 1;
        let mut sets = Vec::with_capacity(1 << room.len());
        sets.push((0, 0, 0));
        for (&touched, &room) in touched_by.iter().zip(&room) {
            for smaller in 0..sets.len() {
                let (size, points, free) = sets[smaller];
                let (size, points, free) = (size + 1, points | touched, free + room);
                let span =
                    if ((points & inner_points).count_ones() as usize) < size { k } else { 2 };
                if points.count_ones() as usize + free.min(to_come) < size + span {
                    return false;
                }
                sets.push((size, points, free));
            }
        }
        true
    }

    /// Every way, up to isomorphism, of adding inner or marked points with these degrees, such that
    /// the relations can still be filled by these and `later` more points.
    fn grown(
        &self,
        degrees: &[usize],
        later: usize,
        add: impl Fn(&mut Self, Relations, usize) -> bool,
        context: &Context,
    ) -> Result<BTreeSet<Self>> {
        let mut level = BTreeSet::from([self.clone()]);
        for (step, &degree) in degrees.iter().enumerate() {
            let to_come = degrees.len() - step - 1 + later;
            for parent in std::mem::take(&mut level) {
                context.check_memory(256 * level.len(), "the search for varieties")?;
                let room = parent.room();
                let (forced, open): (Vec<_>, Vec<_>) =
                    room.iter().positions(|&left| left > 0).partition(|&r| room[r] > to_come);
                let Some(choices) = degree.checked_sub(forced.len()) else { continue };
                for chosen in open.into_iter().combinations(choices) {
                    let mut child = parent.clone();
                    if add(&mut child, forced.iter().chain(&chosen).map(|r| 1 << r).sum(), to_come)
                    {
                        level.insert(child.canonical(context)?);
                    }
                }
            }
        }
        Ok(level)
    }

    /// The diagram whose points are white and whose legs end at black nodes, or with `swapped`
    /// colours the dual one.
    pub(super) fn diagram(&self, swapped: bool) -> Result<Diagram> {
        let (relations, n) = (self.sizes.len(), self.marked.len());
        let points = self.marked.iter().chain(&self.inner).enumerate();
        let edges =
            points.flat_map(|(point, &set)| members(set).map(move |relation| (point, relation)));
        let edges = edges.chain((0..n).map(|point| (point, relations + point))).zip(1_usize..);
        let entries = edges.map(|((point, relation), i)| {
            let (row, column) = if swapped { (relation, point) } else { (point, relation) };
            (EdgeName::indexed("Z", [i]), row, column)
        });
        let points = n + self.inner.len();
        let shape = if swapped {
            Shape::new(relations, n, points, 0)
        } else {
            Shape::new(points, 0, relations, n)
        };
        Diagram::from_entries(shape, entries)
    }
}

impl Piece {
    /// The piece that holds a diagram, not in canonical form.
    pub(super) fn of(diagram: &Incidence) -> Self {
        let degrees =
            diagram.marked.iter().map(|set| set.count_ones() as usize).sorted().rev().collect();
        Self { start: Incidence { marked: vec![], ..diagram.clone() }, degrees }
    }

    /// All pieces of the search in G(k,n), for 2 ≤ k ≤ n - 2, sorted.
    pub(super) fn all(k: usize, n: usize, context: &Context) -> Result<Vec<Self>> {
        let task = context.task("Dividing the search into pieces", None);
        let add_inner = |incidence: &mut Incidence, set, _| {
            incidence.inner.push(set);
            task.advance(1).is_ok()
        };
        let mut pieces = vec![];
        for inner in 0..=(k - 2) * (n - k) {
            let (relations, edges) = (n - k + inner, (k + 1) * (n - k) + 2 * inner);
            for sizes in partitions(edges, relations, 3, k + 1) {
                let empty =
                    Incidence { sizes, inner: vec![], marked: vec![] }.canonical(context)?;
                for inner_edges in 3 * inner..=edges - n {
                    let marked_degrees = partitions(edges - inner_edges, n, 1, relations);
                    for inner_degrees in partitions(inner_edges, inner, 3, relations) {
                        let starts = empty.grown(&inner_degrees, n, add_inner, context)?;
                        for start in starts.into_iter().filter(|start| start.can_span(k, n)) {
                            let piece = |degrees: &Vec<usize>| Self {
                                start: start.clone(),
                                degrees: degrees.clone(),
                            };
                            pieces.extend(marked_degrees.iter().map(piece));
                            context.check_memory(320 * pieces.len(), "the search for varieties")?;
                        }
                    }
                }
            }
        }
        context.check()?;
        pieces.sort_unstable();
        Ok(pieces)
    }

    /// The piece's diagrams that pass the test on spans, each once.
    pub(super) fn candidates(&self, k: usize, context: &Context) -> Result<BTreeSet<Incidence>> {
        let add_marked = |incidence: &mut Incidence, set, to_come| {
            incidence.marked.push(set);
            incidence.can_span(k, to_come)
        };
        self.start.grown(&self.degrees, 0, add_marked, context)
    }
}
