//! What is said about a name that means nothing here.

use crate::testing::CATALOGUE;

#[test]
fn slips_get_a_suggestion() {
    for (slip, indexed, meant) in [
        ("Lenght", false, "Length"),
        ("length", false, "Length"),
        ("Rnage", true, "Range"),
        ("DeleteDuplicate", false, "DeleteDuplicates"),
        ("Deleteduplicates", true, "DeleteDuplicates"),
    ] {
        assert_eq!(CATALOGUE.did_you_mean(slip, indexed), Some(meant));
    }
}

#[test]
fn ordinary_names_raise_no_alarm() {
    for name in [
        "X", "XX", "Z", "C", "K", "edge", "face", "node", "list", "graph", "alpha", "Delta",
        "Edge", "minor", "product", "Table2",
    ] {
        assert_eq!(CATALOGUE.did_you_mean(name, true), None, "{name}");
        assert!(!CATALOGUE.is_missing_wolfram_function(name), "{name}");
    }
}

#[test]
fn a_missing_function_is_known_as_such() {
    assert!(CATALOGUE.is_missing_wolfram_function("Integrate"));
    assert!(CATALOGUE.is_missing_wolfram_function("WeierstrassP"));
    assert!(!CATALOGUE.is_missing_wolfram_function("Length"));
}
