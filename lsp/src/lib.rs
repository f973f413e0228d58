//! The language server. It reads the kernel's parser and catalogue, and never runs the user's code.
//!
//! `document` keeps a text parsed as it is edited, `names` ties its symbols to variables, and
//! `scope` joins the cells of a notebook. `values` follows values through variables, and `calls`
//! and `literal` read arguments and diagrams with it. `features` answers the requests, and
//! `server`, `stdio` and `frames` speak the protocol.

mod calls;
mod document;
mod editor_process;
mod features;
mod frames;
mod lines;
mod literal;
mod names;
mod scope;
mod server;
mod stdio;
#[cfg(test)]
mod tests;
mod values;

pub use stdio::serve;
