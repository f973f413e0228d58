//! Face labels, planarity and the surface that a diagram lies on.

use kasteleyn_core::Argument;
use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_math::Blocks;
use kasteleyn_math::embedding::{self, Embedding, FaceLabels};

use crate::convert::{EdgeList, Physics, edge_value, numbered, read_edge_name};
use crate::examples::{GALLONI, indexed_square, two_squares};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::EMBEDDINGS, "getEdgesBFTformQ[diagram]", typed!(has_labels))
        .summary("Whether every edge has face labels.")
        .definition(
            "True if each edge has exactly two indices and both are integers, as in `X[1,2]`. The \
             edges may be faulty in other ways.",
        )
        .reference(GALLONI)
        .examples(&[
            (two_squares!("getEdgesBFTformQ[K]"), "True"),
            ("getEdgesBFTformQ[{{X[1,2] + Z[3]}}, {{}}, {}, {}]", "False"),
        ]),
    Builtin::typed(topic::EMBEDDINGS, "getKasteleynConsistencyViolation[diagram]", typed!(violations))
        .summary("The rows and the columns in which the face labels do not close up.")
        .definition(
            "Around an internal node each `X[i,j]` is followed by an `X[j,k]`, so the first \
             indices of its edges are the second indices in another order. This gives `{rows, \
             columns}`, the internal nodes where they are not. It is Null if an edge has no face \
             labels.",
        )
        .reference(GALLONI)
        .examples(&[
            (two_squares!("getKasteleynConsistencyViolation[K]"), "{{}, {}}"),
            (
                two_squares!("getKasteleynConsistencyViolation[K /. X[2,5] -> X[5,2]]"),
                "{{3}, {2}}",
            ),
        ]),
    Builtin::typed(topic::EMBEDDINGS, "getNumberFaces[diagram]", typed!(face_count))
    .summary("The number of faces.")
    .definition("The number of different face labels. A diagram without edges has one face.")
    .reference(GALLONI)
    .examples(&[(two_squares!("getNumberFaces[K]"), "6")]),
    Builtin::typed(topic::EMBEDDINGS, "getNumberExternalFaces[diagram]", typed!(external_count))
    .summary("The number of faces that touch a boundary.")
    .definition(
        "The number of labels on external edges, or 1 if there are external nodes but no such \
         edges.",
    )
    .reference(GALLONI)
    .examples(&[(two_squares!("getNumberExternalFaces[K]"), "4")]),
    Builtin::typed(topic::EMBEDDINGS, "getNumberInternalFaces[diagram]", typed!(internal_count))
    .summary("The number of faces that touch no boundary.")
    .definition(
        "`getNumberFaces` less `getNumberExternalFaces`: the number of gauge groups under gauging \
         1.",
    )
    .reference(GALLONI)
    .examples(&[(two_squares!("getNumberInternalFaces[K]"), "2")]),
    Builtin::typed(topic::EMBEDDINGS, "getFaceLabels[diagram]", typed!(all_labels))
    .summary("The labels of all faces.")
    .definition("Every `i` and `j` of the edges `X[i,j]`, once each, in increasing order.")
    .reference(GALLONI)
    .examples(&[(two_squares!("getFaceLabels[K]"), "{1, 2, 3, 4, 5, 6}")]),
    Builtin::typed(topic::EMBEDDINGS, "getExternalFaceLabels[diagram]", typed!(external_labels))
    .summary("The labels of the faces that touch a boundary.")
    .definition(
        "The labels on external edges, in increasing order. Where there are external nodes but no \
         external edges, the highest label.",
    )
    .reference(GALLONI)
    .examples(&[(two_squares!("getExternalFaceLabels[K]"), "{3, 4, 5, 6}")]),
    Builtin::typed(topic::EMBEDDINGS, "getInternalFaceLabels[diagram]", typed!(internal_labels))
    .summary("The labels of the faces that touch no boundary.")
    .definition("The labels that `getExternalFaceLabels` leaves out, in increasing order.")
    .reference(GALLONI)
    .examples(&[(two_squares!("getInternalFaceLabels[K]"), "{1, 2}")]),
    Builtin::typed(topic::EMBEDDINGS, "cyclicEdgeOrderings[edges, firstedge]", typed!(orderings))
        .summary("The cyclic orders around a node that the labels of its edges allow.")
        .definition(
            "Every order of `edges` that begins with `firstedge` and in which each `X[i,j]` is \
             followed by an `X[j,k]`, the last by the first. They are sorted by the edges' \
             positions in `edges`.",
        )
        .reference(GALLONI)
        .examples(&[(
            "cyclicEdgeOrderings[{X[1,1], X[1,2], X[2,1], Y[1,1]}, X[1,2]]",
            "{{X[1,2], X[2,1], X[1,1], Y[1,1]}, {X[1,2], X[2,1], Y[1,1], X[1,1]}}",
        )]),
    Builtin::typed(topic::EMBEDDINGS, "planarityQ[diagram, collapse = True]", typed!(planarity))
        .summary("Whether the diagram can be drawn on a disk without crossings.")
        .definition(
            "True if the graph stays planar after one more node is joined to all its external \
             nodes. Bivalent nodes are collapsed first unless `collapse` is False. `PlanarGraphQ` \
             asks less: it lets the external nodes lie on several boundaries. The test takes \
             linear time.",
        )
        .reference("de Fraysseix, Ossona de Mendez, Rosenstiehl, arXiv:math/0610935")
        .examples(&[
            (indexed_square!("planarityQ[K]"), "True"),
            (
                "planarityQ[{{a, b, c}, {d, e, f}}, {{}, {}}, {{g, 0, 0}, {0, h, 0}, {0, 0, i}}, \
                 {{}, {}, {}}]",
                "False",
            ),
        ]),
    Builtin::typed(topic::EMBEDDINGS, "labelFaces[diagram]", typed!(label_faces))
        .summary("The diagram with its edges named `X[i,j]` after the faces of an embedding.")
        .definition(
            "The surface is the disk if the diagram fits on one, else the sphere with few \
             boundaries, else one of low genus. The disk and the sphere are never missed. The \
             least number of boundaries and the least genus come from a bounded search, so for a \
             large diagram they are upper bounds.\n\nRows and columns stay in place, and the old \
             names are ignored. Internal faces are numbered first. Further edges between the same \
             two faces are named `Y[i,j]`, `Z[i,j]`, `XX[i,j]` and so on.",
        )
        .reference("Franco, arXiv:1207.0807")
        .examples(&[(indexed_square!("getInternalFaceLabels[labelFaces[K]]"), "{1}")]),
    Builtin::typed(topic::EMBEDDINGS, "getGenus[diagram]", typed!(genus))
    .summary("The genus of the surface that the face labels describe.")
    .definition(
        "By Euler's formula, with each label one face. Where the labels allow several cyclic \
         orders at a node, the order is the one that `zigZags` takes.",
    )
    .reference("Franco, arXiv:1207.0807")
    .examples(&[
        (two_squares!("getGenus[K]"), "0"),
        ("getGenus[{{X[1,1] + Y[1,1] + Z[1,1]}}, {{}}, {}, {}]", "1"),
    ]),
    Builtin::typed(topic::EMBEDDINGS, "getNumberBoundaries[diagram]", typed!(boundary_count))
    .summary("The number of boundaries of the surface that the face labels describe.")
    .definition(
        "Two external edges are neighbours on a boundary when they share the external face \
         between them. External nodes without edges lie on the first boundary, and without \
         external nodes there is none.",
    )
    .reference("Franco, arXiv:1207.0807")
    .examples(&[(two_squares!("getNumberBoundaries[K]"), "1")]),
];

fn has_labels(_: &mut Evaluator, blocks: Blocks) -> Result<bool> {
    Ok(embedding::has_face_labels(&blocks))
}

fn violations(ev: &mut Evaluator, blocks: Blocks) -> Result<Option<Vec<Vec<usize>>>> {
    let Some(found) = embedding::label_violations(&blocks) else {
        ev.warn("Not every edge has face labels such as X[1,2], so there are none to check.");
        return Ok(None);
    };
    Ok(Some([found.rows(), found.columns()].map(|lines| numbered(lines.to_vec())).to_vec()))
}

impl FromArgument<Physics> for FaceLabels {
    const TYPE: Type = Diagram::TYPE;

    fn from_argument(argument: &Argument) -> Result<Self> {
        FaceLabels::of(&Diagram::from_argument(argument)?)
            .map_err(|error| argument.blame_math(error))
    }
}

fn face_count(_: &mut Evaluator, labels: FaceLabels) -> Result<usize> {
    Ok(labels.face_count())
}

fn external_count(_: &mut Evaluator, labels: FaceLabels) -> Result<usize> {
    Ok(labels.external_count())
}

fn internal_count(_: &mut Evaluator, labels: FaceLabels) -> Result<usize> {
    Ok(labels.internal_count())
}

fn all_labels(_: &mut Evaluator, labels: FaceLabels) -> Result<Vec<i64>> {
    Ok(labels.all().to_vec())
}

fn external_labels(_: &mut Evaluator, labels: FaceLabels) -> Result<Vec<i64>> {
    Ok(labels.external().to_vec())
}

fn internal_labels(_: &mut Evaluator, labels: FaceLabels) -> Result<Vec<i64>> {
    Ok(labels.internal())
}

fn genus(ev: &mut Evaluator, diagram: Diagram) -> Result<usize> {
    Ok(Embedding::from_labels(&diagram, ev.context())?.genus())
}

fn boundary_count(ev: &mut Evaluator, diagram: Diagram) -> Result<usize> {
    Ok(Embedding::from_labels(&diagram, ev.context())?.boundaries().len())
}

fn orderings(ev: &mut Evaluator, edges: EdgeList, first: Written<Expr>) -> Result<Vec<Expr>> {
    let edges = edges.names;
    let first = first.argument.read("one of the edges in the list", |value| {
        let name = read_edge_name(value)?;
        edges.iter().position(|edge| *edge == name)
    })?;
    let orderings = embedding::cyclic_edge_orderings(&edges, first, ev.context())?;
    ev.check_size(orderings.len() * edges.len())?;
    let values: Vec<_> = edges.iter().map(edge_value).collect();
    Ok(orderings.iter().map(|order| Expr::list(order.iter().map(|&at| &values[at]))).collect())
}

fn planarity(_: &mut Evaluator, diagram: Diagram, collapse: bool) -> Result<bool> {
    Ok(embedding::is_planar(&diagram, collapse))
}

fn label_faces(ev: &mut Evaluator, diagram: Diagram) -> Result<Diagram> {
    Ok(embedding::label_faces(&diagram, ev.context())?)
}
