//! Permutations, necklaces, matroids and BCFW terms, to and from diagrams.

use kasteleyn_core::Argument;
use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_math::positroid::{self, DecoratedPermutation};

use crate::convert::{DiagramList, Physics, numbered};
use crate::prelude::*;

const POSITROIDS: &str = "Postnikov, arXiv:math/0609764; Arkani-Hamed et al., arXiv:1212.5605";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::POSITROIDS, "topCell[k, n]", typed!(top_cell))
        .summary("A reduced planar diagram of the top cell of G(k,n).")
        .definition("It is `permutationDiagram[Range[n] + k]`, and has dimension k (n - k).")
        .reference(POSITROIDS)
        .examples(&[
            ("topCell[2, 4]", ""),
            ("decoratedPermutation[topCell[2, 4]]", "{3, 4, 5, 6}"),
        ]),
    Builtin::typed(
        topic::POSITROIDS,
        "permutationDiagram[permutation]",
        typed!(permutation_diagram),
    )
    .summary("A reduced planar diagram with the given decorated permutation.")
    .definition(
        "The permutation is a list s of n integers with a <= s(a) <= a + n that differ modulo \
             n. The diagram is built of BCFW bridges and has face labels. Its external nodes are \
             all black (white for k = 0), so their default order is the order 1, ..., n round the \
             disk. A black one with s(a) = a has no edge. The limit is n = 1000.",
    )
    .reference(POSITROIDS)
    .examples(&[
        ("permutationDiagram[{3, 5, 6, 7, 8, 10}]", ""),
        ("matroidBases[permutationDiagram[{4, 3, 6, 5}]]", "{{1, 2}, {1, 3}, {2, 4}, {3, 4}}"),
    ]),
    Builtin::typed(
        topic::POSITROIDS,
        "decoratedPermutation[diagram]",
        typed!(decorated_permutation),
    )
    .summary("The decorated permutation of a planar diagram, reduced or not.")
    .definition(
        "s(a) is the least index from a on such that column a of `grassmannianMatrix` lies in \
             the span of columns a + 1 to s(a), counted cyclically. So s(a) = a for a zero \
             column, and k is the mean of s(a) - a. No matchings are listed. A diagram that is \
             not planar is an error, and one without matchings gives Null.",
    )
    .reference(POSITROIDS)
    .examples(&[("decoratedPermutation[topCell[3, 6]]", "{4, 5, 6, 7, 8, 9}")]),
    Builtin::typed(topic::POSITROIDS, "grassmannNecklace[diagram]", typed!(grassmann_necklace))
        .summary("The Grassmann necklace of a planar diagram, reduced or not.")
        .definition(
            "Entry a is the first non-zero minor of `grassmannianMatrix` when its columns are \
             ordered a, a + 1, ..., a - 1, and lists its columns in that order. A diagram that is \
             not planar is an error, and one without matchings gives Null.",
        )
        .reference(POSITROIDS)
        .examples(&[("grassmannNecklace[topCell[2, 4]]", "{{1, 2}, {2, 3}, {3, 4}, {4, 1}}")]),
    Builtin::typed(topic::POSITROIDS, "matroidBases[diagram]", typed!(matroid_bases))
        .summary("The column sets of the minors that are not zero, for any diagram.")
        .definition(
            "They are the source sets of the perfect orientations, sorted, with the external \
             nodes numbered 1, ..., n in default order. No matchings are listed. Without \
             matchings the result is `{}`.",
        )
        .reference("Postnikov, Speyer and Williams, arXiv:0706.2501")
        .examples(&[("matroidBases[topCell[2, 3]]", "{{1, 2}, {1, 3}, {2, 3}}")]),
    Builtin::typed(topic::POSITROIDS, "bcfwDiagrams[k, n]", typed!(bcfw_diagrams))
        .summary("The BCFW terms of the tree amplitude with n legs, k of negative helicity.")
        .definition(
            "There are C(n-3, k-1) C(n-3, k-2) / (n-3) reduced planar diagrams, of dimension 2n - \
             4, in order of their permutations. MHV is k = 2. The recursion bridges the first two \
             legs of each amplitude. For n = 3 the term is the vertex itself, and where the \
             amplitude vanishes the result is `{}`.",
        )
        .reference("Arkani-Hamed et al., arXiv:1212.5605")
        .examples(&[(
            "decoratedPermutation /@ bcfwDiagrams[3, 6]",
            "{{3, 5, 6, 7, 8, 10}, {4, 5, 6, 8, 7, 9}, {4, 6, 5, 7, 8, 9}}",
        )]),
];

impl FromArgument<Physics> for DecoratedPermutation {
    const TYPE: Type = Type::List(&Type::Integer);

    fn from_argument(argument: &Argument) -> Result<Self> {
        let entries = argument.read("a list of positive integers", |list| {
            list.as_list()?.iter().map(Expr::as_usize).collect()
        })?;
        DecoratedPermutation::new(entries).map_err(|error| argument.blame_math(error))
    }
}

fn top_cell(ev: &mut Evaluator, k: usize, n: usize) -> Result<Diagram> {
    permutation_diagram(ev, DecoratedPermutation::top(k, n)?)
}

fn permutation_diagram(ev: &mut Evaluator, permutation: DecoratedPermutation) -> Result<Diagram> {
    // The matrix has about as many rows and columns as the cell has dimensions.
    ev.check_size((permutation.dimension() as f64).powi(2))?;
    Ok(positroid::permutation_diagram(&permutation, ev.context())?)
}

fn decorated_permutation(ev: &mut Evaluator, diagram: Diagram) -> Result<Option<Vec<usize>>> {
    let permutation = ev.or_null(positroid::decorated_permutation(&diagram, ev.context()))?;
    Ok(permutation.map(|permutation| permutation.entries().to_vec()))
}

fn grassmann_necklace(ev: &mut Evaluator, diagram: Diagram) -> Result<Option<Vec<Vec<usize>>>> {
    let permutation = ev.or_null(positroid::decorated_permutation(&diagram, ev.context()))?;
    Ok(permutation.map(|permutation| permutation.necklace().into_iter().map(numbered).collect()))
}

fn matroid_bases(ev: &mut Evaluator, diagram: Diagram) -> Result<Vec<Vec<usize>>> {
    let bases = positroid::matroid_bases(&diagram, ev.context())?;
    ev.check_size(bases.iter().map(Vec::len).sum::<usize>())?;
    Ok(bases.into_iter().map(numbered).collect())
}

fn bcfw_diagrams(ev: &mut Evaluator, k: usize, n: usize) -> Result<DiagramList> {
    DiagramList::new(ev, positroid::bcfw_diagrams(k, n, ev.context())?.into_iter())
}
