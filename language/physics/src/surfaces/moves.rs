//! Square moves, bivalent nodes, bubbles and higgsing.

use kasteleyn_core::Argument;
use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_math::moduli::Gauging;
use kasteleyn_math::{matchings, moves};

use crate::convert::{EdgeList, Physics, Unchecked, positions};
use crate::examples::{GALLONI, bubble, indexed_square, two_squares};
use crate::prelude::*;

const POSTNIKOV: &str = "Postnikov, arXiv:math/0609764, section 12";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(
        topic::MOVES,
        "squareMove[diagram, fournodesorfacenum, BFTgraph = False, check = True]",
        typed!(square_move),
    )
    .summary("The diagram after a square move, which is Seiberg duality on a field theory.")
    .definition(
        "The square is a list of its four node numbers or, with `BFTgraph`, the label of its \
         face. A new square of the opposite colours is put inside it, joined to it by four legs, \
         and the old sides are removed. That appends two internal rows and two internal columns: \
         new row i joins the square's i-th column, and new column i its i-th row.\n\nWithout \
         `BFTgraph` the new square takes the old edges' names, and the legs are `XX[m+1]` to \
         `XX[m+4]`, for the highest index m in use. With it, face labels stay valid: the square's \
         labels are reversed, each leg is `XX[i,j]` between its two faces, and a name that is \
         taken gets another `X`. The face may then meet one node twice, as in the \
         conifold.\n\nSomething that is no square gives Null and a warning, as does a diagram \
         that fails `check`.\n\nA reduced diagram stays reduced, with the same stratification. In a \
         reducible one the move can leave edges in no perfect matching, and warns if it had none \
         before. The variety is then the same, but `stratificationNumbers` and the Euler number may \
         change.",
    )
    .reference(POSTNIKOV)
    .examples(&[
        (
            indexed_square!("First[squareMove[K, {1, 2, 5, 6}]]"),
            "{{0, 0, XX[11], 0}, {0, 0, 0, XX[12]}, {XX[9], 0, Z[1], Z[2]}, {0, XX[10], Z[3], \
             Z[4]}}",
        ),
        (two_squares!("bubblesQ[collapseBivalentNodes[squareMove[K, 1, True]]]"), "True"),
    ]),
    Builtin::typed(topic::MOVES, "collapseBivalentNodes[diagram]", typed!(collapse))
        .summary(
            "The diagram without its nodes of two edges, which is integrating out massive fields.",
        )
        .definition(
            "First the two neighbours of each bivalent node are merged, where they are distinct \
             and internal. Then a bivalent node between an internal and an external node replaces \
             that external node, keeping its own colour and its inner edge. The edges that stay \
             keep their names.\n\nAn external node that changes colour moves in the default \
             external order.",
        )
        .reference(POSTNIKOV)
        .examples(&[(
            "collapseBivalentNodes[{{a, b}}, {{}}, {{c, 0}, {d, 0}, {0, e}, {0, f}}, {{}, {}, {}, \
             {}}]",
            "{{}, {}, {{c}, {d}, {e}, {f}}, {{}, {}, {}, {}}}",
        )]),
    Builtin::typed(
        topic::MOVES,
        "bubblesQ[diagram, BFTgraph = False, gauging = 2]",
        typed!(has_bubbles),
    )
    .summary("Whether the diagram has a bubble.")
    .definition(
        "Under gauging 2 a bubble is two edges between the same nodes. Under gauging 1, which \
             needs face labels, it is an internal face with two sides.",
    )
    .reference(GALLONI)
    .examples(&[(
        "K = {{{X[1,2] + X[2,1] + Y[1,2] + Y[2,1]}}, {{}}, {}, {}};\n{bubblesQ[K], \
             bubblesQ[K, True, 1]}",
        "{True, False}",
    )]),
    Builtin::typed(
        topic::MOVES,
        "removeBubbles[diagram, BFTgraph = False, gauging = 2]",
        typed!(remove_bubbles),
    )
    .summary("The diagram with each bubble replaced by one edge.")
    .definition(
        "Under gauging 2 the first of each set of parallel edges stays; with `BFTgraph`, the \
         faces beside the others merge as in `higgsEdgesBFT`, so that the labels stay valid. \
         Under gauging 1 the sides `X[i,j] + X[j,k]` of an internal face with two sides become \
         `XX[i,k]`.",
    )
    .reference(GALLONI)
    .examples(&[
        (bubble!("First[removeBubbles[K]]"), "{{X[1,3]}}"),
        (bubble!("First[removeBubbles[K, True, 1]]"), "{{XX[2,3]}}"),
    ]),
    Builtin::typed(topic::MOVES, "simplifyGraph[diagram]", typed!(simplify))
        .summary(
            "The diagram with bubbles removed and bivalent nodes collapsed until there are none.",
        )
        .definition(
            "Any parallel edges count as a bubble, so face labels may not stay valid. It is \
             quick, but can stop short of a reduced diagram: `reduceGraph` goes all the way.",
        )
        .reference(GALLONI)
        .examples(&[(
            "simplifyGraph[{{a + b, c}}, {{}}, {{d, 0}, {e, 0}, {0, f}, {0, g}}, {{}, {}, {}, {}}]",
            "{{}, {}, {{d}, {e}, {f}, {g}}, {{}, {}, {}, {}}}",
        )]),
    Builtin::typed(
        topic::FIELD_THEORIES,
        "higgsEdgesBFT[diagram, edgelisttohiggs, check = False]",
        typed!(higgs),
    )
    .summary("The field theory after these fields get vacuum expectation values.")
    .definition(
        "It removes the `consistentEdgeRemoval` of the edges, and gives faces that merge their \
         least label. Of edges whose names then clash, the first in the old edge order keeps its \
         name, and the next get `X`, `XX`, ... in front.",
    )
    .reference("Franco, arXiv:1207.0807")
    .examples(&[(
        two_squares!("First[higgsEdgesBFT[K, {X[1,2]}]]"),
        "{{X[3,1], 0, X[1,3]}, {X[1,4], X[5,1], 0}, {0, X[1,5], X[6,1]}}",
    )]),
];

enum Square {
    Face(i64),
    Nodes(Vec<usize>),
}

impl FromArgument<Physics> for Square {
    const TYPE: Type = Type::Any;

    fn from_argument(argument: &Argument) -> Result<Self> {
        argument.read("a list of four node numbers, or a face label", |square| {
            square.as_i64().map(Square::Face).or_else(|| positions(square).map(Square::Nodes))
        })
    }
}

fn square_move(
    ev: &mut Evaluator,
    diagram: Unchecked,
    square: Written<Square>,
    labels: bool,
    check: bool,
) -> Result<Option<Diagram>> {
    let Some(diagram) = diagram.checked(ev, check, labels)? else { return Ok(None) };
    let moved = match &*square {
        Square::Face(face) if labels => moves::square_move_on_face(&diagram, *face, ev.context()),
        Square::Face(face) => {
            let message = "a square can be given by its face label only with BFTgraph.";
            let hint = format!("Write squareMove[K, {face}, True], or list the four nodes.");
            return Err(square.argument.bad(message).with_hint(hint));
        }
        Square::Nodes(nodes) => match nodes[..].try_into() {
            Ok(nodes) if labels => {
                moves::square_move_on_face_with_nodes(&diagram, nodes, ev.context())
            }
            Ok(nodes) => moves::square_move_on_nodes(&diagram, nodes),
            Err(_) => {
                let message = format!("a square has 4 nodes, not {}", nodes.len());
                Err(kasteleyn_math::Error::no_answer(message))
            }
        },
    };
    let unused = |diagram: &Diagram| {
        let all = diagram.all_edges();
        matchings::allowed_edges(diagram, &all).map(|allowed| all.len() - allowed.len())
    };
    if let Ok(moved) = &moved
        && let (Some(0), Some(count @ 1..)) = (unused(&diagram), unused(moved))
    {
        ev.warn(format!(
            "the diagram is reducible, and the move leaves {count} edges in no perfect \
             matching, so its stratification may differ. Use reduceGraph first."
        ));
    }
    ev.or_null(moved)
}

fn collapse(_: &mut Evaluator, diagram: Diagram) -> Result<Diagram> {
    Ok(moves::collapse_bivalent_nodes(&diagram))
}

fn has_bubbles(
    _: &mut Evaluator,
    diagram: Diagram,
    _labels: bool,
    gauging: Gauging,
) -> Result<bool> {
    Ok(moves::has_bubbles(&diagram, gauging)?)
}

fn remove_bubbles(
    _: &mut Evaluator,
    diagram: Diagram,
    labels: bool,
    gauging: Gauging,
) -> Result<Diagram> {
    Ok(match (labels, gauging) {
        (_, Gauging::One) => moves::remove_face_bubbles(&diagram)?,
        (true, _) => moves::remove_labelled_bubbles(&diagram)?,
        (false, _) => moves::remove_bubbles(&diagram),
    })
}

fn simplify(_: &mut Evaluator, diagram: Diagram) -> Result<Diagram> {
    Ok(moves::simplify(&diagram))
}

fn higgs(
    ev: &mut Evaluator,
    diagram: Unchecked,
    edges: EdgeList,
    check: bool,
) -> Result<Option<Diagram>> {
    let Some(diagram) = diagram.checked(ev, check, true)? else { return Ok(None) };
    Ok(Some(moves::higgs_edges(&diagram, &edges.within(&diagram)?)?))
}
