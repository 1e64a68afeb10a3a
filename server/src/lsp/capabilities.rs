//! What the server offers, and what it asks the client to report.

use rascal_light_project::{Encoding, SETUP_FILES};
use serde_json::json;
use tower_lsp::lsp_types::notification::{DidChangeConfiguration, DidChangeWatchedFiles, Notification};
use tower_lsp::lsp_types::*;

use super::peer::{Ability, Peer};
use super::{commands, navigation, settings, uris};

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
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: Some(WorkspaceFileOperationsServerCapabilities {
                will_rename: Some(moves_that_matter()),
                ..Default::default()
            }),
        }),
        ..navigation::capabilities(peer)
    }
}

fn moves_that_matter() -> FileOperationRegistrationOptions {
    let filter = |(glob, kind): (&str, _)| FileOperationFilter {
        scheme: Some("file".into()),
        pattern: FileOperationPattern { glob: glob.into(), matches: Some(kind), options: None },
    };
    let patterns = [("**/*.rsc", FileOperationPatternKind::File), ("**", FileOperationPatternKind::Folder)];
    FileOperationRegistrationOptions { filters: patterns.map(filter).into() }
}

/// What the client is asked to report.
pub fn registrations(peer: &Peer) -> Vec<Registration> {
    let names = SETUP_FILES.iter().filter_map(|path| path.rsplit('/').next()).chain(["*.rsc", "*.jar"]);
    let mut watchers: Vec<_> = names.map(|name| json!({ "globPattern": format!("**/{name}") })).collect();
    // When a folder is moved or deleted, only the folder is reported.
    watchers.push(json!({ "globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete }));
    let wanted = [
        (Ability::WATCHING, DidChangeWatchedFiles::METHOD, json!({ "watchers": watchers })),
        (Ability::CONFIGURATION_REGISTRATION, DidChangeConfiguration::METHOD, json!({ "section": settings::SECTION })),
        (Ability::DOCUMENT_CONTENT_REGISTRATION, uris::CONTENT_METHOD, json!({ "schemes": [uris::SCHEME] })),
    ];
    let possible = wanted.into_iter().filter(|(ability, ..)| peer.has(*ability));
    let registration = |(_, method, options): (_, &str, _)| Registration {
        id: method.into(),
        method: method.into(),
        register_options: Some(options),
    };
    possible.map(registration).collect()
}
