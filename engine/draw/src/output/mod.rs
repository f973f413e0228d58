//! A picture as SVG, PNG, PDF or TikZ.

mod convert;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;

use convert::svg_to_png;
pub use convert::{RenderError, parse_svg, svg_to_pdf};

use crate::scene::Picture;

impl Picture {
    pub fn to_svg(&self) -> String {
        svg::document(self)
    }

    /// A PNG with `density` pixels to each CSS pixel, or fewer if that would be very large.
    pub fn to_png(&self, density: f64) -> Result<Vec<u8>, RenderError> {
        svg_to_png(&self.to_svg(), density)
    }

    /// A one-page vector PDF.
    pub fn to_pdf(&self) -> Result<Vec<u8>, RenderError> {
        svg_to_pdf(&self.to_svg())
    }

    /// A LaTeX document of one `tikzpicture`, which can be pasted into a paper by itself.
    pub fn to_tikz(&self) -> String {
        tikz::document(self)
    }
}

/// A length to two decimals, without trailing zeros.
fn number(value: f64) -> String {
    // Adding zero turns -0 into 0.
    ((value * 100.0).round() / 100.0 + 0.0).to_string()
}
