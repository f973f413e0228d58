//! Matrices, tables and grids: which cells and labels a value has.

use kasteleyn_core::{Expr, Labels, sym};

use crate::shorten::matrix_rows;

/// The cells of a value that is shown in rows and columns.
pub(crate) struct Layout {
    /// Rows of equal length; a short row is filled with empty strings.
    pub(crate) cells: Vec<Vec<Expr>>,
    pub(crate) labels: Labels,
    pub(crate) is_matrix: bool,
    pub(crate) is_ruled: bool,
    pub(crate) flush_left: bool,
}

fn option<'a>(options: &'a [Expr], name: &str) -> Option<&'a Expr> {
    let mut rules = options.iter().filter_map(Expr::as_rule);
    rules.find(|rule| rule.0.as_symbol().is_some_and(|key| key.name() == name)).map(|rule| rule.1)
}

/// Which of the two alignments that we have a setting asks for, if it asks for one.
fn asks_for_left(setting: &Expr) -> Option<bool> {
    let side = match setting.as_rule() {
        Some((name, side)) if matches!(name.as_name()?, "Alignment" | "TableAlignments") => side,
        _ => setting,
    };
    match side.as_symbol()?.name() {
        "Left" => Some(true),
        "Center" => Some(false),
        _ => None,
    }
}

/// Whether a table follows one of the settings after its content. None if the value is no table.
pub(crate) fn follows(value: &Expr, setting: &Expr) -> Option<bool> {
    let name = value.as_call()?.0.name();
    if !["MatrixForm", "TableForm", "Grid", "Column", "GraphicsColumn", "GraphicsGrid"]
        .contains(&name)
    {
        return None;
    }
    let option = setting.as_rule().and_then(|(name, choice)| Some((name.as_symbol()?, choice)));
    Some(match option.map(|(name, choice)| (name.name(), choice)) {
        Some(("TableHeadings", _)) => true,
        Some(("Frame" | "Dividers", choice)) => {
            matches!(choice, Expr::Symbol(sym::All | sym::True | sym::None | sym::False))
        }
        _ => asks_for_left(setting).is_some(),
    })
}

impl Layout {
    /// The layout that a wrapper asks for.
    pub(crate) fn requested(value: &Expr) -> Option<Layout> {
        Layout::requested_with(value, &|_| false)
    }

    /// The same, where a list that `is_one_cell` is not split into a row.
    pub(crate) fn requested_with(
        value: &Expr,
        is_one_cell: &dyn Fn(&Expr) -> bool,
    ) -> Option<Layout> {
        let (head, [content, options @ ..]) = value.as_call()? else { return None };
        let items = content.as_list().filter(|items| !items.is_empty())?;
        let column = || items.iter().map(|item| vec![item.clone()]).collect();
        let row = |item: &Expr| match item.as_list().filter(|_| !is_one_cell(item)) {
            Some(cells) => cells.to_vec(),
            None => vec![item.clone()],
        };
        let mut cells: Vec<Vec<Expr>> = match head {
            sym::Column => column(),
            sym::MatrixForm if matrix_rows(content).is_none() => column(),
            sym::MatrixForm | sym::TableForm | sym::Grid => items.iter().map(row).collect(),
            _ if head.name() == "GraphicsColumn" => column(),
            _ if head.name() == "GraphicsGrid" => items.iter().map(row).collect(),
            _ => return None,
        };
        let width = cells.iter().map(Vec::len).max().unwrap_or(0).max(1);
        cells.iter_mut().for_each(|row| row.resize(width, Expr::string("")));
        let mut labels = content.labels().cloned().unwrap_or_default();
        if let Some(headings) = option(options, "TableHeadings") {
            let side = |at: usize, count: usize| {
                let given = headings.as_list().map_or(Some(headings), |sides| sides.get(at));
                let mut side = match given {
                    Some(Expr::Symbol(sym::Automatic)) => (1..=count).map(Expr::from).collect(),
                    Some(list) if list.has_head(sym::List) => list.args().to_vec(),
                    _ => return Vec::new(),
                };
                side.resize(count, Expr::string(""));
                side
            };
            labels = Labels::new(side(0, cells.len()), side(1, width));
        }
        let is_on = |name| option(options, name).is_some_and(|v| v.is(sym::All) || v.is(sym::True));
        let is_ruled = is_on("Frame") || is_on("Dividers");
        let flush_left = options.iter().find_map(asks_for_left);
        let flush_left = flush_left.unwrap_or(matches!(head, sym::Column | sym::TableForm));
        Some(Layout { flush_left, ..Layout::new(cells, labels, head == sym::MatrixForm, is_ruled) })
    }

    /// A list of lists is a matrix if it has labels, or at least two rows and columns of numbers
    /// and formulas.
    pub(crate) fn natural(value: &Expr) -> Option<Layout> {
        let rows = matrix_rows(value)?;
        let labels = value.labels();
        let is_scalar = |entry: &Expr| {
            entry.as_str().is_none() && !entry.has_head(sym::List) && entry.as_rule().is_none()
        };
        let is_matrix = rows.len() > 1 && rows[0].len() > 1 && rows.concat().iter().all(is_scalar);
        let cells = || rows.iter().map(|row| row.to_vec()).collect();
        (labels.is_some() || is_matrix)
            .then(|| Layout::new(cells(), labels.cloned().unwrap_or_default(), true, false))
    }

    fn new(cells: Vec<Vec<Expr>>, mut labels: Labels, is_matrix: bool, is_ruled: bool) -> Layout {
        for (side, count) in
            [(&mut labels.rows, cells.len()), (&mut labels.columns, cells[0].len())]
        {
            if side.len() != count {
                side.clear();
            }
        }
        Layout { cells, labels, is_matrix, is_ruled, flush_left: false }
    }

    /// The cells with the labels as a first row and column, where there are any.
    pub(crate) fn labelled_cells(&self) -> Vec<Vec<Expr>> {
        let Labels { rows, columns, .. } = &self.labels;
        let mut cells = self.cells.clone();
        for (row, label) in cells.iter_mut().zip(rows) {
            row.insert(0, label.clone());
        }
        if !columns.is_empty() {
            let corner = (!rows.is_empty()).then(|| Expr::string(""));
            cells.insert(0, corner.into_iter().chain(columns.iter().cloned()).collect());
        }
        cells
    }
}

/// A matrix in brackets, or a vector, whatever its size: what `TeXForm` makes of a list of lists.
pub(crate) fn as_matrix(value: &Expr) -> Expr {
    let bare = |matrix: &Expr| {
        let divisions = matrix.labels().map(|labels| labels.divisions).unwrap_or_default();
        Expr::list(matrix.args()).with_labels(Labels { divisions, ..Labels::default() })
    };
    match value.args_of(sym::MatrixForm) {
        Some([matrix]) if matrix.has_head(sym::List) => value.with_args(vec![bare(matrix)]),
        _ if matrix_rows(value).is_some() => bare(value),
        _ => value.clone(),
    }
}
