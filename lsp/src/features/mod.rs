//! One module for each kind of request. None of them runs the user's code.

pub(crate) mod completion;
pub(crate) mod diagnostics;
pub(crate) mod hover;
pub(crate) mod navigation;
pub(crate) mod semantic_tokens;
pub(crate) mod signature;

use tower_lsp::lsp_types::{InitializeParams, MarkupContent, MarkupKind};

/// What the editor said that it can show.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Abilities {
    pub snippets: bool,
    pub markdown_in_completion: bool,
    pub markdown_in_hover: bool,
    pub label_offsets: bool,
    pub nested_symbols: bool,
    /// JupyterLab ignores a completion's range, and replaces the typed word only if some name
    /// begins with it.
    pub needs_prefix: bool,
}

impl Abilities {
    pub fn of(client: &InitializeParams) -> Self {
        let text = client.capabilities.text_document.clone().unwrap_or_default();
        let item =
            text.completion.and_then(|completion| completion.completion_item).unwrap_or_default();
        let has_markdown = |formats: Option<Vec<MarkupKind>>| {
            formats.is_some_and(|kinds| kinds.contains(&MarkupKind::Markdown))
        };
        let parameters =
            text.signature_help.and_then(|help| help.signature_information?.parameter_information);
        Self {
            // JupyterLab gives no name, so it is known by what it declines.
            needs_prefix: client.client_info.is_none()
                && [item.snippet_support, item.preselect_support] == [Some(false); 2],
            snippets: item.snippet_support == Some(true),
            markdown_in_completion: has_markdown(item.documentation_format),
            markdown_in_hover: has_markdown(text.hover.and_then(|hover| hover.content_format)),
            label_offsets: parameters.and_then(|parameters| parameters.label_offset_support)
                == Some(true),
            nested_symbols: text
                .document_symbol
                .and_then(|symbols| symbols.hierarchical_document_symbol_support)
                == Some(true),
        }
    }
}

fn markup(value: String, is_markdown: bool) -> MarkupContent {
    MarkupContent {
        kind: if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText },
        value,
    }
}

/// The start of some source text, on one line.
fn excerpt(text: &str) -> String {
    const LONGEST: usize = 120;
    let start = &text[..text.floor_char_boundary(LONGEST)];
    let words = start.split_whitespace().collect::<Vec<_>>().join(" ");
    if start.len() < text.len() { words + " …" } else { words }
}
