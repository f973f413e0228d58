//! Path matrices, the boundary measurement and their minors.

use std::collections::BTreeMap;

use kasteleyn_algebra::polynomial::Polynomial;
use kasteleyn_core::{Context, Labels};
use kasteleyn_math::grassmannian::{self, PathMatrix, PathSum};
use kasteleyn_system::polynomial_value;

use super::cuts::read_cuts;
use crate::convert::{Edges, Matching, numbered, reference_in};
use crate::examples::square;
use crate::prelude::*;

const PATHS: &str = "Franco, Galloni and Mariotti, arXiv:1310.3820.";
const SIGNS: &str = "Postnikov, arXiv:math/0609764; Gekhtman, Shapiro and Vainshtein, \
                     arXiv:0901.0020; Franco, Galloni, Penante and Wen, arXiv:1502.02034; \
                     Machacek, arXiv:1609.07525.";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(
        topic::GRASSMANNIAN,
        "pathMatrix[diagram, referencematching = Null]",
        typed!(path_matrix),
    )
    .remembered()
    .summary("The sums over paths from each source to each external node: a point of G(k,n).")
    .definition(
        "In the perfect orientation of the reference matching, a matched edge weighs 1/e and \
             any other e. Rows are the sources and columns the external nodes, both in default \
             order. Loops are summed into factors such as 1 - loop in the denominator. The \
             default reference is the matching at `lowNumberLoopsPMpos`. Without matchings the \
             result is Null.",
    )
    .reference(PATHS)
    .examples(&[(
        square!("pathMatrix[K, a d][[1]]"),
        "{1, 0, (e*g)/(a*(1 - (b*c)/(a*d))), (b*f*g)/(a*(1 - (b*c)/(a*d))*d)}",
    )]),
    Builtin::typed(
        topic::GRASSMANNIAN,
        "traditionalPathMatrix[diagram, referencematching = Null]",
        typed!(path_matrix),
    )
    .remembered()
    .summary("The same as `pathMatrix`.")
    .definition("bipartiteSUSY has two methods for this matrix; here both names use one.")
    .reference(PATHS)
    .examples(&[(square!("traditionalPathMatrix[K] === pathMatrix[K]"), "True")]),
    Builtin::typed(
        topic::GRASSMANNIAN,
        "connectivityMatrix[diagram, referencematching = Null]",
        typed!(connectivity_matrix),
    )
    .remembered()
    .summary("The sums over paths between all nodes.")
    .definition(
        "The inverse of 1 - A, where A is the adjacency matrix of the reference's perfect \
         orientation, with the weights of `pathMatrix`. Without matchings the result is Null.",
    )
    .reference(PATHS)
    .examples(&[(
        "connectivityMatrix[{{a + b}}, {{}}, {}, {}, a][[1]]",
        "{(1 - b/a)^(-1), b/(1 - b/a)}",
    )]),
    Builtin::typed(
        topic::GRASSMANNIAN,
        "traditionalConnectivityMatrix[diagram, referencematching = Null]",
        typed!(connectivity_matrix),
    )
    .remembered()
    .summary("The same as `connectivityMatrix`.")
    .definition("bipartiteSUSY has two methods for this matrix; here both names use one.")
    .reference(PATHS)
    .examples(&[(square!("traditionalConnectivityMatrix[K] === connectivityMatrix[K]"), "True")]),
    Builtin::typed(
        topic::GRASSMANNIAN,
        "loopDenominator[diagram, referencematching = Null, withsigns = False]",
        typed!(loop_denominator),
    )
    .remembered()
    .summary("The common denominator that the loops of a perfect orientation give to its paths.")
    .definition(
        "The sum over sets of L directed cycles with no node in common of (-1)^L times their \
         weight. With `withsigns`, every term is positive.",
    )
    .reference(PATHS)
    .examples(&[(
        square!("{loopDenominator[K], loopDenominator[K, a d, True]}"),
        "{1, 1 + (b*c)/(a*d)}",
    )]),
    Builtin::typed(
        topic::GRASSMANNIAN,
        "grassmannianMatrix[diagram, referencematching = Null, externalordering = Null, \
         boundarylist = Null, boundarycutreplacements = Null]",
        typed!(grassmannian_matrix),
    )
    .remembered()
    .summary(
        "The boundary measurement: the path matrix in boundary order, with signs that make a \
         planar diagram's minors positive.",
    )
    .definition(
        "Loops change sign, and an entry takes a minus for each source strictly between its row's \
         source and its column. Columns follow `getOrderingExternalNodesGrassmannian`. Several \
         boundaries and any genus are handled by themselves; each minor is then still a sum of \
         its matchings with coefficients 1 and -1.\n\nTo choose the drawing on a sphere yourself, \
         give the external nodes in the order of a walk along the boundaries and cuts, the nodes \
         of each boundary, and for each cut a rule such as `{{6, 9}, {11, 7}} -> {Z[1] -> -Z[1]}` \
         from the boundaries that it joins to the edges that it crosses. A path takes those signs \
         from the cuts that lead from its source's boundary to its sink's; a loop never does.",
    )
    .reference(SIGNS)
    .examples(&[(
        square!("grassmannianMatrix[K, a d][[1]]"),
        "{1, (e*g)/(a*(1 + (b*c)/(a*d))), 0, -((b*f*g)/(a*(1 + (b*c)/(a*d))*d))}",
    )]),
    Builtin::typed(
        topic::GRASSMANNIAN,
        "pluckerCoordinates[diagram, referencematching = Null, withsigns = False]",
        typed!(plucker_coordinates),
    )
    .remembered()
    .summary("The maximal minors of `pathMatrix`, or with `withsigns` of `grassmannianMatrix`.")
    .definition(
        "They are in lexicographic order of their columns, each in lowest terms. Without sources \
         the list is empty.",
    )
    .reference(PATHS)
    .examples(&[(square!("pluckerCoordinates[K, a d, True][[2]]"), "1")]),
    Builtin::typed(
        topic::GRASSMANNIAN,
        "minorsAsPerfectMatchings[diagram, referencematching = Null]",
        typed!(minors_as_matchings),
    )
    .remembered()
    .summary(
        "The Plücker coordinates with no gauge fixed: each a signed sum of the matchings with its \
         source set.",
    )
    .definition(
        "Each minor of `pathMatrix` times the reference matching and `loopDenominator`, \
         multiplied out. Without sources the list is empty.",
    )
    .reference(PATHS)
    .examples(&[(square!("minorsAsPerfectMatchings[K, a d][[1]]"), "-(b*c) + a*d")]),
    Builtin::typed(
        topic::GRASSMANNIAN,
        "getOrderingExternalNodesGrassmannian[diagram]",
        typed!(node_ordering),
    )
    .summary("The external nodes in the order of the columns of `grassmannianMatrix`.")
    .definition(
        "On a disk the order is cyclic, ends at the highest node and has the lowest before the \
         second highest; the default order wins if it fits. Otherwise it runs around one boundary \
         after another.",
    )
    .reference(PATHS)
    .examples(&[(square!("getOrderingExternalNodesGrassmannian[K]"), "{3, 7, 4, 8}")]),
    Builtin::typed(
        topic::GRASSMANNIAN,
        "getOrderingExternalEdgesGrassmannian[diagram]",
        typed!(edge_ordering),
    )
    .summary("Rules from each external edge to its column in `grassmannianMatrix`.")
    .definition(
        "The rules are in the order of the columns. An external node without an edge has a column \
         and no rule.",
    )
    .reference(PATHS)
    .examples(&[(
        square!("getOrderingExternalEdgesGrassmannian[K]"),
        "{g -> 1, e -> 2, h -> 3, f -> 4}",
    )]),
];

/// Writes polynomials in a diagram's edges, sharing each loop factor's value.
struct Writer<'a> {
    edges: Edges,
    context: Context,
    inverses: BTreeMap<&'a Polynomial, Expr>,
}

impl<'a> Writer<'a> {
    fn new(diagram: &Diagram, context: &Context) -> Writer<'a> {
        Writer { edges: Edges::of(diagram), context: context.clone(), inverses: BTreeMap::new() }
    }

    fn polynomial(&self, polynomial: &Polynomial) -> Result<Expr> {
        polynomial_value(polynomial, self.edges.all(), &self.context)
    }

    fn sums(&mut self, sums: &'a [PathSum]) -> Result<Expr> {
        let mut values = Vec::new();
        for sum in sums {
            let mut factors = vec![self.polynomial(sum.numerator())?];
            for factor in sum.loop_factors() {
                if !self.inverses.contains_key(factor) {
                    self.inverses.insert(factor, self.polynomial(factor)?.pow(-1));
                }
                factors.push(self.inverses[factor].clone());
            }
            values.push(if factors.len() == 1 {
                factors.remove(0)
            } else {
                Expr::product(factors)
            });
        }
        Ok(values.into())
    }
}

fn check_sums<'a>(ev: &Evaluator, sums: impl Iterator<Item = &'a PathSum>) -> Result<()> {
    let factors = |p: &Polynomial| p.terms().map(|term| term.0.len()).sum::<usize>();
    ev.check_size(sums.map(|sum| 2 * factors(sum.numerator())).sum::<usize>())
}

/// At higher genus the loops of some orientations cannot all be given a plus.
fn warn_of_negative_loops<'a>(ev: &mut Evaluator, sums: impl Iterator<Item = &'a PathSum>) {
    let mut terms = sums.flat_map(PathSum::loop_factors).flat_map(Polynomial::terms);
    if terms.any(|term| *term.1 < 0.into()) {
        ev.warn(
            "no signs on the edges make all loops of this orientation positive, so the \
             denominator differs in signs from loopDenominator with signs. A reference matching \
             with fewer loops may avoid this.",
        );
    }
}

fn matrix_value(ev: &Evaluator, diagram: &Diagram, matrix: PathMatrix) -> Result<Expr> {
    check_sums(ev, matrix.entries().iter().flatten())?;
    let mut writer = Writer::new(diagram, ev.context());
    let rows = matrix.entries().iter().map(|row| writer.sums(row)).collect::<Result<Vec<_>>>()?;
    let numbers = |nodes: &[usize]| nodes.iter().map(|node| Expr::from(node + 1)).collect();
    let labels = Labels::new(numbers(matrix.row_nodes()), numbers(matrix.column_nodes()));
    Ok(Expr::from(rows).with_labels(labels))
}

fn path_matrix(
    ev: &mut Evaluator,
    diagram: Diagram,
    reference: Option<Matching>,
) -> Result<Option<Expr>> {
    let reference = reference_in(reference, &diagram)?;
    let matrix =
        ev.or_null(grassmannian::path_matrix(&diagram, reference.as_ref(), ev.context()))?;
    matrix.map(|matrix| matrix_value(ev, &diagram, matrix)).transpose()
}

fn connectivity_matrix(
    ev: &mut Evaluator,
    diagram: Diagram,
    reference: Option<Matching>,
) -> Result<Option<Expr>> {
    let reference = reference_in(reference, &diagram)?;
    let matrix = grassmannian::connectivity_matrix(&diagram, reference.as_ref(), ev.context());
    ev.or_null(matrix)?.map(|matrix| matrix_value(ev, &diagram, matrix)).transpose()
}

fn loop_denominator(
    ev: &mut Evaluator,
    diagram: Diagram,
    reference: Option<Matching>,
    positive: bool,
) -> Result<Option<Expr>> {
    let reference = reference_in(reference, &diagram)?;
    let sum = grassmannian::loop_denominator(&diagram, reference.as_ref(), positive, ev.context());
    ev.or_null(sum)?.map(|sum| Writer::new(&diagram, ev.context()).polynomial(&sum)).transpose()
}

fn grassmannian_matrix(
    ev: &mut Evaluator,
    diagram: Diagram,
    reference: Option<Matching>,
    order: Written<Option<Expr>>,
    boundaries: Option<Written<Expr>>,
    cuts: Option<Written<Expr>>,
) -> Result<Option<Expr>> {
    let cuts = read_cuts(ev, &diagram, order, boundaries, cuts)?;
    let reference = reference_in(reference, &diagram)?;
    let (reference, context) = (reference.as_ref(), ev.context());
    let matrix = match &cuts {
        Some(cuts) => {
            grassmannian::boundary_measurement_with_cuts(&diagram, reference, cuts, context)
        }
        None => grassmannian::boundary_measurement(&diagram, reference, context),
    };
    let Some(matrix) = ev.or_null(matrix)? else { return Ok(None) };
    warn_of_negative_loops(ev, matrix.entries().iter().flatten());
    matrix_value(ev, &diagram, matrix).map(Some)
}

fn plucker_coordinates(
    ev: &mut Evaluator,
    diagram: Diagram,
    reference: Option<Matching>,
    signed: bool,
) -> Result<Option<Expr>> {
    let reference = reference_in(reference, &diagram)?;
    let minors =
        grassmannian::plucker_coordinates(&diagram, reference.as_ref(), signed, ev.context());
    let Some(minors) = ev.or_null(minors)? else { return Ok(None) };
    check_sums(ev, minors.iter())?;
    warn_of_negative_loops(ev, minors.iter().filter(|_| signed));
    Writer::new(&diagram, ev.context()).sums(&minors).map(Some)
}

fn minors_as_matchings(
    ev: &mut Evaluator,
    diagram: Diagram,
    reference: Option<Matching>,
) -> Result<Option<Vec<Expr>>> {
    let reference = reference_in(reference, &diagram)?;
    let minors = grassmannian::minors_as_matchings(&diagram, reference.as_ref(), ev.context());
    let Some(minors) = ev.or_null(minors)? else { return Ok(None) };
    let terms = minors.iter().flat_map(Polynomial::terms);
    ev.check_size(terms.map(|term| 2 * term.0.len()).sum::<usize>())?;
    let writer = Writer::new(&diagram, ev.context());
    minors.iter().map(|minor| writer.polynomial(minor)).collect::<Result<_>>().map(Some)
}

fn node_ordering(ev: &mut Evaluator, diagram: Diagram) -> Result<Vec<usize>> {
    Ok(numbered(grassmannian::boundary_order(&diagram, ev.context())?))
}

fn edge_ordering(ev: &mut Evaluator, diagram: Diagram) -> Result<Vec<Expr>> {
    let (edges, order) =
        (Edges::of(&diagram), grassmannian::boundary_order(&diagram, ev.context())?);
    let rule =
        |(node, column): (usize, usize)| Some(Expr::rule(edges.get(diagram.leg(node)?), column));
    Ok(order.into_iter().zip(1..).filter_map(rule).collect())
}
