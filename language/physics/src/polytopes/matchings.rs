//! Perfect matchings, and the matching and matroid polytopes.

use kasteleyn_core::Labels;
use kasteleyn_core::typed::Matrix;
use kasteleyn_math::{EdgeSet, matchings, polytope};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::convert::{
    EdgeList, Edges, POLYTOPE, Unchecked, layers_graph, no_matchings, numbered, with_check_flags,
};
use crate::examples::{GALLONI_SECTION_4, non_planar, square, tripod};
use crate::prelude::*;

const POLYTOPES: &str = "Postnikov, Speyer and Williams, arXiv:0706.2501";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(
        topic::MATCHINGS,
        "perfectMatchings[diagram, check = False, BFTgraph = False]",
        with_check_flags!(perfect_matchings),
    )
    .remembered()
    .summary("The perfect matchings, each as a product of edges.")
    .definition(
        "A perfect matching covers each internal node once and each external node at most once. \
         Two matchings are ordered by the last edge that only one of them has: the one without it \
         comes first.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(
        square!("perfectMatchings[K]"),
        "{b*c, a*d, d*e*g, b*f*g, c*e*h, a*f*h, e*f*g*h}",
    )]),
    Builtin::typed(topic::MATCHINGS, "numberPerfectMatchings[diagram]", typed!(count_matchings))
        .remembered()
        .summary("The number of perfect matchings, found without listing them.")
        .definition(
            "The time grows with the width of the diagram and not with the answer, so counts of \
             many digits are quick.",
        )
        .reference(POLYTOPES)
        .examples(&[(non_planar!("numberPerfectMatchings[K]"), "15")]),
    Builtin::typed(topic::MATCHINGS, "lowNumberLoopsPMpos[diagram]", typed!(fewest_loops))
        .remembered()
        .summary("The position in `perfectMatchings` of the default reference matching.")
        .definition(
            "It is the first matching whose point of the matroid polytope has the least \
             multiplicity, so its orientation has the fewest loops: none if the multiplicity is \
             1. Without a perfect matching it is Null.",
        )
        .reference(GALLONI_SECTION_4)
        .examples(&[(square!("lowNumberLoopsPMpos[K]"), "3")]),
    Builtin::typed(
        topic::MATCHINGS,
        "survivingPerfectMatchings[diagram, edgelist, check = False, BFTgraph = False]",
        typed!(surviving),
    )
    .remembered()
    .summary("The positions in `perfectMatchings` of the matchings that use none of these edges.")
    .definition(
        "They are the perfect matchings of the diagram that is left when the edges are deleted.",
    )
    .reference(GALLONI_SECTION_4)
    .examples(&[(square!("survivingPerfectMatchings[K, {a, b}]"), "{3, 5, 7}")]),
    Builtin::typed(
        topic::MATCHINGS,
        "consistentEdgeRemoval[diagram, edgelist, check = False, BFTgraph = False]",
        typed!(consistent_removal),
    )
    .summary("These edges and all others that are in no perfect matching without them.")
    .definition(
        "What is left is a face of the matching polytope. The list is in edge order, and no \
         matching is listed to find it.",
    )
    .reference(POLYTOPES)
    .examples(&[
        (square!("consistentEdgeRemoval[K, {e, g}]"), "{e, g}"),
        (square!("consistentEdgeRemoval[K, {e, f}]"), "{e, f, g, h}"),
    ]),
    Builtin::typed(
        topic::MATCHINGS,
        "matchingPolytope[diagram, check = False, BFTgraph = False]",
        with_check_flags!(matching_polytope),
    )
    .remembered()
    .summary("The vertices of the matching polytope, as the columns of a matrix.")
    .definition(
        "There is a row for each edge, in edge order, and a column for each of the \
         `perfectMatchings`. An entry is 1 if the matching has the edge, and 0 if not. For a \
         field theory this is the toric diagram of the master space.",
    )
    .reference(POLYTOPES)
    .examples(&[(
        "matchingPolytope[{{a + b}}, {{c}}, {{d}}, {{0}}]",
        "{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 1}}",
    )]),
    Builtin::typed(
        topic::MATCHINGS,
        "matroidPolytope[diagram, check = False, BFTgraph = False]",
        with_check_flags!(matroid_polytope),
    )
    .remembered()
    .summary(
        "The point of the matroid polytope for each perfect matching, as the columns of a matrix.",
    )
    .definition(
        "These are the rows of `matchingPolytope` for the external edges, or one row of zeros if \
         there is none. Matchings with the same sources have the same column.",
    )
    .reference(POLYTOPES)
    .examples(&[("matroidPolytope[{{a + b}}, {{c}}, {{d}}, {{0}}]", "{{0, 0, 1}, {0, 0, 1}}")]),
    Builtin::typed(topic::MATCHINGS, "turnIntoPolytope[matrix]", typed!(distinct_columns))
        .summary("The distinct columns of a matrix, and how often each occurs.")
        .definition(
            "The result is `{matrix, multiplicities}`, with the columns in order of first \
             appearance.",
        )
        .reference(GALLONI_SECTION_4)
        .examples(&[("turnIntoPolytope[{{0, 1, 0}, {2, 3, 2}}]", "{{{0, 1}, {2, 3}}, {2, 1}}")]),
    Builtin::typed(topic::MATCHINGS, "dimensionPolytope[matrix]", typed!(dimension))
        .summary("The dimension of the convex hull of a matrix's columns.")
        .definition(
            "The entries must be integers or fractions, and the answer is exact. Columns may \
             repeat. With no column it is -1.",
        )
        .reference(GALLONI_SECTION_4)
        .examples(&[(
            square!(
                "{dimensionPolytope[matchingPolytope[K]], dimensionPolytope[matroidPolytope[K]]}"
            ),
            "{4, 3}",
        )]),
    Builtin::typed(
        topic::STRATIFICATION,
        "matchingPolytopeBoundaries[diagram, check = False, BFTgraph = False]",
        with_check_flags!(boundaries),
    )
    .remembered()
    .summary("The faces of the matching polytope, level by level from the top.")
    .definition(
        "A face is a list of edges that is the union of the matchings inside it, and the last \
         level holds the matchings themselves. A level is in order of discovery: the faces above \
         in order, and from each, edges removed in edge order. The top level lists every edge, \
         even those in no matching. Without a perfect matching the result is `{}`.",
    )
    .reference(POLYTOPES)
    .examples(&[(
        tripod!("matchingPolytopeBoundaries[K]"),
        "{{{a, b, c}}, {{b, c}, {a, c}, {a, b}}, {{c}, {b}, {a}}}",
    )]),
    Builtin::typed(
        topic::STRATIFICATION,
        "matchingPolytopeBoundariesGraph[diagram, check = False, BFTgraph = False]",
        with_check_flags!(boundaries_graph),
    )
    .remembered()
    .summary("The face lattice of the matching polytope, as a layered graph.")
    .definition(
        "The vertices are numbered through `matchingPolytopeBoundaries`, and an arrow leads from \
         each face to each of its facets.",
    )
    .reference(POLYTOPES)
    .examples(&[(square!("VertexCount[matchingPolytopeBoundariesGraph[K]]"), "51")]),
    Builtin::typed(topic::STRATIFICATION, "matchingPolytopeNumbers[diagram]", typed!(face_numbers))
        .remembered()
        .summary("The number of faces of the matching polytope of each dimension, from the top.")
        .definition(
            "These are the lengths of the levels of `matchingPolytopeBoundaries`, but no face is \
             visited or stored. The time grows with the width of the diagram, so billions of \
             faces are within reach.",
        )
        .reference(POLYTOPES)
        .examples(&[(square!("matchingPolytopeNumbers[K]"), "{1, 8, 18, 17, 7}")]),
];

/// The matchings, if a result of `atoms_each` for every one of them is within the size limit.
fn listed(ev: &Evaluator, diagram: &Diagram, atoms_each: usize) -> Result<Vec<EdgeSet>> {
    // A large diagram is counted first, so that a refusal comes at once.
    if diagram.edge_count() > 64 && atoms_each > 0 {
        let count = usize::try_from(matchings::count(diagram, ev.context())?).unwrap_or(usize::MAX);
        ev.check_size(count.saturating_mul(atoms_each))?;
    }
    let matchings = matchings::perfect_matchings(diagram, ev.context())?;
    ev.check_size(matchings.len().saturating_mul(atoms_each))?;
    Ok(matchings)
}

/// A matrix with a row for each of `rows` and a column for each matching, labelled so.
fn by_matching(
    ev: &Evaluator,
    diagram: &Diagram,
    rows: &EdgeSet,
    matrix: fn(&Diagram, &[EdgeSet]) -> Vec<Vec<u8>>,
) -> Result<Expr> {
    let matchings = listed(ev, diagram, rows.len())?;
    let numbers = (1..=matchings.len()).map(Expr::from).collect();
    let labels = Labels::new(Edges::of(diagram).list(rows).into_args(), numbers);
    Ok(Expr::from(matrix(diagram, &matchings)).with_labels(labels))
}

fn columns<T: Clone>(rows: &[impl AsRef<[T]>]) -> Vec<Vec<T>> {
    let width = rows.first().map_or(0, |row| row.as_ref().len());
    (0..width).map(|column| rows.iter().map(|row| row.as_ref()[column].clone()).collect()).collect()
}

fn perfect_matchings(ev: &mut Evaluator, diagram: &Diagram) -> Result<Vec<Expr>> {
    let (edges, matchings) = (Edges::of(diagram), listed(ev, diagram, diagram.node_count())?);
    matchings.iter().map(|matching| ev.poll().map(|()| edges.product(matching))).collect()
}

fn count_matchings(ev: &mut Evaluator, diagram: Diagram) -> Result<BigUint> {
    Ok(matchings::count(&diagram, ev.context())?)
}

fn fewest_loops(ev: &mut Evaluator, diagram: Diagram) -> Result<Option<usize>> {
    let position = matchings::fewest_loops_position(&diagram, &listed(ev, &diagram, 0)?);
    ev.or_null(position.map(|position| position + 1).ok_or_else(no_matchings))
}

fn surviving(
    ev: &mut Evaluator,
    diagram: Unchecked,
    removed: EdgeList,
    check: bool,
    labels: bool,
) -> Result<Option<Vec<usize>>> {
    let Some(diagram) = diagram.checked(ev, check, labels)? else { return Ok(None) };
    let removed = removed.within(&diagram)?;
    Ok(Some(numbered(matchings::surviving_positions(&listed(ev, &diagram, 1)?, &removed))))
}

fn consistent_removal(
    ev: &mut Evaluator,
    diagram: Unchecked,
    removed: EdgeList,
    check: bool,
    labels: bool,
) -> Result<Option<Expr>> {
    let Some(diagram) = diagram.checked(ev, check, labels)? else { return Ok(None) };
    let removed = matchings::consistent_edge_removal(&diagram, &removed.within(&diagram)?);
    Ok(Some(Edges::of(&diagram).list(&removed)))
}

fn matching_polytope(ev: &mut Evaluator, diagram: &Diagram) -> Result<Expr> {
    by_matching(ev, diagram, &diagram.all_edges(), polytope::matching_polytope)
}

fn matroid_polytope(ev: &mut Evaluator, diagram: &Diagram) -> Result<Expr> {
    by_matching(ev, diagram, &diagram.external_edges(), polytope::matroid_polytope)
}

fn distinct_columns(_: &mut Evaluator, Matrix(rows): Matrix) -> Result<Expr> {
    let tally = polytope::distinct_points(&columns(&rows));
    let matrix = Expr::list(
        rows.iter().map(|row| Expr::list(tally.iter().map(|&(column, _)| &row[column]))),
    );
    let multiplicities = Expr::list(tally.iter().map(|&(_, multiplicity)| multiplicity));
    Ok(Expr::list([matrix, multiplicities]).with_meaning(POLYTOPE))
}

fn dimension(ev: &mut Evaluator, matrix: Written<Matrix>) -> Result<i64> {
    // Stretching an axis clears its denominators and keeps the dimension.
    let integers = |row: &Vec<Expr>| {
        let row: Vec<_> = row.iter().map(Expr::to_rational).collect::<Option<_>>()?;
        let stretch = row.iter().fold(BigInt::from(1), |lcm, entry| lcm.lcm(entry.denom()));
        Some(row.iter().map(|entry| entry.numer() * (&stretch / entry.denom())).collect::<Vec<_>>())
    };
    let rows: Option<Vec<_>> = matrix.0.iter().map(integers).collect();
    let rows = rows.ok_or_else(|| matrix.argument.expected("a matrix of integers or fractions"))?;
    Ok(polytope::affine_dimension(&columns(&rows), ev.context())?.map_or(-1, |found| found as i64))
}

fn boundaries(ev: &mut Evaluator, diagram: &Diagram) -> Result<Vec<Expr>> {
    let (faces, edges) = (polytope::faces(diagram, ev.context())?, Edges::of(diagram));
    ev.check_size(faces.iter().flatten().map(EdgeSet::len).sum::<usize>())?;
    faces.iter().map(|level| edges.evaluated_lists(ev, level)).collect()
}

fn boundaries_graph(ev: &mut Evaluator, diagram: &Diagram) -> Result<Expr> {
    layers_graph(ev, diagram, &polytope::face_lattice(diagram, ev.context())?, |face| face)
}

fn face_numbers(ev: &mut Evaluator, diagram: Diagram) -> Result<Vec<BigUint>> {
    Ok(polytope::face_numbers(&diagram, ev.context())?)
}
