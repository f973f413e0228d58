use itertools::Itertools;

use super::measurement::Columns;
use super::*;
use crate::on_shell::positroid::top_cell;
use crate::on_shell::varieties::{mhv_diagram, tests::g36_varieties};
use crate::testing;
use kasteleyn_algebra::graphs::UnionFind;
use kasteleyn_algebra::matrix::residues;
use kasteleyn_algebra::univariate::minimal_equation;

fn form(diagram: &Diagram) -> OnShellForm {
    on_shell_form(diagram, &Context::new()).unwrap()
}

/// The path matrix at random weights, and its Jacobian by the logarithms of the loop variables,
/// straight from the definition and sharing nothing with `Measurement`.
fn path_matrix_and_jacobian(diagram: &Diagram, rng: &mut Rng) -> (Columns, Fp) {
    let matching = matchings::find_matching(diagram, &diagram.all_edges()).unwrap();
    let nodes = diagram.node_count();
    let arcs = (0..diagram.edge_count())
        .map(|edge| (matchings::arc(diagram, &matching, edge), Fp::random(rng)))
        .collect_vec();
    let mut paths = (0..nodes)
        .map(|u| (0..nodes).map(|v| Fp::new(u64::from(u == v))).collect_vec())
        .collect_vec();
    arcs.iter().for_each(|&((u, v), weight)| paths[u][v] -= weight);
    let paths = residues::invert(paths).unwrap();
    let mut tree = UnionFind::new(nodes + 1);
    diagram.external_nodes().for_each(|node| _ = tree.union(node, nodes));
    let loops = arcs.into_iter().filter(|&((u, v), _)| !tree.union(u, v)).collect_vec();
    let sources = matchings::source_nodes(diagram, &matching);
    let entries = sources.iter().cartesian_product(matchings::sink_nodes(diagram, &matching));
    let jacobian = entries
        .map(|(&s, t)| loops.iter().map(|&((u, v), w)| paths[s][u] * w * paths[v][t]).collect());
    let columns = diagram.external_nodes().map(|t| sources.iter().map(|&s| paths[s][t]).collect());
    (columns.collect(), residues::determinant(jacobian.collect()))
}

fn assert_matches_the_jacobian(diagram: &Diagram, form: &OnShellForm) {
    for seed in 0..3 {
        let (columns, jacobian) = path_matrix_and_jacobian(diagram, &mut Rng::new(seed));
        let a = form.rational_part().value(&columns).unwrap();
        let root_squared = form.root_part().map_or(Fp::ZERO, |[b, c]| {
            b.value(&columns).unwrap().pow(2) * c.value(&columns).unwrap().inverse().unwrap()
        });
        let f = jacobian.inverse().unwrap();
        assert!([f, -f].iter().any(|&f| (f - a).pow(2) == root_squared), "{diagram}");
    }
}

/// Finds the second preimage of a random point, and adds the Jacobians at the two.
fn assert_matches_two_jacobians(diagram: &Diagram, form: &OnShellForm) {
    let (context, mut rng) = (Context::new(), Rng::new(9));
    let measurement = Measurement::new(diagram, 3);
    let first = measurement.sample(&mut rng, &context).unwrap();
    let lift = first.lift(&first.random_line(&mut rng), 128, &context).unwrap();
    let conjugate = |weight: &Vec<Fp>| match &minimal_equation(Fp::FIELD, weight, 2, &context)
        .unwrap()
        .unwrap()
        .0[..]
    {
        [_, linear, square] => {
            -linear.first().copied().unwrap_or_default() * square[0].inverse().unwrap() - weight[0]
        }
        _ => weight[0],
    };
    let second = measurement
        .sample_at(lift.weights.iter().map(conjugate).collect(), first.columns()[..3].to_vec())
        .unwrap();
    assert!(second.weights != first.weights && second.columns() == first.columns());
    assert_eq!(
        form.rational_part().value(&first.columns()).unwrap().pow(2),
        (first.form + second.form).pow(2)
    );
}

#[test]
fn all_24_forms_of_g36_agree_with_the_jacobian() {
    let context = Context::new();
    for (diagram, seed) in g36_varieties().iter().zip(0..) {
        let diagram =
            testing::shuffled(&testing::widened(diagram, diagram.edge_count() + 3, seed), seed);
        let form = form(&diagram);
        assert_matches_the_jacobian(&diagram, &form);
        if form.map_degree() > 1 {
            assert_eq!(form.map_degree(), 2);
            assert_matches_two_jacobians(&diagram, &summed_form(&diagram, &context).unwrap());
            continue;
        }
        let form = form.rational_part();
        // The poles are simple, and are the boundaries of the stratification.
        let poles = form.factors().iter().filter(|(_, exponent)| *exponent < 0).collect_vec();
        assert!(form.constant() == (1, 1) && poles.iter().all(|(_, exponent)| *exponent == -1));
        let numbers =
            crate::on_shell::stratification::numbers(&diagram, Criterion::Grassmannian, &context)
                .unwrap();
        assert_eq!(poles.len() as u128, numbers[1]);
    }
}

#[test]
fn lines_find_the_consecutive_minors_of_planar_diagrams() {
    for (k, n) in [(1, 3), (2, 4), (2, 5), (3, 5), (3, 7), (4, 8)] {
        let diagram = testing::shuffled(&testing::grid(k, n), 1);
        assert_eq!(
            from_lines(&Measurement::new(&diagram, k), false, &Context::new()),
            Ok(form(&diagram))
        );
        assert_matches_the_jacobian(&diagram, &form(&diagram));
    }
    for (k, n) in [(0, 0), (0, 2), (1, 1), (1, 2), (3, 3), (7, 15)] {
        let diagram = top_cell(k, n, &Context::new()).unwrap();
        assert_matches_the_jacobian(&diagram, &form(&diagram));
    }
}

#[test]
fn random_mhv_forms_agree_with_the_jacobian() {
    let (context, mut rng) = (Context::new(), Rng::new(4));
    let random_diagram = |n: usize| {
        let mut legs = (0..n).collect_vec();
        let triplet = |_| {
            rng.shuffle(&mut legs);
            [legs[0], legs[1], legs[2]]
        };
        let diagram = mhv_diagram(&(2..n).map(triplet).collect_vec(), &context).ok()?;
        checked_rank(&diagram, &context).is_ok().then_some(diagram)
    };
    for diagram in (5..10).cycle().filter_map(random_diagram).take(30) {
        assert_matches_the_jacobian(&diagram, &form(&diagram));
    }
}

#[test]
fn a_numerator_is_split_into_short_irreducible_factors() {
    // Two octahedra that share the legs 0 and 1.
    let octahedron = |[a, b, c, d, e, f]: [usize; 6]| [[a, b, c], [a, d, e], [b, d, f], [c, e, f]];
    let triplets = [octahedron([0, 1, 2, 3, 4, 5]), octahedron([0, 1, 6, 7, 8, 9])].concat();
    let diagram = mhv_diagram(&triplets, &Context::new()).unwrap();
    let form = form(&diagram);
    assert_matches_the_jacobian(&diagram, &form);
    let zeros = form.rational_part().factors().iter().filter(|(_, exponent)| *exponent > 0);
    let shapes = zeros.map(|(factor, exponent)| (factor.degree(), factor.terms().len(), *exponent));
    assert_eq!(shapes.collect_vec(), [(3, 2, 2); 2]);
}

#[test]
fn a_wrong_form_is_caught() {
    let diagram = testing::grid(2, 5);
    let mut poles = planar_poles(&diagram, 2).unwrap();
    poles[0].1 = -2;
    assert_eq!(
        fitted(poles, &Measurement::new(&diagram, 2), |sample| Ok(sample.form), &Context::new()),
        Err(unlucky())
    );
}

#[test]
fn says_which_hypothesis_fails() {
    let message = |diagram: Diagram| {
        on_shell_form(&diagram, &Context::new()).unwrap_err().message().to_owned()
    };
    let without =
        |edges: &[usize]| testing::square_box().without_edges(&edges.iter().copied().collect());
    assert!(message(testing::two_squares()).contains("reducible"));
    assert!(message(without(&[0])).contains("dimension 3"));
    assert!(message(without(&[0, 1, 4])).contains("no perfect matching"));
}
