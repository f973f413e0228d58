//! Paths, and whether they lead into the notebook's folder.

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

/// File contents by their name within a folder.
pub(crate) type Files = BTreeMap<String, Vec<u8>>;

pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Leaves nothing behind, however the program ends.
pub(crate) fn check_writable(target: &Path) -> io::Result<()> {
    if target.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    tempfile::tempfile_in(folder_of(target)).map(drop).map_err(|cause| cause.kind().into())
}

/// Without `.` and `..`.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir || !tidy.pop() {
            tidy.push(component);
        }
    }
    tidy
}

/// The name by which `path` is reached from `folder`, which is canonical. A link in the folder
/// counts as being in it, wherever it leads.
pub(crate) fn name_within(path: &Path, folder: &Path) -> Option<String> {
    let path = tidy(path);
    let is_folder = |above: &&Path| above.canonicalize().is_ok_and(|real| real == folder);
    let above = if path.starts_with(folder) { folder } else { path.ancestors().find(is_folder)? };
    let parts = path.strip_prefix(above).ok()?.iter().map(|part| part.to_str());
    Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
}
