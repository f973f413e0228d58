use tower_lsp::lsp_types::{CodeActionOrCommand, Range};

use super::Snippet;
use crate::features::diagnostics::{check, quick_fixes};
use crate::scope::Scope;

/// The text with what is faulted in `«»`, and the messages.
fn faults(text: &str) -> (String, String) {
    let snippet = Snippet::new(text);
    let found = check(&Scope::new(&snippet.documents));
    let ranges = snippet
        .documents
        .iter()
        .zip(&found)
        .flat_map(|(document, found)| found.iter().map(|d| (document.uri.clone(), d.range)));
    (snippet.marked(ranges), found.iter().flatten().map(|d| format!("{}\n", d.message)).collect())
}

#[test]
fn faults_are_marked_exactly() {
    for (marked, words) in [
        ("\"𝐚\"; f«[»1, 2\r\ny = Length[x]", "never closed"),
        ("Length«[»1, 2\n\n\nx = 1", "never closed"),
        ("«Length[a, b]»", "2 arguments"),
        ("«perfectMatchings[]»", "topleft"),
        ("«perfectMatchings[{{Z[1]}}, {{}}, {}]»", "3 arguments"),
        ("«getK[a, b, c]»", "3 arguments"),
        ("«perfectMatchngs»[a, b, c, d]", "Did you mean perfectMatchings?"),
        ("«perfectMatchngs» @@ d", "Did you mean"),
        ("x = {1}; «Lenght»[x]", "Did you mean Length?"),
        ("«Integrate»[x, x]", "does not have"),
        ("getK[{{a, b}, «{c}»}, {{}, {}}, {}, {}]", "row 2 of topleft"),
        ("getK[{{{a, b}}, «{{c}, {0}}», {}, {}}]", "topright has 2 rows"),
        ("getK[{{a, b}}, {{}}, {«Z[1]», 0}, {{}}]", "not a list"),
        ("getK[{{Z[1], Z[2] + «Z[1]»}}, {{}}, {}, {}]", "Z[1] occurs twice"),
        ("getK[{{a, b}}, {{}}, {{c, «d»}}, {{}}]", "external node"),
        ("getK[{{a}}, {{b}}, {{c}}, {{«d»}}]", "bottomright"),
        ("getK[{{«2 a»}}, {{}}, {}, {}]", "coefficient"),
        ("getK[{{«Z[1] Z[2]»}}, {{}}, {}, {}]", "product"),
        ("p = {{x, «x»}}; q = {{}};\nr = s = {}\ngetK[p, q, r, s]; getN[p, q, r, s]", "twice"),
        ("{p, q} = {{{x, «x»}}, {{}}}\n---\nd = {p, q, {}, {}}\n---\ngetK[d]", "twice"),
        ("d = {{{x, «x»}}, {{}}, {}, {}}; getK[Sequence @@ d]", "twice"),
        ("d = {{{x, «x»}}, {{}}, {}, {}}; getK @@ d", "twice"),
        ("Module[{p = {{x, «x»}}}, getK[p, {{}}, {}, {}]]", "twice"),
        ("topleft = {{a, b}, «{c}»}", "row 2"),
        ("topleft = {{a, b}, «{c}»}; getK[topleft, {{}, {}}, {}, {}]", "row 2"),
    ] {
        let (found, messages) = faults(&marked.replace(['«', '»'], ""));
        assert_eq!(found, marked, "{messages}");
        assert!(messages.contains(words), "{marked}: {messages}");
    }
}

#[test]
fn valid_code_raises_no_alarm() {
    for code in [
        "getK[SQUARE]; getK[{SQUARE}]; getK[d]; getK[a, b, c, d]; perfectMatchings[d, True]",
        "squareMove[Sequence @@ d]; f[x__] := Mod[x]; Mod[##] &; s = Sequence[1, 2]; Mod[s]",
        "Map[f][x]; Cases[x, _, Heads -> True]; Cases[x, Length[_, _]]; Hold[Length[]]",
        "getDuplicateEdges[{{a, a}}, {{}}, {}, {}]; perfectMatchings[{{a, a}}, {{}}, {}, {}, True]",
        "p = {{a, a}}; p[[1, 2]] = b; getK[p, {{}}, {}, {}]",
        "p = {{a, a}}\np = {{a, b}}\ngetK[p, {{}}, {}, {}]",
        "p = {{a, b}}\ngetK[p, {{}}, {}, {}]\np = {{a, a}}",
        "p = {{a, a}}; If[c, p = {{a, b}}]; getK[p, {{}}, {}, {}]",
        "mend[] := (p = {{a}}); p = {{a, a}}; mend[]; getK[p, {{}}, {}, {}]",
        "p = {{a, a}}\n---\np = {{a, b}}\n---\ngetK[p, {{}}, {}, {}]",
        "o = 0; getK[{{o, o}}, {{}}, {}, {}]; Table[getK[{{Z[i], Z[j]}}, {{}}, {}, {}], {i, 1}, \
         {j, 2, 2}]",
        "getK[{{a, b}, {Sequence @@ r}}, {{}, {}}, {}, {}]",
        "getK[x_, y_] := 1; getK[1, 2]; Lenght[x_] := 0; Lenght[{}]",
        "Module[{Integrate}, Integrate[1]]",
        "%%rust\nlet x = vec![1; 2];\n\n\nx = 1",
        "x = 1\n---\n%%rust\nfn a() {}\n\n\n#[test] fn b() {}",
    ] {
        assert_eq!(faults(code).1, "", "{code}");
    }
}

#[test]
fn a_misspelling_has_a_quick_fix() {
    let snippet = Snippet::new("Lenght[{}]; perfectMatch‸ngs[d]");
    let here = Range::new(snippet.cursor.1, snippet.cursor.1);
    let fixes = snippet.ask(|scope, site, _| quick_fixes(scope, site.document, here));
    let [CodeActionOrCommand::CodeAction(fix)] = &fixes[..] else { panic!("{fixes:?}") };
    let (uri, edits) = fix.edit.clone().unwrap().changes.unwrap().into_iter().next().unwrap();
    assert_eq!(snippet.marked([(uri, edits[0].range)]), "Lenght[{}]; «perfectMatchngs»[d]");
    assert_eq!(edits[0].new_text, "perfectMatchings");
}

fn assert_no_alarm(sources: impl IntoIterator<Item = String>) {
    let alarms: Vec<_> = sources
        .into_iter()
        .map(|code| faults(&code))
        .filter(|(_, messages)| !messages.is_empty())
        .collect();
    assert!(
        alarms.is_empty(),
        "{} alarms, among them {:#?}",
        alarms.len(),
        &alarms[..alarms.len().min(10)]
    );
}

#[test]
fn examples_in_the_catalogue_raise_no_alarm() {
    let examples = kasteleyn_session::catalogue().all().flat_map(|record| record.examples);
    assert_no_alarm(examples.map(|(code, _)| code.to_string()));
}
