//! Runs a notebook afresh, and gathers each result and figure as a file.

use crate::Error;
use crate::image::Image;
use crate::manifest::Files;
use kasteleyn_core::{Context, ErrorKind, Event, Expr, FilesRead, Input};
use kasteleyn_display::pictures;
use kasteleyn_session::notebook::{Cell, CellKind, Notebook, Output, Stream};
use kasteleyn_session::{Interpreter, Languages, output_of};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

#[derive(Default)]
pub(crate) struct Harvest {
    /// False if it comes from saved outputs.
    pub run: bool,
    pub results: Files,
    pub figures: Files,
    pub files_read: BTreeSet<PathBuf>,
}

/// Whether Jupyter would run the cell and give it a number.
fn runs(cell: &Cell) -> bool {
    cell.kind == CellKind::Code && !cell.source.trim().is_empty()
}

/// Replaces the notebook's outputs. Only with `gather` does the harvest hold results and figures.
pub(crate) fn run(
    notebook: &mut Notebook,
    folder: &Path,
    gather: bool,
    languages: Languages,
    context: &Context,
) -> Result<Harvest, Error> {
    let files_read = Arc::new(FilesRead::default());
    let start = || {
        let mut interpreter = Interpreter::new(context.clone(), languages);
        interpreter.session.set_directory(folder);
        interpreter.session.set_notebook_directory(folder);
        interpreter.session.record_files_read(files_read.clone());
        // So that two runs agree, even where the notebook sets no seed.
        interpreter.session.value_of("SeedRandom[0]", context).map(|_| interpreter)
    };
    let mut harvest = Harvest { run: true, ..Harvest::default() };
    let (mut interpreter, mut count) = (None, 0);
    for (place, cell) in (1..).zip(&mut notebook.cells) {
        // Timings from an earlier run in Jupyter.
        cell.metadata.remove("execution");
        (cell.outputs, cell.execution_count) = (vec![], None);
        if !runs(cell) {
            continue;
        }
        count += 1;
        cell.execution_count = Some(count);
        let failed = |error: kasteleyn_core::Error| Error::Cell {
            place,
            count,
            report: error.render(false),
        };
        let mut current = interpreter.take().map_or_else(start, Ok).map_err(failed)?;
        let (name, mut values) = (format!("In[{count}]"), vec![]);
        let outcome =
            current.run(Input::new(&cell.source).named(&name).numbered(count), &mut |event| {
                output_of(&event, count, context).append_to(&mut cell.outputs);
                if let Event::Result { value, .. }
                | Event::Display(value)
                | Event::Rendered { value, .. } = event
                {
                    values.push(value);
                }
            });
        match outcome {
            Ok(()) => interpreter = Some(current),
            // As in a notebook, the next cell starts afresh.
            Err(error) if matches!(error.kind, ErrorKind::Quit(_)) => {}
            Err(error) => return Err(failed(error)),
        }
        if gather {
            harvest.add_printed(count, cell);
            for (index, value) in values.iter().enumerate() {
                harvest.add_value(&stem(count, index), value, context).map_err(failed)?;
            }
        }
    }
    harvest.files_read = files_read.paths();
    Ok(harvest)
}

fn stem(count: usize, index: usize) -> String {
    if index == 0 { format!("out-{count}") } else { format!("out-{count}-{}", index + 1) }
}

/// Whether saved text is a whole value, and no caption, table or shortened list.
fn is_input_form(text: &str) -> bool {
    read_value(text).is_some_and(|value| value.input_form() == text)
}

/// A value from text that anyone may have written.
pub(crate) fn read_value(text: &str) -> Option<Expr> {
    let mut session = kasteleyn_session::new_session();
    session.forbid_files();
    session.value_of(text, &Context::new().with_timeout(Duration::from_secs(20))).ok()
}

impl Harvest {
    fn add_result(&mut self, stem: &str, text: &str) {
        self.results.insert(format!("results/{stem}.m"), format!("{text}\n").into_bytes());
    }

    fn add_value(
        &mut self,
        stem: &str,
        value: &Expr,
        context: &Context,
    ) -> kasteleyn_core::Result<()> {
        self.add_result(stem, &value.input_form());
        let Some(picture) = kasteleyn_session::display().picture(value, context).transpose()?
        else {
            return Ok(());
        };
        for extension in ["svg", "pdf", "tex"] {
            let bytes = pictures::file_bytes(&picture, extension).transpose()?;
            self.figures.extend(bytes.map(|bytes| (format!("figures/{stem}.{extension}"), bytes)));
        }
        Ok(())
    }

    fn add_printed(&mut self, count: usize, cell: &Cell) {
        for output in &cell.outputs {
            if let Output::Stream { name: Stream::Stdout, text } = output {
                self.results
                    .entry(format!("results/out-{count}.txt"))
                    .or_default()
                    .extend(text.bytes());
            }
        }
    }

    /// What saved outputs hold. They are numbered afresh, as a rerun will number them.
    pub fn saved_in(notebook: &mut Notebook, warn: &dyn Fn(&str)) -> Self {
        let mut harvest = Self::default();
        for (count, cell) in (1..).zip(notebook.cells.iter_mut().filter(|cell| runs(cell))) {
            cell.execution_count = Some(count);
            for output in &mut cell.outputs {
                if let Output::ExecuteResult { execution_count, .. } = output {
                    *execution_count = Some(count);
                }
            }
            harvest.add_printed(count, cell);
            let bundles = cell
                .outputs
                .iter()
                .filter_map(Output::data)
                .filter(|forms| crate::document::is_visible(forms));
            for (index, forms) in bundles.enumerate() {
                let stem = stem(count, index);
                let image = crate::document::picture_in(forms);
                harvest.add_drawing(&stem, image.as_ref());
                let text = forms.get("text/plain").and_then(|text| text.as_str());
                match text.filter(|text| is_input_form(text)) {
                    Some(text) => harvest.add_result(&stem, text),
                    None if image.is_some() => {}
                    None => warn(&format!(
                        "Out[{count}] was saved shortened or laid out, so results/ lacks it"
                    )),
                }
            }
        }
        warn(
            "saved outputs hold no TikZ, and do not tell which files the notebook reads: export \
             without --no-run for those",
        );
        harvest
    }

    fn add_drawing(&mut self, stem: &str, image: Option<&Image>) {
        let Some(svg) = image.and_then(Image::svg) else { return };
        self.figures.insert(format!("figures/{stem}.svg"), svg.to_vec());
        let pdf = kasteleyn_draw::svg_to_pdf(&kasteleyn_syntax::decode(svg));
        self.figures.extend(pdf.ok().map(|pdf| (format!("figures/{stem}.pdf"), pdf)));
    }
}
