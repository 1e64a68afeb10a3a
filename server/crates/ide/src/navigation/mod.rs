//! Features that work from names alone, on the text as it is typed: no check is needed, and syntax errors only
//! cost the names right next to them.

mod completion;
mod definition;
mod description;
mod navigator;
mod path_types;
mod references;
mod rename;
mod scrutinee;
mod semantic_tokens;
mod signature_help;
mod surroundings;
mod symbols;
#[cfg(test)]
mod tests;

pub use completion::{Completion, CompletionKind, Completions};
pub use navigator::Place;
pub use semantic_tokens::{SemanticKind, SemanticToken};
pub use signature_help::{Signature, SignatureHelp};
pub use symbols::{DocumentSymbol, WorkspaceSymbol};
