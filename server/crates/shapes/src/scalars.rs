//! The part of a shape that has no child shapes.

use crate::{Ints, Lattice, Strings};

bitflags::bitflags! {
    /// Single values, and whole families of values that are not told apart.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Kinds: u16 {
        const FALSE = 1;
        const TRUE = 1 << 1;
        const EMPTY_LIST = 1 << 2;
        const EMPTY_SET = 1 << 3;
        const EMPTY_MAP = 1 << 4;
        const REAL = 1 << 5;
        const RAT = 1 << 6;
        const LOC = 1 << 7;
        const DATETIME = 1 << 8;
        const REIFIED = 1 << 9;
        /// Every node, and so every constructed value.
        const NODE = 1 << 10;
        /// Every tuple.
        const TUPLE = 1 << 11;
        /// Every function.
        const FUNCTION = 1 << 12;
        /// No value: a void result, an unassigned variable, or an absent keyword field.
        const NOTHING = 1 << 13;

        /// In the sequence of a list: every way to go on.
const CELL = 1 << 14;
/// In the sequence of a list: its end.
const END = 1 << 15;

const SEQUENCE = Self::CELL.bits() | Self::END.bits();
const BOOL = Self::FALSE.bits() | Self::TRUE.bits();
        const FRACTIONAL = Self::REAL.bits() | Self::RAT.bits();
        const EMPTY = Self::EMPTY_LIST.bits() | Self::EMPTY_SET.bits() | Self::EMPTY_MAP.bits();
        /// Those that are one value each.
        const SINGLE = Self::BOOL.bits() | Self::EMPTY.bits() | Self::NOTHING.bits();
        /// Those whose subterms can be anything.
        const OPEN = Self::NODE.bits() | Self::TUPLE.bits() | Self::REIFIED.bits();
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scalars {
    pub kinds: Kinds,
    pub ints: Ints,
    pub strings: Strings,
}

impl Scalars {
    pub fn of(kinds: Kinds) -> Self {
        Self { kinds, ..Self::default() }
    }

    pub fn all() -> Self {
        Self { kinds: Kinds::all() - Kinds::NOTHING - Kinds::SEQUENCE, ints: Ints::all(), strings: Strings::all() }
    }

    pub fn is_single(&self) -> bool {
        match (self.kinds.is_empty(), self.ints.is_empty(), self.strings.is_empty()) {
            (false, true, true) => self.kinds.bits().is_power_of_two() && Kinds::SINGLE.contains(self.kinds),
            (true, false, true) => self.ints.single().is_some(),
            (true, true, false) => self.strings.finite().is_some_and(|strings| strings.len() == 1),
            _ => false,
        }
    }
}

impl Lattice for Scalars {
    fn join(&self, other: &Self) -> Self {
        if other.is_empty() {
            return self.clone();
        }
        Self {
            kinds: self.kinds | other.kinds,
            ints: self.ints.join(&other.ints),
            strings: self.strings.join(&other.strings),
        }
    }

    fn meet(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::default();
        }
        Self {
            kinds: self.kinds & other.kinds,
            ints: self.ints.meet(&other.ints),
            strings: self.strings.meet(&other.strings),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        Self {
            kinds: self.kinds - other.kinds,
            ints: self.ints.minus(&other.ints),
            strings: self.strings.minus(&other.strings),
        }
    }

    fn is_empty(&self) -> bool {
        self.kinds.is_empty() && self.ints.is_empty() && self.strings.is_empty()
    }

    fn within(&self, other: &Self) -> bool {
        other.kinds.contains(self.kinds) && self.ints.within(&other.ints) && self.strings.within(&other.strings)
    }
}
