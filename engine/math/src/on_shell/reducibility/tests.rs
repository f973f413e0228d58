use super::image::Method;
use super::*;
use crate::polytopes::moduli::Projection;
use crate::{ErrorKind, testing};
use itertools::Itertools;

const GAUGING_TWO: Criterion = Criterion::Moduli(Gauging::Two);

fn dimension(diagram: &Diagram) -> Option<usize> {
    grassmannian_dimension(diagram, &Context::new()).unwrap()
}

fn points(diagram: &Diagram) -> usize {
    let matchings = matchings::perfect_matchings(diagram, &Context::new()).unwrap();
    matchings.iter().map(|matching| matchings::source_nodes(diagram, matching)).unique().count()
}

#[test]
fn the_paper_examples() {
    let context = Context::new();
    let diagrams = [testing::square_box(), testing::g35(), testing::two_squares()];
    assert_eq!(diagrams.each_ref().map(dimension), [Some(4), Some(6), Some(4)]);
    let reduced = |diagram| is_reduced(diagram, Criterion::Grassmannian, &context).unwrap();
    assert_eq!(diagrams.each_ref().map(reduced), [true, true, false]);
    assert_eq!(removable_edges(&diagrams[1], Criterion::Grassmannian, &context).unwrap().len(), 6);
    assert_eq!(has_non_plucker_poles(&diagrams[1], &context), Ok(false));
    assert_eq!(
        has_non_plucker_poles(&diagrams[2], &context).unwrap_err().kind(),
        ErrorKind::NoAnswer
    );
}

#[test]
fn the_three_methods_agree_on_planar_diagrams() {
    let context = Context::new();
    for seed in 0..120 {
        let diagram = testing::random_planar(seed, 3 + seed as usize % 5, 2 + seed as usize % 9);
        let projection = Projection::new(&diagram, Gauging::Two).unwrap();
        let images = [
            Method::Jacobian,
            Method::Positroid(embedding::planar_order(&diagram).unwrap()),
            Method::Points(point_numbers(&diagram, &projection, &context).unwrap()),
        ]
        .map(|method| Image::with_method(&diagram, method, &context));
        let all = diagram.all_edges();
        for edges in [all.clone(), all.without(seed as usize % all.len())] {
            assert_eq!(images[0].size(&edges), images[1].size(&edges), "{diagram}");
            assert!(
                images.iter().map(|image| image.redundant_edges(&edges)).all_equal(),
                "{diagram}"
            );
            assert!(images.iter().map(|image| image.is_reduced(&edges)).all_equal(), "{diagram}");
        }
    }
}

#[test]
fn reductions_agree_with_the_definition() {
    let context = Context::new();
    for diagram in testing::assorted(100) {
        let keeps_points = |set: &EdgeSet| points(&diagram.without_edges(set)) == points(&diagram);
        let keeps_dimension =
            |set: &EdgeSet| dimension(&diagram.without_edges(set)) == dimension(&diagram);
        let edges = diagram
            .all_edges()
            .iter()
            .filter(|&e| keeps_points(&EdgeSet::from_iter([e])))
            .collect_vec();
        assert!(redundant_edges(&diagram, GAUGING_TWO, &context).unwrap().iter().eq(edges.clone()));
        if edges.len() > 7 {
            continue;
        }
        let sets =
            edges.into_iter().powerset().skip(1).map(EdgeSet::from_iter).filter(keeps_points);
        let mut expected =
            sets.map(|set| matchings::consistent_edge_removal(&diagram, &set)).collect_vec();
        assert_eq!(reductions(&diagram, GAUGING_TWO, &context).unwrap(), expected, "{diagram}");
        expected.retain(keeps_dimension);
        assert_eq!(
            reductions(&diagram, Criterion::Grassmannian, &context).unwrap(),
            expected,
            "{diagram}"
        );
    }
}

#[test]
fn order_names_and_width_change_nothing() {
    let context = Context::new();
    let summary = |diagram: &Diagram| {
        let reduced = is_reduced(diagram, Criterion::Grassmannian, &context).unwrap();
        (
            dimension(diagram),
            reduced,
            removable_edges(diagram, Criterion::Grassmannian, &context).unwrap().len(),
        )
    };
    for (seed, diagram) in (0..).zip(testing::assorted(48)) {
        let expected = summary(&diagram);
        assert_eq!(summary(&testing::shuffled(&diagram, seed)), expected, "{diagram}");
        let wide = testing::widened(&diagram, 65 + 64 * (seed as usize % 3 / 2), seed);
        assert_eq!(summary(&wide), expected, "{diagram}");
    }
}

#[test]
fn reducing_keeps_the_image() {
    let context = Context::new();
    for diagram in testing::assorted(400).chain([testing::two_squares()]).filter(|d| points(d) > 0)
    {
        let reduced = reduce(&diagram, &context).unwrap();
        assert_eq!(
            (dimension(&reduced), points(&reduced)),
            (dimension(&diagram), points(&diagram))
        );
        assert_eq!(is_reduced(&reduced, Criterion::Grassmannian, &context), Ok(true), "{diagram}");
    }
    let labelled = reduce(&testing::two_squares(), &context).unwrap();
    assert!(embedding::label_violations(&labelled.to_blocks()).unwrap().is_empty());
}

#[test]
fn a_large_top_cell_needs_no_list_of_matchings() {
    let (diagram, context) = (testing::grid(10, 20), Context::new());
    context.set_memory_budget(1 << 20);
    assert_eq!(
        Image::with_method(&diagram, Method::Jacobian, &context).size(&diagram.all_edges()),
        Ok(Some(100))
    );
    assert_eq!(grassmannian_dimension(&diagram, &context), Ok(Some(100)));
    assert_eq!(is_reduced(&diagram, GAUGING_TWO, &context), Ok(true));
    assert_eq!(removable_edges(&diagram, Criterion::Grassmannian, &context).unwrap().len(), 20);
}
