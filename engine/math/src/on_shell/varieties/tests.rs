use std::sync::OnceLock;

use itertools::Itertools;

use super::*;
use crate::on_shell::positroid::top_cell;
use crate::on_shell::reducibility;
use crate::{ErrorKind, polytopes, testing};
use kasteleyn_base::Rng;

pub(crate) fn g36_varieties() -> &'static [Diagram] {
    static FOUND: OnceLock<Vec<Diagram>> = OnceLock::new();
    FOUND.get_or_init(|| on_shell_varieties(3, 6, &Context::new()).unwrap())
}

fn finished(k: usize, n: usize, shard: Shard) -> Search {
    let mut search = Search::new(k, n, &Context::new()).unwrap();
    search.run(shard, &Context::new(), |_| Ok::<(), Error>(())).unwrap();
    search
}

#[test]
fn finds_the_published_numbers_of_varieties() {
    for (k, n, count) in
        [(0, 3, 1), (1, 4, 1), (3, 4, 1), (2, 4, 1), (2, 5, 2), (3, 5, 2), (2, 6, 5), (4, 6, 5)]
    {
        let found = on_shell_varieties(k, n, &Context::new()).unwrap();
        assert_eq!(found.len(), count);
        assert!(
            found
                .iter()
                .all(|diagram| crate::diagrams::matchings::source_count(diagram) == Some(k))
        );
    }
    assert_eq!(g36_varieties().len(), 24);
}

/// A random walk that moves one end of an edge at a time knows no normal form and no pruning.
#[test]
fn rewired_diagrams_are_in_the_classes_found() {
    let (context, mut rng) = (Context::new(), Rng::new(8));
    let numbers = |diagram: &Diagram| {
        stratification::numbers(diagram, Criterion::Grassmannian, &context).unwrap()
    };
    let classes = g36_varieties().iter().map(|diagram| (numbers(diagram), diagram)).collect_vec();
    let mut diagram = testing::widened(&testing::grid(3, 6), 30, 1);
    let (shape, mut met) = (diagram.shape(), vec![]);
    for step in 1..=6000 {
        let mut entries = diagram.entries().collect_vec();
        let (_, row, column) = &mut entries[rng.below(diagram.edge_count())];
        match rng.below(2) {
            0 => *row = rng.below(shape.internal_white),
            _ => *column = rng.below(shape.internal_black),
        }
        let rewired = Diagram::from_entries(shape, entries).unwrap();
        if polytopes::dimension(&rewired) == Some(9)
            && reducibility::is_reduced(&rewired, Criterion::Grassmannian, &context).unwrap()
        {
            diagram = rewired;
        }
        if step % 300 == 0 {
            let own = numbers(&diagram);
            let (_, found) =
                classes.iter().find(|(numbers, _)| *numbers == own).expect("a class is missing");
            assert_eq!(equivalent_varieties(&diagram, found, &context), Ok(true));
            met.push(own);
        }
    }
    assert!(met.iter().unique().count() >= 4, "{met:?}");
}

#[test]
fn shards_and_interrupted_runs_merge_into_the_whole() {
    let context = Context::new();
    let whole = finished(2, 6, Shard::WHOLE);
    let mut merged = Search::new(2, 6, &context).unwrap();
    for index in [2, 0, 0, 1] {
        assert!(merged.pieces_left() > 0);
        merged
            .merge(&finished(2, 6, Shard::new(index, 3).unwrap()).checkpoint(), &context)
            .unwrap();
    }
    assert_eq!((merged.pieces_left(), merged.checkpoint()), (0, whole.checkpoint()));

    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut stopped = Search::new(2, 6, &context).unwrap();
    one_thread
        .install(|| stopped.run(Shard::WHOLE, &context, |_| Err(Error::limit("stop"))))
        .unwrap_err();
    let mut resumed = Search::new(2, 6, &context).unwrap();
    resumed.merge(&stopped.checkpoint().replace('\n', " \r\n"), &context).unwrap();
    assert!((1..resumed.piece_count()).contains(&resumed.pieces_left()));
    resumed.run(Shard::WHOLE, &context, |_| Ok::<(), Error>(())).unwrap();
    assert_eq!(resumed.varieties(&context), whole.varieties(&context));
}

#[test]
fn reads_version_1_and_refuses_damaged_checkpoints() {
    let context = Context::new();
    let text = "kasteleyn varieties 1\ngrassmannian 2 5\ndone 3 3 3 / / 3 3 1 1 1\nfound 3 3 3 / \
                / 7 4 2 7 1\nend\n";
    let mut search = Search::new(2, 5, &context).unwrap();
    for (from, to, cause) in [
        ("varieties 1", "varieties 2", "version 2"),
        ("kasteleyn", "{1, 2}", "no checkpoint"),
        ("2 5", "3 6", "G(3,6)"),
        ("end\n", "", "last line"),
        ("end\n", "end\nend\n", "line 5"),
        ("7 1\n", "7 9\n", "line 4"),
        ("3 3 1 1 1", "3 3 3 1 1", "not of this search"),
        ("7 4 2 7 1", "7 7 7 0 0", "not of this search"),
    ] {
        let error = search.merge(&text.replace(from, to), &context).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
        assert_eq!(search.pieces_left(), search.piece_count());
    }
    search.merge(text, &context).unwrap();
    assert_eq!(
        (search.piece_count() - search.pieces_left(), search.varieties(&context).unwrap().len()),
        (1, 1)
    );
    assert_eq!(Search::new(5, 10, &context).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn equivalence_forgets_legs_colours_and_moves() {
    let context = Context::new();
    let equivalent = |a: &Diagram, b: &Diagram| equivalent_varieties(a, b, &context).unwrap();
    let planar = mhv_diagram(&[[0, 1, 2], [0, 2, 3], [0, 3, 4]], &context).unwrap();
    let other = mhv_diagram(&[[0, 1, 2], [0, 1, 3], [0, 1, 4]], &context).unwrap();
    assert!(
        equivalent(&planar, &top_cell(3, 5, &context).unwrap()) && !equivalent(&planar, &other)
    );
    assert!(equivalent(&other, &testing::shuffled(&testing::g35(), 1)));
    for diagram in g36_varieties().iter().step_by(4) {
        let class = crate::surfaces::square_moves::square_move_class(diagram, &context).unwrap();
        assert!(equivalent(diagram, &class.diagrams().last().unwrap()));
    }
}

#[test]
fn triplets_are_checked() {
    let message = |triplets: &[[usize; 3]]| {
        mhv_diagram(triplets, &Context::new()).unwrap_err().message().to_owned()
    };
    assert!(message(&[]).contains("at least one"));
    assert!(message(&[[0, 1, 3]]).contains("leg 4"));
    assert!(message(&[[0, 1, 1]]).contains("leg 2 twice"));
    assert!(message(&[[0, 1, 2], [2, 1, 0]]).contains("leg 4 is in no triplet"));
}
