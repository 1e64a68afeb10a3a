//! Matching a value against a pattern, or each of its elements: what matches, and what is left.

use std::sync::Arc;

use rascal_light_model::Span;
use rascal_light_model::core::{Collection, Pattern, PatternKind, Variable};
use rascal_light_shapes::{Contents, Filter, FilterKind, Head, Ints, Kinds, Shape};

use super::goals::Next;
use super::sorts::Sorts;
use super::{About, Frame};
use crate::engine::Variables;
use crate::state::{Def, Invariant, Store, Stores, Sym, Val, Var};
use crate::template::Template;
use crate::walk::subpatterns;

#[derive(Clone, Copy)]
pub(super) enum Subject<'p> {
    One(&'p Pattern),
    /// Parameters, against the tuple of the arguments.
    Row(&'p [Pattern]),
}

impl<'p> Subject<'p> {
    pub fn patterns(self) -> &'p [Pattern] {
        match self {
            Self::One(pattern) => std::slice::from_ref(pattern),
            Self::Row(patterns) => patterns,
        }
    }
}

pub(super) struct Tried {
    /// The values that the pattern may not match at all.
    pub missed: Shape,
    /// The values for which every match came back, and the store then.
    pub passed: Shape,
    pub back: Option<Store>,
}

/// If the pattern can match one value in several ways: a part that then matches different subterms, if
/// there is such a part.
pub(super) fn choice_in(pattern: &Pattern) -> Option<Option<&Pattern>> {
    match &pattern.kind {
        PatternKind::Deep(inner) => Some(Some(inner)),
        PatternKind::Regex(_) | PatternKind::Unknown { .. } => Some(None),
        PatternKind::Not(_) => None,
        PatternKind::Collection(kind, items)
            if items.iter().filter(|item| item.star || *kind == Collection::Set).count() > 1 =>
        {
            Some(items.iter().find(|item| !item.star).map(|item| &item.pattern))
        }
        _ => rascal_light_shapes::with_stack(|| subpatterns(pattern).find_map(choice_in)),
    }
}

impl<'p> Frame<'_, 'p> {
    pub(super) fn filter(
        &mut self,
        subject: Subject<'p>,
        store: &Store,
        extra: Option<(&'p Pattern, Filter)>,
    ) -> Filter {
        let closed = match subject {
            _ if extra.is_some() => None,
            Subject::One(pattern) => self.engine.closed_filter(pattern),
            Subject::Row(patterns) => self.engine.closed_row_filter(patterns),
        };
        if let Some(filter) = closed {
            return filter;
        }
        // Looked up beforehand, as the engine cannot be asked while it translates.
        let mut known: Vec<(Variable, Shape)> = Vec::new();
        if !subject.patterns().iter().all(|pattern| self.engine.is_closed(pattern)) {
            let mut store = store.clone();
            for variable in compared_variables(subject) {
                let shape = self.held(variable.into(), &mut store).shape;
                known.extend((!self.may_be_nothing(shape)).then_some((variable, shape)));
            }
        }
        let shape_of = |variable| known.iter().find(|(other, _)| *other == variable).map(|(_, shape)| *shape);
        let mut variables = Variables { shape_of: &shape_of, bound: Vec::new(), extra };
        match subject {
            Subject::One(pattern) => self.engine.filter(pattern, &mut variables),
            Subject::Row(patterns) => {
                let parts = patterns.iter().map(|pattern| self.engine.filter(pattern, &mut variables)).collect();
                self.shapes().filter(FilterKind::Product(Head::Tuple(patterns.len() as u32), parts))
            }
        }
    }

    pub(super) fn try_match(&mut self, subject: Subject<'p>, val: &Val, store: &Store, next: Next<Self>) -> Tried {
        let filter = self.filter(subject, store, None);
        let (passed, back) = self.run_match(subject, filter, val, store, &mut |this, store, _| next(this, store));
        Tried { missed: self.shapes().rejected(filter, val.shape), passed, back }
    }

    /// Gives what `Tried` calls `passed` and `back`. The continuation learns which variable holds the value.
    pub(super) fn run_match(
        &mut self,
        subject: Subject<'p>,
        filter: Filter,
        val: &Val,
        store: &Store,
        next: &mut dyn FnMut(&mut Self, Store, Var) -> Option<Store>,
    ) -> (Shape, Option<Store>) {
        self.run_match_if_possible(subject, filter, val, store, next)
            .map_or((Shape::EMPTY, None), |(passed, back)| (passed, Some(back)))
    }

    fn run_match_if_possible(
        &mut self,
        subject: Subject<'p>,
        filter: Filter,
        val: &Val,
        before: &Store,
        next: &mut dyn FnMut(&mut Self, Store, Var) -> Option<Store>,
    ) -> Option<(Shape, Store)> {
        if self.is_ruled_out(subject, val) {
            return None;
        }
        let located = self.located(filter);
        let matched = self.shapes().matching(located, val.shape);
        if matched.is_empty() {
            return None;
        }
        let mut store = before.clone();
        let val = self.domain().assume_narrowed(&mut store, val, matched)?;
        let (holder, pivot_holder) = (self.temporary(), self.temporary());
        store.set(holder, val.clone());
        let choice = subject.patterns().iter().find_map(choice_in);
        let pivot = choice.flatten().map(|pivot| (pivot, pivot_holder));
        let unassigned = if subject.patterns().iter().all(|pattern| self.engine.is_closed(pattern)) {
            Vec::new()
        } else {
            self.unassigned(&store)
        };
        let mut once = |this: &mut Self, store: Store| {
            let mut ways = Stores::new();
            for (val, store) in this.combinations(&val, store) {
                ways.extend(this.bind_subject(subject, &val, store, pivot));
            }
            let mut back = this.apart(ways, &mut |this, store| next(this, store, holder))?;
            this.may_unassign(&unassigned, &mut back);
            Some(back)
        };
        let mut back = if choice.is_some() { self.repeat(store, &mut once) } else { once(self, store) }?;
        let mut passed = back.remove(holder).map_or(matched, |held| held.shape);
        // Had any subterm matched the pivot in another way, the search would not have come back from it.
        if let Some(((pivot, _), came_back)) = pivot.zip(back.remove(pivot_holder)) {
            let came_back = self.shapes().filter_of(came_back.shape);
            let others = self.shapes().filter(FilterKind::Not(came_back));
            let escaping = self.filter(subject, before, Some((pivot, others)));
            passed = self.shapes().rejected(escaping, passed);
            self.domain().assume_narrowed(&mut back, &val, passed)?;
        }
        Some((passed, back))
    }

    /// Whether a pattern that covers this one has failed on the value.
    fn is_ruled_out(&self, subject: Subject, val: &Val) -> bool {
        let (Subject::One(pattern), known @ [_, ..]) = (subject, &val.facts().unmatched[..]) else { return false };
        let (template, _) = Template::of(pattern, self.engine.program.types());
        known.iter().any(|failed| failed.covers(&template))
    }

    /// For a contract: the pattern as a fact, if the shape of what it has missed does not rule it out.
    pub(super) fn failure_of(&mut self, pattern: &'p Pattern, missed: Shape) -> Option<Arc<Template>> {
        let filter = self.engine.is_focused().then(|| self.engine.static_filter(pattern))?;
        let (template, exact) = Template::of(pattern, self.engine.program.types());
        (exact && self.shapes().may_match(filter, missed)).then(|| Arc::new(template))
    }

    /// In a contract, it is worth the larger shape to know where a deep pattern has matched.
    fn located(&mut self, filter: Filter) -> Filter {
        if !self.mode.in_contract {
            return filter;
        }
        match *self.shapes().filter_kind(filter) {
            FilterKind::Deep { inner, .. } if self.engine.is_focused() => {
                self.shapes().filter(FilterKind::Deep { inner, locate: true })
            }
            _ => filter,
        }
    }

    /// Runs the body on each store apart while that stays cheap, and else on their join.
    pub(super) fn apart(&mut self, stores: impl Into<Stores>, body: Next<Self>) -> Option<Store> {
        const MOST_SPLITS: usize = 12;
        let mut stores = stores.into();
        if stores.len() * self.mode.splits > MOST_SPLITS {
            stores = self.domain().join_stores(stores).into_iter().collect();
        }
        let mode = super::Mode { splits: self.mode.splits * stores.len().max(1), ..self.mode };
        let ends: Stores =
            self.in_mode(mode, |this| stores.into_iter().filter_map(|store| body(this, store)).collect());
        self.domain().join_stores(ends)
    }

    /// The store after the body has run one or more times.
    pub(super) fn repeat(&mut self, store: Store, body: Next<Self>) -> Option<Store> {
        let mut invariant = Invariant::new(store, self.symbols.mark());
        loop {
            let mark = self.exits.len();
            let back = body(self, invariant.store.clone())?;
            if !self.absorb(&mut invariant, &back) {
                return Some(back);
            }
            // The next time round covers them.
            self.exits.truncate(mark);
        }
    }

    pub(super) fn absorb(&mut self, invariant: &mut Invariant, store: &Store) -> bool {
        let landmarks = self.landmarks.clone();
        invariant.absorb(&mut self.domain(), store, &landmarks) && self.charge(WIDENING_STEPS).is_some()
    }

    /// The locals that may be unassigned, and so may be bound by a pattern that names them.
    pub(super) fn unassigned(&self, store: &Store) -> Vec<Var> {
        store
            .iter()
            .filter(|(var, val)| matches!(var, Var::Local(_)) && self.may_be_nothing(val.shape))
            .map(|(var, _)| var)
            .collect()
    }

    pub(super) fn may_unassign(&mut self, variables: &[Var], store: &mut Store) {
        for &var in variables {
            if let Some(shape) = store.get(var).map(|val| val.shape).filter(|&shape| !self.may_be_nothing(shape)) {
                let shape = self.shapes().with_kinds(shape, Kinds::NOTHING);
                store.set(var, self.fresh(shape));
            }
        }
    }

    /// `pattern <- collection`. Also tells whether the pattern matches every element.
    pub(super) fn enumerate(
        &mut self,
        pattern: &'p Pattern,
        collection: &Val,
        span: Span,
        mut store: Store,
        next: Next<Self>,
    ) -> Option<(Store, bool)> {
        let head = self.sorts(collection.shape).only_collection();
        let elements = self.elements_of(collection.shape, span)?;
        let keyed = match self.symbols.def(collection.sym) {
            Def::KeysIn(whole) => Some(whole.sym),
            _ => matches!(head, Some(Head::Set | Head::Map)).then_some(collection.sym),
        };
        if let Some(keyed) = keyed {
            self.domain().learn(&mut store, keyed, &|_, mut known| {
                if !known.facts().keys_of.contains(&keyed) {
                    known.facts_mut().keys_of.push(keyed);
                }
                Some(known)
            })?;
        }
        let (mut survivors, mut all_match) = (Shape::EMPTY, true);
        let after = self.repeat(store.clone(), &mut |this, store| {
            let element = this.element_of(collection, keyed, elements)?;
            let tried = this.try_match(Subject::One(pattern), &element, &store, next);
            survivors = this.shapes().union(&[tried.missed, tried.passed]);
            all_match &= tried.missed.is_empty();
            this.domain().join_optional((!tried.missed.is_empty()).then_some(store), tried.back)
        });
        let Some(head) = head else {
            return self.domain().join_optional(Some(store), after).map(|store| (store, false));
        };
        // The loop has run out only if the collection is empty, or every element has come through.
        let shapes = self.shapes();
        let contents = shapes.contents(collection.shape, head);
        let before = contents.may_be_empty().then_some(store);
        let mut store = self.domain().join_optional(before, after)?;
        if !self.shapes().within(elements, survivors) {
            let surviving = self.shapes().of_contents(head, &Contents { elements: survivors, ..contents });
            self.domain().assume(&mut store, collection, surviving)?;
        }
        Some((store, all_match))
    }

    /// `keyed` is the map or set whose keys the elements are.
    fn element_of(&mut self, collection: &Val, keyed: Option<Sym>, elements: Shape) -> Option<Val> {
        if let Some(keyed) = keyed.filter(|_| !elements.is_empty()) {
            return Some(Val::new(elements, self.symbols.define(Def::KeyOf(keyed))));
        }
        let mut element = self.inhabited(elements)?;
        if let Def::Below(end) = self.symbols.def(collection.sym).clone() {
            self.shift(&mut element, &end, &Ints::at_most(-1));
            element.facts_mut().add_offset(end.sym, Ints::at_most(-1));
        }
        Some(element)
    }

    /// All that `<-` can draw; `None` if it takes no value of the shape.
    fn elements_of(&mut self, shape: Shape, span: Span) -> Option<Shape> {
        let (sorts, enumerable) = (self.sorts(shape), Sorts::COLLECTION | Sorts::TUPLE | Sorts::NODE);
        if !enumerable.contains(sorts) {
            let operands = self.shapes().of_tuple(&[shape]);
            self.mismatch(span, operands, About::Operation("<-"), !sorts.intersects(enumerable));
        }
        let types = self.engine.program.types();
        let node = self.shapes().node(shape);
        let drawn = node.alts.iter().flat_map(|alt| match alt.head {
            Head::Constructor(id) => &alt.kids[..types.constructor(id).fields.len()],
            Head::Tuple(_) => &alt.kids[..],
            Head::Closure(_) => &[],
            Head::List | Head::Set | Head::Map => &alt.kids[1..2],
        });
        let elements = if node.has(Kinds::OPEN) { Shape::VALUE } else { self.shapes().join_all(drawn.copied()) };
        sorts.intersects(enumerable).then_some(elements)
    }
}

/// What one round of widening is charged at.
const WIDENING_STEPS: usize = 16;

fn compared_variables(subject: Subject) -> Vec<Variable> {
    let mut variables = Vec::new();
    let mut pending: Vec<&Pattern> = subject.patterns().iter().collect();
    while let Some(pattern) = pending.pop() {
        if let PatternKind::Same(variable) = pattern.kind {
            variables.push(variable);
        }
        pending.extend(subpatterns(pattern));
    }
    variables
}
