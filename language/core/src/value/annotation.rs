//! What a call may carry beside its parts. An annotation takes no part in equality, order or
//! printing. It follows the value through variables, and is lost on any edit.

use std::sync::Arc;

use super::{Expr, Graph, Origin};

pub(crate) enum Annotation {
    Origin(Origin),
    Labels(Labels),
    /// The value, already read as a graph.
    Graph(Arc<Graph>),
    /// What plain data stands for, in a word of the package that made it, for that package's views.
    Meaning(&'static str),
}

/// What the rows and columns of a matrix stand for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Labels {
    pub rows: Vec<Expr>,
    pub columns: Vec<Expr>,
    /// The number of rows, and of columns, before a ruled line; 0 for none.
    pub divisions: [usize; 2],
}

impl Labels {
    /// Either list may be empty.
    pub fn new(rows: Vec<Expr>, columns: Vec<Expr>) -> Labels {
        Labels { rows, columns, divisions: [0, 0] }
    }

    /// Rules a line after this many rows, and one after this many columns.
    pub fn divided(self, rows: usize, columns: usize) -> Labels {
        Labels { divisions: [rows, columns], ..self }
    }
}

impl Expr {
    /// Only `head[args]` can carry an annotation; any other value stays as it is.
    pub(crate) fn annotated(mut self, annotation: Annotation) -> Expr {
        if let Expr::Normal(normal) = &mut self {
            Arc::make_mut(normal).annotation = Some(Arc::new(annotation));
        }
        self
    }

    pub(crate) fn annotation(&self) -> Option<&Annotation> {
        if let Expr::Normal(normal) = self { normal.annotation.as_deref() } else { None }
    }

    pub fn with_labels(self, labels: Labels) -> Expr {
        self.annotated(Annotation::Labels(labels))
    }

    pub fn labels(&self) -> Option<&Labels> {
        if let Annotation::Labels(labels) = self.annotation()? { Some(labels) } else { None }
    }

    pub fn with_meaning(self, meaning: &'static str) -> Expr {
        self.annotated(Annotation::Meaning(meaning))
    }

    pub fn meaning(&self) -> Option<&'static str> {
        if let Annotation::Meaning(meaning) = self.annotation()? { Some(meaning) } else { None }
    }

    pub(crate) fn origin(&self) -> Option<&Origin> {
        if let Annotation::Origin(origin) = self.annotation()? { Some(origin) } else { None }
    }
}
