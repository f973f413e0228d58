//! Plücker relations and the exchange axiom.

use indexmap::IndexSet;
use itertools::Itertools;
use kasteleyn_algebra::polynomial::Polynomial;
use kasteleyn_core::Argument;
use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_math::grassmannian;
use kasteleyn_system::polynomial_value;

use crate::convert::{Physics, minor_value};
use crate::prelude::*;

const MATROID_CHECK: &str =
    "With `check`, sets of different sizes or with a repeated element give Null and a warning.";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::GRASSMANNIAN, "pluckerRelations[k, n]", typed!(plucker_relations))
        .summary("The quadratic relations among the Plücker coordinates of G(k,n).")
        .definition(
            "For each set I of k - 1 columns and J of k + 1, in lexicographic order: the \
             alternating sum over j in J of the minor on I and j times the minor on the rest of J \
             is zero. Trivial relations and repeats up to sign are left out. A coordinate is \
             `HoldForm[minor][1, 2]`, and `ReleaseHold` makes it `minor[1, 2]`. More than five \
             million terms in all are refused.",
        )
        .reference("Fulton, Young Tableaux, section 9.1.")
        .examples(&[(
            "ReleaseHold[pluckerRelations[2, 4]]",
            "{minor[1, 4]*minor[2, 3] - minor[1, 3]*minor[2, 4] + minor[1, 2]*minor[3, 4] == 0}",
        )]),
    Builtin::typed(topic::GRASSMANNIAN, "independentPluckerRelations[k, n]", typed!(independent_relations))
        .summary(
            "A list of independent Plücker relations of G(k,n), and a list of rules that solve \
             all relations.",
        )
        .definition(
            "There are C(n,k) - 1 - k(n-k) of each. The rules hold where the minor on the first k \
             columns is not zero. They leave free that minor and those that differ from it in one \
             column.",
        )
        .reference("Fulton, Young Tableaux, section 9.1.")
        .examples(&[(
            "ReleaseHold[Last[independentPluckerRelations[2, 4]]]",
            "{minor[3, 4] -> (-(minor[1, 4]*minor[2, 3]) + minor[1, 3]*minor[2, 4])/minor[1, 2]}",
        )]),
    Builtin::typed(topic::GRASSMANNIAN, "matroidQ[bases, check = True]", typed!(is_matroid))
    .summary("Whether a list of sets satisfies the exchange axiom for the bases of a matroid.")
    .definition(
        "For any sets A and B of the list and any a in A, some b in B must make A - a + b a set \
         of the list. With `check`, sets of different sizes or with a repeated element give Null \
         and a warning.",
    )
    .reference("Oxley, Matroid Theory, section 1.2.")
    .examples(&[("{matroidQ[{{1, 2}, {1, 3}}], matroidQ[{{1, 2}, {3, 4}}]}", "{True, False}")]),
    Builtin::typed(topic::GRASSMANNIAN, "matroidViolationCheck[bases, check = True]", typed!(exchange_violations))
    .summary(
        "The pairs of sets that fail the exchange axiom in either direction, in `Subsets` order.",
    )
    .definition(MATROID_CHECK)
    .reference("Oxley, Matroid Theory, section 1.2.")
    .examples(&[("matroidViolationCheck[{{1, 2}, {1, 3}, {3, 4}}]", "{{{1, 2}, {3, 4}}}")]),
];

/// Lists of any elements.
struct Sets(Vec<Expr>);

impl FromArgument<Physics> for Sets {
    const TYPE: Type = Type::List(&Type::List(&Type::Any));

    fn from_argument(argument: &Argument) -> Result<Self> {
        argument.read("a list of lists", |list| {
            let sets = list.as_list()?;
            sets.iter().all(|set| set.has_head(sym::List)).then(|| Sets(sets.to_vec()))
        })
    }
}

/// The sets with their elements numbered, or None if they fail the check.
fn numbered_sets(ev: &mut Evaluator, sets: &Written<Sets>, check: bool) -> Option<Vec<Vec<usize>>> {
    let size = sets.0.first().map_or(0, |first| first.args().len());
    let is_faulty = |set: &&Expr| set.args().len() != size || !set.args().iter().all_unique();
    if check && let Some(set) = sets.0.iter().find(is_faulty) {
        let message = format!("{} is not a set of {size} different elements.", set.brief());
        ev.report(sets.argument.bad(message).with_hint("All bases of a matroid have one size."));
        return None;
    }
    let mut elements = IndexSet::new();
    let lists = sets.0.iter().map(Expr::args);
    Some(lists.map(|set| set.iter().map(|one| elements.insert_full(one).0).collect()).collect())
}

fn is_matroid(ev: &mut Evaluator, sets: Written<Sets>, check: bool) -> Result<Option<bool>> {
    let Some(numbered) = numbered_sets(ev, &sets, check) else { return Ok(None) };
    Ok(Some(grassmannian::is_matroid(&numbered, ev.context())?))
}

fn exchange_violations(
    ev: &mut Evaluator,
    sets: Written<Sets>,
    check: bool,
) -> Result<Option<Vec<Expr>>> {
    let Some(numbered) = numbered_sets(ev, &sets, check) else { return Ok(None) };
    let pairs = grassmannian::exchange_violations(&numbered, ev.context())?.into_iter();
    Ok(Some(pairs.map(|(a, b)| Expr::list([&sets.0[a], &sets.0[b]])).collect()))
}

fn machine_sizes(k: Written<usize>, n: Written<usize>) -> Result<(usize, usize)> {
    match [&k, &n].iter().all(|size| size.argument.value().and_then(Expr::as_usize).is_some()) {
        true => Ok((*k, *n)),
        false => Err(Error::limit("k and n are past the limit of a machine integer.")),
    }
}

/// The coordinates of G(k,n) in order, once the relations are known to fit the size limit.
fn coordinates(
    ev: &Evaluator,
    k: usize,
    n: usize,
    polynomials: &[&Polynomial],
) -> Result<Vec<Expr>> {
    let factors: usize = polynomials.iter().flat_map(|p| p.terms()).map(|term| term.0.len()).sum();
    ev.check_size(factors * (k + 3))?;
    Ok(if factors == 0 {
        Vec::new()
    } else {
        (0..n).combinations(k).map(|columns| minor_value(&columns)).collect()
    })
}

fn equations(ev: &Evaluator, relations: &[Polynomial], minors: &[Expr]) -> Result<Expr> {
    let equation = |relation| {
        Ok(Expr::call(
            sym::Equal,
            [polynomial_value(relation, minors, ev.context())?, Expr::Int(0)],
        ))
    };
    Ok(relations.iter().map(equation).collect::<Result<Vec<_>>>()?.into())
}

fn plucker_relations(ev: &mut Evaluator, k: Written<usize>, n: Written<usize>) -> Result<Expr> {
    let (k, n) = machine_sizes(k, n)?;
    let relations = grassmannian::plucker_relations(k, n, ev.context())?;
    equations(ev, &relations, &coordinates(ev, k, n, &relations.iter().collect_vec())?)
}

fn independent_relations(ev: &mut Evaluator, k: Written<usize>, n: Written<usize>) -> Result<Expr> {
    let (k, n) = machine_sizes(k, n)?;
    let found = grassmannian::independent_plucker_relations(k, n, ev.context())?;
    let minors = coordinates(ev, k, n, &found.solution().iter().map(|rule| &rule.1).collect_vec())?;
    let mut rules = Vec::new();
    for (minor, formula) in found.solution() {
        // Every term has the same power of the first minor below, which is written once.
        let power = formula.terms().next().map_or(0, |term| term.0[0].1);
        let cleared = formula
            .mul(&Polynomial::from_terms(vec![(vec![(0, -power)], 1.into())]), ev.context())?;
        let value =
            polynomial_value(&cleared, &minors, ev.context())? * minors[0].clone().pow(power);
        rules.push(Expr::rule(&minors[*minor as usize], value));
    }
    Ok(Expr::list([equations(ev, found.relations(), &minors)?, rules.into()]))
}
