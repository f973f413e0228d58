//! A program written against version 0.1. It must compile and pass unchanged with every later one.
//!
//! The generic items and the operators are used here, and all others are named in `signatures`.

mod signatures;

use kasteleyn_math::embedding::{Dart, Embedding};
use kasteleyn_math::modular::{Fp, Rng};
use kasteleyn_math::polynomial::{Polynomial, RationalFunction};
use kasteleyn_math::varieties::{Search, Shard};
use kasteleyn_math::*;
use num_bigint::BigInt;
use num_rational::BigRational;

/// Written by `onShellVarieties[3, 6, Shard -> {2, 3}, Checkpoint -> ...]`.
const CHECKPOINT: &str = include_str!("../../../../tests/released/g36-shard.checkpoint");
/// What `onShellVarieties[3, 6]` printed.
const VARIETIES: &str = include_str!("../../../../tests/released/g36-varieties.wl");

#[test]
fn a_saved_search_resumes() -> Result<()> {
    let context = Context::new();
    let mut search = Search::new(3, 6, &context)?;
    search.merge(CHECKPOINT, &context)?;
    let done = CHECKPOINT.lines().filter(|line| line.starts_with("done")).count();
    assert!(done > 0 && search.pieces_left() > 0);
    assert_eq!(search.pieces_left() + done, search.piece_count());
    // The shards of a search must not change, or those of two versions would leave gaps.
    search.run(Shard::new(1, 3)?, &context, |_| Err(Error::invalid("this shard was done")))?;
    search.run(Shard::WHOLE, &context, |_| Ok::<(), Error>(()))?;
    let found: Vec<String> = search.varieties(&context)?.iter().map(Diagram::to_string).collect();
    assert_eq!(format!("{{{}}}", found.join(", ")), VARIETIES.trim());
    Ok(())
}

#[test]
fn diagrams_are_built_from_any_iterator() -> Result<()> {
    let name = EdgeName::indexed("X", [1, 2]);
    let indices = [Index::from(1_i64), 2_i32.into(), 3_usize.into(), (&Index::Integer(4)).into()];
    assert_eq!(name.with_indices(indices).to_string(), "X[1, 2, 3, 4]");
    assert_eq!(EdgeName::subscripted("X", [1]).to_string(), "Subscript[X, 1]");

    let nodes = [(Colour::White, false), (Colour::Black, true)];
    let leg = Diagram::from_graph(&nodes, [(name, 1, 0)])?;
    assert_eq!(Diagram::from_entries(leg.shape(), leg.entries())?, leg);
    assert!(leg.internal_nodes().eq([0]) && leg.external_nodes().eq([1]));
    assert_eq!(Shape::of(&leg.shape().filled('0'))?, leg.shape());
    assert_eq!(testing::assorted(4).chain(testing::assorted_labelled(4)).count(), 8);
    Ok(())
}

#[test]
fn edge_sets_have_their_operators() {
    let (a, mut b): (EdgeSet, _) = ([1, 2].into_iter().collect(), EdgeSet::new());
    b.extend([2, 200]);
    let results = [&a | &b, &a & &b, &a ^ &b, &a - &b];
    let members = results.each_ref().map(|set| set.iter().collect::<Vec<_>>());
    assert_eq!(members, [vec![1, 2, 200], vec![2], vec![1, 200], vec![1]]);
    let mut assigned = [(); 4].map(|()| a.clone());
    assigned[0] |= &b;
    assigned[1] &= &b;
    assigned[2] ^= &b;
    assigned[3] -= &b;
    assert_eq!(assigned, results);
}

#[test]
fn errors_and_progress_take_any_text() -> Result<()> {
    let errors = [
        Error::new(ErrorKind::FaceLabels, "cause"),
        Error::invalid(String::from("cause")),
        Error::no_answer("cause"),
        Error::limit("cause"),
        Error::malformed(Block::TopLeft, "cause"),
    ];
    for error in errors {
        let boxed: Box<dyn std::error::Error> = error.with_hint("hint").into();
        assert_eq!(boxed.to_string(), "cause; hint");
    }
    let context = Context::new();
    context.subscribe(|progress: &Progress| assert_eq!(progress.label, "work"));
    let task: Task = context.task("work", Some(2));
    task.advance(1)?;
    assert_eq!(context.progress().map(|progress| progress.done), Some(1));
    Ok(())
}

#[test]
fn results_are_read_through_iterators() -> Result<()> {
    let (context, square) = (Context::new(), positroid::top_cell(2, 4, &Context::new())?);
    let lattice = polytope::face_lattice(&square, &context)?;
    assert_eq!(lattice.levels().iter().map(Vec::len).collect::<Vec<_>>(), [1, 8, 18, 17, 7]);
    assert_eq!(lattice.arrows().filter(|arrow| arrow.0 == 0).count(), 8);
    assert_eq!(polytope::distinct_points(&["a", "b", "a"]), [(0, 2), (1, 1)]);
    assert_eq!(square_moves::square_move_class(&square, &context)?.diagrams().len(), 2);

    let form = on_shell_form::on_shell_form(&square, &context)?;
    let (pole, exponent) = &form.rational_part().factors()[0];
    assert_eq!((pole.terms().next(), *exponent), (Some((1, &[vec![0, 1]][..])), -1));

    let all = matchings::perfect_matchings(&square, &context)?;
    let mut looping = 0;
    for matching in &all {
        let paths = grassmannian::path_matrix(&square, Some(matching), &context)?;
        looping +=
            usize::from(paths.entries().iter().flatten().any(|sum| sum.loop_factors().count() > 0));
    }
    assert_eq!((all.len(), looping), (7, 2));

    let disk: Embedding = Embedding::from_labels(&square, &context)?;
    let sides: &[Dart] = disk.faces().iter().find_map(|face| face.polygon()).unwrap();
    let powers = sides.iter().map(|side| (side.edge(), side.sign()));
    assert_eq!(moduli::Flow::along(sides.iter().copied()), moduli::Flow::new(powers));
    Ok(())
}

#[test]
fn polynomials_convert_and_factor() -> Result<()> {
    let (context, x) = (Context::new(), Polynomial::variable(0));
    let difference = x.mul(&x, &context)?.sub(&Polynomial::constant(4));
    assert_eq!(difference.terms().last(), Some((&[][..], &BigInt::from(-4))));
    let half = RationalFunction::from(BigRational::new(1.into(), 2.into()));
    let factored = RationalFunction::from(&difference).mul(&half, &context)?.factored(&context)?;
    assert_eq!((factored.factors().count(), factored.coefficient()), (2, half.coefficient()));
    Ok(())
}

#[test]
fn residues_have_their_operators() {
    let (a, b) = (Fp::from(-3), Fp::new(5));
    assert_eq!([a + b, a - b, a * b, -a], [2, -8, -15, 3].map(Fp::from));
    let mut c = a;
    c += b;
    c *= b;
    c -= a;
    assert_eq!(c.value(), 13);

    let mut rows = [vec![a, b], vec![a, a]];
    assert_eq!(modular::row_reduce_polling(&mut rows, 2, &|| Err("stop")), Err("stop"));
    assert_eq!(modular::row_reduce_polling::<()>(&mut rows, 2, &|| Ok(())), Ok(vec![0, 1]));
    let mut items = [0, 1, 2, 3, 4];
    Rng::new(1).shuffle(&mut items);
    assert_eq!(items, [1, 0, 3, 4, 2]);
}
