//! Reading and writing `.ipynb` files.
//!
//! The reader takes what real tools save: any encoding that the language's reader does, text as one
//! string or as lines, and missing ids, counts or metadata. The writer gives nbformat 4.5, laid out
//! as Jupyter lays it out, and the same bytes for the same notebook.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::identity;
pub use crate::output::{Bundle, Failure, Output, Stream};

#[derive(Debug, thiserror::Error)]
pub enum NotebookError {
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: std::io::Error },
    #[error("the notebook is empty; save it again from Jupyter")]
    Empty,
    #[error(
        "the notebook is not valid JSON ({0}); it may be cut short or hold a merge conflict, so \
         restore it from .ipynb_checkpoints or from version control"
    )]
    Json(serde_json::Error),
    #[error(
        "the notebook is in format {0}, and only format 4 is read; convert it with \
         `jupyter nbconvert --to notebook --nbformat 4`"
    )]
    Version(u64),
    #[error("the file is JSON but not a Jupyter notebook: it has no list of \"cells\"")]
    NoCells,
    #[error("cell {number} of the notebook is damaged: {cause}")]
    Cell { number: usize, cause: String },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    Code,
    Markdown,
    Raw,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub kind: CellKind,
    pub source: String,
    pub outputs: Vec<Output>,
    pub execution_count: Option<usize>,
    /// The writer makes one from the cell's position if this is missing or repeated.
    pub id: Option<String>,
    pub metadata: Map<String, Value>,
    /// Images pasted into Markdown, by name.
    pub attachments: Map<String, Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notebook {
    pub cells: Vec<Cell>,
    pub metadata: Map<String, Value>,
}

impl Notebook {
    /// A notebook that opens with this kernel.
    pub fn new(cells: Vec<Cell>) -> Self {
        let mut metadata = Map::new();
        metadata.insert(
            "kernelspec".into(),
            json!({
                "name": identity::KERNEL_NAME,
                "display_name": identity::DISPLAY_NAME,
                "language": identity::LANGUAGE,
            }),
        );
        metadata.insert("language_info".into(), identity::language_info());
        Self { cells, metadata }
    }

    pub fn read(path: &Path) -> Result<Self, NotebookError> {
        let unreadable = |cause| NotebookError::Unreadable { path: path.to_owned(), cause };
        Self::parse(&std::fs::read(path).map_err(unreadable)?)
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, NotebookError> {
        let text = kasteleyn_syntax::decode(bytes);
        if text.trim().is_empty() {
            return Err(NotebookError::Empty);
        }
        let mut root: Value = serde_json::from_str(&text).map_err(NotebookError::Json)?;
        if let Some(version) = root["nbformat"].as_u64().filter(|&version| version != 4) {
            return Err(NotebookError::Version(version));
        }
        let Value::Array(cells) = take(&mut root, "cells") else {
            return Err(NotebookError::NoCells);
        };
        let cells = (1..).zip(cells).map(|(number, cell)| {
            Cell::from_json(cell).map_err(|cause| NotebookError::Cell { number, cause })
        });
        Ok(Self {
            cells: cells.collect::<Result<_, _>>()?,
            metadata: object(&mut root, "metadata"),
        })
    }

    /// The language that the notebook says it is in, if that is not ours.
    pub fn foreign_language(&self) -> Option<&str> {
        let field = |section: &str, key: &str| self.metadata.get(section)?.get(key)?.as_str();
        let language =
            field("kernelspec", "language").or_else(|| field("language_info", "name"))?;
        let ours = ["mathematica", "wolfram", "mathics", identity::KERNEL_NAME];
        let lower = language.to_lowercase();
        (!lower.is_empty() && !ours.iter().any(|name| lower.contains(name))).then_some(language)
    }

    pub fn to_json(&self) -> String {
        let mut ids = HashSet::new();
        let cells: Vec<Value> = (1..)
            .zip(&self.cells)
            .map(|(number, cell)| {
                let made = (number..).map(|number: usize| format!("cell-{number}"));
                let mut candidates = cell.id.iter().filter(|id| is_id(id)).cloned().chain(made);
                cell.to_json(&candidates.find(|id| ids.insert(id.clone())).unwrap_or_default())
            })
            .collect();
        let mut root =
            json!({"cells": cells, "metadata": self.metadata, "nbformat": 4, "nbformat_minor": 5});
        root.sort_all_objects();
        let mut bytes = Vec::new();
        let formatter = serde_json::ser::PrettyFormatter::with_indent(b" ");
        root.serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, formatter))
            .expect("a JSON value can be written to memory");
        bytes.push(b'\n');
        String::from_utf8(bytes).expect("JSON is UTF-8")
    }
}

impl Cell {
    pub fn new(kind: CellKind, source: impl Into<String>) -> Self {
        Self {
            kind,
            source: source.into(),
            outputs: Vec::new(),
            execution_count: None,
            id: None,
            metadata: Map::new(),
            attachments: Map::new(),
        }
    }

    /// Whether a run of the whole notebook runs this cell and gives it a number.
    pub fn runs(&self) -> bool {
        self.kind == CellKind::Code && !self.source.trim().is_empty() && !self.is_skipped()
    }

    pub fn is_skipped(&self) -> bool {
        self.kind == CellKind::Code && self.has_tag("skip-execution")
    }

    /// Gives the cell and its results this number.
    pub fn number(&mut self, count: Option<usize>) {
        self.execution_count = count;
        for output in &mut self.outputs {
            if let Output::ExecuteResult { execution_count, .. } = output {
                *execution_count = count;
            }
        }
    }

    /// Whether a run goes on after an error in this cell.
    pub fn may_fail(&self) -> bool {
        self.has_tag("raises-exception")
    }

    fn has_tag(&self, name: &str) -> bool {
        let tags = self.metadata.get("tags").and_then(Value::as_array);
        tags.is_some_and(|tags| tags.iter().any(|tag| tag == name))
    }

    fn from_json(mut cell: Value) -> Result<Self, String> {
        let kind = match cell["cell_type"].as_str() {
            Some("code") => CellKind::Code,
            Some("markdown" | "heading") => CellKind::Markdown,
            Some(_) => CellKind::Raw,
            None => return Err("it has no \"cell_type\"".into()),
        };
        let source = match join_lines(take(&mut cell, "source")) {
            Value::String(text) => text.replace("\r\n", "\n"),
            Value::Null => String::new(),
            _ => return Err("its \"source\" is not text".into()),
        };
        let outputs = match take(&mut cell, "outputs") {
            Value::Array(outputs) => outputs.into_iter().filter_map(read_output).collect(),
            _ => Vec::new(),
        };
        let mut attachments = object(&mut cell, "attachments");
        attachments.values_mut().for_each(join_bundle);
        Ok(Self {
            kind,
            source,
            outputs,
            execution_count: cell["execution_count"].as_u64().and_then(|n| n.try_into().ok()),
            id: cell["id"].as_str().map(str::to_owned),
            metadata: object(&mut cell, "metadata"),
            attachments,
        })
    }

    fn to_json(&self, id: &str) -> Value {
        let kind = match self.kind {
            CellKind::Code => "code",
            CellKind::Markdown => "markdown",
            CellKind::Raw => "raw",
        };
        let source = split_lines(&self.source);
        let mut cell =
            json!({"cell_type": kind, "id": id, "metadata": self.metadata, "source": source});
        if self.kind == CellKind::Code {
            cell["execution_count"] = json!(self.execution_count);
            cell["outputs"] = self.outputs.iter().map(write_output).collect();
        } else if !self.attachments.is_empty() {
            cell["attachments"] = json!(self.attachments);
        }
        cell
    }
}

fn is_id(id: &str) -> bool {
    (1..=64).contains(&id.len())
        && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}

fn take(parent: &mut Value, key: &str) -> Value {
    parent.get_mut(key).map(Value::take).unwrap_or_default()
}

fn object(parent: &mut Value, key: &str) -> Map<String, Value> {
    match take(parent, key) {
        Value::Object(map) => map,
        _ => Map::new(),
    }
}

fn join_lines(value: Value) -> Value {
    match &value {
        Value::Array(lines) if lines.iter().all(Value::is_string) => {
            Value::String(lines.iter().filter_map(Value::as_str).collect())
        }
        _ => value,
    }
}

fn split_lines(text: &str) -> Value {
    text.split_inclusive('\n').collect()
}

fn join_bundle(bundle: &mut Value) {
    for (media, form) in bundle.as_object_mut().into_iter().flatten() {
        if !media.ends_with("json") {
            *form = join_lines(form.take());
        }
    }
}

/// nbformat asks readers to pass over outputs of a kind that they do not know.
fn read_output(mut output: Value) -> Option<Output> {
    if let Some(text) = output.get_mut("text") {
        *text = join_lines(text.take());
    }
    if let Some(data) = output.get_mut("data") {
        join_bundle(data);
    }
    serde_json::from_value(output).ok()
}

fn write_output(output: &Output) -> Value {
    let mut json = json!(output);
    if let Output::Stream { text, .. } = output {
        json["text"] = split_lines(text);
    }
    for (media, form) in output.data().into_iter().flatten() {
        if let Some(text) = form.as_str()
            && (media.starts_with("text/") || media == "image/svg+xml")
        {
            json["data"][media] = split_lines(text);
        }
    }
    json
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::bundle;

    fn sample() -> Notebook {
        let mut code = Cell::new(CellKind::Code, "α = 1\nα + 1");
        code.execution_count = Some(1);
        code.outputs = vec![
            Output::Stream { name: Stream::Stdout, text: "a\nb\n".into() },
            Output::ExecuteResult {
                execution_count: Some(1),
                data: bundle([("text/plain", "{1,\n 2}".into()), ("image/png", "AAAA".into())]),
                metadata: Map::new(),
            },
            Output::Error(Failure::new("Error", "no")),
        ];
        let mut notebook = Notebook::new(vec![Cell::new(CellKind::Markdown, "# Title\n"), code]);
        for (cell, id) in notebook.cells.iter_mut().zip(["a", "b"]) {
            cell.id = Some(id.into());
        }
        notebook
    }

    #[test]
    fn what_is_written_is_read_back_in_any_encoding() {
        let text = sample().to_json();
        let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes();
        for bytes in [text.clone().into_bytes(), utf16, windows] {
            assert_eq!(Notebook::parse(&bytes).unwrap(), sample());
        }
    }

    #[test]
    fn optional_fields_may_be_missing() {
        let notebook = Notebook::parse(br#"{"cells": [{"cell_type": "code", "source": "1"}]}"#);
        assert_eq!(notebook.unwrap().cells, [Cell::new(CellKind::Code, "1")]);
    }

    #[test]
    fn repeated_and_missing_ids_are_mended() {
        let mut notebook = Notebook::new(vec![Cell::new(CellKind::Code, ""); 3]);
        notebook.cells[0].id = Some("cell-2".into());
        notebook.cells[2].id = Some("cell-2".into());
        let cells = Notebook::parse(notebook.to_json().as_bytes()).unwrap().cells;
        let ids: Vec<_> = cells.into_iter().filter_map(|cell| cell.id).collect();
        assert_eq!(ids, ["cell-2", "cell-3", "cell-4"]);
    }

    #[test]
    fn damage_is_named() {
        for (text, cause) in [
            ("", "empty"),
            ("{\"cells\": [", "not valid JSON"),
            ("[1]", "not a Jupyter notebook"),
            (r#"{"nbformat": 3, "worksheets": []}"#, "format 3"),
            (r#"{"cells": [{"cell_type": "code"}, 7]}"#, "cell 2"),
        ] {
            let error = Notebook::parse(text.as_bytes()).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }

    #[test]
    fn another_kernels_notebook_is_recognised() {
        let python = br#"{"cells": [], "metadata": {"kernelspec": {"language": "python"}}}"#;
        assert_eq!(Notebook::parse(python).unwrap().foreign_language(), Some("python"));
        assert_eq!(sample().foreign_language(), None);
    }
}
