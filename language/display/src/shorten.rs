//! Huge values cut down to their ends, in time that depends only on what is kept.

use kasteleyn_core::{Expr, Labels, Symbol, deep, sym};

/// About how many atoms fill one line of `Short`.
const ATOMS_PER_LINE: f64 = 24.0;
/// The most rows and columns of a shortened matrix.
const MATRIX_SIDES: [usize; 2] = [16, 16];

/// What stands for the parts left out, spelled as Mathematica spells it.
fn gap(what: impl std::fmt::Display) -> Expr {
    Expr::symbol(&format!("<<{what}>>"))
}

pub(crate) fn is_gap(symbol: Symbol) -> bool {
    symbol.name().starts_with("<<")
}

/// The rows of a non-empty list of lists of one length.
pub(crate) fn matrix_rows(value: &Expr) -> Option<Vec<&[Expr]>> {
    let items = value.as_list()?;
    let width = items.first()?.as_list()?.len();
    items.iter().map(|row| row.as_list().filter(|row| row.len() == width && width > 0)).collect()
}

/// What `Short[value]` or `Short[value, lines]` shows.
pub(crate) fn obey_short(wrapped: &Expr) -> Option<Expr> {
    let [value, lines @ ..] = wrapped.args_of(sym::Short)? else { return None };
    let lines = lines.first().and_then(Expr::approximate).unwrap_or(1.0).max(0.5);
    Some(shorten(value, (lines * ATOMS_PER_LINE) as u64))
}

/// Says that a value was shortened, how large it is, and how to get at it.
pub(crate) fn note(value: &Expr) -> String {
    let content = match value.as_call() {
        Some((head, [content, ..])) if crate::wrappers::is_wrapper(head) => content,
        _ => value,
    };
    let count = content.args().len();
    let size = match (content.as_call(), sampled_width(content)) {
        (_, Some(width)) => format!("{count} rows of {width} entries"),
        (Some((sym::List, _)), _) if count > 1 => format!("{count} elements"),
        (Some((sym::Plus, _)), _) => format!("{count} terms"),
        _ => format!("about {} atoms", content.size()),
    };
    format!(
        "Shortened: {size} in all. The value is whole: take parts of it, or use InputForm or \
         Export."
    )
}

/// The width of a list whose rows are lists of one length.
fn sampled_width(value: &Expr) -> Option<usize> {
    let rows = value.as_list()?;
    let width = rows.first()?.as_list()?.len();
    (width > 1 && rows.iter().all(|row| row.as_list().is_some_and(|row| row.len() == width)))
        .then_some(width)
}

/// The value with about `atoms` atoms kept.
pub(crate) fn shorten(value: &Expr, atoms: u64) -> Expr {
    if value.size() <= atoms.max(4) {
        return value.clone();
    }
    deep(|| match value {
        Expr::Str(text) => {
            let kept = &text[..text.floor_char_boundary(atoms as usize * 4)];
            Expr::string(format!("{kept} <<{} more bytes>>", text.len() - kept.len()))
        }
        Expr::BigInt(n) => {
            gap(format!("about {:.0} digits", n.bits() as f64 * std::f64::consts::LOG10_2))
        }
        Expr::Rational(q) => {
            let [top, bottom] =
                [q.numer(), q.denom()].map(|n| shorten(&n.clone().into(), atoms / 2));
            Expr::call(sym::Times, [top, Expr::call(sym::Power, [bottom, Expr::Int(-1)])])
        }
        Expr::Assoc(association) => {
            let kept = (atoms / 8).clamp(1, 40);
            let share = |part| shorten(part, atoms / kept);
            let first = association.iter().take(kept as usize).map(|(k, v)| (share(k), share(v)));
            let missing = association.len().saturating_sub(kept as usize);
            Expr::association(first.chain((missing > 0).then(|| (gap(missing), gap(missing)))))
        }
        _ if atoms < 6 => gap(1),
        _ => shorten_matrix(value, atoms).unwrap_or_else(|| shorten_parts(value, atoms)),
    })
}

/// The first `kept - 1` items, a gap, and the last one; or all of them if they are few.
fn ends<T>(items: &[T], kept: usize) -> Vec<Option<&T>> {
    if items.len() <= kept.max(2) + 1 {
        return items.iter().map(Some).collect();
    }
    items[..kept.max(2) - 1].iter().map(Some).chain([None, items.last()]).collect()
}

fn shorten_matrix(value: &Expr, atoms: u64) -> Option<Expr> {
    if atoms < 200 {
        return None;
    }
    let rows = matrix_rows(value).filter(|rows| rows.len() > 1 && rows[0].len() > 1)?;
    let counts = [rows.len(), rows[0].len()];
    let typical = (value.size() / (counts[0] * counts[1]) as u64).clamp(1, 40);
    let side = ((atoms / typical) as usize).isqrt();
    let kept = MATRIX_SIDES.map(|most| most.min(side));
    let share = atoms / (kept[0].min(counts[0]) * kept[1].min(counts[1])) as u64;
    let missing = |axis: usize| gap(counts[axis].saturating_sub(kept[axis].max(2)));
    let line = |items: &[Expr], axis: usize, share: u64| -> Vec<Expr> {
        let item = |item: Option<&Expr>| item.map_or_else(|| missing(axis), |e| shorten(e, share));
        ends(items, kept[axis]).into_iter().map(item).collect()
    };
    let row = |row: Option<&&[Expr]>| match row {
        Some(row) => line(row, 1, share),
        None => vec![missing(0); ends(rows[0], kept[1]).len()],
    };
    let shortened = Expr::list(ends(&rows, kept[0]).into_iter().map(row));
    Some(match value.labels() {
        Some(all) => {
            shortened.with_labels(Labels::new(line(&all.rows, 0, 40), line(&all.columns, 1, 40)))
        }
        None => shortened,
    })
}

fn shorten_parts(value: &Expr, atoms: u64) -> Expr {
    let (head, parts) = (shorten(&value.head(), atoms / 2), value.args());
    let typical = (value.size() / parts.len().max(1) as u64).max(1);
    let kept = (atoms / typical).clamp(2, 100) as usize;
    if parts.len() > kept + 1 {
        let share = atoms / kept as u64;
        let part = |part: Option<&Expr>| {
            part.map_or_else(|| gap(parts.len() - kept), |p| shorten(p, share))
        };
        return Expr::call(head, ends(parts, kept).into_iter().map(part).collect::<Vec<_>>());
    }
    // Every part stays: the small ones whole, and the others share what is left.
    let fair = atoms / parts.len().max(1) as u64;
    let small: u64 = parts.iter().map(Expr::size).filter(|size| *size <= fair).sum();
    let large = parts.iter().filter(|part| part.size() > fair).count().max(1) as u64;
    let share = (atoms - small).saturating_sub(1) / large;
    let part = |part: &Expr| if part.size() <= fair { part.clone() } else { shorten(part, share) };
    Expr::call(head, parts.iter().map(part).collect::<Vec<_>>())
}
