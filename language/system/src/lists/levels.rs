//! Level specifications, and the two walks that obey them.

use crate::prelude::*;

/// Levels count down from the whole at 0, and if negative up from the atoms at -1.
#[derive(Clone, Copy)]
pub(crate) struct Levels {
    from: i64,
    to: i64,
    heads: bool,
}

impl Levels {
    pub const EVERYTHING: Levels = Levels { from: 0, to: i64::MAX, heads: true };
    pub const ALL_PARTS: Levels = Levels { from: 1, to: i64::MAX, heads: false };

    pub fn exactly(level: i64) -> Levels {
        Levels { from: level, to: level, heads: false }
    }

    /// Reads `n`, `{n}`, `{m, n}`, `Infinity` or `All`, and the option `Heads`.
    pub fn read(args: &Args, index: usize) -> Result<Levels> {
        let bound = |expr: &Expr| {
            if expr.is(sym::Infinity) {
                Some(i64::MAX)
            } else if *expr == Expr::infinity(false) {
                Some(-i64::MAX)
            } else {
                expr.as_i64()
            }
        };
        let (from, to) = args.read(
            index,
            "a level specification: n, {n}, {m, n} or Infinity",
            |spec| match spec.as_list() {
                Some([only]) => bound(only).map(|only| (only, only)),
                Some([from, to]) => bound(from).zip(bound(to)),
                _ if spec.is(sym::All) => Some((0, i64::MAX)),
                _ => Some((1, bound(spec)?)),
            },
        )?;
        Ok(Levels { from, to, heads: args.option("Heads").is(sym::True) })
    }

    pub fn is_first_only(self) -> bool {
        (self.from, self.to, self.heads) == (1, 1, false)
    }

    fn contains(self, level: usize, depth: i64) -> bool {
        let place = |bound: i64| if bound < 0 { -depth } else { level as i64 };
        self.from <= place(self.from) && place(self.to) <= self.to
    }

    /// Whether anything below this level matters.
    fn reaches_below(self, level: usize) -> bool {
        self.from < 0 || self.to < 0 || (level as i64) < self.to
    }
}

/// What to do with a part, given its position. A walk stops once this gives false.
type Visit<'v> = &'v mut dyn FnMut(&mut Evaluator, &Expr, &[Expr]) -> Result<bool>;
/// What to put in place of a part, given its position. None deletes it.
type Change<'c> = &'c mut dyn FnMut(&mut Evaluator, Expr, &[Expr]) -> Result<Option<Expr>>;

/// Each part with its index: `0` for the head if wanted, then numbers, or `Key[k]` in an association.
fn children(expr: &Expr, heads: bool) -> impl Iterator<Item = (Expr, &Expr)> {
    let head = if let (Expr::Normal(normal), true) = (expr, heads) {
        Some((Expr::Int(0), normal.head()))
    } else {
        None
    };
    let keyed = expr.as_association().into_iter().flat_map(|table| table.iter());
    let numbered = expr.args().iter().zip(1..).map(|(arg, index)| (Expr::Int(index), arg));
    head.into_iter()
        .chain(numbered)
        .chain(keyed.map(|(key, value)| (Expr::call(sym::Key, [key.clone()]), value)))
}

/// Visits the parts at these levels, each after the parts inside it.
pub(crate) fn walk(ev: &mut Evaluator, expr: &Expr, levels: Levels, visit: Visit) -> Result<()> {
    walk_from(ev, expr, levels, &mut Vec::new(), visit).map(drop)
}

/// The depth of `expr`, or None if the walk was stopped.
fn walk_from(
    ev: &mut Evaluator,
    expr: &Expr,
    levels: Levels,
    position: &mut Vec<Expr>,
    visit: Visit,
) -> Result<Option<i64>> {
    ev.poll()?;
    let mut depth = if expr.is_atom() { 1 } else { 2 };
    if !expr.is_atom() && levels.reaches_below(position.len()) {
        for (index, child) in children(expr, levels.heads) {
            position.push(index);
            let Some(inner) = deep(|| walk_from(ev, child, levels, position, visit))? else {
                return Ok(None);
            };
            position.pop();
            depth = depth.max(inner + 1);
        }
    }
    Ok((!levels.contains(position.len(), depth) || visit(ev, expr, position)?).then_some(depth))
}

pub(crate) fn parts_at(ev: &mut Evaluator, expr: &Expr, levels: Levels) -> Result<Vec<Expr>> {
    let mut parts = Vec::new();
    walk(ev, expr, levels, &mut |_, part, _| {
        parts.push(part.clone());
        Ok(true)
    })?;
    Ok(parts)
}

pub(crate) fn depth(ev: &mut Evaluator, expr: &Expr) -> Result<i64> {
    Ok(walk_from(ev, expr, Levels::exactly(-i64::MAX), &mut Vec::new(), &mut |_, _, _| Ok(true))?
        .unwrap_or(1))
}

/// Changes the parts at these levels, each after the parts inside it. The result is unevaluated.
pub(crate) fn transform(
    ev: &mut Evaluator,
    expr: &Expr,
    levels: Levels,
    change: Change,
) -> Result<Expr> {
    Ok(transform_from(ev, expr, levels, &mut Vec::new(), change)?
        .0
        .unwrap_or_else(|| Expr::call(sym::Sequence, [])))
}

fn transform_from(
    ev: &mut Evaluator,
    expr: &Expr,
    levels: Levels,
    position: &mut Vec<Expr>,
    change: Change,
) -> Result<(Option<Expr>, i64)> {
    ev.poll()?;
    let mut depth = if expr.is_atom() { 1 } else { 2 };
    let mut result = expr.clone();
    if !expr.is_atom() && levels.reaches_below(position.len()) {
        let (mut head, mut args) = (expr.head(), Vec::with_capacity(expr.args().len()));
        for (index, child) in children(expr, levels.heads) {
            position.push(index);
            let (changed, inner) = deep(|| transform_from(ev, child, levels, position, change))?;
            depth = depth.max(inner + 1);
            match (position.pop(), changed) {
                (Some(Expr::Int(0)), changed) => head = changed.unwrap_or(sym::Sequence.into()),
                (Some(Expr::Normal(key)), Some(value)) => {
                    args.push(Expr::rule(&key.args()[0], value))
                }
                (_, changed) => args.extend(changed),
            }
        }
        result = expr.rebuilt(head, args);
    }
    Ok((
        if levels.contains(position.len(), depth) {
            change(ev, result, position)?
        } else {
            Some(result)
        },
        depth,
    ))
}
