//! The protocol: which documents are open, and which feature answers each request.

use std::collections::{HashMap, HashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use tokio::sync::Notify;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer, async_trait};

use crate::document::Document;
use crate::features::{
    Abilities, completion, diagnostics, hover, navigation, semantic_tokens, signature,
};
use crate::scope::{Name, Scope, Site};

/// The open documents. VS Code sends each cell of a notebook as a document of its own, whose
/// address differs from its neighbours' only in the fragment.
#[derive(Default)]
struct Open {
    scopes: HashMap<Url, Vec<Arc<Document>>>,
    /// Those opened, edited or closed since diagnostics were last worked out.
    changed: HashSet<Url>,
    is_typing: bool,
}

/// The completion that follows a keystroke gets this long alone, before diagnostics compete with it.
const HEAD_START: Duration = Duration::from_millis(25);

fn scope_key(uri: &Url) -> Url {
    let mut key = uri.clone();
    key.set_fragment(None);
    key
}

#[derive(Default)]
struct Shared {
    open: Mutex<Open>,
    has_changed: Notify,
}

impl Shared {
    fn open(&self) -> MutexGuard<'_, Open> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn documents(&self, uri: &Url) -> Vec<Arc<Document>> {
        self.open().scopes.get(&scope_key(uri)).cloned().unwrap_or_default()
    }
}

pub(crate) struct Server {
    shared: Arc<Shared>,
    abilities: OnceLock<Abilities>,
}

impl Server {
    pub fn new(client: Client) -> Self {
        let shared = Arc::new(Shared::default());
        tokio::spawn(publish_diagnostics(client, shared.clone()));
        Self { shared, abilities: OnceLock::new() }
    }

    fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    /// Replaces a document. No handler waits before it calls this, so edits apply in order.
    fn update(&self, uri: Url, change: impl FnOnce(Option<&Document>) -> Option<Document>) {
        let mut documents = self.shared.documents(&uri);
        let place = documents.iter().position(|document| document.uri == uri);
        // After a panic the text is unknown, so the document counts as closed.
        let new = catch_unwind(AssertUnwindSafe(|| change(place.map(|place| &*documents[place]))));
        let replaced = place.map_or(documents.len()..documents.len(), |place| place..place + 1);
        documents.splice(replaced, new.ok().flatten().map(Arc::new));
        let mut open = self.shared.open();
        if documents.is_empty() {
            open.scopes.remove(&scope_key(&uri));
        } else {
            open.scopes.insert(scope_key(&uri), documents);
        }
        open.changed.insert(uri);
        self.shared.has_changed.notify_one();
    }

    /// Answers a request about a document. A panic costs that request and no more.
    fn answer<T>(
        &self,
        uri: &Url,
        feature: impl for<'a> FnOnce(&Scope<'a>, &'a Document) -> Option<T>,
    ) -> Result<Option<T>> {
        let documents = self.shared.documents(uri);
        catch_unwind(AssertUnwindSafe(|| {
            let scope = Scope::new(&documents);
            feature(&scope, scope.document(uri)?)
        }))
        .map_err(|_| Error::internal_error())
    }

    fn answer_at<T>(
        &self,
        at: &TextDocumentPositionParams,
        feature: impl for<'a> FnOnce(&Scope<'a>, Site<'a>, usize) -> Option<T>,
    ) -> Result<Option<T>> {
        self.answer(&at.text_document.uri, |scope, document| {
            let (site, cursor) = Site::at(document, at.position);
            feature(scope, site, cursor)
        })
    }

    fn answer_on_name<T>(
        &self,
        at: &TextDocumentPositionParams,
        feature: impl for<'a> FnOnce(&Scope<'a>, Name<'a>) -> T,
    ) -> Result<Option<T>> {
        self.answer_at(at, |scope, site, cursor| Some(feature(scope, site.name_at(cursor)?)))
    }
}

/// Works out diagnostics on another thread, for the latest text only, so typing never waits.
async fn publish_diagnostics(client: Client, shared: Arc<Shared>) {
    let mut published: HashMap<Url, Vec<Diagnostic>> = HashMap::new();
    loop {
        shared.has_changed.notified().await;
        if std::mem::take(&mut shared.open().is_typing) {
            tokio::time::sleep(HEAD_START).await;
        }
        let changed = std::mem::take(&mut shared.open().changed);
        for key in changed.iter().map(scope_key).collect::<HashSet<_>>() {
            let documents = shared.documents(&key);
            for uri in changed.iter().filter(|uri| scope_key(uri) == key) {
                if documents.iter().all(|document| document.uri != *uri) {
                    published.remove(uri);
                    client.publish_diagnostics(uri.clone(), Vec::new(), None).await;
                }
            }
            let work = tokio::task::spawn_blocking(move || {
                let found = diagnostics::check(&Scope::new(&documents));
                documents.into_iter().zip(found).collect::<Vec<_>>()
            });
            for (document, found) in work.await.unwrap_or_default() {
                let uri = &document.uri;
                let is_stale = shared.open().changed.contains(uri);
                if !is_stale && (changed.contains(uri) || published.get(uri) != Some(&found)) {
                    published.insert(uri.clone(), found.clone());
                    client.publish_diagnostics(uri.clone(), found, Some(document.version)).await;
                }
            }
        }
    }
}

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let colours = SemanticTokensOptions {
        legend: semantic_tokens::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        completion_provider: Some(CompletionOptions::default()),
        hover_provider: Some(true.into()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["[".into(), ",".into()]),
            retrigger_characters: Some(vec!["]".into()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        code_action_provider: Some(true.into()),
        semantic_tokens_provider: Some(colours.into()),
        ..Default::default()
    }
}

#[async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.abilities.get_or_init(|| Abilities::of(&params));
        let info = ServerInfo {
            name: "kasteleyn".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        };
        Ok(InitializeResult { capabilities: capabilities(), server_info: Some(info) })
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.update(uri.clone(), |_| Some(Document::new(uri, version, text)));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.shared.open().is_typing = true;
        self.update(uri, |old| Some(old?.edited(version, params.content_changes)));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.update(params.text_document.uri, |_| None);
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.answer_at(&params.text_document_position, |scope, site, cursor| {
            Some(
                completion::complete(scope, site, cursor, self.abilities())
                    .unwrap_or_default()
                    .into(),
            )
        })
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.answer_at(&params.text_document_position_params, |scope, site, cursor| {
            hover::hover(scope, site, cursor, self.abilities())
        })
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.answer_at(&params.text_document_position_params, |scope, site, cursor| {
            signature::help(scope, site, cursor, self.abilities())
        })
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer_on_name(&params.text_document_position_params, |scope, name| {
            navigation::definitions(scope, name).into()
        })
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.answer_on_name(&params.text_document_position, |scope, name| {
            navigation::references(scope, name, params.context.include_declaration)
        })
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer_on_name(&params.text_document_position_params, navigation::highlights)
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let range = self.answer_on_name(&params, navigation::renamable)?;
        Ok(range.flatten().map(PrepareRenameResponse::Range))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let edit = self.answer_on_name(&params.text_document_position, |scope, name| {
            navigation::rename(scope, name, &params.new_name)
        })?;
        edit.transpose().map_err(Error::invalid_params)
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(&params.text_document.uri, |_, document| {
            Some(navigation::outline(document, self.abilities()))
        })
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.answer(&params.text_document.uri, |scope, document| {
            Some(semantic_tokens::tokens(scope, document).into())
        })
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.answer(&params.text_document.uri, |scope, document| {
            Some(diagnostics::quick_fixes(scope, document, params.range))
        })
    }
}
