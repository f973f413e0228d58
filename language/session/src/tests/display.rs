use kasteleyn_core::{Context, Expr, Labels, Presenter, sym};

use crate::display;

fn parsed(code: &str) -> Expr {
    super::value(code)
}

fn form(value: &Expr, media_type: &str) -> Option<String> {
    display().bundle(value, &Context::new()).get(media_type).map(str::to_owned)
}

#[test]
fn formulas_are_written_as_tex() {
    for (code, expected) in [
        ("a/b", r"\frac{a}{b}"),
        ("-2 x^2/(3 y)", r"-\frac{2 x^2}{3 y}"),
        ("1 - Z[1] Z[10]/XX[1, 2]", r"1-\frac{Z_1 Z_{10}}{\mathrm{XX}_{1,2}}"),
        ("(a + b)^2 c", "(a+b)^2 c"),
        ("(-1)^n (1/2)^m", r"(-1)^n\cdot \left(\frac{1}{2}\right)^m"),
        ("1/Sqrt[α + 1]", r"\frac{1}{\sqrt{1+\alpha }}"),
        ("{a -> -1, f[x]}", r"\{a\to -1,f[x]\}"),
        ("HoldForm[minor][1, 12]^2/minor[2, 3]", r"\frac{(1\;12)^2}{(2\;3)}"),
        ("1.5*^-8", r"1.5\times 10^{-8}"),
        ("{{a, 0}}", "\\left(\n\\begin{array}{cc}\n a & 0 \\\\\n\\end{array}\n\\right)"),
    ] {
        assert_eq!(display().text(&parsed(&format!("TeXForm[{code}]"))), expected);
    }
}

#[test]
fn only_matrices_and_formulas_are_typeset() {
    for code in ["2", "{1, 4, 10}", "\"text\"", "{True, x}", "Hold[#^2 &]", "InputForm[Z[1]]"] {
        assert_eq!(form(&parsed(code), "text/html"), None, "{code}");
    }
    for code in ["1/2", "Z[1] Z[2]", "{{1, 2}, {3, 4}}", "MatrixForm[{1}]", "Column[{}, x]/2"] {
        let html = form(&parsed(code), "text/html").unwrap();
        assert!(html.contains("<math") && html.contains("kasteleyn-tex\">$"), "{code}");
    }
    assert_eq!(form(&parsed("{{1, a/b}, {3, 4}}"), "text/plain").unwrap(), "{{1, a/b}, {3, 4}}");
}

#[test]
fn labels_head_the_rows_and_columns() {
    let labels = Labels::new(vec![parsed("Z[7]")], vec![1.into(), 2.into()]).divided(0, 1);
    let matrix = parsed("{{a, b}}").with_labels(labels);
    let tex = form(&matrix, "text/latex").unwrap();
    assert!(tex.contains(r"{c|c|c}   & 1 & 2 \\ \hline  Z_7 & a & b \\"), "{tex}");
    let for_paper = display().text(&Expr::call(sym::TeXForm, [matrix]));
    assert!(for_paper.starts_with("\\left(") && !for_paper.contains("Z_7"), "{for_paper}");
}

#[test]
fn text_stays_text() {
    let value = Expr::call(sym::Column, [Expr::list([Expr::string("<b>$\\input{x}%&")])]);
    let html = form(&value, "text/html").unwrap();
    assert!(!html.contains("<b>") && html.contains("&lt;b&gt;"));
    let tex = form(&value, "text/latex").unwrap();
    assert!(tex.contains(r"{<}\text{b}{>}\$\backslash \text{input}\{\text{x}\}\%\&"), "{tex}");
}

#[test]
fn huge_values_are_shortened_with_a_note() {
    let edge = |i: usize| Expr::call(Expr::symbol("Z"), [i.into()]);
    let row = Expr::list((0..1000).map(edge));
    let nested = (0..50_000).fold(Expr::Int(1), |inner, _| Expr::list([inner]));
    for (value, size) in [
        (Expr::list(0..100_000), "100000 elements"),
        (Expr::list(vec![row; 1000]), "1000 rows of 1000 entries"),
        (Expr::call(sym::Plus, (0..50_000).map(edge).collect::<Vec<_>>()), "50000 terms"),
        (Expr::string("é".repeat(1_000_000)), "atoms"),
        (nested, "atoms"),
    ] {
        for (media_type, text) in display().bundle(&value, &Context::new()).data {
            assert!(text.len() < 100_000, "{media_type} of {size} has {} bytes", text.len());
            assert!(text.contains("Shortened") && text.contains(size), "{media_type}: {text}");
        }
    }
}

#[test]
fn a_string_keeps_its_quotes_unless_it_is_a_caption() {
    for (code, quoted) in [
        (r#"{"ab", 1/2}"#, true),
        (r#"Grid[{{"ab", 1/2}}]"#, false),
        (r#"Row[{"ab", 1/2}]"#, false),
    ] {
        let tex = form(&parsed(code), "text/latex").unwrap();
        assert!(tex.contains("ab") && tex.contains('"') == quoted, "{tex}");
    }
}

#[test]
fn help_has_short_lines_and_no_markup() {
    for record in crate::catalogue().all() {
        let help = record.help();
        let prose = help.split("\n\n  In: ").next().unwrap();
        assert!(prose.lines().all(|line| line.chars().count() <= 80), "{help}");
        assert!(prose.matches('`').count() <= 1, "{help}");
    }
}

#[test]
fn a_word_that_names_nothing_is_searched_for() {
    let help = |code: &str| {
        let mut text = String::new();
        let mut sink = |event| {
            if let kasteleyn_core::Event::Help(help) = event {
                text = help;
            }
        };
        crate::new_session().run(code, &Context::new(), &mut sink).unwrap();
        text
    };
    assert!(help("?euler").contains("stratificationEulerNumber"));
    assert!(help("?seiberg").contains("squareMove: ") && help("?seiberg").contains("toricPhases"));
    assert!(help("?*matchings").contains("perfectMatchings"));
    assert!(!help(r#"?"square move""#).contains("no definition"));
    assert_eq!(help("?xy"), "xy has no definition.");
}

#[test]
fn a_setting_without_effect_does_not_fail_a_check() {
    assert!(parsed("Check[Grid[{{1}}, Spacings -> 2], 0]").has_head(sym::Grid));
}

#[test]
fn a_plot_shows_its_labels_colours_and_surroundings() {
    let svg = |code: &str| form(&parsed(code), "image/svg+xml").unwrap();
    let titled = |title: &str| svg(&format!("ListPlot[{{1, 2}}, PlotLabel -> {title}]"));
    assert_eq!(titled(r#"Row[{Style["k", Bold], 2}, " = "]"#), titled(r#""k = 2""#));
    let bars = |colours: &str| svg(&format!("BarChart[{{1, 2}}, ChartStyle -> {colours}]"));
    assert_ne!(bars("{Red, Blue}"), bars("{Red, Green}"));
    assert_eq!(bars("{Red, Red}"), bars("Red"));
    let html = form(&parsed(r#"{<|"a" -> ListPlot[{1}]|>, 2}"#), "text/html").unwrap();
    assert!(html.contains("&lt;|") && html.contains("|&gt;"), "{html}");
}
