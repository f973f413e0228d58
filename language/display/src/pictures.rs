//! A picture in the forms that a notebook or a file takes.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use kasteleyn_base::markup::escape_xml;
use kasteleyn_base::{Context, Error, Result};
use kasteleyn_draw::Picture;

/// A notebook's PNG serves only viewers that take neither HTML nor SVG, and is kept this narrow.
const WIDEST_FALLBACK: f64 = 700.0;
/// A picture of more items takes seconds to become PNG and PDF, so a notebook gets its SVG alone.
const MOST_CONVERTED_ITEMS: usize = 6000;
/// Pixels to the CSS pixel in a file.
const PRINT_DENSITY: f64 = 3.0;

/// The forms of a picture for a notebook, with binary ones in base64. JupyterLab shows the HTML,
/// since it cuts off a bare SVG that is wider than the window; LaTeX export takes the PDF.
pub fn mime_bundle(picture: &Picture) -> Vec<(&'static str, String)> {
    let mut bundle = images(picture, &Context::new());
    bundle.push(("text/html", html(picture)));
    bundle
}

/// The forms other than HTML, or as many as are made before an interrupt.
pub(crate) fn images(picture: &Picture, context: &Context) -> Vec<(&'static str, String)> {
    let mut bundle = vec![("image/svg+xml", picture.to_svg())];
    let goes_on = || picture.items().len() <= MOST_CONVERTED_ITEMS && context.check().is_ok();
    let density = (WIDEST_FALLBACK / picture.size().0).min(1.0);
    let png = goes_on().then(|| picture.to_png(density).ok()).flatten();
    bundle.extend(png.map(|png| ("image/png", STANDARD.encode(png))));
    let pdf = goes_on().then(|| picture.to_pdf().ok()).flatten();
    bundle.extend(pdf.map(|pdf| ("application/pdf", STANDARD.encode(pdf))));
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

/// [`file_bytes`], which gives up at an interrupt. The converters cannot be stopped, so a large
/// picture is left to them on a thread of its own, which ends when they do.
pub(crate) fn file_bytes_unless_stopped(
    picture: Picture,
    extension: &str,
    context: &Context,
) -> Option<Result<Vec<u8>>> {
    if picture.items().len() <= MOST_CONVERTED_ITEMS {
        return file_bytes(&picture, extension);
    }
    let ((sender, receiver), extension) = (mpsc::channel(), extension.to_owned());
    std::thread::spawn(move || sender.send(file_bytes(&picture, &extension)));
    loop {
        match (receiver.recv_timeout(Duration::from_millis(20)), context.check()) {
            (Ok(bytes), _) => return bytes,
            (Err(RecvTimeoutError::Timeout), Ok(())) => {}
            (_, Err(stopped)) => return Some(Err(stopped)),
            _ => return Some(Err(Error::invalid("the picture could not be written"))),
        }
    }
}
