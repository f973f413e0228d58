//! Breaks a formula into pieces that each fit the page, at the best places first.

use super::{Markup, TEXT_HEIGHT, Writer};
use crate::math::{Math, Size, Style, Table};

/// A taller table runs over pages, since moving it whole would leave most of a page empty.
pub(super) const TALLEST: f32 = 0.5 * TEXT_HEIGHT;
/// A table with more rows or columns than this cannot fit, and is not measured whole.
const MOST_LINES: usize = 60;
const LETTERS_IN_PIECE: usize = 4;

enum Piece {
    /// `before_factor` says that it would need brackets if written with a slash.
    Unmeasured {
        math: Math,
        size: Size,
        before_factor: bool,
    },
    Settled(Math, Size),
    Table(Box<Table>),
}

impl Piece {
    fn new(math: Math, size: Size) -> Self {
        Self::Unmeasured { math, size, before_factor: false }
    }
}

impl Writer<'_> {
    pub(super) fn fitted(&mut self, math: &Math, size: Size, room: f32) -> Markup {
        if room.is_infinite() {
            return Ok(self.formula(math, size));
        }
        let mut pieces: Vec<_> = math.pieces().into_iter().map(|it| Piece::new(it, size)).collect();
        while pieces.iter().any(|piece| matches!(piece, Piece::Unmeasured { .. })) {
            pieces = self.settle(pieces, room)?;
        }
        let write = |piece| match piece {
            Piece::Table(table) => self.math_table(&table, room),
            Piece::Settled(math, size) | Piece::Unmeasured { math, size, .. } => {
                Ok(self.formula(&math, size))
            }
        };
        pieces.into_iter().map(write).collect()
    }

    /// Keeps each piece that fits, and splits each other one once.
    fn settle(&mut self, pieces: Vec<Piece>, room: f32) -> Result<Vec<Piece>, String> {
        let ems = room / self.size;
        let evident = |math: &Math| match math {
            _ if is_huge(math) => Some(false),
            _ => (widest(math) <= ems).then_some(true),
        };
        let doubtful = pieces.iter().filter_map(|piece| match piece {
            Piece::Unmeasured { math, size, .. } if evident(math).is_none() => Some((math, *size)),
            _ => None,
        });
        let sizes =
            self.measure(doubtful, |writer, (math, size)| Ok(writer.formula(math, size)))?;
        let mut fits = sizes.into_iter().map(|[width, height]| width <= room && height <= TALLEST);
        let settled = |piece| match piece {
            Piece::Unmeasured { math, size, before_factor } => {
                match evident(&math).or_else(|| fits.next()) {
                    Some(true) => vec![Piece::Settled(math, size)],
                    _ => split(math, size, before_factor),
                }
            }
            settled => vec![settled],
        };
        Ok(pieces.into_iter().flat_map(settled).collect())
    }
}

fn is_huge(math: &Math) -> bool {
    match math {
        Math::Table(table) if table.rows.len().max(table.columns.len()) > MOST_LINES => true,
        _ => math.parts().into_iter().any(is_huge),
    }
}

/// A bound on the width in ems, which spares measuring most pieces. A table has none, since it may
/// also be too tall.
fn widest(math: &Math) -> f32 {
    let own = match math {
        Math::Table(_) => f32::INFINITY,
        Math::Word(text) => 1.1 * text.chars().count() as f32,
        Math::Space(width) | Math::Break { width, .. } => width.abs(),
        Math::Row(_) | Math::Scripts { .. } => 0.1,
        _ => 2.0,
    };
    own + math.parts().into_iter().map(widest).sum::<f32>()
}

fn split(math: Math, size: Size, before_factor: bool) -> Vec<Piece> {
    let all = |parts: Vec<Math>| parts.into_iter().map(|part| Piece::new(part, size)).collect();
    let each = |body: Math, wrap: &dyn Fn(Math) -> Math| {
        let wrapped = |piece| match piece {
            Piece::Unmeasured { math, size, before_factor } => {
                Piece::Unmeasured { math: wrap(math), size, before_factor }
            }
            Piece::Settled(math, size) => Piece::Settled(wrap(math), size),
            table => table,
        };
        split(body, size, before_factor).into_iter().map(wrapped).collect()
    };
    let parenthesised = |body: Math| between(Some('('), body, Some(')'));
    let opportunity = Math::Break { width: 0.0, cost: 0 };
    let line = match math {
        Math::Row(items) => return split_row(items, size, before_factor),
        Math::Word(text) if text.trim_end().contains(' ') => {
            return all(text.split_inclusive(' ').map(|word| Math::Word(word.into())).collect());
        }
        Math::Word(text) if text.chars().count() > LETTERS_IN_PIECE => {
            let letters: Vec<char> = text.chars().collect();
            let parts = letters.chunks(LETTERS_IN_PIECE).map(|it| Math::Word(it.iter().collect()));
            return all(parts.collect());
        }
        Math::Table(table) if table.paired => {
            let rows = table.rows.iter().map(|row| vec![Math::joined(row.clone())]).collect();
            let (columns, rules) = (vec![crate::math::Align::Left], Default::default());
            return vec![Piece::Table(Box::new(Table { rows, columns, rules, ..*table }))];
        }
        Math::Table(table) => return vec![Piece::Table(table)],
        Math::Styled(Style::Size(size), body) => return split(*body, size, before_factor),
        Math::Styled(Style::Boxed, body) => return all(vec![*body]),
        Math::Styled(style, body) => return each(*body, &|part| part.styled(style)),
        Math::Accented(accent, body) => {
            return each(*body, &|part| Math::Accented(accent, Box::new(part)));
        }
        Math::Fenced(Some('('), body, Some(')')) if matches!(*body, Math::Table(_)) => {
            return split(*body, size, false);
        }
        Math::Fenced(open, body, close) => between(open, *body, close),
        Math::Fraction { parts, ruled } => {
            let [over, under] = (*parts).map(|part| match part {
                Math::Word(_) | Math::Symbol(_) | Math::Fenced(..) => part,
                _ => parenthesised(part),
            });
            let sign = if ruled { Math::Big('/', 1.2) } else { Math::symbol(';') };
            let line = Math::joined(vec![over, sign, opportunity, under]);
            if before_factor { between(Some('['), line, Some(']')) } else { line }
        }
        Math::Root { body, index } => {
            let index = index.map_or(Math::Word("2".into()), |index| *index);
            let power = Math::Row(vec![Math::Word("1/".into()), index]);
            let (base, above) = (Box::new(Math::symbol(')')), Some(Box::new(power)));
            let close = Math::Scripts { base, below: None, above, limits: false };
            Math::joined(vec![Math::symbol('('), *body, close])
        }
        Math::Scripts { base, below, above, .. } => {
            let is_long = |script: &Option<Box<Math>>| script.as_deref().map_or(0.0, widest) > 30.0;
            if *base != Math::EMPTY && !is_long(&below) && !is_long(&above) {
                let base = if matches!(*base, Math::Fraction { .. }) {
                    parenthesised(*base)
                } else {
                    *base
                };
                let scripts =
                    Math::Scripts { base: Box::new(Math::EMPTY), below, above, limits: false };
                return all(vec![base, scripts]);
            }
            let written = |sign: &str, script: Option<Box<Math>>| {
                let script = script.map(|script| parenthesised(*script));
                script.into_iter().flat_map(|it| [Math::Word(sign.into()), it]).collect::<Vec<_>>()
            };
            Math::joined([vec![*base], written("_", below), written("^", above)].concat())
        }
        smallest => return vec![Piece::Settled(smallest, size)],
    };
    all(vec![line])
}

fn between(open: Option<char>, body: Math, close: Option<char>) -> Math {
    let [open, close] = [open, close].map(|sign| sign.map_or(Math::EMPTY, Math::symbol));
    Math::joined(vec![open, body, close])
}

fn split_row(items: Vec<Math>, size: Size, before_factor: bool) -> Vec<Piece> {
    let cost = |item: &Math| if let Math::Break { cost, .. } = item { Some(*cost) } else { None };
    if let Some(least) = items.iter().rev().skip(1).filter_map(cost).min() {
        return Math::Row(items).cut(least).into_iter().map(|it| Piece::new(it, size)).collect();
    }
    let last_factor = items.iter().rposition(|item| item.text().contains(char::is_alphanumeric));
    let piece = |(at, math)| Piece::Unmeasured {
        math,
        size,
        before_factor: before_factor || Some(at) < last_factor,
    };
    items.into_iter().enumerate().map(piece).collect()
}
