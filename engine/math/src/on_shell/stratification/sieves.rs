//! Decides which faces of the matching polytope are reduced, from the matchings inside them.
//!
//! The Plücker coordinate of a point I of the matroid polytope is a signed sum of the weights of
//! the matchings at I. Its logarithmic gradient is the mean of those matchings under these weights,
//! so a face of dimension d is reduced exactly when the means of its points span d dimensions. Most
//! faces are settled exactly, without weights:
//!
//! - A face with one matching at each point is its own matroid polytope, and reduced. No other
//!   face is reduced below dimension 4, that of G(2,4), the least variety that is not toric.
//! - As the weights 2^(-c 2^edge) degenerate, each mean tends to the point's least matching. If
//!   those span the face even modulo 2, it is reduced.
//! - Round a point I, the image has a coordinate for each point one exchange away. If there are
//!   fewer than d of those, the face is not reduced.
//!
//! The rest take a rank at seeded random weights. A minor has degree at most (d + 1) V for V nodes,
//! so by the Schwartz-Zippel lemma a reduced face is missed with probability below (d + 1) V / 2^61.
//!
//! Both ranks are taken for millions of small faces, so they are written out here and do not use the
//! general elimination, which on the faces of G(3,6) takes 9 times as long modulo 2, and 3 times as
//! long with weights.

use super::Job;
use crate::polytopes::descent::{Sieve, Vertices};
use crate::polytopes::fibres::Points;
use crate::{Diagram, EdgeSet};
use kasteleyn_algebra::rings::Fp;
use kasteleyn_base::Rng;
use kasteleyn_base::fixed_bits::{Bits, Words};

const SEED: u64 = 0x7374_7261_7461;

/// Above this many points the table of exchanges would cost more than it saves.
const MAX_TABULATED_POINTS: usize = 2000;

/// Keeps the faces that lose a point with any edge.
pub(super) struct NeedsEveryEdge<'a, W> {
    vertices: &'a Vertices<W>,
    points: &'a Points<W>,
}

impl<'a, W> NeedsEveryEdge<'a, W> {
    pub(super) fn new(vertices: &'a Vertices<W>, points: &'a Points<W>) -> Self {
        Self { vertices, points }
    }
}

impl<W: Words> Sieve<W> for NeedsEveryEdge<'_, W> {
    fn keeps(&mut self, face: &Bits<W>, _: usize) -> bool {
        let points = self.points.of(face);
        self.vertices.removals(face).all(|rest| rest == *face || self.points.of(&rest) != points)
    }
}

/// Keeps the faces whose image in the Grassmannian has their own dimension.
pub(super) struct FullRank<'a, W> {
    points: &'a Points<W>,
    /// For each chord, the matchings without it.
    chords: Vec<Bits<W>>,
    basis: Vec<Bits<W>>,
    /// For each matching, a bit for each chord in it, and above those a constant 1.
    coordinates: Vec<u64>,
    columns: usize,
    weights: Vec<Fp>,
    /// For the matching that stands for a point, the points one exchange away.
    exchanges: Vec<Bits<W>>,
    rows: Vec<Fp>,
}

impl<'a, W: Words> FullRank<'a, W> {
    pub(super) fn new(job: &Job, vertices: &Vertices<W>, points: &'a Points<W>) -> Self {
        let (count, mut rng) = (job.matchings.len(), Rng::new(SEED));
        let coordinates = |matching: &EdgeSet| {
            job.chords
                .iter()
                .fold(1, |bits, &chord| bits << 1 | u64::from(matching.contains(chord)))
        };
        let edge_weights: Vec<Fp> =
            job.diagram.edges().iter().map(|_| Fp::random(&mut rng)).collect();
        let weight = |matching: &EdgeSet| {
            let product =
                matching.iter().fold(Fp::ONE, |product, edge| product * edge_weights[edge]);
            if is_odd(job.diagram, matching) { -product } else { product }
        };
        let mut exchanges = vec![];
        if job.multiplicities.len() <= MAX_TABULATED_POINTS {
            let legs = job.diagram.external_edges();
            let at: Vec<_> =
                points.all().iter().map(|last| (last, &job.matchings[last] & &legs)).collect();
            exchanges.resize(count, Bits::new(0, []));
            for (last, own) in &at {
                let adjacent = at.iter().filter(|(_, other)| (own ^ other).len() == 2);
                exchanges[*last] = Bits::new(count, adjacent.map(|(last, _)| *last));
            }
        }
        Self {
            points,
            chords: job.chords.iter().map(|&chord| vertices.avoiding(chord).clone()).collect(),
            basis: vec![points.all().clone(); job.chords.len()],
            coordinates: job.matchings.iter().map(coordinates).collect(),
            columns: job.chords.len() + 1,
            weights: job.matchings.iter().map(weight).collect(),
            exchanges,
            rows: vec![],
        }
    }

    /// Eliminates on the coordinates, each a set of matchings, so that no step depends on the data.
    fn spans_modulo_two(&mut self, matchings: &Bits<W>, dimension: usize) -> bool {
        let (mut row, mut rank) = (matchings.clone(), 0);
        self.basis
            .iter_mut()
            .zip(&self.chords)
            .for_each(|(entry, chord)| *entry = chord.and(matchings));
        for next in 0..self.chords.len() {
            let pivot = row.lowest();
            for other in &mut self.basis[next..] {
                *other = std::hint::select_unpredictable(
                    other.and(&pivot).is_empty(),
                    other.clone(),
                    other.xor(&row),
                );
            }
            row = self.basis[next].clone();
            rank += usize::from(!row.is_empty());
        }
        rank == dimension
    }

    fn has_small_chart(&self, face: &Bits<W>, dimension: usize) -> bool {
        let points = self.points.of(face);
        !self.exchanges.is_empty()
            && points.iter().any(|point| self.exchanges[point].and(&points).len() < dimension)
    }

    /// Fraction-free elimination on the weighted sums of each point's matchings.
    fn means_span(&mut self, face: &Bits<W>, dimension: usize) -> bool {
        let (columns, mut pivots, mut rank) = (self.columns, [0; 64], 0);
        self.rows.resize((dimension + 1) * columns, Fp::ZERO);
        let mut matchings = face.iter().peekable();
        for last in self.points.of(face).iter() {
            let (basis, row) = self.rows[..(rank + 1) * columns].split_at_mut(rank * columns);
            row.fill(Fp::ZERO);
            while let Some(matching) = matchings.next_if(|&matching| matching <= last) {
                for column in kasteleyn_base::set_bits(&[self.coordinates[matching]]) {
                    row[column] += self.weights[matching];
                }
            }
            for (above, &pivot) in basis.chunks_exact(columns).zip(&pivots) {
                let (scale, factor) = (above[pivot], -row[pivot]);
                if !factor.is_zero() {
                    for (entry, &other) in row.iter_mut().zip(above) {
                        *entry = Fp::from_wide(entry.wide_mul(scale) + other.wide_mul(factor));
                    }
                }
            }
            if let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) {
                pivots[rank] = pivot;
                rank += 1;
                if rank > dimension {
                    return true;
                }
            }
        }
        false
    }
}

impl<W: Words> Sieve<W> for FullRank<'_, W> {
    #[inline]
    fn keeps(&mut self, face: &Bits<W>, dimension: usize) -> bool {
        let leaders = self.points.leaders(face);
        if leaders == *face || dimension < 4 {
            return leaders == *face;
        }
        leaders.len() > dimension
            && (self.spans_modulo_two(&leaders, dimension)
                || !self.has_small_chart(face, dimension) && self.means_span(face, dimension))
    }
}

/// Whether the matching's term in its minor of the Kasteleyn matrix has a minus sign.
fn is_odd(diagram: &Diagram, matching: &EdgeSet) -> bool {
    let pairs: smallvec::SmallVec<[(usize, usize); 16]> = matching
        .iter()
        .map(|edge| (diagram.edge(edge).white(), diagram.edge(edge).black()))
        .collect();
    let crossings = |(i, a): (usize, &(usize, usize))| {
        pairs[..i].iter().filter(|b| (a.0 < b.0) != (a.1 < b.1)).count()
    };
    pairs.iter().enumerate().map(crossings).sum::<usize>() % 2 == 1
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use kasteleyn_algebra::matrix::Matrix;
    use kasteleyn_algebra::rings::PrimeField;

    use super::*;
    use crate::on_shell::reducibility::Criterion;
    use crate::{Context, polytopes, testing};

    #[test]
    fn both_ranks_agree_with_the_general_elimination() {
        let (context, binary) = (Context::new(), PrimeField::modulo(2).unwrap());
        let mut verdicts = vec![];
        for diagram in [testing::grid(3, 6), testing::two_squares(), testing::g35()] {
            let job = Job::new(&diagram, Criterion::Grassmannian, &context).unwrap().unwrap();
            let vertices = Vertices::<[u64; 1]>::new(&diagram, &job.matchings);
            let points = Points::new(&job.multiplicities);
            let mut sieve = FullRank::new(&job, &vertices, &points);
            let legs = diagram.external_edges();
            for edges in polytopes::faces(&diagram, &context).unwrap().concat() {
                let inside = job.matchings.iter().positions(|m| m.is_subset(&edges)).collect_vec();
                let face = Bits::new(job.matchings.len(), inside.iter().copied());
                let dimension = polytopes::face_dimension(&diagram, &edges);
                let same_point = |a: &usize, b: &usize| {
                    (&job.matchings[*a] ^ &job.matchings[*b]).is_disjoint(&legs)
                };
                let at_points = inside.chunk_by(same_point).collect_vec();
                let bit =
                    |matching: usize, column: usize| sieve.coordinates[matching] >> column & 1;
                let leaders = Matrix::from_fn(at_points.len(), sieve.columns, |i, j| {
                    binary.residue(bit(at_points[i][0], j))
                });
                let first = leaders.rank(&binary, &context).unwrap() > dimension;
                let sums = Matrix::from_fn(at_points.len(), sieve.columns, |i, j| {
                    let using = at_points[i].iter().filter(|&&matching| bit(matching, j) == 1);
                    using.fold(Fp::ZERO, |sum, &matching| sum + sieve.weights[matching])
                });
                let second = sums.rank(&Fp::FIELD, &context).unwrap() > dimension;
                assert_eq!(sieve.spans_modulo_two(&points.leaders(&face), dimension), first);
                assert_eq!(sieve.means_span(&face, dimension), second);
                verdicts.push((first, second));
            }
        }
        assert!(verdicts.contains(&(true, true)) && verdicts.contains(&(false, false)));
    }
}
