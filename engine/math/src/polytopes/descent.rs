//! Walks down the face lattice, one dimension at a time.
//!
//! Here a face is the set of the matchings inside it, so removing an edge is one intersection. The
//! facets of a face are the maximal proper non-empty sets that arise so. Every ridge lies in two
//! facets (the diamond property), so a face need only try the edges that cut out its parent's facets.
//!
//! Reference: Kaibel and Pfetsch, arXiv:math/0106043.

use super::fibres::Points;
use crate::{Context, Diagram, EdgeSet, Error, Result};
use kasteleyn_base::fixed_bits::{Bits, Words};
use rustc_hash::FxHashMap;

pub(super) const FACES: &str = "the faces of the matching polytope";

const ABSENT: u32 = u32::MAX;

/// Refuses at once a polytope whose 2^dimension or more faces cannot be held.
pub(crate) fn check_size(dimension: usize, context: &Context) -> Result<()> {
    const MAX_DIMENSION: usize = 40;
    if dimension > MAX_DIMENSION {
        let message = format!(
            "the matching polytope has dimension {dimension}, and the limit for listing its faces \
             is {MAX_DIMENSION}"
        );
        return Err(Error::limit(message).with_hint(
            "only counts are within reach: matchingPolytopeNumbers, or stratificationNumbers of a \
             planar diagram",
        ));
    }
    let faces = 2_usize.saturating_pow(dimension as u32);
    context.check_memory(faces.saturating_mul(size_of::<EdgeSet>()), FACES)
}

/// Fills `found` with the maximal sets among `cuts`, each once.
#[inline]
pub(super) fn maximal<W: Words, T: Clone>(cuts: &[(Bits<W>, T)], found: &mut Vec<(Bits<W>, T)>) {
    // Of equal cuts the last survives: an earlier one is dropped because the later contains it.
    found.clear();
    for (i, cut) in cuts.iter().enumerate() {
        let covers = |so_far: bool, other: &(Bits<W>, T)| so_far | cut.0.is_subset(&other.0);
        if !found.iter().fold(cuts[i + 1..].iter().fold(false, covers), covers) {
            found.push(cut.clone());
        }
    }
}

/// Which faces the walk goes on from.
pub(crate) trait Sieve<W: Words> {
    fn keeps(&mut self, face: &Bits<W>, dimension: usize) -> bool;
}

/// How a level is filled.
pub(crate) enum Order<'a, W> {
    /// Parents in order, and from each, edges removed in edge order.
    Discovery,
    /// In some fixed order, where the first face with a [`Points::toric_key`] stands for all that share it.
    Merging(&'a Points<W>),
}

impl<W> Copy for Order<'_, W> {}

impl<W> Clone for Order<'_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

/// The faces of one dimension that the walk met.
pub(crate) struct Level<W> {
    pub(crate) faces: Vec<Bits<W>>,
    pub(crate) kept: Vec<bool>,
    /// The facets of face i are `links[starts[i]..starts[i + 1]]`, as positions in the next level.
    starts: Vec<u32>,
    links: Vec<u32>,
}

impl<W> Level<W> {
    /// The facets of a face; none if the walk did not go on from it.
    #[inline]
    pub(crate) fn facets(&self, face: usize) -> &[u32] {
        &self.links[self.starts[face] as usize..self.starts[face + 1] as usize]
    }

    pub(crate) fn link_count(&self) -> usize {
        self.links.len()
    }
}

/// The matchings as bits.
pub(crate) struct Vertices<W> {
    all: Bits<W>,
    /// For each edge, the matchings without it.
    avoiding: Vec<Bits<W>>,
}

impl<W: Words> Vertices<W> {
    pub(crate) fn new(diagram: &Diagram, matchings: &[EdgeSet]) -> Self {
        let count = matchings.len();
        let mut using = vec![Bits::new(count, []); diagram.edge_count()];
        for (vertex, matching) in matchings.iter().enumerate() {
            matching.iter().for_each(|edge| using[edge].insert(vertex));
        }
        let all = Bits::new(count, 0..count);
        Self { avoiding: using.iter().map(|using| all.and_not(using)).collect(), all }
    }

    /// The matchings without this edge.
    pub(crate) fn avoiding(&self, edge: usize) -> &Bits<W> {
        &self.avoiding[edge]
    }

    pub(super) fn all(&self) -> &Bits<W> {
        &self.all
    }

    /// What is left of a face as each edge in turn is removed from it.
    pub(crate) fn removals<'a>(&'a self, face: &'a Bits<W>) -> impl Iterator<Item = Bits<W>> + 'a {
        self.avoiding.iter().map(|avoiding| face.and(avoiding))
    }

    pub(crate) fn edges_of(&self, face: &Bits<W>) -> EdgeSet {
        let word = |edges: &[Bits<W>]| {
            edges.iter().rfold(0, |word, avoiding| word << 1 | u64::from(!face.is_subset(avoiding)))
        };
        if self.avoiding.len() <= 64 {
            return EdgeSet::from_words(&[word(&self.avoiding)]);
        }
        EdgeSet::from_words(
            &self.avoiding.chunks(64).map(word).collect::<smallvec::SmallVec<[u64; 4]>>(),
        )
    }

    /// One edge for each facet of the whole polytope.
    fn facet_edges(&self) -> Vec<u32> {
        let cuts = self
            .avoiding
            .iter()
            .cloned()
            .zip(0..)
            .filter(|(rest, _)| *rest != self.all && !rest.is_empty());
        let mut facets = vec![];
        maximal(&cuts.collect::<Vec<_>>(), &mut facets);
        facets.into_iter().map(|(_, edge)| edge).collect()
    }

    /// The first edge whose removal from `face` leaves `facet`.
    fn first_cut(&self, face: &Bits<W>, facet: &Bits<W>) -> Option<usize> {
        self.avoiding
            .iter()
            .position(|avoiding| facet.is_subset(avoiding) && !face.is_subset(avoiding))
    }

    /// The levels from the whole polytope, of this dimension, down to dimension 0. Each holds the
    /// facets of the kept faces above it, or of all those faces where none was kept. Without
    /// `keep_top` the whole polytope is not kept, whatever the sieve says.
    pub(crate) fn descend(
        &self,
        dimension: usize,
        keep_top: bool,
        sieve: &mut dyn Sieve<W>,
        order: Order<W>,
        context: &Context,
    ) -> Result<Vec<Level<W>>> {
        let task = context.task("Finding boundaries", Some(dimension as u64 + 1));
        let mut levels = Vec::with_capacity(dimension + 1);
        let edges = self.facet_edges();
        let mut upper =
            Found { faces: vec![self.all.clone()], ranges: vec![(0, edges.len() as u32)], edges };
        // A face is held in its level, in the table and in the result; a link in its level, with its
        // edge, and as an arrow.
        let face_bytes = 6 * self.all.bytes() + EdgeSet::bytes_for(self.avoiding.len()) + 48;
        let (link_bytes, mut held) = (16, 0);
        for dimension in (0..=dimension).rev() {
            let mut kept = Vec::with_capacity(upper.faces.len());
            for chunk in upper.faces.chunks(256) {
                kept.extend(chunk.iter().map(|face| sieve.keeps(face, dimension)));
                context.check()?;
            }
            kept[0] &= keep_top || !levels.is_empty();
            let none_kept = !kept.contains(&true);
            let mut step =
                Step::new(self, order, if dimension == 0 { 0 } else { upper.faces.len() });
            let mut starts = Vec::with_capacity(upper.faces.len() + 1);
            starts.push(0);
            for (i, (face, &(start, end))) in upper.faces.iter().zip(&upper.ranges).enumerate() {
                if i % 256 == 0 {
                    let bytes =
                        held + step.found.faces.len() * face_bytes + step.links.len() * link_bytes;
                    context.check_memory(bytes, FACES)?;
                    if bytes / link_bytes > i32::MAX as usize {
                        return Err(Error::limit(format!(
                            "{FACES} pass the limit of 2^31 inclusions"
                        )));
                    }
                }
                if dimension > 0 && (kept[i] || none_kept) {
                    step.add_facets(face, &upper.edges[start as usize..end as usize]);
                }
                starts.push(step.links.len() as u32);
            }
            held += step.found.faces.len() * face_bytes + step.links.len() * link_bytes;
            levels.push(Level { faces: upper.faces, kept, starts, links: step.links });
            upper = step.found;
            task.advance(1)?;
        }
        Ok(levels)
    }
}

/// The faces of a level, each with the range of `edges` that cut out its first parent's facets.
struct Found<W> {
    faces: Vec<Bits<W>>,
    ranges: Vec<(u32, u32)>,
    edges: Vec<u32>,
}

/// The work of going down one level.
struct Step<'a, W> {
    vertices: &'a Vertices<W>,
    order: Order<'a, W>,
    positions: FxHashMap<Bits<W>, u32>,
    found: Found<W>,
    links: Vec<u32>,
    cuts: Vec<Bits<W>>,
    /// Positions in `cuts`.
    unknown: Vec<usize>,
}

impl<'a, W: Words> Step<'a, W> {
    fn new(vertices: &'a Vertices<W>, order: Order<'a, W>, parents: usize) -> Self {
        let (faces, links) = (2 * parents + 8, 10 * parents + 16);
        Self {
            vertices,
            order,
            positions: FxHashMap::with_capacity_and_hasher(2 * faces, Default::default()),
            found: Found {
                faces: Vec::with_capacity(faces),
                ranges: Vec::with_capacity(faces),
                edges: Vec::with_capacity(links),
            },
            links: Vec::with_capacity(links),
            cuts: vec![vertices.all.clone(); vertices.avoiding.len()],
            unknown: vec![0; vertices.avoiding.len()],
        }
    }

    #[inline]
    fn key(&self, face: &Bits<W>) -> Bits<W> {
        match self.order {
            Order::Discovery => face.clone(),
            Order::Merging(points) => points.toric_key(face),
        }
    }

    /// Links a face to its facets, which some of `edges` cut out, each once.
    ///
    /// Most facets are in the level already, which proves them facets; only the other cuts are
    /// compared. The loops write unconditionally and advance conditionally, as whether a cut is known
    /// cannot be predicted.
    #[inline]
    fn add_facets(&mut self, face: &Bits<W>, edges: &[u32]) {
        let first = self.links.len();
        let (mut end, mut unknown) = (first, 0);
        self.links.extend_from_slice(edges);
        self.found.edges.extend_from_slice(edges);
        for (i, &edge) in edges.iter().enumerate() {
            let cut = face.and(&self.vertices.avoiding[edge as usize]);
            let position = self.positions.get(&self.key(&cut)).copied().unwrap_or(ABSENT);
            (self.links[end], self.found.edges[end], self.unknown[unknown]) = (position, edge, i);
            end += usize::from(position != ABSENT);
            unknown += usize::from((position == ABSENT) & (cut != *face) & !cut.is_empty());
            self.cuts[i] = cut;
        }
        let (cuts, mut fresh) = (&self.cuts[..edges.len()], 0);
        let whole = cuts.iter().filter(|&cut| cut == face).count();
        for place in 0..unknown {
            let i = self.unknown[place];
            self.unknown[fresh] = i;
            fresh += usize::from(
                cuts.iter().filter(|other| cuts[i].is_subset(other)).count() == whole + 1,
            );
        }
        if fresh > 1 && matches!(self.order, Order::Discovery) {
            self.unknown[..fresh].sort_by_key(|&i| self.vertices.first_cut(face, &cuts[i]));
        }
        let range = (first as u32, (end + fresh) as u32);
        for place in 0..fresh {
            let (i, next) = (self.unknown[place], self.found.faces.len() as u32);
            let position = *self.positions.entry(self.key(&cuts[i])).or_insert(next);
            if position == next {
                self.found.faces.push(cuts[i].clone());
                self.found.ranges.push(range);
            }
            (self.links[end + place], self.found.edges[end + place]) = (position, edges[i]);
        }
        self.links.truncate(end + fresh);
        self.found.edges.truncate(end + fresh);
    }
}
