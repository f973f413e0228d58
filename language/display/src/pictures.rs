//! A picture in the forms that a notebook or a file takes.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use kasteleyn_base::markup::escape_xml;
use kasteleyn_base::{Error, Result};
use kasteleyn_draw::Picture;

/// A notebook's PNG serves only viewers that take neither HTML nor SVG, and is kept this narrow.
const WIDEST_FALLBACK: f64 = 700.0;
/// Pixels to the CSS pixel in a file.
const PRINT_DENSITY: f64 = 3.0;

/// The forms of a picture for a notebook, with binary ones in base64. JupyterLab shows the HTML,
/// since it cuts off a bare SVG that is wider than the window; LaTeX export takes the PDF.
pub fn mime_bundle(picture: &Picture) -> Vec<(&'static str, String)> {
    let mut bundle = vec![("image/svg+xml", picture.to_svg())];
    let density = (WIDEST_FALLBACK / picture.size().0).min(1.0);
    bundle.extend(picture.to_png(density).map(|png| ("image/png", STANDARD.encode(png))));
    bundle.extend(picture.to_pdf().map(|pdf| ("application/pdf", STANDARD.encode(pdf))));
    bundle.push(("text/html", html(picture)));
    bundle
}

/// A picture as HTML. Tooltips work only in inline SVG, which an untrusted notebook blanks, so an
/// image stands in for it there: such a notebook also drops the style that swaps the two.
pub fn html(picture: &Picture) -> String {
    let svg = picture.to_svg();
    let image = format!(
        r#"<img alt="{}" style="max-width:100%" src="data:image/svg+xml;base64,{}">"#,
        escape_xml(picture.description()),
        STANDARD.encode(&svg)
    );
    if !picture.has_tooltips() {
        return image;
    }
    // The selectors start at the style, so that one trusted output leaves the untrusted ones alone.
    format!(
        "<div><style>style+.kasteleyn-live{{display:block!important}}\
         style+.kasteleyn-live+div{{display:none}}</style>\
         <div class=\"kasteleyn-live\" style=\"display:none\">{svg}</div><div>{image}</div></div>"
    )
}

/// A picture as a file with this extension, or `None` unless it is svg, pdf, png or tex.
pub fn file_bytes(picture: &Picture, extension: &str) -> Option<Result<Vec<u8>>> {
    let bytes = match extension.to_ascii_lowercase().as_str() {
        "svg" => Ok((picture.to_svg() + "\n").into_bytes()),
        "tex" | "tikz" => Ok(picture.to_tikz().into_bytes()),
        "pdf" => picture.to_pdf(),
        "png" => picture.to_png(PRINT_DENSITY),
        _ => return None,
    };
    Some(bytes.map_err(|error| Error::invalid(error.to_string())))
}
