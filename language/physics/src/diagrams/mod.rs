//! What can be read straight off a diagram.

pub(crate) mod externals;
pub(crate) mod matrices;
#[cfg(test)]
mod tests;
