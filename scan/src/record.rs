//! What goes into one step of a scan, and what comes out.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;

pub(crate) struct Record {
    /// JSON, spelt as the input spelt it.
    pub id: String,
    /// The diagram's source text, or why there is none.
    pub diagram: Result<String, String>,
}

/// One line of output, without its line end.
pub(crate) struct Line {
    pub id: String,
    pub text: String,
    pub failed: bool,
    /// The first warning, which goes to standard error.
    pub warning: Option<String>,
}

impl Line {
    pub fn new(id: &str, outcome: Result<String, String>) -> Self {
        let failed = outcome.is_err();
        let key = if failed { "error" } else { "result" };
        let content = Value::String(outcome.unwrap_or_else(|message| message));
        let text = format!("{{\"id\": {id}, \"{key}\": {content}}}");
        Self { id: id.to_owned(), text, failed, warning: None }
    }

    /// A tool that has rewritten the file may spell a string, a list or an object otherwise.
    pub fn has_id(&self, id: &str) -> bool {
        let read = |text| serde_json::from_str::<Value>(text).ok().filter(|id| !id.is_number());
        self.id == id || read(id).is_some_and(|id| Some(id) == read(&self.id))
    }

    /// Reads back a line that a scan wrote.
    pub fn parse(text: &str) -> Option<Self> {
        #[derive(Deserialize)]
        struct Fields {
            id: Box<RawValue>,
            result: Option<IgnoredAny>,
            error: Option<IgnoredAny>,
        }
        let fields: Fields = serde_json::from_str(text).ok()?;
        let failed = fields.error.is_some();
        (failed != fields.result.is_some()).then(|| Self {
            id: fields.id.get().to_owned(),
            text: text.to_owned(),
            failed,
            warning: None,
        })
    }
}
