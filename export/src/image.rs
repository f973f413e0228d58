//! Pictures from outputs, attachments and files, checked by parsing them.

use crate::html::escape;
use base64::prelude::{BASE64_STANDARD, Engine};
use kasteleyn_session::notebook::Bundle;
use std::path::Path;
use std::rc::Rc;
use svg2pdf::usvg::Tree;

const SVG: &str = "image/svg+xml";
/// Media types, best first, and their extensions.
const KINDS: [(&str, &[&str]); 5] = [
    (SVG, &["svg"]),
    ("image/png", &["png"]),
    ("image/jpeg", &["jpg", "jpeg"]),
    ("image/gif", &["gif"]),
    ("image/webp", &["webp"]),
];

pub(crate) struct Image {
    media: &'static str,
    bytes: Vec<u8>,
    pub description: String,
    /// A bitmap is wrapped in a drawing of its own size.
    pub tree: Rc<Tree>,
}

impl Image {
    fn new(media: &'static str, bytes: Vec<u8>) -> Option<Self> {
        let drawing = match media {
            SVG => kasteleyn_syntax::decode(&bytes),
            _ => {
                let size = imagesize::blob_size(&bytes).ok()?;
                let size = format!("width=\"{}\" height=\"{}\"", size.width, size.height);
                format!(
                    "<svg xmlns=\"http://www.w3.org/2000/svg\" {size}><image {size} \
                     href=\"{}\"/></svg>",
                    data_url(media, &bytes)
                )
            }
        };
        let tree = Rc::new(kasteleyn_draw::parse_svg(&drawing).ok()?);
        Some(Self { media, bytes, description: String::new(), tree })
    }

    pub fn is_in(bundle: &Bundle) -> bool {
        KINDS.iter().any(|(media, _)| bundle.contains_key(*media))
    }

    /// The best picture among an output's or an attachment's forms.
    pub fn in_bundle(bundle: &Bundle) -> Option<Self> {
        KINDS.into_iter().find_map(|(media, _)| {
            let text = bundle.get(media)?.as_str()?;
            let is_markup = media == SVG && text.contains('<');
            Self::new(media, if is_markup { text.into() } else { decode_base64(text)? })
        })
    }

    pub fn from_data_url(url: &str) -> Option<Self> {
        let (media, data) = url.strip_prefix("data:")?.split_once(";base64,")?;
        Self::new(KINDS.into_iter().find(|(known, _)| *known == media)?.0, decode_base64(data)?)
    }

    pub fn from_file(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        let (media, _) =
            KINDS.into_iter().find(|(_, extensions)| extensions.contains(&extension.as_str()))?;
        Self::new(media, std::fs::read(path).ok()?)
    }

    pub fn svg(&self) -> Option<&[u8]> {
        (self.media == SVG).then_some(&self.bytes)
    }

    /// In an `img` element a drawing can run no script, and its ids meet no others.
    pub fn html(&self) -> String {
        let (width, url) = (self.tree.size().width().round(), data_url(self.media, &self.bytes));
        format!("<img alt=\"{}\" width=\"{width}\" src=\"{url}\">", escape(&self.description))
    }
}

fn data_url(media: &str, bytes: &[u8]) -> String {
    format!("data:{media};base64,{}", BASE64_STANDARD.encode(bytes))
}

fn decode_base64(text: &str) -> Option<Vec<u8>> {
    BASE64_STANDARD.decode(text.split_whitespace().collect::<String>()).ok()
}
