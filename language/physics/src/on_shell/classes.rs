//! Diagrams up to relabelling, and up to square moves.

use kasteleyn_core::value::Graph;
use kasteleyn_math::{isomorphism, square_moves};

use crate::convert::DiagramList;
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::DIAGRAMS, "canonicalDiagram[diagram]", typed!(canonical_diagram))
        .summary(
            "The same diagram for all that differ only in the order of rows and columns and the \
             names of edges.",
        )
        .definition(
            "External rows and columns are reordered too; colours are kept. The edges are `Z[1]`, \
             `Z[2]`, ..., so face labels and the embedding are forgotten. Compare results of one \
             version of the program only.",
        )
        .reference("McKay and Piperno, arXiv:1301.1493")
        .examples(&[(
            "canonicalDiagram[{{a, b + c}}, {{d}}, {}, {}] === canonicalDiagram[{{p + q, r}}, \
             {{s}}, {}, {}]",
            "True",
        )]),
    Builtin::typed(topic::MOVES, "squareMoveClass[diagram]", typed!(square_move_class))
        .remembered()
        .summary("Every diagram that square moves and collapsing reach, each once.")
        .definition(
            "Moves are made on the internal faces with four different edges: those of the labels, \
             on any surface, or those of the disk for a planar diagram without labels. External \
             nodes keep their colours and their order, so a bivalent node beside one stays. \
             Bubbles stay too. Two diagrams count as one if they differ only in their faces' \
             labels and the order of their internal nodes. The first is the given diagram \
             collapsed, the others follow by their distance from it, and a face keeps its label \
             through the moves.",
        )
        .reference("Postnikov, arXiv:math/0609764")
        .examples(&[
            ("Length[squareMoveClass[topCell[3, 6]]]", "34"),
            ("squareMoveClass[topCell[2, 4]]", ""),
        ]),
    Builtin::typed(topic::MOVES, "squareMoveGraph[diagram]", typed!(square_move_graph))
        .remembered()
        .summary("The graph of square moves on a diagram's class.")
        .definition(
            "Vertex i is entry i of `squareMoveClass`, and an edge joins two different diagrams \
             that are one move apart.",
        )
        .reference("Postnikov, arXiv:math/0609764")
        .examples(&[
            ("squareMoveGraph[topCell[2, 6]]", ""),
            ("EdgeCount[squareMoveGraph[topCell[2, 6]]]", "21"),
        ]),
];

fn canonical_diagram(ev: &mut Evaluator, diagram: Diagram) -> Result<Diagram> {
    Ok(isomorphism::canonical_diagram(&diagram, ev.context())?)
}

fn square_move_class(ev: &mut Evaluator, diagram: Diagram) -> Result<DiagramList> {
    DiagramList::new(ev, square_moves::square_move_class(&diagram, ev.context())?.diagrams())
}

fn square_move_graph(ev: &mut Evaluator, diagram: Diagram) -> Result<Expr> {
    let class = square_moves::square_move_class(&diagram, ev.context())?;
    Ok(Graph::numbered(class.size(), class.moves(), false).into_value())
}
