//! Sequencing, branching and open-ended loops.

use super::jumps::caught_return;
use crate::prelude::*;
use kasteleyn_core::ErrorKind;
use kasteleyn_core::Jump;

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::CONTROL, "CompoundExpression[steps...]", compound)
        .hold_all()
        .summary("`a; b`: evaluates each in turn and gives the last.")
        .examples(&[("x = 2; x + 1", "3")]),
    Builtin::new(topic::CONTROL, "If[condition, then, else = Null, neither?]", |_, args| {
        Ok(match args[0].as_bool() {
            Some(truth) => args[if truth { 1 } else { 2 }].clone(),
            None => args.get(3).cloned().unwrap_or_else(|| args.unevaluated()),
        })
    })
    .attributes(Attributes::HOLD_REST)
    .summary(
        "Chooses a branch. A condition that is neither True nor False leaves the call as it is.",
    )
    .examples(&[("{If[1 < 2, a, b], If[x == 0, a, b, c]}", "{a, c}")]),
    Builtin::new(topic::CONTROL, "Which[testsAndValues...]", which)
        .hold_all()
        .summary("The value after the first test that is True.")
        .examples(&[("Which[1 > 2, a, True, b]", "b")]),
    Builtin::new(topic::CONTROL, "Switch[expr, patternsAndValues..]", switch)
        .attributes(Attributes::HOLD_REST)
        .summary("The value after the first pattern that matches.")
        .examples(&[("Switch[Z[1], _Integer, a, _Z, b, _, c]", "b")]),
    Builtin::new(topic::CONTROL, "While[test, body = Null]", |ev, args| {
        repeat(ev, args, &args[0], &args[1], &Expr::NULL)
    })
    .hold_all()
    .summary("Evaluates the body as long as the test is True.")
    .examples(&[("n = 1; While[n < 100, n *= 2]; n", "128")]),
    Builtin::new(topic::CONTROL, "For[start, test, step, body = Null]", |ev, args| {
        ev.eval(&args[0])?;
        repeat(ev, args, &args[1], &args[3], &args[2])
    })
    .hold_all()
    .summary("Evaluates the start, then the body and the step as long as the test is True.")
    .examples(&[("s = 0; For[i = 1, i <= 4, i++, s += i]; s", "10")]),
];

fn compound(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let Some((last, steps)) = args.split_last() else { return Ok(Expr::NULL) };
    for step in steps {
        ev.eval(step)?;
    }
    Ok(last.clone())
}

fn pairs(items: &[Expr]) -> Result<&[[Expr; 2]]> {
    match items.as_chunks() {
        (pairs, []) => Ok(pairs),
        _ => Err(Error::argument("the last case has no value.")),
    }
}

fn which(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    for (index, [test, value]) in pairs(args)?.iter().enumerate() {
        let verdict = ev.eval(test)?;
        match verdict.as_bool() {
            Some(true) => return Ok(value.clone()),
            Some(false) => {}
            None => {
                return Ok(args
                    .unevaluated()
                    .with_args([&[verdict], &args[2 * index + 1..]].concat()));
            }
        }
    }
    Ok(Expr::NULL)
}

fn switch(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    for [pattern, value] in pairs(&args[1..])? {
        let pattern = ev.eval(pattern)?;
        if ev.matches(&pattern, &args[0])? {
            return Ok(value.clone());
        }
    }
    Ok(args.unevaluated())
}

fn repeat(ev: &mut Evaluator, args: &Args, test: &Expr, body: &Expr, step: &Expr) -> Result<Expr> {
    let mut turns = || loop {
        ev.poll()?;
        if !ev.eval(test)?.is(sym::True) {
            return Ok(Expr::NULL);
        }
        match ev.eval(body) {
            Err(error) if error.kind != ErrorKind::Jump(Jump::Continue) => return Err(error),
            _ => {}
        }
        ev.eval(step)?;
    };
    let outcome: Result<Expr> = turns();
    match caught_return(outcome, args.name()) {
        Err(error) if error.kind == ErrorKind::Jump(Jump::Break) => Ok(Expr::NULL),
        outcome => outcome,
    }
}
