//! Errors and warnings.

mod render;

use std::fmt;
use std::ops::{Deref, DerefMut};

use crate::value::{Expr, Location, Symbol, sym};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq)]
pub enum ErrorKind {
    Syntax,
    /// Stops the run, unless `Check` catches it.
    Failure,
    /// An argument that a built-in cannot take. Its package's
    /// [`ErrorPolicy`](crate::ErrorPolicy) says whether the run goes on.
    Argument,
    /// Past a stated limit.
    Limit,
    /// The run's context was cancelled.
    Interrupted,
    /// `Abort[]`.
    Aborted,
    /// `Quit[status]` or `Exit[status]`.
    Quit(i32),
    /// A bug of ours: a caught panic.
    Internal,
    /// Stops nothing; only ever reported as an event.
    Warning,
    /// On its way to the construct that catches it. It never leaves a session.
    Jump(Jump),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Jump {
    Return(Expr),
    Break,
    Continue,
    Throw(Expr, Option<Expr>),
}

/// What went wrong, where, and how to mend it. It dereferences to its [`Details`].
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub kind: ErrorKind,
    pub message: String,
    pub hint: Option<String>,
    /// The built-in that complains.
    pub function: Option<&'static str>,
    /// The guilty text.
    pub location: Option<Location>,
    /// Where the running cell led there, if that text is in another cell or file.
    pub called_from: Option<Location>,
    /// The guilty argument's place and the number of arguments, until they become a location.
    pub(crate) argument: Option<(usize, usize)>,
}

impl Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Error {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl Error {
    /// An error that stops the run. The evaluator adds the built-in's name and the call's place.
    pub fn new(message: impl Into<String>) -> Error {
        Error::of_kind(ErrorKind::Failure, message)
    }

    /// A complaint about the arguments as a whole; see [`ErrorKind::Argument`].
    pub fn argument(message: impl Into<String>) -> Error {
        Error::of_kind(ErrorKind::Argument, message)
    }

    /// A refusal, whose message names the limit.
    pub fn limit(message: impl Into<String>) -> Error {
        Error::of_kind(ErrorKind::Limit, message)
    }

    /// The refusal for passing the limit that `variable` holds.
    #[cold]
    pub fn exceeded(what: &str, kind: &str, variable: Symbol, limit: usize) -> Error {
        let mend = match variable {
            sym::RecursionLimit | sym::IterationLimit => {
                "Look for a definition that uses itself and never stops. "
            }
            _ => "",
        };
        Error::limit(format!("{what} passed the {kind} limit of {limit}.")).with_hint(format!(
            "{mend}To raise the limit, set {variable} = {}.",
            limit.saturating_mul(10)
        ))
    }

    pub fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Error {
        let message = message.into();
        Error(Box::new(Details {
            kind,
            message,
            hint: None,
            function: None,
            location: None,
            called_from: None,
            argument: None,
        }))
    }

    pub fn jump(jump: Jump) -> Error {
        Error::of_kind(ErrorKind::Jump(jump), "")
    }

    /// Says how to mend it.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Error {
        self.hint = Some(hint.into());
        self
    }

    /// One word for the kind, as Jupyter's `ename`.
    pub fn title(&self) -> &'static str {
        match self.kind {
            ErrorKind::Syntax => "Syntax error",
            ErrorKind::Interrupted => "Interrupted",
            ErrorKind::Aborted => "Aborted",
            ErrorKind::Quit(_) => "Quit",
            ErrorKind::Internal => "Internal error",
            ErrorKind::Warning => "Warning",
            ErrorKind::Failure | ErrorKind::Argument | ErrorKind::Limit | ErrorKind::Jump(_) => {
                "Error"
            }
        }
    }
}

/// The message, after the name of the built-in that complains.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.function {
            Some(function) => write!(f, "{function}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}

/// So that `?` works on the mathematics. A question with no answer should go through
/// [`Evaluator::or_null`](crate::Evaluator::or_null) instead.
impl From<kasteleyn_base::Error> for Error {
    fn from(error: kasteleyn_base::Error) -> Error {
        use kasteleyn_base::ErrorKind as Math;
        let kind = match error.kind() {
            Math::Cancelled | Math::TimedOut => ErrorKind::Interrupted,
            Math::Limit => ErrorKind::Limit,
            _ => ErrorKind::Failure,
        };
        // The mathematics gives clauses, to be joined; here they stand alone. A first word with a
        // capital inside it is a function's name, and keeps its spelling.
        let ended = |clause: &str| format!("{}.", clause.trim_end_matches('.'));
        let sentence = |clause: &str| {
            let mut text = ended(clause);
            let first_word = clause.split([' ', ',']).next().unwrap_or_default();
            if first_word.len() > 1 && first_word.bytes().all(|letter| letter.is_ascii_lowercase())
                || first_word == "a"
            {
                text[..1].make_ascii_uppercase();
            }
            text
        };
        let mut converted = Error::of_kind(kind, ended(error.message()));
        converted.hint = error.hint().map(sentence).or_else(|| {
            error
                .message()
                .contains("memory limit")
                .then(|| "To raise it, set $MemoryLimit to a number of bytes.".to_owned())
        });
        converted
    }
}
