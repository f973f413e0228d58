//! A new kind of picture, made outside the crate.

use kasteleyn_draw::scene::{Anchor, Canvas, Colour, Curve, Label, Role, Shape, Stroke, Text};
use kasteleyn_draw::{Rect, point};

#[test]
fn a_scene_reaches_every_format() {
    let mut canvas = Canvas::default();
    let corners = [point(0.0, 0.0), point(100.0, 0.0), point(0.0, 60.0)];
    canvas.curve(Curve::polygon(&corners)).stroke(Stroke::dashed(Colour::INK, 2.0));
    canvas.circle(corners[1], 5.0).fill(Colour(1, 2, 3)).role(Role::Node).tooltip("a < b");
    let text = Text::new(Label::plain("5%"), point(10.0, 20.0), 12.0, Colour::INK);
    canvas.text(text.anchored(Anchor::Start));
    let picture = canvas.finish("A triangle.".into());

    assert_eq!(picture.frame(), Rect { min: point(-10.0, -15.0), max: point(115.0, 70.0) });
    assert_eq!(picture.items()[1].shape, Shape::Circle(corners[1], 5.0));
    let svg = picture.to_svg();
    for part in ["M0 0L100 0L0 60Z", "#010203", "<title>a &lt; b</title>", ">5%<"] {
        assert!(svg.contains(part), "{part} is not in {svg}");
    }
    assert!(picture.to_tikz().contains(r"5\%"));
    assert!(picture.to_pdf().unwrap().starts_with(b"%PDF"));
    assert!(picture.to_png(1.0).unwrap().starts_with(b"\x89PNG"));
}
