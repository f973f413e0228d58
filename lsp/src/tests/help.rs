use tower_lsp::lsp_types::*;

use super::{ABLE, Snippet};
use crate::features::{completion, hover, signature};

fn completions(text: &str) -> Vec<CompletionItem> {
    Snippet::new(text)
        .ask(|scope, site, cursor| completion::complete(scope, site, cursor, ABLE))
        .unwrap_or_default()
        .items
}

fn labels(text: &str) -> Vec<String> {
    completions(text).into_iter().map(|item| item.label).collect()
}

fn first_edit(text: &str) -> TextEdit {
    match completions(text).remove(0).text_edit {
        Some(CompletionTextEdit::Edit(edit)) => edit,
        other => panic!("{other:?}"),
    }
}

#[test]
fn completion_by_prefix_and_initials() {
    assert_eq!(labels("sEN‸")[0], "stratificationEulerNumber");
    assert_eq!(labels("euler‸"), ["stratificationEulerNumber"]);
    assert_eq!(first_edit("2 \\[alp‸").new_text, "Alpha]");
    assert_eq!(first_edit("\"\\[Alp‸]\"").new_text, "Alpha");
    assert_eq!(labels("stratEu‸"), ["stratificationEulerNumber"]);
    assert_eq!(labels("myLongName = 1\n---\nmLN‸"), ["myLongName"]);
    assert_eq!(labels("qa = 1; f[qb_] := Module[{qc}, q‸]; g[qd_] := 1")[..3], ["qb", "qc", "qa"]);
    assert_eq!(labels("Module[{qq}, 1 + ‸")[0], "qq");
    assert_eq!(labels("zzz‸ = 1"), [""; 0]);
    for text in ["\"Len‸\"", "(* Len‸ *)", "\"Len‸", "12‸"] {
        assert_eq!(labels(text), [""; 0], "{text}");
    }
}

#[test]
fn completion_inserts_arguments_and_options() {
    let edit = first_edit("\"²𝐚\"; α+perfectMatchin‸");
    assert_eq!(
        edit.new_text,
        "perfectMatchings[${1:topleft}, ${2:topright}, ${3:bottomleft}, ${4:bottomright}]"
    );
    assert_eq!(edit.range, Range::new(Position::new(0, 9), Position::new(0, 23)));
    assert_eq!(first_edit("perfectMatchin‸[d]").new_text, "perfectMatchings");
    assert_eq!(first_edit("Position[x, _, Hea‸").new_text, "Heads -> ");
}

#[test]
fn a_function_that_is_not_called_gets_no_arguments() {
    for text in ["m // MatrixFor‸", "m //\n  MatrixFor‸", "MatrixFor‸ /@ ms", "f @* MatrixFor‸"]
    {
        assert_eq!(first_edit(text).new_text, "MatrixForm", "{text}");
    }
    assert_eq!(first_edit("f[x_?Even‸]").new_text, "EvenQ");
    assert_eq!(first_edit("f[x_Lis‸]").new_text, "List");
}

#[test]
fn completion_of_nothing_offers_everything_to_insert() {
    let items = completions("Length[‸");
    let labels: Vec<_> = items.iter().map(|item| item.label.as_str()).collect();
    assert!(kasteleyn_session::catalogue().all().all(|record| labels.contains(&record.name())));
    let item = items.iter().find(|item| item.label == "getK").unwrap();
    assert!(item.text_edit.is_none());
    assert!(item.insert_text.as_ref().unwrap().starts_with("getK[${1:topleft}, "));
}

fn hovered(text: &str) -> String {
    match Snippet::new(text).ask(|scope, site, cursor| hover::hover(scope, site, cursor, ABLE)) {
        Some(Hover { contents: HoverContents::Markup(markup), .. }) => markup.value,
        _ => String::new(),
    }
}

#[test]
fn hover_shows_the_record() {
    let text = hovered("perfect‸Matchings[d]");
    let record = kasteleyn_session::catalogue().lookup("perfectMatchings").unwrap();
    for part in [
        "check = False",
        record.definition,
        record.examples[0].0,
        record.examples[0].1,
        record.reference,
    ] {
        assert!(!part.is_empty() && text.contains(part), "{part}");
    }
}

#[test]
fn hover_describes_variables() {
    let facts = "8 nodes (4 white, 4 black) and 8 edges: k = 2, n = 4.";
    for text in [
        "d‸ = {SQUARE}",
        "d = {SQUARE}\n---\ngetK[d‸]",
        "{a, b, c, d} = {SQUARE}\ne = {a, b, c, d}\ne‸",
    ] {
        assert!(hovered(text).ends_with(&format!("A diagram with {facts}")), "{text}");
    }
    assert!(
        hovered("{a, b‸, c, d} = {SQUARE}\ngetK[a, b, c, d]")
            .ends_with(&format!("topright block of a diagram with {facts}"))
    );
    assert!(hovered("d‸ = {{{a}}, {{b, 0}}, {}, {}}").ends_with("k = 0, n = 2."));
    assert_eq!(hovered("f[x_] :=\n  x\nf‸[1]"), "```mathematica\nf[x_] := x\n```");
    assert_eq!(hovered("s‸ = \"```\""), "````mathematica\ns = \"```\"\n````");
    assert_eq!(hovered("Z‸[1]"), "");
}

/// The active parameter of the active signature.
fn parameter(text: &str) -> Option<String> {
    let help =
        Snippet::new(text).ask(|scope, site, cursor| signature::help(scope, site, cursor, ABLE))?;
    let signature = &help.signatures[help.active_signature? as usize];
    match signature.parameters.as_ref()?.get(help.active_parameter? as usize)?.label {
        ParameterLabel::LabelOffsets([start, end]) => {
            Some(signature.label[start as usize..end as usize].to_owned())
        }
        ParameterLabel::Simple(_) => None,
    }
}

#[test]
fn signature_help_follows_the_cursor() {
    for (text, expected) in [
        ("perfectMatchings[‸", "topleft"),
        ("perfectMatchings[a, ‸", "topright"),
        ("perfectMatchings[{{a, b}}, {{Z[1, ‸2]}}]", "topright"),
        ("perfectMatchings[m[[1, ‸2]], b]", "topleft"),
        ("perfectMatchings[SQUARE, ‸]", "check = False"),
        ("perfectMatchings[{SQUARE}, ‸]", "check = False"),
        ("perfectMatchings[{a, b, ‸", "diagram"),
        ("d = {SQUARE}\nperfectMatchings[d, (* , *) True, ‸", "BFTgraph = False"),
        ("d = simplifyGraph[e]\nperfectMatchings[d, ‸]", "check = False"),
        ("getK[Sequence @@ d]; perfectMatchings[a, b, getK[e], ‸]", "bottomright"),
        ("StringJoin[a, b, c‸]", "strings..."),
        ("f[x_, y_ : 2] := x\nf[1, ‸", "y_ : 2"),
    ] {
        assert_eq!(parameter(text).as_deref(), Some(expected), "{text}");
    }
    assert_eq!(parameter("getK[d]‸"), None);
    assert_eq!(parameter("getK[d\nx = ‸1"), None);
}
