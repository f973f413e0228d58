//! What pdfLaTeX calls the characters that it cannot read.

/// Each character, and its command.
const SYMBOLS: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi ο{o} π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau
    υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta ∆\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi
    Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z}
    Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T}
    Χ\mathrm{X}
    ⟨\langle ⟩\rangle 〈\langle 〉\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ‖\| ⟦[\![ ⟧]\!]
    ≤\leq ≥\geq ⩽\leq ⩾\geq ≠\neq ≡\equiv ≈\approx ∼\sim ≃\simeq ≅\cong ∝\propto ≪\ll ≫\gg ≺\prec
    ≻\succ ⪯\preceq ⪰\succeq ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊥\bot
    ⟂\perp ⊤\top ∥\parallel ∣\mid ⊢\vdash ≔\mathrel{:=} ≐\doteq
    −- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∘\circ •\bullet ∙\bullet ∗\ast ⋆\star ⊕\oplus ⊖\ominus
    ⊗\otimes ⊙\odot ∧\wedge ∨\vee ∩\cap ∪\cup ⊔\sqcup ∖\setminus †\dagger ‡\ddagger ¬\neg ⋄\diamond
    →\to ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ↕\updownarrow ⇒\Rightarrow ⇐\Leftarrow
    ⇔\Leftrightarrow ↦\mapsto ↪\hookrightarrow ⟶\longrightarrow ⟵\longleftarrow ⟹\Longrightarrow
    ⟷\longleftrightarrow ⟺\Longleftrightarrow ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow
    ∑\sum ∏\prod ∫\int ∮\oint √\surd ∞\infty ∂\partial ∇\nabla ∀\forall ∃\exists ∅\emptyset ℓ\ell
    ℏ\hbar ℘\wp ℵ\aleph ℜ\Re ℑ\Im ∠\angle △\triangle ○\bigcirc …\ldots ⋯\cdots ⋮\vdots ⋱\ddots
    ′{}^{\prime} ″{}^{\prime\prime} °{}^{\circ} ℎ{h} ⅆ\mathrm{d} ⅇ\mathrm{e} ⅈ\mathrm{i}
    ℬ\mathcal{B} ℰ\mathcal{E} ℱ\mathcal{F} ℋ\mathcal{H} ℐ\mathcal{I} ℒ\mathcal{L} ℳ\mathcal{M}
    ℛ\mathcal{R} ℯ{e} ℊ{g} ℴ{o} ℂ\mathbb{C} ℍ\mathbb{H} ℕ\mathbb{N} ℙ\mathbb{P} ℚ\mathbb{Q}
    ℝ\mathbb{R} ℤ\mathbb{Z} ℭ\mathfrak{C} ℌ\mathfrak{H} ℨ\mathfrak{Z}";

/// The characters of subscripts and of superscripts, and what they stand for.
const SCRIPTS: [(char, &str, &str); 2] = [
    ('_', "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐᵢⱼₖₗₘₙₓ", "0123456789+-=()aijklmnx"),
    ('^', "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱⁿᵀ", "0123456789+-=()inT"),
];

/// The fonts of the capitals and of the small letters in each of Unicode's mathematical alphabets.
/// LaTeX has no small calligraphic or blackboard letters.
const ALPHABETS: [[&str; 2]; 13] = [
    ["bf", "bf"],
    ["normal", "normal"],
    ["bf", "bf"],
    ["cal", "it"],
    ["cal", "bf"],
    ["frak", "frak"],
    ["bb", "bf"],
    ["frak", "frak"],
    ["sf", "sf"],
    ["sf", "sf"],
    ["sf", "sf"],
    ["sf", "sf"],
    ["tt", "tt"],
];
const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑκϕϱϖ";

/// A character as LaTeX for math mode.
pub fn latex_symbol(character: char) -> Option<String> {
    let nth = |letters: &str, index: usize| letters.chars().nth(index);
    let code = character as usize;
    match character {
        '\u{1d400}'..='\u{1d6a3}' => {
            let (alphabet, place) = ((code - 0x1d400) / 52, (code - 0x1d400) % 52);
            let letter = ('A'..='Z').chain('a'..='z').nth(place)?;
            Some(format!("\\math{}{{{letter}}}", ALPHABETS[alphabet][place / 26]))
        }
        '\u{1d6a8}'..='\u{1d7c9}' => latex_symbol(nth(GREEK, (code - 0x1d6a8) % 58)?),
        '\u{1d7ce}'..='\u{1d7ff}' => Some(format!("\\mathbf{{{}}}", (code - 0x1d7ce) % 10)),
        _ => {
            let script = |(sign, small, plain): (char, &str, &str)| {
                let plain = nth(plain, small.chars().position(|it| it == character)?)?;
                Some(format!("{{}}{sign}{{{plain}}}"))
            };
            let named = SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(character));
            named.map(str::to_owned).or_else(|| SCRIPTS.into_iter().find_map(script))
        }
    }
}

/// Whether pdfLaTeX reads a character in text, with no package.
pub fn is_latex_text(character: char) -> bool {
    let is_latin =
        matches!(character, 'À'..='ž') && !"ÐÞðþ×÷ĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(character);
    character.is_ascii() || is_latin || "–—‘’“”¡¿§¶£\u{a0}".contains(character)
}

/// Whether LaTeX that [`latex_symbol`] went into needs the package `amssymb`.
pub fn needs_amssymb(latex: &str) -> bool {
    latex.contains("\\mathbb{") || latex.contains("\\mathfrak{")
}
