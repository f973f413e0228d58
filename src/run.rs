//! `kasteleyn run`

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use kasteleyn_core::{ErrorKind, Input};
use kasteleyn_session::notebook::{Cell, Notebook};

use crate::terminal::{Terminal, exit_status};

/// Run a script or a notebook, and print its results
///
/// Each result that is not Null or silenced by `;` is printed whole, in InputForm, on one line.
/// Messages go to standard error, and an error stops the run with status 1. In a notebook, Quit
/// starts the next cell afresh, and the tags skip-execution and raises-exception are obeyed.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kasteleyn run script.wl > results.txt
  kasteleyn run analysis.ipynb
  echo 'getK[topCell[2, 4]]' | kasteleyn run -")]
pub struct Arguments {
    /// A .wl, .m, .ipynb or .nb file, or - for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
}

pub fn run(Arguments { file }: Arguments) -> Result<ExitCode> {
    if file == Path::new("-") {
        return standard_input();
    }
    let name = file.display().to_string();
    let bytes = std::fs::read(&file).with_context(|| format!("cannot read {name}"))?;
    let path = std::path::absolute(&file)?;
    let folder = path.parent().unwrap_or(&path);
    let extension = file.extension().map(|extension| extension.to_ascii_lowercase());
    let cells = match extension.as_ref().and_then(|extension| extension.to_str()) {
        Some("ipynb") => Some(code_cells(&bytes, &name)),
        Some("nb") => Some(crate::convert::input_cells(&bytes, &name)),
        _ => None,
    };
    if let Some(cells) = cells {
        return Ok(run_cells(&cells.with_context(|| format!("cannot run {name}"))?, folder));
    }
    let mut terminal = Terminal::new();
    terminal.interpreter.session.set_notebook_directory(folder);
    Ok(terminal.run_all([Input::new(&kasteleyn_syntax::decode(&bytes)).named(&name)]))
}

fn run_cells(cells: &[(String, Cell)], folder: &Path) -> ExitCode {
    let (mut terminal, mut is_fresh) = (Terminal::new(), true);
    for (number, (name, cell)) in (1..).zip(cells) {
        if std::mem::take(&mut is_fresh) {
            // As under Jupyter, so that the notebook finds the files beside it.
            terminal.interpreter.session.set_directory(folder);
            terminal.interpreter.session.set_notebook_directory(folder);
        }
        let input = Input::new(&cell.source).named(name).numbered(number);
        let Err(error) = terminal.run_whole(input) else { continue };
        match error.kind {
            ErrorKind::Quit(0) => {
                terminal.restart();
                is_fresh = true;
            }
            ErrorKind::Quit(_) | ErrorKind::Interrupted => return exit_status(&error),
            _ if cell.may_fail() => {}
            _ => return exit_status(&error),
        }
    }
    ExitCode::SUCCESS
}

pub fn standard_input() -> Result<ExitCode> {
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
    Ok(Terminal::new().run_all([Input::new(&kasteleyn_syntax::decode(&bytes))]))
}

/// Each cell that Jupyter would run, with its name.
fn code_cells(bytes: &[u8], file: &str) -> Result<Vec<(String, Cell)>> {
    let notebook = Notebook::parse(bytes)?;
    if let Some(language) = notebook.foreign_language() {
        bail!(
            "it is a {language} notebook; if its cells are ours, choose the Kasteleyn kernel in \
             Jupyter and save it"
        );
    }
    Ok((1..)
        .zip(notebook.cells)
        .filter(|(_, cell)| cell.runs())
        .map(|(place, cell)| (format!("{file}, cell {place}"), cell))
        .collect())
}
