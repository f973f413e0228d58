//! Splits what is too wide for a line into parts that mean the same. What has no such parts is
//! rewritten, with a complaint if the new notation does not speak for itself.

use super::fitting::widest;
use crate::math::{Align, Math, Size, Style, Table};

const LETTERS_IN_PIECE: usize = 4;
/// In ems. A wider script is written on the line.
const WIDEST_SCRIPT: f32 = 30.0;
/// Signs that bind less tightly than any product, quotient or power.
const LOOSE: &str = "+−±∓=≠<>≤≥≡≈≃∼∝→↦⇒,;";

pub(super) enum Piece {
    Unmeasured(Math, Size, Bound),
    Settled(Math, Size),
    Table(Box<Table>),
}

/// Whether a factor, a function or the like stands to the left, and to the right.
type Bound = [bool; 2];
pub(super) const FREE: Bound = [false; 2];

#[derive(Default)]
pub(super) struct Splitter {
    /// The matrices for which the formula now has numbers, from 1.
    pub matrices: Vec<Table>,
    pub complaints: Vec<String>,
}

impl Splitter {
    pub fn split(&mut self, math: Math, size: Size, bound: Bound) -> Vec<Piece> {
        let in_product = |line: Math| match bound {
            FREE => line,
            _ => between(Some('['), line, Some(']')),
        };
        let line = match math {
            Math::Row(items) => return sequence(parts_of(items), size, bound),
            Math::Word(text) if text.trim_end().contains(' ') => {
                Math::Row(text.split_inclusive(' ').map(|word| Math::Word(word.into())).collect())
            }
            Math::Word(text) if text.chars().count() > LETTERS_IN_PIECE => {
                let letters: Vec<char> = text.chars().collect();
                let parts = letters.chunks(LETTERS_IN_PIECE);
                Math::Row(parts.map(|it| Math::Word(it.iter().collect())).collect())
            }
            Math::Table(table) if table.paired => {
                let rows = table.rows.iter().map(|row| vec![Math::joined(row.clone())]).collect();
                let (columns, rules) = (vec![Align::Left], Default::default());
                return vec![Piece::Table(Box::new(Table { rows, columns, rules, ..*table }))];
            }
            Math::Table(table) => return vec![Piece::Table(table)],
            Math::Styled(Style::Size(size), body) => return self.split(*body, size, bound),
            Math::Styled(Style::Overlapping(_), body) => *body,
            Math::Styled(Style::Boxed, body) => {
                self.complain("a box", "its corners");
                between(Some('⌜'), *body, Some('⌟'))
            }
            Math::Styled(Style::Slashed, body) => {
                self.complain("a slash", "a / above and after brackets");
                with_scripts(parenthesised(*body), None, Some(Math::symbol('/')))
            }
            Math::Styled(style, body) => return self.styled(style, *body, size, bound),
            Math::Accented(accent, body) if accent.is_brace() => self.marked(*body, accent.under),
            Math::Accented(accent, body) if !body.text().trim().is_empty() => {
                self.complain("an accent", "a mark after brackets");
                let mark = Math::Accented(accent, Box::new(Math::Word("  ".into())));
                Math::joined(vec![parenthesised(*body), mark])
            }
            Math::Fenced(open, body, close) => match (open, *body, close) {
                (Some('('), matrix @ Math::Table(_), Some(')')) if bound == FREE => matrix,
                (Some(_), Math::Table(table), Some(_)) if !table.paired => {
                    self.matrices.push(*table);
                    between(open, Math::Word(format!("matrix {}", self.matrices.len())), close)
                }
                (Some('('), Math::Fraction { parts, ruled: false }, Some(')')) => {
                    let ([over, under], gap) = (*parts, Math::Break { width: 0.167, cost: 0 });
                    let both = Math::joined(vec![over, Math::symbol(','), gap, under]);
                    Math::joined(vec![Math::Word("binomial".into()), parenthesised(both)])
                }
                (_, body, _) => between(open, body, close),
            },
            Math::Fraction { parts, ruled } => {
                if !ruled {
                    self.complain("a stack of two terms", "(upper); (lower)");
                }
                let [over, under] = (*parts).map(as_one);
                let sign = if ruled { Math::Big('/', 1.2) } else { Math::symbol(';') };
                let opportunity = Math::Break { width: 0.0, cost: 0 };
                in_product(Math::joined(vec![over, sign, opportunity, under]))
            }
            Math::Root { body, index } => {
                let index = index.map_or(Math::Word("2".into()), |index| as_one(*index));
                let power = Math::joined(vec![Math::Word("1/".into()), index]);
                in_product(with_scripts(parenthesised(*body), None, Some(power)))
            }
            Math::Scripts { base, below, above, limits } => {
                let [below, above] = [below, above].map(|script| script.map(|it| *it));
                match *base {
                    Math::Accented(accent, body) if accent.is_brace() => {
                        with_scripts(self.marked(*body, accent.under), below, above)
                    }
                    base if limits && !base.parts().is_empty() => {
                        with_scripts(self.marked(base, above.is_none()), below, above)
                    }
                    base => self.scripts(base, below, above),
                }
            }
            smallest => return vec![Piece::Settled(smallest, size)],
        };
        vec![Piece::Unmeasured(line, size, bound)]
    }

    fn complain(&mut self, what: &str, shown: &str) {
        self.complaints.push(format!("{what} is too wide for a line, and is shown as {shown}"));
    }

    /// Between corners, since brackets would group what a brace only points at.
    fn marked(&mut self, body: Math, under: bool) -> Math {
        self.complain("a brace or a labelled term", "corners with any label at the last");
        let [open, close] = if under { ['⌞', '⌟'] } else { ['⌜', '⌝'] };
        between(Some(open), body, Some(close))
    }

    /// A style that reads the same on each part as on the whole.
    fn styled(&mut self, style: Style, body: Math, size: Size, bound: Bound) -> Vec<Piece> {
        let wrap = |piece| match piece {
            Piece::Unmeasured(math, size, bound) => {
                Piece::Unmeasured(math.styled(style), size, bound)
            }
            Piece::Settled(math, size) => Piece::Settled(math.styled(style), size),
            Piece::Table(mut table) => {
                table.rows.iter_mut().flatten().for_each(|it| *it = it.clone().styled(style));
                Piece::Table(table)
            }
        };
        // A line over or through a term acts on it as a function does.
        let is_plain = matches!(style, Style::Colour(_) | Style::Enlarged(_));
        let bound = if is_plain { bound } else { [true; 2] };
        self.split(body, size, bound).into_iter().map(wrap).collect()
    }

    fn scripts(&mut self, base: Math, below: Option<Math>, above: Option<Math>) -> Math {
        let is_long = below.iter().chain(&above).any(|it| widest(it) > WIDEST_SCRIPT);
        let base = match base {
            Math::Row(ref items) if !items.is_empty() => return with_scripts(base, below, above),
            Math::Fenced(_, _, Some(_)) => {
                let parts = self.split(base, Size::Text, [true; 2]).into_iter();
                let math =
                    |part| if let Piece::Unmeasured(it, ..) = part { Some(it) } else { None };
                return with_scripts(Math::joined(parts.filter_map(math).collect()), below, above);
            }
            _ if !base.parts().is_empty() => {
                return with_scripts(parenthesised(base), below, above);
            }
            Math::Word(ref text) if !is_long && text.chars().count() > LETTERS_IN_PIECE => {
                return with_scripts(Math::Row(vec![base, Math::EMPTY]), below, above);
            }
            base => base,
        };
        let written = |(sign, script): (&str, Option<Math>)| {
            script.into_iter().flat_map(|it| [Math::Word(sign.into()), parenthesised(it)]).collect()
        };
        let [below, above]: [Vec<_>; 2] = [("_", below), ("^", above)].map(written);
        Math::joined([vec![base], below, above].concat())
    }
}

/// The scripts go on the row's last item, where TeX shows them.
fn with_scripts(row: Math, below: Option<Math>, above: Option<Math>) -> Math {
    let mut items = if let Math::Row(items) = row { items } else { vec![row] };
    let base = Box::new(items.pop().unwrap_or(Math::EMPTY));
    let [below, above] = [below, above].map(|script| script.map(Box::new));
    items.push(Math::Scripts { base, below, above, limits: false });
    Math::row(items)
}

fn as_one(math: Math) -> Math {
    match math {
        Math::Word(_) | Math::Symbol(_) | Math::Fenced(Some(_), _, Some(_)) => math,
        _ => parenthesised(math),
    }
}

fn parenthesised(body: Math) -> Math {
    between(Some('('), body, Some(')'))
}

fn between(open: Option<char>, body: Math, close: Option<char>) -> Math {
    let [open, close] = [open, close].map(|sign| sign.map_or(Math::EMPTY, Math::symbol));
    Math::joined(vec![open, body, close])
}

/// A row cut at its best breaks, or else into its items.
fn parts_of(items: Vec<Math>) -> Vec<Math> {
    let cost = |item: &Math| if let Math::Break { cost, .. } = item { Some(*cost) } else { None };
    match items.iter().rev().skip(1).filter_map(cost).min() {
        Some(least) => Math::Row(items).cut(least),
        None => items,
    }
}

/// Parts that follow one another, each knowing whether its neighbours bind it.
pub(super) fn sequence(parts: Vec<Math>, size: Size, outer: Bound) -> Vec<Piece> {
    let bound = |at: usize| {
        let left = parts[..at].iter().rev().find_map(|part| binds(part, true));
        let right = parts[at + 1..].iter().find_map(|part| binds(part, false));
        [left.unwrap_or(outer[0]), right.unwrap_or(outer[1])]
    };
    let bounds: Vec<Bound> = (0..parts.len()).map(bound).collect();
    parts.into_iter().zip(bounds).map(|(part, it)| Piece::Unmeasured(part, size, it)).collect()
}

/// Whether a neighbour binds what stands beside it, or None if it is only a small space.
fn binds(neighbour: &Math, is_on_left: bool) -> Option<bool> {
    match neighbour {
        Math::Row(items) if is_on_left => items.iter().rev().find_map(|it| binds(it, true)),
        Math::Row(items) => items.iter().find_map(|it| binds(it, false)),
        Math::Styled(Style::Size(_) | Style::Colour(_), body) => binds(body, is_on_left),
        Math::Scripts { base, .. } if !is_on_left => binds(base, false).or(Some(true)),
        Math::Space(width) | Math::Break { width, .. } => (*width >= 1.0).then_some(false),
        Math::Symbol(sign) => {
            let ends = if is_on_left { "([{" } else { ")]}." };
            Some(!LOOSE.contains(sign.as_str()) && !ends.contains(sign.as_str()))
        }
        _ => Some(true),
    }
}
