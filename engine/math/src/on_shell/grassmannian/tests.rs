use std::collections::BTreeSet;

use itertools::Itertools;
use num_bigint::BigInt;

use super::*;
use crate::diagrams::matchings;
use crate::surfaces::embedding::Embedding;
use crate::testing;
use kasteleyn_algebra::matrix::residues;
use kasteleyn_algebra::rings::Fp;
use kasteleyn_base::Rng;

fn value(polynomial: &Polynomial, point: &[Fp]) -> Fp {
    let term = |(powers, coefficient): (&[(u32, i32)], &BigInt)| {
        powers.iter().fold(Fp::from(i64::try_from(coefficient).unwrap()), |product, &(v, e)| {
            let power = point[v as usize].pow(e.unsigned_abs().into());
            product * if e < 0 { power.inverse().unwrap() } else { power }
        })
    };
    polynomial.terms().map(term).fold(Fp::ZERO, |sum, term| sum + term)
}

fn sum_value(sum: &PathSum, point: &[Fp]) -> Fp {
    let over = |so_far, factor| so_far * value(factor, point).inverse().unwrap();
    sum.loop_factors().fold(value(sum.numerator(), point), over)
}

fn matrix_value(matrix: &PathMatrix, point: &[Fp]) -> Vec<Vec<Fp>> {
    matrix.entries().iter().map(|row| row.iter().map(|s| sum_value(s, point)).collect()).collect()
}

fn determinants(rows: &[Vec<Fp>]) -> Vec<Fp> {
    let Some(first) = rows.first() else { return Vec::new() };
    let pick = |columns: &[usize], row: &Vec<Fp>| columns.iter().map(|&j| row[j]).collect();
    let minor = |c: Vec<usize>| residues::determinant(rows.iter().map(|r| pick(&c, r)).collect());
    (0..first.len()).combinations(rows.len()).map(minor).collect()
}

fn random_point(size: usize) -> Vec<Fp> {
    let mut random = Rng::new(size as u64);
    (0..size).map(|_| Fp::random(&mut random)).collect()
}

/// A few matchings of the diagram, spread over the list.
fn references(diagram: &Diagram) -> Vec<EdgeSet> {
    let all = matchings::perfect_matchings(diagram, &Context::new()).unwrap();
    all.iter().step_by(all.len() / 3 + 1).cloned().collect()
}

fn planar_diagrams() -> impl Iterator<Item = Diagram> {
    (0..40).map(|seed| {
        let mut diagram =
            testing::random_planar(seed, 3 + seed as usize % 3, 2 + seed as usize % 5);
        if seed % 4 == 0 {
            diagram = testing::disjoint_union(&diagram, &testing::square_box());
        }
        testing::shuffled(&diagram, seed)
    })
}

fn nonplanar_diagrams() -> impl Iterator<Item = Diagram> {
    let size = |seed: u64| (3 + seed as usize % 3, 4 + seed as usize % 7, 3 + seed as usize % 4);
    (0..120)
        .map(move |seed| testing::random_nonplanar(seed, size(seed).0, size(seed).1, size(seed).2))
}

fn is_positive(polynomial: &Polynomial) -> bool {
    polynomial.terms().all(|term| *term.1 == BigInt::from(1))
}

#[test]
fn path_sums_agree_with_the_plain_inverse() {
    let context = Context::new();
    let wide = [70, 140].map(|edges| testing::widened(&testing::g35(), edges, 1));
    for diagram in testing::assorted(80).chain(wide) {
        let (point, size) = (random_point(diagram.edge_count()), diagram.node_count());
        for reference in references(&diagram) {
            let mut plain = vec![vec![Fp::ZERO; size]; size];
            (0..size).for_each(|node| plain[node][node] = Fp::ONE);
            for (edge, &weight) in point.iter().enumerate() {
                let (tail, head) = matchings::arc(&diagram, &reference, edge);
                let matched = reference.contains(edge);
                plain[tail][head] -= if matched { weight.inverse().unwrap() } else { weight };
            }
            let loops = loop_denominator(&diagram, Some(&reference), false, &context).unwrap();
            assert_eq!(value(&loops, &point), residues::determinant(plain.clone()));

            let inverse = residues::invert(plain).unwrap();
            let whole = connectivity_matrix(&diagram, Some(&reference), &context).unwrap();
            assert_eq!(matrix_value(&whole, &point), inverse);

            let paths = path_matrix(&diagram, Some(&reference), &context).unwrap();
            let row = |s: usize| diagram.external_nodes().map(|t| inverse[s][t]).collect_vec();
            let sources = matchings::source_nodes(&diagram, &reference);
            assert_eq!(matrix_value(&paths, &point), sources.into_iter().map(row).collect_vec());
        }
    }
}

#[test]
fn coordinates_are_the_minors_and_satisfy_the_relations() {
    let context = Context::new();
    for diagram in testing::assorted(60).chain(nonplanar_diagrams().take(40)) {
        let point = random_point(diagram.edge_count());
        for (reference, signed) in references(&diagram).iter().cartesian_product([false, true]) {
            let build = if signed { boundary_measurement } else { path_matrix };
            let matrix = build(&diagram, Some(reference), &context).unwrap();
            let minors = plucker_coordinates(&diagram, Some(reference), signed, &context).unwrap();
            let minors = minors.iter().map(|minor| sum_value(minor, &point)).collect_vec();
            assert_eq!(minors, determinants(&matrix_value(&matrix, &point)), "{diagram}");
            let (k, n) = (matrix.row_nodes().len(), diagram.external_count());
            if n <= 7 {
                let relations = plucker_relations(k, n, &context).unwrap();
                assert!(relations.iter().all(|relation| value(relation, &minors).is_zero()));
            }
        }
    }
}

#[test]
fn minors_are_positive_on_a_disk() {
    let context = Context::new();
    for diagram in planar_diagrams() {
        for reference in references(&diagram) {
            for minor in plucker_coordinates(&diagram, Some(&reference), true, &context).unwrap() {
                assert!(is_positive(minor.numerator()) && minor.loop_factors().all(is_positive));
            }
        }
    }
}

#[test]
fn the_face_conditions_give_the_rule_of_the_disk() {
    let context = Context::new();
    for diagram in planar_diagrams() {
        let disk = Embedding::disk(&diagram).unwrap();
        for reference in references(&diagram) {
            let network = Network::new(&diagram, Some(&reference), &context).unwrap();
            let by_faces = signed_matrix(&network, &Signs::from_faces(&network, &disk).unwrap());
            let by_rule = signed_matrix(&network, &Signs::on_disk(disk.boundaries().concat()));
            assert_eq!(by_faces, by_rule, "{diagram}");
        }
    }
}

#[test]
fn each_minor_is_a_signed_sum_of_its_matchings_at_any_genus() {
    let context = Context::new();
    let mut seen = BTreeSet::new();
    for diagram in nonplanar_diagrams() {
        let genus = Embedding::best(&diagram, &context).unwrap().genus();
        let order = boundary_order(&diagram, &context).unwrap();
        let all = matchings::perfect_matchings(&diagram, &context).unwrap();
        for reference in references(&diagram) {
            let network = Network::new(&diagram, Some(&reference), &context).unwrap();
            let signs = Signs::automatic(&network).unwrap();
            let mut sums = PathSums::new(&network, &signs, &signs.flips);
            let loops = sums.loops_within(&network.nodes()).unwrap();
            assert!(genus > 0 || is_positive(&loops), "{diagram}");
            seen.insert((genus.min(1), loops.len() > 1 && is_positive(&loops)));

            let scale = network.weight(&reference).pow(-1);
            let minors = plucker_coordinates(&diagram, Some(&reference), true, &context).unwrap();
            let subsets = order.iter().copied().combinations(signs.sources(&network).len());
            for (minor, mut columns) in minors.iter().zip(subsets) {
                columns.sort_unstable();
                let mut sum = minor.numerator().mul(&loops, &context).unwrap();
                for factor in minor.loop_factors() {
                    sum = sum.div_exact(factor, &context).unwrap().unwrap();
                }
                let sum = sum.mul_term(&scale, &BigInt::from(1));
                assert!(sum.terms().all(|(p, c)| c.bits() == 1 && p.iter().all(|p| p.1 == 1)));
                let edges = |powers: &[(u32, i32)]| powers.iter().map(|p| p.0 as usize).collect();
                let found: BTreeSet<EdgeSet> = sum.terms().map(|term| edges(term.0)).collect();
                let own = all.iter().filter(|m| matchings::source_nodes(&diagram, m) == columns);
                assert_eq!(found, own.cloned().collect());
            }
        }
    }
    assert_eq!(seen.len(), 4, "both kinds of surface are met, with and without loops");
}

#[test]
fn independent_relations_solve_all_relations() {
    let context = Context::new();
    for (k, n, count) in [(1, 4, 0), (2, 4, 1), (2, 6, 15), (3, 6, 45), (4, 7, 210)] {
        let all = plucker_relations(k, n, &context).unwrap();
        assert_eq!(all.iter().map(|r| r.clone().max(r.neg())).unique().count(), all.len());
        assert_eq!(all.len(), count);
        let chosen = independent_plucker_relations(k, n, &context).unwrap();
        let minors = (0..n).combinations(k).count();
        assert_eq!(chosen.relations().len(), minors - 1 - k * (n - k));
        assert!(chosen.relations().iter().all(|relation| all.contains(relation)));
        let free = random_point(minors);
        let mut point = free.clone();
        for (minor, formula) in chosen.solution() {
            point[*minor as usize] = value(formula, &free);
        }
        assert!(all.iter().all(|relation| value(relation, &point).is_zero()));
    }
    let refusal = plucker_relations(30, 60, &context).unwrap_err();
    assert_eq!(refusal.kind(), crate::ErrorKind::Limit);
}

#[test]
fn exchange_violations_agree_with_the_axiom() {
    let (context, mut random) = (Context::new(), Rng::new(5));
    for _ in 0..100 {
        let bases = (0..5).combinations(3).filter(|_| random.below(4) > 0).collect_vec();
        let exchanges = |a: &Vec<usize>, b: &Vec<usize>| {
            let swapped =
                |x, y| a.iter().copied().filter(|&z| z != x).chain([y]).sorted().collect();
            let mut lost = a.iter().filter(|x| !b.contains(x));
            lost.all(|&x| b.iter().any(|&y| bases.contains(&swapped(x, y))))
        };
        let pairs = (0..bases.len()).cartesian_product(0..bases.len()).filter(|(i, j)| i < j);
        let fails = |&(i, j): &(usize, usize)| {
            !exchanges(&bases[i], &bases[j]) || !exchanges(&bases[j], &bases[i])
        };
        let expected = pairs.filter(fails).collect_vec();
        assert_eq!(is_matroid(&bases, &context).unwrap(), expected.is_empty());
        assert_eq!(exchange_violations(&bases, &context).unwrap(), expected);
    }
}

/// Three boundaries: two squares side by side, with a leg inside each. Cuts run from the top of
/// each square to the outside, so a path between the inner legs feels both.
#[test]
fn cuts_on_three_boundaries_keep_each_minor_a_sum_of_matchings() {
    let diagram = testing::diagram(
        "{{{a, b, 0}, {0, c, d}, {e, f, g}}, {{h, 0, 0}, {0, i, 0}, {0, 0, j}}, \
         {{k, 0, 0}, {0, 0, l}}, {{0, 0, 0}, {0, 0, 0}}}",
    );
    let context = Context::new();
    let node = |leg: usize| diagram.external_end(leg).unwrap();
    let [h, i, j, k, l] = [7, 8, 9, 10, 11].map(node);
    let boundaries = vec![vec![k, l, j], vec![h], vec![i]];
    let mut cuts = Cuts::new(&diagram, vec![k, h, i, l, j], boundaries).unwrap();
    cuts.add([0, 1], EdgeSet::from_iter([1])).unwrap();
    cuts.add([0, 2], EdgeSet::from_iter([2])).unwrap();
    for reference in matchings::perfect_matchings(&diagram, &context).unwrap() {
        let reference = Some(&reference);
        let matrix = boundary_measurement_with_cuts(&diagram, reference, &cuts, &context).unwrap();
        let loops = loop_denominator(&diagram, reference, true, &context).unwrap();
        // A sum of matchings is linear in each weight, after the reference is put back.
        for edge in 0..diagram.edge_count() {
            let minors_at = |step: u64| {
                let mut point = random_point(diagram.edge_count());
                point[edge] += Fp::new(step);
                let weights = reference.into_iter().flat_map(EdgeSet::iter).map(|e| point[e]);
                let scale = weights.fold(value(&loops, &point), |product, weight| product * weight);
                determinants(&matrix_value(&matrix, &point)).into_iter().map(move |m| m * scale)
            };
            for (first, second, third) in itertools::izip!(minors_at(0), minors_at(1), minors_at(2))
            {
                assert_eq!(first + third, second + second);
            }
        }
    }
}
