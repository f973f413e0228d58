//! Keeps the path of the author's folder out of what is published. A reader has no such folder,
//! and it often holds the author's name. Drawings that the author discarded are kept out too.

use crate::document::text_of;
use crate::{Place, Setting};
use kasteleyn_core::Expr;
use kasteleyn_session::notebook::{CellKind, Notebook, Output};
use kasteleyn_syntax::{Token, TokenKind, tokenize};
use std::path::{Path, is_separator};

/// Drops the editor's earlier drawings (`kernel/editor/src/drafts.ts`), and the saved state of
/// widgets, which holds editors that are long closed. Tells whether there were any.
pub(crate) fn forget_drafts(notebook: &mut Notebook) -> bool {
    let drafts = notebook.cells.iter_mut().filter_map(|cell| cell.metadata.remove("kasteleyn"));
    drafts.chain(notebook.metadata.remove("widgets")).count() > 0
}

/// Writes each full path into the notebook's folder as one from `NotebookDirectory[]`.
pub(crate) fn loosen_code(notebook: &mut Notebook, setting: &Setting) {
    for (number, cell) in (1..).zip(&mut notebook.cells) {
        if cell.kind != CellKind::Code || cell.source.trim_start().starts_with("%%") {
            continue;
        }
        let loosened = loosened(&cell.source, setting.folder);
        if loosened != cell.source {
            cell.source = loosened;
            let text = "a full path is published as one from NotebookDirectory[], for readers";
            setting.warn_at(Place { number, count: None }, text);
        }
    }
}

fn loosened(source: &str, folder: &Path) -> String {
    let tokens = tokenize(source);
    let spelling = |token: Option<&Token>| token.and_then(|it| source.get(it.span.range()));
    let mut loosened = source.to_owned();
    for (at, token) in tokens.iter().enumerate().rev() {
        let TokenKind::String(text) = &token.kind else { continue };
        let Some(rest) = rest_within(text, folder) else { continue };
        let path = match rest {
            "" => "NotebookDirectory[]".to_owned(),
            _ => format!("NotebookDirectory[] <> {}", Expr::string(rest).input_form()),
        };
        let before = at.checked_sub(1).map(|before| &tokens[before]);
        let (start, replacement) = match (spelling(before), spelling(tokens.get(at + 1))) {
            (Some(">>" | ">>>" | "::"), _) => continue,
            (Some("<<"), _) => (before.unwrap_or(token), format!("Get[{path}]")),
            (Some("[" | "{" | "," | "="), Some("]" | "}" | "," | ";") | None) => (token, path),
            _ if rest.is_empty() => (token, path),
            _ => (token, format!("({path})")),
        };
        loosened.replace_range(start.span.start..token.span.end, &replacement);
    }
    loosened
}

/// What follows the folder in a full path.
fn rest_within<'a>(text: &'a str, folder: &Path) -> Option<&'a str> {
    if !(Path::new(text).is_absolute() || text.starts_with("~/")) || folder.parent().is_none() {
        return None;
    }
    let is_folder = |end: &usize| {
        let path = match text[..*end].strip_prefix('~') {
            Some(rest) => {
                std::env::home_dir().unwrap_or_default().join(rest.trim_start_matches('/'))
            }
            None => text[..*end].into(),
        };
        path.canonicalize().is_ok_and(|real| real == folder)
    };
    let mut ends = text.match_indices(is_separator).map(|(at, _)| at).chain([text.len()]);
    Some(text[ends.find(is_folder)?..].trim_start_matches(is_separator))
}

/// The text with `.` for the folder, or None if the folder is not in it.
pub(crate) fn without_folder(text: &str, folder: &Path) -> Option<String> {
    let name = folder.to_str().filter(|_| folder.parent().is_some())?;
    let continues = |letter: char| letter.is_alphanumeric() || "_-".contains(letter);
    let is_whole = |at: &usize| {
        !text[..*at].ends_with(continues) && !text[at + name.len()..].starts_with(continues)
    };
    let (mut hidden, mut done) = (String::new(), 0);
    for at in text.match_indices(name).map(|found| found.0).filter(is_whole) {
        hidden += &text[done..at];
        hidden.push('.');
        done = at + name.len();
    }
    (done > 0).then(|| hidden + &text[done..])
}

/// An output that shows the folder keeps only its text, since other forms spell it their own way.
pub(crate) fn hide_folder(notebook: &mut Notebook, folder: &Path) {
    let hide = |text: &mut String| without_folder(text, folder).map(|it| *text = it).is_some();
    for output in notebook.cells.iter_mut().flat_map(|cell| &mut cell.outputs) {
        match output {
            Output::Stream { text, .. } => _ = hide(text),
            Output::Error(failure) => {
                failure
                    .traceback
                    .iter_mut()
                    .chain([&mut failure.evalue])
                    .for_each(|it| _ = hide(it));
            }
            Output::DisplayData { data, .. } | Output::ExecuteResult { data, .. } => {
                if let Some(serde_json::Value::String(text)) = data.get_mut("text/plain")
                    && hide(text)
                {
                    data.retain(|media, _| media == "text/plain" || !media.starts_with("text/"));
                }
            }
        }
    }
}

pub(crate) fn warn_of_home(notebook: &Notebook, setting: &Setting) {
    let folders: Vec<_> = std::env::home_dir().into_iter().chain([setting.folder.into()]).collect();
    for (place, cell) in Place::all(notebook) {
        let code = (cell.kind == CellKind::Code).then_some(cell.source.as_str());
        let mut texts = code.into_iter().chain(cell.outputs.iter().filter_map(text_of));
        let shown =
            texts.find_map(|text| folders.iter().find(|it| without_folder(text, it).is_some()));
        if let Some(folder) = shown {
            setting.warn_at(place, &format!("it publishes your path {}", folder.display()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_paths_are_hidden() {
        let hidden = |text| without_folder(text, Path::new("/home/me"));
        assert_eq!(hidden("\"/home/me/a\" in /home/me").unwrap(), "\"./a\" in .");
        assert_eq!(hidden("/home/mel, /srv/home/me"), None);
    }

    #[test]
    fn full_paths_start_from_the_notebook() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path().canonicalize().unwrap();
        let loosened = |code: &str| loosened(&code.replace('F', folder.to_str().unwrap()), &folder);
        assert_eq!(loosened(r#"Get["F/a b.m"]"#), r#"Get[NotebookDirectory[] <> "a b.m"]"#);
        assert_eq!(loosened("k = << F/a.m"), r#"k = Get[NotebookDirectory[] <> "a.m"]"#);
        assert_eq!(
            loosened(r#"f@"F/a"; "F" <> x"#),
            r#"f@(NotebookDirectory[] <> "a"); NotebookDirectory[] <> x"#
        );
        assert_eq!(loosened(r#"{"/", "~", "a"}"#), r#"{"/", "~", "a"}"#);
    }
}
