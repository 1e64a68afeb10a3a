//! Rascal modules, names and types, lowered to a small core language.
//!
//! A [`Source`] indexes one module. A [`Program`] links a root module with what it imports, and lowers each
//! function to the [`core`] language when it is first asked for. Each of these modules uses only those above it:
//!
//! | Module | Job |
//! |---|---|
//! | `types` | Types, and how they compare |
//! | `source` | What follows from one module's text alone |
//! | `library` | The standard library, and the ids of its native functions |
//! | `core` | The language that both interpreters run |
//! | `resolve` | What names mean |
//! | `infer` | The static types of expressions and patterns |
//! | `checks` | What names and types show to be wrong |
//! | `lower` | From the syntax tree to the core language |
//! | `program` | All of that for one root module, on demand |
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

mod checks;
pub mod core;
mod diagnostic;
mod digest;
mod ids;
mod infer;
mod library;
mod lower;
mod program;
mod resolve;
mod source;
mod types;
pub mod walk;

/// What the names in a module mean, for an editor.
pub mod names {
    pub use crate::source::{Declared, LocalName, Occurrence, Occurrences, Role, Symbol, SymbolKind};
}

/// Parse trees, as the grammar and as data.
pub mod trees {
    pub use rascal_light_grammar::*;

    pub use crate::types::{ELEMENTS, Sight, TREE_FIELDS, TREE_FORMS, escape_fragment};
}

pub use checks::spelling::slips;
pub use diagnostic::{Code, Diagnostic, Severity};
pub use digest::{Digest, digest};
pub use library::{is_library_module, library_module_names, natives, source as library_source};
pub use lower::is_generator;
pub use program::{Addition, Program};
pub use rascal_light_syntax::{Name, Span};
pub use resolve::{MissingPart, Overload, ResolvedProgram};
pub use source::Source;
pub use types::{Constructor, ConstructorId, DataId, DataType, Field, Type, Types, escape, is_scheme, is_uri, quote};

/// Which semantics a module runs under.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    Light,
    Rascal,
}

/// Runs one step of a recursion over a user's program, on a new stack if this one is nearly full.
fn with_stack<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, step)
}
