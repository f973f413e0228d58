//! `kasteleyn verify`

use std::path::PathBuf;
use std::process::ExitCode;

use kasteleyn_core::Context;

use crate::terminal;

/// Rerun a supplement and report what differs and what was not checked
///
/// This runs the supplement's code, as opening its notebook would. The exit status is 1 if
/// anything differs.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kasteleyn verify anc.zip
  kasteleyn verify arxiv-source/anc")]
pub struct Arguments {
    /// A zip file from `kasteleyn export`, or its unpacked folder
    #[arg(value_hint = clap::ValueHint::AnyPath)]
    supplement: PathBuf,
}

pub fn run(Arguments { supplement }: Arguments) -> anyhow::Result<ExitCode> {
    let context = Context::new();
    terminal::cancel_on_interrupt(&context);
    let report =
        kasteleyn_export::verify(&supplement, kasteleyn_kernel::other_languages, &context)?;
    terminal::print(&report.to_string());
    Ok(if report.passes() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
