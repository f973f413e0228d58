use itertools::Itertools;

use super::*;
use crate::diagrams::matchings;
use crate::on_shell::reducibility;
use crate::{ErrorKind, polytopes, testing};
use kasteleyn_base::Rng;

/// Every decorated permutation of n legs.
fn all_permutations(n: usize) -> Vec<DecoratedPermutation> {
    let lifts = |images: Vec<usize>| {
        let choices = |(image, a): (usize, usize)| {
            [image, image + n].into_iter().filter(move |s| (a..=a + n).contains(s))
        };
        images.into_iter().zip(1..).map(choices).multi_cartesian_product()
    };
    (1..=n)
        .permutations(n)
        .flat_map(lifts)
        .map(|entries| DecoratedPermutation::new(entries).unwrap())
        .collect()
}

/// The source sets of all matchings, as positions in `order`.
fn listed_bases(diagram: &Diagram, order: &[usize]) -> Vec<Vec<usize>> {
    let basis = |matching| {
        let sources = matchings::source_nodes(diagram, matching);
        order.iter().positions(|node| sources.contains(node)).collect_vec()
    };
    matchings::perfect_matchings(diagram, &Context::new())
        .unwrap()
        .iter()
        .map(basis)
        .sorted()
        .dedup()
        .collect()
}

#[test]
fn a_permutation_comes_back_from_its_reduced_labelled_diagram() {
    let (context, mut rng) = (Context::new(), Rng::new(5));
    let small = (0..=5).flat_map(all_permutations).collect_vec();
    assert_eq!(small.len(), 1 + 2 + 5 + 16 + 65 + 326);
    for permutation in
        small.into_iter().chain((0..60).map(|i| testing::random_permutation(&mut rng, 6 + i % 7)))
    {
        let diagram = permutation_diagram(&permutation, &context).unwrap();
        assert_eq!(decorated_permutation(&diagram, &context).as_ref(), Ok(&permutation));
        assert_eq!(polytopes::dimension(&diagram), Some(permutation.dimension()));
        assert_eq!(reducibility::is_reduced(&diagram, Default::default(), &context), Ok(true));
        let embedding = Embedding::from_labels(&diagram, &context).unwrap();
        assert!(embedding.is_disk());
        assert_eq!(
            crate::surfaces::embedding::disk_order(&diagram),
            Some(diagram.external_nodes().collect())
        );
        assert!(diagram.external_nodes().map(|node| diagram.colour(node)).all_equal());
        assert_eq!(diagram.to_string().parse().as_ref(), Ok(&diagram));
    }
}

#[test]
fn bases_are_the_source_sets_of_the_matchings() {
    for diagram in testing::assorted(200) {
        let listed = listed_bases(&diagram, &diagram.external_nodes().collect_vec());
        assert_eq!(matroid_bases(&diagram, &Context::new()), Ok(listed));
    }
}

/// Oh's theorem, on diagrams that need not be reduced.
#[test]
fn the_bases_are_the_sets_above_the_necklace() {
    for seed in 0..150 {
        let n = 3 + seed as usize % 5;
        let diagram = testing::shuffled(&testing::random_planar(seed, n, seed as usize % 11), seed);
        let permutation = decorated_permutation(&diagram, &Context::new()).unwrap();
        let necklace = permutation.necklace();
        let is_above = |set: &Vec<usize>| {
            (0..n).all(|a| {
                let from_a = |column: &usize| (column + n - a) % n;
                set.iter()
                    .map(from_a)
                    .sorted()
                    .zip(necklace[a].iter().map(from_a))
                    .all(|(x, y)| x >= y)
            })
        };
        let bases =
            listed_bases(&diagram, &crate::surfaces::embedding::disk_order(&diagram).unwrap());
        assert_eq!((0..n).combinations(permutation.k()).filter(is_above).collect_vec(), bases);
        assert!(
            necklace.into_iter().all(|set| bases.contains(&set.into_iter().sorted().collect()))
        );
    }
}

#[test]
fn top_cells_are_small() {
    let context = Context::new();
    let diagram = top_cell(5, 10, &context).unwrap();
    assert!(matchings::perfect_matchings(&diagram, &context).unwrap().len() <= 7234);
    let large = top_cell(10, 20, &context).unwrap();
    assert!(large.internal_nodes().count() <= 200);
    assert_eq!(decorated_permutation(&large, &context), DecoratedPermutation::top(10, 20));
}

#[test]
fn bcfw_terms_are_counted_by_narayana_numbers() {
    for (k, n) in (4..=10).flat_map(|n| (2..=n - 2).map(move |k| (k, n))) {
        let terms = bcfw_permutations(k, n, &Context::new()).unwrap();
        let choose = |j| if j > n - 3 { 0 } else { num_integer::binomial(n - 3, j) };
        assert_eq!(terms.len(), choose(k - 1) * choose(k - 2) / (n - 3));
        assert!(
            terms.iter().all_unique()
                && terms.iter().all(|term| (term.k(), term.dimension()) == (k, 2 * n - 4))
        );
    }
    let entries = |k, n| {
        bcfw_permutations(k, n, &Context::new())
            .unwrap()
            .iter()
            .map(|term| term.entries().to_vec())
            .collect_vec()
    };
    assert_eq!(entries(3, 6), [[3, 5, 6, 7, 8, 10], [4, 5, 6, 8, 7, 9], [4, 6, 5, 7, 8, 9]]);
    assert_eq!((entries(1, 3), entries(1, 5)), (vec![vec![2, 3, 4]], vec![]));
}

/// The NMHV terms are simplices that triangulate a four-dimensional cyclic polytope. Each of their
/// five walls is one of its n (n - 3) / 2 facets, or a spurious pole that two terms share.
#[test]
fn spurious_poles_of_nmhv_terms_pair_up() {
    for n in 6..=9 {
        let mut facets = vec![];
        for term in bcfw_permutations(3, n, &Context::new()).unwrap() {
            let swaps = (0..n).cartesian_product(1..n).filter_map(|(a, step)| {
                let (mut entries, b, shift) =
                    (term.entries().to_vec(), (a + step) % n, (a + step) / n * n);
                (entries[a], entries[b]) = (entries[b] + shift, entries[a].checked_sub(shift)?);
                DecoratedPermutation::new(entries).ok()
            });
            facets.extend(swaps.filter(|facet| facet.dimension() + 1 == term.dimension()));
        }
        let terms = (n - 3) * (n - 4) / 2;
        let shared = facets.iter().duplicates().count();
        assert_eq!(2 * shared, 5 * terms - n * (n - 3) / 2);
    }
}

#[test]
fn refuses_what_is_outside_the_hypotheses() {
    let context = Context::new();
    for entries in [vec![3, 3, 5, 6], vec![3, 4, 1, 2], vec![9], vec![0]] {
        assert!(DecoratedPermutation::new(entries).unwrap_err().message().contains("permutation"));
    }
    assert!(
        decorated_permutation(&testing::g35(), &context)
            .unwrap_err()
            .message()
            .contains("not planar")
    );
    assert_eq!(top_cell(5, 4, &context).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(top_cell(2, usize::MAX, &context).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(bcfw_diagrams(20, 40, &context).unwrap_err().kind(), ErrorKind::Limit);
}
