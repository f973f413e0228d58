//! The cyclic orders at the nodes that face labels allow.
//!
//! Clockwise around a node, the face on the right of one dart is on the left of the next. That fixes
//! the order unless a face meets the node twice. Then the order must still be one cycle through all
//! the node's darts, and we want each label to close into one face: no walk of a label may close
//! while the label has other sides, or reaches a boundary.
//!
//! Nodes that share no repeated label do not constrain each other, so each group of nodes is searched
//! by itself, by branch and bound on the number of walks that close too early. That number is zero
//! for labels that come from faces which are disks.

use std::collections::BTreeMap;

use super::{Dart, FaceLabels};
use crate::{Context, Diagram, Error, ErrorKind, Result};
use kasteleyn_algebra::graphs::UnionFind;

/// How many equally good orders a group of nodes reports.
const MOST_CHOICES: usize = 24;
/// How many darts the search of one group may visit.
const EFFORT: usize = 5_000_000;

/// Darts whose successors the labels leave open, and the best ways to choose them.
pub(super) struct OpenOrders {
    pub darts: Vec<Dart>,
    pub choices: Vec<Vec<Dart>>,
}

/// One allowed next dart clockwise for every dart, and the places where there are others. A dart
/// that leaves an external node is its own successor.
pub(super) fn solve(
    diagram: &Diagram,
    labels: &FaceLabels,
    context: &Context,
) -> Result<(Vec<Dart>, Vec<OpenOrders>)> {
    let mut clockwise: Vec<_> = (0..2 * diagram.edge_count()).map(Dart).collect();
    let mut open: Vec<(usize, Dart, Vec<Dart>)> = Vec::new();
    let mut groups = UnionFind::new(diagram.node_count());
    let mut first_node_of_label = BTreeMap::new();
    for node in (0..diagram.node_count()).filter(|&node| !diagram.is_external(node)) {
        let darts: Vec<_> =
            diagram.incident(node).iter().map(|&e| Dart::leaving(diagram, node, e)).collect();
        let corners = corners(&darts, labels);
        if !link_into_one_cycle(&darts, &corners, &mut clockwise) {
            return Err(Error::new(
                ErrorKind::FaceLabels,
                format!(
                    "the face labels of the edges at node {} form separate cycles, so they give \
                     no order around it",
                    node + 1
                ),
            )
            .with_hint("relabel them, or let labelFaces do it"));
        }
        for (label, [before, after]) in corners.into_iter().filter(|(_, c)| c[0].len() > 1) {
            groups.union(node, *first_node_of_label.entry(label).or_insert(node));
            open.extend(before.into_iter().map(|dart| (node, dart, after.clone())));
        }
    }
    let mut by_group: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for slot in open {
        by_group.entry(groups.find(slot.0)).or_default().push(slot);
    }
    let mut search = Search {
        labels,
        next: clockwise.iter().copied().map(Some).collect(),
        taken: vec![false; clockwise.len()],
        spent: 0,
    };
    for node in diagram.external_nodes() {
        for &edge in diagram.incident(node) {
            search.next[Dart::leaving(diagram, node, edge).0] = None;
        }
    }
    let mut result = Vec::new();
    for slots in by_group.into_values() {
        let choices = search.best_choices(&slots, context)?;
        let darts: Vec<_> = slots.iter().map(|slot| slot.1).collect();
        for (dart, &next) in darts.iter().zip(choices.first().into_iter().flatten()) {
            clockwise[dart.0] = next;
        }
        for dart in &darts {
            search.next[dart.0] = Some(clockwise[dart.0]);
        }
        if choices.len() > 1 {
            result.push(OpenOrders { darts, choices });
        }
    }
    Ok((clockwise, result))
}

/// For each label at a node, the darts that have it on their right and those that have it on their
/// left.
type Corners = BTreeMap<i64, [Vec<Dart>; 2]>;

fn corners(darts: &[Dart], labels: &FaceLabels) -> Corners {
    let mut corners = Corners::new();
    for &dart in darts {
        corners.entry(labels.left(dart.reversed())).or_default()[0].push(dart);
        corners.entry(labels.left(dart)).or_default()[1].push(dart);
    }
    corners
}

/// Pairs the darts off at each label, then joins cycles that share a label by trading successors.
fn link_into_one_cycle(darts: &[Dart], corners: &Corners, clockwise: &mut [Dart]) -> bool {
    let position = |dart: Dart| darts.partition_point(|&other| other < dart);
    let mut cycles = UnionFind::new(darts.len());
    for [before, after] in corners.values() {
        for (&dart, &next) in before.iter().zip(after) {
            clockwise[dart.0] = next;
            cycles.union(position(dart), position(next));
        }
    }
    for [before, _] in corners.values() {
        for &dart in &before[1..] {
            if cycles.union(position(before[0]), position(dart)) {
                clockwise.swap(before[0].0, dart.0);
            }
        }
    }
    (1..darts.len()).all(|at| cycles.find(at) == cycles.find(0))
}

struct Search<'a> {
    labels: &'a FaceLabels,
    next: Vec<Option<Dart>>,
    taken: Vec<bool>,
    spent: usize,
}

impl Search<'_> {
    /// The successors of the slots' darts, for each way to close the fewest walks too early.
    fn best_choices(
        &mut self,
        slots: &[(usize, Dart, Vec<Dart>)],
        context: &Context,
    ) -> Result<Vec<Vec<Dart>>> {
        let label_at = |at: usize| self.labels.left(slots[at].1.reversed());
        let last_of_label: BTreeMap<_, _> = (0..slots.len()).map(|at| (label_at(at), at)).collect();
        let may_close: Vec<_> = (0..slots.len())
            .map(|at| last_of_label[&label_at(at)] == at && !self.labels.is_external(label_at(at)))
            .collect();
        self.spent = 0;
        let (mut best, mut least) = (Vec::new(), usize::MAX);
        // Allowing one more early walk at a time finds the usual answer, none, without detours.
        for allowed in [0, 1, 2, usize::MAX - 1] {
            let limit = self.spent + EFFORT / 4;
            for (_, dart, candidates) in slots {
                self.next[dart.0] = None;
                candidates.iter().for_each(|next| self.taken[next.0] = false);
            }
            // Each entry is a chosen candidate and the early walks so far.
            let mut path: Vec<(usize, usize)> = Vec::new();
            let mut candidate = 0;
            while self.spent < limit && (best.len() < MOST_CHOICES || least > 3) {
                context.check()?;
                let (at, early) = (path.len(), path.last().map_or(0, |step| step.1));
                if at == slots.len() {
                    if early < least {
                        best.clear();
                        least = early;
                    }
                    if best.len() < MOST_CHOICES {
                        best.push(
                            slots.iter().zip(&path).map(|(slot, step)| slot.2[step.0]).collect(),
                        );
                    }
                } else if let Some(&next) = slots[at].2.get(candidate) {
                    let (node, dart, _) = slots[at];
                    let ends_node = slots.get(at + 1).is_none_or(|slot| slot.0 != node);
                    candidate += 1;
                    if self.taken[next.0] || !ends_node && self.leads_to(next, dart, |d| d) {
                        continue;
                    }
                    let closes = self.leads_to(next, dart.reversed(), Dart::reversed);
                    let early = early + usize::from(closes && !may_close[at]);
                    if early <= allowed.min(least) {
                        (self.next[dart.0], self.taken[next.0]) = (Some(next), true);
                        path.push((std::mem::take(&mut candidate) - 1, early));
                    }
                    continue;
                }
                let Some((tried, _)) = path.pop() else { break };
                let (_, dart, candidates) = &slots[path.len()];
                (self.next[dart.0], self.taken[candidates[tried].0]) = (None, false);
                candidate = tried + 1;
            }
            if !best.is_empty() {
                break;
            }
        }
        Ok(best)
    }

    /// Whether the links made so far lead from one dart to the other: around a node if `pivot` keeps
    /// a dart, along a face if it reverses it.
    fn leads_to(&mut self, from: Dart, to: Dart, pivot: fn(Dart) -> Dart) -> bool {
        let mut dart = from;
        while let Some(next) = self.next[pivot(dart).0] {
            self.spent += 1;
            dart = next;
        }
        self.spent += 1;
        dart == to
    }
}
