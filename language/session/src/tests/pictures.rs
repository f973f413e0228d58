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
        ("t = toricDiagram[braneTiling[\"dP0\"]]; First[{t}]", false, "dimension 2"),
        (
            "turnIntoPolytope[{{0, 1, 0, 0, 0}, {0, 0, 1, 0, 1}, {0, 0, 0, 1, 0}}]",
            false,
            "dimension 3",
        ),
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
        "Tally[{{0, 0}, {0, 1}, {1, 0}, {1, 0}}]",
        "InputForm[{Graph[{1 -> 2}]}]",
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
        ", VertexLabels -> {1 -> \"top\"}",
        ", EdgeLabels -> {a -> \"left\"}",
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

#[test]
fn a_picture_composes_with_anything_in_every_format() {
    for layout in [
        "{P, 47}",
        "{{P, 47}, {P, x}}",
        "Row[{P, \"47\"}]",
        "Column[{47, P}]",
        "Grid[{{P, 47}, {1/2}}, Frame -> All]",
        "TableForm[{P, P}, TableHeadings -> {{47, 2}, None}]",
        "GraphicsRow[{P, 47}]",
        "<|47 -> P|>",
        "f[47 -> Style[P, Red]]",
    ] {
        for inner in ["Graph[{1 -> 2}]", BOX, "toricDiagram[braneTiling[\"F0\"]]"] {
            let (code, alone) = (layout.replace('P', inner), picture(&value(inner)));
            let shown = value(&code);
            let whole = picture(&shown);
            assert!(whole.description().contains(alone.description()), "{code}");
            assert!(whole.to_svg().contains("47") && whole.to_tikz().contains("47"), "{code}");
            let forms = display().bundle(&shown, &Context::new());
            let html = forms.get("text/html").unwrap();
            assert!(html.contains("<img") && html.contains(">47<"), "{code}");
        }
    }
}

#[test]
fn a_long_list_of_pictures_is_cut_with_a_note() {
    let forms = display().bundle(&value("Table[Graph[{1 -> n}], {n, 2, 60}]"), &Context::new());
    let html = forms.get("text/html").unwrap();
    assert!(html.matches("<img").count() == 48 && html.contains("Shortened"));
}

#[test]
fn chains_and_stars_have_fair_proportions() {
    for edge in ["n -> n + 1", "n <-> n + 1", "0 -> n", "n <-> 0"] {
        let (width, height) = picture(&value(&format!("Graph[Table[{edge}, {{n, 200}}]]"))).size();
        assert!(width.max(height) < 1500.0 && (0.5..2.0).contains(&(width / height)), "{edge}");
    }
}

#[test]
fn a_setting_is_followed_or_warned_of() {
    for (call, followed, ignored) in [
        ("Graph[{1 -> 2}, S]", "VertexLabels -> None", "VertexSize -> Large"),
        ("Graph[{1 -> 2}, S]", "GraphLayout -> \"CircularEmbedding\"", "GraphLayout -> \"Other\""),
        ("Graph[{1 -> 2}, S]", "ImageSize -> 90", "ZigZags -> True"),
        ("AdjacencyGraph[{{0}}, S]", "ImageSize -> 90", "EdgeStyle -> Red"),
        ("ListPlot[{1, 2}, S]", "PlotStyle -> Red", "PlotStyle -> Dashed"),
        ("Histogram[{1, 2}, S]", "GridLines -> Automatic", "Joined -> True"),
        ("Grid[{{1}}, S]", "Alignment -> Left", "Spacings -> 2"),
        ("Column[{1}, S]", "Center", "Right"),
        ("Style[1, S]", "Bold", "Underlined"),
        ("ParallelMap[f, S]", "{1}", "{1}, Method -> \"FinestGrained\""),
        ("ToString[S]", "1", "1, PageWidth -> 10"),
    ] {
        let warnings = |setting| {
            outcome(
                &call
                    .replace(" S]", &format!(" {setting}]"))
                    .replace("[S]", &format!("[{setting}]")),
            )
            .1
        };
        assert!(warnings(followed).is_empty(), "{followed}");
        let warnings = warnings(ignored);
        assert!(matches!(&warnings[..], [one] if one.message.contains("no effect")), "{ignored}");
    }
}

#[test]
fn an_interrupt_while_a_result_is_shown_fails_the_cell() {
    let context = Context::new();
    let stopped = crate::new_session().run("Graph[{1 -> 2}]", &context, &mut |_| context.cancel());
    assert_eq!(stopped.unwrap_err().kind, kasteleyn_core::ErrorKind::Interrupted);
}
