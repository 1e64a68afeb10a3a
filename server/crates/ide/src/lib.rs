//! Workspace state and editor features for Rascal.
//!
//! [`Modules`] finds and links modules, for the command line and the server alike. [`Workspace`] adds what an
//! editor has open, and each feature is a method of it in a file of its own. Files are reached through [`Disk`].

mod actions;
mod checked;
mod current;
mod diagnostics;
mod disk;
mod file;
mod hover;
mod inlay_hints;
mod layout;
mod lenses;
mod lines;
mod manifest;
mod markdown;
mod modules;
mod navigation;
mod settings;
mod summary;
mod testing;
mod words;
mod workspace;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use actions::{Action, ActionKind, Effect};
pub use checked::{Checked, Tally};
use current::Current;
pub use diagnostics::{FileStatus, Problem};
pub use disk::{Disk, Listing, Stamp, Unreadable};
pub use file::{File, FileId, normalise};
pub use hover::{Hover, ShapeDocument};
pub use inlay_hints::InlayHint;
pub use lenses::{Lens, LensKind};
pub use lines::{Encoding, Lines, Position};
pub use modules::{Linked, Modules};
pub use navigation::{
    Completion, CompletionKind, Completions, DocumentSymbol, Place, SemanticKind, SemanticToken, Signature,
    SignatureHelp, WorkspaceSymbol,
};
pub use settings::{InlayHintKinds, Settings};
pub use summary::{dialect_name, verdict_name};
pub use testing::{Outcome, TestResult, run_tests};
pub use workspace::{Check, Workspace};

/// Locks a mutex even if a panic poisoned it: a panic may cost one request, not all later ones.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
