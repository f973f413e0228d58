//! The package as a whole, and with the language around it.

use kasteleyn_core::Expr;

use crate::PACKAGE;
use crate::convert::{layered_graph, quiver_graph};
use crate::testing::{CATALOGUE, check, value};

#[test]
fn records_are_complete_and_their_examples_run() {
    kasteleyn_core::testing::check_package(&CATALOGUE, &PACKAGE);
}

#[test]
fn every_parameter_has_a_type() {
    for record in PACKAGE.builtins().filter(|record| record.has_code()) {
        assert!(record.types.len() >= record.parameters().len(), "{}", record.name());
    }
}

#[test]
fn a_script_may_take_over_our_names() {
    check(&[(
        "topCell = 3; perfectMatchings[x_] := mine; {topCell, perfectMatchings[1]}",
        "{3, mine}",
    )]);
}

#[test]
fn the_old_package_is_never_run_and_its_context_is_dropped() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bipartiteSUSY.m"), "]").unwrap();
    for load in [
        "<<bipartiteSUSY.m",
        "<<bipartiteSUSY`",
        "Needs[\"bipartiteSUSY`\"]",
        r#"Get["C:\\m\\bipartiteSUSY.m"]"#,
    ] {
        check(&[(&format!("SetDirectory[{:?}];\n{load}", folder.path()), "Null")]);
    }
    check(&[(
        "{bipartiteSUSY`XX, BipartiteSUSY`Private`Z, Symbol[\"bipartiteSUSY`Y\"], other`X}",
        "{XX, Z, Y, other`X}",
    )]);
}

#[test]
fn a_graph_reads_back_from_its_input_form() {
    let lattice = layered_graph(
        &[1, 2],
        &[(0, 1), (0, 2)],
        vec![value("{a, b}"), value("{a}"), value("{b}")],
    );
    let quiver = quiver_graph(vec![Expr::Int(7)], vec![(0, 0, value("X[7, 7]"))]);
    let diagram = value("turnIntoGraph[{{a + b}}, {{c}}, {}, {}, False, GraphHighlight -> {a}]");
    for graph in [lattice, quiver, diagram, value("Graph[{1 -> 2}, ImageSize -> 200]")] {
        assert_eq!(value(&graph.to_string()), graph);
    }
}

#[test]
fn minors_of_a_path_matrix_with_loops_are_its_coordinates() {
    check(&[(
        "K = topCell[3, 6];
        reference = First[MaximalBy[perfectMatchings[K], Length[loopDenominator[K, #]] &]];
        minors = First[Minors[pathMatrix[K, reference], 3]];
        scale = reference loopDenominator[K, reference];
        {Length[loopDenominator[K, reference]] > 2,
         Union[Together[minors - pluckerCoordinates[K, reference]]],
         Expand[Factor[scale minors]] === minorsAsPerfectMatchings[K, reference]}",
        "{True, {0}, True}",
    )]);
}

#[test]
fn a_square_move_keeps_the_stratification_or_warns() {
    let same = "stratificationNumbers[K] === stratificationNumbers[squareMove[K, {1, 2, 5, 6}]]";
    let reduced = "{{{a, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}}";
    let reducible = "{{{a, b, c}, {d, e, f}}, {{g}, {0}}, {{h, 0, 0}, {0, i, 0}}, {{0}, {0}}}";
    for diagram in [reduced, reducible] {
        check(&[(&format!("K = {diagram}; {same}"), "True")]);
    }
    crate::testing::check_warned(&[(
        "K = {{{a, b}, {c, d}}, {{}, {}}, {}, {}};
         stratificationEulerNumber /@ {K, squareMove[K, {1, 2, 3, 4}]}",
        "{1, 0}",
    )]);
}
