//! A signature in the form that binding arguments needs.

use super::{Record, Spread};
use crate::value::Expr;

pub(crate) struct Shape {
    pub least: usize,
    pub most: usize,
    pub defaults: Vec<Option<Expr>>,
    /// The places of the parameters that may take several arguments.
    pub spreads: Vec<(usize, &'static Spread)>,
    pub options: Vec<(&'static str, Expr)>,
}

impl Shape {
    pub fn of(record: &Record) -> Shape {
        let parameters = record.parameters();
        let value = |text| Expr::parse(text).expect("a test reads every default in the catalogue");
        let is_open = parameters.iter().any(|parameter| parameter.repeated);
        let spreads = parameters.iter().enumerate();
        let options = record.option_defaults().into_iter();
        Shape {
            least: parameters.iter().filter(|parameter| parameter.required).count(),
            most: if is_open { usize::MAX } else { parameters.len() },
            defaults: parameters.iter().map(|parameter| parameter.default.map(value)).collect(),
            spreads: spreads.filter_map(|(place, one)| Some((place, one.kind.spread()?))).collect(),
            options: options.map(|(name, default)| (name, value(default))).collect(),
        }
    }
}
