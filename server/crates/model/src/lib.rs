//! Rascal modules, names and types, lowered to a small core language.

pub mod core;
mod diagnostic;
mod program;
mod source;
mod text;
mod types;

pub use diagnostic::{Code, Diagnostic, Severity};
pub use program::{Program, is_library_module};
pub use rascal_light_syntax::{Name, Span};
pub use source::Source;
pub use text::{escape, quote};
pub use types::{Constructor, ConstructorId, DataId, DataType, Field, Type, Types};

/// Which semantics a module runs under.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    Light,
    Rascal,
}
