//! Rascal's grammars, and a generalised scannerless parser for them.
//!
//! A [`Grammar`] numbers the sorts and productions of all [`Definition`]s of a program. A [`Parser`] is the part of it
//! that one module sees, with layout, priorities and conditions put in.
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

mod ambiguity;
mod class;
mod definition;
mod grammar;
mod numerals;
mod parser;
mod priorities;
mod symbol;
mod tree;

pub use ambiguity::Ambiguous;
pub use class::CharClass;
pub use definition::{Alternative, Alternatives, Associativity, Definition, Kind};
pub use grammar::{Form, Grammar, Part, Production, ProductionId, Sort, SortId};
pub use numerals::Numeral;
pub use parser::{Ambiguity, Failure, Hole, Input, Parser, Sampler, Sentence};
pub use symbol::{Condition, Symbol};
pub use tree::{Label, Node, NodeId, Tree};

pub type Name = smol_str::SmolStr;
