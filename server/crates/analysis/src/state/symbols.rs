//! Names for the values of one run.

use std::rc::Rc;

use rascal_light_model::Name;
use rascal_light_shapes::{Head, Shape, Shapes};
use rustc_hash::FxHashMap;

use rascal_light_model::Types;

use super::Val;
use super::relations::Related;

/// Stands for one concrete value. A loop makes new symbols each time round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sym(pub(super) u32);

impl Sym {
    /// No value in particular.
    pub const NONE: Self = Self(0);
}

/// The key of a map, the element of a set, or the index into a list: the value of `sym`, which lies in `shape`.
/// That may be so on one path only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub sym: Sym,
    pub shape: Shape,
}

impl Key {
    pub fn of(val: &Val) -> Self {
        Self { sym: val.sym, shape: val.shape }
    }

    pub fn is_surely(self, other: Self, shapes: &Shapes) -> bool {
        (self.sym == other.sym && self.sym != Sym::NONE) || (self.shape == other.shape && shapes.is_single(self.shape))
    }

    /// For a fact that holds of `self` on one path and of `other` on another: the key of which it holds on both.
    pub fn on_both_paths(self, other: Self, shapes: &mut Shapes) -> Option<Self> {
        self.is_surely(other, shapes).then(|| Self {
            sym: if self.sym == other.sym { self.sym } else { Sym::NONE },
            shape: shapes.join(self.shape, other.shape),
        })
    }
}

/// The way from a value to one of its parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Field(Name),
    /// A part of a tuple, or a field without a name.
    Index(u32),
    /// The first element of a list.
    First,
    /// The last one.
    Last,
    Entry(Key),
    Size,
}

impl Step {
    /// The step to a part of a tuple, or to a positional field.
    pub fn to_child(types: &Types, head: Head, at: usize) -> Self {
        let fields = if let Head::Constructor(id) = head { &types.constructor(id).fields[..] } else { &[] };
        let name = fields.get(at).and_then(|field| field.name.as_ref());
        let is_first = |name: &&Name| fields[..at].iter().all(|earlier| earlier.name.as_ref() != Some(name));
        name.filter(is_first).map_or(Self::Index(at as u32), |name| Self::Field(name.clone()))
    }
    pub fn is_surely(&self, other: &Self, shapes: &Shapes) -> bool {
        match (self, other) {
            (Self::Entry(a), Self::Entry(b)) => a.is_surely(*b, shapes),
            _ => self == other,
        }
    }
}

/// Where a value comes from.
#[derive(Clone, Debug)]
pub enum Def {
    Fresh,
    Part(Sym, Step),
    /// A key of this map, or an element of this set.
    KeyOf(Sym),
    /// A list or set of just the keys of this map, or the elements of this set.
    KeysIn(Val),
    /// A list of the integers from the first up to, but without, the second.
    Range(Val, Val),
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
