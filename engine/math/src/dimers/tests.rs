use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Signed;

use super::words::Words;
use super::*;
use crate::diagrams::matchings;
use crate::surfaces::{moves, zig_zags};
use crate::{EdgeName, EdgeSet, testing};
use kasteleyn_algebra::lattice::plane::{cross, dot, minus, normal_frames, plus, times};
use kasteleyn_base::Rng;

/// Every polygon in the square from 0 to `size`, up to equivalence, with at most this doubled area.
fn polygons(size: i64, most_faces: i64) -> BTreeSet<Polygon> {
    let points = itertools::iproduct!(0..=size, 0..=size).map(<[i64; 2]>::from).collect_vec();
    let triangles = points.iter().copied().combinations(3).filter_map(|t| Polygon::hull(&t).ok());
    let (mut pending, mut found) = (triangles.collect_vec(), BTreeSet::new());
    while let Some(polygon) = pending.pop() {
        if polygon.doubled_area() <= most_faces && found.insert(polygon.clone()) {
            let grown = |&point| Polygon::hull(&[polygon.corners(), &[point]].concat()).unwrap();
            pending.extend(points.iter().map(grown));
        }
    }
    found.iter().map(Polygon::normal_form).collect()
}

fn tiling_of(polygon: &Polygon) -> Tiling {
    Tiling::new(&brane_tiling(polygon, &Context::new()).unwrap(), &Context::new()).unwrap()
}

fn named(name: &str) -> Tiling {
    tiling_of(&Polygon::named(name).unwrap())
}

fn polygon_of(tiling: &Tiling) -> Polygon {
    let points = tiling.toric_diagram(&Context::new()).unwrap();
    Polygon::hull(&points.into_iter().map(|point| point.0).collect_vec()).unwrap()
}

/// Random tilings of the torus, most of them inconsistent.
fn random_tilings(count: u64) -> impl Iterator<Item = Tiling> {
    let diagram = |seed: u64| {
        let pairs = 1 + seed as usize % 3;
        testing::random_labelled(seed, pairs, 2 * pairs + seed as usize / 3 % 3, 0)
    };
    (0..count).filter_map(move |seed| Tiling::new(&diagram(seed), &Context::new()).ok())
}

#[test]
fn the_normal_form_is_the_same_for_equivalent_polygons() {
    let mut rng = Rng::new(1);
    for polygon in polygons(3, 18) {
        let mut corners = polygon.corners().to_vec();
        for _ in 0..5 {
            let shear = rng.below(7) as i64 - 3;
            corners
                .iter_mut()
                .for_each(|point| *point = [point[1] + 2, point[0] + shear * point[1]]);
        }
        assert_eq!(Polygon::hull(&corners).unwrap().normal_form(), polygon);
    }
}

#[test]
fn a_polygon_gives_a_consistent_tiling_that_gives_it_back() {
    let mut rng = Rng::new(2);
    let mut random = || [0; 6].map(|_| [rng.below(8) as i64, rng.below(6) as i64]);
    let large = (0..12).flat_map(|_| Polygon::hull(&random())).collect_vec();
    for polygon in polygons(3, 18).into_iter().chain(large) {
        let tiling = tiling_of(&polygon);
        assert!(tiling.is_consistent(), "{polygon:?}");
        assert_eq!(tiling.embedding().faces().len() as i64, polygon.doubled_area());
        assert_eq!(polygon_of(&tiling), polygon.normal_form());
        assert_eq!(tiling.strands().unwrap().classes.len(), polygon.steps().len());
    }
}

#[test]
fn the_sixteen_reflexive_polygons_have_thirty_phases() {
    let context = Context::new();
    // By Pick's theorem, one interior point means as many boundary steps as faces.
    let is_reflexive = |polygon: &Polygon| polygon.doubled_area() == polygon.steps().len() as i64;
    let long_triangle = Polygon::hull(&[[0, 0], [4, 0], [0, 2]]).unwrap().normal_form();
    let mut reflexive: BTreeSet<_> = polygons(3, 9).into_iter().filter(is_reflexive).collect();
    reflexive.insert(long_triangle);
    assert_eq!(reflexive.len(), 16);
    let mut total = 0;
    for polygon in reflexive {
        let phases = tiling_of(&polygon).toric_phases(&context).unwrap();
        for phase in &phases {
            let tiling = Tiling::new(phase, &context).unwrap();
            assert_eq!(polygon_of(&tiling), polygon);
            assert_eq!(tiling.toric_phases(&context).unwrap(), phases);
        }
        total += phases.len();
    }
    assert_eq!(total, 30);
    let counts =
        ["F0", "dP1", "dP2", "dP3"].map(|name| named(name).toric_phases(&context).unwrap().len());
    assert_eq!(counts, [2, 1, 2, 4]);
}

#[test]
fn seiberg_duality_is_the_square_move_and_collapse() {
    let context = Context::new();
    for polygon in polygons(3, 8) {
        let tiling = tiling_of(&polygon);
        let words = Words::of(tiling.embedding());
        let fast = words.squares().into_iter().map(|square| words.dual(square).canonical_parts());
        let plain = moves::square_faces(tiling.embedding()).into_iter().map(|face| {
            let label = tiling.embedding().faces()[face].label();
            let moved = moves::square_move_on_face(tiling.diagram(), label, &context).unwrap();
            let dual = Tiling::new(&moves::collapse_bivalent_nodes(&moved), &context).unwrap();
            Words::of(dual.embedding()).canonical_parts()
        });
        assert_eq!(fast.sorted().collect_vec(), plain.sorted().collect_vec());
    }
}

#[test]
fn the_determinant_counts_the_matchings_with_kasteleyn_signs() {
    let context = Context::new();
    for tiling in random_tilings(400).chain(polygons(3, 9).iter().map(tiling_of)) {
        let mut listed: BTreeMap<Point, BigUint> = BTreeMap::new();
        for term in tiling.characteristic_polynomial(true, &context).unwrap() {
            *listed.entry(term.exponents()).or_default() += 1_u8;
        }
        assert_eq!(tiling.toric_diagram(&context).unwrap(), listed.into_iter().collect_vec());

        // Up to the signs of z, w and the whole, a term is negative when both powers are odd.
        let corners = tiling.newton_corners(&context).unwrap();
        let terms = tiling.determinant(&corners, normal_frames(&corners)[0], &context).unwrap();
        let fits = |(a, b, c): (i64, i64, i64)| {
            let is_odd = |[x, y]: Point| (x * y + a * x + b * y + c) % 2 != 0;
            terms.iter().all(|(point, value)| value.is_negative() == is_odd(*point))
        };
        assert!(itertools::iproduct!(0..2, 0..2, 0..2).any(fits), "{}", tiling.diagram());
    }
}

#[test]
fn multiplicities_past_64_bits_are_binomial_along_a_side() {
    let tiling = tiling_of(&Polygon::hull(&[[0, 0], [70, 0], [0, 1]]).unwrap());
    let points = tiling.toric_diagram(&Context::new()).unwrap();
    let binomial = |k: u32| num_integer::binomial(BigUint::from(70_u32), k.into());
    let expected = (0..=70).map(binomial).chain([1_u8.into()]).sorted();
    assert!(points.into_iter().map(|point| point.1).sorted().eq(expected));
}

/// The conditions as they are stated, on a stretch of the cover long enough for these small tilings.
fn is_consistent_on_the_cover(tiling: &Tiling) -> bool {
    let lift = |path: &zig_zags::ZigZag| {
        let mut cell = [0, 0];
        let steps = path.darts().iter().cycle().take(9 * path.darts().len()).map(|dart| {
            let from = cell;
            cell = plus(cell, times(dart.sign(), tiling.windings[dart.edge()]));
            (dart.edge(), if dart.is_from_white() { from } else { cell })
        });
        steps.collect_vec()
    };
    let lifts =
        zig_zags::paths(tiling.diagram(), tiling.embedding()).iter().map(lift).collect_vec();
    if !lifts.iter().all(|lift| lift.iter().all_unique()) {
        return false;
    }
    itertools::iproduct!(&lifts, &lifts).all(|(first, second)| {
        let mut times_by_shift: BTreeMap<Point, Vec<usize>> = BTreeMap::new();
        for (a, (time, b)) in itertools::iproduct!(first, second.iter().enumerate()) {
            if a.0 == b.0 {
                times_by_shift.entry(minus(a.1, b.1)).or_default().push(time);
            }
        }
        // A path and its shift by one of its own periods are the same line.
        let period = minus(first[first.len() / 9].1, first[0].1);
        let is_one_line = |&shift: &Point| {
            first == second
                && cross(shift, period) == 0
                && dot(shift, period) % dot(period, period) == 0
        };
        times_by_shift
            .iter()
            .all(|(shift, times)| is_one_line(shift) || times.is_sorted_by(|a, b| a > b))
    })
}

#[test]
fn proper_order_is_consistency_on_the_cover() {
    let context = Context::new();
    let mut cases = random_tilings(900).collect_vec();
    for tiling in ["F0", "dP2", "dP3"].map(named) {
        for edges in (0..tiling.diagram().edge_count()).combinations(2) {
            let edges: EdgeSet = edges.into_iter().collect();
            let higgsed = moves::delete_edges_merging_faces(tiling.diagram(), &edges).unwrap();
            cases.extend(Tiling::new(&higgsed, &context));
        }
    }
    let consistent = cases.iter().filter(|tiling| tiling.is_consistent()).count();
    assert!(consistent > 50 && cases.len() - consistent > 50, "{consistent} of {}", cases.len());
    for tiling in cases {
        assert_eq!(
            tiling.is_consistent(),
            is_consistent_on_the_cover(&tiling),
            "{}",
            tiling.diagram()
        );
    }
}

#[test]
fn r_charges_meet_the_constraints_and_maximise_a() {
    for polygon in polygons(3, 12) {
        let tiling = tiling_of(&polygon);
        let (diagram, charges) = (tiling.diagram(), tiling.r_charges().unwrap());
        for node in diagram.internal_nodes() {
            let sum: f64 = diagram.incident(node).iter().map(|&edge| charges[edge]).sum();
            assert!((sum - 2.0).abs() < 1e-11);
        }
        for face in tiling.embedding().faces() {
            let sum: f64 = face.walks()[0].iter().map(|side| 1.0 - charges[side.edge()]).sum();
            assert!((sum - 2.0).abs() < 1e-11);
        }
        // The zig-zags span the symmetries that can mix with R.
        for path in zig_zags::paths(diagram, tiling.embedding()) {
            let along = |power: i32| -> f64 {
                let term = |d: &crate::surfaces::embedding::Dart| {
                    (d.sign() as f64).powi(3 - power) * (charges[d.edge()] - 1.0).powi(power)
                };
                path.darts().iter().map(term).sum()
            };
            assert!(along(2).abs() < 1e-10 && along(1) < 0.0, "{polygon:?}");
        }
    }
    let spp = named("SPP").r_charges().unwrap();
    assert!(spp.iter().any(|charge| (charge - 1.0 / 3_f64.sqrt()).abs() < 1e-12));
    assert_eq!(named("conifold").r_charges().unwrap(), [0.5; 4]);
}

#[test]
fn a_superpotential_gives_a_diagram_that_gives_it_back() {
    let context = Context::new();
    let tilings = polygons(3, 9).into_iter().map(|polygon| tiling_of(&polygon).diagram);
    let others = (0..200).map(|seed| testing::random_labelled(seed, 3, 6, 0));
    for diagram in tilings.chain(others) {
        let terms = superpotential(&diagram, &context).unwrap();
        assert_eq!(from_superpotential(&terms).unwrap(), diagram);
        assert_eq!(keeps_orders(&terms, &context), Ok(true));
        let unordered = |term: &Term| {
            Term::product(term.is_positive(), term.fields().iter().cloned().sorted().collect())
        };
        assert_eq!(
            from_superpotential(&terms.iter().map(unordered).collect_vec()).unwrap(),
            diagram
        );
    }
}

#[test]
fn the_labels_of_every_phase_give_back_its_words() {
    let context = Context::new();
    for polygon in polygons(3, 10).into_iter().chain((2..7).flat_map(|p| Polygon::y(p, p / 2))) {
        for phase in Words::of(tiling_of(&polygon).embedding()).phases(&context).unwrap() {
            let read = Tiling::new(&phase.to_diagram().unwrap(), &context).unwrap();
            assert_eq!(Words::of(read.embedding()).canonical_parts(), [phase]);
        }
    }
}

#[test]
fn fields_without_labels_get_them_and_faulty_fields_are_named() {
    let word = |positive, text: &str| {
        Term::word(positive, text.split('.').map(EdgeName::symbol).collect())
    };
    let conifold = from_superpotential(&[word(true, "a.c.b.d"), word(false, "a.d.b.c")]).unwrap();
    assert_eq!(conifold.to_string().matches("[2, 1]").count(), 2);
    assert_eq!(is_consistent(&conifold, &Context::new()), Ok(true));
    assert_eq!(matchings::perfect_matchings(&conifold, &Context::new()).unwrap().len(), 4);
    let error = from_superpotential(&[word(true, "a.b.c"), word(false, "a.c.c")]).unwrap_err();
    assert!(error.message().contains("field b is in 1 positive and 0 negative"));
}

#[test]
fn the_search_for_a_low_genus_finds_the_torus_of_a_shuffled_tiling() {
    let tiling = tiling_of(&Polygon::hull(&[[0, 0], [4, 0], [0, 4]]).unwrap());
    for seed in 0..10 {
        let best = Embedding::best(&testing::shuffled(tiling.diagram(), seed), &Context::new());
        assert_eq!(best.unwrap().genus(), 1);
    }
}

#[test]
fn what_is_no_tiling_is_refused() {
    let message = |diagram| Tiling::new(&diagram, &Context::new()).unwrap_err().to_string();
    assert!(message(testing::two_squares()).contains("external"));
    assert!(message(testing::diagram("{{{X[1,2]+X[2,1]}},{{}},{},{}}")).contains("genus 0"));
    assert!(message(testing::diagram("{{{X[1,1]+Y[1,1]}},{{}},{},{}}")).contains("not a disk"));
    assert!(Polygon::hull(&[[0, 0], [1, 1], [2, 2]]).is_err() && Polygon::y(2, 3).is_err());
    assert!(brane_tiling(&Polygon::y(5000, 1).unwrap(), &Context::new()).is_err());
}
