//! Loop variables, master spaces and moduli spaces.

use kasteleyn_core::Argument;
use kasteleyn_math::matchings;
use kasteleyn_math::moduli::{self, Flow, Gauging};

use crate::convert::{Edges, Matching, Unchecked, read_edge_name, reference_in};
use crate::examples::{bubble, indexed_square, two_squares};
use crate::prelude::*;

const NEW_DIRECTIONS: &str = "Franco, Galloni, Seong, arXiv:1211.5139";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(
        topic::FIELD_THEORIES,
        "loopVariablesBasis[diagram, standardfacevariables = False]",
        typed!(basis),
    )
    .summary("An integer basis of the loops and of the paths between external nodes, as two lists.")
    .definition(
        "A path is the product of the edges that it runs from white to black, over the product of \
         the others. By default the first list holds closed loops and the second paths between \
         external nodes.\n\nWith `standardfacevariables`, which needs face labels, the first list \
         holds the internal faces, and the second the external faces and then paths around \
         handles and between boundaries. The variable of face f is the product of the edges \
         `_[_,f]` over that of the edges `_[f,_]`. All faces multiply to 1, so the last is left \
         out, an external one if there is any.",
    )
    .reference(NEW_DIRECTIONS)
    .examples(&[
        (indexed_square!("Length /@ loopVariablesBasis[K]"), "{1, 3}"),
        (bubble!("First[loopVariablesBasis[K, True]]"), "{X[2,1]/X[1,3]}"),
    ]),
    Builtin::typed(
        topic::FIELD_THEORIES,
        "moduliSpaceBFT[diagram, gauging, check = False, BFTgraph = False]",
        typed!(space),
    )
    .remembered()
    .summary("The toric diagram of the moduli space, with a column for each perfect matching.")
    .definition(
        "Under gauging 1, which needs face labels, two matchings have the same column exactly \
         when their ratio is a product of internal face variables. The coordinates are those of \
         some lattice basis: what counts is the points up to a change of basis, and their \
         multiplicities. Under gauging 2 it is `matroidPolytope`.",
    )
    .reference(NEW_DIRECTIONS)
    .examples(&[
        (
            two_squares!("Last[turnIntoPolytope[moduliSpaceBFT[K, 1]]] // Sort"),
            "{1, 1, 1, 2, 2, 3}",
        ),
        ("dimensionPolytope[moduliSpaceBFT[braneTiling[\"F0\"], #]] & /@ {1, 2}", "{2, 0}"),
    ]),
    Builtin::typed(
        topic::FIELD_THEORIES,
        "moduliLoopVariablesBFT[diagram, gauging, referencematching = Null, loopvariablebasis = \
         Null]",
        typed!(loop_coordinates),
    )
    .summary("The master space, the moduli space and the loop variables that they are written in.")
    .definition(
        "A column of the master space holds the powers of the loop variables in one perfect \
         matching over the reference, which by default is the first. The moduli space is what is \
         left when the gauged loops are projected out. An empty space is one row of zeros.\n\nThe \
         default variables are those of `loopVariablesBasis`, with face variables under gauging \
         1. With a `loopvariablebasis`, the internal faces are projected out whatever the \
         gauging, or all loops if the diagram has no face labels.",
    )
    .reference(NEW_DIRECTIONS)
    .examples(&[(
        two_squares!("Dimensions /@ moduliLoopVariablesBFT[K, 1]"),
        "{{5, 10}, {3, 10}, {5}}",
    )]),
];

fn flows(edges: &Edges, flows: &[Flow]) -> Expr {
    Expr::list(flows.iter().map(|flow| edges.flow(flow)))
}

fn matrix(ev: &Evaluator, rows: &[Vec<i64>]) -> Result<Expr> {
    ev.check_size(rows.iter().map(Vec::len).sum::<usize>())?;
    Ok(Expr::list(rows.iter().map(|row| Expr::list(row.iter().copied()))))
}

fn basis(_: &mut Evaluator, diagram: Diagram, face_variables: bool) -> Result<Vec<Expr>> {
    let gauging = if face_variables { Gauging::One } else { Gauging::Two };
    let (basis, edges) = (moduli::loop_basis(&diagram, gauging)?, Edges::of(&diagram));
    Ok(vec![flows(&edges, basis.gauged()), flows(&edges, basis.global())])
}

fn space(
    ev: &mut Evaluator,
    diagram: Unchecked,
    gauging: Gauging,
    check: bool,
    labels: bool,
) -> Result<Option<Expr>> {
    let labels = labels || gauging == Gauging::One;
    let Some(diagram) = diagram.checked(ev, check, labels)? else { return Ok(None) };
    let matchings = matchings::perfect_matchings(&diagram, ev.context())?;
    matrix(ev, &moduli::moduli_space(&diagram, &matchings, gauging, ev.context())?).map(Some)
}

fn loop_coordinates(
    ev: &mut Evaluator,
    diagram: Diagram,
    gauging: Gauging,
    reference: Option<Matching>,
    basis: Option<Written<Expr>>,
) -> Result<Option<Vec<Expr>>> {
    let reference = reference_in(reference, &diagram)?;
    let basis = basis.map(|basis| read_basis(&basis.argument, &diagram)).transpose()?;
    let matchings = matchings::perfect_matchings(&diagram, ev.context())?;
    let (reference, basis) = (reference.as_ref(), basis.as_deref());
    let found =
        moduli::loop_coordinates(&diagram, &matchings, gauging, reference, basis, ev.context());
    let Some(found) = ev.or_null(found)? else { return Ok(None) };
    Ok(Some(vec![
        matrix(ev, found.master_space())?,
        matrix(ev, found.moduli_space())?,
        flows(&Edges::of(&diagram), found.basis()),
    ]))
}

/// A list of loop variables, or the two lists that `loopVariablesBasis` gives.
fn read_basis(basis: &Argument, diagram: &Diagram) -> Result<Vec<Flow>> {
    let power = |factor: &Expr| {
        let (base, exponent) = factor.base_and_exponent();
        let read = read_edge_name(base).zip(exponent.as_i64());
        let (name, power) =
            read.ok_or_else(|| basis.expected("a list of products of powers of edges"))?;
        Ok((diagram.edge_index(&name).map_err(|error| basis.blame_math(error))?, power))
    };
    let flow = |variable: &Expr| {
        variable.factors().iter().map(power).collect::<Result<Vec<_>>>().map(Flow::new)
    };
    basis.read("a list", Expr::as_list)?.iter().flat_map(Expr::one_or_many).map(flow).collect()
}
