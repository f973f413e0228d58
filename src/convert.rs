//! `kasteleyn convert`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use kasteleyn_session::notebook::{Cell, CellKind, Notebook};
use kasteleyn_syntax::nb;

use crate::terminal::note;

/// Convert a Mathematica notebook to a Jupyter notebook
///
/// Input, text and heading cells come over. Outputs are left out, since running the notebook makes
/// them again. What cannot be converted, such as a pasted picture, is kept as it was and named.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kasteleyn convert diagrams.nb
  kasteleyn convert diagrams.nb -o work/diagrams.ipynb")]
pub struct Arguments {
    /// The .nb file
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// The .ipynb file to write or replace [default: a new file beside the notebook]
    #[arg(short, long, value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
}

pub fn run(Arguments { file, output }: Arguments) -> Result<ExitCode> {
    let name = file.display().to_string();
    let bytes = std::fs::read(&file).with_context(|| format!("cannot read {name}"))?;
    let source = nb::read(&kasteleyn_syntax::decode(&bytes))
        .with_context(|| format!("cannot convert {name}"))?;
    let output = destination(&file, output)?;
    let mut cells = Vec::new();
    for (number, cell) in (1..).zip(source.cells) {
        let place = format!("cell {number}, from line {} of {name}", cell.line);
        warn_of_unconverted(&place, &cell);
        let kind = match cell.kind {
            nb::CellKind::Code => CellKind::Code,
            nb::CellKind::Markdown => CellKind::Markdown,
            nb::CellKind::Raw => CellKind::Raw,
        };
        if kind == CellKind::Code
            && let Some(error) = kasteleyn_syntax::parse(&cell.source).errors.first()
        {
            note(&format!("Warning: {place}: kept with a syntax error: {error}"));
        }
        cells.push(Cell::new(kind, cell.source));
    }
    let (count, outputs) = (cells.len(), source.outputs_left_out);
    kasteleyn_core::write_atomically(&output, Notebook::new(cells).to_json().as_bytes())
        .with_context(|| format!("cannot write {}", output.display()))?;
    note(&format!("Wrote {} (cells: {count}, old outputs left out: {outputs}).", output.display()));
    Ok(ExitCode::SUCCESS)
}

fn destination(file: &Path, asked: Option<PathBuf>) -> Result<PathBuf> {
    let Some(output) = asked else {
        let beside = file.with_extension("ipynb");
        if beside.exists() {
            bail!("{} exists; to replace it, name it with -o", beside.display());
        }
        return Ok(beside);
    };
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ipynb")) {
        bail!("the name {} must end in .ipynb", output.display());
    }
    Ok(output)
}

/// Each input cell of a Mathematica notebook, with its name.
pub fn input_cells(bytes: &[u8], file: &str) -> Result<Vec<(String, Cell)>> {
    let cells = nb::read(&kasteleyn_syntax::decode(bytes))?.cells.into_iter();
    let named = cells.filter(|cell| cell.kind == nb::CellKind::Code).map(|cell| {
        let place = format!("{file}, cell at line {}", cell.line);
        warn_of_unconverted(&place, &cell);
        (place, Cell::new(CellKind::Code, cell.source))
    });
    Ok(named.collect())
}

fn warn_of_unconverted(place: &str, cell: &nb::Cell) {
    if !cell.unconverted.is_empty() {
        note(&format!("Warning: {place}: kept but not converted: {}", cell.unconverted.join(", ")));
    }
}
