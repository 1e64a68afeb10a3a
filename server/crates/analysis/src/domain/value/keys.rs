//! What is known of the keys of a map and the elements of a set, besides those among its parts.

use rascal_light_shapes::{Head, Shape};

use super::{Fact, Val, WideningStep, united};
use crate::domain::{Domain, Key, Sym};

/// Keys that it lacks.
pub type AbsentKeys = Vec<Key>;

fn common_absence(key: Key, collection: &Val, domain: &mut Domain) -> Option<Key> {
    collection.facts().absent.iter().find_map(|&absent| key.on_both_paths(absent, domain.shapes))
}

impl Fact for AbsentKeys {
    fn join(a: &Val, b: &Val, domain: &mut Domain) -> Self {
        a.facts().absent.iter().filter_map(|&key| common_absence(key, b, domain)).collect()
    }

    fn widen(old: &Val, new: &Val, domain: &mut Domain, _: &mut WideningStep) -> Self {
        let widened = |&old: &Key| common_absence(old, new, domain).map(|key| domain.widen_key(old, key));
        old.facts().absent.iter().filter_map(widened).collect()
    }

    fn meet(&self, more: Self, _: &mut Domain) -> Self {
        united(self, &more)
    }

    fn export(&self, domain: &Domain, inputs: &[Val]) -> Self {
        self.iter().filter_map(|&key| domain.export_key(key, inputs)).collect()
    }

    fn import(&self, domain: &mut Domain, inputs: &[Val]) -> Self {
        self.iter().map(|&key| domain.import_key(key, inputs)).collect()
    }
}

/// Whether it has no keys but those among its parts. An operation may drop parts, so none keeps this.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NoOtherKeys(pub bool);

impl Fact for NoOtherKeys {}

/// It has every key of these maps or sets.
pub type InheritedKeys = Vec<Sym>;

impl Fact for InheritedKeys {
    fn join(a: &Val, b: &Val, _: &mut Domain) -> Self {
        let is_inherited = |source: &Sym| *source == b.sym || b.facts().keys_of.contains(source);
        a.facts().keys_of.iter().copied().filter(is_inherited).collect()
    }

    fn widen(old: &Val, new: &Val, domain: &mut Domain, _: &mut WideningStep) -> Self {
        Fact::join(old, new, domain)
    }
}

/// The values of a map at all keys but this one.
pub type OtherValues = Option<(Key, Shape)>;

impl Fact for OtherValues {
    fn join(a: &Val, b: &Val, domain: &mut Domain) -> Self {
        let (key, _) = a.facts().others.or(b.facts().others)?;
        let others = [a, b].map(|map| domain.values_besides(map, key));
        let common = b.facts().others.and_then(|(other, _)| key.on_both_paths(other, domain.shapes));
        Some((common.unwrap_or(key), domain.shapes.join_all(others)))
    }
}

impl Domain<'_> {
    /// The values of a map at all keys but this one.
    pub fn values_besides(&mut self, map: &Val, key: Key) -> Shape {
        match map.facts().others {
            Some((known, others)) if known.is_surely(key, self.shapes) => others,
            _ => self.shapes.contents(map.shape, Head::Map).values,
        }
    }
}
