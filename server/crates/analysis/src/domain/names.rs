//! Names for the values of one run, and for their parts.

use rascal_light_model::{Name, Types};
use rascal_light_shapes::{Head, Shape, Shapes};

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
    /// A part of a tuple, a field without a name, or a value that a closure has captured.
    Index(u32),
    /// The first element of a list.
    First,
    /// The last one.
    Last,
    Entry(Key),
    Size,
    /// From an integer, the set of all that are greater.
    Above {
        or_equal: bool,
    },
    /// From a list of integers, how many are less than the one before them.
    Descents,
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
