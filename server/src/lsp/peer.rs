//! What the client can take.

use rascal_light_project::Encoding;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, MarkupKind, PositionEncodingKind};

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
    pub const CONFIGURATION_REGISTRATION: Self = Self("/workspace/didChangeConfiguration/dynamicRegistration");
    pub const DIAGNOSTIC_TAGS: Self = Self("/textDocument/publishDiagnostics/tagSupport");
    pub const DOCUMENT: Self = Self("/experimental/rascalLight/document");
    pub const DOCUMENT_CONTENT: Self = Self("/workspace/textDocumentContent");
    pub const DOCUMENT_CONTENT_REGISTRATION: Self = Self("/workspace/textDocumentContent/dynamicRegistration");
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
    pub const RESULTS: Self = Self("/experimental/rascalLight/results");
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

    pub fn can_move_files(&self) -> bool {
        let operations =
            self.capabilities.pointer("/workspace/workspaceEdit/resourceOperations").and_then(Value::as_array);
        operations.is_some_and(|all| all.contains(&json!("rename")))
    }

    pub fn has(&self, ability: Ability) -> bool {
        match self.capabilities.pointer(ability.0) {
            Some(Value::Bool(true) | Value::Object(_)) => true,
            Some(Value::Array(formats)) => formats.contains(&json!(MarkupKind::Markdown)),
            _ => false,
        }
    }
}
