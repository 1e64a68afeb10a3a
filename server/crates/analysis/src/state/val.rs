//! An abstract value: a shape, a symbol, and facts that relate it to other values.

use std::sync::{Arc, LazyLock};

use rascal_light_shapes::Shape;

use super::{Key, Step, Sym};
use crate::rewriting::Rule;
use crate::template::Template;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Val {
    pub shape: Shape,
    pub sym: Sym,
    facts: Option<Arc<Facts>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Facts {
    /// Parts of which more is known than the shape says. An entry listed here is present.
    pub parts: Vec<(Step, Val)>,
    /// Keys that a map or set lacks.
    pub absent: Vec<Key>,
    /// The map or set has no keys but those in `parts`.
    pub no_other_keys: bool,
    /// It has every key of these maps or sets.
    pub keys_of: Vec<Sym>,

    pub rewritten: Option<Rewritten>,
    /// Patterns that it does not match.
    pub unmatched: Vec<Arc<Template>>,
    /// The values of a map at all keys but this one.
    pub others: Option<(Key, Shape)>,
}

/// The value comes from another by applying the rules any number of times.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rewritten {
    pub from: Sym,
    pub rules: Arc<[Rule]>,
    /// Holds the value if no rule was applied.
    pub unchanged: Shape,
    /// Patterns that it then does not match.
    pub unmatched: Vec<Arc<Template>>,
}

static NO_FACTS: LazyLock<Facts> = LazyLock::new(Facts::default);

impl Val {
    pub fn new(shape: Shape, sym: Sym) -> Self {
        Self { shape, sym, facts: None }
    }

    pub fn facts(&self) -> &Facts {
        self.facts.as_deref().unwrap_or_else(|| &NO_FACTS)
    }

    pub fn has_facts(&self) -> bool {
        self.facts.is_some()
    }

    pub fn facts_mut(&mut self) -> &mut Facts {
        Arc::make_mut(self.facts.get_or_insert_default())
    }

    /// Where parts are nested in parts too many times over, only the outermost are kept.
    pub fn with_facts(self, mut facts: Facts) -> Self {
        const MOST_PARTS: usize = 128;
        if facts.room_after_parts(MOST_PARTS).is_none() {
            facts.parts.iter_mut().for_each(|(_, part)| part.facts = None);
        }
        Self { facts: (facts != *NO_FACTS).then(|| Arc::new(facts)), ..self }
    }

    pub fn with_shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    /// Whether it is one of these values, or has one as a known part.
    pub(super) fn holds_any(&self, syms: &[Sym]) -> bool {
        let mut parts = self.facts.iter().flat_map(|facts| &facts.parts);
        syms.contains(&self.sym) || parts.any(|(_, part)| part.holds_any(syms))
    }

    /// Itself or the known part that has this symbol.
    pub(super) fn known_as(&self, sym: Sym) -> Option<&Self> {
        let mut parts = self.facts.iter().flat_map(|facts| &facts.parts);
        if self.sym == sym { Some(self) } else { parts.find_map(|(_, part)| part.known_as(sym)) }
    }

    pub(super) fn shares_facts_with(&self, other: &Self) -> bool {
        match (&self.facts, &other.facts) {
            (Some(a), Some(b)) => Arc::ptr_eq(a, b),
            (a, b) => a.is_none() && b.is_none(),
        }
    }
}

impl Facts {
    fn room_after_parts(&self, room: usize) -> Option<usize> {
        self.parts.iter().try_fold(room, |room, (_, part)| part.facts().room_after_parts(room.checked_sub(1)?))
    }

    pub fn known_keys(&self) -> impl Iterator<Item = Key> {
        self.parts.iter().filter_map(|(step, _)| if let Step::Entry(key) = step { Some(*key) } else { None })
    }
}
