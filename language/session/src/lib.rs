//! Assembles the packages and runs cells. It has outputs, notebook files, completion and help, and
//! no protocol.

pub mod assist;
pub mod identity;
mod interpreter;
pub mod notebook;
pub mod output;
mod packages;
mod shown;
#[cfg(test)]
mod tests;

pub use interpreter::{CellLanguage, Ending, Interpreter, Languages, cell_name};
pub use packages::{catalogue, display, new_session};
pub use shown::{failure_of, forms_of, output_of};
