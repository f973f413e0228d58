//! The files by which Jupyter finds the kernel and the language server.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use jupyter_protocol::JupyterKernelspec;
use serde_json::{Value, json};

use super::{SetupError, cannot_write, path_from, python};
use kasteleyn_session::identity::{DISPLAY_NAME, KERNEL_NAME, LANGUAGE, MIME_TYPE};

const LOGOS: [(&str, &[u8]); 3] = [
    ("logo-svg.svg", include_bytes!("../../assets/logo.svg")),
    ("logo-32x32.png", include_bytes!("../../assets/logo-32x32.png")),
    ("logo-64x64.png", include_bytes!("../../assets/logo-64x64.png")),
];

pub enum Target {
    /// Every Jupyter that this user runs.
    User,
    /// The Python environment in use.
    SysPrefix,
    Prefix(PathBuf),
}

pub struct Installed {
    pub kernelspec: PathBuf,
    pub language_server: PathBuf,
}

/// Registers this very program, by its full path. Jupyter need not be installed yet.
pub fn install(target: &Target) -> Result<Installed, SetupError> {
    let under = |prefix: &Path| (prefix.join("share/jupyter"), prefix.join("etc/jupyter"));
    let (data, config) = match target {
        Target::User => (user_data()?, user_config()?),
        Target::SysPrefix => under(&sys_prefix()?),
        Target::Prefix(prefix) => under(prefix),
    };
    let program = std::env::current_exe().map_err(SetupError::NoProgram)?;
    let program = program.to_str().ok_or_else(|| SetupError::NotUnicode(program.clone()))?;

    let kernelspec = data.join("kernels").join(KERNEL_NAME);
    write(&kernelspec.join("kernel.json"), format!("{:#}\n", kernel_json(program)).as_bytes())?;
    for (name, bytes) in LOGOS {
        write(&kernelspec.join(name), bytes)?;
    }
    let language_server = config.join("jupyter_server_config.d").join("kasteleyn-lsp.json");
    write(&language_server, format!("{:#}\n", language_server_json(program)).as_bytes())?;
    Ok(Installed { kernelspec, language_server })
}

fn kernel_json(program: &str) -> Value {
    let mut spec = json!(JupyterKernelspec {
        argv: [program, "kernel", "-f", "{connection_file}"].map(str::to_owned).to_vec(),
        display_name: DISPLAY_NAME.into(),
        language: LANGUAGE.into(),
        metadata: Some(HashMap::from([("debugger".into(), json!(false))])),
        interrupt_mode: Some("message".into()),
        env: Some(HashMap::new()),
    });
    spec.sort_all_objects();
    spec
}

fn language_server_json(program: &str) -> Value {
    let server = json!({
        "version": 2,
        "argv": [program, "lsp"],
        "display_name": DISPLAY_NAME,
        "languages": [LANGUAGE],
        "mime_types": [MIME_TYPE],
    });
    json!({"LanguageServerManager": {"language_servers": {KERNEL_NAME: server}}})
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), SetupError> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(cannot_write(path))?;
    fs::write(path, bytes).map_err(cannot_write(path))
}

fn user_data() -> Result<PathBuf, SetupError> {
    path_from("JUPYTER_DATA_DIR")
        .or_else(|| jupyter_zmq_client::user_data_dir().ok())
        .ok_or(SetupError::NoHome("JUPYTER_DATA_DIR"))
}

fn user_config() -> Result<PathBuf, SetupError> {
    path_from("JUPYTER_CONFIG_DIR")
        .or_else(|| Some(dirs::home_dir()?.join(".jupyter")))
        .ok_or(SetupError::NoHome("JUPYTER_CONFIG_DIR"))
}

/// The environment that holds this program, else the active one, else that of the PATH's Python.
fn sys_prefix() -> Result<PathBuf, SetupError> {
    let is_environment =
        |folder: &PathBuf| folder.join("pyvenv.cfg").exists() || folder.join("conda-meta").exists();
    let own = std::env::current_exe().ok().and_then(|path| Some(path.ancestors().nth(2)?.into()));
    own.filter(is_environment)
        .or_else(|| path_from("VIRTUAL_ENV"))
        .or_else(|| path_from("CONDA_PREFIX"))
        .map_or_else(|| Ok(python::find()?.prefix), Ok)
}
