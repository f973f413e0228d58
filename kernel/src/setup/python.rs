//! Finding a Python.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::SetupError;

const OLDEST: (u32, u32) = (3, 10);
pub(super) const OLDEST_TEXT: &str = "3.10";

pub(super) struct Python {
    pub program: OsString,
    pub prefix: PathBuf,
}

/// The first Python that runs and is new enough. Windows has a `python` that only opens its store.
pub(super) fn find() -> Result<Python, SetupError> {
    let chosen = super::path_from("KASTELEYN_PYTHON");
    let mut found = match &chosen {
        Some(path) => format!("KASTELEYN_PYTHON is {}, which does not run", path.display()),
        None => "none was found".to_owned(),
    };
    let candidates: Vec<OsString> = match chosen {
        Some(path) => vec![path.into()],
        None => {
            let versioned = (OLDEST.1..=15).rev().map(|minor| format!("python3.{minor}").into());
            ["python3", "python", "py"].map(OsString::from).into_iter().chain(versioned).collect()
        }
    };
    for program in candidates {
        match ask(&program) {
            Some((version, prefix)) if version >= OLDEST => return Ok(Python { program, prefix }),
            Some(((major, minor), _)) => {
                found = format!("{} is {major}.{minor}", program.display())
            }
            None => {}
        }
    }
    Err(SetupError::NoPython { found })
}

fn ask(program: &OsString) -> Option<((u32, u32), PathBuf)> {
    let code = "import json, sys; print(json.dumps([sys.version_info[:2], sys.prefix]))";
    let output =
        Command::new(program).args(["-I", "-c", code]).stdin(Stdio::null()).output().ok()?;
    serde_json::from_slice(&output.stdout).ok()
}
