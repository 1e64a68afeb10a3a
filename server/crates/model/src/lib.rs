//! Rascal modules, names and types, lowered to a small core language.
//!
//! A [`Source`] indexes one module. A [`Program`] links a root module with what it imports, and lowers each
//! function to the [`core`] language when it is first asked for.
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

mod checks;
pub mod core;
mod diagnostic;
mod findings;
mod index;
mod inheritance;
mod library;
mod link;
mod lower;
pub mod names;
mod program;
mod source;
mod text;
mod types;
mod typing;
pub mod walk;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

pub use checks::spelling::slips;
pub use diagnostic::{Code, Diagnostic, Severity};
pub use inheritance::Addition;
pub use library::{is_library_module, library_module_names, natives};
pub use lower::is_generator;
pub use program::{MissingPart, Program};
pub use rascal_light_syntax::{Name, Span};
pub use source::Source;
pub use text::{escape, is_scheme, is_uri, quote};
pub use types::{Constructor, ConstructorId, DataId, DataType, Field, Type, Types};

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

/// A hash that is the same in every run, and strong enough to stand for what it hashes.
fn digest(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
