//! Rows, columns and grids as notation.

use kasteleyn_core::{Expr, sym};

use super::Typesetter;
use crate::notation::{Fence, Notation, Table, operator};
use crate::shorten::is_gap;
use crate::tables::Layout;

impl Typesetter<'_> {
    /// The notation of a value that is shown in rows, columns or both.
    pub(super) fn table(&mut self, value: &Expr) -> Option<Notation> {
        if let Some([items, separator @ ..]) = value.args_of(sym::Row) {
            let items = items.as_list()?.iter().map(|item| self.cell(item)).collect();
            let separator = separator.first().filter(|given| given.as_rule().is_none());
            let separator = separator.map_or(Notation::EMPTY, |given| self.cell(given));
            return Some(Notation::separated(items, &separator));
        }
        let layout = Layout::requested(value).inspect(|_| self.requested = true);
        let layout = layout.or_else(|| Layout::natural(value))?;
        self.gains = true;
        let is_gap = |cell: &Expr| cell.as_symbol().is_some_and(is_gap);
        let mut cells = Vec::new();
        for row in layout.labelled_cells() {
            let dots = match row.iter().all(is_gap) {
                true => operator("⋮", "\\vdots "),
                false => operator("⋯", "\\cdots "),
            };
            let cell = |cell| if is_gap(cell) { dots.clone() } else { self.cell(cell) };
            cells.push(row.iter().map(cell).collect());
        }
        let labels = &layout.labels;
        let headed = [!labels.columns.is_empty(), !labels.rows.is_empty()];
        let counts = [layout.cells.len(), layout.cells[0].len()];
        let rules = [0, 1].map(|axis| {
            let skip = usize::from(headed[axis]);
            let is_ruled = |at: usize| match at {
                0 => headed[axis],
                _ => layout.is_ruled || at == labels.divisions[axis],
            };
            (0..counts[axis]).filter(|&at| is_ruled(at)).map(|at| at + skip).collect()
        });
        let flush_left = layout.flush_left;
        let table = Notation::Table(Box::new(Table { cells, flush_left, rules, headed }));
        let has_brackets = layout.is_matrix && headed == [false, false];
        Some(if has_brackets { table.fenced(Fence::Round) } else { table })
    }
}
