//! What `getKasteleynCheckQ` and the trailing flag `check` look for.

use itertools::Itertools;
use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_core::{Argument, Evaluator, Expr, Result};
use kasteleyn_math::{Blocks, Diagram, Error, ErrorKind, embedding};

use super::arguments::{BlameMath, Physics};
use super::read::{BLOCKS, read_faulty_blocks};

/// The code of `f[diagram, check, BFTgraph]`, from a function of the evaluator and the diagram.
macro_rules! with_check_flags {
    ($answer:expr) => {
        typed!(|ev: &mut Evaluator, diagram: Unchecked, check: bool, labels: bool| {
            diagram.checked(ev, check, labels)?.map(|diagram| $answer(ev, &diagram)).transpose()
        })
    };
}
pub(crate) use with_check_flags;

/// A diagram that is read only when it is known what to do about its faults.
pub(crate) struct Unchecked {
    pub blocks: Expr,
    pub argument: Argument,
}

impl FromArgument<Physics> for Unchecked {
    const TYPE: Type = Type::Spread(&BLOCKS);

    fn from_argument(argument: &Argument) -> Result<Self> {
        Ok(Unchecked { blocks: Expr::from_argument(argument)?, argument: argument.clone() })
    }
}

impl Unchecked {
    /// With `check`, faulty edges (and with `labels` too, faulty face labels) are reported as
    /// warnings and give None. Without it, a faulty edge is an error.
    pub fn checked(
        &self,
        ev: &mut Evaluator,
        check: bool,
        labels: bool,
    ) -> Result<Option<Diagram>> {
        if !check {
            return Diagram::from_argument(&self.argument).map(Some);
        }
        let (blocks, bad_entry) =
            read_faulty_blocks(&self.blocks).map_err(|error| self.argument.blame_math(error))?;
        let diagram = Diagram::from_blocks(&blocks);
        let mut faults = Vec::from_iter(bad_entry);
        match blocks.duplicate_edges().as_slice() {
            [] | [_] => faults.extend(diagram.as_ref().err().cloned()),
            edges => faults.push(
                Error::invalid(format!(
                    "the edges {} occur twice or with a coefficient",
                    edges.iter().join(", ")
                ))
                .with_hint("give each edge a name of its own, with no coefficient"),
            ),
        }
        faults.extend(labels.then(|| label_fault(&blocks)).flatten());
        let passed = faults.is_empty();
        faults.into_iter().for_each(|fault| ev.report(self.argument.blame_math(fault)));
        Ok(diagram.ok().filter(|_| passed))
    }
}

fn label_fault(blocks: &Blocks) -> Option<Error> {
    let Some(violations) = embedding::label_violations(blocks) else {
        let is_labelled = |name: &&kasteleyn_math::EdgeName| {
            name.face_labels().is_some_and(|(a, b)| a.as_integer().and(b.as_integer()).is_some())
        };
        let name = blocks.entries().iter().map(|entry| &entry.0).find(|name| !is_labelled(name))?;
        let error =
            Error::new(ErrorKind::FaceLabels, format!("the edge {name} has no face labels"));
        return Some(error.with_hint(
            "name each edge X[i,j] after the faces on its two sides, or let labelFaces do it",
        ));
    };
    let rows = violations.rows().iter().map(|row| format!("row {}", row + 1));
    let places = rows
        .chain(violations.columns().iter().map(|column| format!("column {}", column + 1)))
        .join(", ");
    (!violations.is_empty()).then(|| {
        Error::new(ErrorKind::FaceLabels, format!("the face labels do not close up in {places}"))
            .with_hint("round an internal node, each X[i,j] must be followed by an X[j,k]")
    })
}
