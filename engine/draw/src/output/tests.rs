use super::parse_svg;
use crate::geometry::{Point, point};
use crate::scene::{Canvas, Colour, Curve, Label, Picture, Stroke, Text};

const AWKWARD: &str = "</text><script>&\"\u{1}\\input{x} 50% $_^~#";

fn sample() -> Picture {
    let mut canvas = Canvas::default();
    canvas.circle(Point::ZERO, 10.0).fill(Colour::INK).tooltip(AWKWARD);
    canvas
        .curve(Curve::arc(Point::ZERO, point(90.0, 0.0), 9.0))
        .stroke(Stroke::dashed(Colour::RED, 1.0));
    for (name, y) in [(AWKWARD, 30.0), ("α[1, 2]", 50.0), ("語", 70.0)] {
        canvas.text(Text::new(Label::name(name), point(0.0, y), 12.0, Colour::BLUE));
    }
    canvas.finish(AWKWARD.to_owned())
}

#[test]
fn svg_keeps_text_as_text_and_has_no_ids() {
    let svg = sample().to_svg();
    assert!(parse_svg(&svg).is_ok());
    assert_eq!(svg.matches("&lt;/text&gt;&lt;script&gt;&amp;&quot;").count(), 3);
    assert!(!svg.contains("<script") && !svg.contains(" id="));
    assert!(svg.contains("viewBox=") && svg.contains("max-width:100%"));
}

#[test]
fn tikz_keeps_text_as_text() {
    let tikz = sample().to_tikz();
    let escaped = r"\textbackslash{}input\{x\} 50\% \$\_\textasciicircum{}\textasciitilde{}\#";
    assert!(tikz.contains(escaped), "{tikz}");
    assert!(tikz.contains(r"\textit{\ensuremath{\alpha}}\textsubscript{1,2}"));
    assert!(tikz.contains("U+8A9E"));
}

#[test]
fn pdf_and_png_are_repeatable() {
    let (pdf, png) = (sample().to_pdf().unwrap(), sample().to_png(1.0).unwrap());
    assert!(pdf.starts_with(b"%PDF") && png.starts_with(b"\x89PNG"));
    for _ in 0..4 {
        assert!(sample().to_pdf().unwrap() == pdf && sample().to_png(1.0).unwrap() == png);
    }
}

#[test]
fn a_picture_is_on_opaque_white_paper() {
    let png = sample().fitted(Some(100.0), None).to_png(2.0).unwrap();
    let pixels = resvg::tiny_skia::Pixmap::decode_png(&png).unwrap();
    assert_eq!(pixels.width(), 200);
    let corner = pixels.pixel(1, 1).unwrap();
    assert_eq!((corner.red(), corner.alpha()), (255, 255));
}

#[test]
fn names_split_into_a_symbol_and_a_subscript() {
    let parts = |name: &str| {
        let label = Label::name(name);
        format!("{}_{}", label.text, label.subscript)
    };
    assert_eq!(parts("X[1, 10]"), "X_1,10");
    assert_eq!(parts("Subscript[X, 1, 2]"), "X_1,2");
    assert_eq!(parts("f[g[1]]"), "f[g[1]]_");
    assert_eq!(parts("a[1] + b[2]"), "a[1] + b[2]_");
}
