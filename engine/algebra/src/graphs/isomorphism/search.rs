//! The walk through the tree of individualised vertices.

use super::partition::Partition;
use super::{ColouredGraph, Link, inverse};
use crate::graphs::UnionFind;
use kasteleyn_base::{Context, Result};

/// The vertices that an automorphism moves, each with its image.
type Automorphism = Vec<(u32, u32)>;

/// A node of the tree on the way to the current one.
struct Choice {
    cell: u32,
    mark: usize,
    /// The cell's vertices, in increasing order; those before `next` are dealt with.
    candidates: Vec<u32>,
    next: usize,
    /// Orbits of the candidates under the automorphisms found below this node.
    orbits: UnionFind,
    automorphisms_used: usize,
}

impl Choice {
    fn next_candidate(&mut self, automorphisms: &[Automorphism]) -> Option<u32> {
        for (v, image) in automorphisms[self.automorphisms_used..].iter().flatten() {
            if let Ok(a) = self.candidates.binary_search(v)
                && let Ok(b) = self.candidates.binary_search(image)
            {
                self.orbits.union(a, b);
            }
        }
        self.automorphisms_used = automorphisms.len();
        let mut untried = self.next..self.candidates.len();
        let index = untried.find(|&i| self.orbits.find(i) == i)?;
        self.next = index + 1;
        Some(self.candidates[index])
    }
}

#[derive(Clone)]
struct Leaf {
    path: Vec<u32>,
    traces: Vec<u64>,
    label: Vec<u32>,
    links: Vec<Link>,
}

impl Leaf {
    /// The map from this leaf's vertices to those of `other`, if it is an automorphism.
    fn automorphism_to(&self, other: &Leaf) -> Option<Automorphism> {
        (self.traces == other.traces && self.links == other.links).then(|| {
            let vertex_with = inverse(&other.label);
            let images = self.label.iter().map(|&label| vertex_with[label as usize]);
            (0..).zip(images).filter(|(v, image)| v != image).collect()
        })
    }
}

/// The labelling at the leaf whose traces, and then whose relabelled graph, are greatest.
pub(super) fn best_labelling(graph: &ColouredGraph, context: &Context) -> Result<Vec<u32>> {
    let mut partition = Partition::by_colour(graph);
    partition.refine();
    let mut choices: Vec<Choice> = Vec::new();
    let (mut path, mut traces) = (Vec::new(), Vec::new());
    let mut automorphisms: Vec<Automorphism> = Vec::new();
    // The first leaf, and the best one so far if that is another.
    let mut kept: Vec<Leaf> = Vec::new();
    loop {
        context.check()?;
        let worth_entering = kept.last().is_none_or(|best| {
            kept[0].traces.starts_with(&traces)
                || traces[..] >= best.traces[..traces.len().min(best.traces.len())]
        });
        if worth_entering {
            if let Some(cell) =
                partition.next_choice(choices.last().map_or(0, |choice| choice.cell))
            {
                let mut candidates = partition.members(cell).to_vec();
                candidates.sort_unstable();
                let orbits = UnionFind::new(candidates.len());
                let (mark, automorphisms_used) = (partition.mark(), automorphisms.len());
                choices.push(Choice {
                    cell,
                    mark,
                    candidates,
                    next: 0,
                    orbits,
                    automorphisms_used,
                });
            } else if choices.is_empty() {
                return Ok(partition.places().to_vec());
            } else {
                let label = partition.places().to_vec();
                let links = graph.relabelled_links(&label);
                let leaf = Leaf { path: path.clone(), traces: traces.clone(), label, links };
                let twin = kept.iter().find_map(|old| Some((old, leaf.automorphism_to(old)?)));
                if let Some((old, automorphism)) = twin {
                    // Everything below the fork mirrors what has been seen on the twin's side.
                    let shared = old.path.iter().zip(&path).take_while(|(a, b)| a == b).count();
                    choices.truncate(shared + 1);
                    automorphisms.push(automorphism);
                } else if kept
                    .last()
                    .is_none_or(|best| (&leaf.traces, &leaf.links) > (&best.traces, &best.links))
                {
                    kept.truncate(1);
                    kept.push(leaf);
                }
            }
        }
        loop {
            let Some(choice) = choices.last_mut() else {
                return Ok(kept.pop().map(|best| best.label).unwrap_or_default());
            };
            if let Some(v) = choice.next_candidate(&automorphisms) {
                partition.restore(choice.mark);
                partition.individualise(v);
                path.truncate(choices.len() - 1);
                traces.truncate(choices.len() - 1);
                path.push(v);
                traces.push(partition.refine());
                break;
            }
            choices.pop();
        }
    }
}
