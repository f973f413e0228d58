//! What a run reports.

use crate::error::Error;
use crate::value::Expr;

/// What a run reports, in order, as it happens.
#[derive(Clone, Debug)]
pub enum Event {
    /// The value of a statement that is neither Null nor silenced by `;`. It is `%number` later.
    Result { number: usize, value: Expr },
    /// One line from `Print`, with no line end, and the values that it shows.
    Print { text: String, values: Vec<Expr> },
    /// A warning. Errors are not events: they end the run.
    Message(Error),
    /// What `?name` says, as plain text.
    Help(String),
    /// Something to show beside the results, such as the editor.
    Display(Expr),
    /// The same for a value of another language, with the forms that it gave itself, by media type.
    Rendered { value: Expr, forms: Vec<(String, String)> },
}
