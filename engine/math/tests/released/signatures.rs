//! The path, type and traits of every item of version 0.1 that is not generic. The compiler checks
//! them, so there is nothing to run.

#![allow(clippy::type_complexity, reason = "the types are spelt out on purpose")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;
use std::time::Duration;

use kasteleyn_math::*;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

macro_rules! implements {
    ($type:ty: $($bound:ident),*) => {{
        const fn check<T: $($bound +)*>() {}
        check::<$type>();
    }};
}

// `diagram`
const _: () = {
    let _: fn(diagram::Block) -> Block = std::convert::identity;
    let _: fn(diagram::Blocks) -> Blocks = std::convert::identity;
    let _: fn(diagram::Shape) -> Shape = std::convert::identity;
    let _: fn(diagram::EdgeName) -> EdgeName = std::convert::identity;
    let _: fn(diagram::Index) -> Index = std::convert::identity;
    let _: fn(diagram::Colour) -> Colour = std::convert::identity;
    let _: fn(diagram::Edge) -> Edge = std::convert::identity;
    let _: fn(diagram::Diagram) -> Diagram = std::convert::identity;
};

// `dimer`
const _: () = {
    let _: fn(&Diagram, &Context) -> Result<bool> = dimer::is_consistent;
    let _: fn(&dimer::Polygon, &Context) -> Result<Diagram> = dimer::brane_tiling;
    let _: fn(dimer::Point) -> [i64; 2] = std::convert::identity;
    implements!(dimer::Polygon: Clone, Debug, Ord, Hash, Send, Sync);
    let _: fn(&[dimer::Point]) -> Result<dimer::Polygon> = dimer::Polygon::hull;
    let _: fn(&str) -> Result<dimer::Polygon> = dimer::Polygon::named;
    let _: fn(i64, i64) -> Result<dimer::Polygon> = dimer::Polygon::y;
    let _: fn(&dimer::Polygon) -> &[dimer::Point] = dimer::Polygon::corners;
    let _: fn(&dimer::Polygon) -> i64 = dimer::Polygon::doubled_area;
    let _: fn(&dimer::Polygon) -> dimer::Polygon = dimer::Polygon::normal_form;
    implements!(dimer::Quiver: Clone, Debug, Eq, Send, Sync);
    let _: fn(&dimer::Quiver) -> &[i64] = dimer::Quiver::nodes;
    let _: fn(&dimer::Quiver) -> &[[i64; 2]] = dimer::Quiver::arrows;
    implements!(dimer::Term: Clone, Debug, Eq, Send, Sync);
    let _: fn(bool, Vec<EdgeName>) -> dimer::Term = dimer::Term::word;
    let _: fn(bool, Vec<EdgeName>) -> dimer::Term = dimer::Term::product;
    let _: fn(&dimer::Term) -> bool = dimer::Term::is_positive;
    let _: fn(&dimer::Term) -> &[EdgeName] = dimer::Term::fields;
    let _: fn(&[dimer::Term]) -> Result<Diagram> = dimer::from_superpotential;
    let _: fn(&[dimer::Term], &Context) -> Result<bool> = dimer::keeps_orders;
    let _: fn(&Diagram) -> Result<dimer::Quiver> = dimer::quiver;
    let _: fn(&Diagram, &Context) -> Result<Vec<dimer::Term>> = dimer::superpotential;
    implements!(dimer::Monomial: Clone, Debug, Eq, Send, Sync);
    let _: fn(&dimer::Monomial) -> dimer::Point = dimer::Monomial::exponents;
    let _: fn(&dimer::Monomial) -> &BigInt = dimer::Monomial::coefficient;
    let _: fn(&dimer::Monomial) -> &EdgeSet = dimer::Monomial::edges;
    implements!(dimer::Tiling: Clone, Debug, Send, Sync);
    let _: fn(&dimer::Tiling) -> bool = dimer::Tiling::is_consistent;
    let _: fn(&dimer::Tiling, &Context) -> Result<Vec<Diagram>> = dimer::Tiling::toric_phases;
    let _: fn(&dimer::Tiling) -> Result<Vec<f64>> = dimer::Tiling::r_charges;
    let _: fn(&dimer::Tiling, &Context) -> Result<Vec<(dimer::Point, BigUint)>> =
        dimer::Tiling::toric_diagram;
    let _: fn(&dimer::Tiling, bool, &Context) -> Result<Vec<dimer::Monomial>> =
        dimer::Tiling::characteristic_polynomial;
    let _: fn(&Diagram, &Context) -> Result<dimer::Tiling> = dimer::Tiling::new;
    let _: fn(&dimer::Tiling) -> &Diagram = dimer::Tiling::diagram;
    let _: fn(&dimer::Tiling) -> &embedding::Embedding = dimer::Tiling::embedding;
};

// `embedding`
const _: () = {
    implements!(embedding::Dart: Copy, Debug, Ord, Hash, Send, Sync);
    let _: fn(usize, bool) -> embedding::Dart = embedding::Dart::new;
    let _: fn(&Diagram, usize, usize) -> embedding::Dart = embedding::Dart::leaving;
    let _: fn(embedding::Dart) -> usize = embedding::Dart::edge;
    let _: fn(embedding::Dart) -> bool = embedding::Dart::is_from_white;
    let _: fn(embedding::Dart) -> embedding::Dart = embedding::Dart::reversed;
    let _: fn(embedding::Dart) -> usize = embedding::Dart::index;
    let _: fn(embedding::Dart) -> i64 = embedding::Dart::sign;
    let _: fn(&Diagram) -> Option<Vec<usize>> = embedding::disk_order;
    let _: fn(&Diagram, bool) -> bool = embedding::is_planar;
    let _: fn(&Diagram) -> Option<Vec<usize>> = embedding::planar_order;
    implements!(embedding::FaceLabels: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Diagram) -> Result<embedding::FaceLabels> = embedding::FaceLabels::of;
    let _: fn(&Diagram) -> Result<embedding::FaceLabels> = embedding::FaceLabels::checked;
    let _: fn(&embedding::FaceLabels, usize) -> [i64; 2] = embedding::FaceLabels::of_edge;
    let _: fn(&embedding::FaceLabels, embedding::Dart) -> i64 = embedding::FaceLabels::left;
    let _: fn(&embedding::FaceLabels) -> &[i64] = embedding::FaceLabels::all;
    let _: fn(&embedding::FaceLabels) -> &[i64] = embedding::FaceLabels::external;
    let _: fn(&embedding::FaceLabels) -> Vec<i64> = embedding::FaceLabels::internal;
    let _: fn(&embedding::FaceLabels, i64) -> bool = embedding::FaceLabels::is_external;
    let _: fn(&embedding::FaceLabels) -> usize = embedding::FaceLabels::face_count;
    let _: fn(&embedding::FaceLabels) -> usize = embedding::FaceLabels::external_count;
    let _: fn(&embedding::FaceLabels) -> usize = embedding::FaceLabels::internal_count;
    implements!(embedding::LabelViolations: Clone, Debug, Eq, Send, Sync);
    let _: fn(&embedding::LabelViolations) -> &[usize] = embedding::LabelViolations::rows;
    let _: fn(&embedding::LabelViolations) -> &[usize] = embedding::LabelViolations::columns;
    let _: fn(&embedding::LabelViolations) -> bool = embedding::LabelViolations::is_empty;
    let _: fn(&[EdgeName], usize, &Context) -> Result<Vec<Vec<usize>>> =
        embedding::cyclic_edge_orderings;
    let _: fn(&Blocks) -> bool = embedding::has_face_labels;
    let _: fn(&Diagram, &Context) -> Result<Diagram> = embedding::label_faces;
    let _: fn(&Blocks) -> Option<embedding::LabelViolations> = embedding::label_violations;
    let _: fn(usize, &[(usize, usize)]) -> bool = embedding::is_planar_graph;
    let _: fn(usize, &[(usize, usize)]) -> Option<Vec<Vec<usize>>> = embedding::planar_rotations;
    implements!(embedding::Face: Clone, Debug, Eq, Send, Sync);
    let _: fn(&embedding::Face) -> i64 = embedding::Face::label;
    let _: fn(&embedding::Face) -> bool = embedding::Face::is_external;
    let _: fn(&embedding::Face) -> &[Vec<embedding::Dart>] = embedding::Face::walks;
    let _: fn(&embedding::Face) -> Option<&[embedding::Dart]> = embedding::Face::polygon;
    implements!(embedding::Embedding: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Diagram) -> Option<embedding::Embedding> = embedding::Embedding::disk;
    let _: fn(&Diagram, &[usize]) -> Option<embedding::Embedding> =
        embedding::Embedding::disk_with_order;
    let _: fn(&Diagram, &Context) -> Result<embedding::Embedding> =
        embedding::Embedding::from_labels;
    let _: fn(&embedding::Embedding) -> Vec<Vec<i64>> = embedding::Embedding::windings;
    let _: fn(&embedding::Embedding) -> Option<Vec<[i64; 2]>> =
        embedding::Embedding::torus_windings;
    let _: fn(&embedding::Embedding) -> Vec<EdgeName> = embedding::Embedding::edge_names;
    let _: fn(&embedding::Embedding, &Diagram) -> Diagram = embedding::Embedding::label;
    let _: fn(&Diagram, Vec<Vec<usize>>, Vec<Vec<usize>>) -> Result<embedding::Embedding> =
        embedding::Embedding::new;
    let _: fn(&Diagram, Vec<Vec<usize>>) -> Result<embedding::Embedding> =
        embedding::Embedding::with_rotations;
    let _: fn(&Diagram, &Context) -> Result<embedding::Embedding> = embedding::Embedding::best;
    let _: fn(&Diagram, &Context) -> Result<embedding::Embedding> =
        embedding::Embedding::labelled_or_best;
    let _: fn(&embedding::Embedding) -> usize = embedding::Embedding::genus;
    let _: fn(&embedding::Embedding) -> &[Vec<usize>] = embedding::Embedding::boundaries;
    let _: fn(&embedding::Embedding) -> bool = embedding::Embedding::is_disk;
    let _: fn(&embedding::Embedding, usize) -> &[usize] = embedding::Embedding::rotation;
    let _: fn(&embedding::Embedding) -> &[embedding::Face] = embedding::Embedding::faces;
    let _: fn(&embedding::Embedding, embedding::Dart) -> usize = embedding::Embedding::left_face;
    let _: fn(&embedding::Embedding, embedding::Dart) -> usize = embedding::Embedding::tail;
    let _: fn(&embedding::Embedding, embedding::Dart) -> usize = embedding::Embedding::head;
    let _: fn(&embedding::Embedding, embedding::Dart) -> embedding::Dart =
        embedding::Embedding::turn_left;
    let _: fn(&embedding::Embedding, embedding::Dart) -> embedding::Dart =
        embedding::Embedding::turn_right;
    let _: fn(&embedding::Embedding, usize) -> [i64; 2] = embedding::Embedding::edge_labels;
};

// `grassmannian`
const _: () = {
    let _: fn(&[Vec<usize>], &Context) -> Result<Vec<(usize, usize)>> =
        grassmannian::exchange_violations;
    let _: fn(&[Vec<usize>], &Context) -> Result<bool> = grassmannian::is_matroid;
    let _: fn(&Diagram, Option<&EdgeSet>, &Context) -> Result<Vec<polynomial::Polynomial>> =
        grassmannian::minors_as_matchings;
    let _: fn(&Diagram, Option<&EdgeSet>, bool, &Context) -> Result<Vec<grassmannian::PathSum>> =
        grassmannian::plucker_coordinates;
    implements!(grassmannian::IndependentRelations: Clone, Debug, Eq, Send, Sync);
    let _: fn(&grassmannian::IndependentRelations) -> &[polynomial::Polynomial] =
        grassmannian::IndependentRelations::relations;
    let _: fn(&grassmannian::IndependentRelations) -> &[(u32, polynomial::Polynomial)] =
        grassmannian::IndependentRelations::solution;
    let _: fn(usize, usize, &Context) -> Result<grassmannian::IndependentRelations> =
        grassmannian::independent_plucker_relations;
    let _: fn(usize, usize, &Context) -> Result<Vec<polynomial::Polynomial>> =
        grassmannian::plucker_relations;
    implements!(grassmannian::Cuts: Clone, Debug, Eq, Send, Sync);
    let _: fn(&Diagram, Vec<usize>, Vec<Vec<usize>>) -> Result<grassmannian::Cuts> =
        grassmannian::Cuts::new;
    let _: fn(&mut grassmannian::Cuts, [usize; 2], EdgeSet) -> Result<()> = grassmannian::Cuts::add;
    let _: fn(&Diagram, &Context) -> Result<Vec<usize>> = grassmannian::boundary_order;
    implements!(grassmannian::PathSum: Clone, Debug, Default, Eq, Send, Sync);
    let _: fn(&grassmannian::PathSum) -> &polynomial::Polynomial = grassmannian::PathSum::numerator;
    implements!(grassmannian::PathMatrix: Clone, Debug, Eq, Send, Sync);
    let _: fn(&grassmannian::PathMatrix) -> &[usize] = grassmannian::PathMatrix::row_nodes;
    let _: fn(&grassmannian::PathMatrix) -> &[usize] = grassmannian::PathMatrix::column_nodes;
    let _: fn(&grassmannian::PathMatrix) -> &[Vec<grassmannian::PathSum>] =
        grassmannian::PathMatrix::entries;
    let _: fn(&Diagram, Option<&EdgeSet>, &Context) -> Result<grassmannian::PathMatrix> =
        grassmannian::connectivity_matrix;
    let _: fn(&Diagram, Option<&EdgeSet>, &Context) -> Result<grassmannian::PathMatrix> =
        grassmannian::path_matrix;
    let _: fn(&Diagram, Option<&EdgeSet>, &Context) -> Result<grassmannian::PathMatrix> =
        grassmannian::boundary_measurement;
    let _: fn(
        &Diagram,
        Option<&EdgeSet>,
        &grassmannian::Cuts,
        &Context,
    ) -> Result<grassmannian::PathMatrix> = grassmannian::boundary_measurement_with_cuts;
    let _: fn(&Diagram, Option<&EdgeSet>, bool, &Context) -> Result<polynomial::Polynomial> =
        grassmannian::loop_denominator;
};

// `isomorphism`
const _: () = {
    let _: fn(&Diagram, &Context) -> Result<Diagram> = isomorphism::canonical_diagram;
    implements!(isomorphism::ColouredGraph: Clone, Debug, Ord, Hash, Send, Sync);
    let _: fn(Vec<u32>) -> isomorphism::ColouredGraph = isomorphism::ColouredGraph::new;
    let _: fn(&mut isomorphism::ColouredGraph, usize, usize) = isomorphism::ColouredGraph::add_edge;
    let _: fn(&mut isomorphism::ColouredGraph, usize, usize) = isomorphism::ColouredGraph::add_arc;
    let _: fn(&isomorphism::ColouredGraph, &Context) -> Result<Vec<usize>> =
        isomorphism::ColouredGraph::canonical_labelling;
    let _: fn(&isomorphism::ColouredGraph, &Context) -> Result<isomorphism::ColouredGraph> =
        isomorphism::ColouredGraph::canonical_form;
    let _: fn(
        &isomorphism::ColouredGraph,
        &isomorphism::ColouredGraph,
        &Context,
    ) -> Result<Option<Vec<usize>>> = isomorphism::ColouredGraph::isomorphism;
};

// `matchings`
const _: () = {
    let _: fn(&Diagram, &Context) -> Result<BigUint> = matchings::count;
    let _: fn(&Diagram, &Context) -> Result<Vec<EdgeSet>> = matchings::perfect_matchings;
    let _: fn(&Diagram, &EdgeSet, &Context) -> Result<Vec<EdgeSet>> =
        matchings::perfect_matchings_within;
    let _: fn(&Diagram, &EdgeSet) -> Option<EdgeSet> = matchings::find_matching;
    let _: fn(&Diagram, &EdgeSet) -> Option<EdgeSet> = matchings::allowed_edges;
    let _: fn(&Diagram, &EdgeSet) -> EdgeSet = matchings::consistent_edge_removal;
    let _: fn(&[EdgeSet], &EdgeSet) -> Vec<usize> = matchings::surviving_positions;
    let _: fn(&Diagram) -> Option<usize> = matchings::source_count;
    let _: fn(&Diagram, &EdgeSet) -> Result<()> = matchings::check_matching;
    let _: fn(&Diagram, &EdgeSet, usize) -> (usize, usize) = matchings::arc;
    let _: fn(&Diagram, &EdgeSet) -> Vec<usize> = matchings::source_nodes;
    let _: fn(&Diagram, &EdgeSet) -> Vec<usize> = matchings::sink_nodes;
    let _: fn(&Diagram, &EdgeSet) -> EdgeSet = matchings::source_edges;
    let _: fn(&Diagram, &EdgeSet) -> EdgeSet = matchings::sink_edges;
    let _: fn(&Diagram, &[EdgeSet]) -> Option<usize> = matchings::fewest_loops_position;
    let _: fn(&Diagram, &Context) -> Result<Option<EdgeSet>> = matchings::default_matching;
};

// `modular`
const _: () = {
    let _: u64 = modular::PRIME;
    implements!(modular::Fp: Copy, Debug, Default, Ord, Hash, Send, Sync);
    let _: modular::Fp = modular::Fp::ZERO;
    let _: modular::Fp = modular::Fp::ONE;
    let _: fn(u64) -> modular::Fp = modular::Fp::new;
    let _: fn(u128) -> modular::Fp = modular::Fp::from_wide;
    let _: fn(modular::Fp) -> u64 = modular::Fp::value;
    let _: fn(modular::Fp) -> bool = modular::Fp::is_zero;
    let _: fn(modular::Fp, modular::Fp) -> u128 = modular::Fp::wide_mul;
    let _: fn(modular::Fp, u64) -> modular::Fp = modular::Fp::pow;
    let _: fn(modular::Fp) -> Option<modular::Fp> = modular::Fp::inverse;
    let _: fn(&mut [Vec<modular::Fp>], usize) -> Vec<usize> = modular::row_reduce;
    let _: fn(Vec<Vec<modular::Fp>>) -> usize = modular::rank;
    let _: fn(Vec<Vec<modular::Fp>>) -> Option<Vec<Vec<modular::Fp>>> = modular::invert;
    let _: fn(Vec<Vec<modular::Fp>>) -> modular::Fp = modular::determinant;
    implements!(modular::Rng: Clone, Debug, Send, Sync);
    let _: fn(u64) -> modular::Rng = modular::Rng::new;
    let _: fn(&mut modular::Rng) -> u64 = modular::Rng::next_u64;
    let _: fn(&mut modular::Rng, usize) -> usize = modular::Rng::below;
    let _: fn(&mut modular::Rng) -> modular::Fp = modular::Rng::residue;
};

// `moduli`
const _: () = {
    implements!(moduli::Flow: Clone, Debug, Default, Ord, Hash, Send, Sync);
    let _: fn(&EdgeSet, &EdgeSet) -> moduli::Flow = moduli::Flow::ratio;
    let _: fn(&moduli::Flow) -> &[(usize, i64)] = moduli::Flow::powers;
    implements!(moduli::LoopBasis: Clone, Debug, Eq, Send, Sync);
    let _: fn(&moduli::LoopBasis) -> &[moduli::Flow] = moduli::LoopBasis::gauged;
    let _: fn(&moduli::LoopBasis) -> &[moduli::Flow] = moduli::LoopBasis::global;
    let _: fn(&Diagram, moduli::Gauging) -> Result<moduli::LoopBasis> = moduli::loop_basis;
    implements!(moduli::LoopCoordinates: Clone, Debug, Eq, Send, Sync);
    let _: fn(&moduli::LoopCoordinates) -> &[Vec<i64>] = moduli::LoopCoordinates::master_space;
    let _: fn(&moduli::LoopCoordinates) -> &[Vec<i64>] = moduli::LoopCoordinates::moduli_space;
    let _: fn(&moduli::LoopCoordinates) -> &[moduli::Flow] = moduli::LoopCoordinates::basis;
    let _: fn(
        &Diagram,
        &[EdgeSet],
        moduli::Gauging,
        Option<&EdgeSet>,
        Option<&[moduli::Flow]>,
        &Context,
    ) -> Result<moduli::LoopCoordinates> = moduli::loop_coordinates;
    implements!(moduli::Gauging: Copy, Debug, Default, Eq, Hash, Send, Sync);
    let _ = [moduli::Gauging::One, moduli::Gauging::Two];
    implements!(moduli::Projection: Clone, Debug, Send, Sync);
    let _: fn(&Diagram, moduli::Gauging) -> Result<moduli::Projection> = moduli::Projection::new;
    let _: fn(&moduli::Projection) -> usize = moduli::Projection::dimension;
    let _: fn(&moduli::Projection, &EdgeSet) -> Vec<i64> = moduli::Projection::point;
    let _: fn(&Diagram, &[EdgeSet], moduli::Gauging, &Context) -> Result<Vec<Vec<i64>>> =
        moduli::moduli_space;
};

// `moves`
const _: () = {
    let _: fn(&Diagram, moduli::Gauging) -> Result<bool> = moves::has_bubbles;
    let _: fn(&Diagram) -> Diagram = moves::remove_bubbles;
    let _: fn(&Diagram) -> Result<Diagram> = moves::remove_face_bubbles;
    let _: fn(&Diagram) -> Result<Diagram> = moves::remove_labelled_bubbles;
    let _: fn(&Diagram) -> Diagram = moves::collapse_bivalent_nodes;
    let _: fn(&Diagram) -> (Diagram, Vec<usize>) = moves::collapse_with_external_nodes;
    let _: fn(&Diagram, &EdgeSet) -> Result<Diagram> = moves::delete_edges_merging_faces;
    let _: fn(&Diagram, &EdgeSet) -> Result<Diagram> = moves::higgs_edges;
    let _: fn(&embedding::Embedding) -> Vec<usize> = moves::square_faces;
    let _: fn(&Diagram, i64, &Context) -> Result<Diagram> = moves::square_move_on_face;
    let _: fn(&Diagram, [usize; 4], &Context) -> Result<Diagram> =
        moves::square_move_on_face_with_nodes;
    let _: fn(&Diagram, [usize; 4]) -> Result<Diagram> = moves::square_move_on_nodes;
    let _: fn(&Diagram) -> Diagram = moves::simplify;
};

// `on_shell_form`
const _: () = {
    implements!(on_shell_form::MinorPolynomial: Clone, Debug, Ord, Send, Sync);
    let _: fn(&on_shell_form::MinorPolynomial) -> usize = on_shell_form::MinorPolynomial::degree;
    implements!(on_shell_form::MinorProduct: Clone, Debug, Eq, Send, Sync);
    let _: fn(&on_shell_form::MinorProduct) -> (i64, i64) = on_shell_form::MinorProduct::constant;
    let _: fn(&on_shell_form::MinorProduct) -> &[(on_shell_form::MinorPolynomial, i32)] =
        on_shell_form::MinorProduct::factors;
    implements!(on_shell_form::OnShellForm: Clone, Debug, Eq, Send, Sync);
    let _: fn(&on_shell_form::OnShellForm) -> &on_shell_form::MinorProduct =
        on_shell_form::OnShellForm::rational_part;
    let _: fn(&on_shell_form::OnShellForm) -> Option<&[on_shell_form::MinorProduct; 2]> =
        on_shell_form::OnShellForm::root_part;
    let _: fn(&on_shell_form::OnShellForm) -> usize = on_shell_form::OnShellForm::map_degree;
    let _: fn(&Diagram, &Context) -> Result<on_shell_form::OnShellForm> =
        on_shell_form::on_shell_form;
    let _: fn(&Diagram, &Context) -> Result<on_shell_form::OnShellForm> =
        on_shell_form::summed_form;
};

// `polynomial`
const _: () = {
    implements!(polynomial::RationalFunction: Clone, Debug, Default, Send, Sync);
    let _: fn(&polynomial::RationalFunction) -> bool = polynomial::RationalFunction::is_zero;
    let _: fn(&polynomial::RationalFunction) -> &BigRational =
        polynomial::RationalFunction::coefficient;
    let _: fn(&polynomial::RationalFunction) -> &[(u32, i32)] =
        polynomial::RationalFunction::powers;
    let _: fn(&polynomial::RationalFunction) -> polynomial::RationalFunction =
        polynomial::RationalFunction::neg;
    let _: fn(
        &polynomial::RationalFunction,
        &polynomial::RationalFunction,
        &Context,
    ) -> Result<polynomial::RationalFunction> = polynomial::RationalFunction::mul;
    let _: fn(
        &polynomial::RationalFunction,
        i32,
        &Context,
    ) -> Result<Option<polynomial::RationalFunction>> = polynomial::RationalFunction::pow;
    let _: fn(Vec<polynomial::RationalFunction>, &Context) -> Result<polynomial::RationalFunction> =
        polynomial::RationalFunction::sum;
    let _: fn(&polynomial::RationalFunction, &Context) -> Result<polynomial::RationalFunction> =
        polynomial::RationalFunction::factored;
    let _: fn(&polynomial::RationalFunction, &Context) -> Result<polynomial::RationalFunction> =
        polynomial::RationalFunction::with_expanded_numerator;
    implements!(polynomial::Polynomial: Clone, Debug, Default, Ord, Hash, Send, Sync);
    let _: fn(u32) -> polynomial::Polynomial = polynomial::Polynomial::variable;
    let _: fn(Vec<(Vec<(u32, i32)>, BigInt)>) -> polynomial::Polynomial =
        polynomial::Polynomial::from_terms;
    let _: fn(&polynomial::Polynomial) -> bool = polynomial::Polynomial::is_zero;
    let _: fn(&polynomial::Polynomial) -> bool = polynomial::Polynomial::is_one;
    let _: fn(Vec<polynomial::Polynomial>) -> polynomial::Polynomial = polynomial::Polynomial::sum;
    let _: fn(&polynomial::Polynomial, &polynomial::Polynomial) -> polynomial::Polynomial =
        polynomial::Polynomial::add;
    let _: fn(&polynomial::Polynomial, &polynomial::Polynomial) -> polynomial::Polynomial =
        polynomial::Polynomial::sub;
    let _: fn(&polynomial::Polynomial) -> polynomial::Polynomial = polynomial::Polynomial::neg;
    let _: fn(
        &polynomial::Polynomial,
        &polynomial::Polynomial,
        &Context,
    ) -> Result<polynomial::Polynomial> = polynomial::Polynomial::mul;
    let _: fn(&polynomial::Polynomial, u32, &Context) -> Result<polynomial::Polynomial> =
        polynomial::Polynomial::pow;
};

// `polytope`
const _: () = {
    let _: fn(&Diagram, &Context) -> Result<Vec<BigUint>> = polytope::face_numbers;
    let _: fn(&[Vec<BigInt>], &Context) -> Result<Option<usize>> = polytope::affine_dimension;
    implements!(polytope::Layers<EdgeSet>: Clone, Debug, Eq, Send, Sync);
    let _: fn(&polytope::Layers<EdgeSet>) -> Vec<usize> = polytope::Layers::<EdgeSet>::sizes;
    let _: fn(&Diagram) -> Option<usize> = polytope::dimension;
    let _: fn(&Diagram, &EdgeSet) -> usize = polytope::face_dimension;
    let _: fn(&Diagram, &[EdgeSet]) -> Vec<Vec<u8>> = polytope::matching_polytope;
    let _: fn(&Diagram, &[EdgeSet]) -> Vec<Vec<u8>> = polytope::matroid_polytope;
    let _: fn(&Diagram, &Context) -> Result<Vec<Vec<EdgeSet>>> = polytope::faces;
    let _: fn(&Diagram, &Context) -> Result<polytope::Layers<EdgeSet>> = polytope::face_lattice;
};

// `positroid`
const _: () = {
    let _: fn(usize, usize, &Context) -> Result<Vec<positroid::DecoratedPermutation>> =
        positroid::bcfw_permutations;
    implements!(positroid::DecoratedPermutation: Clone, Debug, Ord, Hash, Send, Sync);
    let _: fn(Vec<usize>) -> Result<positroid::DecoratedPermutation> =
        positroid::DecoratedPermutation::new;
    let _: fn(usize, usize) -> Result<positroid::DecoratedPermutation> =
        positroid::DecoratedPermutation::top;
    let _: fn(&positroid::DecoratedPermutation) -> &[usize] =
        positroid::DecoratedPermutation::entries;
    let _: fn(&positroid::DecoratedPermutation) -> usize = positroid::DecoratedPermutation::n;
    let _: fn(&positroid::DecoratedPermutation) -> usize = positroid::DecoratedPermutation::k;
    let _: fn(&positroid::DecoratedPermutation) -> usize =
        positroid::DecoratedPermutation::dimension;
    let _: fn(&positroid::DecoratedPermutation) -> Vec<Vec<usize>> =
        positroid::DecoratedPermutation::necklace;
    let _: fn(usize, usize, &Context) -> Result<Diagram> = positroid::top_cell;
    let _: fn(&positroid::DecoratedPermutation, &Context) -> Result<Diagram> =
        positroid::permutation_diagram;
    let _: fn(usize, usize, &Context) -> Result<Vec<Diagram>> = positroid::bcfw_diagrams;
    let _: fn(&Diagram, &Context) -> Result<positroid::DecoratedPermutation> =
        positroid::decorated_permutation;
    let _: fn(&Diagram, &Context) -> Result<Vec<Vec<usize>>> = positroid::matroid_bases;
};

// `reducibility`
const _: () = {
    implements!(reducibility::Criterion: Copy, Debug, Default, Eq, Hash, Send, Sync);
    let _: fn(moduli::Gauging) -> reducibility::Criterion = reducibility::Criterion::Moduli;
    let _ = [reducibility::Criterion::Grassmannian];
    let _: fn(&Diagram, &Context) -> Result<Option<usize>> = reducibility::grassmannian_dimension;
    let _: fn(&Diagram, reducibility::Criterion, &Context) -> Result<bool> =
        reducibility::is_reduced;
    let _: fn(&Diagram, reducibility::Criterion, &Context) -> Result<EdgeSet> =
        reducibility::redundant_edges;
    let _: fn(&Diagram, reducibility::Criterion, &Context) -> Result<Vec<EdgeSet>> =
        reducibility::reductions;
    let _: fn(&Diagram, reducibility::Criterion, &Context) -> Result<Vec<EdgeSet>> =
        reducibility::removable_edges;
    let _: fn(&Diagram, &Context) -> Result<bool> = reducibility::has_non_plucker_poles;
    let _: fn(&Diagram, &Context) -> Result<Diagram> = reducibility::reduce;
};

// `square_moves`
const _: () = {
    implements!(square_moves::SquareMoveClass: Clone, Debug, Send, Sync);
    let _: fn(&square_moves::SquareMoveClass) -> usize = square_moves::SquareMoveClass::size;
    let _: fn(&square_moves::SquareMoveClass) -> &[(usize, usize)] =
        square_moves::SquareMoveClass::moves;
    let _: fn(&Diagram, &Context) -> Result<square_moves::SquareMoveClass> =
        square_moves::square_move_class;
};

// `stratification`
const _: () = {
    let _: fn(
        &Diagram,
        reducibility::Criterion,
        &Context,
    ) -> Result<polytope::Layers<Vec<EdgeSet>>> = stratification::boundaries;
    let _: fn(&Diagram, reducibility::Criterion, &Context) -> Result<Vec<u128>> =
        stratification::numbers;
    let _: fn(&Diagram, reducibility::Criterion, &Context) -> Result<BigInt> =
        stratification::euler_number;
};

// `testing`
const _: () = {
    let _: fn(&str) -> Diagram = testing::diagram;
    let _: fn() -> Diagram = testing::square_box;
    let _: fn() -> Diagram = testing::g35;
    let _: fn() -> Diagram = testing::two_squares;
    let _: fn(usize, usize) -> Diagram = testing::grid;
    let _: fn(u64, usize, usize) -> Diagram = testing::random_planar;
    let _: fn(u64, usize, usize, usize) -> Diagram = testing::random_nonplanar;
    let _: fn(u64, usize, usize, usize) -> Diagram = testing::random_labelled;
    let _: fn(u64) -> Diagram = testing::random_untidy;
    let _: fn(&Diagram, &Diagram) -> Diagram = testing::disjoint_union;
    let _: fn(&Diagram, usize, u64) -> Diagram = testing::widened;
    let _: fn(&Diagram, u64) -> Diagram = testing::shuffled;
    let _: fn(&mut modular::Rng, usize) -> positroid::DecoratedPermutation =
        testing::random_permutation;
    let _: fn(u64, usize) -> Diagram = testing::random_reduced_planar;
};

// `varieties`
const _: () = {
    implements!(varieties::Search: Clone, Debug, Send, Sync);
    let _: fn(usize, usize, &Context) -> Result<varieties::Search> = varieties::Search::new;
    let _: fn(&varieties::Search) -> usize = varieties::Search::piece_count;
    let _: fn(&varieties::Search) -> usize = varieties::Search::pieces_left;
    let _: fn(&varieties::Search) -> String = varieties::Search::checkpoint;
    let _: fn(&mut varieties::Search, &str, &Context) -> Result<()> = varieties::Search::merge;
    let _: fn(&varieties::Search, &Context) -> Result<Vec<Diagram>> = varieties::Search::varieties;
    implements!(varieties::Shard: Copy, Debug, Eq, Send, Sync);
    let _: varieties::Shard = varieties::Shard::WHOLE;
    let _: fn(usize, usize) -> Result<varieties::Shard> = varieties::Shard::new;
    let _: fn(usize, usize, &Context) -> Result<Vec<Diagram>> = varieties::on_shell_varieties;
    let _: fn(&Diagram, &Diagram, &Context) -> Result<bool> = varieties::equivalent_varieties;
    let _: fn(&[[usize; 3]], &Context) -> Result<Diagram> = varieties::mhv_diagram;
};

// `zig_zags`
const _: () = {
    implements!(zig_zags::ZigZag: Clone, Debug, Ord, Send, Sync);
    let _: fn(&zig_zags::ZigZag) -> &[embedding::Dart] = zig_zags::ZigZag::darts;
    let _: fn(&zig_zags::ZigZag) -> bool = zig_zags::ZigZag::is_closed;
    let _: fn(&zig_zags::ZigZag) -> moduli::Flow = zig_zags::ZigZag::flow;
    let _: fn(&zig_zags::ZigZag) -> bool = zig_zags::ZigZag::crosses_itself;
    let _: fn(&zig_zags::ZigZag) -> zig_zags::ZigZag = zig_zags::ZigZag::reversed;
    let _: fn(&Diagram, &embedding::Embedding) -> Vec<zig_zags::ZigZag> = zig_zags::paths;
    let _: fn(&Diagram, &Context) -> Result<Vec<Vec<zig_zags::ZigZag>>> =
        zig_zags::paths_from_labels;
    let _: fn(&[zig_zags::ZigZag]) -> Vec<(usize, usize)> = zig_zags::bad_double_crossings;
    let _: fn(&zig_zags::ZigZag, &[EdgeSet], &Context) -> Result<Vec<(usize, usize)>> =
        zig_zags::as_matching_ratios;
};

// The top level
const _: () = {
    implements!(Context: Clone, Debug, Default, Send, Sync);
    let _: fn() -> Context = Context::new;
    let _: fn(&Context) -> Context = Context::child;
    let _: fn(&Context, Duration) -> Context = Context::with_timeout;
    let _: fn(&Context) = Context::cancel;
    let _: fn(&Context) = Context::reset;
    let _: fn(&Context) -> bool = Context::is_cancelled;
    let _: fn(&Context) -> Result<()> = Context::check;
    let _: fn(&Context) -> usize = Context::memory_budget;
    let _: fn(&Context, usize) = Context::set_memory_budget;
    let _: fn(&Context, usize, &str) -> Result<()> = Context::check_memory;
    let _: fn(&Context) -> Option<Progress> = Context::progress;
    implements!(Progress: Clone, Debug, Eq, Send, Sync);
    let _: fn(Progress) -> String = |value| value.label;
    let _: fn(Progress) -> u64 = |value| value.done;
    let _: fn(Progress) -> Option<u64> = |value| value.total;
    implements!(Task: Send, Sync);
    let _: fn(&Task, u64) -> Result<()> = Task::advance;
    implements!(Block: Copy, Debug, Display, Eq, Hash, Send, Sync);
    let _ = [Block::TopLeft, Block::TopRight, Block::BottomLeft, Block::BottomRight];
    let _: [Block; 4] = Block::ALL;
    implements!(Blocks: Clone, Debug, Eq, Hash, FromStr, Send, Sync);
    let _: fn([Vec<Vec<Vec<EdgeName>>>; 4]) -> Result<Blocks> = Blocks::new;
    let _: fn(&mut Blocks, EdgeName) = Blocks::mark_scaled;
    let _: fn(&Blocks) -> Shape = Blocks::shape;
    let _: fn(&Blocks) -> &[(EdgeName, usize, usize)] = Blocks::entries;
    let _: fn(&Blocks) -> Vec<EdgeName> = Blocks::duplicate_edges;
    implements!(Colour: Copy, Debug, Ord, Hash, Send, Sync);
    let _ = [Colour::White, Colour::Black];
    let _: fn(Colour) -> Colour = Colour::opposite;
    implements!(Diagram: Clone, Debug, Display, Ord, Hash, FromStr, Send, Sync);
    let _: fn(&Blocks) -> Result<Diagram> = Diagram::from_blocks;
    let _: fn(&Diagram) -> Shape = Diagram::shape;
    let _: fn(&Diagram) -> usize = Diagram::node_count;
    let _: fn(&Diagram) -> usize = Diagram::edge_count;
    let _: fn(&Diagram) -> &[Edge] = Diagram::edges;
    let _: fn(&Diagram, usize) -> &Edge = Diagram::edge;
    let _: fn(&Diagram, usize) -> &EdgeName = Diagram::name;
    let _: fn(&Diagram, &EdgeName) -> Result<usize> = Diagram::edge_index;
    let _: fn(&Diagram) -> EdgeSet = Diagram::all_edges;
    let _: fn(&Diagram, usize) -> &[usize] = Diagram::incident;
    let _: fn(&Diagram, usize) -> usize = Diagram::degree;
    let _: fn(&Diagram, usize) -> Colour = Diagram::colour;
    let _: fn(&Diagram, usize) -> bool = Diagram::is_external;
    let _: fn(&Diagram) -> usize = Diagram::external_count;
    let _: fn(&Diagram, usize) -> Option<usize> = Diagram::leg;
    let _: fn(&Diagram, usize) -> Option<usize> = Diagram::external_end;
    let _: fn(&Diagram) -> EdgeSet = Diagram::external_edges;
    let _: fn(&Diagram) -> [Vec<Vec<Vec<usize>>>; 4] = Diagram::block_matrices;
    let _: fn(&Diagram, Option<&EdgeSet>) -> Vec<Vec<Vec<usize>>> = Diagram::adjacency;
    let _: fn(&Diagram) -> Blocks = Diagram::to_blocks;
    let _: fn(&Diagram, &EdgeSet) -> Diagram = Diagram::without_edges;
    let _: fn(&Diagram, &EdgeSet) -> Diagram = Diagram::restricted_to;
    let _: fn(&Diagram) = Diagram::evcxr_display;
    implements!(Edge: Clone, Debug, Ord, Hash, Send, Sync);
    let _: fn(&Edge) -> &EdgeName = Edge::name;
    let _: fn(&Edge) -> usize = Edge::white;
    let _: fn(&Edge) -> usize = Edge::black;
    let _: fn(&Edge, usize) -> usize = Edge::other;
    implements!(EdgeName: Clone, Debug, Display, Ord, Hash, FromStr, Send, Sync);
    let _: fn(&str) -> EdgeName = EdgeName::symbol;
    let _: fn(&EdgeName) -> &str = EdgeName::head;
    let _: fn(&EdgeName) -> &[Index] = EdgeName::indices;
    let _: fn(&EdgeName) -> bool = EdgeName::is_symbol;
    let _: fn(&EdgeName) -> bool = EdgeName::is_subscripted;
    let _: fn(&EdgeName) -> Option<(&Index, &Index)> = EdgeName::face_labels;
    let _: fn(&EdgeName, &str) -> EdgeName = EdgeName::with_head;
    let _: fn(&EdgeName) = EdgeName::evcxr_display;
    implements!(Index: Clone, Debug, Display, Ord, Hash, Send, Sync);
    let _: fn(i64) -> Index = Index::Integer;
    let _: fn(Box<str>) -> Index = Index::Number;
    let _: fn(Box<str>) -> Index = Index::String;
    let _: fn(EdgeName) -> Index = Index::Name;
    let _: fn(&Index) -> Option<i64> = Index::as_integer;
    implements!(Shape: Copy, Debug, Default, Ord, Hash, Send, Sync);
    let _: fn(Shape) -> usize = |value| value.internal_white;
    let _: fn(Shape) -> usize = |value| value.external_white;
    let _: fn(Shape) -> usize = |value| value.internal_black;
    let _: fn(Shape) -> usize = |value| value.external_black;
    let _: fn(usize, usize, usize, usize) -> Shape = Shape::new;
    let _: fn(Shape) -> usize = Shape::white;
    let _: fn(Shape) -> usize = Shape::black;
    implements!(EdgeSet: Clone, Debug, Default, Ord, Hash, Send, Sync);
    let _: fn() -> EdgeSet = EdgeSet::new;
    let _: fn(usize) -> EdgeSet = EdgeSet::full;
    let _: fn(&EdgeSet, usize) -> bool = EdgeSet::contains;
    let _: fn(&mut EdgeSet, usize) -> bool = EdgeSet::insert;
    let _: fn(&mut EdgeSet, usize) -> bool = EdgeSet::remove;
    let _: fn(&EdgeSet, usize) -> EdgeSet = EdgeSet::without;
    let _: fn(&EdgeSet) -> usize = EdgeSet::len;
    let _: fn(&EdgeSet) -> bool = EdgeSet::is_empty;
    let _: fn(&EdgeSet, &EdgeSet) -> bool = EdgeSet::is_subset;
    let _: fn(&EdgeSet, &EdgeSet) -> bool = EdgeSet::is_disjoint;
    let _: fn(&EdgeSet) -> Option<usize> = EdgeSet::first;
    let _: fn(&EdgeSet) = EdgeSet::evcxr_display;
    implements!(Error: Clone, Debug, Display, Eq, Send, Sync);
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> &str = Error::message;
    let _: fn(&Error) -> Option<&str> = Error::hint;
    let _: fn(&Error) -> Option<Block> = Error::block;
    implements!(ErrorKind: Copy, Debug, Eq, Hash, Send, Sync);
    let _ = [
        ErrorKind::MalformedDiagram,
        ErrorKind::FaceLabels,
        ErrorKind::InvalidArgument,
        ErrorKind::NoAnswer,
        ErrorKind::Limit,
        ErrorKind::Cancelled,
        ErrorKind::TimedOut,
    ];
};
