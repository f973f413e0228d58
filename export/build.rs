//! Takes the fonts that we ship out of `typst-assets`. Linking that crate's whole set would add
//! 7 MB, and one font that is under the GPL. Also takes a fingerprint of the source that decides
//! what a supplement holds.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

const SOURCE: [&str; 5] = ["build.rs", "src", "../engine", "../language", "../Cargo.lock"];
const MATHEMATICS: &str = "NewCMMath-Book";
const FONTS: [&str; 5] = [
    "LibertinusSerif-Regular",
    "LibertinusSerif-Bold",
    "LibertinusSerif-Italic",
    "LibertinusSerif-BoldItalic",
    MATHEMATICS,
];

fn main() -> Result<(), Box<dyn Error>> {
    let mut hasher = DefaultHasher::new();
    for path in SOURCE.map(Path::new).into_iter().filter(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", path.display());
        hash_files(path, &mut hasher)?;
    }
    println!("cargo::rustc-env=KASTELEYN_SOURCE={:016x}", hasher.finish());

    let folder = PathBuf::from(std::env::var("OUT_DIR")?);
    for name in FONTS {
        let font = typst_assets::fonts().find(|font| name_of(font).as_deref() == Some(name));
        let font = font.ok_or(format!("typst-assets lacks {name}"))?;
        std::fs::write(folder.join(format!("{name}.otf")), font)?;
        if name == MATHEMATICS {
            std::fs::write(folder.join(format!("{name}.woff")), woff(font))?;
        }
    }
    Ok(())
}

fn hash_files(path: &Path, hasher: &mut DefaultHasher) -> std::io::Result<()> {
    if path.is_file() {
        std::fs::read(path)?.hash(hasher);
    } else if path.is_dir() {
        let mut entries: Vec<_> = path.read_dir()?.flatten().map(|entry| entry.path()).collect();
        entries.sort();
        entries.iter().try_for_each(|entry| hash_files(entry, hasher))?;
    }
    Ok(())
}

fn name_of(font: &[u8]) -> Option<String> {
    let names = ttf_parser::Face::parse(font, 0).ok()?.names().into_iter();
    let mut names = names.filter(|name| name.name_id == ttf_parser::name_id::POST_SCRIPT_NAME);
    names.find_map(|name| name.to_string())
}

/// The same font with each table compressed, as WOFF 1.0 lays it out.
fn woff(font: &[u8]) -> Vec<u8> {
    let word = |at: usize| u32::from_be_bytes([0, 1, 2, 3].map(|i| font[at + i])) as usize;
    let count = word(4) >> 16;
    let start = 44 + 20 * count;
    let (mut directory, mut tables, mut unpacked) = (vec![], vec![], 12 + 16 * count);
    for record in (12..).step_by(16).take(count) {
        let [tag, checksum, offset, length] = [0, 4, 8, 12].map(|field| word(record + field));
        let table = &font[offset..offset + length];
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(table, 9);
        let stored = if packed.len() < length { &packed } else { table };
        directory.extend([tag, start + tables.len(), stored.len(), length, checksum]);
        tables.extend(stored);
        tables.resize(tables.len().next_multiple_of(4), 0);
        unpacked += length.next_multiple_of(4);
    }
    let header = [word(0), start + tables.len(), count << 16, unpacked, 0, 0, 0, 0, 0, 0];
    let words = header.into_iter().chain(directory).flat_map(|word| (word as u32).to_be_bytes());
    b"wOFF".iter().copied().chain(words).chain(tables).collect()
}
