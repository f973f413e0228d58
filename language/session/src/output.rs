//! A cell's outputs, as the kernel sends them and as a notebook stores them.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// One value in several forms, by media type. Text is one string, and binary data is base64.
pub type Bundle = Map<String, Value>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stream {
    Stdout,
    Stderr,
}

/// An error as Jupyter shows it. The traceback may hold ANSI colours.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Failure {
    pub ename: String,
    pub evalue: String,
    pub traceback: Vec<String>,
}

impl Failure {
    /// An error with no place in a cell.
    pub fn new(name: &str, message: impl Into<String>) -> Self {
        let evalue = message.into();
        Self { ename: name.to_owned(), traceback: vec![format!("{name}: {evalue}")], evalue }
    }
}

/// An output in nbformat's shape.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "output_type", rename_all = "snake_case")]
pub enum Output {
    Stream {
        name: Stream,
        text: String,
    },
    DisplayData {
        #[serde(default)]
        data: Bundle,
        #[serde(default)]
        metadata: Map<String, Value>,
    },
    ExecuteResult {
        #[serde(default)]
        execution_count: Option<usize>,
        #[serde(default)]
        data: Bundle,
        #[serde(default)]
        metadata: Map<String, Value>,
    },
    Error(Failure),
}

impl Output {
    /// The forms of a result or a display.
    pub fn data(&self) -> Option<&Bundle> {
        match self {
            Self::DisplayData { data, .. } | Self::ExecuteResult { data, .. } => Some(data),
            Self::Stream { .. } | Self::Error(_) => None,
        }
    }

    /// Adds this to a cell's outputs, joining adjacent text of one stream as front ends do.
    pub fn append_to(self, outputs: &mut Vec<Output>) {
        match (outputs.last_mut(), self) {
            (Some(Self::Stream { name, text }), Self::Stream { name: next, text: more })
                if *name == next =>
            {
                text.push_str(&more);
            }
            (_, output) => outputs.push(output),
        }
    }
}

/// A bundle of text forms.
pub fn bundle<const N: usize>(forms: [(&str, String); N]) -> Bundle {
    forms.into_iter().map(|(media, text)| (media.to_owned(), Value::String(text))).collect()
}
