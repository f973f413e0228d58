use crate::examples::{indexed_square, two_squares};
use crate::testing::{check, check_warned, error, outcome};

fn warnings(code: &str) -> usize {
    let (result, warnings) = outcome(code);
    assert!(result.is_ok(), "{code}");
    warnings.len()
}

#[test]
fn a_superpotential_may_be_spelled_in_several_ways() {
    let c3 = "{{{x[1,1] + y[1,1] + z[1,1]}}, {{}}, {}, {}}";
    check(&[
        ("fromSuperpotential[x.y.z - x.z.y]", c3),
        ("fromSuperpotential[x ** y ** z - x ** z ** y]", c3),
        ("fromSuperpotential[Tr[x.(y.z - z.y)]]", c3),
        (
            "W = superpotential[braneTiling[\"dP2\"]]; superpotential[fromSuperpotential[W]] === W",
            "True",
        ),
        (
            "W = superpotential[braneTiling[\"dP2\"]]; superpotential[fromSuperpotential[W /. Dot \
             -> Times]] === W",
            "True",
        ),
    ]);
}

#[test]
fn bad_input_names_its_cause() {
    for (code, cause) in [
        ("fromSuperpotential[x.y.z - x.z.u]", "field u"),
        ("fromSuperpotential[2 x.y.z - x.z.y]", "coefficient 2"),
        ("fromSuperpotential[x y z - x z y]", "cancel"),
        ("fromSuperpotential[a b c + d e f - a b d - c e f]", "no order"),
        ("fromSuperpotential[X[1,2].X[2,3].X[3,1] - X[1,2].X[3,1].X[2,3]]", "do not chain"),
        ("braneTiling[\"dP9\"]", "conifold"),
        ("braneTiling[\"Y\", 3]", "q must be an integer"),
        ("braneTiling[{{0, 0}, {1/2, 0}, {0, 1}}]", "lattice points"),
        ("braneTiling[{{0, 0}, {10^5, 0}, {0, 10^5}}]", "limit"),
        ("rCharges[{{X[1,2] + X[2,1] + X[1,1] + Y[1,1]}}, {{}}, {}, {}]", "not consistent"),
        (two_squares!("toricDiagram[K]"), "external"),
        (two_squares!("squareMove[K, 1]"), "BFTgraph"),
        (two_squares!("moduliLoopVariablesBFT[K, 1, Null, {X[9,9]}]"), "X[9, 9]"),
        (indexed_square!("getGenus[K]"), "labelFaces"),
        ("cyclicEdgeOrderings[{X[1,2], X[2,1]}, X[3,3]]", "one of the edges"),
    ] {
        let message = error(code);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn open_orders_warn_only_when_they_change_the_answer() {
    assert_eq!(warnings("zigZags[braneTiling[\"conifold\"]]"), 1);
    assert_eq!(warnings("selfIntersectingZigZagsQ[braneTiling[\"conifold\"]]"), 0);
    assert_eq!(warnings("zigZags[braneTiling[\"SPP\"]]"), 0);
    assert_eq!(warnings("fromSuperpotential[x.z.y - x.y.z]"), 0);
    let coarse_labels = "fromSuperpotential[Tr[X[1,1].Y[1,1].Z[1,1]] - Y[1,1].Z[1,1].X[1,1]]";
    assert_eq!(warnings(coarse_labels), 1);
}

#[test]
fn a_question_without_an_answer_gives_null_and_a_warning() {
    for code in [
        two_squares!("squareMove[K, 3, True]"),
        indexed_square!("squareMove[K, {1, 2, 5}]"),
        indexed_square!("getKasteleynConsistencyViolation[K]"),
        "moduliLoopVariablesBFT[{{a}, {b}}, {{}, {}}, {}, {}, 2]",
    ] {
        check_warned(&[(code, "Null")]);
        assert_eq!(warnings(code), 1, "{code}");
    }
}
