//! The record of what a supplement holds. Later releases must go on reading every format.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::path::{Component, Path};

pub(crate) const FORMAT: u32 = 3;
pub(crate) const SOURCE: &str = env!("KASTELEYN_SOURCE");
pub(crate) const FOLDER: &str = "anc";
pub(crate) const FILE: &str = "manifest.json";

#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub format: u32,
    /// The version that made it.
    pub kasteleyn: String,
    /// A fingerprint of that program's source, since builds of one version may differ.
    #[serde(default)]
    pub source: String,
    pub notebook: String,
    /// False if the outputs are those that were saved in the notebook.
    pub run: bool,
    /// The files that a rerun must give again.
    pub results: Vec<String>,
    /// The files that the notebook reads.
    pub inputs: Vec<String>,
    /// The name that the notebook has for each input that is stored under another.
    #[serde(default)]
    pub renamed: BTreeMap<String, String>,
    /// The folders that the notebook expects to find.
    #[serde(default)]
    pub folders: Vec<String>,
    /// The files that it expects to find, and does not read.
    #[serde(default)]
    pub present: Vec<String>,
    /// What its timings and clocks showed, in order, each after its lane and a space from format 3
    /// on. As text, so that no digit is lost.
    #[serde(default)]
    pub readings: Vec<String>,
    /// Every other file's checksum.
    pub sha256: BTreeMap<String, String>,
}

impl Manifest {
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let damaged = |cause| format!("its manifest is damaged ({cause})");
        let value: serde_json::Value =
            serde_json::from_str(&kasteleyn_syntax::decode(bytes)).map_err(damaged)?;
        if value["format"].as_u64() > Some(FORMAT.into()) {
            return Err(format!(
                "it is in the newer format of kasteleyn {}, so upgrade to that",
                value["kasteleyn"]
            ));
        }
        let manifest: Self = serde_json::from_value(value).map_err(damaged)?;
        let is_inside = |name: &&String| {
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
        };
        let stored = manifest.sha256.keys().chain(manifest.renamed.values());
        let mut names = stored.chain(&manifest.folders).chain(&manifest.present);
        if let Some(name) = names.find(|name| !is_inside(name)) {
            return Err(format!("its manifest names {name}, which is outside the folder"));
        }
        let mut listed = manifest.results.iter().chain(&manifest.inputs);
        match listed.find(|name| !manifest.sha256.contains_key(*name)) {
            Some(name) => Err(format!("its manifest has no checksum for {name}")),
            None => Ok(manifest),
        }
    }

    /// Whether this program would write the same bytes for the same results.
    pub fn is_ours(&self) -> bool {
        self.source == SOURCE
    }

    pub fn page(&self) -> String {
        format!("{}.html", self.name())
    }

    pub fn name(&self) -> &str {
        self.notebook.strip_suffix(".ipynb").unwrap_or(&self.notebook)
    }
}

pub(crate) fn checksum(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
