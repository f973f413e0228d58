//! A consistent tiling for any convex lattice polygon.
//!
//! **Algorithm.** Draw a straight closed line on the torus for each step around the polygon, in a basis
//! where none is vertical. Cut along a vertical circle, and the lines that run to the right are a wiring
//! diagram on some `N` wires, and those that run to the left are another. Lay `N` horizontal tracks on
//! the torus, each with one zig-zag path along it either way. A bridge between neighbouring tracks swaps
//! the two paths that run right or the two that run left, by which end is white. So one bridge for each
//! crossing of the two wiring diagrams gives a tiling whose zig-zags have the classes of the steps.
//!
//! It has a face for each bridge. Two straight lines cross `|cross(s, t)|` times, and the sum of that
//! over pairs on one side of the polygon is twice the area. A tiling with that few faces is consistent.
//! Seiberg dualities then lower the number of edges.
//!
//! **Reference.** V. Fock, A. Marshakov, *Loop groups, clusters, dimers and integrable systems*,
//! arXiv:1401.1606; D. Gulotta, arXiv:0807.3012.

use itertools::Itertools;

use super::Polygon;
use super::words::{BLACK, WHITE, Words};
use crate::{Context, Diagram, Error, Result};
use kasteleyn_algebra::lattice::plane::{Point, cross};

/// The matrix of a tiling has about the square of this many entries.
const MOST_FACES: i64 = 2000;
/// Up to this many faces, all phases are compared.
const MOST_FACES_SEARCHED: i64 = 10;

/// A consistent tiling whose toric diagram is the polygon, and the same for equivalent polygons.
///
/// No single Seiberg duality lowers its number of edges, and with up to 10 faces it is the first of its
/// [toric phases](super::Tiling::toric_phases). The limit is 2000 faces.
pub fn brane_tiling(polygon: &Polygon, context: &Context) -> Result<Diagram> {
    let faces = polygon.doubled_area();
    if faces > MOST_FACES {
        let message =
            format!("the tiling would have {faces} faces, past the limit of {MOST_FACES}");
        return Err(Error::limit(message));
    }
    let mut words = bridged_tracks(&without_vertical(polygon.normal_form().steps())).collapsed();
    let task = context.task("Seiberg dualities", None);
    // A duality adds four mesons, and two fields go for each corner that has three edges.
    while let Some(square) = words.squares().into_iter().find(|&s| trivalent_corners(&words, s) > 2)
    {
        task.advance(1)?;
        words = words.dual(square);
    }
    if faces <= MOST_FACES_SEARCHED {
        words = words.phases(context)?.swap_remove(0);
    }
    words.to_diagram()
}

fn trivalent_corners(words: &Words, square: [usize; 2]) -> usize {
    let corners = itertools::iproduct!([WHITE, BLACK], square);
    corners.filter(|&(colour, arrow)| words.word_length(colour, arrow) == 3).count()
}

/// The steps, sheared as little as makes none vertical.
fn without_vertical(steps: Vec<Point>) -> Vec<Point> {
    let sheared = |shear: i64| steps.iter().map(|&[x, y]| [x + shear * y, y]).collect_vec();
    let mut shears = (0..).flat_map(|shear| [shear, -shear]).map(sheared);
    shears.find(|steps| steps.iter().all(|step| step[0] != 0)).expect("few shears are excluded")
}

/// The crossings, from left to right, of straight lines with these directions, each as the lower of the
/// two wires that cross; the number of wires; and how far up the wires are shifted after them.
fn wiring(lines: &[Point]) -> (Vec<usize>, usize, i64) {
    // Line `i` meets the cut at the heights m / x, raised a little more the greater `i` is.
    let starts = lines.iter().enumerate().flat_map(|(i, line)| (0..line[0]).map(move |m| (i, m)));
    let lower = |a: &(usize, i64), b: &(usize, i64)| {
        0.cmp(&cross([lines[a.0][0], a.1], [lines[b.0][0], b.1])).then(a.0.cmp(&b.0))
    };
    let starts = starts.sorted_by(lower).collect_vec();
    let (count, shift) = (starts.len(), lines.iter().map(|line| line[1]).sum::<i64>());
    let target = |&(i, m): &(usize, i64)| {
        let [x, y] = lines[i];
        let wire =
            starts.partition_point(|start| lower(start, &(i, (m + y).rem_euclid(x))).is_lt());
        wire as i64 + count as i64 * (m + y).div_euclid(x) - shift
    };
    let mut targets = starts.iter().map(target).collect_vec();
    let mut crossings = Vec::new();
    loop {
        let before = crossings.len();
        for wire in 0..count {
            let (above, wrap) = if wire + 1 == count { (0, count as i64) } else { (wire + 1, 0) };
            if targets[wire] > targets[above] + wrap {
                (targets[wire], targets[above]) = (targets[above] + wrap, targets[wire] - wrap);
                crossings.push(wire);
            }
        }
        if crossings.len() == before {
            return (crossings, count, shift);
        }
    }
}

/// An end of a bridge on a track.
#[derive(Clone, Copy)]
struct Pier {
    bridge: usize,
    colour: usize,
    goes_up: bool,
}

fn bridged_tracks(steps: &[Point]) -> Words {
    let heading = |sign: i64| {
        let lines = steps.iter().filter(|step| step[0].signum() == sign);
        wiring(&lines.map(|step| step.map(|x| sign * x)).collect_vec())
    };
    let ((rightward, count, shift), (leftward, ..)) = (heading(1), heading(-1));
    let bridges = rightward.iter().map(|&w| (w, WHITE)).chain(leftward.iter().map(|&w| (w, BLACK)));
    let mut tracks = vec![Vec::new(); count];
    for (bridge, (wire, colour)) in bridges.enumerate() {
        tracks[wire].push(Pier { bridge, colour, goes_up: true });
        tracks[(wire + 1) % count].push(Pier { bridge, colour: 1 - colour, goes_up: false });
    }
    let mut edge_count = rightward.len() + leftward.len();
    let mut words = [Vec::new(), Vec::new()];
    let mut is_laid = vec![false; count];
    for mut track in 0..count {
        // With the shift, several tracks join into one closed line.
        let mut line = Vec::new();
        while !std::mem::replace(&mut is_laid[track], true) {
            line.extend(&tracks[track]);
            track = (track as i64 + shift).rem_euclid(count as i64) as usize;
        }
        lay_line(&line, &mut edge_count, &mut words);
    }
    Words::new(&words)
}

/// Adds the words of the nodes along a closed line, with a bivalent node between piers of one colour.
fn lay_line(piers: &[Pier], edge_count: &mut usize, words: &mut [Vec<Vec<usize>>; 2]) {
    let mut nodes = Vec::new();
    for (pier, next) in piers.iter().circular_tuple_windows::<(_, _)>() {
        nodes.push((pier.colour, Some(pier)));
        if next.colour == pier.colour {
            nodes.push((1 - pier.colour, None));
        }
    }
    for (at, &(colour, pier)) in nodes.iter().enumerate() {
        let (west, east) = (*edge_count + at, *edge_count + (at + 1) % nodes.len());
        let mut clockwise = vec![west, east];
        if let Some(pier) = pier {
            clockwise.insert(if pier.goes_up { 1 } else { 2 }, pier.bridge);
        }
        if colour == BLACK {
            clockwise.reverse();
        }
        words[colour].push(clockwise);
    }
    *edge_count += nodes.len();
}
