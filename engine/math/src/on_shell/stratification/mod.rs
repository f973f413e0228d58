//! The boundaries of an on-shell variety or of a moduli space, of every dimension.
//!
//! A *configuration* is a [reduced](crate::on_shell::reducibility) face of the matching polytope. From the
//! top, each level holds the reduced facets of the level above; where there is none the level is
//! empty and the next is taken from all its facets. A diagram with an edge in no matching is not
//! reduced, so its top level is empty.
//!
//! Then, from dimension 0 upward, configurations are one *boundary* when they have the same points
//! (at dimension 0, or under [`Criterion::Moduli`]), and otherwise when they contain the same
//! boundaries one level down. For a planar diagram the boundaries are positroid cells, so this is
//! the same as having the same matroid.
//!
//! Reference: Bourjaily, Franco, Galloni and Wen, arXiv:1607.01781.

mod classes;
mod interval;
mod sieves;
#[cfg(test)]
mod tests;

use crate::diagrams::matchings;
use crate::on_shell::reducibility::{self, Criterion};
use crate::polytopes::descent::{self, Level, Order, Sieve, Vertices};
use crate::polytopes::fibres::Points;
use crate::polytopes::moduli::{Gauging, Projection};
use crate::polytopes::{self, Layers};
use crate::surfaces::embedding;
use crate::{Context, Diagram, EdgeSet, Result};
use classes::Classes;
use kasteleyn_base::fixed_bits::{Words, with_width};
use num_bigint::BigInt;
use sieves::{FullRank, NeedsEveryEdge};

/// From this dimension on, a test of planarity costs little beside the general walk.
const LARGE: usize = 11;

/// The boundaries of each dimension from the top, each with its configurations, all in order of
/// discovery; no levels without matchings.
///
/// A configuration is only ever lost, never invented, and for dimension d and V nodes the chance of
/// losing a given one is below (d + 1) V / 2^61.
pub fn boundaries(
    diagram: &Diagram,
    criterion: Criterion,
    context: &Context,
) -> Result<Layers<Vec<EdgeSet>>> {
    match Job::new(diagram, criterion, context)? {
        Some(job) => with_width!(job.matchings.len(), boundaries_of(&job)),
        None => Ok(Layers::empty()),
    }
}

/// The number of [`boundaries`] of each dimension, from the top. Those of a planar diagram are
/// counted without being visited.
pub fn numbers(diagram: &Diagram, criterion: Criterion, context: &Context) -> Result<Vec<u128>> {
    if criterion != Criterion::Moduli(Gauging::One)
        && polytopes::dimension(diagram) >= Some(LARGE)
        && let Some(numbers) = planar_numbers(diagram, context)?
    {
        return Ok(numbers);
    }
    general_numbers(diagram, criterion, context)
}

/// The alternating sum of the [`numbers`], in which dimension 0 counts as positive.
pub fn euler_number(diagram: &Diagram, criterion: Criterion, context: &Context) -> Result<BigInt> {
    Ok(numbers(diagram, criterion, context)?
        .into_iter()
        .fold(BigInt::ZERO, |above, count| count - above))
}

fn general_numbers(
    diagram: &Diagram,
    criterion: Criterion,
    context: &Context,
) -> Result<Vec<u128>> {
    match Job::new(diagram, criterion, context)? {
        Some(job) => with_width!(job.matchings.len(), numbers_of(&job)),
        None => Ok(vec![]),
    }
}

/// A planar diagram reduces to its positroid cell, whose boundaries are the cells below it.
fn planar_numbers(diagram: &Diagram, context: &Context) -> Result<Option<Vec<u128>>> {
    let all = diagram.all_edges();
    let (Some(order), Some(matching)) =
        (embedding::planar_order(diagram), matchings::find_matching(diagram, &all))
    else {
        return Ok(None);
    };
    let face = matchings::allowed_given(diagram, &all, &matching);
    let bases = matchings::Exchange::new(diagram, &face, matching, &order).bases(context)?;
    let mut numbers = interval::cells_below(order.len(), &bases, context)?;
    numbers.resize(polytopes::face_dimension(diagram, &face) + 1, 0);
    numbers.reverse();
    if face != all {
        numbers[0] = 0;
    }
    Ok(Some(numbers))
}

/// A diagram with its matchings, sorted so that those of one point are adjacent.
struct Job<'a> {
    diagram: &'a Diagram,
    criterion: Criterion,
    context: &'a Context,
    matchings: Vec<EdgeSet>,
    /// The number of matchings of each point.
    multiplicities: Vec<usize>,
    /// The edges in some matching.
    face: EdgeSet,
    chords: Vec<usize>,
}

impl<'a> Job<'a> {
    fn new(
        diagram: &'a Diagram,
        criterion: Criterion,
        context: &'a Context,
    ) -> Result<Option<Self>> {
        let projection = match criterion {
            Criterion::Moduli(Gauging::One) => Some(Projection::new(diagram, Gauging::One)?),
            _ => None,
        };
        let Some(face) = matchings::allowed_edges(diagram, &diagram.all_edges()) else {
            return Ok(None);
        };
        let chords = polytopes::chords(diagram, face.iter());
        descent::check_size(chords.len(), context)?;
        let (matchings, multiplicities) = match projection {
            Some(projection) => {
                grouped(reducibility::point_numbers(diagram, &projection, context)?)
            }
            None => {
                let legs = diagram.external_edges();
                let with_point = |matching| {
                    let point = &matching & &legs;
                    (matching, point)
                };
                grouped(
                    matchings::perfect_matchings(diagram, context)?
                        .into_iter()
                        .map(with_point)
                        .collect(),
                )
            }
        };
        Ok(Some(Self { diagram, criterion, context, matchings, multiplicities, face, chords }))
    }

    /// The levels from the top, each with its boundaries.
    ///
    /// A face with one matching at each point is its own matroid polytope, so its points alone fix its
    /// boundary and all below it. With `only_counts`, one such face stands for all with its points.
    fn run<W: Words>(
        &self,
        vertices: &Vertices<W>,
        only_counts: bool,
    ) -> Result<Vec<(Level<W>, Classes)>> {
        let (points, dimension) = (Points::new(&self.multiplicities), self.chords.len());
        let by_points = self.criterion != Criterion::Grassmannian;
        let keep_top = self.face.len() == self.diagram.edge_count();
        let order =
            if only_counts && !by_points { Order::Merging(&points) } else { Order::Discovery };
        let sieve: &mut dyn Sieve<W> = if by_points {
            &mut NeedsEveryEdge::new(vertices, &points)
        } else {
            &mut FullRank::new(self, vertices, &points)
        };
        let levels = vertices.descend(dimension, keep_top, sieve, order, self.context)?;
        let mut done: Vec<(Level<W>, Classes)> = vec![];
        for level in levels.into_iter().rev() {
            let classes = match done.last() {
                Some((_, lower)) if !by_points => {
                    Classes::by_boundaries(&level, lower, self.context)?
                }
                _ => Classes::by_points(&level, &points),
            };
            done.push((level, classes));
        }
        done.reverse();
        Ok(done)
    }
}

fn grouped<P: Ord>(mut matchings: Vec<(EdgeSet, P)>) -> (Vec<EdgeSet>, Vec<usize>) {
    matchings.sort_by(|a, b| a.1.cmp(&b.1));
    let multiplicities = matchings.chunk_by(|a, b| a.1 == b.1).map(<[_]>::len).collect();
    (matchings.into_iter().map(|(matching, _)| matching).collect(), multiplicities)
}

fn numbers_of<W: Words>(job: &Job) -> Result<Vec<u128>> {
    let levels = job.run(&Vertices::<W>::new(job.diagram, &job.matchings), true)?;
    Ok(levels.iter().map(|(_, classes)| classes.count() as u128).collect())
}

fn boundaries_of<W: Words>(job: &Job) -> Result<Layers<Vec<EdgeSet>>> {
    let vertices = Vertices::<W>::new(job.diagram, &job.matchings);
    let levels = job.run(&vertices, false)?;
    let (mut layers, mut first) = (Layers::empty(), 0);
    for (depth, (level, classes)) in levels.iter().enumerate() {
        job.context.check()?;
        let next = first + classes.count() as u32;
        let (mut boundaries, mut arrows) = (vec![vec![]; classes.count()], vec![]);
        for (position, face) in level.faces.iter().enumerate() {
            let Some(class) = classes.of(position) else { continue };
            boundaries[class as usize].push(vertices.edges_of(face));
            let lower = level
                .facets(position)
                .iter()
                .filter_map(|&facet| levels[depth + 1].1.of(facet as usize));
            arrows.extend(lower.map(|lower| (first + class, next + lower)));
        }
        arrows.sort_unstable();
        arrows.dedup();
        layers.levels.push(boundaries);
        layers.arrows.append(&mut arrows);
        first = next;
    }
    Ok(layers)
}
