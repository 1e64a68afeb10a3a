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

/// Each is the place of a flag among the client's capabilities.
#[derive(Clone, Copy)]
pub struct Ability(&'static str);

impl Ability {
    pub const CONFIGURATION: Self = Self("/workspace/configuration");
    const CONFIGURATION_REGISTRATION: Self = Self("/workspace/didChangeConfiguration/dynamicRegistration");
    pub const DOCUMENT: Self = Self("/experimental/rascalLight/document");
    pub const INLAY_HINT_REFRESH: Self = Self("/workspace/inlayHint/refreshSupport");
    pub const LABEL_OFFSETS: Self =
        Self("/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport");
    pub const LENS_REFRESH: Self = Self("/workspace/codeLens/refreshSupport");
    pub const LINE_FOLDING_ONLY: Self = Self("/textDocument/foldingRange/lineFoldingOnly");
    pub const NESTED_SYMBOLS: Self = Self("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
    pub const PROGRESS: Self = Self("/window/workDoneProgress");
    pub const SHOW_DOCUMENT: Self = Self("/window/showDocument/support");
    pub const STATUS: Self = Self("/experimental/rascalLight/status");
    pub const WATCHING: Self = Self("/workspace/didChangeWatchedFiles/dynamicRegistration");
}

impl Peer {
    pub fn new(capabilities: &ClientCapabilities) -> Self {
        let mut offered = capabilities.general.iter().flat_map(|general| general.position_encodings.iter().flatten());
        let encoding =
            if offered.any(|it| *it == PositionEncodingKind::UTF8) { Encoding::Utf8 } else { Encoding::Utf16 };
        Self { encoding, capabilities: json!(capabilities) }
    }

    pub fn has(&self, ability: Ability) -> bool {
        self.capabilities.pointer(ability.0) == Some(&Value::Bool(true))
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
        code_action_provider: Some(CodeActionProviderCapability::Options(CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR]),
            ..CodeActionOptions::default()
        })),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![commands::RUN_TEST.into(), commands::OPEN_SHAPE.into()],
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
        ..navigation::capabilities()
    }
}
