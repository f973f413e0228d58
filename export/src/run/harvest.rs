//! Each result and figure of a notebook as a file.

use super::Manner;
use crate::document::{Image, is_visible, picture_in};
use crate::paths::Files;
use crate::privacy::without_folder;
use crate::{Place, Setting};
use kasteleyn_core::{Context, Event, Expr};
use kasteleyn_display::pictures;
use kasteleyn_session::notebook::{Cell, Notebook, Output, Stream};
use std::path::Path;
use std::time::Duration;

#[derive(Default)]
pub(crate) struct Harvest {
    /// False if it comes from saved outputs.
    pub run: bool,
    pub results: Files,
    pub figures: Files,
}

/// What one cell gave.
#[derive(Default)]
pub(super) struct Crop {
    values: Vec<Expr>,
    printed: String,
    /// The arguments of each `Print` that held a table or a picture.
    laid_out: Vec<Expr>,
}

impl Crop {
    pub fn add(&mut self, event: Event, is_laid_out: bool, manner: Manner) {
        match event {
            Event::Result { value, .. } | Event::Display(value) | Event::Rendered { value, .. } => {
                self.values.push(value);
            }
            Event::Print { .. } if is_laid_out && manner.skips_laid_out_prints => {}
            Event::Print { text, values } => {
                self.printed += &(text + "\n");
                self.laid_out.extend(values.into_iter().filter(|_| is_laid_out));
            }
            Event::Help(text) => self.printed += &(text + "\n"),
            Event::Message(_) => {}
        }
    }
}

fn stem(count: usize, index: usize) -> String {
    if index == 0 { format!("out-{count}") } else { format!("out-{count}-{}", index + 1) }
}

/// Whether saved text is a whole value, and no caption, table or shortened list.
pub(crate) fn is_input_form(text: &str) -> bool {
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

    pub(super) fn add_cell(
        &mut self,
        count: usize,
        crop: Crop,
        context: &Context,
    ) -> kasteleyn_core::Result<()> {
        self.add_text(count, &crop.printed);
        let picture = |value| kasteleyn_session::display().picture(value, context);
        let mut drawn = vec![];
        for (index, value) in crop.values.iter().enumerate() {
            let stem = stem(count, index);
            self.add_result(&stem, &value.input_form());
            drawn.extend(picture(value).transpose()?.map(|picture| (stem, picture)));
        }
        for (number, picture) in (1..).zip(crop.laid_out.iter().filter_map(picture)) {
            drawn.push((format!("out-{count}-print-{number}"), picture?));
        }
        for (stem, picture) in drawn {
            for extension in ["svg", "pdf", "tikz"] {
                let bytes = pictures::file_bytes(&picture, extension).transpose()?;
                self.figures.extend(bytes.map(|it| (format!("figures/{stem}.{extension}"), it)));
            }
        }
        Ok(())
    }

    fn add_text(&mut self, count: usize, text: &str) {
        if !text.is_empty() {
            let name = format!("results/out-{count}.txt");
            self.results.entry(name).or_default().extend(text.bytes());
        }
    }

    fn add_printed(&mut self, count: usize, cell: &Cell) {
        for output in &cell.outputs {
            if let Output::Stream { name: Stream::Stdout, text } = output {
                self.add_text(count, text);
            }
        }
    }

    pub(super) fn hide_folder(&mut self, folder: &Path) {
        for bytes in self.results.values_mut() {
            if let Some(hidden) = without_folder(&String::from_utf8_lossy(bytes), folder) {
                *bytes = hidden.into_bytes();
            }
        }
    }

    /// What saved outputs hold. They are numbered afresh, as a rerun will number them.
    pub fn saved_in(notebook: &mut Notebook, setting: &Setting) -> Self {
        let mut harvest = Self::default();
        notebook.cells.iter_mut().for_each(|cell| cell.number(None));
        let cells = (1..).zip(&mut notebook.cells).filter(|(_, cell)| cell.runs());
        for (count, (number, cell)) in (1..).zip(cells) {
            cell.number(Some(count));
            harvest.add_printed(count, cell);
            let bundles = cell.outputs.iter().filter_map(Output::data).filter(|it| is_visible(it));
            for (index, forms) in bundles.enumerate() {
                let (stem, image) = (stem(count, index), picture_in(forms));
                harvest.add_drawing(&stem, image.as_ref());
                let text = forms.get("text/plain").and_then(|text| text.as_str());
                match text.filter(|text| is_input_form(text)) {
                    Some(text) => harvest.add_result(&stem, text),
                    None if image.is_some() => {}
                    None => setting.warn_at(
                        Place::of(number, cell),
                        &format!(
                            "Out[{count}] was saved shortened or laid out, so results/ lacks it"
                        ),
                    ),
                }
            }
        }
        (setting.warn)(
            "saved outputs hold no TikZ, and do not tell which files the notebook reads or whether \
             it verifies: export without --no-run for those",
        );
        harvest
    }

    fn add_drawing(&mut self, stem: &str, image: Option<&Image>) {
        let Some(svg) = image.and_then(Image::svg) else { return };
        self.figures.insert(format!("figures/{stem}.svg"), svg.into());
        let pdf = kasteleyn_draw::svg_to_pdf(svg);
        self.figures.extend(pdf.ok().map(|pdf| (format!("figures/{stem}.pdf"), pdf)));
    }
}
