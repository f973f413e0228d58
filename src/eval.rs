//! `kasteleyn eval`

use std::process::ExitCode;

use kasteleyn_core::Input;

use crate::terminal::Terminal;

/// Run code given as an argument, and print its results
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kasteleyn eval 'perfectMatchings[topCell[2, 4]]'
  kasteleyn eval '?pathMatrix'")]
pub struct Arguments {
    /// The code, in single quotes so that the shell leaves it alone
    #[arg(allow_hyphen_values = true)]
    code: String,
}

pub fn run(Arguments { code }: Arguments) -> anyhow::Result<ExitCode> {
    Ok(Terminal::new().run_all([Input::new(&code)]))
}
