//! The functions on diagrams, as a package. Its folders mirror those of `kasteleyn_math`.
//!
//! Each function is typed: [`convert`] turns its arguments into the mathematics' types and its
//! result back into a value.

pub mod convert;
mod diagrams;
mod dimers;
pub mod editor;
mod examples;
mod on_shell;
mod polytopes;
mod settings;
mod surfaces;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod topic;
mod views;

use kasteleyn_core::{ErrorPolicy, Package};
use kasteleyn_display::View;

pub static PACKAGE: Package = Package {
    context: "bipartiteSUSY",
    policy: ErrorPolicy::Stop,
    topics: topic::ALL,
    cache_switch: Some(settings::FUNCTION_MEMORY),
    modules: &[
        diagrams::externals::BUILTINS,
        diagrams::matrices::BUILTINS,
        dimers::quivers::BUILTINS,
        dimers::tilings::BUILTINS,
        editor::BUILTINS,
        on_shell::classes::BUILTINS,
        on_shell::form::BUILTINS,
        on_shell::paths::BUILTINS,
        on_shell::planar::BUILTINS,
        on_shell::reduction::BUILTINS,
        on_shell::relations::BUILTINS,
        on_shell::search::BUILTINS,
        on_shell::strata::BUILTINS,
        on_shell::varieties::BUILTINS,
        polytopes::matchings::BUILTINS,
        settings::BUILTINS,
        surfaces::faces::BUILTINS,
        surfaces::moduli::BUILTINS,
        surfaces::moves::BUILTINS,
        surfaces::zig_zags::BUILTINS,
        views::graphs::BUILTINS,
    ],
};

pub static VIEWS: &[&dyn View] = &[
    &views::blocks::Diagrams,
    &views::graphs::DiagramGraphs,
    &views::minors::Minors,
    &views::polytopes::Polytopes,
    &editor::Drawings,
];

mod prelude {
    pub(crate) use kasteleyn_core::prelude::*;
    pub(crate) use kasteleyn_math::Diagram;

    pub(crate) use crate::convert::BlameMath as _;
    pub(crate) use crate::topic;
}
