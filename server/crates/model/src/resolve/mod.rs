//! What names mean.
//!
//! A [`ResolvedProgram`] knows what the modules declare, and [`Locals`] what is in scope inside a function. A
//! [`Resolver`] puts the two together, and a [`Recorder`] keeps the answers for an editor.

mod data;
mod entries;
mod grammar;
mod grammar_names;
mod locals;
mod lookup;
mod modules;
mod overloads;
mod program;
mod recent;
mod recorder;
mod resolver;
mod signature;
mod targets;
mod type_names;

pub use entries::{DefaultOrigin, Origin};
pub use locals::{Binding, Locals, NestedFunction};
pub use lookup::Callables;
pub use modules::Distance;
pub use overloads::{Callee, Candidates, Home, Overload};
pub use program::{MissingPart, ResolvedProgram};
pub use recorder::Recorder;
pub use resolver::Resolver;
pub use signature::{Signature, Signatures};
pub use targets::{Target, TargetKind};
pub use type_names::TypeMeaning;
