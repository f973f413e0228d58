//! The LaTeX of one document, formula by formula: its macros, equation numbers and labels. KaTeX
//! does the parsing.

use super::atoms::{Reader, contents, in_parentheses, is_paired};
use super::manner::Manner;
use super::spacing::{Class, spaced};
use super::{Equation, Line, Math, Size, TOO_DEEP, macros};
use katex::parser::parse_node::{
    AnyParseNode as Node, ColSeparationType, ParseNodeArray, ParseNodeArrayTag as Tag,
};
use katex::{KatexContext, OutputFormat, Settings, StrictMode, StrictSetting, TrustSetting};
use regex::{Captures, Regex};
use std::collections::btree_map::{BTreeMap, Entry};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

/// The number of each labelled equation, by its key.
pub(crate) type Labels = BTreeMap<String, Math>;

/// The parser recurses once for each command or brace that is open, and has no limit of its own.
const LONGEST: usize = 50_000;
const MOST_BRACES: usize = 100;

static KATEX: LazyLock<KatexContext> = LazyLock::new(KatexContext::default);
static DISPLAYED: LazyLock<Regex> = LazyLock::new(|| {
    let names = "equation|displaymath|align|alignat|flalign|gather|multline|eqnarray|CD";
    Regex::new(&format!(r"\\(begin|end)\s*\{{({names})(\*?)\}}")).expect("a valid pattern")
});

/// KaTeX lacks the position of a block, and would print it.
static POSITION: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(\\begin\s*\{(?:aligned|alignedat|gathered|d?array)\})[ \t]*\[ *([tbc]) *\]")
        .expect("a valid pattern")
});
static COLUMNS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"\\begin\s*\{array\}\s*\{(?:[^{}]|\{[^{}]*\})*\}").expect("a valid pattern")
});
/// An `@{...}` that holds only space.
static COLUMN_GAP: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"@\{(?:[\s~]|\\[,:;! ]|\\q?quad)*\}").expect("a valid pattern"));

pub(crate) struct Latex {
    settings: Settings,
    /// From an earlier pass, so that a reference may come before its equation.
    known: Labels,
    pub labels: Labels,
    count: usize,
    /// What is amiss in formulas that were typeset all the same.
    pub complaints: Vec<String>,
}

/// A line before it has its number.
#[derive(Default)]
struct Draft {
    cells: Vec<Math>,
    is_numbered: bool,
    tag: Option<Math>,
    labels: Vec<String>,
}

impl Latex {
    pub fn new(known: Labels) -> Self {
        let settings = Settings::builder()
            .output(OutputFormat::Mathml)
            .macros(macros::predefined())
            .strict(StrictSetting::Mode(StrictMode::Ignore))
            // Only the parse tree is used, and no address or style is taken from it.
            .trust(TrustSetting::Bool(true))
            .global_group(true)
            .build();
        Self { settings, known, labels: Labels::new(), count: 0, complaints: vec![] }
    }

    /// Whether a formula stands on lines of its own, whatever it is written between.
    pub fn must_be_displayed(tex: &str) -> bool {
        DISPLAYED.is_match(tex)
    }

    /// Whether the notebook or we have defined this command, given with its backslash.
    pub fn defines(&self, command: &str) -> bool {
        self.settings.macros.borrow().contains_key(command)
    }

    /// The id of the line that has this label.
    pub fn id_of(&self, key: &str) -> Option<String> {
        self.known.contains_key(key).then(|| id(key))
    }

    pub fn inline(&mut self, tex: &str) -> Result<Math, String> {
        let nodes = self.parse(tex, false)?;
        self.read(|reader| reader.row(&nodes, Manner::new(Size::Text)))
    }

    pub fn displayed(&mut self, tex: &str) -> Result<Equation, String> {
        let environment = DISPLAYED.captures(tex).map(|found| found[2].to_owned());
        let known_to_katex = |found: &Captures| {
            let name = match (&found[2], &found[3]) {
                ("displaymath", _) => "equation*".to_owned(),
                ("eqnarray" | "flalign", star) => format!("align{star}"),
                ("multline", star) => format!("gather{star}"),
                (name, star) => format!("{name}{star}"),
            };
            format!("\\{}{{{name}}}", &found[1])
        };
        let nodes = self.parse(&DISPLAYED.replace_all(tex, known_to_katex), true)?;
        let mut drafts = self.read(|reader| lines(reader, &nodes, environment.as_deref()))?;
        if environment.as_deref() == Some("multline") {
            gather_on_last(&mut drafts);
        }
        let width = drafts.iter().map(|draft| draft.cells.len()).max().unwrap_or(0);
        let mut lines: Vec<Line> = drafts.into_iter().map(|draft| self.number(draft)).collect();
        // A formula that only defines macros shows nothing.
        lines.retain(|line| line.number.is_some() || line.cells.iter().any(is_visible));
        lines.iter_mut().for_each(|line| line.cells.resize(width, Math::EMPTY));
        Ok(Equation { lines })
    }

    fn parse(&mut self, tex: &str, is_displayed: bool) -> Result<Vec<Node>, String> {
        if tex.len() > LONGEST {
            return Err(format!("it is longer than {LONGEST} characters"));
        }
        let depths = tex.chars().scan(0_usize, |depth, sign| {
            *depth = (*depth + usize::from(sign == '{')).saturating_sub(usize::from(sign == '}'));
            Some(*depth)
        });
        if depths.max() > Some(MOST_BRACES) {
            return Err(TOO_DEEP.into());
        }
        if macros::misuses_argument(tex) {
            return Err("a macro uses an argument that it does not take".into());
        }
        let is_shifted =
            |it: Captures| &it[2] != "c" && tex[it.get_match().end()..].contains(r"\\");
        if POSITION.captures_iter(tex).any(is_shifted) {
            self.complaints.push("a block with [t] or [b] is centred on its line".into());
        }
        let tex = POSITION.replace_all(tex, "$1");
        let without_gaps = |it: &Captures| COLUMN_GAP.replace_all(&it[0], "").into_owned();
        let tex = &*COLUMNS.replace_all(&tex, without_gaps);
        self.settings.display_mode = is_displayed;
        self.settings.max_expand = 500 + 2 * tex.len();
        let parsed = catch_unwind(AssertUnwindSafe(|| katex::parse(&KATEX, tex, &self.settings)));
        let parsed = parsed.map_err(|_| "it is malformed")?;
        parsed.map_err(|error| error.kind.to_string())
    }

    fn read<T>(
        &mut self,
        work: impl FnOnce(&mut Reader) -> Result<T, String>,
    ) -> Result<T, String> {
        let mut reader =
            Reader { katex: &KATEX, known: &self.known, labels: vec![], complaints: vec![] };
        let outcome = work(&mut reader);
        reader.complaints.dedup();
        self.complaints.append(&mut reader.complaints);
        outcome
    }

    /// As LaTeX numbers, and also whatever has a label, since a reference needs a number.
    fn number(&mut self, draft: Draft) -> Line {
        let mut line = Line { cells: draft.cells, number: draft.tag, ids: vec![] };
        if line.number.is_none() && (draft.is_numbered || !draft.labels.is_empty()) {
            self.count += 1;
            line.number = Some(in_parentheses(Math::Word(self.count.to_string())));
        }
        for key in draft.labels {
            match (self.labels.entry(key.clone()), &line.number) {
                (Entry::Vacant(free), Some(number)) => {
                    line.ids.push(id(&key));
                    free.insert(without_parentheses(number));
                }
                _ => self.complaints.push(format!("two equations have the label {key}")),
            }
        }
        line
    }
}

fn id(key: &str) -> String {
    format!("equation-{}", key.replace(char::is_whitespace, "-"))
}

fn is_visible(math: &Math) -> bool {
    !math.text().trim().is_empty()
}

fn without_parentheses(number: &Math) -> Math {
    let mut items =
        if let Math::Row(items) = number { items.clone() } else { vec![number.clone()] };
    if let Some(Math::Word(first)) = items.first_mut().filter(|_| number.text().ends_with(')')) {
        let Some(rest) = first.strip_prefix('(') else { return number.clone() };
        *first = rest.to_owned();
        if let Some(Math::Word(last)) = items.last_mut() {
            last.pop();
        }
    }
    Math::row(items)
}

/// Gives several lines one number, at the last.
fn gather_on_last(drafts: &mut [Draft]) {
    let Some((last, earlier)) = drafts.split_last_mut() else { return };
    for draft in earlier {
        last.is_numbered |= std::mem::take(&mut draft.is_numbered);
        last.tag = last.tag.take().or(draft.tag.take());
        last.labels.append(&mut draft.labels);
    }
}

fn lines(
    reader: &mut Reader,
    nodes: &[Node],
    environment: Option<&str>,
) -> Result<Vec<Draft>, String> {
    if let [Node::Tag(tagged)] = nodes {
        let mut drafts = lines(reader, &tagged.body, environment)?;
        let tag = reader.row(&tagged.tag, Manner::new(Size::Text))?;
        drafts.last_mut().into_iter().for_each(|last| last.tag = Some(tag.clone()));
        return Ok(drafts);
    }
    let is_lines = |array: &ParseNodeArray| {
        array.tags.is_some()
            || is_paired(array)
            || array.col_separation_type == Some(ColSeparationType::Gather)
    };
    // Labels and closing punctuation may stand beside an environment that is the whole formula.
    let is_beside = |node: &Node| {
        matches!(node, Node::Html(mark) if mark.body.is_empty())
            || matches!(node, Node::Kern(_) | Node::Internal(_) | Node::Spacing(_))
            || matches!(node.text(), Some("." | "," | ";"))
    };
    let mut main = nodes.iter().enumerate().filter(|(_, node)| !is_beside(node));
    let manner = Manner::new(Size::Display);
    if let (Some((at, Node::Array(array))), None) = (main.next(), main.next())
        && is_lines(array)
    {
        let mut drafts = rows(reader, array, environment)?;
        let (before, after) = (reader.row(&nodes[..at], manner)?, &nodes[at + 1..]);
        let after = reader.row(after, manner)?;
        if let Some(first) = drafts.first_mut().and_then(|first| first.cells.first_mut()) {
            *first = Math::joined(vec![before, first.clone()]);
        }
        if let Some(last) = drafts.last_mut() {
            last.labels.append(&mut reader.labels);
            last.cells
                .last_mut()
                .into_iter()
                .for_each(|end| *end = Math::joined(vec![end.clone(), after.clone()]));
        }
        return Ok(drafts);
    }
    let mut drafts = vec![];
    for line in nodes.split(|node| matches!(node, Node::Cr(_))) {
        let cells = vec![reader.row(line, manner)?];
        drafts.push(Draft {
            cells,
            labels: std::mem::take(&mut reader.labels),
            ..Draft::default()
        });
    }
    let is_numbered = |array: &ParseNodeArray| array.tags.iter().flatten().any(Tag::is_true);
    if nodes.iter().any(|node| matches!(node, Node::Array(array) if is_numbered(array))) {
        return Err("a numbered environment must be the whole formula".into());
    }
    Ok(drafts)
}

fn rows(
    reader: &mut Reader,
    array: &ParseNodeArray,
    environment: Option<&str>,
) -> Result<Vec<Draft>, String> {
    let (manner, mut drafts) = (Manner::new(Size::Display), vec![]);
    for (index, row) in array.body.iter().enumerate() {
        let mut own = match &row[..] {
            [only] if !is_paired(array) => lines(reader, contents(only), None)?,
            _ => {
                let cells = row.iter().map(|cell| reader.atoms(contents(cell), manner));
                let mut cells = cells.collect::<Result<Vec<_>, _>>()?;
                if environment == Some("eqnarray") && cells.len() > 2 {
                    let right = cells.split_off(2).concat();
                    cells[1].extend(right);
                }
                // A line that ends in a sign goes on in the next.
                cells
                    .last_mut()
                    .into_iter()
                    .for_each(|end| end.push((Class::Ordinary, Math::EMPTY)));
                let cells = cells.into_iter().map(|cell| spaced(cell, Size::Display)).collect();
                vec![Draft {
                    cells,
                    labels: std::mem::take(&mut reader.labels),
                    ..Draft::default()
                }]
            }
        };
        if let Some(tag) = array.tags.as_ref().and_then(|tags| tags.get(index)) {
            gather_on_last(&mut own);
            match (own.last_mut(), tag) {
                (Some(last), Tag::Bool(is_numbered)) => last.is_numbered = *is_numbered,
                (Some(last), Tag::Nodes(tag)) => {
                    last.tag = Some(reader.row(tag, Manner::new(Size::Text))?);
                }
                (None, _) => {}
            }
        }
        drafts.extend(own);
    }
    Ok(drafts)
}
