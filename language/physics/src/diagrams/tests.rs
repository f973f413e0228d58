use kasteleyn_core::Expr;
use kasteleyn_math::testing as diagrams;

use crate::convert::{diagram_value, edge_value, read_diagram, read_edge_name};
use crate::testing::{check, check_warned, error, outcome, value};

const BOX: &str = "{{a, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}";

#[test]
fn diagrams_and_names_read_back() {
    for diagram in diagrams::assorted(40) {
        let written = diagram_value(&diagram);
        assert_eq!(written, value(&diagram.to_string()));
        assert_eq!(read_diagram(&written), Ok(diagram));
    }
    let names = r#"{a, A, b, a1, $x, α, Subscript[X, 1, 2], Subscript[a, 3], X[7], X[-1, 2], X[1/2, 2], X[0.75, 2],
        X[1, 10], X[1, 2], X[10^30, 1], X["s", 1], X[u, 1], X[u[1], 1], x[9], XX[1, 1], X1[1], e[]}"#;
    let mut values = value(names).into_args();
    values.sort();
    let names: Vec<_> = values.iter().map(|value| read_edge_name(value).unwrap()).collect();
    assert!(names.is_sorted(), "edge order differs from the canonical order {names:?}");
    assert_eq!(names.iter().map(edge_value).collect::<Vec<_>>(), values);
}

#[test]
fn a_fault_is_named_and_its_block_is_marked() {
    for (blocks, words, guilty) in [
        ("{{a, b}, {c}}, {{}, {}}, {}, {}", "row 2 of topleft", "{{a, b}, {c}}"),
        ("{{a}}, {{2 b}}, {}, {}", "b in row 1, column 1 of topright has a coefficient", "{{2 b}}"),
        ("{{a}}, {{b c}}, {}, {}", "b*c in row 1, column 1 of topright is a product", "{{b c}}"),
        ("{{a}}, {{}}, {{a^2}}, {{}}", "of bottomleft is a product", "{{a^2}}"),
        ("{{a + 1}}, {{}}, {}, {}", "1 in row 1, column 1 of topleft is a number", "{{a + 1}}"),
        ("{{{a}}}, {{}}, {}, {}", "{a} in row 1, column 1 of topleft is no edge", "{{{a}}}"),
        ("{{a}}, tr, {}, {}", "topright is tr", "tr"),
        ("{{a}}, {{}}, {b}, {{}}", "row 1 of bottomleft is b", "{b}"),
    ] {
        let code = format!("getN[{blocks}]");
        let fault = outcome(&code).0.unwrap_err();
        assert!(fault.message.contains(words) && fault.hint.is_some(), "{fault}");
        assert_eq!(&code[fault.location.clone().unwrap().span], guilty);
    }
}

#[test]
fn other_arguments_are_checked() {
    for (call, words) in [
        ("getSourceNodes[BOX, a b]", "not a perfect matching"),
        ("getSourceNodes[BOX, a q]", "no edge q"),
        ("getSinkEdges[{{e, f}}, {}, e f]", "at most one edge"),
        ("deleteEdges[BOX, {1}]", "a list of edges"),
        ("reducibilityBFTQ[BOX, 3]", "gauging"),
        ("reducibilityQ[BOX, False, False, 1]", "label"),
        ("perfectMatchings[BOX, 1]", "check must be True or False"),
        ("dimensionPolytope[{{x, 1}}]", "integers"),
    ] {
        let message = error(&call.replace("BOX", BOX));
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_question_without_an_answer_warns_every_time() {
    for call in [
        "perfectMatchings[{{a, a}}, {{}}, {}, {}, True]",
        "perfectMatchings[BOX, True, True]",
        "stratificationNumbers[BOX, True, False, 1]",
        "removableEdges[{{a + b}}, {{}}, {}, {}, True]",
        "nonPluckerPolesQ[{{a + b}}, {{}}, {}, {}]",
        "lowNumberLoopsPMpos[{{a, b}}, {{}}, {}, {}]",
        "reduceGraph[{{a, b}}, {{}}, {}, {}]",
    ] {
        let call = call.replace("BOX", BOX);
        let (result, warnings) = outcome(&format!("{call}\n{{{call}}}"));
        assert_eq!((result.unwrap(), warnings.len()), (Expr::list([Expr::NULL]), 2), "{call}");
    }
}

#[test]
fn the_checking_functions_accept_faulty_edges() {
    check(&[
        ("joinupKasteleyn[{{2 a}}, {{a b}}, {{1}}, {{c}}]", "{{2*a, a*b}, {1, c}}"),
        ("getDuplicateEdges[{{a - b}}, {{a c}}, {}, {}]", "{a, b}"),
    ]);
    check_warned(&[
        ("getKasteleynCheckQ[{{a}}, {{b + c}}, {}, {}, False]", "False"),
        ("getKasteleynCheckQ[{{X[1, 2] + X[2, 3]}}, {{}}, {}, {}, True]", "False"),
    ]);
}

#[test]
fn results_are_remembered_until_that_is_turned_off() {
    let call = format!("matchingPolytope[{BOX}]");
    for (between, is_shared) in
        [("", true), ("functionMemory = False; functionMemory = True;", false)]
    {
        let pair = value(&format!("first = {call}; {between} {{first, {call}}}"));
        assert_eq!(pair.args()[0], pair.args()[1]);
        assert_eq!(pair.args()[0].is_identical(&pair.args()[1]), is_shared);
    }
}

#[test]
fn a_listed_edge_takes_a_value_given_later() {
    check(&[(
        "faces = matchingPolytopeBoundaries[{{a + b}}, {{}}, {}, {}]; a = 5; faces",
        "{{{5, b}}, {{b}, {5}}}",
    )]);
}
