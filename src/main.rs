//! The command line. Each subcommand is a module with its `Arguments` and a `run`.

mod completions;
mod convert;
mod eval;
mod export;
mod install;
mod kernel;
mod lab;
mod lsp;
mod prompt;
mod run;
mod scan;
mod terminal;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

// Values are many small allocations, which the system's allocator is slow to make and free.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const EXAMPLES: &str = "\
Examples:
  kasteleyn lab                  Open the tour in JupyterLab
  kasteleyn run script.wl        Run a script and print its results
  kasteleyn eval 'stratificationNumbers[topCell[2, 4]]'
  kasteleyn                      Start a prompt";

/// Bipartite graphs in physics: on-shell diagrams, the Grassmannian and dimer models
#[derive(Parser)]
#[command(name = "kasteleyn", version, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Lab(lab::Arguments),
    Run(run::Arguments),
    Eval(eval::Arguments),
    Export(export::Arguments),
    Verify(verify::Arguments),
    Scan(scan::Arguments),
    Convert(convert::Arguments),
    Install(install::Arguments),
    Kernel(kernel::Arguments),
    Lsp(lsp::Arguments),
    Completions(completions::Arguments),
}

fn dispatch(command: Option<Command>) -> anyhow::Result<ExitCode> {
    match command {
        None => prompt::run(),
        Some(Command::Lab(arguments)) => lab::run(arguments),
        Some(Command::Run(arguments)) => run::run(arguments),
        Some(Command::Eval(arguments)) => eval::run(arguments),
        Some(Command::Export(arguments)) => export::run(arguments),
        Some(Command::Verify(arguments)) => verify::run(arguments),
        Some(Command::Scan(arguments)) => scan::run(arguments),
        Some(Command::Convert(arguments)) => convert::run(arguments),
        Some(Command::Install(arguments)) => install::run(arguments),
        Some(Command::Kernel(arguments)) => kernel::run(arguments),
        Some(Command::Lsp(arguments)) => lsp::run(arguments),
        Some(Command::Completions(arguments)) => completions::run(arguments),
    }
}

fn main() -> ExitCode {
    let command = CommandLine::parse().command;
    // Past a limit on a file's size a write then fails and is undone. The signal would cut it short.
    #[cfg(unix)]
    // SAFETY: no handler is installed; the signal is only ignored.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
    // Whoever catches a panic reports it as an error; only its place would be lost.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|panic| {
            if let Some(place) = panic.location() {
                terminal::note(&format!("kasteleyn: internal fault at {place}"));
            }
        }));
    }
    match kasteleyn_kernel::guard(|| dispatch(command)) {
        Ok(Ok(status)) => return status,
        Ok(Err(error)) => terminal::note(&format!("Error: {error:#}")),
        Err(fault) => terminal::note(&format!("Error: {}", fault.evalue)),
    }
    ExitCode::FAILURE
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_arguments_are_consistent() {
        super::CommandLine::command().debug_assert();
    }
}
