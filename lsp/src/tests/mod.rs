//! Features are tested on snippets in which `‸` is the cursor and `---` parts a notebook's cells.

mod diagnostics;
mod editing;
mod help;
mod navigation;

use std::sync::Arc;

use tower_lsp::lsp_types::{Position, Range, Url};

use crate::document::Document;
use crate::features::Abilities;
use crate::scope::{Scope, Site};

const ABLE: Abilities = Abilities {
    snippets: true,
    markdown_in_completion: true,
    markdown_in_hover: true,
    label_offsets: true,
    nested_symbols: true,
    needs_prefix: false,
};

/// The square with four legs, as four arguments.
const SQUARE: &str = "{{Z[1], Z[2]}, {Z[3], Z[4]}}, {{Z[5], 0}, {0, Z[6]}}, {{Z[7], 0}, {0, \
                      Z[8]}}, {{0, 0}, {0, 0}}";

struct Snippet {
    documents: Vec<Arc<Document>>,
    cursor: (usize, Position),
}

impl Snippet {
    fn new(text: &str) -> Self {
        let text = text.replace("SQUARE", SQUARE);
        let cells: Vec<_> = text.split("\n---\n").collect();
        let mut snippet = Snippet { documents: Vec::new(), cursor: (0, Position::default()) };
        for (index, cell) in cells.iter().enumerate() {
            let uri = if cells.len() == 1 {
                "file:///a.wl".to_owned()
            } else {
                format!("vscode-notebook-cell:/a.ipynb#{index}")
            };
            let document = Document::new(Url::parse(&uri).unwrap(), 0, cell.replace('‸', ""));
            if let Some(offset) = cell.find('‸') {
                snippet.cursor = (index, document.lines.position(offset));
            }
            snippet.documents.push(Arc::new(document));
        }
        snippet
    }

    fn ask<T>(&self, feature: impl for<'a> FnOnce(&Scope<'a>, Site<'a>, usize) -> T) -> T {
        let (site, cursor) = Site::at(&self.documents[self.cursor.0], self.cursor.1);
        feature(&Scope::new(&self.documents), site, cursor)
    }

    /// The text with each of these ranges in `«»`.
    fn marked(&self, ranges: impl IntoIterator<Item = (Url, Range)>) -> String {
        let ranges: Vec<_> = ranges.into_iter().collect();
        let mark = |document: &Arc<Document>| {
            let own = ranges
                .iter()
                .filter(|(uri, _)| *uri == document.uri)
                .map(|(_, range)| document.lines.span(*range));
            let mut marks: Vec<_> =
                own.flat_map(|span| [(span.start, '«'), (span.end, '»')]).collect();
            marks.sort();
            let mut text = document.lines.text.clone();
            marks.iter().rev().for_each(|&(offset, mark)| text.insert(offset, mark));
            text
        };
        self.documents
            .iter()
            .map(mark)
            .collect::<Vec<_>>()
            .join("\n---\n")
            .replace(SQUARE, "SQUARE")
    }
}
