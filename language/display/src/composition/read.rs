//! Finding the pictures in a value.

use kasteleyn_core::{Expr, sym};

use super::{Composition, Part};
use crate::tables::Layout;
use crate::view::{Display, Pictured};
use crate::wrappers::{is_transparent, is_wrapper};

/// Pictures are looked for among this many parts and this deep, so that large data shows at once.
const MOST_SEARCHED: usize = 4000;
const DEEPEST: usize = 6;
/// This many pictures are shown.
const MOST_PICTURES: usize = 48;
/// A list, table or call shows this many items.
const MOST_ITEMS: usize = 200;
/// A table with a larger cell is laid out so that its cells wrap.
const WIDEST_UNWRAPPED_ATOMS: u64 = 12;

impl Composition {
    /// None unless the value holds pictures, and is not itself one.
    pub fn of(display: &Display, value: &Expr) -> Option<Composition> {
        if display.pictured(value).is_some() || !holds_picture(display, value, 0) {
            return None;
        }
        let mut reader = Reader { display, pictures: 0, is_cut: false, needs_picture: false };
        let whole = reader.part(value, 0, Part::Value);
        let note = reader.is_cut.then(|| {
            format!(
                "Shortened after {} pictures. Take a part of the value for the rest.",
                reader.pictures
            )
        });
        Some(Composition { whole, note, needs_picture: reader.needs_picture })
    }

    /// A table of formulas that may be wider than a page, since MathML's own cells cannot wrap.
    pub fn of_wide_table(value: &Expr) -> Option<Composition> {
        let layout = Layout::requested(value).filter(|layout| !layout.is_matrix)?;
        let is_wide =
            layout.cells.iter().flatten().any(|cell| cell.size() > WIDEST_UNWRAPPED_ATOMS);
        let row = |row: Vec<Expr>| row.into_iter().map(Part::Cell).collect();
        let rows = is_wide.then(|| layout.labelled_cells().into_iter().map(row).collect())?;
        let whole = Part::Grid { rows, is_ruled: layout.is_ruled, flush_left: layout.flush_left };
        Some(Composition { whole, note: None, needs_picture: false })
    }
}

/// The parts of a value that are shown as values, and not as code or as a text that was asked for.
fn shown_parts(value: &Expr) -> Box<dyn Iterator<Item = &Expr> + '_> {
    if let Some(entries) = value.as_association() {
        return Box::new(entries.iter().flat_map(|(key, item)| [key, item]));
    }
    let is_shown = value.as_call().is_some_and(|(head, _)| {
        let is_text = matches!(head, sym::InputForm | sym::FullForm | sym::OutputForm)
            || matches!(head, sym::TeXForm | sym::MathMLForm | sym::Short);
        !is_text && !head.holds_arguments() && !matches!(head, sym::Plus | sym::Graph)
    });
    Box::new(if is_shown { value.args() } else { &[] }.iter())
}

fn holds_picture(display: &Display, value: &Expr, depth: usize) -> bool {
    fn search(display: &Display, value: &Expr, depth: usize, left: &mut usize) -> bool {
        *left -= 1;
        if value.is_atom() || depth > DEEPEST {
            return false;
        }
        let mut parts = shown_parts(value);
        display.pictured(value).is_some()
            || std::iter::from_fn(|| {
                (*left > 0).then(|| Some(search(display, parts.next()?, depth + 1, left)))?
            })
            .any(|found| found)
    }
    search(display, value, depth, &mut { MOST_SEARCHED })
}

struct Reader<'a> {
    display: &'a Display,
    pictures: usize,
    is_cut: bool,
    needs_picture: bool,
}

fn sign(text: &str) -> Part {
    Part::Sign(text.to_owned())
}

impl Reader<'_> {
    /// `plain` makes the part of a value without pictures.
    fn part(&mut self, value: &Expr, depth: usize, plain: fn(Expr) -> Part) -> Part {
        if let Some(pictured) = self.display.pictured(value) {
            if self.pictures == MOST_PICTURES {
                self.is_cut = true;
                return sign("⋯");
            }
            self.pictures += 1;
            self.needs_picture |= pictured == Pictured::Wholly;
            return Part::Undrawn(value.clone());
        }
        if !holds_picture(self.display, value, depth) {
            return plain(value.clone());
        }
        let (display, depth) = (self.display, depth + 1);
        let has_picture = |item: &Expr| display.pictured(item).is_some();
        if let Some(layout) = Layout::requested_with(value, &has_picture) {
            let rows = self.each(layout.labelled_cells().iter(), |reader, row| {
                reader.each(row.iter(), |reader, cell| reader.part(cell, depth, Part::Cell))
            });
            return Part::Grid { rows, is_ruled: layout.is_ruled, flush_left: layout.flush_left };
        }
        let Some((head, args)) = value.as_call() else {
            let entries = value.as_association().into_iter().flat_map(|entries| entries.iter());
            let rows = self.each(entries, |reader, (key, item)| reader.rule(key, item, depth));
            let entries = Part::Grid { rows, is_ruled: false, flush_left: true };
            // Inside another value, bare entries would read as rules.
            return if depth > 1 {
                Part::Flow(vec![sign("<|"), entries, sign("|>")])
            } else {
                entries
            };
        };
        let is_row = head == sym::Row || head.name() == "GraphicsRow";
        match (head, args) {
            (sym::Rule, [left, right]) => Part::Flow(self.rule(left, right, depth)),
            (_, [items, rest @ ..]) if is_row && items.has_head(sym::List) => {
                let separator = rest.first().filter(|given| given.as_rule().is_none());
                let between = || separator.map(|given| Part::Cell(given.clone()));
                Part::Flow(self.separated(items.args(), depth, Part::Cell, between))
            }
            (_, [inner, ..]) if is_transparent(head) || is_wrapper(head) => {
                self.part(inner, depth, Part::Cell)
            }
            (sym::List, items) if items.iter().all(has_picture) => {
                Part::Flow(self.separated(items, depth, Part::Value, || None))
            }
            (sym::List, rows) if rows.iter().all(|row| is_own_line(row) && !has_picture(row)) => {
                let row = |reader: &mut Self, row| vec![reader.part(row, depth, Part::Value)];
                Part::Grid { rows: self.each(rows.iter(), row), is_ruled: false, flush_left: true }
            }
            _ => {
                let [open, close] = match head {
                    sym::List => [sign("{"), sign("}")],
                    _ => [Part::Sign(format!("{head}[")), sign("]")],
                };
                let items = self.separated(args, depth, Part::Value, || Some(sign(",")));
                Part::Flow([open].into_iter().chain(items).chain([close]).collect())
            }
        }
    }

    fn rule(&mut self, left: &Expr, right: &Expr, depth: usize) -> Vec<Part> {
        vec![self.part(left, depth, Part::Value), sign("→"), self.part(right, depth, Part::Value)]
    }

    /// What `read` makes of each item, until there are enough items or pictures.
    fn each<I, T>(
        &mut self,
        items: impl Iterator<Item = I>,
        mut read: impl FnMut(&mut Self, I) -> T,
    ) -> Vec<T> {
        let mut parts = Vec::new();
        for item in items {
            self.is_cut |= parts.len() == MOST_ITEMS;
            if self.is_cut {
                break;
            }
            parts.push(read(self, item));
        }
        parts
    }

    fn separated(
        &mut self,
        items: &[Expr],
        depth: usize,
        plain: fn(Expr) -> Part,
        between: impl Fn() -> Option<Part>,
    ) -> Vec<Part> {
        let parts = self.each(items.iter(), |reader, item| reader.part(item, depth, plain));
        let led = |(at, part)| (at > 0).then(&between).flatten().into_iter().chain([part]);
        parts.into_iter().enumerate().flat_map(led).collect()
    }
}

fn is_own_line(item: &Expr) -> bool {
    item.has_head(sym::List) || item.has_head(sym::Rule)
}
