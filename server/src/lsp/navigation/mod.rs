//! The requests about names, in the protocol's terms. Each gives `None` for a file that is not open.

mod calls;
mod kinds;
mod names;
mod rename;
mod symbols;
mod tokens;
mod typing;

use tower_lsp::lsp_types::*;

pub use self::calls::{incoming_calls, outgoing_calls, prepare_call_hierarchy};
pub use self::names::{definition, highlights, references};
pub use self::rename::{prepare_rename, rename, will_rename_files};
pub use self::symbols::{document_symbols, workspace_symbols};
pub use self::tokens::semantic_tokens;
pub use self::typing::{completion, signature_help};
use super::peer::{Ability, Peer};

/// Capabilities with those of this module filled in.
pub fn capabilities(peer: &Peer) -> ServerCapabilities {
    let characters = |characters: &str| Some(characters.chars().map(String::from).collect());
    ServerCapabilities {
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(match peer.has(Ability::PREPARE_RENAME) {
            true => OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: WorkDoneProgressOptions::default(),
            }),
            false => OneOf::Left(true),
        }),
        call_hierarchy_provider: Some(true.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions { trigger_characters: characters(".@"), ..Default::default() }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters("(,"),
            ..Default::default()
        }),
        semantic_tokens_provider: Some(tokens::options().into()),
        ..ServerCapabilities::default()
    }
}
