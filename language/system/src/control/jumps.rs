//! Leaving a computation early, and gathering values on the side.

use indexmap::IndexMap;

use crate::prelude::*;
use kasteleyn_core::ErrorKind;
use kasteleyn_core::Jump;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::CONTROL, "Break[]", |_, _| Err(Error::jump(Jump::Break)))
        .summary("Leaves the nearest `Do`, `For` or `While`.")
        .examples(&[("n = 0; While[True, If[++n == 3, Break[]]]; n", "3")]),
    Builtin::new(topic::CONTROL, "Continue[]", |_, _| Err(Error::jump(Jump::Continue)))
        .summary("Goes to the next turn of the nearest `Do`, `For` or `While`.")
        .examples(&[("s = 0; Do[If[EvenQ[i], Continue[]]; s += i, {i, 5}]; s", "9")]),
    Builtin::new(topic::CONTROL, "Return[value = Null, from?]", |_, args| {
        Err(Error::jump(match args.get(1) {
            Some(construct) => {
                Jump::Throw(args[0].clone(), Some(Expr::call(sym::Return, [construct.clone()])))
            }
            None => Jump::Return(args[0].clone()),
        }))
    })
    .summary(
        "Leaves the function being defined. Inside `Do` or `Scan` it leaves only that loop, as in \
         Mathematica.",
    )
    .definition(
        "`Return[value, Module]` leaves the nearest `Module`; `Block` and the loops can be named \
         too.",
    )
    .examples(&[("f[x_] := (If[x < 0, Return[0]]; x); f /@ {-1, 2}", "{0, 2}")]),
    Builtin::new(topic::CONTROL, "Throw[value, tag?]", |_, args| {
        Err(Error::jump(Jump::Throw(args[0].clone(), args.get(1).cloned())))
    })
    .summary("Gives the value to the nearest `Catch` that takes this tag.")
    .examples(&[("Catch[Scan[If[# > 1, Throw[#]] &, {1, 2, 3}]]", "2")]),
    Builtin::new(topic::CONTROL, "Catch[body, tagPattern?, handler?]", catch)
        .attributes(Attributes::HOLD_FIRST)
        .summary("The value first thrown inside the body, or else the body's own.")
        .examples(&[("Catch[1 + Throw[2, t], t, f]", "f[2, t]")]),
    Builtin::new(topic::CONTROL, "Reap[body, tagPattern = _, f?]", reap)
        .attributes(Attributes::HOLD_FIRST)
        .summary("The body's value, and the values sown inside it, in one list for each tag.")
        .examples(&[("Reap[Sow[1]; Sow[2, t]; Sow[3]; done]", "{done, {{1, 3}, {2}}}")]),
    Builtin::new(topic::CONTROL, "Sow[value, tags = None]", sow)
        .summary("Hands a value to the nearest `Reap` that takes its tag, and gives it.")
        .examples(&[("Reap[Sow[1, {a, b}], a]", "{1, {{1}}}")]),
    Builtin::new(topic::CONTROL, "Abort[]", |_, _| {
        Err(Error::of_kind(ErrorKind::Aborted, "the computation was aborted."))
    })
    .summary("Stops the computation.")
    .examples(&[("CheckAbort[Abort[]; 1, 2]", "2")]),
    Builtin::new(topic::CONTROL, "CheckAbort[body, instead]", |ev, args| match ev.eval(&args[0]) {
        Err(error) if error.kind == ErrorKind::Aborted => Ok(args[1].clone()),
        outcome => outcome,
    })
    .hold_all()
    .summary("The body's value, or the second argument if the body calls `Abort[]`.")
    .examples(&[("CheckAbort[1, 2]", "1")]),
    Builtin::new(topic::CONTROL, "Quit[status = 0]", quit)
        .summary("Ends the session.")
        .examples(&[("If[False, Quit[]]", "Null")]),
    Builtin::new(topic::CONTROL, "Exit[status = 0]", quit)
        .summary("Ends the session.")
        .examples(&[("If[False, Exit[1]]", "Null")]),
];

/// Takes a `Return[value, construct]` that names this construct.
pub(crate) fn caught_return(outcome: Result<Expr>, construct: &str) -> Result<Expr> {
    outcome.or_else(|error| match &error.kind {
        ErrorKind::Jump(Jump::Throw(value, Some(tag)))
            if tag.args_of(sym::Return) == Some(&[Expr::symbol(construct)]) =>
        {
            Ok(value.clone())
        }
        _ => Err(error),
    })
}

fn catch(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    ev.eval(&args[0]).or_else(|error| match (&error.kind, args.get(1)) {
        (ErrorKind::Jump(Jump::Throw(value, None)), None) => Ok(value.clone()),
        (ErrorKind::Jump(Jump::Throw(value, Some(tag))), Some(pattern))
            if !tag.has_head(sym::Return) && ev.matches(pattern, tag)? =>
        {
            Ok(args
                .get(2)
                .map_or(value.clone(), |handler| Expr::call(handler, [value.clone(), tag.clone()])))
        }
        _ => Err(error),
    })
}

fn reap(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    ev.harvests.push(
        args[1].one_or_many().iter().map(|pattern| (pattern.clone(), IndexMap::new())).collect(),
    );
    let outcome = ev.eval(&args[0]);
    let gathered = |(tag, values): (Expr, Vec<Expr>)| match args.get(2) {
        Some(f) => Expr::call(f, [tag, values.into()]),
        None => values.into(),
    };
    let harvest = ev.harvests.pop().unwrap_or_default();
    let mut lists: Vec<Expr> = harvest
        .into_iter()
        .map(|(_, by_tag)| Expr::list(by_tag.into_iter().map(gathered)))
        .collect();
    Ok(Expr::list([
        outcome?,
        if args[1].has_head(sym::List) { lists.into() } else { lists.remove(0) },
    ]))
}

fn sow(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    args.iter().for_each(|arg| ev.note_stored(None, arg));
    for tag in args[1].one_or_many() {
        for reap in (0..ev.harvests.len()).rev() {
            let mut taken = false;
            for index in 0..ev.harvests[reap].len() {
                if ev.matches(&ev.harvests[reap][index].0.clone(), tag)? {
                    ev.harvests[reap][index]
                        .1
                        .entry(tag.clone())
                        .or_default()
                        .push(args[0].clone());
                    taken = true;
                }
            }
            if taken {
                break;
            }
        }
    }
    Ok(args[0].clone())
}

fn quit(_: &mut Evaluator, args: &Args) -> Result<Expr> {
    let status = args.read(0, "an exit status", |arg| arg.as_i64()?.try_into().ok())?;
    Err(Error::of_kind(ErrorKind::Quit(status), "the session was ended."))
}
