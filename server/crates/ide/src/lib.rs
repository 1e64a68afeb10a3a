//! Workspace state and editor features for Rascal.
//!
//! [`Workspace`] lays what an editor has open over the files of its projects. Each feature is a method of it, in a
//! file of its own.
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

mod actions;
mod checked;
mod current;
mod diagnostics;
mod extenders;
mod findings;
mod formatting;
mod hover;
mod inlay_hints;
mod interim;
mod lenses;
mod markdown;
#[cfg(test)]
mod memory_disk;
mod module_paths;
mod name_cache;
mod navigation;
mod read_only;
mod review;
mod settings;
mod shape_layout;
mod summary;
mod tally;
mod testing;
mod words;
mod workspace;

pub use actions::{Action, ActionKind, Edit, Effect};
pub use checked::Checked;
use current::Current;
pub use diagnostics::{FileStatus, Problem};
pub use formatting::format_style;
pub use hover::{Hover, ShapeDocument};
pub use inlay_hints::InlayHint;
pub use interim::Interim;
pub use lenses::{Lens, LensKind};
pub use navigation::{
    Callable, Calls, Completion, CompletionKind, Completions, DocumentSymbol, ModuleRenaming, Place, SemanticKind,
    SemanticToken, Signature, SignatureHelp, WorkspaceSymbol,
};
pub use read_only::{library_id, library_path};
pub use review::{Judgement, Review};
pub use settings::InlayHintKinds;
pub use summary::{dialect_name, verdict_name};
pub use tally::Tally;
pub use testing::{Outcome, TestResult, run_tests};
pub use workspace::{Check, Workspace};
