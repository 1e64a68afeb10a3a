//! The nodes of a tree grammar.

use std::ops::Range;
use std::sync::OnceLock;

use rascal_light_model::ConstructorId;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::{Kinds, Scalars};
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

/// A set of values. Equal ids mean equal sets; equal sets nearly always have equal ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shape(pub(crate) u32);

impl Shape {
    pub const EMPTY: Self = Self(0);
    pub const NOTHING: Self = Self(1);
    pub const FALSE: Self = Self(2);
    pub const TRUE: Self = Self(3);
    pub const BOOL: Self = Self(4);
    pub const INT: Self = Self(5);
    pub const STR: Self = Self(6);
    /// The positive integers: the sizes of a collection that is not empty.
    pub const POSITIVE: Self = Self(7);
    /// The integer 1.
    pub const ONE: Self = Self(8);
    /// The sequence of a list whose elements can come in any order.
    pub const ANY_ORDER: Self = Self(9);
    pub const VALUE: Self = Self(10);

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn of_bool(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

/// What an alternative builds from its children. Empty collections are [`Kinds`] instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    /// The fields, then the keyword fields.
    Constructor(ConstructorId),
    Tuple(u32),
    /// The size, every element, and the sequence of the elements.
    List,
    /// The size, and every element.
    Set,
    /// The size, every key, and every value.
    Map,
    /// A function that the analysis knows by this key, over the values that it has captured.
    Closure(u64),
    /// No value, but a part of the sequence of a list: an element, and the sequence after it.
    Cell,
}

impl Head {
    /// The kind that includes every value with this head, if there is one.
    pub fn family(self) -> Kinds {
        match self {
            Self::Constructor(_) => Kinds::NODE,
            Self::Tuple(_) => Kinds::TUPLE,
            Self::Closure(_) => Kinds::FUNCTION,
            Self::Cell => Kinds::CELL,
            Self::List | Self::Set | Self::Map => Kinds::empty(),
        }
    }

    /// The empty collection that goes with this head, if there is one.
    pub fn empty(self) -> Kinds {
        match self {
            Self::List => Kinds::EMPTY_LIST,
            Self::Set => Kinds::EMPTY_SET,
            Self::Map => Kinds::EMPTY_MAP,
            _ => Kinds::empty(),
        }
    }

    pub fn is_collection(self) -> bool {
        !self.empty().is_empty()
    }

    /// Whether the child describes one value, so that splitting the child splits the alternative.
    pub fn is_factor(self, child: usize) -> bool {
        !self.is_collection() || child == 0 || (self == Self::List && child == 2)
    }
}

pub type Kids = SmallVec<[Shape; 4]>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Alt {
    pub head: Head,
    pub kids: Kids,
}

impl Clone for Alt {
    /// The derived one would copy the children one at a time.
    fn clone(&self) -> Self {
        Self { head: self.head, kids: Kids::from_slice(&self.kids) }
    }
}

impl Alt {
    pub fn new(head: Head, kids: impl IntoIterator<Item = Shape>) -> Self {
        Self { head, kids: kids.into_iter().collect() }
    }

    /// Whether it builds nothing.
    pub fn is_empty(&self) -> bool {
        // Without an early exit, this is vectorised.
        self.kids.iter().fold(false, |found, kid| found | kid.is_empty())
    }

    /// The children that a traversal enters. It passes through a sequence, and applies no case to that.
    pub fn subterms(&self) -> Range<usize> {
        match self.head {
            Head::Closure(_) => 0..0,
            Head::List if self.kids.get(2) == Some(&Shape::ANY_ORDER) => 1..2,
            head => usize::from(head.is_collection())..self.kids.len(),
        }
    }

    pub fn with_kid(&self, index: usize, kid: Shape) -> Self {
        let mut alt = self.clone();
        alt.kids[index] = kid;
        alt
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub scalars: Scalars,
    /// Sorted by head. No child is empty.
    pub alts: Vec<Alt>,
    /// The number of subterms in a smallest member.
    pub least_size: u32,
    /// It is its own descendant.
    pub(crate) recursive: bool,
    /// Here and below, no head has two alternatives.
    pub(crate) deterministic: bool,
    /// It has exactly one member.
    pub(crate) single: bool,
    pub(crate) reach: Reach,
    /// Identifies its content, whatever ids the arena gave out.
    pub(crate) digest: u128,
    /// Computed when widening first asks for it.
    pub(crate) outline: OnceLock<u64>,
    pub(crate) subterms: OnceLock<Box<[Shape]>>,
}

impl Node {
    pub fn with_head(&self, head: Head) -> &[Alt] {
        let start = self.alts.partition_point(|alt| alt.head < head);
        let count = self.alts[start..].iter().take_while(|alt| alt.head == head).count();
        &self.alts[start..start + count]
    }

    /// Each alternative, with those of the other node that have its head.
    pub(crate) fn beside<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a Alt, &'a [Alt])> {
        let mut rest = &other.alts[..];
        self.alts.iter().map(move |alt| {
            // Most often it is the next one.
            let skipped = match rest {
                [first, ..] if first.head >= alt.head => 0,
                [_, second, ..] if second.head >= alt.head => 1,
                _ => rest.partition_point(|rival| rival.head < alt.head),
            };
            rest = &rest[skipped..];
            (alt, &rest[..rest.iter().take_while(|rival| rival.head == alt.head).count()])
        })
    }

    /// The children that a traversal enters, each once.
    pub(crate) fn subterms(&self) -> &[Shape] {
        self.subterms.get_or_init(|| {
            let mut seen = FxHashSet::default();
            self.alts
                .iter()
                .flat_map(|alt| &alt.kids[alt.subterms()])
                .copied()
                .filter(|&kid| seen.insert(kid))
                .collect()
        })
    }

    pub fn by_head(&self) -> impl Iterator<Item = &[Alt]> {
        self.alts.chunk_by(|a, b| a.head == b.head)
    }

    pub fn constructors(&self) -> impl Iterator<Item = ConstructorId> {
        self.by_head().filter_map(|alts| match alts[0].head {
            Head::Constructor(id) => Some(id),
            _ => None,
        })
    }

    pub fn has(&self, kinds: Kinds) -> bool {
        self.scalars.kinds.intersects(kinds)
    }

    /// Whether this constructor can occur anywhere in a member.
    pub fn reaches(&self, id: ConstructorId) -> bool {
        self.reach.contains(id) || self.reach.kinds.intersects(Kinds::OPEN)
    }
}

/// The constructors and kinds that occur at or below a node. [`Kinds::CELL`] means that a list there has an order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Reach {
    pub kinds: Kinds,
    pub closures: bool,
    words: SmallVec<[u64; 4]>,
}

impl Reach {
    pub fn insert(&mut self, ConstructorId(id): ConstructorId) {
        let word = id as usize / 64;
        self.grow(word + 1);
        self.words[word] |= 1 << (id % 64);
    }

    pub fn contains(&self, ConstructorId(id): ConstructorId) -> bool {
        self.words.get(id as usize / 64).is_some_and(|word| word >> (id % 64) & 1 == 1)
    }

    pub fn absorb(&mut self, other: &Self) {
        self.kinds |= other.kinds;
        self.closures |= other.closures;
        self.grow(other.words.len());
        self.words.iter_mut().zip(&other.words).for_each(|(word, more)| *word |= more);
    }

    /// False only if `self` surely has a constructor that `other` lacks.
    pub fn may_be_within(&self, other: &Self) -> bool {
        other.kinds.intersects(Kinds::OPEN | Kinds::FUNCTION)
            || (self.words.len() <= other.words.len() && self.words.iter().zip(&other.words).all(|(a, b)| a & !b == 0))
    }

    pub fn constructors(&self) -> impl Iterator<Item = ConstructorId> {
        (0..self.words.len() as u32 * 64).map(ConstructorId).filter(|&id| self.contains(id))
    }

    fn grow(&mut self, words: usize) {
        if self.words.len() < words {
            self.words.resize(words, 0);
        }
    }
}

pub(crate) fn least_size_of(alt: &Alt, size: impl Fn(Shape) -> u32) -> u32 {
    // The elements of a list count twice, so that one that doubles with each step is seen to grow.
    let kids = if alt.head == Head::List { &[alt.kids[1]; 2] } else { &alt.kids[alt.subterms()] };
    kids.iter().fold(1, |total: u32, &kid| total.saturating_add(size(kid)))
}

pub(crate) fn compare_alts(a: &Alt, b: &Alt, digest: impl Fn(Shape) -> u128) -> std::cmp::Ordering {
    a.head.cmp(&b.head).then_with(|| a.kids.iter().map(|&kid| digest(kid)).cmp(b.kids.iter().map(|&kid| digest(kid))))
}

/// Quicker than a digest, as it goes by the ids of the children.
pub(crate) fn content_hash(scalars: &Scalars, alts: &[Alt]) -> u64 {
    let mut hasher = FxHasher::default();
    scalars.hash(&mut hasher);
    for alt in alts {
        alt.head.hash(&mut hasher);
        let (pairs, last) = alt.kids.as_chunks();
        pairs.iter().for_each(|[a, b]| hasher.write_u64(u64::from(a.0) << 32 | u64::from(b.0)));
        last.iter().for_each(|kid| kid.hash(&mut hasher));
    }
    hasher.finish()
}
