//! The ways to arrange the vertices of a graph.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use kasteleyn_math::{Context, Result};

use super::proportions::{coiled, is_fair, radial};
use super::{Arrangement, Network};
use crate::geometry::{Point, nearest_fraction, point, segments_cross};
use crate::layout::layers::Layers;
use crate::layout::{clearance, normalised, planar_positions, stress};

/// Up to this many edges the automatic arrangement tries to do without crossings.
const MOST_UNTANGLED_EDGES: usize = 300;

pub(super) struct Arranged {
    pub places: Vec<Point>,
    /// The points that an edge passes on its way from its lower to its higher vertex number.
    pub bends: BTreeMap<(usize, usize), Vec<Point>>,
}

pub(super) fn arrange(
    network: &Network,
    arrangement: &Arrangement,
    context: &Context,
) -> Result<Arranged> {
    let count = network.vertices.len();
    let pairs = network.edges.iter().map(|edge| (edge.from.min(edge.to), edge.from.max(edge.to)));
    let mut pairs: Vec<(usize, usize)> = pairs.filter(|(low, high)| low != high).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let is_free = matches!(arrangement, Arrangement::Automatic | Arrangement::Downward);
    if let Some(places) = is_free.then(|| radial(count, &pairs)).flatten() {
        return Ok(Arranged { places, bends: BTreeMap::new() });
    }
    let places = match arrangement {
        Arrangement::Downward => {
            let layers = layered(network, &pairs, context)?;
            if is_fair(&layers.places) {
                return Ok(layers);
            }
            return arrange(network, &Arrangement::Automatic, context);
        }
        Arrangement::At(positions) => normalised(positions, &pairs),
        Arrangement::Layered => return layered(network, &pairs, context),
        Arrangement::Circular => on_circle(&(0..count).collect::<Vec<_>>(), 0.8),
        Arrangement::Quiver if count <= 12 => on_circle(&short_chords(count, &pairs), 1.0),
        Arrangement::Spring | Arrangement::Quiver => stress::positions(count, &pairs, context)?,
        Arrangement::Planar => match planar_positions(count, &pairs, context)? {
            Some(places) => places,
            None => stress::positions(count, &pairs, context)?,
        },
        Arrangement::Automatic => {
            let places = stress::positions(count, &pairs, context)?;
            if pairs.len() > MOST_UNTANGLED_EDGES || !is_tangled(&places, &pairs) {
                coiled(places)
            } else if let Some(places) = planar_positions(count, &pairs, context)? {
                places
            } else if count <= 10 {
                on_circle(&short_chords(count, &pairs), 1.0)
            } else {
                cleared(places, &pairs)
            }
        }
    };
    Ok(Arranged { places, bends: BTreeMap::new() })
}

fn is_tangled(places: &[Point], pairs: &[(usize, usize)]) -> bool {
    pairs.iter().enumerate().any(|(index, &(a, b))| {
        let crosses = |&(c, d): &(usize, usize)| {
            ![a, b].contains(&c)
                && ![a, b].contains(&d)
                && segments_cross(places[a], places[b], places[c], places[d])
        };
        pairs[..index].iter().any(crosses)
            || clearance(&[places[a], places[b]], places, &[Point::ZERO]) < 0.15
    })
}

/// Nudges vertices off the edges that pass them, where they would seem to be joined.
fn cleared(mut places: Vec<Point>, pairs: &[(usize, usize)]) -> Vec<Point> {
    const ROOM: f64 = 0.33;
    for &(a, b) in pairs.iter().cycle().take(25 * pairs.len()) {
        for vertex in (0..places.len()).filter(|&vertex| vertex != a && vertex != b) {
            let fraction = nearest_fraction(places[vertex], places[a], places[b]);
            let away = places[vertex] - places[a].towards(places[b], fraction);
            let push = away.unit() * (0.2 * (ROOM - away.length()).max(0.0));
            places[vertex] += push;
            places[a] -= push * (1.0 - fraction);
            places[b] -= push * fraction;
        }
    }
    places
}

/// A regular polygon with a level base, clockwise from its top.
fn on_circle(order: &[usize], side: f64) -> Vec<Point> {
    let step = TAU / order.len().max(2) as f64;
    let start = if order.len().is_multiple_of(2) { -FRAC_PI_2 - step / 2.0 } else { -FRAC_PI_2 };
    let radius = (side / 2.0 / libm::sin(step / 2.0)).max(0.72 * side);
    let mut places = vec![Point::ZERO; order.len()];
    for (index, &vertex) in order.iter().enumerate() {
        places[vertex] = Point::at_angle(start + step * index as f64) * radius;
    }
    places
}

/// An order around a circle that no move of one vertex makes the edges shorter in.
fn short_chords(count: usize, pairs: &[(usize, usize)]) -> Vec<usize> {
    let length = |order: &[usize]| -> f64 {
        let mut seats = vec![0.0; count];
        order.iter().enumerate().for_each(|(seat, &vertex)| seats[vertex] = seat as f64);
        pairs.iter().map(|&(a, b)| libm::sin(PI * (seats[a] - seats[b]).abs() / count as f64)).sum()
    };
    let mut order: Vec<usize> = (0..count).collect();
    loop {
        let moved = |(from, to): (usize, usize)| {
            let mut changed = order.clone();
            let vertex = changed.remove(from);
            changed.insert(to, vertex);
            changed
        };
        let moves = (1..count).flat_map(|from| (1..count).map(move |to| (from, to)));
        match moves.map(moved).min_by(|a, b| length(a).total_cmp(&length(b))) {
            Some(better) if length(&better) < length(&order) - 1e-9 => order = better,
            _ => return order,
        }
    }
}

/// Layers in which arrows point down, but for those that close a cycle.
fn layered(network: &Network, pairs: &[(usize, usize)], context: &Context) -> Result<Arranged> {
    let count = network.vertices.len();
    let rank = downward_ranks(network);
    let mut arcs: Vec<(usize, usize)> =
        pairs.iter().map(|&(a, b)| if rank[a] < rank[b] { (a, b) } else { (b, a) }).collect();
    arcs.sort_by_key(|&(upper, _)| rank[upper]);
    let mut levels = vec![0; count];
    for &(upper, lower) in &arcs {
        levels[lower] = levels[lower].max(levels[upper] + 1);
    }
    // A source stands just above its highest neighbour, not at the top of a long edge.
    let mut below = vec![usize::MAX; count];
    arcs.iter().for_each(|&(upper, lower)| below[upper] = below[upper].min(levels[lower]));
    for (level, below) in levels.iter_mut().zip(below) {
        if *level == 0 && below != usize::MAX {
            *level = below - 1;
        }
    }
    let bend_count: usize = arcs.iter().map(|&(upper, lower)| levels[lower] - levels[upper]).sum();
    context.check_memory(200 * bend_count, "the layered picture")?;
    // A long edge gets a vertex of its own in each layer that it passes.
    let (mut steps, mut routes) = (Vec::new(), Vec::new());
    for &(upper, lower) in &arcs {
        let (first, mut previous) = (levels.len(), upper);
        for level in levels[upper] + 1..levels[lower] {
            steps.push((previous, levels.len()));
            previous = levels.len();
            levels.push(level);
        }
        steps.push((previous, lower));
        routes.push(first..levels.len());
    }
    let mut rows = vec![Vec::new(); levels.iter().max().map_or(0, |deepest| deepest + 1)];
    levels.iter().enumerate().for_each(|(vertex, &level)| rows[level].push(vertex));
    let mut layers = Layers::new(rows, &steps);
    layers.reduce_crossings(context)?;
    let xs = layers.abscissas();
    let widest = layers.rows.iter().map(Vec::len).max().unwrap_or(0);
    let rise = (widest as f64 / 12.0).max(0.9);
    let at = |vertex: usize| point(xs[vertex] * 0.75, levels[vertex] as f64 * rise);
    let bends = arcs.iter().zip(routes).map(|(&(upper, lower), route)| match upper < lower {
        true => ((upper, lower), route.map(at).collect()),
        false => ((lower, upper), route.rev().map(at).collect()),
    });
    Ok(Arranged { places: (0..count).map(at).collect(), bends: bends.collect() })
}

/// An order of the vertices that is topological if it can be, and breadth first otherwise.
fn downward_ranks(network: &Network) -> Vec<usize> {
    let count = network.vertices.len();
    let (mut onward, mut waiting) = (vec![Vec::new(); count], vec![0; count]);
    for edge in network.edges.iter().filter(|edge| edge.from != edge.to) {
        onward[edge.from].push((edge.to, edge.directed));
        if edge.directed {
            waiting[edge.to] += 1;
        } else {
            onward[edge.to].push((edge.from, false));
        }
    }
    let (mut ranks, mut order) = (vec![usize::MAX; count], Vec::new());
    let sources: Vec<usize> = (0..count).filter(|&vertex| waiting[vertex] == 0).collect();
    for root in sources.into_iter().chain(0..count) {
        let mut ready = std::collections::VecDeque::from([root]);
        while let Some(vertex) = ready.pop_front() {
            if ranks[vertex] != usize::MAX {
                continue;
            }
            ranks[vertex] = order.len();
            order.push(vertex);
            for &(next, directed) in &onward[vertex] {
                waiting[next] -= usize::from(directed);
                ready.extend((waiting[next] == 0).then_some(next));
            }
        }
    }
    ranks
}
