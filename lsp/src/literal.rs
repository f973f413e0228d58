//! Diagrams that are written out in the source, directly or through variables.
//!
//! The rules and messages are those of the evaluator's own reader; this module only finds the guilty text.
//! An entry whose value cannot be told is passed over, so a reported fault is certain.

use kasteleyn_core::Expr;
use kasteleyn_math::{Block, Diagram, Error, Shape};
use kasteleyn_physics::convert::read_term;
use kasteleyn_syntax::{Kind, with_stack};

use crate::scope::{Scope, Term};

/// How a diagram is passed to a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    FourBlocks,
    OneList,
}

/// The form that these arguments begin with, if it is certain. It is the evaluator's rule.
pub(crate) fn form<'a>(scope: &Scope<'a>, args: &[Term<'a>]) -> Option<Form> {
    let first = Some(scope.resolve(*args.first()?)).filter(|first| first.is_list())?;
    let parts: Vec<_> = first.args().map(|part| scope.resolve(part)).collect();
    if parts.len() != 4 {
        parts.iter().all(|part| !scope.may_splice(*part)).then_some(Form::FourBlocks)
    } else if parts.iter().any(|part| !part.is_list()) {
        None
    } else if args.len() < 4 || parts.iter().any(|part| part.args().any(Term::is_list)) {
        Some(Form::OneList)
    } else {
        args[1..4].iter().any(|arg| scope.resolve(*arg).is_list()).then_some(Form::FourBlocks)
    }
}

/// The four blocks that these arguments begin with.
pub(crate) fn blocks<'a>(scope: &Scope<'a>, args: &[Term<'a>]) -> Option<[Term<'a>; 4]> {
    let blocks: [Term; 4] = match form(scope, args) {
        Some(Form::OneList) => scope.resolve(args[0]).args().collect::<Vec<_>>().try_into().ok()?,
        Some(Form::FourBlocks) => args.get(..4)?.try_into().ok()?,
        None => return None,
    };
    let is_plain = |block: &Term<'a>| !scope.may_splice(*block);
    blocks.iter().all(is_plain).then(|| blocks.map(|block| scope.resolve(block)))
}

/// What is wrong with a diagram, and where.
pub(crate) struct Fault<'a> {
    pub at: Term<'a>,
    pub error: Error,
    /// Whether the blocks fit together, so that the checking functions accept them.
    pub is_in_edges: bool,
}

/// The rows of a block, if each is a list of known length.
fn rows<'a>(scope: &Scope<'a>, block: Term<'a>) -> Option<Vec<Term<'a>>> {
    let rows: Vec<_> = block.args().map(|row| scope.resolve(row)).collect();
    let is_plain =
        |entry: Term<'a>| matches!(entry.node.kind, Kind::Integer(_)) || !scope.may_splice(entry);
    (block.is_list() && rows.iter().all(|row| row.is_list() && row.args().all(is_plain)))
        .then_some(rows)
}

/// The first row of one block whose length differs from that of its first row.
pub(crate) fn ragged_row<'a>(
    scope: &Scope<'a>,
    block: Term<'a>,
    which: Block,
) -> Option<Fault<'a>> {
    let rows = rows(scope, block)?;
    let mut matrices: [Vec<Vec<Term>>; 4] = Default::default();
    let matrix: Vec<Vec<Term>> = rows.iter().map(|row| row.args().collect()).collect();
    let odd = matrix.iter().position(|row| row.len() != matrix[0].len())?;
    matrices[which as usize] = matrix;
    Some(Fault { at: rows[odd], error: Shape::of(&matrices).err()?, is_in_edges: false })
}

/// The diagram, or None if some entry's value cannot be told.
pub(crate) fn read<'a>(
    scope: &Scope<'a>,
    blocks: [Term<'a>; 4],
) -> Result<Option<Diagram>, Fault<'a>> {
    for (which, block) in Block::ALL.into_iter().zip(blocks).filter(|(_, block)| block.is_list()) {
        let is_entry = |row: &Term<'a>| {
            matches!(row.node.kind, Kind::Integer(_))
                || (row.head().is_some() && value(scope, *row).is_some())
        };
        // A call of an undefined name may be defined in another file, but not beside a bare number.
        let has_number = block.args().any(|row| matches!(row.node.kind, Kind::Integer(_)));
        if let Some((row, at)) =
            block.args().enumerate().find(|(_, row)| has_number && is_entry(row))
        {
            let error =
                Error::malformed(which, format!("row {} of {which} is not a list", row + 1))
                    .with_hint(
                        "a block is a list of rows, so even a single row takes two pairs of braces",
                    );
            return Err(Fault { at, error, is_in_edges: false });
        }
    }
    let matrices = blocks.map(|block| rows(scope, block));
    let is_known = matrices.iter().all(Option::is_some);
    let matrices = matrices.map(|rows| {
        rows.into_iter().flatten().map(|row| row.args().collect()).collect::<Vec<Vec<_>>>()
    });
    let shape = match Shape::of(&matrices) {
        Ok(shape) if is_known => shape,
        Ok(_) => return Ok(None),
        Err(error) => {
            let which = error.block().unwrap_or(Block::TopLeft);
            let at = blocks[which as usize];
            let misfit = is_known.then_some(Fault { at, error, is_in_edges: false });
            return ragged_row(scope, at, which).or(misfit).map_or(Ok(None), Err);
        }
    };
    let (mut entries, mut places, mut is_whole) = (Vec::new(), Vec::new(), true);
    for (index, (which, matrix)) in Block::ALL.into_iter().zip(&matrices).enumerate() {
        let (top, left) = (index / 2 * shape.internal_white, index % 2 * shape.internal_black);
        for (row, cells) in matrix.iter().enumerate() {
            for (column, &cell) in cells.iter().enumerate() {
                let cell = scope.resolve(cell);
                let terms = if cell.node.args_of("Plus").is_some() {
                    cell.args().collect()
                } else {
                    vec![cell]
                };
                let is_alone = terms.len() == 1;
                for term in terms {
                    match value(scope, term).map(|term| read_term(&term, which, row, column)) {
                        Some(Ok(Some(name))) => {
                            entries.push((name, top + row, left + column));
                            places.push(term);
                        }
                        Some(Ok(None)) => {}
                        // In a sum, another term could cancel it.
                        Some(Err(error)) if is_alone => {
                            return Err(Fault { at: term, error, is_in_edges: true });
                        }
                        _ => is_whole = false,
                    }
                }
            }
        }
    }
    let first = |count: usize| Diagram::from_entries(shape, entries[..count].iter().cloned());
    first(entries.len()).map(|diagram| is_whole.then_some(diagram)).map_err(|whole_error| {
        // The guilty edge is the first that makes the edges before it wrong.
        let counts: Vec<usize> = (1..=entries.len()).collect();
        let guilty = counts.partition_point(|&count| first(count).is_ok());
        Fault {
            at: places[guilty],
            error: first(guilty + 1).err().unwrap_or(whole_error),
            is_in_edges: true,
        }
    })
}

/// The value of a term that is made of numbers, strings and names that stand for themselves.
fn value<'a>(scope: &Scope<'a>, term: Term<'a>) -> Option<Expr> {
    let Kind::Call { head, .. } = &term.node.kind else {
        let is_known = match term.node.kind {
            Kind::Symbol(_) => term.name().is_some_and(|name| scope.is_free(name)),
            Kind::Error => false,
            _ => true,
        };
        return is_known.then(|| Expr::from_node(term.node));
    };
    let head = head.as_symbol()?;
    let is_free = term.head().is_some_and(|head| scope.is_free(head));
    let args = (is_free || matches!(head, "Subscript" | "Times")).then(|| {
        with_stack(|| term.args().map(|arg| value(scope, arg)).collect::<Option<Vec<_>>>())
    })??;
    Some(if head == "Times" { Expr::product(args) } else { Expr::call(Expr::symbol(head), args) })
}
