//! Laws of printing, order and arithmetic, on random expressions.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use kasteleyn_core::{Context, Expr, Session, sym};

const OPERATORS: &str = "Plus Plus Times Times Power List f Rule RuleDelayed Set SetDelayed \
                         Function Equal Less SameQ And Or Not Alternatives Condition PatternTest \
                         Pattern Blank BlankSequence Optional Repeated Slot SlotSequence Part \
                         Span Dot NonCommutativeMultiply Map Apply ReplaceAll CompoundExpression \
                         Increment Decrement AddTo StringJoin";

/// Anything that the parser can produce.
fn syntax_trees() -> impl Strategy<Value = Expr> {
    let atoms = prop_oneof![
        (-2i64..3).prop_map(Expr::Int),
        select(vec![0.5, -1.25e-9, 3e20, 2.0]).prop_map(Expr::Real),
        select(vec!["a", "b", "α", "Null", "All"]).prop_map(Expr::symbol),
        "[a\"\\\\\n\té ]{0,3}".prop_map(Expr::string),
    ];
    atoms.prop_recursive(4, 24, 3, |inner| {
        let known = select(OPERATORS.split_whitespace().collect::<Vec<_>>()).prop_map(Expr::symbol);
        (prop_oneof![9 => known, 1 => inner.clone()], prop::collection::vec(inner, 0..4))
            .prop_map(|(head, args)| Expr::call(head, args))
    })
}

/// Canonical values in a few variables.
fn values() -> impl Strategy<Value = Expr> {
    let atoms = prop_oneof![
        (-3i64..4, 1i64..4).prop_map(|(top, bottom)| Expr::Int(top) / Expr::Int(bottom)),
        select(vec!["a", "b", "Z[1]", "Z[2]", "X[1, 2]"])
            .prop_map(|text| Expr::parse(text).unwrap()),
    ];
    atoms.prop_recursive(4, 20, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 2..4).prop_map(Expr::sum),
            prop::collection::vec(inner.clone(), 2..4).prop_map(Expr::product),
            (inner, -2i64..3).prop_map(|(base, exponent)| if base.is_zero() {
                base
            } else {
                base.pow(exponent)
            }),
        ]
    })
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn parse_print_parse_is_the_identity(tree in syntax_trees()) {
        let held = Expr::call(sym::Hold, [tree]);
        for text in [held.input_form(), held.full_form()] {
            prop_assert_eq!(Expr::parse(&text).map(|read| read.full_form()).ok(), Some(held.full_form()), "{}", text);
        }
    }

    #[test]
    fn a_printed_value_evaluates_to_itself(value in values()) {
        let read = Session::new(&crate::testing::CATALOGUE).value_of(&value.to_string(), &Context::new()).unwrap();
        prop_assert_eq!(read.full_form(), value.full_form(), "{}", value);
    }

    #[test]
    fn canonical_order_is_total(mut items in prop::collection::vec(prop_oneof![values(), syntax_trees()], 5)) {
        items.sort();
        for (index, a) in items.iter().enumerate() {
            for b in &items[index..] {
                prop_assert!(a <= b && a.cmp(b) == b.cmp(a).reverse() && (a == b) == a.cmp(b).is_eq(), "{} and {}", a, b);
            }
        }
    }

    #[test]
    fn sums_and_products_ignore_order(parts in prop::collection::vec(values(), 3)) {
        prop_assert_eq!(Expr::sum(parts.iter().rev().cloned()), Expr::sum(parts.clone()));
        prop_assert_eq!(Expr::product(parts.iter().rev().cloned()), Expr::product(parts));
    }
}
