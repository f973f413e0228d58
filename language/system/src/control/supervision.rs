//! Output, warnings, history, time and the limits.

use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use crate::prelude::*;
use kasteleyn_core::{ErrorKind, Event};

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::CONTROL, signature, function)
}

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Print[values...]", |ev, args| print(ev, args.to_vec()))
        .summary("Writes the values side by side on one line.")
        .examples(&[("Print[\"k = \", 1 + 2]", "Null")]),
    record("PrintTemporary[values...]", |ev, args| print(ev, args.to_vec()))
        .summary("The same as `Print`.")
        .examples(&[("PrintTemporary[\"working\"]", "Null")]),
    record("Echo[value, label?, f = Identity]", |ev, args| {
        let shown = args.get(2).map_or(Ok(args[0].clone()), |f| ev.apply(f, [args[0].clone()]))?;
        let label = args.get(1).into_iter().flat_map(|label| [label.clone(), Expr::string(" ")]);
        print(ev, [Expr::string(">> ")].into_iter().chain(label).chain([shown]).collect())
            .map(|_| args[0].clone())
    })
    .summary("Prints a value and gives it.")
    .examples(&[("1 + Echo[2]", "3")]),
    record("Out[number = -1]", out)
        .listable()
        .summary("`%` is the last result, `%%` the one before, and `%n` result number n.")
        .examples(&[("2 + 3;\n% + 1", "6")]),
    record("Quiet[body, messages...]", |ev, args| ev.quietly(|ev| ev.eval(&args[0])))
        .hold_all()
        .summary("Evaluates the body with all its warnings hidden.")
        .examples(&[("Quiet[1/0]", "ComplexInfinity")]),
    record("Check[body, instead, messages...]", check)
        .hold_all()
        .summary(
            "The body's value, or the second argument if the body gives a warning or an error.",
        )
        .definition("An interrupt, a limit and `Abort[]` pass through.")
        .examples(&[("Quiet[{Check[1/0, failed], Check[1/2, failed]}]", "{failed, 1/2}")]),
    record("Message[name, values...]", message)
        .attributes(Attributes::HOLD_FIRST)
        .summary("Gives the warning stored as `f::tag`, with the values in its numbered gaps.")
        .examples(&[(
            "f::bad = \"`1` is bad\"; Quiet[Check[Message[f::bad, 3], warned]]",
            "warned",
        )]),
    record("Off[messages...]", nothing)
        .hold_all()
        .summary("Accepted, and does nothing: use `Quiet`.")
        .examples(&[("Off[General::spell1]", "Null")]),
    record("On[messages...]", nothing)
        .hold_all()
        .summary("Accepted, and does nothing.")
        .examples(&[("On[General::spell1]", "Null")]),
    record("Monitor[body, display, delay?]", |_, args| Ok(args[0].clone()))
        .hold_all()
        .summary("The body's value. Loops show their own progress, so the display is not used.")
        .examples(&[("Monitor[Table[i^2, {i, 3}], i]", "{1, 4, 9}")]),
    record("AbsoluteTiming[body]", timing)
        .hold_all()
        .attributes(Attributes::SEQUENCE_HOLD)
        .summary("The seconds that the body takes, and its value.")
        .examples(&[("Last[AbsoluteTiming[1 + 1]]", "2")]),
    record("Timing[body]", timing)
        .hold_all()
        .attributes(Attributes::SEQUENCE_HOLD)
        .summary("The same as `AbsoluteTiming`.")
        .examples(&[("Head[First[Timing[1 + 1]]]", "Real")]),
    record("TimeConstrained[body, seconds, instead = $Aborted]", time_constrained)
        .hold_all()
        .summary("The body's value, or the last argument if it takes too long.")
        .examples(&[("TimeConstrained[While[True], 0.01, late]", "late")]),
    record("Pause[seconds]", |ev, args| {
        let (start, length) = (
            Instant::now(),
            Duration::try_from_secs_f64(args.real(0)?.max(0.0)).unwrap_or(Duration::MAX),
        );
        while let Some(left) = length.checked_sub(start.elapsed()) {
            std::thread::sleep(left.min(Duration::from_millis(10)));
            ev.context().check()?;
        }
        Ok(Expr::NULL)
    })
    .summary("Waits.")
    .examples(&[("Pause[0]", "Null")]),
    record("AbsoluteTime[]", |ev, _| {
        const FROM_1900_TO_1970: f64 = 2_208_988_800.0;
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Ok(ev.reading(now.as_secs_f64() + FROM_1900_TO_1970).into())
    })
    .summary("The seconds since the start of 1900, in universal time.")
    .examples(&[("AbsoluteTime[] > 0", "True")]),
    record("MemoryInUse[]", |ev, _| {
        let bytes = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        Ok((ev.reading(bytes as f64) as usize).into())
    })
    .summary("The bytes of memory that the program holds.")
    .examples(&[("IntegerQ[MemoryInUse[]]", "True")]),
    record("$RecursionLimit", |ev, _| Ok(ev.limits().recursion.into()))
        .summary("How deeply evaluations may lie inside one another. Assign to it to change it.")
        .examples(&[("$RecursionLimit", "50000")]),
    record("$IterationLimit", |ev, _| Ok(ev.limits().iteration.into()))
        .summary("How often one expression may be rewritten. Assign to it to change it.")
        .examples(&[("$IterationLimit", "500000")]),
    record("$NestingLimit", |ev, _| Ok(ev.limits().nesting.into()))
        .summary("How deep one expression may be. Assign to it to change it.")
        .examples(&[("$NestingLimit", "20000")]),
    record("$SizeLimit", |ev, _| Ok(ev.limits().size.into()))
        .summary("How many atoms one expression may hold. Assign to it to change it.")
        .examples(&[("$SizeLimit", "100000000")]),
    record("$MemoryLimit", |ev, _| Ok(ev.context().memory_budget().into()))
        .summary("How many more bytes one statement may take. Assign to it to change it.")
        .examples(&[("$MemoryLimit = 8 10^9; $MemoryLimit", "8000000000")]),
    record("$HistoryLength", |_, _| Ok(sym::Infinity.into()))
        .summary("How many results `%` keeps. Assign to it to free memory.")
        .examples(&[("$HistoryLength", "Infinity")]),
    record("$Line", |ev, _| Ok(ev.line().into()))
        .summary("The number of this statement.")
        .examples(&[("1\n$Line", "2")]),
];

pub(crate) fn nothing(_: &mut Evaluator, _: &Args) -> Result<Expr> {
    Ok(Expr::NULL)
}

fn print(ev: &mut Evaluator, values: Vec<Expr>) -> Result<Expr> {
    let text = ev.compute(&values, || values.iter().map(|value| ev.printed(value)).collect())?;
    ev.emit(Event::Print { text, values });
    Ok(Expr::NULL)
}

fn out(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (wanted, mut latest_first) = (args.int(0)?, ev.history().rev());
    let found = match usize::try_from(wanted) {
        Ok(wanted) => latest_first.find(|(number, _)| *number == wanted),
        Err(_) => latest_first.nth(wanted.unsigned_abs() as usize - 1),
    };
    found
        .map(|(_, value)| value.clone())
        .ok_or_else(|| Error::argument("there is no such earlier result."))
}

fn check(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let count = ev.warning_count();
    match ev.eval(&args[0]) {
        Ok(value) if ev.warning_count() == count => return Ok(value),
        Ok(_) => {}
        Err(error)
            if matches!(
                error.kind,
                ErrorKind::Failure | ErrorKind::Argument | ErrorKind::Syntax
            ) =>
        {
            ev.report(error)
        }
        Err(error) => return Err(error),
    }
    Ok(args[1].clone())
}

fn message(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let template = ev.eval(&args[0])?;
    let mut text =
        args[0].args().iter().map(Expr::output_form).collect::<Vec<_>>().join("::") + ": ";
    let mut next = 0;
    for (index, piece) in template.as_str().unwrap_or("(no text)").split('`').enumerate() {
        if index % 2 == 0 {
            text.push_str(piece);
        } else {
            next = piece.parse().unwrap_or(next + 1);
            text.extend(args.get(next).map(|value| ev.printed(value)));
        }
    }
    ev.warn(text);
    Ok(Expr::NULL)
}

fn timing(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let start = Instant::now();
    let value = ev.eval(&args[0])?;
    Ok(Expr::list([ev.reading(start.elapsed().as_micros() as f64 / 1e6).into(), value]))
}

fn time_constrained(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let seconds = ev
        .eval(&args[1])?
        .approximate()
        .filter(|seconds| *seconds >= 0.0)
        .ok_or_else(|| args.expected(1, "a positive number"))?;
    let timeout = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    match ev.with_timeout(timeout, |ev| ev.eval(&args[0])) {
        Err(error) if error.kind == ErrorKind::Interrupted && ev.context().check().is_ok() => {
            Ok(args[2].clone())
        }
        outcome => outcome,
    }
}
