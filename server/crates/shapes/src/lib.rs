//! Abstract domains for sets of Rascal values.
//!
//! A [`Shape`] is an id into a [`Shapes`] arena of regular tree grammars. A node of the grammar is a union
//! of [`Scalars`] and of alternatives, each a [`Head`] over child shapes.
//!
//! Unless it says otherwise, an operation may return more values than the exact answer, never fewer; and
//! a test may answer "no" wrongly only in the safe direction. No result depends on what else the arena
//! holds: whatever is ordered is ordered by content.
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

mod arena;
mod collections;
mod components;
mod declared;
mod difference;
mod digest;
mod equations;
mod excerpt;
mod filter;
mod inclusion;
mod ints;
mod lattice;
mod matching;
mod matching_order;
mod meet;
mod memo;
mod node;
mod print;
mod scalars;
mod sequences;
mod strings;
mod subterms;
mod union;
mod widen;

use std::sync::Arc;

use hashbrown::HashTable;
use rascal_light_model::Types;
use rustc_hash::FxHashMap;

use self::{filter::Filters, inclusion::Inclusions, memo::Memo};

pub use collections::Contents;
pub use components::strongly_connected;
pub use digest::Digest;
pub use equations::{Draft, Equations, Ref};
pub use excerpt::Excerpt;
pub use filter::{Filter, FilterKind};
pub use ints::Ints;
pub use lattice::Lattice;
pub use node::{Alt, Head, Kids, Node, Shape};
pub use print::{Printed, Vocabulary};
pub use scalars::{Kinds, Scalars};
pub use strings::Strings;
pub use widen::{Landmarks, Widening};

/// The arena that interns shapes. Each module adds its operations to it.
pub struct Shapes {
    types: Arc<Types>,
    nodes: Vec<Arc<Node>>,
    /// Every node, with the hash of its scalars and alternatives.
    by_content: HashTable<(u64, Shape)>,
    /// The members of cycles, by digest.
    cyclic: FxHashMap<u128, Shape>,
    filters: Filters,
    inclusions: Inclusions,
    memo: Memo,
    folded: usize,
    /// Grows with the time and memory spent.
    operations: u64,
    last_operation: u64,
}

/// Runs `work` with room on the stack, for recursion whose depth the user's program decides.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, work)
}
