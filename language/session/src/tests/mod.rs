//! The packages together, as users meet them.

mod display;
mod pictures;
mod reference;

kasteleyn_core::test_functions!(crate::catalogue());
