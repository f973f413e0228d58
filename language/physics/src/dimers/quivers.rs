//! Superpotentials and quivers.

use itertools::iproduct;
use kasteleyn_math::EdgeName;
use kasteleyn_math::dimer::{self, Term};

use crate::convert::{Edges, edge_value, quiver_graph, read_edge_name};
use crate::examples::two_squares;
use crate::prelude::*;

const BRANE_DIMERS: &str = "Franco, Hanany, Kennaway, Vegh, Wecht, arXiv:hep-th/0504110";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::DIMERS, "fromSuperpotential[W]", typed!(from_superpotential))
        .summary(
            "The diagram with a white node for each positive term of W and a black node for each \
             negative one.",
        )
        .definition(
            "`W` is a signed sum of cyclic words, written with `.` or `**`, or as plain products \
             if the fields have face labels `X[i,j]`. Brackets are multiplied out and `Tr` is \
             dropped. Each field must be in exactly one term of each sign.\n\nFields without face \
             labels get them from the order of the words: `a` becomes `a[i,j]`, and `A[1]` \
             becomes `A1[i,j]`. A diagram holds only labels, so where they leave the order in a \
             term open it is chosen as `zigZags` does, with a warning if that gives another \
             theory than `W`.",
        )
        .reference(BRANE_DIMERS)
        .examples(&[
            (
                "fromSuperpotential[X[1,1].Y[1,1].Z[1,1] - X[1,1].Z[1,1].Y[1,1]]",
                "{{{X[1,1] + Y[1,1] + Z[1,1]}}, {{}}, {}, {}}",
            ),
            (
                "First[fromSuperpotential[A[1].B[1].A[2].B[2] - A[1].B[2].A[2].B[1]]]",
                "{{A1[2,1] + A2[2,1] + B1[1,2] + B2[1,2]}}",
            ),
        ]),
    Builtin::typed(topic::DIMERS, "superpotential[diagram]", typed!(superpotential))
        .summary("The superpotential of a diagram with face labels.")
        .definition(
            "A term for each internal node, positive for white: the word of its edges in which \
             each `X[i,j]` is followed by an `X[j,k]`, starting from the least edge. Where the \
             labels leave that order open it is the one that `zigZags` takes. The diagram may \
             have any genus and external edges.",
        )
        .reference(BRANE_DIMERS)
        .examples(&[(
            "superpotential[braneTiling[\"C3\"]]",
            "X[1,1] . Y[1,1] . Z[1,1] - X[1,1] . Z[1,1] . Y[1,1]",
        )]),
    Builtin::typed(topic::DIMERS, "quiver[diagram]", typed!(quiver))
        .summary(
            "The quiver: a directed graph with a vertex for each face and an arrow for each edge.",
        )
        .definition(
            "The edge `X[i,j]` is an arrow from `i` to `j`. External faces, the global \
             symmetries, are vertices too.",
        )
        .reference(BRANE_DIMERS)
        .examples(&[
            ("quiver[braneTiling[\"dP0\"]]", ""),
            (two_squares!("{VertexCount[#], EdgeCount[#]} & [quiver[K]]"), "{6, 11}"),
        ]),
];

/// One term of a superpotential that is being multiplied out.
#[derive(Clone)]
struct Word {
    is_positive: bool,
    is_ordered: bool,
    fields: Vec<EdgeName>,
}

impl Word {
    fn of(is_positive: bool, fields: Vec<EdgeName>) -> Word {
        Word { is_positive, is_ordered: true, fields }
    }
}

fn expand(ev: &Evaluator, value: &Expr) -> Result<Vec<Word>> {
    ev.context().check()?;
    let parts = |parts: &[Expr]| {
        deep(|| parts.iter().map(|part| expand(ev, part)).collect::<Result<Vec<_>>>())
    };
    match value.as_call() {
        Some((sym::Plus, terms)) => Ok(parts(terms)?.concat()),
        Some((head, inside @ [_])) if head.name() == "Tr" => Ok(parts(inside)?.concat()),
        Some((sym::Dot | sym::NonCommutativeMultiply, factors)) => {
            multiply(ev, parts(factors)?, true)
        }
        Some((sym::Times, factors)) => multiply(ev, parts(factors)?, false),
        _ if matches!(value, Expr::Int(1 | -1)) => Ok(vec![Word::of(value.is_one(), Vec::new())]),
        _ if value.is_zero() => Err(Error::argument("the superpotential is 0.").with_hint(
            "Plain products of the same fields cancel: join the fields with . or ** instead.",
        )),
        _ if value.is_number() => {
            Err(Error::argument(format!("a term has the coefficient {}.", value.brief()))
                .with_hint("Each term of a toric superpotential has the coefficient 1 or -1."))
        }
        _ => match read_edge_name(value) {
            Some(field) => Ok(vec![Word::of(true, vec![field])]),
            None => Err(Error::argument(format!(
                "{} is neither a field nor a word of fields.",
                value.brief()
            ))
            .with_hint(
                "A superpotential looks like X[1,2].X[2,3].X[3,1] - ..., with each field once in \
                 a term.",
            )),
        },
    }
}

fn multiply(ev: &Evaluator, factors: Vec<Vec<Word>>, keeps_order: bool) -> Result<Vec<Word>> {
    let mut product = vec![Word::of(true, Vec::new())];
    for factor in factors {
        let longest =
            |words: &[Word]| words.iter().map(|word| word.fields.len()).max().unwrap_or(0);
        ev.check_size(
            (product.len() * factor.len()) as f64
                * (8 + longest(&product) + longest(&factor)) as f64,
        )?;
        let join = |(a, b): (&Word, &Word)| Word {
            is_positive: a.is_positive == b.is_positive,
            is_ordered: a.is_ordered
                && b.is_ordered
                && (keeps_order || a.fields.is_empty() || b.fields.is_empty()),
            fields: [&a.fields[..], &b.fields].concat(),
        };
        product = iproduct!(&product, &factor).map(join).collect();
    }
    Ok(product)
}

fn from_superpotential(ev: &mut Evaluator, sum: Written<Expr>) -> Result<Diagram> {
    let term = |word: Word| {
        let term = if word.is_ordered { Term::word } else { Term::product };
        term(word.is_positive, word.fields)
    };
    let words = expand(ev, &sum).map_err(|error| sum.argument.blame(error))?;
    let terms: Vec<_> = words.into_iter().map(term).collect();
    let diagram =
        dimer::from_superpotential(&terms).map_err(|error| sum.argument.blame_math(error))?;
    if !dimer::keeps_orders(&terms, ev.context())? {
        ev.warn(
            "A gauge group comes twice in a term, and the order that the labels give there is not \
             the order in W. superpotential shows the theory that this diagram stands for.",
        );
    }
    Ok(diagram)
}

fn superpotential(ev: &mut Evaluator, diagram: Diagram) -> Result<Expr> {
    let term = |term: &Term| {
        let word = match term.fields() {
            [field] => edge_value(field),
            fields => Expr::call(sym::Dot, fields.iter().map(edge_value).collect::<Vec<_>>()),
        };
        Expr::product([Expr::Int(if term.is_positive() { 1 } else { -1 }), word])
    };
    Ok(Expr::sum(dimer::superpotential(&diagram, ev.context())?.iter().map(term)))
}

fn quiver(_: &mut Evaluator, diagram: Diagram) -> Result<Expr> {
    let (quiver, edges) = (dimer::quiver(&diagram)?, Edges::of(&diagram));
    let vertex = |label: i64| quiver.nodes().partition_point(|&other| other < label);
    let arrows = quiver.arrows().iter().zip(edges.all());
    Ok(quiver_graph(
        quiver.nodes().iter().map(|&label| label.into()).collect(),
        arrows.map(|(&[from, to], field)| (vertex(from), vertex(to), field.clone())).collect(),
    ))
}
