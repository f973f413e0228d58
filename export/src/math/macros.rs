//! What physicists type and KaTeX lacks: parts of LaTeX itself, and of the packages `slashed`,
//! `physics`, `braket`, `dsfont` and `bbm`. A notebook may redefine any of them.
//!
//! What no KaTeX node can say is wrapped in `\htmlClass`, as a [`Mark`].

use katex::ParseError;
use katex::macro_expander::MacroMap;
use katex::macros::{
    MacroContextInterface, MacroDefinition, MacroExpansion, MacroExpansionResult,
    StaticMacroFunction,
};
use katex::types::{ParseErrorKind, Token};
use regex::Regex;
use std::sync::{Arc, LazyLock};

type Expanded = Result<MacroExpansionResult, ParseError>;

/// A name and its expansion on each line.
const DEFINITIONS: &str = r"
DeclareMathOperator \@ifstar\declare@limits\declare@operator
declare@operator \gdef#1{\operatorname{#2}}
declare@limits \gdef#1{\operatorname*{#2}}
DeclarePairedDelimiter \gdef#1{\@ifstar{\paired@#2#3}{\paired@#2#3}}
paired@ \mathopen{}\mathclose{\left#1#3\right#2}
require \@firstoftwo{}{#1}
mbox \textnormal{#1}
textsl \textit{#1}
ensuremath \TextOrMath{$#1$}{#1}
xspace \relax
protect \relax
displaybreak \relax
allowdisplaybreaks \relax
hfill \relax
lefteqn \mathrlap{#1}
shoveleft #1
shoveright #1
intertext \text{#1}\nonumber\\
matrix \begin{matrix}#1\end{matrix}
pmatrix \begin{pmatrix}#1\end{pmatrix}
displaylines \begin{gathered}#1\end{gathered}
eqalign \begin{aligned}#1\end{aligned}
slashed \htmlClass{slashed}{#1}
mathds \mathbb{#1}
mathbbm \mathbb{#1}
openone \mathbb{1}
dddot \htmlClass{three-dots}{#1}
imath 𝚤
jmath 𝚥
idotsint \int\cdots\int
Tr \operatorname{Tr}
tr \operatorname{tr}
Res \operatorname*{Res}
rank \operatorname{rank}
diag \operatorname{diag}
sgn \operatorname{sgn}
dd \mathop{}\!\mathrm{d}
abs \paired@\lvert\rvert{#1}
norm \paired@\lVert\rVert{#1}
expval \paired@\langle\rangle{#1}
comm \paired@[]{#1,#2}
acomm \paired@\{\}{#1,#2}
order \mathcal{O}\paired@(){#1}
bra \mathopen{\langle}#1\mathclose{|}
ket \mathopen{|}#1\mathclose{\rangle}
ketbra \ket{#1}\!\bra{#2}
mel \bra{#1}#2\ket{#3}
";

const FUNCTIONS: [(&str, StaticMacroFunction); 11] = [
    ("newcommand", |tex| define(tex, true)),
    ("renewcommand", |tex| define(tex, true)),
    ("providecommand", |tex| define(tex, false)),
    ("label", |tex| keyed(tex, "label")),
    ("ref", |tex| keyed(tex, "ref")),
    ("eqref", |tex| keyed(tex, "eqref")),
    ("not", not),
    ("cases", cases),
    ("braket", braket),
    ("dv", |tex| derivative(tex, r"\mathrm{d}")),
    ("pdv", |tex| derivative(tex, r"\partial")),
];

pub(super) fn predefined() -> MacroMap {
    let texts = DEFINITIONS.lines().filter_map(|line| line.split_once(' '));
    let texts = texts.map(|(name, text)| (name, MacroDefinition::StaticStr(text)));
    let functions = FUNCTIONS.map(|(name, run)| (name, MacroDefinition::StaticFunction(run)));
    texts.chain(functions).map(|(name, definition)| (format!("\\{name}"), definition)).collect()
}

/// Whether a definition uses an argument that it does not take, on which KaTeX would panic.
pub(super) fn misuses_argument(tex: &str) -> bool {
    static HEAD: LazyLock<Regex> = LazyLock::new(|| {
        let name = r"\s*\{?\s*\\(?:[A-Za-z@]+|.)\s*\}?\s*";
        let command = format!(r"command\*?{name}(?:\[\s*([0-9])\s*\]\s*(?:\[[^\]]*\])?)?\s*");
        Regex::new(&format!(r"(?:{command}|\\[gex]?def{name}([^{{]*))\{{"))
            .expect("a valid pattern")
    });
    HEAD.captures_iter(tex).any(|head| {
        let listed = head.get(2).map_or(0, |parameters| parameters.as_str().matches('#').count());
        let count = head.get(1).and_then(|count| count.as_str().parse().ok()).unwrap_or(listed);
        let (mut body, mut depth) = (tex[head.get_match().end()..].chars(), 1);
        while let Some(sign) = body.next().filter(|_| depth > 0) {
            match sign {
                '\\' => _ = body.next(),
                '{' => depth += 1,
                '}' => depth -= 1,
                '#' => match body.next().and_then(|digit| digit.to_digit(10)) {
                    Some(number) if number == 0 || number as usize > count => return true,
                    _ => {}
                },
                _ => {}
            }
        }
        false
    })
}

pub(super) enum Mark {
    Label(String),
    Reference { key: String, bracketed: bool },
    Negated,
    Slashed,
    ThreeDots,
}

impl Mark {
    pub fn parse(class: &str) -> Option<Self> {
        let mut parts = class.split('.');
        let name = parts.next()?;
        let key = parts.filter_map(|code| char::from_u32(code.parse().ok()?)).collect();
        Some(match name {
            "label" => Self::Label(key),
            "ref" | "eqref" => Self::Reference { key, bracketed: name == "eqref" },
            "negated" => Self::Negated,
            "slashed" => Self::Slashed,
            "three-dots" => Self::ThreeDots,
            _ => return None,
        })
    }
}

/// The key is written as numbers, since it may hold characters that are special to TeX.
fn keyed(tex: &mut dyn MacroContextInterface, name: &str) -> Expanded {
    let key: String = argument(tex)?.iter().map(Token::text).collect();
    let codes: String = key.trim().chars().map(|c| format!(".{}", u32::from(c))).collect();
    Ok(MacroExpansionResult::String(format!(r"\htmlClass{{{name}{codes}}}{{}}")))
}

/// In reading order. KaTeX keeps tokens as a stack.
fn argument(tex: &mut dyn MacroContextInterface) -> Result<Vec<Token>, ParseError> {
    Ok(tex.consume_arg(None)?.tokens.into_iter().rev().collect())
}

fn comes_next(tex: &mut dyn MacroContextInterface, text: &str) -> Result<bool, ParseError> {
    tex.consume_spaces()?;
    Ok(tex.future_mut()?.text() == text)
}

fn skip(tex: &mut dyn MacroContextInterface, text: &str) -> Result<bool, ParseError> {
    Ok(comes_next(tex, text)? && tex.pop_token().is_ok())
}

fn optional(tex: &mut dyn MacroContextInterface) -> Result<Option<Vec<Token>>, ParseError> {
    if !skip(tex, "[")? {
        return Ok(None);
    }
    Ok(Some(tex.consume_arg(Some(&vec!["]".to_owned()]))?.tokens.into_iter().rev().collect()))
}

fn expansion(mut tokens: Vec<Token>, num_args: usize) -> MacroExpansion {
    tokens.reverse();
    MacroExpansion { tokens, num_args, ..MacroExpansion::default() }
}

/// `\newcommand` as MathJax has it: it holds for the rest of the notebook, may replace any
/// command, and takes a default for the first argument.
fn define(tex: &mut dyn MacroContextInterface, replaces: bool) -> Expanded {
    let malformed = || ParseError::new(ParseErrorKind::InvalidNewcommandArgumentCount);
    skip(tex, "*")?;
    let name = text_of(&argument(tex)?).trim().to_owned();
    let count = optional(tex)?.map_or(Ok(0), |count| text_of(&count).trim().parse::<usize>());
    let count = count.ok().filter(|count| *count <= 9).ok_or_else(malformed)?;
    let (default, body) = (optional(tex)?, argument(tex)?);
    if !replaces && tex.is_defined(&name) {
        return Ok(MacroExpansionResult::Empty);
    }
    let mut definition = MacroDefinition::Expansion(expansion(body, count));
    if let Some(default) = default {
        let inner = format!("{name}@body");
        tex.macros_mut().set(&inner, Some(definition), true);
        definition = MacroDefinition::Function(Arc::new(move |tex| {
            let mut tokens = vec![Token::new(inner.clone(), None), Token::new("{", None)];
            tokens.extend(optional(tex)?.unwrap_or_else(|| default.clone()));
            tokens.push(Token::new("}", None));
            Ok(MacroExpansionResult::Expansion(expansion(tokens, 0)))
        }));
    }
    tex.macros_mut().set(&name, Some(definition), true);
    Ok(MacroExpansionResult::Empty)
}

/// Text that is read as the same tokens.
fn text_of(tokens: &[Token]) -> String {
    let spelled = |token: &Token| match token.text() {
        word if word.len() > 1 && word.ends_with(char::is_alphabetic) => format!("{word} "),
        other => other.to_owned(),
    };
    tokens.iter().map(spelled).collect()
}

/// People nudge the slash into place with `\!`, which ours does not need.
fn not(tex: &mut dyn MacroContextInterface) -> Expanded {
    while skip(tex, r"\!")? || skip(tex, r"\,")? {}
    let mut negated = text_of(&argument(tex)?);
    if negated.starts_with(r"\math") && comes_next(tex, "{")? {
        negated += &format!("{{{}}}", text_of(&argument(tex)?));
    }
    Ok(MacroExpansionResult::String(format!(r"\htmlClass{{negated}}{{{negated}}}")))
}

/// Plain TeX's `\cases{...}`, whose second column is text.
fn cases(tex: &mut dyn MacroContextInterface) -> Expanded {
    let (mut rows, mut depth, mut is_text) = (String::new(), 0, false);
    let tokens = argument(tex)?;
    for (at, token) in tokens.iter().enumerate() {
        match token.text() {
            "{" | r"\begin" => depth += 1,
            "}" | r"\end" => depth -= 1,
            r"\cr" | r"\\" if depth == 0 && std::mem::take(&mut is_text) => rows.push('}'),
            _ => {}
        }
        rows += &text_of(&tokens[at..=at]);
        if token.text() == "&" && depth == 0 && !std::mem::replace(&mut is_text, true) {
            rows += r"\text{\relax ";
        }
    }
    let end = if is_text { "}" } else { "" };
    Ok(MacroExpansionResult::String(format!(r"\begin{{cases}}{rows}{end}\end{{cases}}")))
}

/// `\braket{a|b}` of one package, and `\braket{a}{b}` of another.
fn braket(tex: &mut dyn MacroContextInterface) -> Expanded {
    let mut inside = text_of(&argument(tex)?);
    if !inside.contains('|') && tex.future_mut()?.text() == "{" {
        inside += &format!("|{}", text_of(&argument(tex)?));
    }
    Ok(MacroExpansionResult::String(format!(r"\mathopen{{\langle}}{inside}\mathclose{{\rangle}}")))
}

/// `\dv{x}`, `\dv[n]{f}{x}` and `\pdv{f}{x}{y}`.
fn derivative(tex: &mut dyn MacroContextInterface, d: &str) -> Expanded {
    let order = optional(tex)?.map(|order| format!("^{{{}}}", text_of(&order))).unwrap_or_default();
    let mut given = vec![text_of(&argument(tex)?)];
    while given.len() < 3 && tex.future_mut()?.text() == "{" {
        given.push(text_of(&argument(tex)?));
    }
    Ok(MacroExpansionResult::String(match &given[..] {
        [f, x, y] => format!(r"\frac{{{d}^2 {f}}}{{{d} {x}\,{d} {y}}}"),
        [f, x] => format!(r"\frac{{{d}{order} {f}}}{{{d} {{{x}}}{order}}}"),
        _ => format!(r"\frac{{{d}{order}}}{{{d} {{{}}}{order}}}", given[0]),
    }))
}
