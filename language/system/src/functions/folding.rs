//! Applying a function again and again.

use crate::lists::items;
use crate::lists::most;
use crate::prelude::*;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::FUNCTIONS, signature, function)
}

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Fold[f, start, list?]", |ev, args| {
        fold(ev, args, false)?
            .values
            .pop()
            .ok_or_else(|| args.expected(1, "a list with at least one item"))
    })
    .operator(1)
    .summary("`f[f[start, a], b]` for the list `{a, b}`. With no start, the first item is used.")
    .examples(&[("Fold[10 #1 + #2 &, {1, 2, 3}]", "123")]),
    record("FoldList[f, start, list?]", |ev, args| {
        let list = &args[args.len() - 1];
        Ok(Expr::call(
            if list.as_association().is_some() { sym::List.into() } else { list.head() },
            fold(ev, args, true)?.values,
        ))
    })
    .operator(1)
    .summary("Every stage of `Fold`.")
    .examples(&[("FoldList[Plus, 0, {a, b}]", "{0, a, a + b}")]),
    record("Nest[f, start, count]", |ev, args| Ok(nest(ev, args, false)?.last()))
        .summary("Applies f that many times.")
        .examples(&[("Nest[f, x, 2]", "f[f[x]]")]),
    record("NestList[f, start, count]", |ev, args| Ok(nest(ev, args, true)?.values.into()))
        .summary("Every stage of `Nest`.")
        .examples(&[("NestList[2 # &, 1, 3]", "{1, 2, 4, 8}")]),
    record("NestWhile[f, start, test, recent = 1, most = Infinity, extra = 0]", |ev, args| {
        Ok(nest_while(ev, args, false)?.last())
    })
    .summary("Applies f as long as the test holds for the latest results.")
    .examples(&[("NestWhile[#/2 &, 40, EvenQ]", "5")]),
    record("NestWhileList[f, start, test, recent = 1, most = Infinity, extra = 0]", |ev, args| {
        Ok(nest_while(ev, args, true)?.values.into())
    })
    .summary("Every stage of `NestWhile`.")
    .examples(&[("NestWhileList[#/2 &, 12, EvenQ]", "{12, 6, 3}")]),
    record("FixedPoint[f, start, most = Infinity]", |ev, args| {
        Ok(fixed_point(ev, args, false)?.last())
    })
    .options("SameTest -> SameQ")
    .summary("Applies f until the result no longer changes.")
    .examples(&[("FixedPoint[Min[# + 1, 3] &, 0]", "3")]),
    record("FixedPointList[f, start, most = Infinity]", |ev, args| {
        Ok(fixed_point(ev, args, true)?.values.into())
    })
    .options("SameTest -> SameQ")
    .summary("Every stage of `FixedPoint`.")
    .examples(&[("FixedPointList[Min[# + 1, 2] &, 0]", "{0, 1, 2, 2}")]),
];

/// The results so far: all of them, or only the latest.
struct Stages {
    values: Vec<Expr>,
    keep_all: bool,
    size: u64,
}

impl Stages {
    fn new(start: &Expr, keep_all: bool) -> Stages {
        Stages { values: vec![start.clone()], keep_all, size: 0 }
    }

    fn last(&self) -> Expr {
        self.values.last().cloned().unwrap_or(Expr::NULL)
    }

    fn advance(&mut self, ev: &mut Evaluator, f: &Expr, second: Option<&Expr>) -> Result<()> {
        let next =
            ev.apply(f, [self.last()].into_iter().chain(second.cloned()).collect::<Vec<_>>())?;
        if self.keep_all {
            self.size += next.size();
            ev.check_size(self.size)?;
        } else {
            self.values.clear();
        }
        self.values.push(next);
        Ok(())
    }
}

fn fold(ev: &mut Evaluator, args: &Args, keep_all: bool) -> Result<Stages> {
    let list = items(args, args.len() - 1)?;
    let Some((start, rest)) =
        (if args.len() == 3 { Some((&args[1], &list[..])) } else { list.split_first() })
    else {
        return Ok(Stages { values: Vec::new(), keep_all, size: 0 });
    };
    let mut stages = Stages::new(start, keep_all);
    ev.for_each(args.name(), rest.len(), &mut |ev, place| {
        stages.advance(ev, &args[0], Some(&rest[place]))
    })?;
    Ok(stages)
}

fn nest(ev: &mut Evaluator, args: &Args, keep_all: bool) -> Result<Stages> {
    let (count, mut stages) = (args.count(2)?, Stages::new(&args[1], keep_all));
    ev.check_size(if keep_all { count } else { 0 })?;
    ev.for_each(args.name(), count, &mut |ev, _| stages.advance(ev, &args[0], None))?;
    Ok(stages)
}

fn nest_while(ev: &mut Evaluator, args: &Args, keep_all: bool) -> Result<Stages> {
    let (fewest, recent) = match args[3].as_list() {
        Some([Expr::Int(fewest @ 0..), recent]) => {
            (*fewest as usize, recent.as_usize().unwrap_or(usize::MAX))
        }
        _ if args[3].is(sym::All) => (1, usize::MAX),
        _ => (args.count(3)?, args.count(3)?),
    };
    let extra = args.int(5)?;
    let mut stages = Stages::new(&args[1], keep_all || recent > 1 || fewest > 1 || extra < 0);
    for _ in 0..most(args, 4)? {
        let known = stages.values.len();
        if known >= fewest && !ev.test(&args[2], &stages.values[known.saturating_sub(recent)..])? {
            break;
        }
        stages.advance(ev, &args[0], None)?;
    }
    (0..extra).try_for_each(|_| stages.advance(ev, &args[0], None))?;
    stages
        .values
        .truncate(stages.values.len().saturating_sub(extra.min(0).unsigned_abs() as usize).max(1));
    Ok(stages)
}

fn fixed_point(ev: &mut Evaluator, args: &Args, keep_all: bool) -> Result<Stages> {
    let (mut stages, same, limit) =
        (Stages::new(&args[1], keep_all), args.option("SameTest"), ev.limits().iteration);
    for round in 0..most(args, 2)? {
        if round >= limit && args.given(2).is_none() {
            return Err(Error::exceeded("the search", "iteration", sym::IterationLimit, limit));
        }
        let previous = stages.last();
        stages.advance(ev, &args[0], None)?;
        // Rounding can make a converged real flicker in its last bit for ever.
        let is_real = matches!(previous, Expr::Real(_)) && same.is(sym::SameQ);
        if ev.test(
            &if is_real { sym::Equal.into() } else { same.clone() },
            [previous, stages.last()],
        )? {
            break;
        }
    }
    Ok(stages)
}
