//! Few crossings for a graph that does not fit on a disk.
//!
//! A node outside the disk is joined to every leg by edges that nothing may cross. Each trial takes
//! a maximal planar subgraph from a shuffled order of the edges, and routes every other edge
//! through the fewest faces, with a new node at each crossing. The best trial wins.
//!
//! C. Gutwenger, P. Mutzel, *An experimental study of crossing minimization heuristics* (2003).

use std::collections::{BTreeMap, VecDeque};

use kasteleyn_base::Rng;
use kasteleyn_math::embedding::{is_planar_graph, planar_rotations};
use kasteleyn_math::{Context, Result};

use super::map::Map;

/// The trials share about this many steps, where one takes the square of the number of edges.
const EFFORT: usize = 60_000;
const MOST_TRIALS: usize = 60;
/// With more crossings than this, following the edges by eye is hopeless anyway.
const MOST_CROSSINGS: usize = 600;

pub(super) struct Planarization {
    /// Nodes past the given ones are crossings, but for one without edges.
    pub map: Map,
    pub bundles: Vec<Vec<usize>>,
    /// The legs, clockwise.
    pub boundary: Vec<usize>,
}

/// `None` if every trial has too many crossings. Parallel edges must run the same way.
pub(super) fn planarize(
    node_count: usize,
    edges: &[(usize, usize)],
    legs: &[usize],
    context: &Context,
) -> Result<Option<Planarization>> {
    let mut parallel: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
    for (edge, &ends) in edges.iter().enumerate() {
        parallel.entry(ends).or_default().push(edge);
    }
    let bundles: Vec<Vec<usize>> = parallel.into_values().collect();
    let mut blank = Map::new(node_count, edges);
    for bundle in &bundles {
        blank.links[bundle[0]].strands = bundle.len();
    }
    let outside = blank.add_node();
    let spokes: Vec<usize> = legs.iter().map(|&leg| blank.add_link(leg, outside, 0) / 2).collect();
    let mut order: Vec<usize> = bundles.iter().map(|bundle| bundle[0]).collect();
    let trials = (EFFORT / (order.len().pow(2) + 1)).clamp(2, MOST_TRIALS);
    let mut best: Option<(usize, Map)> = None;
    let mut rng = Rng::new(0);
    for _ in 0..trials {
        rng.shuffle(&mut order);
        let limit = best.as_ref().map_or(MOST_CROSSINGS, |(crossings, _)| *crossings);
        best = trial(blank.clone(), &spokes, &order, limit, context)?.or(best);
        if best.as_ref().is_some_and(|(crossings, _)| *crossings <= 1) {
            break;
        }
    }
    Ok(best.map(|(_, mut map)| {
        // Seen from outside, the legs run the other way.
        let around = std::mem::take(&mut map.rotations[outside]);
        let boundary = around.iter().rev().map(|&dart| map.head(dart)).collect();
        for dart in around {
            let leg = map.head(dart);
            map.rotations[leg].retain(|&other| other != dart ^ 1);
        }
        Planarization { map, bundles, boundary }
    }))
}

/// A drawing with fewer than `limit` crossings and their number, if this order gives one.
fn trial(
    mut map: Map,
    spokes: &[usize],
    order: &[usize],
    limit: usize,
    context: &Context,
) -> Result<Option<(usize, Map)>> {
    let node_count = map.rotations.len();
    let ends = |map: &Map, edges: &[usize]| -> Vec<(usize, usize)> {
        edges.iter().map(|&edge| map.links[edge].ends.into()).collect()
    };
    let (mut kept, mut left_out) = (spokes.to_vec(), Vec::new());
    // Most edges fit, so they are tried many at a time.
    let mut batches = vec![order];
    while let Some(batch) = batches.pop() {
        context.check()?;
        kept.extend(batch);
        if !is_planar_graph(node_count, &ends(&map, &kept)) {
            kept.truncate(kept.len() - batch.len());
            match batch.split_at(batch.len() / 2) {
                ([], single) => left_out.extend_from_slice(single),
                (first, second) => batches.extend([second, first]),
            }
        }
        if left_out.len() >= limit {
            return Ok(None);
        }
    }
    let Some(rotations) = planar_rotations(node_count, &ends(&map, &kept)) else { return Ok(None) };
    for (node, rotation) in rotations.iter().enumerate() {
        map.set_rotation(node, rotation.iter().map(|&index| kept[index]));
    }
    let mut crossings = 0;
    for edge in left_out {
        context.check()?;
        match insert(&mut map, edge) {
            Some(more) if crossings + more < limit => crossings += more,
            _ => return Ok(None),
        }
    }
    Ok(Some((crossings, map)))
}

/// Routes an edge through the fewest faces, and counts the crossings that it makes.
fn insert(map: &mut Map, edge: usize) -> Option<usize> {
    let (start, crossed, finish) = shortest_route(map, map.links[edge].ends)?;
    let ([_, end], strands) = (map.links[edge].ends, map.links[edge].strands);
    let (mut link, mut crossings) = (edge, 0);
    map.insert_right_of(start, 2 * edge);
    for dart in crossed {
        crossings += strands * map.strands(dart);
        let mut along = map.split(dart / 2);
        along.rotate_left(dart % 2);
        let middle = map.tail(along[0]);
        let onward = map.add_link(middle, end, strands);
        map.links[link].ends[1] = middle;
        map.links[link].onward = Some(onward / 2);
        map.rotations[middle] = vec![along[0], 2 * link + 1, along[1], onward];
        link = onward / 2;
    }
    map.insert_right_of(finish, 2 * link + 1);
    Some(crossings)
}

/// The dart on whose right a route leaves `from`, those that it crosses from their right, and the
/// one on whose right it reaches `to`.
fn shortest_route(map: &Map, [from, to]: [usize; 2]) -> Option<(usize, Vec<usize>, usize)> {
    let faces = map.faces();
    let mut face_of = vec![0; 2 * map.links.len()];
    for (face, walk) in faces.iter().enumerate() {
        for &dart in walk {
            face_of[dart] = face;
        }
    }
    // For each face reached: whether it is a starting face, and the dart that led there.
    let mut reached: Vec<Option<(bool, usize)>> = vec![None; faces.len()];
    let mut queue = VecDeque::new();
    for &dart in &map.rotations[from] {
        reached[face_of[dart]] = Some((true, dart));
        queue.push_back(face_of[dart]);
    }
    while let Some(mut face) = queue.pop_front() {
        if let Some(&finish) = faces[face].iter().find(|&&dart| map.tail(dart) == to) {
            let mut crossed = Vec::new();
            while let (false, dart) = reached[face]? {
                crossed.push(dart);
                face = face_of[dart];
            }
            crossed.reverse();
            return Some((reached[face]?.1, crossed, finish));
        }
        for &dart in faces[face].iter().filter(|&&dart| map.strands(dart) > 0) {
            if reached[face_of[dart ^ 1]].is_none() {
                reached[face_of[dart ^ 1]] = Some((false, dart));
                queue.push_back(face_of[dart ^ 1]);
            }
        }
    }
    None
}
