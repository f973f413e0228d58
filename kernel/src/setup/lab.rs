//! Starting JupyterLab on a notebook.

use std::ffi::OsString;
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::environment::Environment;
use super::{SetupError, Target, cannot_write, install};
use kasteleyn_session::identity::KERNEL_NAME;
use kasteleyn_session::notebook::{Cell, CellKind, Notebook};

const TOUR: &str = include_str!("../../../notebooks/tour.ipynb");
const TOUR_COPY: &str = "kasteleyn-tour.ipynb";

/// Sets up what is missing, telling the user through `say`, and gives the command that opens
/// JupyterLab on `notebook` or on a copy of the tour.
pub fn lab_command(
    notebook: Option<&Path>,
    jupyter_arguments: &[OsString],
    say: &dyn Fn(&str),
) -> Result<Command, SetupError> {
    if let Some(path) = notebook {
        check_name(path)?;
    }
    let environment = Environment::prepare(say)?;
    install(&Target::Prefix(environment.prefix.clone()))?;
    let path = match notebook {
        Some(path) => {
            let blank = Notebook::new(vec![Cell::new(CellKind::Code, "")]);
            if !path.exists() && create(path, &blank.to_json())? {
                say(&format!("Created {}.", path.display()));
            }
            path.to_owned()
        }
        None => tour(&environment, say)?,
    };
    let mut command = environment.python();
    command.args(["-m", "jupyterlab"]);
    command.arg(std::path::absolute(&path).map_err(cannot_write(&path))?);
    command.args(default_arguments(jupyter_arguments, is_root())).args(jupyter_arguments);
    // Our kernelspec must win over one that an older copy of this program installed for the user.
    command.env("JUPYTER_PREFER_ENV_PATH", "1");
    Ok(command)
}

fn check_name(path: &Path) -> Result<(), SetupError> {
    let ends_in = |ending| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
    if ends_in("nb") {
        Err(SetupError::MathematicaNotebook(path.display().to_string()))
    } else if path.exists() || ends_in("ipynb") {
        Ok(())
    } else {
        Err(SetupError::NoNotebook(path.to_owned()))
    }
}

fn tour(environment: &Environment, say: &dyn Fn(&str)) -> Result<PathBuf, SetupError> {
    let path = PathBuf::from(TOUR_COPY);
    if create(&path, TOUR)? {
        say(&format!("Copied the tour to {TOUR_COPY}."));
        // Unsigned, the tour still opens, with plainer outputs.
        let sign = "from nbformat.sign import TrustNotebookApp as app; app.launch_instance()";
        let _ = environment.python().args(["-c", sign]).arg(&path).output();
    } else {
        say(&format!("Opening your copy of the tour; delete {TOUR_COPY} to get a fresh one."));
    }
    Ok(path)
}

/// Writes a file unless it exists, and says whether it did.
fn create(path: &Path, text: &str) -> Result<bool, SetupError> {
    let mut file = match File::create_new(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => return Ok(false),
        other => other.map_err(cannot_write(path))?,
    };
    if let Err(error) = file.write_all(text.as_bytes()) {
        let _ = std::fs::remove_file(path);
        return Err(cannot_write(path)(error));
    }
    Ok(true)
}

/// Jupyter refuses an option given twice, so each default yields to the user's own.
fn default_arguments(given: &[OsString], as_root: bool) -> Vec<String> {
    let name = |argument: &str| {
        let option = argument.split('=').next().unwrap_or_default().trim_start_matches('-');
        option.rsplit('.').next().unwrap_or_default().replace('-', "_")
    };
    let options =
        given.iter().filter_map(|text| text.to_str()).filter(|text| text.starts_with('-'));
    let given: Vec<String> = options.map(name).collect();
    let mut defaults = vec![
        "--ip=127.0.0.1".to_owned(),
        format!("--MappingKernelManager.default_kernel_name={KERNEL_NAME}"),
    ];
    // In a container root is often the only user, and Jupyter would not start.
    defaults.extend(as_root.then(|| "--allow-root".to_owned()));
    defaults.retain(|default| !given.contains(&name(default)));
    defaults
}

#[cfg(unix)]
fn is_root() -> bool {
    unsafe extern "C" {
        safe fn geteuid() -> u32;
    }
    geteuid() == 0
}

#[cfg(not(unix))]
fn is_root() -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_users_options_replace_the_defaults() {
        let has = |given: &[&str], root, option: &str| {
            let given: Vec<OsString> = given.iter().map(OsString::from).collect();
            default_arguments(&given, root).iter().any(|default| default.starts_with(option))
        };
        assert!(has(&["--no-browser", "ip"], false, "--ip=127.0.0.1"));
        assert!(
            !has(&["--ip", "::1"], false, "--ip") && !has(&["--ServerApp.ip=::1"], false, "--ip")
        );
        assert!(has(&[], true, "--allow-root") && !has(&[], false, "--allow-root"));
        assert!(!has(&["--ServerApp.allow_root=False"], true, "--allow-root"));
    }

    #[test]
    fn the_tour_is_a_notebook_of_ours() {
        let tour = Notebook::parse(TOUR.as_bytes()).unwrap();
        assert_eq!(tour.metadata["kernelspec"]["name"], KERNEL_NAME);
    }
}
