//! Values to edge names and diagrams.

use kasteleyn_math::{Block, Blocks, Diagram, EdgeName, Error, ErrorKind, Index, Result, Shape};

use kasteleyn_core::record::Spread;
use kasteleyn_core::{Expr, Symbol, sym};

/// A diagram as arguments: four blocks, or one list of them.
pub const BLOCKS: Spread = Spread {
    name: "diagram",
    parts: &["topleft", "topright", "bottomleft", "bottomright"],
    starts: starts_with_blocks,
    note: "The four blocks may also be given as one list.",
    hint: "A diagram is its four blocks, as four arguments or as one list. An empty block is {}.",
};

fn starts_with_blocks(args: &[Expr]) -> bool {
    let Some(first) = args.first() else { return false };
    let Some(parts @ [_, _, _, _]) = first.as_list() else {
        // A lone value that is no list goes to the function, which can say what is wrong with it.
        return args.len() >= 4 || first.has_head(sym::List);
    };
    let is_list = |expr: &Expr| expr.has_head(sym::List);
    let holds_matrices = parts.iter().any(|part| is_list(part) && part.args().iter().any(is_list));
    !holds_matrices && args.len() >= 4 && args[1..4].iter().any(is_list)
}

const MAX_INDEX_DEPTH: usize = 32;

/// The edge that a value names: a symbol or an indexed symbol.
pub fn read_edge_name(value: &Expr) -> Option<EdgeName> {
    let is_reserved = match value {
        Expr::Symbol(symbol) => {
            matches!(*symbol, sym::Null | sym::True | sym::False | sym::I | sym::Infinity)
                || matches!(*symbol, sym::ComplexInfinity | sym::Indeterminate | sym::Failed)
        }
        _ => is_operation(value.as_call()?.0),
    };
    if is_reserved { None } else { name(value, 0) }
}

/// Whether a call with this head is an expression of the language. Single letters stay free.
fn is_operation(head: Symbol) -> bool {
    let is_built_in = || head.context() == Some(kasteleyn_system::CONTEXT);
    matches!(head, sym::List | sym::Plus | sym::Times | sym::Power)
        || head != sym::Subscript && head.name().len() > 1 && is_built_in()
}

fn name(value: &Expr, depth: usize) -> Option<EdgeName> {
    if let Some(symbol) = value.as_symbol() {
        return Some(EdgeName::symbol(symbol.name()));
    }
    let (head, indices) = value.as_call().filter(|_| depth < MAX_INDEX_DEPTH)?;
    let index = |index: &Expr| match index {
        Expr::Int(integer) => Some(Index::Integer(*integer)),
        Expr::Str(text) => Some(Index::String(text.as_str().into())),
        _ if index.is_number() => Some(Index::Number(index.input_form().into())),
        _ => name(index, depth + 1).map(Index::Name),
    };
    Some(EdgeName::indexed(head.name(), indices.iter().map(index).collect::<Option<Vec<_>>>()?))
}

/// The checked diagram that a list of four blocks spells. An error knows the block at fault.
pub fn read_diagram(value: &Expr) -> Result<Diagram> {
    match read_faulty_blocks(value)? {
        (_, Some(fault)) => Err(fault),
        (blocks, None) => Diagram::from_blocks(&blocks),
    }
}

/// A list of four blocks that fit together, whatever is wrong with their edges.
pub(super) fn read_blocks(value: &Expr) -> Result<Blocks> {
    Ok(read_faulty_blocks(value)?.0)
}

/// The blocks with every edge that can be made out, and the first entry that is no sum of edges.
pub(super) fn read_faulty_blocks(value: &Expr) -> Result<(Blocks, Option<Error>)> {
    let (mut scaled, mut first_fault) = (vec![], None);
    let matrices = read_matrices(value, |entry, block, row, column| {
        let mut edges = vec![];
        for term in entry.terms().iter().filter(|term| !term.is_zero()) {
            if let Some(edge) = read_edge_name(term) {
                edges.push(edge);
                continue;
            }
            let (coefficient, factors) = term.coefficient_and_factors();
            let names: Vec<_> =
                factors.iter().filter_map(|f| read_edge_name(f.base_and_exponent().0)).collect();
            if !coefficient.is_one() {
                scaled.extend(names.iter().cloned());
            }
            if !matches!(factors, [only] if read_edge_name(only).is_some()) && first_fault.is_none()
            {
                first_fault = Some(bad_entry(term, block, row, column));
            }
            edges.extend(names);
        }
        edges
    })?;
    let mut blocks = Blocks::new(matrices)?;
    scaled.into_iter().for_each(|edge| blocks.mark_scaled(edge));
    Ok((blocks, first_fault))
}

/// The edge that one term of an entry names, or None for 0.
pub fn read_term(term: &Expr, block: Block, row: usize, column: usize) -> Result<Option<EdgeName>> {
    match read_edge_name(term) {
        None if !term.is_zero() => Err(bad_entry(term, block, row, column)),
        edge => Ok(edge),
    }
}

fn bad_entry(term: &Expr, block: Block, row: usize, column: usize) -> Error {
    let factors = term.coefficient_and_factors().1;
    let (what, hint) = match term {
        _ if matches!(factors, [only] if read_edge_name(only).is_some()) => {
            ("an edge with a coefficient", "drop the coefficient")
        }
        _ if factors
            .iter()
            .any(|factor| read_edge_name(factor.base_and_exponent().0).is_some()) =>
        {
            (
                "a product",
                "an entry is 0 or a sum of edges: join parallel edges with +, and entries with a comma",
            )
        }
        _ if term.is_number() => (
            "a number",
            "write 0 for no edge and a name such as Z[1] for an edge; if a name has a value, \
             Clear it",
        ),
        Expr::Symbol(sym::Null) => ("missing", "remove the extra comma, or write 0 for no edge"),
        _ => {
            ("no edge", "an entry is 0 or a sum of symbols or indexed symbols, such as a + X[1, 2]")
        }
    };
    let message =
        format!("{} in row {}, column {} of {block} is {what}", term.brief(), row + 1, column + 1);
    Error::malformed(block, message).with_hint(hint)
}

/// Four matrices, with `read` applied to each entry and its block, row and column.
fn read_matrices<T>(
    value: &Expr,
    mut read: impl FnMut(&Expr, Block, usize, usize) -> T,
) -> Result<[Vec<Vec<T>>; 4]> {
    let Some(blocks @ [_, _, _, _]) = value.as_list() else {
        let message = format!("a diagram is four blocks, not {}", value.brief());
        return Err(Error::new(ErrorKind::MalformedDiagram, message).with_hint(unset_hint(
            value,
            "give topleft, topright, bottomleft and bottomright, as four arguments or as one list",
        )));
    };
    let mut matrices: [Vec<Vec<T>>; 4] = Default::default();
    for ((block, value), matrix) in Block::ALL.into_iter().zip(blocks).zip(&mut matrices) {
        for (r, row) in value.as_list().ok_or_else(|| no_matrix(block, value))?.iter().enumerate() {
            let entries = row.as_list().ok_or_else(|| {
                Error::malformed(
                    block,
                    format!("row {} of {block} is {}, not a list", r + 1, row.brief()),
                )
                .with_hint(
                    "a block is a list of rows, so even a single row takes two pairs of braces",
                )
            })?;
            matrix.push(
                entries.iter().enumerate().map(|(c, entry)| read(entry, block, r, c)).collect(),
            );
        }
    }
    Ok(matrices)
}

/// Four matrices of any entries that fit together.
pub(crate) fn read_entries(value: &Expr) -> Result<(Shape, [Vec<Vec<Expr>>; 4])> {
    let matrices = read_matrices(value, |entry, _, _, _| entry.clone())?;
    Ok((Shape::of(&matrices)?, matrices))
}

fn no_matrix(block: Block, value: &Expr) -> Error {
    let hint = match value.as_call() {
        Some((sym::MatrixForm | sym::TableForm, _)) => {
            "this wrapper is for display only: assign the matrix without it".to_owned()
        }
        _ => unset_hint(value, "a block is a list of rows, and {} if it has none"),
    };
    Error::malformed(block, format!("{block} is {}, not a matrix", value.brief())).with_hint(hint)
}

/// The likely cause when `value` is a name that was never assigned, and `otherwise` if it is not.
fn unset_hint(value: &Expr, otherwise: &str) -> String {
    match value.as_symbol() {
        Some(symbol) if !symbol.is_built_in() => {
            format!(
                "the name {symbol} has no value yet: check its spelling, or run the line that \
                 defines it"
            )
        }
        _ => otherwise.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::value;

    #[test]
    fn text_and_values_give_the_same_diagram() {
        for code in [
            "topCell[3, 7]",
            "braneTiling[\"dP2\"]",
            r#"{{{a + X[1, -2] + α}}, {{Y["q\"", 1/2, b[c]]}}, {{Subscript[e, 1]}}, {{0}}}"#,
            "{{{a}}, {{}}, {}, {}}",
        ] {
            let blocks = value(code);
            let from_text: Diagram = blocks.input_form().parse().unwrap();
            assert_eq!(from_text, read_diagram(&blocks).unwrap(), "{code}");
        }
    }
}
