//! Making, changing and inspecting definitions.

pub(crate) mod assignment;
pub(crate) mod information;
pub(crate) mod symbol_table;
pub(crate) mod updates;
