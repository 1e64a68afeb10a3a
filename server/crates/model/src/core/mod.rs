//! The core language that both interpreters run. These comments are its specification.
//!
//! A run ends abruptly in one of two ways:
//!
//! - An *exception* is a value that `catch` can match: what `throw` throws, and the `RuntimeException`s
//!   named on the nodes here.
//! - An *error* cannot be caught and skips `finally`: a type mismatch, reading an unassigned variable, or
//!   a non-`void` function that ends without a value.
//!
//! Either is placed at the span of the node that raises it. One that arises in the standard library is
//! placed at the call by which user code entered the library.
//!
//! Operands are evaluated from left to right. Equality sees keyword fields, and an annotation is one.
//!
//! Rascal's interpreter sometimes departs from its manual and its compiler. The nodes for such places have two
//! *readings*: a run takes the interpreter's, and a proof covers both.

mod expr;
mod function;
mod pattern;
mod pitfall;

pub use expr::*;
pub use function::*;
pub use pattern::*;
pub use pitfall::Pitfall;

use crate::Span;

/// A module of one program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);

/// Names a function the same way in every version of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId {
    /// A hash of what identifies the top-level function: its module, name and arity.
    pub key: u64,
    /// 0 for the top-level function itself; from 1, its nested functions and closures.
    pub nested: u32,
}

impl FunctionId {
    pub fn top_level(self) -> Self {
        Self { key: self.key, nested: 0 }
    }
}

/// A hash of a global's module and name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlobalId(pub u64);

/// A definition in a `@shape` tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ShapeId(pub u32);

/// An index into the `locals` of a clause or contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

/// The target of a jump, unique within a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

/// A place in a function's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub function: FunctionId,
    pub span: Span,
}
