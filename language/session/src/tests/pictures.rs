use kasteleyn_core::{Context, Expr};
use kasteleyn_display::pictures::{file_bytes, mime_bundle};
use kasteleyn_draw::Picture;

use super::{error, outcome, value};
use crate::display;

const BOX: &str = "{{{a, b}, {c, d}}, {{e, 0}, {0, f}}, {{g, 0}, {0, h}}, {{0, 0}, {0, 0}}}";

fn picture(value: &Expr) -> Picture {
    display().picture(value, &Context::new()).unwrap().unwrap()
}

#[test]
fn values_are_recognised_by_their_shape() {
    for (code, alone, description) in [
        (BOX, false, "on a disk"),
        (&format!("turnIntoGraph[{BOX}]"), true, "on a disk"),
        ("{{{0, 0}, 1}, {{0, 1}, 1}, {{1, 0}, 2}}", false, "dimension 2"),
        ("{{{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}, {1, 1, 2, 1}}", false, "dimension 3"),
        ("Graph[{1 -> 2}]", true, "A graph"),
        ("{Graph[{1 -> 2}], ListPlot[{1, 2}]}", true, "A plot of 2 points"),
        ("ListPlot[{{1, 2}, {3, 4}, {5, x}}]", true, "2 points"),
        ("ListPlot[{{1, 2, 3}, {4, 5}}]", true, "5 points"),
        ("ListPlot[{{{1, 2}, {3, 4}}, {{5, 6}, {7, 8}}}]", true, "4 points"),
        ("Histogram[{1, 2, 7}, {0, 10, 2}, \"PDF\"]", true, "5 bins"),
        ("BarChart[{{1, 2}, {3, 4}}, ChartLabels -> {u, v}]", true, "4 bars"),
    ] {
        let shown = value(code);
        assert_eq!(display().is_picture(&shown), alone, "{code}");
        assert!(picture(&shown).description().contains(description), "{code}");
    }
    for code in [
        "{}",
        "{1, 2}",
        "{{1, 0}, {0, 1}}",
        "{{}, {}, {}, {}}",
        "{{{a}}, {{a}}, {{a}}, {{a}}}",
        "x",
    ] {
        assert!(display().picture(&value(code), &Context::new()).is_none(), "{code}");
    }
}

#[test]
fn a_large_lattice_is_summarised_until_it_is_asked_for_whole() {
    let lattice = value(
        r#"Graph[Range[601], Table[1 -> cell, {cell, 2, 601}], "Levels" -> {1, 600},
            "Cells" -> Table[{Z[1], Z[2]}, 601]]"#,
    );
    assert!(picture(&lattice).to_svg().contains("&quot;Summary&quot; -&gt; False"));
    let whole = picture(&value(&format!("Graph[{lattice}, \"Summary\" -> False]"))).to_svg();
    assert!(whole.contains("<title>601: {Z[1], Z[2]}</title>"));
}

#[test]
fn a_bundle_serves_trusted_and_untrusted_notebooks() {
    let kinds =
        |picture: &Picture| mime_bundle(picture).iter().map(|form| form.0).collect::<Vec<_>>();
    let expected = ["image/svg+xml", "image/png", "application/pdf", "text/html"];
    assert_eq!(kinds(&picture(&value(BOX))), expected);
    let lattice = picture(&value(r#"Graph[{1}, {}, "Levels" -> {1}, "Cells" -> {"<b>"}]"#));
    let (kind, html) = mime_bundle(&lattice).pop().unwrap();
    assert!(
        kind == "text/html"
            && html.contains("<svg")
            && html.contains("<img")
            && !html.contains("<b>")
    );
    assert!(file_bytes(&lattice, "TEX").unwrap().is_ok() && file_bytes(&lattice, "csv").is_none());
}

#[test]
fn options_change_the_picture() {
    let drawn = |options: &str| picture(&value(&format!("turnIntoGraph[{BOX}{options}]")));
    let options = [
        "",
        ", False",
        ", GraphHighlight -> a d",
        ", GraphHighlight -> {1 <-> 5}",
        ", PerfectOrientation -> True",
        ", \"FaceLabels\" -> True",
        ", ZigZags -> True",
        ", VertexLabels -> None",
        ", GraphLayout -> \"CircularEmbedding\"",
    ];
    let distinct: std::collections::BTreeSet<String> =
        options.iter().map(|o| drawn(o).to_svg()).collect();
    assert_eq!(distinct.len(), options.len());
    assert!((drawn(", ImageSize -> 123").size().0 - 123.0).abs() < 1e-9);
}

#[test]
fn wrong_options_are_named() {
    assert!(error(&format!("turnIntoGraph[{BOX}, GraphHighlight -> {{zz}}]")).contains("zz"));
    assert!(
        error(&format!("turnIntoGraph[{BOX}, PerfectOrientation -> a b]")).contains("matching")
    );
    for (code, cause) in
        [("ListPlot[{x, y}]", "list of numbers"), ("Histogram[{1}, -1]", "bins must be")]
    {
        let (result, warnings) = outcome(code);
        assert!(
            warnings[0].to_string().contains(cause) && !display().is_picture(&result.unwrap()),
            "{code}"
        );
    }
}
