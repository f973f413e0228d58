use super::*;
use crate::{ErrorKind, testing};

/// The definition: cover the first uncovered internal node in every way.
fn by_definition(diagram: &Diagram, chosen: EdgeSet) -> Vec<EdgeSet> {
    let is_free = |node: usize| !diagram.incident(node).iter().any(|&edge| chosen.contains(edge));
    let Some(node) = diagram.internal_nodes().find(|&node| is_free(node)) else {
        return vec![chosen];
    };
    let options = diagram.incident(node).iter().filter(|&&e| is_free(diagram.edge(e).other(node)));
    options
        .flat_map(|&edge| by_definition(diagram, chosen.iter().chain([edge]).collect()))
        .collect()
}

#[test]
fn the_paper_order_is_kept() {
    let found = perfect_matchings(&testing::g35(), &Context::new()).unwrap();
    let numbers = |i: usize| found[i].iter().map(|edge| edge + 1).collect::<Vec<_>>();
    assert_eq!(
        (found.len(), numbers(0), numbers(4)),
        (15, vec![2, 6, 7, 10], vec![3, 6, 9, 10, 11])
    );
}

#[test]
fn searches_agree_with_the_definition() {
    for diagram in testing::assorted(300) {
        let mut expected = by_definition(&diagram, EdgeSet::new());
        expected.sort();
        assert_eq!(perfect_matchings(&diagram, &Context::new()).unwrap(), expected, "{diagram}");
        assert!(expected.iter().all(|matching| check_matching(&diagram, matching).is_ok()));
        let union = expected.into_iter().reduce(|a, b| &a | &b);
        assert_eq!(allowed_edges(&diagram, &diagram.all_edges()), union, "{diagram}");
    }
}

#[test]
fn listing_keeps_to_the_budget() {
    let context = Context::new();
    context.set_memory_budget(1000);
    assert_eq!(
        perfect_matchings(&testing::grid(3, 7), &context).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn counting_and_the_wide_listing_agree_with_the_narrow_listing() {
    let context = Context::new();
    for (seed, diagram) in (0..).zip(testing::assorted(120)) {
        let expected = perfect_matchings(&diagram, &context).unwrap().len();
        assert_eq!(count(&diagram, &context).unwrap(), expected.into(), "{diagram}");
        let wide = testing::widened(&diagram, 65 + 70 * (seed as usize % 3 / 2), seed);
        let found = perfect_matchings(&wide, &context).unwrap();
        assert!(found.len() == expected && found.is_sorted_by(|a, b| a < b), "{diagram}");
        assert!(found.iter().all(|matching| check_matching(&wide, matching).is_ok()));
    }
}

#[test]
fn a_hopeless_list_is_refused_early() {
    let error = perfect_matchings(&testing::grid(9, 18), &Context::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn exchanges_reach_every_source_set() {
    use itertools::Itertools;
    let context = Context::new();
    for diagram in testing::assorted(120) {
        let (all, order) = (diagram.all_edges(), diagram.external_nodes().collect_vec());
        let matchings = perfect_matchings(&diagram, &context).unwrap();
        let Some(first) = matchings.first() else { continue };
        let bases = Exchange::new(&diagram, &all, first.clone(), &order).bases(&context).unwrap();
        let found = bases.iter().map(|basis| basis.iter().map(|i| order[i]).collect_vec()).sorted();
        assert!(
            found.eq(matchings.iter().map(|m| source_nodes(&diagram, m)).sorted().dedup()),
            "{diagram}"
        );
    }
}
