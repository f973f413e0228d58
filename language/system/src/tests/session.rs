//! What the programs around a session rely on.

use crate::testing::{error, outcome};
use kasteleyn_core::{Context, ErrorKind, Event, Expr, Input, Session};

fn transcript(session: &mut Session, input: Input) -> Vec<String> {
    let mut lines = Vec::new();
    let status = session.run_input(input, &Context::new(), &mut |event| {
        lines.push(match event {
            Event::Result { number, value } => format!("{number}: {value}"),
            Event::Print { text, .. } | Event::Help(text) => text,
            Event::Message(warning) => warning.to_string(),
            Event::Display(value) | Event::Rendered { value, .. } => value.to_string(),
        });
    });
    lines.extend(status.err().map(|error| error.to_string()));
    lines
}

#[test]
fn output_comes_in_order_and_history_follows_the_numbers() {
    let session = &mut Session::new(&crate::testing::CATALOGUE);
    assert_eq!(transcript(session, Input::new("1\nPrint[2]\n3;\n% + %1")), ["1: 1", "2", "4: 4"]);
    assert_eq!(transcript(session, Input::new("a\nb").numbered(7)), ["7: a", "7: b"]);
    transcript(session, Input::new("hidden").without_history());
    assert_eq!(transcript(session, Input::new("{%, %%, %7}")), ["8: {b, a, b}"]);
    assert_eq!(
        transcript(session, Input::new("ParallelDo[Print[i], {i, 100}]")),
        (1..=100).map(|i| i.to_string()).collect::<Vec<_>>()
    );
}

#[test]
fn an_interrupt_keeps_the_variables() {
    let (mut session, context) = (Session::new(&crate::testing::CATALOGUE), Context::new());
    let code = "x = 7; Block[{x = 1}, Check[Print[0]; While[True], 0]]";
    let stopped = session.run(code, &context, &mut |_| context.cancel()).unwrap_err();
    assert_eq!(stopped.kind, ErrorKind::Interrupted);
    assert_eq!(session.get("x"), Some(Expr::Int(7)));
    assert_eq!(session.user_symbols(), ["x"]);
}

#[test]
fn a_panic_becomes_an_error_and_closes_open_blocks() {
    let mut session = Session::new(&crate::testing::CATALOGUE);
    session.set("x", Expr::Int(7));
    let x = kasteleyn_core::Symbol::new("x");
    let failed = session.with_evaluator(&Context::new(), &mut |_| {}, |ev| {
        ev.block::<()>(&[x], |_| panic!("fault"))
    });
    assert_eq!(failed.unwrap_err().kind, ErrorKind::Internal);
    assert_eq!(session.get("x"), Some(Expr::Int(7)));
}

#[test]
fn a_clone_shares_values_but_not_later_definitions() {
    let (mut first, context) = (Session::new(&crate::testing::CATALOGUE), Context::new());
    first.value_of("e = {y}; e", &context).unwrap();
    let mut second = first.clone();
    assert_eq!(second.value_of("y = 1; e", &context).unwrap().to_string(), "{1}");
    assert_eq!(first.value_of("e", &context).unwrap().to_string(), "{y}");
}

#[test]
fn labels_follow_their_value_until_an_edit() {
    let (mut session, context) = (Session::new(&crate::testing::CATALOGUE), Context::new());
    let labels = kasteleyn_core::Labels::new(vec![7.into(), 8.into()], Vec::new());
    session.set("m", Expr::list([1, 2]).with_labels(labels.clone()));
    assert_eq!(session.value_of("First[{m}]", &context).unwrap().labels(), Some(&labels));
    assert_eq!(session.value_of("m[[1]] = 0; m", &context).unwrap().labels(), None);
}

#[test]
fn errors_mark_the_guilty_text() {
    let marked = |error: &kasteleyn_core::Error| {
        error.location.as_ref().map(|place| place.source.text[place.span.clone()].to_owned())
    };
    assert_eq!(marked(&outcome("1 + Partition[{a}, 1 - 1]").1[0]).unwrap(), "1 - 1");
    let inside = outcome("f[x_] := 1 + Length[x, x]\n{f[1]}").0.unwrap_err();
    assert_eq!(marked(&inside).unwrap(), "Length[x, x]");
    assert!(inside.to_string().contains("Length[expr]") && inside.called_from.is_some());
    let shown = error("1\n\nα + ]");
    assert!(shown.contains("input:3:5") && shown.contains("3 │ α + ]"), "{shown}");
    assert!(error(&format!("{}1]", "1 + ".repeat(1000))).len() < 1000);
    assert!(error("Throw[1]").contains("Catch") && error("Break[]").contains("While"));
    assert_eq!(outcome("Quit;\n1").0.unwrap_err().kind, ErrorKind::Quit(0));
    assert_eq!(outcome("Exit[3]; 1").0.unwrap_err().kind, ErrorKind::Quit(3));
}

#[test]
fn unknown_names_are_reported_once() {
    let messages = |code| outcome(code).1.iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_eq!(
        messages("Table[Lenght[{i}], {i, 5}]"),
        ["Lenght is not defined. Did you mean Length?"]
    );
    assert!(messages("Integrate[x, x]")[0].contains("does not have"));
    assert_eq!(messages("{$Version, $Version, N[GoldenRatio]};").len(), 2);
    assert!(messages("$MaxExtraPrecision = 9; {$MaxExtraPrecision, $mine, $Failed}").is_empty());
    assert!(messages("Lenght[x_List] := 0; {Lenght[1], edge[1], C[1], Z[1]}").is_empty());
    assert_eq!(messages("Do[1/0, {9}]").len(), 3);
}
