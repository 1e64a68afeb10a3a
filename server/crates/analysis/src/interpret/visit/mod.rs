//! Traversals.
//!
//! The subject's grammar has finitely many nodes, so a pass is a system of equations with one unknown for
//! each. The cases all run on one store, which grows until it covers whatever they assign.

mod bottom_up;
mod occurrences;
mod rebuild;
mod rewrite;
mod rules;
mod strings;
mod top_down;

use std::rc::Rc;
use std::sync::Arc;

use rascal_light_model::core::{Case, ExprKind, PatternKind, Strategy, Visit};
use rascal_light_model::{Dialect, Span, Type};
use rascal_light_shapes::{Alt, Filter, FilterKind, Head, Ints, Kinds, Lattice, Shape, Widening};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::domain::rewriting::{Rule, cannot_cycle};
use crate::domain::template::Template;
use crate::domain::{Facts, Invariant, Rewritten, Step, Store, Val};
use crate::interpret::control::loops::DESCENTS;
use crate::interpret::expressions::collections::collapsed;
use crate::interpret::patterns::Subject;
use crate::interpret::patterns::cases::is_unchanged;
use crate::interpret::{Frame, Seen};
use crate::walk::{Part, Walker};
use rewrite::Rewrite;
use top_down::Follow;

/// A node of the subject's grammar, and the declared shape of the place where it occurs.
type Position = (Shape, Shape);

/// One traversal on one store.
struct Traversal<'p> {
    visit: &'p Visit,
    /// The subject, if the cases see only nodes of it, with at most their children replaced.
    original: Option<Val>,
    store: Store,
    /// The stores in which cases have ended, where they have assigned something.
    changed: Vec<Store>,
    /// Matches what any case may.
    any_case: Filter,
    /// The filters of the cases by the head that they need; under `None`, those that need none.
    filters: FxHashMap<Option<Head>, Vec<Filter>>,
    /// The heads that the cases need, if all need one.
    heads: Option<Vec<Head>>,
    scans_strings: bool,
    /// The cases are repeated at each node.
    repeats: bool,
    wants_rules: bool,
    /// The result is one on which a pass has replaced nothing.
    has_settled: bool,
    rewrites: FxHashMap<Shape, Rc<Rewrite>>,
    /// What the current pass has used.
    rules: Vec<Rule>,
    /// A replacement may lack the constructor that is sought, although what it replaces contained that.
    may_lose: bool,
    /// The ways in which it may contain that, although what it replaces did not.
    gains: Vec<occurrences::Leak>,
    /// The heads of the values that have been replaced; `None` for scalars.
    replaced: FxHashSet<Option<Head>>,
}

impl<'p> Frame<'_, 'p> {
    pub(super) fn visit(&mut self, visit: &'p Visit, span: Span, store: &mut Store) -> Option<Val> {
        let subject = self.value(&visit.subject, store)?;
        self.expect_cases(&visit.cases);
        let traversed = self.as_traversed(subject.shape, visit.cases.iter().map(|case| &case.pattern));
        if traversed == subject.shape {
            return self.visit_in_all_readings(visit, subject, span, store);
        }
        let traversed = self.fresh(traversed);
        let result = self.visit_in_all_readings(visit, traversed, span, store)?;
        Some(if inserts(visit) { result } else { subject })
    }

    fn visit_in_all_readings(&mut self, visit: &'p Visit, subject: Val, span: Span, store: &mut Store) -> Option<Val> {
        if !is_fixed_point(visit) || visit.dialect == Dialect::Light {
            return self.visit_in_reading(visit, &subject, false, span, store);
        }
        let before = std::mem::take(store);
        let outcomes = [true, false].into_iter().filter_map(|repeats| {
            let mut store = before.clone();
            Some((self.visit_in_reading(visit, &subject, repeats, span, &mut store)?, store))
        });
        let outcomes = outcomes.collect();
        self.gather(outcomes, store)
    }

    /// With `repeats`, a fixed point is sought at each node, as by Rascal's interpreter; its manual repeats the whole.
    fn visit_in_reading(
        &mut self,
        visit: &'p Visit,
        subject: &Val,
        repeats: bool,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let first_symbol = self.symbols.mark();
        let mut invariant = Invariant::new(std::mem::take(store), first_symbol);
        let (mut traversal, shape) = loop {
            let mark = self.exits.len();
            let mut traversal = self.traversal(visit, subject, repeats, invariant.store.clone());
            let shape = self.traverse(&mut traversal, subject.shape);
            traversal.changed.retain(|changed| !is_unchanged(&invariant.store, changed));
            let changed = self.domain().join_stores(std::mem::take(&mut traversal.changed));
            if !changed.is_some_and(|changed| self.absorb(&mut invariant, &changed)) {
                break (traversal, shape);
            }
            self.exits.truncate(mark);
        };
        *store = invariant.store;
        if self.wants_points() {
            self.see_visit(&traversal, subject, shape, span);
        }
        if traversal.replaced.is_empty() {
            return self.domain().assume_narrowed(store, subject, shape);
        }
        let mut facts = self.surviving_facts(&traversal, subject);
        if self.mode.settling && !is_fixed_point(visit) {
            let rules = std::mem::take(&mut traversal.rules).into();
            let unchanged = self.unchanged(&mut traversal, subject.shape);
            let rewritten =
                Rewritten { from: subject.sym, rules, unchanged, unmatched: self.nowhere_matched(visit, unchanged) };
            facts.rewritten = Some(self.domain().continuing(subject, rewritten));
        }
        if traversal.has_settled {
            facts.unmatched = self.nowhere_matched(visit, shape);
        }
        let result = self.inhabited(shape)?.with_facts(facts);
        if self.tracked().numbers {
            self.keep_sizes(&traversal, &result, subject, 0);
        }
        self.define_occurrences(&mut traversal, subject, &result, first_symbol);
        Some(result)
    }

    /// A list is as long as before, and a map has the same keys, where no case has replaced it or anything around it.
    fn keep_sizes(&mut self, traversal: &Traversal, new: &Val, old: &Val, depth: usize) {
        const DEEPEST: usize = 2;
        if self.may_be_replaced(traversal, old.shape) || new.sym == old.sym {
            return;
        }
        let node = self.shapes().node(old.shape);
        match (self.sorts(old.shape).only_collection(), &node.alts[..]) {
            (Some(head), _) => {
                let keys = self.shapes().contents(old.shape, head).elements;
                let keeps_keys = !self.may_change(traversal, keys);
                self.size_from(
                    new,
                    old,
                    &if keeps_keys || head == Head::List { Ints::one(0) } else { Ints::at_most(0) },
                );
                if keeps_keys {
                    self.define_alike(new, old);
                }
            }
            (None, [first, ..]) if depth < DEEPEST && node.scalars.is_empty() && node.by_head().count() == 1 => {
                let types = self.engine.program.types();
                let count = if let Head::Constructor(id) = first.head {
                    types.constructor(id).fields.len()
                } else {
                    first.subterms().len()
                };
                for step in (0..count).map(|at| Step::to_child(types, first.head, at)) {
                    let [new, old] = [new, old].map(|whole| {
                        let shape = self.domain().project(whole.shape, &step);
                        self.domain().part_within(whole, &step, shape)
                    });
                    self.keep_sizes(traversal, &new, &old, depth + 1);
                }
            }
            _ => {}
        }
    }

    /// What a pass that replaces nothing has matched nowhere, beyond what the shape says.
    fn nowhere_matched(&mut self, visit: &'p Visit, shape: Shape) -> Vec<Arc<Template>> {
        let reaches_all = !matches!(visit.strategy, Strategy::BottomUpBreak | Strategy::TopDownBreak);
        if !reaches_all || !self.engine.is_focused() {
            return Vec::new();
        }
        let subterms = self.shapes().found(Filter::ANY, shape);
        let failures = sure_replacements(visit).filter_map(|case| self.failure_of(&case.pattern, subterms));
        failures.map(|template| Arc::new(Template::Deep(Box::new(Template::clone(&template))))).collect()
    }

    fn traversal(&mut self, visit: &'p Visit, subject: &Val, repeats: bool, mut store: Store) -> Traversal<'p> {
        // A case is tried on every subterm, also where its pattern cannot match in the end.
        visit
            .cases
            .iter()
            .for_each(|case| self.allow_partial_matches(Subject::One(&case.pattern), subject.shape, &mut store));
        // What a case assigns may change what a later one compares with, but then the store grows, and this is done again.
        let mut all: Vec<Filter> =
            visit.cases.iter().map(|case| self.filter(Subject::One(&case.pattern), &store, None)).collect();
        let shapes = self.shapes();
        let has_regex = visit.cases.iter().any(|case| matches!(case.pattern.kind, PatternKind::Regex(_)));
        let may_scan =
            has_regex || visit.dialect == Dialect::Rascal || !shapes.get(subject.shape).scalars.strings.is_empty();
        let scans_strings = may_scan && all.iter().any(|&filter| shapes.may_match(filter, Shape::STR));
        all.extend(scans_strings.then(|| shapes.filter_of(Shape::STR)));
        let mut filters = FxHashMap::<Option<Head>, Vec<Filter>>::default();
        for &filter in &all {
            match shapes.filter_heads(filter) {
                Some(heads) => heads.iter().for_each(|&head| filters.entry(Some(head)).or_default().push(filter)),
                None => filters.entry(None).or_default().push(filter),
            }
        }
        let is_one_pass_up = matches!(visit.strategy, Strategy::BottomUp | Strategy::BottomUpBreak);
        let sees_originals =
            !scans_strings && visit.rewrite_functions.is_empty() && (is_one_pass_up || !inserts(visit));
        Traversal {
            visit,
            original: sees_originals.then(|| subject.clone()),
            changed: vec![store.clone()],
            store,
            any_case: shapes.filter(FilterKind::Either(all)),
            heads: filters.keys().copied().collect(),
            filters,
            scans_strings,
            repeats,
            wants_rules: is_fixed_point(visit) || self.mode.settling,
            has_settled: false,
            may_lose: false,
            gains: Vec::new(),
            rewrites: FxHashMap::default(),
            rules: Vec::new(),
            replaced: FxHashSet::default(),
        }
    }

    fn traverse(&mut self, traversal: &mut Traversal<'p>, subject: Shape) -> Shape {
        let first = self.pass(traversal, subject);
        if !is_fixed_point(traversal.visit) || traversal.repeats || traversal.rules.is_empty() {
            return first;
        }
        let (mut reachable, mut widening) = (first, Widening::default());
        let mut next = self.pass(traversal, reachable);
        while !self.shapes().within(next, reachable) && !self.engine.budget.is_exhausted() {
            reachable = widening.step(&mut self.engine.caches.shapes, reachable, next, &self.landmarks);
            next = self.pass(traversal, reachable);
        }
        // The last pass gives back the value that it took.
        for _ in 0..DESCENTS {
            if cannot_cycle(&traversal.rules) {
                traversal.has_settled = true;
                return self.unchanged(traversal, reachable);
            }
            if self.shapes().within(reachable, next) {
                break;
            }
            reachable = self.shapes().meet(next, reachable);
            next = self.pass(traversal, reachable);
        }
        self.shapes().meet(next, reachable)
    }

    fn pass(&mut self, traversal: &mut Traversal<'p>, subject: Shape) -> Shape {
        traversal.rules.clear();
        match traversal.visit.strategy {
            Strategy::TopDown | Strategy::TopDownBreak | Strategy::Outermost => {
                self.top_down(traversal, subject, Follow::All)
            }
            Strategy::BottomUpBreak => self.bottom_up_break(traversal, subject),
            _ if !inserts(traversal.visit) => self.bottom_up_query(traversal, subject),
            Strategy::BottomUp | Strategy::Innermost => self.bottom_up(traversal, subject),
        }
    }

    /// Where nothing is replaced, the same values come through in either direction. But children come first, so
    /// the cases see them even under a parent at which they would return or throw.
    fn bottom_up_query(&mut self, traversal: &mut Traversal<'p>, subject: Shape) -> Shape {
        let holders = self.shapes().holders(traversal.any_case, subject);
        for part in self.shapes().subterms(&[subject]).into_iter().filter(|part| holders.contains(part)) {
            self.visit_unknown(traversal, part);
            let present = self.shapes().present(part);
            self.outcome(traversal, present, Shape::VALUE);
        }
        self.top_down(traversal, subject, Follow::All)
    }

    /// The members on which a pass can end without having replaced anything.
    fn unchanged(&mut self, traversal: &mut Traversal<'p>, subject: Shape) -> Shape {
        match traversal.visit.strategy {
            Strategy::BottomUpBreak if traversal.rewrites.values().any(|rewrite| !rewrite.kept.is_empty()) => subject,
            _ => self.top_down(traversal, subject, Follow::Unchanged),
        }
    }

    fn see_visit(&mut self, traversal: &Traversal<'p>, subject: &Val, result: Shape, span: Span) {
        let keyword = traversal.visit.keyword;
        self.see(span, Seen::Scrutinee, subject.shape, &Type::Value);
        let rewritten = if traversal.replaced.is_empty() { Shape::EMPTY } else { result };
        // From the patterns alone: running the cases again for a hover would change the steps taken.
        let filters = sure_replacements(traversal.visit)
            .map(|case| self.filter(Subject::One(&case.pattern), &traversal.store, None))
            .collect();
        let replacing = self.shapes().filter(FilterKind::Either(filters));
        let unchanged = if rewritten.is_empty() { result } else { self.shapes().without(subject.shape, replacing) };
        self.see(keyword, Seen::Rewritten, rewritten, &Type::Value);
        self.see(keyword, Seen::Unchanged, unchanged, &Type::Value);
    }

    /// The facts about parts that the traversal has not replaced, and keys that it cannot have changed.
    fn surviving_facts(&mut self, traversal: &Traversal, val: &Val) -> Facts {
        let mut facts = Facts::default();
        if !val.has_facts() || self.may_be_replaced(traversal, val.shape) {
            return facts;
        }
        let keys = [Head::Set, Head::Map].map(|head| self.shapes().contents(val.shape, head).elements);
        let keeps_keys = !keys.into_iter().any(|keys| self.may_change(traversal, keys));
        let known = val.facts();
        if keeps_keys {
            (facts.absent, facts.keys_of) = (known.absent.clone(), known.keys_of.clone());
        }
        for (step, part) in known.parts.iter().filter(|(step, _)| keeps_keys || !matches!(step, Step::Entry(_))) {
            // A keyword field may be a default, which is computed anew.
            let is_subterm = !matches!(step, Step::Field(_)) || self.domain().project(val.shape, step) != Shape::VALUE;
            if is_subterm && self.may_change(traversal, part.shape) {
                let surviving = self.surviving_facts(traversal, part);
                facts.parts.push((step.clone(), self.fresh(Shape::VALUE).with_facts(surviving)));
            } else if is_subterm {
                facts.parts.push((step.clone(), part.clone()));
            }
        }
        facts
    }

    fn may_be_replaced(&mut self, traversal: &Traversal, shape: Shape) -> bool {
        let heads = self.heads_of(shape);
        self.shapes().get(shape).has(Kinds::OPEN) || heads.iter().any(|head| traversal.replaced.contains(head))
    }

    fn may_change(&mut self, traversal: &Traversal, shape: Shape) -> bool {
        self.shapes().subterms(&[shape]).into_iter().any(|part| self.may_be_replaced(traversal, part))
    }

    /// `None` stands for the scalars; an empty collection has the head of its kind.
    fn heads_of(&mut self, shape: Shape) -> Vec<Option<Head>> {
        let shape = if self.shapes().is_sequence(shape) { Shape::EMPTY } else { shape };
        let node = self.shapes().get(shape);
        let mut heads: Vec<Option<Head>> = node.by_head().map(|alts| Some(alts[0].head)).collect();
        heads.extend([Head::List, Head::Set, Head::Map].into_iter().filter(|head| node.has(head.empty())).map(Some));
        let scalars = &node.scalars;
        let has_scalars =
            node.has(!(Kinds::EMPTY | Kinds::NOTHING)) || !scalars.ints.is_empty() || !scalars.strings.is_empty();
        heads.extend(has_scalars.then_some(None));
        heads
    }

    /// The declared shape of a child's place, given that of the alternative's.
    fn place_of(&mut self, alt: &Alt, at: usize, declared: Shape) -> Shape {
        let shapes = self.shapes();
        let place = match alt.head {
            Head::Constructor(id) => shapes.any_built_by(id).kids[at],
            // The place of a sequence is that of its elements.
            Head::Cell => declared,
            head => {
                let at = if head == Head::List { 1 } else { at };
                shapes.alts_with(declared, head).first().map_or(Shape::VALUE, |declared| declared.kids[at])
            }
        };
        shapes.present(place)
    }

    /// Elements of a set and keys of a map can come to coincide.
    fn allowing_collisions(&mut self, alt: &Alt) -> Alt {
        if !matches!(alt.head, Head::Set | Head::Map) {
            return alt.clone();
        }
        let shapes = self.shapes();
        let sizes: Ints = collapsed(shapes.ints(alt.kids[0]));
        alt.with_kid(0, shapes.of_ints(sizes))
    }
}

fn is_fixed_point(visit: &Visit) -> bool {
    matches!(visit.strategy, Strategy::Innermost | Strategy::Outermost)
}

/// The cases such that whatever their pattern matches is replaced.
fn sure_replacements(visit: &Visit) -> impl Iterator<Item = &Case> {
    let replacing = visit.cases.iter().take_while(|case| matches!(case.body.kind, ExprKind::Insert(..)));
    replacing.filter(|case| case.guard.is_none() && case.retry.is_none())
}

fn inserts(visit: &Visit) -> bool {
    let mut found = false;
    let mut note = |part| found |= matches!(part, Part::Expr(expr) if matches!(expr.kind, ExprKind::Insert(..)));
    Walker(&mut note).cases(&visit.cases);
    found
}
