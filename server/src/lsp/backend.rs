//! Routes each message. A notification never waits, so it has taken effect before the next message is read.

use std::path::Path;
use std::sync::Arc;

use rascal_light_project::{SETUP_FILES, is_module_file};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::extensions::{Results, TestName, TestRun};
use super::outbox::Outbox;
use super::peer::{Ability, Peer};
use super::server::Server;
use super::state::State;
use super::uris::{CONTENT_METHOD, file_id, path};
use super::{capabilities, features, formatting, navigation, settings};

pub struct Backend {
    server: Arc<Server>,
}

impl Backend {
    pub fn service(outbox: &Outbox) -> (LspService<Self>, ClientSocket) {
        LspService::build(|client| Self { server: Arc::new(Server::new(client, State::new(outbox.clone()))) })
            .custom_method(CONTENT_METHOD, Self::content)
            .custom_method("rascalLight/runTest", Self::run_test)
            .custom_method("rascalLight/verify", Self::verify)
            .finish()
    }

    async fn content(&self, TextDocumentIdentifier { uri }: TextDocumentIdentifier) -> Result<Value> {
        let file =
            self.server.answer(file_id(&uri), |snapshot, id| id.is_in_jar().then(|| snapshot.workspace.file(&id))?);
        let missing = || Error::invalid_params(format!("{uri} is no module of a jar or of the built-in library"));
        Ok(json!({ "text": file.await?.ok_or_else(missing)?.text() }))
    }

    async fn run_test(&self, test: TestName) -> Result<TestRun> {
        self.server.run_test(test).await
    }

    async fn verify(&self, document: TextDocumentIdentifier) -> Result<Results> {
        self.server.verify(document).await
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let mut state = self.server.state();
        state.now.peer = Arc::new(Peer::new(params.capabilities));
        let folders = params.workspace_folders.map(|folders| folders.into_iter().map(|folder| folder.uri).collect());
        state.set_folders(folders.unwrap_or(Vec::from_iter(params.root_uri)).iter().filter_map(path).collect());
        if let Some(section) = params.initialization_options.as_ref().and_then(settings::section) {
            state.configure(section);
        }
        tokio::spawn(self.server.clone().keep_checking());
        tokio::spawn(self.server.clone().poll_disk());
        let (name, version) = (env!("CARGO_PKG_NAME").into(), Some(env!("CARGO_PKG_VERSION").into()));
        let capabilities = capabilities::of_server(&state.now.peer);
        Ok(InitializeResult { capabilities, server_info: Some(ServerInfo { name, version }) })
    }

    async fn initialized(&self, _: InitializedParams) {
        let (client, registrations) =
            (self.server.client.clone(), capabilities::registrations(&self.server.state().now.peer));
        if !registrations.is_empty() {
            tokio::spawn(async move { client.register_capability(registrations).await });
        }
        fetch_configuration(&self.server);
        self.server.recheck();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.server.state().open(params.text_document);
        self.server.recheck();
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let id = file_id(&params.text_document.uri);
        let mut state = self.server.state();
        state.change(params);
        // A buffer without a file is never saved.
        if state.configuration.analyse_on_pause || id.path().is_none() {
            tokio::spawn(self.server.clone().recheck_after_pause(id));
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.server.state().settle(&file_id(&params.text_document.uri));
        self.server.recheck();
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.server.state().close(&file_id(&params.text_document.uri));
        self.server.recheck();
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let state = self.server.state();
        for changed in params.changes.iter().filter_map(|change| path(&change.uri)).filter(|path| may_matter(path)) {
            state.now.workspace.changed_on_disk(&changed);
            // The editor's text outranks the file, so the echo of a save need not cancel its check.
            if state.now.workspace.open_file(&changed.into()).is_none() {
                self.server.recheck();
            }
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths = |folders: &[WorkspaceFolder]| folders.iter().filter_map(|it| path(&it.uri)).collect::<Vec<_>>();
        let (added, removed) = (paths(&params.event.added), paths(&params.event.removed));
        let mut state = self.server.state();
        let kept = state.now.workspace.folders().iter().filter(|folder| !removed.contains(folder)).cloned();
        let folders = kept.chain(added).collect();
        state.set_folders(folders);
        self.server.recheck();
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if settings::section(&params.settings).is_some() {
            configure(&self.server, &params.settings);
        } else {
            fetch_configuration(&self.server);
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let is_checking =
            self.server.state().is_checking(&file_id(&params.text_document_position_params.text_document.uri));
        self.server.answer((params, is_checking), features::hover).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.server.answer_from_last_check(file_id(&params.text_document.uri), params, features::inlay_hints).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.server.answer(params, features::code_actions).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.server.answer_from_last_check(file_id(&params.text_document.uri), params, features::code_lenses).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.server.answer(params, features::folding_ranges).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.server.answer(params, features::selection_ranges).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.server.answer(params, formatting::document).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.server.answer(params, formatting::range).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.server.answer(params, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.server.answer(params, navigation::references).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.server.answer(params, navigation::highlights).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.server.answer(params, navigation::prepare_rename).await?
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.server.answer(params, navigation::rename).await?
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.server.answer(params, navigation::will_rename_files).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.server.answer(params, navigation::prepare_call_hierarchy).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.server.answer(params.item, navigation::incoming_calls).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.server.answer(params.item, navigation::outgoing_calls).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.server.answer(params, navigation::document_symbols).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        self.server.answer(params, navigation::workspace_symbols).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.server.answer(params, navigation::completion).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.server.answer(params, navigation::signature_help).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.server.answer(params, navigation::semantic_tokens).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.server.execute(params).await.map(Some)
    }
}

fn fetch_configuration(server: &Arc<Server>) {
    if !server.state().now.peer.has(Ability::CONFIGURATION) {
        return;
    }
    let server = server.clone();
    tokio::spawn(async move {
        let item = ConfigurationItem { scope_uri: None, section: Some(settings::SECTION.into()) };
        if let Ok([sent]) = server.client.configuration(vec![item]).await.as_deref() {
            configure(&server, sent);
        }
    });
}

fn configure(server: &Server, sent: &Value) {
    if settings::section(sent).is_some_and(|section| server.state().configure(section)) {
        server.recheck();
    }
}

/// A module, a jar, a file that sets up a project, or what may be a folder of them.
fn may_matter(path: &Path) -> bool {
    let is_ours = is_module_file(path)
        || path.extension().is_some_and(|it| it == "jar")
        || SETUP_FILES.iter().any(|name| path.ends_with(name));
    let is_in_git = path.components().any(|part| part.as_os_str() == ".git");
    !is_in_git && (is_ours || !path.is_file())
}
