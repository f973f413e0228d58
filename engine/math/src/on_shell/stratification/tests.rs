use super::*;
use crate::polytopes::tests::plain_facets;
use crate::surfaces::moves;
use crate::{ErrorKind, testing};
use itertools::Itertools;

const CRITERIA: [Criterion; 2] = [Criterion::Grassmannian, Criterion::Moduli(Gauging::Two)];

fn counted(diagram: &Diagram) -> Vec<u128> {
    numbers(diagram, Criterion::Grassmannian, &Context::new()).unwrap()
}

fn listed(diagram: &Diagram, criterion: Criterion) -> Layers<Vec<EdgeSet>> {
    boundaries(diagram, criterion, &Context::new()).unwrap()
}

/// The definition, word for word, with a new diagram and a Jacobian for every face.
fn by_definition(diagram: &Diagram, criterion: Criterion) -> Vec<Vec<Vec<EdgeSet>>> {
    let context = Context::new();
    let is_reduced = |face: &EdgeSet| {
        reducibility::is_reduced(&diagram.restricted_to(face), criterion, &context).unwrap()
    };
    let mut faces = Vec::from_iter(matchings::allowed_edges(diagram, &diagram.all_edges()));
    let mut levels = vec![];
    while !faces.is_empty() {
        let mut reduced = faces.iter().filter(|face| is_reduced(face)).cloned().collect_vec();
        if levels.is_empty() && !is_reduced(&diagram.all_edges()) {
            reduced.clear();
        }
        let parents = if reduced.is_empty() { &faces } else { &reduced };
        faces = parents.iter().flat_map(|face| plain_facets(diagram, face)).unique().collect();
        levels.push(reduced);
    }
    let points = |face: &EdgeSet| {
        let inside = matchings::perfect_matchings_within(diagram, face, &context).unwrap();
        inside
            .iter()
            .map(|matching| matchings::source_nodes(diagram, matching))
            .sorted()
            .dedup()
            .collect_vec()
    };
    let mut classes: Vec<Vec<Vec<EdgeSet>>> = vec![];
    for level in levels.iter().rev() {
        let key = |face: &EdgeSet| match classes.first() {
            Some(lower) if criterion == Criterion::Grassmannian => {
                vec![
                    lower
                        .iter()
                        .positions(|class| class.iter().any(|other| other.is_subset(face)))
                        .collect(),
                ]
            }
            _ => points(face),
        };
        let keys = level.iter().map(key).collect_vec();
        let members =
            |key| keys.iter().positions(|other| other == key).map(|i| level[i].clone()).collect();
        classes.insert(0, keys.iter().unique().map(members).collect());
    }
    classes
}

fn small(count: u64) -> impl Iterator<Item = Diagram> {
    testing::assorted(count).filter(|diagram| polytopes::dimension(diagram) <= Some(7))
}

#[test]
fn the_paper_examples() {
    assert_eq!(counted(&testing::square_box()), [1, 4, 10, 12, 6]);
    assert_eq!(counted(&testing::two_squares()), [0, 1, 4, 10, 12, 6]);
    assert_eq!(counted(&testing::g35()), [1, 6, 21, 35, 42, 30, 10]);
    assert_eq!(
        euler_number(&testing::g35(), Criterion::Grassmannian, &Context::new()),
        Ok(3.into())
    );
}

#[test]
fn the_walk_agrees_with_the_definition() {
    for (diagram, criterion) in small(60).cartesian_product(CRITERIA) {
        assert_eq!(
            listed(&diagram, criterion).levels(),
            by_definition(&diagram, criterion),
            "{diagram}"
        );
    }
}

#[test]
fn counting_agrees_with_listing_whatever_the_order_and_names() {
    for (seed, diagram) in (0..).zip(testing::assorted(200)) {
        let sizes = listed(&diagram, Criterion::Grassmannian)
            .sizes()
            .into_iter()
            .map(|size| size as u128)
            .collect_vec();
        assert_eq!(counted(&diagram), sizes, "{diagram}");
        assert_eq!(counted(&testing::shuffled(&diagram, seed)), sizes, "{diagram}");
    }
}

#[test]
fn the_interval_agrees_with_the_walk_and_with_euler() {
    let context = Context::new();
    let diagrams = (0..100)
        .map(|seed| testing::random_planar(seed, 2 + seed as usize % 6, seed as usize % 10));
    for diagram in diagrams.chain([testing::grid(3, 7)]) {
        let planar = planar_numbers(&diagram, &context).unwrap().unwrap();
        for criterion in CRITERIA {
            assert_eq!(
                planar,
                general_numbers(&diagram, criterion, &context).unwrap(),
                "{diagram}"
            );
        }
        if matchings::consistent_edge_removal(&diagram, &EdgeSet::new()).is_empty() {
            assert_eq!(
                euler_number(&diagram, Criterion::Grassmannian, &context),
                Ok(1.into()),
                "{diagram}"
            );
        }
    }
}

#[test]
fn all_top_cells_together_hold_every_decorated_permutation() {
    let decorated_permutations = (1..=9).fold(1, |count, n| n * count + 1);
    let cells: u128 = (1..9).flat_map(|k| counted(&testing::grid(k, 9))).sum();
    assert_eq!(cells + 2, decorated_permutations);
}

#[test]
fn any_number_of_edges_works() {
    for edges in [65, 129] {
        let wide = testing::widened(&testing::g35(), edges, 5);
        assert_eq!(counted(&wide), counted(&testing::g35()));
        assert_eq!(
            listed(&wide, Criterion::Grassmannian).arrows().len(),
            listed(&testing::g35(), Criterion::Grassmannian).arrows().len()
        );
    }
}

#[test]
fn moves_keep_the_stratification_of_a_reduced_diagram() {
    let context = Context::new();
    let summary = |diagram: &Diagram| {
        let arrows = listed(diagram, Criterion::Grassmannian).arrows().len();
        (counted(diagram), arrows, reducibility::grassmannian_dimension(diagram, &context))
    };
    let mut squares = 0;
    for diagram in
        testing::assorted(120).filter_map(|diagram| reducibility::reduce(&diagram, &context).ok())
    {
        let expected = summary(&diagram);
        assert_eq!(
            summary(&moves::collapse_bivalent_nodes(&testing::widened(&diagram, 40, 3))),
            expected,
            "{diagram}"
        );
        let corners = diagram.internal_nodes().array_combinations();
        for moved in
            corners.filter_map(|nodes| moves::square_move_on_nodes(&diagram, nodes).ok()).take(2)
        {
            assert_eq!(summary(&moved), expected, "{diagram}");
            squares += 1;
        }
    }
    assert!(squares > 10);
}

#[test]
fn long_work_can_be_stopped() {
    let (diagram, context) = (testing::grid(3, 7), Context::new());
    let failure = || boundaries(&diagram, Criterion::Grassmannian, &context).unwrap_err().kind();
    context.set_memory_budget(1 << 20);
    assert_eq!(failure(), ErrorKind::Limit);
    context.cancel();
    assert_eq!(failure(), ErrorKind::Cancelled);
}
