//! Non-planar diagrams: building them and comparing them.

use kasteleyn_core::Argument;
use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_math::varieties;

use crate::convert::{Physics, positions};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::POSITROIDS, "mhvDiagram[triplets]", typed!(mhv_diagram))
        .summary("The k = 2 diagram of n - 2 triplets of legs, planar or not.")
        .definition(
            "Each of the legs 1, ..., n ends at a white node, and each triplet is a black node \
             joined to three of those. The external nodes are black, so their default order is 1, \
             ..., n. The face labels are those of `labelFaces`. The diagram is reduced and \
             top-dimensional when any m of the triplets use at least m + 2 legs.",
        )
        .reference("Arkani-Hamed, Bourjaily, Cachazo, Postnikov and Trnka, arXiv:1412.8475")
        .examples(&[
            ("mhvDiagram[{{1, 2, 3}, {1, 2, 4}, {1, 2, 5}}]", ""),
            ("decoratedPermutation[mhvDiagram[{{1, 2, 3}, {1, 3, 4}}]]", "{3, 4, 5, 6}"),
        ]),
    Builtin::typed(
        topic::POSITROIDS,
        "equivalentVarietiesQ[diagram1, diagram2]",
        typed!(equivalent_varieties),
    )
    .remembered()
    .summary("Whether two diagrams have isomorphic stratification graphs.")
    .definition(
        "The graphs are those of `stratificationGraph`. The test forgets the numbering of the \
         legs and the exchange of white with black, and is finer than comparing \
         `stratificationNumbers`.",
    )
    .reference("Bourjaily, Franco, Galloni and Wen, arXiv:1607.01781")
    .examples(&[
        (
            "equivalentVarietiesQ[topCell[2, 5], mhvDiagram[{{1, 2, 3}, {1, 3, 4}, {1, 4, 5}}]]",
            "True",
        ),
        (
            "equivalentVarietiesQ[topCell[2, 5], mhvDiagram[{{1, 2, 3}, {1, 2, 4}, {1, 2, 5}}]]",
            "False",
        ),
    ]),
];

struct Triplets(Vec<[usize; 3]>);

impl FromArgument<Physics> for Triplets {
    const TYPE: Type = Type::List(&Type::List(&Type::Integer));

    fn from_argument(argument: &Argument) -> Result<Self> {
        let triplet = |legs: &Expr| positions(legs)?.try_into().ok();
        let wanted = "a list of triplets of legs, such as {{1, 2, 3}, {1, 3, 4}}";
        argument.read(wanted, |list| list.as_list()?.iter().map(triplet).collect()).map(Triplets)
    }
}

fn mhv_diagram(ev: &mut Evaluator, triplets: Written<Triplets>) -> Result<Diagram> {
    varieties::mhv_diagram(&triplets.0, ev.context())
        .map_err(|error| triplets.argument.blame_math(error))
}

fn equivalent_varieties(ev: &mut Evaluator, first: Diagram, second: Diagram) -> Result<bool> {
    Ok(varieties::equivalent_varieties(&first, &second, ev.context())?)
}
