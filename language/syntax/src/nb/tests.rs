use super::*;

fn cells(cells: &str) -> Vec<Cell> {
    read(&format!("(* header *)\nNotebook[{{\n{cells}}}, WindowSize->{{1, 2}}]\n(* cache *)"))
        .unwrap()
        .cells
}

/// Boxes in which `R[a, b]` is short for `RowBox[{a, b}]`.
fn expand(boxes: &str) -> String {
    fn write(node: &Node) -> String {
        let Some((head, args)) = node.as_call() else { return node.to_string() };
        let args = args.iter().map(write).collect::<Vec<_>>().join(", ");
        if head == "R" { format!("RowBox[{{{args}}}]") } else { format!("{head}[{args}]") }
    }
    write(&parse(boxes).statements[0])
}

fn input(boxes: &str) -> Cell {
    cells(&format!("Cell[BoxData[{}], \"Input\"]", expand(boxes))).remove(0)
}

fn full_forms(source: &str) -> Vec<String> {
    let parsed = parse(source);
    assert_eq!(parsed.errors, [], "{source}");
    parsed.statements.iter().map(Node::to_string).collect()
}

#[test]
fn boxes_mean_what_mathematica_shows() {
    for (boxes, meaning) in [
        (r#"R["a", SubscriptBox["X", R["1", ",", "2"]]]"#, "a Subscript[X, 1, 2]"),
        (r#"SubscriptBox["m", R["\[LeftDoubleBracket]", "2", "\[RightDoubleBracket]"]]"#, "m[[2]]"),
        (r#"SuperscriptBox["x", R["n", "+", "1"]]"#, "x^(n + 1)"),
        (r#"SuperscriptBox[SuperscriptBox["x", "2"], "3"]"#, "(x^2)^3"),
        (r#"R["f", "@", SuperscriptBox["x", "2"]]"#, "f[x^2]"),
        (r#"SuperscriptBox["m", "\[Transpose]"]"#, "Transpose[m]"),
        (r#"SubsuperscriptBox["x", "1", "2"]"#, "Subscript[x, 1]^2"),
        (r#"FractionBox[R["a", "+", "b"], R["c", " ", "d"]]"#, "(a + b)/(c d)"),
        (r#"R["1", "/", StyleBox[FractionBox["a", "b"], Bold]]"#, "1/(a/b)"),
        (r#"R["a", "^", R["-", FractionBox["1", "2"]]]"#, "a^-(1/2)"),
        (r#"R[SqrtBox["2"], RadicalBox["x", "3"]]"#, "Sqrt[2] x^(1/3)"),
        (r#"R["(", "\[NoBreak]", GridBox[{{"1", "a"}, {"0", "b"}}], ")"]"#, "{{1, a}, {0, b}}"),
        (r#"R[UnderoverscriptBox["\[Sum]", R["i", "=", "1"], "n"], "i"]"#, "Sum[i, {i, 1, n}]"),
        (r#"R[SubscriptBox["\[PartialD]", "x"], "f"]"#, "D[f, x]"),
        (r#"TemplateBox[{"4", "2"}, "Binomial"]"#, "Binomial[4, 2]"),
        (r#"R["2", InterpretationBox["shown", a + b]]"#, "2 (a + b)"),
        (r#"R["1", "-", R["-", "2"]]"#, "1 - (-2)"),
        (r#"R["x", "/.", R["1", "\[Rule]", "2"]]"#, "x /. 1 -> 2"),
        (r#"R["a", "\[DirectedEdge]", "b"]"#, "DirectedEdge[a, b]"),
        (r#"R["<<", "bipartiteSUSY`"]"#, "<<bipartiteSUSY`"),
        (r#""\"\<a\\\"b\[Rule]\>\"""#, r#""a\"b\[Rule]""#),
        (
            r#"{R["a", ";"], "\[IndentingNewLine]", R["(*", R["it", "'", "s"], "*)"], "b", "c"}"#,
            "a;\nb\nc",
        ),
    ] {
        let cell = input(boxes);
        assert_eq!(full_forms(&cell.source), full_forms(meaning), "{}", cell.source);
        assert!(cell.unconverted.is_empty());
    }
}

#[test]
fn code_is_laid_out_for_reading() {
    let boxes = r#"R[R["x", "=", R["f", "[", R["a", ",", "\[IndentingNewLine]", "b"], "]"]], ";"]"#;
    assert_eq!(input(boxes).source, "x = f[a,\n  b];");
}

#[test]
fn prose_becomes_markdown_and_outputs_are_left_out() {
    let text = r#"Notebook[{Cell[CellGroupData[{
Cell["Pl\[UDoubleDot]cker", "Section"],
Cell[TextData[{"a*b <i> ", StyleBox["bold ", FontWeight->"Bold"],
  Cell[BoxData[FormBox[FractionBox["\[Alpha]", "2"], TraditionalForm]]]}], "Text"],
Cell[BoxData[1.*^999], "Output"],
Cell["Quit[]", "Input", Evaluatable->False],
Cell["\<\
1 + \
1\>", "Input"]}, Closed]]}]"#;
    let notebook = read(text).unwrap();
    let found: Vec<_> =
        notebook.cells.iter().map(|cell| (cell.kind, cell.line, &*cell.source)).collect();
    assert_eq!(
        found,
        [
            (CellKind::Markdown, 2, "## Plücker"),
            (CellKind::Markdown, 3, r"a\*b &lt;i\> **bold** $\frac{\alpha }{2}$"),
            (CellKind::Raw, 6, "Quit[]"),
            (CellKind::Code, 7, "1 + 1"),
        ]
    );
    assert_eq!(notebook.outputs_left_out, 1);
}

#[test]
fn what_cannot_be_converted_is_kept_and_named() {
    let cell = input(r#"R["g", "=", GraphicsBox[DiskBox[7]]]"#);
    assert_eq!(cell.unconverted, ["GraphicsBox"]);
    assert_eq!(full_forms(&cell.source), ["Set[g, RawBoxes[GraphicsBox[DiskBox[7]]]]"]);
    let [text, raw] = &cells(r#"Cell[BoxData[SliderBox[1]], "Text"]"#)[..] else { panic!() };
    assert_eq!(text.unconverted, ["SliderBox"]);
    assert_eq!((raw.kind, &*raw.source), (CellKind::Raw, "SliderBox[1]"));
}

#[test]
fn damage_is_refused() {
    assert_eq!(read("1 + 1"), Err(ReadError::NotANotebook));
    assert_eq!(read(""), Err(ReadError::NotANotebook));
    let cut = "Notebook[{Cell[\"1\", \"Input\"],\nCell[BoxData[RowBox[{\"a\"";
    assert!(matches!(read(cut), Err(ReadError::Damaged { line: 2, .. })));
}

#[test]
fn options_may_hold_what_input_cannot() {
    let cell = r#"Cell["1", "Input"]"#;
    for odd in ["1.*^999", r#""\[NoSuchName]""#, r"\!\(a\^2\)", "a ² b", r"x \[Proportion] y"] {
        for text in [
            format!("Notebook[{{{cell}}},\nTaggingRules -> {{{odd}}}]"),
            format!("Notebook[{{{cell}}}, StyleDefinitions -> Notebook[{{Cell[{odd}]}}]]"),
            format!("Notebook[{{Cell[\"1\", \"Input\", TaggingRules -> {odd}]}}]"),
            format!("{odd}\nNotebook[{{{cell}}}]\n{odd}"),
        ] {
            let cells = read(&text).unwrap_or_else(|error| panic!("{text}: {error}")).cells;
            assert_eq!(cells.iter().map(|cell| &*cell.source).collect::<Vec<_>>(), ["1"], "{text}");
        }
    }
}

#[test]
fn a_stray_closer_loses_no_cell_silently() {
    for stray in ["}", "}]", "]"] {
        let text = format!("Notebook[{{Cell[\"1\", \"Input\"]{stray},\nCell[\"2\", \"Input\"]}}]");
        assert!(matches!(read(&text), Err(ReadError::Damaged { line: 1, .. })), "{text}");
    }
}
