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
mod trees;

pub use expr::*;
pub use function::*;
pub use pattern::*;
pub use pitfall::Pitfall;

use crate::Span;
pub use crate::ids::{FunctionId, GlobalId, ModuleId, ShapeId};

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
