//! Wolfram's named characters, such as `\[Alpha]`, and the classes of characters.

/// In alphabetical order from U+03B1, whose 18th place is the final sigma.
#[rustfmt::skip]
const GREEK: [&str; 25] = [
    "Alpha", "Beta", "Gamma", "Delta", "CurlyEpsilon", "Zeta", "Eta", "Theta", "Iota", "Kappa",
    "Lambda", "Mu", "Nu", "Xi", "Omicron", "Pi", "Rho", "FinalSigma", "Sigma", "Tau", "Upsilon",
    "CurlyPhi", "Chi", "Psi", "Omega",
];

/// Alphabets named by a prefix and a Latin letter: the code point of the letter A, and the letters
/// that Unicode had encoded elsewhere before.
const ALPHABETS: [(&str, u32, &str, &str); 8] = [
    ("ScriptCapital", 0x1d49c, "BEFHILMR", "ℬℰℱℋℐℒℳℛ"),
    ("Script", 0x1d4b6, "EGLO", "ℯℊℓℴ"),
    ("GothicCapital", 0x1d504, "CHIRZ", "ℭℌℑℜℨ"),
    ("Gothic", 0x1d51e, "", ""),
    ("DoubleStruckCapital", 0x1d538, "CHNPQRZ", "ℂℍℕℙℚℝℤ"),
    ("DoubleStruck", 0x1d552, "", ""),
    ("FormalCapital", 0xf81a, "", ""),
    ("Formal", 0xf800, "", ""),
];

#[rustfmt::skip]
const OTHERS: &[(&str, char)] = &[
    // Letters and letter-like signs.
    ("Epsilon", 'ϵ'), ("Phi", 'ϕ'), ("CurlyTheta", 'ϑ'), ("CurlyKappa", 'ϰ'), ("CurlyPi", 'ϖ'),
    ("CurlyRho", 'ϱ'), ("CapitalEpsilon", 'Ε'), ("CapitalPhi", 'Φ'), ("Digamma", 'ϝ'),
    ("Aleph", 'ℵ'), ("HBar", 'ℏ'), ("Micro", 'µ'), ("Angstrom", 'Å'), ("WeierstrassP", '℘'),
    ("Infinity", '∞'), ("Degree", '°'), ("EmptySet", '∅'), ("Prime", '′'), ("DoublePrime", '″'),
    ("ExponentialE", '\u{f74d}'), ("ImaginaryI", '\u{f74e}'), ("ImaginaryJ", '\u{f74f}'),
    ("DifferentialD", '\u{f74c}'), ("Dagger", '†'), ("Bullet", '•'), ("Ellipsis", '…'),
    ("FilledCircle", '●'), ("EmptyCircle", '○'), ("FilledSquare", '■'), ("EmptySquare", '□'),
    ("Placeholder", '\u{f528}'), ("Checkmark", '✓'), ("Section", '§'), ("Copyright", '©'),
    ("AGrave", 'à'), ("AAcute", 'á'), ("AHat", 'â'), ("ATilde", 'ã'), ("ADoubleDot", 'ä'),
    ("ARing", 'å'), ("AE", 'æ'), ("CCedilla", 'ç'), ("EGrave", 'è'), ("EAcute", 'é'), ("EHat", 'ê'),
    ("EDoubleDot", 'ë'), ("IGrave", 'ì'), ("IAcute", 'í'), ("IHat", 'î'), ("IDoubleDot", 'ï'),
    ("NTilde", 'ñ'), ("OGrave", 'ò'), ("OAcute", 'ó'), ("OHat", 'ô'), ("OTilde", 'õ'),
    ("ODoubleDot", 'ö'), ("OSlash", 'ø'), ("UGrave", 'ù'), ("UAcute", 'ú'), ("UHat", 'û'),
    ("UDoubleDot", 'ü'), ("YAcute", 'ý'), ("SZ", 'ß'), ("CHacek", 'č'), ("SHacek", 'š'),
    ("ZHacek", 'ž'), ("LSlash", 'ł'), ("ODoubleAcute", 'ő'),
    // Operators and brackets.
    ("Rule", '\u{f522}'), ("RuleDelayed", '\u{f51f}'), ("TwoWayRule", '\u{f120}'),
    ("Equal", '\u{f431}'), ("LongEqual", '\u{f7d9}'), ("NotEqual", '≠'), ("LessEqual", '≤'),
    ("GreaterEqual", '≥'), ("LessSlantEqual", '⩽'), ("GreaterSlantEqual", '⩾'), ("And", '∧'),
    ("Or", '∨'), ("Not", '¬'), ("Xor", '⊻'), ("Implies", '\u{f523}'), ("Element", '∈'),
    ("NotElement", '∉'), ("Union", '⋃'), ("Intersection", '⋂'), ("Times", '×'), ("Divide", '÷'),
    ("Minus", '−'), ("Cross", '\u{f4a0}'), ("CenterDot", '·'), ("CircleTimes", '⊗'),
    ("CirclePlus", '⊕'), ("Wedge", '⋀'), ("Sqrt", '√'), ("Transpose", '\u{f3c7}'),
    ("Function", '\u{f4a1}'), ("DirectedEdge", '\u{f3d5}'), ("UndirectedEdge", '\u{f3d4}'),
    ("LeftDoubleBracket", '〚'), ("RightDoubleBracket", '〛'), ("LeftAssociation", '\u{f113}'),
    ("RightAssociation", '\u{f114}'), ("InvisibleTimes", '\u{2062}'),
    ("InvisibleComma", '\u{f765}'), ("InvisibleApplication", '\u{f76d}'),
    // Signs that only text uses.
    ("RightArrow", '→'), ("LeftArrow", '←'), ("LeftRightArrow", '↔'), ("LongRightArrow", '⟶'),
    ("DoubleRightArrow", '⇒'), ("UpArrow", '↑'), ("DownArrow", '↓'), ("PlusMinus", '±'),
    ("MinusPlus", '∓'), ("Sum", '∑'), ("Product", '∏'), ("Integral", '∫'), ("PartialD", '∂'),
    ("Del", '∇'), ("ForAll", '∀'), ("Exists", '∃'), ("Subset", '⊂'), ("SubsetEqual", '⊆'),
    ("Superset", '⊃'), ("Congruent", '≡'), ("TildeTilde", '≈'), ("Tilde", '∼'),
    ("Proportional", '∝'), ("SmallCircle", '∘'), ("Star", '⋆'), ("CenterEllipsis", '⋯'),
    ("LeftAngleBracket", '⟨'), ("RightAngleBracket", '⟩'), ("LeftFloor", '⌊'), ("RightFloor", '⌋'),
    ("LeftCeiling", '⌈'), ("RightCeiling", '⌉'), ("LeftSkeleton", '\u{f761}'),
    ("RightSkeleton", '\u{f762}'), ("OpenCurlyQuote", '‘'), ("CloseCurlyQuote", '’'),
    ("OpenCurlyDoubleQuote", '“'), ("CloseCurlyDoubleQuote", '”'), ("Dash", '–'),
    ("LongDash", '—'), ("Hyphen", '‐'),
    // Spaces and line ends.
    ("NewLine", '\n'), ("IndentingNewLine", '\u{f3a3}'), ("LineSeparator", '\u{2028}'),
    ("ParagraphSeparator", '\u{2029}'), ("InvisibleSpace", '\u{f360}'),
    ("NonBreakingSpace", '\u{a0}'), ("VeryThinSpace", '\u{200a}'), ("ThinSpace", '\u{2009}'),
    ("MediumSpace", '\u{205f}'), ("ThickSpace", '\u{2005}'), ("NegativeVeryThinSpace", '\u{f380}'),
    ("NegativeThinSpace", '\u{f382}'), ("NegativeMediumSpace", '\u{f383}'),
    ("NegativeThickSpace", '\u{f384}'), ("NoBreak", '\u{2060}'), ("Continuation", '\u{f3b1}'),
    ("AlignmentMarker", '\u{f760}'), ("AutoSpace", '\u{f3ad}'),
];

/// The character that Wolfram writes `\[name]`.
pub fn named_character(name: &str) -> Option<char> {
    if let Some(&(_, c)) = OTHERS.iter().find(|(other, _)| *other == name) {
        return Some(c);
    }
    if let Some(index) = GREEK.iter().position(|letter| *letter == name) {
        return char::from_u32(0x3b1 + index as u32);
    }
    if let Some(small) = name.strip_prefix("Capital").filter(|rest| !rest.starts_with("Capital")) {
        let small = named_character(small).filter(|c| c.is_lowercase())?;
        return small.to_uppercase().next();
    }
    ALPHABETS.iter().find_map(|&(prefix, first, moved, moved_to)| {
        let &[letter @ b'A'..=b'Z'] = name.strip_prefix(prefix)?.as_bytes() else { return None };
        match moved.find(char::from(letter)) {
            Some(index) => moved_to.chars().nth(index),
            None => char::from_u32(first + u32::from(letter - b'A')),
        }
    })
}

/// The Wolfram name of `c`, for writing it in ASCII as `\[name]`.
pub fn character_name(c: char) -> Option<String> {
    if c.is_ascii() {
        return None;
    }
    character_names().find(|name| named_character(name) == Some(c))
}

/// Every name that may stand in `\[name]`, the usual one for a character first.
pub fn character_names() -> impl Iterator<Item = String> {
    let small = || OTHERS.iter().map(|(name, _)| *name).chain(GREEK);
    let capital = small().filter(|name| *name != "FinalSigma").map(|name| format!("Capital{name}"));
    let lettered = ALPHABETS
        .iter()
        .flat_map(|(prefix, ..)| ('A'..='Z').map(move |letter| format!("{prefix}{letter}")));
    let names = small().map(str::to_owned).chain(capital).chain(lettered);
    names.filter(|name| named_character(name).is_some())
}

/// Whether a symbol may begin with `c`.
pub fn is_letter(c: char) -> bool {
    c.is_alphabetic()
        || matches!(c, '$' | '∞' | '°' | '∅' | '℘' | '′' | '″' | '†' | '•' | '●' | '○' | '■' | '□')
        || matches!(c, '\u{f6b2}'..='\u{f74b}' | '\u{f74d}'..='\u{f74f}' | '\u{f770}'..='\u{f7bd}')
        || matches!(c, '\u{f800}'..='\u{f833}')
}

/// Whether a symbol may go on with `c`.
pub(crate) fn continues_symbol(c: char) -> bool {
    is_letter(c) || c.is_ascii_digit() || matches!(c, '\u{300}'..='\u{36f}')
}

pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{f3a3}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether `c` only separates tokens. U+001A is the end-of-file mark of DOS.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
        || matches!(c, '\u{f360}' | '\u{f380}'..='\u{f384}' | '\u{f3ad}' | '\u{f3b1}' | '\u{f760}')
}

/// The built-in symbol that a one-character name stands for.
pub(crate) fn constant(name: &str) -> Option<&'static str> {
    Some(match name {
        "π" => "Pi",
        "∞" => "Infinity",
        "°" => "Degree",
        "\u{f74d}" | "ⅇ" => "E",
        "\u{f74e}" | "\u{f74f}" | "ⅈ" | "ⅉ" => "I",
        _ => return None,
    })
}
