//! Applying a function across the parts of an expression.

use crate::control::jumps::caught_return;
use crate::lists::levels::{Levels, transform, walk};
use crate::lists::{items, length};
use crate::prelude::*;
use kasteleyn_core::ErrorKind;
use kasteleyn_core::Jump;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::FUNCTIONS, signature, function)
}

const HEADS: &str = "Heads -> False";

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Map[f, expr, levels = {1}]", |ev, args| {
        match (Levels::read(args, 2)?, args[1].as_list()) {
            (levels, Some(list)) if levels.is_first_only() => {
                Ok(crate::lists::keys_by(ev, args, list, &args[0])?.into())
            }
            (levels, _) => transform(ev, &args[1], levels, &mut |_, part, _| {
                Ok(Some(Expr::call(&args[0], [part])))
            }),
        }
    })
    .options(HEADS)
    .operator(1)
    .summary("`f /@ list`: applies f to each item, or to each part at the levels given.")
    .examples(&[("{Z /@ {1, 2}, Map[f, {{a}, {b}}, {2}]}", "{{Z[1], Z[2]}, {{f[a]}, {f[b]}}}")]),
    record("MapAll[f, expr]", |_, args| {
        Ok(Expr::call(sym::Map, [args[0].clone(), args[1].clone(), sym::All.into()]))
    })
    .operator(1)
    .summary("`f //@ expr`: applies f to every part, and to the whole.")
    .examples(&[("MapAll[f, {a}]", "f[{f[a]}]")]),
    record("MapIndexed[f, expr, levels = {1}]", |ev, args| {
        transform(ev, &args[1], Levels::read(args, 2)?, &mut |_, part, position| {
            Ok(Some(Expr::call(&args[0], [part, Expr::list(position)])))
        })
    })
    .options(HEADS)
    .operator(1)
    .summary("Like `Map`, with each part's position as a second argument.")
    .examples(&[("MapIndexed[f, {a, b}]", "{f[a, {1}], f[b, {2}]}")]),
    record("Apply[f, expr, levels = {0}]", |ev, args| apply(ev, args, Levels::read(args, 2)?))
        .options(HEADS)
        .operator(1)
        .summary("`f @@ expr` puts f in place of the head; `f @@@ list` does so for each item.")
        .examples(&[("{Times @@ {a, b}, X @@@ {{1, 2}, {2, 3}}}", "{a*b, {X[1, 2], X[2, 3]}}")]),
    record("MapApply[f, list]", |ev, args| apply(ev, args, Levels::exactly(1)))
        .operator(1)
        .summary("`f @@@ list`.")
        .examples(&[("MapApply[f, {{1, 2}}]", "{f[1, 2]}")]),
    record("Scan[f, expr, levels = {1}]", |ev, args| {
        let outcome = walk(ev, &args[1], Levels::read(args, 2)?, &mut |ev, part, _| {
            ev.apply(&args[0], [part.clone()]).map(|_| true)
        });
        caught_return(outcome.map(|()| Expr::NULL), "Scan").or_else(|error| match &error.kind {
            ErrorKind::Jump(Jump::Return(value)) => Ok(value.clone()),
            _ => Err(error),
        })
    })
    .options(HEADS)
    .operator(1)
    .summary("Applies f to each item for its effect, and gives Null.")
    .examples(&[("s = 0; Scan[(s += #) &, {1, 2, 3}]; s", "6")]),
    record("MapThread[f, lists, level = 1]", |ev, args| {
        ev.check_calls(args.list(1)?.first().map_or(0, length))?;
        map_thread(&args[0], args.list(1)?, args.count(2)?)
    })
    .operator(1)
    .summary("Applies f to corresponding items of several lists.")
    .examples(&[("MapThread[f, {{a, b}, {1, 2}}]", "{f[a, 1], f[b, 2]}")]),
    record("Thread[call, head = List, which = All]", thread)
        .summary("Spreads a call over the lists among its arguments.")
        .examples(&[("Thread[{a, b} -> 0]", "{a -> 0, b -> 0}")]),
    record("Through[call]", |_, args| {
        let functions = args[0].head();
        Ok(if functions.is_atom() {
            args[0].clone()
        } else {
            functions
                .with_args(functions.args().iter().map(|f| Expr::call(f, args[0].args())).collect())
        })
    })
    .summary("Applies each of several functions to the same arguments.")
    .examples(&[("Through[{Min, Max}[1, 2]]", "{1, 2}")]),
    record("Outer[f, lists..]", outer)
        .summary(
            "Applies f to every choice of one entry from each list. Numbers after the lists say \
             how deep the entries lie.",
        )
        .examples(&[
            ("Outer[X, {1, 2}, {3}]", "{{X[1, 3]}, {X[2, 3]}}"),
            ("Outer[Join, {{a}}, {{b}, {c}}, 1]", "{{{a, b}, {a, c}}}"),
        ]),
    record("Inner[f, left, right, g = Plus]", |_, args| inner(args, &args[1]))
        .summary("`Dot` with f in place of Times and g in place of Plus.")
        .examples(&[("Inner[Power, {a, b}, {2, 3}, Times]", "a^2*b^3")]),
    record("Distribute[call, over = Plus]", |ev, args| {
        let choices = |arg: &Expr| {
            if !arg.is_atom() && arg.head() == args[1] {
                arg.args().to_vec()
            } else {
                vec![arg.clone()]
            }
        };
        if !args[0].args().iter().any(|arg| arg.head() == args[1]) {
            return Ok(args[0].clone());
        }
        let tuples =
            ev.apply(&Expr::symbol("Tuples"), [Expr::list(args[0].args().iter().map(choices))])?;
        Ok(Expr::call(
            &args[1],
            tuples
                .into_args()
                .into_iter()
                .map(|tuple| args[0].with_args(tuple.into_args()))
                .collect::<Vec<_>>(),
        ))
    })
    .summary("Spreads a call over the sums among its arguments.")
    .examples(&[("Distribute[(a + b) ** c]", "a ** c + b ** c")]),
];

fn apply(ev: &mut Evaluator, args: &Args, levels: Levels) -> Result<Expr> {
    transform(ev, &args[1], levels, &mut |_, part, _| {
        Ok(Some(match part.as_association() {
            Some(table) => Expr::call(&args[0], table.values().cloned().collect::<Vec<_>>()),
            None if part.is_atom() => part,
            None => Expr::call(&args[0], part.into_args()),
        }))
    })
}

fn map_thread(f: &Expr, lists: &[Expr], level: usize) -> Result<Expr> {
    if level == 0 {
        return Ok(Expr::call(f, lists));
    }
    let count = lists.first().map_or(0, length);
    if let Some(odd) = lists.iter().find(|list| !list.has_head(sym::List) || length(list) != count)
    {
        return Err(Error::argument(format!(
            "{} is not a list of length {count} like the first.",
            odd.brief()
        )));
    }
    let at = |place: usize| {
        deep(|| {
            map_thread(
                f,
                &lists.iter().map(|list| list.args()[place].clone()).collect::<Vec<_>>(),
                level - 1,
            )
        })
    };
    Ok((0..count).map(at).collect::<Result<Vec<_>>>()?.into())
}

fn thread(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let parts = args[0].args();
    let places = crate::lists::choosing::taken(&args[2], parts.len())
        .ok_or_else(|| args.expected(2, "a count or range, as in Take"))?;
    let spread: Vec<usize> = places
        .into_iter()
        .filter(|place| matches!(&parts[*place], Expr::Normal(part) if *part.head() == args[1]))
        .collect();
    let Some(count) = spread.first().map(|place| length(&parts[*place])) else {
        return Ok(args[0].clone());
    };
    if spread.iter().any(|place| length(&parts[*place]) != count) {
        return Err(args.bad(0, format!("the lists in {} differ in length.", args[0].brief())));
    }
    ev.check_calls(count)?;
    let call = |index: usize| {
        let mut row = parts.to_vec();
        spread.iter().for_each(|place| row[*place] = parts[*place].args()[index].clone());
        args[0].with_args(row)
    };
    Ok(Expr::call(&args[1], (0..count).map(call).collect::<Vec<_>>()))
}

fn outer(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let count = args[1..].iter().take_while(|list| matches!(list, Expr::Normal(_))).count();
    let (lists, depths) = args[1..].split_at(count);
    let depths: Option<Vec<usize>> = depths
        .iter()
        .map(|depth| depth.as_usize().or(depth.is(sym::Infinity).then_some(usize::MAX)))
        .collect();
    let depths = depths.filter(|_| count > 0).ok_or_else(|| args.expected(count + 1, "a list"))?;
    let depth = |index: usize| depths.get(index).or(depths.last()).copied().unwrap_or(usize::MAX);
    let operands: Vec<(&Expr, usize)> =
        lists.iter().enumerate().map(|(index, list)| (list, depth(index))).collect();
    let mut size = 1.0;
    for (list, depth) in &operands {
        let mut entries = Vec::new();
        crate::lists::reshaping::flatten(
            std::slice::from_ref(list),
            &lists[0].head(),
            *depth,
            &mut entries,
        );
        size *= entries.len().max(1) as f64;
    }
    ev.check_size(size)?;
    Outer { f: &args[0], head: lists[0].head(), chosen: Vec::new() }.descend(
        ev,
        operands[0],
        &operands[1..],
    )
}

struct Outer<'a> {
    f: &'a Expr,
    head: Expr,
    chosen: Vec<Expr>,
}

impl Outer<'_> {
    fn descend(
        &mut self,
        ev: &mut Evaluator,
        (part, depth): (&Expr, usize),
        rest: &[(&Expr, usize)],
    ) -> Result<Expr> {
        deep(|| {
            if depth > 0 && matches!(part, Expr::Normal(list) if *list.head() == self.head) {
                return Ok(part.with_args(
                    part.args()
                        .iter()
                        .map(|item| self.descend(ev, (item, depth - 1), rest))
                        .collect::<Result<_>>()?,
                ));
            }
            self.chosen.push(part.clone());
            let result = match rest.split_first() {
                Some((next, rest)) => self.descend(ev, *next, rest),
                None if self.head.is(sym::List) => ev.apply(self.f, self.chosen.clone()),
                None => ev.poll().map(|()| Expr::call(self.f, self.chosen.clone())),
            };
            self.chosen.pop();
            result
        })
    }
}

fn inner(args: &Args, left: &Expr) -> Result<Expr> {
    let is_array =
        |list: &[Expr]| !list.is_empty() && list.iter().all(|item| item.has_head(sym::List));
    if is_array(left.args()) {
        return Ok(left
            .args()
            .iter()
            .map(|row| deep(|| inner(args, row)))
            .collect::<Result<Vec<_>>>()?
            .into());
    }
    let right = items(args, 2)?;
    let columns =
        if is_array(&right) { crate::lists::dimensions(&args[2], 2).get(1).copied() } else { None };
    if left.is_atom() || length(left) != right.len() {
        return Err(Error::argument(format!(
            "{} and {} differ in length.",
            left.brief(),
            args[2].brief()
        )));
    }
    let combined = |column: Option<usize>| {
        let pairs = left
            .args()
            .iter()
            .zip(right.iter().map(|row| column.map_or(row, |column| &row.args()[column])));
        Expr::call(
            &args[3],
            pairs.map(|(a, b)| Expr::call(&args[0], [a.clone(), b.clone()])).collect::<Vec<_>>(),
        )
    };
    Ok(columns
        .map_or_else(|| combined(None), |columns| Expr::list((0..columns).map(Some).map(combined))))
}
