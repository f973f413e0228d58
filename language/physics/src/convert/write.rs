//! Diagrams, edges and sets of edges as values.

use kasteleyn_core::record::Type;
use kasteleyn_core::typed::IntoValue;
use kasteleyn_core::value::Pool;
use kasteleyn_core::{Evaluator, Expr, Labels, Result, Symbol, sym};
use kasteleyn_math::moduli::Flow;
use kasteleyn_math::{Diagram, EdgeName, EdgeSet, Index, Shape};
use rustc_hash::FxHashSet;

use super::arguments::Physics;
use super::read::BLOCKS;

/// The meaning of `{matrix of distinct columns, multiplicities}`.
pub(crate) const POLYTOPE: &str = "polytope";
/// The meaning of a list of `{point, multiplicity}`.
pub(crate) const TORIC_DIAGRAM: &str = "toric diagram";

/// An edge's name as a value.
pub fn edge_value(name: &EdgeName) -> Expr {
    let (head, indices) = (Expr::symbol(name.head()), name.indices().iter().map(index_value));
    match (name.is_symbol(), name.is_subscripted()) {
        (true, _) => head,
        (_, true) => {
            Expr::call(sym::Subscript, std::iter::once(head).chain(indices).collect::<Vec<_>>())
        }
        _ => Expr::call(head, indices.collect::<Vec<_>>()),
    }
}

fn index_value(index: &Index) -> Expr {
    match index {
        Index::Integer(integer) => Expr::Int(*integer),
        Index::String(text) => Expr::string(&**text),
        Index::Name(name) => edge_value(name),
        other => {
            let text = other.to_string();
            let exact = text.parse::<num_rational::BigRational>().map(Expr::from);
            exact.or_else(|_| Expr::parse(&text)).unwrap_or_else(|_| Symbol::new(&text).into())
        }
    }
}

/// The values of a diagram's edges, made once and shared by all that is built from them.
pub struct Edges(Pool);

impl Edges {
    pub fn of(diagram: &Diagram) -> Edges {
        Edges(Pool::new(diagram.edges().iter().map(|edge| edge_value(edge.name())).collect()))
    }

    pub fn get(&self, edge: usize) -> Expr {
        self.all()[edge].clone()
    }

    /// Every edge, in edge order.
    pub fn all(&self) -> &[Expr] {
        self.0.values()
    }

    /// `{a, b, c}`, in edge order.
    pub fn list(&self, edges: &EdgeSet) -> Expr {
        self.0.select(edges)
    }

    /// `{{a, b}, {c}}`.
    pub fn lists(&self, sets: &[EdgeSet]) -> Expr {
        Expr::list(sets.iter().map(|edges| self.list(edges)))
    }

    /// [`lists`](Self::lists) for a long result: it can be interrupted, and the evaluator need not
    /// walk it again.
    pub(crate) fn evaluated_lists(&self, ev: &mut Evaluator, sets: &[EdgeSet]) -> Result<Expr> {
        let all = Expr::list(self.all());
        let are_final = ev.eval(&all)?.is_identical(&all);
        let mut lists = Vec::with_capacity(sets.len());
        for edges in sets {
            ev.poll()?;
            lists.push(if are_final { ev.evaluated(self.list(edges)) } else { self.list(edges) });
        }
        Ok(Expr::call(sym::List, lists))
    }

    /// `a b c`, as a matching is written.
    pub fn product(&self, edges: &EdgeSet) -> Expr {
        Expr::product(edges.iter().map(|edge| self.get(edge)))
    }

    /// A flow as a product of powers of edges.
    pub fn flow(&self, flow: &Flow) -> Expr {
        Expr::product(flow.powers().iter().map(|&(edge, power)| self.get(edge).pow(power)))
    }

    /// `a + b`, or 0, as an entry of a matrix.
    pub fn sum(&self, edges: &[usize]) -> Expr {
        match edges {
            [] => Expr::Int(0),
            [edge] => self.get(*edge),
            _ => Expr::sum(edges.iter().map(|&edge| self.get(edge))),
        }
    }
}

/// The list of a diagram's four blocks.
pub fn diagram_value(diagram: &Diagram) -> Expr {
    let edges = Edges::of(diagram);
    let row = |row: &Vec<Vec<usize>>| Expr::list(row.iter().map(|entry| edges.sum(entry)));
    Expr::list(diagram.block_matrices().iter().map(|rows| Expr::list(rows.iter().map(row))))
}

impl IntoValue<Physics> for Diagram {
    const TYPE: Type = Type::Spread(&BLOCKS);

    fn into_value(self, _: &mut Evaluator) -> Result<Expr> {
        Ok(diagram_value(&self))
    }
}

/// A list of diagrams. Equal edges, rows and blocks are stored once, as such lists can be long.
pub(crate) struct DiagramList(Expr);

impl DiagramList {
    pub fn new(ev: &Evaluator, diagrams: impl ExactSizeIterator<Item = Diagram>) -> Result<Self> {
        let (count, mut seen) = (diagrams.len(), FxHashSet::default());
        let task = ev.context().task("Writing diagrams", Some(count as u64));
        let mut values = Vec::with_capacity(count);
        for diagram in diagrams {
            let value = diagram_value(&diagram);
            ev.check_size(value.size() as f64 * count as f64)?;
            values.push(shared(&value, &mut seen));
            task.advance(1)?;
        }
        Ok(DiagramList(Expr::list(values)))
    }
}

fn shared(value: &Expr, seen: &mut FxHashSet<Expr>) -> Expr {
    if value.is_atom() {
        return value.clone();
    }
    seen.get(value).cloned().unwrap_or_else(|| {
        let value = value.with_args(value.args().iter().map(|part| shared(part, seen)).collect());
        seen.insert(value.clone());
        value
    })
}

impl IntoValue<Physics> for DiagramList {
    const TYPE: Type = Type::List(&Type::Spread(&BLOCKS));

    fn into_value(self, _: &mut Evaluator) -> Result<Expr> {
        Ok(self.0)
    }
}

/// Node indices, or any positions from 0, as the numbers from 1 that users see.
pub(crate) fn numbered(positions: impl IntoIterator<Item = usize>) -> Vec<usize> {
    positions.into_iter().map(|position| position + 1).collect()
}

/// The labels of a Kasteleyn matrix: node numbers, with the external nodes ruled off.
pub(crate) fn node_labels(shape: Shape) -> Labels {
    let white = (1..=shape.white()).map(Expr::from).collect();
    let black = (1..=shape.black()).map(|column| Expr::from(shape.white() + column)).collect();
    Labels::new(white, black).divided(shape.internal_white, shape.internal_black)
}

/// The Plücker coordinate on these columns, counted from 0: `HoldForm[minor][1, 2]`.
pub(crate) fn minor_value(columns: &[usize]) -> Expr {
    let head = Expr::call(sym::HoldForm, [Expr::symbol("minor")]);
    Expr::call(head, columns.iter().map(|column| Expr::from(column + 1)).collect::<Vec<_>>())
}

/// Why a question that needs a perfect matching has no answer.
pub(crate) fn no_matchings() -> kasteleyn_math::Error {
    kasteleyn_math::Error::no_answer("the diagram has no perfect matching")
}
