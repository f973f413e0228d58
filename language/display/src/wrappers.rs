//! The heads that say how their first argument is shown.

use kasteleyn_core::{Symbol, sym};

/// Whether a head only asks for a style that we do not vary.
pub(crate) fn is_transparent(head: Symbol) -> bool {
    matches!(head.name(), "Style" | "TraditionalForm" | "StandardForm")
}

pub(crate) fn is_wrapper(head: Symbol) -> bool {
    matches!(head, sym::MatrixForm | sym::TableForm | sym::Grid | sym::Row | sym::Column)
        || matches!(head, sym::InputForm | sym::FullForm | sym::OutputForm | sym::Short)
        || matches!(head, sym::TeXForm | sym::MathMLForm)
        || is_transparent(head)
}
