//! Layout and pictures of diagrams, lattices and plots.
//!
//! Every kind of picture is drawn as a [`scene`] and becomes a [`Picture`], which writes itself as
//! SVG, PNG, PDF or TikZ. Layouts use no clock, hash order or system font, and take their sines and
//! logarithms from `libm` and not from the platform, so the same input always gives the same picture.

mod diagram;
mod fonts;
mod geometry;
pub mod graph;
mod layout;
mod output;
mod placement;
pub mod plot;
mod polytope;
pub mod scene;
mod sketch;
#[cfg(test)]
mod testing;

pub use diagram::{DiagramStyle, diagram_picture, node_positions};
pub use fonts::{Font, font_database};
pub use geometry::{Point, Rect, centroid, nearest_fraction, point, segments_cross};
pub use kasteleyn_base::markup::escape_xml;
pub use output::{RenderError, parse_svg, svg_to_pdf};
pub use polytope::polytope_picture;
pub use scene::{Colour, Label, Picture};
pub use sketch::{SketchNode, sketch};
pub use svg2pdf::{self, usvg};
