//! Rascal modules, names and types, lowered to a small core language.

pub mod core;
mod diagnostic;
mod types;

pub use diagnostic::{Code, Diagnostic, Severity};
pub use rascal_light_syntax::{Name, Span};
pub use types::{Constructor, ConstructorId, DataId, DataType, Field, Type, Types};

/// Which semantics a module runs under.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    Light,
    Rascal,
}
