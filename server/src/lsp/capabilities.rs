//! What the server offers, and what the client can take.

use rascal_light_project::{Encoding, SETUP_FILES};
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::{DidChangeConfiguration, DidChangeWatchedFiles, Notification};
use tower_lsp::lsp_types::*;

use super::{commands, navigation, settings};

pub struct Peer {
    pub encoding: Encoding,
    capabilities: Value,
}

/// Each is a place among the client's capabilities: of a flag, of an object, or of a list of formats.
#[derive(Clone, Copy)]
pub struct Ability(&'static str);

impl Ability {
    pub const ACTION_LITERALS: Self = Self("/textDocument/codeAction/codeActionLiteralSupport");
    pub const APPLY_EDIT: Self = Self("/workspace/applyEdit");
    pub const CONFIGURATION: Self = Self("/workspace/configuration");
    const CONFIGURATION_REGISTRATION: Self = Self("/workspace/didChangeConfiguration/dynamicRegistration");
    pub const DIAGNOSTIC_TAGS: Self = Self("/textDocument/publishDiagnostics/tagSupport");
    pub const DOCUMENT: Self = Self("/experimental/rascalLight/document");
    pub const INLAY_HINT_REFRESH: Self = Self("/workspace/inlayHint/refreshSupport");
    pub const LABEL_OFFSETS: Self =
        Self("/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport");
    pub const LENS_REFRESH: Self = Self("/workspace/codeLens/refreshSupport");
    pub const LINE_FOLDING_ONLY: Self = Self("/textDocument/foldingRange/lineFoldingOnly");
    pub const MARKDOWN_IN_COMPLETIONS: Self = Self("/textDocument/completion/completionItem/documentationFormat");
    pub const MARKDOWN_IN_HOVERS: Self = Self("/textDocument/hover/contentFormat");
    pub const MARKDOWN_IN_SIGNATURES: Self =
        Self("/textDocument/signatureHelp/signatureInformation/documentationFormat");
    pub const NESTED_SYMBOLS: Self = Self("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
    pub const PREPARE_RENAME: Self = Self("/textDocument/rename/prepareSupport");
    pub const PROGRESS: Self = Self("/window/workDoneProgress");
    pub const RELATED_INFORMATION: Self = Self("/textDocument/publishDiagnostics/relatedInformation");
    pub const SHOW_DOCUMENT: Self = Self("/window/showDocument/support");
    pub const STATUS: Self = Self("/experimental/rascalLight/status");
    pub const WATCHING: Self = Self("/workspace/didChangeWatchedFiles/dynamicRegistration");
}

/// Leaves of the parameters of `initialize` only what the server reads, and the capabilities as plain JSON.
///
/// A client may name values from a later protocol, and `lsp_types` would reject the whole request for one of them.
pub fn keep_from_being_rejected(params: &mut Value) {
    let Some(params) = params.as_object_mut() else { return };
    params.retain(|key, _| ["capabilities", "initializationOptions", "rootUri", "workspaceFolders"].contains(&&**key));
    if let Some(capabilities) = params.get_mut("capabilities") {
        *capabilities = json!({ "experimental": capabilities.take() });
    }
}

impl Peer {
    /// From capabilities that went through [`keep_from_being_rejected`].
    pub fn new(wrapped: ClientCapabilities) -> Self {
        let capabilities = wrapped.experimental.unwrap_or_default();
        let offered = capabilities.pointer("/general/positionEncodings").and_then(Value::as_array);
        let is_utf8 = offered.is_some_and(|encodings| encodings.contains(&json!(PositionEncodingKind::UTF8)));
        Self { encoding: if is_utf8 { Encoding::Utf8 } else { Encoding::Utf16 }, capabilities }
    }

    pub fn has(&self, ability: Ability) -> bool {
        match self.capabilities.pointer(ability.0) {
            Some(Value::Bool(true) | Value::Object(_)) => true,
            Some(Value::Array(formats)) => formats.contains(&json!(MarkupKind::Markdown)),
            _ => false,
        }
    }

    /// What the client is asked to report.
    pub fn registrations(&self) -> Vec<Registration> {
        let names = SETUP_FILES.iter().filter_map(|path| path.rsplit('/').next()).chain(["*.rsc", "*.jar"]);
        let mut watchers: Vec<_> = names.map(|name| json!({ "globPattern": format!("**/{name}") })).collect();
        // When a folder is moved or deleted, only the folder is reported.
        watchers.push(json!({ "globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete }));
        let wanted = [
            (Ability::WATCHING, DidChangeWatchedFiles::METHOD, json!({ "watchers": watchers })),
            (
                Ability::CONFIGURATION_REGISTRATION,
                DidChangeConfiguration::METHOD,
                json!({ "section": settings::SECTION }),
            ),
        ];
        let possible = wanted.into_iter().filter(|(ability, ..)| self.has(*ability));
        let registration = |(_, method, options): (_, &str, _)| Registration {
            id: method.into(),
            method: method.into(),
            register_options: Some(options),
        };
        possible.map(registration).collect()
    }
}

pub fn of_server(peer: &Peer) -> ServerCapabilities {
    let is_utf8 = peer.encoding == Encoding::Utf8;
    ServerCapabilities {
        position_encoding: Some(if is_utf8 { PositionEncodingKind::UTF8 } else { PositionEncodingKind::UTF16 }),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..TextDocumentSyncOptions::default()
        })),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(match peer.has(Ability::ACTION_LITERALS) {
            true => CodeActionProviderCapability::Options(CodeActionOptions {
                code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR]),
                ..CodeActionOptions::default()
            }),
            false => true.into(),
        }),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: [commands::RUN_TEST, commands::OPEN_SHAPE, commands::APPLY_EDIT].map(String::from).into(),
            ..ExecuteCommandOptions::default()
        }),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        ..navigation::capabilities(peer)
    }
}
