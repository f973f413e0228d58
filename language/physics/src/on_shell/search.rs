//! The search for on-shell varieties, with its checkpoint files.

use std::time::{Duration, Instant};

use kasteleyn_core::Argument;
use kasteleyn_core::record::Type;
use kasteleyn_core::typed::FromArgument;
use kasteleyn_math::varieties::{Search, Shard};

use crate::convert::{DiagramList, Physics};
use crate::prelude::*;

const SAVE_INTERVAL: Duration = Duration::from_secs(10);

pub(crate) const BUILTINS: &[Builtin] =
    &[Builtin::typed(topic::POSITROIDS, "onShellVarieties[k, n]", typed!(varieties))
        .remembered()
        .options("Checkpoint -> None, Shard -> {1, 1}, Merge -> {}")
        .summary(
            "One diagram for each class of reduced top-dimensional diagrams of G(k,n), planar or \
             not.",
        )
        .definition(
            "Classes are those of `equivalentVarietiesQ`. They are found by a complete search, \
             and come with face labels, in order of their `stratificationNumbers`.\n\n`Checkpoint \
             -> \"file\"` resumes from that file if it exists, and saves to it as the search goes \
             and when it is interrupted. `Shard -> {i, m}` does only the i-th of m shares, and \
             warns that its list may be incomplete. `Merge -> {\"file\", ...}` starts from the \
             work in those checkpoints, and does what is left.",
        )
        .reference("Bourjaily, Franco, Galloni and Wen, arXiv:1607.01781")
        .examples(&[
            ("Length[onShellVarieties[2, 6]]", "5"),
            (
                "stratificationNumbers /@ onShellVarieties[2, 5]",
                "{{1, 5, 15, 30, 40, 30, 10}, {1, 6, 21, 35, 42, 30, 10}}",
            ),
        ])];

fn varieties(
    ev: &mut Evaluator,
    k: usize,
    n: usize,
    Checkpoint(checkpoint): Checkpoint,
    shard: Shard,
    FileNames(merged): FileNames,
) -> Result<DiagramList> {
    let mut texts = vec![];
    for name in merged.iter().chain(&checkpoint) {
        if Some(name) != checkpoint.as_ref() || ev.locate(name)?.exists() {
            texts.push((name, ev.read_file(name)?));
        }
    }
    let context = ev.context().clone();
    let mut search = Search::new(k, n, &context)?;
    for (name, text) in texts {
        search.merge(&text, &context).map_err(|error| in_file(name, error))?;
    }

    let save = |search: &Search| {
        checkpoint.iter().try_for_each(|name| ev.write_file(name, search.checkpoint().as_bytes()))
    };
    // A file that cannot be written is reported before the work, not after it.
    save(&search)?;
    let mut saved_at = Instant::now();
    let outcome = search.run(shard, &context, |search| {
        if saved_at.elapsed() >= SAVE_INTERVAL {
            save(search)?;
            saved_at = Instant::now();
        }
        Ok::<(), Error>(())
    });
    save(&search)?;
    outcome?;

    if search.pieces_left() > 0 {
        let (left, all) = (search.pieces_left(), search.piece_count());
        let warning = Error::new(format!(
            "The list may be incomplete: {left} of the search's {all} pieces are in other shards."
        ));
        ev.report(
            warning.with_hint("Give each shard a Checkpoint, and join them with Merge -> {files}."),
        );
    }
    DiagramList::new(ev, search.varieties(&context)?.into_iter())
}

fn file_name(value: &Expr) -> Option<String> {
    value.as_str().filter(|name| !name.is_empty()).map(str::to_owned)
}

struct Checkpoint(Option<String>);

impl FromArgument<Physics> for Checkpoint {
    const TYPE: Type = Type::Optional(&Type::Text);

    fn from_argument(argument: &Argument) -> Result<Self> {
        let name =
            |name: &Expr| if name.is(sym::None) { Some(None) } else { file_name(name).map(Some) };
        argument.read("a file name or None", name).map(Checkpoint)
    }
}

struct FileNames(Vec<String>);

impl FromArgument<Physics> for FileNames {
    const TYPE: Type = Type::List(&Type::Text);

    fn from_argument(argument: &Argument) -> Result<Self> {
        let names = |names: &Expr| names.one_or_many().iter().map(file_name).collect();
        argument.read("a list of file names", names).map(FileNames)
    }
}

impl FromArgument<Physics> for Shard {
    const TYPE: Type = Type::List(&Type::Integer);

    fn from_argument(argument: &Argument) -> Result<Self> {
        argument.read("{i, m} with integers 1 <= i <= m", |pair| {
            let [index, count] = pair.as_list()? else { return None };
            Shard::new(index.as_usize()?.checked_sub(1)?, count.as_usize()?).ok()
        })
    }
}

fn in_file(name: &str, error: kasteleyn_math::Error) -> kasteleyn_math::Error {
    if error.kind() != kasteleyn_math::ErrorKind::InvalidArgument {
        return error;
    }
    let named = kasteleyn_math::Error::invalid(format!("in {name}, {}", error.message()));
    error.hint().into_iter().fold(named, kasteleyn_math::Error::with_hint)
}
