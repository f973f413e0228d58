//! KaTeX's parse tree as ours.

mod accents;
mod arrays;

pub(super) use arrays::{contents, is_paired};

use super::macros::Mark;
use super::manner::Manner;
use super::spacing::{Atom, Class, spaced};
use super::{Accent, Align, DEEPEST, Labels, Math, Size, Style, TOO_DEEP};
use crate::colour::Colour;
use accents::{stretching_sign, with_combining};

use katex::KatexContext;
use katex::build_html::DomType;
use katex::parser::parse_node::{AnyParseNode as Node, LapAlignment, ParseNodeOp, ParseNodeSupSub};
use katex::spacing_data::MeasurementOwned;
use katex::symbols::{Atom as Family, Mode};
use std::slice::from_ref;

type Result<T> = std::result::Result<T, String>;

/// The heights of `\big` to `\Bigg`, in ems.
const BIG: [f32; 4] = [1.2, 1.8, 2.4, 3.0];

/// KaTeX's number for `\normalsize`.
const NORMAL_SIZE: usize = 6;

pub(super) struct Reader<'a> {
    pub katex: &'a KatexContext,
    pub known: &'a Labels,
    /// The keys of the labels that were met.
    pub labels: Vec<String>,
    pub complaints: Vec<String>,
}

impl Reader<'_> {
    pub fn row(&mut self, nodes: &[Node], manner: Manner) -> Result<Math> {
        Ok(spaced(self.atoms(nodes, manner)?, manner.size))
    }

    fn one(&mut self, node: &Node, manner: Manner) -> Result<Box<Math>> {
        self.row(from_ref(node), manner).map(Box::new)
    }

    fn script(&mut self, node: Option<&Node>, manner: Manner) -> Result<Option<Box<Math>>> {
        node.map(|node| self.one(node, manner.sized(Size::Script))).transpose()
    }

    pub fn atoms(&mut self, nodes: &[Node], manner: Manner) -> Result<Vec<Atom>> {
        let manner = Manner { depth: manner.depth + 1, ..manner };
        if manner.depth > DEEPEST {
            return Err(TOO_DEEP.into());
        }
        let mut atoms = vec![];
        for node in nodes {
            match node {
                Node::Color(node) => {
                    let colour = Colour::parse(&node.color)
                        .ok_or_else(|| format!("there is no colour {}", node.color))?;
                    let inner = self.atoms(&node.body, manner)?.into_iter();
                    atoms
                        .extend(inner.map(|(class, it)| (class, it.styled(Style::Colour(colour)))));
                }
                Node::Font(node) => {
                    atoms.extend(self.atoms(from_ref(&node.body), manner.in_font(&node.font))?);
                }
                Node::Sizing(node) => {
                    if node.size != NORMAL_SIZE {
                        self.complaints
                            .push(r"a size such as \small or \large has no effect".into());
                    }
                    atoms.extend(self.atoms(&node.body, manner)?);
                }
                Node::Href(node) => atoms.extend(self.atoms(&node.body, manner)?),
                Node::MathChoice(choice) => {
                    let chosen = match manner.size {
                        Size::Display => &choice.display,
                        Size::Text => &choice.text,
                        Size::Script => &choice.script,
                    };
                    atoms.extend(self.atoms(chosen, manner)?);
                }
                Node::Html(node) => {
                    match node.attributes.get("class").and_then(|class| Mark::parse(class)) {
                        Some(mark) => atoms.push(self.marked(mark, &node.body, manner)?),
                        None => atoms.extend(self.atoms(&node.body, manner)?),
                    }
                }
                _ => atoms.push(self.atom(node, manner)?),
            }
        }
        Ok(atoms)
    }

    fn atom(&mut self, node: &Node, manner: Manner) -> Result<Atom> {
        Ok(match node {
            Node::Atom(atom) => {
                let class = match atom.family {
                    Family::Bin => Class::Binary,
                    Family::Rel => Class::Relation,
                    Family::Open => Class::Opening,
                    Family::Close => Class::Closing,
                    Family::Punct => Class::Punctuation,
                    Family::Inner => Class::Inner,
                };
                (class, manner.letters(&self.spelling(&atom.text, atom.mode), false))
            }
            Node::Spacing(space) => match space.text.as_str() {
                r"\nobreak" => (Class::Space, Math::EMPTY),
                r"\allowbreak" => (Class::Space, Math::Break { width: 0.0, cost: 0 }),
                _ if space.mode == Mode::Text => (Class::Ordinary, Math::Word(" ".into())),
                _ => (Class::Space, Math::Space(0.333)),
            },
            Node::Kern(kern) => match ems(&kern.dimension) {
                width if width >= 1.0 => (Class::Space, Math::Break { width, cost: 0 }),
                width => (Class::Space, Math::Space(width)),
            },
            Node::Cr(_) => (Class::Space, Math::Break { width: 0.333, cost: 0 }),
            Node::Internal(_) => (Class::Space, Math::EMPTY),
            Node::Op(ParseNodeOp::Symbol { name, symbol: true, .. }) => {
                (Class::Operator, Math::Symbol(self.spelling(name, Mode::Math)))
            }
            Node::Op(ParseNodeOp::Symbol { name, .. }) => {
                (Class::Operator, Math::Word(name.trim_start_matches('\\').into()))
            }
            Node::Op(ParseNodeOp::Body { body, .. }) => (Class::Operator, self.row(body, manner)?),
            Node::OperatorName(name) => {
                let atoms = self.atoms(&name.body, manner.in_font("mathrm"))?.into_iter();
                let letters = atoms.map(|(_, math)| match math == Math::symbol('−') {
                    true => (Class::Ordinary, Math::Word("-".into())),
                    false => (Class::Ordinary, math),
                });
                (Class::Operator, spaced(letters.collect(), manner.size))
            }
            Node::Mclass(node) => (class_of(node.mclass), self.row(&node.body, manner)?),
            Node::Pmb(node) => {
                (class_of(node.mclass), self.row(&node.body, manner.in_font("boldsymbol"))?)
            }
            // One form has the right character, and the other the right class.
            Node::HtmlMathMl(forms) => match &forms.html[..] {
                [Node::Mclass(html)] => (class_of(html.mclass), self.row(&forms.mathml, manner)?),
                _ => (Class::Ordinary, self.row(&forms.mathml, manner)?),
            },
            Node::SupSub(scripts) => self.scripts(scripts, manner)?,
            Node::LeftRight(node) => {
                let body = Box::new(self.row(&node.body, manner)?);
                let [open, close] = [&node.left, &node.right].map(|name| self.delimiter(name));
                (Class::Inner, Math::Fenced(open, body, close))
            }
            Node::Delimsizing(big) => {
                let height = BIG[usize::from(big.size.clamp(1, 4)) - 1];
                let sign = self.delimiter(&big.delim);
                (class_of(big.mclass), sign.map_or(Math::EMPTY, |sign| Math::Big(sign, height)))
            }
            Node::XArrow(arrow) => {
                let base = Box::new(Math::Arrow(stretching_sign(&arrow.label)?));
                let below = self.script(arrow.below.as_deref(), manner)?;
                let above = self.script(arrow.body.as_deref(), manner)?.map(|above| {
                    Box::new(Math::Row(vec![Math::Space(0.5), *above, Math::Space(0.5)]))
                });
                (Class::Relation, Math::Scripts { base, below, above, limits: true })
            }
            _ => (Class::Ordinary, self.ordinary(node, manner)?),
        })
    }

    fn ordinary(&mut self, node: &Node, manner: Manner) -> Result<Math> {
        if let Some(name) = node.text() {
            let is_text = node.mode() == Mode::Text;
            return Ok(manner.letters(&self.spelling(name, node.mode()), is_text));
        }
        Ok(match node {
            Node::OrdGroup(group) => self.row(&group.body, manner)?,
            Node::Hbox(group) => self.row(&group.body, manner)?,
            Node::Text(text) => {
                self.row(&text.body, manner.in_font(text.font.as_deref().unwrap_or_default()))?
            }
            Node::Verb(verb) => manner.in_font("texttt").letters(&verb.body, true),
            Node::Styling(node) => {
                let size = size_of(node.style);
                // `$...$` within text is back in italics, and as large as that text.
                let manner =
                    if node.reset_font { Manner { italic: None, ..manner } } else { manner };
                match node.mode == Mode::Text || size == manner.size {
                    true => self.row(&node.body, manner)?,
                    false => self.row(&node.body, manner.sized(size))?.styled(Style::Size(size)),
                }
            }
            Node::Genfrac(node) => {
                let size = node.size.map_or(manner.size, size_of);
                let inner = manner.sized(size.in_fraction());
                let parts = [*self.one(&node.numer, inner)?, *self.one(&node.denom, inner)?];
                let mut math = Math::Fraction { parts: Box::new(parts), ruled: node.has_bar_line };
                let [open, close] = [&node.left_delim, &node.right_delim]
                    .map(|name| self.delimiter(name.as_deref()?));
                if open.or(close).is_some() {
                    math = Math::Fenced(open, Box::new(math), close);
                }
                if size == manner.size { math } else { math.styled(Style::Size(size)) }
            }
            Node::Sqrt(root) => Math::Root {
                body: self.one(&root.body, manner)?,
                index: self.script(root.index.as_ref(), manner)?,
            },
            Node::Accent(node) => self.accented(&node.label, &node.base, manner)?,
            Node::AccentUnder(node) => self.accented(&node.label, &node.base, manner)?,
            Node::HorizBrace(node) => self.accented(&node.label, &node.base, manner)?,
            Node::Overline(node) => Math::Styled(Style::Overlined, self.one(&node.body, manner)?),
            Node::Underline(node) => Math::Styled(Style::Underlined, self.one(&node.body, manner)?),
            Node::Enclose(node) => self.enclosed(node, manner)?,
            Node::Phantom(node) => self.row(&node.body, manner)?.styled(Style::Invisible),
            Node::Hphantom(node) => Math::Styled(Style::Invisible, self.one(&node.body, manner)?),
            Node::Vphantom(node) => Math::Styled(Style::Invisible, self.one(&node.body, manner)?)
                .styled(Style::Overlapping(Align::Left)),
            Node::Lap(node) => {
                let align = match node.alignment {
                    LapAlignment::Left => Align::Right,
                    LapAlignment::Center => Align::Centre,
                    LapAlignment::Right => Align::Left,
                };
                Math::Styled(Style::Overlapping(align), self.one(&node.body, manner)?)
            }
            Node::Middle(bar) => self.delimiter(&bar.delim).map_or(Math::EMPTY, Math::Middle),
            Node::Array(array) => Math::Table(Box::new(self.table(array, manner)?)),
            Node::Smash(node) => *self.one(&node.body, manner)?,
            Node::Vcenter(node) => *self.one(&node.body, manner)?,
            Node::Raisebox(node) => {
                self.complaints.push(r"\raisebox has no effect".into());
                *self.one(&node.body, manner)?
            }
            Node::CdLabelParent(node) => *self.one(&node.fragment, manner)?,
            Node::CdLabel(node) => {
                let label = self.one(&node.label, manner.sized(Size::Script))?;
                let align = if node.side == "left" { Align::Right } else { Align::Left };
                label.styled(Style::Size(Size::Script)).styled(Style::Overlapping(align))
            }
            Node::Rule(rule) if rule.width.number == 0.0 || rule.height.number == 0.0 => {
                Math::Space(ems(&rule.width))
            }
            Node::Rule(_) => return Err(r"a visible \rule is not supported".into()),
            Node::Includegraphics(_) => return Err("put the image outside the formula".into()),
            _ => return Err("a command is out of place".into()),
        })
    }

    fn marked(&mut self, mark: Mark, body: &[Node], manner: Manner) -> Result<Atom> {
        let mut atoms = self.atoms(body, manner)?;
        atoms.retain(|atom| atom.0 != Class::Space);
        let class = if let [(class, _)] = atoms[..] { class } else { Class::Ordinary };
        let body = spaced(atoms, manner.size);
        Ok(match mark {
            Mark::Label(key) => {
                self.labels.push(key);
                (Class::Space, Math::EMPTY)
            }
            Mark::Reference { key, bracketed } => {
                let number = self.known.get(&key).cloned().unwrap_or_else(|| {
                    self.complaints.push(format!("no equation has the label {key}"));
                    Math::Word("??".into())
                });
                (Class::Ordinary, if bracketed { in_parentheses(number) } else { number })
            }
            Mark::Negated => match with_combining(&body, '\u{338}') {
                Some(sign) => (class, Math::symbol(sign)),
                None => (class, body.styled(Style::Slashed)),
            },
            Mark::Slashed => (class, body.styled(Style::Slashed)),
            Mark::ThreeDots => {
                let accent = Accent { sign: '\u{20db}', under: false, wide: false };
                (class, Math::Accented(accent, Box::new(body)))
            }
        })
    }

    fn scripts(&mut self, node: &ParseNodeSupSub, manner: Manner) -> Result<Atom> {
        let is_displayed = manner.size == Size::Display;
        let limits = match node.base.as_deref() {
            Some(Node::Op(op)) => op.limits() && (is_displayed || op.always_handle_sup_sub()),
            Some(Node::OperatorName(op)) => op.always_handle_sup_sub && (is_displayed || op.limits),
            Some(Node::HorizBrace(_)) => true,
            _ => false,
        };
        let atoms = self.atoms(node.base.as_deref().map_or(&[], from_ref), manner)?;
        let class = match atoms[..] {
            [(class, _)] if class != Class::Space => class,
            _ => Class::Ordinary,
        };
        let below = self.script(node.sub.as_deref(), manner)?;
        let above = self.script(node.sup.as_deref(), manner)?;
        let base = Box::new(spaced(atoms, manner.size));
        Ok((class, Math::Scripts { base, below, above, limits }))
    }

    fn spelling(&self, name: &str, mode: Mode) -> String {
        let is_styled =
            name.starts_with(|first: char| first >= '\u{2100}' && first.is_alphanumeric());
        let known = self.katex.symbols.get(mode, name).and_then(|symbol| symbol.replace);
        // KaTeX takes some characters for what they look like in its own fonts.
        match known.filter(|_| !is_styled) {
            Some('∣') if name != r"\mid" && name != r"\shortmid" => "|".into(),
            Some('∥') if !name.ends_with("parallel") => "‖".into(),
            Some('⊥') if name == r"\perp" => "⟂".into(),
            Some(sign) => sign.into(),
            None => name.into(),
        }
    }

    fn delimiter(&self, name: &str) -> Option<char> {
        match name {
            "." => None,
            "<" | r"\lt" => Some('⟨'),
            ">" | r"\gt" => Some('⟩'),
            _ => self.spelling(name, Mode::Math).chars().last(),
        }
    }
}

pub(super) fn in_parentheses(math: Math) -> Math {
    let word = |text: &str| (Class::Ordinary, Math::Word(text.into()));
    spaced(vec![word("("), (Class::Ordinary, math), word(")")], Size::Text)
}

fn class_of(class: DomType) -> Class {
    match class {
        DomType::Mord => Class::Ordinary,
        DomType::Mop => Class::Operator,
        DomType::Mbin => Class::Binary,
        DomType::Mrel => Class::Relation,
        DomType::Mopen => Class::Opening,
        DomType::Mclose => Class::Closing,
        DomType::Mpunct => Class::Punctuation,
        DomType::Minner => Class::Inner,
    }
}

fn size_of(style: &katex::style::Style) -> Size {
    [Size::Display, Size::Text].get(style.size).copied().unwrap_or(Size::Script)
}

/// No space is wider than half a line, so that every formula can be fitted to the page.
fn ems(length: &MeasurementOwned) -> f32 {
    let unit = match length.unit.as_str() {
        "em" => 1.0,
        "ex" => 0.431,
        "mu" => 1.0 / 18.0,
        "mm" => 0.2845,
        "cm" => 2.845,
        "in" => 7.227,
        "pc" | "cc" | "nc" => 1.2,
        "sp" => 0.0,
        _ => 0.1,
    };
    (length.number * unit).clamp(-20.0, 20.0) as f32
}
