//! Making, changing and inspecting definitions.

pub(crate) mod assignment;
pub(crate) mod symbol_table;
pub(crate) mod updates;
