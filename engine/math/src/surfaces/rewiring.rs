//! The square move and the collapse of a bivalent node, made in place on a rotation system whose even
//! darts are at white nodes.
//!
//! [`moves`](super::moves) makes the same two on a Kasteleyn matrix, where it keeps the names of the
//! edges and needs no surface. Searches through many diagrams use these instead: on matrices, the
//! moves in the class of the top cell of G(4,8) take 20 times as long. The tests of `square_moves` and
//! `dimers` hold each kind to the other.

use kasteleyn_algebra::graphs::RotationSystem;

/// The four darts that follow one another from `first`, with a face on their left.
#[inline]
pub(crate) fn four_sides(rotations: &RotationSystem, first: usize) -> [usize; 4] {
    let mut dart = first;
    [(); 4].map(|()| {
        let following = rotations.turn_left(dart);
        std::mem::replace(&mut dart, following)
    })
}

/// The square move on a face with these sides, which are four different edges.
///
/// The square's edges stay, but their ends change colour. Four new edges, the *spokes*, lead from
/// the old corners to the new; the one at the start of side `i` is the `ranks[i]`-th. Their darts at
/// the old corners are returned.
#[inline]
pub(crate) fn square_move(
    rotations: &mut RotationSystem,
    sides: [usize; 4],
    ranks: [usize; 4],
) -> [usize; 4] {
    let spokes = std::array::from_fn(|i| 2 * (rotations.edge_count() + ranks[i]) + sides[i] % 2);
    rotations.add_edges(4);
    for (side, spoke) in sides.into_iter().zip(spokes) {
        rotations.insert_after(side, spoke);
    }
    sides.into_iter().flat_map(|side| [side, side ^ 1]).for_each(|dart| rotations.remove(dart));
    for i in 0..4 {
        rotations.add_node([spokes[i] ^ 1, sides[(i + 3) % 4], sides[i] ^ 1]);
    }
    spokes
}

/// The node into which a collapse merged two.
pub(crate) struct Merged {
    /// One of its darts, unless it has no edge left.
    pub(crate) dart: Option<usize>,
}

/// If the dart's node has two edges, to two different nodes, removes it and merges those.
#[inline]
pub(crate) fn collapse(rotations: &mut RotationSystem, dart: usize) -> Option<Merged> {
    let other = rotations.next(dart);
    let ends = [dart ^ 1, other ^ 1];
    if rotations.next(other) != dart || rotations.around(ends[0]).any(|d| d == ends[1]) {
        return None;
    }
    rotations.join(ends[0], ends[1]);
    let merged = Merged { dart: rotations.around(ends[0]).find(|d| !ends.contains(d)) };
    [ends[0], ends[1], dart, other].into_iter().for_each(|d| rotations.remove(d));
    Some(merged)
}
