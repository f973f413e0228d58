//! The trailing flags that say whether a diagram is an on-shell diagram or a field theory.
//!
//! Each macro makes a built-in's code from a function of the evaluator, the diagram and the criterion.

use kasteleyn_math::moduli::Gauging;
use kasteleyn_math::reducibility::Criterion;

/// Whether the diagram is a field theory, which gauging 1 implies, and when it counts as reduced.
pub(super) fn criterion(is_theory: bool, gauging: Gauging) -> (bool, Criterion) {
    let is_theory = is_theory || gauging == Gauging::One;
    (is_theory, if is_theory { Criterion::Moduli(gauging) } else { Criterion::Grassmannian })
}

/// For `f[diagram, check, BFTgraph, gauging]`.
macro_rules! on_shell {
    ($answer:expr) => {
        typed!(|ev: &mut Evaluator,
                diagram: Unchecked,
                check: bool,
                is_theory: bool,
                gauging: Gauging| {
            let (labels, criterion) = super::flags::criterion(is_theory, gauging);
            let diagram = diagram.checked(ev, check, labels)?;
            diagram.map(|diagram| $answer(ev, &diagram, criterion)).transpose()
        })
    };
}

/// For `f[diagram, gauging, check, BFTgraph]`, which always asks about the moduli space.
macro_rules! theory {
    ($answer:expr) => {
        typed!(|ev: &mut Evaluator,
                diagram: Unchecked,
                gauging: Gauging,
                check: bool,
                labels: bool| {
            let diagram = diagram.checked(ev, check, labels || gauging == Gauging::One)?;
            diagram.map(|diagram| $answer(ev, &diagram, Criterion::Moduli(gauging))).transpose()
        })
    };
}

pub(super) use {on_shell, theory};
