//! Matrices, arrays and aligned lines.

use super::{Manner, Node, Reader, Result, size_of};
use crate::math::{Align, Math, Size, Table};
use katex::parser::parse_node::{AlignSpec, ColSeparationType, ParseNodeArray};
use std::slice::from_ref;

impl Reader<'_> {
    pub(super) fn table(&mut self, array: &ParseNodeArray, manner: Manner) -> Result<Table> {
        let size = match array.body.iter().flatten().next() {
            Some(Node::Styling(first)) => size_of(first.style),
            _ => Size::Text,
        };
        let mut row = |cells: &Vec<Node>| -> Result<Vec<Math>> {
            cells.iter().map(|cell| self.row(contents(cell), manner.sized(size))).collect()
        };
        let rows = array.body.iter().map(&mut row).collect::<Result<_>>()?;
        let (mut aligns, mut upright_rules) = (vec![], vec![]);
        for column in array.cols.iter().flatten() {
            match column {
                AlignSpec::Align { align, .. } => aligns.extend(Align::parse(align)),
                AlignSpec::Separator { .. } => upright_rules.push(aligns.len()),
            }
        }
        let align = |column| aligns.get(column).or(aligns.last()).copied().unwrap_or(Align::Centre);
        let table = Table::new(rows, align);
        upright_rules.retain(|column| *column <= table.columns.len());
        let lines = array.h_lines_before_row.iter().take(table.rows.len() + 1).enumerate();
        let level_rules = lines.filter(|(_, lines)| !lines.is_empty()).map(|(row, _)| row);
        let rules = [level_rules.collect(), upright_rules];
        Ok(Table { size, rules, paired: is_paired(array), ..table })
    }
}

/// What a cell of an array holds, without the style and the group that KaTeX wraps it in.
pub(in crate::math) fn contents(cell: &Node) -> &[Node] {
    match cell {
        Node::Styling(styled) => match &styled.body[..] {
            [Node::OrdGroup(group)] => &group.body,
            body => body,
        },
        _ => from_ref(cell),
    }
}

pub(in crate::math) fn is_paired(array: &ParseNodeArray) -> bool {
    matches!(array.col_separation_type, Some(ColSeparationType::Align | ColSeparationType::Alignat))
}
