//! Unpacks the sources that Rust cells need, into the program's own folder.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};

const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));
const WORKER: &str = "kernel/rust/worker/";
const WORKER_MAIN: &str = "fn main() { kasteleyn_rust_worker::main() }\n";
/// What the unpacked crates inherit.
const WORKSPACE: &str = concat!(
    "[workspace]\nresolver = \"3\"\nmembers = [\"engine/*\", \"kernel/rust/notebook\"]\n",
    "[workspace.lints]\n[workspace.package]\nedition = \"2024\"\n",
    "version = \"",
    env!("CARGO_PKG_VERSION"),
    "\"\n",
    "license = \"",
    env!("CARGO_PKG_LICENSE"),
    "\"\n",
    "rust-version = \"",
    env!("CARGO_PKG_RUST_VERSION"),
    "\"\n",
);

pub(super) struct Folders {
    pub worker: PathBuf,
    pub engine: PathBuf,
    /// Where evcxr compiles cells. It outlives the kernel, so the engine is compiled only once.
    pub scratch: PathBuf,
    /// Keeps other kernels out of `scratch`.
    _claim: File,
}

pub(super) fn unpack(home: &Path) -> io::Result<Folders> {
    let root = home.join("rust");
    fs::create_dir_all(&root)?;
    let in_worker =
        |&(name, text): &(&'static str, &'static str)| Some((name.strip_prefix(WORKER)?, text));
    let worker = SOURCES.iter().filter_map(in_worker).chain([("src/main.rs", WORKER_MAIN)]);
    let engine = SOURCES
        .iter()
        .filter(|file| in_worker(file).is_none())
        .copied()
        .chain([("Cargo.toml", WORKSPACE)]);
    let (scratch, _claim) = claim_scratch(&root)?;
    let (worker, engine) = (
        write_once(&root, "worker", worker.collect())?,
        write_once(&root, "engine", engine.collect())?,
    );
    Ok(Folders { worker, engine, scratch, _claim })
}

/// The folder is named by its content, so that several releases can share a home.
fn write_once(root: &Path, name: &str, files: Vec<(&str, &str)>) -> io::Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    let folder = root.join(format!("{name}-{:016x}", hasher.finish()));
    for (name, text) in files {
        let path = folder.join(name);
        // An untouched file keeps its date, and cargo its build.
        if !fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            fs::create_dir_all(path.parent().unwrap_or(&folder))?;
            fs::write(path, text)?;
        }
    }
    Ok(folder)
}

fn claim_scratch(root: &Path) -> io::Result<(PathBuf, File)> {
    let mut number = 0;
    loop {
        number += 1;
        let folder = root.join(format!("cells-{number}"));
        fs::create_dir_all(&folder)?;
        let claim = File::create(folder.join("in-use"))?;
        if !matches!(claim.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            return Ok((folder, claim));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn kernels_share_sources_but_not_scratch_folders() {
        let home = std::env::temp_dir().join(format!("kasteleyn-sources-{}", std::process::id()));
        let (first, second) = (super::unpack(&home).unwrap(), super::unpack(&home).unwrap());
        assert!(first.engine.join("engine/math/src/lib.rs").exists());
        assert_eq!((&first.engine, &first.worker), (&second.engine, &second.worker));
        assert_ne!(first.scratch, second.scratch);
        drop((first, second));
        std::fs::remove_dir_all(home).unwrap();
    }
}
