//! The face labels `i` and `j` of edges named `X[i,j]`.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Dart, Embedding};
use crate::{Blocks, Context, Diagram, EdgeName, Error, ErrorKind, Result};

/// The labels of a diagram's edges, which need not be consistent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FaceLabels {
    /// The label on the left of each dart.
    left: Vec<i64>,
    all: Vec<i64>,
    external: Vec<i64>,
    has_external_nodes: bool,
}

impl FaceLabels {
    /// Reads the labels, and fails on an edge whose name does not have two integer indices.
    pub fn of(diagram: &Diagram) -> Result<Self> {
        let mut left = Vec::with_capacity(2 * diagram.edge_count());
        for edge in diagram.edges() {
            left.extend(required_labels(edge.name())?);
        }
        let all: Vec<_> = left.iter().copied().sorted_unstable().dedup().collect();
        let legs = diagram.external_nodes().filter_map(|node| diagram.leg(node));
        let on_legs = legs.flat_map(|edge| [left[2 * edge], left[2 * edge + 1]]);
        let mut external: Vec<_> = on_legs.sorted_unstable().dedup().collect();
        let has_external_nodes = diagram.external_count() > 0;
        if has_external_nodes && external.is_empty() {
            external.extend(all.last());
        }
        Ok(Self { left, all, external, has_external_nodes })
    }

    /// Reads the labels, and fails too if they have [violations](label_violations).
    pub fn checked(diagram: &Diagram) -> Result<Self> {
        let labels = Self::of(diagram)?;
        let at = |node: usize| diagram.incident(node).iter().map(|&edge| labels.of_edge(edge));
        let Some(node) = diagram.internal_nodes().find(|&node| !is_balanced(at(node))) else {
            return Ok(labels);
        };
        let (line, number) = match node.checked_sub(diagram.shape().white()) {
            None => ("row", node + 1),
            Some(column) => ("column", column + 1),
        };
        let edges = diagram.incident(node).iter().map(|&edge| diagram.name(edge)).join(", ");
        let message =
            format!("the face labels of {edges} in {line} {number} do not close into a cycle");
        Err(Error::new(ErrorKind::FaceLabels, message).with_hint(
            "around a node each X[i,j] is followed by an X[j,k]; \
             getKasteleynConsistencyViolation lists every such row and column",
        ))
    }

    /// The labels `[i, j]` of an edge.
    pub fn of_edge(&self, edge: usize) -> [i64; 2] {
        [self.left[2 * edge], self.left[2 * edge + 1]]
    }

    /// The label on the dart's left.
    pub fn left(&self, dart: Dart) -> i64 {
        self.left[dart.index()]
    }

    /// Every label, in increasing order.
    pub fn all(&self) -> &[i64] {
        &self.all
    }

    /// The labels on external edges, in increasing order. Where there are external nodes but no
    /// external edges, the highest label.
    pub fn external(&self) -> &[i64] {
        &self.external
    }

    /// The labels that are not external, in increasing order.
    pub fn internal(&self) -> Vec<i64> {
        self.all.iter().copied().filter(|&label| !self.is_external(label)).collect()
    }

    /// Whether this is one of the [`external`](Self::external) labels.
    pub fn is_external(&self, label: i64) -> bool {
        self.external.binary_search(&label).is_ok()
    }

    /// The number of faces. A diagram without edges has one, though it has no label.
    pub fn face_count(&self) -> usize {
        self.all.len().max(1)
    }

    /// The number of external faces.
    pub fn external_count(&self) -> usize {
        self.external.len().max(usize::from(self.has_external_nodes))
    }

    /// The number of internal faces.
    pub fn internal_count(&self) -> usize {
        self.face_count() - self.external_count()
    }

    /// The position in [`all`](Self::all) of the label on the dart's left.
    pub(crate) fn left_position(&self, dart: Dart) -> usize {
        self.all.partition_point(|&label| label < self.left(dart))
    }
}

/// The two integer indices of a name, if that is what it has.
pub(crate) fn integer_labels(name: &EdgeName) -> Option<[i64; 2]> {
    let (first, second) = name.face_labels()?;
    Some([first.as_integer()?, second.as_integer()?])
}

pub(crate) fn required_labels(name: &EdgeName) -> Result<[i64; 2]> {
    integer_labels(name).ok_or_else(|| {
        Error::new(ErrorKind::FaceLabels, format!("the edge {name} has no face labels")).with_hint(
            "name each edge X[i,j] after the faces on its two sides, or let labelFaces do it",
        )
    })
}

fn is_balanced(labels: impl Iterator<Item = [i64; 2]> + Clone) -> bool {
    let sorted = |side: usize| labels.clone().map(|pair| pair[side]).sorted_unstable();
    sorted(0).eq(sorted(1))
}

/// Whether every edge has a name with two integer indices.
pub fn has_face_labels(blocks: &Blocks) -> bool {
    blocks.entries().iter().all(|entry| integer_labels(&entry.0).is_some())
}

/// The internal nodes whose edges' first labels and second labels differ as multisets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelViolations {
    rows: Vec<usize>,
    columns: Vec<usize>,
}

impl LabelViolations {
    /// The rows at fault, from 0.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The columns at fault, from 0.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// Whether the labels are consistent.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.columns.is_empty()
    }
}

/// Where the face labels are inconsistent, or `None` if an edge has none.
pub fn label_violations(blocks: &Blocks) -> Option<LabelViolations> {
    let mut rows = vec![Vec::new(); blocks.shape().internal_white];
    let mut columns = vec![Vec::new(); blocks.shape().internal_black];
    for (name, row, column) in blocks.entries() {
        let labels = integer_labels(name)?;
        for line in rows.get_mut(*row).into_iter().chain(columns.get_mut(*column)) {
            line.push(labels);
        }
    }
    let [rows, columns] = [rows, columns]
        .map(|lines| lines.iter().positions(|line| !is_balanced(line.iter().copied())).collect());
    Some(LabelViolations { rows, columns })
}

/// Every cyclic order of the edges that begins at `edges[first]` and in which each `X[i,j]` is
/// followed by an `X[j,k]`, as lists of positions in `edges`, in lexicographic order.
pub fn cyclic_edge_orderings(
    edges: &[EdgeName],
    first: usize,
    context: &Context,
) -> Result<Vec<Vec<usize>>> {
    if first >= edges.len() {
        return Err(Error::invalid("the first edge must be one of the edges"));
    }
    let labels: Vec<_> = edges.iter().map(required_labels).try_collect()?;
    let mut orderings = Vec::new();
    if !is_balanced(labels.iter().copied()) {
        return Ok(orderings);
    }
    let mut used = vec![false; edges.len()];
    let (mut path, mut from) = (vec![first], 0);
    used[first] = true;
    while let Some(&last) = path.last() {
        context.check()?;
        if path.len() == edges.len() {
            orderings.push(path.clone());
            context.check_memory(orderings.len() * edges.len() * 64, "the list of orderings")?;
        }
        match (from..edges.len()).find(|&next| !used[next] && labels[next][0] == labels[last][1]) {
            Some(next) => {
                path.push(next);
                (used[next], from) = (true, 0);
            }
            None => {
                path.pop();
                (used[last], from) = (false, last + 1);
            }
        }
    }
    Ok(orderings)
}

/// Names for edges with these labels: `X[i,j]`, and for further edges between the same two faces
/// `Y`, `Z`, `XX`, `YY`, `ZZ`, `XXX` and so on.
pub(crate) fn names_for_labels(labels: impl IntoIterator<Item = [i64; 2]>) -> Vec<EdgeName> {
    let mut uses: FxHashMap<[i64; 2], usize> = FxHashMap::default();
    let name = |pair| {
        let count = uses.entry(pair).or_default();
        let head = ["X", "Y", "Z"][*count % 3].repeat(1 + *count / 3);
        *count += 1;
        EdgeName::indexed(&head, pair)
    };
    labels.into_iter().map(name).collect()
}

impl Embedding {
    /// A name `X[i,j]` for each edge. Further edges between the same faces take other letters.
    pub fn edge_names(&self) -> Vec<EdgeName> {
        names_for_labels((0..self.edge_count()).map(|edge| self.edge_labels(edge)))
    }

    /// The embedded diagram with its edges [renamed](Self::edge_names), and so in a new order.
    ///
    /// # Panics
    /// If this is not an embedding of `diagram`.
    pub fn label(&self, diagram: &Diagram) -> Diagram {
        let entries = diagram.entries().zip_eq(self.edge_names());
        Diagram::from_entries(diagram.shape(), entries.map(|((_, r, c), name)| (name, r, c)))
            .expect("the names are distinct")
    }
}

/// The diagram with its edges named after the faces of its [best](Embedding::best) embedding.
pub fn label_faces(diagram: &Diagram, context: &Context) -> Result<Diagram> {
    Ok(Embedding::best(diagram, context)?.label(diagram))
}
