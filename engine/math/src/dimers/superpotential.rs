//! Superpotentials and quivers.
//!
//! The edge `X[i,j]` is a field from gauge group `i` to `j`. Each internal node is a term of the
//! superpotential: the trace of its edges in their cyclic order, positive for a white node.

use itertools::Itertools;

use super::words::{BLACK, WHITE, Words, diagram_of};
use crate::surfaces::embedding::{Embedding, FaceLabels, integer_labels};
use crate::surfaces::moves::rename_clashes;
use crate::{Colour, Context, Diagram, EdgeName, Error, ErrorKind, Index, Result};

/// A term of a superpotential.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    positive: bool,
    fields: Vec<EdgeName>,
    ordered: bool,
}

impl Term {
    /// The cyclic word of these fields.
    pub fn word(positive: bool, fields: Vec<EdgeName>) -> Self {
        Self { positive, fields, ordered: true }
    }

    /// A product of fields whose order is left to their labels.
    pub fn product(positive: bool, fields: Vec<EdgeName>) -> Self {
        Self { positive, ordered: fields.len() < 3, fields }
    }

    /// Whether it has a plus sign, and so is a white node.
    pub fn is_positive(&self) -> bool {
        self.positive
    }

    /// Its fields.
    pub fn fields(&self) -> &[EdgeName] {
        &self.fields
    }

    /// Whether each field's second label is the first of the next, or with `backwards` the previous.
    fn follows_labels(&self, backwards: bool) -> bool {
        let mut pairs = self.fields.iter().filter_map(integer_labels).collect_vec();
        if backwards {
            pairs.reverse();
        }
        !self.ordered || pairs.iter().circular_tuple_windows().all(|(a, b)| a[1] == b[0])
    }
}

/// The diagram with a white node for each positive term and a black node for each negative one.
///
/// Each field must be in exactly one term of each sign. If all fields have face labels they keep their
/// names. Otherwise the words must be ordered, and each field gets the labels of the faces that the
/// words give: `a` becomes `a[i,j]`, and `A[1]` becomes `A1[i,j]`.
pub fn from_superpotential(terms: &[Term]) -> Result<Diagram> {
    let (fields, words) = numbered(terms)?;
    if fields.iter().all(|field| integer_labels(field).is_some()) {
        let broken = terms.iter().find(|term| !term.follows_labels(false));
        if let Some(term) = broken.filter(|_| !terms.iter().all(|term| term.follows_labels(true))) {
            let message =
                format!("the labels in the term {} do not chain", term.fields.iter().join("."));
            return Err(Error::new(ErrorKind::FaceLabels, message).with_hint(
                "each X[i,j] must be followed by an X[j,k], and the last by the first",
            ));
        }
        let diagram = diagram_of(&words, fields)?;
        FaceLabels::checked(&diagram)?;
        return Ok(diagram);
    }
    if let Some(term) = terms.iter().find(|term| !term.ordered) {
        let product = term.fields.iter().join(" ");
        let message =
            format!("without face labels on all fields, the product {product} has no order");
        return Err(Error::new(ErrorKind::FaceLabels, message).with_hint(
            "join the fields with . or **, or name each X[i,j] after its gauge groups",
        ));
    }
    let labelled = |(field, labels): (&EdgeName, [i64; 2])| {
        let indices = field.indices().iter().map(Index::to_string).join("");
        let suffix: String = indices.chars().filter(char::is_ascii_alphanumeric).collect();
        (EdgeName::indexed(&format!("{}{suffix}", field.head()), labels), 0, 0)
    };
    let mut names = fields.iter().zip(Words::new(&words).labels()).map(labelled).collect_vec();
    rename_clashes(&mut names, |head| format!("{head}X"));
    diagram_of(&words, names.into_iter().map(|entry| entry.0).collect())
}

/// Whether the labels of the [diagram of these terms](from_superpotential) give back their cyclic
/// orders, up to relabelling, `W` to `-W` and reversal. They can fail to where a gauge group comes
/// twice in a term, since a diagram holds only the labels.
pub fn keeps_orders(terms: &[Term], context: &Context) -> Result<bool> {
    let embedding = Embedding::from_labels(&from_superpotential(terms)?, context)?;
    let (given, read) = (Words::new(&numbered(terms)?.1), Words::of(&embedding));
    let is_free = terms.iter().any(|term| !term.ordered);
    Ok(is_free || given == read || given.canonical_parts() == read.canonical_parts())
}

/// The positive and the negative terms, as positions in a list of fields.
type NumberedWords = [Vec<Vec<usize>>; 2];

fn numbered(terms: &[Term]) -> Result<(Vec<EdgeName>, NumberedWords)> {
    if terms.is_empty() || terms.iter().any(|term| term.fields.is_empty()) {
        return Err(Error::invalid("a superpotential needs terms, and each term needs fields"));
    }
    let fields = terms.iter().flat_map(Term::fields).cloned().sorted().dedup().collect_vec();
    let mut words = [Vec::new(), Vec::new()];
    let mut counts = vec![[0; 2]; fields.len()];
    for term in terms {
        let colour = if term.positive { WHITE } else { BLACK };
        let word =
            term.fields.iter().map(|f| fields.partition_point(|other| other < f)).collect_vec();
        word.iter().for_each(|&field| counts[field][colour] += 1);
        words[colour].push(word);
    }
    let faults = fields.iter().zip(counts).filter(|(_, count)| *count != [1, 1]);
    let describe = |(field, [plus, minus]): (&EdgeName, [usize; 2])| {
        format!("the field {field} is in {plus} positive and {minus} negative terms")
    };
    let message = faults.take(4).map(describe).join("; ");
    if !message.is_empty() {
        return Err(
            Error::invalid(message).with_hint("each field must be in exactly one of each sign")
        );
    }
    Ok((fields, words))
}

/// A term for each internal node that has edges, in the order of the nodes, each from its least edge.
/// The cyclic orders are those of [`Embedding::from_labels`].
pub fn superpotential(diagram: &Diagram, context: &Context) -> Result<Vec<Term>> {
    let embedding = Embedding::from_labels(diagram, context)?;
    let term = |node: usize| {
        let positive = diagram.colour(node) == Colour::White;
        let mut fields =
            embedding.rotation(node).iter().map(|&e| diagram.name(e).clone()).collect_vec();
        if !positive {
            fields[1..].reverse();
        }
        Term::word(positive, fields)
    };
    Ok(diagram.internal_nodes().filter(|&node| diagram.degree(node) > 0).map(term).collect())
}

/// The directed graph dual to a diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quiver {
    nodes: Vec<i64>,
    arrows: Vec<[i64; 2]>,
}

impl Quiver {
    /// The face labels, in increasing order.
    pub fn nodes(&self) -> &[i64] {
        &self.nodes
    }

    /// The arrow `[i, j]` of each edge `X[i,j]`, in edge order.
    pub fn arrows(&self) -> &[[i64; 2]] {
        &self.arrows
    }
}

/// The quiver of a diagram with valid face labels.
pub fn quiver(diagram: &Diagram) -> Result<Quiver> {
    let labels = FaceLabels::checked(diagram)?;
    let arrows = (0..diagram.edge_count()).map(|edge| labels.of_edge(edge)).collect();
    Ok(Quiver { nodes: labels.all().to_vec(), arrows })
}
