//! The symbols that one run has made, and where the value of each comes from.

use std::rc::Rc;

use rascal_light_shapes::{Head, Shape, Shapes};
use rustc_hash::FxHashMap;

use super::related::Related;
use super::{Key, Step, Sym, Val};

/// Where a value comes from.
#[derive(Clone, Debug)]
pub enum Def {
    Fresh,
    Part(Sym, Step),
    /// A key of this map, or an element of this set.
    KeyOf(Sym),
    /// A list or set of just the keys of this map, or the elements of this set.
    KeysIn(Val),
    /// A list of integers from the first up to, but without, the second. It has them all unless it `skips`.
    Range {
        first: Val,
        end: Val,
        skips: bool,
    },
    /// A string that `toInt` takes.
    Numeral,
    /// What one operation always makes of these values. With none, a constant.
    Applied(Rc<[Sym]>),
    /// Put together from these values. Those that are `true` are spliced.
    Built(Head, Rc<[(Val, bool)]>),
    /// A Boolean. If it is true, each value lies in the first shape beside it, and else in the second.
    Test(Rc<[(Val, [Shape; 2])]>),
}

pub struct Symbols {
    /// For each symbol, its place in `defs`. Most are fresh, and share the first.
    places: Vec<u32>,
    defs: Vec<Def>,
    parts: FxHashMap<(Sym, Step), Sym>,
    applications: FxHashMap<(u128, Rc<[Sym]>), Sym>,
    pub related: Related,
}

impl Default for Symbols {
    fn default() -> Self {
        Self {
            places: vec![0],
            defs: vec![Def::Fresh],
            parts: FxHashMap::default(),
            applications: FxHashMap::default(),
            related: Related::default(),
        }
    }
}

impl Symbols {
    pub fn define(&mut self, def: Def) -> Sym {
        let sym = self.mark();
        if matches!(def, Def::Fresh) {
            self.places.push(0);
        } else {
            self.places.push(self.defs.len() as u32);
            self.defs.push(def);
        }
        sym
    }

    pub fn def(&self, sym: Sym) -> &Def {
        &self.defs[self.places[sym.0 as usize] as usize]
    }

    /// Greater than every symbol made so far, and no greater than any made later.
    pub fn mark(&self) -> Sym {
        Sym(self.places.len() as u32)
    }

    /// The same symbol each time, for the operation with this digest on these values.
    pub fn applied(&mut self, operation: u128, operands: &[Sym]) -> Sym {
        let (next, operands) = (self.mark(), Rc::<[Sym]>::from(operands));
        let sym = *self.applications.entry((operation, Rc::clone(&operands))).or_insert(next);
        if sym == next {
            self.define(Def::Applied(operands));
        }
        sym
    }

    /// The newest symbol that its value depends on. A part is as old as its whole, whenever it was first named.
    pub fn birth(&self, sym: Sym) -> Sym {
        match self.def(sym) {
            Def::Part(whole, Step::Entry(key)) => self.birth(*whole).max(self.birth(key.sym)),
            Def::Part(whole, _) => self.birth(*whole),
            Def::Applied(operands) => operands.iter().map(|&operand| self.birth(operand)).max().unwrap_or_default(),
            _ => sym,
        }
    }

    /// Whether it is no value in particular, or a part of that.
    pub fn is_anonymous(&self, sym: Sym) -> bool {
        sym == Sym::NONE || matches!(self.def(sym), Def::Part(whole, _) if self.is_anonymous(*whole))
    }

    /// The same symbol each time, for one part of one value.
    pub fn part(&mut self, whole: Sym, step: &Step, shapes: &Shapes) -> Sym {
        // Other paths share the symbol, so it keeps only what names the key.
        let identity = match step {
            Step::Entry(key) if shapes.is_single(key.shape) => Step::Entry(Key { sym: Sym::NONE, ..*key }),
            Step::Entry(key) => Step::Entry(Key { shape: Shape::VALUE, ..*key }),
            _ => step.clone(),
        };
        let next = self.mark();
        let sym = *self.parts.entry((whole, identity.clone())).or_insert(next);
        if sym == next {
            self.define(Def::Part(whole, identity));
        }
        sym
    }
}
