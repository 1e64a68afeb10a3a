//! The abstract state of a run: what is known of each variable, beyond its shape too.
//!
//! It is a reduced product of shapes, of the facts about each [value](Val), and of the relations between the
//! [measures](Measure) of all values in a store. `narrow` and `relations` carry what one learns to the others.
//!
//! Values never change, so a [`Sym`] can name one for good. Variables with the same symbol, or whose
//! symbols are parts of one another, are narrowed together.

pub mod linear;
mod measures;
mod merge;
mod merge_relations;
mod names;
mod narrow;
mod ordering;
mod parts;
mod portable;
mod related;
mod relations;
pub mod rewriting;
mod sought;
mod store;
mod symbols;
pub mod template;
mod value;

use rascal_light_shapes::{Shape, Shapes};

pub use measures::{Measure, Reading};
pub use merge::Invariant;
pub use merge_relations::{Interface, SystemWidening};
pub use names::{Key, Step, Sym};
pub use parts::{KnownParts, child_at};
pub use sought::Sought;
pub use store::{Store, Stores, Var};
pub use symbols::{Def, Symbols};
pub use value::{Facts, NoOtherKeys, Rewritten, Val};

/// The costly kinds of fact, which are kept only for a proof that may need them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tracked {
    /// Relations between all integers and sizes, and not only those that an index may depend on.
    pub numbers: bool,
    /// Which collection holds what another does. This needs `numbers`.
    pub inclusions: bool,
    /// Which integers all elements of a collection are above or below. This needs `inclusions`.
    pub bounds: bool,
    /// Which lists of integers ascend. This needs `bounds`.
    pub ascent: bool,
    /// Relations of globals, across loops and calls.
    pub globals: bool,
    /// The order of the elements of lists.
    pub order: bool,
    /// Which value contains this, at any depth, if another does. One with a field needs `inclusions`.
    pub sought: Option<Sought>,
}

impl Tracked {
    pub fn with_bounds(self, ascent: bool) -> Self {
        Self { numbers: true, inclusions: true, bounds: true, ascent, ..self }
    }
    /// Whether values are related to their parts.
    pub fn relates(self) -> bool {
        self.numbers || self.sought.is_some()
    }
}

/// Operations on values and stores.
pub struct Domain<'a> {
    pub shapes: &'a mut Shapes,
    pub symbols: &'a mut Symbols,
    pub known_parts: &'a mut KnownParts,
    pub tracked: Tracked,
}

impl Domain<'_> {
    /// A value of which only the shape is known.
    pub fn fresh(&mut self, shape: Shape) -> Val {
        Val::new(shape, self.symbols.define(Def::Fresh))
    }
}
