//! The sorts of value that operators tell apart.

use rascal_light_shapes::{Head, Kinds, Lattice, Shape};

use super::Frame;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Sorts: u16 {
        const BOOL = 1;
        const INT = 1 << 1;
        const FRACTION = 1 << 2;
        const STR = 1 << 3;
        const LOC = 1 << 4;
        const DATETIME = 1 << 5;
        const LIST = 1 << 6;
        const SET = 1 << 7;
        const MAP = 1 << 8;
        const TUPLE = 1 << 9;
        const NODE = 1 << 10;
        const FUNCTION = 1 << 11;
        const REIFIED = 1 << 12;
    }
}

impl Sorts {
    pub const NUMBER: Self = Self::INT.union(Self::FRACTION);
    pub const COLLECTION: Self = Self::LIST.union(Self::SET).union(Self::MAP);

    pub fn of_head(head: Head) -> Self {
        match head {
            Head::Constructor(_) => Self::NODE,
            Head::Tuple(_) => Self::TUPLE,
            Head::List => Self::LIST,
            Head::Set => Self::SET,
            Head::Map => Self::MAP,
            Head::Closure(_) => Self::FUNCTION,
            Head::Cell => Self::empty(),
        }
    }

    /// The head, if all values are collections of one kind.
    pub fn only_collection(self) -> Option<Head> {
        [Head::List, Head::Set, Head::Map].into_iter().find(|&head| self == Self::of_head(head))
    }
}

impl Frame<'_, '_> {
    pub(super) fn sorts(&self, shape: Shape) -> Sorts {
        const KINDS: [(Kinds, Sorts); 11] = [
            (Kinds::BOOL, Sorts::BOOL),
            (Kinds::FRACTIONAL, Sorts::FRACTION),
            (Kinds::LOC, Sorts::LOC),
            (Kinds::DATETIME, Sorts::DATETIME),
            (Kinds::EMPTY_LIST, Sorts::LIST),
            (Kinds::EMPTY_SET, Sorts::SET),
            (Kinds::EMPTY_MAP, Sorts::MAP),
            (Kinds::TUPLE, Sorts::TUPLE),
            (Kinds::NODE, Sorts::NODE),
            (Kinds::FUNCTION, Sorts::FUNCTION),
            (Kinds::REIFIED, Sorts::REIFIED),
        ];
        let node = self.engine.caches.shapes.get(shape);
        let mut sorts: Sorts = KINDS.iter().filter(|(kinds, _)| node.has(*kinds)).map(|&(_, sorts)| sorts).collect();
        sorts.set(Sorts::INT, !node.scalars.ints.is_empty());
        sorts.set(Sorts::STR, !node.scalars.strings.is_empty());
        // Constructors sort first, so one of them speaks for all.
        let others = node.alts.iter().rev().take_while(|alt| !matches!(alt.head, Head::Constructor(_)));
        sorts | others.chain(node.alts.first()).map(|alt| Sorts::of_head(alt.head)).collect()
    }
}
