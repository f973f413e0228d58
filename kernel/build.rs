//! Lists the sources that Rust cells are compiled against, so that the program carries them.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const CRATES: [&str; 5] =
    ["engine/base", "engine/algebra", "engine/math", "kernel/rust/notebook", "kernel/rust/worker"];

fn main() -> io::Result<()> {
    let variable = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let root = variable("CARGO_MANIFEST_DIR").join("..");
    let mut files = vec!["Cargo.lock".to_owned(), "kernel/rust/worker/Cargo.lock".to_owned()];
    for folder in CRATES {
        files.push(format!("{folder}/Cargo.toml"));
        println!("cargo::rerun-if-changed=../{folder}/src");
        list(&root, &format!("{folder}/src"), &mut files)?;
    }
    files.sort();
    let entry = |file| {
        format!(
            "({file:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/../\", {file:?}))),\n"
        )
    };
    fs::write(
        variable("OUT_DIR").join("sources.rs"),
        format!("&[{}]", files.iter().map(entry).collect::<String>()),
    )
}

fn list(root: &Path, folder: &str, files: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            list(root, &name, files)?;
        } else if name.ends_with(".rs") {
            files.push(name);
        }
    }
    Ok(())
}
