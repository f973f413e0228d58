//! The two field theories of one diagram.

/// Which loops of a diagram are gauged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Gauging {
    /// The internal faces. It needs valid face labels.
    One,
    /// Every closed loop.
    #[default]
    Two,
}
