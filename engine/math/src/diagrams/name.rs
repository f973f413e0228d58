//! The names of edges, in the Wolfram Language's canonical order.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

/// The name of an edge: `a`, `Z[3]`, `X[1, 2]` or `Subscript[X, 1, 2]`. Cloning is cheap.
///
/// Names are ordered as the Wolfram Language orders them: bare symbols first, then by head, by the
/// number of indices and by the indices, so `X[1, 2] < X[1, 10] < X[2, 1] < XX[1, 1] < Y[1, 1]`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct EdgeName(Arc<Parts>);

#[derive(PartialEq, Eq, Hash)]
struct Parts {
    head: Box<str>,
    indices: Box<[Index]>,
    style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Style {
    Bare,
    Brackets,
    Subscript,
}

/// An index of an edge, and so also the label of a face.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Index {
    /// An integer, the usual case.
    Integer(i64),
    /// Any other number, as its text: `1/2`, `0.5`.
    Number(Box<str>),
    /// A string.
    String(Box<str>),
    /// A symbol, or a symbol with indices of its own.
    Name(EdgeName),
}

impl EdgeName {
    fn build(head: &str, indices: Vec<Index>, style: Style) -> Self {
        Self(Arc::new(Parts { head: head.into(), indices: indices.into(), style }))
    }

    /// A bare symbol.
    pub fn symbol(name: &str) -> Self {
        Self::build(name, vec![], Style::Bare)
    }

    /// `head[indices]`: `EdgeName::indexed("X", [1, 2])`.
    pub fn indexed(head: &str, indices: impl IntoIterator<Item = impl Into<Index>>) -> Self {
        let indices: Vec<Index> = indices.into_iter().map(Into::into).collect();
        match (head, indices.as_slice()) {
            ("Subscript", [Index::Name(base), rest @ ..]) if base.is_symbol() => {
                Self::build(base.head(), rest.to_vec(), Style::Subscript)
            }
            _ => Self::build(head, indices, Style::Brackets),
        }
    }

    /// `Subscript[head, indices]`.
    pub fn subscripted(head: &str, indices: impl IntoIterator<Item = impl Into<Index>>) -> Self {
        Self::build(head, indices.into_iter().map(Into::into).collect(), Style::Subscript)
    }

    /// The `X` of `X`, `X[1, 2]` and `Subscript[X, 1, 2]`.
    pub fn head(&self) -> &str {
        &self.0.head
    }

    /// The indices; a bare symbol has none.
    pub fn indices(&self) -> &[Index] {
        &self.0.indices
    }

    /// Whether this is a bare symbol.
    pub fn is_symbol(&self) -> bool {
        self.0.style == Style::Bare
    }

    /// Whether this is written with `Subscript`.
    pub fn is_subscripted(&self) -> bool {
        self.0.style == Style::Subscript
    }

    /// The faces on either side, if the name has exactly two indices.
    pub fn face_labels(&self) -> Option<(&Index, &Index)> {
        match self.indices() {
            [first, second] => Some((first, second)),
            _ => None,
        }
    }

    /// The same indices and style under another head.
    #[must_use]
    pub fn with_head(&self, head: &str) -> Self {
        Self::build(head, self.indices().to_vec(), self.0.style)
    }

    /// The same head and style with other indices.
    #[must_use]
    pub fn with_indices(&self, indices: impl IntoIterator<Item = impl Into<Index>>) -> Self {
        if self.is_subscripted() {
            Self::subscripted(self.head(), indices)
        } else {
            Self::indexed(self.head(), indices)
        }
    }

    /// The head and arguments of the expression that spells the name.
    fn spelled(&self) -> (&str, Vec<Index>) {
        if !self.is_subscripted() {
            return (self.head(), self.indices().to_vec());
        }
        let base = Index::Name(Self::symbol(self.head()));
        ("Subscript", std::iter::once(base).chain(self.indices().iter().cloned()).collect())
    }
}

/// Dictionary order; between words that differ only in case, lower case comes first.
fn compare_words(a: &str, b: &str) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }
    let letters = |word| str::chars(word).flat_map(char::to_lowercase);
    let cases = |word| str::chars(word).map(char::is_uppercase);
    letters(a).cmp(letters(b)).then_with(|| cases(a).cmp(cases(b))).then_with(|| a.cmp(b))
}

fn compare_calls(a: (&str, &[Index]), b: (&str, &[Index])) -> Ordering {
    compare_words(a.0, b.0).then_with(|| (a.1.len(), a.1).cmp(&(b.1.len(), b.1)))
}

impl Ord for EdgeName {
    fn cmp(&self, other: &Self) -> Ordering {
        other.is_symbol().cmp(&self.is_symbol()).then_with(|| {
            if self.is_subscripted() || other.is_subscripted() {
                let (a, b) = (self.spelled(), other.spelled());
                compare_calls((a.0, &a.1), (b.0, &b.1))
            } else {
                compare_calls((self.head(), self.indices()), (other.head(), other.indices()))
            }
        })
    }
}

impl PartialOrd for EdgeName {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Index {
    /// The value of an integer index.
    pub fn as_integer(&self) -> Option<i64> {
        match self {
            Self::Integer(value) => Some(*value),
            _ => None,
        }
    }

    /// The kind (number, string, name), and a number's approximate value.
    fn rank(&self) -> (u8, f64) {
        let value = |text: &str| text.replace("*^", "e").parse().unwrap_or(f64::INFINITY);
        match self {
            Self::Integer(integer) => (0, *integer as f64),
            Self::Number(text) => match text.split_once('/') {
                Some((top, bottom)) => (0, value(top) / value(bottom)),
                None => (0, value(text)),
            },
            Self::String(_) => (1, 0.0),
            Self::Name(_) => (2, 0.0),
        }
    }
}

impl Ord for Index {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.cmp(b),
            (Self::String(a), Self::String(b)) => compare_words(a, b),
            (Self::Name(a), Self::Name(b)) => a.cmp(b),
            _ => {
                let (a, b) = (self.rank(), other.rank());
                let exact = |index: &Self| (index.as_integer(), index.to_string());
                a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then_with(|| exact(self).cmp(&exact(other)))
            }
        }
    }
}

impl PartialOrd for Index {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Index {
    fn from(value: i64) -> Self {
        Self::Integer(value)
    }
}

impl From<i32> for Index {
    fn from(value: i32) -> Self {
        Self::Integer(value.into())
    }
}

impl From<usize> for Index {
    fn from(value: usize) -> Self {
        i64::try_from(value).map_or_else(|_| Self::Number(value.to_string().into()), Self::Integer)
    }
}

impl From<&Index> for Index {
    fn from(index: &Index) -> Self {
        index.clone()
    }
}

impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(f, "{value}"),
            Self::Number(text) => f.write_str(text),
            Self::String(text) => {
                write!(f, "\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
            }
            Self::Name(name) => write!(f, "{name}"),
        }
    }
}

impl fmt::Display for EdgeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_symbol() {
            return f.write_str(self.head());
        }
        let (head, arguments) = self.spelled();
        write!(f, "{head}[{}]", itertools::join(arguments, ", "))
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for EdgeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
