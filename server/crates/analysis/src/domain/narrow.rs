//! Reading the parts of a value, and learning more about a value or one of its parts.

use std::sync::Arc;

use rascal_light_shapes::Shape;
use smallvec::{SmallVec, smallvec};

use super::{Def, Domain, Key, Step, Store, Sym, Val};
use crate::domain::template::Template;

/// Changes what is known of a value; `None` if that cannot be so.
type Update<'u> = &'u dyn Fn(&mut Domain, Val) -> Option<Val>;

impl Domain<'_> {
    /// The part, given that it exists and lies in `shape`.
    pub fn part_within(&mut self, whole: &Val, step: &Step, shape: Shape) -> Val {
        match self.known_part(whole, step) {
            Some(known) => known.clone().with_shape(self.shapes.meet(known.shape, shape)),
            None => Val::new(shape, self.symbols.part(whole.sym, step, self.shapes)),
        }
    }

    pub fn known_part<'v>(&self, whole: &'v Val, step: &Step) -> Option<&'v Val> {
        whole.facts().parts.iter().find(|(known, _)| known.is_surely(step, self.shapes)).map(|(_, part)| part)
    }

    /// The size of a list, set or map, or of a string.
    pub fn size(&mut self, whole: &Val) -> Val {
        let sizes = self.project(whole.shape, &Step::Size);
        Val::new(sizes, self.symbols.part(whole.sym, &Step::Size, self.shapes))
    }

    /// Learns that the value lies in `shape`. Gives the narrowed value, or `None` if that cannot be so.
    pub fn assume(&mut self, store: &mut Store, val: &Val, shape: Shape) -> Option<Val> {
        let narrowed = self.shapes.meet(val.shape, shape);
        self.assume_narrowed(store, val, narrowed)
    }

    /// As `assume`, for a shape that was derived from the value's own.
    pub fn assume_narrowed(&mut self, store: &mut Store, val: &Val, narrowed: Shape) -> Option<Val> {
        if narrowed.is_empty() {
            return None;
        }
        if narrowed != val.shape {
            self.learn(store, val.sym, &|domain, known| {
                let shape = if known.shape == val.shape { narrowed } else { domain.meet_values(known.shape, narrowed) };
                (!shape.is_empty()).then(|| known.with_shape(shape))
            })?;
            let all_parts = self.tracked.order;
            for (step, part) in val
                .facts()
                .parts
                .iter()
                .filter(|(step, _)| all_parts || matches!(step, Step::Index(_) | Step::Field(_)))
            {
                let projected = self.project(narrowed, step);
                self.assume(store, part, projected)?;
            }
        }
        Some(val.clone().with_shape(narrowed))
    }

    /// Applies the update wherever the store holds this value: as a variable, or as a part of one.
    pub fn learn(&mut self, store: &mut Store, sym: Sym, update: Update) -> Option<()> {
        let mut wholes: SmallVec<[Sym; 4]> = smallvec![sym];
        let mut steps = SmallVec::<[Step; 3]>::new();
        while let Def::Part(whole, step) = self.symbols.def(wholes[steps.len()]) {
            wholes.push(*whole);
            steps.push(step.clone());
        }
        for (_, val) in &mut store.vars {
            if val.holds_any(&wholes) {
                *val = self.learn_in(val.clone(), &wholes, &steps, update)?;
            }
        }
        Some(())
    }

    /// `steps[i]` leads from `wholes[i + 1]` to `wholes[i]`.
    fn learn_in(&mut self, mut val: Val, wholes: &[Sym], steps: &[Step], update: Update) -> Option<Val> {
        if let Some(depth) = wholes.iter().position(|&whole| whole == val.sym) {
            return self.update_at(val, &steps[..depth], update);
        }
        for at in 0..val.facts().parts.len() {
            if !val.facts().parts[at].1.holds_any(wholes) {
                continue;
            }
            let (step, part) = val.facts().parts[at].clone();
            let learned = self.learn_in(part.clone(), wholes, steps, update)?;
            if learned != part {
                val = self.with_part(val, &step, &part, learned)?;
            }
        }
        Some(val)
    }

    fn update_at(&mut self, val: Val, steps: &[Step], update: Update) -> Option<Val> {
        let Some((step, inner)) = steps.split_last() else { return update(self, val) };
        let shape = self.project(val.shape, step);
        let part = self.part_within(&val, step, shape);
        if part.shape.is_empty() {
            // The part is of a kind that shapes do not describe, or the variable is still unassigned.
            return Some(val);
        }
        let learned = self.update_at(part.clone(), inner, update)?;
        if learned == part { Some(val) } else { self.with_part(val, step, &part, learned) }
    }

    fn with_part(&mut self, mut whole: Val, step: &Step, before: &Val, part: Val) -> Option<Val> {
        let is_entry = matches!(step, Step::Entry(_));
        if part.shape != before.shape && !is_entry {
            whole.shape = self.restrict(whole.shape, step, part.shape);
        }
        let position = whole.facts().parts.iter().position(|(known, _)| known.is_surely(step, self.shapes));
        match position {
            Some(at) => whole.facts_mut().parts[at].1 = part,
            None if (is_entry || part.has_facts()) && *step != Step::Size => {
                whole.facts_mut().parts.push((step.clone(), part))
            }
            None => {}
        }
        (!whole.shape.is_empty()).then_some(whole)
    }

    /// Whether the facts settle that the map or set has this key, or that it lacks it.
    pub fn has_key(&self, collection: &Val, key: Key) -> Option<bool> {
        let facts = collection.facts();
        let has_keys_of = |source: &Sym| {
            let lists_them = matches!(self.symbols.def(collection.sym), Def::KeysIn(whole) if whole.sym == *source);
            *source == collection.sym || facts.keys_of.contains(source) || lists_them
        };
        let inherited = matches!(self.symbols.def(key.sym), Def::KeyOf(source) if has_keys_of(source));
        if inherited || self.known_part(collection, &Step::Entry(key)).is_some() {
            return Some(true);
        }
        facts.absent.iter().any(|absent| absent.is_surely(key, self.shapes)).then_some(false)
    }

    pub fn may_be_same(&mut self, store: &Store, a: Key, b: Key) -> bool {
        !store.are_distinct(a.sym, b.sym) && self.shapes.overlaps(a.shape, b.shape)
    }

    /// Learns that the map or set has this key, or that it lacks it.
    pub fn assume_key(&mut self, store: &mut Store, collection: &Val, key: Key, present: bool) -> Option<()> {
        if let Some(known) = self.has_key(collection, key) {
            return (known == present).then_some(());
        }
        let facts = collection.facts();
        let opposites: Vec<Key> = if present { facts.absent.clone() } else { facts.known_keys().collect() };
        opposites.iter().for_each(|other| store.set_distinct(key.sym, other.sym));
        self.learn(store, collection.sym, &|domain, mut known| {
            match domain.has_key(&known, key) {
                Some(settled) => return (settled == present).then_some(known),
                None if present => {
                    let step = Step::Entry(key);
                    let shape = domain.project(known.shape, &step);
                    let entry = domain.part_within(&known, &step, shape);
                    known.facts_mut().parts.push((step, entry));
                }
                None => known.facts_mut().absent.push(key),
            }
            Some(known)
        })
    }

    /// Learns that the value matches none of these. Gives it with that fact.
    pub fn assume_unmatched(&mut self, store: &mut Store, val: &Val, templates: &[Arc<Template>]) -> Val {
        let add = |mut known: Val| {
            for template in templates {
                if !known.facts().unmatched.contains(template) {
                    known.facts_mut().unmatched.push(Arc::clone(template));
                }
            }
            known
        };
        if !templates.is_empty() {
            self.learn(store, val.sym, &|_, known| Some(add(known)));
        }
        add(val.clone())
    }
}
