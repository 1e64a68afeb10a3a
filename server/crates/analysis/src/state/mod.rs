//! The abstract state of a run: what is known of each variable, beyond its shape too.
//!
//! Values never change, so a [`Sym`] can name one for good. Variables with the same symbol, or whose
//! symbols are parts of one another, are narrowed together.

mod merge;
mod narrow;
mod parts;
mod portable;
mod store;
mod symbols;
mod val;

pub use merge::Invariant;
pub use parts::{KnownParts, child_at};
pub use store::{Store, Stores, Var};
pub use symbols::{Def, Key, Step, Sym, Symbols};
pub use val::{Facts, Rewritten, Val};

use rascal_light_shapes::{Shape, Shapes};

/// Operations on values and stores.
pub struct Domain<'a> {
    pub shapes: &'a mut Shapes,
    pub symbols: &'a mut Symbols,
    pub known_parts: &'a mut KnownParts,
}

impl Domain<'_> {
    /// A value of which only the shape is known.
    pub fn fresh(&mut self, shape: Shape) -> Val {
        Val::new(shape, self.symbols.define(Def::Fresh))
    }
}
