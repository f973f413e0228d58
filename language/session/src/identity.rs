//! The names by which Jupyter knows the kernel and its language.

use serde_json::{Value, json};

pub const KERNEL_NAME: &str = "kasteleyn";
pub const DISPLAY_NAME: &str = "Kasteleyn";
/// CodeMirror, Pygments and jupyter-lsp all call the Wolfram Language this.
pub const LANGUAGE: &str = "mathematica";
pub const MIME_TYPE: &str = "text/x-mathematica";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn language_info() -> Value {
    json!({
        "name": LANGUAGE,
        "version": VERSION,
        "mimetype": MIME_TYPE,
        "file_extension": ".wl",
        "pygments_lexer": LANGUAGE,
        "codemirror_mode": LANGUAGE,
    })
}
