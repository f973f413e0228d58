//! `kasteleyn export`

use std::path::PathBuf;
use std::process::ExitCode;

use kasteleyn_core::Context;
use kasteleyn_export::Runs;

use crate::terminal;

/// Run a notebook afresh and write it as a paper's supplement
///
/// A failing cell stops the export, and nothing is written. A zip file is then verified as a
/// reader would verify it, away from the notebook's folder.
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
    /// Do not run the notebook a second time to verify the zip file
    #[arg(long, conflicts_with = "no_run")]
    no_verify: bool,
}

pub fn run(
    Arguments { notebook, output, no_run, no_verify }: Arguments,
) -> anyhow::Result<ExitCode> {
    let context = Context::new();
    terminal::cancel_on_interrupt(&context);
    let warn = |text: &str| terminal::note(&format!("Warning: {text}"));
    let runs = match (no_run, no_verify) {
        (true, _) => Runs::None,
        (false, true) => Runs::Once,
        (false, false) => Runs::Twice,
    };
    let languages = kasteleyn_kernel::other_languages;
    let report = kasteleyn_export::export(&notebook, &output, runs, languages, &context, &warn)?;
    match report {
        Some(report) if report.passes() => {
            terminal::print(&format!(
                "{} verifies. A reader will see:\n{report}",
                output.display()
            ));
        }
        Some(report) => {
            warn(&format!("{} does not verify. A reader will see:\n{report}", output.display()));
        }
        None => {}
    }
    Ok(ExitCode::SUCCESS)
}
