//! Features that work from names alone, on the text as it is typed: no check is needed, and syntax errors only
//! cost the names right next to them.

mod call_hierarchy;
mod completion;
mod definition;
mod description;
mod function_values;
mod grammar_places;
mod module_rename;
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
mod variable_types;

pub use call_hierarchy::{Callable, Calls};
pub use completion::{Completion, CompletionKind, Completions};
pub use module_rename::ModuleRenaming;
pub use navigator::Place;
pub use semantic_tokens::{SemanticKind, SemanticToken};
pub use signature_help::{Signature, SignatureHelp};
pub use symbols::{DocumentSymbol, WorkspaceSymbol};
