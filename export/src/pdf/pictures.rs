//! Pictures, at a size that fits the page and keeps their lettering legible.

use super::text::literal;
use super::{MARGIN, PAGE, SMALLEST_TYPE, TEXT_HEIGHT, Writer, engine, is_on_page};
use crate::document::{Content, Image, excerpt};
use typst::foundations::Bytes;
use typst::visualize::{ExchangeFormat, RasterImage};

const POINTS_PER_PIXEL: f32 = 0.6;
/// Leaves room for the code above it.
const TALLEST: f32 = TEXT_HEIGHT - 30.0;
/// How far pictures may reach into each margin, and how far they then drop to clear the label.
pub(super) const REACH: f32 = 46.0;
pub(super) const DROP: f32 = 9.0;
/// The longest side of a page that PDF readers must take.
const LARGEST_PAGE: f32 = 14_400.0;

/// The least points to the pixel at which all lettering is legible.
fn least_scale(image: &Image) -> f32 {
    image.smallest_type.map_or(0.0, |pixels| 1.001 * SMALLEST_TYPE / pixels.max(0.01))
}

/// The width that the pictures in some content need.
pub(super) fn narrowest(contents: &[Content]) -> f32 {
    let mut width = 0.0_f32;
    for content in contents {
        content.visit(&mut |inner| {
            if let Content::Image(image) = inner {
                width = width.max(image.size[0] * least_scale(image));
            }
        });
    }
    width
}

impl Writer<'_> {
    pub(super) fn picture(&mut self, image: &Image, room: f32) -> String {
        let file = match self.file_of(image) {
            Ok(file) => file,
            Err(cause) => {
                self.notes.complaints.insert(format!("a picture is left out of the PDF: {cause}"));
                return self.words(&format!("[{}]", image.description), room);
            }
        };
        let [width, height] = image.size;
        let shown =
            |scale: f32| format!("image({}, width: {:.2}pt)", literal(&file), scale * width);
        let (least, fitting) = (least_scale(image), (room / width).min(TALLEST / height));
        if least <= fitting {
            let scale = POINTS_PER_PIXEL.clamp(least, fitting);
            return format!("#box(baseline: horizon, {});", shown(scale));
        }
        if is_on_page(room) && least * width <= room + 2.0 * REACH && least * height <= TALLEST {
            return format!("#pad(x: -{REACH}pt, top: {DROP}pt, align(center, {}));", shown(least));
        }
        let margin = MARGIN / 2.0;
        let scale = least.min((LARGEST_PAGE - 2.0 * margin) / width.max(height));
        let needed = image.size.map(|side| scale * side + 2.0 * margin + 1.0);
        let holds = |page: &[f32; 2]| needed[0] <= page[0] && needed[1] <= page[1];
        let page = [PAGE, [PAGE[1], PAGE[0]]].into_iter().find(holds).unwrap_or_else(|| {
            let size = if scale < least { "is too large to be legible on" } else { "needs" };
            self.notes.complaints.insert(format!("a picture {size} a page larger than A4"));
            needed
        });
        self.notes.plates.push(format!(
            "#page(width: {}pt, height: {}pt, margin: {margin}pt, align(center + horizon, {}))\n",
            page[0],
            page[1],
            shown(scale)
        ));
        "#text(fill: faint, emph[The picture follows on a page of its own.]);".into()
    }

    fn file_of(&mut self, image: &Image) -> Result<String, String> {
        let missing =
            image.lettering.chars().filter(|it| !it.is_control() && !engine::has_glyph(*it));
        let missing: String = missing.collect();
        if !missing.is_empty() {
            let missing = excerpt(&missing);
            self.notes.complaints.insert(format!("the PDF's fonts lack {missing} for a picture"));
        }
        let Some(svg) = image.svg() else {
            let bytes = Bytes::new(image.bytes.clone());
            let format = ExchangeFormat::detect(&bytes).ok_or("it is damaged")?;
            RasterImage::plain(bytes.clone(), format).map_err(|cause| cause.to_string())?;
            return Ok(self.engine.add_picture(bytes, "bitmap"));
        };
        // Typst would look for the files that a drawing links to, which a browser passes over.
        let svg = match svg.contains("<image") || svg.contains("<feImage") {
            true => {
                let tree = kasteleyn_draw::parse_svg(svg).map_err(|cause| cause.to_string())?;
                tree.to_string(&Default::default())
            }
            false => svg.to_owned(),
        };
        Ok(self.engine.add_picture(Bytes::from_string(svg), "svg"))
    }
}
