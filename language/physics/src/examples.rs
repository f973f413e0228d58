//! Diagrams for the examples in the records. Each macro puts a line that defines `K` before the code.

/// The square box, the top cell of G(2,4).
macro_rules! square {
    ($code:literal) => {
        concat!(
            "K = {{{a, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}};\n",
            $code
        )
    };
}

/// The square box with one side doubled, which makes it reducible.
macro_rules! doubled {
    ($code:literal) => {
        concat!(
            "K = {{{a + z, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}};\n",
            $code
        )
    };
}

/// One white node with three legs, the top cell of G(1,3).
macro_rules! tripod {
    ($code:literal) => {
        concat!("K = {{{}}, {{a, b, c}}, {}, {}};\n", $code)
    };
}

/// A non-planar diagram of G(3,5).
macro_rules! non_planar {
    ($code:literal) => {
        concat!(
            "K = {{{Z[1], Z[2], Z[3], 0}, {Z[4], Z[5], 0, Z[6]}, {0, 0, Z[7], Z[8]}}, {{0}, {0}, \
             {Z[9]}},\n",
            "  {{Z[10], 0, 0, 0}, {0, Z[11], 0, 0}, {0, 0, Z[12], 0}, {0, 0, 0, Z[13]}}, {{0}, \
             {0}, {0}, {0}}};\n",
            $code
        )
    };
}

/// The square box with indexed edges.
macro_rules! indexed_square {
    ($code:literal) => {
        concat!(
            "K = {{{Z[1], Z[2]}, {Z[3], Z[4]}}, {{Z[5], 0}, {0, Z[6]}}, {{Z[7], 0}, {0, Z[8]}}, \
             {{0, 0}, {0, 0}}};\n",
            $code
        )
    };
}

/// Two squares side by side, with face labels.
macro_rules! two_squares {
    ($code:literal) => {
        concat!(
            "K = {{{X[3,1], X[1,2], X[2,3]}, {X[1,4], X[5,1], 0}, {0, X[2,5], X[6,2]}},\n",
            "  {{0, 0}, {0, X[4,5]}, {X[5,6], 0}}, {{0, 0, X[3,6]}, {X[4,3], 0, 0}}, {{0, 0}, {0, \
             0}}};\n",
            $code
        )
    };
}

/// A bubble on a line, with face labels.
macro_rules! bubble {
    ($code:literal) => {
        concat!("K = {{{X[2,1] + X[1,3]}}, {{X[3,2]}}, {{Y[3,2]}}, {{0}}};\n", $code)
    };
}

pub(crate) use {bubble, doubled, indexed_square, non_planar, square, tripod, two_squares};

pub(crate) const GALLONI: &str = "Galloni, arXiv:1702.03949";
pub(crate) const GALLONI_SECTION_4: &str = "Galloni, arXiv:1702.03949, section 4";
