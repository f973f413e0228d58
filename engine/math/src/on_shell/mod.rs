//! On-shell diagrams: their images in the Grassmannian, with the boundaries and forms of those.

pub mod form;
pub mod grassmannian;
pub mod positroid;
pub mod reducibility;
pub mod stratification;
pub mod varieties;
