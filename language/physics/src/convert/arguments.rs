//! The types of the arguments that functions on diagrams share. Each error marks the argument, or
//! the block, at fault.

use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_core::{Argument, Error, Evaluator, Expr, Result};
use kasteleyn_math::moduli::Gauging;
use kasteleyn_math::{Blocks, Diagram, EdgeName, EdgeSet, matchings};

use super::read::{BLOCKS, read_blocks, read_diagram, read_edge_name};
use super::write::no_matchings;

/// The marker of this package's conversions.
pub(crate) struct Physics;

pub(crate) trait BlameMath {
    /// The mathematics' error, marking this argument or its guilty block.
    fn blame_math(&self, error: kasteleyn_math::Error) -> Error;
}

impl BlameMath for Argument {
    fn blame_math(&self, error: kasteleyn_math::Error) -> Error {
        match error.block() {
            Some(block) => self.blame_part(block as usize, error.into()),
            None => self.blame(error.into()),
        }
    }
}

impl FromArgument<Physics> for Diagram {
    const TYPE: Type = Type::Spread(&BLOCKS);

    fn from_argument(argument: &Argument) -> Result<Self> {
        read_diagram(argument.read("a diagram", Some)?).map_err(|error| argument.blame_math(error))
    }
}

/// A diagram whose edges may be faulty, for the functions that report on that.
impl FromArgument<Physics> for Blocks {
    const TYPE: Type = Type::Spread(&BLOCKS);

    fn from_argument(argument: &Argument) -> Result<Self> {
        read_blocks(argument.read("a diagram", Some)?).map_err(|error| argument.blame_math(error))
    }
}

impl FromArgument<Physics> for Gauging {
    const TYPE: Type = Type::Integer;

    fn from_argument(argument: &Argument) -> Result<Self> {
        argument.read("1 (the internal faces) or 2 (all loops)", |value| match value {
            Expr::Int(1) => Some(Gauging::One),
            Expr::Int(2) => Some(Gauging::Two),
            _ => None,
        })
    }
}

/// A list of edges, or one edge.
pub(crate) struct EdgeList {
    pub names: Vec<EdgeName>,
    pub argument: Argument,
}

impl FromArgument<Physics> for EdgeList {
    const TYPE: Type = Type::List(&Type::Named("edge"));

    fn from_argument(argument: &Argument) -> Result<Self> {
        let names = |value: &Expr| value.one_or_many().iter().map(read_edge_name).collect();
        Ok(EdgeList { names: argument.read("a list of edges", names)?, argument: argument.clone() })
    }
}

impl EdgeList {
    /// The edges, which must all be the diagram's.
    pub fn within(&self, diagram: &Diagram) -> Result<EdgeSet> {
        let index = |name| diagram.edge_index(name).map_err(|e| self.argument.blame_math(e));
        self.names.iter().map(index).collect()
    }
}

/// The factors of a product of edges. A list of edges serves too.
pub(crate) struct Matching(pub EdgeList);

impl FromArgument<Physics> for Matching {
    const TYPE: Type = Type::Named("matching");

    fn from_argument(argument: &Argument) -> Result<Self> {
        let names =
            argument.read("a perfect matching, written as a product of edges", |value| {
                let factors =
                    if value.is_one() { &[] } else { value.as_list().unwrap_or(value.factors()) };
                factors.iter().map(read_edge_name).collect()
            })?;
        Ok(Matching(EdgeList { names, argument: argument.clone() }))
    }
}

impl Matching {
    /// The edges, which must be a perfect matching of the diagram.
    pub fn within(&self, diagram: &Diagram) -> Result<EdgeSet> {
        let edges = self.0.within(diagram)?;
        matchings::check_matching(diagram, &edges).map_err(|e| self.0.argument.blame_math(e))?;
        Ok(edges)
    }

    /// The given reference matching or else the default; None, with a warning, if there is none.
    pub fn or_default(
        given: Option<Matching>,
        ev: &mut Evaluator,
        diagram: &Diagram,
    ) -> Result<Option<EdgeSet>> {
        let found = match reference_in(given, diagram)? {
            None => matchings::default_matching(diagram, ev.context())?,
            given => given,
        };
        ev.or_null(found.ok_or_else(no_matchings))
    }
}

/// A reference matching of the diagram; None asks for the default.
pub(crate) fn reference_in(given: Option<Matching>, diagram: &Diagram) -> Result<Option<EdgeSet>> {
    given.map(|matching| matching.within(diagram)).transpose()
}

/// A list of numbers from 1, as positions from 0.
pub(crate) fn positions(list: &Expr) -> Option<Vec<usize>> {
    list.as_list()?.iter().map(|number| number.as_usize()?.checked_sub(1)).collect()
}
