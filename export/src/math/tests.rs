use super::*;

fn inline(tex: &str) -> Math {
    Latex::new(Labels::new()).inline(tex).unwrap_or_else(|cause| panic!("{tex}: {cause}"))
}

fn numbers(latex: &mut Latex, tex: &str) -> Vec<String> {
    let lines = latex.displayed(tex).unwrap().lines;
    lines.iter().map(|line| line.number.as_ref().map(Math::text).unwrap_or_default()).collect()
}

#[test]
fn commands_mean_what_their_definitions_do() {
    for (typed, plain) in [
        (r"{a \over b}", r"\frac{a}{b}"),
        (r"{n \choose k}", r"\binom{n}{k}"),
        (r"\mbox{if $x$}", r"\text{if }x"),
        (r"\begin{aligned}[t] a&=b\end{aligned}", r"\begin{aligned} a&=b\end{aligned}"),
        (r"\begin{array}[b]{@{}c@{\quad}l} a&b\end{array}", r"\begin{array}{cl} a&b\end{array}"),
        (r"\pmatrix{a&b\cr c&d}", r"\begin{pmatrix}a&b\\c&d\end{pmatrix}"),
        (r"\cases{1& if $x$\cr 2&else}", r"\begin{cases}1&\text{if $x$}\\2&\text{else}\end{cases}"),
        (r"\not{p}", r"\slashed p"),
        (r"\not\!\!D", r"\slashed{D}"),
        (r"\not\mathcal{D}", r"\slashed{\mathcal D}"),
        (r"a \not= b \not\in c", r"a ≠ b ∉ c"),
        (r"\mathcal{N}\mathbb{R}\mathbb{C}\mathscr{L}\ell\hbar\aleph\alpha", "𝒩ℝℂℒℓℏℵα"),
        (r"\braket{a}{b}", r"\langle a|b\rangle"),
        (r"\ket{\psi}", r"|\psi\rangle"),
        (r"\pdv{f}{x}", r"\frac{\partial f}{\partial x}"),
        (r"\newcommand{\f}[2][a]{#1^#2}\f b\f[c]d", "a^bc^d"),
        (r"\newcommand\R{x}\providecommand{\R}{y}\R", "x"),
        (r"\DeclareMathOperator*{\R}{Res}\R_z f", r"\operatorname*{Res}_z f"),
    ] {
        assert_eq!(inline(typed), inline(plain), "{typed}");
    }
}

#[test]
fn letters_and_signs_are_unicodes() {
    let symbol = |text: &str| Math::Symbol(text.into());
    assert_eq!(inline("a~b"), Math::Row(vec![symbol("𝑎"), Math::Space(0.333), symbol("𝑏")]));
    assert_eq!(inline(r"\mathcal N\mathscr L"), Math::Row(vec![symbol("𝒩"), symbol("ℒ\u{fe01}")]));
    assert_eq!(inline(r"\bm\alpha"), symbol("𝜶"));
    assert_eq!(inline(r"\slashed p"), symbol("𝑝").styled(Style::Slashed));
    assert_eq!(inline(r"C^\perp |x| \mathrm{Tr} 12").text(), "C⟂|x|Tr12");
}

#[test]
fn a_line_breaks_after_signs_outside_brackets() {
    let pieces: Vec<_> = inline("-a = f(b + c) - d").pieces().iter().map(Math::text).collect();
    assert_eq!(pieces, ["−a=", "f(b+c)−", "d"]);
}

#[test]
fn equations_are_numbered_as_latex_numbers_them() {
    let mut latex = Latex::new(Labels::new());
    for (tex, expected) in [
        (r"\newcommand{\nn}{\nonumber}", &[][..]),
        ("a", &[""]),
        (r"\begin{equation}\label{a_1} a \end{equation}", &["(1)"]),
        (
            r"\begin{align} a &= b \nn \\ &= c \\ &= d \tag{x} \label{b} \end{align}",
            &["", "(2)", "(x)"],
        ),
        (r"\begin{eqnarray*} a &=& b \\ &=& c \end{eqnarray*}", &["", ""]),
        (r"\begin{multline} a \label{c} \\ b \end{multline}", &["", "(3)"]),
        (r"\begin{equation}\begin{split} a &= b \\ &= c \end{split}\end{equation}", &["", "(4)"]),
        (r"\begin{aligned} a &= b \\ &= c \end{aligned}. \label{d}", &["", "(5)"]),
        (r"a \tag*{A}", &["A"]),
    ] {
        assert_eq!(numbers(&mut latex, tex), expected, "{tex}");
    }
    let mut second = Latex::new(latex.labels);
    let references = second.inline(r"\eqref{a_1} \ref{b} \eqref{c} \ref{d} \ref{e}").unwrap();
    assert_eq!(references.text(), "(1)x(3)5??");
    assert_eq!(second.complaints, ["no equation has the label e"]);
}

#[test]
fn bad_latex_is_refused_with_its_cause() {
    let deep = "{".repeat(9999) + &"}".repeat(9999);
    let long = r"\hat".repeat(12_000);
    let cases = [
        (r"\nosuch", r"\nosuch"),
        (r"\def\a{\mathbf{\a}}\a", "Too many expansions"),
        (r"\newcommand{\a}[1]{#2}\a x", "an argument"),
        (r"\def\a#1{#0}\a x", "an argument"),
        (&deep, "nested too deeply"),
        (&long, ""),
    ];
    let refuse = || Ok(cases.map(|(tex, _)| Latex::new(Labels::new()).inline(tex).unwrap_err()));
    for (error, (_, cause)) in crate::setting::with_deep_stack(refuse).unwrap().iter().zip(cases) {
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_outputs_mathml_reads_as_its_latex_does() {
    let nodes = crate::dom::parse(
        "<math><mfrac><msub><mi>Z</mi><mn>1</mn></msub><mn>2</mn></mfrac><mo>+</mo><mi>x</mi></math>",
    );
    let read = mathml::read(&crate::dom::elements(&nodes).collect::<Vec<_>>()).unwrap();
    assert_eq!(read, inline(r"\displaystyle \frac{Z_1}{2} + x"));
}
