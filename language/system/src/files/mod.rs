//! Files of code and data, and their names.

pub(crate) mod code;
pub(crate) mod formats;
mod json;
pub(crate) mod paths;
mod table_options;
mod tables;
#[cfg(test)]
mod tests;

use std::path::Path;

use kasteleyn_core::Expr;

fn path_value(path: &Path) -> Expr {
    Expr::string(path.to_string_lossy())
}

/// In small letters, and empty if there is none.
fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
