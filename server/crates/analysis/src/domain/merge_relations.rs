//! Joining and widening the linear relations of stores, and carrying them across calls.
//!
//! All three rename. Where paths meet, a variable that differs gets a new symbol, and across a call a measure is
//! named by its path from an input or an output. So each store is first *restated* in the new names.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::measures::{Reading, are_comparable, symbol_of};
use super::{Domain, Measure, Store, Sym, Val, Var};
use crate::domain::linear::{Constraint, System, Unknown, Wanted, effort};

/// One join relates at most this many measures that change, to one another and to this many that do not.
const MOST_CHANGING: usize = 12;
const MOST_STEADY: usize = 8;
const MOST_STEADY_BITS: usize = 12;
/// With bounds, each integer has further measures, and so the first and the last of those grow by this.
const ROOM_FOR_BOUNDS: usize = 10;
/// Those are looked for among this many that were related last.
const MOST_CONSIDERED: usize = 1_000;
/// Outside a proof, a function's loops and branches relate nothing more once that has taken this many steps.
const MOST_STEPS_FOR_INDICES: usize = 1_500;
/// A chain is joined this often before it is widened. Equations take two joins to appear.
const JOINS: u32 = 3;
/// Keeps a new name apart from the same name as it was used in the last time round a loop.
const PRIMED: u64 = 1 << 62;

/// A measure of the joined store, and what it was in each of the others.
struct Changing {
    unknown: Unknown,
    before: Vec<Reading>,
}

/// The measures of some values of a call, by names that the caller and the callee both give them.
#[derive(Default)]
pub struct Interface(Vec<(Unknown, Reading)>);

impl Domain<'_> {
    fn room(&self) -> usize {
        if self.tracked.bounds { ROOM_FOR_BOUNDS } else { 0 }
    }

    /// What the store says of the readings under their new names, and of the `steady` unknowns.
    fn restated(&mut self, store: &Store, readings: &[(Unknown, Reading)], steady: &[Unknown]) -> Option<System> {
        let old: Vec<Unknown> =
            readings.iter().map(|(_, reading)| reading.unknown).chain(steady.iter().copied()).collect();
        let mut restated = System::TRUE;
        for family in [Measure::Number, Measure::Holds].map(|measure| measure.named(0)) {
            let own = || readings.iter().filter(|(name, _)| are_comparable(*name, family));
            if own().next().is_none() && !(family.is_bit() && steady.iter().any(|unknown| unknown.is_bit())) {
                continue;
            }
            let old: Vec<Unknown> = old.iter().copied().filter(|&unknown| are_comparable(unknown, family)).collect();
            let bounds = own().map(|(_, reading)| Constraint::bounding(reading.unknown, reading.values)).collect();
            let named = own().map(|(name, reading)| Constraint::equal(Unknown(name.0 | PRIMED), reading.unknown));
            let known = self.known_of(store, &old, bounds)?.and(named)?;
            let known = known.project(|unknown| unknown.0 & PRIMED != 0 || steady.contains(&unknown))?;
            restated = restated.and(known.renamed(|unknown| Unknown(unknown.0 & !PRIMED))?.constraints().to_vec())?;
        }
        Some(restated)
    }

    /// The measures of `joined` that are not the same in all stores, or were made since `mark`, and are worth relating.
    fn changing(&mut self, joined: &Store, stores: &[&Store], mark: Sym) -> Vec<Changing> {
        let mut changing = Vec::new();
        if !self.tracked.relates() && self.symbols.related.steps > MOST_STEPS_FOR_INDICES {
            return changing;
        }
        for (var, val) in joined.iter() {
            let before = || stores.iter().filter_map(|store| store.get(var));
            if val.sym < mark && before().all(|other| other.sym == val.sym) {
                continue;
            }
            for path in self.paths_of(var, val) {
                let unknown = self.read(val, &path).unknown;
                let before: Vec<Reading> = before().map(|other| self.read(other, &path)).collect();
                let is_steady =
                    self.symbols.birth(symbol_of(unknown)) < mark && before.iter().all(|it| it.unknown == unknown);
                let is_related =
                    path.measure == Measure::Contains || before.iter().any(|it| self.symbols.related.has(it.unknown));
                // A counter starts as a constant, and is related to nothing until it has grown.
                let is_counter = path.measure == Measure::Number
                    && (self.tracked.numbers || path.steps.is_empty())
                    && before.iter().any(|it| it.values.single().is_some());
                if !is_steady && (is_related || is_counter) && changing.len() < MOST_CHANGING + self.room() {
                    changing.push(Changing { unknown, before });
                }
            }
        }
        changing
    }

    /// Each store in the names of the joined one, and the differences to look out for.
    fn restate_all(
        &mut self,
        joined: &Store,
        stores: &[&Store],
        changing: &[Changing],
        mark: Sym,
    ) -> (Vec<Option<System>>, Wanted) {
        let new: Vec<Unknown> = changing.iter().map(|it| it.unknown).collect();
        let is_steady = |&unknown: &Unknown| {
            let is_in_all = || {
                stores
                    .iter()
                    .all(|store| store.relations().constraints().iter().any(|it| it.unknowns().any(|it| it == unknown)))
            };
            !new.contains(&unknown)
                && (unknown.is_bit() || new.iter().any(|other| !other.is_bit()))
                && self.symbols.birth(symbol_of(unknown)) < mark
                && (self.is_live(joined, symbol_of(unknown)) || is_in_all())
        };
        let mut steady: Vec<Unknown> =
            self.symbols.related.newest_first().take(MOST_CONSIDERED).filter(is_steady).collect();
        let mut counts = [0; 2];
        steady.retain(|unknown| {
            counts[usize::from(unknown.is_bit())] += 1;
            counts[usize::from(unknown.is_bit())]
                <= if unknown.is_bit() { MOST_STEADY_BITS + self.room() } else { MOST_STEADY }
        });
        let restated = stores.iter().enumerate().map(|(at, store)| {
            let readings: Vec<_> = changing.iter().map(|it| (it.unknown, it.before[at])).collect();
            self.restated(store, &readings, &steady)
        });
        let restated = restated.collect();
        let compared = steady.iter().copied().filter(|&unknown| self.symbols.related.was_compared(unknown)).collect();
        (restated, Wanted { compared, ..Wanted::between(new, steady) })
    }

    /// Only feasible systems count.
    pub fn join_systems(
        &mut self,
        systems: impl IntoIterator<Item = Option<System>>,
        wanted: &Wanted,
    ) -> Option<System> {
        let before = effort::steps();
        let joined = systems.into_iter().flatten().reduce(|a, b| a.join(&b, wanted));
        self.symbols.related.steps += 4 + effort::steps() - before;
        joined
    }

    fn keep(&mut self, joined: &mut Store, mut common: System, new: System) {
        new.unknowns().into_iter().for_each(|unknown| _ = self.symbols.related.note(unknown));
        common = common.clone().and(new.constraints().to_vec()).unwrap_or(common);
        joined.set_relations(common);
    }

    /// Gives the joined store the relations that hold in all the others.
    pub(super) fn join_relations(&mut self, joined: &mut Store, stores: &[&Store]) {
        let (common, mark) = (common_relations(stores), self.symbols.mark());
        let changing = self.changing(joined, stores, Sym(u32::MAX));
        // Clauses are cheap enough to be joined even where no variable changes.
        let bits = |relations: &System| relations.constraints().iter().filter(|it| it.is_on_bits()).count();
        if changing.is_empty() && stores.iter().all(|store| bits(store.relations()) == bits(&common)) {
            return joined.set_relations(common);
        }
        let (systems, wanted) = self.restate_all(joined, stores, &changing, mark);
        let mut new = self.join_systems(systems, &wanted).unwrap_or_default();
        new.retain(|it| it.is_on_bits() || it.unknowns().any(|unknown| wanted.changing.contains(&unknown)));
        self.keep(joined, common, new);
    }

    /// As `join_relations`, for the invariant of a loop that began at `mark`. Tells whether it has lost any.
    pub(super) fn widen_relations(
        &mut self,
        widened: &mut Store,
        [old, new]: [&Store; 2],
        mark: Sym,
        joins: &mut u32,
    ) -> bool {
        let changing = self.changing(widened, &[old, new], mark);
        let is_old = |it: &Constraint| it.unknowns().all(|unknown| self.symbols.birth(symbol_of(unknown)) < mark);
        let mut common = common_relations(&[old, new]);
        common.retain(|it| is_old(it) && old.relations().constraints().contains(it));
        if changing.is_empty() {
            widened.set_relations(common);
            return widened.relations() != old.relations();
        }
        let (systems, wanted) = self.restate_all(widened, &[old, new], &changing, mark);
        let is_changing = |unknown| changing.iter().any(|changing| changing.unknown == unknown);
        let mut invariant = old.relations().clone();
        invariant.retain(|it| it.unknowns().any(is_changing));
        let is_renamed = changing.iter().any(|it| it.before[0].unknown != it.unknown);
        let mut kept = systems[1].as_ref().map_or(invariant.clone(), |new| invariant.widen(new));
        if is_renamed || (kept != invariant && *joins < JOINS) {
            *joins += 1;
            kept = self.join_systems(systems, &wanted).unwrap_or_default();

            kept.retain(|it| {
                it.unknowns().any(is_changing)
                    && (self.is_beyond_shapes(it) || it.is_on_bits() || it.values.has_congruence())
            });
        }
        self.keep(widened, common, kept);
        widened.relations() != old.relations()
    }

    /// Adds the measures of a value that both sides of a call know as `var`.
    pub fn expose(&mut self, interface: &mut Interface, var: Var, val: &Val) {
        for path in self.paths_of(var, val) {
            let name = path.measure.named(FxBuildHasher.hash_one((var, &path)));
            interface.0.push((name, self.read(val, &path)));
        }
    }

    /// Whether the values have a measure whose relations could tell the other side of the call anything.
    pub fn is_worth_exporting(&self, interface: &Interface) -> bool {
        interface.0.iter().any(|&(name, reading)| {
            self.symbols.related.has(reading.unknown)
                || (self.tracked.relates() && Measure::taken_by(name) != Measure::Is)
        })
    }

    /// Only those measures that take part in some relation.
    pub fn related_part(&self, mut interface: Interface) -> Interface {
        interface.0.retain(|(_, reading)| self.symbols.related.has(reading.unknown));
        interface
    }

    /// What the store says of the measures, under their shared names. `None` if that is contradictory.
    pub fn export_relations(&mut self, store: &Store, interfaces: &[&Interface]) -> Option<System> {
        let readings: Vec<_> = interfaces.iter().flat_map(|interface| interface.0.iter().copied()).collect();
        self.restated(store, &readings, &[])
    }

    /// Learns the relations that were exported under these names. The values made since `mark` are new.
    pub fn import_relations(
        &mut self,
        store: &mut Store,
        relations: &System,
        interface: &Interface,
        mark: Sym,
    ) -> Option<()> {
        let (renamed, bounds) = interface.translate(relations)?;
        self.establish(store, &renamed, &bounds, mark)
    }
}

impl Interface {
    /// The relations under this side's own names, with the measures in them. `None` if they are contradictory.
    pub fn translate(&self, relations: &System) -> Option<(System, Vec<Reading>)> {
        let reading = |name: Unknown| self.0.iter().find(|(other, _)| *other == name).map(|(_, reading)| *reading);
        let known = relations.project(|name| reading(name).is_some())?;
        let bounds = known.unknowns().into_iter().filter_map(reading).collect();
        Some((known.renamed(|name| reading(name).map_or(name, |reading| reading.unknown))?, bounds))
    }

    pub fn names(&self) -> Vec<Unknown> {
        self.0.iter().map(|(name, _)| *name).collect()
    }
}

/// One chain of upper bounds on systems, which ends.
#[derive(Clone, Copy, Default)]
pub struct SystemWidening {
    joins: u32,
}

impl SystemWidening {
    /// `None` is a system that cannot hold.
    pub fn step(
        &mut self,
        domain: &mut Domain,
        old: Option<System>,
        new: Option<System>,
        wanted: &Wanted,
    ) -> Option<System> {
        let (Some(known), Some(more)) = (&old, &new) else { return old.or(new) };
        let widened = known.widen(more);
        if widened == *known || self.joins == JOINS {
            return Some(widened);
        }
        self.joins += 1;
        domain.join_systems([old, new], wanted)
    }
}

/// The constraints that all stores have in so many words, joined.
fn common_relations(stores: &[&Store]) -> System {
    let joined = stores[0].relations().constraints().iter().filter_map(|first| {
        let values = stores[1..].iter().try_fold(first.values, |values, store| {
            Some(values.join(store.relations().constraints().iter().find(|it| it.terms == first.terms)?.values))
        })?;
        Some(Constraint::new(first.terms.clone(), values))
    });
    System::of(joined).unwrap_or_default()
}
