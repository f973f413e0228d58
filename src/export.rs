//! `kasteleyn export`

use std::path::PathBuf;
use std::process::ExitCode;

use kasteleyn_core::Context;

use crate::terminal;

/// Run a notebook afresh and write it as a paper's supplement
///
/// A failing cell stops the export, and nothing is written.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kasteleyn export paper.ipynb -o paper.html   One page that needs no network
  kasteleyn export paper.ipynb -o paper.pdf    Needs no TeX
  kasteleyn export paper.ipynb -o anc.zip      arXiv's anc/ folder, with figures and results
  kasteleyn export paper.ipynb -o run.ipynb    The notebook with fresh outputs")]
pub struct Arguments {
    /// A .ipynb file
    #[arg(value_hint = clap::ValueHint::FilePath)]
    notebook: PathBuf,
    /// The file to write: .html, .pdf, .zip or .ipynb
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Use the outputs that are saved in the notebook
    #[arg(long)]
    no_run: bool,
}

pub fn run(Arguments { notebook, output, no_run }: Arguments) -> anyhow::Result<ExitCode> {
    let context = Context::new();
    terminal::cancel_on_interrupt(&context);
    let warn = |text: &str| terminal::note(&format!("Warning: {text}"));
    kasteleyn_export::export(
        &notebook,
        &output,
        !no_run,
        kasteleyn_kernel::other_languages,
        &context,
        &warn,
    )?;
    Ok(ExitCode::SUCCESS)
}
