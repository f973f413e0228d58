//! The wrappers that say how a value is shown. They evaluate to themselves.

use crate::pictures::options::with_settings;
use crate::prelude::*;

const HEADINGS: &str = "`TableHeadings -> {rows, columns}` labels it; each is a list, `Automatic` \
                        or `None`. The wrapper stays in the value, so write `(m = ...) // \
                        MatrixForm` to go on computing with `m`.";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::new(topic::DISPLAY, "MatrixForm[matrix, options...]", with_settings)
        .summary("Shows a list of rows as a matrix, and a flat list as a column vector.")
        .definition(HEADINGS)
        .examples(&[("ToString[MatrixForm[{{1, x}, {22, y}}]]", r#""1    x\n22   y""#)]),
    Builtin::new(topic::DISPLAY, "TableForm[rows, options...]", with_settings)
        .summary("Shows a list of rows, which may differ in length, as a table.")
        .definition(HEADINGS)
        .examples(&[(
            "ToString[TableForm[{{2, 4}}, TableHeadings -> {None, {k, n}}]]",
            r#""k   n\n2   4""#,
        )]),
    Builtin::new(topic::DISPLAY, "Grid[rows, options...]", with_settings)
        .summary("Shows a list of rows as a grid of centred cells, which may be pictures.")
        .definition("`Frame -> All` or `Dividers -> All` rules lines between the cells, and \
             `Alignment` is `Left` or `Center`.")
        .examples(&[("ToString[Grid[{{a, b}, {c}}]]", r#""a   b\nc""#)]),
    Builtin::inert(topic::DISPLAY, "Row[items, separator?]")
        .summary("Shows items side by side, with strings unquoted.")
        .examples(&[(r#"ToString[Row[{"k", 2}, " = "]]"#, r#""k = 2""#)]),
    Builtin::new(topic::DISPLAY, "Column[items, options...]", with_settings)
        .summary("Shows items one above the other.")
        .examples(&[("ToString[Column[{a, {b, c}}]]", r#""a\n{b, c}""#)]),
    Builtin::inert(topic::DISPLAY, "InputForm[value]")
        .summary("Shows a value as text that reads back as the same value, here and in Mathematica.")
        .examples(&[("ToString[InputForm[Z[1]/Z[2]^2]]", r#""Z[1]/Z[2]^2""#)]),
    Builtin::inert(topic::DISPLAY, "FullForm[value]")
        .summary("Shows a value with every head spelled out.")
        .examples(&[("ToString[FullForm[a - b]]", r#""Plus[a, Times[-1, b]]""#)]),
    Builtin::inert(topic::DISPLAY, "OutputForm[value]")
        .summary("Shows a value as the text that `Print` writes.")
        .examples(&[(r#"ToString[OutputForm[{"a", 2 b}]]"#, r#""{a, 2 b}""#)]),
    Builtin::inert(topic::DISPLAY, "TeXForm[value]")
        .summary("Shows a value as LaTeX for a paper.")
        .definition(
            "Indexed edges take subscripts, and a list of rows becomes an `array` in parentheses. \
             For labelled rows and columns, wrap `MatrixForm[m, TableHeadings -> ...]`. The result \
             needs only `amsmath` and `amssymb`.",
        )
        .examples(&[("ToString[TeXForm[X[1, 2]/Z[3]^2]]", r#""\\frac{X_{1,2}}{Z_3^2}""#)]),
    Builtin::inert(topic::DISPLAY, "MathMLForm[value]")
        .summary("Shows a value as the source of a MathML element.")
        .examples(&[(
            "ToString[MathMLForm[Z[1]]]",
            r#""<math xmlns=\"http://www.w3.org/1998/Math/MathML\"><msub><mi>Z</mi><mn>1</mn></msub></math>""#,
        )]),
    Builtin::inert(topic::DISPLAY, "Short[value, lines = 1]")
        .summary("Shows about that many lines of a value, with `<<n>>` for `n` parts left out.")
        .examples(&[("ToString[Short[Range[100], 1/2]]", r#""{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, <<88>>, 100}""#)]),
    Builtin::new(topic::DISPLAY, "Style[value, directives...]", with_settings)
        .summary("Shows a value in a colour, `Bold`, `Italic`, or a size in points.")
        .definition("Text, such as that of `Print`, and TeX have no styles.")
        .examples(&[(r#"ToString[Style["k", Red, Bold]]"#, r#""k""#)]),
    Builtin::inert(topic::DISPLAY, "TraditionalForm[value]")
        .summary("Shows the value as any result is shown."),
    Builtin::inert(topic::DISPLAY, "StandardForm[value]")
        .summary("Shows the value as any result is shown."),
];
