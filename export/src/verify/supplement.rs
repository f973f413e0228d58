//! Reads a supplement from a zip file or from its unpacked folder.

use crate::Error;
use crate::archive::{Manifest, manifest};
use crate::paths::Files;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;

/// Far above what arXiv takes. It stops a small zip file from filling the memory.
const LARGEST_SUPPLEMENT: u64 = 2 << 30;

pub(super) struct Supplement {
    pub manifest: Manifest,
    pub files: Files,
    /// Files that are missing, or that have changed.
    pub damage: Vec<String>,
    /// Files that the manifest does not list.
    pub strangers: Vec<String>,
}

impl Supplement {
    pub fn open(path: &Path) -> Result<Self, Error> {
        if !path.is_dir() {
            return Self::unzip(File::open(path).map_err(Error::reading(path))?, path);
        }
        let inner = Some(path.join(manifest::FOLDER)).filter(|it| it.join(manifest::FILE).exists());
        let folder = inner.unwrap_or(path.to_owned());
        let names = || names_in(&folder, "");
        Self::read(path, names, |name, most| read_at_most(File::open(folder.join(name))?, most))
    }

    pub fn unzip(file: impl Read + Seek, path: &Path) -> Result<Self, Error> {
        let mut archive = zip::ZipArchive::new(file).map_err(|cause| {
            Error::Refused(format!("{} is not a whole zip file ({cause})", path.display()))
        })?;
        let prefix = format!("{}/", manifest::FOLDER);
        let names = archive.file_names().flatten().filter(|name| !name.ends_with('/'));
        let names = names.filter_map(|name| Some(name.strip_prefix(&prefix)?.to_owned())).collect();
        let read =
            |name: &str, most| read_at_most(archive.by_name(&format!("{prefix}{name}"))?, most);
        Self::read(path, || names, read)
    }

    fn read(
        path: &Path,
        names: impl FnOnce() -> Vec<String>,
        mut read: impl FnMut(&str, u64) -> io::Result<Vec<u8>>,
    ) -> Result<Self, Error> {
        let refuse =
            |why: String| Error::Refused(format!("cannot verify {}: {why}", path.display()));
        let manifest = read(manifest::FILE, LARGEST_SUPPLEMENT)
            .map_err(|cause| refuse(format!("it has no readable manifest.json ({cause})")))?;
        let manifest = Manifest::parse(&manifest).map_err(refuse)?;
        let (mut files, mut damage, mut allowance) = (Files::new(), vec![], LARGEST_SUPPLEMENT);
        for (name, checksum) in &manifest.sha256 {
            match read(name, allowance) {
                Ok(bytes) => {
                    if manifest::checksum(&bytes) != *checksum {
                        damage.push(format!(
                            "{name} has changed since the export: its checksum is wrong"
                        ));
                    }
                    allowance -= bytes.len() as u64;
                    files.insert(name.clone(), bytes);
                }
                Err(cause) if cause.kind() == io::ErrorKind::FileTooLarge => {
                    return Err(refuse("it holds more than 2 GB".into()));
                }
                Err(cause) => damage.push(format!("{name} is missing or damaged: {cause}")),
            }
        }
        if !files.contains_key(&manifest.notebook) {
            return Err(refuse(format!("{} is missing", manifest.notebook)));
        }
        let mut strangers = names();
        strangers.retain(|name| name != manifest::FILE && !manifest.sha256.contains_key(name));
        strangers.sort();
        Ok(Self { manifest, files, damage, strangers })
    }

    /// Makes what the notebook expects to find, under the names that it knows.
    pub fn furnish(&self, folder: &Path) -> Result<(), Error> {
        let Manifest { inputs, renamed, folders, present, .. } = &self.manifest;
        for path in folders.iter().map(|name| folder.join(name)).chain([folder.to_owned()]) {
            fs::create_dir_all(&path).map_err(Error::writing(&path))?;
        }
        let empty = present.iter().map(|name| (name, &[][..]));
        let inputs = inputs.iter().filter_map(|name| {
            Some((renamed.get(name).unwrap_or(name), self.files.get(name)?.as_slice()))
        });
        for (name, bytes) in empty.chain(inputs) {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap_or(folder))
                .and_then(|()| fs::write(&path, bytes))
                .map_err(Error::writing(&path))?;
        }
        Ok(())
    }
}

fn read_at_most(file: impl Read, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![];
    file.take(most + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > most { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}

/// Hidden files are left out, since Jupyter and file managers leave theirs in a folder.
fn names_in(folder: &Path, prefix: &str) -> Vec<String> {
    let names = |entry: fs::DirEntry| match entry.file_name().to_string_lossy() {
        name if name.starts_with('.') => vec![],
        name if entry.file_type().is_ok_and(|kind| kind.is_dir()) => {
            names_in(&entry.path(), &format!("{prefix}{name}/"))
        }
        name => vec![format!("{prefix}{name}")],
    };
    fs::read_dir(folder).into_iter().flatten().flatten().flat_map(names).collect()
}
