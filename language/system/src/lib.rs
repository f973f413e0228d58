//! The built-ins of the Wolfram Language, as a package.

mod algebra;
mod control;
mod definitions;
mod files;
mod functions;
mod graphs;
mod lists;
mod logic;
pub mod pictures;
mod symbols;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod text;
mod topic;

use kasteleyn_core::{ErrorPolicy, Package};
use kasteleyn_display::View;

pub use algebra::ring::polynomial_value;

pub const CONTEXT: &str = "System";

pub static PACKAGE: Package = Package {
    context: CONTEXT,
    policy: ErrorPolicy::WarnAndStay,
    topics: topic::ALL,
    cache_switch: None,
    modules: &[
        algebra::arithmetic::BUILTINS,
        algebra::derivatives::BUILTINS,
        algebra::fractions::BUILTINS,
        algebra::integers::BUILTINS,
        algebra::linear::BUILTINS,
        algebra::matrices::BUILTINS,
        algebra::numbers::BUILTINS,
        algebra::polynomials::BUILTINS,
        algebra::simplify::BUILTINS,
        algebra::solve::BUILTINS,
        control::branches::BUILTINS,
        control::iteration::BUILTINS,
        control::jumps::BUILTINS,
        control::parallel::BUILTINS,
        control::scoping::BUILTINS,
        control::supervision::BUILTINS,
        definitions::assignment::BUILTINS,
        definitions::information::BUILTINS,
        definitions::symbol_table::BUILTINS,
        definitions::updates::BUILTINS,
        files::code::BUILTINS,
        files::formats::BUILTINS,
        files::paths::BUILTINS,
        functions::folding::BUILTINS,
        functions::mapping::BUILTINS,
        functions::patterns::BUILTINS,
        graphs::construct::BUILTINS,
        graphs::properties::BUILTINS,
        graphs::search::BUILTINS,
        lists::arrays::BUILTINS,
        lists::associations::BUILTINS,
        lists::choosing::BUILTINS,
        lists::combinatorics::BUILTINS,
        lists::editing::BUILTINS,
        lists::parts::BUILTINS,
        lists::permutations::BUILTINS,
        lists::random::BUILTINS,
        lists::reshaping::BUILTINS,
        lists::sets::BUILTINS,
        lists::sorting::BUILTINS,
        lists::totals::BUILTINS,
        logic::comparisons::BUILTINS,
        logic::predicates::BUILTINS,
        pictures::options::BUILTINS,
        pictures::plots::BUILTINS,
        symbols::BUILTINS,
        text::convert::BUILTINS,
        text::forms::BUILTINS,
        text::search::BUILTINS,
        text::strings::BUILTINS,
    ],
};

pub static VIEWS: &[&dyn View] =
    &[&pictures::graphs::Graphs, &pictures::plots::Plots, &pictures::styles::Styles];

mod prelude {
    pub(crate) use kasteleyn_core::prelude::*;

    pub(crate) use crate::topic;
}
