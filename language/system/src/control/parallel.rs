//! `ParallelMap` and `ParallelTable`, on threads.

use super::iteration::{Iteration, nested, table};
use super::supervision::nothing;
use crate::prelude::*;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::FUNCTIONS, signature, function)
}

/// Mathematica's options here tune its kernels, so each gets a warning.
const OPTIONS: &str = "...";

pub(crate) const BUILTINS: &[Builtin] = &[
    record("ParallelMap[f, list, levels?]", |ev, args| match (args[1].as_list(), args.get(2)) {
        (Some(items), None) => Ok(ev
            .gather_in_parallel(args.name(), items.len(), &|ev, index| {
                ev.apply(&args[0], [items[index].clone()])
            })?
            .into()),
        _ => Ok(Expr::call(sym::Map, &args[..])),
    })
    .options(OPTIONS)
    .operator(1)
    .summary("`Map` on all threads.")
    .definition(
        "Each batch of items sees a copy of your definitions, and its own assignments are dropped \
         afterwards.",
    )
    .examples(&[("ParallelMap[#^2 &, {1, 2, 3}]", "{1, 4, 9}")]),
    record("ParallelTable[body, iterators..]", |ev, args| {
        outermost(ev, args, &|ev| table(ev, &args[0], &args[2..])).map(Expr::from)
    })
    .hold_all()
    .options(OPTIONS)
    .summary("`Table` with its first iterator on all threads.")
    .examples(&[("ParallelTable[i j, {i, 2}, {j, 2}]", "{{1, 2}, {2, 4}}")]),
    record("ParallelDo[body, iterators..]", |ev, args| {
        let turn = |ev: &mut Evaluator| {
            nested(ev, "Do", &args[2..], &mut |ev| ev.eval(&args[0]).map(drop)).map(|()| Expr::NULL)
        };
        outermost(ev, args, &turn).map(|_| Expr::NULL)
    })
    .hold_all()
    .options(OPTIONS)
    .summary("`Do` with its first iterator on all threads.")
    .examples(&[("ParallelDo[Print[i], {i, 2}]", "Null")]),
    record("ParallelSum[term, iterators..]", |ev, args| {
        let inner = if args.len() > 2 {
            Expr::call(Expr::symbol("Sum"), [&args[..1], &args[2..]].concat())
        } else {
            args[0].clone()
        };
        Ok(Expr::call(sym::Plus, outermost(ev, args, &|ev| ev.eval(&inner))?))
    })
    .hold_all()
    .options(OPTIONS)
    .summary("`Sum` with its first iterator on all threads.")
    .examples(&[("ParallelSum[i j, {i, 3}, {j, 2}]", "18")]),
    record("SetSharedVariable[names...]", share)
        .hold_all()
        .summary(
            "Makes parallel loops keep their assignments, by running them in order on one thread \
             from then on.",
        )
        .examples(&[(
            "l = {}; SetSharedVariable[l]; ParallelDo[AppendTo[l, i], {i, 3}]; l",
            "{1, 2, 3}",
        )]),
    record("SetSharedFunction[names...]", share)
        .hold_all()
        .summary("The same as `SetSharedVariable`.")
        .examples(&[("SetSharedFunction[f]; ParallelDo[f[i] = i, {i, 2}]; f[2]", "2")]),
    record("LaunchKernels[count...]", nothing)
        .summary("Does nothing: threads need no launch.")
        .examples(&[("LaunchKernels[4]", "Null")]),
    record("CloseKernels[kernels...]", nothing)
        .summary("Does nothing.")
        .examples(&[("CloseKernels[]", "Null")]),
    record("DistributeDefinitions[names...]", nothing)
        .hold_all()
        .summary("Does nothing: every thread sees your definitions.")
        .examples(&[("DistributeDefinitions[f]", "Null")]),
    record("ParallelNeeds[package...]", nothing)
        .summary("Does nothing.")
        .examples(&[("ParallelNeeds[\"bipartiteSUSY`\"]", "Null")]),
    record("ParallelEvaluate[body]", |_, args| Ok(Expr::list([&args[0]])))
        .hold_all()
        .summary("Evaluates the body once, in this session, and gives the value in a list.")
        .examples(&[("ParallelEvaluate[1 + 1]", "{2}")]),
    record("$KernelCount", threads)
        .summary("How many threads parallel loops use.")
        .examples(&[("$KernelCount > 0", "True")]),
    record("$ProcessorCount", threads)
        .summary("The same as `$KernelCount`.")
        .examples(&[("$ProcessorCount > 0", "True")]),
];

fn threads(ev: &mut Evaluator, _: &Args) -> Result<Expr> {
    Ok((ev.reading(rayon::current_num_threads() as f64) as usize).into())
}

fn share(ev: &mut Evaluator, _: &Args) -> Result<Expr> {
    ev.share_variables();
    Ok(Expr::NULL)
}

fn outermost(
    ev: &mut Evaluator,
    args: &Args,
    inner: &(dyn Fn(&mut Evaluator) -> Result<Expr> + Sync),
) -> Result<Vec<Expr>> {
    let iteration = Iteration::read(ev, &args[1])?;
    iteration.scope(ev, |ev| {
        ev.gather_in_parallel(args.name(), iteration.values.len(), &|ev, index| {
            iteration.advance(ev, index).and_then(|()| inner(ev))
        })
    })
}
