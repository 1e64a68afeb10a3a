//! An abstract value: a shape, a symbol, and facts that relate it to other values.

mod keys;
#[cfg(test)]
mod laws;
mod parts;
mod rewritten;
mod unmatched;

use std::sync::{Arc, LazyLock};

use rascal_light_shapes::{Landmarks, Shape, Widening};

pub use self::keys::NoOtherKeys;
pub use self::rewritten::Rewritten;
use super::Domain;
use super::names::{Key, Step, Sym};

/// One kind of fact about a value. Its default says nothing. So an operation that a kind leaves out forgets the
/// fact, which is always sound.
pub(super) trait Fact: Clone + Default + Eq {
    /// What holds of both values.
    fn join(_a: &Val, _b: &Val, _domain: &mut Domain) -> Self {
        Self::default()
    }

    /// As much of what is known of `old` as holds of `new` too; what else is known of `new` may name the values of one
    /// time round a loop. This is also the order: `old` covers `new` where it stays the same.
    fn widen(_old: &Val, _new: &Val, _domain: &mut Domain, _step: &mut WideningStep) -> Self {
        Self::default()
    }

    /// Adds what else is known of the same value.
    fn meet(&self, _more: Self, _domain: &mut Domain) -> Self {
        self.clone()
    }

    /// Renames the inputs of a call to their positions, and forgets what names any other value.
    fn export(&self, _domain: &Domain, _inputs: &[Val]) -> Self {
        Self::default()
    }

    /// Renames those positions to these inputs.
    fn import(&self, _domain: &mut Domain, _inputs: &[Val]) -> Self {
        Self::default()
    }
}

/// Declares the product of these kinds, so that no operation can leave one out.
macro_rules! product {
    ($($field:ident: $kind:ty,)*) => {
        #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
        pub struct Facts {
            $(pub $field: $kind,)*
        }

        impl Fact for Facts {
            fn join(a: &Val, b: &Val, domain: &mut Domain) -> Self {
                Self { $($field: Fact::join(a, b, domain),)* }
            }

            fn widen(old: &Val, new: &Val, domain: &mut Domain, step: &mut WideningStep) -> Self {
                Self { $($field: Fact::widen(old, new, domain, step),)* }
            }

            fn meet(&self, more: Self, domain: &mut Domain) -> Self {
                Self { $($field: self.$field.meet(more.$field, domain),)* }
            }

            fn export(&self, domain: &Domain, inputs: &[Val]) -> Self {
                Self { $($field: self.$field.export(domain, inputs),)* }
            }

            fn import(&self, domain: &mut Domain, inputs: &[Val]) -> Self {
                Self { $($field: self.$field.import(domain, inputs),)* }
            }
        }

        #[cfg(test)]
        impl laws::Meaning for Facts {
            fn holds(&self, subject: &mut laws::Subject) -> bool {
                $(self.$field.holds(subject))&&*
            }

            fn draw(subject: &mut laws::Subject) -> Self {
                Self { $($field: laws::true_of(subject),)* }
            }
        }
    };
}

product! {
    parts: parts::Parts,
    absent: keys::AbsentKeys,
    no_other_keys: NoOtherKeys,
    keys_of: keys::InheritedKeys,
    others: keys::OtherValues,
    rewritten: Option<Rewritten>,
    unmatched: unmatched::Unmatched,
}

/// One step in the chain of widenings of a variable.
pub(super) struct WideningStep<'a> {
    /// Symbols from here on were made inside the loop.
    pub mark: Sym,
    pub widening: &'a mut Widening,
    pub landmarks: &'a Landmarks,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Val {
    pub shape: Shape,
    pub sym: Sym,
    facts: Option<Arc<Facts>>,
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

impl Key {
    pub fn of(val: &Val) -> Self {
        Self { sym: val.sym, shape: val.shape }
    }
}

impl Domain<'_> {
    pub fn join_vals(&mut self, vals: &[&Val]) -> Val {
        let [first, rest @ ..] = vals else { return self.fresh(Shape::EMPTY) };
        let shape = self.shapes.join_all(vals.iter().map(|val| val.shape));
        let sym = if rest.iter().all(|val| val.sym == first.sym) { first.sym } else { self.fresh(shape).sym };
        if vals.iter().all(|val| !val.has_facts()) {
            return Val::new(shape, sym);
        }
        let mut common = (*first).clone();
        for val in rest {
            let facts =
                if common.shares_facts_with(val) { val.facts().clone() } else { Facts::join(&common, val, self) };
            let sym = if common.sym == val.sym { val.sym } else { sym };
            common = Val::new(shape, sym).with_facts(facts);
        }
        common
    }

    pub(super) fn widen_val(&mut self, old: &Val, new: &Val, step: &mut WideningStep) -> Val {
        let shape = step.widening.step(self.shapes, old.shape, new.shape, step.landmarks);
        let is_renamed = old.sym != new.sym && old.sym < step.mark;
        let val = if is_renamed { self.fresh(shape) } else { Val::new(shape, old.sym) };
        if old.has_facts() { val.with_facts(Facts::widen(old, new, self, step)) } else { val }
    }

    /// The key on which two paths agree, with a shape that cannot go on growing.
    fn widen_key(&mut self, old: Key, new: Key) -> Key {
        Key { shape: if self.shapes.within(new.shape, old.shape) { old.shape } else { Shape::VALUE }, ..new }
    }
}

fn united<T: Clone + PartialEq>(known: &[T], more: &[T]) -> Vec<T> {
    known.iter().chain(more.iter().filter(|it| !known.contains(it))).cloned().collect()
}
