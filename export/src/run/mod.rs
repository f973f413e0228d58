//! Runs a notebook afresh.

mod harvest;
mod own_words;
mod surroundings;

pub(crate) use harvest::{Harvest, is_input_form, read_value};
pub(crate) use own_words::OWN_WORDS;
pub(crate) use surroundings::{Record, Surroundings};

use crate::document::{excerpt, text_of};
use crate::{Error, Place, Setting};
use harvest::Crop;
use kasteleyn_core::{Context, ErrorKind, Input};
use kasteleyn_session::notebook::{Notebook, Output, Stream};
use kasteleyn_session::{Interpreter, Languages, cell_name, failure_of, output_of};
use own_words::OwnWords;
use std::sync::Arc;

#[derive(Clone, Copy, Default)]
pub(crate) struct Manner {
    /// Whether the harvest holds results and figures.
    pub gathers: bool,
    /// Leaves out of it each `Print` of a table or picture, as formats 1 and 2 did.
    pub skips_laid_out_prints: bool,
    /// Puts [`OWN_WORDS`] for what the program says of itself.
    pub masks_own_words: bool,
}

/// Replaces the notebook's outputs.
pub(crate) fn run(
    notebook: &mut Notebook,
    surroundings: &Arc<Surroundings>,
    manner: Manner,
    languages: Languages,
    context: &Context,
) -> Result<Harvest, Error> {
    let folder = &surroundings.folder;
    let start = || {
        let mut interpreter = Interpreter::new(context.clone(), languages);
        interpreter.session.set_directory(folder);
        interpreter.session.set_notebook_directory(folder);
        interpreter.session.watch(surroundings.clone());
        // So that two runs agree, even where the notebook sets no seed.
        interpreter.session.value_of("SeedRandom[0]", context).map(|_| interpreter)
    };
    let mut harvest = Harvest { run: true, ..Harvest::default() };
    let (mut interpreter, mut count) = (None, 0);
    for (place, cell) in (1..).zip(&mut notebook.cells) {
        // Timings from an earlier run in Jupyter.
        cell.metadata.remove("execution");
        // A cell is often skipped because its output took long to get.
        if !cell.is_skipped() {
            cell.outputs.clear();
        }
        cell.number(None);
        if !cell.runs() {
            continue;
        }
        count += 1;
        cell.execution_count = Some(count);
        surroundings.enter(Place::of(place, cell));
        let failed = |error: kasteleyn_core::Error| Error::Cell {
            place,
            count,
            report: error.render(false),
        };
        let mut current = interpreter.take().map_or_else(start, Ok).map_err(failed)?;
        let (name, mut crop) = (cell_name(count), Crop::default());
        let own_words = manner.masks_own_words.then(|| OwnWords::in_cell(&cell.source));
        let outcome =
            current.run(Input::new(&cell.source).named(&name).numbered(count), &mut |event| {
                let event = match &own_words {
                    Some(words) => words.masked(event),
                    None => event,
                };
                let output = output_of(&event, count, context);
                if manner.gathers {
                    crop.add(event, output.data().is_some(), manner);
                }
                output.append_to(&mut cell.outputs);
            });
        match outcome {
            Ok(()) => interpreter = Some(current),
            // As in a notebook, the next cell starts afresh.
            Err(error) if matches!(error.kind, ErrorKind::Quit(_)) => {}
            Err(error) if cell.may_fail() && error.kind != ErrorKind::Interrupted => {
                cell.outputs.push(Output::Error(failure_of(&error)));
                interpreter = Some(current);
            }
            Err(error) => return Err(failed(error)),
        }
        if manner.gathers {
            harvest.add_cell(count, crop, context).map_err(failed)?;
        }
    }
    harvest.hide_folder(folder);
    Ok(harvest)
}

/// A result that came with a warning may be wrong, and its author may never have seen it.
pub(crate) fn warn_of_complaints(notebook: &Notebook, setting: &Setting) {
    for (place, cell) in Place::all(notebook) {
        if cell.is_skipped() && !cell.outputs.is_empty() {
            setting.warn_at(place, "it is tagged skip-execution, so its saved output is unchecked");
        }
        if cell.runs() && cell.execution_count.is_none() && cell.outputs.is_empty() {
            setting.warn_at(place, "it was never run, so it has no output");
        }
        for output in &cell.outputs {
            let text = strip_ansi_escapes::strip_str(text_of(output).unwrap_or_default());
            let verb = match output {
                Output::Stream { name: Stream::Stderr, .. } => "warned",
                Output::Error(_) if !cell.may_fail() => "failed",
                _ => continue,
            };
            let mut messages: Vec<_> =
                text.lines().filter_map(|it| it.strip_prefix("Warning: ")).collect();
            if messages.is_empty() {
                messages.extend(text.lines().next());
            }
            messages.dedup();
            for message in messages.iter().take(3) {
                let message =
                    if message.len() > 300 { excerpt(message) } else { (*message).into() };
                setting.warn_at(place, &format!("it {verb}: {message}"));
            }
            if messages.len() > 3 {
                setting.warn_at(place, &format!("it gave {} more warnings", messages.len() - 3));
            }
        }
    }
}
