//! Pictures from outputs, attachments and files, checked by parsing them.

use base64::prelude::{BASE64_STANDARD, Engine};

use kasteleyn_draw::usvg::{Group, Node};
use kasteleyn_session::notebook::Bundle;

const SVG: &str = "image/svg+xml";
/// Media types, best first.
const KINDS: [&str; 5] = [SVG, "image/png", "image/jpeg", "image/gif", "image/webp"];
const UNKNOWN: &str = "it is not an SVG, PNG, JPEG, GIF or WebP file";

#[derive(Clone)]
pub(crate) struct Image {
    media: &'static str,
    pub bytes: Vec<u8>,
    pub description: String,
    /// As it is shown, in CSS pixels.
    pub size: [f32; 2],
    /// The size of its smallest lettering as it is shown, in CSS pixels.
    pub smallest_type: Option<f32>,
    pub lettering: String,
}

impl Image {
    /// The kind is told from the content, as a browser tells it.
    pub fn new(bytes: Vec<u8>) -> Result<Self, String> {
        use imagesize::ImageType::{Gif, Jpeg, Png, Webp};
        let media = match imagesize::image_type(&bytes) {
            Ok(Png) => "image/png",
            Ok(Jpeg) => "image/jpeg",
            Ok(Gif) => "image/gif",
            Ok(Webp) => "image/webp",
            _ => return Self::from_svg(kasteleyn_syntax::decode(&bytes)),
        };
        let size = imagesize::blob_size(&bytes).ok().filter(|it| it.width > 0 && it.height > 0);
        let size = size.ok_or("it is damaged")?;
        Ok(Self::plain(media, bytes, [size.width as f32, size.height as f32]))
    }

    fn plain(media: &'static str, bytes: Vec<u8>, size: [f32; 2]) -> Self {
        let (description, lettering) = Default::default();
        Self { media, bytes, description, size, smallest_type: None, lettering }
    }

    pub fn from_svg(svg: String) -> Result<Self, String> {
        let tree = kasteleyn_draw::parse_svg(&svg).map_err(|_| UNKNOWN)?;
        let size = [tree.size().width(), tree.size().height()];
        let mut image = Self::plain(SVG, svg.into_bytes(), size);
        image.note_lettering(tree.root());
        Ok(image)
    }

    fn note_lettering(&mut self, group: &Group) {
        for node in group.children() {
            match node {
                Node::Group(inner) => self.note_lettering(inner),
                Node::Text(text) => {
                    for chunk in text.chunks().iter().filter(|it| !it.text().trim().is_empty()) {
                        self.lettering += chunk.text();
                        let scale = text.abs_transform().get_scale().1;
                        let sizes = chunk.spans().iter().map(|it| scale * it.font_size().get());
                        self.smallest_type = sizes.chain(self.smallest_type).reduce(f32::min);
                    }
                }
                Node::Path(_) | Node::Image(_) => {}
            }
        }
    }

    /// The best picture among an output's or an attachment's forms.
    pub fn in_bundle(bundle: &Bundle) -> Option<Result<Self, String>> {
        let text = KINDS.into_iter().find_map(|media| bundle.get(media)?.as_str())?;
        Some(if text.contains('<') { Self::from_svg(text.into()) } else { Self::from_base64(text) })
    }

    /// From what follows `data:` in an address.
    pub fn from_data(data: &str) -> Result<Self, String> {
        match data.split_once(',').ok_or(UNKNOWN)? {
            (kind, data) if kind.ends_with(";base64") => Self::from_base64(data),
            (_, data) => Self::new(percent_encoding::percent_decode_str(data).collect()),
        }
    }

    fn from_base64(text: &str) -> Result<Self, String> {
        let bytes = BASE64_STANDARD.decode(text.split_whitespace().collect::<String>());
        Self::new(bytes.map_err(|_| "it is damaged")?)
    }

    pub fn svg(&self) -> Option<&str> {
        std::str::from_utf8(&self.bytes).ok().filter(|_| self.media == SVG)
    }

    pub fn data_url(&self) -> String {
        format!("data:{};base64,{}", self.media, BASE64_STANDARD.encode(&self.bytes))
    }

    pub fn scale(&mut self, factor: f32) {
        self.size = self.size.map(|side| side * factor);
        self.smallest_type = self.smallest_type.map(|size| size * factor);
    }
}
